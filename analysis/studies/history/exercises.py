"""The chapter's exercises, their answers, and the mistakes that students usually make in them."""

from functools import lru_cache, partial
from pathlib import Path
from typing import Any

import numpy as np

from analysis.portfolios.backtest import Eras, Market, backtest, principal_components, strategies
from analysis.portfolios.backtest.mixes import most_even_long
from analysis.studies.answers import BASIS_POINTS, DECIMAL, Answer, Unit
from analysis.studies.history.curves import read_curves
from analysis.studies.history.inputs import BUNDLED, Inputs
from analysis.studies.inputs import Draw
from analysis.valuation.arrays import Floats

# The zero rates of December 1981 and December 1982, as the chapter's first example gives them.
_FIRST_CURVE = [0.13327, 0.134545, 0.13582]
_SECOND_CURVE = [0.08786, 0.093535, 0.09921]
_BASIS_POINTS = 1e4
_NEWTON_STEPS = 8
_TWO_RISKS = Unit(
    "Give two numbers in that order, both in basis points a year.",
    "The two risks are **{}** basis points a year.",
    one_per_cent=100,
)


def drawn(draw: Draw) -> dict[str, Any]:
    """The parameters of one student's homework, where they differ from the published ones."""
    horizon = int(draw(4, 5, 1))
    return {
        "horizon": horizon,
        # When rates are high, only a much longer bond has a duration that reaches the horizon.
        "longest": int(draw(2 * horizon - 1, 10, 1)),
        "trading_cost": draw(0.0009, 0.0015, 0.0001),
    }


def three_year_bond_alone(inputs: Inputs) -> Answer:
    later = (np.array(_SECOND_CURVE) + inputs.vary("shift", 0, -0.012, 0.02, 0.0002)).round(6)
    rates = np.array([_FIRST_CURVE] * 12 + [later] * 13)
    miss = backtest(rates, lambda market: market.all_in(3), horizon=2).misses[0]
    promised = _FIRST_CURVE[1]
    earned = promised + miss
    return Answer(
        _BASIS_POINTS * miss,
        {
            "That is the miss over both years. Divide it by the horizon.": _BASIS_POINTS * 2 * miss,
            "That is the return that was earned. Subtract the return that was promised.": (
                _BASIS_POINTS * earned
            ),
            "You stopped after one year. Reinvest the wealth for the second year.": (
                _BASIS_POINTS * (miss - later[0] / 2)
            ),
            "The promise is the two-year rate, and you subtracted the three-year rate.": (
                _BASIS_POINTS * (earned - _FIRST_CURVE[2])
            ),
        },
        hint="Repeat steps 3 to 5 of the example with all the money in the three-year bond.",
        meaning="This investor was lucky, but a rise in rates would have brought a shortfall.",
        tolerance=0.5,
        question=f"""
            Return to December 1981, when the promise for two years was 13.4545% a year. An
            investor puts everything into the three-year par bond, whose coupon is 14.521%. After a
            year the investor sells it, and holds the one-year bond for the second year. Suppose
            that the zero rates at the time of the sale are {100 * later[0]:g}% for one year and
            {100 * later[1]:g}% for two, compounded continuously. Before you calculate, decide
            whether this investor beats the promise. What is the yearly miss? The nearest whole
            basis point is close enough.
        """,
        unit=BASIS_POINTS,
        calculator=True,
        given={"rates_at_sale": later[:2].tolist()},
    )


def monthly_level(inputs: Inputs) -> Answer:
    rates, which_curves = _sample(inputs)

    def share(data: Floats) -> float:
        return float(principal_components(data).shares[0])

    return Answer(
        share(np.diff(rates, axis=0)),
        {
            "That is the share for changes over a year. Use changes over one month.": share(
                rates[12:] - rates[:-12]
            ),
            "You used the rates themselves. Use their changes.": share(rates),
        },
        hint="Divide the largest eigenvalue of the covariance matrix by the sum of all of them.",
        question=f"""
            We found the principal components of the changes over a year. A trader cares about
            shorter periods. Take the zero rates for 1 to {inputs.longest} years. What share of the
            variance of their changes over one *month* does the first component account for?
            {which_curves}
        """,
        unit=DECIMAL,
        given={"count": len(rates)},
    )


def naive_standard_error(inputs: Inputs) -> Answer:
    rates, which_curves = _sample(inputs)
    run = backtest(rates, strategies.match_duration_long, inputs.horizon)
    misses = _BASIS_POINTS * run.misses
    deviation, root = np.abs(misses).std(ddof=1), np.sqrt(misses.size)
    return Answer(
        deviation / root,
        {
            "That is the standard deviation. Divide it by the square root of the number of "
            "investors.": deviation,
            "The risk is the mean size of the miss, so take absolute values first.": (
                misses.std(ddof=1) / root
            ),
            "Divide by the square root of the number of investors, not by the number itself.": (
                deviation / misses.size
            ),
        },
        hint="Use the standard error in equation (7), with one observation for each investor.",
        # Wide enough for a standard deviation that divides by n, as NumPy's does by default.
        tolerance=deviation / root / misses.size,
        question=f"""
            A colleague treats every investor as an independent observation. What standard error
            does the colleague report for the risk of long-only duration matching, with a horizon
            of {inputs.horizon} years and no costs? {which_curves} Afterwards, compare your answer
            with the standard error that the eras give.
        """,
        unit=BASIS_POINTS,
        given={"count": len(rates)},
    )


def cheaper_trading(inputs: Inputs) -> Answer:
    cost_in_bp = inputs.vary("cost", 4, 2, 4.5, 0.1)
    rivals = strategies.least_convexity_long, partial(strategies.match_m_vector, order=3)

    def misses(cost: float) -> Floats:
        runs = [backtest(_rates(inputs), rule, inputs.horizon, cost) for rule in rivals]
        return _BASIS_POINTS * np.array([run.misses for run in runs])

    paid = misses(cost_in_bp / _BASIS_POINTS)
    risks = np.abs(paid).mean(axis=1)
    return Answer(
        risks,
        {
            "The two risks are the wrong way round.": risks[::-1],
            "Those are the risks before costs. Pass the cost as well.": np.abs(misses(0)).mean(1),
            "Those are the biases. The risk is the mean size of the miss.": paid.mean(axis=1),
        },
        hint="A cost of 1 bp is 0.0001, and each backtest has its risk in `mean_miss`.",
        question=f"""
            Suppose that a trade costs {cost_in_bp:g} basis points. Use the whole history and the
            horizon of {inputs.horizon} years. Find the risk of the long-only least convexity, and
            then that of the M-vector of order 3. Afterwards, try other costs. How cheap must
            trading be for short sales to pay?
        """,
        unit=_TWO_RISKS,
        given={"cost_in_bp": cost_in_bp},
    )


def another_horizon(inputs: Inputs) -> Answer:
    rates, which_curves = _sample(inputs)
    first, second = (
        backtest(rates, partial(strategies.match_m_vector, order=q), 3) for q in (1, 2)
    )
    left = second.mean_miss / first.mean_miss
    return Answer(
        1 - left,
        {
            "That is the share that remains. Subtract it from one.": left,
            "That is the share of the squared miss. Use the size of the miss.": (
                1 - np.mean(second.misses**2) / np.mean(first.misses**2)
            ),
        },
        hint="Use equation (9), and allow short sales in both strategies.",
        question=f"""
            The horizon is one more choice that we made. With a horizon of three years, short sales
            and no costs, what share of duration's risk does the M-vector of order 2 remove?
            {which_curves} Afterwards, try other horizons and orders. Does the best order depend on
            the horizon?
        """,
        unit=DECIMAL,
        given={"count": len(rates)},
    )


def own_yield(inputs: Inputs) -> Answer:
    rates, which_curves = _sample(inputs)

    def risk(rule: strategies.Strategy) -> float:
        return _BASIS_POINTS * backtest(rates, rule, inputs.horizon).mean_miss

    return Answer(
        risk(_match_own_yield_duration),
        {
            "That is the risk when each payment is discounted at its own zero rate. Discount all "
            "of a bond's payments at that bond's yield.": risk(strategies.match_duration_long)
        },
        hint="First solve for the yields at which the payments are worth `market.prices`.",
        question=f"""
            In [chapter 2](chen.ipynb) we found a bond's duration by discounting all its payments
            at the bond's own [yield](glossary.md#yield-to-maturity), which needs no yield curve. Is
            that simpler duration a worse hedge?

            The notebook's cell for this exercise holds our long-only duration strategy, written
            out in full. It decides for all the investors at once, so `market.prices` has a row for
            each investor and a column for each bond, and `market.payments` has a third axis for the
            date. The array `gaps` holds each bond's duration less the time that is left. The
            function `most_even_long` then finds the most even long-only shares whose mean gap is
            zero.

            Change the strategy so that it discounts at each bond's continuously compounded yield.
            You can find all the yields in one call of `scipy.optimize.newton`. What is the new
            strategy's risk, with a horizon of {inputs.horizon} years and no costs? {which_curves}
        """,
        unit=BASIS_POINTS,
        given={"count": len(rates)},
    )


def twisted_barbell(inputs: Inputs) -> Answer:
    late = inputs.vary("maturity", 10, 8, 14, 1)
    shift = inputs.vary("shift", 0.014, 0.01, 0.016, 0.001)
    twist = inputs.vary("twist", 0.0008, 0.0006, 0.0012, 0.0001)
    distances = np.array([2, late]) - 5
    second_moment = -distances.prod()  # of two payments whose mean distance is zero

    def miss(u: float, v: float, moment: float = second_moment) -> float:
        return _BASIS_POINTS * (u**2 - v) * moment / 2

    return Answer(
        miss(shift, twist),
        {
            "That is the gain from the parallel shift alone. Include the twist.": miss(shift, 0),
            "That is the loss from the twist alone. Include the parallel shift.": miss(0, twist),
            "You left out the half in equation (4).": 2 * miss(shift, twist),
            "That is a yearly figure. The total for the five years is wanted.": (
                miss(shift, twist) / 5
            ),
        },
        hint="First find the shares that make the duration 5, and then use equations (2) and (4).",
        meaning="The small twist costs more than the large parallel shift earns.",
        tolerance=0.05,
        question=f"""
            An investor with a horizon of 5 years holds zero-coupon bonds of 2 and {late:g} years,
            in the shares that match the duration. Just after the purchase, the forward rates move
            by a parallel shift of $u = {shift:g}$ and a twist of $v = {twist:g}$. According to
            equation (4), what is $R - 1$, the total gain as a share of the promised wealth? A loss
            is a negative gain, and one decimal is enough.
        """,
        unit=BASIS_POINTS,
        calculator=True,
        given={"late": late, "u": shift, "v": twist},
    )


def four_eras(inputs: Inputs) -> Answer:
    risks = [
        inputs.vary("first era", 8, 5, 9, 1),
        inputs.vary("second era", 12, 10, 14, 1),
        inputs.vary("third era", 15, 15, 19, 1),
        inputs.vary("fourth era", 25, 21, 30, 1),
    ]
    risk, high = float(np.mean(risks)), Eras(4).mean_size(risks).high
    margin = Eras(4).mean(risks).high - risk
    standard_error = np.std(risks, ddof=1) / 2

    def upper_end(wrong_margin: float) -> float:
        return float(risk * np.exp(wrong_margin / risk))

    return Answer(
        high,
        {
            "You added the margin to the risk. Use the factor of equation (8).": risk + margin,
            "You left out the multiplier.": upper_end(standard_error),
            "You left out the division by the square root of the number of eras.": upper_end(
                2 * margin
            ),
            "For the standard deviation of four observations, divide by 3 and not by 4.": (
                upper_end(margin * np.sqrt(3 / 4))
            ),
        },
        hint="Find the margin by equation (7), and then the factor by equation (8).",
        tolerance=0.06,  # one decimal, from a multiplier that is itself rounded
        question=f"""
            In four eras of equal length, a strategy has risks of {risks[0]:g}, {risks[1]:g},
            {risks[2]:g} and {risks[3]:g} basis points a year. For four observations, the multiplier
            is 3.1824. What is the upper end of the 95% confidence interval for the strategy's risk?
            One decimal is enough.
        """,
        unit=BASIS_POINTS,
        calculator=True,
        given={"risks": risks},
    )


def _match_own_yield_duration(market: Market) -> Floats:
    yields = market.zero_rates
    for _ in range(_NEWTON_STEPS):
        values = market.payments * np.exp(-yields[..., np.newaxis] * market.years)
        prices = values.sum(axis=2)
        durations = values @ market.years / prices
        yields = yields + np.log(prices / market.prices) / durations
    gaps = durations[:, market.is_coupon_bond] - market.years_left
    return market.in_coupon_bonds(most_even_long(gaps))


def _sample(inputs: Inputs) -> tuple[Floats, str]:
    """The curves that one student works on, and the sentence that says which they are."""
    rates = _rates(inputs)
    count = round(len(rates) * inputs.vary("months", 1, 0.45, 0.9, 0.002))
    count = max(count, 12 * (inputs.horizon + 3))  # a user's own history may be short
    if count == len(rates):
        return rates, f"Use all {count} monthly curves, which are in the array `rates`."
    return rates[-count:], f"Use only the last {count} monthly curves: `rates[-{count}:]`."


def _rates(inputs: Inputs) -> Floats:
    last_changed = Path(inputs.history or BUNDLED).stat().st_mtime_ns
    return _rates_when(inputs.model_dump_json(), last_changed)


@lru_cache(maxsize=1)
def _rates_when(inputs_as_json: str, last_changed: int) -> Floats:
    """A long download is slow to read, so it is read again only if it or the inputs change."""
    inputs = Inputs.model_validate_json(inputs_as_json)
    return read_curves(inputs).on_years(inputs.longest)


EXERCISES = [
    three_year_bond_alone,
    monthly_level,
    naive_standard_error,
    cheaper_trading,
    another_horizon,
    own_yield,
    twisted_barbell,
    four_eras,
]
