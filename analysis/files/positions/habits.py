"""The roles of columns and the words of cells, which are kept as data in two files beside this."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache, partial
from pathlib import Path

from analysis.errors import InputError
from analysis.files.layout import Form, Values
from analysis.files.layout_file import publishers_in, yes_or_no
from analysis.files.tables.columns import RATE_UNITS, TIME_UNITS
from analysis.files.tables.dates import ORDERS
from analysis.files.tables.headings import Vocabulary, heading_words
from analysis.files.tables.numerals import MARKS, MISSING, parse_number, periods_a_year, plain
from analysis.files.tables.table import load_data
from analysis.valuation import CONVENTIONS

Pattern = re.Pattern[str]

_FOLDER = Path(__file__).parent
_ROLES, _HABITS = load_data(_FOLDER / "roles.yml"), load_data(_FOLDER / "habits.yml")


def _at_word_starts(texts: str | list[str]) -> Pattern:
    text = texts if isinstance(texts, str) else "|".join(texts)
    text = text.replace("<no issuer>", f"(?!{_HABITS['issuer']})")
    return re.compile(f"(?!(?<=[a-z])[a-z])(?:{text})")


def _patterns(section: str, made: Callable[[str], Pattern] = re.compile) -> dict[str, Pattern]:
    return {name: made(text) for name, text in _HABITS[section].items()}


@dataclass(frozen=True)
class Unsupported:
    """A kind of holding that cannot be valued. `habits.yml` explains the fields."""

    role: str
    reason: str
    cells: Pattern | None = None
    names: Pattern | None = None
    opposite: str = ""


UNSUPPORTED = [
    Unsupported(**kind | {key: _at_word_starts(kind[key]) for key in {"cells", "names"} & {*kind}})
    for kind in _HABITS["unsupported"]
]
SYNONYMS = {role: headings for roles in _ROLES.values() for role, headings in roles.items()}
HOLDS = {kind.role: "words" for kind in UNSUPPORTED}
HOLDS |= {role: holds for holds, roles in _ROLES.items() for role in roles}
HEADINGS, HEADING_PATTERNS = Vocabulary(SYNONYMS), _patterns("heading patterns")
WORDS = _patterns("words", _at_word_starts) | _patterns("in headings") | _patterns("in cells")
REPAYMENT_WORDS = _patterns("repayments", _at_word_starts)
CONVENTION_HINTS, TWICE_A_YEAR = _patterns("convention hints"), _patterns("twice a year")
_DAY_COUNT_WORDS = _patterns("day counts")

PRICES = ("clean price", "price", "full price", "row price", "ask", "bid")  # the best first
QUOTES = (*PRICES, "discount rate")
FACES_PRICED = {"per 100": 100, "percent": 100, "32nds": 100, "per 1000": 1_000, "per 1": 1}


def _face(text: str) -> float:
    if (face := parse_number(text.replace(",", ""))[0]) <= 0:
        raise InputError("The face of a unit must be positive.")
    return face


# The keys that a layout takes for a column, by what the column holds.
_KEYS: dict[str, dict[str, Values]] = {
    **{holds: {"unit": RATE_UNITS} for holds in ("rate", "spread", "share")},
    "time": {"unit": TIME_UNITS},
    "date": {"dates": ORDERS},
    "date or time": {"dates": ORDERS, "unit": TIME_UNITS},
    "frequency": {"unit": ("a year", "months", "days")},
    "price": {"unit": (*FACES_PRICED, "per face", "discount"), "basis": ("clean", "full")},
    "value": {"gives": ("check", "price", "face")},
    "currency": {"only": plain},
}
FORM = Form(
    settings={
        "convention": CONVENTIONS,
        "prices": ("decimal", "32nds"),
        "decimal mark": MARKS,
        "unit face": _face,
        **dict.fromkeys(["skip unsupported", "history", "zero coupons"], yes_or_no),
    },
    roles={role: _KEYS.get(holds, {}) for role, holds in HOLDS.items()},
    synonym=HEADINGS.role,
    rivals={"time": ("term", "maturity"), **dict.fromkeys(QUOTES, QUOTES)},
)
PUBLISHERS = publishers_in(_FOLDER / "publishers", FORM)


@lru_cache(maxsize=4096)
def role_of(heading: str) -> str:
    """The role that a heading names, or nothing if it is unknown."""
    words = " ".join(heading_words(heading))
    guesses = (role for role, pattern in HEADING_PATTERNS.items() if pattern.search(words))
    return HEADINGS.role(heading) or next(guesses, "")


def said_by_heading(role: str, key: str, heading: str) -> str:
    """The value that a heading's own words give to a key of its column, or nothing."""
    holds = HOLDS[role].removeprefix("date or ")
    if holds == "time" and (per_year := periods_a_year(heading_words(heading), 0)):
        return next(unit for unit, count in TIME_UNITS.items() if count == per_year)
    patterns = _HABITS["said by headings"][holds][key].items()
    return next((value for value, words in patterns if re.search(words, plain(heading))), "")


def is_blank(text: str) -> bool:
    """Whether a cell is empty, or holds a mark such as N/A that says so."""
    if len(text) < 5:
        return plain(text) in MISSING or not text.strip("-")
    return text.startswith("#N/A")  # a data terminal adds the reason


def says_no(text: str) -> bool:
    """Whether a cell says that its column does not apply to this row."""
    return is_blank(text) or bool(WORDS["no"].fullmatch(plain(text)))


def looks_like_date(text: str) -> bool:
    """Whether a cell is written as a date, and not as a number of years or a tenor."""
    word = plain(text[:60])
    return bool(WORDS["date"].search(word)) and not WORDS["tenor"].search(word)


def side_in(text: str) -> str:
    """The side of the balance sheet that a cell names, or nothing."""
    role = HEADINGS.role(WORDS["numbering"].sub("", text))
    return role if role in ("asset", "liability") else ""


def day_count_in(text: str) -> str:
    """The day count that a cell names, or nothing."""
    word = re.sub(r"[\s.()]", "", plain(text))
    return next((name for name, words in _DAY_COUNT_WORDS.items() if words.fullmatch(word)), "")


def _word_in(patterns: dict[str, Pattern], text: str) -> str:
    word = plain(text).replace("_", " ")
    return next((name for name, words in patterns.items() if words.search(word)), "")


# Each gives the name of what a cell says, or nothing.
repayment_in = partial(_word_in, REPAYMENT_WORDS)
direction_in = partial(_word_in, _patterns("directions"))
deposit_class_in = partial(_word_in, _patterns("deposit classes"))
