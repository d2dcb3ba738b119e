"""The backtests' numbers and intervals as text, and the choice of a verdict on an interval."""

from analysis.portfolios.backtest.intervals import Interval
from analysis.text import formatted


def bp(value: float) -> str:
    """A rate in basis points."""
    return formatted(1e4 * value, ",.1f") + " bp"


def percent(share: float) -> str:
    return formatted(share, ",.0%")


def interval_bp(estimate: Interval) -> str:
    return f"{formatted(1e4 * estimate.low, ',.1f')} to {formatted(1e4 * estimate.high, ',.1f')}"


def interval_percent(estimate: Interval) -> str:
    spec = ",.1%" if estimate.high - estimate.low < 0.02 else ",.0%"
    return f"{formatted(estimate.low, spec)} to {formatted(estimate.high, spec)}"


def effect(removed: Interval) -> str:
    """Only for the notebooks of earlier releases. A phrase like this cannot be translated."""
    return f"{'removes' if removed.value >= 0 else 'adds'} {percent(abs(removed.value))}"


def side(estimate: Interval, mark: float, above: str, below: str, neither: str) -> str:
    """The sentence for an interval that lies wholly above `mark`, wholly below it, or neither."""
    if estimate.low > mark:
        return above
    return below if estimate.high < mark else neither
