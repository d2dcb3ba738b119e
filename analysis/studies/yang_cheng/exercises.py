"""The chapter's exercises, their answers, and the mistakes that students usually make in them."""

from typing import Any

import numpy as np

from analysis.portfolios import (
    Allocation,
    InfeasibleError,
    allocate,
    income_model,
    m_vector_bank_model,
)
from analysis.studies.answers import DECIMAL, MONEY, Answer, Unit
from analysis.studies.inputs import Draw
from analysis.studies.yang_cheng.inputs import Inputs
from analysis.studies.yang_cheng.shift import predicted_equity_change, shift_vector
from analysis.valuation import CONTINUOUS, Curve, Rate, bond, m_absolute, m_vector

_TWO_ENTRIES = Unit(
    "Give a list of two numbers, the first in years and the second in years squared.",
    "The two entries are **{}**.",
)
_THREE_AMOUNTS = Unit(
    "Give a list of three amounts, with the shortest loan first.", "The three amounts are **{}**."
)
_CHANGE = Unit("Give your answer in the bank's own unit of money.", "The change is **{}**.")
_GAP = Unit("Give the gap in money times years, as the lesson does.", "The gap is **{}**.")
_NO_HEDGE = "With your parameters that model has no solution, so use the unhedged bank instead."


def drawn(draw: Draw) -> dict[str, Any]:
    """The parameters of one student's homework, where they differ from the published ones.

    The loans keep the order of their rates, and both hedged banks can always close their gaps.
    """
    return {
        "horizon": draw(3, 3.5, 0.25),
        "equity": draw(7000, 9000, 100),
        "curve.beta1": draw(-0.036, -0.032, 0.0001),
        "assets.5.monthly_rate": draw(0.0045, 0.0051, 0.000025),
        "assets.7.monthly_rate": draw(0.0055, 0.0058, 0.000025),
        "assets.9.monthly_rate": draw(0.006, 0.0066, 0.000025),
    }


def bond_m_vector(inputs: Inputs) -> Answer:
    coupon = inputs.vary("coupon", 6, 3, 7, 0.25)
    flows, curve, horizon = bond(100, coupon / 100, 4), inputs.curve.svensson, inputs.horizon
    first, second = m_vector(flows, curve, horizon, 2)
    factors = ", ".join(f"{factor:.6f}" for factor in curve.discount(flows.times))
    return Answer(
        [first, second],
        {
            "You weighted the dates by the payments. Weight them by their present values.": (
                m_vector(flows, Rate(0), horizon, 2)
            ),
            "You measured the dates from today. Subtract the horizon from each date first.": (
                m_vector(flows, curve, 0, 2)
            ),
            "You squared the average. Square each distance first, and then take the average.": [
                first,
                first**2,
            ],
            "Your second entry is the variance about the duration. Measure from the horizon.": [
                first,
                second - first**2,
            ],
            "Your first entry is M-absolute. In the M-vector, an early payment is negative.": [
                m_absolute(flows, curve, horizon),
                second,
            ],
        },
        hint="Turn the present values into weights that add up to one, and use equation (5).",
        question=f"""
            A four-year bond has a face value of 100, and pays a coupon of {coupon:g} at the end of
            each year. Today's discount factors for years 1 to 4 are, in order, {factors}. Find
            $M^{{(1)}}$ and $M^{{(2)}}$ for the horizon $H = {horizon:g}$. Write out the sums
            yourself, without the function `m_vector`.
        """,
        unit=_TWO_ENTRIES,
        calculator=True,
        given={"coupon": coupon},
    )


def gaps_and_a_move(inputs: Inputs) -> Answer:
    first_gap = inputs.vary("first gap", -20_000, -30_000, -20_000, 1000)
    second_gap = inputs.vary("second gap", 60_000, 40_000, 60_000, 2000)
    height = inputs.vary("height", 0.005, 0.005, 0.008, 0.0005)
    tilt = inputs.vary("slope", 0.002, 0.001, 0.002, 0.0002)
    first_term, second_term = -first_gap * height, -second_gap * (tilt - height**2) / 2
    return Answer(
        first_term + second_term,
        {
            "That is the first term alone. The second gap is exposed to the slope.": first_term,
            "You left out the factor of one half in the second term.": first_term + 2 * second_term,
            "You took the slope for the second entry of the shift vector. Subtract the square of "
            "the first entry from it, as in equation (7).": first_term - second_gap * tilt / 2,
        },
        hint="Find the shift vector by equation (7), and then use equation (12).",
        meaning="The gain from the higher level is larger than the loss from the steeper slope.",
        question=rf"""
            A bank has a first gap of −{-first_gap:,.0f} and a second gap of {second_gap:,.0f}. The
            forward rates move by $\Delta f(t) = {height:g} + {tilt:g}\,(t - H)$, so they rise by
            {1e4 * height:g} basis points at the horizon and the curve becomes steeper. Predict the
            change in the bank's equity from its two gaps. A loss is a negative change.
        """,
        unit=MONEY,
        calculator=True,
        given={"first_gap": first_gap, "second_gap": second_gap, "height": height, "tilt": tilt},
    )


def three_loans(inputs: Inputs) -> Answer:
    early = inputs.vary("early deposit", 60, 45, 75, 1)
    late = inputs.vary("late deposit", 30, 20, 40, 1)
    own_funds = inputs.vary("equity", 10, 6, 14, 1)
    first_sum, second_sum = -early + 2 * late, early + 4 * late

    def loans(short: float, long: float, funds: float = early + late + own_funds) -> list[float]:
        return [short, funds - short - long, long]

    ends = np.linalg.solve([[-2, 3], [4, 9]], [first_sum, second_sum]).tolist()
    return Answer(
        loans(*ends),
        {
            "Both gaps are closed, but some funds are left over. The bank also lends its equity.": (
                loans(ends[0], ends[1], funds=early + late)
            ),
            "You matched the average distance, which is M-absolute. Match the squared distances.": (
                loans(early / 2, 2 * late / 3)
            ),
            "That closes the first gap only. The assets must be as spread out as the deposits.": (
                loans(max(0, -first_sum / 2), max(0, first_sum / 3))
            ),
        },
        hint="The three-year loan adds nothing to either gap, so solve for the other two first.",
        question=f"""
            A bank with a horizon of three years has equity of {own_funds:g}. It owes deposits that
            are worth {early:g} and {late:g} today, and that fall due in years 2 and 5. It can lend
            for one, three or six years, and each loan is repaid in one sum. How much should it
            lend for each term, so as to close its first two gaps?
        """,
        unit=_THREE_AMOUNTS,
        calculator=True,
        given={"deposits": [early, late], "own_funds": own_funds},
    )


def costliest_limit(inputs: Inputs) -> Answer:
    def largest_price(plan: Allocation) -> float:
        return max(map(abs, plan.solution.duals(plan.model.limit).values()), default=0.0)

    hedged, unhedged = _hedged(inputs, inputs.curve.svensson), _unhedged(inputs)
    largest = largest_price(hedged or unhedged)
    return Answer(
        largest,
        {
            "That is the unhedged bank's shadow price. Use the M-vector bank's model.": (
                largest_price(unhedged)
            ),
            "That is the income gained in a month. Give it for a year.": largest / 12,
        },
        hint="Take the largest absolute value among the shadow prices of the limits.",
        question=f"""
            The M-vector bank may ask for one of its limits to be relaxed a little. If it chooses
            the best one, how much more will it earn in a year, for each unit of money by which the
            limit moves? The [shadow price](glossary.md#shadow-price) of a constraint is the change
            in income for each unit by which its bound rises. Remember that a cap is relaxed by
            raising it, and a floor by lowering it. Use the model of equations (10) and (13), with
            the chapter's parameters.

            {"" if hedged else _NO_HEDGE}
        """,
        unit=DECIMAL,
    )


def four_terms(inputs: Inputs) -> Answer:
    bank, holdings, horizon = inputs.bank, _unhedged(inputs).holdings, inputs.horizon
    today, moved = inputs.curve.svensson, inputs.moved_curve.svensson
    gaps = bank.gap(holdings, lambda flows: m_vector(flows, today, horizon, 4))
    shift = shift_vector(today, moved, horizon, 4)
    rows = "\n".join(
        f"| {q} | {gap:z,.1f} | {entry:z.10f} |".replace("-", "−")
        for q, (gap, entry) in enumerate(zip(gaps, shift, strict=True), start=1)
    )
    return Answer(
        predicted_equity_change(gaps, shift),
        {
            "You left out the factorials. Divide term q by the factorial of q.": -gaps @ shift,
            "You divided term q by q. Divide it by the factorial of q instead.": (
                -gaps / [1, 2, 3, 4] @ shift
            ),
            "That is the sum of two terms. Add the third and the fourth.": (
                predicted_equity_change(gaps[:2], shift[:2])
            ),
        },
        hint="Multiply each gap by its entry of the shift vector, and use equation (12).",
        question=f"""
            Equation (12) differs from full revaluation only by the terms that it leaves out. For
            the unhedged bank and the move to the second curve, the first four gaps and the first
            four entries of the shift vector are as follows.

            | $q$ | $G_q$ | $X_q$ |
            |--:|--:|--:|
            {rows}

            Predict the change in equity from all four terms. Afterwards, compare your answer with
            the full revaluation in the lesson.
        """,
        unit=_CHANGE,
        calculator=True,
    )


def wrong_curve(inputs: Inputs) -> Answer:
    bank, curve, horizon = inputs.bank, inputs.curve.svensson, inputs.horizon
    level = float(curve.zero_rate(horizon))
    hedged, unhedged = _hedged(inputs, Rate(level, CONTINUOUS)), _unhedged(inputs)

    def true_gaps(plan: Allocation) -> list[float]:
        return list(bank.gap(plan.holdings, lambda flows: m_vector(flows, curve, horizon, 2)))

    first_gap, second_gap = true_gaps(hedged or unhedged)
    return Answer(
        first_gap,
        {
            "That is the second gap. The first is wanted.": second_gap,
            "That is the gap of the unhedged bank.": true_gaps(unhedged)[0],
        },
        hint="The gap is zero on the curve that the model was given. Solve the model on the flat "
        "curve, and then measure its holdings on today's true curve.",
        tolerance=5e-4 * abs(first_gap) + 1e-7 * bank.size,  # the gap can be zero
        question=f"""
            The paper warns that the method depends on an accurate yield curve. Suppose that the
            bank knows only the zero rate at its horizon, which is {100 * level:.6f}% compounded
            continuously, and takes the whole curve to be flat at that rate. Solve the M-vector
            model of order {inputs.order} on that flat curve. What is the first gap of the resulting
            holdings on the true curve? Afterwards, compare it with the unhedged bank's gap.

            {"" if hedged else _NO_HEDGE}
        """,
        unit=_GAP,
    )


def _unhedged(inputs: Inputs) -> Allocation:
    return allocate(income_model(inputs.bank))


def _hedged(inputs: Inputs, curve: Curve) -> Allocation | None:
    try:
        return allocate(m_vector_bank_model(inputs.bank, curve, inputs.horizon, inputs.order))
    except InfeasibleError:
        return None


EXERCISES = [bond_m_vector, gaps_and_a_move, three_loans, costliest_limit, four_terms, wrong_curve]
