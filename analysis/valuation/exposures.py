"""The measures of many positions at once, kept as sums so that positions can be added up."""

from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import NDArray

from analysis.errors import InputError
from analysis.valuation.arrays import Flags, Floats
from analysis.valuation.book import Book
from analysis.valuation.curves import Curve
from analysis.valuation.instruments.model import Instruments
from analysis.valuation.measures import quoted_derivatives, slope_and_curvature
from analysis.valuation.rates import force_derivatives


@dataclass(frozen=True, eq=False)
class OwnYields:
    """In place of a market: one flat yield for each position.

    `Instruments` know how their yields compound. For a `Book`, `compounding` says how many times
    a year each does.
    """

    yields: Floats
    compounding: Floats | float = 1


@dataclass(frozen=True, eq=False)
class Exposures:
    """Sums over the present values `v` of each position's payments. The last axis is positions.

    Over `value`, each becomes a measure of `analysis.valuation.measures`.
    """

    value: Floats  # Σ v
    gross: Floats  # Σ |v|
    time: Floats  # Σ t v
    slope: Floats  # -P'(y)
    curvature: Floats  # P''(y)
    distance: Floats  # Σ |t - H| v
    moments: Floats  # Σ (t - H)^m v, a row for each m
    key_rates: Floats  # -∂P/∂z, a row for each key rate z

    def total(self, chosen: NDArray[np.bool_]) -> "Exposures":
        """The chosen positions as one."""
        sums = (getattr(self, field.name) for field in fields(self))
        return Exposures(*(each.sum(axis=-1, where=chosen, keepdims=True) for each in sums))

    def per_value(self, sums: Floats, undefined: Flags | bool = False) -> np.ma.MaskedArray:
        """`sums` over the value, masked for a position that is worth nothing or `undefined`."""
        worthless = (np.abs(self.value) <= 1e-12 * self.gross) | undefined
        ratios = sums / np.where(worthless, 1, self.value)
        return np.ma.masked_array(ratios, np.broadcast_to(worthless, ratios.shape))


def discounted_payments(book: Book, market: Curve | OwnYields) -> Floats:
    """Each payment of the book, discounted to today."""
    values = np.empty_like(book.amounts)
    for positions, block in book.blocks():
        with np.errstate(over="ignore", invalid="ignore"):
            if isinstance(market, OwnYields):
                m = np.broadcast_to(market.compounding, len(book))[positions]
                forces = block.to_payments(m * np.log1p(market.yields[positions] / m))
                discounted = block.amounts * np.exp(-forces * block.times)
            else:
                discounted = block.amounts * market.discount(block.times)
        # Far below overflow, so that sums and moments of these values are finite too.
        too_large = block.times[~(np.abs(discounted) < 1e100)]
        if too_large.size:
            raise InputError(
                f"The payment in {too_large[0]:g} years has no finite value. "
                "Check the rate and its unit."
            )
        values[book.bounds[positions.start] : book.bounds[positions.stop]] = discounted
    return values


def exposures(
    valued: Book, market: Curve | OwnYields, horizon: float, order: int, key_years: Floats
) -> Exposures:
    """The sums for a book whose amounts are present values.

    Slope and curvature are in the yield as it is quoted. On a curve they are in a parallel shift
    of the continuous zero rates.
    """
    sums = np.empty((5 + order, len(valued)))
    key_rates = np.empty((key_years.size, len(valued)))
    for positions, block in valued.blocks():
        values, gaps = block.amounts, block.times - horizon
        timed = values * block.times
        terms = [values, np.abs(values), timed, timed * block.times, np.abs(gaps) * values]
        for _ in range(order):
            values = values * gaps
            terms.append(values)
        sums[:, positions] = [block.sum_each(term) for term in terms]
        if key_years.size:
            key_rates[:, positions] = block.sum_by_key_rate(timed, key_years)
    value, gross, time, square, distance = sums[:5]
    slope, curvature = slope_and_curvature(time, square, *_force_derivatives(market))
    return Exposures(value, gross, time, slope, curvature, distance, sums[5:], key_rates)


def exposures_at_own_yields(instruments: Instruments, yields: Floats) -> Exposures:
    """The sums that need no list of the payments, with each yield under its own convention."""
    each = instruments.measures(yields)
    value, none = instruments.face * each.full_price / 100, np.empty((0, len(instruments)))
    time, slope, curvature = value * each.macaulay, value * each.modified, value * each.convexity
    return Exposures(value, np.abs(value), time, slope, curvature, none, none, none)


def _force_derivatives(market: Curve | OwnYields) -> tuple[Floats | float, Floats | float]:
    if isinstance(market, OwnYields):
        return force_derivatives(market.yields, market.compounding)
    return quoted_derivatives(market)
