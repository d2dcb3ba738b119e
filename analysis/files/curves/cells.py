"""The cells of a curve under its layout. Each is read alone, and nothing is guessed."""

import datetime
import re
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from analysis.errors import InputError
from analysis.files.curves.labels import TENOR_UNITS, WORDS
from analysis.files.layout import Layout
from analysis.files.options import flag
from analysis.files.tables import columns, dates
from analysis.files.tables.headings import heading_unit
from analysis.files.tables.numerals import MISSING, is_figure, plain, tenor_years
from analysis.files.tables.table import Table, listed, quoted
from analysis.valuation.arrays import Dates, Floats

UNDATED = datetime.date.min
_NO_QUOTE = MISSING | {"-999.99", "-9999", "-999"}


@dataclass(frozen=True, eq=False)
class Cells:
    """The rows of one curve. Its `days` and its `years` broadcast over its `rates`."""

    table: Table
    layout: Layout
    as_of: datetime.date | None = None

    @cached_property
    def roles(self) -> dict[str, int]:
        return self.layout.columns(self.table)

    @cached_property
    def quoted(self) -> list[int]:
        """The columns that hold the rates, or the discount factors."""
        if self.layout.get("across") == "dates":
            return [i for i, heading in enumerate(self.table.header) if dates.is_date(heading)]
        if self.layout.get("across") == "tenors":
            headings = self.layout.get("tenors") or ()
            return [self.layout.column(self.table, each, ("", "tenors")) for each in headings]
        return [self.roles[role] for role in ("rate", "discount") if role in self.roles][:1]

    def source(self, role: str) -> tuple[Table, int] | None:
        """The column of the `years` or the `date`. If they run across, their headings make one."""
        if role == "date" and self.roles.get(role, -1) == self.roles.get("years"):
            return None  # the dates are those of maturity
        if self.layout.get("across") != {"years": "tenors", "date": "dates"}[role]:
            return (self.table, self.roles[role]) if role in self.roles else None
        texts = [self.table.header[column] for column in self.quoted]
        if role == "years":
            texts = list(self.layout.get("tenors").values())
        above = [self.table.row_numbers[0] - 1] * len(texts)
        name = self.layout.get("across")
        return replace(self.table, header=[name], columns=[texts], row_numbers=above), 0

    def days(self, role: str = "date", earliest_year: int = 1950) -> Dates:
        if not (source := self.source(role)):
            return np.array([[UNDATED]], dtype="datetime64[D]")
        every, order = np.ones(len(source[0]), dtype=bool), self.layout.need("dates", role)
        return self._spread(dates.days(*source, every, order, earliest_year), source[0])

    def years(self) -> Floats:
        if not (source := self.source("years")):
            raise self.table.error("The layout gives no column of 'years', and no tenors.")
        if self.layout.need("dates", "years"):
            return self._years_to_maturity(source[1])
        table, column = source
        per_year = TENOR_UNITS[self.layout.need("unit", "years")]
        years = columns.years(table, column, np.ones(len(table), dtype=bool), per_year)
        return self._spread(years, source[0])

    def _spread(self, values: np.ndarray, source: Table) -> np.ndarray:
        return values[:, np.newaxis] if source is self.table else values[np.newaxis]

    def _years_to_maturity(self, column: int) -> Floats:
        start = self.days()
        if not self.source("date"):
            if not (day := self.as_of or dates.date_in(self.table.title)):
                raise self.table.error(
                    "These are dates, and a curve needs tenors. If they are maturity dates, give "
                    f"the day of the curve with {flag('as_of')}. If they are the history of one "
                    "rate, head its column with its tenor, such as '10Y'.",
                    column=column,
                )
            start = np.array([[day]], dtype="datetime64[D]")
        # A year of two digits is in whichever century does not put it before the curve.
        quietly = Cells(replace(self.table, notices=[]), self.layout)
        early, late = (quietly.days("years", century) for century in (1950, 2000))
        years = (np.where(early < start, late, early) - start).astype(float) / 365
        fault = f"lies before the day of the curve. Check {flag('as_of')}."
        self.table.refuse((years < 0).any(axis=1), column, fault)
        return years

    @cached_property
    def figures(self) -> tuple[Floats, Floats]:
        """Each cell's number or NaN, and what its own unit divides it by, or 0 if it has none."""
        table = self.table
        read = [columns.checked(table, each, table.where(each, bool)) for each in self.quoted]
        found, own = np.transpose(read, (1, 2, 0))
        signs = [heading_unit(table.header[each]) for each in self.quoted]
        if len(set(signs)) > 1:  # no one unit serves for all, so each heading gives its own
            own = np.where(own, own, [columns.RATE_UNITS.get(sign, 0) for sign in signs])
        return found, own

    @cached_property
    def values(self) -> Floats:
        """The rates as decimals, or the discount factors."""
        found, own = self.figures
        if self.layout.get("quote") == "discount":
            factors = found / np.maximum(own, 1)
            fault = "is no discount factor. Give the value of 1, such as 0.95."
            self._refuse((factors <= 0) | (factors > 2), fault)
            return factors
        rates = columns.in_decimals(found, own, self.layout.need("unit", "rate"))
        self._refuse(
            np.abs(rates) > 1,
            "is beyond 100% a year. Give a rate, not an amount, with its unit: 5% or 500bp. Or "
            f"give the unit of the whole file with {flag('unit')}.",
        )
        return rates

    def rates(self) -> Floats:
        """Decimal rates. Discount factors give continuous ones, though today's gives none."""
        if self.layout.get("quote") != "discount":
            return self.values
        return -np.log(self.values) / np.where((years := self.years()) > 0, years, np.nan)

    def _refuse(self, faulty: np.ndarray, message: str) -> None:
        for place, column in enumerate(self.quoted):
            self.table.refuse(faulty[:, place], column, message)


def stacked(table: Table, blocks: list[list[int]]) -> Table:
    """Tables that stand side by side, put one under another."""
    header, cells = [*table.header], [column * len(blocks) for column in table.columns]
    for first, *rest in zip(*blocks, strict=True):
        cells[first] = [cell for column in (first, *rest) for cell in table.columns[column]]
        for column in rest:
            header[column], cells[column] = "", [""] * len(cells[column])
    return replace(table, header=header, columns=cells, row_numbers=table.row_numbers * len(blocks))


def with_quotes(table: Table, layout: Layout) -> Table:
    """The table less the rows that quote nothing, such as holidays, and any summary."""
    chosen, means = Cells(table, layout).quoted, layout.get("means", "rate") or {}
    cells, is_quoted = [*table.columns], np.zeros(len(table), dtype=bool)
    for column in chosen:
        meant = {text: "" for text in set(cells[column]) if plain(text) in _NO_QUOTE} | means
        cells[column] = [meant.get(text, text) for text in cells[column]]
        is_quoted |= np.fromiter(map(bool, cells[column]), dtype=bool)
    summary = re.compile(rf"(?:{WORDS['summaries']}):?")
    for row in table.where(0, lambda text: summary.fullmatch(plain(text))).nonzero()[0][:20]:
        # Beside a tenor or a date of its own, a word such as "low" is the name of a curve.
        keys = [each[row] for column, each in enumerate(cells) if column and column not in chosen]
        if not any(keys) or is_figure(cells[0][0]) or tenor_years(cells[0][0]):
            table.notice(f"Skipped the row {quoted(cells[0][row])}, which is a summary.", row)
            is_quoted[row] = False
    if not is_quoted.any():
        raise table.error("There are no rates under the header. Fill in at least one.")
    return replace(table, columns=cells).without(np.flatnonzero(~is_quoted).tolist())


def with_whole_cells(table: Table, layout: Layout) -> Table:
    """The table with each date and each tenor in one cell, and with a tenor for each code."""
    table, roles = layout.edited(table), layout.columns(table)
    for role, parts, between in (("date", ("month", "day"), "-"), ("years", ("tenor unit",), "")):
        if role in roles and (rest := [table.columns[roles[p]] for p in parts if p in roles]):
            rows = zip(table.columns[roles[role]], *rest, strict=True)
            table = table.with_column(roles[role], [between.join(row) for row in rows])
    tenors = layout.get("tenors") or {}
    for text in tenors.values():
        if tenor_years(text) is None and not re.fullmatch(r"\d+(\.\d+)?", text):
            place = layout.decisions["", "tenors"].place
            raise InputError(f"{place}: {quoted(text)} is not a tenor such as 6M, 10Y or 2.5.")
    if not tenors or "years" not in roles:
        return table
    codes = table.columns[column := roles["years"]]
    if others := [code for code in dict.fromkeys(codes) if code not in tenors]:
        table.notice(f"Left out the rows for {listed(others)}, which have no tenor.", column=column)
    unknown = [row for row, code in enumerate(codes) if code not in tenors]
    return table.with_column(column, [tenors.get(code, "") for code in codes]).without(unknown)
