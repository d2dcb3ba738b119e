"""Tables in one style, whose every shown digit nbval can compare."""

from collections.abc import Mapping, Sequence
from html import escape
from itertools import zip_longest
from numbers import Real
from typing import Any

import pandas as pd

from analysis.display.prose import NO_MATHS, show
from analysis.text import formatted

Cell = tuple[str, str]  # HTML content and CSS class
SPANNED: Cell = ("", "spanned")  # gives its room to the cell on its left
_LONG_TEXT = 24


def show_table(
    data: pd.DataFrame | Mapping[str, Any] | Sequence[Mapping[str, Any]],
    formats: str | Mapping[str, str] | None = None,
    caption: str = "",
) -> None:
    """Show columns, rows or a data frame. `formats` is one format, or one a column.

    An index is shown only if it has a name. Missing values are blank, and text stays text.
    """
    frame = pd.DataFrame(data)
    frame = frame.reset_index() if frame.index.name else frame
    columns = []
    for name, values in frame.items():
        default = ",d" if pd.api.types.is_integer_dtype(values) else ",.2f"
        spec = formats if isinstance(formats, str) else (formats or {}).get(str(name), default)
        cells = [_cell(value, spec) for value in values]
        if any(kind == "number" for _, kind in cells):  # a range or a note lines up with them
            cells = [(html, "number") for html, _ in cells]
        columns.append(cells)
    rows = list(zip(*columns, strict=True))
    show_html(table_html([str(name) for name in frame.columns], rows, caption))


def show_html(html: str) -> None:
    show("text/html", html)


def table_html(
    headings: Sequence[str],
    rows: Sequence[Sequence[Cell]],
    caption: str = "",
    row_attributes: Sequence[Mapping[str, str]] = (),
) -> str:
    """A table that scrolls sideways when it is too wide for the page."""
    numeric = [any(row[i][1] == "number" for row in rows) for i in range(len(headings))]
    head = "".join(
        f'<th class="{"number" if is_number else "text"}">{escape(heading)}</th>'
        for heading, is_number in zip(headings, numeric, strict=True)
    )
    body = "\n".join(_row(*each) for each in zip_longest(rows, row_attributes))
    title = f"<caption>{escape(caption)}</caption>\n" if caption else ""
    return (
        f'<div class="ratebook-table {NO_MATHS}"><table>\n{title}'
        f"<thead><tr>{head}</tr></thead>\n<tbody>\n{body}\n</tbody></table></div>"
    )


def text_cell(text: str) -> Cell:
    return escape(text), "text long" if len(text) > _LONG_TEXT else "text"


def _row(cells: Sequence[Cell], attributes: Mapping[str, str] | None) -> str:
    named = "".join(f' {name}="{escape(value)}"' for name, value in (attributes or {}).items())
    spans = [' colspan="2"' if following == SPANNED else "" for following in [*cells[1:], None]]
    shown = (
        f'<td class="{kind}"{span}>{html}</td>'
        for (html, kind), span in zip(cells, spans, strict=True)
        if (html, kind) != SPANNED
    )
    return f"<tr{named}>{''.join(shown)}</tr>"


def _cell(value: Any, spec: str) -> Cell:
    if pd.isna(value):
        return "", "text"
    if isinstance(value, bool):
        return text_cell("yes" if value else "no")
    if isinstance(value, Real):
        return formatted(value, spec), "number"
    return text_cell(str(value))
