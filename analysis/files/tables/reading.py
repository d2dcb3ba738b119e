"""The one way from a file to a table: find the sheet, the header and the rows under it."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from itertools import chain, islice
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from analysis import limits
from analysis.errors import InputError, unknown_name
from analysis.files.options import flag
from analysis.files.tables import delimited
from analysis.files.tables.dates import is_date
from analysis.files.tables.header import Expected, find_header
from analysis.files.tables.numerals import MISSING, is_figure, plain
from analysis.files.tables.table import NO_FIGURES, Row, RowError, Sheet, Table, listed, quoted

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["Expected", "Source", "read_table", "read_tables", "source_name"]

Source: TypeAlias = "str | Path | pd.DataFrame"

_ROWS_SEARCHED = 200
_CELLS_SEARCHED = 20_000  # so that a wide file with no header is refused quickly
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_OTHER_FORMATS = {b"%PDF": "a PDF", b"\x1f\x8b": "a compressed file"}


class NoTableError(InputError):
    """No sheet of the source has the header that was expected."""


def source_name(source: Source) -> str:
    """What messages call a file or a DataFrame."""
    return str(source) if isinstance(source, str | PathLike) else "DataFrame"


def read_table(
    source: Source, expected: Expected, sheet: str | None = None, encoding: str | None = None
) -> Table:
    """The table in a text file, a workbook or a DataFrame. A file's content tells its format."""
    return best_table(read_tables(source, expected, sheet, encoding), expected)


def best_table(tables: list[Table], expected: Expected) -> Table:
    """The only table, or the one that `expected` prefers to all the others."""
    if len(tables) == 1:
        return tables[0]
    scores = [expected.prefer(table) if expected.prefer else 0 for table in tables]
    best = [table for table, score in zip(tables, scores, strict=True) if score == max(scores)]
    if len(best) > 1:
        raise tables[0].error(
            f"The sheets {listed(table.sheet for table in tables)} each hold such a table. "
            f"Choose one with {flag('sheet')}."
        )
    others = listed(table.sheet for table in tables if table is not best[0])
    best[0].notice(
        f"Read the sheet {quoted(best[0].sheet)}, and not {others}. "
        f"To choose, pass {flag('sheet')}."
    )
    return best[0]


def read_tables(
    source: Source, expected: Expected, sheet: str | None = None, encoding: str | None = None
) -> list[Table]:
    """The table of each visible sheet that has one, or of the sheet that is named."""
    name = source_name(source)
    with _naming(name):
        if not isinstance(source, str | PathLike):
            from analysis.files.tables import workbook

            return _from_sheets(name, [Sheet("", workbook.frame_rows(source))], expected, sheet)
        content = _content(Path(source))
        if content.startswith(_WORKBOOKS):
            from analysis.files.tables import workbook

            return _from_sheets(name, workbook.sheets(content), expected, sheet)
        text, guess, codec = delimited.decode_with_codec(content, encoding)
        tables = _from_text(name, text, expected, sheet)
        if guess:
            for table in tables:
                table.notices.insert(0, f"{name}: {guess}")
        return [replace(table, encoding=codec) for table in tables]


@contextmanager
def _naming(name: str) -> Iterator[None]:
    try:
        yield
    except RowError as error:
        raise InputError(f"{name}, {error}") from None
    except InputError as error:
        raise type(error)(f"{name}: {error}") from None


def _content(path: Path) -> bytes:
    try:
        limits.FILE_BYTES.check(path.stat().st_size)
        with path.open("rb") as file:
            content = file.read(limits.FILE_BYTES.most + 1)  # a pipe has no size to check first
    except OSError as error:
        raise InputError(f"Cannot read the file: {error.strerror}. Check the path.") from None
    limits.FILE_BYTES.check(len(content))
    for signature, kind in _OTHER_FORMATS.items():
        if content.startswith(signature):
            raise InputError(f"This is {kind}. Save the table as CSV or as a workbook.")
    return content


def _from_text(name: str, text: str, expected: Expected, sheet: str | None) -> list[Table]:
    if text[:1_000].lstrip().startswith("<"):
        from analysis.files.tables import markup

        if sheets := markup.sheets(text):
            return _from_sheets(name, sheets, expected, sheet)
    if sheet is not None:
        raise InputError(f"This is a text file, which has no sheets. Leave {flag('sheet')} out.")
    limits.ROWS.check(max(text.count("\n"), text.count("\r")) - 1)
    for delimiter in delimited.likely_delimiters(text):
        if delimiter != " ":
            limits.CELLS.check(text.count(delimiter))
        elif delimited.has_marks_but_no_spaces(text):
            break  # or a sentence above the figures might pass for a header
        if table := _table(name, Sheet("", delimited.rows(text, delimiter)), expected, delimiter):
            return [table]
    first_line = next((line.strip() for line in io.StringIO(text[:9999], None) if line.strip()), "")
    seen = f"No header found (the file begins {quoted(first_line)})"
    raise NoTableError(f"{seen if first_line else 'It is empty'}. {expected.advice}")


def _from_sheets(
    name: str, sheets: list[Sheet], expected: Expected, wanted: str | None
) -> list[Table]:
    searched = [sheet for sheet in sheets if not sheet.hidden]
    if wanted is not None:
        searched = [each for each in sheets if each.name.strip().lower() == wanted.strip().lower()]
        if not searched:
            raise unknown_name("sheet", wanted, [sheet.name for sheet in sheets])
    tables, faults = [], []
    for sheet in searched:
        try:
            if table := _table(name, sheet, expected, delimiter=""):
                tables.append(table)
        except InputError as error:
            if len(searched) == 1:
                raise
            place = "," if isinstance(error, RowError) else ":"
            faults.append(f"sheet {quoted(sheet.name)}{place} {error}")
    if faults and not tables:
        raise InputError(f"In the {faults[0]}")
    if not tables:
        names = [sheet.name for sheet in searched if sheet.name]
        where = f" on the sheet{'s' * (len(names) > 1)} {listed(names)}" if names else ""
        raise NoTableError(f"No header found{where}. {expected.advice}")
    for table in tables:
        table.notices.extend(f"{name}: Could not read the {fault}" for fault in faults)
    if len(tables) == 1 < len(searched) and not faults:
        tables[0].notice(f"Read the sheet {quoted(tables[0].sheet)}. No other has such a table.")
    return tables


def _table(name: str, sheet: Sheet, expected: Expected, delimiter: str) -> Table | None:
    first, fault = _first_rows(sheet.rows)
    header = find_header(first, expected)
    if header is None:  # under the wrong delimiter quotes look broken, so a fault means nothing
        return None
    if fault:
        raise fault
    headings = [" ".join(heading.split()) for heading in header.headings]
    while not headings[-1]:
        headings.pop()
    limits.COLUMNS.check(len(headings))
    repeats = [_padded(cells, len(headings)) for _, cells in first[header.start : header.stop]]
    body = _Body(len(headings), delimiter)
    body.gather(chain(first[header.stop :], sheet.rows), repeats)
    titles = [_padded(cells, len(headings)) for _, cells in first[: header.start]]
    stop, reason = body.end(expected, titles)
    if stop == 0:
        raise InputError(NO_FIGURES)
    table = Table(
        name,
        headings,
        body.columns(stop),
        body.numbers[:stop],
        title="\n".join(" ".join(filter(None, cells)) for _, cells in first[: header.start]),
        delimiter=delimiter,
        sheet=sheet.name,
        above=[cells for _, cells in first[: header.stop]],
    )
    if header.notice:
        table.notice(header.notice)
    if reason:
        table.notices.append(f"{name}, row {body.numbers[stop]}: {reason}")
    return table


def _first_rows(rows: Iterator[Row]) -> tuple[list[Row], RowError | None]:
    """The rows among which the header is sought, and the fault that cut them short, if one did."""
    first: list[Row] = []
    seen = 0
    try:
        filled = (row for row in rows if "".join(row[1]).strip())
        for number, cells in islice(filled, _ROWS_SEARCHED):
            first.append((number, [cell.strip() for cell in cells[: limits.COLUMNS.most + 1]]))
            seen += len(cells)
            if seen > _CELLS_SEARCHED and len(first) > 20:
                break
    except RowError as fault:
        return first, fault
    return first, None


def _padded(cells: list[str], width: int) -> list[str]:
    return (cells + [""] * width)[:width]


@dataclass
class _Body:
    """The rows under a header, in one flat list, which is much quicker than a list for each."""

    width: int
    delimiter: str
    numbers: list[int] = field(default_factory=list)
    cells: list[str] = field(default_factory=list)
    too_long: dict[int, list[str]] = field(default_factory=dict)
    too_short: list[int] = field(default_factory=list)

    def gather(self, rows: Iterator[Row], repeats: list[list[str]]) -> None:
        """Take every row but the empty ones and the header's repeats."""
        for number, cells in rows:
            if not "".join(cells).strip():
                continue
            if len(cells) != self.width:
                if "".join(cells[self.width :]).strip():
                    self.too_long[len(self.numbers)] = cells
                elif self.delimiter == " ":
                    self.too_short.append(len(self.numbers))
                cells = _padded(cells, self.width)
            if cells in repeats:
                self.too_long.pop(len(self.numbers), None)
                continue
            self.numbers.append(number)
            self.cells += cells
            if len(self.numbers) % 1_000 == 1:
                limits.ROWS.check(len(self.numbers))
                limits.CELLS.check(len(self.cells))

    def row(self, index: int) -> list[str]:
        cells = (
            self.too_long.get(index) or self.cells[index * self.width : (index + 1) * self.width]
        )
        return [cell.strip() for cell in cells]

    def end(self, expected: Expected, titles: list[list[str]]) -> tuple[int, str]:
        """Where the table stops, and why if that is before the last row."""
        stop, reason = len(self.numbers), ""
        after_gaps = [i for i in range(1, stop) if self.numbers[i] > self.numbers[i - 1] + 1]
        for start in after_gaps[:_ROWS_SEARCHED]:
            if self._opens_another_table(start, expected) or self._starts_again(start, titles):
                stop = start
                reason = "Another table begins here, under a title of its own. It was not read."
                break
        wider = min(self.too_long, default=stop)
        if 0 < wider < stop and expected.is_header(cells := self.row(wider)):
            stop, heading = wider, " ".join(next(filter(None, cells)).split())
            reason = f"Another table begins here, under {quoted(heading)}. It was not read."
        prose = stop
        while prose and expected.has_figures and self._is_prose(prose - 1):
            prose -= 1
        # A row of words that touches the table and fits it may be a faulty row, so it is kept.
        starts = [i for i in (*after_gaps, *self.too_long) if 0 < prose <= i < stop]
        if starts:
            stop = min(starts)
            note = quoted(next(filter(None, self.row(stop))))
            reason = reason or f"Skipped the note {note}, and any under it."
        self._check_widths(stop)
        return stop, reason

    def _is_prose(self, index: int) -> bool:
        filled = list(filter(None, self.row(index)))
        if len(filled) == 2 and filled[0].endswith((":", "：")):  # such as "As of:" and a date
            return "total" not in filled[0].lower()
        is_sentence = filled[0].count(" ") > 6 and index in self.too_long
        return (is_sentence and sum(map(is_figure, filled)) < 2) or not any(map(is_figure, filled))

    def _opens_another_table(self, start: int, expected: Expected) -> bool:
        """Whether a title starts here, with a different header under it."""
        for index in range(start, min(start + 30, len(self.numbers))):
            cells = self.row(index)
            if sum(map(bool, cells)) > 2 or self.width < 3:
                if index > start + 1 and expected.is_header(cells):
                    return True
                return index > start and self._heads_other_figures(index)
        return False

    def _starts_again(self, start: int, titles: list[list[str]]) -> bool:
        """Whether the table's date comes again. A fund then lists what its own funds hold."""
        cells = self.row(start)
        return cells in titles and sum(map(bool, cells)) == 2 and is_date(cells[1])

    def _heads_other_figures(self, index: int) -> bool:
        """Whether this row is all distinct names, of another width, and has figures under it."""
        names = list(filter(None, self.row(index)))
        are_names = not any(is_figure(name) or plain(name) in MISSING for name in names)
        return (
            are_names
            and len(set(names)) == len(names) != self.width
            and names == self.row(index)[: len(names)]
            and index + 1 < len(self.numbers)
            and any(map(is_figure, self.row(index + 1)))
        )

    def _check_widths(self, stop: int) -> None:
        index = min((*self.too_long, *self.too_short), default=stop)
        if index >= stop:
            return
        if index not in self.too_long:
            raise RowError(
                self.numbers[index],
                "A cell is missing, and spaces do not show which. Fill it in, or use commas.",
            )
        extra = quoted("".join(self.too_long[index][self.width :]).strip())
        mend = {
            ",": "Put quotes round any cell with a comma",
            " ": "Put quotes round any cell with a space",
        }.get(self.delimiter, "Give its column a heading")
        raise RowError(
            self.numbers[index], f"{extra} lies beyond the last column. {mend}, or remove it."
        )

    def columns(self, stop: int) -> list[list[str]]:
        end = stop * self.width
        return [list(map(str.strip, self.cells[i : end : self.width])) for i in range(self.width)]
