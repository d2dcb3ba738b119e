"""Every payment that instruments will make.

Instruments with the same number of payments are worked out together, in a table that has a row for
each instrument and a column for each payment. Their terms are single columns beside it.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis import limits
from analysis.valuation.arrays import Dates, Flags, Floats, Indices
from analysis.valuation.book import Book
from analysis.valuation.curves import Curve
from analysis.valuation.instruments.day_counts import actual_years, curve_years
from analysis.valuation.instruments.faults import refuse
from analysis.valuation.instruments.schedules import CouponCycle, CouponSchedule
from analysis.valuation.instruments.terms import EQUAL_PRINCIPAL, LEVEL, InstrumentTerms

_MOST_CELLS = 100_000  # in one table, so that a large book needs little memory
_ROUNDING = 0.001  # a stated payment this close to the exact one, as a share of it, is only rounded


@dataclass(frozen=True, eq=False)
class PaymentTable:
    """The payments of instruments of one kind, for each 1 of face. Only floaters need the curve."""

    terms: InstrumentTerms
    schedule: CouponSchedule
    curve: Curve | None

    @classmethod
    def of(
        cls, terms: InstrumentTerms, schedule: CouponSchedule, curve: Curve | None, rows: Indices
    ) -> "PaymentTable":
        """The table of one of the `batches`."""
        return cls(terms.rows(rows[:, np.newaxis]), schedule.rows(rows[:, np.newaxis]), curve)

    @cached_property
    def payments_after(self) -> Indices:
        """How many payments follow each one."""
        return np.arange(self.schedule.count[0, 0])[::-1]

    @cached_property
    def times(self) -> Floats:
        """The years until each payment, as a curve counts them."""
        if self.terms.is_dated.all():
            return curve_years(self.terms.settlement, self._dates)
        # Rounded so that instruments of different lives share their common dates exactly.
        return np.round(self.terms.years - self.payments_after / self.terms.frequency, 12)

    @cached_property
    def periods(self) -> Floats:
        """The years for which each payment's interest runs, by the day count."""
        periods = np.repeat(1 / self.terms.frequency, self.payments_after.size, axis=1)
        if not self.schedule.has_equal_periods.all():
            dates = self._dates
            periods[:, 1:] = actual_years(dates[:, :-1], dates[:, 1:], self.terms.day_count)
        periods[:, :1] = self.schedule.period
        return periods

    @property
    def yield_times(self) -> Floats:
        """The years until each payment, as the yield counts them."""
        return np.hstack([self.schedule.wait, self.periods[:, 1:]]).cumsum(axis=1)

    @cached_property
    def known_interest(self) -> Floats:
        """The interest on 1 in each period that no change in rates can alter.

        For a floater this is the running coupon until the reset, and only the margin after it.
        """
        if not self.terms.is_floating.all():
            return self.terms.coupon_rate * self.periods
        floating_share = (self.times - self._floats_from) / (self.times - self._starts)
        rates = self.terms.coupon_rate * (1 - floating_share) + self.terms.margin * floating_share
        return rates * self.periods

    @cached_property
    def interest(self) -> Floats:
        """The interest on 1 in each period. A floater's index earns the curve's forward rate."""
        if self.curve is None or not self.terms.is_floating.all():
            return self.known_interest
        forward = self.curve.discount(self._floats_from) / self.curve.discount(self.times) - 1
        return self.known_interest + forward

    @cached_property
    def scheduled_balances(self) -> Floats:
        """What is owed during each period, before the payment that ends it, if nobody prepays."""
        payments_left = self.payments_after + 1
        if (self.terms.repayment == EQUAL_PRINCIPAL).all():
            return np.broadcast_to(payments_left / payments_left[0], self.periods.shape)
        if not (self.terms.repayment == LEVEL).all():
            return np.ones(self.periods.shape)
        if self.terms.is_floating.all():
            # At each reset the lender works out a new level payment, at that period's rate.
            rates = self.interest / self.periods / self.terms.frequency
            repaid_share = 1 / annuity(rates, payments_left) - rates
            return _after_first(np.cumprod(1 - repaid_share, axis=1, dtype=float), first=1)
        # The balance is the value, at the loan's own rate, of what is still to be paid.
        discounts = 1 / np.cumprod(1 + self.interest, axis=1)
        still_to_pay = discounts[:, ::-1].cumsum(axis=1)[:, ::-1]
        stated = self.terms.payment / self.terms.face
        payment = np.where(np.isnan(stated), 1 / still_to_pay[:, :1], stated)
        unpaid = 1 - payment * still_to_pay[:, :1]
        balloon = np.where(np.abs(unpaid) < _ROUNDING, 0, unpaid)
        return (payment * still_to_pay + balloon) / _after_first(discounts, first=1)

    def balances(self, speed: float = 1) -> Floats:
        """What is owed during each period, if loans prepay at `speed` times their stated rate.

        At a yearly rate of prepayment CPR, the share (1 - CPR)^(1/frequency) of the borrowers stay
        after each payment date. Those who stay keep to the schedule.
        """
        if not (speed and self.terms.prepays.any()):
            return self.scheduled_balances
        staying = (1 - np.minimum(speed * self.terms.prepayment, 1)) ** (1 / self.terms.frequency)
        survivors = np.cumprod(np.where(self._is_first, 1, staying), axis=1)
        return self.scheduled_balances * survivors

    @property
    def amounts(self) -> Floats:
        """Interest and principal together."""
        balances = self.balances()
        return self._paid(balances, self.interest, _repaid(balances))

    @cached_property
    def repricing_times(self) -> Floats:
        """The times of `repricing`. A floater has one more than it has payments: its reset."""
        return np.hstack([self.times, self._reset]) if self.terms.is_floating.all() else self.times

    def repricing(self, speed: float = 1) -> tuple[Floats, Floats]:
        """Fixed payments that are worth the same on every curve, and the principal within them.

        A balance that earns the index from the reset on is worth that balance on the reset date.
        So a floater is its known interest, plus whatever is still owed at the reset, paid then.
        """
        balances = self.balances(speed)
        principal = _repaid(balances)
        if not self.terms.is_floating.all():
            return self._paid(balances, self.interest, principal), principal
        principal *= self.times <= self._reset
        at_reset = 1 - principal.sum(axis=1, keepdims=True)
        amounts = np.hstack([self._paid(balances, self.known_interest, principal), at_reset])
        if self.terms.discount_spread.any():
            amounts += self._cost_of_spread(balances)
        return amounts, np.hstack([principal, at_reset])

    def repricing_flows(self) -> tuple[Floats, Floats]:
        """The times and amounts of `repricing` in order, each reduced by its discount spread."""
        times, (amounts, _) = self.repricing_times, self.repricing()
        if self.terms.discount_spread.any():
            amounts = amounts * np.exp(-self.terms.discount_spread * times)
        if not self.terms.is_floating.all():
            return times, amounts
        order = np.argsort(times, axis=1, kind="stable")
        return np.take_along_axis(times, order, 1), np.take_along_axis(amounts, order, 1)

    def _paid(self, balances: Floats, interest: Floats, principal: Floats) -> Floats:
        amounts = balances * interest
        amounts[:, :1] *= ~self.schedule.ex_dividend
        amounts[:, -1:] += balances[:, -1:] * (self.terms.redemption / 100 - 1)
        return amounts + principal

    def _cost_of_spread(self, balances: Floats) -> Floats:
        """The index does not pay the discount spread, so a period of it is worth less than par.

        Each period's shortfall is due when it starts to float: at the reset, or on a payment date.
        """
        span = self.times - self._floats_from
        shortfall = balances * np.expm1(-self.terms.discount_spread * span)
        from_reset = self._floats_from <= self._reset
        later = np.roll(shortfall * ~from_reset, -1, axis=1)
        return np.hstack([later, (shortfall * from_reset).sum(axis=1, keepdims=True)])

    @cached_property
    def _dates(self) -> Dates:
        return CouponCycle.of(self.terms).date(self.payments_after)

    @property
    def _is_first(self) -> Flags:
        return self.payments_after == self.payments_after[0]

    @property
    def _starts(self) -> Floats:
        return _after_first(self.times, first=self.schedule.curve_start)

    @property
    def _reset(self) -> Floats:
        stated = np.minimum(self.terms.reset_years, self.times[:, -1:])
        return np.where(np.isnan(stated), self.times[:, :1], stated)

    @property
    def _floats_from(self) -> Floats:
        return np.clip(self._reset, self._starts, self.times)


def book_of(
    terms: InstrumentTerms,
    schedule: CouponSchedule,
    curve: Curve | None,
    flows_of: Callable[[PaymentTable], tuple[Floats, Floats]],
    extra_flows: Flags | int = 0,
) -> Book:
    """Lay out end to end the times and amounts that `flows_of` takes from each table."""
    bounds = np.append(0, np.cumsum(schedule.count + extra_flows))
    limits.CASH_FLOWS.check(schedule.count.sum())
    times, amounts = np.empty(bounds[-1]), np.empty(bounds[-1])
    for rows in batches(terms, schedule):
        when, what = flows_of(PaymentTable.of(terms, schedule, curve, rows))
        places = bounds[rows, np.newaxis] + np.arange(when.shape[1])
        times[places], amounts[places] = when, what
    return Book(times, amounts, bounds)


def annuity(rate: Floats, count: Indices) -> Floats:
    """The value of `count` payments of 1, at `rate` a period."""
    with np.errstate(all="ignore"):
        return np.where(rate == 0, count, -np.expm1(-count * np.log1p(rate)) / rate)


def refuse_impossible_payments(terms: InstrumentTerms, schedule: CouponSchedule) -> None:
    """A stated payment must cover the interest, and leave something for the last payment."""
    stated = ~np.isnan(terms.payment)
    if not stated.any():
        return
    rate, advice = terms.coupon_rate / terms.frequency, "Check the payment and its frequency."
    with np.errstate(all="ignore"):
        share = terms.payment / terms.face
        # An interest-only payment may have been rounded down.
        too_small = ~(share > np.maximum(0.99 * rate, 0))
        repays_early = share * annuity(rate, schedule.count - 1) >= 1
        beyond_rounding = share * annuity(rate, schedule.count) >= 1 + _ROUNDING
        too_large = np.isinf(share) | (repays_early & beyond_rounding)
    refuse(
        (stated & too_small, "payment", f"has a payment that is less than its interest. {advice}"),
        (too_large, "payment", f"has a payment that would repay it before it matures. {advice}"),
    )


def batches(terms: InstrumentTerms, schedule: CouponSchedule) -> Iterator[Indices]:
    """Groups of instruments that can share a table, each in order of maturity."""
    traits = [terms.is_dated, terms.is_floating, terms.repayment, schedule.has_equal_periods]
    kinds = np.array([*traits, schedule.count])
    order = np.lexsort([terms.years, *kinds])
    changes = np.flatnonzero(np.diff(kinds[:, order]).any(axis=0)) + 1
    for rows in np.split(order, changes) if order.size else []:
        height = max(1, _MOST_CELLS // schedule.count[rows[0]])
        yield from np.split(rows, range(height, rows.size, height))


def _repaid(balances: Floats) -> Floats:
    """The principal in each payment, which is the fall in the balance."""
    principal = balances.copy()
    principal[:, :-1] -= balances[:, 1:]
    return principal


def _after_first(table: Floats, first: Floats | float) -> Floats:
    """Move each row one column to the right, and put `first` at its head."""
    return np.hstack([np.broadcast_to(first, (len(table), 1)), table[:, :-1]])
