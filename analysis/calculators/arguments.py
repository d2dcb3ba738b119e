"""Arguments of the calculators, which may be numbers or the text that the commands take."""

from analysis.errors import InputError
from analysis.files.options import as_date
from analysis.files.tables.numerals import tenor_years
from analysis.files.tables.words import parse_frequency
from analysis.valuation.units import parse_typed_rate

__all__ = ["as_compounding", "as_date", "as_rate", "as_years"]


def as_rate(value: float | str) -> float:
    """A decimal, from `0.05` or `"5%"`. A bare 5 is refused, as it is unlikely to mean 500%."""
    return parse_typed_rate(str(value))


def as_years(value: float | str) -> float:
    """Years, from `1.5` or a tenor such as `"18M"`."""
    years = tenor_years(value) if isinstance(value, str) else None
    try:
        return float(value) if years is None else years
    except (TypeError, ValueError):
        raise InputError(f"{value!r} is not a time such as 1.5 (years) or 18M.") from None


def as_compounding(value: float | str | None) -> float | None:
    """Times a year, from `2`, `"semiannual"` or `"continuous"`."""
    if not isinstance(value, str):
        return value
    try:
        return parse_frequency(value)
    except InputError:
        raise InputError(
            f"{value!r} is neither a number of times a year nor 'continuous'."
        ) from None
