"""The chapter's exercises, their answers, and the mistakes that students usually make in them."""

from typing import Any

import numpy as np

from analysis.portfolios import best_hedge, par_swaps
from analysis.studies.answers import MONEY, NUMBER, PER_CENT, Answer
from analysis.studies.hedging.data import example_risk, monthly_changes
from analysis.studies.hedging.inputs import Inputs
from analysis.studies.inputs import Draw
from analysis.valuation import (
    cheapest_to_deliver,
    expected_shortfall,
    futures_contracts,
    historical_losses,
    value_at_risk,
)


def drawn(draw: Draw) -> dict[str, Any]:
    """The parameters of one student's homework, where they differ from the published ones."""
    return {"tier1": draw(900, 1200, 10), "swap_years": [2, draw(4, 6, 1), draw(9, 12, 1)]}


def par_rate(inputs: Inputs) -> Answer:
    last = inputs.vary("last factor", 0.905, 0.88, 0.92, 0.0005)
    factors = [0.98, 0.958, 0.934, last]
    rate = 200 * (1 - last) / sum(factors)
    return Answer(
        rate,
        {
            "That is the rate for half a year. Multiply it by the two payments a year.": rate / 2,
            "You divided by the number of payments. Divide by the sum of their discount factors.": (
                200 * (1 - last) / 4
            ),
            "The sum must include the last discount factor, since a coupon is paid then too.": (
                200 * (1 - last) / sum(factors[:-1])
            ),
        },
        hint="Use equation (3), with two payments a year.",
        question=f"""
            The discount factors for 6, 12, 18 and 24 months are 0.98, 0.958, 0.934 and {last:g}.
            What is the par rate of a two-year swap whose fixed leg pays twice a year?
        """,
        unit=PER_CENT,
        calculator=True,
        given={"factors": factors},
    )


def running_swap(inputs: Inputs) -> Answer:
    fixed = inputs.vary("fixed rate", 3, 2, 3.5, 0.01)
    fixed_bond = 10 * fixed * (0.975 + 0.925) + 925
    floating_bond = 1040 * 0.975
    value = floating_bond - fixed_bond
    return Answer(
        value,
        {
            "The floating bond is worth par only on a reset date. Discount its next payment.": (
                1000 - fixed_bond
            ),
            "You left out the floating coupon that has already been fixed.": 975 - fixed_bond,
            "That is the value to the other side. The bank owes the fixed-rate bond.": (-value),
        },
        hint="Value each of the two bonds in equation (2), with the notional added to both.",
        question=f"""
            A bank pays a fixed {fixed:g}% on a swap with a notional of 1,000. Both legs pay once a
            year, and the two remaining payments are due in 6 and in 18 months. The discount factors
            for those dates are 0.975 and 0.925. The floating rate for the current year was fixed
            at 4%. What is the swap worth to the bank?
        """,
        unit=MONEY,
        calculator=True,
        given={"fixed": fixed},
    )


def two_key_rates(inputs: Inputs) -> Answer:
    short = inputs.vary("short key", 0.3, 0.28, 0.42, 0.005)
    long = inputs.vary("long key", 3, 2.7, 3.6, 0.01)
    ten_year = 1000 * long / 0.75
    from_ten_year = 0.05 * ten_year / 1000
    return Answer(
        1000 * (short - from_ten_year) / 0.17,
        {
            "The ten-year swap already removes some of the two-year risk. Allow for it.": (
                1000 * short / 0.17
            ),
            "The ten-year swap lowers the two-year risk, and you added its effect.": (
                1000 * (short + from_ten_year) / 0.17
            ),
            "That is the notional of the ten-year swap. Now find the other one.": ten_year,
        },
        hint="Only one swap responds to the ten-year key, so find its notional first.",
        question=f"""
            A bank's key-rate DV01s are {short:g} at two years and {long:g} at ten years. Paying
            fixed on 1,000 of a two-year swap adds −0.17 to the first and nothing to the second.
            Paying fixed on 1,000 of a ten-year swap adds −0.05 to the first and −0.75 to the
            second. The bank uses both swaps to bring both DV01s to zero. On what notional of the
            two-year swap does it pay fixed?
        """,
        unit=MONEY,
        calculator=True,
        given={"short": short, "long": long},
    )


def contracts_to_sell(inputs: Inputs) -> Answer:
    millions = inputs.vary("holding", 40, 20, 90, 0.5)
    prices, factors, durations = [96.4, 108.9, 83.1], [0.86, 0.98, 0.73], [12.5, 10.4, 15.2]
    cheapest = cheapest_to_deliver(prices, factors, 111).cheapest

    def contracts(bond: int, contract_value: float = 111_000) -> float:
        return futures_contracts(1e6 * millions, 7, contract_value, durations[bond])

    return Answer(
        contracts(cheapest),
        {
            "The bond with the lowest price is not the cheapest to deliver. Use equation (9).": (
                contracts(2)
            ),
            "You used the first bond, but another costs less to deliver.": contracts(0),
            "You used the contract's face value. Use its value at the futures price.": (
                contracts(cheapest, 100_000)
            ),
        },
        hint="Find the cheapest bond by equation (9), and put its duration into equation (10).",
        tolerance=0.5,
        question=f"""
            A bank holds bonds that are worth {millions:g} million dollars and have a duration of 7.
            A futures contract has a face value of 100,000 dollars, and its price is 111 per 100.
            Three bonds may be delivered. Their clean prices are 96.4, 108.9 and 83.1, their
            conversion factors are 0.86, 0.98 and 0.73, and their durations are 12.5, 10.4 and 15.2.
            How many contracts should the bank sell? You may round to the nearest whole contract.
        """,
        unit=NUMBER,
        calculator=True,
        given={"millions": millions},
    )


def tighter_limit(inputs: Inputs) -> Answer:
    share = inputs.vary("limit", 12, 9, 13, 0.05)
    risk = example_risk()
    hedge = best_hedge(risk, [2, 5, 10], 1000, share / 100)
    signs = {"pay fixed": 1, "receive fixed": -1}
    return Answer(
        hedge.total_notional,
        {
            "That is the net notional. A swap that receives fixed adds to the total too.": sum(
                signs[swap.direction] * swap.notional for swap in hedge.swaps
            ),
            "That hedge breaks the limit on income. Keep both limits.": (
                best_hedge(risk, [2, 5, 10], 1000, share / 100, 1).total_notional
            ),
            "That is the hedge for the supervisor's 15%. Use the board's own limit.": (
                best_hedge(risk, [2, 5, 10], 1000).total_notional
            ),
        },
        hint="Give the function hedge_programme the two limits in money, and solve its model.",
        question=f"""
            Take the made-up bank, with its Tier 1 capital of 1,000, the dollar's shocks, and swaps
            of 2, 5 and 10 years. Its board wants a margin of safety, and limits the loss of value
            to {share:g}% of Tier 1 capital. The limit on the fall in income stays at 5%. What is
            the least total notional that meets both limits?
        """,
        unit=MONEY,
        given={"share": share},
    )


def half_hedged(inputs: Inputs) -> Answer:
    notional = inputs.vary("notional", 1500, 800, 2000, 10)
    risk, changes = example_risk(), monthly_changes().iloc[-200:]
    hedged = risk.book + par_swaps(risk.curve, [10], [notional])
    before, after = (
        historical_losses(book.flows(risk.curve), risk.curve, changes.columns, changes)
        for book in (risk.book, hedged)
    )
    return Answer(
        expected_shortfall(after, 0.975),
        {
            "That is the value at risk. Take the mean of the losses from there upwards.": (
                value_at_risk(after, 0.975)
            ),
            "That is the bank without the new swap.": expected_shortfall(before, 0.975),
            "Those are the largest gains. Look at the other end of the list.": (
                expected_shortfall(np.negative(after), 0.975)
            ),
        },
        hint="Of 200 losses, the worst 2.5% are the five largest. Use equation (12).",
        question=f"""
            The made-up bank pays fixed on {notional:,g} of a new ten-year par swap. Use only the
            last 200 monthly changes of the history. What is the hedged bank's expected shortfall at
            a confidence of 97.5%? Give the loss as a positive number.
        """,
        unit=MONEY,
        given={"notional": notional},
    )


EXERCISES = [par_rate, running_swap, two_key_rates, contracts_to_sell, tighter_limit, half_hedged]
