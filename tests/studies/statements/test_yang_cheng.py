"""The chapter's general statements, tried on a range of portfolios, moves and banks."""

from dataclasses import replace

import numpy as np
import pytest

from analysis.portfolios import InfeasibleError, allocate, income_model, m_vector_bank_model
from analysis.publishing.parameters import chapter_inputs
from analysis.studies.inputs import drawer
from analysis.studies.yang_cheng import Inputs, exercises, trial_moves
from analysis.valuation import CashFlows, m_absolute, m_vector

PAPER = Inputs.published()
TODAY = PAPER.curve.svensson
BANKS = [chapter_inputs("yang-cheng", exercises.drawn(drawer(f"bank {n}"))) for n in range(4)]


def plans(inputs):
    hedged = m_vector_bank_model(inputs.bank, inputs.curve.svensson, inputs.horizon, 2)
    return allocate(income_model(inputs.bank)), allocate(hedged)


def change(inputs, plan, level=0, slope=0, curvature=0):
    """The change in equity at the horizon, after a move of the forward curve about the horizon."""
    today, horizon = inputs.curve.svensson, inputs.horizon

    def area(t):
        x = t - horizon
        return level * x + slope * x**2 / 2 + curvature * x**3 / 3

    def relative_change(flows):
        values = flows.amounts * today.discount(flows.times)
        return values @ np.expm1(-area(flows.times)) / values.sum()

    return inputs.bank.gap(plan.holdings, relative_change)


@pytest.mark.parametrize("horizon", [0.5, 3, 12])
def test_m_absolute_puts_a_ceiling_on_the_loss_from_any_bounded_move(horizon):
    rng, grid = np.random.default_rng(0), np.linspace(0, 20, 41)
    for _ in range(50):
        flows = CashFlows(rng.uniform(0, 20, 5), rng.uniform(1, 9, 5))
        areas = np.r_[0, np.cumsum(rng.choice([-0.01, 0.01], 40) * 0.5)]
        area = np.interp(flows.times, grid, areas) - np.interp(horizon, grid, areas)
        values = flows.amounts * TODAY.discount(flows.times)
        assert -values @ np.expm1(-area) / values.sum() <= 0.01 * m_absolute(flows, TODAY, horizon)


@pytest.mark.parametrize("inputs", BANKS)
def test_the_signs_of_the_gaps_say_which_way_a_bank_is_exposed(inputs):
    unhedged, _ = plans(inputs)
    first, second = inputs.bank.gap(unhedged.holdings, inputs.m_vector)
    assert change(inputs, unhedged, level=1e-5) * first < 0
    assert change(inputs, unhedged, slope=1e-5) * second < 0


@pytest.mark.parametrize("inputs", BANKS)
def test_closing_two_gaps_hedges_nearly_all_of_a_straight_move(inputs):
    unhedged, hedged = plans(inputs)
    moves = [(level, slope) for level in (-0.01, 0, 0.01) for slope in (-0.005, 0, 0.005)]
    left, whole = (max(abs(change(inputs, p, *move)) for move in moves) for p in (hedged, unhedged))
    assert left < whole / 10


def test_two_closed_gaps_can_leave_more_exposure_to_curvature_than_none():
    unhedged, hedged = (abs(change(PAPER, plan, curvature=1e-3)) for plan in plans(PAPER))
    assert hedged > unhedged


@pytest.mark.parametrize("inputs", BANKS)
def test_equity_that_is_safe_at_the_horizon_moves_today_like_a_zero(inputs):
    today = inputs.curve.svensson
    moved = inputs.bank.equity_change(plans(inputs)[1].holdings, today, today.shifted(0.01), 0)
    assert moved / inputs.equity == pytest.approx(np.expm1(-0.01 * inputs.horizon), rel=0.005)


def test_overnight_money_has_the_powers_of_minus_the_horizon():
    for curve in trial_moves(TODAY).values():
        assert m_vector(CashFlows([0], [1]), curve, 2.5, 3) == pytest.approx([-2.5, 6.25, -15.625])


def test_the_cap_that_an_infeasible_run_advises_is_the_least_that_will_do():
    def solve(cap):
        limits = [
            replace(limit, upper=cap) if limit.name == "Five-year funding" else limit
            for limit in PAPER.bank.limits
        ]
        return allocate(m_vector_bank_model(replace(PAPER.bank, limits=tuple(limits)), TODAY, 3, 2))

    with pytest.raises(InfeasibleError, match=r"funding' from 1,700\.00 to ") as error:
        solve(1700)
    advised = float(str(error.value).split("1,700.00 to ")[1].split(". ")[0].replace(",", ""))
    assert solve(advised).holdings["5-year loans"] == pytest.approx(advised)
    with pytest.raises(InfeasibleError):
        solve(advised - 1)


def test_it_is_the_limits_on_long_loans_that_keep_the_third_gap_open():
    bank = PAPER.bank
    with pytest.raises(InfeasibleError):
        allocate(m_vector_bank_model(bank, TODAY, 3, 3))
    others = tuple(limit for limit in bank.limits if "5-year loans" not in limit.weights)
    freed = allocate(m_vector_bank_model(replace(bank, limits=others), TODAY, 3, 3))
    assert freed.holdings["5-year loans"] > 17_000
