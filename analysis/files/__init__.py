"""The tables that users bring, read into the types of the package."""

from analysis.files.banks import read_bank
from analysis.files.curves import CurveHistory, CurveQuotes, read_curve, read_curve_history
from analysis.files.positions import Position, Positions, read_positions
from analysis.files.positions.matching import read_liabilities

__all__ = [
    "CurveHistory",
    "CurveQuotes",
    "Position",
    "Positions",
    "read_bank",
    "read_curve",
    "read_curve_history",
    "read_liabilities",
    "read_positions",
]
