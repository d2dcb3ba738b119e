"""Comparing a computed value with a printed one, digit by digit."""

import math
from decimal import Decimal


def plain(value: float) -> Decimal:
    """`value` to 12 significant digits, so that binary noise cannot decide a tie."""
    return Decimal(f"{value:.12g}")


def half_unit(printed: Decimal) -> Decimal:
    """Half a unit of the last printed digit."""
    return Decimal(5).scaleb(int(printed.as_tuple().exponent) - 1)


def within(printed: Decimal, low: float, high: float) -> bool:
    """Whether some value from `low` to `high` lies within half a unit of the print."""
    if math.isnan(low) or math.isnan(high):
        return False
    return plain(low) - half_unit(printed) <= printed <= plain(high) + half_unit(printed)


def agrees(printed: Decimal, value: float) -> bool:
    r"""Whether `value` lies within half a unit of the last printed digit.

    For a print $p$ with $d$ decimals, that is $|p - x| \le \tfrac12 \, 10^{-d}$.

    Parameters
    ----------
    printed
        The print, with the digits that the source gives it.
    value
        Our value $x$, in the same unit.

    Returns
    -------
    bool
        Whether ours could have been rounded to the print.

    Examples
    --------
    >>> from decimal import Decimal
    >>> agrees(Decimal("4.99"), 4.9927), agrees(Decimal("4.990"), 4.9927)
    (True, False)
    """
    return within(printed, value, value)


def rounding_explains(replayed: float, unrounded: float, ours: float) -> bool:
    """Whether a replay without its rounding gives our value, but for the noise of arithmetic."""
    return math.isclose(unrounded, ours, rel_tol=1e-10, abs_tol=1e-7 * abs(replayed - ours))


def is_typo(kind: str, printed: Decimal, value: float) -> bool:
    """Whether one slip of the named kind turns `value` into the print."""
    if kind == "sign":
        return agrees(printed, -value)
    if kind == "scale":
        return any(agrees(printed, value * 10.0**power) for power in (-4, -3, -2, -1, 1, 2, 3, 4))
    theirs, ours = f"{printed:f}", f"{plain(value).quantize(printed):f}"
    if len(theirs) != len(ours):
        return False
    places = [place for place, digit in enumerate(theirs) if digit != ours[place]]
    if kind == "digit":
        return len(places) == 1
    return len(places) == 2 and places[1] - places[0] == 1 and sorted(theirs) == sorted(ours)
