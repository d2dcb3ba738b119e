"""Finding the header among the first rows of a sheet, though it be under a title or in two rows."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise, zip_longest

from analysis.files.tables.headings import is_unit
from analysis.files.tables.numerals import MISSING, is_figure, plain
from analysis.files.tables.table import Row, Table

_NAMED = 8  # headings that a notice spells out


@dataclass(frozen=True)
class Header:
    """The headings, and their place: the rows from `start` up to `stop` among those searched."""

    headings: list[str]
    start: int
    stop: int
    notice: str = ""


@dataclass(frozen=True)
class Expected:
    """How to tell the table that is wanted, and what to say when there is none.

    `prefer` scores the tables of several sheets, so that the best can be read without asking.
    `header_for` gives the headings of a layout that has none, from its first row of figures.
    `locate` finds a header that one row alone does not show, from all the first rows.
    In a table that `has_figures`, closing rows of mere words are notes.
    """

    is_header: Callable[[list[str]], bool]
    advice: str
    prefer: Callable[[Table], float] | None = None
    header_for: Callable[[list[str]], list[str] | None] | None = None
    locate: Callable[[list[Row]], Header | None] | None = None
    has_figures: bool = True


def find_header(rows: list[Row], expected: Expected) -> Header | None:
    """The first header in `rows`, which are trimmed and not empty."""
    if expected.locate and (found := expected.locate(rows)):
        return found
    for place, (_, cells) in enumerate(rows):
        if expected.is_header(cells):
            return _with_row_below(rows, _with_row_above(rows, place, expected), expected)
    for place in range(len(rows) - 1):
        if _could_join(rows[place], rows[place + 1]):
            joined = _joined(rows[place][1], rows[place + 1][1])
            if expected.is_header(joined):
                return _with_row_below(rows, _in_two_rows(rows, joined, place), expected)
    for place, (_, cells) in enumerate(rows[:3]):
        if expected.header_for and (headings := expected.header_for(cells)):
            shown = ", ".join(headings[:_NAMED]) + " and so on" * (len(headings) > _NAMED)
            notice = f"There is no header, so the columns were read as {shown}."
            return Header(headings, place, place, notice)
    return None


def _above_figures(rows: list[Row]) -> Header | None:
    """The first row of words that is about as full as a row with figures straight under it."""
    for place, ((_, cells), (_, below)) in enumerate(pairwise(rows)):
        fits = 2 * _filled(cells) > _filled(below) and len(cells) >= len(below) - below.count("")
        if fits and _is_words(cells) and any(map(is_figure, below)):
            return Header(cells, place, place + 1)
    return None


ANY_TABLE = Expected(lambda _: False, "Put a row of headings on top.", locate=_above_figures)


def _with_row_above(rows: list[Row], place: int, expected: Expected) -> Header:
    """The header, joined to the row above if it needs that row or that row is nearly as full."""
    lower = rows[place][1]
    if place and _could_join(rows[place - 1], rows[place]):
        upper = rows[place - 1][1]
        named = [heading for heading in lower if heading]
        fills_gaps = any(above and not below for above, below in zip_longest(upper, lower))
        if fills_gaps or len(set(named)) < len(named) or _filled(upper) > max(2, len(named) / 2):
            for headings in (_joined(upper, lower), _joined_where_needed(upper, lower)):
                if expected.is_header(headings):
                    return _in_two_rows(rows, headings, place - 1)
    return Header(lower, place, place + 1)


def _with_row_below(rows: list[Row], header: Header, expected: Expected) -> Header:
    """The header with what follows it: the rest of its words, a translation, or a row of units."""
    if header.stop + 1 >= len(rows):
        return header
    upper, (number, lower), following = header.headings, rows[header.stop], rows[header.stop + 1][1]
    units = [cell if is_unit(cell) else "" for cell in lower]
    words = [cell for cell in lower if not is_unit(cell) and plain(cell) not in MISSING]
    # A row such as "Cash, USD" has a unit too, but none above a figure.
    has_units = any(unit and is_figure(cell) for unit, cell in zip(units, following, strict=False))
    if has_units and len(words) <= _filled(units) and not any(map(is_figure, words)):
        headings = [
            f"{heading} ({unit.strip('()[]（） ')})" if unit and heading else heading
            for heading, unit in zip(upper, units + [""] * len(upper), strict=False)
        ]
        notice = f"{header.notice} Row {number} was read as the units of the columns.".strip()
        return Header(headings, header.start, header.stop + 1, notice)
    above_figures = any(
        plain(cell) not in MISSING and is_figure(below)
        for cell, below in zip(lower, following, strict=False)
    )
    if header.stop - header.start == 1 and above_figures and _is_words(lower):
        if expected.is_header(lower) and _filled(lower) == _filled(upper):
            notice = f"Row {number} repeats the header in other words, and was skipped."
            return _with_row_below(
                rows, Header(upper, header.start, header.stop + 1, notice), expected
            )
        if expected.is_header(joined := _joined(upper, lower)):
            return _with_row_below(rows, _in_two_rows(rows, joined, header.start), expected)
    return header


def _in_two_rows(rows: list[Row], headings: list[str], start: int) -> Header:
    notice = f"Rows {rows[start][0]} and {rows[start + 1][0]} were read together as the header."
    return Header(headings, start, start + 2, notice)


def _could_join(upper: Row, lower: Row) -> bool:
    return upper[0] + 1 == lower[0] and _is_words(upper[1]) and not any(map(is_figure, lower[1]))


def _is_words(cells: list[str]) -> bool:
    return _filled(cells) > 1 and not any(is_figure(cell) or cell.endswith(":") for cell in cells)


def _filled(cells: list[str]) -> int:
    return sum(map(bool, cells))


def _joined(upper: list[str], lower: list[str]) -> list[str]:
    """Each column's two headings as one. A group's heading spreads to names that would recur."""
    headings, group, times = [], "", Counter(lower)
    for above, below in zip_longest(upper, lower, fillvalue=""):
        group = above or group
        if below and times[below] > 1:
            above = group
        if is_unit(below) and above:
            below = f"({below.strip('()[]（） ')})"
        headings.append(above if above == below else f"{above} {below}".strip())
    return headings


def _joined_where_needed(upper: list[str], lower: list[str]) -> list[str]:
    times = Counter(lower)
    pairs = zip_longest(lower, _joined(upper, lower), fillvalue="")
    return [below if below and times[below] == 1 else joined for below, joined in pairs]
