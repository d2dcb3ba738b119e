"""The sheets of a workbook, or a DataFrame, as rows of the text that each cell stands for."""

import datetime
import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

import python_calamine as calamine

from analysis import limits
from analysis.errors import InputError
from analysis.files.tables.cell_formats import surveyor
from analysis.files.tables.numerals import EITHER_WAY, is_figure
from analysis.files.tables.table import Row, Sheet

_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")


def sheets(content: bytes) -> list[Sheet]:
    """The worksheets of an xlsx, xlsb, xls or ods file. Each is read only when it is asked for."""
    if not content.startswith(b"PK") and _ENCRYPTED in content:
        raise InputError("This workbook has a password. Save a copy of it without one.")
    with _reporting_damage():
        survey_of = surveyor(content)
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))

    def rows(name: str) -> Iterator[Row]:
        with _reporting_damage():
            survey = survey_of(name)
            sheet = book.get_sheet_by_name(name)
            values = sheet.to_python(skip_empty_area=False)
            merged = sheet.merged_cell_ranges or []
        text_of = lru_cache(maxsize=50_000, typed=True)(cell_text)  # coupons and dates recur
        grid = [[cell if type(cell) is str else text_of(cell) for cell in row] for row in values]
        for (row, column), write in survey.writers.items():
            if isinstance(write, str):
                grid += [[] for _ in range(row + 1 - len(grid))]
                grid[row] += [""] * (column + 1 - len(grid[row]))
                grid[row][column] = write or grid[row][column]
            elif row < len(values) and column < len(values[row]):
                value = values[row][column]
                if isinstance(value, int | float) and not isinstance(value, bool):
                    grid[row][column] = write(value) or grid[row][column]
        for (top, column), (bottom, _) in merged:
            fill_down(grid, top, bottom, column)
        yield from enumerate(grid, 1)

    return [
        Sheet(each.name, rows(each.name), hidden=each.visible != calamine.SheetVisibleEnum.Visible)
        for each in book.sheets_metadata
        if each.typ == calamine.SheetTypeEnum.WorkSheet
    ]


@contextmanager
def _reporting_damage() -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit, MemoryError):
        raise
    except BaseException:  # a panic in calamine's Rust code is no ordinary Exception
        raise InputError(
            "This is not a workbook, or it is damaged or has a password. If it is a zip archive, "
            "unpack it. Otherwise open it in a spreadsheet, and save the table as .xlsx or CSV."
        ) from None


def cell_text(value: Any) -> str:
    """A stored value as text that the rest of the reader cannot mistake."""
    if isinstance(value, float):
        text = repr(float(value)).removesuffix(".0")
        # A stored 1.234 has a decimal point, and a fourth decimal proves that it is one.
        return text + "0" if text[-4:-3] == "." and EITHER_WAY.fullmatch(text.lstrip("-")) else text
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, datetime.datetime):
        return value.date().isoformat()
    return str(value)


def fill_down(grid: list[list[str]], top: int, bottom: int, column: int) -> None:
    """A label or a date merged over several rows belongs to each. An amount would recur."""
    label = "".join(grid[top][column : column + 1]) if top < len(grid) else ""
    if label and (not is_figure(label) or re.search(r"[^\W\d]|\d-\d", label)):
        for cells in grid[top + 1 : bottom + 1]:
            if any(cells):
                cells += [""] * (column + 1 - len(cells))
                cells[column] = label


def frame_rows(frame: object) -> Iterator[Row]:
    """The header, and the rows numbered from 1. An index with a name, or of labels, is a column."""
    import pandas as pd

    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"Give the path of a file or a DataFrame, not a {type(frame).__name__}.")
    limits.ROWS.check(len(frame))
    limits.COLUMNS.check(frame.shape[1])
    limits.CELLS.check(frame.size)
    index = frame.index.to_frame(index=False)
    header, columns = [], []
    if any(frame.index.names) or frame.index.dtype.kind not in "iu":
        header = ["" if name is None else str(name) for name in frame.index.names]
        columns = [cells for _, cells in index.items()]
    for heading, cells in frame.items():
        levels = heading if isinstance(heading, tuple) else (heading,)
        header.append(" ".join(map(cell_text, levels)))
        columns.append(cells)
    texts = [
        ["" if gap else cell_text(cell) for cell, gap in zip(cells, cells.isna(), strict=True)]
        for cells in columns
    ]
    yield 0, header
    yield from enumerate(map(list, zip(*texts, strict=True)), 1)
