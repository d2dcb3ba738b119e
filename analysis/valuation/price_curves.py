"""The zero curve that the prices of bonds imply, and how far each bond lies from it."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike, NDArray

from analysis import limits
from analysis.errors import InputError, NoSolutionError, unknown_name
from analysis.valuation.arrays import Floats
from analysis.valuation.book import Book
from analysis.valuation.cash_flows import CashFlows
from analysis.valuation.curves import ZeroCurve
from analysis.valuation.instruments.faults import Fault, NoYieldError
from analysis.valuation.instruments.model import Instruments
from analysis.valuation.par_yields import last_zero_rate
from analysis.valuation.rates import Rate
from analysis.valuation.svensson import SvenssonCurve
from analysis.valuation.svensson_fit import PARAMETERS, fit_svensson_to_prices

if TYPE_CHECKING:
    from pandas import DataFrame

METHODS = ("bootstrap", "svensson")

# In a longer list the maturities lie so close that a bootstrap turns rounding into zigzags.
_MOST_BOOTSTRAPPED = 20
# So near maturity, a cent on the price moves the yield by many basis points.
_SHORTEST_FITTED = 0.25


@dataclass(frozen=True, eq=False)
class PriceCurve:
    """A curve that was built from bond prices, and each bond's error on it.

    Every array has one entry for each bond, in the order in which the bonds were given.

    Attributes
    ----------
    curve : ZeroCurve or SvenssonCurve
        The curve of continuously compounded zero rates.
    method : str
        `bootstrap` or `svensson`.
    years : ndarray
        The time to each bond's maturity.
    prices, model_prices : ndarray
        The clean price per 100 of face, as quoted and as the curve gives it.
    yields, model_yields : ndarray
        The yield at each of those prices, as a decimal, under the bond's own convention.
    used : ndarray of bool
        Whether the bond helped to build the curve.

    Examples
    --------
    >>> from analysis.valuation import Instruments, curve_from_prices
    >>> fit = curve_from_prices(Instruments(0.05, years=[1, 1]), [99.9, 100.1])
    >>> fit.price_errors.round(2).tolist()
    [0.1, -0.1]
    """

    curve: ZeroCurve | SvenssonCurve
    method: str
    years: Floats
    prices: Floats
    model_prices: Floats
    yields: Floats
    model_yields: Floats
    used: NDArray[np.bool_]

    @property
    def price_errors(self) -> Floats:
        """The curve's price less the quoted one. A bond with a positive error looks cheap."""
        return self.model_prices - self.prices

    @property
    def yield_errors(self) -> Floats:
        """The curve's yield less the quoted one, as a decimal."""
        return self.model_yields - self.yields

    @property
    def rmse(self) -> float:
        """The root mean square of the yield errors of the bonds that were used, as a decimal."""
        return float(np.sqrt(np.mean(np.square(self.yield_errors[self.used]))))

    def columns(self) -> dict[str, np.ndarray]:
        """The columns of `to_frame`, as arrays."""
        return {
            "years": self.years,
            "price": self.prices,
            "model_price": self.model_prices,
            "price_error": self.price_errors,
            "yield": self.yields,
            "model_yield": self.model_yields,
            "yield_error": self.yield_errors,
            "used": self.used,
        }

    def to_frame(self) -> "DataFrame":
        """One row for each bond, with its price and yield beside those of the curve."""
        import pandas as pd

        return pd.DataFrame(self.columns())


def curve_from_prices(
    bonds: Instruments, clean_prices: ArrayLike, method: str | None = None
) -> PriceCurve:
    r"""Find the zero curve on which bonds are worth their quoted prices.

    A bond that pays $c_j$ at the times $t_j$ has the full price

    $$P = \sum_j c_j \, e^{-z(t_j)\, t_j}.$$

    The *bootstrap* takes the bonds from the shortest up. Each adds one unknown, the zero rate at
    its maturity, which is set so that the equation holds. Rates are linear between maturities.
    Bonds that mature together share one rate, and their errors then add up to zero.

    The *Svensson fit* draws one smooth curve of six parameters as near to all the prices as it
    can. It leaves out the bonds with less than three months to run, if enough others remain,
    because a rounding of their price is a large error in their yield.

    Parameters
    ----------
    bonds : Instruments
        Bonds with fixed coupons and one settlement date. The amounts held make no difference.
    clean_prices : array_like
        The price of each bond per 100 of face, without accrued interest.
    method : {"bootstrap", "svensson"}, optional
        By default, the bootstrap serves up to 20 bonds that all mature on different days, and any
        list with fewer than six maturities. The Svensson fit serves the rest.

    Returns
    -------
    PriceCurve
        The curve, and the error of each bond in price and in yield.

    Raises
    ------
    InputError
        If a bond is a floater, or a Svensson fit has fewer than six maturities.
    NoSolutionError
        If a price is so low that the shorter bonds leave nothing for its last payments.

    Examples
    --------
    A one-year bill at 95 gives $z(1) = \ln(100/95)$, and a two-year bond then gives $z(2)$.

    >>> from analysis.valuation import Instruments, curve_from_prices
    >>> fit = curve_from_prices(Instruments([0, 0.06], years=[1, 2]), [95, 100])
    >>> fit.curve.zero_rate([1, 2]).round(5).tolist()
    [0.05129, 0.05848]
    """
    limits.BONDS_IN_A_CURVE.check(len(bonds))
    if len(bonds) == 0:
        raise InputError("A curve needs at least one bond.")
    bonds = bonds if (bonds.face > 0).all() else bonds.replace(face=np.full(len(bonds), 100.0))
    yields = bonds.yields(clean_prices)
    prices = np.broadcast_to(np.asarray(clean_prices, dtype=float), len(bonds))
    held = bonds.repricing_flows(Rate(0))  # which allows for any discount spread
    book = Book(held.times, held.amounts * held.to_payments(100 / bonds.face), held.bounds)
    flows, full_prices = [book[bond] for bond in range(len(book))], prices + bonds.accrued
    years = book.times[book.bounds[1:] - 1]
    method = _chosen_method(method, years)
    used = np.ones(len(bonds), dtype=bool)
    curve: ZeroCurve | SvenssonCurve
    if method == "bootstrap":
        curve = _bootstrap(flows, full_prices, years)
    else:
        if np.unique(years[years >= _SHORTEST_FITTED]).size >= PARAMETERS:
            used = years >= _SHORTEST_FITTED
        fitted = [flows[bond] for bond in np.flatnonzero(used)]
        curve = fit_svensson_to_prices(fitted, full_prices[used]).curve
    model_prices = book.sum_each(book.amounts * curve.discount(book.times)) - bonds.accrued
    model_yields = bonds.yields(model_prices)
    return PriceCurve(curve, method, years, prices, model_prices, yields, model_yields, used)


def _chosen_method(method: str | None, years: Floats) -> str:
    if method is None:
        maturities = np.unique(years).size
        is_short_list = maturities == years.size <= _MOST_BOOTSTRAPPED
        return "bootstrap" if is_short_list or maturities < PARAMETERS else "svensson"
    if method not in METHODS:
        raise unknown_name("method", method, METHODS)
    return method


def _bootstrap(flows: list[CashFlows], full_prices: Floats, years: Floats) -> ZeroCurve:
    tenors = np.unique(years)
    rates = np.zeros(tenors.size)
    for last, tenor in enumerate(tenors):
        together = np.flatnonzero(years == tenor)
        times = np.concatenate([flows[bond].times for bond in together])
        amounts = np.concatenate([flows[bond].amounts for bond in together])
        costing_one = CashFlows(times, amounts / full_prices[together].sum())
        try:
            rates[last] = last_zero_rate(costing_one, tenors[: last + 1], rates[:last])
        except NoSolutionError:
            reason = (
                "has a price that no zero rate gives, once its earlier coupons are valued at the "
                "rates of the shorter bonds. Check its price, or fit Svensson's curve instead."
            )
            raise NoYieldError([Fault(together, "price", reason)]) from None
    return ZeroCurve(tenors, rates)
