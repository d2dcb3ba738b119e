"""A bank's positions from a file, with what it assumes about its customers."""

import datetime
from dataclasses import replace
from typing import Any

import numpy as np

from analysis.errors import InputError
from analysis.files.options import Options, as_date, flag
from analysis.files.positions import Positions
from analysis.files.positions.bank_columns import has_prepayment_rate, read_behaviour
from analysis.files.positions.coupons import stated_coupons
from analysis.files.positions.reading import apply, decide, find_table
from analysis.files.positions.rows import Rows, Terms
from analysis.files.tables.reading import Source
from analysis.portfolios.banks.banking_book import BankingBook
from analysis.valuation import Instruments
from analysis.valuation.instruments.terms import TOMORROW


def read_bank(
    source: Source,
    as_of: datetime.date | str | None = None,
    *,
    contractual: bool = False,
    **options: Any,
) -> BankingBook:
    """Read a bank: a table of bonds, loans, deposits and swaps, and how its customers behave.

    Parameters
    ----------
    source : str, Path or DataFrame
        The table that `read_positions` takes. It may also have the columns `prepayment`, `early
        redemption`, `core share` (or `stable share` and `beta`), `core years` and `deposit class`.
    as_of : datetime.date or str, optional
        The day on which the bank is valued, if its positions have dates.
    contractual : bool, default False
        Whether to ignore those columns.
    **options
        `convention`, `columns`, `sheet`, `skip_unsupported`, `encoding` or `layout`, as for
        `read_positions`.

    Returns
    -------
    BankingBook
        The bank. Its `notices` say what the reader assumed.

    Raises
    ------
    InputError
        If the file cannot be read rightly. The message gives the row and the mend.

    Examples
    --------
    >>> import pandas as pd
    >>> from analysis.files import read_bank
    >>> table = pd.DataFrame({
    ...     "side": ["asset", "liability"], "face": [100, 90], "coupon": ["5%", "1%"],
    ...     "years": [5, None], "core share": [None, "60%"], "core years": [None, 3],
    ... })
    >>> read_bank(table).instruments.is_on_demand.tolist()
    [False, True]
    """
    return bank_in(source, Options(as_date(as_of), **options), contractual)


def bank_in(source: Source, options: Options, contractual: bool) -> BankingBook:
    """`read_bank`, with its options in one object."""
    options = replace(options, for_a_bank=True)
    rows = decide(*find_table(source, options), options)
    positions = apply(rows, options)
    if (bonds := positions.instruments) is None:
        return _of_cash_flows(positions)
    if bonds.is_dated.any() and positions.settlement is None:
        message = f"A bank is valued on one day. Choose it with {flag('as_of')}."
        raise InputError(f"{positions.source}: The rows settle on different dates. {message}")
    rows = rows.without(~np.isin(rows.table.row_numbers, positions.rows)).quietly()
    terms = {} if contractual else read_behaviour(rows)
    terms |= _on_demand(rows, bonds, terms)
    with positions.naming_rows():
        book = BankingBook(positions.names, positions.sides, bonds.replace(**terms))
    if any(positions.prices):
        rows.notice("The values come from the market's rates, so the prices are not used.")
    _notice_doubtful_terms(rows, bonds)
    return replace(book, notices=(*positions.notices, *rows.table.notices, *book.cautions()))


def _notice_doubtful_terms(rows: Rows, bonds: Instruments) -> None:
    prepays = has_prepayment_rate(rows) & (rows.figures("prepayment") > 0)
    rows.notice(
        "A loan that prepays, such as this, is taken to owe all the rest at maturity. If it is "
        "repaid in instalments, add a 'repayment' column that says level or equal principal.",
        rows=prepays & ~rows.filled("repayment") & ~bonds.terms()["repayment"].astype(bool),
    )
    due_now = ~bonds.is_dated & (bonds.years < 7 * TOMORROW) & (bonds.frequency <= 12)
    rows.notice(
        "This matures within days, and is valued with the interest of a whole period. If it can be "
        "withdrawn at any time, write 'on demand' in place of its maturity.",
        rows=due_now & (bonds.accrued > 0),
    )


def _on_demand(rows: Rows, bonds: Instruments, behaviour: Terms) -> Terms:
    """A balance with no maturity was read as its face, due tomorrow. A bank needs its rate too."""
    on_demand = ~bonds.is_dated & (bonds.years == TOMORROW) & (bonds.coupon_rate == 0)
    if not on_demand.any():
        return {}
    coupons, written_margins = stated_coupons(rows)
    floats = ~np.isnan(written_margins) | (np.isnan(coupons) & rows.filled("margin"))
    if (unknown := on_demand & floats).any():
        message = "A balance with no maturity needs the rate that it pays today, such as 1.5%."
        raise rows.error(message, "coupon", int(unknown.argmax()))
    message = "A balance with no maturity and no rate, such as this, is taken to pay no interest."
    rows.notice(message, "coupon", on_demand & np.isnan(coupons))
    blank = np.full(len(rows), np.nan)
    shares = [behaviour.get(term, blank) for term in ("core_share", "stable_share", "beta")]
    has_share = ~np.isnan(shares).all(axis=0)
    no_core = on_demand & ~has_share & ~(behaviour.get("core_years", blank) > 0)
    return {
        "coupon_rate": np.where(on_demand, np.nan_to_num(coupons), bonds.coupon_rate),
        "years": np.where(on_demand & (has_share | no_core), np.nan, bonds.years),
        "core_share": np.where(no_core, 0, shares[0]),
    }


def _of_cash_flows(positions: Positions) -> BankingBook:
    """Each payment as a zero-coupon bond."""
    book, counts = positions.book, np.diff(positions.book.bounds)
    years = np.maximum(book.times, 1e-9)
    bonds = Instruments(0, years=years, face=book.amounts, discount_spread=positions.spreads)
    names, sides = (np.repeat(each, counts).tolist() for each in (positions.names, positions.sides))
    notice = (
        f"{positions.source}: A table of cash flows does not tell interest from principal, so each "
        "payment is taken as a zero-coupon bond. The values are right, but for the repricing gap "
        "and the income give each position's face, coupon and maturity."
    )
    return BankingBook(names, sides, bonds, (*positions.notices, notice))
