"""The chapter's exercises, their answers, and the mistakes that students usually make in them."""

from functools import lru_cache
from typing import Any

import numpy as np

from analysis.options import (
    CallableLoan,
    HullWhite,
    Tree,
    callable_price,
    callable_risk,
    first_order_moments,
    fit_binomial_tree,
    fit_tree,
    option_adjusted_spread,
)
from analysis.studies.answers import BASIS_POINTS, DECIMAL, MONEY, YEARS_SQUARED, Answer
from analysis.studies.inputs import Draw
from analysis.studies.loan_oas.inputs import Inputs
from analysis.studies.loan_oas.long_loan import fair_rate, long_loan
from analysis.text import formatted
from analysis.valuation import Rate

_STEPS_A_YEAR = 48  # as in the chapter's tree for the long loan


def drawn(draw: Draw) -> dict[str, Any]:
    """The parameters of one student's homework, where they differ from the published ones."""
    level = draw(0.04, 0.07, 0.001)
    return {
        "level": level,
        "slope": draw(0.003, 0.006, 0.0001),
        # A loan that pays more than the curve has an OAS that a student cannot leave out unseen.
        "loan_rate": round(level + draw(0.001, 0.004, 0.0001), 4),
        "volatility": draw(0.012, 0.018, 0.0001),
        "long_years": int(draw(20, 30, 1)),
    }


def wider_rates(inputs: Inputs) -> Answer:
    swing = inputs.vary("swing", 0.05, 0.035, 0.05, 0.0001)
    high, low = round(0.05 + swing, 4), round(0.05 - swing, 4)
    kept = (106 / (1 + high) + 4 * 106 / 1.05 + 106 / (1 + low)) / 6 / 1.05
    repayable = (106 / (1 + high) + 4 * 106 / 1.05 + 101) / 6 / 1.05
    option = kept - repayable
    return Answer(
        option,
        {
            "That is the loan with the option. Subtract it from the loan without.": repayable,
            "That is the loan without the option. Subtract the loan with it.": kept,
            "That is the average gain next year. Discount it to today at 5%.": option * 1.05,
            "You discounted for two years. The gain comes after one.": option / 1.05,
            "The three rates are not equally likely. The lowest has probability 1/6.": 2 * option,
        },
        hint="Value the loan with the option and without it, and then use equation (1).",
        meaning="More uncertainty makes an option worth more.",
        question=f"""
            Return to the first example, in which the borrower owes 106 in two years, or may pay
            101 after one. Interest compounds once a year, and today's rate is still 5%. Next
            year's rate will now be {100 * high:g}%, 5% or {100 * low:g}%, with probabilities of
            1/6, 2/3 and 1/6. What is the borrower's option worth today? Before you calculate,
            guess whether it is more or less than the 0.46 that we found.
        """,
        unit=MONEY,
        calculator=True,
        given={"next_rates": [high, 0.05, low]},
    )


def top_edge(inputs: Inputs) -> Answer:
    a = inputs.vary("mean reversion", 0.1, 0.095, 0.18, 0.001)
    lattice = fit_tree(Rate(0), HullWhite(a, 0.01), 4, 4, first_order_moments).lattice
    chances = lattice.probabilities[-1]
    not_turned = [1 / 6 + 2 * a**2 - a, 2 / 3 - 4 * a**2, 1 / 6 + 2 * a**2 + a]
    return Answer(
        chances,
        {
            "The order is reversed. Start with the branch that stays at node 2.": chances[::-1],
            "You measured the mean from node 2. Measure it from node 1, where the middle branch "
            "leads.": not_turned,
            "Those are the probabilities at node 0, where there is no pull.": [1 / 6, 2 / 3, 1 / 6],
        },
        hint="Find how far the mean lies above node 1, and put that into equation (6).",
        tolerance=6e-4,
        question=rf"""
            A lattice like that of Figure 2 has $a = {a:g}$ and $\Delta t = 1$. Its top node is
            $j = 2$, from which the branches lead to the nodes 2, 1 and 0. Find their three
            probabilities, and give them as a list in that order. Four decimals are enough.
        """,
        unit=DECIMAL,
        calculator=True,
        given={"a": a},
    )


def no_volatility(inputs: Inputs) -> Answer:
    loan, curve, early_date = inputs.loan, inputs.curve, inputs.prepay_time
    due = float(loan.flows.amounts[0])
    today = due * curve.discount(inputs.years)
    return Answer(
        today / curve.discount(early_date),
        {
            "That is the value today. Carry it forward to the date for early repayment.": today,
            "You discounted at today's zero rate for the time that is left. Use the forward "
            "rate between the two dates.": due * curve.discount(inputs.years - early_date),
            "You discounted twice. To carry today's value forward, divide it by the discount "
            "factor of the earlier date.": today * curve.discount(early_date),
        },
        hint="The discount factor between two future dates is the ratio of their discount factors.",
        tolerance=1e-3,
        question=rf"""
            Suppose that the volatility is zero, so that rates are certain to follow today's
            forward rates. The short loan owes {due:.4f} at $T = {inputs.years:g}$, and may be
            repaid for {loan.call_amounts[0]:.4f} at $\tau = {early_date:g}$, with time in years.
            The zero rates for those dates are {curve.zero_rate(inputs.years):.5%} and
            {curve.zero_rate(early_date):.5%} respectively, compounded continuously. What will the
            loan be worth on the earlier date, if it is kept? Use no spread, and give three
            decimals. Then decide whether the option is worth anything.
        """,
        unit=MONEY,
        calculator=True,
    )


def larger_move(inputs: Inputs) -> Answer:
    tree, loan, move = inputs.tree, inputs.loan, 0.01
    spread = option_adjusted_spread(tree, loan, inputs.price)
    risk = callable_risk(tree, loan, spread, move)
    no_spread = callable_risk(tree, loan, 0, move)
    forgot_spread = "You left out the OAS. Add the move to it, and subtract the move from it."
    mixed = (no_spread.price_up + no_spread.price_down - 2 * risk.price) / (risk.price * move**2)
    return Answer(
        risk.convexity,
        {
            "That is the effective duration. Use the second line of equation (13).": risk.duration,
            "You did not divide by the price.": risk.convexity * risk.price,
            "You divided by the square of twice the move. Square the move itself.": (
                risk.convexity / 4
            ),
            forgot_spread: no_spread.convexity,
            f"{forgot_spread} Today's price already includes it.": mixed,
        },
        hint="Price the loan at the OAS plus the move and less the move, and keep all the digits.",
        tolerance=5e-4 * abs(risk.convexity) + 1e-4,
        question=rf"""
            A coarse tree misses negative convexity when the move in rates is too small to change
            any decision. Instead of adding steps, try a larger move. On the chapter's tree of
            {inputs.steps} steps, the short loan has a price of {inputs.price:g} at an OAS of
            {formatted(1e4 * spread, ".4f")} bp. Use equation (13) to find its effective
            convexity on that tree, with $\Delta y$ equal to 100 bp.
        """,
        unit=YEARS_SQUARED,
    )


def cost_with_penalty(inputs: Inputs) -> Answer:
    charge = inputs.vary("penalty", 0.03, 0.01, 0.025, 0.001)
    tree, life = _long_tree(inputs), inputs.long_years
    locked = 1e4 * fair_rate(tree, life, 0, first_call=life)
    free, charged = (1e4 * fair_rate(tree, life, penalty) for penalty in (0, charge))
    return Answer(
        charged - locked,
        {
            "That is the cost with no penalty. Give fair_rate the new penalty.": free - locked,
            "That is what the penalty saves. Compare with the loan that has no option.": (
                free - charged
            ),
            "That is the fair rate itself. Subtract that of the loan with no option.": charged,
        },
        hint="Call loan_oas.fair_rate with the new penalty. One basis point is 0.0001.",
        tolerance=0.1,
        question=f"""
            The bank offers the long loan of {life} years with a penalty of {100 * charge:g}% for
            early repayment. A loan that cannot be repaid early has a fair rate of
            {locked / 1e4:.4%}. By how much does the fair rate of the loan with the penalty
            exceed that? Use the chapter's tree of {_STEPS_A_YEAR * life:,} steps, and give one
            decimal. Then try other penalties, and see whether any reasonable one removes the cost
            of the option.
        """,
        unit=BASIS_POINTS,
        given={"charge": charge},
    )


def wrong_volatility(inputs: Inputs) -> Answer:
    factor = inputs.vary("factor", 1.2, 1.1, 1.4, 0.01)
    tree, life = _long_tree(inputs), inputs.long_years
    rate = fair_rate(tree, life, inputs.penalty)
    loan = long_loan(rate, life, inputs.penalty)
    price = callable_price(tree, loan)
    static = option_adjusted_spread(tree, CallableLoan(loan.flows), price)
    return Answer(
        1e4 * option_adjusted_spread(_long_tree(inputs, factor), loan, price),
        {"That is the static spread. Use the loan that has the option.": 1e4 * static},
        hint="Fit a new tree with the true volatility, and keep the loan and its price. If you "
        "found zero, you used the bank's own tree, or gave the loan a new rate.",
        tolerance=0.1,
        question=f"""
            An OAS is only as good as the volatility behind it. The bank has made the long loan of
            {life} years at its fair rate of {rate:.4%}. It values the loan at {price:.2f} with a
            volatility of {100 * inputs.volatility:g}%, and so believes that the OAS is zero.
            Suppose that the true volatility is {factor:g} times what the bank assumed. At the same
            price, what is the true OAS? Use a tree of {_STEPS_A_YEAR * life:,} steps, and give one
            decimal.
        """,
        unit=BASIS_POINTS,
        given={"factor": factor},
    )


def two_branches(inputs: Inputs) -> Answer:
    rate = inputs.vary("binomial rate", 0.05, 0.04, 0.08, 0.0001)
    coupon = round(100 * rate + 0.25, 2)
    low, high = fit_binomial_tree(Rate(rate), 0.2, years=2, steps=2).rates(1).round(4).tolist()
    kept = (100 + coupon) / (1 + np.array([low, high]))
    capped = np.minimum(kept, 100).mean()
    return Answer(
        (capped + coupon) / (1 + rate),
        {
            "That is the loan without the option. Let the borrower choose at each node.": (
                (kept.mean() + coupon) / (1 + rate)
            ),
            "You left out the first year's interest, which is paid in either case.": (
                capped / (1 + rate)
            ),
            "You let the borrower escape the first year's interest. Add it after the choice.": (
                np.minimum(kept + coupon, 100).mean() / (1 + rate)
            ),
            "You averaged before the choice. The borrower chooses once the rate is known.": (
                (min(kept.mean(), 100) + coupon) / (1 + rate)
            ),
        },
        hint="At each node, take the smaller of 100 and the value if kept, and add the interest.",
        meaning="The tree has changed, but the method has not.",
        tolerance=1e-3,
        question=f"""
            A two-year loan of 100 pays interest of {coupon:g} at the end of each year. After the
            first payment of interest, the borrower may repay the loan for 100. In a binomial tree,
            the one-year rate is {100 * rate:g}% today, and is equally likely to be {100 * low:g}%
            or {100 * high:g}% next year. These rates compound once a year. What is the loan worth
            today? Give three decimals.
        """,
        unit=MONEY,
        calculator=True,
        given={"coupon": coupon, "rate_today": rate, "next_rates": [low, high]},
    )


@lru_cache(maxsize=2)  # two exercises need it
def _long_tree(inputs: Inputs, volatility_factor: float = 1) -> Tree:
    model = HullWhite(inputs.mean_reversion, volatility_factor * inputs.volatility)
    return fit_tree(inputs.curve, model, inputs.long_years, _STEPS_A_YEAR * inputs.long_years)


EXERCISES = [
    wider_rates,
    top_edge,
    no_volatility,
    larger_move,
    cost_with_penalty,
    wrong_volatility,
    two_branches,
]
