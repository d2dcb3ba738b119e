"""The chapter's exercises, their answers, and the mistakes that students usually make in them."""

from dataclasses import replace
from typing import Any

import numpy as np

from analysis.options import HullWhite
from analysis.options.mortgages import (
    PlainMonteCarlo,
    RatePaths,
    Simulation,
    pool_balances,
    pool_cash_flows,
    pool_price,
)
from analysis.studies.answers import MONEY, YEARS_SQUARED, Answer, Unit
from analysis.studies.inputs import Draw
from analysis.studies.wang_zhang import plans
from analysis.studies.wang_zhang.inputs import Inputs
from analysis.text import formatted
from analysis.valuation import (
    CONTINUOUS,
    CashFlows,
    Rate,
    convexity,
    effective_convexity,
    effective_duration,
    predicted_change,
    present_value,
    zero_coupon,
)

_TWO_MEASURES = Unit(
    "Give two numbers: the duration in years, and then the convexity in years squared.",
    "The duration and the convexity are **{}**.",
)
_COMPONENTS = Unit("Give a whole number.", "The answer is **{}** components.")


def drawn(draw: Draw) -> dict[str, Any]:
    """The parameters of one student's homework, where they differ from the published ones."""
    # The coupon follows the curve, so that every pool is close to refinancing.
    short_rate = draw(0.04, 0.06, 0.0025)
    return {
        "short_rate": short_rate,
        "pool_coupon": round(short_rate + draw(0.0165, 0.019, 0.00025), 10),
        "pool_price": draw(104, 106, 0.25),
        "mean_reversion": draw(0.15, 0.45, 0.01),
        "loans": draw(560, 680, 5),
        "loan_rate": draw(0.08, 0.11, 0.0025),
    }


def three_prices(inputs: Inputs) -> Answer:
    today = inputs.vary("price", 102.0, 97, 107, 0.5)
    loss = inputs.vary("loss", 2.6, 2, 3, 0.05)
    gain = loss - inputs.vary("bend", 0.4, 0.2, 0.6, 0.05)
    after_rise, after_fall = round(today - loss, 2), round(today + gain, 2)

    def measures(shift: float) -> np.ndarray:
        prices = (today, after_rise, after_fall, shift)
        return np.array([effective_duration(*prices), effective_convexity(*prices)])

    right = measures(0.005)
    return Answer(
        right,
        {
            "You used a shift of 100 bp. Here the shift is 50 bp, or 0.005.": measures(0.01),
            "The two shocked prices are two shifts apart, so the duration needs a 2 in its "
            "denominator.": right * [2, 1],
            "Your convexity is half the right size. The half belongs in equation (2), and not "
            "in the convexity itself.": right * [1, 0.5],
            "Your duration has the wrong sign. Subtract the price after the rise from the price "
            "after the fall.": right * [-1, 1],
        },
        hint="Use equation (1), with the shift as a decimal.",
        meaning="The security loses more than it gains, so its convexity is negative.",
        question=f"""
            A mortgage security is worth {today:.2f}. Its price would be {after_rise:.2f} if rates
            rose by 50 basis points, and {after_fall:.2f} if they fell by 50 basis points. What are
            its effective duration and its effective convexity?
        """,
        unit=_TWO_MEASURES,
        calculator=True,
        given={"today": today, "after_rise": after_rise, "after_fall": after_fall},
    )


def first_payment(inputs: Inputs) -> Answer:
    speed = inputs.vary("CPR", 0.30, 0.15, 0.45, 0.01)

    def paid(cpr: float, net_coupon: float = inputs.pool.net_coupon) -> float:
        pool = replace(inputs.pool, net_coupon=net_coupon)
        return float(pool_cash_flows(pool, pool_balances(pool, np.full(pool.months, cpr)))[0])

    return Answer(
        paid(speed),
        {
            "You divided the CPR by 12. Prepayment compounds, so use equation (6).": paid(
                1 - (1 - speed / 12) ** 12
            ),
            "Investors do not receive the servicing fee. Take it off the interest.": paid(
                speed, inputs.pool_coupon
            ),
            "That is the payment when nobody prepays. Add the prepaid principal.": paid(0),
        },
        hint="Add three parts: the net interest, the scheduled principal and the prepayment.",
        question=f"""
            A new pool has a balance of 100 and a coupon of {100 * inputs.pool_coupon:g}%. Its
            homeowners repay in {inputs.pool_months} level monthly payments, and the servicing fee
            is {100 * inputs.servicing_fee:g}% a year. Suppose that the CPR in the first month is
            {100 * speed:g}%. How much do the investors receive in that month? Follow the steps of
            the table that we worked by hand.
        """,
        unit=MONEY,
        calculator=True,
        given={"cpr": speed},
    )


def certain_price(inputs: Inputs) -> Answer:
    pool, curve = inputs.pool, inputs.curve
    calm = Simulation(HullWhite(inputs.mean_reversion, 0), PlainMonteCarlo(), paths=1, runs=2)
    scheduled = pool_cash_flows(pool, pool_balances(pool, np.zeros(pool.months)))
    return Answer(
        pool_price(pool, curve, calm, 0.005).value,
        {
            "That is the price with no spread. Discount by equation (9) as well.": pool_price(
                pool, curve, calm
            ).value,
            "You added the spread to the rates that the homeowners watch. It should change only "
            "the discounting.": pool_price(pool, curve.plus(0.005), calm).value,
            "That is the price if nobody ever prepays. Some do even when rates are certain.": (
                present_value(CashFlows(pool.times, scheduled), curve.plus(0.005))
            ),
        },
        hint="Call `simulate_rates` with a volatility of zero. One path is then enough.",
        question=f"""
            Use `simulate_rates` and `pool_payments` to price the chapter's pool when the volatility
            is zero, at a spread of 50 basis points. The pool has a balance of 100, a coupon of
            {100 * inputs.pool_coupon:g}%, a servicing fee of {100 * inputs.servicing_fee:g}% and
            {inputs.pool_months} payments. The curve is flat at {100 * inputs.short_rate:g}%, and a
            new loan costs {1e4 * inputs.refinancing_spread:g} basis points more than the ten-year
            rate. Before you run your code, think about whether investors should prefer this world
            to an uncertain one.
        """,
        unit=MONEY,
    )


def least_convexity(inputs: Inputs) -> Answer:
    duration = inputs.vary("duration", 5.5, 3, 8, 0.05)
    zero = zero_coupon(1, duration)
    least = convexity(zero, Rate(0.05, CONTINUOUS))
    return Answer(
        least,
        {
            "That uses t(t + 1), which belongs to annual compounding.": convexity(zero, Rate(0)),
            "That is half the convexity. The half belongs in equation (2).": least / 2,
        },
        hint="The mean of the squared dates is the squared mean plus the variance.",
        meaning="A security with a lower convexity must have payments that depend on rates.",
        question=f"""
            A security has an effective duration of {duration:.2f} years. Suppose that its payments
            are fixed and positive, and that interest compounds continuously. Its duration is then
            a weighted mean of the payment dates, and its convexity is the same mean of the squared
            dates. What is the smallest convexity that it could have?
        """,
        unit=YEARS_SQUARED,
        calculator=True,
        given={"duration": duration},
    )


def components_needed(inputs: Inputs) -> Answer:
    wanted = inputs.vary("share", 0.95, 0.9, 0.98, 0.005)
    # The shares do not depend on the size of the volatility, which may be zero in `inputs`.
    law = RatePaths(HullWhite(inputs.mean_reversion, 0.001), inputs.pool_months)
    variances = (law.components**2).sum(axis=0)

    def count(sizes: np.ndarray) -> int:
        return int(np.searchsorted(np.cumsum(sizes), wanted * sizes.sum())) + 1

    return Answer(
        count(variances),
        {
            "That is an index, and Python counts from zero. Add one.": count(variances) - 1,
            "You added up standard deviations. The eigenvalues themselves are the variances.": (
                count(np.sqrt(variances))
            ),
            "You began with the smallest. `eigh` returns them in rising order.": count(
                variances[::-1]
            ),
        },
        hint="Sort the eigenvalues from largest to smallest, and use `np.cumsum`.",
        tolerance=0.1,
        question=f"""
            A path of rates has {inputs.pool_months} months, and the mean reversion is
            {inputs.mean_reversion:g} a year. What is the smallest number of principal components
            that carries at least {100 * wanted:g}% of the variance of the path? Afterwards, use
            `hybrid_price` to see how the error of the hybrid changes as $k$ grows.
        """,
        unit=_COMPONENTS,
        given={"wanted": wanted},
    )


def cheaper_profit(inputs: Inputs) -> Answer:
    free, lighter = plans.uncapped(inputs.bank), inputs.model_copy(update={"profit_weight": 1})
    return Answer(
        plans.convexity_plan(free, lighter).profit,
        {
            "That is the profit with the original weights, or without the convexity goal. Keep "
            "all three goals, and set the weight on profit to 1.": plans.convexity_plan(
                free, inputs
            ).profit,
            "That is the bank with the cap on deposits. Use `free` in place of `bank`.": (
                plans.convexity_plan(inputs.bank, lighter).profit
            ),
        },
        hint="Build the model with `bank_model`, and read the `profit` of its `best_plan`.",
        question=f"""
            A weight is a price, because it says how much of one goal the bank will give up for a
            unit of another. Take the bank `free`, which is the one in the chapter's parameters
            with no cap on new deposits. Solve its convexity model with a weight of 1 on profit,
            {inputs.duration_weight:g} on the duration gap and {inputs.convexity_weight:g} on the
            convexity gap. What profit does the bank make? Afterwards, try other weights on profit,
            and find where the plan changes.
        """,
        unit=MONEY,
    )


def two_gaps(inputs: Inputs) -> Answer:
    assets = inputs.vary("assets", 500, 470, 520, 5)
    bend = inputs.vary("convexity", -300, -400, -300, 10)
    fall = inputs.vary("fall", 0.02, 0.015, 0.025, 0.0025)

    def change(shift: float, scale: float = 1, debt: float = -450) -> float:
        """`scale` multiplies both convexities."""
        on_assets = assets * predicted_change(shift, 5, scale * bend)
        return on_assets + debt * predicted_change(shift, 4, scale * 20)

    return Answer(
        change(-fall),
        {
            "That is the effect of the duration gap alone. Add that of the convexity gap.": change(
                -fall, scale=0
            ),
            "You left out the half in the convexity gap.": change(-fall, scale=2),
            "That is the change after a rise. A fall is a negative change in rates.": change(fall),
            "You added the debt to the assets. Count its value as negative.": change(
                -fall, debt=450
            ),
        },
        hint="Find the two gaps of equation (2) first, with the debt as a negative value.",
        meaning="The negative convexity gap works against the gain from the duration gap.",
        tolerance=0.005,
        question=f"""
            A bank owns mortgage securities that are worth {assets:g}, with an effective duration
            of 5 and an effective convexity of {formatted(bend, "g")}. It owes a debt that is worth
            450, with a modified duration of 4 and a convexity of 20. All rates fall by
            {1e4 * fall:g} basis points. According to equation (2), by how much does the bank's
            equity change? A loss is a negative change, and two decimals are enough.
        """,
        unit=MONEY,
        calculator=True,
        given={"assets": assets, "asset_convexity": bend, "change": -fall},
    )


EXERCISES = [
    three_prices,
    first_payment,
    certain_price,
    least_convexity,
    components_needed,
    cheaper_profit,
    two_gaps,
]
