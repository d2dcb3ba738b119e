"""A paper's own linear programmes: sums of their variables, and what holds over all their optima.

The solver returns one optimum, and the paper may print another. So a value at the optimum stays a
sum of variables until it is known to be the same at every optimum. Shadow prices are the variables
of the dual programme, and are treated in the same way.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from analysis.errors import InputError, unknown_name

_SIGNS = {"<=": 1, "==": 0, ">=": -1}
_SAME = 1e-9
_NOISE = 1e-12
_LARGEST = 1e30


@dataclass(frozen=True, eq=False)
class Linear:
    """A constant plus a multiple of each of some variables.

    Attributes
    ----------
    optima
        Once the programme is solved, the optima over which the variables range.
    marginal
        The value if each shadow price is taken for one *more* unit, and otherwise not a number.
    """

    terms: Mapping[str, float]
    constant: float = 0.0
    optima: "Optima | None" = None
    marginal: float = math.nan

    @cached_property
    def span(self) -> tuple[float, float]:
        """The least and the greatest value over all the optima."""
        assert self.optima is not None
        return self.optima.span(self)

    def settled(self) -> "Linear | float":
        """The number that every optimum gives, or else the sum itself."""
        return self.span[0] if self.span[0] == self.span[1] else self

    def refusal(self) -> InputError:
        """The error for any use other than in a sum or a multiple."""
        names = ", ".join(list(self.terms)[:5])
        if self.optima is None:
            return InputError(
                f"This is not linear in {names}. A variable can only be added, or be multiplied or "
                "divided by a number. Multiply a ratio out: for a / b <= 0.75, write a <= 0.75 * b."
            )
        return InputError(
            f"The programme has many optima, over which this value ({names}) runs from "
            f"{self.span[0]:g} to {self.span[1]:g}. Under `compute` you can check sums and "
            "multiples of such values. For anything else, add a constraint that picks one optimum."
        )

    def __add__(self, other: Any) -> "Linear":
        return total([self, other])

    def __sub__(self, other: Any) -> "Linear":
        return total([self, -1.0 * other])

    def __rsub__(self, other: Any) -> "Linear":
        return total([-1.0 * self, other])

    def __mul__(self, factor: Any) -> "Linear":
        if isinstance(factor, Linear):
            raise self.refusal()
        terms = {name: factor * weight for name, weight in self.terms.items()}
        return Linear(terms, factor * self.constant, self.optima, factor * self.marginal)

    def __truediv__(self, divisor: Any) -> "Linear":
        if isinstance(divisor, Linear):
            raise self.refusal()
        return self * (1 / float(divisor))

    def _refuse(self, _: Any) -> "Linear":
        raise self.refusal()

    __radd__, __rmul__ = __add__, __mul__
    __rtruediv__ = __pow__ = __rpow__ = _refuse


def total(parts: Iterable[Linear | float]) -> Linear:
    """The sum of some numbers and some sums of one programme's variables."""
    terms: dict[str, float] = defaultdict(float)
    constant, marginal, first = 0.0, 0.0, None
    for part in parts:
        if not isinstance(part, Linear):
            constant, marginal = constant + part, marginal + part
            continue
        first = first or part
        if part.optima is not first.optima:
            raise (first if first.optima else part).refusal()
        constant, marginal = constant + part.constant, marginal + part.marginal
        for name, weight in part.terms.items():
            terms[name] += weight
    return Linear(dict(terms), float(constant), first.optima if first else None, marginal)


Row = tuple[Linear, str]
"""A constraint's left side less its right side, and how that compares with zero."""


class Optima:
    """All the optima of one programme. `signs` is 1, -1 or, for a free variable, 0."""

    def __init__(
        self, signs: Mapping[str, int], sense: int, objective: Linear, rows: Mapping[str, Row]
    ) -> None:
        import pyomo.environ as pyo

        from analysis.portfolios.lp.solver import solve

        domains = {1: pyo.NonNegativeReals, 0: pyo.Reals, -1: pyo.NonPositiveReals}
        self._model = model = pyo.ConcreteModel("The programme")
        model.variable = pyo.Var(list(signs), domain=lambda _, name: domains[signs[name]])
        goal = pyo.maximize if sense > 0 else pyo.minimize
        model.goal = pyo.Objective(expr=self._sum(objective) + objective.constant, sense=goal)
        model.constraint = pyo.Constraint(list(rows))
        for name, (excess, relation) in rows.items():
            low, high = (None if relation == each else -excess.constant for each in ("<=", ">="))
            model.constraint[name] = (low, self._sum(excess), high)
        self._solution = solve(model)
        self._largest = max(map(abs, self._solution.values(model.variable).values()), default=0)
        self.objective = self._solution.objective
        self.shape = len(signs), len(rows)

    def span(self, linear: Linear) -> tuple[float, float]:
        """The least and greatest value of a sum. The two are equal if only round-off parts them."""
        if not all(abs(each) < _LARGEST for each in [linear.constant, *linear.terms.values()]):
            raise InputError("The arithmetic on the programme's values gives too large a number.")
        # The solver aborts on extreme weights, so it gets them as shares of the largest.
        scale = max(map(abs, linear.terms.values()), default=0) or 1
        shares = {name: w / scale for name, w in linear.terms.items() if abs(w) > scale / _LARGEST}
        expression = self._sum(Linear(shares))
        low, high = self._solution.optimal_range(expression)
        if math.isclose(low, high, rel_tol=_SAME, abs_tol=_NOISE * self._largest * len(shares)):
            low = high = self._solution.value(expression)
        return float(scale * low + linear.constant), float(scale * high + linear.constant)

    def _sum(self, linear: Linear) -> Any:
        from analysis.portfolios.lp.translation import weighted_sum

        return weighted_sum(linear.terms, self._model.variable)


@dataclass(frozen=True, eq=False)
class SolvedProgramme:
    """What a programme's name stands for in an expression. `_sense` is 1 for a maximum, or -1."""

    _signs: Mapping[str, int]
    _sense: int
    _objective: Linear
    _constraints: Mapping[str, Sequence[Row]]
    _primal: Optima = field(init=False)

    def __post_init__(self) -> None:
        from analysis.portfolios.lp.errors import InfeasibleError, UnboundedError

        try:
            optima = Optima(self._signs, self._sense, self._objective, self._rows)
        except InfeasibleError as error:
            raise InputError(
                f"{error} Check the direction of each, and list under `free` any variable that "
                "may be negative."
            ) from None
        except UnboundedError as error:
            raise InputError(
                f"{error} Look for a missing constraint, or for `maximize` in place of `minimize`."
            ) from None
        object.__setattr__(self, "_primal", optima)

    @property
    def objective(self) -> float:
        """The optimal value of the objective."""
        return self._primal.objective

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of variables and of constraints."""
        return self._primal.shape

    def value(self, variable: str) -> Linear:
        """A variable at the optimum."""
        return Linear({_known("variable", variable, self._signs): 1.0}, optima=self._primal)

    def slack(self, constraint: str) -> Linear:
        """The room that a constraint has to spare."""
        excess, relation = self._row(constraint)
        return replace(excess, optima=self._primal, marginal=math.nan) * -_SIGNS[relation]

    def shadow_price(self, constraint: str) -> Linear | float:
        """The rate at which the objective changes as the constraint's right-hand side rises."""
        self._row(constraint)
        return self._at_the_margin(Linear({constraint: 1.0}))

    def reduced_cost(self, variable: str) -> Linear | float:
        """The rate at which the objective changes as the variable's bound of zero is raised."""
        return self._at_the_margin(self._reduced_costs[_known("variable", variable, self._signs)])

    def _at_the_margin(self, price: Linear) -> Linear | float:
        # At a degenerate optimum, one more unit earns the least favourable of the optimal prices.
        price = replace(price, optima=self._dual)
        low, high = price.span
        return low if low == high else replace(price, marginal=low if self._sense > 0 else high)

    def _row(self, constraint: str) -> Row:
        row, *others = self._constraints[_known("constraint", constraint, self._constraints)]
        if others:
            raise InputError(
                f"The constraint {constraint} has two bounds, each with its own slack and shadow "
                "price. Write it as two constraints."
            )
        return row

    @cached_property
    def _rows(self) -> dict[str, Row]:
        # A name in the file never ends in a space, so these names cannot clash with one.
        return {
            name + " " * position: row
            for name, rows in self._constraints.items()
            for position, row in enumerate(rows)
        }

    @cached_property
    def _reduced_costs(self) -> dict[str, Linear]:
        columns: dict[str, dict[str, float]] = {variable: {} for variable in self._signs}
        for name, (excess, _) in self._rows.items():
            for variable, weight in excess.terms.items():
                columns[variable][name] = -weight
        costs = self._objective.terms
        return {name: Linear(column, costs.get(name, 0.0)) for name, column in columns.items()}

    @cached_property
    def _dual(self) -> Optima:
        """The prices at which no variable is worth raising, and which value the bounds least."""
        signs = {name: self._sense * _SIGNS[relation] for name, (_, relation) in self._rows.items()}
        bounds = Linear({name: -excess.constant for name, (excess, _) in self._rows.items()})
        rows = {
            name: (cost * self._sense, "<=" if self._signs[name] else "==")
            for name, cost in self._reduced_costs.items()
        }
        return Optima(signs, -self._sense, bounds, rows)


def _known(kind: str, name: Any, known: Mapping[str, Any]) -> str:
    if not isinstance(name, str):
        raise InputError('Give the name in quotation marks, as in plan.value("loans").')
    if name not in known:
        raise unknown_name(kind, name, known)
    return name
