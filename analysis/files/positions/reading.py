"""From a file to its positions, in four steps: the table, the layout, the rows and the checks."""

import datetime
from collections.abc import Mapping
from pathlib import Path

from analysis.files.layout import Draft, Layout
from analysis.files.layout_file import publisher_of, read_layout, table_for
from analysis.files.options import Options, as_date
from analysis.files.positions import checks, guesses, roles, scope, totals, units
from analysis.files.positions.bank_columns import notice_behaviour_left_out
from analysis.files.positions.bonds import read_bonds
from analysis.files.positions.cash_flows import read_cash_flows
from analysis.files.positions.habits import FORM, PUBLISHERS
from analysis.files.positions.result import Positions
from analysis.files.positions.rows import Rows
from analysis.files.tables.margins import without_notes
from analysis.files.tables.reading import Source
from analysis.files.tables.table import Table


def read_positions(
    path: Source,
    as_of: datetime.date | str | None = None,
    *,
    convention: str | None = None,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
    prices: str | None = None,
    skip_unsupported: bool = False,
    encoding: str | None = None,
    skip_unpriced: bool = False,
    layout: str | Path | None = None,
) -> Positions:
    """Read a table of bonds and loans, or one of cash flows. The header tells which.

    Each bond or loan is one position. Cash flows with the same name and side make one position.
    Dates become years from the settlement date, at 365 days a year. Whatever the reader has to
    assume, it says in the result's `notices`.

    Parameters
    ----------
    path : str, Path or DataFrame
        A text file or a workbook, as it was downloaded, or a table that is already in memory.
    as_of : datetime.date or str, optional
        The settlement date, such as `"2025-06-30"`. Without it, bonds settle on the date that
        their row gives, or on the one above the table.
    convention : str, optional
        The market whose rules supply the terms that the file does not: `"icma"` (the default),
        `"us-treasury"`, `"us-corporate"`, `"uk-gilt"` or `"china"`.
    columns : dict, optional
        The heading for a role that the reader does not know or cannot choose, such as
        `{"price": "ASKED"}`. An empty heading tells it to ignore that role.
    sheet : str, optional
        The sheet of a workbook.
    prices : {"decimal", "32nds"}, optional
        How a price such as 106.272 is read. One such as `99-16+` is always in 32nds.
    skip_unsupported : bool
        Whether to leave out the rows that cannot be valued, such as index-linked bonds, and name
        them in a notice. Otherwise one error lists them all.
    encoding : str, optional
        The encoding of a text file, such as `"cp932"`, if the guess is wrong.
    skip_unpriced : bool
        Whether to leave out and name the bonds that have no yield of their own, because they have
        no price or are floaters. If no bond has one, all are kept.
    layout : str or Path, optional
        A layout file, which says what each column holds and in which unit. The other arguments
        win over it. `analysis.calculators.inspect` shows a file's layout, and can save it.

    Returns
    -------
    Positions
        The names, sides, terms, payments and prices, in the order of the file.

    Raises
    ------
    InputError
        If the file cannot be read rightly. The message gives the row, the column and the mend.

    Examples
    --------
    An 8% bond, 17 days after a coupon on a calendar of 30-day months, has accrued 8 × 17/360.

    >>> import pandas as pd
    >>> from analysis.files import read_positions
    >>> table = pd.DataFrame({"coupon": ["8%"], "maturity": ["2019-12-15"], "price": [109.3806]})
    >>> bonds = read_positions(table, "2018-01-02", convention="us-corporate")
    >>> bonds.instruments.accrued.round(6).tolist()
    [0.377778]
    >>> bonds.own_yields().yields.round(6).tolist()
    [0.03016]
    """
    reading = convention, columns, sheet, prices, skip_unsupported, encoding, layout, skip_unpriced
    return positions_in(path, Options(as_date(as_of), *reading))


def positions_in(source: Source, options: Options) -> Positions:
    """`read_positions`, with its options in one object."""
    return apply(decide(*find_table(source, options), options), options)


def given_layout(options: Options) -> Layout:
    """What the user has said: the options, over the layout file."""
    names = ("convention", "prices", "sheet", "encoding", "skip_unsupported")
    flags = Layout.of_flags(FORM, options.columns, **{name: vars(options)[name] for name in names})
    return flags.over(read_layout(options.layout, FORM), FORM)


def find_table(source: Source, options: Options, anyhow: bool = False) -> tuple[Table, Layout]:
    """The table of positions in a file, and what the user has said about it."""
    given = given_layout(options)
    return table_for(source, given, roles.expected_table(given), PUBLISHERS, anyhow)


def decide(table: Table, given: Layout, options: Options) -> Rows:
    """The rows to read, under a layout that adds the publisher's habits and our own guesses."""
    if not given.get("complete"):
        given = given.over(publisher_of(table, PUBLISHERS), FORM)
    if given.by("name") == "publisher":
        table.notice(f"Read in the layout of {given.get('name')}.")
    draft = Draft(totals.with_sections(without_notes(table), given), given)
    if not given.get("complete"):
        roles.decide_roles(draft)
    roles.require_roles(draft, given)
    draft.table = draft.layout.edited(draft.table)
    guesses.decide_decimal_mark(draft)
    draft.table = given.kept(totals.without_totals(draft))
    guesses.decide_the_rest(draft, options)
    units.decide_rates(draft, options)
    return Rows(draft.table, draft.layout)


def apply(rows: Rows, options: Options) -> Positions:
    """The positions that the rows describe under their layout, with what the checks say of them."""
    if error := rows.layout.obstacle:
        raise error
    scope.check_headings(rows)
    if not rows.are_bonds:
        return read_cash_flows(rows, options)
    bonds = read_bonds(rows, options)
    if not options.for_a_bank:
        notice_behaviour_left_out(bonds.rows)
    checks.check_bonds(bonds)
    return bonds.positions()
