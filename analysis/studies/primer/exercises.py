"""The chapter's exercises, their answers, and the mistakes that students usually make in them."""

import math
from typing import Any

import numpy as np

from analysis.studies.answers import DECIMAL, MONEY, Answer
from analysis.studies.inputs import Draw
from analysis.studies.primer.inputs import Inputs
from analysis.valuation import CONTINUOUS, Rate, bond, present_value, yield_to_maturity


def drawn(draw: Draw) -> dict[str, Any]:
    """The parameters of one student's homework: a curve that rises, and flattens as it goes."""
    first, rise, years = draw(0.01, 0.04, 0.001), draw(0.02, 0.035, 0.001), int(draw(5, 7, 1))
    return {
        "par_yields": [round(first + rise * (1 - 0.65**year), 4) for year in range(years)],
        "coupon_rate": draw(0.03, 0.07, 0.0025),
    }


def one_payment(inputs: Inputs) -> Answer:
    amount = inputs.vary("amount", 5000, 2000, 9000, 100)
    rate = inputs.vary("rate", 0.04, 0.03, 0.08, 0.0025)
    years = int(inputs.vary("years", 8, 6, 15, 1))
    factor = float(Rate(rate).discount(years))
    return Answer(
        amount * factor,
        {
            "That is what the amount would grow to. Divide by the growth instead.": amount / factor,
            "You used simple interest. The interest compounds every year.": (
                amount / (1 + rate * years)
            ),
            "You compounded continuously. This rate compounds once a year.": (
                amount * math.exp(-rate * years)
            ),
            "You discounted for one year only. Discount for every year of the wait.": (
                amount / (1 + rate)
            ),
        },
        hint="Multiply the payment by the discount factor in equation (2).",
        question=f"""
            You will receive {amount:,g} in {years} years. The interest rate is {100 * rate:g}%,
            compounded once a year. What is the payment worth today?
        """,
        unit=MONEY,
        calculator=True,
        given={"amount": amount, "rate": rate, "years": years},
    )


def monthly_loan(inputs: Inputs) -> Answer:
    nominal = inputs.vary("card", 0.18, 0.12, 0.30, 0.001)
    quoted = Rate(nominal, 12)
    return Answer(
        quoted.converted(1).value,
        {
            "That is the nominal rate. Monthly compounding makes the true cost higher.": nominal,
            "That is what 1 grows to in a year. Subtract 1.": 1 / quoted.discount(1),
            "That is the equivalent continuous rate. The annual one is wanted.": quoted.force,
            "You compounded continuously. This rate compounds twelve times a year.": (
                Rate(nominal, CONTINUOUS).converted(1).value
            ),
        },
        hint="Use equation (3) to find what 1 grows to in a year.",
        question=f"""
            A credit card charges a nominal rate of {100 * nominal:g}% a year, compounded monthly.
            What is the effective annual rate?
        """,
        unit=DECIMAL,
        calculator=True,
        given={"nominal": nominal},
    )


def high_coupon_bond(inputs: Inputs) -> Answer:
    coupon = inputs.vary("high coupon", 12, 9, 14, 0.25)
    flows, curve = bond(100, coupon / 100, len(inputs.par_yields)), inputs.curve
    discount, price = curve.discount(flows.times), present_value(flows, curve)
    factors = ", ".join(f"{factor:.5f}" for factor in discount)
    return Answer(
        price,
        {
            "You left out the face value, which is repaid with the last coupon.": (
                price - 100 * discount[-1]
            ),
            "You discounted at the par yields. Each payment needs its zero rate.": (
                flows.amounts @ (1 + np.array(inputs.par_yields)) ** -flows.times
            ),
            "You discounted every payment at the last par yield. Each needs its zero rate.": (
                present_value(flows, Rate(inputs.par_yields[-1]))
            ),
            "You discounted every payment at the last zero rate. Each needs its own.": (
                flows.amounts @ discount[-1] ** (flows.times / flows.times[-1])
            ),
        },
        hint="Multiply each payment by the discount factor of its year, as in equation (7).",
        tolerance=0.01,
        question=f"""
            Another bond matures in {len(discount)} years, at the end of our yield curve. It has a
            face value of 100 and pays a coupon of {coupon:g}% once a year. The curve's discount
            factors, from the first year to the last, are {factors}. What is the bond's price, to
            two decimals?
        """,
        unit=MONEY,
        calculator=True,
        given={"coupon": coupon},
    )


def yield_from_price(inputs: Inputs) -> Answer:
    coupon = inputs.vary("low coupon", 3, 2, 5, 0.25)
    cost = inputs.vary("cost", 88, 80, 95, 0.25)
    flows = bond(100, coupon / 100, 10)
    return Answer(
        yield_to_maturity(flows, cost).value,
        {
            "That is the coupon divided by the price. It ignores the gain at maturity.": (
                coupon / cost
            ),
            "That is the coupon rate, which is the yield only at a price of 100.": coupon / 100,
            "That is the continuously compounded yield. The annual one is wanted.": (
                yield_to_maturity(flows, cost, CONTINUOUS).value
            ),
        },
        hint="Find the rate at which equation (5) gives the price. It lies above the coupon rate.",
        question=f"""
            A ten-year bond has a face value of 100 and pays a coupon of {coupon:g}% once a year.
            It costs {cost:g}. Before you compute anything, decide whether its yield is above or
            below {coupon:g}%. Then find the yield, compounded once a year.
        """,
        unit=DECIMAL,
        given={"coupon": coupon, "cost": cost},
    )


def forward_loan(inputs: Inputs) -> Answer:
    years = len(inputs.par_yields)
    first, last_but_one, last = inputs.curve.discount([1, years - 1, years])
    return Answer(
        (first / last) ** (1 / (years - 1)) - 1,
        {
            "That is the interest over the whole loan. Turn it into a yearly rate.": (
                first / last - 1
            ),
            "That is the zero rate, for a loan that starts today.": last ** (-1 / years) - 1,
            "That is the forward rate for the last year alone. The loan starts sooner.": (
                last_but_one / last - 1
            ),
            "The loan starts after one year, so it lasts one year less than you assumed.": (
                (first / last) ** (1 / years) - 1
            ),
        },
        hint="The ratio of two discount factors is the growth between their dates.",
        tolerance=2e-5,
        question=f"""
            A firm wants to agree today on a loan that starts in one year. It will repay the loan,
            with all its interest, {years} years from today. On our yield curve,
            $d(1) = {first:.6f}$ and $d({years}) = {last:.6f}$. What is the fair rate for this
            loan, compounded once a year? Think about what a bank could do today in order to have
            no risk at all. Keep five decimals.
        """,
        unit=DECIMAL,
        calculator=True,
    )


def expected_rate(inputs: Inputs) -> Answer:
    one_year = inputs.vary("one year", 0.03, 0.02, 0.04, 0.001)
    two_years = round(one_year + inputs.vary("slope", 0.012, 0.008, 0.016, 0.001), 10)
    premium = inputs.vary("premium", 0.004, 0.002, 0.005, 0.0005)

    def second_year(average: float) -> float:
        return (1 + average) ** 2 / (1 + one_year) - 1

    return Answer(
        second_year(two_years - premium),
        {
            "That is the forward rate. Take the term premium off the zero rate first.": (
                second_year(two_years)
            ),
            "You added the term premium. The zero rate already includes it.": (
                second_year(two_years + premium)
            ),
            "You took the premium off the second year only. It is earned in both years.": (
                second_year(two_years) - premium
            ),
            "That is the average rate expected over both years. The second year's is wanted.": (
                two_years - premium
            ),
        },
        hint="Use equation (10). Multiply and divide the growths, and do not add the rates.",
        meaning="With a positive term premium, investors expect less than the forward rate.",
        question=f"""
            In another country, the one-year zero rate is {100 * one_year:g}% and the two-year zero
            rate is {100 * two_years:g}%. Both compound once a year. An economist estimates that
            the two-year rate includes a term premium of {1e4 * premium:g} basis points. If she is
            right, what do investors expect the one-year rate to be a year from now?
        """,
        unit=DECIMAL,
        calculator=True,
        given={"one_year": one_year, "two_years": two_years, "premium": premium},
    )


EXERCISES = [
    one_payment,
    monthly_loan,
    high_coupon_bond,
    yield_from_price,
    forward_loan,
    expected_rate,
]
