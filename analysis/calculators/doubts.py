"""Notices for a quote that does not belong on the same curve as the others."""

import numpy as np

from analysis.files import CurveQuotes
from analysis.valuation import PriceCurve, ZeroCurve

_POOR_FIT = 0.0025
# How far a rate may lie from its neighbours. The ends have neighbours on one side only, and a curve
# can be steep at its start.
_STRAY, _STRAY_AT_START, _STRAY_AT_END = 0.01, 0.04, 0.02


def doubts_about(quotes: CurveQuotes) -> list[str]:
    """A fitted curve misses a mistyped quote, and any other curve bends to pass through it."""
    fit, zeros = quotes.fit, quotes.curve
    notices = _poor_fit(fit, quotes.names) if fit else []
    if (point := _stray_point(zeros)) is None:
        return notices
    years, rate = zeros.years[point], zeros.rates[point]
    if fit is None:
        advice = f"Check the {years:g}-year quote."
    else:
        bond = np.abs(fit.columns()["years"] - years).argmin()
        advice = f"Check the price of the bond {quotes.names[bond]!r}."
    doubt = f"The {years:.4g}-year zero rate is {rate:.2%}, which is far from the rates beside it."
    return [*notices, f"{doubt} {advice}"]


def _poor_fit(fit: PriceCurve, names: tuple[str, ...]) -> list[str]:
    """A notice if the bonds do not lie on one curve, as when issuers or currencies are mixed."""
    misses = np.abs(fit.yield_errors) * fit.used
    if misses.max() < _POOR_FIT:
        return []
    worst, count = int(misses.argmax()), np.count_nonzero(misses >= _POOR_FIT)
    return [
        f"The curve misses the yields of {count:,} of the bonds by {1e4 * _POOR_FIT:g} bp or more. "
        f"The worst is {names[worst]!r}, by {1e4 * misses[worst]:,.0f} bp. Check those prices, and "
        "that the bonds all have the same issuer and currency."
    ]


def _stray_point(zeros: ZeroCurve) -> int | None:
    """The place of the rate that lies furthest outside the range that its neighbours span."""
    years, rates = zeros.years, zeros.rates
    if years.size < 3:
        return None
    # Beyond each end, the missing neighbour is where the line through the next two points leads.
    slopes = np.diff(rates) / np.diff(years)
    before = np.append(rates[1] - slopes[1] * (years[1] - years[0]), rates[:-1])
    after = np.append(rates[1:], rates[-2] + slopes[-2] * (years[-1] - years[-2]))
    outside = np.abs(rates - np.clip(rates, np.minimum(before, after), np.maximum(before, after)))
    # A stray point also throws the line to the nearest end, so the ends are judged last.
    if outside[1:-1].max() > _STRAY:
        return 1 + int(outside[1:-1].argmax())
    if outside[-1] > _STRAY_AT_END:
        return years.size - 1
    return 0 if outside[0] > _STRAY_AT_START else None
