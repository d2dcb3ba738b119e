"""The Basel Committee's six interest-rate shocks and its outlier test (BIS d368 and d578)."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from analysis.errors import InputError
from analysis.valuation.arrays import Floats, finite_array, finite_vector
from analysis.valuation.cash_flows import CashFlows
from analysis.valuation.curves import Curve
from analysis.valuation.measures import present_values
from analysis.valuation.units import PER_UNIT

Shocks = Mapping[str, Callable[[Floats], Floats]]

OUTLIER_SHARE = 0.15
_DECAY_YEARS = 4
_EDITIONS = (2016, 2024)

# Parallel, short and long sizes in basis points, by year of the standard. Those of 2024 come from
# two public copies of it. They agree on all but ZAR's long shock, for which one has 225.
_SIZES = {
    "ARS": {2016: (400, 500, 300), 2024: (400, 500, 300)},
    "AUD": {2016: (300, 450, 200), 2024: (350, 425, 300)},
    "BRL": {2016: (400, 500, 300), 2024: (400, 500, 300)},
    "CAD": {2016: (200, 300, 150), 2024: (200, 275, 175)},
    "CHF": {2016: (100, 150, 100), 2024: (175, 250, 200)},
    "CNY": {2016: (250, 300, 150), 2024: (225, 300, 150)},
    "EUR": {2016: (200, 250, 100), 2024: (225, 350, 200)},
    "GBP": {2016: (250, 300, 150), 2024: (275, 425, 250)},
    "HKD": {2016: (200, 250, 100), 2024: (225, 375, 200)},
    "IDR": {2016: (400, 500, 350), 2024: (400, 500, 300)},
    "INR": {2016: (400, 500, 300), 2024: (325, 475, 225)},
    "JPY": {2016: (100, 100, 100), 2024: (100, 100, 100)},
    "KRW": {2016: (300, 400, 200), 2024: (225, 350, 225)},
    "MXN": {2016: (400, 500, 300), 2024: (400, 500, 200)},
    "RUB": {2016: (400, 500, 300), 2024: (400, 500, 300)},
    "SAR": {2016: (200, 300, 150), 2024: (275, 375, 250)},
    "SEK": {2016: (200, 300, 150), 2024: (275, 425, 200)},
    "SGD": {2016: (150, 200, 100), 2024: (175, 250, 225)},
    "TRY": {2016: (400, 500, 300), 2024: (400, 500, 300)},
    "USD": {2016: (200, 300, 150), 2024: (200, 300, 225)},
    "ZAR": {2016: (400, 500, 300), 2024: (325, 500, 300)},
}
_OWN_SIZES = re.compile(r"\s*/\s*".join([r"(\d+(?:\.\d+)?)\s*(?:bps?)?"] * 3))

# How much of the parallel, short and long shock each scenario takes.
_MIXES = {
    "parallel_up": (1, 0, 0),
    "parallel_down": (-1, 0, 0),
    "steepener": (0, -0.65, 0.9),
    "flattener": (0, 0.8, -0.6),
    "short_up": (0, 1, 0),
    "short_down": (0, -1, 0),
}


class ShockSizes(NamedTuple):
    """The three sizes from which Basel's six scenarios are built.

    Attributes
    ----------
    parallel : float
        The shift of the whole curve, in basis points.
    short : float
        The shift of the shortest rate, in basis points.
    long : float
        The shift of the very longest rates, in basis points.

    Examples
    --------
    >>> from analysis.valuation import shock_sizes
    >>> shock_sizes("CNY").parallel
    225
    """

    parallel: float
    short: float
    long: float


def shock_sizes(currency: str, edition: int = 2024) -> ShockSizes:
    """The sizes of the shocks that the Basel Committee sets for a currency.

    Parameters
    ----------
    currency : str
        One of the standard's 21 currencies, such as `"USD"`. For sizes of your own, write the
        parallel, short and long shocks in basis points, as in `"200/300/150"`.
    edition : {2024, 2016}
        The year of the standard. The sizes of 2024 are taken from public copies of it, which
        differ on ZAR's long shock: we use 300 bp, and one copy has 225.

    Returns
    -------
    ShockSizes
        The three sizes, in basis points.

    Raises
    ------
    InputError
        If the currency or the edition is unknown, or your own sizes cannot be read.

    Examples
    --------
    >>> from analysis.valuation import shock_sizes
    >>> shock_sizes("EUR", edition=2016)
    ShockSizes(parallel=200, short=250, long=100)
    """
    if edition not in _EDITIONS:
        raise InputError(f"The Basel shocks have editions 2016 and 2024, not {edition}.")
    name = currency.strip().upper()
    if name in _SIZES:
        return ShockSizes(*_SIZES[name][edition])
    if not re.search(r"[\d/]", name):
        raise InputError(
            f"Unknown currency {currency!r}. Choose from: {', '.join(_SIZES)}. "
            "Or give sizes of your own in basis points, such as 200/300/150."
        )
    found = _OWN_SIZES.fullmatch(name.lower())
    sizes = [float(size) for size in found.groups()] if found else []
    # Sizes that are all below 10 were surely meant as per cent or as decimals.
    if not sizes or not 10 <= max(sizes) <= PER_UNIT["bp"]:
        raise InputError(
            f"{currency!r} does not give three sizes of shock. Write the parallel, short and long "
            "shocks in basis points, as in 200/300/150. The largest must be from 10 to 10000."
        )
    return ShockSizes(*sizes)


def basel_shocks(currency: str, edition: int = 2024) -> dict[str, Callable[[Floats], Floats]]:
    r"""The six shifts of the yield curve under which supervisors test a bank.

    The short shock fades with time, and the long one grows:

    $$s(t) = S e^{-t/4}, \qquad l(t) = L \, (1 - e^{-t/4}).$$

    The scenarios are `parallel_up` and `parallel_down` ($\pm P$), `short_up` and `short_down`
    ($\pm s$), `steepener` ($-0.65 s + 0.9 l$) and `flattener` ($0.8 s - 0.6 l$). No floor applies,
    so a shocked rate may be negative.

    Parameters
    ----------
    currency : str
        One of the standard's 21 currencies, such as `"USD"`, or your own sizes $P$, $S$ and $L$ in
        basis points, such as `"200/300/150"`.
    edition : {2024, 2016}
        The year of the standard.

    Returns
    -------
    dict
        For each scenario, a function from times in years to the shift of the continuous zero
        rates, as a decimal. `Curve.shifted` and `shock_table` take these.

    Examples
    --------
    The standard's own example is a payment in 3.5 years, with shocks of 100 basis points:

    >>> from analysis.valuation import basel_shocks
    >>> shocks = basel_shocks("100/100/100")
    >>> print(round(10_000 * shocks["steepener"](3.5), 1))
    25.4

    References
    ----------
    Basel Committee on Banking Supervision, standards d368 (2016) and d578 (2024).
    """
    sizes = np.array(shock_sizes(currency, edition)) / PER_UNIT["bp"]

    def scenario(parallel: float, short: float, long: float) -> Callable[[Floats], Floats]:
        def shift(years: Floats) -> Floats:
            times = finite_array("times", years)
            fade = np.exp(times / -_DECAY_YEARS) if short != long else 0 * times
            return parallel + long + (short - long) * fade

        return shift

    return {name: scenario(*sizes * mix) for name, mix in _MIXES.items()}


def shock_table(flows: CashFlows, curve: Curve, shocks: Shocks | str) -> dict[str, float]:
    r"""How much the value of some cash flows changes under each shock.

    The flows are valued again in full, with no approximation by duration. A shift $s(t)$ of the
    continuous zero rates changes the value by

    $$\Delta P = \sum_t c(t) \, d(t) \left(e^{-s(t) t} - 1\right).$$

    Parameters
    ----------
    flows : CashFlows
        The payments. For a bank, give the assets minus the liabilities.
    curve : Curve
        The curve before the shocks, or a flat `Rate`.
    shocks : str or mapping
        A currency or sizes, as `basel_shocks` takes them, or named shifts such as it returns.

    Returns
    -------
    dict
        The change in value under each scenario, in the units of the flows. A loss is negative.

    Examples
    --------
    >>> from analysis.valuation import CONTINUOUS, Rate, shock_table, zero_coupon
    >>> changes = shock_table(zero_coupon(100, 5), Rate(0, CONTINUOUS), "USD")
    >>> round(changes["parallel_up"], 3)
    -9.516
    """
    scenarios = basel_shocks(shocks) if isinstance(shocks, str) else shocks
    return changes_in_value(flows.times, present_values(flows, curve), scenarios)


def changes_in_value(times: Floats, values: Floats, shocks: Shocks) -> dict[str, float]:
    """What each shock adds to the sum of the present values of payments at these times."""
    return {
        name: float((values * np.expm1(-shift(times) * times)).sum())
        for name, shift in shocks.items()
    }


@dataclass(frozen=True)
class OutlierTest:
    """The result of the supervisors' test of a bank's worst loss.

    Attributes
    ----------
    worst_scenario : str
        The scenario that leaves the bank with the least equity.
    worst_loss : float
        The loss of economic value in it, as a positive amount. It is zero if every scenario gains.
    share_of_tier1 : float
        That loss over Tier 1 capital, as a decimal.
    is_outlier : bool
        Whether that share exceeds 15%.

    Examples
    --------
    >>> from analysis.valuation import outlier_test
    >>> outlier_test({"up": -12, "down": 9}, tier1=100).worst_scenario
    'up'
    """

    worst_scenario: str
    worst_loss: float
    share_of_tier1: float
    is_outlier: bool


def outlier_test(equity_changes: Mapping[str, float], tier1: float) -> OutlierTest:
    """Test whether a bank's worst loss under the shocks exceeds 15% of its Tier 1 capital.

    Parameters
    ----------
    equity_changes : mapping
        The change in the economic value of equity under each scenario, as from `shock_table`.
    tier1 : float
        The bank's Tier 1 capital, in the same units.

    Returns
    -------
    OutlierTest
        The worst scenario, its loss, and the verdict.

    Examples
    --------
    >>> from analysis.valuation import outlier_test
    >>> test = outlier_test({"parallel_up": -18, "parallel_down": 20}, tier1=100)
    >>> test.share_of_tier1, test.is_outlier
    (0.18, True)
    """
    if not 0 < tier1 < np.inf:
        raise InputError(f"Tier 1 capital must be positive, got {tier1:g}.")
    if not finite_vector("changes in equity", list(equity_changes.values())).size:
        raise InputError("The outlier test needs the change in equity under at least one shock.")
    worst = min(equity_changes, key=equity_changes.__getitem__)
    loss = max(0.0, -float(equity_changes[worst]))
    return OutlierTest(worst, loss, loss / tier1, loss > OUTLIER_SHARE * tier1)
