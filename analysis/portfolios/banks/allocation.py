"""The assets that earn a bank the most, under closed gaps or a cap on its loss in a shock.

To add a rule, put a constraint on `model.holding` before calling `allocate`. Its `doc` is how
an error names it, with `{}` for its index.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pyomo.environ as pyo

from analysis.errors import InputError
from analysis.portfolios.banks.items import Bank
from analysis.portfolios.lp.errors import InfeasibleError
from analysis.portfolios.lp.solver import Solution, solve
from analysis.text import listed_in_words
from analysis.valuation import Curve, m_absolute, m_vector
from analysis.valuation.arrays import Floats
from analysis.valuation.checks import require_finite
from analysis.valuation.measures import require_order


@dataclass(frozen=True)
class Allocation:
    """One best way for a bank to place its funds.

    Attributes
    ----------
    holdings : dict of str to float
        The market value held in each asset.
    income : float
        The interest earned in a year, in money.
    model : pyomo.environ.ConcreteModel
        The model that was solved.
    solution : Solution
        Its solution, which has the shadow price of each rule.

    Examples
    --------
    >>> from analysis.portfolios import Asset, Bank, Liability, allocate, income_model
    >>> from analysis.valuation import zero_coupon
    >>> assets = (Asset("bill", zero_coupon(1, 1), 0.02), Asset("loan", zero_coupon(1, 5), 0.06))
    >>> bank = Bank(assets, (Liability("deposits", zero_coupon(1, 2), 90),), equity=10)
    >>> best = allocate(income_model(bank))
    >>> best.holdings, best.ranges()["loan"]
    ({'bill': 0.0, 'loan': 100.0}, (100.0, 100.0))
    """

    holdings: dict[str, float]
    income: float
    model: pyo.ConcreteModel = field(repr=False)
    solution: Solution = field(repr=False)

    def ranges(self) -> dict[str, tuple[float, float]]:
        """The least and most of each asset over all optima. They differ only in a tie."""
        return {name: self.solution.optimal_range(v) for name, v in self.model.holding.items()}


def income_model(bank: Bank) -> pyo.ConcreteModel:
    r"""The model of a bank that seeks the most income, with no regard to interest-rate risk.

    $$\max \sum_i r_i A_i \quad \text{subject to} \quad \sum_i A_i = \sum_j L_j + E$$

    and to the bank's limits, where $A_i \ge 0$ is the value held in asset $i$, $r_i$ is its rate,
    $L_j$ is a liability and $E$ is the equity.

    Parameters
    ----------
    bank : Bank

    Returns
    -------
    pyomo.environ.ConcreteModel
        A model with the variable `holding`, to pass to `allocate`.

    Examples
    --------
    >>> from analysis.portfolios import Asset, Bank, Liability, allocate, income_model
    >>> from analysis.valuation import zero_coupon
    >>> assets = (Asset("bill", zero_coupon(1, 1), 0.02), Asset("loan", zero_coupon(1, 5), 0.06))
    >>> bank = Bank(assets, (Liability("deposits", zero_coupon(1, 2), 90),), equity=10)
    >>> round(allocate(income_model(bank)).income, 6)
    6.0
    """
    model = pyo.ConcreteModel("The bank")
    names = [asset.name for asset in bank.assets]
    model.holding = pyo.Var(names, within=pyo.NonNegativeReals)
    model.income = pyo.Objective(expr=bank.income(model.holding), sense=pyo.maximize)
    model.balance = pyo.Constraint(expr=sum(model.holding.values()) == bank.size)
    model.limit = pyo.Constraint([limit.name for limit in bank.limits], doc="the limit '{}'")
    for limit in bank.limits:
        held = sum(weight * model.holding[name] for name, weight in limit.weights.items())
        model.limit[limit.name] = (limit.lower, held, limit.upper)
    return model


def m_vector_bank_model(bank: Bank, curve: Curve, horizon: float, order: int) -> pyo.ConcreteModel:
    r"""The model of a bank that seeks the most income with its M-vector gaps closed.

    It adds to `income_model`, for each $q$ from 1 to the order, the constraint

    $$\sum_i A_i M_i^{(q)} = \sum_j L_j M_j^{(q)}, \qquad M^{(q)} = \sum_t w(t) (t - H)^q,$$

    where $w(t)$ is the share of an item's present value that is paid at time $t$.

    Parameters
    ----------
    bank : Bank
    curve : Curve
        The curve that discounts the payments. A `Rate` stands for a flat curve.
    horizon : float
        The years $H$ to the date at which equity is to be protected.
    order : int
        How many entries of the M-vector to match.

    Returns
    -------
    pyomo.environ.ConcreteModel
        A model to pass to `allocate`.

    Examples
    --------
    >>> from analysis.portfolios import Asset, Bank, Liability, allocate, m_vector_bank_model
    >>> from analysis.valuation import zero_coupon
    >>> assets = (Asset("bill", zero_coupon(1, 1), 0.02), Asset("loan", zero_coupon(1, 5), 0.06))
    >>> bank = Bank(assets, (Liability("deposits", zero_coupon(1, 2), 90),), equity=10)
    >>> from analysis.valuation import Rate
    >>> best = allocate(m_vector_bank_model(bank, Rate(0.04), horizon=0, order=1))
    >>> round(best.holdings["loan"], 6)  # 80 × 1 year + 20 × 5 years = 90 × 2 years
    20.0
    """
    require_finite(horizon=horizon)
    require_order(order)
    model = income_model(bank)

    @model.Constraint(range(1, order + 1), doc="the M-vector gap of order {}")
    def zero_gap(model: pyo.ConcreteModel, q: int) -> pyo.Expression:
        return bank.gap(model.holding, lambda flows: m_vector(flows, curve, horizon, q)[-1]) == 0

    return model


def m_absolute_bank_model(bank: Bank, curve: Curve, horizon: float) -> pyo.ConcreteModel:
    r"""The model of a bank that seeks the most income with its M-absolute gap closed.

    It adds to `income_model` the constraint

    $$\sum_i A_i M_i = \sum_j L_j M_j, \qquad M = \sum_t w(t) \, |t - H|,$$

    where $w(t)$ is the share of an item's present value that is paid at time $t$.

    Parameters
    ----------
    bank : Bank
    curve : Curve
        The curve that discounts the payments. A `Rate` stands for a flat curve.
    horizon : float
        The years $H$ to the date at which equity is to be protected.

    Returns
    -------
    pyomo.environ.ConcreteModel
        A model to pass to `allocate`.

    Examples
    --------
    >>> from analysis.portfolios import Asset, Bank, Liability, allocate, m_absolute_bank_model
    >>> from analysis.valuation import zero_coupon
    >>> assets = (Asset("bill", zero_coupon(1, 1), 0.02), Asset("loan", zero_coupon(1, 5), 0.06))
    >>> bank = Bank(assets, (Liability("deposits", zero_coupon(1, 2), 90),), equity=10)
    >>> from analysis.valuation import Rate
    >>> best = allocate(m_absolute_bank_model(bank, Rate(0.04), horizon=1))
    >>> round(best.holdings["loan"], 6)  # 22.5 × 4 years = 90 × 1 year
    22.5
    """
    model = income_model(bank)
    gap = bank.gap(model.holding, lambda flows: m_absolute(flows, curve, horizon))
    model.zero_gap = pyo.Constraint(expr=gap == 0, doc="the M-absolute gap")
    return model


def allocate(model: pyo.ConcreteModel) -> Allocation:
    """Solve a bank's model, and read off its holdings and its income.

    Parameters
    ----------
    model : pyomo.environ.ConcreteModel
        From `income_model`, `m_vector_bank_model`, `m_absolute_bank_model` or `with_shocks`. To add
        a rule of your own, put a constraint on `model.holding` first.

    Returns
    -------
    Allocation

    Raises
    ------
    InfeasibleError
        If the rules cannot all be met. The message names those that conflict, and says how far
        each would have to move.

    Examples
    --------
    >>> from analysis.portfolios import Asset, Bank, Liability, allocate, income_model
    >>> from analysis.valuation import zero_coupon
    >>> assets = (Asset("bill", zero_coupon(1, 1), 0.02), Asset("loan", zero_coupon(1, 5), 0.06))
    >>> bank = Bank(assets, (Liability("deposits", zero_coupon(1, 2), 90),), equity=10)
    >>> import pyomo.environ as pyo
    >>> model = income_model(bank)
    >>> model.cap = pyo.Constraint(expr=model.holding["loan"] <= 60)
    >>> allocate(model).holdings
    {'bill': 40.0, 'loan': 60.0}
    """
    try:
        solution = solve(model)
    except InfeasibleError:
        raise InfeasibleError(explain_conflict(model)) from None
    return Allocation(solution.values(model.holding), solution.value(model.income), model, solution)


_POINTS = 41
# The first cap exceeds the least loss by this share of the assets. At the least loss itself only
# one allocation may be left, and rounding can put it on either side of the cap.
_ROOM = 1e-5


@dataclass(frozen=True, eq=False)
class Frontier:
    """The most income that a bank can earn at each cap on its worst loss.

    Attributes
    ----------
    losses : numpy.ndarray
        The caps, in money, from the least that can be met to where the cap no longer binds.
    incomes : numpy.ndarray
        The most income at each cap, in money a year.

    Examples
    --------
    >>> from analysis.portfolios import Asset, Bank, Liability
    >>> from analysis.portfolios import income_model, loss_frontier, with_shocks
    >>> from analysis.valuation import Rate, zero_coupon
    >>> assets = (Asset("bill", zero_coupon(1, 1), 0.02), Asset("loan", zero_coupon(1, 5), 0.06))
    >>> bank = Bank(assets, (Liability("deposits", zero_coupon(1, 2), 90),), equity=10)
    >>> model = with_shocks(income_model(bank), bank, Rate(0.04), {"up": Rate(0.06)})
    >>> frontier = loss_frontier(model)
    >>> bool(frontier.incomes[0] < frontier.incomes[-1])
    True
    """

    losses: Floats
    incomes: Floats


def with_shocks(
    model: pyo.ConcreteModel, bank: Bank, curve: Curve, shocked: Mapping[str, Curve]
) -> pyo.ConcreteModel:
    r"""Copy a bank's model, and add a variable that measures its worst loss under some shocks.

    For each shock $k$ it adds the constraint $-\Delta E_k \le \text{worst\_loss}$, where
    $\Delta E_k$ is the change in today's value of equity when every item is revalued in full.

    Parameters
    ----------
    model : pyomo.environ.ConcreteModel
        One of the bank's models, such as `income_model(bank)`. It is left as it was.
    bank : Bank
    curve : Curve
        Today's curve.
    shocked : mapping of str to Curve
        The curve after each shock, by the shock's name.

    Returns
    -------
    pyomo.environ.ConcreteModel
        The copy. Cap the loss with `model.worst_loss.setub(amount)`.

    Examples
    --------
    >>> from analysis.portfolios import Asset, Bank, Liability, allocate, income_model, with_shocks
    >>> from analysis.valuation import Rate, zero_coupon
    >>> assets = (Asset("bill", zero_coupon(1, 1), 0.02), Asset("loan", zero_coupon(1, 5), 0.06))
    >>> bank = Bank(assets, (Liability("deposits", zero_coupon(1, 2), 90),), equity=10)
    >>> model = with_shocks(income_model(bank), bank, Rate(0.04), {"up": Rate(0.06)})
    >>> model.worst_loss.setub(2)
    >>> round(allocate(model).holdings["loan"], 1)
    48.3
    """
    model = model.clone()
    model.worst_loss = pyo.Var(within=pyo.NonNegativeReals)

    @model.Constraint(list(shocked), doc="the shock {}")
    def shock(model: pyo.ConcreteModel, name: str) -> pyo.Expression:
        change = bank.equity_change(model.holding, curve, shocked[name], horizon=0)
        return -change <= model.worst_loss

    return model


def loss_frontier(model: pyo.ConcreteModel) -> Frontier:
    """Trace what safety costs, by solving a bank's model under ever looser caps on its worst loss.

    Parameters
    ----------
    model : pyomo.environ.ConcreteModel
        A model from `with_shocks`. It is left as it was.

    Returns
    -------
    Frontier
        The income at 41 evenly spaced caps.

    Examples
    --------
    >>> from analysis.portfolios import Asset, Bank, Liability
    >>> from analysis.portfolios import income_model, loss_frontier, with_shocks
    >>> from analysis.valuation import Rate, zero_coupon
    >>> assets = (Asset("bill", zero_coupon(1, 1), 0.02), Asset("loan", zero_coupon(1, 5), 0.06))
    >>> bank = Bank(assets, (Liability("deposits", zero_coupon(1, 2), 90),), equity=10)
    >>> model = with_shocks(income_model(bank), bank, Rate(0.04), {"up": Rate(0.06)})
    >>> loss_frontier(model).incomes[[0, -1]].round(2).tolist()
    [2.82, 6.0]
    """
    if model.component("worst_loss") is None:
        raise InputError("The model has no shocks. Apply `with_shocks` first.")
    model, safest = model.clone(), model.clone()
    safest.income.expr = -safest.worst_loss
    least = allocate(safest).solution.value(safest.worst_loss)
    slack, _ = allocate(model).solution.optimal_range(model.worst_loss)
    first = min(least + _ROOM * model.balance.ub, slack)
    losses, incomes = np.linspace(first, slack, _POINTS), []
    for loss in losses:
        model.worst_loss.setub(loss if loss < slack else None)
        incomes.append(allocate(model).income)
    return Frontier(losses, np.array(incomes))


def explain_conflict(infeasible: pyo.ConcreteModel) -> str:
    """Name rules that conflict, none of them spare, and say how far each would have to move.

    Each rule is dropped in turn, and put back only if the rest can then be met.
    """
    model = infeasible.clone()
    for objective in model.component_data_objects(pyo.Objective):
        objective.deactivate()
    model.reach = pyo.Objective(expr=model.balance.body)
    rules = model.component_data_objects(pyo.Constraint, active=True)
    needed, spare = [], []
    for rule in [rule for rule in rules if rule is not model.balance]:
        rule.deactivate()
        if _is_feasible(model):
            rule.activate()
            needed.append(rule)
        else:
            spare.append(rule)
    if not needed:
        return "The bounds on the holdings do not let the bank invest exactly its funds."

    within_conflict = [_remedy(model, rule) for rule in needed]
    for rule in spare:
        rule.activate()
    in_all = [_remedy(model, rule) for rule in needed]
    if any(in_all):
        advice = ["You can offer other assets, or make any one of the following changes."]
        advice += filter(None, in_all)
        for rule in (rule for rule, remedy in zip(needed, in_all, strict=True) if not remedy):
            bound = rule.lb if rule.ub is None else rule.ub
            advice.append(
                f"It is not enough to remove the bound of {bound:z,.2f} in {_name(rule)}."
            )
    else:
        advice = ["Any one of the following changes would end this conflict, but leave another."]
        advice += filter(None, within_conflict)
    names = listed_in_words(map(_name, needed))
    return " ".join([f"No allocation meets every rule. The conflict lies in {names}.", *advice])


def _remedy(model: pyo.ConcreteModel, rule: Any) -> str | None:
    """The least change to `rule` that lets every active rule be met, if there is one."""
    rule.deactivate()
    model.reach.expr, model.reach.sense = rule.body, pyo.minimize
    try:
        # The others leave the rule wholly above its cap, or wholly below its floor.
        if rule.ub is not None and (least := solve(model).objective) > rule.ub:
            old, new = rule.ub, math.ceil(round(100 * least, 4)) / 100
            sentence = "Raise the cap in {name} from {old:z,.2f} to {new:z,.2f}."
        else:
            model.reach.sense = pyo.maximize
            old, new = rule.lb, math.floor(round(100 * solve(model).objective, 4)) / 100
            sentence = "Lower the floor in {name} from {old:z,.2f} to {new:z,.2f}."
    except InfeasibleError:
        return None
    finally:
        rule.activate()
    if rule.lb == rule.ub:
        sentence = "Let {name} be {new:z,.2f} in place of {old:z,.2f}."
    return sentence.format(name=_name(rule), old=old, new=new)


def _is_feasible(model: pyo.ConcreteModel) -> bool:
    try:
        solve(model)
    except InfeasibleError:
        return False
    return True


def _name(rule: Any) -> str:
    template = rule.parent_component().doc
    return template.format(rule.index()) if template else rule.name
