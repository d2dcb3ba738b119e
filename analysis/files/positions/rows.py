"""A table under a layout: its columns by their roles, and the rows that cannot be valued."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import compress
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from analysis.errors import InputError
from analysis.files.layout import Layout
from analysis.files.positions.habits import HOLDS, WORDS, direction_in, is_blank, role_of, side_in
from analysis.files.positions.result import Refusal, describe_refusals
from analysis.files.tables import columns, dates
from analysis.files.tables.numerals import SMALL, plain
from analysis.files.tables.table import Mask, Table
from analysis.valuation.arrays import Dates, Floats

Terms = dict[str, NDArray[Any]]  # the arguments of `Instruments`, with one entry a row

_VAGUE = ("kind", "band", "maturity type", "rate type", "repayment", "frequency", "floating")
_PROSE = 60  # characters in a cell, beyond which it is a remark and not a label


@dataclass(eq=False)
class Rows:
    """Reads each cell by the layout alone. A role that the layout lacks reads as blanks.

    A method that takes `wanted` reads those rows, by default the filled ones, and refuses a cell
    that it cannot read. The other rows get NaN.
    """

    table: Table
    layout: Layout
    names: list[str] = field(default_factory=list)
    refusals: list[Refusal] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.roles = self.layout.columns(self.table)
        self.refused = np.zeros(len(self), dtype=bool)
        self.every = ~self.refused

    def __len__(self) -> int:
        return len(self.table)

    def first(self, *roles: str) -> str:
        """The first of these roles that the table has, or nothing."""
        return next((role for role in roles if role in self.roles), "")

    @property
    def are_bonds(self) -> bool:
        """Whether the rows are the terms of bonds and loans, and not cash flows."""
        return not self.first("amount", "asset", "liability")

    def holding(self, *kinds: str) -> list[str]:
        """The table's roles that hold one of these kinds of thing, as `roles.yml` groups them."""
        return [role for role in self.roles if HOLDS[role] in kinds]

    def is_off(self, role: str) -> bool:
        return self.layout.headings.get(role) == ""

    def heading(self, role: str) -> str:
        return self.table.header[self.roles[role]] if role in self.roles else ""

    def cells(self, role: str) -> list[str]:
        return self.table.columns[self.roles[role]] if role in self.roles else [""] * len(self)

    def where(self, role: str, test: Callable[[str], object]) -> Mask:
        return self.table.where(self.roles.get(role), test)

    def parsed(self, role: str, parse: Callable[[str], Any]) -> NDArray[Any]:
        """`parse` of each cell. Its errors gain a place."""
        if role not in self.roles:
            return np.full(len(self), parse(""))
        return np.array(self.table.parsed(self.roles[role], parse))

    def filled(self, role: str) -> Mask:
        if role in self.roles and any(map(is_blank, self.table.shapes(self.roles[role]))):
            return ~self.where(role, is_blank)
        return self.every & (role in self.roles)

    # Numbers and dates

    def figures(self, role: str) -> Floats:
        """The numbers as they are written, for a guess or a check. Any other cell is NaN."""
        if role not in self.roles:
            return np.full(len(self), np.nan)
        is_large = HOLDS[role] in ("money", "value", "price")
        mark = self.layout.get("decimal mark") if is_large else SMALL
        return columns.figures(self.table, self.roles[role], mark)[0]

    def rate_figures(self, role: str) -> Floats:
        """The same for rates, as decimals. All are NaN while their unit is not decided."""
        if role not in self.roles or not (unit := self.layout.get("unit", role)):
            return np.full(len(self), np.nan)
        return columns.in_decimals(*columns.figures(self.table, self.roles[role]), unit)

    def amounts(self, role: str, wanted: Mask | None = None) -> Floats:
        if not (wanted := self._wanted(role, wanted)).any():
            return np.full(len(self), np.nan)
        mark = self.layout.get("decimal mark")
        return columns.amounts(self.table, self.roles[role], wanted, mark)

    def rates(self, role: str, wanted: Mask | None = None) -> Floats:
        """Rates, spreads or shares, as decimals."""
        if not (wanted := self._wanted(role, wanted)).any():
            return np.full(len(self), np.nan)
        found, own = columns.checked(self.table, self.roles[role], wanted)
        is_bare = (np.nan_to_num(found)[own == 0] != 0).any()
        rates = columns.in_decimals(found, own, self.layout.need("unit", role) if is_bare else "bp")
        message = "is beyond 100%. Give a rate, not an amount, with its unit: 5% or 500bp."
        self.stop_at(np.abs(rates) > 1, role, message)
        return rates

    def times(self, role: str, wanted: Mask | None = None) -> Floats:
        """Years from now."""
        if not (wanted := self._wanted(role, wanted)).any():
            return np.full(len(self), np.nan)
        per_year = columns.TIME_UNITS[self.layout.need("unit", role)]
        mark = self.layout.get("decimal mark")
        return columns.years(self.table, self.roles[role], wanted, per_year, mark)

    def days(self, role: str, earliest: ArrayLike, wanted: Mask | None = None) -> Dates:
        """Dates. A year of two digits falls in the century from that row's `earliest` year."""
        wanted, days = self._wanted(role, wanted), np.full(len(self), "NaT", "datetime64[D]")
        for year in np.unique(np.broadcast_to(earliest, len(self))[wanted]).tolist():
            rows, order = wanted & np.equal(earliest, year), self.layout.need("dates", role)
            days[rows] = dates.days(self.table, self.roles[role], rows, order, year)[rows]
        return days

    def _wanted(self, role: str, wanted: Mask | None) -> Mask:
        return self.filled(role) if wanted is None else wanted & (role in self.roles)

    # Words

    def labels(self) -> list[str]:
        """Each row's name, or else its code, or else nothing."""
        pairs = zip(self.cells("name"), self.cells("id"), strict=True)
        return [own or second for own, second in pairs]

    def sides(self) -> list[str]:
        faulty = self.where("side", lambda text: text and not side_in(text))
        self.stop_at(faulty & ~self.swaps, "side", "is not a side. Write asset or liability.")
        owed = self.where("side", lambda text: side_in(text) == "liability")
        return np.where(owed & ~self.swaps, "liability", "asset").tolist()

    @cached_property
    def swaps(self) -> Mask:
        """The rows with the direction of a swap, which stand among the assets."""
        directed = (self.where(role, direction_in) for role in ("side", "direction"))
        return np.logical_or(*directed) & self.are_bonds

    def marking(self, *roles: str) -> list[int]:
        """The columns with these roles, and the unread ones whose headings name them."""
        taken = self.roles.values()
        return [
            column
            for role in roles
            if not self.is_off(role)
            for column, heading in enumerate(self.table.header)
            if column == self.roles.get(role) or (column not in taken and role_of(heading) == role)
        ]

    @cached_property
    def name_columns(self) -> list[int]:
        """The columns that name or describe a row."""
        described = (each for each in self.marking("") if is_description(self.table.header[each]))
        return [*self.marking("name", "description"), *described]

    @cached_property
    def word_columns(self) -> list[int]:
        """The columns that may say what kind of thing a row is. Names and remarks are not such."""
        return [
            column
            for column in self.marking(*_VAGUE, "direction", "")
            if not WORDS["free text"].search(plain(self.table.header[column]))
            and re.search(r"[^\W\d]{2}", self.wording(column))
        ]

    @property
    def telling_columns(self) -> list[int]:
        """In a list of securities a name is a description. Elsewhere it is the user's own label."""
        return self.word_columns + self.name_columns * ("maturity" in self.roles)

    def wording(self, column: int) -> str:
        """A column's distinct cells, one a line, with every digit 0: quick to search."""
        if (key := ("wording", column)) not in self.table.remembered:
            shapes = "\n".join(self.table.shapes(column))
            self.table.remembered[key] = _words(shapes).replace("1", "0")
        return self.table.remembered[key]

    def saying(self, pattern: re.Pattern[str], among: Iterable[int]) -> Mask:
        """The rows that have the words of `pattern` in any of these columns."""
        found = ~self.every
        for column in among:
            if pattern.search(self.wording(column)):
                most = 1_000 if column in self.name_columns else _PROSE
                found |= self.table.where(
                    column,
                    lambda text: len(text) < most and pattern.search(_words(text)),  # noqa: B023
                )
        return found

    # Messages

    def notice(self, message: str, role: str = "", rows: ArrayLike | None = None) -> None:
        """Add a notice. With `rows`, it points at the first of them, and needs there to be one."""
        if rows is None or np.any(rows):
            row = None if rows is None else int(np.argmax(rows))
            self.table.notice(message, row, self.roles.get(role))

    def error(self, message: str, role: str, row: int | None = None) -> InputError:
        return self.table.error(message, row, self.roles.get(role))

    def stop_at(self, faulty: ArrayLike, role: str, message: str) -> None:
        """Raise at the first faulty cell, if there is one. `message` follows the cell's text."""
        if role in self.roles:
            self.table.refuse(faulty, self.roles[role], message)

    def refuse(self, rows: Mask, where: str | int, reason: str) -> None:
        """Mark rows that cannot be valued, for a role or a column. A row keeps its first reason."""
        if new := np.flatnonzero(rows & ~self.refused).tolist():
            self.refused[new] = True
            numbers = [self.table.row_numbers[row] for row in new]
            heading = self.heading(where) if isinstance(where, str) else self.table.header[where]
            self.refusals.append(Refusal(numbers, [self.names[i] for i in new], heading, reason))

    def quietly(self) -> "Rows":
        """The same rows for a trial, whose notices nobody sees."""
        return Rows(replace(self.table, notices=[]), self.layout)

    def without(self, rows: Mask) -> "Rows":
        if not rows.any():
            return self
        if rows.all() and self.refusals:
            raise InputError(describe_refusals(self.table.source, self.refusals))
        table = self.table.without(np.flatnonzero(rows).tolist())
        return Rows(table, self.layout, list(compress(self.names, ~rows)), self.refusals)


def is_description(heading: str) -> bool:
    """Whether an unknown heading stands over a publisher's other name for each row."""
    words = plain(heading)
    return bool(WORDS["describing heading"].search(words) and not WORDS["owner"].search(words))


def _words(text: str) -> str:
    return plain(text).replace("_", " ")
