"""Bonds chosen to protect a set of liabilities.

Pyomo is slow to import, so it is imported only when a problem is to be solved.
"""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import zip_longest
from pathlib import Path
from typing import TYPE_CHECKING, Any, Unpack

import numpy as np

from analysis.calculators.arguments import as_date, as_rate
from analysis.calculators.market import (
    CurveSource,
    MarketCurve,
    WithLayout,
    market_curve,
    required,
    telling_a_curve,
)
from analysis.calculators.results import Result, gathering_notices, paths_among
from analysis.calculators.sections import Section
from analysis.errors import InputError, unknown_name
from analysis.files.options import Options, on_the_command_line, spelling_options
from analysis.files.positions.reading import positions_in
from analysis.files.tables.reading import Source
from analysis.valuation import CashFlows, Rate
from analysis.writing import write_atomically

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame

    from analysis.portfolios import Match, Offer, Problem

_METHODS = ("cash-flow", "redington", "m-vector", "m-absolute")
_ORDER, _SECONDS, _MOST_SECONDS = 2, 10, 86_400

# The objectives that the tables do not already show.
_GOALS = {
    "next_moment": "Miss in the next moment",
    "distance": "Mean years between receipts and payments",
}


@dataclass(frozen=True, eq=False, repr=False)
class ImmunizeResult(Result):
    """The bonds to buy, and how well they protect the liabilities.

    Attributes
    ----------
    liabilities : CashFlows
        What is owed, and when, in years.
    problem : Problem
        The Pyomo model that was solved, with the bonds on offer.
    match : Match
        The solution: the portfolio, the objective, the conditions and the shadow prices.
    as_of : datetime.date or None
        The settlement date, if one was given.

    Examples
    --------
    >>> import pandas as pd
    >>> from analysis.calculators import immunize
    >>> owed = pd.DataFrame({"time": [1], "amount": [250]})
    >>> bill = pd.DataFrame({"face": [100], "coupon": [0], "years": [1], "price": [96]})
    >>> result = immunize(owed, bill, method="cash-flow", whole_lots=True)
    >>> result.holdings, result.conditions()["margin"].tolist()
    ({'bond 1': 3}, [50.0])
    """

    liabilities: CashFlows
    problem: "Problem"
    match: "Match"
    as_of: datetime.date | None

    @property
    def cost(self) -> float:
        """What the holdings cost, accrued interest included."""
        return self.match.portfolio.cost

    @property
    def holdings(self) -> dict[str, float]:
        """The units to buy of every bond on offer. One unit is one row of the table of bonds."""
        return self.match.portfolio.holdings

    @property
    def receipts(self) -> CashFlows:
        """What the holdings pay, and when, in years."""
        return self.match.portfolio.flows

    def to_frame(self) -> "DataFrame":
        """One row for each bond on offer, with its `name`, `units`, `price` and `cost`."""
        import pandas as pd

        return pd.DataFrame(self.holding_rows())

    def conditions(self) -> "DataFrame":
        """One row for each condition, with its margin and, if it has one, its shadow price."""
        import pandas as pd

        return pd.DataFrame(self.condition_rows())

    def holding_rows(self, bought_only: bool = False) -> list[dict[str, Any]]:
        """The rows of `to_frame` as dictionaries, or only those of the bonds that are bought."""
        offers = self.problem.offers
        rows: list[dict[str, Any]] = [
            {"name": b, "units": units, "price": offers[b].price, "cost": units * offers[b].price}
            for b, units in self.holdings.items()
        ]
        return [row for row in rows if not bought_only or row["cost"] > 1e-12 * self.cost]

    def condition_rows(self) -> list[dict[str, Any]]:
        """The rows of `conditions` as dictionaries."""
        match = self.match
        return [
            {
                "condition": name,
                "assets": condition.assets,
                "needs": condition.relation,
                "liabilities": condition.liabilities,
                "margin": condition.margin,
                "holds": condition.holds,
            }
            | ({} if price is None else {"shadow price": price})
            for name, condition, price in zip_longest(
                self._condition_names(), match.conditions, match.shadow_prices.values()
            )
        ]

    def _condition_names(self) -> list[str]:
        """The conditions' own names, but the days themselves for cash that is due on dates."""
        names = [condition.name for condition in self.match.conditions]
        days = 365 * self.liabilities.times[self.liabilities.amounts > 0]
        on_dates = np.allclose(days, days.round(), rtol=0, atol=1e-6) and days.size == len(names)
        if self.as_of is None or self.problem.in_shares or not on_dates:
            return names
        return [f"cash on {self.as_of + datetime.timedelta(day)}" for day in days.round().tolist()]

    def objective_in_words(self) -> str:
        """The objective with its name, or nothing if the tables already show it."""
        goal = _GOALS.get(self.problem.goal)
        return f"{goal}: {self.match.objective:z,.4f}" if goal else ""

    def _picture(self) -> tuple["Figure", str]:
        from analysis.calculators.pictures import matching_picture

        return matching_picture(self.receipts, self.liabilities), (
            "The receipts from the bonds beside the payments owed, as bars and as running totals. "
            f"The bonds pay {self.receipts.amounts.sum():,.0f} in all, and "
            f"{self.liabilities.amounts.sum():,.0f} is owed."
        )

    def _sections(self) -> list[str | Section]:
        bought = [*self.holding_rows(bought_only=True), {"name": "total", "cost": self.cost}]
        parts: list[str | Section] = [
            Section.of_rows("Bonds to buy", bought, formats={"cost": ",.2f"}, totals=1),
            Section.of_rows("Conditions", self.condition_rows(), formats={"shadow price": ",.6f"}),
            self.objective_in_words(),
        ]
        return [part for part in parts if part]


class _WithLayouts(WithLayout, total=False):
    liabilities_layout: str | Path | None


def immunize(
    liabilities: Source,
    bonds: Source,
    *,
    method: str,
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
    liabilities_columns: Mapping[str, str] | None = None,
    liabilities_sheet: str | None = None,
    carry: float | str | None = None,
    order: int | None = None,
    whole_lots: bool = False,
    time_limit: float | None = None,
    export: str | Path | None = None,
    **curve_file: Unpack[_WithLayouts],
) -> ImmunizeResult:
    r"""Choose bonds that protect a set of liabilities against changes in interest rates.

    Every method solves a linear programme with no short sales. Cash-flow matching buys $x_j$
    units of each bond $j$, which costs $p_j$ and pays $c_{jt}$ at date $t$, to cover each
    liability $L_t$ at the least cost:

    $$
    \min_{x \ge 0} \sum_j p_j x_j \quad \text{subject to} \quad \sum_j c_{jt} x_j \ge L_t.
    $$

    The other three methods give the bonds the same present value as the liabilities, and then
    match measures of when the payments fall.

    Parameters
    ----------
    liabilities : path or DataFrame
        What is owed: `amount` with `time` or `date`.
    bonds : path or DataFrame
        The bonds on offer. One unit is one row, or 100 of face in a price list.
    method : {"cash-flow", "redington", "m-vector", "m-absolute"}
        `cash-flow` covers every payment at the least cost. `redington` matches the duration with
        the most convexity. `m-vector` matches moments of the payment times. `m-absolute` puts
        the receipts as near as it can to the payments.
    rate, compounding, curve, date, quote, **curve_file : optional
        The market, as for `risk`: one flat rate such as `0.05`, or a yield curve.
        Only `cash-flow`, on bonds that have prices, can do without one.
    as_of, convention, skip_unsupported, encoding : optional
        How to read both tables, as for `risk`.
    columns, sheet, prices, layout : optional
        How to read the table of bonds, as for `risk`.
    liabilities_columns, liabilities_sheet, liabilities_layout : optional
        The same as `columns`, `sheet` and `layout`, for the table of liabilities.
    carry : float or str, optional
        For `cash-flow`, the annual rate that spare cash earns. Without it, spare cash is lost.
    order : int, default 2
        For `m-vector`, the number of moments to match, from 1 to 6.
    whole_lots : bool, default False
        Buy whole units only.
    time_limit : float, default 10
        The seconds for which to search for whole lots.
    export : path, optional
        Write the model to this `.lp` file, which other solvers read.

    Returns
    -------
    ImmunizeResult
        The holdings, their cost, and the margin by which each condition holds.

    Raises
    ------
    InputError
        If a table or an argument makes no sense.
    NoSolutionError
        If no portfolio of these bonds meets the conditions. The message says which one fails.

    Examples
    --------
    Two notes pay the 220 due in year 2. Their first coupons leave 280 for bills to cover:

    >>> import pandas as pd
    >>> from analysis.calculators import immunize
    >>> owed = pd.DataFrame({"time": [1, 2], "amount": [300, 220]})
    >>> bonds = pd.DataFrame(
    ...     [["bill", 100, "0%", 1, 90], ["note", 100, "10%", 2, 97]],
    ...     columns=["name", "face", "coupon", "years", "price"],
    ... )
    >>> result = immunize(owed, bonds, method="cash-flow")
    >>> round(result.cost, 2), result.to_frame()["units"].round(2).tolist()
    (446.0, [2.8, 2.0])
    """
    method, settlement = method.lower(), as_date(as_of)
    _check_options(method, carry, order, whole_lots, time_limit, export)
    of_curve: dict[str, Any] = dict(curve_file)
    layout, liabilities_layout = (of_curve.pop(k, None) for k in ("layout", "liabilities_layout"))
    inputs = paths_among(
        liabilities, bonds, curve, layout, liabilities_layout, curve_file.get("curve_layout")
    )
    reading = Options(
        settlement, convention, columns, sheet, prices, skip_unsupported, encoding, layout
    )
    with gathering_notices() as notices:
        market = market_curve(rate, compounding, curve, date, quote, reading, bonds, **of_curve)
        notices += market.notices if market else ()
        if method != "cash-flow":
            required(market)
        rates = market.curve if market else None

        from analysis import portfolios
        from analysis.files.positions.matching import liabilities_among, offers_among

        # A floater's payments are not known, so it has no place in the matching of cash flows.
        floaters = method != "cash-flow"
        own = replace(reading, columns=liabilities_columns, sheet=liabilities_sheet, prices=None)
        with spelling_options(_for_the_liabilities):
            debts = positions_in(liabilities, replace(own, layout=liabilities_layout))
        owed, owed_notices = liabilities_among(debts, rates if floaters else None)
        notices += owed_notices
        with telling_a_curve(bonds, reading):
            listed = positions_in(bonds, replace(reading, needs_prices=rates is None))
        offers, offer_notices = offers_among(listed, rates, floaters)
        notices += offer_notices
        try:
            problem = _problem(method, owed, offers, market, carry, order)
        except portfolios.InfeasibleError:
            if settlement and method == "cash-flow" and carry is None:
                notices.append(
                    "Real bonds seldom pay on the very day that a liability is due. Add --carry 0% "
                    "to let cash that arrives earlier wait until it is needed."
                )
            raise
        if export:
            model = portfolios.whole_lot_model(problem) if whole_lots else problem.model
            write_atomically(Path(export), portfolios.lp_text(model), inputs)
            notices.append(f"Wrote {export}.")
        if whole_lots:
            seconds = _SECONDS if time_limit is None else time_limit
            match = portfolios.best_whole_lots(problem, seconds)
        else:
            match = portfolios.best_match(problem)
    if market and method != "cash-flow":
        flows = match.portfolio.flows
        notices += market.cautions(
            settlement, max(owed.times[-1], flows.times[flows.amounts > 0][-1])
        )
    loses_cash = method == "cash-flow" and carry is None
    if loses_cash and (idle := portfolios.idle_cash(owed, match.portfolio.flows)):
        notices.append(
            f"Spare cash of {idle:,.2f} is not carried forward: it arrives on dates when it is "
            "not needed, and is lost. To keep it for later payments, add --carry 0%."
        )
    notices += _shortcomings(match)
    return ImmunizeResult(
        owed, problem, match, settlement, notices=tuple(dict.fromkeys(notices)), inputs=inputs
    )


def _for_the_liabilities(option: str, value: str) -> str:
    spelt = on_the_command_line(option, value)
    is_own = option in ("columns", "sheet", "layout")
    return spelt.replace("--", "--liabilities-", 1) if is_own else spelt


def _check_options(
    method: str,
    carry: float | str | None,
    order: int | None,
    whole_lots: bool,
    time_limit: float | None,
    export: str | Path | None,
) -> None:
    if method not in _METHODS:
        raise unknown_name("method", method, _METHODS)
    for option, given, needed in [("carry", carry, "cash-flow"), ("order", order, "m-vector")]:
        if given is not None and method != needed:
            raise InputError(
                f"--{option} goes with --method {needed}, and means nothing to {method}. "
                "Leave it out."
            )
    if time_limit is not None:
        if not whole_lots:
            raise InputError("--time-limit goes with --whole-lots. Add it, or leave the limit out.")
        if not 0 <= time_limit <= _MOST_SECONDS:
            raise InputError(f"--time-limit must be from 0 to {_MOST_SECONDS:,} seconds.")
    if export and Path(export).suffix.lower() != ".lp":
        raise InputError("--export writes an LP file. Give it a name that ends in .lp.")


def _problem(
    method: str,
    owed: CashFlows,
    offers: "dict[str, Offer]",
    market: MarketCurve | None,
    carry: float | str | None,
    order: int | None,
) -> "Problem":
    from analysis import portfolios

    if method == "cash-flow":
        growth = None if carry is None else Rate(as_rate(carry))
        return portfolios.cash_flow_problem(owed, offers, growth)
    curve = required(market).curve
    if method == "m-vector":
        return portfolios.m_vector_problem(owed, offers, curve, _ORDER if order is None else order)
    if method == "redington":
        return portfolios.redington_problem(owed, offers, curve)
    return portfolios.m_absolute_problem(owed, offers, curve)


def _shortcomings(match: "Match") -> list[str]:
    """What a reader must know before relying on the holdings."""
    notices = []
    if match.gap is not None:
        notices.append(
            f"These whole lots are not proved best. Their objective is {match.objective:,.8g}, "
            f"and the gap to the best is at most {match.gap:,.6g}."
        )
    if missed := [condition.name for condition in match.conditions if not condition.holds]:
        notices.append(
            f"These conditions are not met exactly: {', '.join(missed)}. The margin of each "
            "shows by how much it is missed."
        )
    return notices
