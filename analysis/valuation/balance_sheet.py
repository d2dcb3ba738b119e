"""The interest-rate risk of a balance sheet: each position, each side, and the equity between."""

from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike

from analysis import limits
from analysis.errors import InputError
from analysis.valuation.arrays import Flags, Floats
from analysis.valuation.book import Book
from analysis.valuation.curves import Curve, ZeroCurve
from analysis.valuation.exposures import (
    Exposures,
    OwnYields,
    discounted_payments,
    exposures,
    exposures_at_own_yields,
)
from analysis.valuation.instruments.model import Instruments
from analysis.valuation.measures import checked_key_years, usual_key_years
from analysis.valuation.shocks import Shocks, changes_in_value
from analysis.valuation.units import PER_UNIT


@dataclass(frozen=True, eq=False)
class BalanceSheetRisk:
    """Measures by name, with positions along the last axis, masked where they are undefined.

    `assets` and `liabilities` hold one position each: the whole side. `key_rate_dv01` has the fall
    in value for a basis point at each key rate, under the same three names.
    """

    positions: dict[str, Floats]
    assets: dict[str, Floats]
    liabilities: dict[str, Floats]
    equity: float
    duration_gap: float | None
    key_years: Floats
    equity_changes: dict[str, float]
    key_rate_dv01: dict[str, Floats] = field(default_factory=dict)


def balance_sheet_risk(
    holdings: Instruments | Book,
    is_liability: ArrayLike,
    market: Curve | OwnYields,
    horizon: float | None = None,
    order: int = 3,
    shocks: Shocks | None = None,
    key_years: ArrayLike | None = None,
) -> BalanceSheetRisk:
    """Value and measure a book. The duration gap is `D_A - (L/A) D_L`, in Macaulay durations.

    A `horizon` adds the M-vector, of length `order`, and M-absolute. Key-rate durations are given
    at `key_years`, or else at a `ZeroCurve`'s own tenors. A swap stands among the assets. Its value
    is the small difference of two legs, so it has no ratio to its value, such as a duration.
    """
    if horizon is not None and not 0 <= horizon <= limits.YEARS.most:
        raise InputError(f"The horizon must be 0 to {limits.YEARS.most:,} years, got {horizon:g}.")
    limits.RISK_ORDER.check(order)
    owed, keys = np.asarray(is_liability, dtype=bool), _key_years(market, key_years)
    is_swap = (
        holdings.is_swap if isinstance(holdings, Instruments) else np.zeros(len(holdings), bool)
    )
    owed = owed & ~is_swap
    moments = (horizon or 0, 0 if horizon is None else order)
    if isinstance(holdings, Instruments) and isinstance(market, OwnYields):
        each = exposures_at_own_yields(holdings, market.yields)
        if horizon is not None or shocks or keys.size:
            valued = _valued(holdings, market)
            more = exposures(valued, market, *moments, keys)
            each = replace(
                each, distance=more.distance, moments=more.moments, key_rates=more.key_rates
            )
    else:
        valued = _valued(holdings, market)
        each = exposures(valued, market, *moments, keys)
    assets, liabilities = each.total(~owed), each.total(owed)
    parts = {"positions": each, "assets": assets, "liabilities": liabilities}
    return BalanceSheetRisk(
        _measures(each, is_swap),
        _measures(assets),
        _measures(liabilities),
        equity=float(assets.value[0] - liabilities.value[0]),
        duration_gap=assets.per_value(assets.time - liabilities.time).tolist()[0],
        key_years=keys,
        equity_changes=_equity_changes(valued, np.where(owed, -1, 1), shocks) if shocks else {},
        key_rate_dv01={name: sums.key_rates / PER_UNIT["bp"] for name, sums in parts.items()},
    )


def _key_years(market: Curve | OwnYields, chosen: ArrayLike | None) -> Floats:
    if chosen is not None:
        return checked_key_years(chosen)
    return usual_key_years(market) if isinstance(market, ZeroCurve) else np.empty(0)


def _valued(holdings: Instruments | Book, market: Curve | OwnYields) -> Book:
    """The payments of the holdings, with present values as their amounts."""
    if isinstance(holdings, Book):
        return replace(holdings, amounts=discounted_payments(holdings, market))
    if isinstance(market, Curve):
        return _valued(holdings.repricing_flows(market), market)
    book = holdings.yield_flows()
    discounts = np.exp(-book.to_payments(holdings.forces(market.yields)) * book.times)
    return replace(book, amounts=book.amounts * discounts)


def _measures(sums: Exposures, is_swap: Flags | bool = False) -> dict[str, Floats]:
    def ratio(total: Floats) -> Floats:
        return sums.per_value(total, undefined=is_swap)

    measures = {
        "value": sums.value,
        "macaulay": ratio(sums.time),
        "modified": ratio(sums.slope),
        "convexity": ratio(sums.curvature),
        "dv01": sums.slope / PER_UNIT["bp"],
    }
    if len(sums.moments):
        measures["m_vector"] = ratio(sums.moments)
        measures["m_absolute"] = ratio(sums.distance)
    if len(sums.key_rates):
        measures["key_rate_durations"] = ratio(sums.key_rates)
    return measures


def _equity_changes(valued: Book, signs: ArrayLike, shocks: Shocks) -> dict[str, float]:
    """Full revaluation: a shift `s(t)` of the zero rates multiplies a value by `exp(-s(t) t)`."""
    changes = dict.fromkeys(shocks, 0.0)
    for positions, block in valued.blocks():
        signed = block.amounts * block.to_payments(np.asarray(signs)[positions])
        for name, change in changes_in_value(block.times, signed, shocks).items():
            changes[name] += change
    return changes
