"""The usual slips, tried on a number that differs. One that gives the print is only a hypothesis.

The more slips we try, the more often one fits by chance. So a print with few digits is tried
against few slips, and `tests/papers/test_hints.py` measures how often a random number gets a hint.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import numpy as np

from analysis.claims import digits
from analysis.claims.judge import show
from analysis.errors import InputError
from analysis.options import first_order_moments
from analysis.papers.calculation import Calculation
from analysis.papers.expressions import Substitutes
from analysis.papers.reading import PaperClaim
from analysis.papers.vocabulary import rounded
from analysis.valuation import (
    CONTINUOUS,
    CashFlows,
    Rate,
    convexity,
    macaulay_convexity,
    macaulay_duration,
    modified_duration,
    present_values,
)

_DIGITS_FOR_A_SCALE = 2
_DIGITS_FOR_A_CUT = 2
_DIGITS_FOR_A_COMMON_SLIP = 3
_DIGITS_FOR_A_RARER_SLIP = 4
_DIGITS_FOR_A_WRONG_DIGIT = 5
_NEAR_MISS = 3  # units of the last printed digit
_SCALES = {
    10: "the decimal point is one place out, as when a zero is lost or ‰ is taken for %",
    100: "per cent and decimals, or per cent and basis points, were confused",
    1_000: "the unit is out by a factor of 1,000",
    10_000: "the unit is out by a factor of 10,000, as when basis points are taken for decimals",
}
_COMPOUNDINGS = {
    1: "once a year",
    2: "twice a year",
    4: "quarterly",
    12: "monthly",
    CONTINUOUS: "continuously",
}
_DURATIONS = ("macaulay_duration", "modified_duration")
_CONVEXITIES = ("convexity", "macaulay_convexity", "effective_convexity")
Substitute = Callable[..., Any]


@dataclass(frozen=True)
class Slip:
    """A mistake of method, with the stand-ins for our functions that would make it."""

    words: str
    substitutes: Substitutes


def _times(factor: float) -> Substitute:
    return lambda real, *arguments: factor * real(*arguments)


def _convexity_term_doubled(real: Substitute, shift: Any, duration: float, curvature: float) -> Any:
    return real(shift, duration, 2 * curvature)


def _grown(periods: int) -> Substitute:
    return lambda real, flows, rate: real(flows, rate) * rate.period_growth**periods


def _instead(other: Callable[..., Any]) -> Substitute:
    return lambda real, *arguments: other(*arguments)


def _payments_a_year(flows: CashFlows) -> float:
    gaps = np.diff(flows.times)
    return 1 / gaps[0] if gaps.size and np.allclose(gaps, gaps[0]) else 1.0


def _in_periods(power: int) -> Substitute:
    def substitute(real: Substitute, flows: CashFlows, curve: Any) -> float:
        periods = _payments_a_year(flows) if flows.times.size > 1 else curve.compounding
        return real(flows, curve) * periods**power

    return substitute


def _compounded(times: float) -> Substitutes:
    return {
        "Rate": lambda real, value, compounding: real(value, times),
        "yield_to_maturity": lambda real, flows, price, compounding: real(flows, price, times),
    }


def _yield_a_period(real: Substitute, *arguments: Any) -> Rate:
    rate = real(*arguments)
    return Rate(rate.value / rate.compounding, rate.compounding)


def _principal_undiscounted(
    real: Substitute, face: float, rate: float, years: float, m: float
) -> Any:
    flows = real(face, rate, years, m)
    return flows + CashFlows([0, flows.times[-1]], [face, -face])


def _rounded_to(decimals: int) -> Substitute:
    return lambda real, *arguments: rounded(real(*arguments), decimals)


def _rounded_terms(real: Substitute, flows: CashFlows, curve: Any) -> float:
    return rounded(present_values(flows, curve), 2).sum()


def _rounded_factors(real: Substitute, flows: CashFlows, curve: Any) -> float:
    return flows.amounts @ rounded(curve.discount(flows.times), 4)


def _yearly_divisor(real: Substitute, flows: CashFlows, rate: Rate) -> float:
    return macaulay_duration(flows, rate) / (1 + rate.value)


def _compounding_slips(*frequencies: float) -> Iterator[Slip]:
    for times in frequencies:
        words = f"the compounding differs, and the rate was compounded {_COMPOUNDINGS[times]}"
        yield Slip(words, _compounded(times))


_COMMON_SLIPS = (
    Slip(
        "Macaulay duration was used in place of modified duration",
        {"modified_duration": _instead(macaulay_duration), "dv01": _grown(1)},
    ),
    Slip(
        "modified duration was used in place of Macaulay duration",
        {"macaulay_duration": _instead(modified_duration)},
    ),
    Slip(
        "effective duration was divided by the shift, and not by twice the shift",
        {"effective_duration": _times(2)},
    ),
    Slip(
        "convexity was halved, as some textbooks define it",
        dict.fromkeys(_CONVEXITIES, _times(0.5)),
    ),
    Slip("convexity was doubled", dict.fromkeys(_CONVEXITIES, _times(2))),
    Slip(
        "the ½ in front of the convexity term was left out",
        {"predicted_change": _convexity_term_doubled},
    ),
    Slip("convexity was not divided by (1 + y)²", {"convexity": _grown(2)}),
    Slip(
        "effective convexity was divided by the square of twice the shift",
        {"effective_convexity": _times(0.25)},
    ),
    Slip(
        "the convexity term was left out of the change in price",
        {"predicted_change": lambda real, shift, duration, convexity: real(shift, duration)},
    ),
    *_compounding_slips(1, 2, CONTINUOUS),
    Slip(
        "time was counted in periods, and not in years",
        dict.fromkeys(_DURATIONS, _in_periods(1)) | dict.fromkeys(_CONVEXITIES[:2], _in_periods(2)),
    ),
    Slip("the yield is for one period, and not for a year", {"yield_to_maturity": _yield_a_period}),
)
_RARER_SLIPS = (
    Slip("modified duration was divided by 1 + y a second time", {"modified_duration": _grown(-1)}),
    Slip(
        "duration was divided by 1 + y, where 1 + y/m belongs for m periods a year",
        {"modified_duration": _yearly_divisor},
    ),
    Slip(
        "Macaulay convexity, the mean squared time, was used in place of convexity",
        {"convexity": _instead(macaulay_convexity)},
    ),
    Slip(
        "convexity was used in place of Macaulay convexity, the mean squared time",
        {"macaulay_convexity": _instead(convexity)},
    ),
    *_compounding_slips(4, 12),
    Slip(
        "each period was discounted at the rate for a whole year",
        {"Rate": lambda real, value, compounding: real(value * compounding, compounding)},
    ),
    Slip("each payment was discounted for one period too few", {"present_value": _grown(1)}),
    Slip("each payment was discounted for one period too many", {"present_value": _grown(-1)}),
    Slip("the principal was added without being discounted", {"bond": _principal_undiscounted}),
    Slip(
        "the full price, with accrued interest, was given in place of the clean price",
        {"clean_price": lambda real, rate: real.__self__.full_price(rate)},
    ),
    Slip(
        "the clean price, without accrued interest, was given in place of the full price",
        {"full_price": lambda real, rate: real.__self__.clean_price(rate)},
    ),
    Slip(
        "the tree was built with first-order moments, as in the textbooks",
        {"fit_tree": lambda real, *arguments: real(*arguments[:-1], first_order_moments)},
    ),
)
_ROUNDINGS = (
    *(
        Slip(
            f"the duration was rounded to {decimals} decimals",
            dict.fromkeys(_DURATIONS, _rounded_to(decimals)),
        )
        for decimals in (2, 3)
    ),
    Slip(
        "each present value was rounded to 2 decimals before they were added",
        {"present_value": _rounded_terms},
    ),
    Slip("each discount factor was rounded to 4 decimals", {"present_value": _rounded_factors}),
)


def hints(claim: PaperClaim, ours: float, calculation: Calculation) -> tuple[str, ...]:
    """The usual slips that would turn `ours`, a decimal, into the claim's print."""
    count = _significant_digits(claim.number)
    is_cut_off = count >= _DIGITS_FOR_A_CUT and _is_cut_off(claim.number, ours * claim.scale)
    units = (
        abs(digits.plain(ours * claim.scale) - claim.number) / digits.half_unit(claim.number) / 2
    )
    # Very near to our value, any slip of method with a small effect would fit by chance.
    slips: tuple[Slip, ...] = ()
    if count >= _DIGITS_FOR_A_RARER_SLIP:
        slips = _ROUNDINGS if is_cut_off else _COMMON_SLIPS + _RARER_SLIPS + _ROUNDINGS
    elif count >= _DIGITS_FOR_A_COMMON_SLIP and units > _NEAR_MISS:
        slips = _COMMON_SLIPS
    found = ["Hypothesis: the last digits were cut off, and not rounded."] if is_cut_off else []
    found += [
        f"Hypothesis: {words}. That gives {show(claim, value)}."
        for words, value in _replayed(slips, claim, calculation)
        if digits.agrees(claim.number, value * claim.scale)
    ]
    found += [f"Hypothesis: {w}." for w in _slips_of_the_pen(claim.number, ours * claim.scale)]
    return tuple(found)


def _is_cut_off(printed: Decimal, ours: float) -> bool:
    excess = (digits.plain(ours) - printed) * (-1 if printed < 0 else 1)
    return 0 < excess < 2 * digits.half_unit(printed)


def _replayed(
    slips: tuple[Slip, ...], claim: PaperClaim, calculation: Calculation
) -> Iterator[tuple[str, float]]:
    if claim.compute is None:
        return
    for slip in slips:
        try:
            value = calculation.varied(claim.compute, slip.substitutes)
        except InputError:
            continue  # the slip makes no sense here, as a modified duration makes none on a curve
        if value is not None:
            yield slip.words, value


def _slips_of_the_pen(printed: Decimal, ours: float) -> Iterator[str]:
    count = _significant_digits(printed)

    def gives(value: float) -> bool:
        is_exact = math.isclose(value, printed, rel_tol=1e-9)
        return is_exact or (count >= _DIGITS_FOR_A_SCALE and digits.agrees(printed, value))

    if not printed:
        return
    if gives(-ours):
        yield "the sign is reversed, as when a fall is reported as a positive number"
    yield from (words for by, words in _SCALES.items() if gives(ours * by) or gives(ours / by))
    if count < _DIGITS_FOR_A_COMMON_SLIP or not 0.1 < ours / float(printed) < 10:
        return
    last_digit = 2 * digits.half_unit(printed)
    excess = abs(digits.plain(ours)) - abs(printed)
    if digits.is_typo("transposed", printed, ours):
        yield "two neighbouring digits were transposed"
    # Rounding on the way often moves the last digit, so a difference there suggests nothing.
    is_inner = abs(excess) > 9 * last_digit + digits.half_unit(printed)
    if count >= _DIGITS_FOR_A_WRONG_DIGIT and is_inner and digits.is_typo("digit", printed, ours):
        yield "one digit was mistyped"


def _significant_digits(printed: Decimal) -> int:
    return len(printed.as_tuple().digits)
