"""The chapter's exercises, their answers, and the mistakes that students usually make in them."""

from typing import Any

from analysis.portfolios import best_match, cash_flow_problem
from analysis.studies.answers import DECIMAL, MONEY, YEARS, Answer, Unit
from analysis.studies.inputs import Draw
from analysis.studies.meng.examples import surplus, yearly
from analysis.studies.meng.inputs import Inputs
from analysis.studies.validation.matching import EIGHT_LIABILITIES, TEN_BONDS
from analysis.valuation import (
    CONTINUOUS,
    CashFlows,
    Rate,
    bond,
    convexity,
    macaulay_convexity,
    macaulay_duration,
    modified_duration,
    predicted_change,
    present_value,
)

YEARS_CUBED = Unit("Give your answer in years cubed.", "The answer is **{}** years cubed.")


def drawn(draw: Draw) -> dict[str, Any]:
    """The parameters of one student's homework, where they differ from the published ones.

    The horizon stays at 10 years. At every market rate that is drawn, it lies between the
    durations of bonds A and C.
    """
    return {
        "coupon_rate": draw(0.06, 0.12, 0.0025),
        "yield_rate": draw(0.05, 0.13, 0.0025),
        "years": int(draw(10, 20, 1)),
        "loan": draw(500, 5000, 10),
        "market_rate": draw(0.04, 0.08, 0.0025),
    }


def five_year_duration(inputs: Inputs) -> Answer:
    flows, rate = bond(100, inputs.coupon_rate, 5), Rate(inputs.yield_rate)
    macaulay = macaulay_duration(flows, rate)
    undiscounted = macaulay_duration(flows, Rate(0))
    return Answer(
        modified_duration(flows, rate),
        {
            "That is the Macaulay duration. Divide it by 1 + y.": macaulay,
            "You multiplied by 1 + y. Divide by it instead.": macaulay * rate.period_growth,
            "You weighted the dates by the payments. Weight them by their present values.": (
                undiscounted
            ),
            "The last step is right, but the weights must be present values, not payments.": (
                undiscounted / rate.period_growth
            ),
        },
        hint="Find the Macaulay duration first, and then use equation (4).",
        question=f"""
            A five-year bond has a face value of 100 and pays a coupon of
            {100 * inputs.coupon_rate:g}% once a year. Its yield is {100 * inputs.yield_rate:g}%,
            compounded once a year. What is its modified duration? Lay out the sums yourself, as in
            the lecture's spreadsheets.
        """,
        unit=YEARS,
        calculator=True,
    )


def large_rise(inputs: Inputs) -> Answer:
    flows, rate = inputs.flows, Rate(inputs.yield_rate)
    rise = inputs.vary("rise", 0.03, 0.025, 0.04, 0.0025)
    duration, curvature = modified_duration(flows, rate), convexity(flows, rate)
    exact = present_value(flows, rate.plus(rise)) / present_value(flows, rate) - 1
    return Answer(
        predicted_change(rise, duration, curvature),
        {
            "That uses duration alone. Add the convexity term.": predicted_change(rise, duration),
            "You left out the factor of one half in the convexity term.": predicted_change(
                rise, duration, 2 * curvature
            ),
            "The convexity term is a gain, so it must be added.": predicted_change(
                rise, duration, -curvature
            ),
            "That is the exact change. The exercise asks for the prediction.": exact,
        },
        hint="Use equation (11). Each 100 basis points is a change of 0.01 in the yield.",
        question=f"""
            The bond to which we applied equation (11) has a modified duration of {duration:.4f}
            and a convexity of {curvature:.4f}. Its yield rises by {1e4 * rise:g} basis points. Use
            both measures to predict the relative change in its price. A fall is a negative change.
        """,
        unit=DECIMAL,
        calculator=True,
        given={"rise": rise},
    )


def two_zeros(inputs: Inputs) -> Answer:
    horizon, loan = inputs.horizon, inputs.loan
    early, late = horizon / 2, horizon * inputs.vary("later zero", 2, 1.8, 3, 0.1)
    share = (late - horizon) / (late - early)
    amounts = [share * loan, (1 - share) * loan]
    repayment = float(inputs.debt.amounts[0])
    return Answer(
        amounts,
        {
            "The two amounts are the wrong way round. The nearer zero gets more.": amounts[::-1],
            "Those are the right shares. Multiply them by the value of the debt.": [
                share,
                1 - share,
            ],
            "Equal amounts give a duration that is longer than the horizon.": [loan / 2] * 2,
            "Those are the amounts that the zeros pay at maturity. Give what they cost today.": (
                amounts / inputs.market.discount([early, late])
            ),
            "You divided up the final repayment. Divide up its present value instead.": [
                share * repayment,
                (1 - share) * repayment,
            ],
        },
        hint="The amounts must add up to the loan, and equation (16) gives their shares.",
        question=f"""
            A firm has borrowed {loan:,.12g} at the market rate of {100 * inputs.market_rate:g}%,
            and must repay {repayment:,.2f} in year {horizon:g}. It can buy two zeros at the same
            rate. One matures in year {early:g}, and the other in year {late:g}. How much money
            should it invest today in each, so as to be fully immunized? Give two amounts, with
            the earlier zero first.
        """,
        unit=MONEY,
        calculator=True,
        given={"early": early, "late": round(late, 10)},
    )


def two_debts(inputs: Inputs) -> Answer:
    assets, debts = CashFlows([7, 20], [100, 30]), CashFlows([5, 15], [65, 65])
    new_rate = inputs.vary("new rate", 0.20, 0.14, 0.26, 0.001)
    return Answer(
        surplus(assets, debts, Rate(new_rate)),
        {
            "You compounded continuously. The new rate compounds once a year.": surplus(
                assets, debts, Rate(new_rate, CONTINUOUS)
            ),
            "That is the value of the assets. Subtract the value of the debts.": present_value(
                assets, Rate(new_rate)
            ),
        },
        hint="Discount all four payments. A Taylor series is no use for so large a move.",
        meaning="With several liabilities, Redington's conditions cover small moves only.",
        question=f"""
            The interest rate is zero. A firm owes 65 in five years and another 65 in fifteen
            years. It holds zeros that pay 100 in seven years and 30 in twenty years. Confirm that
            it meets Redington's three conditions. What is its surplus if the rate jumps to
            {100 * new_rate:g}%, compounded once a year? Afterwards, ask yourself why your answer
            does not contradict equation (15).
        """,
        unit=MONEY,
        calculator=True,
        given={"new_rate": new_rate},
    )


def slope_of_convexity(inputs: Inputs) -> Answer:
    flows, rate, step = inputs.flows, Rate(inputs.yield_rate), 1e-5
    above, below = (macaulay_convexity(flows, rate.shifted(move)) for move in (step, -step))
    slope = (above - below) / (2 * step)
    mean, mean_square = macaulay_duration(flows, rate), macaulay_convexity(flows, rate)
    return Answer(
        slope,
        {
            "You differentiated the numerator only. The price in the denominator changes too.": (
                slope - mean * mean_square
            ),
            "That is the slope of the duration, from equation (3).": mean**2 - mean_square,
            "That is the derivative with respect to y. Multiply it by 1 + y.": (
                slope / rate.period_growth
            ),
        },
        hint="Apply the quotient rule. Your formula should contain the mean of the cubed dates.",
        tolerance=5e-4 * abs(slope) + 1e-5,  # the slope is zero for a single payment
        question=rf"""
            The lecture leaves it to the student to prove that convexity falls as the rate rises.
            Follow the steps that led to equation (3), and find a formula for
            $dC_{{\text{{Mac}}}}/d\delta$ in terms of averages of powers of $t$. Why can it never be
            positive? Then evaluate it for a bond that pays a coupon of
            {100 * inputs.coupon_rate:g}% once a year and matures in year {inputs.years}. Its yield
            is {100 * inputs.yield_rate:g}%, compounded once a year.
        """,
        unit=YEARS_CUBED,
    )


def bank_account(inputs: Inputs) -> Answer:
    *earlier, last = EIGHT_LIABILITIES.amounts.tolist()
    amounts = [*earlier, inputs.vary("last debt", last, 8000, 14000, 50)]
    interest = inputs.vary("account", 0.03, 0.03, 0.04, 0.0025)

    def cost(carry: Rate | None) -> float:
        return best_match(cash_flow_problem(yearly(amounts), TEN_BONDS, carry)).portfolio.cost

    owed = "; ".join(f"{amount:,g}" for amount in amounts)
    offers = "\n".join(
        f"| {offer.flows.times[-1]:g} | {offer.flows.amounts[-1] - 100:g}% | {offer.price:g} |"
        for offer in TEN_BONDS.values()
    )
    return Answer(
        cost(Rate(interest)),
        {"That is the cost when spare cash earns nothing. Let the cash grow.": cost(None)},
        hint="Check that the cash left in one year is added to the next, and is never negative.",
        tolerance=5.0,
        question=rf"""
            Our matching model throws away any cash that is not needed in the year it arrives.
            Change it so that the firm can keep spare cash in a bank account that pays
            {100 * interest:g}% a year. You will need a new variable $h_t \ge 0$ for the cash that
            is held at the end of year $t$. The cover constraint becomes
            $\sum_i c_{{it}} u_i + {1 + interest:g}\,h_{{t-1}} - h_t = L_t$, with $h_0 = 0$.

            The firm can buy any amounts of these ten bonds. Each has a face value of 100 and pays
            its coupon once a year.

            | Maturity (years) | Coupon | Price |
            |--:|--:|--:|
            {offers}

            In years 1 to 8 the firm owes these amounts: {owed}. What does the cheapest match cost?
            The nearest whole number is close enough.
        """,
        unit=MONEY,
        given={"amounts": amounts, "interest": interest},
    )


EXERCISES = [five_year_duration, large_rise, two_zeros, two_debts, slope_of_convexity, bank_account]
