"""The chapter's general statements, tried on other horizons, bonds and curves."""

from functools import cache

import numpy as np
import pytest

from analysis.portfolios.backtest import markets
from analysis.studies import history as study

each_design = pytest.mark.parametrize(("horizon", "longest"), [(2, 7), (3, 10), (4, 7), (5, 9)])


@cache
def rates(longest):
    return study.read_curves(study.Inputs.published()).on_years(longest)


@each_design
def test_the_most_convexity_holds_the_ends_and_the_least_holds_the_neighbours(horizon, longest):
    runs = study.run_all(rates(longest), study.long_only(), horizon)
    assert runs["Most convexity"].weights[0, :, 1:-1] == pytest.approx(0)
    gaps = markets(rates(longest), horizon)[0].m_vector(1)[:, 0]
    for shares, gap in zip(runs["Least convexity"].weights[0], gaps, strict=True):
        held = np.delete(shares, horizon - 1) > 1e-9
        assert not np.any((gap > gap[held].min()) & (gap < gap[held].max()))


@each_design
def test_costs_lower_every_miss_by_about_the_turnover_times_the_cost(horizon, longest):
    rules = study.long_only() | study.with_short_sales(1)
    free, costly = (study.run_all(rates(longest), rules, horizon, cost) for cost in (0, 0.001))
    for name, run in costly.items():
        drag = free[name].misses - run.misses
        assert (drag > 0).all()
        assert drag.mean() == pytest.approx(0.001 * run.turnover.mean(), rel=0.05)


@each_design
def test_convexity_gains_from_parallel_moves_and_loses_when_the_curve_steepens(horizon, longest):
    def gain(history):
        runs = study.run_all(history, study.long_only(), horizon)
        return runs["Most convexity"].misses - runs["Least convexity"].misses

    assert gain(study.flattened(rates(longest))).min() > -1e-12
    twist = study.steepening(rates(longest), horizon)
    assert np.corrcoef(twist, gain(rates(longest)))[0, 1] < -0.5


@pytest.mark.parametrize("slope", [-0.004, 0.004])
def test_every_strategy_keeps_its_promise_if_the_forward_rates_come_true(slope):
    come_true = 0.06 + slope * (np.arange(60)[:, None] / 12 + np.arange(1, 8) / 2)
    for rules in (study.long_only(), study.with_short_sales(1)):
        for run in study.run_all(come_true, rules, 4).values():
            assert run.misses == pytest.approx(0, abs=1e-12)


def test_a_looser_limit_on_short_sales_always_buys_more_convexity():
    moments = markets(rates(7), 4)[0].m_vector(2)[:, 1]
    bought = []
    for limit in (0, 0.1, 0.5, 1):
        run = study.run_all(rates(7), study.with_short_sales(limit), 4)["Most convexity"]
        bought.append((np.delete(run.weights[0], 3, axis=1) * moments).sum(axis=1))
    assert (np.diff(bought, axis=0) > 0).all()
