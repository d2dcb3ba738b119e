"""Coupon dates, and where the settlement date lies among them."""

from dataclasses import dataclass, fields

import numpy as np

from analysis.valuation.arrays import Dates, Flags, Floats, Indices
from analysis.valuation.cash_flows import coupon_count
from analysis.valuation.instruments import day_counts
from analysis.valuation.instruments.conventions import business_days_before
from analysis.valuation.instruments.day_counts import (
    ACTUAL_ACTUAL,
    DAY,
    THIRTY_EUROPEAN,
    actual_days,
    curve_years,
    day_of_month,
    is_month_end,
    month_number,
    months_later,
)
from analysis.valuation.instruments.faults import refuse
from analysis.valuation.instruments.terms import BULLET, Columns, InstrumentTerms


@dataclass(frozen=True, eq=False)
class CouponCycle(Columns):
    """The regular coupon dates of dated instruments, which count back from maturity.

    They fall on `day` of the month, `step` months apart. A `day` of 31 means the month's end.
    """

    last_month: Indices
    step: Indices
    day: Indices

    @classmethod
    def of(cls, terms: InstrumentTerms) -> "CouponCycle":
        # A bond that matures on 28 February may pay on 30 August: its first coupon tells.
        first = np.where(np.isnat(terms.first_coupon), terms.maturity, terms.first_coupon)
        day, ends_a_month = day_of_month(terms.maturity), is_month_end(terms.maturity)
        day = np.where(ends_a_month, np.maximum(day, day_of_month(first)), day)
        day = np.where(terms.rule("end_of_month") & ends_a_month & is_month_end(first), 31, day)
        step = np.round(12 / terms.frequency).astype(np.intp)
        return cls(month_number(terms.maturity), step, day)

    def date(self, periods_before_maturity: Indices) -> Dates:
        """The coupon date that lies so many periods before maturity."""
        months = self.last_month - periods_before_maturity * self.step
        return day_counts.date_in_month(months, self.day)

    def dates_after(self, dates: Dates) -> Indices:
        """How many coupon dates are later than each date."""
        whole_periods = (self.last_month - month_number(dates)) // self.step
        return whole_periods + (self.date(whole_periods) > dates)

    def years_between(self, start: Dates, end: Dates, day_count: Indices) -> Floats:
        """The years from `start` to `end` under each instrument's day count.

        Under actual/actual every coupon period is the same fraction of a year, and a part of a
        period counts as its share of that period's days.
        """
        by_days = day_counts.actual_years(start, end, day_count)
        if (by_thirties := day_counts.counts_thirties(day_count)).any():
            days = day_counts.thirty_days(start, end, day_count == THIRTY_EUROPEAN, self.day == 31)
            by_days = np.where(by_thirties, days / 360, by_days)
        if not (day_count == ACTUAL_ACTUAL).any():
            return by_days
        (start_count, start_part), (end_count, end_part) = self._place(start), self._place(end)
        by_periods = (start_count - end_count + end_part - start_part) * self.step / 12
        return np.where(day_count == ACTUAL_ACTUAL, by_periods, by_days)

    def _place(self, dates: Dates) -> tuple[Indices, Floats]:
        """The coupon dates still to come, and the share of the current period that has gone."""
        count = self.dates_after(dates)
        previous, following = self.date(count), self.date(count - 1)
        return count, actual_days(previous, dates) / actual_days(previous, following)


@dataclass(frozen=True, eq=False)
class CouponSchedule(Columns):
    """Where each instrument stands on its settlement date. Every length of time is in years."""

    count: Indices  # of the payments to come
    period: Floats  # the current interest period, by the day count
    accrued: Floats  # the part of it that has gone; ex-dividend, minus the part that is left
    wait: Floats  # until the next payment, as the yield counts time
    curve_start: Floats  # the start of the current period, as a curve counts time: zero or less
    curve_wait: Floats  # until the next payment, as a curve counts time
    has_equal_periods: Flags  # after the current one
    in_last_period: Flags
    ex_dividend: Flags
    is_bill: Flags


def schedule_of(terms: InstrumentTerms) -> CouponSchedule:
    """The schedule of each instrument, from its dates if it has any, and else from its life."""
    dated = terms.is_dated
    if not dated.any():
        return _from_years(terms)
    _refuse_unknown_periods(terms)
    if dated.all():
        return _from_dates(terms)
    by_dates, by_years = _from_dates(terms.rows(dated)), _from_years(terms.rows(~dated))
    both = (
        np.append(getattr(by_dates, field.name), getattr(by_years, field.name))
        for field in fields(CouponSchedule)
    )
    original_order = np.argsort(np.append(np.flatnonzero(dated), np.flatnonzero(~dated)))
    return CouponSchedule(*both).rows(original_order)


def _from_years(terms: InstrumentTerms) -> CouponSchedule:
    """Coupons count back from maturity in equal periods, so the current one may be part gone."""
    periods_left, once = coupon_count(terms.years, terms.frequency), terms.pays_once
    count = np.where(once, 1, periods_left)
    wait = terms.years - (count - 1) / terms.frequency
    period = np.where(once, terms.original_years, 1 / terms.frequency)
    gone = np.maximum(period - wait, 0).round(12)
    never = np.zeros(count.shape, dtype=bool)
    return CouponSchedule(
        count, period, gone, wait, -gone, wait, ~never, periods_left == 1, never, never
    )


def _from_dates(terms: InstrumentTerms) -> CouponSchedule:
    cycle, today = CouponCycle.of(terms), terms.settlement
    dates_left = cycle.dates_after(today)

    # The first period runs from the issue date, and may be shorter or longer than the others.
    has_issue_date = ~np.isnat(terms.issue_date)
    issued = np.where(has_issue_date, terms.issue_date, today)
    eve_of_first = np.where(np.isnat(terms.first_coupon), issued, terms.first_coupon - DAY)
    coupons_in_all = np.where(terms.pays_once, 1, cycle.dates_after(eve_of_first))
    in_first_period = has_issue_date & (dates_left >= coupons_in_all)
    count = np.minimum(dates_left, coupons_in_all)
    count = np.where(in_first_period | terms.pays_once, count, dates_left)
    start, end = np.where(in_first_period, issued, cycle.date(dates_left)), cycle.date(count - 1)

    period = cycle.years_between(start, end, terms.day_count)
    accrued = cycle.years_between(start, today, terms.day_count)
    # Under a 30-day rule a bond's regular coupons are equal, whatever February's length.
    by_thirties = day_counts.counts_thirties(terms.day_count)
    periods = cycle.dates_after(start)
    is_regular = by_thirties & (cycle.date(periods) == start)
    period = np.where(is_regular, (periods - count + 1) * cycle.step / 12, period)
    wait = period - accrued
    if (overrun := wait <= 0).any():  # A period that begins in February can have 182 days.
        wait = np.where(overrun, cycle.years_between(today, end, terms.day_count), wait)
    ex_dividend = _is_ex_dividend(terms, end)
    if ex_dividend.any():
        accrued = np.where(ex_dividend, -cycle.years_between(today, end, terms.day_count), accrued)

    # Some yields count the last stretch in days, over a year that each market defines.
    days_left, a_year_on = actual_days(today, terms.maturity), months_later(today, 12)
    in_days = terms.rule("last_period_in_days") & (terms.day_count == ACTUAL_ACTUAL)
    if in_days.any():
        year = _days_in_interest_year(np.where(has_issue_date, issued, terms.maturity), today)
        wait = np.where(in_days & (dates_left == 1), days_left / year, wait)
    bill_yield = terms.rule("bill_yield")
    is_bill = terms.is_zero_coupon & (bill_yield != "") & (terms.maturity <= a_year_on)
    bill_year = np.where(bill_yield == "bond-equivalent", actual_days(today, a_year_on), 365)
    wait = np.where(is_bill, days_left / bill_year, wait)

    return CouponSchedule(
        count,
        period,
        accrued,
        wait,
        curve_start=curve_years(today, start),
        curve_wait=curve_years(today, end),
        has_equal_periods=(terms.day_count == ACTUAL_ACTUAL) | by_thirties | (count == 1),
        in_last_period=dates_left == 1,
        ex_dividend=ex_dividend,
        is_bill=is_bill,
    )


def _days_in_interest_year(anchor: Dates, today: Dates) -> Floats:
    """The days between the two anniversaries of `anchor` that lie on either side of today."""
    yearly = CouponCycle(month_number(anchor), np.full(anchor.shape, 12), day_of_month(anchor))
    count = yearly.dates_after(today)
    return actual_days(yearly.date(count), yearly.date(count - 1))


def _is_ex_dividend(terms: InstrumentTerms, next_coupon: Dates) -> Flags:
    """Whether the next coupon goes to the seller, because the register of holders has closed."""
    days = terms.rule("ex_dividend_days")
    pays_fixed_coupons = (terms.repayment == BULLET) & ~terms.pays_once & ~terms.is_floating
    applies = (days > 0) & pays_fixed_coupons
    ex_dividend = np.zeros(applies.shape, dtype=bool)
    calendars = terms.rule("calendar")
    for calendar in np.unique(calendars[applies]).tolist():
        rows = applies & (calendars == calendar)
        last_day = business_days_before(next_coupon[rows], days[rows], calendar)
        ex_dividend[rows] = terms.settlement[rows] > last_day
    return ex_dividend


def _refuse_unknown_periods(terms: InstrumentTerms) -> None:
    stated = ~np.isnat(terms.first_coupon) & ~terms.pays_once
    cycle, first = CouponCycle.of(terms.rows(stated)), terms.first_coupon[stated]
    off_cycle = np.zeros(stated.shape, dtype=bool)
    off_cycle[stated] = cycle.date(cycle.dates_after(first)) != first
    refuse(
        (
            off_cycle,
            "first_coupon",
            "has a first coupon that is not a whole number of periods before its maturity. "
            "Check the frequency: an odd last period cannot be valued.",
        ),
        (
            stated & (terms.first_coupon > terms.settlement) & np.isnat(terms.issue_date),
            "issue_date",
            "has not yet paid its first coupon, so it needs the issue date from which that runs.",
        ),
    )
