"""The cash flows of many positions, laid end to end so that arrays do the work of loops."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from analysis.valuation.arrays import Floats, Indices
from analysis.valuation.cash_flows import CashFlows

# Few enough cash flows for the arrays of one block to stay in the processor's cache.
_BLOCK = 50_000


@dataclass(frozen=True, eq=False)
class Book:
    """The cash flows of many positions, in three arrays. Item `i` is the `CashFlows` of one.

    Attributes
    ----------
    times : array of float
        The time of every payment, in years, with each position's payments together.
    amounts : array of float
        The amount of every payment.
    bounds : array of int
        Position `i` owns the payments from `bounds[i]` up to `bounds[i + 1]`, and at least one.

    Examples
    --------
    >>> from analysis.valuation import Instruments
    >>> book = Instruments([0.04, 0.06], years=[1, 2]).cash_flows()
    >>> len(book), book[1].amounts.tolist()
    (2, [6.0, 106.0])
    """

    times: Floats
    amounts: Floats
    bounds: Indices

    @classmethod
    def of_payments(cls, owners: ArrayLike, times: ArrayLike, amounts: ArrayLike) -> "Book":
        """From one entry a payment. `owners` numbers the positions from zero, leaving none out."""
        order = np.argsort(owners, kind="stable")
        bounds = np.append(0, np.bincount(np.asarray(owners)).cumsum())
        return cls(np.asarray(times, float)[order], np.asarray(amounts, float)[order], bounds)

    @classmethod
    def of_bonds(cls, bonds: Any) -> "Book":
        """The payments of the bonds that `Positions.bonds` holds."""
        return bonds.instruments.cash_flows()

    def __len__(self) -> int:
        return self.bounds.size - 1

    def __getitem__(self, position: int) -> CashFlows:
        index = range(len(self))[position]
        own = slice(self.bounds[index], self.bounds[index + 1])
        return CashFlows(self.times[own], self.amounts[own])

    def sum_each(self, values: Floats) -> Floats:
        """From one value a payment to one sum a position."""
        return np.add.reduceat(values, self.bounds[:-1])

    def time_sums(self, values: Floats) -> list[Floats]:
        """`Σ v`, `Σ t v` and `Σ t² v` for each position, from one value `v` a payment."""
        timed = values * self.times
        return [self.sum_each(term) for term in (values, timed, timed * self.times)]

    def sum_by_key_rate(self, values: Floats, key_years: Floats) -> Floats:
        """From one value a payment to a table with a row a key rate and a column a position.

        Each value is shared between the key rates on either side, as linear interpolation does.
        """
        width = key_years.size + 1  # the last key's upper neighbour gets a share of zero
        place = np.interp(self.times, key_years, np.arange(key_years.size))
        lower = place.astype(np.intp)
        upper_share = values * (place - lower)
        cells = lower + np.repeat(width * np.arange(len(self)), np.diff(self.bounds))
        sums = np.bincount(cells, values - upper_share, width * len(self))
        sums += np.bincount(cells + 1, upper_share, width * len(self))
        return np.asarray(sums, float).reshape(-1, width)[:, :-1].T

    def to_payments(self, values: ArrayLike) -> Floats:
        """From one value a position to that value at each of its payments."""
        return np.repeat(np.asarray(values, float), np.diff(self.bounds))

    def blocks(self) -> Iterator[tuple[slice, "Book"]]:
        """The book in pieces of whole positions, each with the positions that it covers."""
        cuts = np.searchsorted(self.bounds, np.arange(0, self.times.size, _BLOCK))
        for first, end in pairwise(sorted({*cuts.tolist(), len(self)})):
            own = slice(self.bounds[first], self.bounds[end])
            bounds = self.bounds[first : end + 1] - own.start
            yield slice(first, end), Book(self.times[own], self.amounts[own], bounds)
