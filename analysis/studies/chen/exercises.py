"""The chapter's exercises, their answers, and the mistakes that students usually make in them."""

import math
from typing import Any

from analysis.studies.answers import BASIS_POINTS, DECIMAL, DOLLARS, YEARS, YEARS_SQUARED, Answer
from analysis.studies.chen.inputs import Inputs
from analysis.studies.inputs import Draw
from analysis.valuation import (
    Rate,
    bond,
    convexity,
    macaulay_convexity,
    macaulay_duration,
    modified_duration,
    predicted_change,
    present_value,
    zero_coupon,
)


def drawn(draw: Draw) -> dict[str, Any]:
    """The parameters of one student's homework, where they differ from the published ones."""
    return {
        "coupon_rate": draw(0.04, 0.10, 0.0025),
        "yield_rate": draw(0.03, 0.09, 0.0025),
        "years": int(draw(6, 15, 1)),
        "shock": draw(0.01, 0.03, 0.0025),
    }


def loss_on_a_holding(inputs: Inputs) -> Answer:
    duration = modified_duration(inputs.flows, inputs.rate)
    change = 2_000_000 * predicted_change(0.0025, duration)
    return Answer(
        change,
        {
            "You used the Macaulay duration. Divide it by 1 + y first.": (
                change * inputs.rate.period_growth
            ),
            "That is the relative change. Multiply it by the value held.": change / 2_000_000,
            "That is the new value of the holding. The change is wanted.": 2_000_000 + change,
            "A rise of 25 bp is 0.0025, and not 0.025.": 10 * change,
        },
        hint="Use equation (5) with the modified duration, and a change in yield of 0.0025.",
        question=f"""
            A bank holds the chapter's main bond, which has a Macaulay duration of
            {macaulay_duration(inputs.flows, inputs.rate):.4f} years at a yield of
            {100 * inputs.yield_rate:g}%. The holding is worth 2,000,000 dollars. The yield rises
            by 25 basis points. According to duration, by how much does the value of the holding
            change? A loss is a negative change.
        """,
        unit=DOLLARS,
        calculator=True,
    )


def semiannual_bond(inputs: Inputs) -> Answer:
    coupon = inputs.vary("coupon", 3, 2, 5, 0.25)
    quoted = inputs.vary("yield", 0.05, 0.04, 0.09, 0.002)
    flows, rate = bond(100, coupon / 50, 4, frequency=2), Rate(quoted, 2)
    duration, macaulay = modified_duration(flows, rate), macaulay_duration(flows, rate)
    return Answer(
        duration,
        {
            "That is the Macaulay duration. Divide it by 1 + y/2.": macaulay,
            "That is measured in half-years. Divide it by 2 to get years.": 2 * duration,
            "That is the Macaulay duration in half-years. Two steps remain.": 2 * macaulay,
            "You divided by 1 + y. One period's growth is 1 + y/2.": macaulay / (1 + quoted),
        },
        hint="There are eight payments. Discount them at half of the yield for each half-year.",
        question=f"""
            A four-year bond has a face value of 100 and pays a coupon of {coupon:g} every six
            months. Its yield is {100 * quoted:g}%, compounded twice a year, which means
            {50 * quoted:g}% for each half-year. What is its modified duration?
        """,
        unit=YEARS,
        calculator=True,
        given={"coupon": coupon, "half_year_rate": quoted / 2},
    )


def convexity_of_a_zero(inputs: Inputs) -> Answer:
    rate = inputs.rate
    maturity = macaulay_duration(inputs.flows, rate)
    twin = zero_coupon(1, maturity)
    curvature = convexity(twin, rate)
    return Answer(
        curvature,
        {
            "You left out the division by (1 + y) squared.": curvature * rate.period_growth**2,
            "You used the square of t. The formula has t times (t + 1).": (
                macaulay_convexity(twin, rate) / rate.period_growth**2
            ),
            "You halved it. The half belongs to the Taylor series, not to C.": curvature / 2,
            "That is the convexity of our coupon bond.": convexity(inputs.flows, rate),
        },
        hint="In equation (6), a single payment has a weight of 1.",
        question=f"""
            A zero-coupon bond has the same yield as our main bond, {100 * inputs.yield_rate:g}%,
            and the same Macaulay duration, {maturity:.4f} years. What is its convexity? Decide
            first when it must mature. Afterwards, compare your answer with the main bond's
            convexity.
        """,
        unit=YEARS_SQUARED,
        calculator=True,
    )


def largest_safe_move(inputs: Inputs) -> Answer:
    curvature = convexity(inputs.flows, inputs.rate)
    move = 1e4 * math.sqrt(2 * 0.001 / curvature)
    return Answer(
        move,
        {
            "You left out the factor of one half in the convexity term.": move / math.sqrt(2),
            "You forgot the square root.": 1e4 * 2 * 0.001 / curvature,
            "An error of 0.1% is 0.001, and not 0.1.": 10 * move,
        },
        hint="Set the last term of equation (7) equal to 0.001, and solve for the change.",
        tolerance=0.5,  # an estimate may be given to the nearest basis point
        question=f"""
            The risk manager will accept an error of 0.1% of the price. Our main bond has a
            convexity of {curvature:.4f}. Use it to estimate the largest change in yield for which
            duration alone is that accurate. The nearest whole basis point is close enough.
        """,
        unit=BASIS_POINTS,
        calculator=True,
    )


def exponential_error(inputs: Inputs) -> Answer:
    flows, rate, rise = inputs.flows, inputs.rate, inputs.shock
    duration = modified_duration(flows, rate)
    exact = present_value(flows, rate.plus(rise)) / present_value(flows, rate)
    tangent_error = 1 - duration * rise - exact
    share = (math.exp(-duration * rise) - exact) / tangent_error
    by_macaulay = math.exp(-macaulay_duration(flows, rate) * rise) - exact
    return Answer(
        share,
        {
            "That is the share of the error that is removed. What remains is wanted.": 1 - share,
            "The ratio is upside down. Divide by the error of the tangent.": 1 / share,
            "You used the Macaulay duration in the exponent.": by_macaulay / tangent_error,
        },
        hint="Each error is a predicted price less the exact price after the rise.",
        meaning="The exponential curves upwards, so it supplies part of the missing convexity.",
        question=rf"""
            The modified duration is also minus the slope of the *logarithm* of the price. Drawing
            a tangent to the logarithm gives the prediction $P e^{{-D\,\Delta y}}$, which needs no
            more information than equation (5) does. Take our main bond, with an annual coupon of
            {100 * inputs.coupon_rate:g}%, a yield of {100 * inputs.yield_rate:g}% and its last
            payment in year {inputs.years}. For a rise of {1e4 * rise:g} basis points, divide the
            error of this prediction by the error of equation (5). Can you explain the result by
            expanding the exponential as a Taylor series?
        """,
        unit=DECIMAL,
    )


EXERCISES = [
    loss_on_a_holding,
    semiannual_bond,
    convexity_of_a_zero,
    largest_safe_move,
    exponential_error,
]
