"""Instruments discounted at their own yields, under their own conventions."""

from dataclasses import dataclass

import numpy as np

from analysis.valuation.arrays import Flags, Floats, Indices
from analysis.valuation.book import Book
from analysis.valuation.instruments.payments import book_of
from analysis.valuation.instruments.schedules import CouponSchedule
from analysis.valuation.instruments.terms import Columns, InstrumentTerms

_NEWTON_STEPS = 100
_BLOCK = 8_000  # few enough bonds for their arrays to stay in the processor's cache


@dataclass(frozen=True, eq=False)
class YieldRule:
    """How a quoted yield `y` compounds: 1 grows to `(1 + a y)(1 + b y)` in `a + b` years.

    Usually `a` is one coupon period and `b` is zero. Simple interest is the case in which `a` is
    the whole time to maturity. Only a US Treasury bill of over six months has both: it compounds
    once after half a year, and earns simple interest for the rest.
    """

    a: Floats
    b: Floats

    @classmethod
    def of(cls, terms: InstrumentTerms, schedule: CouponSchedule) -> "YieldRule":
        simple = schedule.is_bill | (schedule.in_last_period & terms.rule("simple_last_period"))
        span = np.where(simple & (schedule.wait > 0), schedule.wait, 1 / terms.frequency)
        compounds_once = schedule.is_bill & (terms.rule("bill_yield") == "bond-equivalent")
        a = np.where(compounds_once, np.minimum(span, 0.5), span)
        return cls(a, span - a)

    def force(self, yields: Floats) -> Floats:
        """The continuous rate that gives the same growth."""
        return (np.log1p(self.a * yields) + np.log1p(self.b * yields)) / (self.a + self.b)

    def force_derivatives(self, yields: Floats) -> tuple[Floats, Floats]:
        """The first and second derivatives of `force`."""
        first, second = self.a / (1 + self.a * yields), self.b / (1 + self.b * yields)
        span = self.a + self.b
        return (first + second) / span, -(first**2 + second**2) / span

    def yields(self, force: Floats) -> Floats:
        """The inverse of `force`, by the quadratic formula."""
        span = self.a + self.b
        gain = np.expm1(force * span)
        return 2 * gain / (span + np.sqrt(span**2 + 4 * self.a * self.b * gain))


@dataclass(frozen=True, eq=False)
class RegularBonds(Columns):
    """Bonds of face 1 with `count` equal coupons, whose first and last payments may hold more."""

    count: Floats
    half_period: Floats
    wait: Floats
    coupon: Floats
    first_extra: Floats
    redemption: Floats

    def time_sums(self, force: Floats) -> tuple[Floats, Floats, Floats]:
        """`Σ v`, `Σ t v` and `Σ t² v` over the present values `v`, without listing the payments.

        The values of `n` coupons form a geometric series. With `h` half a period, `u = δ h`, `c`
        the middle of their dates and `L(x) = coth x - 1/x`, its sums have closed forms:

            value = coupon × exp(-δ c) sinh(n u) / sinh(u)
            mean time = c - h (n L(n u) - L(u))
            variance = h² (n² L'(n u) - L'(u))
        """
        n, h = self.count, self.half_period
        u, half_span = force * h, (n - 1) * h
        middle, maturity = self.wait + half_span, self.wait + 2 * half_span
        (whole, whole_slope), (one, one_slope) = _langevin(n * u), _langevin(u)
        series = np.where(u == 0, n, np.sinh(n * u) / np.sinh(u))
        coupons = self.coupon * np.exp(-force * middle) * series
        mean = middle - h * (n * whole - one)
        mean_square = mean**2 + h**2 * (n**2 * whole_slope - one_slope)
        first = self.first_extra * np.exp(-force * self.wait)
        last = self.redemption * np.exp(-force * maturity)
        return (
            coupons + first + last,
            coupons * mean + first * self.wait + last * maturity,
            coupons * mean_square + first * self.wait**2 + last * maturity**2,
        )


@dataclass(frozen=True, eq=False)
class Discounter:
    """Values each 1 of face at a continuous rate of its own.

    Most bonds are regular, and take a time that does not grow with their lives. The others, such
    as loans that are repaid in instalments, are discounted payment by payment.
    """

    regular: RegularBonds
    irregular_rows: Indices
    irregular: Book

    @classmethod
    def of(cls, terms: InstrumentTerms, schedule: CouponSchedule) -> "Discounter":
        coupon = terms.coupon_rate / terms.frequency
        first_coupon = terms.coupon_rate * schedule.period * ~schedule.ex_dividend
        regular = RegularBonds(
            count=schedule.count.astype(float),
            half_period=0.5 / terms.frequency,
            wait=schedule.wait,
            coupon=coupon,
            first_extra=first_coupon - coupon,
            redemption=terms.redemption / 100,
        )
        rows = np.flatnonzero(terms.amortizes | terms.prepays | ~schedule.has_equal_periods)
        irregular = book_of(
            terms.rows(rows), schedule.rows(rows), None, lambda t: (t.yield_times, t.amounts)
        )
        return cls(regular, rows, irregular)

    def time_sums(self, force: Floats) -> Floats:
        """Three rows: `Σ v`, `Σ t v` and `Σ t² v` over each instrument's present values `v`."""
        sums = np.empty((3, force.size))
        for first in range(0, force.size, _BLOCK):
            part = slice(first, first + _BLOCK)
            sums[:, part] = self.regular.rows(part).time_sums(force[part])
        for part, block in self.irregular.blocks():
            rows = self.irregular_rows[part]
            values = block.amounts * np.exp(-block.to_payments(force[rows]) * block.times)
            sums[:, rows] = block.time_sums(values)
        return sums

    def implied_force(self, prices: Floats) -> tuple[Floats, Flags]:
        """The continuous rate at which each is worth its price, and whether one was found.

        With no negative payment, `ln P` is convex and falling in that rate, and its slope is minus
        the duration. So there is one root, and Newton's method finds it from any start.
        """
        force, target = np.zeros(prices.size), np.log(prices)
        for _ in range(_NEWTON_STEPS):
            value, time, _ = self.time_sums(force)
            excess = np.log(value) - target
            force += excess * value / time
            if not (np.abs(excess) > 1e-12).any():
                break
        return force, np.abs(excess) <= 1e-12


def _langevin(x: Floats) -> tuple[Floats, Floats]:
    """`L(x) = coth x - 1/x` and its slope `1 - L² - 2 L/x`."""
    square = x * x
    # Near zero the two terms cancel, so Lambert's continued fraction for L/x takes over.
    ratio = 1 / (3 + square / (5 + square / (7 + square / (9 + square / 11))))
    ratio = np.where(square < 0.04, ratio, (x / np.tanh(x) - 1) / square)
    return ratio * x, 1 - ratio * (ratio * square + 2)
