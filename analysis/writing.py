"""Writing results so that nothing is half written and no name becomes a formula."""

import csv
import io
import uuid
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from analysis.errors import InputError

EXCEL_MARK = "\ufeff"
"""The byte-order mark. Without it, Excel reads a CSV file in the machine's legacy encoding."""

Grid = Iterable[Sequence[Any]]

_FORMULA_STARTS = ("=", "+", "-", "@")
_LONGEST_CELL = 32_767  # Excel's limit, in characters


def picture_format(path: Path) -> str:
    """`png` or `svg`, as the name of a picture's file asks."""
    kind = path.suffix.lower().removeprefix(".")
    if kind not in ("png", "svg"):
        raise InputError(f"Cannot draw in {path}. Give the picture a name ending in .png or .svg.")
    return kind


def refuse_to_replace(path: Path, inputs: Iterable[Path]) -> None:
    """Refuse a path for a result if it is one of the files that were read."""
    try:
        is_input = path.exists() and any(each.exists() and path.samefile(each) for each in inputs)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from None
    if is_input:
        raise InputError(f"{path} is an input, and would be replaced. Choose another name.")


def write_atomically(path: Path, content: str | bytes, inputs: Iterable[Path] = ()) -> None:
    """Put `content` at `path` in one step. A path that is one of `inputs` is refused."""
    refuse_to_replace(path, inputs)
    draft = path.parent / f".{uuid.uuid4().hex}.part"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            draft.write_bytes(content.encode() if isinstance(content, str) else content)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from None


def grid_of(rows: Sequence[Mapping[str, Any]]) -> list[list[Any]]:
    """Rows that are dictionaries, as a row of headings and then rows of cells."""
    columns = list(dict.fromkeys(column for row in rows for column in row))
    return [columns, *([row.get(column) for column in columns] for row in rows)]


def workbook_bytes(sheets: Grid | Mapping[str, Grid]) -> bytes:
    """An xlsx file of one sheet, or of several by their titles. Each first row is the headings.

    Text is stored as text, so that Excel neither runs `=1+1` nor drops the zero of `019547`.
    """
    from xlsxwriter import Workbook

    buffer = io.BytesIO()
    with Workbook(buffer, {"constant_memory": True, "nan_inf_to_errors": True}) as workbook:
        for title, grid in (sheets if isinstance(sheets, Mapping) else {"Sheet1": sheets}).items():
            _fill(workbook.add_worksheet(title), grid)
    return buffer.getvalue()


def _fill(sheet: Any, grid: Grid) -> None:
    sheet.freeze_panes(1, 0)
    sheet.set_column(0, 0, 28)
    sheet.set_column(1, 50, 14)
    for row, cells in enumerate(grid):
        for column, cell in enumerate(cells):
            if isinstance(cell, bool):
                sheet.write_boolean(row, column, cell)
            elif isinstance(cell, int | float):
                sheet.write_number(row, column, cell)
            elif cell is not None:
                _write_text(sheet, row, column, str(cell)[: _LONGEST_CELL - 1])


def _write_text(sheet: Any, row: int, column: int, text: str) -> None:
    # XlsxWriter takes text between <r> and </r> for markup of its own, and does not escape it.
    sheet.write_string(row, column, f" {text}" if text.startswith("<r>") else text)


def csv_text(rows: Sequence[Mapping[str, Any]]) -> str:
    """Rows as CSV. Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    return csv_of_grid(grid_of(rows))


def csv_of_grid(grid: Iterable[Iterable[Any]]) -> str:
    """The same, from rows of cells."""
    buffer = io.StringIO()
    csv.writer(buffer, lineterminator="\n").writerows(map(_as_text, cells) for cells in grid)
    return buffer.getvalue()


def _as_text(cell: Any) -> Any:
    if not isinstance(cell, str):
        return cell
    cell = cell.replace("\r", " ")
    if not cell.lstrip().startswith(_FORMULA_STARTS):
        return cell
    is_number = cell[1:].replace(".", "", 1).isdecimal() and cell[0] in "+-"
    return cell if is_number else f"'{cell}"
