"""Loans that the borrower may repay early, or that the lender may demand back."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from analysis import limits
from analysis.errors import InputError
from analysis.valuation.arrays import Floats, finite_vector
from analysis.valuation.cash_flows import CashFlows, bond
from analysis.valuation.checks import require_positive

SAME_DATE = 1e-9
"""Times closer than this many years are one date."""

# Leaves room within floating point for any discount factor of a tree.
_LARGEST_AMOUNT = 1e30


@dataclass(frozen=True, eq=False, init=False)
class CallableLoan:
    """A loan's promised payments, and the dates on which the borrower may repay it early.

    At a call time the borrower may pay the call amount in place of everything that is due then or
    later. The call amount therefore includes the interest that is owed on that date.

    Parameters
    ----------
    flows : CashFlows
        The payments that the lender receives if the loan is never called.
    call_times : array_like
        The times at which the loan can be called, in years from today.
    call_amounts : array_like
        What the borrower pays to end the loan at each call time, in the money of `flows`.
    put_times, put_amounts : array_like, optional
        The same for a put, with which the lender ends the loan and demands the amount.

    Raises
    ------
    InputError
        If a payment is negative, or a call does not lie between today and maturity.

    Examples
    --------
    A three-year loan at 6% that can be repaid at par after one year or two:

    >>> from analysis.options import CallableLoan
    >>> from analysis.valuation import bond
    >>> loan = CallableLoan(bond(100, 0.06, 3), call_times=[1, 2], call_amounts=[106, 106])
    >>> loan.call_times.tolist()
    [1.0, 2.0]
    """

    flows: CashFlows
    call_times: Floats
    call_amounts: Floats
    put_times: Floats
    put_amounts: Floats

    def __init__(
        self,
        flows: CashFlows,
        call_times: ArrayLike = (),
        call_amounts: ArrayLike = (),
        put_times: ArrayLike = (),
        put_amounts: ArrayLike = (),
    ) -> None:
        calls = finite_vector("call times", call_times), finite_vector("call amounts", call_amounts)
        puts = finite_vector("put times", put_times), finite_vector("put amounts", put_amounts)
        for times, amounts in (calls, puts):
            if times.size != amounts.size:
                raise InputError(
                    f"A loan needs one amount a call or put: got {times.size} times, "
                    f"{amounts.size} amounts."
                )
        times, amounts = np.concatenate([calls[0], puts[0]]), np.concatenate([calls[1], puts[1]])
        limits.LOAN_DATES.check(max(flows.times.size, times.size))
        if flows.amounts.min() < 0 or flows.amounts.max() == 0 or (amounts <= 0).any():
            raise InputError(
                "A loan must repay something: no payment may be negative, and each call amount "
                "must be positive."
            )
        sizes = np.append(amounts, flows.amounts.max())
        if sizes.max() > _LARGEST_AMOUNT or sizes.min() < 1 / _LARGEST_AMOUNT:
            raise InputError("A loan's amounts must lie between 1e-30 and 1e30. Check their unit.")
        maturity = flows.times[-1]
        dates = np.r_[flows.times, times]
        if (outside := (dates < SAME_DATE) | (dates > maturity + SAME_DATE)).any():
            raise InputError(
                f"Payments and calls must fall after today and by maturity at {maturity:g} years, "
                f"got {dates[outside][0]:g}."
            )
        object.__setattr__(self, "flows", flows)
        object.__setattr__(self, "call_times", calls[0])
        object.__setattr__(self, "call_amounts", calls[1])
        object.__setattr__(self, "put_times", puts[0])
        object.__setattr__(self, "put_amounts", puts[1])


def callable_bond(
    face: float,
    coupon_rate: float,
    years: float,
    frequency: float,
    call_times: ArrayLike,
    call_price: float,
) -> CallableLoan:
    """Build a bond that can be repaid at given times, for one call price plus accrued interest.

    Interest accrues evenly, so a call on a coupon date pays that coupon in full. If the call price
    changes over time, use `with_call_schedule`.

    Parameters
    ----------
    face : float
        The amount repaid at maturity.
    coupon_rate : float
        The yearly coupon, as a decimal.
    years : float
        The time to maturity. Coupon dates are counted back from it.
    frequency : float
        The number of coupons a year.
    call_times : array_like
        The times at which the bond can be called, in years from today.
    call_price : float
        The price of a call before accrued interest, in the money of `face`.

    Returns
    -------
    CallableLoan
        The bond's payments, with the full amount due at each call.

    Examples
    --------
    >>> from analysis.options import callable_bond
    >>> callable_bond(100, 0.06, 3, 1, call_times=[1, 1.5], call_price=101).call_amounts.tolist()
    [107.0, 104.0]
    """
    flows = bond(face, coupon_rate, years, frequency)
    times = finite_vector("call times", call_times)
    require_positive(call_price=call_price)
    next_coupons = flows.times[np.searchsorted(flows.times[:-1], times - SAME_DATE)]
    accrued = face * coupon_rate * np.maximum(1 / frequency - (next_coupons - times), 0)
    return CallableLoan(flows, times, call_price + accrued)


def putable_bond(
    face: float,
    coupon_rate: float,
    years: float,
    frequency: float,
    put_times: ArrayLike,
    put_price: float,
) -> CallableLoan:
    """Build a bond that its holder can sell back to the issuer, for a price plus accrued interest.

    Parameters
    ----------
    face, coupon_rate, years, frequency : float
        The bond's terms, as for `callable_bond`.
    put_times : array_like
        The times at which the holder can demand repayment, in years from today.
    put_price : float
        What the holder then receives before accrued interest, in the money of `face`.

    Returns
    -------
    CallableLoan
        The bond's payments, with the full amount due at each put. Every function that prices a
        callable loan prices it too.

    Examples
    --------
    >>> from analysis.options import putable_bond
    >>> putable_bond(100, 0.06, 3, 1, put_times=[1, 2], put_price=100).put_amounts.tolist()
    [106.0, 106.0]
    """
    require_positive(put_price=put_price)
    twin = callable_bond(face, coupon_rate, years, frequency, put_times, put_price)
    return CallableLoan(twin.flows, put_times=twin.call_times, put_amounts=twin.call_amounts)


def with_call_schedule(flows: CashFlows, calls: Mapping[float, float]) -> CallableLoan:
    """Make a bond callable on its coupon dates, at a price that changes over time.

    From each time in `calls` on, the issuer may repay the bond on any coupon date before maturity.
    It then pays the call price in force and that date's coupon. The payments may fall at any times,
    so the first period may be shorter than the rest.

    Parameters
    ----------
    flows : CashFlows
        The bond's remaining payments. Each but the last is taken to be a coupon.
    calls : mapping of float to float
        For each time in years from today, the call price from then on, in the money of `flows`.
        A time of zero or less means that the price is already in force.

    Returns
    -------
    CallableLoan
        The bond's payments, with the full amount due at each call.

    Raises
    ------
    InputError
        If the schedule leaves no coupon date on which to call, or runs past maturity.

    Examples
    --------
    An 8% bond that can be called at 104 after one year, and at 102 after three:

    >>> from analysis.options import with_call_schedule
    >>> from analysis.valuation import bond
    >>> loan = with_call_schedule(bond(100, 0.08, 5), {1: 104, 3: 102})
    >>> loan.call_times.tolist(), loan.call_amounts.tolist()
    ([1.0, 2.0, 3.0, 4.0], [112.0, 112.0, 110.0, 110.0])
    """
    starts = finite_vector("times of the call schedule", sorted(calls))
    prices = finite_vector("call prices", [calls[start] for start in sorted(calls)])
    if starts.size == 0:
        raise InputError("A call schedule needs at least one time and its call price.")
    if prices.min() <= 0:
        raise InputError(f"A call price must be positive, got {prices.min():g}.")
    dates, coupons = flows.times[:-1], flows.amounts[:-1]
    in_force = starts.searchsorted(dates + SAME_DATE, "right") - 1
    is_callable = in_force >= 0
    if not is_callable.any():
        raise InputError(
            f"The bond could never be called: it has no coupon date from {starts[0]:g} years on "
            f"that comes before its maturity at {flows.times[-1]:g} years."
        )
    if starts[-1] > flows.times[-1] + SAME_DATE:
        raise InputError(
            f"The call price of {prices[-1]:g} starts at {starts[-1]:g} years, which is after "
            f"the bond matures at {flows.times[-1]:g} years."
        )
    amounts = prices[in_force] + coupons
    return CallableLoan(flows, dates[is_callable], amounts[is_callable])


def coupon_dates(years: float, frequency: float, start: float = 0.0) -> Floats:
    """List the dates on which a bond pays, from a given time until maturity.

    Parameters
    ----------
    years : float
        The time to maturity. Coupon dates are counted back from it.
    frequency : float
        The number of coupons a year.
    start : float, default 0
        The earliest time to list, in years from today.

    Returns
    -------
    ndarray
        The dates in years from today, with maturity last.

    Examples
    --------
    >>> from analysis.options import coupon_dates
    >>> coupon_dates(3, 2, start=2).tolist()
    [2.0, 2.5, 3.0]
    """
    dates = bond(1, 0, years, frequency).times
    if not 0 <= start <= years + SAME_DATE:
        raise InputError(
            f"The first call must lie between today and maturity at {years:g} years, got {start:g}."
        )
    return dates[dates >= start - SAME_DATE]
