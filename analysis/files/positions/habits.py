"""The roles of columns and the words of cells, which are kept as data in two files beside this."""

import re
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from analysis.errors import InputError
from analysis.files.layout import Form, Values
from analysis.files.layout_file import publishers_in, yes_or_no
from analysis.files.tables.columns import MARKS, RATE_UNITS, TIME_UNITS
from analysis.files.tables.dates import ORDERS
from analysis.files.tables.headings import Vocabulary, heading_words
from analysis.files.tables.numerals import MISSING, parse_small_number, plain
from analysis.files.tables.table import load_data
from analysis.valuation import CONVENTIONS

_FOLDER = Path(__file__).parent
_ROLES, _HABITS = load_data(_FOLDER / "roles.yml"), load_data(_FOLDER / "habits.yml")


def _pattern(texts: str | list[str]) -> re.Pattern[str]:
    text = texts if isinstance(texts, str) else "|".join(texts) or "(?!)"
    return re.compile(text.replace("<no issuer>", f"(?!{_HABITS['issuer']})"))


def _patterns(section: str) -> dict[str, re.Pattern[str]]:
    return {name: _pattern(texts) for name, texts in _HABITS[section].items()}


@dataclass(frozen=True)
class Unsupported:
    """A kind of holding that cannot be valued. `habits.yml` explains the fields."""

    role: str
    reason: str
    cells: re.Pattern[str]
    names: re.Pattern[str]
    opposite: str = ""


UNSUPPORTED = [
    Unsupported(**kind | {key: _pattern(kind.get(key, [])) for key in ("cells", "names")})
    for kind in _HABITS["unsupported"]
]
SYNONYMS = {role: headings for roles in _ROLES.values() for role, headings in roles.items()}
HOLDS = {kind.role: "words" for kind in UNSUPPORTED}
HOLDS |= {role: holds for holds, roles in _ROLES.items() for role in roles}
HEADINGS, HEADING_PATTERNS = Vocabulary(SYNONYMS), _patterns("heading patterns")
WORDS, REPAYMENT_WORDS = _patterns("words"), _patterns("repayments")
CONVENTION_HINTS, TWICE_A_YEAR = _patterns("convention hints"), _patterns("twice a year")
DIRECTION_WORDS, DEPOSIT_CLASS_WORDS = _patterns("directions"), _patterns("deposit classes")
_DAY_COUNT_WORDS = _patterns("day counts")

PRICES = ("clean price", "price", "full price", "row price", "ask", "bid")  # the best first
QUOTES = (*PRICES, "discount rate")
FACES_PRICED = {"per 100": 100, "32nds": 100, "per 1000": 1_000, "per 1": 1}


def _face(text: str) -> float:
    if (face := parse_small_number(text.replace(",", ""))[0]) <= 0:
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

_NUMBERING = re.compile(r"^\W?(?:[一二三]|\d|[abAB]|I+)[.、)）] ?(?=\w\w)")
_DATE = re.compile(
    r"\d[-/. ]+\w{1,9}[-/., ]+\d\d|\d{4}[-/. ]\d\d?[-/. ]\d|年 ?\d+ ?月 ?\d|\d\d?[a-z]{3}\d\d|"
    r"[a-z]{3}[-/. ]*\d{4}$|[a-z]{3}[-/. ]+\d\d?\w*[-/., ]+\d\d|"
    r"[a-z]\d+\.\d+\.\d|^'?((19|2\d)\d{6}|[2-7]\d{4})(\.0*)?$"
)
_TENOR_WORD = re.compile(r"\b(y|yrs?|years?|m|mos?|months?|d|days?)\b")


@lru_cache(maxsize=4096)
def role_of(heading: str) -> str:
    """The role that a heading names, or nothing if it is unknown."""
    words = " ".join(heading_words(heading))
    guesses = (role for role, pattern in HEADING_PATTERNS.items() if pattern.search(words))
    return HEADINGS.role(heading) or next(guesses, "")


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
    return bool(_DATE.search(word)) and not _TENOR_WORD.search(word)


def side_in(text: str) -> str:
    """The side of the balance sheet that a cell names, or nothing."""
    role = HEADINGS.role(_NUMBERING.sub("", text))
    return role if role in ("asset", "liability") else ""


def day_count_in(text: str) -> str:
    """The day count that a cell names, or nothing."""
    word = re.sub(r"[\s.()]", "", plain(text))
    return next((name for name, words in _DAY_COUNT_WORDS.items() if words.fullmatch(word)), "")


def repayment_in(text: str) -> str:
    """The way of repaying that a cell names, or nothing."""
    return word_in(text, REPAYMENT_WORDS)


def word_in(text: str, patterns: dict[str, re.Pattern[str]]) -> str:
    """The name of the first of these patterns that a cell matches, or nothing."""
    word = plain(text).replace("_", " ")
    return next((name for name, words in patterns.items() if words.search(word)), "")
