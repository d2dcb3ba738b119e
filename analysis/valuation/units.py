"""Per cent, per mille and basis points, and the rules for a rate that is written with none.

Is a bare 5 five per cent, or five hundred? The answer depends on where it was written:

- On the command line, `parse_typed_rate` refuses it, since the user can simply type it again.
- In a chapter's parameters, `parse_ratio` refuses it too, but lets 1 mean 100%.
- In a column of a file, the layout decides, and `ratebook inspect` shows what it decided.
"""

import math
import unicodedata
from decimal import Decimal, InvalidOperation

from analysis.errors import InputError

PER_UNIT = {"%": 100, "‰": 1_000, "bp": 10_000}
BASIS_POINT = 1 / PER_UNIT["bp"]


def parse_rate(text: str) -> float:
    """The decimal that `5%`, `50‰`, `500bp` or `0.05` stands for."""
    digits, unit = _split_unit(text)
    try:
        number = Decimal(digits)
    except InvalidOperation:
        number = Decimal("NaN")
    if not number.is_finite():
        raise InputError(f"{text!r} is not a rate. Write it as 5%, 500bp or 0.05.")
    if math.isinf(float(number)):
        raise InputError(f"{text} is too large.")
    return float(number / PER_UNIT.get(unit, 1))


def has_unit(value: object) -> bool:
    """Whether `value` is text that ends in `%`, `‰` or `bp`."""
    return isinstance(value, str) and bool(_split_unit(value)[1])


def parse_typed_rate(text: str) -> float:
    """A rate given to a command. A bare number of 1 or more is refused, as a likely slip."""
    rate = parse_rate(text)
    if abs(rate) >= 1 and not has_unit(text):
        raise InputError(f"{text} would be {rate:.0%}. Write {text}% or {rate / 100:g}.")
    return rate


def parse_ratio(value: str | float) -> float:
    """A rate or a share given as a parameter, as text or as a number. It must be within ±100%."""
    rate = parse_rate(value) if isinstance(value, str) else value
    if abs(rate) > 1:
        mend = "" if has_unit(value) else f" For {rate:g} per cent, write {rate / 100:g}."
        raise InputError(f"{value} means {rate:.0%}, and a rate must lie within ±100%.{mend}")
    return rate


def _split_unit(text: str) -> tuple[str, str]:
    plain = unicodedata.normalize("NFKC", text).replace("−", "-").strip().lower()
    plain = plain.replace("bps", "bp")
    unit = next((unit for unit in PER_UNIT if plain.endswith(unit)), "")
    return plain.removesuffix(unit).strip(), unit
