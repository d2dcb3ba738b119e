"""The evidence on the paper's second half: the bank, its formulas and its two models."""

from collections.abc import Callable
from dataclasses import replace
from operator import attrgetter
from typing import Any

from analysis.portfolios import (
    BalanceSheet,
    GapBank,
    Plan,
    best_plan,
    convexity_gap,
    convexity_model,
    duration_model,
    money_duration_gap,
    solve,
    weighted,
)
from analysis.studies import evidence as ev
from analysis.studies.wang_zhang import plans, replays
from analysis.studies.wang_zhang.inputs import Inputs
from analysis.studies.wang_zhang.revaluation import stated_change, value_changes
from analysis.valuation import predicted_change

_SMALL_SHIFT = 1e-4


def table_4(inputs: Inputs) -> ev.Entries:
    bank = inputs.bank
    models = {
        "duration": weighted(duration_model(bank), inputs.duration_weights),
        "convexity": weighted(convexity_model(bank), inputs.convexity_weights),
    }
    for column, model in models.items():
        for row, entry in _column(bank, model):
            if (row, column) != ("buy-mbs", "convexity"):  # lost in our copy
                yield f"table-4.{row}.{column}", entry
    gap = _convexity_gap(bank, inputs)
    yield "table-4.convexity-over.convexity", gap
    yield "closing.curvature", gap
    opening = bank.opening
    yield "opening.assets", ev.Number(opening.assets, BalanceSheet)
    yield "opening.funding", ev.Number(opening.deposits + opening.equity, BalanceSheet)


def _column(bank: GapBank, model: Any) -> ev.Entries:
    plan, solution = best_plan(bank, model), solve(model)
    ours = plan.closing

    def number(value: float, cell: Callable[[Any], float] | None = None) -> ev.Number:
        """Our value, with a way to read the paper's from the table that it rounded."""
        if cell is None:
            return ev.Number(value, best_plan)
        rounding = ev.Rounding.of(
            "of the growth factors", lambda how: cell(replays.rounded_table(bank, plan, how))
        )
        return ev.Number(value, best_plan, rounding)

    yield "place", number(plan.bought["placed"], attrgetter("placed"))
    yield "borrow", ev.Tied(*solution.optimal_range(model.S["borrowed"]), solve)
    yield "lend", number(plan.bought["loans"])
    yield "take", number(plan.sold["deposits"])
    for item in ("bonds", "mbs"):
        yield f"buy-{item}", number(plan.bought[item])
        yield f"sell-{item}", number(plan.sold[item])
    for item in ("cash", "bonds", "loans", "mbs", "assets", "deposits"):
        yield item, number(getattr(ours, item), attrgetter(f"closing.{item}"))
    yield "placed", ev.Missing("money_rate", best_plan, ours.placed)
    yield "borrowed", ev.Tied(*solution.optimal_range(model.end["borrowed"]), solve)
    yield "equity", number(ours.equity, attrgetter("equity_cut_off"))
    funding = ours.deposits + ours.borrowed + ours.equity
    yield "funding", number(funding, lambda table: table.closing.deposits + table.equity_cut_off)
    shortfall, goal = solution.value(model.pr["under"]), bank.profit_target + bank.opening.equity
    yield "profit-over", number(solution.value(model.pr["over"]))
    yield "profit-under", number(shortfall, lambda table: goal - table.equity_cut_off)
    yield "duration-over", _duration_gap(bank, plan, solution.value(model.irr["over"]))
    yield "duration-under", number(solution.value(model.irr["under"]))
    if "convexity" in model.miss:
        yield "convexity-under", number(solution.value(model.CX["under"]))


def _duration_gap(bank: GapBank, plan: Plan, value: float) -> ev.Number:
    """The closing duration gap, with either sign. Its last digits have no known cause."""
    readings = replays.duration_gap_readings(bank, plan)
    four_places = readings["exact amounts, durations to 4 decimals"]
    sign = 1 if value >= 0 else -1
    near = ev.Near(
        "the gap with durations of four decimals",
        sign * four_places,
        within=replays.rounding_allowance(plan.closing),
    )
    supports: list[ev.Support] = [near, ev.NoneOf([sign * gap for gap in readings.values()])]
    return ev.Number(value, money_duration_gap, figures={"tried": len(readings)}, supports=supports)


def _convexity_gap(bank: GapBank, inputs: Inputs) -> ev.Number:
    """A gap that the print misses by about 425, the convexity of a security no longer held."""
    plan = plans.convexity_plan(bank, inputs)
    rounded = plans.convexity_plan(replays.with_rounded_growth(bank), inputs)
    allowance = replays.rounding_allowance(rounded.closing)
    gaps = sorted((plan.convexity_gap, rounded.convexity_gap))
    reason = "keeping four decimals in the growth factors and the convexities moves it no further"
    replay = replays.gap_as_printed(bank, rounded.closing)
    others = list(replays.convexity_gap_readings(bank, plan).values())
    return ev.Number(
        plan.convexity_gap,
        convexity_gap,
        ev.Bound(reason, gaps[0] - allowance, gaps[1] + allowance),
        figures={
            "allowance": allowance,
            "rounded": rounded.convexity_gap,
            "from_table": replays.gap_as_printed(bank, replays.rounded_table(bank, plan).closing),
            "tried": len(others),
        },
        supports=[
            ev.Near("(G.3) as printed, with four-decimal growth factors", replay, allowance),
            ev.Fact("the plan holds no mortgage security", plan.closing.mbs == 0),
            ev.NoneOf(others),
        ],
    )


def comments(inputs: Inputs) -> ev.Entries:
    bank = inputs.bank
    first, second = plans.duration_plan(bank, inputs), plans.convexity_plan(bank, inputs)
    for name, sheet in (("opening", bank.opening), ("closing", second.closing)):
        yield f"{name}.capital-ratio", ev.Number(sheet.equity / sheet.assets, BalanceSheet)
    before, after = money_duration_gap(bank, bank.opening), second.duration_gap
    unmodified = ev.Slip(
        "maturities in place of modified durations", -replays.gap_by_maturities(bank)
    )
    yield "opening.slope", ev.Number(-before, money_duration_gap, unmodified)
    yield "closing.slope", _duration_gap(bank, second, -after)
    shown = f"the duration gap goes from {before:,.1f} to {after:,.1f}"
    yield "text.less-risk", ev.Statement(abs(after) < abs(before), shown, money_duration_gap)
    same = plans.same_sheet(first, second)
    if same:
        shown = "the two closing balance sheets are the same"
    else:
        shown = "the two closing balance sheets differ"
    yield "text.same-plan", ev.Statement(same, shown, plans.same_sheet)
    exact = stated_change(bank, second.closing, 0.02)
    gain = exact - stated_change(bank, first.closing, 0.02)
    shown = f"after a rise of 2 points their equity differs by {gain:z.4f}"
    one_bank = ev.Fact("both models end with the same balance sheet", same)
    yield "text.safer", ev.Statement(round(gain, 6) > 0, shown, value_changes, supports=[one_bank])
    curvature = 2 * second.convexity_gap  # the gap includes the half
    line, curve = (abs(predicted_change(0.02, after, c) - exact) for c in (0, curvature))
    shown = f"at 2 points, duration misses by {line:.3f}, and with convexity by {curve:.3f}"
    yield "text.more-exact", ev.Statement(curve < line, shown, value_changes)


def formulas(inputs: Inputs) -> ev.Entries:
    """That bank has sold its MBS, so full revaluation is exact. (G.2) meets the opening one too."""
    bank, h = inputs.bank, _SMALL_SHIFT
    closing = plans.convexity_plan(bank, inputs).closing

    def symbols(sheet: BalanceSheet) -> dict[str, float]:
        empty = BalanceSheet(0, 0, 0, 0, 0, time=sheet.time)
        found = {"MBS": sheet.mbs, "ED": bank.mbs_duration, "ECX": replays.SECURITY_CX}
        for letter, item in {"S": "bonds", "L": "loans", "D": "deposits"}.items():
            one = replace(empty, **{item: 1})
            found[letter] = getattr(sheet, item)
            found[f"MD_{letter}"] = abs(money_duration_gap(bank, one))
            found[f"CX_{letter}"] = abs(convexity_gap(bank, one)) * found[letter]
        return found

    def slope(sheet: BalanceSheet) -> float:
        return (stated_change(bank, sheet, -h) - stated_change(bank, sheet, h)) / (2 * h)

    cases = [(symbols(sheet), slope(sheet)) for sheet in (bank.opening, closing)]
    yield "formula.g2", ev.Formula(cases, value_changes)
    held = symbols(closing)
    up, down = stated_change(bank, closing, h), stated_change(bank, closing, -h)
    yield "formula.g3", ev.Formula([(held, (up + down) / (2 * h**2))], value_changes)
    totals = {
        "A": closing.assets,
        "K": closing.deposits / closing.assets,
        "D_A": money_duration_gap(bank, replace(closing, deposits=0)) / closing.assets,
        "D_L": held["MD_D"],
        "CX_A": held["CX_S"] + held["CX_L"],
        "CX_L": held["CX_D"],
        "dR": h,
    }
    yield "formula.equity", ev.Formula([(totals, up)], value_changes)


def sensitivity(inputs: Inputs) -> ev.Entries:
    def agree(bank: GapBank) -> bool:
        first, second = plans.duration_plan(bank, inputs), plans.convexity_plan(bank, inputs)
        return plans.same_sheet(first, second)

    names = ("max_new_deposits", "loan_rate", "mbs_duration")
    nearby = [{name: getattr(inputs, name) * by} for name in names for by in (0.8, 1.2)]
    count = sum(agree(replace(inputs.bank, **change)) for change in nearby)
    shown = f"they agree in {count} of {len(nearby)} cases with one input moved by a fifth"
    yield "text.stable", ev.Statement(count == len(nearby), shown, plans.same_sheet)


def no_cap(inputs: Inputs) -> ev.Entries:
    bank = plans.uncapped(inputs.bank)
    first, second = plans.duration_plan(bank, inputs), plans.convexity_plan(bank, inputs)
    for name, plan, by in (
        ("duration", first, plans.duration_plan),
        ("convexity", second, plans.convexity_plan),
    ):
        yield f"uncapped.{name}.profit", ev.Number(plan.profit, by)
        yield f"uncapped.{name}.duration-gap", ev.Number(plan.duration_gap, by)
    span = plans.open_convexity_gaps(bank, weighted(duration_model(bank), inputs.duration_weights))
    yield "uncapped.duration.convexity-gap", ev.Tied(*span, plans.open_convexity_gaps)
    yield "uncapped.convexity.convexity-gap", _convexity_gap(bank, inputs)
    yield "uncapped.differ", _more_convex(first, second)
    yield "uncapped.safer", _loses_less(bank, first, second)


def objective(inputs: Inputs) -> ev.Entries:
    bank = replace(plans.uncapped(inputs.bank), profit_target=inputs.profit_target / 10)
    model = weighted(convexity_model(bank), inputs.convexity_weights)
    low, high = plans.open_convexity_gaps(bank, model)
    shown = (
        f"uncapped, and with a tenth of the profit target, every gap from {low:z,.0f} to "
        f"{high:z,.0f} is equally optimal"
    )
    figures = {"least": low, "most": high}
    maximises = ev.Statement(high - low < 1, shown, plans.open_convexity_gaps, figures=figures)
    yield "objective.maximises", maximises


def _more_convex(first: Plan, second: Plan) -> ev.Statement:
    shown = f"the gap rises from {first.convexity_gap:z,.0f} to {second.convexity_gap:z,.0f}"
    return ev.Statement(second.convexity_gap > first.convexity_gap + 1, shown, convexity_gap)


def _loses_less(bank: GapBank, *compared: Plan) -> ev.Statement:
    first, second = (
        min(stated_change(bank, plan.closing, shift) for shift in (-0.02, 0.02))
        for plan in compared
    )
    shown = (
        f"the worse of two shocks of 2 points changes equity by {second:z.2f}, against {first:z.2f}"
    )
    return ev.Statement(second > first, shown, stated_change)
