"""What each source reports, read from `data/claims`."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import MISSING, dataclass, field, fields, replace
from decimal import Decimal
from functools import cache, lru_cache
from typing import Any

import yaml

from analysis import paths
from analysis.errors import InputError, unknown_name
from analysis.languages import Translator, translator
from analysis.studies.catalog import SOURCES, check_source
from analysis.valuation.units import PER_UNIT

VERDICTS = ("reproduced", "rounding", "misprint", "error", "unexplained", "unverifiable")
DIFFERING = ("rounding", "misprint", "error", "unexplained")
SEVERITIES = ("conclusion", "result", "detail")
_EMPTY_CELL = "~"


class _InChinese:
    """A field that, unless it is given, is the translation of some of its owner's other fields."""

    def __init__(self, *english: str) -> None:
        self._english = english

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __set__(self, owner: object, text: str) -> None:
        vars(owner)[self._name] = text

    def __get__(self, owner: object, kind: type) -> str:
        if owner is None:
            return ""
        texts = (getattr(owner, name) for name in self._english)
        return vars(owner)[self._name] or "".join(map(_chinese().label, texts))


@cache
def _chinese() -> Translator:
    return translator("zh", *SOURCES)


@dataclass(frozen=True)
class WriteUp:
    """What a referee is told about a finding that changes a conclusion or a result.

    Attributes
    ----------
    title, place, consequence
        The finding in one sentence, exactly where it stands in the source, and what follows.
    title_zh, place_zh, text_zh
        The same three in Chinese, from the source's catalogue.
    printed_tex, right_tex
        The formula or sum as the source has it and as it should be, in TeX.
    symbols
        A sentence that says what the symbols in the two formulas stand for.
    reconstructed
        Whether `printed_tex` is our reconstruction of a step that the source does not show.
    leads
        Whether the finding concerns a main result, and so stands first among its equals.
    numbers
        The id of the claim whose print and recomputed value show the finding best, if that is not
        the finding's own claim.
    code
        The full names of further functions to link to, such as the replay of the slip.

    Examples
    --------
    >>> from analysis.claims import verify
    >>> verify("loan-oas.oas")[0].claim.write_up.title
    'The option-adjusted spread cannot be 158 bp'
    """

    title: str
    place: str
    consequence: str
    title_zh: _InChinese = _InChinese("title")
    place_zh: _InChinese = _InChinese("place")
    text_zh: _InChinese = _InChinese("consequence")
    printed_tex: str = ""
    right_tex: str = ""
    symbols: str = ""
    reconstructed: bool = False
    leads: bool = False
    numbers: str = ""
    code: tuple[str, ...] = ()


@dataclass(frozen=True)
class Claim:
    """One result that a source reports, with the verdict on record.

    Attributes
    ----------
    source, name
        The two halves of the claim's id, such as `chen` and `duration`.
    section
        The heading of the chapter under which the claim is discussed.
    location, description
        Where the source prints it, and what it is.
    printed
        The number as text, so that its digits survive, or the formula or statement.
    unit
        The unit of the print. `%`, `‰` and `bp` also set the scale of the comparison.
    verdict
        The verdict on record, which the code must reach again on every run.
    cause
        The id of the earlier claim whose fault this one merely carries forward.
    explanation
        Why the claim is not reproduced.
    severity
        For a claim that differs: `conclusion` if a conclusion of the source changes, `result` if
        a reported result changes while the conclusions stand, and otherwise `detail`.
    maybe_our_copy
        Whether the fault may well lie in our text copy of the source, and not with its authors.
    write_up
        The fuller account of a finding that changes a conclusion or a result.

    Examples
    --------
    >>> from analysis.claims import verify
    >>> claim = verify("chen.duration")[0].claim
    >>> claim.id, claim.printed, claim.unit
    ('chen.duration', '4.99', 'years')
    """

    source: str
    name: str
    section: str
    location: str
    description: str
    printed: str
    unit: str = ""
    verdict: str = "reproduced"
    cause: str | None = None
    explanation: str = ""
    severity: str | None = None
    maybe_our_copy: bool = False
    write_up: WriteUp | None = field(default=None, repr=False)

    @property
    def id(self) -> str:
        """The claim's permanent name, such as `chen.duration`."""
        return f"{self.source}.{self.name}"

    @property
    def number(self) -> Decimal | None:
        """The print as a number with its precision, or `None` for a formula or a statement."""
        return Decimal(self.printed) if re.fullmatch(r"[-+]?\d+(\.\d+)?", self.printed) else None

    @property
    def scale(self) -> int:
        """Printed units per decimal unit: 100 for a claim in per cent."""
        return PER_UNIT.get(self.unit, 1)

    @property
    def shown_unit(self) -> str:
        """The unit after a number. Without its `×`, `1,000 yuan` reads as a second number."""
        return f"× {self.unit}" if self.unit.lstrip("$¥")[:1].isdigit() else self.unit


@dataclass(frozen=True)
class Ledger:
    """A source, our headline on it, and its claims.

    Attributes
    ----------
    name, subject, citation
        What the book calls the source, what it is about, and where it was published.
    holds, fails, survives
        The headline: what holds, what does not, and what becomes of the source's conclusions.
    name_zh, headline_zh
        The name and the headline in Chinese, from the source's catalogue.
    claims
        Every claim, in the order of the file.
    """

    name: str
    subject: str
    citation: str
    holds: str
    fails: str
    survives: str
    claims: tuple[Claim, ...] = field(repr=False)
    name_zh: _InChinese = _InChinese("name")
    headline_zh: _InChinese = _InChinese("holds", "fails", "survives")


def ledger_file(source: str) -> str:
    """The path of a source's ledger, as a message names it."""
    return f"data/claims/{source}.yml"


def load_ledger(source: str) -> Ledger:
    """Read the ledger of one source, and check it for sense.

    Parameters
    ----------
    source
        The source's name, such as `"chen"`.

    Returns
    -------
    Ledger
        Its explanations still hold their placeholders, which `verify` fills in.

    Raises
    ------
    InputError
        If the file has a mistake. The message names the file, the claim and the mend.
    """
    check_source(source)
    path = paths.DATA / "claims" / f"{source}.yml"
    try:
        return _parse(source, path.read_text(encoding="utf-8"))
    except UnicodeDecodeError:
        raise InputError(f"{ledger_file(source)} is not UTF-8. Save it in that encoding.") from None
    except (yaml.YAMLError, InputError) as error:
        raise InputError(f"{ledger_file(source)} is malformed: {error}") from None


class _TextLoader(getattr(yaml, "CSafeLoader", yaml.SafeLoader)):  # type: ignore[misc]
    """Reads every scalar as text, so that 58.80 keeps its last digit."""

    yaml_implicit_resolvers = {"<": [("tag:yaml.org,2002:merge", re.compile("^<<$"))]}  # noqa: RUF012


@lru_cache(maxsize=16)
def _parse(source: str, text: str) -> Ledger:
    loader = _TextLoader(text)
    root = loader.get_single_node()
    _refuse_repeated_keys(root)
    document = root and loader.construct_document(root)
    _check_keys("the file", document, required=("source", "sections"))
    heading = document["source"]
    _check_fields("`source`", heading, Ledger, without=("claims",))
    claims = [
        _claim(source, section, entry)
        for section, entries in _mapping("`sections`", document["sections"]).items()
        for entry in _entries(section, entries)
    ]
    return Ledger(**heading, claims=_weighed(claims))


def _refuse_repeated_keys(node: Any) -> None:
    """YAML keeps only the last of two equal keys, which would drop a claim in silence."""
    if isinstance(node, yaml.SequenceNode):
        for child in node.value:
            _refuse_repeated_keys(child)
    elif isinstance(node, yaml.MappingNode):
        seen = set()
        for key, child in node.value:
            if str(key.value) in seen:
                line = key.start_mark.line + 1
                raise InputError(f"line {line} repeats the key {key.value}. Rename or remove it.")
            seen.add(str(key.value))
            _refuse_repeated_keys(child)


def _mapping(where: str, value: Any) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise InputError(f"{where} must be written as `key: value` pairs, not as {value!r}.")
    return value


def _check_keys(
    where: str, given: Any, required: Iterable[str], optional: Iterable[str] = ()
) -> None:
    known = [*required, *optional]
    for key in _mapping(where, given):
        if key not in known:
            raise InputError(f"in {where}: {unknown_name('key', key, known)}")
    if missing := [key for key in required if key not in given]:
        raise InputError(f"{where} lacks the key {missing[0]}. Add `{missing[0]}: ...` to it.")


def _check_fields(where: str, given: Any, kind: type, without: Iterable[str]) -> None:
    """Check that `given` has the keys of the dataclass `kind`, and text where text belongs."""
    wanted = [each for each in fields(kind) if each.name not in without]
    required = [each.name for each in wanted if each.default is MISSING]
    _check_keys(where, given, required, [each.name for each in wanted if each.name not in required])
    for key, value in given.items():
        if key not in ("write_up", "code") and not isinstance(value, str):
            raise InputError(f"in {where}, {key} must be text. Put quotation marks around it.")


def _entries(section: str, entries: Any) -> Iterator[dict[str, Any]]:
    if not isinstance(entries, list):
        raise InputError(f"the section {section!r} must be a list. Begin each claim with `- `.")
    for number, entry in enumerate(entries, start=1):
        where = f"entry {number} of the section {section!r}"
        if not isinstance(_mapping(where, entry).get("table", entry.get("id")), str):
            raise InputError(f"{where} needs a name under `id`, or under `table` for a table.")
        yield from _cells(entry) if "table" in entry else [entry]


def _cells(entry: Mapping[str, Any]) -> Iterator[dict[str, Any]]:
    """A table's claims. Its other keys, such as `location`, apply to every cell."""
    layout = ("table", "rows", "columns", "differences")
    table, where = entry["table"], f"the table {entry['table']!r}"
    _check_keys(where, entry, layout[:2], [*layout[2:], *(each.name for each in fields(Claim))])
    cells: dict[str, dict[str, str]] = {}
    for row, values in _mapping(f"`rows` of {where}", entry["rows"]).items():
        cells |= _row(f"row {row} of {where}", row, values, entry.get("columns"))
    differences = _mapping(f"`differences` of {where}", entry.get("differences", {}))
    for key, difference in differences.items():
        if key not in cells:
            raise InputError(f"in `differences` of {where}: {unknown_name('cell', key, cells)}")
        cells[key] |= _mapping(f"the difference {key} of {where}", difference)
    shared = {key: value for key, value in entry.items() if key not in layout}
    for key, cell in cells.items():
        yield shared | cell | {"id": f"{table}.{key}" if table else key}


def _row(where: str, row: str, values: Any, columns: Any) -> dict[str, dict[str, str]]:
    if columns is None:
        if not isinstance(values, list) or len(values) not in (2, 3):
            raise InputError(
                f"{where} must be [description, printed] or [description, printed, unit]. "
                "Put quotation marks around text that has a comma."
            )
        return {row: dict(zip(("description", "printed", "unit"), values, strict=False))}
    count = len(_mapping(f"`columns` above {where}", columns))
    if not isinstance(values, list) or len(values) != count + 1:
        raise InputError(
            f"{where} must be a list of its label and {count} prints, one for each column. "
            f"Write {_EMPTY_CELL} for an empty cell."
        )
    label, *prints = values
    cells = {}
    for (column, heading), printed in zip(columns.items(), prints, strict=True):
        if not heading:
            raise InputError(f"the column {column} above {where} needs a description.")
        title, *unit = [heading] if isinstance(heading, str) else heading
        if printed != _EMPTY_CELL:
            cell = {"description": f"{title}, {label}", "printed": printed}
            cells[f"{row}.{column}"] = cell | ({"unit": unit[0]} if unit else {})
    return cells


def _claim(source: str, section: str, entry: Mapping[str, Any]) -> Claim:
    given = dict(entry)
    name = given.pop("id")
    where = f"the claim {name}"
    _check_fields(where, given, Claim, without=("source", "name", "section"))
    for key, choices in (("verdict", VERDICTS), ("severity", SEVERITIES)):
        if key in given and given[key] not in choices:
            raise InputError(f"in {where}: {unknown_name(key, given[key], choices)}")
    given["cause"] = f"{source}.{given['cause']}" if given.get("cause") else None
    given["maybe_our_copy"] = _flag(where, given, "maybe_our_copy")
    if "write_up" in given:
        given["write_up"] = _write_up(f"`write_up` of {where}", given["write_up"])
    return Claim(source, name, section, **given)


def _write_up(where: str, given: Any) -> WriteUp:
    _check_fields(where, given, WriteUp, without=())
    if ("printed_tex" in given) != ("right_tex" in given):
        raise InputError(f"{where} needs both printed_tex and right_tex, or neither.")
    code = given.get("code", [])
    flags = {key: _flag(where, given, key) for key in ("reconstructed", "leads")}
    return WriteUp(**given | flags | {"code": (code,) if isinstance(code, str) else tuple(code)})


def _flag(where: str, given: Mapping[str, Any], key: str) -> bool:
    if given.get(key, "false") not in ("true", "false"):
        raise InputError(f"in {where}, {key} must be true or false, not {given[key]!r}.")
    return given.get(key) == "true"


def _weighed(claims: list[Claim]) -> tuple[Claim, ...]:
    """The claims, checked against each other, and with the weight of their causes handed down."""
    by_id = {claim.id: claim for claim in claims}
    for claim in claims:
        _check(claim, by_id)
    return tuple(_with_weight(claim, by_id.get(claim.cause or "")) for claim in claims)


def _check(claim: Claim, by_id: Mapping[str, Claim]) -> None:
    where = f"the claim {claim.name}"
    if by_id[claim.id] is not claim:
        raise InputError(f"{where} is declared twice. Give one of the two another id.")
    if claim.verdict != "reproduced" and not claim.explanation:
        raise InputError(f"{where} needs an explanation. Add `explanation: ...` to it.")
    if claim.cause and claim.cause not in by_id:
        raise InputError(f"in {where}: {unknown_name('cause', claim.cause, by_id)}")
    cause = by_id.get(claim.cause or "")
    if cause and (cause.cause or cause.verdict == "reproduced"):
        raise InputError(
            f"the cause of {claim.name} must be a finding with no cause of its own. "
            "Name the first claim that goes wrong."
        )
    if claim.write_up and claim.write_up.numbers:
        shown = f"{claim.source}.{claim.write_up.numbers}"
        if shown not in by_id:
            raise InputError(f"in `write_up` of {where}: {unknown_name('claim', shown, by_id)}")


def _with_weight(claim: Claim, cause: Claim | None) -> Claim:
    if claim.verdict not in DIFFERING:
        if claim.severity:
            raise InputError(
                f"the claim {claim.name} is {claim.verdict}, so it has no severity. Remove it."
            )
        return claim
    default = "detail" if claim.verdict == "rounding" else cause and cause.severity
    severity = claim.severity or default
    if not severity:
        raise InputError(
            f"the claim {claim.name} differs, so it needs a severity. Add `severity: conclusion` "
            "if a conclusion changes, `result` if only a reported result does, or else `detail`."
        )
    ours = claim.maybe_our_copy or bool(cause and cause.maybe_our_copy)
    return replace(claim, severity=severity, maybe_our_copy=ours)
