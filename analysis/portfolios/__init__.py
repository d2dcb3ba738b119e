"""Optimization models for bond portfolios and banks, and the solver behind them.

`lp` solves any linear Pyomo model, `matching` chooses bonds to meet liabilities, `banks` measures,
hedges or chooses a bank's balance sheet, and `backtest` tries hedges on a history of yield curves.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from analysis.portfolios.banks.allocation import (
        Allocation,
        Frontier,
        allocate,
        income_model,
        loss_frontier,
        m_absolute_bank_model,
        m_vector_bank_model,
        with_shocks,
    )
    from analysis.portfolios.banks.banking_book import BankingBook
    from analysis.portfolios.banks.gaps import (
        BalanceSheet,
        GapBank,
        convexity_gap,
        duration_gap,
        money_duration_gap,
    )
    from analysis.portfolios.banks.goal_programme import (
        Plan,
        best_plan,
        convexity_model,
        duration_model,
    )
    from analysis.portfolios.banks.items import Asset, Bank, HoldingLimit, Liability, Limit
    from analysis.portfolios.banks.supervision import BankRisk, IncomeTest, bank_risk, income_test
    from analysis.portfolios.banks.swap_hedge import (
        Hedge,
        HedgeSwap,
        best_hedge,
        hedge_model,
        par_swaps,
    )
    from analysis.portfolios.lp.errors import (
        AccuracyError,
        InfeasibleError,
        TimeLimitError,
        UnboundedError,
    )
    from analysis.portfolios.lp.export import lp_text
    from analysis.portfolios.lp.goals import ranked, weighted
    from analysis.portfolios.lp.solver import Solution, solve
    from analysis.portfolios.matching.conditions import (
        Condition,
        full_immunization_conditions,
        redington_conditions,
    )
    from analysis.portfolios.matching.dedication import idle_cash, match_backwards
    from analysis.portfolios.matching.offers import Offer, Portfolio, fair_offers
    from analysis.portfolios.matching.problems import (
        Match,
        Problem,
        best_match,
        cash_flow_problem,
        m_absolute_problem,
        m_vector_problem,
        redington_problem,
    )
    from analysis.portfolios.matching.whole_lots import best_whole_lots, whole_lot_model

__all__ = [
    "AccuracyError",
    "Allocation",
    "Asset",
    "BalanceSheet",
    "Bank",
    "BankRisk",
    "BankingBook",
    "Condition",
    "Frontier",
    "GapBank",
    "Hedge",
    "HedgeSwap",
    "HoldingLimit",
    "IncomeTest",
    "InfeasibleError",
    "Liability",
    "Limit",
    "Match",
    "Offer",
    "Plan",
    "Portfolio",
    "Problem",
    "Solution",
    "TimeLimitError",
    "UnboundedError",
    "allocate",
    "bank_risk",
    "best_hedge",
    "best_match",
    "best_plan",
    "best_whole_lots",
    "cash_flow_problem",
    "convexity_gap",
    "convexity_model",
    "duration_gap",
    "duration_model",
    "fair_offers",
    "full_immunization_conditions",
    "hedge_model",
    "idle_cash",
    "income_model",
    "income_test",
    "loss_frontier",
    "lp_text",
    "m_absolute_bank_model",
    "m_absolute_problem",
    "m_vector_bank_model",
    "m_vector_problem",
    "match_backwards",
    "money_duration_gap",
    "par_swaps",
    "ranked",
    "redington_conditions",
    "redington_problem",
    "solve",
    "weighted",
    "whole_lot_model",
    "with_shocks",
]

# Pyomo is slow to import, and the backtest does without it. So a module is imported only when
# one of its names is first asked for. Those that do not need Pyomo come first.
_MODULES = (
    "lp.errors",
    "matching.offers",
    "banks.items",
    "banks.gaps",
    "banks.banking_book",
    "banks.supervision",
    "lp.solver",
    "lp.goals",
    "matching.dedication",
    "matching.conditions",
    "matching.problems",
    "matching.whole_lots",
    "banks.allocation",
    "banks.goal_programme",
    "banks.swap_hedge",
    "lp.export",
)


def __getattr__(name: str) -> object:
    if name in __all__:
        for path in _MODULES:
            if name in (members := vars(import_module(f"{__name__}.{path}"))):
                globals()[name] = members[name]
                return members[name]
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
