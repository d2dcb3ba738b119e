"""From a file to its curves, in four steps: the table, the layout, the quotes and the checks."""

import datetime
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path

from analysis.errors import InputError, unknown_name
from analysis.files.curves import meanings, series
from analysis.files.curves.cells import UNDATED, Cells
from analysis.files.curves.checks import history_of
from analysis.files.curves.header import is_curve_header, locate
from analysis.files.curves.labels import FORM, HEADINGS, PUBLISHERS, as_key, mentions, said
from analysis.files.curves.price_lists import (
    has_prices,
    heads_bonds,
    is_price_list,
    quotes_from_prices,
)
from analysis.files.curves.quotes import CurveHistory, CurveQuotes
from analysis.files.layout import FLAG, Decision, Draft, Layout, column_called
from analysis.files.layout_file import known_words, publisher_of, read_layout, table_for
from analysis.files.options import Options, column_flag, flag
from analysis.files.positions import habits
from analysis.files.positions import reading as positions
from analysis.files.tables.header import Expected
from analysis.files.tables.margins import without_notes
from analysis.files.tables.reading import Source
from analysis.files.tables.table import Table

OF_RATES = ("quote", "compounding", "unit", "tenor_unit", "series")  # options for no price list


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
    layout: str | Path | None = None,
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
        A layout file, which says what each column holds and in which unit. The other arguments
        win over it. `analysis.calculators.inspect` shows a file's layout, and can save it.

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
    options = Options(as_of, convention, columns, sheet, prices, skip_unsupported, encoding, layout)
    options = replace(options, date=date, quote=quote, compounding=compounding, method=method)
    options = replace(options, unit=unit, tenor_unit=tenor_unit, series=series)
    table, given = find_table(path, options)
    if given is not None:
        return apply(decide(table, given, options), options)
    options = replace(options, as_of=date or as_of)
    rows = positions.decide(table, positions.given_layout(options), options)
    return quotes_from_prices(positions.apply(rows, options), method)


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
    layout: str | Path | None = None,
) -> CurveHistory:
    """Read every curve in a file with dates, such as a central bank's download.

    Parameters
    ----------
    path : str, Path or DataFrame
        A text file or a workbook, as it was downloaded, or a table that is already in memory.
    quote, compounding, unit, tenor_unit, series, columns, sheet, encoding, layout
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
    options = Options(columns=columns, sheet=sheet, encoding=encoding, layout=layout, quote=quote)
    options = replace(options, compounding=compounding, unit=unit, tenor_unit=tenor_unit)
    table, given = find_table(path, replace(options, series=series))
    if given is None:
        raise table.error("This is a table of bonds, and a history needs rates on many dates.")
    history = history_of(decide(table, given, options))
    if history.dates == (UNDATED,):
        raise table.error("A history needs a 'date' column, and this file has none.")
    return history


def given_layout(options: Options) -> Layout:
    """What the user has said about a table of rates: the options, over the layout file."""
    if options.quote not in (None, "par", "zero"):
        raise unknown_name("quote", str(options.quote), ["par", "zero"])
    settings = {name: vars(options)[name] for name in ("quote", "series", "sheet", "encoding")}
    settings["compounding"] = options.compounding and as_key(options.compounding)
    flags = dict(Layout.of_flags(FORM, options.columns, **settings).decisions)
    for role, unit in (("rate", options.unit), ("years", options.tenor_unit)):
        if unit:
            if unit not in (units := FORM.roles[role]["unit"]):  # type: ignore[operator]
                raise unknown_name("unit", unit, units)  # type: ignore[arg-type]
            flags[role, "unit"] = Decision(unit, FLAG)
    saved = read_layout(options.layout, FORM)
    if saved.get("complete") and options.series not in (None, saved.get("series")):
        raise InputError(
            f"{options.layout}: A complete layout has already chosen its curve. Leave out "
            f"{flag('series')}, or save another layout with it."
        )
    return Layout(flags).over(saved, FORM)


def kind_named(options: Options) -> str:
    """`curve` or `positions`, if the user's roles and keys suit that kind of table better."""
    curve, bonds = (
        known_words(options.layout, form) + sum(map(form.knows, options.columns or ()))
        for form in (FORM, habits.FORM)
    )
    return "curve" if curve > bonds else "positions" if bonds > curve else ""


def find_table(
    source: Source, options: Options, anyhow: bool = False
) -> tuple[Table, Layout | None]:
    """The table of a file, and what the user has said of its rates, or None if it lists bonds."""
    if kind_named(options) == "positions":
        table, _ = positions.find_table(source, options, anyhow)
    else:
        given = given_layout(options)
        anyhow = anyhow or bool(given.get("tenors"))
        publishers = [*PUBLISHERS, *habits.PUBLISHERS]
        table, given = table_for(source, given, _expected(given), publishers, anyhow)
        names_rates = given.headings.keys() & {"rate", "discount"} or given.get("tenors")
        if names_rates or not is_price_list(table):
            return table, given
    if wrong := [name for name in OF_RATES if vars(options)[name]]:
        raise table.error(
            f"This file lists bond prices, and not rates. Leave out {flag(wrong[0])}."
        )
    return table, None


def _expected(given: Layout) -> Expected:
    named = [heading for heading in given.headings.values() if heading]

    def is_header(row: list[str]) -> bool:
        def has(headings: list[str]) -> bool:
            return all(column_called(row, heading) is not None for heading in headings)

        if given.get("tenors") and has([*given.get("tenors"), *named]):
            return True
        if len(named) > 1 or (named and {"time", "rate"} & HEADINGS.columns_by_role(row).keys()):
            return has(named)
        return heads_bonds(row) or is_curve_header(row)

    advice = (
        "A curve needs the columns 'years, rate', or 'date' and tenors such as '6M, 10 Yr', or "
        "bonds with a coupon, a maturity and a price. Name other headings with "
        f"{column_flag('years', 'HEADING')} and {column_flag('rate', 'HEADING')}."
    )
    return Expected(is_header, advice, partial(_merit, given), locate=locate)


def _merit(given: Layout, table: Table) -> float:
    """How good a sheet is: zero rates before par yields, and a whole curve before its short end."""
    if is_price_list(table):
        return int(has_prices(table.header))
    try:
        kind = series.decide_series(Draft(without_notes(replace(table, notices=[])), given)).kind
    except InputError:
        return -1 if said("quotes", [table.title, table.sheet]) == "forward" else 0
    rank = 3 if kind == given.get("quote") else {"zero": 2, "discount": 0}.get(kind, 1)
    return 3 + 2 * rank - mentions("part_of_a_curve", f"{table.title} {table.sheet}")


def decide(table: Table, given: Layout, options: Options) -> Cells:
    """The cells to read, under a layout that adds the publisher's habits and our own guesses."""
    if not given.get("complete"):
        whole = [each for each in PUBLISHERS if any(each.headings.values())]
        given = given.over(publisher_of(table, whole), FORM)
    given.columns(table)  # a heading that is not there is a fault, and no open question
    draft = Draft(without_notes(table), given)
    try:
        meanings.decide_meanings(draft, series.decide_series(draft))
    except InputError as error:
        draft.layout = Layout(draft.layout.decisions, {("rate", "heading"): error})
    return Cells(draft.table, draft.layout, options.as_of)


def apply(cells: Cells, options: Options) -> CurveQuotes:
    """The quotes of the day that is wanted, once the checks have passed."""
    table = cells.table
    if options.method or options.prices:
        raise table.error(
            "This file quotes rates, not bond prices. "
            f"Leave out {flag('method' if options.method else 'prices')}."
        )
    history = history_of(cells)
    if history.dates == (UNDATED,):
        if options.date:
            raise table.error("The curve has no dates to choose from. Leave the date out.")
        return replace(history.on(), date=None)
    try:
        return history.on(options.date)
    except InputError as error:
        raise table.error(str(error)) from None
