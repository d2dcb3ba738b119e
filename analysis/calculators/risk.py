"""The interest-rate risk of a table of bonds or cash flows."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Unpack

import numpy as np

from analysis.calculators.arguments import as_date, as_years
from analysis.calculators.market import CurveSource, WithLayout, market_curve, telling_a_curve
from analysis.calculators.results import Result, gathering_notices, paths_among
from analysis.calculators.sections import Section
from analysis.errors import InputError
from analysis.files import Positions
from analysis.files.options import Options
from analysis.files.positions.reading import positions_in
from analysis.files.tables.reading import Source
from analysis.valuation import (
    Book,
    Curve,
    Instruments,
    OutlierTest,
    Rate,
    basel_shocks,
    outlier_test,
)
from analysis.valuation.arrays import Floats
from analysis.valuation.balance_sheet import BalanceSheetRisk, balance_sheet_risk
from analysis.valuation.checks import require_whole
from analysis.valuation.exposures import OwnYields
from analysis.valuation.measures import STANDARD_KEY_YEARS
from analysis.valuation.shocks import OUTLIER_SHARE

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame

PRICE_COLUMNS = ("accrued", "clean_price", "full_price")


@dataclass(frozen=True, eq=False, repr=False)
class RiskResult(Result):
    """The value and the risk of each position, of each side, and of the equity between them.

    Attributes
    ----------
    positions : Positions
        The positions as they were read, with their payments.
    market : str
        A line that describes the rates at which the positions were valued.
    rates : Curve or OwnYields
        Those rates: the market's curve or, with no market, one yield for each position.
    measures : BalanceSheetRisk
        The measures as NumPy arrays. The methods of this class give them as DataFrames.
    quotes : dict of str to array
        For each position, its `yield` if there was no market, and the same compounded once a
        year as `annual_yield`. For each bond, its `accrued` interest, `clean_price` and
        `full_price`, per 100 of face.
    tier1 : float or None
        The Tier 1 capital that was given.
    outlier : OutlierTest or None
        Basel's outlier test, if `tier1` was given.

    Examples
    --------
    A payment in three years lies halfway between the key rates at one and five years:

    >>> import pandas as pd
    >>> from analysis.calculators import risk
    >>> from analysis.valuation import ZeroCurve
    >>> flows = pd.DataFrame({"time": [3], "amount": [1000]})
    >>> result = risk(flows, curve=ZeroCurve([1, 5], [0, 0]), shocks="USD")
    >>> result.key_rates()["assets"].to_dict()
    {1.0: 1.5, 5.0: 1.5}
    >>> round(result.dv01, 2), round(result.shocks["parallel_up"], 2)
    (0.3, -58.24)
    """

    positions: Positions
    market: str
    rates: Curve | OwnYields
    measures: BalanceSheetRisk
    quotes: dict[str, Floats]
    tier1: float | None
    outlier: OutlierTest | None

    @property
    def equity(self) -> float:
        """The value of the assets less that of the liabilities."""
        return self.measures.equity

    @property
    def dv01(self) -> float:
        """The fall in equity when rates rise by one basis point, in the unit of the amounts."""
        return float(self.measures.assets["dv01"][0] - self.measures.liabilities["dv01"][0])

    @property
    def duration_gap(self) -> float | None:
        """$D_A - (L/A) D_L$ in years, or None if the assets are worth nothing."""
        return self.measures.duration_gap

    @property
    def has_swaps(self) -> bool:
        """Whether any position is a swap. Each position then has a DV01 at each key rate."""
        instruments = self.positions.instruments
        return instruments is not None and bool(instruments.is_swap.any())

    @property
    def shocks(self) -> dict[str, float]:
        """The change in equity under each of Basel's scenarios, if `shocks` was given."""
        return self.measures.equity_changes

    def to_frame(self) -> "DataFrame":
        """One row for each position, with its name, its side and all of its measures."""
        import pandas as pd

        labels = {"name": self.positions.names, "side": self.positions.sides}
        numbers = {key: np.ma.filled(each[:-2], np.nan) for key, each in self.columns().items()}
        return pd.DataFrame(labels | numbers)

    def totals(self) -> "DataFrame":
        """The measures of all the assets together, and of all the liabilities, in two rows."""
        import pandas as pd

        columns = {k: each for k, each in self.columns().items() if k not in self.quotes}
        numbers = {key: np.ma.filled(each[-2:], np.nan) for key, each in columns.items()}
        return pd.DataFrame(numbers, index=pd.Index(["assets", "liabilities"], name="side"))

    def key_rates(self) -> "DataFrame":
        """One row for each key rate: the duration of each side, and the DV01 of the equity.

        The keys are the tenors of the curve. If it has none or more than 20, or if there was no
        curve, they are eleven standard ones from 3 months to 30 years.
        """
        import pandas as pd

        return pd.DataFrame(_key_rate_columns(self._at_key_rates())).set_index("years")

    def _at_key_rates(self) -> BalanceSheetRisk:
        """The measures, worked out again at the standard keys if the market gave none."""
        if self.measures.key_years.size:
            return self.measures
        holdings, owed = _holdings(self.positions, self.rates), _owed(self.positions)
        return balance_sheet_risk(holdings, owed, self.rates, key_years=STANDARD_KEY_YEARS)

    def shock_table(self) -> "DataFrame":
        """One row for each of Basel's scenarios: the change in equity, and the equity after it."""
        import pandas as pd

        if not self.shocks:
            raise InputError("No shocks were applied. Name a currency, as in --shocks USD.")
        changes = pd.Series(self.shocks).rename_axis("shock")
        return pd.DataFrame({"change": changes, "equity": self.equity + changes})

    def outlier_verdict(self) -> str:
        """The outcome of Basel's outlier test, in a sentence."""
        if (test := self.outlier) is None:
            return "To run Basel's outlier test, give the bank's Tier 1 capital with --tier1."
        if test.worst_loss == 0:
            return "Not an outlier: no shock brings a loss."
        return (
            f"{'An' if test.is_outlier else 'Not an'} outlier: the worst loss "
            f"({test.worst_scenario}) is {test.share_of_tier1:.2%} of Tier 1. "
            f"The limit is {OUTLIER_SHARE:.0%}."
        )

    def columns(self) -> dict[str, Floats]:
        """Each measure as a masked array: the positions, then the assets and the liabilities."""
        risk = self.measures
        columns: dict[str, Floats] = {}
        for key, each in risk.positions.items():
            values = np.ma.concatenate([each, risk.assets[key], risk.liabilities[key]], axis=-1)
            if key == "m_vector":
                columns |= {f"m{order}": row for order, row in enumerate(values, 1)}
            elif key == "key_rate_durations":
                keys = (f"key_rate_{years:.10g}" for years in risk.key_years)
                columns |= dict(zip(keys, values, strict=True))
            else:
                columns[key] = values
        if self.has_swaps:
            parts = np.hstack(list(risk.key_rate_dv01.values()))
            keys = (f"key_rate_dv01_{years:.10g}" for years in risk.key_years)
            columns |= dict(zip(keys, np.ma.asarray(parts), strict=True))
        for key, each in self.quotes.items():
            columns[key] = np.ma.masked_invalid(np.append(each, [np.nan, np.nan]))
        return columns

    def shown_columns(self) -> dict[str, Floats]:
        """Those of `columns` that fit on a page. Only dated bonds show their prices per 100."""
        bonds = self.positions.instruments
        hidden: tuple[str, ...] = ("key_rate",)
        if not (bonds and bonds.is_dated.any()):
            hidden += PRICE_COLUMNS
        if not _icma_quotes_another_yield(self.positions):
            hidden += ("annual_yield",)
        return {key: each for key, each in self.columns().items() if not key.startswith(hidden)}

    def _picture(self) -> tuple["Figure", str]:
        import pandas as pd

        from analysis.calculators.pictures import risk_picture

        risk = self._at_key_rates()
        dv01 = pd.DataFrame(_key_rate_dv01(risk), index=pd.Index(risk.key_years, name="years"))
        peak = (dv01["assets"] - dv01["liabilities"]).abs().idxmax()
        words = f"Bars of DV01 by key rate. The equity depends most on the {peak:g}-year rate."
        if self.shocks:
            worst = min(self.shocks, key=self.shocks.__getitem__).replace("_", " ")
            words += f" Below are the changes in equity under Basel's shocks. The worst is {worst}."
        return risk_picture(dv01, self.shocks, self.tier1), words

    def _sections(self) -> list[str | Section]:
        risk, numbers = self.measures, self.shown_columns()
        labels = {
            "name": [*self.positions.names, "Assets", "Liabilities"],
            "side": [*self.positions.sides, "total", "total"],
        }
        formats = dict.fromkeys(["yield", "annual_yield"], ".4%")
        formats["value"] = ",.2f" if np.abs(numbers["value"]).max() >= 100 else ",.4f"
        gap = "undefined" if self.duration_gap is None else f"{self.duration_gap:z,.4f} years"
        parts: list[str | Section] = [
            f"Market: {self.market}",
            Section("Positions", labels | numbers, formats, totals=2),
            f"Equity        {self.equity:z,.2f}\n"
            f"Equity DV01   {self.dv01:z,.4f}\n"
            f"Duration gap  {gap}",
        ]
        if risk.key_years.size:
            title = "Key-rate durations, and the DV01 of the equity"
            parts.append(Section(title, _key_rate_columns(risk), {"years": ".4g"}))
        if self.shocks:
            changes = {"shock": list(self.shocks), "change in equity": list(self.shocks.values())}
            parts.append(Section("Basel's shocks", changes, {"change in equity": ",.2f"}))
            parts.append(self.outlier_verdict())
        return parts


def risk(
    source: Source,
    *,
    rate: Rate | float | str | None = None,
    compounding: float | str | None = None,
    curve: "CurveSource | None" = None,
    date: datetime.date | str | None = None,
    quote: str | None = None,
    as_of: datetime.date | str | None = None,
    convention: str | None = None,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
    prices: str | None = None,
    skip_unsupported: bool = False,
    encoding: str | None = None,
    horizon: float | str | None = None,
    order: int | None = None,
    shocks: str | None = None,
    edition: int | None = None,
    tier1: float | None = None,
    **curve_file: Unpack[WithLayout],
) -> RiskResult:
    r"""Value a table of bonds or cash flows, and measure its interest-rate risk.

    A position that pays $c_i$ in $t_i$ years is worth $P = \sum_i c_i \, d(t_i)$, where $d$ is the
    discount factor. Its measures say how $P$ responds to a change in the rate $y$:

    $$
    \text{modified} = -\frac{P'(y)}{P}, \qquad
    \text{convexity} = \frac{P''(y)}{P}, \qquad
    \text{DV01} = -\frac{P'(y)}{10{,}000}.
    $$

    With neither `rate` nor `curve`, each position is valued at the yield that its price implies.

    Parameters
    ----------
    source : path or DataFrame
        A table of bonds (`coupon` with `maturity` or `years`) or of cash flows (`amount` with
        `time` or `date`). A `side` column marks the liabilities.
    rate : float, str or Rate, optional
        One flat rate for all payments, such as `0.05` or `"5%"`.
    compounding : float or "continuous", optional
        How many times a year `rate`, or the rates in `curve`, compound.
    curve : path, DataFrame, Curve or CurveResult, optional
        A yield curve, or a list of bond prices from which to build one, in place of `rate`.
    date : date or str, optional
        Which day's curve to use, in a file that holds many. By default it is the latest.
    quote : {"par", "zero"}, optional
        What the curve's rates are, if its file does not say.
    as_of : date or str, optional
        The settlement date, from which the time to each dated payment is counted.
    convention : str, optional
        The market's rules for coupons, day counts and yields, by a name in `CONVENTIONS` such as
        `"us-treasury"`. A column of the table wins over it.
    columns : dict of str to str, optional
        The heading of the column that plays each role, such as `{"price": "ASKED"}`.
    sheet : str, optional
        The sheet to read, in a workbook.
    prices : {"decimal", "32nds"}, optional
        Whether 106.272 is a decimal, or 106 and 27.25 thirty-seconds.
    skip_unsupported : bool, default False
        Leave out the rows that cannot be valued, and name them in a notice.
    encoding : str, optional
        The encoding of a text file, such as `"cp932"`.
    horizon : float or str, optional
        Add the M-vector and the M-absolute about this time, in years or as in `"36M"`.
    order : int, default 3
        The number of terms in the M-vector.
    shocks : str, optional
        Add Basel's six shocks for a currency, such as `"USD"`, or for your own parallel, short
        and long sizes in basis points, such as `"200/300/150"`.
    edition : {2016, 2024}, default 2024
        The edition of the Basel standard that gives a currency's sizes.
    tier1 : float, optional
        Tier 1 capital, in the unit of the amounts, for Basel's outlier test.
    **curve_file
        `layout` is a layout file, which says what each column holds. `inspect` can save one.
        `curve_sheet`, `curve_layout`, `series`, `unit` and `tenor_unit` say how to read the curve's
        file. The function `curve` explains them, as `sheet`, `layout` and so on.

    Returns
    -------
    RiskResult
        The measures of each position and each side, the key rates and the shocks.

    Raises
    ------
    InputError
        If the table or an argument makes no sense. The message names the row and the mend.
    NoSolutionError
        If no single yield gives a position its price.

    Examples
    --------
    >>> import pandas as pd
    >>> from analysis.calculators import risk
    >>> bonds = pd.DataFrame(
    ...     {"coupon": ["8%"], "maturity": ["2019-12-15"], "clean price": [109.3806]}
    ... )
    >>> result = risk(bonds, as_of="2018-01-02", convention="us-corporate")
    >>> result.to_frame().loc[0, ["accrued", "yield", "modified"]].astype(float).round(5).tolist()
    [0.37778, 0.03016, 1.81856]
    """
    for name, given, needed, other in [
        ("order", order, "horizon", horizon),
        ("tier1", tier1, "shocks", shocks),
        ("edition", edition, "shocks", shocks),
    ]:
        if given is not None and other is None:
            raise InputError(f"--{name} goes with --{needed}. Add --{needed}, or leave it out.")
    order = 3 if order is None else order
    require_whole("The order of the M-vector", order, 1)
    settlement = as_date(as_of)
    about = None if horizon is None else as_years(horizon)
    scenarios = None if shocks is None else basel_shocks(shocks, edition or 2024)
    own: dict[str, Any] = dict(curve_file)
    layout = own.pop("layout", None)
    reading = Options(
        settlement, convention, columns, sheet, prices, skip_unsupported, encoding, layout
    )
    with gathering_notices() as notices:
        market = market_curve(rate, compounding, curve, date, quote, reading, source, **own)
        notices += market.notices if market else ()
        with telling_a_curve(source, reading):
            positions = positions_in(source, replace(reading, needs_prices=not market))
        notices += positions.notices
        if market:
            if any(positions.prices):
                notices.append(
                    f"{positions.source}: The values come from the market's rates, so the prices "
                    "are not used. Leave the market out to value each position at its price."
                )
            bonds = positions.instruments
            last_payment = (positions.book.times if bonds is None else bonds.years).max()
            notices += market.cautions(positions.settlement or settlement, last_payment)
        elif _icma_quotes_another_yield(positions):
            notices.append(
                "Each yield compounds as often as its bond pays a coupon. ICMA's rule 803 quotes "
                "the same yield compounded once a year, which is given as annual_yield."
            )
        rates = market.curve if market else positions.own_yields()
        with positions.naming_rows():
            measures = balance_sheet_risk(
                _holdings(positions, rates), _owed(positions), rates, about, order, scenarios
            )
        return RiskResult(
            positions,
            market.description if market else _own_yields_in_words(positions),
            rates,
            measures,
            _quotes(positions, rates, measures.positions["value"]),
            tier1,
            None if tier1 is None else outlier_test(measures.equity_changes, tier1),
            notices=tuple(dict.fromkeys(notices)),
            inputs=paths_among(source, curve, layout, curve_file.get("curve_layout")),
        )


def _holdings(positions: Positions, rates: Curve | OwnYields) -> Instruments | Book:
    """A position's own yield already holds its discount spread."""
    return positions.holdings if isinstance(rates, OwnYields) else positions.market_holdings


def _owed(positions: Positions) -> list[bool]:
    return [side == "liability" for side in positions.sides]


def _key_rate_columns(risk: BalanceSheetRisk) -> dict[str, Floats]:
    sides, dv01 = {"assets": risk.assets, "liabilities": risk.liabilities}, _key_rate_dv01(risk)
    return {
        "years": risk.key_years,
        **{k: np.ma.filled(v["key_rate_durations"][:, 0], np.nan) for k, v in sides.items()},
        "dv01": dv01["assets"] - dv01["liabilities"],
    }


def _key_rate_dv01(risk: BalanceSheetRisk) -> dict[str, Floats]:
    return {side: risk.key_rate_dv01[side][:, 0] for side in ("assets", "liabilities")}


def _icma_quotes_another_yield(positions: Positions) -> bool:
    bonds = positions.instruments
    if bonds is None or positions.convention != "icma":
        return False
    return bool((bonds.is_dated & (bonds.frequency != 1)).any())


def _own_yields_in_words(positions: Positions) -> str:
    if positions.instruments is None:
        return "each position's own yield, compounded once a year"
    if positions.instruments.is_dated.any():
        return f"each bond's own yield, under the {positions.convention} convention"
    return "each bond's own yield, compounded as its coupon is"


def _quotes(positions: Positions, rates: Curve | OwnYields, values: Floats) -> dict[str, Floats]:
    """Each position's yield, and each bond's prices per 100 of face. NaN marks what has none."""
    bonds = positions.instruments
    if isinstance(rates, OwnYields):
        if bonds is None:
            return {"yield": rates.yields, "annual_yield": rates.yields}
        prices = np.array([bonds.accrued, positions.clean_prices, positions.full_prices])
        with np.errstate(over="ignore"):
            annual = np.expm1(bonds.forces(rates.yields))
        per_100 = dict(zip(PRICE_COLUMNS, prices, strict=True))
        return {"yield": rates.yields, **per_100, "annual_yield": annual}
    if bonds is None:
        return {}
    accrued = (bonds.with_coupons_set(rates) if positions.has_floaters else bonds).accrued
    accrued = np.where(bonds.is_swap, np.nan, accrued)  # a swap has no price
    full = 100 * values / np.where((bonds.face == 0) | bonds.is_swap, np.nan, bonds.face)
    return dict(zip(PRICE_COLUMNS, np.array([accrued, full - accrued, full]), strict=True))
