"""Working out the expressions of a paper's file.

The evaluator knows a short list of constructions, and asks what each will cost before it starts.
General evaluators such as simpleeval work the other way round, from a list of what is forbidden.
"""

import ast
import inspect
import math
import operator
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import Any

import numpy as np

from analysis import limits
from analysis.errors import InputError, NoSolutionError, unknown_name
from analysis.papers import costs, roots, vocabulary
from analysis.papers.programmes import Linear, SolvedProgramme, total
from analysis.papers.syntax import Expression, Programme, callee, located
from analysis.papers.vocabulary import admitted, described, whole
from analysis.valuation import CashFlows, Rate

Substitutes = Mapping[str, Callable[..., Any]]
"""Stand-ins for functions, by name. Each receives the real function, and then its arguments."""

Replacements = Mapping[ast.expr, ast.expr]
"""Parts of expressions, each with what is to be worked out in its place."""

_OPERATORS: dict[type, Callable[[Any, Any], Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}
_SLOW_CALL = 1e-3
_NOT_YET = object()  # in a rehearsal, the result of a slow call and of all that follows from it
_signature = lru_cache(maxsize=128)(inspect.signature)


@dataclass(frozen=True)
class Call:
    """A call that was made, with all its arguments by name. A method's owner is `self`."""

    name: str
    arguments: Mapping[str, Any]


class Evaluator:
    """Works out expressions, when called with each.

    Parameters
    ----------
    names
        The values under `let`.
    budget
        What the work is charged to.
    substitutes
        Stand-ins for some functions, with which a slip is replayed.
    replacements
        Stand-ins for some parts of the expressions, with which a rounding is undone.
    rehearsing
        Whether to charge for the slow calls without making them, to learn the cost at once.

    Attributes
    ----------
    steps
        Each value that was met on the way, and each `Call` that was made.
    """

    def __init__(
        self,
        names: Mapping[str, Any],
        budget: costs.Budget,
        substitutes: Substitutes | None = None,
        replacements: Replacements | None = None,
        rehearsing: bool = False,
    ) -> None:
        self.names = dict(names)
        self._budget = budget
        self._substitutes = substitutes or {}
        self._replacements = replacements or {}
        self._rehearsing = rehearsing
        self._is_in_a_programme = False
        self.steps: list[Any] = []

    def __call__(self, expression: Expression) -> Any:
        if isinstance(expression, Programme):
            return self._solved(expression)
        with located(expression.place), np.errstate(all="ignore"):
            try:
                return self._value(expression.tree)
            except (InputError, NoSolutionError):
                raise
            except Exception as error:  # any argument can be of the wrong kind, in any function
                raise InputError(f"The expression cannot be worked out: {error}.") from None

    def define(self, definitions: Mapping[str, Expression]) -> None:
        """Work out each definition in turn, and keep its value under its name."""
        for name, expression in definitions.items():
            self.names[name] = self(expression)

    @contextmanager
    def _with_names(self, names: Mapping[str, Any]) -> Iterator[None]:
        outer, self.names = self.names, self.names | dict(names)
        try:
            yield
        finally:
            self.names = outer

    def _solved(self, programme: Programme) -> Any:
        self._is_in_a_programme = True
        with self._with_names({name: Linear({name: 1.0}) for name in programme.variables}):
            objective = self._linear(programme.objective)
            constraints = {}
            for name, each in programme.constraints.items():
                pairs = zip(pairwise(map(self._linear, each.sides)), each.relations, strict=True)
                constraints[name] = [(left - right, relation) for (left, right), relation in pairs]
        self._is_in_a_programme = False
        signs = {name: int(name not in programme.free) for name in programme.variables}
        with located(programme.place):
            self._budget.spend(costs.solving(len(signs), len(constraints)))
            if self._rehearsing:
                return _NOT_YET
            sense = 1 if programme.sense == "maximize" else -1
            return SolvedProgramme(signs, sense, objective, constraints)

    def _linear(self, side: Expression) -> Linear:
        value = self(side)
        with located(side.place):
            if isinstance(value, Linear) and value.optima:
                raise value.refusal()
            if isinstance(value, Linear):
                return value
            return Linear({}, 0.0 if value is _NOT_YET else one_number(value))

    def _root(self, node: ast.Call) -> Any:
        equation, *ends = [*node.args, *(each.value for each in node.keywords)]
        bounds = [self._value(end) for end in ends]
        steps_before, left_before = len(self.steps), self._budget.left

        def at(x: Any) -> Any:
            del self.steps[steps_before:]
            with self._with_names({"x": x}), located(f"In root, at x = {x:g}"):
                value = self._value(equation)
                return value if value is _NOT_YET else one_number(value)

        if any(bound is _NOT_YET for bound in bounds):
            return _NOT_YET
        low, high = map(one_number, bounds)
        if self._rehearsing:
            at(low)
            self._budget.spend(roots.USUAL_TRIALS * (left_before - self._budget.left))
            return _NOT_YET
        found = roots.root(at, low, high)
        at(found)  # so that the steps on record are those at the root
        return self._kept(found)

    def _value(self, node: ast.expr | None) -> Any:
        self._budget.spend(costs.STEP)
        while node is not None and node in self._replacements:
            node = self._replacements[node]
        match node:
            case None:
                return None
            case ast.Constant(value):
                self.steps.append(admitted(value))
                return self.steps[-1]
            case ast.Name(name):
                return self._named(name)
            case ast.Call(ast.Name("root")):
                return self._root(node)
            case ast.Call():
                return self._call(node)
            case ast.List(items) | ast.Tuple(items):
                kind = list if isinstance(node, ast.List) else tuple
                return self._apply(lambda *values: _flat(kind(values)), *items)
            case ast.Dict(keys, values):
                return self._apply(_dictionary, *keys, *values)
            case ast.BinOp(left, sign, right):
                return self._apply(lambda a, b: _arithmetic(type(sign), a, b), left, right)
            case ast.UnaryOp(sign, operand):
                factor = -1.0 if isinstance(sign, ast.USub) else 1.0
                return self._apply(lambda a: factor * _operand(a), operand)
            case ast.Attribute(owner, name):
                return self._apply(lambda a: vocabulary.attribute(a, name), owner)
            case ast.Subscript(owner, ast.Slice(first, stop, step)):
                return self._apply(_part, owner, first, stop, step)
            case ast.Subscript(owner, key):
                return self._apply(_item, owner, key)
        raise InputError("A colon belongs inside square brackets, as in times[1:3].")

    def _named(self, name: str) -> Any:
        for known in (self.names, vocabulary.CONSTANTS):
            if name in known:
                return known[name]
        if self._is_in_a_programme:
            raise InputError(
                f"{unknown_name('variable', name, self.names)} List each variable under "
                "`variables`, and define any other name under `let`."
            )
        if name == "x":
            raise InputError(
                "The name x has a value only inside root(EXPRESSION, low, high). Write out inside "
                "root every step that depends on x, or define x under `let`."
            )
        if name in vocabulary.FUNCTIONS:
            raise InputError(f"{name} is a function. Call it with brackets, as in {name}(...).")
        unknown = unknown_name("name", name, [*self.names, *vocabulary.CONSTANTS])
        raise InputError(
            f"{unknown} A name must be defined under `let`, above where it is used. The name of a "
            "variable or a constraint, like any other text, needs quotation marks."
        )

    def _apply(self, operation: Callable[..., Any], *nodes: ast.expr | None) -> Any:
        values = [self._value(node) for node in nodes]
        if any(value is _NOT_YET for value in values):
            return _NOT_YET
        return self._kept(operation(*values))

    def _kept(self, result: Any) -> Any:
        value = admitted(result)
        self._budget.spend(costs.PER_NUMBER * costs.size(value))
        if isinstance(value, Linear) and value.optima:
            self._budget.spend(2 * costs.solving(*value.optima.shape))
            value = _NOT_YET if self._rehearsing else value.settled()
        self.steps.append(value)
        return value

    def _call(self, node: ast.Call) -> Any:
        name, owner = callee(node), None
        if isinstance(node.func, ast.Attribute):
            owner = self._value(node.func.value)
            function = None if owner is _NOT_YET else vocabulary.method(owner, name)
        else:
            function = vocabulary.function(name)
        values = [self._value(each) for each in node.args]
        named = {str(each.arg): self._value(each.value) for each in node.keywords}
        if function is None or any(each is _NOT_YET for each in [*values, *named.values()]):
            self._budget.spend(costs.least_seconds(name))
            return _NOT_YET
        if unknowns := _unknowns([*values, *named.values()]):
            if name not in ("sum", "array") or named:
                raise unknowns[0].refusal()
            costs.size(values)
            items = np.hstack([_operand(each) for each in values])
            return self._kept(total(items) if name == "sum" else items)
        bound = _bound(name, function, values, named)
        self.steps.append(Call(name, bound.arguments | {"self": owner}))
        try:
            seconds = costs.seconds(name, bound.arguments | {"self": owner})
            self._budget.spend(seconds)
            if self._rehearsing and seconds >= _SLOW_CALL:
                return _NOT_YET
            if name in self._substitutes:
                return self._kept(self._substitutes[name](function, *bound.args, **bound.kwargs))
            result = function(*bound.args, **bound.kwargs)
        except (TypeError, AttributeError):
            given = ", ".join(described(each) for each in [*values, *named.values()])
            raise InputError(
                f"An argument of {_usage(name, function)} is of the wrong kind. It was given: "
                f"{given}. The API reference says what each argument must be."
            ) from None
        if name == "best_whole_lots" and result.gap is not None:
            raise InputError("The best portfolio of whole lots was not proved in the time allowed.")
        return self._kept(result)


def one_number(value: Any) -> float:
    """The number that an expression gives, where one number is due."""
    if isinstance(value, Linear):
        raise value.refusal()
    number = value.value if isinstance(value, Rate) else value
    if isinstance(number, np.ndarray) and number.shape == (1,) and number.dtype == float:
        number = float(number[0])  # such as the values at the one node of today
    if not isinstance(number, float):
        raise InputError(
            f"The expression must give one number, but it gives {described(value)}. Pick one from "
            "a list with [0], or from a result with an attribute such as .value or .objective."
        )
    if not math.isfinite(number) or abs(number) > 1e100:
        raise InputError(f"The expression gives {number:g}, which is too large.")
    return number


def _unknowns(values: Iterable[Any]) -> list[Linear]:
    """The sums of a programme's variables among the values, or in the lists among them."""
    lists = (v if isinstance(v, list | tuple) or vocabulary.is_mixed(v) else [v] for v in values)
    return [item for items in lists for item in items if isinstance(item, Linear)]


def _bound(
    name: str, function: Callable[..., Any], values: list[Any], named: dict[str, Any]
) -> inspect.BoundArguments:
    """The arguments of a call by name, with whole numbers where the function asks for them."""
    signature = _signature(function)
    try:
        bound = signature.bind(*values, **named)
    except TypeError as error:
        raise InputError(f"The call does not fit {_usage(name, function)}: {error}.") from None
    for key, value in bound.arguments.items():
        if signature.parameters[key].annotation in (int, "int"):
            bound.arguments[key] = whole(value, f"The argument {key} of {name}")
    bound.apply_defaults()
    if "time_limit" in bound.arguments:
        bound.arguments["time_limit"] = costs.SOLVER_SECONDS
    return bound


def _usage(name: str, function: Callable[..., Any]) -> str:
    return f"{name}({', '.join(_signature(function).parameters)})"


def _flat(items: Any) -> Any:
    # Two nested lists could be multiplied out into a table of billions of numbers.
    if any(isinstance(item, list | tuple | np.ndarray) for item in items):
        raise InputError("A list cannot hold another list.")
    return items


def _dictionary(*keys_then_values: Any) -> dict[Any, Any]:
    count = len(keys_then_values) // 2
    keys, values = keys_then_values[:count], keys_then_values[count:]
    if not all(isinstance(key, str | float) for key in keys) or len(set(keys)) < count:
        raise InputError("The keys of a dictionary must be texts or numbers, and all different.")
    return dict(zip(keys, values, strict=True))


def _arithmetic(sign: type, left: Any, right: Any) -> Any:
    if sign is ast.Add and isinstance(left, list) and isinstance(right, list):
        return left + right
    for items, times in ((left, right), (right, left)):
        if sign is ast.Mult and isinstance(items, list) and isinstance(times, float):
            what = "To multiply each number of a list, write array([...]). A count of repeats"
            count = whole(times, what)
            limits.PAPER_NUMBERS.check(max(len(items), 1) * count)
            return items * count
    left, right = _operand(left), _operand(right)
    if unknowns := _unknowns([left, right]):
        if isinstance(left, CashFlows) or isinstance(right, CashFlows):
            raise unknowns[0].refusal()
        longest = max(len(each.terms) for each in unknowns)
        limits.PAPER_NUMBERS.check(longest * max(np.size(left), np.size(right)))
        return _OPERATORS[sign](np.asarray(left, dtype=object), np.asarray(right, dtype=object))
    if sign is ast.Sub and isinstance(right, CashFlows):
        return left + -1.0 * right
    result = _OPERATORS[sign](left, right)
    if not isinstance(result, CashFlows) and not np.isfinite(result).all():
        raise InputError(
            "The arithmetic has no finite result. Look for a division by zero, a power that is "
            "too large, or a root of a negative number."
        )
    return result


def _operand(value: Any) -> Any:
    if isinstance(value, CashFlows | Linear):
        return value
    items = value if isinstance(value, list | tuple) else [value]
    for item in items:
        if not isinstance(item, float | np.ndarray | Linear):
            advice = " Its number is .value." if hasattr(item, "value") else ""
            raise InputError(f"Arithmetic needs numbers, and not {described(item)}.{advice}")
    return np.asarray(value, dtype=object if _unknowns([value]) else float)[()]


def _item(owner: Any, key: Any) -> Any:
    if isinstance(owner, dict):
        if key not in owner:
            raise unknown_name("key", str(key), map(str, owner))
        return owner[key]
    position = whole(key, "A position in a list")
    if not -len(_sequence(owner)) <= position < len(owner):
        raise InputError(f"A list of {len(owner)} has no position {position}. The first is 0.")
    return owner[position]


def _part(owner: Any, *ends: Any) -> Any:
    positions = [None if end is None else whole(end, "A position in a list") for end in ends]
    return _sequence(owner)[slice(*positions)]


def _sequence(owner: Any) -> Any:
    if not isinstance(owner, list | tuple | np.ndarray):
        raise InputError(f"Square brackets pick from a list, and not from {described(owner)}.")
    return owner
