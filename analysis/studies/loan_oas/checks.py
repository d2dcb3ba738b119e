"""The evidence on each of the loan paper's claims: its curve and tree, then its loan."""

import math
from functools import partial
from itertools import chain

import numpy as np

from analysis.options import (
    CallableLoan,
    CallableRisk,
    Tree,
    callable_bond,
    callable_price,
    callable_risk,
    first_order_moments,
    fit_tree,
    option_adjusted_spread,
)
from analysis.options.tree import branch_probabilities
from analysis.studies import evidence as ev
from analysis.studies.evidence import Entries, Evidence
from analysis.studies.loan_oas.closed_form import closed_form_risk, hedged_changes
from analysis.studies.loan_oas.inputs import Inputs
from analysis.studies.loan_oas.long_loan import fair_rate
from analysis.studies.loan_oas.replays import NODES, PrintedTree
from analysis.valuation import Curve, effective_convexity, effective_duration, present_value

_STEPS_PAST_THE_TURN = 100


def evidence(inputs: Inputs) -> dict[str, Evidence]:
    """Each claim's evidence, by its id in `data/claims/loan-oas.yml`."""
    return dict(chain(tree_evidence(inputs), loan_evidence(inputs)))


def tree_risk(inputs: Inputs) -> CallableRisk:
    """The loan's prices, effective duration and convexity, by the five steps of section 3.1.

    The tree is fitted to the curve, and the spread found that gives the loan's price. Then the
    curve is moved up and down, the tree fitted again, and the loan priced at that same spread.
    """
    tree, loan = inputs.tree, inputs.loan
    spread = option_adjusted_spread(tree, loan, inputs.price)
    return callable_risk(tree, loan, spread, inputs.shift)


def tree_evidence(inputs: Inputs) -> Entries:
    tree = inputs.tree
    for part in (_curve, _lattice, _width, _fit, _formulas):
        yield from part(inputs, tree)


def _curve(inputs: Inputs, tree: Tree) -> Entries:
    def their_rate(years: float, rounded: ev.Rounder) -> float:
        return inputs.level + inputs.slope * rounded(math.log(years), 2)

    for name, years in zip(
        ("quarter", "half-year", "three-quarters"), tree.times[1:], strict=False
    ):
        short_log = ev.Rounding.of("the logarithm, to two decimals", partial(their_rate, years))
        rate = float(tree.curve.zero_rate(years))
        yield f"curve.{name}", ev.Number(rate, Curve.zero_rate, short_log)
    rates = tree.curve.zero_rate(np.arange(1, 121) / 4)
    shown = f"it rises at each quarter from {rates[0]:.2%} to {rates[-1]:.2%} at 30 years"
    yield "curve.rises", ev.Statement(bool((np.diff(rates) > 0).all()), shown, Curve.zero_rate)


def _lattice(inputs: Inputs, tree: Tree) -> Entries:
    lattice = tree.lattice
    yield "lattice.spacing", ev.Number(lattice.spacing, first_order_moments)
    cases = [
        ({"sigma": each.volatility, "dt": each.step}, each.tree.lattice.spacing)
        for each in (inputs, inputs.changed(volatility=0.03, steps=5))
    ]
    yield "spacing-formula", ev.Formula(cases, first_order_moments)
    for name, j in (NODES | {"root": 0}).items():
        yield f"lattice.{name}", ev.Number(j * lattice.spacing, first_order_moments)

    def middle(up: float, down: float, rounded: ev.Rounder) -> float:
        return 1 - rounded(up, 3) - rounded(down, 3)

    for node, j in {"a": 0, "b": 1, "c": 0, "d": -1}.items():
        up, _, down = chances = lattice.probabilities[lattice.width + j]
        remainder = ev.Rounding.of("the outer two, to 0.1%", partial(middle, up, down))
        for branch, chance in zip(NODES, chances, strict=True):
            found = ev.Number(chance, branch_probabilities, remainder if branch == "m" else None)
            yield f"probability.{node}.{branch}", found
    totals = _wide_tree(inputs).lattice.probabilities.sum(axis=1)
    shown = f"at each of {totals.size} nodes, under all three branchings, the sum is 1"
    yield "sum-to-one", ev.Statement(np.allclose(totals, 1), shown, branch_probabilities)
    for name in ("standard", "upward", "downward"):
        yield f"branching.{name}", ev.Missing("formulas", branch_probabilities)


def _width(inputs: Inputs, _: Tree) -> Entries:
    variants = [inputs, *(inputs.changed(mean_reversion=a) for a in (0.1, 0.3, 1, 2))]
    lattices = [_wide_tree(each).lattice for each in variants]
    cases = [
        ({"sigma": each.volatility, "a": each.mean_reversion, "dt": each.step}, lattice.width)
        for each, lattice in zip(variants, lattices, strict=True)
    ]
    # The printed probabilities depend on a and not on σ, so only a can keep them positive.
    witnesses = ["probability.b.u", "probability.b.d"]
    one_letter = ev.Misprint(witnesses, mended="j_max = ceil(0.184/(a*dt))")
    yield "j-max", ev.Formula(cases, first_order_moments, one_letter)
    # From the offsets themselves: a lattice clips its own, and so could not fail.
    offsets = [each.nodes * (1 - each.moments.pull) - each.centres for each in lattices]
    mended = ev.Fact(
        f"with a in the rule they are positive at each of {len(lattices)} speeds of mean reversion",
        bool(branch_probabilities(np.concatenate(offsets)).min() > 0),
    )
    last_standard_node = math.ceil(0.184 / (inputs.volatility * inputs.step)) - 1
    least = branch_probabilities(-lattices[1].moments.pull * last_standard_node).min()
    shown = f"with the rule as printed and a = {variants[1].mean_reversion:g}, one is {least:.2f}"
    misprint = ev.Misprint(witnesses)
    yield (
        "always-positive",
        ev.Statement(bool(least > 0), shown, branch_probabilities, misprint, supports=[mended]),
    )


def _wide_tree(inputs: Inputs) -> Tree:
    steps = _STEPS_PAST_THE_TURN
    return fit_tree(inputs.curve, inputs.model, steps * inputs.step, steps, first_order_moments)


def _fit(inputs: Inputs, tree: Tree) -> Entries:
    def for_a_year(node: str, printed: ev.Printed) -> float:
        return printed(f"probability.a.{node}") * math.exp(-printed("shift.b0"))

    def from_its_shift(step: int, j: int, printed: ev.Printed) -> float:
        return float(PrintedTree(inputs, printed).rates(step, np.array(j)))

    def b1(printed: ev.Printed) -> float:
        return PrintedTree(inputs, printed).shift_by_equation_4()

    def b2(printed: ev.Printed) -> float:
        # The shifts of a fitted tree add up to the zero rate's, plus a term of the lattice alone.
        of_lattice = math.log(tree.lattice_prices[3]) / inputs.step
        earlier = printed("shift.b0") + printed("shift.b1")
        return 3 * printed("curve.three-quarters") + of_lattice - earlier

    for node, price in zip(NODES, tree.state_prices(1)[::-1], strict=True):
        slip = ev.Slip("a quarter discounted as a year", partial(for_a_year, node))
        yield f"state-price.{node}", ev.Number(price, Tree.state_prices, slip)
    diagnoses = [
        None,
        ev.Contradiction("its state prices and half-year rate, in equation 4", b1),
        ev.Contradiction("its first two shifts and nine-month rate, on a tree that fits", b2),
    ]
    for step, diagnosis in enumerate(diagnoses):
        yield f"shift.b{step}", ev.Number(tree.shifts[step], fit_tree, diagnosis)
        for j, rate in enumerate(tree.rates(step), start=-step):
            slip = ev.Slip("the printed shift", partial(from_its_shift, step, j))
            node = "middle" if j == 0 else f"up-{j}" if j > 0 else f"down-{-j}"
            yield f"rate.step-{step}.{node}", ev.Number(rate, Tree.rates, slip)
    yield "second-step", ev.Missing("figures", Tree.state_prices)


def _formulas(inputs: Inputs, _: Tree) -> Entries:
    trees = [each.tree for each in (inputs, inputs.changed(volatility=0.03, level=0.02))]
    root = [
        ({"p": tree.lattice.probabilities[tree.lattice.width, 0], "b0": tree.shifts[0]}, price)
        for tree in trees
        for price in tree.state_prices(1)[-1:]
    ]
    first = [({"R": tree.curve.zero_rate(inputs.step)}, tree.shifts[0]) for tree in trees]
    yield "first-shift", ev.Formula(first, fit_tree)
    yield "equation-3", ev.Formula(root, Tree.state_prices)
    for step, name in ((1, "equation-4"), (2, "equation-for-b2")):
        cases = [
            (
                {
                    "B": tree.state_prices(step),
                    "b": tree.shifts[step],
                    "j": np.arange(-step, step + 1),
                    "dr": tree.lattice.spacing,
                },
                float(tree.curve.discount(tree.times[step + 1])),
            )
            for tree in trees
        ]
        yield name, ev.Formula(cases, Curve.discount)


def loan_evidence(inputs: Inputs) -> Entries:
    tree = inputs.tree
    spread = option_adjusted_spread(tree, inputs.loan, inputs.price)
    for part in (_payments, _paths, _risk, _conclusions, _advice):
        yield from part(inputs, tree, spread)


def _payments(inputs: Inputs, tree: Tree, spread: float) -> Entries:
    loan = inputs.loan
    due, early = loan.flows.amounts[0], loan.call_amounts[0]
    swapped = ev.Misprint(["repayment-formula"], "transposed")
    yield "repayment", ev.Number(due, callable_bond, swapped)
    yield "repayment-formula", ev.Formula([({}, due)], callable_bond)
    worth_paying = ev.Bound(
        "above that, keeping the loan is cheaper at every node of the printed tree",
        low=0,
        high=lambda printed: PrintedTree(inputs, printed).most_if_kept(),
    )
    yield "early-repayment", ev.Number(early, callable_bond, worth_paying)
    held_to_maturity = ev.Bound(
        "at any higher spread the paths of the paper's own tree are worth less than the price, "
        "and the borrower's option can only lower their value",
        high=lambda printed: PrintedTree(inputs, printed).path_spread(),
    )
    static = option_adjusted_spread(tree, CallableLoan(loan.flows), inputs.price)
    on_our_tree = ev.Fact(
        f"on a tree that fits the curve the same reasoning gives a limit of {1e4 * static:.2f}, "
        "and that our value obeys it",
        spread <= static,
    )
    yield (
        "oas",
        ev.Number(
            spread,
            option_adjusted_spread,
            held_to_maturity,
            supports=[
                on_our_tree,
                ev.NoneOf(lambda p: list(PrintedTree(inputs, p).spreads_by_reading())),
            ],
            figures={"tried": lambda p: PrintedTree(inputs, p).spreads_by_reading().size},
        ),
    )
    shown = f"it is {1e4 * spread:.1f} bp, and the static spread {1e4 * static:.1f} bp"
    yield "above-static", ev.Statement(spread > static, shown, option_adjusted_spread)
    rest = due * np.exp(-tree.rates(1) * inputs.step)
    call = tree.state_prices(1) @ np.maximum(rest - early, 0)
    straight, price = present_value(loan.flows, tree.curve), callable_price(tree, loan)
    shown = f"{straight:.4f} less a call of {call:.4f}, priced on its own, is {price:.4f}"
    yield "less-a-call", ev.Statement(math.isclose(straight - call, price), shown, callable_price)
    yield "equation-2", ev.Missing("formulas", callable_price)
    yield "figures", ev.Missing("figures", callable_price)


def _paths(inputs: Inputs, tree: Tree, spread: float) -> Entries:
    """The path formulas on a tree that fits, against the value of the sum that they discount."""
    lattice, curve = tree.lattice, tree.curve.shifted(spread)
    chances = lattice.probabilities[lattice.width - 1 : lattice.width + 2, ::-1]
    due, rates = inputs.loan.flows.amounts[0], tree.rates(1)
    common = {"F": due, "OAS": spread}
    held = common | {
        "p": chances[1][:, None] * chances,
        "r1": rates[:, None],
        "r2": np.lib.stride_tricks.sliding_window_view(tree.rates(2), 3),
    }
    prepaid = common | {"p": chances[1], "r1": rates}
    first, second = (np.exp(-(tree.rates(step) + spread) * inputs.step) for step in (0, 1))
    mended = {"held": first[0] * chances[1] @ second, "prepaid": first[0]}
    for name, symbols, step in (("held", held, 2), ("prepaid", prepaid, 1)):
        value = due * float(curve.discount(tree.times[step]))
        right_steps = ev.Fact(
            "the formula holds with continuous rates from step 0 on",
            math.isclose(due * mended[name], value),
        )
        figures = {
            "as_printed": lambda p: 1e4 * PrintedTree(inputs, p).path_spread(first_step=1),
            "mended": lambda p: 1e4 * PrintedTree(inputs, p).path_spread(first_step=0),
        }
        yield (
            f"paths.{name}",
            ev.Formula([(symbols, value)], present_value, figures=figures, supports=[right_steps]),
        )


def _risk(inputs: Inputs, tree: Tree, spread: float) -> Entries:
    price, shift = inputs.price, inputs.shift
    risk, limit = tree_risk(inputs), closed_form_risk(inputs)
    in_closed_form = {"duration": limit.duration, "convexity": limit.convexity}
    most = math.exp(shift * inputs.years)
    reach = ev.Bound(
        "no payment is discounted for longer than the loan's life", price / most, price * most
    )
    yield (
        "risk.price-up",
        ev.Number(risk.price_up, tree_risk, reach, figures={"most": price * (most - 1)}),
    )
    yield "risk.price-down", ev.Number(risk.price_down, tree_risk, reach)

    def theirs(printed: ev.Printed, divisor: float) -> CallableRisk:
        return CallableRisk(price, printed("risk.price-up"), printed("risk.price-down"), divisor)

    by_equation = ev.Contradiction("its prices, in equation 1", lambda p: theirs(p, shift).duration)
    yield "risk.duration", ev.Number(risk.duration, tree_risk, by_equation, figures=in_closed_form)
    doubled = ev.Slip("its prices, with twice the shift", lambda p: theirs(p, 2 * shift).convexity)
    undivided = ev.Near(
        "a shift of 100 bp, with no division by the price",
        lambda p: price * theirs(p, 0.01).convexity,
    )
    figures = in_closed_form | {"by_formula": lambda p: theirs(p, shift).convexity}
    yield (
        "risk.convexity",
        ev.Number(risk.convexity, tree_risk, doubled, supports=[undivided], figures=figures),
    )
    # Without its option the loan is a zero, whose duration is its life.
    straight = callable_risk(tree, CallableLoan(inputs.loan.flows), spread, shift)
    symbols = {"P0": straight.price, "P_up": straight.price_up, "P_down": straight.price_down}
    cases = [(symbols | {"dr": shift}, inputs.years)]
    yield "equation-1.duration", ev.Formula(cases, effective_duration)
    yield "equation-1.convexity", ev.Missing("formulas", effective_convexity)


def _conclusions(inputs: Inputs, tree: Tree, spread: float) -> Entries:
    """Judged in the paper's model itself, free of the coarseness of any tree."""
    risk, by = closed_form_risk(inputs), closed_form_risk
    straight = callable_risk(tree, CallableLoan(inputs.loan.flows), spread, inputs.shift)
    durations = f"it is {risk.duration:.3f}, and {straight.duration:.3f} without the option"
    yield "conclusion.positive-duration", ev.Statement(risk.duration > 0, durations, by)
    shortened = round(risk.duration, 3) < round(straight.duration, 3)
    yield "conclusion.ordinary-duration", ev.Statement(shortened, durations, by)
    shown = f"it is {risk.convexity:.1f} in closed form"
    yield "conclusion.negative-convexity", ev.Statement(risk.convexity < 0, shown, by)

    loss, gain = 1 - risk.price_up / risk.price, risk.price_down / risk.price - 1
    straight_loss = 1 - straight.price_up / straight.price
    straight_gain = straight.price_down / straight.price - 1
    figures = {"loss": loss, "gain": gain, "straight_loss": straight_loss}
    shown = (
        f"the rise costs {loss:.4%} and the fall gains {gain:.4%}, against {straight_loss:.4%} "
        f"and {straight_gain:.4%} without the option"
    )
    lopsided = ev.Fact("a rise in rates costs more than an equal fall gains", loss > gain)
    more_sensitive = loss > straight_loss or gain > straight_gain
    yield (
        "conclusion.lopsided",
        ev.Statement(more_sensitive, shown, by, figures=figures, supports=[lopsided]),
    )
    # The paper's own printed prices say what it means by an enormous effect. We ask for half.
    shown = f"the rise costs {loss:.4%} of the price, under half of what the paper prints"
    enormous = ev.Statement(
        lambda printed: loss > (1 - printed("risk.price-up") / inputs.price) / 2,
        shown,
        by,
        figures=figures,
    )
    yield "conclusion.enormous", enormous


def _advice(inputs: Inputs, tree: Tree, spread: float) -> Entries:
    """The three recommendations of section 4, each tried on the paper's own loan."""

    def option_cost(terms: Inputs) -> float:
        without = callable_price(tree, CallableLoan(terms.loan.flows), spread)
        return without - callable_price(tree, terms.loan, spread)

    free, charged = option_cost(inputs), option_cost(inputs.changed(penalty=0.001))
    shown = f"a penalty of 0.1% takes the option's value from {free:.4f} to {charged:.4f}"
    yield "advice.penalty", ev.Statement(charged < free, shown, callable_price)
    life = inputs.long_years
    long_tree = fit_tree(inputs.curve, inputs.model, life, 2 * life)
    fair, locked = (fair_rate(long_tree, life, 0, first_call) for first_call in (0, life))
    shown = (
        f"a {life}-year loan is worth par at {fair:.2%} with the option, and {locked:.2%} without"
    )
    yield "advice.pricing", ev.Statement(fair > locked, shown, fair_rate)
    changes = hedged_changes(inputs, np.array([-0.01, 0.01]))
    plain, hedged = abs(changes.by_duration).max(), abs(changes.with_option).max()
    shown = (
        f"after 100 bp either way, a hedge of duration alone misses by up to {plain:.4f} per 100 "
        f"lent, and one with a call option by {hedged:.4f}"
    )
    yield "advice.hedging", ev.Statement(hedged < plain, shown, hedged_changes)
