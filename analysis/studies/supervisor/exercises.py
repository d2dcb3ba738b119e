"""The chapter's exercises, their answers, and the mistakes that students usually make in them."""

from typing import Any

import numpy as np
import pyomo.environ as pyo

from analysis.portfolios import income_model, solve, with_shocks
from analysis.studies import wang_zhang, yang_cheng
from analysis.studies.answers import BASIS_POINTS, DECIMAL, Answer
from analysis.studies.inputs import Draw
from analysis.studies.supervisor.banks import treated_bank
from analysis.studies.supervisor.inputs import Inputs, Treatment
from analysis.valuation import CashFlows, Rate, predicted_change, shock_sizes, shock_table
from analysis.valuation.shocks import outlier_test


def drawn(draw: Draw) -> dict[str, Any]:
    """The parameters of one student's homework, where they differ from the published ones."""
    # With the long shock at a little under half of the short, exercise 2 keeps its worst scenario.
    short = draw(250, 400, 1)
    sizes = draw(240, 350, 1), short, round(short * draw(0.43, 0.5, 0.01))
    return {
        "currency": "/".join(f"{size:g}" for size in sizes),
        "reserve_years": draw(0, 1, 0.25),
        "demand_years": draw(0, 0.5, 0.1),
    }


def one_shock(inputs: Inputs) -> Answer:
    maturity = inputs.vary("maturity", 2, 2, 2.6, 0.1)
    sizes = shock_sizes(inputs.currency, inputs.edition)
    shocks = {name: 1e4 * float(shock(np.array(maturity))) for name, shock in inputs.shocks.items()}
    short_part = 0.8 * shocks["short_up"]
    return Answer(
        shocks["flattener"],
        {
            "That is the steepener. The flattener has the weights 0.8 and −0.6.": (
                shocks["steepener"]
            ),
            "You used the full sizes. First scale each of them for the maturity.": (
                0.8 * sizes.short - 0.6 * sizes.long
            ),
            "The flattener subtracts the long shock, and you added it.": (
                2 * short_part - shocks["flattener"]
            ),
            "That is only the short part. Subtract 0.6 times the long shock.": short_part,
        },
        hint="Put the maturity into equation (5), and then use the table of scenarios.",
        question=f"""
            The short shock has a size of {sizes.short:g} bp, and the long shock has a size of
            {sizes.long:g} bp. By how much does the flattener change the zero rate for the maturity
            $t = {maturity:g}$, in years? A fall is a negative change. Work without the function
            `scenarios`.
        """,
        unit=BASIS_POINTS,
        calculator=True,
        given={"maturity": maturity},
    )


def no_duration_gap(inputs: Inputs) -> Answer:
    changes = _changes(inputs, [1, 8, 5], [50, 50, -90])
    loss = _worst_loss(changes)
    return Answer(
        loss / 10,
        {
            "That is the loss in money. Divide it by the capital of 10.": loss,
            "You divided by the assets. Divide by the capital of 10.": loss / 100,
            "No duration gap protects the bank only against parallel shocks. Try all six.": 0,
            "That is the loss from the steepener. Another scenario is worse.": (
                -changes["steepener"] / 10
            ),
            "That is the largest gain. Look for the most negative change.": (
                max(changes.values()) / 10
            ),
            "The deposit is a debt, so its value must be entered as −90.": (
                _worst_loss(_changes(inputs, [1, 8, 5], [50, 50, 90])) / 10
            ),
        },
        hint="Use equation (2) in each scenario, with the debt as a negative present value.",
        question=f"""
            A bank has two loans that are each worth 50 today. One is repaid after one year, and
            the other after eight years. It owes a five-year deposit that is worth 90, and its
            capital is 10. Confirm that its duration gap is zero. {_sizes(inputs)} What is the
            bank's worst loss in the six scenarios, as a share of its capital? Give the loss as a
            positive number, and notice which scenario causes it.
        """,
        unit=DECIMAL,
    )


def overnight_deposits(inputs: Inputs) -> Answer:
    paper = wang_zhang.Inputs.published()
    # The plan sells the bonds and the mortgage security, so these three items are all that move.
    sheet = wang_zhang.convexity_plan(paper.bank, paper).closing
    values = [sheet.cash, sheet.loans, -sheet.deposits]

    def loss(deposit_years: float) -> float:
        times = [inputs.reserve_years, paper.loan_years - sheet.time, deposit_years]
        return _worst_loss(_changes(inputs, times, values))

    return Answer(
        loss(0) / sheet.equity,
        {
            "That still counts the deposits' change in value. Leave it out.": (
                loss(paper.deposit_years - sheet.time) / sheet.equity
            ),
            "That is the loss in money. Divide it by the bank's capital.": loss(0),
            "After optimization the capital is no longer 100. Use the new capital.": loss(0) / 100,
        },
        hint="No shock changes the value of overnight money. Add up the other items.",
        meaning="A deposit at a fixed rate is itself a hedge for a loan at a fixed rate.",
        question=f"""
            After optimization, Wang and Zhang's bank has a capital of {sheet.equity:.3f}. Its loans
            are worth {sheet.loans:.3f}, and count as one payment at
            $t = {paper.loan_years - sheet.time:g}$. Its cash of {sheet.cash:.3f} counts as one
            payment at $t = {inputs.reserve_years:g}$, and no shock changes the value of its other
            assets. Its deposits are worth {sheet.deposits:,.3f}, and fall due at
            $t = {paper.deposit_years - sheet.time:g}$. {_sizes(inputs)}

            Suppose that the bank had to pay the market rate on all its deposits from tomorrow.
            What would its worst loss be, as a share of its capital? Give the loss as a positive
            number. Before you compute it, decide whether you expect it to grow or to shrink.
        """,
        unit=DECIMAL,
        calculator=True,
    )


def safe_at_the_horizon(inputs: Inputs) -> Answer:
    rise = _parallel_rise(inputs)
    return Answer(
        _changes(inputs, [3], [1])["parallel_up"],
        {
            "The equity is unchanged at the horizon, but it is now discounted more heavily.": 0,
            "That is the prediction from duration. Use the exponential of equation (2).": -3 * rise,
            "That discounts for one year. The horizon is three years away.": np.expm1(-rise),
            "That is the effect of a fall in rates.": np.expm1(3 * rise),
        },
        hint="Treat the equity as one payment in three years, and use equation (2).",
        question=f"""
            Take the M-vector bank exactly as its paper sees it, so that a parallel shift does not
            change the equity that it will have in three years. All zero rates now rise by
            {1e4 * rise:g} bp. Without looking at the balance sheet, predict the relative change in
            the bank's equity *today*. A loss is a negative change. It may help to ask what other
            asset has a value in three years that is certain.
        """,
        unit=DECIMAL,
        calculator=True,
    )


def stated_measures(inputs: Inputs) -> Answer:
    paper, rise = wang_zhang.Inputs.published(), _parallel_rise(inputs)
    sheet = paper.bank.opening
    others = _changes(
        inputs,
        [inputs.reserve_years, paper.bond_years, paper.loan_years, paper.deposit_years],
        [sheet.cash, sheet.bonds, sheet.loans, -sheet.deposits],
    )["parallel_up"]

    def share_lost(convexity: float, rest: float = others) -> float:
        security = sheet.mbs * predicted_change(rise, paper.mbs_duration, convexity)
        return float(-(security + rest) / sheet.equity)

    convexity = paper.mbs_convexity
    return Answer(
        share_lost(convexity),
        {
            "That uses duration alone. Add the convexity term.": share_lost(0),
            "You left out the factor of one half in the convexity term.": share_lost(2 * convexity),
            "The convexity is negative, so its term adds to the loss.": share_lost(-convexity),
            "That is the loss on the security alone. Add the other items.": (
                share_lost(convexity, rest=0)
            ),
        },
        hint="Multiply the holding by its relative change in price, and add the other items.",
        question=rf"""
            Our mortgage pool is a stand-in, so we should ask whether the verdict on Wang and
            Zhang's bank depends on it. Their paper implies that their own security has an
            [effective duration](glossary.md#effective-duration) of
            $D_{{\text{{eff}}}} = {paper.mbs_duration:g}$ and an effective convexity of
            $C_{{\text{{eff}}}} = {convexity:g}$. Predict its relative change in price as
            $-D_{{\text{{eff}}}}\,\Delta z + \tfrac12 C_{{\text{{eff}}}}\,(\Delta z)^2$, and use
            that in place of the simulation.

            Before optimization, the bank holds {sheet.mbs:g} of the security, and its capital is
            {sheet.equity:g}. When all zero rates rise by {1e4 * rise:g} bp, its other items
            together change its EVE by ${others:z.4f}$. What share of its capital does it lose in
            all? Give the loss as a positive number.
        """,
        unit=DECIMAL,
        calculator=True,
    )


def either_assumption(inputs: Inputs) -> Answer:
    paper = yang_cheng.Inputs.published()
    curve = paper.curve.svensson
    moved = {name: curve.shifted(shock) for name, shock in inputs.shocks.items()}
    overnight, fixed = (treated_bank(paper, Treatment(t, inputs.demand_years)) for t in (0, 3))
    first, second = (
        with_shocks(income_model(bank), bank, curve, moved) for bank in (overnight, fixed)
    )
    both = first.clone()
    both.second_view = pyo.ConstraintList()
    for each in moved.values():
        both.second_view.add(-fixed.equity_change(both.holding, curve, each, 0) <= both.worst_loss)

    def least_share(model: pyo.ConcreteModel) -> float:
        model.income.expr = -model.worst_loss
        return -solve(model).objective / paper.equity

    share = least_share(both)
    return Answer(
        share,
        {
            "That allows for overnight reserves only. Add the other six cases.": least_share(first),
            "That allows for three-year reserves only. Keep all twelve.": least_share(second),
            "That is the loss in money. Divide it by the bank's capital.": share * paper.equity,
        },
        hint="Add six constraints for three-year reserves, which share the same variable W.",
        # A frontier starts 0.0125% of capital above the least loss, and either value is right.
        tolerance=5e-4,
        question=f"""
            Yang and Cheng's bank does not know whether its reserves should count as overnight
            money or as fixed for three years. It wants one allocation that is as safe as possible
            under *both* views. Extend the model in equation (7) so that $W$ is at least the loss
            in all twelve cases. {_sizes(inputs)} Use the paper's yield curve, and count demand
            deposits as one payment at $t = {inputs.demand_years:g}$. What is the smallest possible
            $W$, as a share of the capital of {paper.equity:,.0f}? Three decimal places are enough.
        """,
        unit=DECIMAL,
    )


def _sizes(inputs: Inputs) -> str:
    parallel, short, long = shock_sizes(inputs.currency, inputs.edition)
    return (
        f"The parallel shock is {parallel:g} bp, the short shock is {short:g} bp and the long "
        f"shock is {long:g} bp."
    )


def _changes(inputs: Inputs, times: list[float], values: list[float]) -> dict[str, float]:
    """What each shock adds to payments that have these present values."""
    return shock_table(CashFlows(times, values), Rate(0), inputs.shocks)


def _worst_loss(changes: dict[str, float]) -> float:
    return outlier_test(changes, tier1=1).worst_loss


def _parallel_rise(inputs: Inputs) -> float:
    return shock_sizes(inputs.currency, inputs.edition).parallel / 1e4


EXERCISES = [
    one_shock,
    no_duration_gap,
    overnight_deposits,
    safe_at_the_horizon,
    stated_measures,
    either_assumption,
]
