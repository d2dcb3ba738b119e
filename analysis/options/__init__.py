"""Options inside loans: trees of short rates, callable loans and mortgage pools."""

from analysis.options.binomial import BinomialTree, fit_binomial_tree
from analysis.options.hull_white import HullWhite, zero_bond_call
from analysis.options.loans import (
    CallableLoan,
    callable_bond,
    coupon_dates,
    putable_bond,
    with_call_schedule,
)
from analysis.options.pricing import (
    CallableRisk,
    callable_price,
    callable_prices,
    callable_risk,
    node_values,
    option_adjusted_spread,
    option_value,
)
from analysis.options.rate_tree import RateTree
from analysis.options.tree import Moments, Tree, exact_moments, first_order_moments, fit_tree

__all__ = [
    "BinomialTree",
    "CallableLoan",
    "CallableRisk",
    "HullWhite",
    "Moments",
    "RateTree",
    "Tree",
    "callable_bond",
    "callable_price",
    "callable_prices",
    "callable_risk",
    "coupon_dates",
    "exact_moments",
    "first_order_moments",
    "fit_binomial_tree",
    "fit_tree",
    "node_values",
    "option_adjusted_spread",
    "option_value",
    "putable_bond",
    "with_call_schedule",
    "zero_bond_call",
]
