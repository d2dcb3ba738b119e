"""Everything that an expression can reach. What is not listed here does not exist for it."""

import datetime
import math
from collections.abc import Callable
from functools import cache
from importlib import import_module
from statistics import NormalDist
from typing import Any

import numpy as np

from analysis import limits, options
from analysis.errors import InputError, unknown_name
from analysis.papers.programmes import Linear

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
        node_values option_adjusted_spread option_value putable_bond with_call_schedule
        zero_bond_call""",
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
_TREE = "rates shifted state_prices step_back"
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
    "Tree": f"{_TREE} probabilities",
    "BinomialTree": _TREE,
    "SolvedProgramme": "reduced_cost shadow_price slack value",
    "Bank": "equity_change income",
} | dict.fromkeys(
    """
    Allocation Asset BalanceSheet CallableLoan CallableRisk CashFlows Condition ControlledSobol
    Delivery Estimate Frontier GapBank HoldingLimit Hybrid Lattice Liability Match Moments Offer
    OutlierTest PlainMonteCarlo Plan Pool PoolRisk Portfolio PriceCurve Problem ShockSizes
    Simulation Solution SvenssonFit YieldMeasures""".split(),  # noqa: SIM905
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


def _truncated(number: Any, decimals: float = 0.0) -> Any:
    scale = 10.0 ** whole(float(decimals), "The number of decimals")
    return np.trunc(np.round(_array(number) * scale, 6)) / scale


def _over_all(reduce: Callable[[Any], Any]) -> Callable[..., Any]:
    return lambda *numbers: reduce(np.hstack([_array(each) for each in numbers]))


def _of_each(function: Callable[[Any], Any]) -> Callable[..., Any]:
    # A bare NumPy function would take a second argument as an array to overwrite.
    return lambda number: function(_array(number))


def _where(
    is_defined: Callable[[Any], Any], function: Callable[[Any], Any], refusal: str
) -> Callable[..., Any]:
    def checked(number: Any) -> Any:
        numbers = _array(number)
        if (outside := numbers[~is_defined(numbers)]).size:
            raise InputError(refusal.format(outside[0]))
        return function(numbers)

    return checked


_logarithm = _where(
    lambda x: x > 0,
    np.log,
    "Only a positive number has a logarithm, and this one is {:g}. Check its sign.",
)

ARITHMETIC: dict[str, Callable[..., Any]] = {
    "abs": _of_each(np.abs),
    "array": _array,
    "exp": _where(lambda x: x < 700, np.exp, "exp({:g}) is too large. Write a rate as a decimal."),
    "len": _of_each(len),
    "ln": _logarithm,
    "log": _logarithm,
    "max": _over_all(np.max),
    "maximum": lambda first, second: np.maximum(_array(first), _array(second)),
    "min": _over_all(np.min),
    "minimum": lambda first, second: np.minimum(_array(first), _array(second)),
    "normal_cdf": _of_each(np.vectorize(lambda z: math.erfc(-z / math.sqrt(2)) / 2, [float])),
    "normal_quantile": _where(
        lambda p: (p > 0) & (p < 1),
        np.vectorize(NormalDist().inv_cdf, [float]),
        "normal_quantile needs a probability strictly between 0 and 1, and not {:g}. Write 99% "
        "as 0.99.",
    ),
    "range": _range,
    "round": rounded,
    "sqrt": _where(
        lambda x: x >= 0,
        np.sqrt,
        "A negative number has no square root, and sqrt was given {:g}. Check its sign.",
    ),
    "sum": _over_all(np.sum),
    "truncate": _truncated,
}
FUNCTIONS = (*PACKAGE_OF, *ARITHMETIC, "root")


@cache
def function(name: str) -> Callable[..., Any]:
    """The function that an expression calls by this name."""
    if name in ARITHMETIC:
        return ARITHMETIC[name]
    if name not in PACKAGE_OF:
        raise unknown_name("function", name, FUNCTIONS)
    return getattr(import_module(f"analysis.{PACKAGE_OF[name]}"), name)


def is_readable(value: Any) -> bool:
    """Whether the value is one of the package's objects whose attributes may be read."""
    return type(value).__module__.startswith("analysis.") and type(value).__name__ in METHODS


def is_model(value: Any) -> bool:
    """Whether the value is a Pyomo model, which can be handed on but not looked into."""
    return type(value).__name__ == "ConcreteModel"


def is_mixed(value: Any) -> bool:
    """Whether the value is an array that holds sums of a programme's variables."""
    is_of_objects = isinstance(value, np.ndarray) and value.dtype == object and value.ndim == 1
    return is_of_objects and all(isinstance(item, float | Linear) for item in value)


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
    if isinstance(value, bool | str | list | tuple | dict | datetime.date | Linear | None):
        return value
    if isinstance(value, int | float):
        return float(value)
    is_shock = callable(value) and getattr(value, "__module__", "") == "analysis.valuation.shocks"
    if is_readable(value) or is_model(value) or is_mixed(value) or is_shock:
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
    if isinstance(value, Linear):
        return "a variable of a programme"
    if isinstance(value, dict):
        return "a dictionary"
    if isinstance(value, list | tuple | np.ndarray) and not is_readable(value):
        return "a list"
    return f"an object of the kind {type(value).__name__}"
