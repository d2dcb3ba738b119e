"""Everything that an expression can reach. What is not listed here does not exist for it."""

import datetime
import math
from collections.abc import Callable
from functools import cache
from importlib import import_module
from typing import Any

import numpy as np

from analysis import limits, options
from analysis.errors import InputError, unknown_name

CALCULATIONS = {
    "valuation": """
        CashFlows Instrument Instruments Rate ShockSizes SvenssonCurve ZeroCurve basel_shocks
        bill_price bond bootstrap convexity curve_from_prices dv01 effective_convexity
        effective_duration fit_svensson fit_svensson_to_prices from_32nds key_rate_durations
        m_absolute m_vector macaulay_convexity macaulay_duration modified_duration outlier_test
        parse_32nds predicted_change present_value present_values shock_sizes shock_table
        yield_to_maturity zero_coupon cheapest_to_deliver conversion_factor expected_shortfall
        futures_contracts par_swap_rate value_at_risk""",
    "options": """
        CallableLoan CallableRisk HullWhite callable_bond callable_price callable_prices
        callable_risk coupon_dates exact_moments first_order_moments fit_binomial_tree fit_tree
        option_adjusted_spread option_value with_call_schedule zero_bond_call""",
    "options.mortgages": """
        ControlledSobol Hybrid PlainMonteCarlo Pool Simulation pool_balances pool_cash_flows
        pool_oas pool_price pool_prices pool_risk""",
    "portfolios": """
        Asset BalanceSheet Bank GapBank HoldingLimit Liability Limit Offer allocate best_match
        best_plan best_whole_lots cash_flow_problem convexity_gap convexity_model duration_gap
        duration_model fair_offers full_immunization_conditions idle_cash income_model
        loss_frontier m_absolute_bank_model m_absolute_problem m_vector_bank_model
        m_vector_problem match_backwards money_duration_gap ranked redington_conditions
        redington_problem solve weighted with_shocks""",
}
PACKAGE_OF = {name: package for package, names in CALCULATIONS.items() for name in names.split()}

CONSTANTS = {
    "CONTINUOUS": math.inf,
    "exact_moments": options.exact_moments,
    "first_order_moments": options.first_order_moments,
}

_CURVE = "discount shifted zero_rate"
# The objects whose public attributes may be read, each with the methods that may be called.
METHODS = {
    "Rate": f"{_CURVE} converted plus",
    "ZeroCurve": _CURVE,
    "FunctionCurve": _CURVE,
    "SvenssonCurve": f"{_CURVE} forward_rate",
    "Instrument": """
        cash_flows clean_price full_price measures repricing_flows yield_from_clean
        yield_from_full""",
    "Instruments": "clean_prices full_prices measures yields yields_from_full",
    "HullWhite": "rate_duration variance",
    "Tree": "rates state_prices",
    "Bank": "equity_change income",
} | dict.fromkeys(
    """
    Allocation Asset BalanceSheet CallableLoan CallableRisk CashFlows Condition ControlledSobol
    Delivery Estimate Frontier GapBank HoldingLimit Hybrid Liability Match Moments Offer OutlierTest
    PlainMonteCarlo Plan Pool PoolRisk Portfolio PriceCurve Problem ShockSizes Simulation Solution
    SvenssonFit YieldMeasures""".split(),  # noqa: SIM905
    "",
)


def whole(number: Any, what: str) -> int:
    """A number of an expression, all of which are floats, where a count or a position is due."""
    if not isinstance(number, float) or not number.is_integer():
        raise InputError(f"{what} must be a whole number.")
    return int(number)


def _array(numbers: Any) -> Any:
    return np.asarray(numbers, dtype=float)


def _range(first: float, stop: float | None = None, step: float = 1.0) -> Any:
    start, end = (0.0, first) if stop is None else (first, stop)
    limits.PAPER_NUMBERS.check((end - start) / step)
    return np.arange(start, end, step, dtype=float)


def rounded(number: Any, decimals: float = 0.0) -> Any:
    """Round as people do, with a half going away from zero. Python would round it to even."""
    scale = 10.0 ** whole(float(decimals), "The number of decimals")
    # The inner rounding removes binary noise, which would send 2.675 down to 2.67.
    units = np.floor(np.round(np.abs(_array(number)) * scale, 6) + 0.5)
    return np.copysign(units / scale, _array(number))


def _over_all(reduce: Callable[[Any], Any]) -> Callable[..., Any]:
    return lambda *numbers: reduce(np.hstack([_array(each) for each in numbers]))


def _of_each(function: Callable[[Any], Any]) -> Callable[..., Any]:
    # A bare NumPy function would take a second argument as an array to overwrite.
    return lambda number: function(_array(number))


ARITHMETIC: dict[str, Callable[..., Any]] = {
    "abs": _of_each(np.abs),
    "array": _array,
    "exp": _of_each(np.exp),
    "len": _of_each(len),
    "ln": _of_each(np.log),
    "log": _of_each(np.log),
    "max": _over_all(np.max),
    "min": _over_all(np.min),
    "range": _range,
    "round": rounded,
    "sqrt": _of_each(np.sqrt),
    "sum": _over_all(np.sum),
}


@cache
def function(name: str) -> Callable[..., Any]:
    """The function that an expression calls by this name."""
    if name in ARITHMETIC:
        return ARITHMETIC[name]
    if name not in PACKAGE_OF:
        raise unknown_name("function", name, [*PACKAGE_OF, *ARITHMETIC])
    return getattr(import_module(f"analysis.{PACKAGE_OF[name]}"), name)


def is_readable(value: Any) -> bool:
    """Whether the value is one of the package's objects whose attributes may be read."""
    return type(value).__module__.startswith("analysis.") and type(value).__name__ in METHODS


def is_model(value: Any) -> bool:
    """Whether the value is a Pyomo model, which can be handed on but not looked into."""
    return type(value).__name__ == "ConcreteModel"


def method(owner: Any, name: str) -> Callable[..., Any]:
    """One of the listed methods of `owner`."""
    known = METHODS[type(owner).__name__].split() if is_readable(owner) else []
    if name not in known:
        choices = f" You can call {', '.join(known)}." if known else ""
        raise InputError(f"An expression cannot call .{name}() on {described(owner)}.{choices}")
    return getattr(owner, name)


def attribute(owner: Any, name: str) -> Any:
    """A public attribute of `owner` that is not a method."""
    if not is_readable(owner):
        raise InputError(f"An expression cannot read .{name} of {described(owner)}.")
    public = [each for each in dir(owner) if not each.startswith("_")]
    if name not in public:
        raise unknown_name("attribute", name, public)
    value = getattr(owner, name)
    if callable(value) and not is_model(value):
        raise InputError(f".{name} is a method. Call it with brackets, as in .{name}(...).")
    return value


def admitted(value: Any) -> Any:
    """The value as an expression may hold it.

    Every number becomes a float. An integer could grow without end, or repeat a list or a text
    inside a calculation.
    """
    if isinstance(value, np.ndarray | np.generic) and value.dtype.kind in "biuf":
        if value.ndim > 1:
            raise InputError("An expression can hold a list of numbers, but not a table of them.")
        return value.astype(float) if value.ndim else float(value)
    if isinstance(value, bool | str | list | tuple | dict | datetime.date | None):
        return value
    if isinstance(value, int | float):
        return float(value)
    is_shock = callable(value) and getattr(value, "__module__", "") == "analysis.valuation.shocks"
    if is_readable(value) or is_model(value) or is_shock:
        return value
    raise InputError(f"An expression cannot use {described(value)}.")


def described(value: Any) -> str:
    """The kind of a value, as a message names it."""
    if isinstance(value, bool):
        return "a truth value"
    if isinstance(value, float):
        return "a number"
    if isinstance(value, str):
        return "a text"
    if isinstance(value, dict):
        return "a dictionary"
    if isinstance(value, list | tuple | np.ndarray) and not is_readable(value):
        return "a list"
    return f"an object of the kind {type(value).__name__}"
