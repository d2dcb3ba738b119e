"""What the results of all the calculators share: notices, tables, a figure and files."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from analysis import writing
from analysis.calculators.sections import MOST_ROWS_SHOWN, Section, as_html, as_text, html_lines
from analysis.errors import InputError, NoSolutionError

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Result(ABC):
    """What every calculator returns. In a notebook it shows as a few sentences and tables.

    Attributes
    ----------
    notices : tuple of str
        Everything that was assumed, guessed or left out. The commands print these to standard
        error. Read them before you rely on the numbers.
    inputs : tuple of Path
        The files that were read. `to_csv`, `to_excel` and `plot` refuse to replace them.

    Examples
    --------
    >>> import pandas as pd
    >>> from analysis.calculators import risk
    >>> result = risk(pd.DataFrame({"time": [2], "amount": [121]}), rate=0.10)
    >>> result.to_frame()["value"].round(2).tolist()
    [100.0]
    """

    notices: tuple[str, ...] = ()
    inputs: tuple[Path, ...] = ()

    @abstractmethod
    def to_frame(self) -> "DataFrame":
        """The main table of the result, unrounded, with rates as decimals and times in years."""

    def to_csv(self, path: str | Path) -> None:
        """Write `to_frame()` as a CSV file that Excel opens properly, and in which no name runs."""
        writing.write_atomically(
            Path(path), writing.EXCEL_MARK + writing.csv_text(self._rows()), self.inputs
        )

    def to_excel(self, path: str | Path) -> None:
        """Write `to_frame()` as an xlsx workbook, in which every name stays text."""
        content = writing.workbook_bytes(writing.grid_of(self._rows()))
        writing.write_atomically(Path(path), content, self.inputs)

    def _rows(self) -> list[dict[str, Any]]:
        frame = self.to_frame()
        return frame.astype(object).where(frame.notna(), None).to_dict("records")

    def figure(self) -> "Figure":
        """The picture that `plot` draws, as a Matplotlib figure that you may change."""
        return self._picture()[0]

    def plot(self, path: str | Path | None = None) -> None:
        """Show the result's picture in a notebook, or write it to a PNG or SVG file at `path`."""
        from analysis.calculators.pictures import image
        from analysis.display.figures import show_figure

        if path is None:
            show_figure(*self._picture())
        else:
            kind = writing.picture_format(Path(path))
            writing.write_atomically(Path(path), image(self.figure(), kind), self.inputs)

    def _picture(self) -> tuple["Figure", str]:
        """The figure, and a description for a reader who cannot see it."""
        raise InputError("This result has no picture. Use to_frame() to see its numbers.")

    @abstractmethod
    def _sections(self) -> list[str | Section]:
        """The sentences and tables that show the result, in a terminal and in a notebook alike."""

    def to_text(self) -> str:
        """The sentences and tables as the command prints them: every row, and no notices."""
        return as_text(self._sections())

    def __repr__(self) -> str:
        notices = (f"Notice: {each}" for each in self.notices)
        return as_text([*self._sections(), *notices], MOST_ROWS_SHOWN)

    def _repr_html_(self) -> str:
        from analysis.display.prose import NO_MATHS

        html = as_html(self._sections())
        if self.notices:
            items = "".join(f"<li>{html_lines(each)}</li>" for each in self.notices)
            html += f"\n<p><strong>Notices</strong></p>\n<ul>{items}</ul>"
        return f'<div class="{NO_MATHS}">\n{html}\n</div>'


@contextmanager
def gathering_notices() -> Iterator[list[str]]:
    """A list for a calculation's notices. If it fails, they become notes on the error.

    What a reader assumed is often the cause of a later failure, so it must not be lost.
    """
    notices: list[str] = []
    try:
        yield notices
    except (InputError, NoSolutionError) as error:
        for notice in dict.fromkeys(notices):
            error.add_note(notice)
        raise


def paths_among(*sources: object) -> tuple[Path, ...]:
    """Those of a calculator's sources that are files."""
    return tuple(Path(source) for source in sources if isinstance(source, str | Path))
