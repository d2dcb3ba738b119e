"""The textbook examples are Hull's, as public notes quote them."""

import numpy as np
import pytest

from analysis.errors import InputError
from analysis.valuation import (
    CONTINUOUS,
    Instrument,
    Rate,
    ZeroCurve,
    bond,
    cheapest_to_deliver,
    conversion_factor,
    expected_shortfall,
    futures_contracts,
    historical_losses,
    par_swap_rate,
    present_value,
    value_at_risk,
)

CURVE = ZeroCurve([1, 2, 3], np.log1p([0.06, 0.065, 0.07]))


def test_the_textbook_par_rate():
    assert par_swap_rate(CURVE, 3) == pytest.approx(0.069548, abs=5e-7)


@pytest.mark.parametrize("frequency", [1, 2, 4, 12])
def test_a_swap_at_the_par_rate_is_worth_nothing(frequency):
    rate = par_swap_rate(CURVE, 7, frequency)
    terms = {"years": 7, "frequency": frequency, "floating_frequency": 4}
    swap = Instrument(rate, direction="pay fixed", **terms)
    assert present_value(swap.cash_flows(CURVE), CURVE) == pytest.approx(0, abs=1e-9)


@pytest.mark.parametrize(
    ("coupon", "years", "factor"), [(0.10, 20 + 2 / 12, 1.4623), (0.08, 18 + 4 / 12, 1.2199)]
)
def test_the_textbook_conversion_factors(coupon, years, factor):
    assert conversion_factor(coupon, years) == pytest.approx(factor, abs=5e-5)


def test_a_bond_at_the_notional_rate_has_a_factor_of_one():
    assert conversion_factor(0.03, 7, notional_rate=0.03, months=1, frequency=1) == pytest.approx(1)


def test_the_textbook_delivery_and_contracts():
    delivery = cheapest_to_deliver([99.50, 143.50, 119.75], [1.0382, 1.5188, 1.2615], 93.25)
    assert delivery.costs == pytest.approx([2.69, 1.87, 2.12], abs=0.005)
    assert delivery.cheapest == 1
    assert futures_contracts(1e7, 6.8, 93_062.5, 9.2) == pytest.approx(79.42, abs=0.005)


def test_the_textbook_value_at_risk():
    worst = [922.484, 858.423, 653.541, 490.215, 422.291]
    losses = np.random.default_rng(0).permutation([*worst, *np.linspace(-900, 400, 495)])
    assert value_at_risk(losses) == 422.291
    assert expected_shortfall(losses) == pytest.approx(669.391, abs=5e-4)


def test_a_tail_that_is_no_whole_number_of_losses_is_rounded_up():
    assert value_at_risk(range(250)) == 247
    assert expected_shortfall(range(250)) == 248


def test_a_historical_loss_is_the_fall_in_value_on_the_changed_curve():
    flows, rate = bond(100, 0.05, 8, 2), Rate(0.03, CONTINUOUS)
    changes = np.random.default_rng(1).normal(0, 0.01, (5, 3))
    values = [present_value(flows, ZeroCurve([1, 2, 5], 0.03 + change)) for change in changes]
    losses = historical_losses(flows, rate, [1, 2, 5], changes)
    assert losses == pytest.approx(present_value(flows, rate) - np.array(values))


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: par_swap_rate(CURVE, 2.3, 2), "Try 2.5 years"),
        (lambda: conversion_factor(0.05, 0.1), "at least 3 months"),
        (lambda: cheapest_to_deliver([100, 101], [1], 99), "one conversion factor for each"),
        (lambda: futures_contracts(1, 1, 0, 1), "contract value must be positive"),
        (lambda: value_at_risk(range(99)), "at least 100 losses"),
        (lambda: expected_shortfall(range(500), 99), "Write 99% as 0.99"),
    ],
)
def test_bad_input_is_refused_with_its_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
