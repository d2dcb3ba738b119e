"""The search behind `root(EXPRESSION, low, high)`."""

from collections.abc import Callable
from functools import cache

import numpy as np

from analysis.errors import InputError

USUAL_TRIALS = 16
"""About how many times a search works its expression out."""

_MOST_STEPS = 200
# Uneven, so that none falls on a round number at which a formula divides by zero.
_SAMPLES = np.array([0.0307, 0.1013, 0.2371, 0.4789, 0.7349])


def root(function: Callable[[float], float], low: float, high: float) -> float:
    """The value between `low` and `high` at which the function is zero, if it is the only one."""
    from scipy.optimize import brentq

    at = cache(function)
    low, high = sorted((low, high))
    if np.sign(at(low)) * np.sign(at(high)) > 0:
        raise InputError(
            f"The expression of root does not change sign: it is {at(low):.6g} at x = {low:g}, and "
            f"{at(high):.6g} at x = {high:g}. Choose ends at which its signs differ, and write an "
            "equation a = b as a - b."
        )
    points = [low, *(low + (high - low) * _SAMPLES).tolist(), high]
    signs = np.sign([at(point) for point in points])
    zeros = [(points[i], points[i]) for i in np.flatnonzero(signs == 0)]
    changes = [(points[i], points[i + 1]) for i in np.flatnonzero(signs[:-1] * signs[1:] < 0)]
    (start, end), *others = sorted({*zeros, *changes})
    if others:
        raise InputError(
            f"The expression of root is zero, or changes sign, more than once between {low:g} and "
            f"{high:g}. Choose ends that enclose only the root that you mean, such as {start:.4g} "
            f"and {end:.4g}."
        )
    if start == end:
        return start
    found = brentq(at, start, end, xtol=1e-16, maxiter=_MOST_STEPS, disp=False)
    step = 1e-6 * max(abs(found), 1e-3)
    beside = max(abs(at(max(found - step, low))), abs(at(min(found + step, high))))
    if abs(at(found)) > 0.01 * beside:
        raise InputError(
            f"The expression of root jumps across zero near x = {found:.6g}, and is never zero "
            "there. Look for a division by zero or a rounding, or choose other ends."
        )
    return found
