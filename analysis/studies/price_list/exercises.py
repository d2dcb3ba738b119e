"""The chapter's exercises, their answers, and the mistakes that students usually make in them."""

from dataclasses import replace
from datetime import timedelta
from typing import Any

import numpy as np

from analysis.studies.answers import DECIMAL, MONEY, Answer
from analysis.studies.inputs import Draw
from analysis.studies.price_list.cases import ExerciseCases, QuotedBond
from analysis.studies.price_list.inputs import Inputs
from analysis.text import formatted
from analysis.valuation import (
    CashFlows,
    Rate,
    basel_shocks,
    key_rate_durations,
    shock_table,
    zero_coupon,
)
from analysis.valuation.units import BASIS_POINT

# At a rate of zero, a payment's amount is also its present value.
_NO_INTEREST = Rate(0.0)
_CURRENCIES = ("USD", "EUR", "GBP", "CNY", "JPY")


def drawn(draw: Draw) -> dict[str, Any]:
    """The parameters of one student's homework, where they differ from the published ones."""
    keys = [draw(1, 3, 1), draw(4, 7, 1), draw(10, 11, 1), draw(17, 22, 1), 30]
    return {
        "key_years": [int(key) for key in keys],
        "currency": _CURRENCIES[int(draw(0, len(_CURRENCIES) - 1, 1))],
    }


def _terms(bond: QuotedBond) -> str:
    """Two sentences that give the terms of a bond. Its name is left out, as a user wrote it."""
    maturity, settlement = (f"{day.day} {day:%B %Y}" for day in (bond.maturity, bond.settlement))
    return (
        f"A bond on the list has a coupon rate of {100 * bond.coupon_rate:g}%, and matures on "
        f"{maturity}. You buy it for settlement on {settlement}."
    )


def _calendar(bond: QuotedBond) -> dict[str, Any]:
    last, following = bond.coupon_dates[:2]
    return {
        "coupon_rate": bond.coupon_rate,
        "three_dates": [str(day) for day in (last, bond.settlement, following)],
    }


def accrued_interest(inputs: Inputs) -> Answer:
    quoted = ExerciseCases(inputs).bond(inputs.vary("first bond", 10, 4, 30, 1))
    later = quoted.settlement + timedelta(inputs.vary("days later", 0, 0, 27, 1))
    quoted = replace(quoted, settlement=min(later, quoted.maturity - timedelta(1)))
    bond = quoted.instrument
    return Answer(
        bond.accrued,
        {
            "You used a whole year's coupon. Each payment is half of that.": 2 * bond.accrued,
            "That is the buyer's part of the coupon. Count the days since the last one.": (
                100 * quoted.coupon_rate / 2 - bond.accrued
            ),
            "You counted 30 days in every month. Count the actual days.": (
                bond.replace(day_count="30/360").accrued
            ),
            "You divided by a year of 365 days. Use the days in this coupon period.": (
                bond.replace(day_count="actual/365").accrued
            ),
        },
        hint="Find the coupon dates on either side of the settlement date, and use equation (1).",
        question=f"""
            {_terms(quoted)}
            How much accrued interest do you pay for 100 of face value? Use the rules with which
            the chapter began, so that there are two coupons a year and the actual days are counted.
        """,
        unit=MONEY,
        calculator=True,
        given=_calendar(quoted),
    )


def quoted_yield(inputs: Inputs) -> Answer:
    quoted = ExerciseCases(inputs).bond(inputs.vary("second bond", 3, 3, 8, 0.5))
    price = round(quoted.clean_price + inputs.vary("price", 0, -0.2, 0.2, 0.001), 9)
    note = quoted.instrument
    rate = note.yield_from_clean(price)
    on_coupon_date = note.replace(settlement=quoted.coupon_dates[0])
    return Answer(
        rate,
        {
            "You left out the accrued interest. The payments are worth the full price.": (
                note.yield_from_full(price)
            ),
            "You put the first coupon a whole period away. Only part of that period is left.": (
                on_coupon_date.yield_from_full(price + note.accrued)
            ),
            "That is the rate for half a year. The quoted yield is twice as large.": rate / 2,
            "That is the coupon over the price, which ignores the move to 100 at maturity.": (
                100 * quoted.coupon_rate / price
            ),
        },
        hint="Count the payments that are left, add the accrued interest, and solve equation (2).",
        meaning=(
            "The yield is below the coupon rate, because the bond costs more than its face value."
            if price > 100 and rate < quoted.coupon_rate
            else "The yield is above the coupon rate, because the bond costs less than it repays."
            if price < 100 and rate > quoted.coupon_rate
            else ""
        ),
        question=f"""
            {_terms(quoted)}
            You pay a clean price of {price:.9g}. With two coupons a year and the actual days
            counted, what is its yield, compounded twice a year?
        """,
        unit=DECIMAL,
        given=_calendar(quoted) | {"left": len(quoted.coupon_dates) - 1, "clean_price": price},
    )


def one_payment(inputs: Inputs) -> Answer:
    due, worth = ExerciseCases(inputs).pension(inputs.vary("one payment", 8, 6, 18, 1))
    by_key = key_rate_durations(zero_coupon(1, due), _NO_INTEREST, inputs.key_years)
    durations = np.array(list(by_key.values()))
    dv01s = worth * durations * BASIS_POINT
    keys = ", ".join(f"{key:g}" for key in inputs.key_years)
    return Answer(
        dv01s,
        {
            "Those are the key-rate durations. Multiply by the value and by 0.0001.": durations,
            "You left out the time. A payment's DV01 grows with the years to wait.": dv01s / due,
        },
        hint="Find the payment's whole DV01, and share it among the keys as equation (7) does. "
        "The nearer key gets the larger share.",
        tolerance=5e-4 * dv01s.sum(),
        question=f"""
            One of the pensions is due in {due:g} years, and is worth {worth:,.2f} today. The keys
            are at these maturities, in years: {keys}. What are the pension's key-rate DV01s? Give
            a list with one number for each key, including any zeros.
        """,
        unit=MONEY,
        calculator=True,
        given={"due": due, "worth": worth},
    )


def two_zeros(inputs: Inputs) -> Answer:
    cases = ExerciseCases(inputs)
    due, worth = cases.pension(inputs.vary("two zeros", 12, 6, 14, 1))
    keys = cases.keys_around(due)
    durations = np.array([*key_rate_durations(zero_coupon(1, due), _NO_INTEREST, keys).values()])
    amounts = worth * durations / keys
    return Answer(
        amounts,
        {
            "That matches the value and the whole DV01, but not the DV01 at each key.": (
                worth * durations / due
            ),
            "The amounts are in the wrong order. Give the shorter zero first.": amounts[::-1],
        },
        hint="Share the pension's DV01 between the two keys. Each zero responds to one key only.",
        meaning="The total is more than the pension is worth, so the fund would have to borrow.",
        question=f"""
            The fund wants a separate hedge for the pension that is due in {due:g} years, which is
            worth {worth:,.2f} today. It uses only two keys, at {keys[0]:g} and {keys[1]:g} years,
            and it can buy a *zero* that matures at each key. A zero, or zero-coupon bond, makes
            just one payment, so its duration is its maturity. How much money must the fund put
            into each zero to match both key-rate DV01s? Give a list, with the shorter zero first.
            Then compare the total with the pension's value. Could these two zeros also meet the
            constraint named "worth" in equation (8)?
        """,
        unit=MONEY,
        calculator=True,
        given={"due": due, "worth": worth, "two_keys": list(keys)},
    )


def steepened_barbell(inputs: Inputs) -> Answer:
    due, worth = ExerciseCases(inputs).pension(inputs.vary("barbell", 5, 3, 6, 1))
    near = inputs.vary("shorter zero", 0.2, 0.1, 0.4, 0.025)
    times = [round(share * due, 6) for share in (near, 1, 2 - near)]
    net = CashFlows(times, [worth / 2, -worth, worth / 2])
    assets = CashFlows(times[::2], [worth / 2, worth / 2])
    changes = shock_table(net, _NO_INTEREST, inputs.currency)
    shift = basel_shocks(inputs.currency)["steepener"]
    moves = [formatted(1e4 * move, "+.3f") for move in shift(net.times)]
    return Answer(
        changes["steepener"],
        {
            "That is the estimate from durations. Revalue each payment by equation (10).": (
                -net.amounts @ (shift(net.times) * net.times)
            ),
            "You left out the time. Multiply each move by the years until that payment.": (
                net.amounts @ np.exp(-shift(net.times))
            ),
            "That is the change in the assets alone. The pension's value changes too.": (
                shock_table(assets, _NO_INTEREST, inputs.currency)["steepener"]
            ),
        },
        hint="Apply equation (10) to the three present values, with the pension as a negative one.",
        tolerance=max(5e-4 * abs(changes["steepener"]), 1e-9 * worth),
        question=f"""
            Take the pension that is due in {due:g} years, which is worth {worth:,.2f} today. The
            fund puts half of that sum into a {times[0]:g}-year zero, and half into a
            {times[2]:g}-year zero. The two maturities average {due:g} years, so this matches both
            the value and the duration. Basel's steepener moves the continuously compounded zero
            rate by {moves[0]} bp at the maturity of the shorter zero, by {moves[1]}
            bp at the date of the pension, and by {moves[2]} bp at the maturity of the longer
            zero. What is the surplus of this hedge after that shock? Decide whether you expect a
            gain or a loss before you compute it.
        """,
        unit=MONEY,
        calculator=True,
        given={"worth": worth, "three_times": times},
    )


def limited_holdings(inputs: Inputs) -> Answer:
    cases = ExerciseCases(inputs)
    free, limited = cases.hedge_cost(), cases.hedge_cost(cases.limit)
    assert free is not None and limited is not None
    mistakes = {"That is the whole cost. Subtract the cost of the hedge with no limit.": limited}
    if (by_face := cases.hedge_cost(cases.limit, of_face=True)) is not None:
        mistakes["You limited the face value. Limit the money that is spent."] = by_face - free
    return Answer(
        limited - free,
        mistakes,
        hint="Keep equation (8), and limit each bond's units times its full price. If the "
        "limit has had no effect, check that you added it before you solved the model.",
        tolerance=max(5e-4 * (limited - free), 1e-7 * free),
        question=f"""
            The chapter's duration hedge costs {free:,.2f}, and it puts that money into two bonds at
            most. Suppose that the fund's trustees allow no more than {cases.limit:,.0f} to be spent
            on any one bond. Add that limit to the Pyomo model of equation (8), with a single key,
            and solve it again. How much more does the hedge cost than it did with no limit?
        """,
        unit=MONEY,
        given={"limit": cases.limit},
    )


EXERCISES = [
    accrued_interest,
    quoted_yield,
    one_payment,
    two_zeros,
    steepened_barbell,
    limited_holdings,
]
