"""A table of text that knows where each cell came from, so that an error can point at it."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import compress
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from analysis.errors import InputError

T = TypeVar("T")
Row = tuple[int, list[str]]  # its number, as a spreadsheet counts rows, and its cells
Mask = NDArray[np.bool_]

NO_FIGURES = "There are no figures under the header. Add at least one row."
_ALL_ONES = str.maketrans("023456789", "1" * 9)


class RowError(InputError):
    """A fault in one row, met before there is a table. The reader adds the file's name."""

    def __init__(self, number: int, message: str) -> None:
        super().__init__(f"row {number}: {message}")


@dataclass(frozen=True)
class Sheet:
    """One grid of text, before its header is known. Its rows can be read once."""

    name: str
    rows: Iterator[Row]
    hidden: bool = False


@dataclass(frozen=True)
class Table:
    """Columns of trimmed text. `notices` gathers all that was assumed in reading them.

    `title` is the text above the header, a line for each row. `above` holds the cells of every
    row before the figures, the header's included.
    """

    source: str
    header: list[str]
    columns: list[list[str]]
    row_numbers: list[int]
    title: str = ""
    delimiter: str = ""
    notices: list[str] = field(default_factory=list)
    sheet: str = ""
    above: list[list[str]] = field(default_factory=list)
    encoding: str = ""  # only if it had to be guessed

    def __len__(self) -> int:
        return len(self.row_numbers)

    def row(self, index: int) -> list[str]:
        return [cells[index] for cells in self.columns]

    @cached_property
    def remembered(self) -> dict[tuple[Any, ...], Any]:
        """What has been worked out from the cells, so that no column is parsed twice."""
        return {}

    def shapes(self, column: int) -> set[str]:
        """A column's distinct cells once every digit is 1. Many prices share a few shapes."""
        if ("shapes", column) not in self.remembered:
            alike = "\0".join(self.columns[column]).translate(_ALL_ONES)
            self.remembered["shapes", column] = set(alike.split("\0"))
        return self.remembered["shapes", column]

    def where(self, column: int | None, test: Callable[[str], object]) -> Mask:
        """The rows whose cell passes `test`, which is called once for each distinct text."""
        cells = [] if column is None else self.columns[column]
        if not (passing := set(filter(test, set(cells)))):
            return np.zeros(len(self), dtype=bool)
        return np.fromiter(map(passing.__contains__, cells), bool, len(cells))

    def with_column(self, column: int, cells: list[str]) -> "Table":
        return replace(self, columns=[*self.columns[:column], cells, *self.columns[column + 1 :]])

    def without(self, rows: Sequence[int]) -> "Table":
        """This table less some rows. The two share their notices."""
        dropped = set(rows)
        if not dropped:
            return self
        keep = [index not in dropped for index in range(len(self))]
        if not any(keep):
            raise self.error(NO_FIGURES)
        columns = [list(compress(cells, keep)) for cells in self.columns]
        return replace(self, columns=columns, row_numbers=list(compress(self.row_numbers, keep)))

    def error(self, message: str, row: int | None = None, column: int | None = None) -> InputError:
        return InputError(self._located(message, row, column))

    def notice(self, message: str, row: int | None = None, column: int | None = None) -> None:
        self.notices.append(self._located(message, row, column))

    def notice_unused(self, used: Collection[int | None]) -> None:
        """Name the columns that hold something and were not read."""
        unused = [
            quoted(heading) if heading else f"number {column + 1}"
            for column, heading in enumerate(self.header)
            if column not in used and any(self.columns[column])
        ]
        if unused:
            rest = f" and {len(unused) - 8} more" if len(unused) > 8 else ""
            self.notice(f"Columns not used: {', '.join(unused[:8])}{rest}.")

    def refuse(self, faulty: ArrayLike, column: int, message: str) -> None:
        """Raise at the first faulty row, if there is one. `message` follows the cell's text."""
        if np.any(faulty):
            row = int(np.argmax(faulty))
            raise self.error(f"{quoted(self.columns[column][row])} {message}", row, column)

    def parsed(self, column: int, parse: Callable[[str], T]) -> list[T]:
        """`parse` of each cell, called once for each distinct text. Its errors gain a place."""
        cells, meanings = self.columns[column], {}
        for text in dict.fromkeys(cells):
            try:
                meanings[text] = parse(text)
            except InputError as error:
                raise self.error(str(error), cells.index(text), column) from None
        return [meanings[text] for text in cells]

    def _located(self, message: str, row: int | None, column: int | None) -> str:
        place = self.source
        if row is not None:
            place += f", row {self.row_numbers[row]}"
        if column is not None:
            heading = self.header[column]
            place += f", column {quoted(heading) if heading else column + 1}"
        return f"{place}: {message}"


def quoted(text: str) -> str:
    """A user's text in quotes, cut short enough for a message."""
    return repr(text if len(text) <= 40 else f"{text[:37]}...")


def listed(texts: Iterable[str], most: int = 8) -> str:
    """Some of a user's texts, each in quotes."""
    every = list(texts)
    rest = f" and {len(every) - most} more" if len(every) > most else ""
    return ", ".join(map(quoted, every[:most])) + rest


def load_data(path: Path) -> Any:
    """One of the YAML files that hold the readers' knowledge of headings and publishers."""
    import yaml

    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    return yaml.load(path.read_text(encoding="utf-8"), loader)
