"""A result's sentences and tables, written as text for a terminal or as HTML for a notebook."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from html import escape
from itertools import repeat
from typing import Any, Self

import numpy as np
from wcwidth import wcswidth

from analysis.text import printable, printable_lines

MOST_ROWS_SHOWN = 40  # in a notebook

_USUAL_FORMAT = ",.4f"
_WIDEST_LABEL = 48  # a longer one pushes its own row aside, not the whole table


@dataclass(frozen=True)
class Section:
    """One table of a result, held as whole columns so that a million rows print quickly.

    `columns` maps each heading to its values, as a DataFrame does. A number that is None, NaN or
    masked is left blank. `formats` holds the formats that are not `,.4f`. The last `totals` rows
    are set apart, and are shown even when others are left out.
    """

    title: str
    columns: Any
    formats: Mapping[str, str] = field(default_factory=dict)
    totals: int = 0

    @classmethod
    def of_rows(cls, title: str, rows: Sequence[Mapping[str, Any]], **others: Any) -> Self:
        """The same from rows that are dictionaries, which need not all have every key."""
        headings = dict.fromkeys(heading for row in rows for heading in row)
        return cls(title, {each: [row.get(each) for row in rows] for each in headings}, **others)


def as_text(parts: Sequence[str | Section], most_rows: int | None = None) -> str:
    """Sentences and tables as plain text, with every row unless `most_rows` is given.

    The first table is the result itself, so only the later ones are introduced by their titles.
    """
    blocks, is_first = [], True
    for part in parts:
        if isinstance(part, str):
            blocks.append(printable_lines(part))
        else:
            title = "" if is_first else f"{printable(part.title)}:\n"
            blocks.append(title + _text_table(part, most_rows))
            is_first = False
    return "\n\n".join(blocks)


def as_html(parts: Sequence[str | Section]) -> str:
    """Sentences and tables as HTML, with only the first rows of a long table."""
    return "\n".join(
        f"<p>{html_lines(part)}</p>" if isinstance(part, str) else _html_table(part)
        for part in parts
    )


def html_lines(text: str) -> str:
    return escape(printable_lines(text)).replace("\n", "<br>")


def _text_table(section: Section, most_rows: int | None) -> str:
    columns = []
    for heading, cells, is_number in _written(section, most_rows):
        column = [printable(heading), *cells]
        if is_number:
            columns.append(list(map(str.rjust, column, repeat(max(map(len, column))))))
        else:
            columns.append(_padded(column))
    header, *lines = map(str.rstrip, map("  ".join, zip(*columns, strict=True)))
    rule = "  ".join("-" * wcswidth(column[0]) for column in columns)
    if section.totals:
        lines.insert(-section.totals, rule)
    return "\n".join([header, rule, *lines])


def _padded(cells: list[str]) -> list[str]:
    # A Chinese character takes two places on a terminal.
    widths = [len(cell) if cell.isascii() else wcswidth(cell) for cell in cells]
    widest = min(max(widths), _WIDEST_LABEL)
    return [cell + " " * (widest - width) for cell, width in zip(cells, widths, strict=True)]


def _html_table(section: Section) -> str:
    from analysis.display.tables import table_html, text_cell

    written = _written(section, MOST_ROWS_SHOWN)
    columns = [
        [(escape(cell), "number") if is_number else text_cell(cell) for cell in cells]
        for _, cells, is_number in written
    ]
    headings = [heading for heading, *_ in written]
    return table_html(headings, list(zip(*columns, strict=True)), section.title)


def _written(section: Section, most_rows: int | None) -> list[tuple[str, list[str], bool]]:
    """Each column's heading, the text of its cells, and whether it holds numbers."""
    written: list[tuple[str, list[str], bool]] = []
    for heading, values in section.columns.items():
        first = next((value for value in values if value is not None), "")
        is_number = not isinstance(first, str | bool | np.bool_)
        values = np.ma.asarray(values, float).filled(np.nan) if is_number else np.array(values, "O")
        end = len(values) - section.totals
        shown = end if most_rows is None else min(end, most_rows)
        values = np.delete(values, slice(shown, end))
        spec = section.formats.get(heading, _USUAL_FORMAT).removeprefix("z")
        cells = _numbers(values, spec) if is_number else list(map(_words, values.tolist()))
        if shown < end:
            cells.insert(shown, "" if written else f"... and {end - shown:,} more")
        written.append((heading, cells, is_number))
    return written


def _numbers(values: np.ndarray, spec: str) -> list[str]:
    if spec == _USUAL_FORMAT and not (np.signbit(values) | (values >= 999)).any():
        # With no sign and no thousands to write, the % operator is much the quicker.
        cells = list(map("%.4f".__mod__, values.tolist()))
    else:
        cells = list(map(float.__format__, values.tolist(), repeat(f"z{spec}")))
    for row in np.flatnonzero(np.isnan(values)).tolist():
        cells[row] = ""
    return cells


def _words(value: str | bool | None) -> str:
    if isinstance(value, str):
        return printable(value)
    return "" if value is None else "yes" if value else "no"
