"""What a file of positions holds, once it has been read."""

import datetime
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from analysis.errors import InputError, NoSolutionError
from analysis.files.options import flag
from analysis.files.tables.table import quoted
from analysis.valuation import (
    DEFAULT_CONVENTION,
    InstrumentError,
    Instruments,
    NoYieldError,
    yield_to_maturity,
)
from analysis.valuation.arrays import Floats
from analysis.valuation.bonds import Bonds
from analysis.valuation.book import Book
from analysis.valuation.cash_flows import CashFlows
from analysis.valuation.exposures import OwnYields

GIVE_A_MARKET = "Give a market: --rate 5%, or --curve FILE."
_MOST_NAMED = 200


@dataclass(frozen=True)
class Refusal:
    """Rows that cannot be valued for one reason, which ends a sentence begun by a row's name."""

    row_numbers: list[int]
    names: list[str]
    heading: str
    reason: str


@dataclass(frozen=True)
class Position:
    """One bond or loan, or all the cash flows under one name.

    Attributes
    ----------
    name : str
        The name in the file, or one made up from the terms if the file gives none.
    side : str
        `"asset"` or `"liability"`.
    flows : CashFlows
        The payments still to come, in money, at times in years from the settlement date.
    price : float or None
        The full price of the whole position, in money, if the file gives a price or a yield.

    Examples
    --------
    >>> import pandas as pd
    >>> from analysis.files import read_positions
    >>> [note] = read_positions(pd.DataFrame({"face": [100], "coupon": ["5%"], "years": [2]}))
    >>> note.flows.amounts.tolist()
    [5.0, 105.0]
    """

    name: str
    side: str
    flows: CashFlows
    price: float | None


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Positions:
    """The positions in a file, in its order. Iterate to get one `Position` at a time.

    Attributes
    ----------
    names, sides : list of str
        Each position's name, and whether it is an `"asset"` or a `"liability"`.
    prices : list of float or None
        The full price of each whole position, in money.
    notices : tuple of str
        Everything that the reader assumed, checked or skipped. Show these to the user.
    instruments : Instruments or None
        The terms of each bond or loan. A table of cash flows has none.
    clean_prices, full_prices : array or None
        The prices of the instruments per 100 of face, with NaN where there is none.
    book : Book
        All the payments. A floater's depend on a curve: use `instruments.cash_flows(curve)`.
    bonds : Bonds or None
        The terms, if every row is a plain bond with a number of years to run.
    source : str
        The name of the file.
    rows : list of int
        The row of the file on which each position begins.
    settlement : datetime.date or None
        The date from which time is counted, if there are dates and all rows share it.
    convention : str
        The market convention that supplied whatever terms the file did not.
    left_out : tuple of str
        The names of the rows that `skip_unsupported` left out.
    doubt : InputError or None
        The error that `check_prices` raises, if the prices look to be in the wrong unit.
    spreads : array or None
        In a table of cash flows, the discount spread of each payment of `book`, if any has one.

    Examples
    --------
    >>> import pandas as pd
    >>> from analysis.files import read_positions
    >>> table = pd.DataFrame({"face": [100], "coupon": ["5%"], "years": [2], "price": [100]})
    >>> read_positions(table).own_yields().yields.round(6).tolist()
    [0.05]
    """

    names: list[str]
    sides: list[str]
    prices: list[float | None]
    bonds: Bonds | None
    notices: tuple[str, ...]
    instruments: Instruments | None
    clean_prices: Floats | None
    full_prices: Floats | None
    source: str
    rows: list[int]
    settlement: datetime.date | None
    convention: str
    left_out: tuple[str, ...]
    _book: Book | None
    doubt: InputError | None
    spreads: Floats | None

    # Written out, because `book` is an argument and yet is worked out late if it is None.
    def __init__(
        self,
        names: list[str],
        sides: list[str],
        prices: list[float | None],
        book: Book | None,
        bonds: Bonds | None,
        notices: tuple[str, ...],
        *,
        instruments: Instruments | None = None,
        clean_prices: Floats | None = None,
        full_prices: Floats | None = None,
        source: str = "the positions",
        rows: Sequence[int] = (),
        settlement: datetime.date | None = None,
        convention: str = DEFAULT_CONVENTION,
        left_out: tuple[str, ...] = (),
        doubt: InputError | None = None,
        spreads: Floats | None = None,
    ) -> None:
        given = {name: value for name, value in locals().items() if name not in ("self", "book")}
        vars(self).update(given, rows=list(rows or range(1, len(names) + 1)), _book=book)

    def __len__(self) -> int:
        return len(self.names)

    def __iter__(self) -> Iterator[Position]:
        for index, name in enumerate(self.names):
            yield Position(name, self.sides[index], self.book[index], self.prices[index])

    def __repr__(self) -> str:
        return f"<Positions: {len(self):,} from {self.source}>"

    @cached_property
    def book(self) -> Book:
        """The payments of every position, which are worked out when first asked for."""
        if self.instruments is None:
            if self._book is None:
                raise InputError("Positions need either a book of payments or instruments.")
            return self._book
        with self.naming_rows():
            return self.instruments.cash_flows()

    @property
    def holdings(self) -> Instruments | Book:
        """The instruments if there are any, and otherwise the book of cash flows."""
        return self.book if self.instruments is None else self.instruments

    @property
    def market_holdings(self) -> Instruments | Book:
        """`holdings`, to be valued on a curve. Cash flows are reduced by their discount spreads."""
        if self.spreads is None:
            return self.holdings
        return replace(
            self.book, amounts=self.book.amounts * np.exp(-self.spreads * self.book.times)
        )

    @property
    def has_floaters(self) -> bool:
        """Whether any coupon follows market rates."""
        return self.instruments is not None and bool(self.instruments.is_floating.any())

    def flows(self, side: str | None = None) -> CashFlows:
        """All the payments of one side, `"asset"` or `"liability"`, or of the whole file."""
        chosen = [side in (None, each) for each in self.sides]
        if not any(chosen):
            raise InputError(f"No position has the side {side!r}. Add a 'side' column.")
        own = np.repeat(chosen, np.diff(self.book.bounds))
        return CashFlows(self.book.times[own], self.book.amounts[own])

    def check_prices(self) -> None:
        """Raise an `InputError` if the prices look to be in another unit than they were read in."""
        if self.doubt is not None:
            raise self.doubt

    def own_yields(self) -> OwnYields:
        """The yield at which each position is worth its price.

        Returns
        -------
        OwnYields
            Decimal yields. A bond's follows its convention, and that of cash flows is annual.

        Raises
        ------
        InputError
            If a position has no price, or is a floater. The message names its row.
        NoSolutionError
            If no single yield gives a position its price.
        """
        self.check_prices()
        if self.instruments is None or self.clean_prices is None:
            self._require(np.array([price is not None for price in self.prices]), "has no price.")
            yields = [self._annual_yield(index, each) for index, each in enumerate(self)]
            return OwnYields(np.array(yields), np.ones(len(self)))
        self._require(~self.instruments.is_swap, "is a swap, which has no yield of its own.")
        self._require(~self.instruments.is_floating, "is a floater, which has no yield of its own.")
        self._require(~np.isnan(self.clean_prices), "has no price.")
        with self.naming_rows():
            return OwnYields(self.instruments.yields(self.clean_prices))

    def where(self, index: int) -> str:
        """The file, row and name of one position, with which to begin a message."""
        return f"{self.source}, row {self.rows[index]}, {quoted(self.names[index])}"

    @contextmanager
    def naming_rows(self) -> Iterator[None]:
        """Inside this block, an error about some of the instruments names their rows."""
        try:
            yield
        except (InstrumentError, NoYieldError) as error:
            refusals = [self._refusal(fault.indices, fault.reason) for fault in error.faults]
            kind = InputError if isinstance(error, InputError) else NoSolutionError
            raise kind(describe_refusals(self.source, refusals)) from None

    def _refusal(self, indices: Sequence[int] | np.ndarray, reason: str) -> Refusal:
        return Refusal(
            [self.rows[i] for i in indices], [self.names[i] for i in indices], "", reason
        )

    def _require(self, sound: np.ndarray, reason: str) -> None:
        if not sound.any() and len(self) > 1 and not self.has_floaters:
            raise InputError(f"{self.source}: There are no prices. {GIVE_A_MARKET}")
        if not sound.all():
            refusal = self._refusal(np.flatnonzero(~sound), reason)
            skip = f" Or pass {flag('skip_unsupported')} to leave such rows out."
            mend = GIVE_A_MARKET + skip * bool(sound.any() and self.instruments is not None)
            raise InputError(describe_refusals(self.source, [refusal], mend))

    def _annual_yield(self, index: int, position: Position) -> float:
        try:
            return yield_to_maturity(position.flows, position.price or 0.0).value
        except NoSolutionError as error:
            raise NoSolutionError(f"{self.where(index)}: {error}") from None


def list_rows(names: Sequence[str], row_numbers: Sequence[int]) -> str:
    """Names with their rows, as a message gives them."""
    shown = zip(names[:_MOST_NAMED], row_numbers, strict=False)
    more = f", and {len(names) - _MOST_NAMED:,} more" * (len(names) > _MOST_NAMED)
    return ", ".join(f"{quoted(name)} (row {number})" for name, number in shown) + more


def describe_refusals(source: str, refusals: Sequence[Refusal], ending: str = "") -> str:
    """One message that names every row, with its column and the reason."""
    count = sum(len(refusal.names) for refusal in refusals)
    lines = []
    for refusal in refusals:
        column = f"column {quoted(refusal.heading)}" if refusal.heading else ""
        if len(refusal.names) == 1:
            place = ", ".join(filter(None, [f"row {refusal.row_numbers[0]}", column]))
            lines.append(f"{place}: {quoted(refusal.names[0])} {refusal.reason}")
        else:
            lines.append(
                f"{column}{': ' * bool(column)}Each of these {len(refusal.names):,} rows "
                f"{refusal.reason}\n  {list_rows(refusal.names, refusal.row_numbers)}"
            )
    if count == 1:
        return f"{source}, {lines[0]} {ending}".rstrip()
    opening = f"{source}: {count:,} rows cannot be valued. {ending}".rstrip()
    return "\n- ".join([opening, *lines])
