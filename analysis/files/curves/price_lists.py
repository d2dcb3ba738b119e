"""A zero curve from a file that lists bonds and their prices."""

import numpy as np

from analysis.errors import InputError
from analysis.files.curves.quotes import CurveQuotes
from analysis.files.positions import Positions
from analysis.files.positions.habits import QUOTES, role_of
from analysis.files.positions.roles import WHEN
from analysis.files.tables.dates import is_date
from analysis.files.tables.table import Table, listed
from analysis.valuation import CONTINUOUS, ZeroCurve, curve_from_prices
from analysis.valuation.arrays import Floats
from analysis.valuation.instruments.faults import Fault, NoYieldError


def has_prices(header: list[str]) -> bool:
    return not set(map(role_of, header)).isdisjoint(QUOTES)


def heads_bonds(header: list[str], is_dated: bool = True) -> bool:
    """Whether headings are those of bonds: with coupons, or with prices beside maturity dates."""
    roles = set(map(role_of, header))
    has_terms = "coupon" in roles and bool(roles & WHEN)
    return has_terms or (is_dated and "maturity" in roles and has_prices(header))


def is_price_list(table: Table) -> bool:
    firsts = zip(map(role_of, table.header), table.row(0), strict=True)
    return heads_bonds(table.header, any(r == "maturity" and is_date(cell) for r, cell in firsts))


def quotes_from_prices(positions: Positions, method: str | None) -> CurveQuotes:
    """The zero rates that the bonds imply, with the fit that shows each one's error."""
    bonds, prices, source = positions.instruments, positions.clean_prices, positions.source
    if bonds is None or prices is None or np.isnan(prices).all():
        raise InputError(
            f"{source}: This is a table of bonds or cash flows with no bond prices, and so no "
            "curve can be built from it. Add a column 'clean price', or give 'years, rate'."
        )
    positions.check_prices()
    if positions.settlement is None and bonds.is_dated.any():
        raise InputError(
            f"{source}: The rows settle on different days, and a curve is that of one day. "
            "Keep the rows of one day."
        )
    notices = list(positions.notices)
    unusable = {"have no price": np.isnan(prices), "are floaters": bonds.is_floating}
    for reason, rows in unusable.items():
        if rows.any():
            names = listed(positions.names[row] for row in np.flatnonzero(rows))
            notices.append(f"{source}: The curve leaves out the bonds that {reason}: {names}.")
    kept = np.flatnonzero(~np.isnan(prices) & ~bonds.is_floating)
    with positions.naming_rows():
        try:
            fit = curve_from_prices(bonds.select(kept), prices[kept], method)
        except NoYieldError as error:  # it numbers the bonds that were kept, not the rows
            faults = [Fault(kept[each.indices], each.term, each.reason) for each in error.faults]
            raise NoYieldError(faults) from None
    if short := np.count_nonzero(~fit.used):
        notices.append(
            f"{source}: The fit leaves out the bonds with under three months to run ({short:,} of "
            "them), since the rounding of their prices is a large error in their yields."
        )
    if isinstance(fit.curve, ZeroCurve):
        years = fit.curve.years
    else:
        years = _tenors_between(fit.years[fit.used].min(), fit.years.max())
    return CurveQuotes(
        positions.settlement,
        years,
        fit.curve.zero_rate(years),
        "zero",
        CONTINUOUS,
        "price-list",
        tuple(notices),
        fit=fit,
        names=tuple(positions.names[row] for row in kept),
    )


def _tenors_between(shortest: float, longest: float) -> Floats:
    """Round tenors, close enough for straight lines between them to follow a smooth curve."""
    tenors = np.r_[0.5, 0.75, 1, 1.5, 2, 2.5, np.arange(3, longest)]
    return np.r_[shortest, tenors[(tenors > shortest) & (tenors < longest)], longest]
