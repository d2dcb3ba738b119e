"""The evidence on each of Chen's claims."""

from functools import partial
from typing import Any

import numpy as np

from analysis.studies.chen.inputs import Inputs
from analysis.studies.chen.repricing import reprice
from analysis.studies.evidence import (
    Entries,
    Evidence,
    Formula,
    Misprint,
    Near,
    Number,
    Rounder,
    Rounding,
    Statement,
)
from analysis.studies.inputs import input_file
from analysis.valuation import (
    bond,
    convexity,
    macaulay_duration,
    modified_duration,
    predicted_change,
    present_value,
    present_values,
)

_MONEY_UNIT = 10_000  # the paper counts dollars and yuan in ten thousands
_TINY_SHOCK = 1e-5


def evidence(inputs: Inputs) -> dict[str, Evidence]:
    """Each claim's evidence, by its id in `data/claims/chen.yml`."""
    parts = (_basis_risk, _table, _shocks, _formulas, _statements)
    return {name: entry for part in parts for name, entry in part(inputs)}


def margin_lost(balance: float, loan_cut: float, deposit_cut: float) -> float:
    """Net interest lost in a year when loans and deposits of one size take different cuts."""
    return balance * (loan_cut - deposit_cut)


def _basis_risk(inputs: Inputs) -> Entries:
    aside = input_file(inputs.chapter)["rate_cut_of_2002"]
    yield "margin-lost", Number(margin_lost(**aside) / _MONEY_UNIT, margin_lost)


def _table(inputs: Inputs) -> Entries:
    flows, rate = inputs.flows, inputs.rate
    values = present_values(flows, rate)

    def weighted(year: float, value: float, rounded: Rounder) -> float:
        return year * rounded(value, 2)

    for year, amount, value in zip(flows.times, flows.amounts, values, strict=True):
        to_cents = Rounding.of("the present value, to two decimals", partial(weighted, year, value))
        yield f"table.year-{year:g}.flow", Number(amount, bond)
        yield f"table.year-{year:g}.value", Number(value, present_values)
        yield f"table.year-{year:g}.weighted", Number(year * value, present_values, to_cents)
    price = present_value(flows, rate)
    yield "table.total.value", Number(price, present_value)
    yield "table.total.weighted", Number(float(flows.times @ values), present_values)
    yield "duration", Number(macaulay_duration(flows, rate), macaulay_duration)
    yield "price", Number(price, present_value)
    in_tens_of_thousands = Misprint(["table.year-1.flow", "table.total.value"], "scale")
    yield "size", Number(price * _MONEY_UNIT / 1e6, present_value, in_tens_of_thousands)


def _shock(inputs: Inputs, side: str, shock: float) -> Entries:
    flows, rate = inputs.flows, inputs.rate
    ours, duration = reprice(flows, rate, shock), macaulay_duration(flows, rate)

    def their_change(rounded: Rounder) -> float:
        return predicted_change(shock, rounded(duration, 3) / rate.period_growth)

    def their_price(rounded: Rounder) -> float:
        return present_value(flows, rate) * (1 + their_change(rounded))

    def their_exact(rounded: Rounder) -> float:
        return rounded(present_values(flows, rate.plus(shock)), 3).sum()

    def their_error(rounded: Rounder) -> float:
        return abs(rounded(their_price(rounded), 3) - their_exact(rounded))

    short = partial(Rounding.of, "the duration, to three decimals")
    by_term = Rounding.of("each discounted payment, to three decimals", their_exact)
    both_prices = Rounding.of("both prices, as printed", their_error)
    change, figures = (
        predicted_change(shock, modified_duration(flows, rate)),
        {"duration": duration},
    )
    yield f"{side}.change", Number(change, predicted_change, short(their_change), figures=figures)
    yield f"{side}.predicted", Number(ours.by_duration, reprice, short(their_price))
    yield f"{side}.exact", Number(ours.exact, reprice, by_term)
    yield f"{side}.error", Number(abs(ours.duration_error), reprice, both_prices)


def _shocks(inputs: Inputs) -> Entries:
    yield from _shock(inputs, "up", inputs.shock)
    yield from _shock(inputs, "down", -inputs.shock)
    flows, rate = inputs.flows, inputs.rate
    size = predicted_change(-inputs.shock, modified_duration(flows, rate))
    duration = macaulay_duration(flows, rate)
    as_shown = Rounding.of(
        "the duration, to two decimals",
        lambda rounded: predicted_change(-inputs.shock, rounded(duration, 2) / rate.period_growth),
    )
    cut_off = Near("the change with its last digits cut off", np.floor(size * 1e4) / 1e4)
    yield "change-in-words", Number(size, predicted_change, as_shown, supports=[cut_off])


def _formulas(inputs: Inputs) -> Entries:
    variants = [inputs, inputs.changed(coupon_rate=0.03, years=11), inputs.changed(yield_rate=0.13)]

    def cases(ours: Any, shock: float = 0.0) -> list[tuple[dict[str, Any], float]]:
        return [(_symbols(variant, shock), ours(variant, shock)) for variant in variants]

    def duration(case: Inputs, _: float) -> float:
        return macaulay_duration(case.flows, case.rate)

    def price(case: Inputs, shock: float) -> float:
        return present_value(case.flows, case.rate.plus(shock))

    def first_order(case: Inputs, shock: float) -> float:
        return (price(case, shock) - price(case, -shock)) / (2 * price(case, 0))

    def change(case: Inputs, shock: float) -> float:
        return price(case, shock) - price(case, 0)

    def modified(case: Inputs, shock: float) -> float:
        return -first_order(case, shock) / shock

    with_weights = Misprint(["duration"], mended="sum(t*C/(1+r)^t) / sum(C/(1+r)^t)")
    yield "equation-1", Formula(cases(duration), macaulay_duration, with_weights)
    yield "price-formula", Formula(cases(price), present_value)
    slopes = cases(first_order, _TINY_SHOCK)
    yield "equation-2.macaulay", Formula(slopes, present_value)
    once = Misprint(["equation-2.macaulay", "up.change"], mended="-D_mod*dr")
    yield "equation-2.modified", Formula(slopes, present_value, once)
    yield "modified-duration", Formula(cases(modified, _TINY_SHOCK), present_value)
    as_fraction = Misprint(["equation-2.macaulay", "up.change"], mended="-D*dr/(1+r)")
    yield "equation-3", Formula(slopes, present_value, as_fraction)
    yield "equation-4", Formula(cases(change, 10 * _TINY_SHOCK), present_value)
    discounted = "sum(I/(1+r)^t) + K/(1+r)^n"
    for name, shock, witness in (
        ("p0", 0.0, "price"),
        ("p1", inputs.shock, "up.exact"),
        ("p2", -inputs.shock, "down.exact"),
    ):
        shocked = [(v | {"r": v["r"] + shock}, ours) for v, ours in cases(price, shock)]
        misprint = Misprint([witness], mended=discounted)
        yield f"formula-{name}", Formula(shocked, present_value, misprint)


def _symbols(inputs: Inputs, shock: float) -> dict[str, Any]:
    """The paper's symbols. `I` is the coupon, which it writes out as a number."""
    flows, rate = inputs.flows, inputs.rate
    return {
        "t": flows.times,
        "C": flows.amounts,
        "I": inputs.face * inputs.coupon_rate,
        "K": inputs.face,
        "n": inputs.years,
        "r": rate.value,
        "dr": shock,
        "p": present_value(flows, rate),
        "D": macaulay_duration(flows, rate),
        "D_mod": modified_duration(flows, rate),
        "c": convexity(flows, rate),
    }


def _statements(inputs: Inputs) -> Entries:
    flows, rate = inputs.flows, inputs.rate
    up, down = reprice(flows, rate, inputs.shock), reprice(flows, rate, -inputs.shock)
    errors = f"duration misses by {up.duration_error:.3f} up and {down.duration_error:.3f} down"
    yield "overstates-fall", Statement(up.duration_error < 0, errors, reprice)
    yield "understates-rise", Statement(down.duration_error < 0, errors, reprice)
    yield "larger-error-down", Statement(down.duration_error < up.duration_error, errors, reprice)
    # The same test as for Yang and Cheng's "completely immune": see the ledger's explanation.
    left = max(abs(each.convexity_error / each.duration_error) for each in (up, down))
    shown = f"convexity leaves at most {left:.1%} of the error of duration"
    yield "convexity-gives-error", Statement(left < 0.1, shown, reprice, figures={"left": left})
    small = abs(reprice(flows, rate, inputs.shock / 100).duration_error / up.duration_error)
    shown = f"a shock 1/100 the size leaves 1/{1 / small:,.0f} of the error"
    yield "small-shocks", Statement(small < 1 / 100, shown, reprice)
    price = present_value(flows, rate)
    shifts = inputs.shock * np.array([-1, -0.5, 0.5, 1])
    moves = np.array([reprice(flows, rate, shift).exact / price - 1 for shift in shifts])
    shown = ", ".join(f"{m:+.2%} for {s * 1e4:+.0f} bp" for m, s in zip(moves, shifts, strict=True))
    yield "opposite-directions", Statement(all(moves * shifts < 0), shown, reprice)
    yield "larger-shock", Statement(all(np.diff(moves) < 0), shown, reprice)
    yield "price-moves-more", Statement(all(abs(moves) > abs(shifts)), shown, reprice)
    bonds = [bond(inputs.face, inputs.coupon_rate, years) for years in range(1, 31)]
    bonds.sort(key=lambda each: macaulay_duration(each, rate))
    falls = [1 - reprice(b, rate, inputs.shock).exact / present_value(b, rate) for b in bonds]
    shown = (
        f"over 30 maturities in order of duration, falls run from {falls[0]:.2%} to {falls[-1]:.2%}"
    )
    yield "longer-is-riskier", Statement(falls[0] > 0 and falls == sorted(falls), shown, reprice)
