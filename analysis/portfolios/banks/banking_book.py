"""A bank as it stands: its loans, bonds, deposits and swaps, each with a name and a side."""

import datetime
import inspect
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from analysis.errors import InputError, unknown_name
from analysis.valuation import CashFlows, Curve, InstrumentError, Instruments
from analysis.valuation.arrays import Flags, Floats
from analysis.valuation.instruments.kinds import KIND_TERMS
from analysis.valuation.instruments.terms import TOMORROW

_MOST_NAMED = 5
_SIDES = ("asset", "liability")
_TERMS = [*list(inspect.signature(Instruments).parameters)[:-1], *KIND_TERMS]


@dataclass(frozen=True, eq=False, repr=False)
class BankingBook:
    """A bank's positions, with what it assumes about its customers.

    Build one with `BankingBook.of_rows`, or read one with `analysis.files.read_bank`. No method
    changes a book: each returns a new one.

    Attributes
    ----------
    names : sequence of str
        The name of each position.
    sides : sequence of str
        For each, `"asset"` or `"liability"`. A swap stands among the assets, whatever this says.
    instruments : Instruments
        The terms of each.
    notices : tuple of str
        What was assumed in reading the book from a file.

    Examples
    --------
    >>> from analysis.portfolios import BankingBook
    >>> from analysis.valuation import Rate
    >>> book = BankingBook.of_rows([
    ...     dict(name="Loans", face=100, coupon_rate=0.05, years=5),
    ...     dict(name="Savings", side="liability", face=90, coupon_rate=0.01, core_share=0),
    ... ])
    >>> round(book.equity(Rate(0.05)), 1)
    10.0

    If half of the savings stay for three years at 1%, the bank is worth more:

    >>> round(book.changed("Savings", core_share=0.5, core_years=3).equity(Rate(0.05)), 1)
    14.8
    """

    names: Sequence[str]
    sides: Sequence[str]
    instruments: Instruments
    notices: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if not len(self.names) == len(self.sides) == len(self.instruments) > 0:
            raise InputError("A bank needs at least one position, each with a name and a side.")
        if unknown := sorted(set(self.sides) - set(_SIDES), key=str):
            raise unknown_name("side", str(unknown[0]), _SIDES)
        terms = self.instruments.legs.terms
        if (days := np.unique(terms.settlement[terms.is_dated])).size > 1:
            raise InputError(
                f"A bank is valued on one day, but its positions settle on {days[0]} and on "
                f"{days[1]}. Give them all the same settlement date."
            )

    @classmethod
    def of_rows(cls, rows: Iterable[Mapping[str, Any]], **shared: Any) -> "BankingBook":
        """A bank from one dictionary for each position.

        Parameters
        ----------
        rows : iterable of dict
            Each has a `name`, a `side` (by default `"asset"`), and terms of `Instruments` such as
            `face`, `coupon_rate` and `years`. Rates and shares are decimals.
        **shared
            Terms for every row that does not give its own, such as `settlement`.

        Returns
        -------
        BankingBook
        """
        rows = [{"side": "asset", "face": 100, **shared, **row} for row in rows]
        keys = dict.fromkeys(["coupon_rate", *(key for row in rows for key in row)])
        terms = {key: [row.get(key) for row in rows] for key in keys if key not in ("name", "side")}
        names = [str(row.get("name", f"Position {place}")) for place, row in enumerate(rows, 1)]
        return cls(names, [row["side"] for row in rows], _instruments(names, terms))

    def __len__(self) -> int:
        return len(self.names)

    def __repr__(self) -> str:
        return f"<BankingBook: {len(self):,} positions>"

    def __add__(self, other: "BankingBook") -> "BankingBook":
        ours, theirs = self.instruments.terms(), other.instruments.terms()
        names = [*self.names, *other.names]
        terms = {term: _joined(ours[term], theirs[term]) for term in ours}
        sides, notices = [*self.sides, *other.sides], self.notices + other.notices
        return BankingBook(names, sides, _instruments(names, terms), notices)

    @property
    def is_liability(self) -> Flags:
        """Whether each position is owed by the bank."""
        return (np.array(self.sides) == "liability") & ~self.instruments.is_swap

    @property
    def signs(self) -> Floats:
        """1 for an asset or a swap, and -1 for a liability."""
        return np.where(self.is_liability, -1.0, 1.0)

    @property
    def settlement(self) -> datetime.date | None:
        """The day on which the bank is valued, if any position has a maturity date."""
        terms = self.instruments.legs.terms
        return next(iter(terms.settlement[terms.is_dated][:1].tolist()), None)

    def cautions(self) -> list[str]:
        """Notices for the deposits that are not taken quite as they are described."""
        instruments, (shares, lives) = self.instruments, self.instruments.core
        capped = np.flatnonzero(instruments.is_capped).tolist()
        notices = [
            f"Under Basel's caps for its class, the core of {self.names[row]!r} is "
            f"{100 * shares[row]:.4g}% of the deposit, with a life of {lives[row]:g} years."
            for row in capped[:_MOST_NAMED]
        ]
        if len(capped) > _MOST_NAMED:
            notices.append(f"In all, Basel's caps cut the cores of {len(capped):,} deposits.")
        if (termed := np.flatnonzero((shares > 0) & (instruments.years > 1.5 * TOMORROW))).size:
            notices.append(
                f"{self.names[termed[0]]!r} has both a core and a maturity. In such a deposit, the "
                "core runs off month by month, and only the rest is repaid on that maturity."
            )
        return notices

    def changed(self, which: str | Sequence[str] | Flags, **terms: Any) -> "BankingBook":
        """The same bank with other terms for some positions, chosen by name or by a mask.

        A term that is set to `None` is left blank.
        """
        chosen, columns = self._chosen(which), self.instruments.terms()
        for term, value in terms.items():
            columns[term] = columns.get(term, chosen).astype(object)
            columns[term][chosen] = value
        return replace(self, instruments=_instruments(self.names, columns))

    def select(self, which: str | Sequence[str] | Flags) -> "BankingBook":
        """Only some of the positions, chosen by name or by a mask."""
        rows = np.flatnonzero(self._chosen(which)).tolist()
        names, sides = ([labels[row] for row in rows] for labels in (self.names, self.sides))
        return BankingBook(names, sides, self.instruments.select(rows), self.notices)

    def contractual(self) -> "BankingBook":
        """The same bank by its contracts: nobody prepays, withdraws early or stays on."""
        return replace(self, instruments=self.instruments.contractual())

    def flows(self, curve: Curve) -> CashFlows:
        """The assets' payments less the liabilities', as `Instruments.repricing_flows` gives them.

        Use them to value the equity on other curves, or to find its DV01 and key rates. `curve`
        sets the floating rates that are now running. Customers behave as assumed, on any curve.
        """
        book = self.instruments.repricing_flows(curve)
        return CashFlows(book.times, book.amounts * book.to_payments(self.signs))

    def values(self, curve: Curve) -> Floats:
        """What each position is worth on a curve. A liability's value is positive too."""
        book = self.instruments.repricing_flows(curve)
        return book.sum_each(book.amounts * curve.discount(book.times))

    def equity(self, curve: Curve) -> float:
        """The economic value of equity: the value of the assets less that of the liabilities."""
        return float(self.signs @ self.values(curve))

    def _chosen(self, which: str | Sequence[str] | Flags) -> Flags:
        wanted = np.atleast_1d(which)
        if wanted.dtype == bool:
            return np.broadcast_to(wanted, len(self))
        if unknown := sorted(set(wanted.tolist()) - set(self.names)):
            raise unknown_name("position", str(unknown[0]), self.names)
        return np.isin(self.names, wanted)


def _instruments(names: Sequence[str], terms: Mapping[str, Any]) -> Instruments:
    """Build the instruments, and call any that are at fault by their names."""
    for term in terms:
        if term not in _TERMS:
            raise unknown_name("term", term, _TERMS)
    try:
        return Instruments(**terms)
    except InstrumentError as error:
        lines = (f"{names[fault.indices[0]]!r} {fault.reason}" for fault in error.faults)
        raise InputError("\n".join(lines)) from None


def _joined(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    if first.dtype.kind == second.dtype.kind:
        return np.concatenate([first, second])
    return np.concatenate([first.astype(object), second.astype(object)])
