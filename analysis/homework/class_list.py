"""The students of a class, from any table that has a column of ids."""

import re
import unicodedata

from analysis import limits
from analysis.files.tables.header import Header
from analysis.files.tables.headings import Vocabulary
from analysis.files.tables.reading import Expected, Source, read_table
from analysis.files.tables.table import Row, quoted

_HEADINGS = Vocabulary(
    {
        "id": ["id", "student id", "student number", "student no", "id number", "学号", "username"],
        "name": ["name", "full name", "student name", "student", "姓名"],
        "first name": ["first name", "given name"],
        "last name": ["last name", "family name", "surname"],
    }
)
# A name that Windows, macOS and Linux all accept, and that no command takes for a flag.
_SAFE = re.compile(r"(?!(?i:con|prn|aux|nul|com\d|lpt\d) *(\.|$))\w([\w.@+' -]{0,58}\w)?")


def read_class(
    source: Source, sheet: str | None = None, encoding: str | None = None
) -> tuple[dict[str, str], list[str]]:
    """Each student's name under their id, and the notices of the reader."""
    advice = "A class list needs a column with the heading id, and may have one called name."
    expected = Expected(_is_header, advice, locate=_first_header, has_figures=False)
    table = read_table(source, expected, sheet, encoding)
    limits.STUDENTS.check(len(table))
    columns = _HEADINGS.columns_by_role(table.header)
    ids = columns["id"][0]
    if len(columns["id"]) > 1:
        table.notice("More than one column could hold the ids. This one was used.", column=ids)
    roles = ["name"] if "name" in columns else ["first name", "last name"]
    names = [table.columns[columns[role][0]] for role in roles if role in columns]

    students: dict[str, str] = {}
    rows_of_files: dict[str, int] = {}
    for row, student in enumerate(table.columns[ids]):
        student = unicodedata.normalize("NFC", student)
        if not student:
            raise table.error("This student has no id. Give one, or remove the row.", row, ids)
        if not _SAFE.fullmatch(student):
            raise table.error(
                f"The id {quoted(student)} is not safe as the name of a file. Use up to 60 letters "
                "and digits, with hyphens, dots or spaces between them if you wish.",
                row,
                ids,
            )
        # Windows and macOS take Ann and ann for the same file.
        first = rows_of_files.setdefault(unicodedata.normalize("NFKC", student).casefold(), row)
        if first != row:
            raise table.error(
                f"The id {quoted(student)} repeats the one in row {table.row_numbers[first]}. "
                "Give each student an id of their own. Capital letters do not tell ids apart.",
                row,
                ids,
            )
        students[student] = " ".join(" ".join(cells[row] for cells in names).split())
    return students, table.notices


def _is_header(cells: list[str]) -> bool:
    return "id" in map(_HEADINGS.role, cells)


def _first_header(rows: list[Row]) -> Header | None:
    """The header is one row. A student under it could pass for more headings, or for units."""
    found = (Header(cells, at, at + 1) for at, (_, cells) in enumerate(rows) if _is_header(cells))
    return next(found, None)
