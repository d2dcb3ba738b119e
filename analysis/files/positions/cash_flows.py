"""From rows under a layout to cash flows, gathered by name and side."""

import numpy as np

from analysis.files.options import Options, flag
from analysis.files.positions import checks, scope
from analysis.files.positions.habits import says_no
from analysis.files.positions.result import Positions
from analysis.files.positions.rows import Rows
from analysis.files.positions.terms import quantities
from analysis.valuation.arrays import Floats, Indices
from analysis.valuation.book import Book

_UNNAMED = "cash flows"


def read_cash_flows(rows: Rows, options: Options) -> Positions:
    """One position for each name and side."""
    label = rows.first("name", "id")
    rows = Rows(rows.table, rows.layout, [name or _UNNAMED for name in rows.cells(label)])
    scope.mark_unsupported(rows)
    for column in rows.marking("margin", "next reset", "clean price", "accrued"):
        rows.refuse(
            ~rows.table.where(column, says_no),
            column,
            "is a fixed cash flow, to which this column cannot apply. Remove the column, or "
            "describe the bond by its 'face', 'coupon' and 'maturity'.",
        )
    scope.stop_at_refusals(rows := rows.without(rows.refused))
    left_out, held = scope.left_out(rows), quantities(rows)
    unnamed = rows.where(label, lambda text: not text)
    rows.notice(f"Rows with no name are gathered under {_UNNAMED!r}, as here.", label, unnamed)
    paying, sides, amounts = _payments(rows)
    numbers: dict[tuple[str, str], int] = {}
    keys = zip((rows.names[row] for row in paying.tolist()), sides, strict=True)
    owners = [numbers.setdefault(key, len(numbers)) for key in keys]
    given = (rows.amounts("price") * held)[paying]
    prices: list[float | None] = [None] * len(numbers)
    for each in np.flatnonzero(~np.isnan(given)).tolist():
        if prices[owners[each]] not in (None, given[each]):
            message = "This position already has another price. Give it once."
            raise rows.error(message, "price", paying[each])
        prices[owners[each]] = float(given[each])
    book = Book.of_payments(owners, _times(rows, options)[paying], amounts * held[paying])
    spreads = np.nan_to_num(rows.rates("discount spread"))[paying]
    checks.check_table(rows)
    return Positions(
        [name for name, _ in numbers],
        [side for _, side in numbers],
        prices,
        book,
        None,
        tuple(dict.fromkeys(rows.table.notices)),
        source=rows.table.source,
        rows=[rows.table.row_numbers[row] for row in paying[np.unique(owners, True)[1]]],
        settlement=options.as_of if "date" in rows.roles else None,
        left_out=left_out,
        spreads=spreads[np.argsort(owners, kind="stable")] if spreads.any() else None,
    )


def _payments(rows: Rows) -> tuple[Indices, list[str], Floats]:
    """Each payment's row, side and amount. With a column for each side, a row may have two."""
    if "amount" in rows.roles:
        return np.arange(len(rows)), rows.sides(), rows.amounts("amount", rows.every)
    empty = ~(rows.where("asset", bool) | rows.where("liability", bool))
    paying, sides, amounts = [], list[str](), []
    for side in (side for side in ("asset", "liability") if side in rows.roles):
        wanted = rows.where(side, bool) | empty  # a row with no payment at all is refused
        rows.notice("A blank on one side is read as no payment, as here.", side, ~wanted)
        paying.append(np.flatnonzero(wanted))
        sides += [side] * len(paying[-1])
        amounts.append(rows.amounts(side, wanted)[wanted])
    return np.concatenate(paying), sides, np.concatenate(amounts)


def _times(rows: Rows, options: Options) -> Floats:
    if "time" in rows.roles:
        if options.as_of:
            rows.notice("The times are already in years, so the as-of date is not used.")
        return rows.times("time", rows.every)
    if (start := options.as_of) is None:
        raise rows.error(f"Dates need a start. Pass {flag('as_of', 'YYYY-MM-DD')}.", "date")
    days = (rows.days("date", start.year - 10, rows.every) - np.datetime64(start)).astype(float)
    message = f"is before {start}. Remove past payments, or change {flag('as_of')}."
    rows.stop_at(days < 0, "date", message)
    return days / 365
