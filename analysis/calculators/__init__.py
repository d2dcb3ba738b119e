"""The calculators, which do from Python all that the commands of the same names do.

Each flag of a command is a keyword of its function: `--as-of 2025-01-02` is
`as_of="2025-01-02"`. Wherever a command takes a file, the function takes a path or a pandas
DataFrame. Each result has `to_frame()` and `notices`, and shows as tables in a notebook.
"""

from analysis.calculators.bank import BankResult, bank
from analysis.calculators.curve import CurveResult, curve
from analysis.calculators.immunize import ImmunizeResult, immunize
from analysis.calculators.inspect import ColumnReading, InspectResult, inspect
from analysis.calculators.oas import OasResult, oas
from analysis.calculators.results import Result
from analysis.calculators.risk import RiskResult, risk

__all__ = [
    "BankResult",
    "ColumnReading",
    "CurveResult",
    "ImmunizeResult",
    "InspectResult",
    "OasResult",
    "Result",
    "RiskResult",
    "bank",
    "curve",
    "immunize",
    "inspect",
    "oas",
    "risk",
]
