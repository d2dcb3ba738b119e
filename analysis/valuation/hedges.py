"""The arithmetic of hedging: the par swap rate, bond futures, and the risk that is left."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from analysis.errors import InputError
from analysis.valuation.arrays import Floats, finite_array, finite_vector
from analysis.valuation.cash_flows import CashFlows, coupon_count
from analysis.valuation.checks import require_finite, require_positive
from analysis.valuation.curves import Curve, ZeroCurve
from analysis.valuation.instruments.single import Instrument
from analysis.valuation.measures import present_values


def par_swap_rate(curve: Curve, years: float, frequency: float = 1) -> float:
    r"""The fixed rate at which a new swap is worth nothing.

    The floating leg, with the notional repaid at the end, is worth par. So the fixed rate is the
    coupon at which a bond is worth par too. With $n$ payments, $f$ of them a year, it is

    $$s = f \, \frac{1 - d(n/f)}{\sum_{k=1}^{n} d(k/f)}.$$

    Parameters
    ----------
    curve : Curve
        The curve, or a flat `Rate`, that both projects the floating rate and discounts.
    years : float
        The term of the swap, which must be a whole number of periods.
    frequency : float, default 1
        The fixed payments a year. The floating leg's frequency makes no difference.

    Returns
    -------
    float
        The fixed rate, as a decimal.

    Examples
    --------
    >>> from analysis.valuation import Rate, par_swap_rate
    >>> round(par_swap_rate(Rate(0.04, 2), years=5, frequency=2), 6)
    0.04
    """
    require_positive(term=years, frequency=frequency)
    count = int(coupon_count(years, frequency))
    if abs(count - years * frequency) > 1e-6:
        raise InputError(
            f"A new swap runs for a whole number of periods, but {years:g} years at {frequency:g} "
            f"payments a year make {years * frequency:g}. Try {count / frequency:g} years."
        )
    times = np.arange(1, count + 1) / frequency
    discounts = present_values(CashFlows(times, np.ones(count)), curve)
    return float(frequency * (1 - discounts[-1]) / discounts.sum())


def conversion_factor(
    coupon_rate: float,
    years: float,
    notional_rate: float = 0.06,
    months: float = 3,
    frequency: float = 2,
) -> float:
    """The number by which a futures price is multiplied when this bond is delivered.

    It is the bond's clean price for 1 of face, at a yield equal to the contract's notional rate.
    The defaults are those of the US Treasury bond future. Exchanges round it to four decimals.

    Parameters
    ----------
    coupon_rate : float
        The bond's yearly coupon, as a decimal.
    years : float
        The bond's life on the first day of the delivery month.
    notional_rate : float, default 0.06
        The contract's notional coupon, which compounds `frequency` times a year.
    months : float, default 3
        The life is first rounded down to a multiple of this many months.
    frequency : float, default 2
        The bond's coupons a year.

    Returns
    -------
    float

    Examples
    --------
    >>> from analysis.valuation import conversion_factor
    >>> round(conversion_factor(0.10, years=20 + 2 / 12), 4)
    1.4623
    """
    require_positive(life=years, number_of_months=months)
    life = math.floor(12 * years / months + 1e-6) * months / 12
    if life == 0:
        raise InputError(f"A bond for delivery needs a life of at least {months:g} months.")
    return Instrument(coupon_rate, years=life, frequency=frequency).clean_price(notional_rate) / 100


@dataclass(frozen=True, eq=False)
class Delivery:
    """What it costs the seller of a bond future to deliver each of the bonds that it allows.

    Attributes
    ----------
    cheapest : int
        The place in the list of the bond that costs least, counted from zero.
    cost : float
        What that bond costs to deliver, per 100 of face.
    costs : array of float
        The same for every bond.

    Examples
    --------
    >>> from analysis.valuation import cheapest_to_deliver
    >>> cheapest_to_deliver([101, 121], [1.0, 1.2], futures_price=100).costs.tolist()
    [1.0, 1.0]
    """

    cheapest: int
    cost: float
    costs: Floats


def cheapest_to_deliver(prices: ArrayLike, factors: ArrayLike, futures_price: float) -> Delivery:
    r"""The bond that the seller of a future will choose to deliver.

    The seller buys a bond at its clean price $P$, and receives the futures price $F$ times its
    conversion factor $c$. Accrued interest is both paid and received, so the cost is $P - F c$.

    Parameters
    ----------
    prices : array_like
        The clean price of each bond, per 100 of face.
    factors : array_like
        The conversion factor of each bond.
    futures_price : float
        The futures price, per 100.

    Returns
    -------
    Delivery

    Examples
    --------
    >>> from analysis.valuation import cheapest_to_deliver
    >>> delivery = cheapest_to_deliver([99.50, 143.50, 119.75], [1.0382, 1.5188, 1.2615], 93.25)
    >>> delivery.cheapest, round(delivery.cost, 2)
    (1, 1.87)
    """
    clean, conversion = finite_vector("prices", prices), finite_vector("factors", factors)
    if clean.size != conversion.size or not clean.size:
        raise InputError(
            f"Give one conversion factor for each price: got {clean.size} prices and "
            f"{conversion.size} factors."
        )
    require_positive(futures_price=futures_price, price=clean.min(), factor=conversion.min())
    costs = clean - futures_price * conversion
    return Delivery(int(costs.argmin()), float(costs.min()), costs)


def futures_contracts(
    value: float, duration: float, contract_value: float, contract_duration: float
) -> float:
    r"""How many futures to sell, so that a small parallel shift in rates changes nothing.

    $$N = \frac{P \, D_P}{V_F \, D_F}.$$

    Parameters
    ----------
    value, duration : float
        The value $P$ of what is to be hedged, in money, and its duration $D_P$ in years.
    contract_value : float
        The value $V_F$ of one contract, in the same money.
    contract_duration : float
        The duration $D_F$ that the cheapest bond to deliver will have on delivery.

    Returns
    -------
    float
        The number of contracts, not rounded. A negative number means buying them.

    Examples
    --------
    >>> from analysis.valuation import futures_contracts
    >>> round(futures_contracts(10_000_000, 6.80, 93_062.50, 9.20), 2)
    79.42
    """
    require_finite(value=value, duration=duration)
    require_positive(contract_value=contract_value, contract_duration=contract_duration)
    return value * duration / (contract_value * contract_duration)


def historical_losses(
    flows: CashFlows, curve: Curve, tenors: ArrayLike, changes: ArrayLike
) -> Floats:
    """What some payments would lose if each past change in the yield curve happened again today.

    Parameters
    ----------
    flows : CashFlows
        The payments. For a bank, give the assets minus the liabilities.
    curve : Curve
        Today's curve, or a flat `Rate`.
    tenors : array_like
        The tenors of the history, in years. A change is a straight line between them, and flat
        beyond them.
    changes : array_like
        The changes in the continuous zero rates, as decimals, with a row for each past period and
        a column for each tenor.

    Returns
    -------
    array of float
        The loss under each change, by valuing the payments again in full. A gain is negative.

    Examples
    --------
    >>> from analysis.valuation import Rate, historical_losses, zero_coupon
    >>> changes = [[0.01, 0.01], [0.0, -0.02]]
    >>> historical_losses(zero_coupon(100, 5), Rate(0), [1, 5], changes).round(2).tolist()
    [4.88, -10.52]
    """
    history, values = finite_array("changes", changes), present_values(flows, curve)
    if history.ndim != 2:
        raise InputError("The changes need a row for each period, and a column for each tenor.")
    shifts = (ZeroCurve(tenors, change).zero_rate(flows.times) for change in history)
    return np.array([-values @ np.expm1(-shift * flows.times) for shift in shifts])


def value_at_risk(losses: ArrayLike, confidence: float = 0.99) -> float:
    """The loss that is reached in only the worst cases, by historical simulation.

    Of `n` losses it is the `k`-th worst, where `k` is `n * (1 - confidence)` rounded up. So the 99%
    figure of 500 losses is the fifth worst. Other conventions take the sixth, or interpolate.

    Parameters
    ----------
    losses : array_like
        The loss in each scenario, such as `historical_losses` gives. A gain is negative.
    confidence : float, default 0.99
        The level of confidence, as a decimal.

    Returns
    -------
    float

    Raises
    ------
    InputError
        If there are too few losses for that confidence, such as fewer than 100 for 99%.

    Examples
    --------
    >>> from analysis.valuation import value_at_risk
    >>> value_at_risk(range(1, 501))
    496.0
    """
    return float(_worst(losses, confidence).min())


def expected_shortfall(losses: ArrayLike, confidence: float = 0.99) -> float:
    """The mean of the worst losses, from the value at risk upwards.

    Parameters
    ----------
    losses : array_like
        The loss in each scenario. A gain is negative.
    confidence : float, default 0.99
        The level of confidence. At 99%, the five worst of 500 losses are averaged.

    Returns
    -------
    float

    Examples
    --------
    >>> from analysis.valuation import expected_shortfall
    >>> expected_shortfall(range(1, 501))
    498.0
    """
    return float(_worst(losses, confidence).mean())


def _worst(losses: ArrayLike, confidence: float) -> Floats:
    ordered = np.sort(finite_vector("losses", losses))
    if not 0 < confidence < 1:
        raise InputError(
            f"The confidence must lie between 0 and 1, got {confidence:g}. Write 99% as 0.99."
        )
    # Rounded, because 500 * (1 - 0.99) is a little more than 5 in binary arithmetic.
    count = round(ordered.size * (1 - confidence), 6)
    if count < 1:
        raise InputError(
            f"A confidence of {100 * confidence:g}% needs at least "
            f"{math.ceil(round(1 / (1 - confidence), 6)):,} losses, got {ordered.size:,}."
        )
    return ordered[-math.ceil(count) :]
