"""A column of dates, whose order of day and month is proved, announced or refused."""

import re
from contextlib import suppress
from datetime import date, timedelta
from itertools import compress

import numpy as np

from analysis.files.tables.numerals import plain
from analysis.files.tables.table import Mask, Table, quoted
from analysis.valuation.arrays import Dates

SPREADSHEET_EPOCH = date(1899, 12, 30)
# Where the order is evident, each date must show it, as 2024-12-31 and 31/12/2024 do.
EVIDENT = "evident"
ORDERS = ("day first", "month first", EVIDENT)
_EITHER, _FAULT = "either", "fault"

# How the months begin in English, German, French, Spanish, Italian, Portuguese, Dutch and Russian.
_MONTHS = [
    re.compile(beginnings)
    for beginnings in (
        "jan|jän|ene|gen|янв",
        "feb|fév|fev|фев",
        "mar|mär|mrz|mrt|maa|мар",
        "apr|avr|abr|апр",
        "may|mai|mag|mei|ма[йя]",
        "jun|juin|giu|июн",
        "jul|juil|lug|июл",
        "aug|ao[uû]|ago|авг",
        "sep|set|сен",
        "oct|okt|ott|out|окт",
        "nov|ноя",
        "dec|dez|déc|dic|дек",
    )
]
# The year before the first of each Japanese era, and of the calendar of Taiwan.
_ERAS = {"s": 1925, "昭和": 1925, "h": 1988, "平成": 1988, "r": 2018, "令和": 2018}
_ERAS |= {"民國": 1911, "民国": 1911}

_ISO = re.compile(r"\d{4}-\d\d-\d\d", re.ASCII)
_CLOCK = re.compile(r"[t ] ?\d{1,2}:\d\d.*")
_SERIAL = re.compile(r"[2-7]\d{4}(\.0*)?")
_YEAR_FIRST = re.compile(
    r"(\d{4})(?:[-/. 年년] ?(\d\d?)[-/. 月월] ?(\d\d?)[日일.]?|(\d\d)(\d\d)(?:\.0)?)"
)
_YEAR_LAST = re.compile(r"(\d\d?)([-/. ]|\. )(\d\d?)\2(\d{4}|\d\d)")
_IN_AN_ERA = re.compile(
    rf"(?:({'|'.join(_ERAS)}) ?(\d{{1,3}}|元)|(1[0-4]\d))[-/.年] ?(\d\d?)[-/.月] ?(\d\d?)日?"
)
_NAME = r"([^\W\d_]{3,10})"
_NAMED = re.compile(
    rf"(?:[a-z]+,? )??(?:(\d\d?)(?:st|nd|rd|th)?[-/. ]*{_NAME}|"
    rf"{_NAME}[-/. ]+(\d\d?)(?:st|nd|rd|th)?(?=\D))[-/., ]*(\d{{4}}|\d\d)"
)
_NAMED_AFTER_YEAR = re.compile(rf"(\d{{4}})[-/. ]?{_NAME}(?:[-/. ]?(\d\d?))?")
_MONTH_ALONE = re.compile(
    rf"(\d{{4}})(?:[-/.: 年m] ?(\d\d?)月?|(\d\d))|(?:{_NAME}[-/. ]*|(\d\d?)[-/])(\d{{4}})"
)


def days(table: Table, column: int, wanted: Mask, order: str, earliest_year: int) -> Dates:
    """The dates on the `wanted` rows, and NaT on the others. `order` is one of `ORDERS`."""
    cells, assumed = list(compress(table.columns[column], wanted.tolist())), set[str]()
    known = {}
    for text in dict.fromkeys(cells):
        first = order.partition(" ")[0] if order != EVIDENT else _shown_order(text)
        try:
            known[text] = _date(text, first, earliest_year, assumed).toordinal()
        except ValueError:
            first = _FAULT
        if first in (_FAULT, _EITHER):
            row = int(np.flatnonzero(wanted)[cells.index(text)])
            fault = f"{quoted(text)} is not a date." if text else "The date is missing."
            if first == _EITHER:
                fault = f"The day and month of {quoted(text)} could be swapped."
            raise table.error(f"{fault} Write it as 2024-12-31.", row, column)
    for message in sorted(assumed):
        table.notice(message, column=column)
    found = np.full(len(table), "NaT", "datetime64[D]")
    found[wanted] = np.datetime64("0000-12-31") + np.fromiter(map(known.get, cells), np.int64)
    return found


def orders_shown(cells: list[str]) -> tuple[dict[str, str], list[str]]:
    """A date that proves `day` or `month` to come first, and the dates that leave it in doubt."""
    shown = {text: _shown_order(text) for text in dict.fromkeys(cells)}
    proofs: dict[str, str] = {}
    for text, order in shown.items():
        if order in ("day", "month"):
            proofs.setdefault(order, text)
    return proofs, [text for text, order in shown.items() if order == _EITHER]


def _shown_order(text: str) -> str:
    if _ISO.fullmatch(text) or not (found := _YEAR_LAST.fullmatch(_bare(text))):
        return ""
    first, second = int(found[1]), int(found[3])
    return "day" if first > 12 else "month" if second > 12 else _EITHER * (first != second)


def likely_order(doubts: list[str]) -> str:
    """Dots put the day first. So does a series that keeps its first number for over a year."""
    if "." in doubts[0]:
        return "day"
    firsts, seconds, *_ = zip(*(re.findall(r"\d+", text) for text in doubts), strict=False)
    counts = len(set(firsts)), len(set(seconds))
    return {(1, 11): "day", (11, 1): "month"}.get(counts, "") if len(doubts) > 12 else ""


def is_date(text: str) -> bool:
    """Whether a cell is a date, whichever of its day and its month comes first."""
    return bool(_readings(text))


def date_in(text: str) -> date | None:
    """The first date in a title, unless its day and month could be swapped."""
    for line in plain(text[:20_000]).splitlines():
        for pattern in (_YEAR_FIRST, _IN_AN_ERA, _YEAR_LAST, _NAMED):
            for found in re.finditer(rf"(?<![\da-z])(?:{pattern.pattern})(?!\d)", line):
                readings = {day for day in _readings(found[0]) if 1900 < day.year < 2200}
                if len(readings) == 1:
                    return readings.pop()
    return None


def _readings(text: str) -> set[date]:
    readings = set()
    for order in ("day", "month"):
        with suppress(ValueError):
            readings.add(_date(text, order, 1950, set()))
    return readings


def _date(text: str, order: str, earliest_year: int, assumed: set[str]) -> date:
    """The date, or a ValueError. What had to be taken for granted is added to `assumed`."""
    if _ISO.fullmatch(text):
        return date.fromisoformat(text)
    word = _bare(text)
    if _SERIAL.fullmatch(word):
        assumed.add("Read numbers as a spreadsheet's count of days from 1900.")
        return SPREADSHEET_EPOCH + timedelta(float(word))
    year, month, day = _parts(word, order)
    if day is None:
        assumed.add("A month without a day was read as the first of that month.")
        day = 1
    if len(year) > 2:
        return date(int(year), month, day)
    assumed.add(f"Read two-digit years as {earliest_year} to {earliest_year + 99}.")
    return date(earliest_year + (int(year) - earliest_year) % 100, month, day)


def _bare(text: str) -> str:
    return _CLOCK.sub("", plain(text[:60]).lstrip("'=").strip('"'))


def _parts(word: str, order: str) -> tuple[str, int, int | None]:
    if found := _YEAR_FIRST.fullmatch(word):
        return found[1], int(found[2] or found[4]), int(found[3] or found[5])
    if found := _YEAR_LAST.fullmatch(word):
        first, second = int(found[1]), int(found[3])
        return (found[4], first, second) if order == "month" else (found[4], second, first)
    if found := _IN_AN_ERA.fullmatch(word):
        year = _ERAS[found[1] or "民國"] + int((found[2] or found[3]).replace("元", "1"))
        return str(year), int(found[4]), int(found[5])
    if found := _MONTH_ALONE.fullmatch(word):
        year = int(found[1] or found[6])
        if 1800 < year < 2300:
            month = _month(found[4]) if found[4] else int(found[2] or found[3] or found[5])
            return str(year), month, None
    if found := _NAMED.fullmatch(word):
        return found[5], _month(found[2] or found[3]), int(found[1] or found[4])
    if found := _NAMED_AFTER_YEAR.fullmatch(word):
        return found[1], _month(found[2]), int(found[3]) if found[3] else None
    raise ValueError(word)


def _month(name: str) -> int:
    for number, beginnings in enumerate(_MONTHS, 1):
        if beginnings.match(name):
            return number
    raise ValueError(name)
