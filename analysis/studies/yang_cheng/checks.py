"""The evidence on each of Yang and Cheng's claims: formulas, tables, then conclusions."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from analysis.portfolios import Allocation, allocate, m_absolute_bank_model, m_vector_bank_model
from analysis.portfolios.banks.items import Bank
from analysis.studies.evidence import (
    ROUNDED,
    UNROUNDED,
    Bound,
    Entries,
    Evidence,
    Fact,
    Formula,
    Misprint,
    Missing,
    Near,
    Number,
    Printed,
    Rounder,
    Rounding,
    Slip,
    Statement,
    Tied,
)
from analysis.studies.yang_cheng import replays
from analysis.studies.yang_cheng.inputs import CurveTerms, Inputs
from analysis.studies.yang_cheng.replays import tabulated_m_vector
from analysis.studies.yang_cheng.shift import (
    LOST_FACTOR,
    first_shift_readings,
    predicted_equity_change,
    second_shift_blind_search,
    second_shift_range,
    second_shift_readings,
    shift_vector,
    stated_cut,
    trial_moves,
)
from analysis.studies.yang_cheng.terms import MONTHS, LimitTerms
from analysis.valuation import (
    CashFlows,
    Curve,
    SvenssonCurve,
    bond,
    fit_svensson_to_prices,
    m_absolute,
    m_vector,
    macaulay_duration,
    present_value,
)

_TIMES = (0.5, 3.0, 12.0)
_MANY_TERMS = 16  # enough for the series in (6) and (8) to converge
_STEP = 1e-4
_BOUNDS = ("Least cash", "Most cash", "Reserve ratio", "Liquidity", "Long loans")
_CENT = 0.01  # the last digit of Table 4
_TABULATED = "each M-absolute and M-vector, to four decimals"


Replayed = Mapping[Rounder, Mapping[str, float]]
"""The holdings that one of the paper's programmes gives, with its rounding and without."""


def evidence(inputs: Inputs) -> dict[str, Evidence]:
    """Each claim's evidence, by its id in `data/claims/yang-cheng.yml`."""
    parts = (curve_evidence, theory_evidence, table_evidence, allocation_evidence)
    return {name: entry for part in parts for name, entry in part(inputs)}


def curve_evidence(inputs: Inputs) -> Entries:
    """Equations (1) to (5)."""
    curve, moved = inputs.curve.svensson, inputs.moved_curve.svensson
    for day in ("first-day", "second-day"):
        for name in CurveTerms.model_fields:
            yield f"fit.{name}.{day}", Missing("bond_trades", fit_svensson_to_prices)

    by = SvenssonCurve.discount
    yield (
        "equation-1",
        Formula([(_integrand(curve, t), float(curve.discount(t))) for t in _TIMES], by),
    )
    yield "equation-2", Formula(_forwards(curve) + _forwards(moved), by)
    yield "equation-4", Formula(_forwards(curve), by)
    a, b = -(curve.beta1 + curve.beta2) / curve.lambda1, curve.beta3 / curve.lambda2
    cases = [({"t": t, "a": a, "b": b}, float(curve.discount(t))) for t in _TIMES]
    yield "equation-5.form", Formula(cases, by)
    yield "equation-5.a", Number(a, curve_evidence)
    yield "equation-5.b", Number(b, curve_evidence)


def _forwards(of: SvenssonCurve) -> list[tuple[dict[str, Any], float]]:
    # The slope of -ln d(t), so that the forward formula is not checked against itself.
    ratios = of.discount(np.subtract(_TIMES, _STEP)) / of.discount(np.add(_TIMES, _STEP))
    slopes = np.log(ratios) / (2 * _STEP)
    return [(vars(of) | {"t": t}, f) for t, f in zip(_TIMES, slopes, strict=True)]


def theory_evidence(inputs: Inputs) -> Entries:
    """Equations (6) to (9), (18), and the results that the paper quotes."""
    curve, moved, horizon = inputs.curve.svensson, inputs.moved_curve.svensson, inputs.horizon
    bank = inputs.bank
    debts = [debt.flows for debt in bank.liabilities]
    orders = np.arange(1.0, _MANY_TERMS + 1)
    series = {
        "X": shift_vector(curve, moved, horizon, _MANY_TERMS),
        "m_factorial": orders.cumprod(),
    }

    def moments(flows: CashFlows) -> Any:
        return m_vector(flows, curve, horizon, _MANY_TERMS)

    def at_horizon(flows: CashFlows, on: SvenssonCurve) -> float:
        return present_value(flows, on) / float(on.discount(horizon))

    def symbols(flows: CashFlows) -> dict[str, Any]:
        return {
            "c": flows.amounts,
            "d": curve.discount(flows.times),
            "t": flows.times,
            "H": horizon,
        }

    cases = [(symbols(f), present_value(f, curve)) for f in debts]
    yield "initial-value", Formula(cases, present_value)
    growth = _integrand(curve, horizon)
    cases = [(growth | {"V0": present_value(f, curve)}, at_horizon(f, curve)) for f in debts]
    yield "horizon-value", Formula(cases, present_value)
    cases = [
        (series | {"M": moments(f)}, at_horizon(f, moved) / at_horizon(f, curve) - 1)
        for f in debts[-3:]
    ]
    yield "equation-6", Formula(cases, present_value)
    cases = [(symbols(f) | {"m": m}, moments(f)[m - 1]) for f in debts for m in (1, 2, 3)]
    yield "equation-7.m", Formula(cases, m_vector)
    cases = [({"D": macaulay_duration(f, curve), "H": horizon}, moments(f)[0]) for f in debts[-3:]]
    yield "first-entry", Formula(cases, m_vector)
    yield from _shift_formulas(curve, moved)

    even = {asset.name: bank.size / len(bank.assets) for asset in bank.assets}
    gap = bank.gap(even, moments)
    exact = bank.equity_change(even, curve, moved, horizon)
    yield "equation-8", Formula([(series | {"M_gap": gap}, exact)], Bank.equity_change)
    amounts = {"A": np.array([*even.values()]), "L": np.array([d.amount for d in bank.liabilities])}
    of_assets, of_debts = (
        np.array([moments(a.flows) for a in bank.assets]),
        np.array([*map(moments, debts)]),
    )
    cases = [(amounts | {"M_A": of_assets[:, q], "M_L": of_debts[:, q]}, gap[q]) for q in (0, 1)]
    yield "equation-9", Formula(cases, Bank.gap)

    cases = [(symbols(f), m_absolute(f, curve, horizon)) for f in debts]
    bar = Misprint(["table-4.a7.m-absolute"], mended="sum(c*d*abs(t-H)) / sum(c*d)")
    yield "equation-18", Formula(cases, m_absolute, bar)
    yield "quoted.m-absolute", Missing("quoted_tests", m_absolute)
    yield "quoted.m-vector", Missing("quoted_tests", m_vector)


def _shift_formulas(curve: SvenssonCurve, moved: SvenssonCurve) -> Entries:
    def move(t: float) -> float:
        return float(moved.forward_rate(t) - curve.forward_rate(t))

    points = [
        {"df": move(t), "df_slope": (move(t + _STEP) - move(t - _STEP)) / (2 * _STEP)}
        for t in _TIMES
    ]
    shifts = np.array([shift_vector(curve, moved, t, 2) for t in _TIMES])
    yield "equation-7.x1", Formula([*zip(points, shifts[:, 0], strict=True)], shift_vector)
    yield "equation-7.x2", Formula([*zip(points, shifts[:, 1], strict=True)], shift_vector)
    parallel = shift_vector(curve, replace(curve, beta0=curve.beta0 + 0.02), 3, 5)
    cases = [({"df": 0.02, "Q": q}, x) for q, x in enumerate(parallel, start=1)]
    yield "equation-7.xq", Formula(cases, shift_vector)


def _integrand(curve: SvenssonCurve, years: float) -> dict[str, Any]:
    """Forward rates and weights for which `sum(f*dt)` is Gauss's rule from 0 to `years`."""
    nodes, weights = np.polynomial.legendre.leggauss(20)
    return {"f": curve.forward_rate(years * (nodes + 1) / 2), "dt": years * weights / 2}


def table_evidence(inputs: Inputs) -> Entries:
    """What the paper computes before it solves anything."""
    yield from _m_vectors(inputs)
    yield from _units(inputs)
    yield from _objective(inputs.bank)
    yield from _bounds(inputs)


def _m_vectors(inputs: Inputs) -> Entries:
    bank, measure = inputs.bank, inputs.m_vector
    rows = {f"table-1.l{n}": debt.flows for n, debt in enumerate(bank.liabilities, start=1)}
    # The other assets have M-vectors of zero by assumption, which makes those inputs.
    rows |= {f"table-2.a{n}": bank.assets[n - 1].flows for n in range(4, 10)}
    rows |= {"text.l7": rows["table-1.l7"], "text.a4": rows["table-2.a4"]}
    for row, flows in rows.items():
        for q, entry in enumerate(measure(flows), start=1):
            yield f"{row}.m{q}", Number(entry, m_vector)

    def their_sum(entry: int, rounded: Rounder) -> float:
        return rounded(bank.over_liabilities(tabulated_m_vector(inputs, rounded))[entry], -1)

    for equation, ours in zip((16, 17), bank.over_liabilities(measure), strict=False):
        to_tens = Rounding.of("the sum, to tens", partial(their_sum, equation - 16))
        yield f"equation-{equation}", Number(ours, Bank.over_liabilities, to_tens)


def _units(inputs: Inputs) -> Entries:
    curve, loan = inputs.curve.svensson, inputs.assets[8]
    in_per_cent = bond(1, 10 * loan.yearly_rate, float(loan.months) / MONTHS, MONTHS)
    entry = m_vector(in_per_cent, curve, inputs.horizon, 1)[0]
    yield (
        "rate-unit",
        Statement(
            lambda printed: round(entry, 4) == printed("table-2.a9.m1"),
            f"read in per cent, the 5-year loan's first M-vector entry would be {entry:.4f}",
            m_vector,
            Misprint(["table-1.l9.m1", "table-2.a9.m1", "table-4.income.m-absolute"]),
        ),
    )
    coupon = inputs.bank.liabilities[6].flows.amounts[0]
    in_m_vector = Misprint(["table-1.l7.m1", "table-1.l7.m2"])
    yield "half-year-rate", Number(coupon, bond, in_m_vector, figures={"per_mille": 1000 * coupon})


def _objective(bank: Bank) -> Entries:
    names = [asset.name for asset in bank.assets]
    cases = []
    for held in np.eye(len(names)):  # one asset at a time, so that no two slips can cancel
        symbols = {f"A{n}": amount for n, amount in enumerate(held, start=1)} | {"u": 0.001}
        cases.append((symbols, bank.income(dict(zip(names, held, strict=True))) / MONTHS))
    yield "equation-15", Formula(cases, Bank.income)


def _bounds(inputs: Inputs) -> Entries:
    bank = inputs.bank
    yield "totals.liabilities", Number(bank.size - bank.equity, Bank)
    yield "totals.funds", Number(bank.size, Bank)
    yield "table-3.assets", Number(bank.size, Bank)
    bounds = {limit.name: min(abs(limit.lower), abs(limit.upper)) for limit in bank.limits}
    for name in _BOUNDS:
        yield f"table-3.{name.lower().replace(' ', '-')}", Number(bounds[name], LimitTerms.limit)
    lost_zero = Misprint(["table-4.a9.m-vector"], "scale")
    yield (
        "table-3.five-year-funding",
        Number(bounds["Five-year funding"], LimitTerms.limit, lost_zero),
    )


def allocation_evidence(inputs: Inputs) -> Entries:
    """What follows from solving both models."""
    bank, curve, horizon = inputs.bank, inputs.curve.svensson, inputs.horizon
    vector = allocate(m_vector_bank_model(bank, curve, horizon, inputs.order))
    absolute = allocate(m_absolute_bank_model(bank, curve, horizon))
    their_vector, their_absolute = (
        {how: allocate(model(inputs, how)).holdings for how in (ROUNDED, UNROUNDED)}
        for model in (replays.rounded_m_vector_model, replays.rounded_m_absolute_model)
    )
    yield from _m_vector_column(inputs, vector, their_vector)
    yield from _m_vector_gaps(inputs, their_vector[ROUNDED])
    yield from _m_absolute_column(absolute, their_absolute)
    yield from _m_absolute_gaps(inputs, absolute, their_absolute)
    yield "cross-reference", _cross_reference(inputs)
    yield from _scenario(inputs, vector, absolute)
    yield from _conclusions(inputs, vector, absolute)


def _printed_allocation(inputs: Inputs, printed: Printed) -> dict[str, float]:
    """The M-vector bank's holdings, as Table 4 prints them."""
    return {a.name: printed(f"table-4.a{n}.m-vector") for n, a in enumerate(inputs.assets, start=1)}


def _m_vector_column(inputs: Inputs, ours: Allocation, theirs: Replayed) -> Entries:
    by = m_vector_bank_model

    def cut(name: str, rounded: Rounder) -> float:
        return rounded.cut(theirs[rounded][name], 2)

    for n, (name, (low, high)) in enumerate(ours.ranges().items(), start=1):
        rounding = Rounding.of(
            "(16) and (17) as printed, and the result cut off", partial(cut, name)
        )
        found = Tied(low, high, by) if high - low > _CENT else Number(low, by, rounding)
        yield f"table-4.a{n}.m-vector", found
        if n == 5:
            yield "text.a5", found

    def earned(printed: Printed) -> float:
        return inputs.bank.income(_printed_allocation(inputs, printed)) / MONTHS

    witnesses = ["equation-15", "tied-pair", *(f"table-4.a{n}.m-vector" for n in (5, 7, 8, 9))]
    swapped = Misprint(witnesses, "transposed", meant=earned)
    income = Number(ours.income / MONTHS, by, swapped, figures={"earned": earned})
    yield "table-4.income.m-vector", income

    reserves = [asset.name for asset in inputs.assets[1:3]]
    as_printed = Rounding.of(
        "(16) and (17) as printed", lambda rounded: sum(theirs[rounded][name] for name in reserves)
    )
    two_cells = Near(
        "the sum of the two printed cells",
        lambda printed: printed("table-4.a2.m-vector") + printed("table-4.a3.m-vector"),
    )
    both = sum(ours.holdings[name] for name in reserves)
    yield "tied-pair", Number(both, by, as_printed, supports=[two_cells])


def _m_vector_gaps(inputs: Inputs, theirs: Mapping[str, float]) -> Entries:
    """The gaps of the paper's own allocation. Ours has none, by the constraints that define it."""
    bank, measure = inputs.bank, replays.tabulated_m_vector(inputs)

    def against_its_equation(q: int, rounded: Rounder) -> float:
        held = {name: rounded.cut(amount, 2) for name, amount in theirs.items()}
        owed = rounded(bank.over_liabilities(measure), -1)
        return (bank.over_assets(held, measure) - owed)[q - 1]

    gaps = bank.gap(theirs, measure)
    for q, gap in enumerate(gaps, start=1):
        to_tens = Rounding.of("the liabilities' side, to tens", partial(against_its_equation, q))
        yield f"table-4.gap-{q}.m-vector", Number(gap, Bank.gap, to_tens)
    curves = inputs.curve.svensson, inputs.moved_curve.svensson
    change = predicted_equity_change(gaps, shift_vector(*curves, inputs.horizon, inputs.order))
    yield "change.m-vector", Number(change, predicted_equity_change)


def _m_absolute_column(ours: Allocation, theirs: Replayed) -> Entries:
    by = m_absolute_bank_model
    misprint = Misprint([f"table-4.{row}.m-absolute" for row in ("income", "gap-1", "gap-2")])
    for n, (name, held) in enumerate(ours.holdings.items(), start=1):
        rounding = Rounding(_TABULATED, theirs[ROUNDED][name], theirs[UNROUNDED][name])
        yield f"table-4.a{n}.m-absolute", Number(held, by, misprint if n == 5 else rounding)
    yield "table-4.income.m-absolute", Number(ours.income / MONTHS, by)


def _m_absolute_gaps(inputs: Inputs, absolute: Allocation, theirs: Replayed) -> Entries:
    their_gap, unrounded = (
        inputs.bank.gap(theirs[how], tabulated_m_vector(inputs, how))
        for how in (ROUNDED, UNROUNDED)
    )
    left = inputs.bank.gap(absolute.holdings, inputs.m_vector)
    for q, gap in enumerate(left, start=1):
        rounding = Rounding(_TABULATED, their_gap[q - 1], unrounded[q - 1])
        yield f"table-4.gap-{q}.m-absolute", Number(gap, Bank.gap, rounding)

    shift = shift_vector(
        inputs.curve.svensson, inputs.moved_curve.svensson, inputs.horizon, max(inputs.order, 2)
    )
    one_reading = Fact(
        "just one of the four readings of (20) gives the printed X1",
        lambda printed: (
            [round(x, 6) for x in first_shift_readings(inputs).values()].count(printed("x1")) == 1
        ),
    )
    yield "equation-20", _second_curve(inputs, one_reading)
    yield (
        "x1",
        Missing(
            "moved_curve.lambda2",
            shift_vector,
            shift[0],
            supports=[Near("our reading of (20)", shift[0])],
        ),
    )
    reason = "the range over every reading of (20), and any rounding of the two curves"
    tried = second_shift_readings(inputs)
    arbitrary = [round(x, 6) for x in second_shift_blind_search(inputs)]
    yield (
        "x2",
        Number(
            shift[1],
            shift_vector,
            Bound(reason, *second_shift_range(inputs)),
            supports=[Near("the slope with a factor t lost", tried[LOST_FACTOR])],
            figures={
                "tried": len(tried),
                "arbitrary": len(arbitrary),
                "matches": arbitrary.count(round(tried[LOST_FACTOR], 6)),
            },
        ),
    )

    by, kept = predicted_equity_change, slice(inputs.order)
    no_minus = Slip(
        "the minus of (8) dropped, on the printed X2",
        lambda printed: -by(their_gap, np.r_[shift[0], printed("x2"), shift[2:]][kept]),
    )
    yield "change.m-absolute", Number(by(left, shift[kept]), by, no_minus)


def _second_curve(inputs: Inputs, one_reading: Fact) -> Formula:
    mended = (
        "0.0448 - 0.0304*exp(-0.1003*t) + 0.0573*0.1003*t*exp(-0.1003*t)"
        " + 0.0992*0.0471*t*exp(-0.0471*t)"
    )
    # Equation (2) has one decay rate in that term, which shows the slip without any use of X1.
    misprint = Misprint(["equation-2"], mended=mended)
    cases = _forwards(inputs.moved_curve.svensson)
    return Formula(cases, SvenssonCurve.discount, misprint, supports=[one_reading])


def _scenario(inputs: Inputs, vector: Allocation, absolute: Allocation) -> Entries:
    """The cut in rates that the text describes, set against the curve that stands for it."""
    bank, curve, moved = inputs.bank, inputs.curve.svensson, inputs.moved_curve.svensson
    cut, by = stated_cut(inputs), Bank.equity_change

    def change(allocation: Allocation, to: Curve) -> float:
        return by(bank, allocation.holdings, curve, to, inputs.horizon)

    one_year, five_years = moved.zero_rate([1, 5]) - curve.zero_rate([1, 5])
    ours, rival = (change(each, curve.shifted(cut)) for each in (vector, absolute))
    figures = {
        "cut": -1e4 * cut,
        "fall": -1e4 * one_year,
        "share": -one_year / float(curve.zero_rate(1)),
        "rise": 1e4 * five_years,
        "vector_loss": -ours,
        "absolute_loss": -rival,
        "absolute_gain": change(absolute, moved),
    }
    shown = (
        f"the one-year zero rate moves by {1e4 * one_year:+.0f} bp and the five-year by "
        f"{1e4 * five_years:+.0f} bp, where the deposit rate is cut by {-1e4 * cut:.0f} bp"
    )
    all_fall = bool(one_year < 0 and five_years < 0)
    yield "scenario", Statement(all_fall, shown, stated_cut, figures=figures)
    shown = f"after a parallel cut of {-1e4 * cut:.0f} bp its equity changes by {rival:+.2f}"
    gains = Fact("it gains on the curve of equation (20)", change(absolute, moved) > 0)
    yield "conclusion.loss", Statement(rival < 0, shown, by, figures=figures, supports=[gains])

    small = change(absolute, curve.shifted(cut / 100))
    shown = (
        f"the M-absolute bank's equity changes by {small:+.2f} after a hundredth of that cut and "
        f"by {rival:+.2f} after all of it, which changes the M-vector bank's by {ours:+.2f}"
    )
    holds = abs(ours) < abs(small) < abs(rival)
    yield (
        "m-absolute-small-shifts",
        Statement(holds, shown, by, figures={"small": -small, "large": -rival}),
    )


def _cross_reference(inputs: Inputs) -> Statement:
    """Whether Table 3 can have the row of gaps that the text looks for in it."""
    gaps_row = len(inputs.assets) + 2  # after the holdings and the income
    most_rows = len(inputs.limits) + 2  # with the total of assets, and no holding below zero
    shown = f"the text cites row {gaps_row}, and Table 3 has at most {most_rows} rows"
    in_table_4 = Misprint(["table-4.gap-1.m-absolute", "table-4.gap-2.m-absolute"])
    return Statement(gaps_row <= most_rows, shown, _cross_reference, in_table_4)


def _conclusions(inputs: Inputs, vector: Allocation, absolute: Allocation) -> Entries:
    bank, curve, by = inputs.bank, inputs.curve.svensson, Bank.equity_change
    moves = [inputs.moved_curve.svensson, *trial_moves(curve).values()]
    ours, rival = (
        np.array([by(bank, each.holdings, curve, moved, inputs.horizon) for moved in moves])
        for each in (vector, absolute)
    )
    # The same test as for Chen's "exactly": see the ledger's explanation.
    figures = {
        "left": abs(ours[0] / rival[0]),
        "of_equity": abs(ours[0]) / bank.equity,
        "worst": np.abs(ours).max() / bank.equity,
    }
    shown = f"its equity changes by {ours[0]:+.2f}, and the M-absolute bank's by {rival[0]:+.2f}"
    yield "conclusion.complete", Statement(figures["left"] < 0.1, shown, by, figures=figures)
    yield "conclusion.better", Statement(abs(ours[0]) < abs(rival[0]), shown, by)
    most = np.abs(ours).max(), np.abs(rival).max()
    shown = (
        f"over {len(moves)} moves its equity changes by at most {most[0]:.2f}, against "
        f"{most[1]:.2f}, and by less in {(np.abs(ours) < np.abs(rival)).sum()} of them"
    )
    yield "conclusion.twists", Statement(most[0] < most[1], shown, by)

    largest = [
        max(high for _, high in each.ranges().values()) / bank.size for each in (vector, absolute)
    ]
    shown = "the largest holding is {:.0%} of the assets, against {:.0%}".format(*largest)
    yield "conclusion.diversified", Statement(largest[0] < largest[1], shown, allocate)
    short = [
        sum(each.holdings[loan.name] for loan in inputs.assets[4:6]) / bank.size
        for each in (absolute, vector)
    ]
    shown = "loans of under a year are {:.1%} of its assets, against {:.1%}".format(*short)
    yield "conclusion.short-loans", Statement(short[0] < short[1] / 10, shown, allocate)
    margin = (vector.income - inputs.interest_paid) / MONTHS
    shown = f"interest earned exceeds interest paid by {margin:.2f} a month"
    yield "conclusion.profitable", Statement(margin > 0, shown, allocate)
