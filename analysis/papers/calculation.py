"""The values of a paper's expressions, as written and with some of their functions replaced."""

import ast
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from analysis.papers.costs import PER_NUMBER, Budget
from analysis.papers.expressions import Call, Evaluator, Replacements, Substitutes, one_number
from analysis.papers.programmes import Linear
from analysis.papers.syntax import Expression, located

# For each function, the argument that is a rate.
_RATES = {
    "Rate": "value",
    "ZeroCurve": "rates",
    "bond": "coupon_rate",
    "bootstrap": "par_yields",
    "callable_bond": "coupon_rate",
    "putable_bond": "coupon_rate",
}
_SECONDS_FOR_VARIATIONS = 5.0
_SECONDS_FOR_ONE_VARIATION = 0.25


class Calculation:
    """Works out a paper's definitions and then its `expressions`, within one budget.

    Each of the two is rehearsed first, so that a file that asks for too much is refused before the
    slow work begins.

    Attributes
    ----------
    values
        The number that each expression gives, or a `Linear` if a programme's optima give many.
    results
        Those values, and the value of each definition.
    steps
        For each definition and expression, the values that it met and the calls that it made.
    was_cut_short
        Whether a variation was left untried because it would have taken too long.
    """

    def __init__(
        self, definitions: Mapping[str, Expression], expressions: Sequence[Expression]
    ) -> None:
        self._definitions = definitions
        budget = Budget()
        Evaluator({}, Budget(budget.left), rehearsing=True).define(definitions)
        evaluator = Evaluator({}, budget)
        self._seconds: dict[Expression, float] = {}
        self.steps: dict[Expression, list[Any]] = {}

        def timed(expression: Expression) -> Any:
            evaluator.steps = self.steps[expression] = []
            before, value = budget.left, evaluator(expression)
            self._seconds[expression] = before - budget.left
            return value

        for name, definition in definitions.items():
            evaluator.names[name] = timed(definition)
        rehearsal = Evaluator(evaluator.names, Budget(budget.left), rehearsing=True)
        for expression in expressions:
            rehearsal(expression)
        self.values = {each: _result(each, timed(each)) for each in expressions}
        self.results = [*evaluator.names.values(), *self.values.values()]
        self.was_cut_short = False
        self._names = evaluator.names
        self._spare = Budget(_SECONDS_FOR_VARIATIONS)
        self._reach: dict[Expression, frozenset[str]] = {}
        for expression in [*definitions.values(), *expressions]:
            through_names = (self._reach[definitions[name]] for name in self._used(expression))
            self._reach[expression] = frozenset(expression.calls).union(*through_names)

    def number(self, expression: Expression) -> float:
        """The value of an expression that may not range over many optima."""
        with located(expression.place):
            return one_number(self.values[expression])

    def doubts(self) -> list[str]:
        """A notice for each line that seems to give a rate in per cent."""
        rates = (
            (expression.place, np.abs(np.array(step.arguments[_RATES[step.name]], float)).max())
            for expression, steps in self.steps.items()
            for step in steps
            if isinstance(step, Call) and step.name in _RATES
        )
        return [
            f"{place}: The rate {rate:g} is taken as {rate:,.0%}. Rates are decimals, so if you "
            f"mean {rate:g}%, write {rate / 100:g}."
            for place, rate in {place: rate for place, rate in rates if rate >= 1}.items()
        ]

    def behind(self, expression: Expression) -> list[Expression]:
        """The definitions on which an expression rests, in order, and then the expression."""
        return [*self._behind(expression).values(), expression]

    def reworked(
        self, expression: Expression, replacements: Replacements, budget: Budget
    ) -> float | Linear:
        """The expression's value once some parts of it, or of its definitions, are replaced."""
        evaluator, changed = Evaluator(self._names, budget, replacements=replacements), set[str]()
        for name, definition in self._behind(expression).items():
            nodes = list(ast.walk(definition.tree))
            budget.spend(PER_NUMBER * len(nodes))
            if definition.names & changed or any(node in replacements for node in nodes):
                evaluator.define({name: definition})
                changed.add(name)
        return _result(expression, evaluator(expression))

    def varied(self, expression: Expression, substitutes: Substitutes) -> float | None:
        """The expression's value under `substitutes`, which also act on the names that it uses.

        It is `None` if the expression reaches none of those functions, or would take too long.
        """
        if self._reach[expression].isdisjoint(substitutes):
            return None
        if self._spare.left < _SECONDS_FOR_ONE_VARIATION:
            self.was_cut_short = True
            return None
        affected = {
            name: definition
            for name, definition in self._behind(expression).items()
            if not self._reach[definition].isdisjoint(substitutes)
        }
        seconds = sum(self._seconds[each] for each in [*affected.values(), expression])
        if seconds > _SECONDS_FOR_ONE_VARIATION:
            self.was_cut_short = True
            return None
        evaluator = Evaluator(self._names, self._spare, substitutes)
        evaluator.define(affected)
        return one_number(evaluator(expression))

    def _used(self, expression: Expression) -> list[str]:
        """The definitions that an expression reads, as opposed to the built-in constants."""
        defined = (name for name in expression.names if name in self._definitions)
        return [name for name in defined if self._definitions[name] in self._reach]

    def _behind(self, expression: Expression) -> dict[str, Expression]:
        wanted, found = set(expression.names), {}
        for name, definition in reversed(list(self._definitions.items())):
            if name in wanted:
                found[name] = definition
                wanted |= definition.names
        return dict(reversed(found.items()))


def _result(expression: Expression, value: Any) -> float | Linear:
    with located(expression.place):
        return value if isinstance(value, Linear) else one_number(value)
