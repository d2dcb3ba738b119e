"""Reading the expressions and the linear programmes of a paper's file.

The file may come from a stranger, so Python only parses an expression and never runs it. Any
construction outside a short list is refused here, before anything is worked out.
"""

import ast
import re
import unicodedata
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any

from analysis import limits
from analysis.errors import InputError, NoSolutionError

_SYNTAX = (
    *(ast.Add, ast.Sub, ast.Mult, ast.Div, ast.Pow),
    *(ast.Constant, ast.Name, ast.Load, ast.List, ast.Tuple, ast.Dict, ast.BinOp, ast.UnaryOp),
    *(ast.USub, ast.UAdd, ast.Call, ast.keyword, ast.Attribute, ast.Subscript, ast.Slice),
)
_TYPOGRAPHY = str.maketrans("−–×·÷“”‘’", "--**/\"\"''") | {ord("^"): "**"}
_ADVICE = {
    "%": "Write a rate as a decimal, such as 0.05 for 5%.",
    r"(?<![\w.])[\d.]+ ?(?![eE][-+]?\d)[A-Za-z(]": "Write a product with *, as in 5 * x.",
}
_FIGURE = re.compile(rb"[\d._]{1,30}([eE][-+]?\d\d?)?")
_DEEPEST = 200
_RELATIONS = {
    "<=": "<=",
    "≤": "<=",
    "⩽": "<=",
    ">=": ">=",
    "≥": ">=",
    "⩾": ">=",
    "=": "==",
    "==": "==",
}


@dataclass(frozen=True, eq=False)
class Expression:
    """An expression as written, with the `place` in the file that a message about it names.

    `figures` has each number that is typed in it, with the digits that it has there.
    """

    text: str
    place: str
    tree: ast.expr
    figures: Mapping[ast.expr, Decimal]

    @cached_property
    def calls(self) -> tuple[str, ...]:
        """The names of the functions and methods that it calls, the outermost first."""
        return tuple(callee(node) for node in ast.walk(self.tree) if isinstance(node, ast.Call))

    @cached_property
    def names(self) -> frozenset[str]:
        """The names whose values it reads."""
        nodes = list(ast.walk(self.tree))
        called = {node.func for node in nodes if isinstance(node, ast.Call)}
        return frozenset(n.id for n in nodes if isinstance(n, ast.Name) and n not in called)


@dataclass(frozen=True)
class Constraint:
    """The sides of a constraint, and the relation between each side and the next."""

    text: str
    sides: tuple[Expression, ...]
    relations: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Programme(Expression):
    """A linear programme. Its `tree` and its `figures` are those of all its parts together."""

    variables: tuple[str, ...]
    free: frozenset[str]
    sense: str
    objective: Expression
    constraints: Mapping[str, Constraint]

    @classmethod
    def of(
        cls,
        place: str,
        variables: tuple[str, ...],
        free: frozenset[str],
        sense: str,
        objective: Expression,
        constraints: Mapping[str, Constraint],
    ) -> "Programme":
        """The programme with these parts. `sense` is `maximize` or `minimize`."""
        parts = [objective, *(side for each in constraints.values() for side in each.sides)]
        lines = [
            f"variables: {', '.join(variables)}",
            *([f"free: {', '.join(v for v in variables if v in free)}"] if free else []),
            f"{sense}: {objective.text}",
            *(f"{name}: {each.text}" for name, each in constraints.items()),
        ]
        tree = ast.Tuple([part.tree for part in parts], ast.Load())
        figures = {node: figure for part in parts for node, figure in part.figures.items()}
        text = "\n".join(lines)
        return cls(text, place, tree, figures, variables, free, sense, objective, constraints)


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put `place` in front of the message of any refusal."""
    try:
        yield
    except (InputError, NoSolutionError) as error:
        raise InputError(f"{place}: {error}") from None


def parse(text: str, place: str) -> Expression:
    """Read an expression, and refuse any construction that the evaluator does not know."""
    with located(place):
        limits.PAPER_EXPRESSION.check(len(text))
        source = " ".join(narrowed(text).translate(_TYPOGRAPHY).split())
        try:
            with warnings.catch_warnings(action="ignore"):
                tree = ast.parse(source, mode="eval").body
        except (SyntaxError, ValueError, RecursionError, MemoryError) as error:
            reason = getattr(error, "msg", "it is too long or too deeply nested")
            advice = "".join(
                f" {words}" for sign, words in _ADVICE.items() if re.search(sign, text)
            )
            raise InputError(f"The expression cannot be read: {reason}.{advice}") from None
        _check(tree, depth=0)
    encoded = source.encode()
    constants = (node for node in ast.walk(tree) if isinstance(node, ast.Constant))
    figures: dict[ast.expr, Decimal] = {
        node: Decimal(typed.decode())
        for node in sorted(constants, key=lambda node: node.col_offset)
        if _FIGURE.fullmatch(typed := encoded[node.col_offset : node.end_col_offset])
    }
    return Expression(text.strip(), place, tree, figures)


def parse_constraint(text: str, place: str) -> Constraint:
    """Read a constraint such as `a + b <= 100`, or one with two bounds such as `5 <= a <= 10`."""
    plain, depth, start = narrowed(text), 0, 0
    sides, relations = [], []
    for found in re.finditer(r"[][(){}]|[<>=!≤≥⩽⩾≠]+", plain):
        depth += (found[0] in "([{") - (found[0] in ")]}")
        if depth == 0 and found[0] not in ")]}":
            sides.append(plain[start : found.start()])
            relations.append(_RELATIONS.get(found[0], ""))
            start = found.end()
    if "" in relations or not relations or relations[1:] not in ([], relations[:1]):
        raise InputError(
            f"{place}: A constraint needs one of <=, >= and = between its two sides, as in "
            "loans + bonds <= 100. A linear programme has no strict inequalities."
        )
    parsed = tuple(parse(side, place) for side in [*sides, plain[start:]])
    return Constraint(text.strip(), parsed, tuple(relations))


def narrowed(text: str) -> str:
    """The text with its full-width forms made plain. A raised digit is left as it is."""
    return "".join(unicodedata.normalize("NFKC", c) if c >= "\u3000" else c for c in text)


def _check(node: ast.AST, depth: int) -> None:
    if depth > _DEEPEST:
        raise InputError(
            "The expression is nested too deeply. Name its parts under `let`, or write a long sum "
            "as sum(a, b, c)."
        )
    if isinstance(node, ast.ListComp | ast.GeneratorExp):
        raise InputError(
            "An expression has no loops. Arithmetic on a range works on each of its numbers, "
            "as in sum(60 / 1.05**range(1, 5))."
        )
    is_unpacked = (isinstance(node, ast.keyword) and node.arg is None) or (
        isinstance(node, ast.Dict) and None in node.keys
    )
    is_odd_call = isinstance(node, ast.Call) and not isinstance(node.func, ast.Name | ast.Attribute)
    is_odd_constant = isinstance(node, ast.Constant) and not isinstance(
        node.value, int | float | str | None
    )
    if not isinstance(node, _SYNTAX) or is_unpacked or is_odd_call or is_odd_constant:
        raise InputError(
            "An expression may hold only numbers, lists, dictionaries, names, calls and the "
            "operators + - * / **. Write a rate as a decimal, such as 0.05 for 5%."
        )
    if isinstance(node, ast.Attribute) and node.attr.startswith("_"):
        raise InputError(f"The attribute .{node.attr} is private, so an expression cannot use it.")
    for child in ast.iter_child_nodes(node):
        _check(child, depth + 1)
    if _is_root(node):
        _check_root(node)


def _is_root(node: ast.AST) -> bool:
    return isinstance(node, ast.Call) and getattr(node.func, "id", "") == "root"


def _check_root(call: Any) -> None:
    names = [each.arg for each in call.keywords]
    if not 1 <= len(call.args) <= 3 or sorted(names) != sorted(
        ["low", "high"][len(call.args) - 1 :]
    ):
        raise InputError(
            "Write root(EXPRESSION, low, high), as in root(100 / (1 + x)**2 - 90, 0, 1). For a "
            "square root, use sqrt."
        )
    inside = list(ast.walk(call.args[0]))
    if 1 + sum(map(_is_root, inside)) > limits.PAPER_ROOTS.most:
        raise InputError(
            f"A root cannot stand inside a root, because the limit is {limits.PAPER_ROOTS.most} "
            "search at a time. If the inner root does not depend on the outer x, name it under "
            "`let`. For a yield or a spread, use yield_to_maturity or option_adjusted_spread."
        )
    if not any(isinstance(node, ast.Name) and node.id == "x" for node in inside):
        raise InputError(
            "The expression of root does not hold x. Call the unknown x, and write out inside root "
            "every step that depends on it."
        )


def callee(call: ast.Call) -> str:
    """The name of the function or method that is called."""
    return call.func.id if isinstance(call.func, ast.Name) else getattr(call.func, "attr", "")
