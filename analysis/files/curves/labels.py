"""What a layout of rates may say, and what a label says: a tenor, a kind of rate or a publisher.

The knowledge itself is in `headings.yml`, `words.yml` and the layouts in `publishers/`.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

from analysis.files.layout import Form, Layout
from analysis.files.layout_file import publishers_in, yes_or_no
from analysis.files.tables.columns import RATE_UNITS, TIME_UNITS
from analysis.files.tables.dates import ORDERS
from analysis.files.tables.headings import Vocabulary, heading_words
from analysis.files.tables.numerals import plain, tenor_years
from analysis.files.tables.table import load_data
from analysis.files.tables.words import parse_frequency
from analysis.valuation.rates import CONTINUOUS

TENOR_UNITS = TIME_UNITS | {"business days": 252}


def as_key(compounding: float) -> float | str:
    """A compounding as a layout writes it."""
    if compounding == CONTINUOUS:
        return "continuous"
    return int(compounding) if compounding % 1 == 0 else compounding


FORM = Form(
    settings={
        "quote": ("par", "zero", "discount"),
        "compounding": lambda text: as_key(parse_frequency(text)),
        "across": ("tenors", "dates"),
        "tenors": dict,
        "series": str,
        "side by side": yes_or_no,
        "well above zero": yes_or_no,
    },
    roles={
        "date": {"dates": ORDERS},
        "years": {"unit": TENOR_UNITS, "dates": ORDERS},
        "rate": {"unit": RATE_UNITS},
        **{role: {} for role in ("discount", "compounding", "tenor unit", "month", "day")},
    },
    synonym=lambda word: "years" if word == "tenor" else word,
    rivals={"rate": ["discount"], "discount": ["rate"]},
)
HEADINGS = Vocabulary(load_data(Path(__file__).with_name("headings.yml")))
WORDS: dict[str, Any] = load_data(Path(__file__).with_name("words.yml"))
PUBLISHERS = publishers_in(Path(__file__).with_name("publishers"), FORM)


@dataclass(frozen=True)
class Tenor:
    """The tenor in a label, and the `rest` of the label, which is the same along one curve.

    A `bare` tenor is a number with no unit, so `years` holds just that number. One that is not
    `exact` was found among other words. A publisher's code may also tell the `kind` of rate.
    """

    years: float
    rest: str = ""
    publisher: Layout | None = None
    bare: bool = False
    exact: bool = True
    is_code: bool = False
    kind: str = ""

    @property
    def text(self) -> str:
        """The tenor as a layout writes it, such as `6M`."""
        if self.bare:
            return f"{self.years:.15g}"
        counted = (f"{round(self.years * n)}{unit}" for unit, n in zip("YMWD", _SHORT, strict=True))
        return next((each for each in counted if tenor_years(each) == self.years), f"{self.years}Y")


def _codes(publisher: Layout) -> list[tuple[str, float, str]]:
    """Each pattern of a publisher's codes, its tenor if it spells none, and its kind of rate."""
    kind, listed = publisher.get("quote") or "", (publisher.get("tenors") or {}).items()
    return [
        *((pattern, 0, kind) for pattern in publisher.signs("codes")),
        *((pattern, 0, "forward") for pattern in publisher.signs("forward codes")),
        *(
            (re.escape(plain(code)), tenor_years(text) or float(text), kind)
            for code, text in listed
        ),
    ]


_SHORT = (1, 12, 365 / 7, 365)
_IN_A_YEAR = TIME_UNITS | {"hundredths": 100}
_CODES = [
    (re.compile(rf"(?<![a-z\d])(?:{pattern})(?![a-z\d])"), years, kind, publisher)
    for publisher in PUBLISHERS
    for pattern, years, kind in _codes(publisher)
]
_STYLES = [(style, publisher) for publisher in PUBLISHERS for style in publisher.signs("style")]
_NUMBER = r"\d{1,5}(?:[.,]\d+)?"
_BARE = re.compile(rf"(x|y|r|t|z|yield|rate|zero|spot|maturity|tenor|term|mat)?[ _.]?({_NUMBER})")
_UNIT_FIRST = re.compile(rf"([mw]|years?|months?)[ _.]?({_NUMBER})")
_COUNT_AND_WORD = re.compile(rf"(?<![\d.,])({_NUMBER})[ _.-]?([a-zа-яñ]+|[^\W\da-z_]{{1,2}})")
_UNDERSCORE_AS_POINT = re.compile(r"(?<!\d)(\d\d?)_(?=(00?|25|50?|75)(?!\d))")
_COUNTS_IN_WORDS = {"one": 1, "two": 2, "three": 3, "four": 4, "five": 5, "six": 6, "seven": 7}
_COUNTS_IN_WORDS |= {"eight": 8, "nine": 9, "ten": 10, "twelve": 12, "fifteen": 15, "twenty": 20}
_COUNTS_IN_WORDS |= {"thirty": 30}
_COUNT_IN_WORDS = re.compile(rf"(?<![a-z-])({'|'.join(_COUNTS_IN_WORDS)})(?=[ _-]?(year|month))")


def columns_by_role(header: list[str]) -> dict[str, list[int]]:
    """The columns for each role. Failing a known one, any heading that speaks of tenors will do."""
    roles = HEADINGS.columns_by_role(header)
    if "time" not in roles:
        for column in roles.get("", []):
            if _names_tenors(header[column]):
                roles[""].remove(column)
                return roles | {"time": [column]}
    return roles


@lru_cache(maxsize=4096)
def _names_tenors(heading: str) -> bool:
    words = " ".join(heading_words(heading))
    return len(words) < 30 and mentions("tenor_words", words) and not mentions("rate_words", words)


@lru_cache(maxsize=8192)
def tenor_in(label: str) -> Tenor | None:
    """The tenor that a heading or a series name gives, or None if it gives none, or several."""
    text = " ".join(plain(label[:400]).split())
    for pattern, years, kind, publisher in _CODES:
        if code := pattern.search(text):
            counts = code.groupdict().items()
            years += sum(float(count) / _IN_A_YEAR[unit] for unit, count in counts if count)
            rest = f"{text[: code.start()]} {text[code.end() :]}".strip()
            return Tenor(years, rest, publisher, exact="flag" not in text, is_code=True, kind=kind)
    text = _UNDERSCORE_AS_POINT.sub(r"\1.", text)
    word = re.sub(r"\(?(%|bps?)\)?$", "", text).strip()
    if found := _BARE.fullmatch(word):
        count = float(found[2].replace(",", "."))
        return Tenor(count, found[1] or "", bare=True, exact=not found[1])
    if (plain_years := tenor_years(word)) is not None:
        styled = (publisher for style, publisher in _STYLES if re.fullmatch(style, word))
        return Tenor(plain_years, publisher=next(styled, None))
    if found := _UNIT_FIRST.fullmatch(word):
        return Tenor(tenor_years(found[2] + found[1]) or 0, exact=False)
    return _tenor_among_words(_COUNT_IN_WORDS.sub(lambda n: str(_COUNTS_IN_WORDS[n[1]]), text))


def _tenor_among_words(text: str) -> Tenor | None:
    """As in `Bund 10Y`, `2-year yield` or `5-year 6-month`, but not `10Y less 2Y`."""
    parts = []
    for found in _COUNT_AND_WORD.finditer(text):
        count, word = found.groups()
        # Chinese runs on without a space, and a Reuters code has a T after its unit.
        unit = word if not word.isascii() and not tenor_years(f"1{word[0]}") else word[0]
        years = tenor_years(count + word) or (
            tenor_years(count + unit) if not word.isascii() or word in ("yt", "mt") else None
        )
        if years and years <= 100:
            parts.append((years, found))
    if not parts:
        return None
    (years, first), (last_years, last) = parts[0], parts[-1]
    if len(parts) == 2 and last_years < 1 <= years and not text[first.end() : last.start()].strip():
        return Tenor(years + last_years, text[: first.start()] + text[last.end() :], exact=False)
    if any(each != years for each, _ in parts):
        return None
    return Tenor(years, text.replace(first[0], " ").strip(), exact=False)


def said(topic: str, texts: Iterable[str]) -> Any:
    """What the first of `texts` to speak of it says of `quotes`, `compounding` or `units`."""
    for text in texts:
        if meaning := _said_in(topic, text[:2_000]):
            return meaning
    return None


@lru_cache(maxsize=8192)
def _said_in(topic: str, text: str) -> Any:
    words = plain(text).replace("_", " ")
    return next((key for key, pattern in WORDS[topic].items() if re.search(pattern, words)), None)


def mentions(topic: str, text: str) -> bool:
    return re.search(WORDS[topic], plain(text[:2_000]).replace("_", " ")) is not None


def kind_of(label: str, tenor: Tenor | None = None) -> str:
    """Par, zero, discount, forward or other, or nothing if the label does not say."""
    if mentions("bank_discounts", label):
        return "other"
    if not (tenor and tenor.exact) and mentions("not_rates", label.partition(" | ")[0]):
        return "other"
    return (tenor and tenor.kind) or said("quotes", [label]) or ""
