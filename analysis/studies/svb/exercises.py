"""The chapter's exercises, their answers, and the mistakes that students usually make in them."""

from typing import Any

import numpy as np

from analysis.studies.answers import BASIS_POINTS, MONEY, YEARS, Answer
from analysis.studies.inputs import Draw
from analysis.studies.svb.inputs import Inputs, year_ends
from analysis.valuation import Instrument


def drawn(draw: Draw) -> dict[str, Any]:
    """The parameters of one student's homework, where they differ from the published ones."""
    return {"core_cap": draw(0.4, 0.7, 0.01), "core_years": draw(2, 4.5, 0.25)}


def equity_at_fair_value(inputs: Inputs) -> Answer:
    _, end = year_ends()
    tax = inputs.vary("tax", 0.25, 0.15, 0.35, 0.005)
    hidden, shown = end.htm_cost - end.htm_value, end.afs_cost - end.afs_value
    return Answer(
        end.equity - (1 - tax) * hidden,
        {
            "That leaves out the saving of tax.": end.equity - hidden,
            "The loss on the AFS portfolio is already in the equity. Do not count it twice.": (
                end.equity - (1 - tax) * (hidden + shown)
            ),
            "You took off the tax that is saved. Take off the part of the loss that remains.": (
                end.equity - tax * hidden
            ),
        },
        hint="Decide first which portfolio's loss the balance sheet does not yet show.",
        question=f"""
            At the end of 2022 the bank's equity was {end.equity:,}. Its AFS portfolio had a cost of
            {end.afs_cost:,} and a fair value of {end.afs_value:,}. Its HTM portfolio had a cost of
            {end.htm_cost:,} and a fair value of {end.htm_value:,}. Suppose that a loss saves tax
            at a rate of {tax:.1%}. What would the equity have been with all the securities at
            their fair value, and everything else unchanged?
        """,
        unit=MONEY,
        calculator=True,
        given={"tax": tax},
    )


def rise_that_takes_capital(inputs: Inputs) -> Answer:
    start, _ = year_ends()
    share = inputs.vary("share", 0.5, 0.3, 0.9, 0.01)

    def rise(afs_duration: float) -> float:
        exposure = start.afs_value * afs_duration + start.htm_value * start.htm_duration
        return float(1e4 * share * start.tier1 / exposure)

    return Answer(
        rise(start.afs_duration_with_swaps),
        {
            "That leaves out the swaps. Use the duration with them.": rise(start.afs_duration),
            "That counts only the HTM portfolio. Add the other one.": rise(0),
        },
        hint="Write equation (1) for each portfolio, add the two, and solve for the rise.",
        question=f"""
            At the end of 2021 the HTM portfolio was worth {start.htm_value:,}, with a duration of
            {start.htm_duration} years. The AFS portfolio was worth {start.afs_value:,}, with a
            duration of {start.afs_duration} years without its swaps and
            {start.afs_duration_with_swaps} with them. By duration alone, what parallel rise in
            yields would make the securities and swaps together lose {share:.0%} of the Tier 1
            capital of {start.tier1:,}?
        """,
        unit=BASIS_POINTS,
        calculator=True,
        given={"share": share},
    )


def pool_that_lengthens(inputs: Inputs) -> Answer:
    start, _ = year_ends()
    cpr = inputs.vary("cpr", 0.06, 0.04, 0.12, 0.005)
    zero = inputs.vary("zero", 0.045, 0.04, 0.055, 0.001)

    def duration(prepayment: float, rate: float) -> float:
        flows = Instrument(
            start.htm_yield, years=30, frequency=12, repayment="level", prepayment=prepayment
        ).cash_flows()
        return float(np.average(flows.times, weights=flows.amounts * np.exp(-rate * flows.times)))

    return Answer(
        duration(cpr, zero),
        {
            "That is the pool with no prepayment at all.": duration(0, zero),
            "Weight the dates by the present values, and not by the payments.": duration(cpr, 0),
            "You discounted at the pool's own rate. Use the market's.": (
                duration(cpr, 12 * np.log1p(start.htm_yield / 12))
            ),
        },
        hint="Find the debt in each month from equation (2), and the payments from the debts.",
        question=f"""
            A pool of new 30-year mortgages has level monthly payments. It charges
            {start.htm_yield:.2%} a year, of which one twelfth is due each month. Suppose that its
            CPR has fallen to {cpr:.1%}, and that all its payments are discounted at {zero:.1%},
            compounded continuously. What is its duration, if the CPR now stays the same?
        """,
        unit=YEARS,
        given={"cpr": cpr, "zero": zero},
    )


def deposits_that_pass(inputs: Inputs) -> Answer:
    start, _ = year_ends()
    loss = inputs.vary("loss", 11_000, 9_000, 13_000, 100)
    core = inputs.vary("core", 90_000, 70_000, 140_000, 1_000)
    allowed = 0.15 * start.tier1
    return Answer(
        (loss - allowed) / (0.02 * core),
        {
            "That offsets the whole loss. The test allows a part of it.": loss / (0.02 * core),
            "That offsets only the loss that is allowed. Offset the remainder.": (
                allowed / (0.02 * core)
            ),
        },
        hint="Find how much of the loss lies above the limit, and apply equation (1) to the core.",
        meaning="The other five shocks would still have to be checked.",
        question=f"""
            Suppose that a rise of 200 bp takes {loss:,.0f} off the bank's EVE when all its deposits
            count as overnight money. Its Tier 1 capital is {start.tier1:,}. Now let deposits that
            are worth {core:,.0f} count as core. By equation (1), what duration must they have to
            bring the loss down to 15% of the capital?
        """,
        unit=YEARS,
        calculator=True,
        given={"loss": loss, "core": core},
    )


def paying_the_depositors(inputs: Inputs) -> Answer:
    _, end = year_ends()
    withdrawn = inputs.vary("withdrawn", 70_000, 55_000, 100_000, 500)
    needed = withdrawn - end.cash - end.afs_value
    loss_per_dollar = end.htm_cost / end.htm_value - 1
    return Answer(
        needed * loss_per_dollar,
        {
            "Securities with that cost would raise too little. They sell at their fair value.": (
                needed * (1 - end.htm_value / end.htm_cost)
            ),
            "Use the cash and the AFS portfolio first.": withdrawn * loss_per_dollar,
        },
        hint="Find the money that is still needed, and the cost of the securities that raise it.",
        meaning="A bank can hold securities to maturity only if its funding lasts that long.",
        question=f"""
            Suppose that depositors withdraw {withdrawn:,.0f} at the end of 2022, and that the bank
            cannot borrow. It uses its cash of {end.cash:,}, and sells its AFS portfolio for
            {end.afs_value:,}. It then sells an equal share of each HTM security. That portfolio has
            a cost of {end.htm_cost:,} and a fair value of {end.htm_value:,}. What loss does it
            realize on the HTM securities that it sells, before tax? Give a positive number.
        """,
        unit=MONEY,
        calculator=True,
        given={"withdrawn": withdrawn},
    )


def cost_of_a_shorter_duration(inputs: Inputs) -> Answer:
    start, _ = year_ends()
    target = inputs.vary("target", 1.5, 0.5, 1.9, 0.05)
    swap_duration, fixed, floating = 4.6, 0.0126, 0.0006
    for_each_year = start.htm_value / swap_duration
    notional = for_each_year * (start.htm_duration - target)
    return Answer(
        notional * (fixed - floating),
        {
            "That is the notional. Now find the net interest on it.": notional,
            "The bank also receives the floating rate.": notional * fixed,
            "That cancels the whole duration. Leave the part that the bank wants to keep.": (
                for_each_year * start.htm_duration * (fixed - floating)
            ),
        },
        hint="Find the notional from equation (4), and multiply it by the difference in rates.",
        question=f"""
            Suppose that the bank wants to cut the duration of its HTM portfolio, which is worth
            {start.htm_value:,}, from {start.htm_duration} years to {target:g}. A swap pays
            {fixed:.2%} fixed and receives a floating rate of {floating:.2%}. When rates rise, it
            gains as much as a bond would lose that is worth its notional and has a duration of
            {swap_duration} years. What do the swaps cost in a year in which the floating rate does
            not change? Give a positive number.
        """,
        unit=MONEY,
        calculator=True,
        given={"target": target},
    )


EXERCISES = [
    equity_at_fair_value,
    rise_that_takes_capital,
    pool_that_lengthens,
    deposits_that_pass,
    paying_the_depositors,
    cost_of_a_shorter_duration,
]
