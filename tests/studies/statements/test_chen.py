"""The general statements of chapter 2, each tried on a range of inputs."""

from itertools import product

import numpy as np
import pytest

from analysis.studies import chen
from analysis.studies.chen.exercises import convexity_of_a_zero, exponential_error
from analysis.valuation import Rate, bond, convexity

BONDS = list(product([0, 0.01, 0.08, 0.3], [1, 6, 30, 100], [-0.02, 0.03, 0.08, 0.25]))


def errors(coupon, years, y, shift):
    """The errors of the line and of the parabola, on a price of 1."""
    point = chen.reprice(bond(1, coupon, years), Rate(y), shift)
    price = chen.reprice(bond(1, coupon, years), Rate(y), 0).exact
    return (np.array([point.by_duration, point.by_convexity]) - point.exact) / price


@pytest.mark.parametrize("shock", [0.001, 0.02, 0.2])
def test_the_errors_have_the_signs_and_the_order_that_the_text_gives(shock):
    for terms in BONDS:
        line_up, parabola_up = errors(*terms, shock)
        line_down, parabola_down = errors(*terms, -shock)
        assert line_down < line_up < 0 < parabola_up
        assert line_down < parabola_down < 0


def test_the_errors_of_a_small_shock_grow_with_its_square_and_its_cube():
    for terms in BONDS:
        assert errors(*terms, 0.001) / errors(*terms, 0.0005) == pytest.approx([4, 8], rel=0.02)


def test_the_parabola_overshoots_after_a_large_rise_on_a_long_bond():
    line, parabola = errors(0, 30, 0.08, 0.1)
    assert parabola > -line


@pytest.mark.parametrize(
    ("coupon", "y", "always_grow"),
    [(0.08, 0.08, True), (0.04, 0.09, True), (0, 0.25, True), (0.08, 0.25, False)],
)
def test_the_errors_grow_with_maturity_except_for_coupons_at_a_high_yield(coupon, y, always_grow):
    sizes = -np.array([errors(coupon, years, y, -0.02) for years in range(1, 31)])
    assert sizes.argmin(axis=0).tolist() == [0, 0]
    assert (np.diff(sizes, axis=0) > 0).all(axis=0).tolist() == [always_grow] * 2


def test_a_zero_is_least_convex_and_the_exponential_removes_part_of_the_error():
    published = chen.Inputs.published()
    for coupon, years, y in BONDS:
        inputs = published.changed(coupon_rate=coupon, years=years, yield_rate=y)
        assert convexity_of_a_zero(inputs).value <= convexity(inputs.flows, inputs.rate) + 1e-9
        assert 0 < exponential_error(inputs).value < 1
