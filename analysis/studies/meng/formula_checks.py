"""The evidence on what the lecture says of any cash flows: its formulas and its statements.

Each formula is set against sums and finite differences, which owe nothing to it.
"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from analysis.studies.evidence import Entries, Formula, Misprint, Statement
from analysis.studies.meng.derivatives import (
    measured_convexity,
    measured_duration,
    price_curvature,
    price_slope,
    slope,
)
from analysis.studies.meng.examples import perpetuity, steady_stream
from analysis.valuation import (
    CONTINUOUS,
    CashFlows,
    Rate,
    bond,
    convexity,
    macaulay_convexity,
    macaulay_duration,
    modified_duration,
    predicted_change,
    present_value,
)
from analysis.valuation.measures import value_weights

Measure = Callable[[CashFlows, Rate], float]
Case = tuple[CashFlows, Rate, dict[str, Any]]

_SHIFT = 5e-5
_BONDS = (bond(100, 0.05, 10), bond(1000, 0.11, 7.25, 2), CashFlows([0.4, 3, 12], [70, 5, 90]))
ANNUAL = (Rate(0.05), Rate(0.12), Rate(0.08))
_NOMINAL = (Rate(0.05), Rate(0.12, 2), Rate(0.08, 12))
_RATE = Rate(0.05)
_ONE_POINT = 0.01


def symbols(flows: CashFlows, rate: Rate) -> dict[str, Any]:
    """The lecture's symbols, from the package's own sums. `P_y` is a finite difference."""
    duration = macaulay_duration(flows, rate)
    return {
        "t": flows.times,
        "R": flows.amounts,
        "y": rate.value,
        "i": rate.value,
        "m": rate.compounding,
        "delta": rate.force,
        "dy": _SHIFT,
        "P": present_value(flows, rate),
        "P_up": present_value(flows, rate.plus(_SHIFT)),
        "P_down": present_value(flows, rate.plus(-_SHIFT)),
        "P_y": price_slope(flows, rate),
        "P_yy": price_curvature(flows, rate),
        "D": modified_duration(flows, rate),
        "C": convexity(flows, rate),
        "D_mac": duration,
        "C_mac": macaulay_convexity(flows, rate),
        "var_t": (flows.times - duration) ** 2 @ value_weights(flows, rate),
    }


def duration_drift(flows: CashFlows, rate: Rate) -> float:
    """How fast the Macaulay duration changes with the force of interest."""
    return slope(lambda change: macaulay_duration(flows, rate.shifted(change)))


def relative_change(flows: CashFlows, rate: Rate) -> float:
    """`ΔP/P` after a tiny rise in the yield, by repricing."""
    return present_value(flows, rate.plus(_SHIFT)) / present_value(flows, rate) - 1


def linear_change(flows: CashFlows, rate: Rate) -> float:
    """The part of `ΔP/P` that is proportional to a tiny rise in the yield."""
    return -measured_duration(flows, rate) * _SHIFT


def nominal_yield(_: CashFlows, rate: Rate) -> float:
    """The yield as it is quoted."""
    return rate.value


def identities() -> Entries:
    """The evidence on every formula that holds for any cash flows."""
    yield from _definitions()
    yield from _portfolios()


def cases_of(
    flows: Sequence[CashFlows], rates: Sequence[Rate], **more: Sequence[Any]
) -> list[Case]:
    return [
        (each, rate, symbols(each, rate) | {name: values[k] for name, values in more.items()})
        for k, (each, rate) in enumerate(zip(flows, rates, strict=True))
    ]


def in_yield(cases: list[Case], measure: Measure, misprint: Misprint | None = None) -> Formula:
    tried = [(names, measure(flows, rate)) for flows, rate, names in cases]
    return Formula(tried, measure, misprint)


def in_force(cases: list[Case], measure: Measure) -> Formula:
    """As `in_yield`, but the measure moves the force of interest."""
    return in_yield([(f, rate.converted(CONTINUOUS), names) for f, rate, names in cases], measure)


def _definitions() -> Entries:
    annual, nominal = cases_of(_BONDS, ANNUAL), cases_of(_BONDS, _NOMINAL)
    forces = cases_of(_BONDS, [rate.converted(CONTINUOUS) for rate in ANNUAL])
    very_often = cases_of(_BONDS, [rate.converted(1e9) for rate in ANNUAL])
    yield "macaulay.price", in_yield(nominal, present_value)
    yield "macaulay.slope", in_force(nominal, price_slope)
    yield "macaulay.duration", in_force(nominal, measured_duration)
    yield "macaulay.drift", in_yield(nominal, duration_drift)
    yield "modified.price", in_yield(nominal, present_value)
    yield "modified.slope", in_yield(nominal, price_slope)
    yield "modified.duration", in_yield(nominal, measured_duration)
    yield "modified.yield-limit", in_yield(very_often, nominal_yield)
    yield "modified.limit", in_yield(very_often, measured_duration)
    yield "modified.change", in_yield(nominal, linear_change)
    yield "modified.change-in-force", in_yield(forces, linear_change)
    yield "convexity.macaulay", in_force(nominal, measured_convexity)
    yield "convexity.variance", in_force(nominal, measured_convexity)
    yield "convexity.curvature", in_yield(nominal, price_curvature)
    yield "convexity.limit", in_yield(very_often, measured_convexity)
    yield "conversion.slope", in_force(annual, price_slope)
    yield "conversion.curvature", in_force(annual, price_curvature)
    yield "conversion.macaulay-convexity", in_force(annual, measured_convexity)
    for name, cases in (("annual", annual), ("nominal", nominal)):
        yield f"conversion.{name}-duration", in_yield(cases, measured_duration)
        yield f"conversion.{name}-convexity", in_yield(cases, measured_convexity)
    yield "effective.slope", in_yield(nominal, price_slope)
    yield "effective.curvature", in_yield(nominal, price_curvature)
    yield "effective.duration", in_yield(nominal, modified_duration)
    yield "effective.convexity", in_yield(nominal, convexity)
    yield "effective.macaulay-duration", in_yield(forces, macaulay_duration)
    yield "effective.macaulay-convexity", in_yield(forces, macaulay_convexity)
    yield "taylor.formula", in_yield(nominal, relative_change)


def _portfolios() -> Entries:
    whole = sum(_BONDS[1:], start=_BONDS[0])
    parts = {
        f"{name}_k": [np.array([measure(part, rate) for part in _BONDS]) for rate in _NOMINAL]
        for name, measure in (("P", present_value), ("D", modified_duration), ("C", convexity))
    }
    cases = cases_of([whole] * 3, _NOMINAL, **parts)
    yield "portfolio.duration", in_yield(cases, measured_duration)
    yield "portfolio.convexity", in_yield(cases, measured_convexity)
    no_minus = Misprint(["portfolio.convexity"], mended="P_yy/P")
    yield "portfolio.derivation", in_yield(cases, convexity, no_minus)


def closed_forms() -> Entries:
    """Each closed form, against the payments discounted one by one."""
    yield from _perpetuities()
    yield from _par_bonds()


def _perpetuities() -> Entries:
    growths = (0.01, 0.04, -0.02)
    for name, first in (("immediate", 1), ("due", 0)):
        level = cases_of([perpetuity(first)] * 3, ANNUAL)
        yield f"perpetuity.{name}.price", in_yield(level, present_value)
        yield f"perpetuity.{name}.slope", in_force(level, price_slope)
        yield f"perpetuity.{name}.macaulay", in_yield(level, macaulay_duration)
        growing = cases_of([perpetuity(first, growth=r) for r in growths], ANNUAL, r=growths)
        yield f"growing.{name}.price", in_yield(growing, present_value)
        yield f"growing.{name}.slope", in_yield(growing, price_slope)
        yield f"growing.{name}.modified", in_yield(growing, modified_duration)
        yield f"growing.{name}.macaulay", in_yield(growing, macaulay_duration)
    monthly = cases_of([perpetuity(1 / 12, 12)] * 2, [Rate(0.06, 12), Rate(0.11, 12)])
    yield "monthly.price", in_yield(monthly, present_value)
    yield "monthly.slope", in_yield(monthly, price_slope)
    forces = [Rate(force, CONTINUOUS) for force in (0.05, 0.08)]
    steady = cases_of([steady_stream()] * 2, forces)
    yield "mix.perpetuity-price", in_yield(steady, present_value)
    yield "mix.perpetuity-slope", in_yield(steady, price_slope)


def _par_bonds() -> Entries:
    lives = (4, 10, 25)
    bonds = [bond(1, rate.value, n) for rate, n in zip(ANNUAL, lives, strict=True)]
    cases = cases_of(bonds, ANNUAL, n=lives, v=[float(rate.discount(1)) for rate in ANNUAL])
    yield "par-bond.sum", in_yield(cases, macaulay_duration)
    yield "par-bond.annuities", in_yield(cases, macaulay_duration)
    yield "par-bond.macaulay", in_yield(cases, macaulay_duration)
    yield "par-bond.modified", in_yield(cases, modified_duration)


def statements() -> Entries:
    """Each statement, tried on a family of cash flows that differ in the one respect."""
    bonds = [bond(100, _RATE.value, years) for years in range(2, 31)]
    rates = [Rate(value) for value in np.linspace(0, 0.3, 16)]
    for name, measure in (("macaulay", macaulay_duration), ("convexity", convexity)):
        falls = all(_rising([-measure(each, rate) for rate in rates]) for each in bonds)
        shown = f"tried on {len(bonds)} bonds, at {len(rates)} yields up to 30%"
        yield f"{name}.falls-with-yield", Statement(falls, shown, measure)

    bonds.sort(key=lambda each: macaulay_duration(each, _RATE))
    rises, falls_by = (shocked_returns(bonds, shift) for shift in (-_ONE_POINT, _ONE_POINT))
    shown = _in_order_of_duration(falls_by)
    losses = [-change for change in falls_by]
    yield "macaulay.longer-is-riskier", Statement(_rising(losses), shown, shocked_returns)
    shown = _in_order_of_duration(rises)
    yield "taylor.longer-gains-more", Statement(_rising(rises), shown, shocked_returns)

    barbells = [_barbell(10, width) for width in range(10)]
    curvatures = [macaulay_convexity(each, _RATE) for each in barbells]
    family = f"over {len(barbells)} ever wider pairs of zeros with one duration"
    shown = f"{family}, it runs from {curvatures[0]:.0f} to {curvatures[-1]:.0f}"
    yield "convexity.dispersion", Statement(_rising(curvatures), shown, macaulay_convexity)
    for name, shift in (("gains-more", -_ONE_POINT), ("loses-less", _ONE_POINT)):
        changes = shocked_returns(barbells, shift)
        shown = f"{family}, the change runs from {changes[0]:+.2%} to {changes[-1]:+.2%}"
        yield f"convexity.{name}", Statement(_rising(changes), shown, shocked_returns)
    tangent = predicted_change(_ONE_POINT, modified_duration(barbells[0], _RATE))
    errors = [change - tangent for change in shocked_returns(barbells, _ONE_POINT)]
    shown = f"{family}, duration misses by {errors[0]:.2%} to {errors[-1]:.2%}"
    yield "modified.error-grows", Statement(_rising([0, *errors]), shown, shocked_returns)


def _in_order_of_duration(changes: list[float]) -> str:
    return (
        f"over {len(changes)} bonds in order of duration, a point moves the price by "
        f"{changes[0]:+.2%} to {changes[-1]:+.2%}"
    )


def shocked_returns(family: list[CashFlows], shift: float) -> list[float]:
    """The relative change in each price when the yield moves by `shift`."""
    return [present_value(f, _RATE.plus(shift)) / present_value(f, _RATE) - 1 for f in family]


def _barbell(duration: float, width: float) -> CashFlows:
    times = np.array([duration - width, duration + width])
    return CashFlows(times, 1 / _RATE.discount(times))


def _rising(values: list[float]) -> bool:
    return bool((np.diff(values) > 0).all())
