"""Whether a replay differs from our calculation by rounding, and by nothing else.

The test is to undo the rounding. Each call of `round` is taken out, and each typed figure is
exchanged for a value on the way that rounds to it. The replay must then give our own value to about
ten digits, which a change of method does not do, however small its effect.
"""

import ast
import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import fields, is_dataclass
from decimal import Decimal
from functools import cached_property
from itertools import product
from typing import Any

import numpy as np

from analysis.claims import digits
from analysis.errors import InputError, NoSolutionError
from analysis.options import RateTree, Tree, node_values
from analysis.papers import costs
from analysis.papers.calculation import Calculation
from analysis.papers.expressions import Call, Replacements
from analysis.papers.programmes import Linear
from analysis.papers.syntax import Expression, located
from analysis.valuation import (
    CashFlows,
    Instrument,
    Rate,
    convexity,
    macaulay_duration,
    modified_duration,
    present_values,
)
from analysis.valuation.arrays import Floats

_ROUNDERS = ("round", "truncate")
# A value v is typed as it is, as 1 + v, in another unit or halved: each is `offset + scale * v`.
_FORMS = ((0, 1), (1, 1), (0, 1e2), (0, 1e4), (0, 1e-2), (0, 1e-3), (0, 1e-6), (0, 0.5))
# Otherwise 1 would pass for a rounded ½, and 0.01 for a rounded 0.005.
_REACH_OF_ONE_DIGIT = 0.02
_MOST_MEANINGS = 6
_MOST_COMBINATIONS = 5_000
_COMBINATIONS_TRIED = 8
_STEPS_BY_HAND = 12
_MOST_INPUTS = 30
_SHORTEST_COLUMN = 3
_SAME = 1e-11

Figures = Mapping[ast.expr, Decimal]
Miss = Callable[[Replacements], float]
Meanings = dict[str, float]
"""For each rounded figure, as it is typed, the value that it stands for."""


class Roundings:
    """Tests the replays of one paper, within a budget of their own."""

    def __init__(self, calculation: Calculation) -> None:
        self._calculation = calculation
        self._budget = costs.Budget()
        self._carried: dict[Decimal, list[float]] = {}

    def carry(self, printed: Decimal, scale: int, ours: float) -> None:
        """Let later replays type a print that differs from our value only by rounding."""
        for unit in {1, scale}:
            self._carried.setdefault(abs(printed) / unit, []).append(abs(ours) * scale / unit)

    def explain(self, compute: Expression, replay: Expression) -> Meanings | None:
        """What the replay's typed figures stand for, or `None` if it changes the method."""
        ours, theirs = map(self._calculation.behind, (compute, replay))
        own = [each for each in theirs if each not in ours]
        with located(replay.place):
            for target, unrounded in self._targets(compute, ours, own):
                miss = self._miss(replay, target, unrounded)
                if miss({}) == 0:
                    return {}
                if (found := self._typed(own, ours, miss)) is not None:
                    return found
        return None

    def _targets(
        self, compute: Expression, ours: list[Expression], own: list[Expression]
    ) -> Iterator[tuple[float | Linear, Replacements]]:
        """A rounding that belongs to the method stays in both calculations, or goes from both."""
        shared, added = _without_rounding(ours), _without_rounding(own)
        kept = set(map(ast.dump, shared))
        yield (
            self._calculation.values[compute],
            {call: number for call, number in added.items() if ast.dump(call) not in kept},
        )
        if shared and (plain := self._reworked(compute, shared)) is not None:
            yield plain, {**shared, **added}

    def _reworked(self, expression: Expression, changes: Replacements) -> float | Linear | None:
        try:
            return self._calculation.reworked(expression, changes, self._budget)
        except InputError:  # such as a fraction where a function needs a whole number
            self._budget.spend(2 * costs.STEP)  # but a budget that has run out is still refused
            return None

    def _miss(self, replay: Expression, target: float | Linear, unrounded: Replacements) -> Miss:
        """How far the unrounded replay lies from the target, after some further changes."""
        low, high = target.span if isinstance(target, Linear) else (target, target)
        replayed = self._calculation.number(replay)

        def miss(changes: Replacements) -> float:
            changes = {**unrounded, **changes}
            value = self._reworked(replay, changes) if changes else replayed
            if not isinstance(value, float):
                return math.inf
            nearest = min(max(value, low), high)
            return 0.0 if digits.rounding_explains(replayed, value, nearest) else value - nearest

        return miss

    def _typed(self, own: list[Expression], ours: list[Expression], miss: Miss) -> Meanings | None:
        # An input stands for itself. Otherwise a yearly 2.5% would pass for its continuous 2.47%.
        given = {figure for each in ours for figure in each.figures.values()}
        exact = {"0", "1"} | {text for figure in given for text in _spellings(figure)}
        self._budget.spend(costs.STEP * len(given))
        figures = {node: figure for each in own for node, figure in each.figures.items()}
        typed = {node: figure for node, figure in figures.items() if str(figure) not in exact}
        if not typed:
            return None
        steps = [step for each in ours for step in self._calculation.steps[each]]
        shown = self._listed(map(_numbers, steps))
        hidden = self._listed(n for step in steps if isinstance(step, Call) for n in _inside(step))
        # In 0.05 * 91 / 365 the fraction of a year is a value on the way, though no step gives it.
        inputs = np.array([1, *sorted(given - {0})[:_MOST_INPUTS]], dtype=float)
        ratios = np.unique(np.divide.outer(inputs, inputs))
        pools = [_sorted(shown), _sorted(hidden), self._results, ratios]
        choices = {text: self._meanings(Decimal(text), pools) for text in map(str, typed.values())}
        columns = self._in_columns(figures, typed, shown + hidden)
        for known in [columns, {}] if columns else [columns]:
            if found := self._search(typed, known, choices, miss):
                pairs = ((str(figure), found[node]) for node, figure in typed.items())
                return {text: value for text, value in pairs if not _is_same(value, float(text))}
        return None

    def _in_columns(
        self, figures: Figures, typed: Figures, columns: list[Floats]
    ) -> dict[ast.expr, float]:
        """The meanings of figures that give a whole column in its order, such as present values."""
        known: dict[ast.expr, float] = {}
        cells = [(n, float(f), float(digits.half_unit(f)) * (1 + 1e-9)) for n, f in figures.items()]
        fitting = (column for column in columns if _SHORTEST_COLUMN <= column.size <= len(cells))
        for column, scale in product(sorted(fitting, key=len, reverse=True), (1, 100)):
            self._budget.spend(costs.PER_NUMBER * len(cells))
            waiting, found = (scale * column[::-1]).tolist(), {}
            for node, figure, half in cells:
                if waiting and node not in known and abs(waiting[-1] - figure) <= half:
                    found[node] = waiting.pop()
            # In a long column, a figure or two may be equal to an input by chance.
            if not waiting and 2 * len(found.keys() & typed.keys()) > len(found):
                known |= found
        return known

    def _search(
        self,
        typed: Figures,
        known: Mapping[ast.expr, float],
        choices: Mapping[str, list[float]],
        miss: Miss,
    ) -> dict[ast.expr, float] | None:
        """A meaning for every figure, with which the replay gives our value."""
        others = {node: str(figure) for node, figure in typed.items() if node not in known}

        def values(meant: Meanings) -> dict[ast.expr, float]:
            return {**known, **{node: meant[text] for node, text in others.items()}}

        misses: dict[tuple[float, ...], float] = {}

        def miss_with(meant: Meanings) -> float:
            if (key := tuple(meant.values())) not in misses:
                misses[key] = miss({node: ast.Constant(v) for node, v in values(meant).items()})
            return misses[key]

        tried = self._likeliest({text: choices[text] for text in others.values()}, miss_with)
        return next((values(meant) for meant in tried if miss_with(meant) == 0), None)

    @cached_property
    def _results(self) -> Floats:
        return _sorted(self._listed(map(_numbers, self._calculation.results)))

    def _listed(self, groups: Iterable[Any]) -> list[Floats]:
        kept = []
        with np.errstate(all="ignore"):
            for group in groups:
                kept.append(np.abs(np.ravel(group)))
                self._budget.spend(costs.STEP + costs.PER_NUMBER / 10 * kept[-1].size)
        return kept

    def _meanings(self, figure: Decimal, pools: list[Floats]) -> list[float]:
        """What a typed figure may stand for, the likeliest first. It may also be exact."""
        self._budget.spend(10 * costs.STEP)
        typed = float(figure)
        found = list(self._carried.get(figure, []))
        for (low, high), (offset, scale), pool in product(_intervals(figure), _FORMS, pools):
            first, last = pool.searchsorted([(low - offset) / scale, (high - offset) / scale])
            found += (offset + scale * pool[first:last][: 2 * _MOST_MEANINGS]).tolist()
        others: list[float] = []
        for value in found:
            is_new = not any(_is_same(value, each) for each in [typed, *others])
            others += [value] if is_new and len(others) < _MOST_MEANINGS else []
        near = typed * (1 - _SAME), typed * (1 + _SAME)
        is_on_the_way = any(np.ptp(pool.searchsorted(near)) for pool in pools[:2])
        is_likely_exact = is_on_the_way or len(figure.as_tuple().digits) <= 2
        return [typed, *others] if is_likely_exact else [*others, typed]

    def _likeliest(
        self, choices: Mapping[str, list[float]], miss: Callable[[Meanings], float]
    ) -> Iterator[Meanings]:
        """The combinations worth trying. Roundings are small, so their effects nearly add up."""
        first = {text: values[0] for text, values in choices.items()}
        yield first
        open_choices = {text: values for text, values in choices.items() if len(values) > 1}
        if not open_choices or not math.isfinite(base := miss(first)):
            return
        misses, picks = np.array([base]), np.zeros((1, 0), dtype=np.int8)
        for text, values in open_choices.items():
            effects = [0.0, *(miss(first | {text: value}) - base for value in values[1:])]
            self._budget.spend(1e-8 * len(values) * picks.size)
            misses = np.add.outer(misses, effects).ravel()
            picks = np.c_[picks.repeat(len(values), 0), np.tile(range(len(values)), len(picks))]
            kept = np.argsort(np.count_nonzero(picks, axis=1), kind="stable")[:_MOST_COMBINATIONS]
            misses, picks = misses[kept], picks[kept]
        for row in picks[np.argsort(np.abs(misses), kind="stable")[:_COMBINATIONS_TRIED]]:
            yield first | {t: choices[t][pick] for t, pick in zip(open_choices, row, strict=True)}


def _spellings(given: Decimal) -> set[str]:
    """The ways to type an input with no rounding. A rate may be in per cent, or for one period."""
    rates = (
        []
        if given == given.to_integral_value()
        else [given]
        if given < 1
        else [given - 1, given / 100]
    )
    forms = [given, *(100 * rate for rate in rates if rate < 1)]
    forms += [one + rate / m for rate in rates if rate < 1 for m in (1, 2, 4, 12) for one in (0, 1)]
    return {str(given), *(f"{form.normalize():f}" for form in forms)}


def _is_same(first: float, second: float) -> bool:
    return math.isclose(first, second, rel_tol=_SAME)


def _sorted(groups: list[Floats]) -> Floats:
    return np.unique(np.concatenate([[], *groups]))


def _without_rounding(expressions: Iterable[Expression]) -> dict[ast.expr, ast.expr]:
    return {
        node: [*node.args, *(each.value for each in node.keywords if each.arg == "number")][0]
        for expression in expressions
        for node in ast.walk(expression.tree)
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") in _ROUNDERS
    }


def _intervals(figure: Decimal) -> Iterator[tuple[float, float]]:
    """The values that round to the figure, and then those that are cut off to it."""
    typed, half = float(figure), float(digits.half_unit(figure)) * (1 + 1e-9)
    is_whole = figure.as_tuple().exponent == 0
    shortest = figure.normalize() if is_whole else figure
    count = len(shortest.as_tuple().digits)
    if count == 1:
        half = min(half, _REACH_OF_ONE_DIGIT * typed)
    elif count > 2:  # so 78,500 may be rounded to hundreds, but 360 is not a rounded 365
        half = float(digits.half_unit(shortest)) * (1 + 1e-9)
    yield typed - half, typed + half
    if count > 1:
        yield typed + half, typed + 2 * half * (1 - 1e-8)


def _numbers(value: Any, depth: int = 2) -> Any:
    """The numbers that a value holds."""
    if isinstance(value, float) or (isinstance(value, np.ndarray) and value.dtype.kind == "f"):
        return value
    if isinstance(value, Rate):
        return [value.value, value.value / value.compounding]
    if is_dataclass(value) and not isinstance(value, Call | Linear):
        value = [getattr(value, f.name) for f in fields(value) if not f.name.startswith("_")]
    if isinstance(value, dict | list | tuple) and depth:
        items = value.values() if isinstance(value, dict) else value
        return np.hstack([[], *(np.ravel(_numbers(item, depth - 1)) for item in items)])
    return []


def _inside(call: Call) -> Iterator[Any]:
    """The values that someone would write down who did by hand what one of our functions does."""
    given = call.arguments
    flows, curve = given.get("flows"), given.get("curve", given.get("rate"))
    tree = given.get("tree", given.get("self"))
    with suppress(InputError, NoSolutionError):  # a price of zero has no duration, and so on
        if isinstance(flows, CashFlows) and hasattr(curve, "discount"):
            yield from _columns(flows, curve)
        if isinstance(bond := given.get("self"), Instrument):
            yield bond.accrued
            if "quoted_yield" in given:
                yield _numbers(bond.measures(given["quoted_yield"]))
        if isinstance(tree, RateTree) and tree.times.size <= _STEPS_BY_HAND + 1:
            yield from _nodes(tree, given.get("loan"), given.get("spread", 0.0))


def _columns(flows: CashFlows, curve: Any) -> Iterator[Any]:
    """The columns of a textbook's table of price, duration and convexity, with their totals."""
    factors, values = curve.discount(flows.times), present_values(flows, curve)
    yield from (factors, 1 / factors, factors.sum())
    coupons = flows.amounts[0] * factors.sum()
    yield [coupons, values.sum() - coupons, values[:-1].sum()]
    frequency = getattr(curve, "compounding", 1)
    for times in (flows.times, flows.times * frequency)[: 1 + (1 < frequency < math.inf)]:
        for weights in (1, times, times**2, times * (times + 1)):
            for column in (weights * values, weights * values / values.sum()):
                yield from (column, column.sum())
    yield macaulay_duration(flows, curve)
    if isinstance(curve, Rate):
        yield [modified_duration(flows, curve), convexity(flows, curve)]
    else:  # a curve's spot and forward rates, as they are quoted
        forwards = -np.diff(np.log(factors), prepend=0) / np.diff(flows.times, prepend=0)
        for rates in (curve.zero_rate(flows.times), forwards):
            yield from (rates, np.expm1(rates), np.expm1(rates / 2), 2 * np.expm1(rates / 2))


def _nodes(tree: RateTree, loan: Any, spread: float) -> Iterator[Any]:
    steps = range(tree.times.size - 1)
    for step in steps:
        yield from (tree.rates(step), tree.rates(step) * tree.times[1], tree.state_prices(step + 1))
    if isinstance(tree, Tree):
        yield from (tree.spacing, tree.lattice.probabilities)
    if loan is not None:
        yield from (node_values(tree, loan, step, spread) for step in steps)
