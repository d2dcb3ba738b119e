"""The two papers' banks, revalued in full under each shock."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from analysis.options.mortgages import pool_oas
from analysis.options.mortgages.pricing import monthly_values
from analysis.portfolios import (
    Allocation,
    allocate,
    income_model,
    m_absolute_bank_model,
    m_vector_bank_model,
)
from analysis.portfolios.banks.gaps import BalanceSheet
from analysis.portfolios.banks.items import Bank
from analysis.studies import wang_zhang, yang_cheng
from analysis.studies.supervisor.inputs import Treatment
from analysis.studies.wang_zhang.revaluation import Move, value_changes
from analysis.valuation import Curve, outlier_test, zero_coupon
from analysis.valuation.arrays import Floats
from analysis.valuation.balance_sheet import Shocks
from analysis.valuation.shocks import OutlierTest


@dataclass(frozen=True)
class PublishedBanks:
    """The five balance sheets of the two papers, ready to be revalued under the shocks.

    Attributes
    ----------
    curve : Curve
        The yield curve on which Yang and Cheng's bank is valued. Each of Wang and Zhang's items
        is valued at its own flat rate.
    shocks : mapping
        The change in the zero rates in each scenario, as from `basel_shocks`.
    allocations : dict of str to Allocation
        Yang and Cheng's bank, under the names `M-vector`, `M-absolute` and `Unhedged`.
    sheets : dict of str to BalanceSheet
        Wang and Zhang's bank, `Before` and `After` its optimization.
    mbs_returns : dict of str to float
        The relative change in the mortgage security's price in each scenario, as a decimal.
    m_vector_inputs, gap_inputs
        The published inputs of the first paper and of the second.
    """

    curve: Curve
    shocks: Shocks
    allocations: dict[str, Allocation]
    sheets: dict[str, BalanceSheet]
    mbs_returns: dict[str, float]
    m_vector_inputs: yang_cheng.Inputs
    gap_inputs: wang_zhang.Inputs

    @property
    def shocked_curves(self) -> dict[str, Curve]:
        """The yield curve after each shock."""
        return {name: self.curve.shifted(shock) for name, shock in self.shocks.items()}

    @property
    def tier1(self) -> dict[str, float]:
        """Each bank's equity, which stands for its Tier 1 capital."""
        capital = dict.fromkeys(self.allocations, self.m_vector_inputs.equity)
        return capital | {name: sheet.equity for name, sheet in self.sheets.items()}

    def mbs_weights(self) -> tuple[Floats, Floats]:
        """The dates of the security's payments, and their shares of its price before any shock."""
        paper = self.gap_inputs
        pool, curve, simulation = paper.pool, paper.curve, paper.simulation
        spread = pool_oas(pool, curve, simulation, paper.pool_price).value
        values = monthly_values(pool, [curve], simulation)[0].mean(axis=0)
        values = values * np.exp(-spread * pool.times)
        return pool.times, values / values.sum()

    def treated(self, treatment: Treatment) -> Bank:
        """Yang and Cheng's bank, with new lives for the items that have no maturity."""
        return treated_bank(self.m_vector_inputs, treatment)

    def item_changes(self, name: str, treatment: Treatment) -> dict[str, dict[str, float]]:
        """What each item of one of Wang and Zhang's sheets adds to equity, by shock."""
        sheet, bank, life = self.sheets[name], self.gap_inputs.bank, treatment.reserve_years
        return {
            shock: {
                "cash": sheet.cash * (float(moved.discount(life) / self.curve.discount(life)) - 1)
            }
            | value_changes(bank, sheet, _move(self.shocks[shock]), self.mbs_returns[shock])
            for shock, moved in self.shocked_curves.items()
        }

    def changes(self, treatment: Treatment) -> dict[str, dict[str, float]]:
        """The change in today's equity, by bank and shock."""
        bank, curves = self.treated(treatment), self.shocked_curves
        changes = {
            name: {
                s: bank.equity_change(plan.holdings, self.curve, c, 0) for s, c in curves.items()
            }
            for name, plan in self.allocations.items()
        }
        for name in self.sheets:
            items = self.item_changes(name, treatment)
            changes[name] = {shock: sum(each.values()) for shock, each in items.items()}
        return changes

    def tests(self, treatment: Treatment) -> dict[str, OutlierTest]:
        """The outlier test, by bank."""
        changes = self.changes(treatment)
        return {name: outlier_test(changes[name], tier1) for name, tier1 in self.tier1.items()}


def treated_bank(paper: yang_cheng.Inputs, treatment: Treatment) -> Bank:
    """The paper's bank, in which each item with no maturity is one payment at its assumed life."""
    lives = {a.name: 0.0 for a in paper.assets if a.months == "horizon"}
    lives |= {a.name: treatment.reserve_years for a in paper.assets if a.on_demand}
    lives |= {d.name: treatment.demand_years for d in paper.liabilities if d.on_demand}
    return paper.bank.with_flows({name: zero_coupon(1, life) for name, life in lives.items()})


def published_banks(shocks: Shocks, curve: Curve | None = None) -> PublishedBanks:
    """Solve both papers' programmes on their own inputs, and reprice the mortgage security.

    Parameters
    ----------
    shocks : mapping
        The change in the zero rates in each scenario, as from `basel_shocks`.
    curve : Curve, optional
        The curve on which to value Yang and Cheng's bank, if not their own. The bank's
        holdings are always those that it chooses on their curve.

    Returns
    -------
    PublishedBanks

    Examples
    --------
    >>> from analysis.studies.supervisor import Treatment, published_banks
    >>> from analysis.valuation import basel_shocks
    >>> tests = published_banks(basel_shocks("CNY")).tests(Treatment(0, 0.2))
    >>> [name for name, test in tests.items() if test.is_outlier]
    ['M-absolute', 'Before']
    """
    first, second = yang_cheng.Inputs.published(), wang_zhang.Inputs.published()
    bank, fitted = first.bank, first.curve.svensson
    allocations = {
        "M-vector": allocate(m_vector_bank_model(bank, fitted, first.horizon, first.order)),
        "M-absolute": allocate(m_absolute_bank_model(bank, fitted, first.horizon)),
        "Unhedged": allocate(income_model(bank)),
    }
    sheets = {
        "Before": second.bank.opening,
        "After": wang_zhang.convexity_plan(second.bank, second).closing,
    }
    returns = wang_zhang.mbs_returns(second, [_move(shock) for shock in shocks.values()])
    mbs = dict(zip(shocks, returns, strict=True))
    return PublishedBanks(curve or fitted, shocks, allocations, sheets, mbs, first, second)


def _move(shock: Callable[[Floats], Floats]) -> Move:
    return lambda rate: rate.shifted(shock)
