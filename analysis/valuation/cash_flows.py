"""Fixed payments at known times, and the bonds that make them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from analysis import limits
from analysis.errors import InputError
from analysis.valuation.arrays import Floats, Indices, finite_vector
from analysis.valuation.checks import require_finite


@dataclass(frozen=True, eq=False, init=False)
class CashFlows:
    """Amounts of money that are due at known times.

    Flows can be added and scaled, so `3 * a + b` is a portfolio of three of `a` and one of `b`.

    Parameters
    ----------
    times : array_like
        When each amount is due, in years from now. They may come in any order.
    amounts : array_like
        The amounts, in any unit of money. Money that is paid out is negative.

    Attributes
    ----------
    times, amounts : array of float
        The same, in order of time, with the amounts that share a time added together.

    Examples
    --------
    >>> from analysis.valuation import CashFlows
    >>> portfolio = 2 * CashFlows([1, 2], [5, 105]) + CashFlows([1], [100])
    >>> portfolio.times.tolist(), portfolio.amounts.tolist()
    ([1.0, 2.0], [110.0, 210.0])
    """

    times: Floats
    amounts: Floats

    __array_ufunc__ = None  # a NumPy number times flows must reach __rmul__

    def __init__(self, times: ArrayLike, amounts: ArrayLike) -> None:
        when, what = finite_vector("times", times), finite_vector("amounts", amounts)
        if when.size != what.size or when.size == 0:
            raise InputError(
                f"Cash flows need one amount a time: got {when.size} times, {what.size} amounts."
            )
        if when.min() < 0:
            raise InputError(f"A cash flow cannot lie in the past, got time {when.min():g}.")
        distinct, position = np.unique(when, return_inverse=True)
        object.__setattr__(self, "times", distinct)
        object.__setattr__(self, "amounts", np.bincount(position, weights=what))

    def __add__(self, other: "CashFlows") -> "CashFlows":
        return CashFlows(np.r_[self.times, other.times], np.r_[self.amounts, other.amounts])

    def __mul__(self, units: float) -> "CashFlows":
        return CashFlows(self.times, units * self.amounts)

    __rmul__ = __mul__


def zero_coupon(amount: float, years: float) -> CashFlows:
    """A single payment, such as a zero-coupon bond makes.

    Parameters
    ----------
    amount : float
        What is paid.
    years : float
        When it is paid, in years from now.

    Returns
    -------
    CashFlows
        The payment.

    Examples
    --------
    >>> from analysis.valuation import Rate, present_value, zero_coupon
    >>> round(present_value(zero_coupon(121, 2), Rate(0.10)), 2)
    100.0
    """
    return CashFlows([years], [amount])


def coupon_count(years: ArrayLike, frequency: ArrayLike) -> Indices:
    """How many coupons are still to come, counting back from maturity."""
    # The allowance stops 0.1 * 30 = 3.0000000000000004 periods from gaining a coupon today.
    periods = np.maximum(np.ceil(np.multiply(years, frequency) - 1e-9), 1)
    limits.CASH_FLOWS.check(periods.max(initial=0))
    return periods.astype(np.intp)


def bond(face: float, coupon_rate: float, years: float, frequency: float = 1) -> CashFlows:
    """The payments of a textbook bond: a coupon each period, and the face at maturity.

    Coupons count back from maturity, so the next one may be less than a period away. The value of
    the flows is then the full price, with accrued interest. A bond with dates is an `Instrument`.

    Parameters
    ----------
    face : float
        The principal that is repaid at maturity.
    coupon_rate : float
        The yearly interest as a share of the face, such as 0.05. Each coupon is
        `face * coupon_rate / frequency`.
    years : float
        The time to maturity, which may be fractional.
    frequency : float, default 1
        The coupons a year.

    Returns
    -------
    CashFlows
        The coupons and the principal.

    Examples
    --------
    >>> from analysis.valuation import bond
    >>> flows = bond(100, 0.06, years=1.25, frequency=2)
    >>> flows.times.tolist(), flows.amounts.tolist()
    ([0.25, 0.75, 1.25], [3.0, 3.0, 103.0])
    """
    require_finite(face=face, coupon_rate=coupon_rate, life=years, frequency=frequency)
    if years <= 0 or frequency <= 0:
        raise InputError(
            f"A bond needs a positive life and frequency, got {years:g} years and {frequency:g}."
        )
    periods_left = np.arange(int(coupon_count(years, frequency)))[::-1]
    amounts = np.full(periods_left.size, face * coupon_rate / frequency)
    amounts[-1] += face
    # Rounded so that bonds of different lives share their common dates exactly.
    return CashFlows(np.round(years - periods_left / frequency, 12), amounts)
