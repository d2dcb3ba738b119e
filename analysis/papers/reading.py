"""From a paper's YAML file to its definitions and claims, each with the line on which it stands."""

import keyword
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, replace
from decimal import Decimal
from pathlib import Path
from typing import Any

import yaml

from analysis import limits
from analysis.claims.ledger import SEVERITIES, VERDICTS, Claim
from analysis.errors import FENCE_ADVICE, InputError, unknown_name
from analysis.files.tables.delimited import decode
from analysis.papers.syntax import (
    Constraint,
    Expression,
    Programme,
    located,
    narrowed,
    parse,
    parse_constraint,
)
from analysis.valuation.units import PER_UNIT

FORMAT = "1"
_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)  # every value stays text
_DEEPEST = 12
_MOST_DIGITS = 12  # the judge compares no more
_TEXT_KEYS = ("id", "printed", "unit", "location", "description", "explanation", "missing")
_CHOICES = {"verdict": VERDICTS, "severity": SEVERITIES, "maybe_our_copy": ("true", "false")}
_CLAIM_KEYS = (*_TEXT_KEYS, *_CHOICES, "cause", "compute", "replay", "witnesses")
_SENSES = ("maximize", "minimize")
_PROGRAMME_KEYS = ("variables", *_SENSES, "subject to", "free")
_UNIT_WORDS = {
    "%": ("percent", "per cent", "pct", "percentage points", "％"),
    "‰": ("per mille", "permille"),
    "bp": ("bp", "bps", "basis point", "basis points"),
}
_UNIT_OF_WORD = {word: unit for unit, words in _UNIT_WORDS.items() for word in words}
_PRINT = re.compile(
    r"(?P<number>[-+]?(?:(?:[1-9]\d{0,2}(?:[, ]\d{3})+|\d+)(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d\d?)?)"
    r" ?(?P<unit>%|‰|bps?)?",
    re.ASCII,
)
_BRACES_ADVICE = " Between braces, put quotation marks around any value that holds a comma."
_QUOTING_ADVICE = (
    "Check the indentation, which must be spaces. Put quotation marks around a value that "
    'begins with one of % [ { * & or holds a colon, as in unit: "%".'
)


@dataclass(frozen=True)
class PaperClaim(Claim):
    """A claim of a user's paper. Its id is as written, and its `source` is the citation."""

    compute: Expression | None = None
    replay: Expression | None = None
    witnesses: tuple[str, ...] = ()
    missing: str = ""
    place: str = ""

    @property
    def id(self) -> str:
        return self.name

    @property
    def number(self) -> Decimal:
        return _decimal(self.printed)


@dataclass(frozen=True)
class Paper:
    """What a paper's file holds, and any notice on how it was read.

    The `definitions` are the names under `let` and the programmes, each after those that it needs.
    """

    source: str
    definitions: dict[str, Expression]
    claims: tuple[PaperClaim, ...]
    notices: tuple[str, ...] = ()


def read_paper(path: Path) -> Paper:
    """Read a paper's file and check its form. No expression is worked out yet."""
    try:
        if not path.is_file():
            raise InputError(f"There is no file {path}.")
        with located(str(path)):
            limits.PAPER_BYTES.check(path.stat().st_size)
            text, guessed = decode(path.read_bytes())
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None
    doubt = (
        f"{path} is not valid UTF-8, so its encoding was guessed. "
        "If any text looks garbled, save the file again as UTF-8."
    )
    return replace(_Reader(str(path)).paper(text), notices=(doubt,) if guessed else ())


class _Reader:
    """Walks the nodes of one file, so that every message can name a line."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._characters = 0

    def paper(self, text: str) -> Paper:
        root = self._root(text)
        parts = self._pairs(root, "", ("format", "source", "let", "programs", "claims"))
        if "format" in parts and self._text(parts["format"], "`format`") != FORMAT:
            raise InputError(
                f"{self._place(parts['format'])}: This version of ratebook reads only "
                f"`format: {FORMAT}`. Correct the line, or upgrade ratebook."
            )
        entries = parts.get("claims")
        if not isinstance(entries, yaml.SequenceNode) or not entries.value:
            raise InputError(
                f"{self._place(entries or root)}: The file needs a list of one or more claims "
                "under `claims:`. Begin each claim with `- id: `."
            )
        with located(self._place(entries)):
            limits.PAPER_CLAIMS.check(len(entries.value))
        source = self._text(parts["source"], "`source`") if "source" in parts else ""
        source = source or Path(self._name).name
        definitions = self._definitions(parts["let"]) if "let" in parts else {}
        if "programs" in parts:
            definitions = _in_order(definitions, self._programmes(parts["programs"], definitions))
        claims = [self._claim(source, node, n) for n, node in enumerate(entries.value, start=1)]
        _check_references(claims)
        return Paper(source, definitions, tuple(claims))

    def _root(self, text: str) -> yaml.Node:
        try:
            self._refuse_tags_and_aliases(yaml.parse(text, _LOADER))
            root = yaml.compose(text, _LOADER)
        except yaml.MarkedYAMLError as error:
            line = error.problem_mark.line if error.problem_mark else 0
            fenced = any(each.startswith("```") for each in text.splitlines()[line : line + 1])
            raise InputError(
                f"{self._near(text, line)}: This is not valid YAML ({error.problem}). "
                f"{FENCE_ADVICE if fenced else _QUOTING_ADVICE}"
            ) from None
        except yaml.YAMLError:
            raise InputError(f"{self._name} holds control characters, so it is not YAML.") from None
        if root is None:
            raise InputError(f"{self._name} is empty. It needs a list of claims under `claims:`.")
        return root

    def _near(self, text: str, line: int) -> str:
        """The place of a line that cannot be parsed, with the last id that stands above it."""
        above = text.split("\n")[: line + 1]
        ids = [found[1] for each in above if (found := re.match(r" *- id: *(\S.{0,80})", each))]
        return f"{self._name}, line {line + 1}" + (f", claim {ids[-1].strip()}" if ids else "")

    def _refuse_tags_and_aliases(self, events: Iterable[Any]) -> None:
        depth = 0
        for event in events:
            depth += isinstance(event, yaml.CollectionStartEvent)
            depth -= isinstance(event, yaml.CollectionEndEvent)
            if isinstance(event, yaml.AliasEvent):
                fault = "An alias (*name) is not allowed. Define the value under `let` instead."
            elif getattr(event, "tag", None) not in (None, "tag:yaml.org,2002:str"):
                fault = "A tag (!name) is not allowed. Remove it, or put the value in quotes."
            elif depth > _DEEPEST:
                fault = "The lists are nested too deeply."
            else:
                continue
            raise InputError(f"{self._place(event)}: {fault}")

    def _place(self, node: Any, what: str = "") -> str:
        return f"{self._name}, line {node.start_mark.line + 1}" + (f", {what}" if what else "")

    def _pairs(self, node: Any, what: str, known: Iterable[str] | None = None) -> dict[str, Any]:
        """The values of a mapping under their keys. A key with no value counts as absent."""
        if not isinstance(node, yaml.MappingNode):
            raise InputError(f"{self._place(node, what)}: Write this part as `key: value` lines.")
        pairs = {}
        for key_node, value in node.value:
            key, place = self._text(key_node, what), self._place(key_node, what)
            if known is not None and key not in known:
                advice = _BRACES_ADVICE if node.flow_style and not value.value else ""
                raise InputError(f"{place}: {unknown_name('key', key, known)}{advice}")
            if key in pairs:
                raise InputError(f"{place}: The key {key} is given twice. Keep only one.")
            pairs[key] = value
        return {key: value for key, value in pairs.items() if not _is_blank(value)}

    def _text(self, node: Any, what: str) -> str:
        with located(self._place(node, what)):
            if not isinstance(node, yaml.ScalarNode):
                raise InputError("This must be one piece of text. Put quotation marks around it.")
            limits.PAPER_TEXT.check(len(node.value))
        return " ".join(node.value.split())

    def _definitions(self, node: Any) -> dict[str, Expression]:
        pairs = self._pairs(node, "`let`")
        with located(self._place(node)):
            limits.PAPER_CLAIMS.check(len(pairs))
        return {
            _name(name, self._place(value, "`let`")): self._expression(value, f"`let` name {name}")
            for name, value in pairs.items()
        }

    def _programmes(self, node: Any, definitions: dict[str, Expression]) -> dict[str, Expression]:
        programmes: dict[str, Expression] = {}
        for key, value in self._pairs(node, "`programs`").items():
            place = self._place(value, f"programme {key}")
            if (name := _name(key, place)) in definitions:
                raise InputError(f"{place}: {name} is also a name under `let`. Rename one of them.")
            programmes[name] = self._programme(value, f"programme {key}", definitions)
        return programmes

    def _programme(self, node: Any, what: str, definitions: dict[str, Expression]) -> Programme:
        parts, place = self._pairs(node, what, _PROGRAMME_KEYS), self._place(node, what)
        senses = [sense for sense in _SENSES if sense in parts]
        variables = self._variables(parts.get("variables"), what)
        if not variables or len(senses) != 1:
            raise InputError(
                f"{place}: A programme needs a list of `variables`, and one objective under either "
                "`maximize` or `minimize`."
            )
        if taken := [name for name in variables if name in definitions]:
            raise InputError(
                f"{self._place(parts['variables'], what)}: The variable {taken[0]} is also a name "
                "under `let`. Rename one of them."
            )
        free = self._variables(parts.get("free"), what)
        if strangers := [name for name in free if name not in variables]:
            unknown = unknown_name("variable", strangers[0], variables)
            raise InputError(f"{self._place(parts['free'], what)}: {unknown}")
        objective = self._expression(parts[senses[0]], what)
        constraints = self._constraints(parts["subject to"], what) if "subject to" in parts else {}
        return Programme.of(place, variables, frozenset(free), senses[0], objective, constraints)

    def _variables(self, node: Any, what: str) -> tuple[str, ...]:
        if node is None:
            return ()
        place = self._place(node, what)
        items = node.value if isinstance(node, yaml.SequenceNode) else [node]
        texts = [text.strip() for item in items for text in self._text(item, what).split(",")]
        with located(place):
            limits.PAPER_VARIABLES.check(len(texts))
        names = tuple(_name(text, place) for text in texts)
        if repeated := [name for name in names if names.count(name) > 1]:
            raise InputError(f"{place}: The variable {repeated[0]} is listed twice. Keep only one.")
        return names

    def _constraints(self, node: Any, what: str) -> dict[str, Constraint]:
        if isinstance(node, yaml.SequenceNode) and node.value:
            raise InputError(
                f"{self._place(node, what)}: Give each constraint a name in place of its dash, as "
                "in `funds: loans + bonds <= 100`."
            )
        pairs = self._pairs(node, what) if node.value else {}
        with located(self._place(node, what)):
            limits.PAPER_CONSTRAINTS.check(len(pairs))
        return {
            name: parse_constraint(*self._counted(value, f"{what}, constraint {name}"))
            for name, value in pairs.items()
        }

    def _expression(self, node: Any, what: str) -> Expression:
        return parse(*self._counted(node, what))

    def _counted(self, node: Any, what: str) -> tuple[str, str]:
        """The text and the place of an expression, which counts towards the paper's limit."""
        text, place = _spelt_out(node), self._place(node, what)
        self._characters += len(text)
        with located(place):
            limits.PAPER_EXPRESSIONS.check(self._characters)
        return text, place

    def _claim(self, source: str, node: Any, number: int) -> PaperClaim:
        written = node.value if isinstance(node, yaml.MappingNode) else []
        ids = [self._text(v, f"claim number {number}") for k, v in written if k.value == "id"]
        what = f"claim {ids[0]}" if any(ids) else f"claim number {number}"
        parts, place = self._pairs(node, what, _CLAIM_KEYS), self._place(node, what)
        for key in ("id", "printed") if "missing" in parts else ("id", "printed", "compute"):
            if key not in parts:
                raise InputError(f"{place}: The claim needs `{key}: ...`. Add that line to it.")
        if "replay" in parts and "witnesses" in parts:
            raise InputError(f"{place}: Give either `replay` or `witnesses`, and not both.")
        texts = {
            key: self._text(parts[key], what) if key in parts else ""
            for key in (*_TEXT_KEYS, *_CHOICES, "cause")
        }
        for key, choices in _CHOICES.items():
            texts[key] = texts[key].lower()
            if key in parts and texts[key] not in choices:
                unknown = unknown_name(key, texts[key], choices)
                raise InputError(f"{self._place(parts[key], what)}: {unknown}")
        with located(self._place(parts["printed"], what)):
            printed, unit = _print_and_unit(texts["printed"], texts["unit"])
        compute, replay = (
            self._expression(parts[key], what) if key in parts else None
            for key in ("compute", "replay")
        )
        return PaperClaim(
            source=source,
            name=texts["id"],
            section="",
            location=texts["location"],
            description=texts["description"],
            printed=printed,
            unit=unit,
            verdict=texts["verdict"] or "reproduced",
            cause=texts["cause"] or None,
            explanation=texts["explanation"],
            severity=texts["severity"] or None,
            maybe_our_copy=texts["maybe_our_copy"] == "true",
            compute=compute,
            replay=replay,
            witnesses=self._ids(parts["witnesses"], what) if "witnesses" in parts else (),
            missing=texts["missing"],
            place=place,
        )

    def _ids(self, node: Any, what: str) -> tuple[str, ...]:
        items = node.value if isinstance(node, yaml.SequenceNode) else [node]
        return tuple(dict.fromkeys(self._text(item, what) for item in items))


def _name(text: str, place: str) -> str:
    if not text.isidentifier() or keyword.iskeyword(text) or text.startswith("_"):
        raise InputError(
            f"{place}: {text!r} cannot be a name. Use letters, digits and _, begin with a letter, "
            "and avoid words that Python reserves, such as `yield` and `lambda`."
        )
    return unicodedata.normalize("NFKC", text)


def _in_order(
    definitions: dict[str, Expression], programmes: dict[str, Expression]
) -> dict[str, Expression]:
    """Both in one list. The programmes keep their order, and wait until a name needs them."""
    ordered, waiting = {}, dict(programmes)
    for name, definition in definitions.items():
        while not definition.names.isdisjoint(waiting):
            first = next(iter(waiting))
            ordered[first] = waiting.pop(first)
        ordered[name] = definition
    return ordered | waiting


def _is_blank(node: Any) -> bool:
    if not isinstance(node, yaml.ScalarNode):
        return False
    return not node.value.strip() or (not node.style and node.value in ("null", "~"))


def _spelt_out(node: Any, in_brackets: bool = False) -> str:
    """The text of an expression, even where YAML has already taken it for a list or a mapping."""
    if isinstance(node, yaml.ScalarNode):
        return repr(node.value) if in_brackets and node.style else node.value
    inner = bool(node.flow_style)
    if isinstance(node, yaml.SequenceNode):
        return f"[{', '.join(_spelt_out(item, inner) for item in node.value)}]"
    # Inside braces YAML splits f(1, 2) at the comma, and takes "2)" for a key with no value.
    items = [
        f"{_key(key)}: {_spelt_out(value, inner)}" if value.value else _spelt_out(key, inner)
        for key, value in node.value
    ]
    return f"{{{', '.join(items)}}}"


def _key(node: Any) -> str:
    text = _spelt_out(node)
    return text if re.fullmatch(r"[\d.]+", text) and not node.style else repr(text)


def _print_and_unit(text: str, unit: str) -> tuple[str, str]:
    """The printed number, and its unit, which may follow the number or stand under `unit`."""
    found = _PRINT.fullmatch(re.sub("^[−–]", "-", narrowed(text)))
    if not found:
        raise InputError(
            f"`printed` must be one number with a point for its decimals, such as 3.68 or "
            f"-1,035.46, and not {text!r}. A currency or any other unit goes under `unit`."
        )
    if len(_decimal(found["number"]).as_tuple().digits) > _MOST_DIGITS:
        raise InputError(f"Only {_MOST_DIGITS} digits can be compared. Round `printed` to those.")
    attached, stated = (_UNIT_OF_WORD.get(u.lower(), u) for u in (found["unit"] or "", unit))
    if attached and stated and attached != stated:
        raise InputError(f"`printed` is in {attached}, but `unit` says {stated}. Keep only one.")
    words = "|".join([*PER_UNIT, *_UNIT_OF_WORD])
    if stated not in PER_UNIT and re.search(rf"(?<![a-z])({words})(?![a-z])", stated.lower()):
        raise InputError(
            f"The unit {stated!r} leaves the scale of the number in doubt. Write just "
            '"%", "‰" or bp, and put the other words under `description`.'
        )
    return found["number"], attached or stated


def _decimal(printed: str) -> Decimal:
    return Decimal(re.sub("[, ]", "", printed))


def _check_references(claims: list[PaperClaim]) -> None:
    by_id: dict[str, PaperClaim] = {}
    for claim in claims:
        if by_id.setdefault(claim.id, claim) is not claim:
            raise InputError(f"{claim.place}: An earlier claim has this id. Choose another.")
    for claim in claims:
        for other in filter(None, [claim.cause, *claim.witnesses]):
            if other not in by_id:
                raise InputError(f"{claim.place}: {unknown_name('claim', other, by_id)}")
            if other == claim.id:
                raise InputError(f"{claim.place}: A claim cannot be its own cause or witness.")
        if any(by_id[other].witnesses for other in claim.witnesses):
            raise InputError(f"{claim.place}: A witness must hold, so it cannot be a misprint too.")
