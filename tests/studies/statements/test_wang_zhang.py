"""The chapter's general statements, tried on inputs other than its own."""

from dataclasses import replace

import numpy as np
import pytest

from analysis.options.mortgages import Hybrid
from analysis.studies import wang_zhang
from analysis.studies.wang_zhang import convergence, plans, revaluation

PUBLISHED = wang_zhang.Inputs.published()
SHIFTS = np.array([-0.01, 0, 0.01])


def prices(**changes):
    """After a fall of 100 bp, today and after a rise: with the reaction, and then without it."""
    return revaluation.price_profile(PUBLISHED.changed(**changes), SHIFTS, 0.004)


def bend(three_prices):
    return three_prices @ [1, -2, 1]


@pytest.mark.parametrize("short_rate", [0.02, 0.05, 0.09])
@pytest.mark.parametrize("volatility", [0, 0.01, 0.02])
def test_a_pool_close_to_refinancing_gains_less_than_it_loses(short_rate, volatility):
    coupon = short_rate + 0.0175
    reacting, fixed = prices(short_rate=short_rate, pool_coupon=coupon, volatility=volatility)
    assert bend(reacting) < 0 < bend(fixed)


@pytest.mark.parametrize("coupon", [0.0525, 0.0825])
def test_a_pool_well_short_of_refinancing_or_well_past_it_has_positive_convexity(coupon):
    assert bend(prices(pool_coupon=coupon)[0]) > 0


def test_volatility_spreads_the_bend_out_and_at_first_brings_it_nearer():
    shifts = np.linspace(-0.025, 0.025, 21)
    cases = [PUBLISHED.changed(volatility=sigma) for sigma in (0, 0.01, 0.02, 0.03)]
    bends = np.diff([revaluation.price_profile(case, shifts, 0.004)[0] for case in cases], 2)
    assert (np.diff(bends.min(axis=1)) > 0).all()
    assert (np.diff((bends < 0).sum(axis=1)) > 0).all()
    assert bend(prices(volatility=0.01)[0]) < bend(prices(volatility=0)[0])


@pytest.mark.parametrize(("coupon", "sign"), [(0.065, -1), (0.07, -1), (0.0825, 1), (0.085, 1)])
def test_uncertainty_lowers_the_price_near_refinancing_and_can_raise_it_beyond(coupon, sign):
    calm, uncertain = (prices(pool_coupon=coupon, volatility=sigma)[0, 1] for sigma in (0, 0.01))
    assert np.sign(uncertain - calm) == sign


@pytest.mark.parametrize("reversion", [0, 0.1, 0.3, 2])
def test_each_component_swings_once_more_than_the_one_before(reversion):
    law = PUBLISHED.changed(mean_reversion=reversion).simulation.law(120)
    crossings = (np.diff(np.sign(law.components[:, :5]), axis=0) != 0).sum(axis=0)
    assert crossings.tolist() == [0, 1, 2, 3, 4]


@pytest.mark.parametrize("reversion", [0.1, 0.3, 1])
def test_the_broad_waves_matter_more_to_the_price_than_to_the_path(reversion):
    inputs = PUBLISHED.changed(mean_reversion=reversion, pool_months=120)
    variances = (inputs.simulation.law(120).components ** 2).sum(axis=0)
    left_in_price = 1 / convergence.variance_gain(inputs, Hybrid(8), count=256, runs=16)
    assert left_in_price < variances[8:].sum() / variances.sum()


@pytest.mark.parametrize("deposit_years", [0.5, 1, 1.5, 3])
@pytest.mark.parametrize("cap", [50, 5000])
def test_the_third_goal_matters_only_if_the_gap_would_be_negative(deposit_years, cap):
    bank = replace(PUBLISHED.bank, deposit_years=deposit_years, max_new_deposits=cap)
    one, two = plans.duration_plan(bank, PUBLISHED), plans.convexity_plan(bank, PUBLISHED)
    assert plans.same_sheet(one, two) or one.convexity_gap < min(0, two.convexity_gap)


def test_haltons_bias_fades_quickly_and_sobols_fixed_points_have_none_like_it():
    """The report says this, in its account of the paper's first table."""
    truth = convergence.true_price(PUBLISHED)
    halton, sobol = (
        convergence.repeated_prices(PUBLISHED, sampler, [100, 500], runs=2)
        for sampler in (convergence.HaltonHybrid(12), convergence.FixedSobolHybrid(12))
    )
    bias = halton[100].mean() - truth
    assert 0 < halton[500].mean() - truth < bias / 2
    assert abs(sobol[100].mean() - truth) < bias / 5
