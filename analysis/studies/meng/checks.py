"""The evidence on Meng's worked examples, in the order of the slides."""

from collections.abc import Mapping
from itertools import chain, product
from typing import Any

import numpy as np

from analysis.portfolios import (
    best_match,
    fair_offers,
    full_immunization_conditions,
    match_backwards,
    redington_conditions,
    redington_problem,
)
from analysis.portfolios.matching.immunization import redington_model
from analysis.portfolios.matching.offers import buy
from analysis.studies.evidence import (
    Contradiction,
    Entries,
    Evidence,
    Fact,
    Formula,
    Misprint,
    Near,
    Number,
    Rounding,
    Statement,
)
from analysis.studies.inputs import input_file
from analysis.studies.meng import readings
from analysis.studies.meng.derivatives import price_curvature, price_slope
from analysis.studies.meng.examples import (
    backward_steps,
    equal_convexity_pair,
    invested,
    perpetuity,
    steady_stream,
    surplus,
    yearly,
)
from analysis.studies.meng.formula_checks import closed_forms, identities, statements, symbols
from analysis.studies.meng.inputs import Inputs
from analysis.valuation import (
    CONTINUOUS,
    CashFlows,
    Rate,
    bond,
    convexity,
    effective_convexity,
    effective_duration,
    macaulay_convexity,
    macaulay_duration,
    modified_duration,
    predicted_change,
    present_value,
    present_values,
    zero_coupon,
)

Given = Mapping[str, Any]
RATES = [Rate(value) for value in np.linspace(0.005, 0.995, 100)]


def evidence(inputs: Inputs) -> dict[str, Evidence]:
    """Each claim's evidence, by its id in `data/claims/meng.yml`."""
    given = input_file(inputs.chapter)
    return dict(
        chain(
            identities(),
            closed_forms(),
            statements(),
            measuring(inputs, given),
            immunizing(inputs, given),
            matches(inputs, given),
        )
    )


def measuring(inputs: Inputs, given: Given) -> Entries:
    """The evidence on every number before the slides turn to immunization."""
    yield from _macaulay(given)
    yield from _modified(given)
    yield from _monthly_perpetuity(**given["monthly_perpetuity"])
    yield from _effective(given)
    yield from _two_bonds(**given["two_bonds"])
    yield from _zero_and_perpetuity(**given["zero_and_perpetuity"])
    yield from _spreadsheet(inputs)


def durations_from_slope(price: float, slope: float, rate: float) -> tuple[float, float]:
    """The modified and the Macaulay duration, from `P'(y)` at an annual yield."""
    return -slope / price, -slope / price * Rate(rate).period_growth


def _macaulay(given: Given) -> Entries:
    flows, rate = bond(**given["first_bond"]["bond"]), Rate(given["first_bond"]["rate"])
    values = present_values(flows, rate)
    in_steps = Rounding.of(
        "the first present value, then discounted once more",
        lambda rounded: rounded(values[0], 2) / rate.period_growth,
    )
    for year, amount, value in zip(flows.times, flows.amounts, values, strict=True):
        diagnosis = in_steps if year == 2 else None
        yield f"first-bond.year-{year:g}.flow", Number(amount, bond)
        yield f"first-bond.year-{year:g}.value", Number(value, present_values, diagnosis)
    yield "first-bond.duration", Number(macaulay_duration(flows, rate), macaulay_duration)
    terms = given["deep_discount"]
    for name, years in zip(("shorter", "longer"), terms["maturities"], strict=True):
        flows = bond(terms["face"], terms["coupon_rate"], years)
        duration = macaulay_duration(flows, Rate(terms["rate"]))
        yield f"deep-discount.{name}", Number(duration, macaulay_duration)


def _modified(given: Given) -> Entries:
    modified, macaulay = durations_from_slope(**given["known_slope"])
    yield "known-slope.modified", Number(modified, durations_from_slope)
    yield "known-slope.macaulay", Number(macaulay, durations_from_slope)
    rise = given["small_rise"]
    change = predicted_change(rise["shift"], rise["duration"])
    yield "small-rise.change", Number(change, predicted_change)
    yield "small-rise.price", Number(rise["price"] * (1 + change), predicted_change)


def _monthly_perpetuity(rate: float, frequency: int, shift: float) -> Entries:
    flows, nominal = perpetuity(1 / frequency, frequency), Rate(rate, frequency)
    force = nominal.converted(CONTINUOUS)
    yield "monthly.modified", Formula([({}, modified_duration(flows, nominal))], modified_duration)
    yield "monthly.macaulay", Number(macaulay_duration(flows, nominal), macaulay_duration)
    yield "monthly.force", Number(force.value, Rate.converted)
    yield "monthly.new-force", Number(force.plus(shift).value, Rate.converted)
    tried = readings.perpetuity_falls()
    to_cents = Rounding.of(
        readings.ROUNDED_PRICE,
        lambda rounded: readings.perpetuity_falls(rounded)[readings.ROUNDED_PRICE],
    )
    for name, moved, diagnosis in (("yield", nominal, None), ("force", force, to_cents)):
        change = predicted_change(shift, modified_duration(flows, moved))
        fall = 1 - present_value(flows, moved.plus(shift)) / present_value(flows, moved)
        yield f"monthly.{name}-predicted", Number(change, predicted_change)
        yield (
            f"monthly.{name}-exact",
            Number(fall, present_value, diagnosis, figures={"tried": len(tried)}),
        )


def _effective(given: Given) -> Entries:
    for name, measure in (("duration", effective_duration), ("convexity", effective_convexity)):
        yield f"callable.{name}", Number(measure(**given["callable_bond"]), measure)
        yield f"quoted.{name}", Formula([({}, measure(**given["quoted_bond"]))], measure)


def _two_bonds(first: Given, second: Given, rate: float) -> Entries:
    coupon, zero, flat = bond(**first), zero_coupon(**second), Rate(rate)
    for name, flows in (("first", coupon), ("second", zero), ("both", coupon + zero)):
        yield f"two-bonds.{name}.price", Number(present_value(flows, flat), present_value)
        duration = modified_duration(flows, flat)
        yield f"two-bonds.{name}.modified", Number(duration, modified_duration)
    yield "two-bonds.second.macaulay", Number(macaulay_duration(zero, flat), macaulay_duration)


def _zero_and_perpetuity(years: float, force: float, duration: float) -> Entries:
    rate, target = Rate(force, CONTINUOUS), zero_coupon(1, duration)
    assets = {"zero": zero_coupon(1, years), "perpetuity": steady_stream()}
    for name, flows in assets.items():
        yield f"mix.{name}-duration", Number(macaulay_duration(flows, rate), macaulay_duration)
    share = invested(target, assets, rate)["zero"] / present_value(target, rate)
    yield "mix.share", Formula([({}, share)], invested)


def _spreadsheet(inputs: Inputs) -> Entries:
    flows, rate = inputs.flows, Rate(inputs.yield_rate)
    duration, curvature = modified_duration(flows, rate), convexity(flows, rate)
    yield "taylor.macaulay", Number(macaulay_duration(flows, rate), macaulay_duration)
    yield "taylor.modified", Number(duration, modified_duration)
    yield "taylor.macaulay-convexity", Number(macaulay_convexity(flows, rate), macaulay_convexity)
    yield "taylor.convexity", _last_digit_of_convexity(inputs)
    change = predicted_change(inputs.shock, duration, curvature)
    yield "taylor.change", Number(change, predicted_change)


def _last_digit_of_convexity(inputs: Inputs) -> Number:
    flows, rate = inputs.flows, Rate(inputs.yield_rate)
    tried, price = readings.bond_convexities(inputs), present_value(flows, rate)
    changed = round(macaulay_convexity(flows, rate) * price / round(price, 2), 4)
    supports: list[Near | Fact] = [
        Near("a rounding of the price to two decimals", tried[readings.ROUNDED_PRICE]),
        Fact(
            "the same rounding would change the printed Macaulay convexity",
            lambda printed: changed != printed("taylor.macaulay-convexity"),
        ),
    ]
    return Number(
        convexity(flows, rate), convexity, supports=supports, figures={"tried": len(tried)}
    )


def immunizing(inputs: Inputs, given: Given) -> Entries:
    """The evidence on every claim about Redington's and full immunization."""
    yield from _surplus_derivatives(inputs)
    yield from _bond_choice(inputs)
    yield from _two_zeros(**given["two_zeros"])
    yield "two-zeros.listing", plots_what_it_defines(**given["r_listing"])
    yield from _two_dates(**given["cash_and_zero"])


def plots_what_it_defines(defined: list[str], plotted: list[str]) -> Statement:
    """Whether a listing defines every variable that it plots."""
    shown = f"it defines {' and '.join(defined)}, and plots {' and '.join(plotted)}"
    holds = set(plotted) <= set(defined)
    return Statement(holds, shown, plots_what_it_defines, Misprint(["two-zeros.surplus"]))


def _surplus_derivatives(inputs: Inputs) -> Entries:
    slopes, curvatures, rate = [], [], inputs.market
    for assets in inputs.candidates.values():
        sides = {"A": symbols(assets, rate), "L": symbols(inputs.debt, rate)}
        names = {f"{name}_{side}": sides[side][name] for side in sides for name in "PDC"}
        slopes.append((names, price_slope(assets + -1 * inputs.debt, rate)))
        curvatures.append((names, price_curvature(assets + -1 * inputs.debt, rate)))
    yield "choice.surplus-slope", Formula(slopes, price_slope)
    yield "choice.surplus-curvature", Formula(curvatures, price_curvature)


def _bond_choice(inputs: Inputs) -> Entries:
    debt, rate = inputs.debt, inputs.market
    offers = fair_offers(inputs.candidates, rate)
    yield "choice.debt", Number(debt.amounts[0], Rate.discount)
    for name, flows in ({"debt": debt} | inputs.candidates).items():
        duration, convexity = macaulay_duration(flows, rate), macaulay_convexity(flows, rate)
        yield f"bonds.{name.lower()}.duration", Number(duration, macaulay_duration)
        yield f"bonds.{name.lower()}.convexity", Number(convexity, macaulay_convexity)
    mix = best_match(redington_problem(debt, offers, rate)).portfolio
    yield "choice.share", Number(mix.holdings["A"] * offers["A"].price / mix.cost, redington_model)
    own_sum = Contradiction(
        "its share and its convexities of bonds A and C",
        lambda printed: readings.mix_convexities(printed)[readings.AS_PRINTED],
    )
    of_mix, of_b = (macaulay_convexity(flows, rate) for flows in (mix.flows, offers["B"].flows))
    tried = readings.mix_convexities
    copied = Near(readings.COPIED_DECIMALS, lambda p: tried(p)[readings.COPIED_DECIMALS])
    figures = {"tried": lambda printed: len(tried(printed))}
    yield (
        "choice.convexity",
        Number(of_mix, redington_model, own_sum, supports=[copied], figures=figures),
    )
    shown = f"the mix has {of_mix:.2f}, and bond B {of_b:.2f}"
    yield "choice.more-convex", Statement(of_mix > of_b, shown, macaulay_convexity)

    only_b = inputs.loan / offers["B"].price * offers["B"].flows
    # The slides give durations to four decimals, so B can be asked to match no more closely.
    conditions = redington_conditions(only_b, debt, rate, tolerance=5e-5 / inputs.horizon)
    in_value, in_duration, in_convexity = (condition.margin for condition in conditions)
    shown = (
        f"the margins are {in_value:z.5f} in value, {in_duration:z.5f} in duration, "
        f"{in_convexity:z.5f} in convexity"
    )
    holds = all(condition.holds for condition in conditions)
    yield "choice.b-immunizes", Statement(holds, shown, redington_conditions)
    least = min(surplus(mix.flows, debt, rate.plus(shift)) for shift in (-0.001, 0.001))
    shown = f"after 10 bp either way the surplus of the mix is at least {least:.4f}"
    yield "choice.small-shifts", Statement(least > 0, shown, surplus)
    # Redington's argument is a local one, so it is judged on rates up to twice the present one.
    behind = [moved.value for moved in RATES if surplus(mix.flows, only_b, moved) <= 0]
    first = min(behind, default=RATES[-1].value)
    shown = f"in steps of one point from {RATES[0].value:.1%}, the mix leads until {first:.1%}"
    yield "choice.mix-is-better", Statement(first > 2 * rate.value, shown, surplus)


def _two_zeros(debt: Given, assets: Given, rate: float, new_rate: float) -> Entries:
    owed, held, flat = zero_coupon(**debt), CashFlows(**assets), Rate(rate)
    for side, flows in (("debt", owed), ("assets", held)):
        yield f"two-zeros.{side}-value", Number(present_value(flows, flat), present_value)
        duration = macaulay_duration(flows, flat)
        yield f"two-zeros.{side}-duration", Number(duration, macaulay_duration)
    yield "two-zeros.new-surplus", Number(surplus(held, owed, Rate(new_rate)), surplus)
    surpluses = [({"r": moved.value}, surplus(held, owed, moved)) for moved in RATES]
    yield "two-zeros.surplus", Formula(surpluses, surplus)
    least = min(value for _, value in surpluses)
    shown = f"at {len(RATES)} rates up to 100% the least surplus is {least:,.0f}"
    yield "two-zeros.never-loses", Statement(least > 0, shown, surplus)
    conditions = full_immunization_conditions(held, owed, flat)
    first, due, last = held.times[0], owed.times[0], held.times[-1]
    holds = all(c.holds for c in conditions) and bool(first < due < last)
    in_value, in_duration = (condition.margin for condition in conditions[:2])
    shown = (
        f"the margins are {in_value:z.2f} in value, {in_duration:z.2f} in duration, "
        f"and the debt at year {due:g} is set against assets at {first:g} and {last:g}"
    )
    yield "two-zeros.full", Statement(holds, shown, full_immunization_conditions)
    yield "two-zeros.redington", _full_implies_redington(owed, flat)
    yield "two-zeros.weak-convexity", _weak_inequality(owed, held, flat)


def _weak_inequality(owed: CashFlows, held: CashFlows, rate: Rate) -> Statement:
    """Whether `≥` will do in Redington's third condition: for one liability, but not for two."""
    moves = [rate.plus(shift) for shift in (-0.001, 0.001)]
    # With one liability, the only assets of equal convexity are a copy of it.
    least = min(surplus(assets, owed, moved) for assets in (owed, held) for moved in moves)
    assets, liabilities = equal_convexity_pair(rate)
    matched = all(
        np.isclose(measure(assets, rate), measure(liabilities, rate))
        for measure in (present_value, macaulay_duration, macaulay_convexity)
    )
    two_debts = Fact(
        "a firm with two liabilities and equal value, duration and convexity loses if rates fall",
        matched and surplus(assets, liabilities, moves[0]) < 0,
    )
    shown = f"against one liability, the least surplus after 10 bp either way is {least:z.2f}"
    return Statement(least >= 0, shown, equal_convexity_pair, supports=[two_debts])


def _full_implies_redington(owed: CashFlows, rate: Rate) -> Statement:
    due, value, tests = owed.times[0], present_value(owed, rate), []
    for early, late in product(due * np.array([0, 0.5, 0.9]), due * np.array([1.1, 1.5, 3])):
        times, shares = (
            np.array([early, late]),
            np.array([late - due, due - early]) / (late - early),
        )
        assets = CashFlows(times, value * shares / rate.discount(times))
        tests.append(redington_conditions(assets, owed, rate))
    least = min(convexity.margin for _, _, convexity in tests)
    holds = least > 0 and all(c.holds for conditions in tests for c in conditions)
    shown = f"over {len(tests)} fully immunized firms, the least margin in convexity is {least:.2f}"
    return Statement(holds, shown, redington_conditions)


def _two_dates(debt: Given, maturities: list[float], rate: float) -> Entries:
    def split(owed: CashFlows, early: float, late: float) -> list[float]:
        zeros = {"early": zero_coupon(1, early), "late": zero_coupon(1, late)}
        return list(invested(owed, zeros, Rate(rate)).values())

    cash, zero = split(zero_coupon(**debt), *maturities)
    yield "two-dates.cash", Number(cash, invested)
    yield "two-dates.zero", Number(zero, invested)
    cases = []
    for early, due, late in ((1, 4, 10), (2.5, 9, 11)):
        first, second = split(zero_coupon(1, due), early, late)
        cases.append(({"t1": early, "t": due, "t2": late}, first / (first + second)))
    yield "two-dates.share", Formula(cases, invested)


def matches(inputs: Inputs, given: Given) -> Entries:
    """Each step of the backward method, and the risk that it leaves."""
    small = given["three_assets"]
    assets = {name: yearly(amounts) for name, amounts in small["assets"].items()}
    yield from _match("first-match", yearly(small["liabilities"]), assets)
    bonds = {f"bond-{flows.times[-1]:g}": flows for flows in inputs.matching.values()}
    yield from _match("second-match", inputs.owed, bonds)
    held = buy(match_backwards(inputs.owed, bonds), fair_offers(bonds, inputs.market)).flows
    level = all(abs(surplus(held, inputs.owed, rate)) < 1e-6 for rate in RATES)
    shown = f"the surplus was tested for zero at {len(RATES)} rates up to 100%"
    yield "matching-is-riskless", Statement(level, shown, match_backwards)


def _match(table: str, owed: CashFlows, bonds: Mapping[str, CashFlows]) -> Entries:
    units = match_backwards(owed, bonds)
    steps = backward_steps(owed, bonds, units)
    for name, held in units.items():
        yield f"{table}.{name}.units", Number(held, match_backwards)
    for step, (name, paid, left) in enumerate(steps, start=1):
        if table == "first-match":  # it prints only what is left before the dates now covered
            rows = {f"left-{step}": left[:-step]}
        else:
            rows = {name: paid} | ({f"left-{step}": left} if step < len(steps) else {})
        for row, amounts in rows.items():
            for year, amount in enumerate(amounts, start=1):
                yield f"{table}.{row}.year-{year}", Number(amount, backward_steps)
