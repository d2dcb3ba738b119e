"""Whole columns of amounts, rates and times. Once its unit is known, each cell is read alone."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress

import numpy as np

from analysis import limits
from analysis.errors import InputError
from analysis.files.tables import numerals
from analysis.files.tables.numerals import COMMA, POINT, SMALL, UNCLEAR
from analysis.files.tables.table import Mask, Table
from analysis.valuation.arrays import Floats
from analysis.valuation.units import PER_UNIT

RATE_UNITS = {"percent": 100, "decimal": 1, "bp": 10_000, "per mille": 1_000}
TIME_UNITS = {"years": 1, "quarters": 4, "months": 12, "weeks": 365 / 7, "days": 365}

_FORM = re.compile(r"([^\d.,()+\n-]{0,5})-?\d(?:.*\d)?([^\d.,()+\n-]{0,8})")
_LARGEST_AMOUNT = 1e30


def figures(table: Table, column: int, mark: str = SMALL) -> tuple[Floats, Floats]:
    """Each cell's number or NaN, and what its own unit divides it by: 100 for %, and 0 for none."""
    if (key := ("figures", column, mark)) not in table.remembered:
        cells = table.columns[column]
        if (found := _read_alike(cells, mark)) is None:
            texts = [text for text in dict.fromkeys(cells) if len(text) > 4 or text[-1:].isdigit()]
            alike = _read_alike(texts, mark)
            known = {} if alike is None else dict(zip(texts, alike.T.tolist(), strict=True))
            known |= {text: _figure(text, mark) for text in set(cells) - known.keys()}
            found = np.array([known[text] for text in cells], dtype=float).T
        found.flags.writeable = False
        table.remembered[key] = found[0], found[1]
    return table.remembered[key]


def checked(table: Table, column: int, wanted: Mask, mark: str = SMALL) -> tuple[Floats, Floats]:
    """The `figures` of the `wanted` rows, each of which must have one, and NaN on the others."""
    found, own = figures(table, column, mark)
    for row in np.flatnonzero(wanted & np.isnan(found))[:1].tolist():
        try:
            numerals.parse_number(table.columns[column][row], mark)
        except InputError as error:
            raise table.error(str(error), row, column) from None
    return np.where(wanted, found, np.nan), own * wanted


def _figure(text: str, mark: str) -> Sequence[float]:
    try:
        number, unit = numerals.parse_number(text, mark)
        return number, PER_UNIT.get(unit, 0)
    except InputError:
        return np.nan, 0


def _read_alike(cells: list[str], mark: str) -> Floats | None:
    """The quick way for cells that are all written alike, such as `$1,234.50`."""
    if not cells or not (form := _FORM.fullmatch(cells[0])):
        return None
    head, tail = form.groups()
    one, own = _figure(f"{head}1{tail}", mark)
    text = "\n".join(cells) + "\n"
    for name, point, separator in ((POINT, ".", ","), (COMMA, ",", ".")):
        # Where this mark is not the usual one, a cell has to prove it.
        proof = "" if mark == name else rf"(?=[{point}]\d)"
        doubt = "" if mark in (name, SMALL) else rf"(?![1-9]\d?\d?[{point}]\d\d\d\D)"
        whole = rf"(?:[1-9]\d?\d?(?:[{separator}]\d\d\d)+{proof}|\d+)"
        number = rf"-?{doubt}{whole}(?:[{point}]\d+)?(?:[eE][-+]?\d\d?)?"
        if re.fullmatch(rf"(?:{re.escape(head)}{number}{re.escape(tail)}\n)*+", text, re.ASCII):
            bare = f"\n{text}".replace(f"\n{head}", "\n").replace(f"{tail}\n", "\n")
            found = one * np.array(bare.replace(separator, "").replace(point, ".").split(), float)
            if found.size == len(cells) and np.isfinite(found).all():
                return np.array([found, np.full(found.size, own)])
    return None


def marks_shown(table: Table, columns: Iterable[int]) -> set[str]:
    """The decimal marks that the numbers in these columns prove."""
    marks = set()
    for column in columns:
        shapes = table.shapes(column)
        # A shape does not show the first zero by which 0,125 proves its mark.
        zeros = re.findall(r"(?m)^-?0[.,]\d", "\n".join(table.columns[column]))
        for text in {each for each in shapes if "." in each or "," in each} | set(zeros):
            with suppress(InputError):
                _, digits, _, unit = numerals.split_number(text)
                marks.add(numerals.decimal_mark(digits + "0" * (unit == "%")))
    return {POINT if mark == "." else COMMA for mark in marks if mark}


def amounts(table: Table, column: int, wanted: Mask, mark: str) -> Floats:
    """Sums of money on the `wanted` rows."""
    found, own = checked(table, column, wanted, mark)
    table.refuse(own, column, "is a rate. Give an amount of money.")
    table.refuse(np.abs(found) > _LARGEST_AMOUNT, column, "is too large. Use a larger unit.")
    return found


def years(table: Table, column: int, wanted: Mask, per_year: float, mark: str = UNCLEAR) -> Floats:
    """Years on the `wanted` rows, from tenors such as `6M` or from numbers of such periods."""
    cells, tenors = table.columns[column], np.full(len(table), np.nan)
    if (worded := wanted & np.isnan(figures(table, column)[0])).any():
        known = {text: numerals.tenor_years(text) for text in set(cells)}
        tenors[worded] = np.array([known[text] for text in cells], dtype=float)[worded]
    found, own = checked(table, column, wanted & np.isnan(tenors))
    table.refuse(own, column, "is a rate. Give a time, such as 2.5 or 6M.")
    if per_year > 12:  # days do run into thousands
        separator = "," if mark == POINT or per_year < 100 else "[.,]"
        in_thousands = table.where(column, re.compile(rf"[1-9]\d?{separator}\d{{3}}").fullmatch)
        found = np.where(in_thousands, np.round(1_000 * found), found)
    found = np.where(np.isnan(tenors), found / per_year, tenors)
    table.refuse(found < 0, column, "lies in the past. Give the time from now.")
    most = limits.YEARS.most
    table.refuse(found > most, column, f"looks like a date. Give years from now, up to {most:,}.")
    return found


def in_decimals(found: Floats, own: Floats, unit: str) -> Floats:
    """The `figures` of rates as decimals. A cell's own unit wins over that of its column."""
    divisors = np.where(own, own, RATE_UNITS[unit])
    # Rounded, so that 5.02% is the very same number as 0.0502.
    with np.errstate(over="ignore"):
        return np.where(divisors == 1, found, np.round(found / divisors, 15))
