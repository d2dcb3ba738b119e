"""The two files of a matching problem: what is owed, and the bonds on offer."""

import datetime
from collections import Counter
from typing import Any

import numpy as np

from analysis import limits
from analysis.errors import InputError
from analysis.files.options import flag
from analysis.files.positions.reading import read_positions
from analysis.files.positions.result import GIVE_A_MARKET, Positions
from analysis.files.tables.reading import Source
from analysis.files.tables.table import quoted
from analysis.portfolios.matching.offers import Offer, require_debt
from analysis.valuation import CashFlows, Curve, Rate, present_value
from analysis.valuation.book import Book

# Below this, a bond's payments are lost beside the others' in the solver's arithmetic.
_LEAST_PAYMENT = 1e-9


def read_liabilities(
    path: Source,
    as_of: datetime.date | str | None = None,
    curve: Curve | None = None,
    **options: Any,
) -> tuple[CashFlows, list[str]]:
    """Read what is owed. If no row is marked as a liability, every row is one.

    Parameters
    ----------
    path, as_of, **options
        As for `read_positions`.
    curve : Curve, optional
        The market, which is needed only if a liability has a floating rate.

    Returns
    -------
    tuple
        The payments owed, and the reader's notices.

    Examples
    --------
    >>> import pandas as pd
    >>> from analysis.files.positions.matching import read_liabilities
    >>> table = pd.DataFrame({"date": ["2026-01-01"], "amount": [500]})
    >>> owed, notices = read_liabilities(table, "2025-01-01")
    >>> owed.times.tolist(), owed.amounts.tolist()
    ([1.0], [500.0])
    """
    return liabilities_among(read_positions(path, as_of, **options), curve)


def liabilities_among(positions: Positions, curve: Curve | None) -> tuple[CashFlows, list[str]]:
    """The payments that the positions owe, and the notices."""
    source, notices, sides = positions.source, list(positions.notices), set(positions.sides)
    if len(sides) > 1:
        notices.append(f"{source}: Only the liabilities are matched. The assets are left out.")
    if "liability" not in sides and any(price is not None for price in positions.prices):
        notices.append(f"{source}: It has prices, but is read as the liabilities. Bonds go second.")
    chosen = np.array(positions.sides) == ("liability" if "liability" in sides else "asset")
    book = _payments(positions, chosen, curve)
    own = np.repeat(chosen, np.diff(book.bounds))
    owed = CashFlows(book.times[own], book.amounts[own])
    try:
        require_debt(owed)
    except InputError as error:
        raise InputError(f"{source}: {error}") from None
    return owed, notices


def read_offers(
    path: Source,
    as_of: Any = None,
    curve: Curve | None = None,
    *,
    floaters: bool = False,
    **options: Any,
) -> tuple[dict[str, Offer], list[str]]:
    """The `offers_among` the positions in a file. The options are those of `read_positions`."""
    options.setdefault("skip_unpriced", curve is None and bool(options.get("skip_unsupported")))
    return offers_among(read_positions(path, as_of, **options), curve, floaters)


def offers_among(
    positions: Positions, curve: Curve | None, floaters: bool
) -> tuple[dict[str, Offer], list[str]]:
    """The assets as offers by name, and the notices. One unit of each is its row, at its price.

    A bond with no price costs its value on the `curve`. `floaters` are taken as the fixed payments
    that share their value and risk, which suits the matching of durations but not of cash flows.
    """
    source, notices = positions.source, list(positions.notices)
    is_asset = np.array(positions.sides) == "asset"
    assets = np.flatnonzero(is_asset).tolist()
    if not assets:
        raise InputError(f"{source}: Every row is a liability. Name the file of bonds second.")
    if len(assets) < len(positions):
        notices.append(f"{source}: Only the assets are on offer. The liabilities are left out.")
    limits.BONDS_ON_OFFER.check(len(assets))
    is_dated = positions.instruments is not None and positions.instruments.is_dated.any()
    if is_dated and positions.settlement is None:
        raise InputError(
            f"{source}: The rows settle on different dates. Choose one with {flag('as_of')}."
        )
    book = _payments(positions, is_asset, curve if floaters else None)
    names = _distinct_names(positions, assets)
    valued = book if floaters or curve is None else _payments(positions, is_asset, curve)
    offers = {names[i]: _offer(positions, i, book[i], valued[i], curve) for i in assets}
    positions.check_prices()
    unpriced = [names[index] for index in assets if positions.prices[index] is None]
    if 0 < len(unpriced) < len(assets):
        notices.append(
            f"{source}: A blank price is taken from the market, as for {quoted(unpriced[0])}."
        )
    return offers, notices


def _payments(positions: Positions, needed: np.ndarray, curve: Curve | None) -> Book:
    """The payments that are made or, given a curve, those that have the same values on it."""
    held = positions.holdings if curve is None else positions.market_holdings
    if isinstance(held, Book):
        return held
    if (swaps := needed & held.is_swap).any():
        place = positions.where(int(swaps.argmax()))
        raise InputError(f"{place}: This is a swap, and only bonds are matched. Remove it.")
    if curve is None and (floating := needed & held.is_floating).any():
        raise InputError(
            f"{positions.where(int(floating.argmax()))}: This is a floater, so its payments are "
            "not known in advance. Remove it, or match durations in a market with --method "
            "redington."
        )
    with positions.naming_rows():
        # Floaters that are not needed may be laid out on any curve.
        return held.cash_flows(Rate(0)) if curve is None else held.repricing_flows(curve)


def _distinct_names(positions: Positions, assets: list[int]) -> dict[int, str]:
    counts = Counter(positions.names[index] for index in assets)
    name, times = counts.most_common(1)[0]
    if times > 1 and positions.settlement is None:
        raise InputError(
            f"{positions.source}: {times} bonds are called {quoted(name)}. Give each its own name."
        )
    return {
        index: positions.names[index]
        + f" (row {positions.rows[index]})" * (counts[positions.names[index]] > 1)
        for index in assets
    }


def _offer(
    positions: Positions, index: int, flows: CashFlows, valued: CashFlows, curve: Curve | None
) -> Offer:
    try:
        if 0 < flows.amounts.max() < _LEAST_PAYMENT:
            raise InputError(
                f"It pays only {flows.amounts.max():g}, which is too little to count. Check its "
                "face."
            )
        if (price := positions.prices[index]) is not None:
            return Offer(flows, price)
        if curve is None:
            raise InputError(f"It has no price. {GIVE_A_MARKET} Or add its price.")
        return Offer(flows, present_value(valued, curve))
    except InputError as error:
        raise InputError(f"{positions.where(index)}: {error}") from None
