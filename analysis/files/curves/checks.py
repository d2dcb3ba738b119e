"""The quotes of a table set out by date and tenor, and the checks that they make one curve."""

import numpy as np

from analysis import limits
from analysis.files.curves.cells import Cells
from analysis.files.curves.quotes import CurveHistory
from analysis.files.layout import FLAG
from analysis.files.options import column_flag, flag
from analysis.files.tables.columns import RATE_UNITS
from analysis.files.tables.words import parse_frequency
from analysis.valuation.rates import CONTINUOUS

_WIDEST_REPEAT = 0.005  # rates at one tenor that lie further apart are taken for two curves
_SIGNS = {100: "%", 1_000: "‰", 10_000: "bp", 1: "decimal"}


def history_of(cells: Cells) -> CurveHistory:
    """Every curve that the cells quote. Rates at the same date and tenor give their mean."""
    table, layout = cells.table, cells.layout
    if layout.obstacle:
        raise layout.obstacle
    every = np.broadcast_arrays(cells.days(), cells.years(), cells.rates())
    quote, compounding, unit = _convention(cells)
    known = np.nonzero(~np.isnan(every[2]))
    rates = every[2][known]
    if rates.size == 0:
        raise table.error("There are no rates under the header. Fill in at least one.")
    (days, down), (tenors, across) = (np.unique(a[known], return_inverse=True) for a in every[:2])
    limits.QUOTES.check(days.size * tenors.size)
    grid = np.full((days.size, tenors.size), np.nan)
    grid[down[::-1], across[::-1]] = rates[::-1]
    limits.TENORS.check(np.isfinite(grid).sum(axis=1).max())
    dates, gaps, repeats = tuple(days.tolist()), np.abs(grid[down, across] - rates), {}
    if gaps.any():
        worst = int(np.argmax(gaps))
        repeated = len(set(zip(down[gaps > 0], across[gaps > 0], strict=True)))
        if (
            layout.get("across") == "tenors"
            or 2 * repeated > np.isfinite(grid).sum()
            or gaps[worst] > _WIDEST_REPEAT
        ):
            is_rival = (down == down[worst]) & (across == across[worst]) & (gaps == 0)
            raise table.error(
                f"The tenor of {tenors[across[worst]]:g} years has two different rates, the other "
                f"in row {table.row_numbers[known[0][is_rival][0]]}. Mend the tenor, or "
                f"choose one with {flag('series')}. If a column holds each row's date, name it "
                f"with {column_flag('date', 'HEADING')}.",
                known[0][worst],
            )
        for day in np.unique(down[gaps > 0]):
            points = np.unique(np.column_stack([across, rates])[down == day], axis=0)
            places = points[:, 0].astype(np.intp)
            sums, counts = np.bincount(places, points[:, 1]), np.bincount(places)
            grid[day, places] = sums[places] / counts[places]
            repeats[dates[day]] = (tenors[places], points[:, 1])
        table.notice(
            f"Some tenors repeat with different rates ({repeated:,} in all, such as this one). The "
            "zero curve takes their mean, and Svensson's curve is fitted to every point.",
            known[0][worst],
        )
    shape = "tenors-across" if layout.get("across") == "tenors" else "years-and-rate"
    name, notices = layout.get("name") or shape, tuple(dict.fromkeys(table.notices))
    return CurveHistory(dates, tenors, grid, quote, compounding, name, notices, unit, repeats)


def _convention(cells: Cells) -> tuple[str, float, str]:
    """Par or zero, the compounding, and the unit that most of the rates have in the file."""
    table, layout = cells.table, cells.layout
    quote, compounding = layout.need("quote"), layout.need("compounding")
    if quote == "discount":
        return "zero", CONTINUOUS, "discount factors"
    compounding = CONTINUOUS if compounding == "continuous" else compounding
    if quote == "par" and compounding == CONTINUOUS:
        raise table.error(
            "Par yields cannot be continuous. "
            f"Give their coupons a year with {flag('compounding')}."
        )
    if (column := cells.roles.get("compounding")) is not None and layout.by("compounding") != FLAG:
        differs = np.array(table.parsed(column, parse_frequency)) != compounding
        table.refuse(differs, column, "differs from the curve's compounding. Use one for all rows.")
    found, own = cells.figures
    divisors = np.where(own, own, RATE_UNITS[layout.get("unit", "rate")])[~np.isnan(found)]
    return quote, compounding, _SIGNS[int(np.bincount(divisors.astype(int)).argmax())]
