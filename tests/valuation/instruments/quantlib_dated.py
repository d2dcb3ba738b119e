"""Dated bonds in QuantLib, the oracle for the tests and the peer in the benchmark."""

import QuantLib as ql

FREQUENCY = {"icma": 1, "us-treasury": 2, "us-corporate": 2, "uk-gilt": 2, "china": 1}
SIMPLE_LAST_PERIOD = {"us-treasury", "us-corporate", "china"}
DAY_COUNTS = {
    "actual/actual": ql.ActualActual(ql.ActualActual.ISMA),
    "30/360": ql.Thirty360(ql.Thirty360.USA),
    "30E/360": ql.Thirty360(ql.Thirty360.European),
    "actual/360": ql.Actual360(),
    "actual/365": ql.Actual365Fixed(),
}
NO_HOLIDAYS = ql.NullCalendar()
LONDON = ql.UnitedKingdom(ql.UnitedKingdom.Exchange)


def to_quantlib(date):
    return ql.Date(date.day, date.month, date.year) if date else ql.Date()


class QuantLibBond:
    """Takes the terms of `Instrument`, with the dates as `datetime.date`."""

    def __init__(
        self,
        coupon_rate,
        maturity,
        settlement,
        convention,
        frequency=None,
        day_count=None,
        issue_date=None,
        first_coupon=None,
        redemption=100.0,
    ):
        self.today, end = to_quantlib(settlement), to_quantlib(maturity)
        frequency = frequency or FREQUENCY[convention]
        day_count = day_count or ("30/360" if convention == "us-corporate" else "actual/actual")
        tenor, basis = ql.Period(12 // frequency, ql.Months), DAY_COUNTS[day_count]
        at_month_ends = end.dayOfMonth() == 31 or (
            convention == "us-treasury" and ql.Date.isEndOfMonth(end)
        )
        if day_count == "30/360" and not at_month_ends:  # so February has no rule of its own
            basis = ql.Thirty360(ql.Thirty360.BondBasis)
        self.counts_thirties, self.basis, self.frequency = day_count[0] == "3", basis, frequency
        # With no issue date, begin early enough for the current period to be a regular one.
        start = to_quantlib(issue_date) if issue_date else self.today - 2 * tenor - 5
        self.schedule = ql.Schedule(
            *(start, end, tenor, NO_HOLIDAYS, ql.Unadjusted, ql.Unadjusted),
            *(ql.DateGeneration.Backward, convention == "us-treasury", to_quantlib(first_coupon)),
        )
        # QuantLib names the first day without the coupon, which is the sixth business day before.
        ex_coupon = (ql.Period(6, ql.Days), LONDON) if convention == "uk-gilt" else ()
        self.bond = ql.FixedRateBond(
            *(0, 100, self.schedule, [coupon_rate], basis, ql.Unadjusted, redemption),
            *(ql.Date(), NO_HOLIDAYS, *ex_coupon),
        )
        penultimate = self.schedule[len(self.schedule) - 2]
        is_last_period = penultimate <= self.today and end - tenor <= self.today + 3
        is_simple = is_last_period and convention in SIMPLE_LAST_PERIOD
        if is_simple and convention == "china" and day_count == "actual/actual":
            is_leap = end - (end - ql.Period(1, ql.Years)) == 366
            basis = ql.Actual366() if is_leap else ql.Actual365Fixed()
        self.quoting = basis, ql.Simple if is_simple else ql.Compounded, frequency

    def shortens_february(self):
        """QuantLib then pays unequal coupons where issuers pay equal ones, and is no oracle."""
        if not self.counts_thirties:
            return False
        dates = list(self.schedule)
        return any(
            self.basis.dayCount(dates[at], dates[at + 1]) != 360 // self.frequency
            for at in range(len(dates) - 1)
            if self.schedule.isRegular(at + 1)
        )

    def accrued(self):
        return self.bond.accruedAmount(self.today)

    def clean_price(self, rate):
        return ql.BondFunctions.cleanPrice(self.bond, rate, *self.quoting, self.today)

    def yield_from_clean(self, price, accuracy=1e-13):
        quote = ql.BondPrice(price, ql.BondPrice.Clean)
        return self.bond.bondYield(quote, *self.quoting, self.today, accuracy, 200)

    def modified(self, rate):
        kind = ql.Duration.Modified
        return ql.BondFunctions.duration(self.bond, rate, *self.quoting, kind, self.today)

    def convexity(self, rate):
        return ql.BondFunctions.convexity(self.bond, rate, *self.quoting, self.today)
