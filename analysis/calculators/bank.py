"""A bank under the supervisor's two tests, and the swaps that bring it within them."""

import datetime
import re
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, Unpack

import numpy as np

from analysis import writing
from analysis.calculators.arguments import as_date, as_rate, as_years
from analysis.calculators.market import (
    CurveFile,
    CurveSource,
    market_curve,
    required,
    telling_a_curve,
)
from analysis.calculators.results import Result, gathering_notices, paths_among
from analysis.calculators.sections import Section
from analysis.errors import InputError
from analysis.files.banks import bank_in
from analysis.files.options import Options
from analysis.files.tables.reading import Source
from analysis.portfolios.banks.banking_book import BankingBook
from analysis.portfolios.banks.supervision import (
    BUCKETS,
    INCOME_SHARE,
    BankRisk,
    IncomeTest,
    bank_risk,
)
from analysis.text import printable
from analysis.valuation import OutlierTest, Rate, basel_shocks, outlier_test
from analysis.valuation.checks import require_positive
from analysis.valuation.shocks import OUTLIER_SHARE

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame

    from analysis.portfolios import Hedge

Table = dict[str, list[Any]]


@dataclass(frozen=True, eq=False, repr=False)
class BankResult(Result):
    """A bank's value and income under Basel's shocks, its repricing gap, and its hedge.

    Attributes
    ----------
    market : str
        A line that describes the rates at which the bank was valued.
    risk : BankRisk
        Every figure of the bank before any hedge.
    tier1 : float
        The Tier 1 capital that was given.
    hedge : Hedge or None
        The swaps and the hedged bank, if `hedge` was given.
    limit, income_limit : float
        The limits that a hedge must meet, as shares of Tier 1 capital.

    Examples
    --------
    >>> from analysis import paths
    >>> from analysis.calculators import bank
    >>> result = bank(paths.DATA / "examples" / "bank.csv", rate=0.035, shocks="USD", tier1=1000)
    >>> result.outlier_test.is_outlier, result.income_test.is_outlier
    (True, False)
    """

    market: str
    risk: BankRisk
    tier1: float
    hedge: "Hedge | None"
    limit: float
    income_limit: float

    @property
    def equity(self) -> float:
        """The economic value of equity, with customers behaving as the file assumes."""
        return self.risk.equity

    @property
    def shocks(self) -> dict[str, float]:
        """The change in that value under each of Basel's scenarios."""
        return self.risk.shocks

    @property
    def income(self) -> dict[str, float]:
        """A year's net interest income as `base`, and its change under each parallel shock."""
        return self.risk.income

    @property
    def outlier_test(self) -> OutlierTest:
        """Basel's test of the worst loss of value, against 15% of Tier 1 capital."""
        return self.risk.outlier_test(self.tier1)

    @property
    def income_test(self) -> IncomeTest:
        """The EU's test of the worst fall in income, against 5% of Tier 1 capital."""
        return self.risk.income_test(self.tier1)

    def to_frame(self) -> "DataFrame":
        """The equity and the income in a row `base`, and then their changes under each shock."""
        import pandas as pd

        return pd.DataFrame(self._shock_table())

    def to_dict(self) -> dict[str, Any]:
        """Everything that `--format json` prints."""
        risk, tables = self.risk, self.tables()
        figures = {
            "market": self.market,
            "tier1": self.tier1,
            **_value_figures(risk.equity, risk.shocks, self.tier1),
            "contractual": _value_figures(
                risk.contractual_equity, risk.contractual_shocks, self.tier1
            ),
            "standardised": risk.standardised,
            "repricing_gap": _records(tables["Repricing gap"]),
            **_income_figures(risk, self.tier1),
        }
        if self.hedge:
            after = self.hedge.after
            figures["hedge"] = {
                "swaps": _records(tables["Hedge"]),
                "total_notional": self.hedge.total_notional,
                **_value_figures(after.equity, after.shocks, self.tier1),
                **_income_figures(after, self.tier1),
            }
        return figures | {"positions": _records(tables["Positions"])}

    def tables(self) -> dict[str, Table]:
        """Every table by its title, as columns from which `pandas.DataFrame` makes a frame."""
        risk = self.risk
        tables = {
            "Tests": _columns(self._tests()),
            "Shocks": self._shock_table(),
            "Repricing gap": {"bucket": list(BUCKETS), **_lists(risk.gap)},
        }
        if self.hedge:
            terms = ("years", "direction", "notional", "rate")
            tables["Hedge"] = {k: [getattr(swap, k) for swap in self.hedge.swaps] for k in terms}
        sides = np.where(risk.book.is_liability, "liability", "asset").tolist()
        labels = {"name": list(risk.book.names), "side": sides}
        return tables | {"Positions": labels | _lists(risk.positions)}

    def sheets(self) -> dict[str, list[Sequence[Any]]]:
        """The cells of the workbook: a sheet for each of `tables`, and one for the notices."""
        tables = self.tables()
        tables["Positions"]["name"] = list(map(printable, tables["Positions"]["name"]))
        tables["Notices"] = {"notice": [f"Market: {self.market}", *self.notices]}
        return {k: [list(v), *zip(*v.values(), strict=True)] for k, v in tables.items()}

    def to_excel(self, path: str | Path) -> None:
        """Write an xlsx workbook with a sheet for each table."""
        writing.write_atomically(Path(path), writing.workbook_bytes(self.sheets()), self.inputs)

    def _shock_table(self) -> Table:
        risk = self.risk
        columns = {
            "equity": {"base": risk.equity} | risk.shocks,
            "contractual": {"base": risk.contractual_equity} | risk.contractual_shocks,
            "standardised": risk.standardised,
            "income": risk.income,
        }
        if self.hedge:
            after = self.hedge.after
            columns["hedged_equity"] = {"base": after.equity} | after.shocks
            columns["hedged_income"] = after.income
        rows = list(columns["equity"])
        return {"scenario": rows} | {k: list(map(v.get, rows)) for k, v in columns.items()}

    def _tests(self) -> list[dict[str, Any]]:
        tests: dict[str, OutlierTest | IncomeTest] = {
            "Value": self.outlier_test,
            "Value, by the contracts": outlier_test(self.risk.contractual_shocks, self.tier1),
            "Income": self.income_test,
        }
        if self.hedge:
            tests["Value, after the hedge"] = self.hedge.after.outlier_test(self.tier1)
            tests["Income, after the hedge"] = self.hedge.after.income_test(self.tier1)
        return [
            {
                "test": name,
                **asdict(test),
                "limit": INCOME_SHARE if isinstance(test, IncomeTest) else OUTLIER_SHARE,
            }
            for name, test in tests.items()
        ]

    def _sections(self) -> list[str | Section]:
        tables = self.tables()
        shown = ("name", "side", "value", "contractual_value", "income")
        positions = {key: tables["Positions"][key] for key in shown}
        largest = np.abs(self.risk.positions["value"]).max()
        money = ",.2f" if max(largest, self.tier1) >= 100 else ",.4f"
        others = {"years": "g", "rate": ".4%", "share_of_tier1": ".2%", "limit": ".0%"}

        def section(title: str, table: Table) -> Section:
            return Section(title, table, dict.fromkeys(table, money) | others)

        parts: list[str | Section] = [
            f"Market: {self.market}",
            section("Positions", positions),
            section(
                "The principal that is repaid or reset in each bucket", tables["Repricing gap"]
            ),
            section("Equity and a year's income, then the change in each", tables["Shocks"]),
        ]
        if self.hedge and self.hedge.swaps:
            parts.append(section("The hedge, in par swaps that pay quarterly", tables["Hedge"]))
            parts.append(f"The total notional is {self.hedge.total_notional:{money}}.")
        elif self.hedge:
            parts.append("The bank is already within both limits, so it needs no swap.")
        return [*parts, section("The supervisor's tests", tables["Tests"])]

    def _picture(self) -> tuple["Figure", str]:
        from analysis.calculators.pictures import bank_picture

        cases = {"Before the hedge": self.risk}
        if self.hedge:
            cases["After the hedge"] = self.hedge.after
        words = (
            "The repricing ladder, above the changes in equity and in income under Basel's shocks. "
            f"Before any hedge, the worst loss of value is {self.outlier_test.share_of_tier1:.0%} "
            f"of Tier 1, and the worst fall in income is {self.income_test.share_of_tier1:.0%}."
        )
        return bank_picture(cases, self.tier1, self.limit, self.income_limit), words


def bank(
    source: "Source | BankingBook",
    *,
    shocks: str,
    tier1: float,
    rate: Rate | float | str | None = None,
    compounding: float | str | None = None,
    curve: "CurveSource | None" = None,
    date: datetime.date | str | None = None,
    quote: str | None = None,
    edition: int | None = None,
    contractual: bool = False,
    hedge: Sequence[float | str] | float | str | None = None,
    limit: float | str | None = None,
    income_limit: float | str | None = None,
    as_of: datetime.date | str | None = None,
    convention: str | None = None,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
    prices: str | None = None,
    skip_unsupported: bool = False,
    encoding: str | None = None,
    layout: str | Path | None = None,
    **curve_file: Unpack[CurveFile],
) -> BankResult:
    """Test a bank's value and income under Basel's shocks, and find the swaps that hedge it.

    `analysis.portfolios.bank_risk` and `hedge_model` give the formulas.

    Parameters
    ----------
    source : path, DataFrame or BankingBook
        The table that `risk` takes, with columns for how customers behave, such as `prepayment`,
        `core share` and `core years`.
    shocks : str
        A currency, such as `"USD"`, or your own parallel, short and long sizes in basis points,
        such as `"200/300/150"`.
    tier1 : float
        Tier 1 capital, in the unit of the amounts.
    rate, compounding, curve, date, quote
        The market, as in `risk`. Give `rate` or `curve`.
    edition : {2016, 2024}, default 2024
        The edition of the Basel standard that gives a currency's sizes.
    contractual : bool, default False
        Ignore how customers behave. A deposit with no maturity is then repayable tomorrow.
    hedge : sequence of float, or str, optional
        The terms in years of the par swaps with which to hedge, such as `[2, 5, 10]`.
    limit : float or str, default 0.15
        The largest loss of value that the hedge may leave, as a share of Tier 1 capital.
    income_limit : float or str, default 0.05
        The same for the fall in a year's income.
    as_of, convention, columns, sheet, prices, skip_unsupported, encoding, layout, **curve_file
        How to read the files, as in `risk`.

    Returns
    -------
    BankResult

    Raises
    ------
    InputError
        If the table or an argument makes no sense. The message names the row and the mend.
    NoSolutionError
        If no hedge meets both limits. The message names the limits that conflict.

    Examples
    --------
    >>> from analysis import paths
    >>> from analysis.calculators import bank
    >>> file = paths.DATA / "examples" / "bank.csv"
    >>> result = bank(file, rate="3.5%", shocks="USD", tier1=1000, hedge=[2, 10])
    >>> [swap.direction for swap in result.hedge.swaps]
    ['receive fixed', 'pay fixed']
    """
    if hedge is None and not (limit is None and income_limit is None):
        raise InputError(
            "--limit and --income-limit are the limits that a hedge must meet. Add --hedge, as in "
            "--hedge 2,5,10, or leave them out."
        )
    require_positive(**{"Tier 1 capital": tier1})
    terms = None if hedge is None else _swap_terms(hedge)
    limits = (
        OUTLIER_SHARE if limit is None else as_rate(limit),
        INCOME_SHARE if income_limit is None else as_rate(income_limit),
    )
    scenarios = basel_shocks(shocks, edition or 2024)
    reading = Options(
        as_date(as_of), convention, columns, sheet, prices, skip_unsupported, encoding, layout
    )
    with gathering_notices() as notices:
        market = required(
            market_curve(rate, compounding, curve, date, quote, reading, **curve_file)
        )
        notices += market.notices
        if isinstance(source, BankingBook):
            book = source.contractual() if contractual else source
        else:
            with telling_a_curve(source, reading):
                book = bank_in(source, reading, contractual)
        notices += [*book.notices, *book.cautions()]
        longest = max([book.instruments.legs.terms.years.max(), *(terms or [])])
        notices += market.cautions(book.settlement or reading.as_of, longest)
        risk = bank_risk(book, market.curve, scenarios)
        notices += _doubts_about_capital(risk, tier1)
        return BankResult(
            market.description,
            risk,
            tier1,
            None if terms is None else _hedged(risk, terms, tier1, limits),
            *limits,
            notices=tuple(dict.fromkeys(notices)),
            inputs=paths_among(source, curve),
        )


def _hedged(risk: BankRisk, terms: list[float], tier1: float, limits: Sequence[float]) -> "Hedge":
    from analysis.portfolios import best_hedge  # Pyomo is slow to import

    return best_hedge(risk, terms, tier1, *limits)


def _swap_terms(hedge: Sequence[float | str] | float | str) -> list[float]:
    terms = re.findall(r"[^,，;\s]+", hedge) if isinstance(hedge, str) else np.ravel(hedge).tolist()
    return [as_years(term) for term in terms]


def _doubts_about_capital(risk: BankRisk, tier1: float) -> list[str]:
    book = risk.book
    assets = np.abs(book.instruments.face[~book.is_liability]).sum()
    if not book.is_liability.any() or assets / 500 <= tier1 <= assets:
        return []
    return [
        f"Tier 1 capital is {tier1:,.10g}, beside assets with a face of {assets:,.0f}. Check that "
        "the two are in the same unit of money."
    ]


def _value_figures(equity: float, shocks: dict[str, float], tier1: float) -> dict[str, Any]:
    return {"equity": equity, "shocks": shocks, "outlier_test": asdict(outlier_test(shocks, tier1))}


def _income_figures(risk: BankRisk, tier1: float) -> dict[str, Any]:
    return {"income": risk.income, "income_test": asdict(risk.income_test(tier1))}


def _lists(arrays: Mapping[str, np.ndarray]) -> Table:
    return {key: values.tolist() for key, values in arrays.items()}


def _records(table: Table) -> list[dict[str, Any]]:
    return [dict(zip(table, row, strict=True)) for row in zip(*table.values(), strict=True)]


def _columns(records: list[dict[str, Any]]) -> Table:
    return {key: [record[key] for record in records] for key in records[0]}
