"""Calendar arithmetic on arrays of dates, and the rules that turn days into years."""

import numpy as np

from analysis.valuation.arrays import Dates, Flags, Floats, Indices

DAY_COUNTS = ("actual/actual", "30/360", "30E/360", "actual/360", "actual/365")
ACTUAL_ACTUAL, THIRTY_US, THIRTY_EUROPEAN, ACTUAL_360, ACTUAL_365 = range(len(DAY_COUNTS))

# Months are numbered as NumPy numbers them, with January 1970 as month 0.
FEBRUARY = 1
DAY = np.timedelta64(1, "D")


def month_number(dates: Dates) -> Indices:
    """The month in which each date falls."""
    return dates.astype("datetime64[M]").astype(np.intp)


def day_of_month(dates: Dates) -> Indices:
    """From 1 to 31."""
    return (dates - dates.astype("datetime64[M]")).astype(np.intp) + 1


def is_month_end(dates: Dates) -> Flags:
    """Whether each date is the last of its month."""
    return day_of_month(dates + DAY) == 1


def date_in_month(months: Indices, day: Indices) -> Dates:
    """That day of each month, or the month's last day if the month is too short."""
    # Looking a month up in a table is much quicker than converting it.
    earliest, latest = (months.min(), months.max()) if months.size else (0, 0)
    first_days = np.arange(earliest, latest + 2).astype("datetime64[M]").astype("datetime64[D]")
    place = months - earliest
    days = first_days.view(np.int64)  # whole numbers add up faster than dates do
    return (np.minimum(days.take(place) + day, days[1:].take(place)) - 1).view(first_days.dtype)


def months_later(dates: Dates, months: int) -> Dates:
    """The same day of a later month, or of an earlier one if `months` is negative."""
    return date_in_month(month_number(dates) + months, day_of_month(dates))


def actual_days(start: Dates, end: Dates) -> Floats:
    """The days on the calendar from `start` to `end`."""
    return (end - start).astype(float)


def curve_years(start: Dates, end: Dates) -> Floats:
    """Actual days over 365: the time at which a curve discounts a dated payment."""
    return actual_days(start, end) / 365


def thirty_days(start: Dates, end: Dates, is_european: Flags, at_month_ends: Flags) -> Floats:
    """The days from `start` to `end` if every month had 30.

    Both rules read a start on the 31st as the 30th, and the European rule does the same to an end.
    The US rule moves an end only if the start is at the end of a month too. For a bond that pays
    `at_month_ends`, it counts the last day of February as such an end.
    """
    first, last = day_of_month(start), day_of_month(end)
    from_february = ~is_european & at_month_ends & _is_end_of_february(start)
    last = np.where(from_february & _is_end_of_february(end), 30, last)
    first = np.where(from_february, 30, np.minimum(first, 30))
    last = np.where(is_european | (first == 30), np.minimum(last, 30), last)
    return (30 * (month_number(end) - month_number(start)) + last - first).astype(float)


def actual_years(start: Dates, end: Dates, day_count: Indices) -> Floats:
    """The years from `start` to `end`, under actual/360 or actual/365."""
    return actual_days(start, end) / np.where(day_count == ACTUAL_365, 365, 360)


def counts_thirties(day_count: Indices) -> Flags:
    """Whether each day count is one of the two that give every month 30 days."""
    return (day_count == THIRTY_US) | (day_count == THIRTY_EUROPEAN)


def _is_end_of_february(dates: Dates) -> Flags:
    return (month_number(dates) % 12 == FEBRUARY) & is_month_end(dates)
