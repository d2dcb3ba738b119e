"""The exercises that need Python start from the lesson's `rates` and `backtest`, as students do."""

from math import exp, log
from statistics import pstdev, stdev

import numpy as np
import pytest
from scipy.optimize import newton

from analysis.portfolios.backtest import backtest
from analysis.portfolios.backtest.mixes import most_even_long
from analysis.studies import history as study

STRATEGIES = study.m_vectors() | study.long_only()


@pytest.fixture(scope="module")
def rates():
    return study.read_curves(study.Inputs.published()).on_years(7)


def test_a_duration_that_is_too_long(marks):
    after_a_year = 0.14521 + 0.14521 * exp(-0.08786) + 1.14521 * exp(-2 * 0.093535)
    earned = log(after_a_year * exp(0.08786))
    slips = {
        "over both years": 1e4 * (earned - 2 * 0.134545),
        "return that was earned": 1e4 * earned / 2,
        "stopped after one year": 1e4 * (log(after_a_year) / 2 - 0.134545),
        "three-year rate": 1e4 * (earned / 2 - 0.13582),
    }
    marks("history", 1, round(1e4 * (earned / 2 - 0.134545)), slips)


def test_components_of_monthly_changes(marks, rates):
    def share(data):
        squares = np.linalg.svd(data - data.mean(axis=0), compute_uv=False) ** 2
        return squares[0] / squares.sum()

    slips = {"over a year": share(rates[12:] - rates[:-12]), "rates themselves": share(rates)}
    marks("history", 2, share(rates[1:] - rates[:-1]), slips)


def test_too_good_to_be_true(marks, rates):
    misses = 1e4 * backtest(rates, STRATEGIES["Duration"], 4).misses
    slips = {
        "That is the standard deviation": stdev(abs(misses)),
        "absolute values": stdev(misses) / 483**0.5,
        "number itself": stdev(abs(misses)) / 483,
    }
    marks("history", 3, pstdev(abs(misses)) / 483**0.5, slips)


def test_when_short_sales_pay(marks, rates):
    def misses(cost):
        names = "Least convexity", "M-vector, Q = 3"
        return 1e4 * np.array([backtest(rates, STRATEGIES[n], 4, cost).misses for n in names])

    least, third = abs(misses(0.0004)).mean(axis=1)
    slips = {
        "wrong way round": [third, least],
        "before costs": abs(misses(0)).mean(axis=1),
        "biases": misses(0.0004).mean(axis=1),
    }
    marks("history", 4, [least, third], slips)


def test_another_horizon(marks, rates):
    first, second = (
        backtest(rates, study.m_vectors()[name], 3).misses
        for name in ("Duration", "M-vector, Q = 2")
    )
    left = abs(second).sum() / abs(first).sum()
    slips = {"remains": left, "squared miss": 1 - (second @ second) / (first @ first)}
    marks("history", 5, 1 - left, slips)


def test_a_strategy_of_your_own(marks, rates):
    def values(market, discount_rates):
        return market.payments * np.exp(-discount_rates * market.years)

    def own_yields(market):
        def excess(y):
            return values(market, y[..., None]).sum(axis=2) - market.prices

        return newton(excess, market.zero_rates)[..., None]

    def risk(discount_rates):
        def strategy(market):
            durations = values(market, discount_rates(market)) @ market.years / market.prices
            gaps = durations[:, market.is_coupon_bond] - market.years_left
            return market.in_coupon_bonds(most_even_long(gaps))

        return 1e4 * backtest(rates, strategy, 4).mean_miss

    slips = {"its own zero rate": risk(lambda market: market.zero_rates[:, None, :])}
    marks("history", 6, risk(own_yields), slips)


def test_a_barbell_in_a_twist(marks):
    moment = 5 / 8 * 3**2 + 3 / 8 * 5**2
    gain = 1e4 * (0.014**2 - 0.0008) * moment / 2
    slips = {
        "shift alone": 1e4 * 0.014**2 * moment / 2,
        "twist alone": -1e4 * 0.0008 * moment / 2,
        "left out the half": 1e4 * (0.014**2 - 0.0008) * moment,
        "yearly figure": gain / 5,
    }
    marks("history", 7, round(gain, 1), slips)


def test_an_interval_from_four_eras(marks):
    deviation = stdev([8, 12, 15, 25])
    slips = {
        "added the margin": 15 + 3.1824 * deviation / 2,
        "left out the multiplier": 15 * exp(deviation / 2 / 15),
        "square root": 15 * exp(3.1824 * deviation / 15),
        "divide by 3": 15 * exp(3.1824 * pstdev([8, 12, 15, 25]) / 2 / 15),
    }
    marks("history", 8, round(15 * exp(3.1824 * deviation / 2 / 15), 1), slips)
