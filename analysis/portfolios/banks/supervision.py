"""The supervisor's two views of a bank: the value of its equity, and a year's interest income.

The method is the Basel Committee's standardised framework (BIS d368), taken from public accounts
of it. The test of income is the EU's (Regulation 2024/856, article 5).
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from analysis import limits
from analysis.errors import InputError
from analysis.portfolios.banks.banking_book import BankingBook
from analysis.progress import progress
from analysis.valuation import Curve, OutlierTest, basel_shocks, outlier_test
from analysis.valuation.arrays import Floats, Indices
from analysis.valuation.instruments.day_counts import (
    curve_years,
    date_in_month,
    day_of_month,
    month_number,
)
from analysis.valuation.instruments.kinds import ASSUMED, CONTRACTUAL, Behaviour
from analysis.valuation.instruments.payments import PaymentTable, batches
from analysis.valuation.instruments.terms import TOMORROW, InstrumentTerms
from analysis.valuation.shocks import Shocks

if TYPE_CHECKING:
    from pandas import DataFrame

INCOME_SHARE = 0.05
INCOME_SCENARIOS = ("parallel_up", "parallel_down")

# Basel's multipliers of prepayment and of early redemption (paragraphs 123 and 128).
MULTIPLIERS = {
    "parallel_up": Behaviour(0.8, 1.2),
    "parallel_down": Behaviour(1.2, 0.8),
    "steepener": Behaviour(0.8, 0.8),
    "flattener": Behaviour(1.2, 1.2),
    "short_up": Behaviour(0.8, 1.2),
    "short_down": Behaviour(1.2, 0.8),
}

# Basel's 19 buckets (paragraph 101). An edge belongs to the bucket below it.
_EDGE_MONTHS = np.array([1, 3, 6, 9, 12, 18, *range(24, 121, 12), 180, 240])
BUCKETS = (
    *("overnight", "to 1M", "1M-3M", "3M-6M", "6M-9M", "9M-1Y", "1Y-1.5Y", "1.5Y-2Y"),
    *(f"{years}Y-{years + 1}Y" for years in range(2, 10)),
    *("10Y-15Y", "15Y-20Y", "over 20Y"),
)
MIDPOINTS = np.array(
    [0.0028, 0.0417, 0.1667, 0.375, 0.625, 0.875, 1.25, 1.75, *np.arange(2.5, 10), 12.5, 17.5, 25]
)


@dataclass(frozen=True)
class IncomeTest:
    """The result of the EU's test of a fall in a year's net interest income.

    Attributes
    ----------
    worst_scenario : str
        The parallel shock that leaves the bank with the least income.
    worst_loss : float
        The fall in income under it, as a positive amount. It is zero if both shocks bring a gain.
    share_of_tier1 : float
        That fall over Tier 1 capital, as a decimal.
    is_outlier : bool
        Whether that share exceeds 5%.

    Examples
    --------
    >>> from analysis.portfolios import income_test
    >>> income_test({"parallel_up": 4, "parallel_down": -6}, tier1=100).is_outlier
    True
    """

    worst_scenario: str
    worst_loss: float
    share_of_tier1: float
    is_outlier: bool


def income_test(income: Mapping[str, float], tier1: float) -> IncomeTest:
    """Test whether a parallel shock cuts a year's net interest income by over 5% of Tier 1.

    Parameters
    ----------
    income : mapping
        The change in income under `parallel_up` and `parallel_down`, as in `BankRisk.income`.
    tier1 : float
        The bank's Tier 1 capital, in the same units.

    Returns
    -------
    IncomeTest

    Examples
    --------
    >>> from analysis.portfolios import income_test
    >>> income_test({"parallel_up": -3, "parallel_down": 2}, tier1=100).share_of_tier1
    0.03
    """
    changes = {name: income[name] for name in INCOME_SCENARIOS if name in income}
    if not changes:
        raise InputError("The test of income needs the shock parallel_up or parallel_down.")
    worst = outlier_test(changes, tier1)
    is_outlier = worst.worst_loss > INCOME_SHARE * tier1
    return IncomeTest(worst.worst_scenario, worst.worst_loss, worst.share_of_tier1, is_outlier)


@dataclass(frozen=True, eq=False, repr=False)
class BankRisk:
    """What shocks to interest rates do to a bank's value and income. `bank_risk` returns it.

    Attributes
    ----------
    book : BankingBook
        The bank.
    curve : Curve
        The curve before the shocks.
    scenarios : mapping
        The shocks, as functions of time.
    equity : float
        The economic value of equity, with customers behaving as assumed.
    shocks : dict of str to float
        The change in that value under each shock. A loss is negative.
    contractual_equity, contractual_shocks : float, dict of str to float
        The same by the contracts alone.
    standardised : dict of str to float
        `shocks` again, with every payment moved to the midpoint of its Basel bucket.
    income : dict of str to float
        `base` is a year's net interest income, and `parallel_up` and `parallel_down` are the
        changes in it.
    gap : dict of str to array
        For each of the 19 buckets, the principal of the `assets` and of the `liabilities` that is
        repaid or reset in it, the `gap` between them, and the `cumulative` gap.
    positions : dict of str to array
        For each position, its `value` and `contractual_value`, and what it adds to the change in
        equity under each shock, to `income`, and to `income_parallel_up` and
        `income_parallel_down`.

    Examples
    --------
    >>> from analysis.portfolios import BankingBook, bank_risk
    >>> from analysis.valuation import Rate
    >>> book = BankingBook.of_rows([dict(face=100, coupon_rate=0.04, years=0.25, frequency=4)])
    >>> bank_risk(book, Rate(0.04, 4), "USD").income
    {'base': 4.0, 'parallel_up': 1.5, 'parallel_down': -1.5}
    """

    book: BankingBook
    curve: Curve
    scenarios: Shocks
    equity: float
    shocks: dict[str, float]
    contractual_equity: float
    contractual_shocks: dict[str, float]
    standardised: dict[str, float]
    income: dict[str, float]
    gap: dict[str, Floats]
    positions: dict[str, Floats]

    def __repr__(self) -> str:
        return f"<BankRisk: {len(self.book):,} positions, with an equity of {self.equity:,.2f}>"

    def outlier_test(self, tier1: float) -> OutlierTest:
        """Basel's test: whether the worst loss of value exceeds 15% of Tier 1 capital."""
        return outlier_test(self.shocks, tier1)

    def income_test(self, tier1: float) -> IncomeTest:
        """The EU's test: whether the worst fall in income exceeds 5% of Tier 1 capital."""
        return income_test(self.income, tier1)

    def repricing_gap(self) -> "DataFrame":
        """`gap` as a table, with a row for each bucket."""
        import pandas as pd

        return pd.DataFrame(self.gap, index=pd.Index(BUCKETS, name="bucket"))

    def to_frame(self) -> "DataFrame":
        """`positions` as a table, with each one's name and side."""
        import pandas as pd

        sides = np.where(self.book.is_liability, "liability", "asset").tolist()
        return pd.DataFrame({"name": list(self.book.names), "side": sides, **self.positions})


def bank_risk(book: BankingBook, curve: Curve, shocks: Shocks | str) -> BankRisk:
    r"""Value a bank under each shock, and find its repricing gap and its income.

    In each scenario, the rates of prepayment and of early redemption are scaled by Basel's
    multipliers, and every payment is valued again on the shifted curve. The floating rates that are
    now running are set before the shock.

    Income is for one year, on a balance sheet that keeps its size. Principal $R$ that is repaid or
    reset at $t < 1$ earns the shock $\Delta r$ for the rest of the year:

    $$\Delta \text{income} = \sum R \, \Delta r \, (1 - t).$$

    The rate on a deposit with no maturity is not taken below zero.

    Parameters
    ----------
    book : BankingBook
        The bank.
    curve : Curve
        The curve before the shocks, or a flat `Rate`.
    shocks : str or mapping
        A currency or sizes, as `basel_shocks` takes them, or named shifts such as it returns. A
        shock whose name is not one of Basel's leaves the customers' behaviour as it is.

    Returns
    -------
    BankRisk

    Examples
    --------
    >>> from analysis.portfolios import BankingBook, bank_risk
    >>> from analysis.valuation import CONTINUOUS, Rate
    >>> swap = dict(face=1000, coupon_rate=0.04, years=5, frequency=2, direction="pay fixed")
    >>> risk = bank_risk(BankingBook.of_rows([swap]), Rate(0.04, CONTINUOUS), "USD")
    >>> round(risk.equity, 2), round(risk.shocks["parallel_up"], 2)
    (1.81, 77.22)
    """
    if not isinstance(curve, Curve):
        raise InputError("Give the market as a curve, or as a flat rate such as Rate(0.05).")
    scenarios = basel_shocks(shocks) if isinstance(shocks, str) else shocks
    behaviours = [ASSUMED, *(MULTIPLIERS.get(name, ASSUMED) for name in scenarios)]
    instruments = book.instruments
    legs = instruments.legs.with_coupons_set(curve).ended_at_resets()
    limits.BANK_CASH_FLOWS.check(legs.schedule.count.sum())
    limits.POSITION_CASH_FLOWS.check(legs.schedule.count.max())

    # Each leg's face, negative if the bank owes it, in the base case and then in each scenario.
    signs = book.signs[legs.owners]
    faces_by = {
        each: signs * instruments.faces_of_legs(each) for each in {CONTRACTUAL, *behaviours}
    }
    faces = np.array([faces_by[each] for each in behaviours])
    is_owed = np.where(instruments.is_swap[legs.owners], legs.faces, signs) < 0

    # A few legs at a time, so that a bank of any size needs little memory.
    per_unit, ladder = np.empty((4, *faces.shape)), np.zeros((2, len(BUCKETS)))
    speeds = np.array([each.prepayment for each in behaviours])
    market = _Market(curve, scenarios, legs.terms)
    for rows in progress(list(batches(legs.terms, legs.schedule)), "Valuing the bank"):
        table = PaymentTable.of(legs.terms, legs.schedule, curve, rows)
        with np.errstate(over="ignore", invalid="ignore"):
            per_unit[:, :, rows], principal, buckets = _measured(table, market, speeds)
        cells = buckets + len(BUCKETS) * is_owed[rows, np.newaxis]
        money = principal * faces[0, rows, np.newaxis]
        ladder += np.bincount(cells.ravel(), money.ravel(), ladder.size).reshape(ladder.shape)
    if not (np.abs(per_unit) < 1e100).all():
        raise InputError("A payment has no finite value. Check the rates and their unit.")

    values, at_midpoints, exposed = per_unit[:3] * faces
    by_contract = per_unit[3] * faces_by[CONTRACTUAL]
    positions = {
        "value": book.signs * legs.sum_each(values[0]),
        "contractual_value": book.signs * legs.sum_each(by_contract[0]),
        **{name: legs.sum_each(row - values[0]) for name, row in _named(scenarios, values)},
        "income": book.signs * instruments.yearly_interest(curve),
    }
    income = {"base": float(positions["income"].sum())}
    rates = np.maximum(legs.terms.coupon_rate, 0)
    lowest_shock = np.where(instruments.is_on_demand[legs.owners], -rates, -np.inf)
    for name, row in _named(scenarios, exposed):
        if name in INCOME_SCENARIOS:
            changes = legs.sum_each(row * np.maximum(scenarios[name](np.zeros(1)), lowest_shock))
            positions[f"income_{name}"], income[name] = changes, float(changes.sum())

    def changes_in(rows: Floats) -> dict[str, float]:
        return {name: float((row - rows[0]).sum()) for name, row in _named(scenarios, rows)}

    assets, liabilities = ladder[0], 0 - ladder[1]
    gap = {"assets": assets, "liabilities": liabilities, "gap": assets - liabilities}
    return BankRisk(
        book,
        curve,
        scenarios,
        equity=float(values[0].sum()),
        shocks=changes_in(values),
        contractual_equity=float(by_contract[0].sum()),
        contractual_shocks=changes_in(by_contract),
        standardised=changes_in(at_midpoints),
        income=income,
        gap=gap | {"cumulative": gap["gap"].cumsum()},
        positions=positions,
    )


def _named(scenarios: Shocks, rows: Floats) -> "zip[tuple[str, Floats]]":
    """Each scenario with its row. The first row is the base case."""
    return zip(scenarios, rows[1:], strict=True)


class _Market:
    """The discount factors in each scenario, and the bucket, of a payment at any time."""

    def __init__(self, curve: Curve, scenarios: Shocks, terms: InstrumentTerms) -> None:
        self._curve, self._scenarios = curve, scenarios
        self.at_midpoints = self._discounts(MIDPOINTS)
        if terms.is_dated.any():
            # Dated payments fall on whole days, and their buckets end on dates of the calendar.
            today = terms.settlement[terms.is_dated][0]
            ends = date_in_month(month_number(today) + _EDGE_MONTHS, day_of_month(today))
            self._dated_edges = curve_years(today, ends)
            days = np.arange(round(365 * terms.years[terms.is_dated].max()) + 1) / 365
            self._by_day = self._discounts(days), _buckets(days, self._dated_edges)

    def at(self, table: PaymentTable) -> tuple[Floats, Indices]:
        """The discount factors and the buckets of a table's payments. Shared days are looked up."""
        times, is_dated = table.repricing_times, table.terms.is_dated.all()
        if is_dated and np.isnan(table.terms.reset_years).all():
            (discounts, buckets), places = self._by_day, np.rint(365 * times).astype(np.intp)
        else:
            is_new = np.append(True, (times[1:] != times[:-1]).any(axis=1))
            edges = self._dated_edges if is_dated else _EDGE_MONTHS / 12
            discounts, buckets = self._discounts(times[is_new]), _buckets(times[is_new], edges)
            if is_new.all():
                return discounts, buckets
            places = is_new.cumsum() - 1
        return discounts.take(places, axis=1), buckets.take(places, axis=0)

    def _discounts(self, times: Floats) -> Floats:
        rates = np.empty((1 + len(self._scenarios), *times.shape))
        rates[:] = self._curve.zero_rate(times)
        for name, shifted in _named(self._scenarios, rates):
            shifted += self._scenarios[name](times)
        rates *= -times
        with np.errstate(over="ignore"):
            return np.exp(rates, out=rates)


def _buckets(times: Floats, edges: Floats) -> Indices:
    # The allowance, of an hour, keeps an edge that is typed to four decimals in the bucket below.
    return np.searchsorted(np.append(TOMORROW, edges) + 1e-4, times)


def _measured(
    table: PaymentTable, market: _Market, speeds: Floats
) -> tuple[Floats, Floats, Indices]:
    """Four measures of 1 of each leg in each scenario; then its principal, and that one's buckets.

    The measures are the value, the value at the buckets' midpoints, the principal that reprices
    within the year times the rest of that year, and the value with no prepayment.
    """
    times, spreads = table.repricing_times, table.terms.discount_spread
    discounts, buckets = market.at(table)
    if spreads.any():
        discounts *= np.exp(-spreads * times)
    cells = (buckets + len(BUCKETS) * np.arange(len(times))[:, np.newaxis]).ravel()
    rest_of_year = np.maximum(1 - times, 0)

    speeds = speeds * table.terms.prepays.any()
    flows = {speed: table.repricing(speed) for speed in {0, *speeds}}
    measures = np.empty((4, len(speeds), len(times)))
    measures[0] = measures[3] = np.vecdot(flows[0][0], discounts)
    for speed in set(speeds):
        cases, (amounts, principal) = np.flatnonzero(speeds == speed), flows[speed]
        if speed:
            measures[0, cases] = [np.vecdot(amounts, discounts[case]) for case in cases]
        by_bucket = np.bincount(cells, amounts.ravel(), len(times) * len(BUCKETS))
        by_bucket = by_bucket.reshape(len(times), -1)
        if spreads.any():
            by_bucket = by_bucket * np.exp(-spreads * MIDPOINTS)
        measures[1, cases] = market.at_midpoints[cases] @ by_bucket.T
        measures[2, cases] = np.vecdot(principal, rest_of_year)
    return measures, flows[speeds[0]][1], buckets
