"""The general statements of chapter 1, each tried on a range of inputs."""

from itertools import product

import numpy as np
import pytest

from analysis.valuation import Rate, bond, bootstrap, present_value, yield_to_maturity

CURVES = [
    [0.02, 0.03, 0.037, 0.042, 0.045],
    [0.06, 0.05, 0.045],
    [0.01, 0.05, 0.04, 0.06],
    [-0.007, -0.005, 0.001],
]


def loss(coupon, years, y):
    flows = bond(100, coupon, years)
    return 1 - present_value(flows, Rate(y + 0.01)) / present_value(flows, Rate(y))


@pytest.mark.parametrize(("years", "y"), list(product([2, 10, 30], [0, 0.05, 0.15, 0.4])))
def test_a_lower_coupon_increases_the_percentage_loss(years, y):
    assert (np.diff([loss(coupon / 100, years, y) for coupon in range(0, 21, 2)]) < 0).all()


def test_a_longer_maturity_increases_the_loss_on_the_sliders_and_for_any_zero():
    sliders = [(coupon / 100, 0.05) for coupon in range(0, 9, 2)]
    for coupon, y in [*sliders, (0, 0), (0, 0.15), (0, 0.4)]:
        assert (np.diff([loss(coupon, years, y) for years in range(1, 31)]) > 0).all()


def test_a_longer_maturity_lowers_the_loss_on_a_low_coupon_at_a_high_yield():
    assert [round(100 * loss(0.05, years, 0.15), 2) for years in (15, 30)] == [6.88, 6.67]


@pytest.mark.parametrize("par_yields", CURVES)
def test_forward_rates_and_yields_lie_where_averaging_puts_them(par_yields):
    times = np.arange(1, len(par_yields) + 1)
    discount = bootstrap(times, par_yields, frequency=1).discount(times)
    zeros, forwards = discount ** (-1 / times) - 1, discount[:-1] / discount[1:] - 1
    assert (np.sign(forwards - zeros[1:]) == np.sign(np.diff(zeros))).all()
    for coupon in (0.01, 0.06, 0.3):
        flows = bond(100, coupon, len(times))
        assert zeros.min() < yield_to_maturity(flows, flows.amounts @ discount).value < zeros.max()


def test_the_term_premium_that_is_worked_by_hand():
    two_years = bootstrap([1, 2], [0.02, 0.03], frequency=1).discount(2) ** -0.5 - 1
    expected = (1.02 * 1.035) ** 0.5 - 1
    parts = [two_years - 0.02, expected - 0.02, two_years - expected]
    assert [round(1e4 * part) for part in parts] == [102, 75, 27]
