"""The smallest set of swaps that brings a bank within the supervisor's two limits."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyomo.environ as pyo

from analysis import limits
from analysis.errors import InputError
from analysis.portfolios.banks.banking_book import BankingBook
from analysis.portfolios.banks.supervision import (
    INCOME_SCENARIOS,
    INCOME_SHARE,
    BankRisk,
    bank_risk,
)
from analysis.portfolios.lp.errors import AccuracyError, InfeasibleError
from analysis.portfolios.lp.solver import solve
from analysis.valuation import Curve, par_swap_rate
from analysis.valuation.arrays import finite_vector
from analysis.valuation.checks import require_positive
from analysis.valuation.shocks import OUTLIER_SHARE

_QUARTERLY = 4
# The hedge aims this share inside each limit, so that round-off cannot leave the bank outside it.
_ROOM = 1e-9


@dataclass(frozen=True)
class HedgeSwap:
    """One swap of a hedge. It starts today at the par rate, and both its legs pay quarterly.

    Attributes
    ----------
    years : float
        Its term.
    direction : str
        `"pay fixed"` or `"receive fixed"`.
    notional : float
        Its notional, in the bank's unit of money.
    rate : float
        Its fixed rate, as a decimal.

    Examples
    --------
    >>> from analysis.portfolios import HedgeSwap
    >>> HedgeSwap(5, "pay fixed", 1000, 0.04).row["name"]
    '5-year swap, pay fixed'
    """

    years: float
    direction: str
    notional: float
    rate: float

    @property
    def row(self) -> dict[str, object]:
        """The swap as a row for `BankingBook.of_rows`."""
        return {
            "name": f"{self.years:g}-year swap, {self.direction}",
            "face": self.notional,
            "coupon_rate": self.rate,
            "years": self.years,
            "frequency": _QUARTERLY,
            "direction": self.direction,
        }


@dataclass(frozen=True, eq=False)
class Hedge:
    """The swaps that `best_hedge` chose, and the bank once it holds them.

    Attributes
    ----------
    swaps : tuple of HedgeSwap
        The swaps to enter. There are none if the bank is already within both limits.
    after : BankRisk
        The bank with those swaps, valued afresh from its payments.

    Examples
    --------
    >>> from analysis.portfolios import BankingBook, bank_risk, best_hedge
    >>> from analysis.valuation import Rate
    >>> book = BankingBook.of_rows([dict(face=100, coupon_rate=0.04, years=2)])
    >>> best_hedge(bank_risk(book, Rate(0.04), "USD"), [2], tier1=100).total_notional
    0.0
    """

    swaps: tuple[HedgeSwap, ...]
    after: BankRisk

    @property
    def total_notional(self) -> float:
        """The sum of the swaps' notionals, whichever their direction."""
        return float(sum(swap.notional for swap in self.swaps))


def par_swaps(curve: Curve, years: Sequence[float], notionals: Sequence[float]) -> BankingBook:
    """New swaps at the par rate, quarterly on both legs. Add them to a bank with `+`.

    Parameters
    ----------
    curve : Curve
        The curve that sets the par rates.
    years : sequence of float
        The term of each swap, in whole quarters of a year.
    notionals : sequence of float
        The notional of each. A positive one pays fixed, and a negative one receives fixed.

    Returns
    -------
    BankingBook

    Examples
    --------
    >>> from analysis.portfolios import par_swaps
    >>> from analysis.valuation import Rate
    >>> par_swaps(Rate(0.04), [2, 10], [-50, 100]).names
    ['2-year swap, receive fixed', '10-year swap, pay fixed']
    """
    if len(years) != len(notionals):
        raise InputError("Give one notional for each term of swap.")
    swaps = (_par_swap(curve, *each) for each in zip(years, notionals, strict=True))
    return BankingBook.of_rows(swap.row for swap in swaps)


def hedge_model(
    risk: BankRisk,
    years: Sequence[float],
    tier1: float,
    limit: float = OUTLIER_SHARE,
    income_limit: float = INCOME_SHARE,
) -> pyo.ConcreteModel:
    r"""The linear programme for the least total notional that meets both limits.

    The bank pays fixed on $p_j \ge 0$ and receives fixed on $r_j \ge 0$ of the par swap of each
    term $j$. In scenario $s$, paying fixed on 1 adds $v_{sj}$ to the change in equity $\Delta E_s$,
    and $n_{sj}$ to the change in income $\Delta N_s$. With Tier 1 capital $K$, the programme is

    $$\min \sum_j (p_j + r_j) \quad \text{subject to} \quad
    \Delta E_s + \sum_j v_{sj} (p_j - r_j) \ge -\ell_E K, \qquad
    \Delta N_s + \sum_j n_{sj} (p_j - r_j) \ge -\ell_N K.$$

    Parameters
    ----------
    risk : BankRisk
        The bank before the hedge.
    years : sequence of float
        The terms of the swaps on offer, in whole quarters of a year.
    tier1 : float
        The Tier 1 capital $K$.
    limit, income_limit : float
        The largest loss of value $\ell_E$ and the largest fall in income $\ell_N$, as shares of
        Tier 1 capital.

    Returns
    -------
    pyomo.environ.ConcreteModel
        Its variables are `pay` and `receive`, by term. Its objective is `notional`, and its
        constraints are `value_limit` and `income_limit`, by scenario.

    Examples
    --------
    >>> from analysis.portfolios import BankingBook, bank_risk, hedge_model, solve
    >>> from analysis.valuation import Rate
    >>> book = BankingBook.of_rows([dict(face=100, coupon_rate=0.04, years=5)])
    >>> model = hedge_model(bank_risk(book, Rate(0.04), "USD"), [5], tier1=30)
    >>> round(solve(model).value(model.pay[5]), 1)
    52.8
    """
    terms = _checked_terms(years)
    require_positive(**{"Tier 1 capital": tier1})
    if not (0 <= limit < np.inf and 0 <= income_limit < np.inf):
        raise InputError("A limit is a share of Tier 1 capital, and cannot be negative.")
    one_of_each = par_swaps(risk.curve, terms, [1] * len(terms))
    effects = bank_risk(one_of_each, risk.curve, risk.scenarios).positions

    model = pyo.ConcreteModel("The hedge")
    model.pay = pyo.Var(terms, domain=pyo.NonNegativeReals)
    model.receive = pyo.Var(terms, domain=pyo.NonNegativeReals)
    model.notional = pyo.Objective(expr=sum(model.pay[j] + model.receive[j] for j in terms))

    def from_swaps(measure: str) -> Any:
        each = zip(terms, effects[measure].tolist(), strict=True)
        return sum(effect * (model.pay[j] - model.receive[j]) for j, effect in each)

    model.value_limit = pyo.Constraint(
        list(risk.shocks), rule=lambda _, s: from_swaps(s) >= -limit * tier1 - risk.shocks[s]
    )
    model.income_limit = pyo.Constraint(
        [s for s in INCOME_SCENARIOS if s in risk.income],
        rule=lambda _, s: from_swaps(f"income_{s}") >= -income_limit * tier1 - risk.income[s],
    )
    return model


def best_hedge(
    risk: BankRisk,
    years: Sequence[float],
    tier1: float,
    limit: float = OUTLIER_SHARE,
    income_limit: float = INCOME_SHARE,
) -> Hedge:
    """Solve `hedge_model` with GLPK, and check the answer by valuing the hedged bank afresh.

    Parameters
    ----------
    risk : BankRisk
        The bank before the hedge.
    years : sequence of float
        The terms of the swaps on offer, in whole quarters of a year.
    tier1 : float
        Tier 1 capital, in the bank's unit of money.
    limit, income_limit : float
        The largest loss of value in any scenario, and the largest fall in a year's income, as
        shares of Tier 1 capital.

    Returns
    -------
    Hedge

    Raises
    ------
    InfeasibleError
        If no such swaps meet every limit. The message names the limits that conflict.

    Examples
    --------
    >>> from analysis.portfolios import BankingBook, bank_risk, best_hedge
    >>> from analysis.valuation import Rate
    >>> book = BankingBook.of_rows([dict(face=100, coupon_rate=0.04, years=5)])
    >>> hedge = best_hedge(bank_risk(book, Rate(0.04), "USD"), [5], tier1=30)
    >>> hedge.swaps[0].direction, round(hedge.after.outlier_test(30).share_of_tier1, 6)
    ('pay fixed', 0.15)
    """
    model = hedge_model(risk, years, tier1, limit * (1 - _ROOM), income_limit * (1 - _ROOM))
    try:
        solution = solve(model)
    except InfeasibleError:
        raise InfeasibleError(_conflict(model, limit, income_limit)) from None
    paid = {j: solution.value(model.pay[j] - model.receive[j]) for j in model.pay}
    swaps = tuple(_par_swap(risk.curve, *each) for each in paid.items() if each[1])
    if not swaps:
        return Hedge((), risk)
    hedged = risk.book + BankingBook.of_rows(swap.row for swap in swaps)
    after = bank_risk(hedged, risk.curve, risk.scenarios)
    room = [change + limit * tier1 for change in after.shocks.values()]
    room += [after.income[s] + income_limit * tier1 for s in model.income_limit]
    if min(room) < -1e-7 * tier1:
        raise AccuracyError(
            f"Valued afresh, the hedged bank misses a limit by {-min(room):.3g}, so no hedge is "
            "given. Check that Tier 1 capital and the positions are in the same unit of money."
        )
    return Hedge(swaps, after)


def _par_swap(curve: Curve, years: float, paid: float) -> HedgeSwap:
    direction = "receive fixed" if paid < 0 else "pay fixed"
    return HedgeSwap(years, direction, abs(paid), par_swap_rate(curve, years, _QUARTERLY))


def _checked_terms(years: Sequence[float]) -> list[float]:
    terms = np.unique(finite_vector("terms of the swaps", years))
    limits.HEDGE_SWAPS.check(terms.size)
    if not terms.size or terms[0] <= 0 or terms[-1] > 100:
        raise InputError("Give the terms of the swaps in years, up to 100, as in 2, 5 and 10.")
    return [int(term) if term.is_integer() else term for term in terms.tolist()]


def _conflict(model: pyo.ConcreteModel, limit: float, income_limit: float) -> str:
    """Drop each limit without which there is still no hedge. Those that are left conflict."""
    for constraint in [*model.value_limit.values(), *model.income_limit.values()][::-1]:
        constraint.deactivate()
        try:
            solve(model)
        except InfeasibleError:
            continue
        constraint.activate()
    lines = ["No mix of these swaps meets every limit. These limits cannot all be met together:"]
    lines += [
        f"- The loss of value under {s} must be within the limit of {100 * limit:g}% of Tier 1."
        for s, constraint in model.value_limit.items()
        if constraint.active
    ]
    lines += [
        f"- The fall in income under {s} must be within the income limit of "
        f"{100 * income_limit:g}% of Tier 1."
        for s, constraint in model.income_limit.items()
        if constraint.active
    ]
    return "\n".join([*lines, "Offer swaps of other terms, or loosen one of these limits."])
