"""The rules by which each bond market counts interest and quotes a yield."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from analysis.valuation.arrays import Dates


@dataclass(frozen=True)
class Convention:
    """One market's rules. `CONVENTIONS` holds those that are known, by name.

    Attributes
    ----------
    name : str
        The name that `Instrument` and `--convention` take.
    description : str
        The rules in a few words.
    frequency : int
        The coupons a year, unless an instrument states its own.
    day_count : str
        How days become a fraction of a year, unless an instrument states its own rule.
    simple_last_period : bool
        Whether the yield is simple interest once the last coupon period has begun.
    last_period_in_days : bool
        Whether that simple interest runs for the days left over the days in the current interest
        year, and not for a fraction of a coupon period. Interest years run from the issue date, or
        back from maturity if none is given.
    end_of_month : bool
        Whether a bond that matures on the last day of a month pays every coupon on a last day.
    ex_dividend_days : int
        A buyer who settles later than this many business days before a coupon does not receive
        it. Zero means that the buyer always does.
    bill_yield : str
        How a zero-coupon bond in its last year is quoted: `"bond-equivalent"`, `"simple"`, or
        `""` if it is quoted like any other bond.
    calendar : str
        Whose public holidays are not business days: a country's two-letter code, perhaps with a
        region, as in `"GB-ENG"`. If it is empty, only weekends are left out.

    Examples
    --------
    >>> from analysis.valuation import CONVENTIONS
    >>> CONVENTIONS["us-corporate"].frequency, CONVENTIONS["us-corporate"].day_count
    (2, '30/360')
    """

    name: str
    description: str
    frequency: int
    day_count: str = "actual/actual"
    simple_last_period: bool = False
    last_period_in_days: bool = False
    end_of_month: bool = False
    ex_dividend_days: int = 0
    bill_yield: str = ""
    calendar: str = ""


CONVENTIONS = {
    convention.name: convention
    for convention in (
        Convention("icma", "annual coupons, actual/actual, a compounded yield", frequency=1),
        Convention(
            "us-treasury",
            "semiannual coupons, actual/actual, simple interest in the last period",
            frequency=2,
            simple_last_period=True,
            end_of_month=True,
            bill_yield="bond-equivalent",
        ),
        Convention(
            "us-corporate",
            "semiannual coupons, 30/360, simple interest in the last period",
            frequency=2,
            day_count="30/360",
            simple_last_period=True,
        ),
        Convention(
            "uk-gilt",
            "semiannual coupons, actual/actual, ex-dividend for seven business days",
            frequency=2,
            ex_dividend_days=7,
            bill_yield="simple",
            calendar="GB-ENG",
        ),
        Convention(
            "china",
            "annual coupons, actual/actual, simple interest in the last period",
            frequency=1,
            simple_last_period=True,
            last_period_in_days=True,
        ),
    )
}
DEFAULT_CONVENTION = "icma"


def business_days_before(dates: Dates, days: np.ndarray, calendar: str) -> Dates:
    """Count back from each date, passing over weekends and the holidays of `calendar`."""
    years = np.unique(dates.astype("datetime64[Y]")).astype(int) + 1970
    closed = [day for year in {*years, *(years - 1)} for day in _holidays(calendar, int(year))]
    return np.busday_offset(dates, -days, roll="forward", holidays=closed)


@cache
def _holidays(calendar: str, year: int) -> list[str]:
    if not calendar:
        return []
    import holidays

    country, _, region = calendar.partition("-")
    return list(map(str, holidays.country_holidays(country, subdiv=region or None, years=year)))
