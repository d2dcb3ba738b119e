"""The general statements of the loan chapter, tried on a range of loans, curves and models."""

from itertools import product

import numpy as np
import pytest
from scipy.optimize import brentq

from analysis.options import (
    CallableLoan,
    HullWhite,
    callable_prices,
    fit_tree,
    option_adjusted_spread,
    option_value,
)
from analysis.studies.loan_oas import Inputs, closed_form_risk, fair_rate, hedged_changes, long_loan


@pytest.fixture(scope="module")
def loans():
    published = Inputs.published()
    grid = product((0.02, 0.09), (-0.01, 0.005), (0, 0.015, 0.03), (0.5, 4))
    return [
        published.changed(
            loan_rate=rate, slope=slope, volatility=sigma, years=years, prepay_time=years / 2
        )
        for rate, slope, sigma, years in grid
    ]


def test_the_borrowers_option_never_raises_the_oas_and_the_lenders_never_lowers_it(loans):
    def with_lenders_option(spread, each):
        tree, loan = each.tree, each.loan
        kept = loan.flows.amounts[0] * np.exp(-(tree.rates(1) + spread) * each.step)
        chosen = np.maximum(kept, loan.call_amounts[0])
        return np.exp(-spread * each.step) * tree.state_prices(1) @ chosen - each.price

    gaps = []
    for each in loans:
        static = option_adjusted_spread(each.tree, CallableLoan(each.loan.flows), each.price)
        borrowers = option_adjusted_spread(each.tree, each.loan, each.price)
        gaps += [static - borrowers, brentq(with_lenders_option, -1, 1, args=(each,)) - static]
    assert min(gaps) > -1e-9 and max(gaps[::2]) > 1e-3 and max(gaps[1::2]) > 1e-3


def test_the_option_never_makes_the_price_move_further(loans):
    for each, shift in product(loans, (0.0005, 0.02)):
        risk = closed_form_risk(each.changed(shift=shift))
        moves = np.log([risk.price / risk.price_up, risk.price_down / risk.price])
        assert moves.min() > 0 and moves.max() <= each.years * shift + 1e-12


def test_with_negative_convexity_a_hedge_of_duration_loses_either_way(loans):
    bent = [each for each in loans if closed_form_risk(each).convexity < 0]
    assert len(bent) > 8
    for each in bent:
        assert hedged_changes(each, np.array([-0.03, -0.005, 0.005, 0.03])).by_duration.max() < 0


@pytest.mark.parametrize("slope", [-0.01, 0, 0.005])
def test_volatility_adds_to_the_option_and_a_penalty_takes_from_it(slope):
    curve = Inputs.published().changed(slope=slope).curve
    trees = [fit_tree(curve, HullWhite(0.05, sigma), 20, 80) for sigma in (0, 0.01, 0.02, 0.03)]
    rate = fair_rate(trees[0], 20, 0, first_call=20)
    offers = [long_loan(rate, 20, penalty) for penalty in (0, 0.05, 0.1)]
    options = np.array([[option_value(tree, loan) for loan in offers] for tree in trees])
    assert (np.diff(options, axis=0) > 0).all() and (np.diff(options[1:], axis=1) < 0).all()
    assert fair_rate(trees[1], 20, 0) > fair_rate(trees[1], 20, 0.05) > rate

    fixed = [CallableLoan(offers[0].flows)] * 3
    prices = np.array([callable_prices(tree, fixed, [-0.03, 0, 0.03]) for tree in trees])
    assert np.allclose(prices, prices[0])
