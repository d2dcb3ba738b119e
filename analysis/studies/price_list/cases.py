"""The bonds and the pensions that the exercises ask about, picked from the chapter's files."""

import datetime
import json
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path

import numpy as np

from analysis.studies.price_list.inputs import Inputs
from analysis.studies.price_list.reading import read_pensions, read_price_list
from analysis.valuation import CashFlows, Curve, Instrument, curve_from_prices
from analysis.valuation.arrays import Floats


@dataclass(frozen=True)
class QuotedBond:
    """One line of the price list, with two coupons a year and actual days, whatever its market."""

    name: str
    coupon_rate: float
    maturity: datetime.date
    settlement: datetime.date
    clean_price: float

    @property
    def instrument(self) -> Instrument:
        """The bond, valued by equations (1) and (2) of the chapter."""
        return Instrument(
            self.coupon_rate,
            maturity=self.maturity,
            settlement=self.settlement,
            convention="icma",
            frequency=2,
        )

    @property
    def coupon_dates(self) -> list[datetime.date]:
        """The date of the last coupon that was paid, and then those of all that are left."""
        year_before = self.settlement - datetime.timedelta(days=366)
        # Any coupon will do, but a bond without one has no calendar.
        calendar = self.instrument.replace(coupon_rate=0.01, settlement=year_before)
        dates = np.asarray(calendar.payment_dates, dtype="datetime64[D]").tolist()
        return dates[sum(day <= self.settlement for day in dates) - 1 :]


class _Market:
    """The two files and the curve that fits them."""

    def __init__(self, inputs: Inputs) -> None:
        self.quotes = read_price_list(inputs)
        self.owed = read_pensions(inputs, self.quotes.settlement)[0]

    @cached_property
    def curve(self) -> Curve:
        bonds = self.quotes.bonds
        method = "svensson" if len(set(bonds.years)) >= 6 else "bootstrap"
        return curve_from_prices(bonds, self.quotes.clean_prices, method).curve

    @cached_property
    def values_and_risks(self) -> Floats:
        return np.array([self.value_and_risk(flows) for flows in self.quotes.flows]).T

    def present_values(self, flows: CashFlows) -> Floats:
        return flows.amounts * np.exp(-self.curve.zero_rate(flows.times) * flows.times)

    def value_and_risk(self, flows: CashFlows) -> Floats:
        values = self.present_values(flows)
        return np.array([values.sum(), flows.times @ values])


@lru_cache(maxsize=1)
def _market(reading: str, contents: tuple[bytes, ...]) -> _Market:
    """One market for all the exercises of a class. A file that is edited has other `contents`."""
    return _Market(Inputs.published().changed(**json.loads(reading)))


class ExerciseCases:
    """What the exercises take from the price list and the pensions that `inputs` names."""

    def __init__(self, inputs: Inputs) -> None:
        self._inputs = inputs
        self._market = _market(
            inputs.model_dump_json(exclude={"key_years", "currency", "variant"}),
            tuple(Path(file).read_bytes() for file in (inputs.price_list, inputs.pensions) if file),
        )

    def bond(self, years: float) -> QuotedBond:
        """The bond that matures nearest to this time, and has a coupon if any bond has one."""
        quotes = self._market.quotes
        bonds = quotes.bonds
        b = int(np.lexsort([abs(bonds.years - years), bonds.coupon_rate == 0])[0])
        return QuotedBond(
            quotes.names[b],
            float(bonds.coupon_rate[b]),
            bonds.payment_dates(b)[-1].item(),
            quotes.settlement,
            float(quotes.clean_prices[b]),
        )

    def pension(self, years: float) -> tuple[float, float]:
        """The time and the present value of the pension that is due nearest to this time.

        Both are rounded as the exercises print them, so that a calculator gives the right answer.
        """
        owed = self._market.owed
        j = np.abs(owed.times - years).argmin()
        worth = self._market.present_values(owed)[j]
        return max(round(float(owed.times[j]), 2), 0.01), round(float(worth), 2)

    def keys_around(self, due: float) -> tuple[float, float]:
        """The nearest key well before this time and well after it, made up where there is none."""
        keys = self._inputs.key_years
        return (
            max((key for key in keys if key < 0.95 * due), default=due / 2),
            min((key for key in keys if key > 1.05 * due), default=due * 2),
        )

    @cached_property
    def limit(self) -> float:
        """A limit on the money in one bond, which a duration hedge can obey.

        It is about a fifth of the pensions' value, and rises in steps of 5% if the list needs it.
        """
        worth = self._market.present_values(self._market.owed).sum()
        share = self._inputs.vary("limit", 0.2, 0.12, 0.25, 0.001)
        limits = (float(np.ceil(worth * (share + step / 20))) for step in range(40))
        return next(limit for limit in limits if self.hedge_cost(limit) is not None)

    def hedge_cost(self, limit: float | None = None, of_face: bool = False) -> float | None:
        """The cost of the cheapest duration hedge, or None if none obeys the limit on each bond."""
        from scipy.optimize import linprog

        market = self._market
        costs = market.quotes.clean_prices + market.quotes.bonds.accrued
        most = np.full(len(costs), np.inf if limit is None else limit) / (100 if of_face else costs)
        best = linprog(
            costs,
            A_eq=market.values_and_risks,
            b_eq=market.value_and_risk(market.owed),
            bounds=[(0, units) for units in most],
        )
        return float(best.fun) if best.success else None
