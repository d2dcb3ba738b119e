"""One zero curve for each month, from a history of any frequency, and how the curves twisted."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property, reduce

import numpy as np
from numpy.typing import NDArray

from analysis import limits
from analysis.errors import InputError
from analysis.files import read_curve_history
from analysis.portfolios.backtest import Eras, markets
from analysis.portfolios.backtest.rolling import MONTHS_A_YEAR
from analysis.studies.history.inputs import BUNDLED, Inputs
from analysis.studies.history.interpolation import Interpolation, straight_lines
from analysis.valuation import ZeroCurve
from analysis.valuation.arrays import Floats

# One horizon for the last investor to finish, and two eras of starts for the intervals.
_HORIZONS_NEEDED = 3
_DAYS_SHORT_OF_MONTH_END = 7


@dataclass(frozen=True, eq=False)
class MonthlyCurves:
    """Consecutive months, each with its zero rates at the tenors that it quotes."""

    months: NDArray[np.datetime64]
    curves: tuple[ZeroCurve, ...]
    quote: str = "zero"
    """The kind of rate that the file held, before it was turned into zero rates."""
    notices: tuple[str, ...] = ()
    """What had to be assumed or left out in reading the file."""

    def on_years(self, longest: int, fill: Interpolation = straight_lines) -> Floats:
        """Zero rates with a row for each month, and a column for each year from 1."""
        years = np.arange(1.0, longest + 1)
        return np.array([fill(curve, years) for curve in self.curves])

    def starts(self, horizon: int) -> NDArray[np.datetime64]:
        """The months that have a full horizon after them."""
        return self.months[: -MONTHS_A_YEAR * horizon]

    def eras(self, horizon: int) -> Eras:
        """The starting months cut into runs that are long enough to allow for overlap."""
        return Eras.spanning(self.starts(horizon).size, MONTHS_A_YEAR * horizon)

    @cached_property
    def tenors(self) -> Floats:
        """The tenors that every month quotes."""
        return reduce(np.intersect1d, (curve.years for curve in self.curves))

    @cached_property
    def quoted(self) -> Floats:
        """Zero rates by month at those tenors."""
        return np.array([curve.zero_rate(self.tenors) for curve in self.curves])


def monthly_curves(
    dates: Sequence[date], curve_on: Callable[[date], ZeroCurve], inputs: Inputs
) -> MonthlyCurves:
    """The last curve of each month, if the history is fit for the test. `dates` are in order."""
    days = _month_ends(dates)
    months = np.array(days, dtype="datetime64[M]")
    _require_length(months, inputs.horizon)
    history = MonthlyCurves(months, tuple(map(curve_on, days)))
    for day, curve in zip(days, history.curves, strict=True):
        if curve.years[0] > 1 or curve.years[-1] < inputs.longest:
            raise InputError(
                f"The curve of {day} runs from {curve.years[0]:.3g} to {curve.years[-1]:.3g} "
                f"years, and the bonds from 1 to {inputs.longest}. Download more tenors, leave "
                "those years out, or lower longest."
            )
    if history.tenors.size < 3:
        raise InputError(
            f"Only {history.tenors.size} tenors are quoted in every month, and level, slope and "
            "curvature need three. Download more tenors."
        )
    return history


def read_curves(inputs: Inputs) -> MonthlyCurves:
    """The monthly curves of the history that `inputs` names, or else of the bundled one."""
    quotes = read_curve_history(inputs.history or BUNDLED)
    curves = monthly_curves(quotes.dates, lambda day: quotes.on(day).curve, inputs)
    return replace(curves, quote=quotes.quote, notices=tuple(quotes.notices))


def _month_ends(dates: Sequence[date]) -> list[date]:
    """The last date of each month. A last month that the download cuts short is left out."""
    days = list({(day.year, day.month): day for day in dates}.values())
    unfinished = len(days) > 1 and days[-1].day < days[-2].day - _DAYS_SHORT_OF_MONTH_END
    return days[:-1] if unfinished else days


def _require_length(months: NDArray[np.datetime64], horizon: int) -> None:
    limits.HISTORY_MONTHS.check(months.size)
    gaps = np.flatnonzero(np.diff(months).astype(int) > 1)
    if gaps.size:
        missing = months[gaps[0]] + np.timedelta64(1, "M")
        raise InputError(
            f"The history has no quote in {missing}, and the test needs every month. "
            "Fill the gap, or keep one side of it."
        )
    needed = _HORIZONS_NEEDED * MONTHS_A_YEAR * horizon
    if months.size < needed:
        fits = months.size // (_HORIZONS_NEEDED * MONTHS_A_YEAR)
        mend = "Download more years."
        if fits >= 2:
            mend = f"Download more years, or set horizon to {fits}."
        raise InputError(
            f"The history is too short. It runs from {months[0]} to {months[-1]}, and the number "
            f"of months is {months.size}. A horizon of {horizon} years needs {needed}, so that "
            f"its intervals can allow for overlap. {mend}"
        )


def flattened(zero_rates: Floats) -> Floats:
    """The history with each curve flat at its own mean, so that every move is parallel."""
    return np.broadcast_to(zero_rates.mean(axis=1, keepdims=True), zero_rates.shape)


def steepening(zero_rates: Floats, horizon: int) -> Floats:
    """For each start, how much more the curve steepened than forward rates said, over the years.

    The forward rate for `n` years, a year ahead, is `((n + 1) z(n + 1) - z(1)) / n`. The slope
    runs from one year to the longest such `n`.
    """
    rates = np.array([market.zero_rates for market in markets(zero_rates, horizon)])
    years = np.arange(1, zero_rates.shape[1])
    forwards = ((years + 1) * rates[:-1, :, 1:] - rates[:-1, :, :1]) / years
    surprises = rates[1:, :, :-1] - forwards
    return (surprises[:, :, -1] - surprises[:, :, 0]).sum(axis=0)
