"""The legs of many instruments, in one list. A plain bond or loan is its own only leg."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, fields, replace

import numpy as np

from analysis.valuation.arrays import Flags, Floats, Indices
from analysis.valuation.book import Book
from analysis.valuation.curves import Curve
from analysis.valuation.instruments.day_counts import DAY
from analysis.valuation.instruments.kinds import ASSUMED, Behaviour, Kind, Leg
from analysis.valuation.instruments.payments import PaymentTable, book_of
from analysis.valuation.instruments.schedules import CouponSchedule, schedule_of
from analysis.valuation.instruments.terms import InstrumentTerms


@dataclass(frozen=True, eq=False)
class Legs:
    """Plain bonds and loans. Leg `i` belongs to instrument `owners[i]`, and `owners` is sorted."""

    owners: Indices
    faces: Floats  # negative for the leg that a swap pays
    terms: InstrumentTerms
    schedule: CouponSchedule

    @classmethod
    def of(cls, terms: InstrumentTerms, schedule: CouponSchedule, kinds: Iterable[Kind]) -> "Legs":
        """Take the instruments apart."""
        parts = _parts(terms, kinds, ASSUMED)
        if len(parts) == 1:
            return cls(np.arange(terms.face.size), terms.face, terms, schedule)
        columns = {
            name: _in_order(parts, [leg.changes.get(name, column) for _, leg in parts])
            for name, column in ((each.name, getattr(terms, each.name)) for each in fields(terms))
        }
        joined = InstrumentTerms(**columns)
        owners = _in_order(parts, [np.arange(terms.face.size)] * len(parts))
        return cls(owners, faces_of_legs(terms, kinds, ASSUMED), joined, schedule_of(joined))

    def with_coupons_set(self, curve: Curve) -> "Legs":
        """The same, with a floater's missing coupon set to the curve's rate plus its margin."""
        missing, schedule = np.isnan(self.terms.coupon_rate), self.schedule
        if not missing.any():
            return self
        length = schedule.curve_wait - schedule.curve_start
        with np.errstate(all="ignore"):
            index = np.expm1(curve.zero_rate(schedule.curve_wait) * length) / schedule.period
        rates = np.where(missing, index + self.terms.margin, self.terms.coupon_rate)
        return replace(self, terms=replace(self.terms, coupon_rate=rates))

    def ended_at_resets(self) -> "Legs":
        """The same, with each floater that earns only its index repaid on its next payment date.

        It is worth par on that day, whatever the curve, so its later payments need not be listed.
        """
        terms, schedule = self.terms, self.schedule
        at_par = (terms.margin == 0) & (terms.discount_spread == 0) & (terms.redemption == 100)
        at_par &= ~terms.amortizes & np.isnan(terms.reset_years)
        next_date = terms.settlement + np.round(365 * schedule.curve_wait).astype(np.intp) * DAY
        ended = replace(
            terms,
            maturity=np.where(at_par & terms.is_dated, next_date, terms.maturity),
            years=np.where(at_par, schedule.curve_wait, terms.years),
            margin=np.where(at_par, np.nan, terms.margin),
        )
        count = np.where(at_par, 1, schedule.count)
        return replace(self, terms=ended, schedule=replace(schedule, count=count))

    def sum_each(self, values: Floats) -> Floats:
        """From one value a leg to one sum an instrument."""
        return np.asarray(np.bincount(self.owners, values), float)

    def book(
        self,
        curve: Curve | None,
        flows_of: Callable[[PaymentTable], tuple[Floats, Floats]],
        extra_flows: Flags | int = 0,
    ) -> Book:
        """The payments that `flows_of` gives for 1 of face, in money, by instrument."""
        book = book_of(self.terms, self.schedule, curve, flows_of, extra_flows)
        book.amounts[:] *= book.to_payments(self.faces)
        first_legs = np.flatnonzero(np.diff(self.owners, prepend=-1, append=-1))
        return replace(book, bounds=book.bounds[first_legs]) if first_legs.size else book


def faces_of_legs(terms: InstrumentTerms, kinds: Iterable[Kind], behaviour: Behaviour) -> Floats:
    """The face of each leg. Behaviour moves money between the legs, and leaves their terms."""
    parts = _parts(terms, kinds, behaviour)
    return _in_order(parts, [leg.share * terms.face for _, leg in parts])


def _parts(
    terms: InstrumentTerms, kinds: Iterable[Kind], behaviour: Behaviour
) -> list[tuple[Flags, Leg]]:
    """Each sort of leg, with the instruments that have one."""
    is_plain, parts = np.ones(terms.face.shape, bool), []
    for kind in kinds:
        if (applies := kind.applies).any():
            parts += [(applies, leg) for leg in kind.legs(terms, behaviour)]
            is_plain &= ~applies
    return [(is_plain, Leg(np.ones(is_plain.shape), {})), *parts]


def _in_order(parts: list[tuple[Flags, Leg]], values: list) -> np.ndarray:
    """From a value or a column for each sort of leg to one column, in the order of the owners."""
    has_leg = np.column_stack([applies for applies, _ in parts])
    table = np.column_stack([np.broadcast_to(each, len(has_leg)) for each in values])
    return table.take(np.flatnonzero(has_leg))
