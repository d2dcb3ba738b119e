"""Rates, curves, cash flows and their risk. Nothing here knows of sources, files or plots."""

from analysis.valuation.book import Book
from analysis.valuation.cash_flows import CashFlows, bond, zero_coupon
from analysis.valuation.curves import Curve, FunctionCurve, ZeroCurve
from analysis.valuation.hedges import (
    Delivery,
    cheapest_to_deliver,
    conversion_factor,
    expected_shortfall,
    futures_contracts,
    historical_losses,
    par_swap_rate,
    value_at_risk,
)
from analysis.valuation.instruments.conventions import CONVENTIONS, DEFAULT_CONVENTION, Convention
from analysis.valuation.instruments.day_counts import DAY_COUNTS
from analysis.valuation.instruments.faults import Fault, InstrumentError, NoYieldError
from analysis.valuation.instruments.model import Instruments, YieldMeasures
from analysis.valuation.instruments.quotes import (
    bill_price,
    could_be_32nds,
    from_32nds,
    parse_32nds,
)
from analysis.valuation.instruments.single import Instrument
from analysis.valuation.instruments.terms import REPAYMENTS
from analysis.valuation.measures import (
    convexity,
    dv01,
    effective_convexity,
    effective_duration,
    key_rate_durations,
    m_absolute,
    m_vector,
    macaulay_convexity,
    macaulay_duration,
    modified_duration,
    predicted_change,
    present_value,
    present_values,
)
from analysis.valuation.par_yields import bootstrap
from analysis.valuation.price_curves import PriceCurve, curve_from_prices
from analysis.valuation.rates import CONTINUOUS, Rate
from analysis.valuation.shocks import (
    OutlierTest,
    ShockSizes,
    basel_shocks,
    outlier_test,
    shock_sizes,
    shock_table,
)
from analysis.valuation.svensson import SvenssonCurve
from analysis.valuation.svensson_fit import SvenssonFit, fit_svensson, fit_svensson_to_prices
from analysis.valuation.yields import yield_to_maturity

__all__ = [
    "CONTINUOUS",
    "CONVENTIONS",
    "DAY_COUNTS",
    "DEFAULT_CONVENTION",
    "REPAYMENTS",
    "Book",
    "CashFlows",
    "Convention",
    "Curve",
    "Delivery",
    "Fault",
    "FunctionCurve",
    "Instrument",
    "InstrumentError",
    "Instruments",
    "NoYieldError",
    "OutlierTest",
    "PriceCurve",
    "Rate",
    "ShockSizes",
    "SvenssonCurve",
    "SvenssonFit",
    "YieldMeasures",
    "ZeroCurve",
    "basel_shocks",
    "bill_price",
    "bond",
    "bootstrap",
    "cheapest_to_deliver",
    "conversion_factor",
    "convexity",
    "could_be_32nds",
    "curve_from_prices",
    "dv01",
    "effective_convexity",
    "effective_duration",
    "expected_shortfall",
    "fit_svensson",
    "fit_svensson_to_prices",
    "from_32nds",
    "futures_contracts",
    "historical_losses",
    "key_rate_durations",
    "m_absolute",
    "m_vector",
    "macaulay_convexity",
    "macaulay_duration",
    "modified_duration",
    "outlier_test",
    "par_swap_rate",
    "parse_32nds",
    "predicted_change",
    "present_value",
    "present_values",
    "shock_sizes",
    "shock_table",
    "value_at_risk",
    "yield_to_maturity",
    "zero_coupon",
]
