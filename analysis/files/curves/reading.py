"""Yield curves from files: what the rates mean, and the grid of dates and tenors that they fill."""

import datetime
import re
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from analysis import limits
from analysis.errors import InputError, unknown_name
from analysis.files.curves.choices import Wishes
from analysis.files.curves.header import is_curve_header, locate
from analysis.files.curves.layouts import HEADINGS, Layout, mentions, said
from analysis.files.curves.price_lists import is_price_list, quotes_from_prices
from analysis.files.curves.quotes import CurveHistory, CurveQuotes, compounding_in_words
from analysis.files.curves.series import ROLES, Series, find_series
from analysis.files.curves.tenors import TENOR_UNITS, UNDATED
from analysis.files.layout import Layout as Given
from analysis.files.layout_file import table_for
from analysis.files.options import Options
from analysis.files.positions.habits import FORM, PUBLISHERS, role_of
from analysis.files.positions.reading import apply, decide, find_table, given_layout
from analysis.files.positions.roles import has_prices, is_bond_header
from analysis.files.tables import columns as cells
from analysis.files.tables.header import Expected
from analysis.files.tables.margins import without_notes
from analysis.files.tables.numerals import plain
from analysis.files.tables.reading import Source
from analysis.files.tables.table import Table
from analysis.files.tables.words import parse_frequency
from analysis.valuation.arrays import Floats
from analysis.valuation.rates import CONTINUOUS

UNITS = {"percent": "%", "decimal": "decimal", "bp": "bp"}

_ADVICE = (
    "A curve needs the columns 'years, rate', or 'date' and tenors such as '6M, 10 Yr', or bonds "
    "with a coupon, a maturity and a price. Name other headings with --column years=HEADING and "
    "--column rate=HEADING."
)
# What is assumed of a file that does not say.
_DOWN = Layout("years-and-rate", quote="zero", compounding=1)
_ACROSS = Layout("tenors-across", quote="par", compounding=2)
_WIDEST_REPEAT = 0.005  # rates at one tenor that lie further apart are taken for two curves


def read_curve(
    path: Source,
    date: datetime.date | None = None,
    quote: str | None = None,
    compounding: float | None = None,
    *,
    unit: str | None = None,
    tenor_unit: str | None = None,
    series: str | None = None,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    as_of: datetime.date | None = None,
    convention: str | None = None,
    prices: str | None = None,
    skip_unsupported: bool = False,
    method: str | None = None,
    layout: "str | Path | None" = None,
) -> CurveQuotes:
    """Read one yield curve from a table of rates, of discount factors or of bond prices.

    The reader takes what the rates mean from the file's own words, or from the habits of its
    publisher. Where neither settles it, the result's `notices` say what was assumed.

    Parameters
    ----------
    path : str, Path or DataFrame
        A text file or a workbook, as it was downloaded, or a table that is already in memory.
    date : datetime.date, optional
        The day of the curve, in a file of many. A day with no quote uses the one before it. By
        default it is the latest.
    quote : {"par", "zero"}, optional
        What the rates are. If the file holds both kinds, this chooses between them.
    compounding : float, optional
        The times a year that the rates compound, or `CONTINUOUS`.
    unit : {"percent", "decimal", "bp"}, optional
        The unit of the rates that do not show their own.
    tenor_unit : {"years", "months", "days"}, optional
        The unit of the tenors that do not show their own.
    series : str, optional
        A word or a code from the name of the curve that is wanted, in a file of several.
    columns : dict, optional
        The heading for each role that the reader cannot find, such as `{"rate": "Mid"}`. The roles
        are `years`, `rate`, `discount` and `date`, or those of `read_positions` in a price list.
    sheet : str, optional
        The sheet of a workbook. By default it is the one with the whole zero curve.
    encoding : str, optional
        The encoding of a text file, such as `"cp932"`, if the guess is wrong.
    as_of : datetime.date, optional
        The day from which maturity dates are counted. In a price list it is the settlement date.
    convention, prices, skip_unsupported
        How to read a price list, as in `read_positions`.
    method : {"bootstrap", "svensson"}, optional
        How to build the curve of a price list, as in `curve_from_prices`.
    layout : str or Path, optional
        A layout file, as in `read_positions`.

    Returns
    -------
    CurveQuotes
        The rates as decimals, and how they were read. Its `curve` is the zero curve.

    Raises
    ------
    InputError
        If the file cannot be read rightly. The message gives the row, the column and the mend.

    Examples
    --------
    >>> import pandas as pd
    >>> from analysis.files import read_curve
    >>> quotes = read_curve(pd.DataFrame({"Date": ["2024-03-15"], "DGS1": [5.0], "DGS10": [4.3]}))
    >>> quotes.description
    'par yields (semiannual) on 2024-03-15, at 2 tenors up to 10 years, in the FRED layout'
    """
    wishes = Wishes(quote, series, tenor_unit, as_of, columns or {})
    options = Options(
        date or as_of, convention, columns, sheet, prices, skip_unsupported, encoding, layout
    )
    table, lists_prices = (
        (find_table(path, options)[0], True) if layout else _table(path, wishes, sheet, encoding)
    )
    if lists_prices:
        if quote or compounding or unit or tenor_unit or series:
            raise table.error(
                "This file lists bond prices, and not rates. Leave out --quote, --compounding, "
                "--unit, --tenor-unit and --series."
            )
        positions = apply(decide(table, given_layout(options), options), options)
        return quotes_from_prices(positions, method)
    if method or prices:
        raise table.error(
            "This file quotes rates, not bond prices. Leave out --method and --prices."
        )
    history = _history(table, wishes, compounding, unit)
    if history.dates != (UNDATED,):
        try:
            return history.on(date)
        except InputError as error:
            raise table.error(str(error)) from None
    if date:
        raise table.error("The curve has no dates to choose from. Leave the date out.")
    return replace(history.on(), date=None)


def read_curve_history(
    path: Source,
    quote: str | None = None,
    compounding: float | None = None,
    *,
    unit: str | None = None,
    tenor_unit: str | None = None,
    series: str | None = None,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
) -> CurveHistory:
    """Read every curve in a file with dates, such as a central bank's download.

    Parameters
    ----------
    path : str, Path or DataFrame
        A text file or a workbook, as it was downloaded, or a table that is already in memory.
    quote, compounding, unit, tenor_unit, series, columns, sheet, encoding
        What the file does not settle by itself, as in `read_curve`.

    Returns
    -------
    CurveHistory
        Decimal rates by date and tenor. Its `on` method gives the quotes of one day.

    Raises
    ------
    InputError
        If the file has no dates, or cannot be read rightly.

    Examples
    --------
    >>> import pandas as pd
    >>> from analysis.files import read_curve_history
    >>> table = pd.DataFrame({"date": ["2024-03-15", "2024-03-14"], "6M": [5, 4], "2Y": [7, 6]})
    >>> read_curve_history(table).rates.tolist()
    [[0.04, 0.06], [0.05, 0.07]]
    """
    wishes = Wishes(quote, series, tenor_unit, None, columns or {})
    table, lists_prices = _table(path, wishes, sheet, encoding)
    if lists_prices:
        raise table.error("This is a table of bonds, and a history needs rates on many dates.")
    history = _history(table, wishes, compounding, unit)
    if history.dates == (UNDATED,):
        raise table.error("A history needs a 'date' column, and this file has none.")
    return history


def _table(
    source: Source, wishes: Wishes, sheet: str | None, encoding: str | None
) -> tuple[Table, bool]:
    """The table of the file, and whether it lists bonds rather than rates."""
    if wishes.quote not in (None, "par", "zero"):
        raise unknown_name("quote", str(wishes.quote), ["par", "zero"])
    if wishes.tenor_unit not in (None, *TENOR_UNITS):
        raise unknown_name("unit of tenors", str(wishes.tenor_unit), TENOR_UNITS)
    if not wishes.columns.keys() <= ROLES.keys():
        options = Options(columns=wishes.columns, sheet=sheet, encoding=encoding)
        return find_table(source, options)[0], True
    named = {plain(heading) for heading in wishes.columns.values() if heading}

    def is_header(row: list[str]) -> bool:
        if len(named) > 1 or (named and {"time", "rate"} & HEADINGS.columns_by_role(row).keys()):
            return named <= set(map(plain, row))
        lists_bonds = is_bond_header(row) or (has_prices(row) and "maturity" in map(role_of, row))
        return lists_bonds or is_curve_header(row)

    expected = Expected(is_header, _ADVICE, partial(_merit, wishes), locate=locate)
    given = Given.of_flags(FORM, None, sheet=sheet, encoding=encoding)
    table, _ = table_for(source, given, expected, PUBLISHERS)
    if is_price_list(table) and not wishes.columns.keys() & {"rate", "discount"}:
        return table, True
    return without_notes(table), False


def _merit(wishes: Wishes, table: Table) -> float:
    """How good a sheet is: zero rates before par yields, and a whole curve before its short end."""
    if is_price_list(table):
        return int(has_prices(table.header))
    try:
        kind = find_series(without_notes(replace(table, notices=[])), wishes).kind
    except InputError:
        return -1 if said("quotes", [table.title, table.sheet]) == "forward" else 0
    rank = 3 if kind == wishes.quote else {"zero": 2, "discount": 0}.get(kind, 1)
    return 3 + 2 * rank - mentions("part_of_a_curve", f"{table.title} {table.sheet}")


def _history(
    table: Table, wishes: Wishes, compounding: float | None, unit: str | None
) -> CurveHistory:
    if unit not in (None, *UNITS):
        raise unknown_name("unit", str(unit), UNITS)
    series = find_series(table, wishes)
    usual = _ACROSS if series.runs_across else _DOWN
    if not (wishes.quote or compounding or unit) and _look_like_discount_factors(series):
        series = replace(series, kind="discount")
        series.table.notice(
            "The figures start near 1 and fall with the tenor, so they were read as discount "
            "factors. If they are rates, pass --unit percent."
        )
    if series.kind == "discount":
        if wishes.quote or compounding or unit:
            raise table.error("Discount factors need no --quote, --compounding or --unit.")
        quote, compounding, unit = "zero", CONTINUOUS, "discount factors"
        rates = _from_discount_factors(series)
    else:
        rates, unit = _rates(series, unit)
        compounding = compounding or _compounding_of_discount_column(series, rates, wishes)
        quote, compounding = _convention(series, usual, wishes.quote, compounding)
    history = CurveHistory(
        (), np.empty(0), rates, quote, compounding, (series.publisher or usual).name, (), unit
    )
    return _on_a_grid(history, series)


def _convention(
    series: Series, usual: Layout, quote: str | None, compounding: float | None
) -> tuple[str, float]:
    """Par or zero, and the compounding: as the user says, or the file, or its publisher."""
    table, publisher = series.table, series.publisher or Layout("")
    quote = quote or series.kind or publisher.quote
    # A glossary above a publisher's codes may speak of other columns, so its own habit is surer.
    is_coded = publisher.codes and not publisher.style and publisher.quote == series.kind
    by_code = publisher.compounding if is_coded else 0
    stated = _compounding_column(table) or by_code or said("compounding", series.labels)
    if stated == CONTINUOUS and quote == "par" and not compounding:
        stated = 0  # it is the zero rates of such a file that are continuous
    compounding = compounding or stated or publisher.compounding
    assumed, flags = [], []
    if not quote:
        quote = usual.quote
        assumed.append("whether its rates are par yields or zero rates")
        flags.append(f"--quote {'zero' if quote == 'par' else 'par'}")
    if not compounding:
        compounding = usual.compounding
        assumed.append("how often they compound" if assumed else "how often its rates compound")
        flags.append("--compounding")
    if assumed:
        table.notice(
            f"The file does not say {', or '.join(assumed)}. They were read as "
            f"{'par yields' if quote == 'par' else 'zero rates'} with "
            f"{compounding_in_words(compounding)} compounding. If that is wrong, pass "
            f"{' or '.join(flags)}."
        )
    if quote == "par" and compounding == CONTINUOUS:
        raise table.error(
            "Par yields cannot be continuous. Give their coupons a year with --compounding."
        )
    return quote, compounding


def _compounding_column(table: Table) -> float:
    found = HEADINGS.columns_by_role(table.header).get("compounding")
    if not found:
        return 0
    stated = np.array(table.parsed(found[0], parse_frequency))
    table.refuse(stated != stated[0], found[0], "differs from the first row. Use one for all.")
    return float(stated[0])


def _compounding_of_discount_column(series: Series, rates: Floats, wishes: Wishes) -> float | None:
    """The compounding under which the rates give the discount factors beside them, if one does."""
    roles = HEADINGS.columns_by_role(series.table.header)
    is_par = "par" in (wishes.quote, series.kind) or series.runs_across
    if is_par or "discount" not in roles or "compounding" in roles or (rates <= -1).any():
        return None
    try:
        factors = cells.numbers(series.table, roles["discount"][0])[:, np.newaxis]
    except InputError:
        return None
    forces = {n: n * np.log1p(rates / n) for n in (1.0, 2.0, 4.0, 12.0)} | {CONTINUOUS: rates}
    misses = {n: np.abs(np.exp(-z * series.years) - factors).max() for n, z in forces.items()}
    best, second, *_ = sorted(misses, key=misses.__getitem__)
    if not 5 * misses[best] < misses[second]:
        return None
    words = compounding_in_words(best)
    series.table.notice(f"The discount factors show that the compounding of the rates is {words}.")
    return best


def _look_like_discount_factors(series: Series) -> bool:
    """Whether figures that nothing describes are, on the first date, those of a discount curve."""
    table = series.table
    if series.kind or series.publisher or said("units", series.labels):
        return False
    if any(mentions("rate_words", label) for label in series.labels):
        return False
    rows = np.broadcast_to(series.days, (len(table), len(series.columns))) == series.days[0, 0]
    years = np.broadcast_to(series.years, rows.shape)[rows]
    texts = [table.columns[series.columns[place]][row] for row, place in np.argwhere(rows)]
    if years.size < 4 or not all(re.fullmatch(r"[01]([.,]\d{3,})?|1[.,]0+", t) for t in texts):
        return False
    figures = np.array([text.replace(",", ".") for text in texts], dtype=float)[np.argsort(years)]
    return bool(0.9 < figures[0] <= 1 and figures[-1] > 0 and (np.diff(figures) < 0).all())


def _rates(series: Series, unit: str | None) -> tuple[Floats, str]:
    """The rates as decimals, and the unit in which the file has them."""
    table, publisher = series.table, series.publisher or Layout("")
    if unit:
        return cells.rates_and_unit(table, series.columns, given_unit=UNITS[unit])
    stated = said("units", series.labels)
    read = partial(cells.rates_and_unit, table, series.columns, flag="--unit")
    rates, found = read(stated or publisher.unit)
    largest = np.nanmax(np.abs(rates))
    if stated and not (publisher.unit or said("units", series.labels[:1])) and largest < 0.0025:
        return read("")  # a spreadsheet saves 5% as 0.05, and leaves its title as it was
    if publisher.unit == "%" and not stated and largest < 0.002:
        as_decimals, found_again = read("decimal")
        if found_again == "decimal" and publisher.well_above_zero and series.years.max() >= 10:
            table.notice(
                f"The rates are too small to be in per cent, as {publisher.name} gives them, so "
                "they were read as decimals. If that is wrong, pass --unit percent."
            )
            return as_decimals, "decimal"
        if found_again == "decimal":
            table.notice("The rates are very small. If they are decimals, pass --unit decimal.")
    return rates, found


def _from_discount_factors(series: Series) -> Floats:
    table = series.table
    factors = np.column_stack([cells.numbers(table, column) for column in series.columns])
    for place, column in enumerate(series.columns):
        faulty = (factors[:, place] <= 0) | (factors[:, place] > 2)
        table.refuse(faulty, column, "is no discount factor. Give the value of 1, such as 0.95.")
    years = np.where(series.years > 0, series.years, np.nan)  # today's factor implies no rate
    return -np.log(factors) / years


def _on_a_grid(history: CurveHistory, series: Series) -> CurveHistory:
    """The history with its rates, so far one for each cell, set out by date and tenor."""
    table, known = series.table, np.nonzero(~np.isnan(history.rates))
    if known[0].size == 0:
        raise table.error("There are no rates under the header. Fill in at least one.")
    rates = history.rates[known]
    days, down = np.unique(
        np.broadcast_to(series.days, history.rates.shape)[known], return_inverse=True
    )
    tenors, across = np.unique(
        np.broadcast_to(series.years, history.rates.shape)[known], return_inverse=True
    )
    limits.YEARS.check(tenors[-1])
    limits.QUOTES.check(days.size * tenors.size)
    in_order = tuple(map(datetime.date.fromordinal, days.tolist()))
    grid = np.full((days.size, tenors.size), np.nan)
    grid[down[::-1], across[::-1]] = rates[::-1]
    limits.TENORS.check(np.isfinite(grid).sum(axis=1).max())
    gaps = np.abs(grid[down, across] - rates)
    repeats = {}
    if gaps.any():
        worst = int(np.argmax(gaps))
        repeated = len(set(zip(down[gaps > 0], across[gaps > 0], strict=True)))
        is_second_curve = series.runs_across or 2 * repeated > np.isfinite(grid).sum()
        if is_second_curve or gaps[worst] > _WIDEST_REPEAT:
            same = known[0][(down == down[worst]) & (across == across[worst])]
            rivals = same[same != known[0][worst]]
            other = f" Row {table.row_numbers[rivals[0]]} has it too." if rivals.size else ""
            raise table.error(
                f"The tenor of {tenors[across[worst]]:g} years has two different rates.{other} "
                "Mend the tenor, or keep one curve, or choose one with --series. If a column holds "
                "each row's date, name it with --column date=HEADING.",
                known[0][worst],
            )
        for day in np.unique(down[gaps > 0]):
            points = np.unique(np.column_stack([across, rates])[down == day], axis=0)
            places = points[:, 0].astype(np.intp)
            sums, counts = np.bincount(places, points[:, 1]), np.bincount(places)
            grid[day, places] = sums[places] / counts[places]
            repeats[in_order[day]] = (tenors[places], points[:, 1])
        table.notice(
            f"Some tenors repeat with different rates ({repeated:,} in all, such as this one). The "
            "zero curve takes their mean, and Svensson's curve is fitted to every point.",
            known[0][worst],
        )
    notices = tuple(dict.fromkeys(table.notices))
    return replace(
        history, dates=in_order, years=tenors, rates=grid, notices=notices, repeats=repeats
    )
