from math import exp, log

import numpy as np
from scipy.optimize import brentq

CHANCES = np.array([1, 4, 1]) / 6


def discount(t):
    return np.exp(-(0.06 + 0.005 * np.log(t)) * t)


def branches(e):
    return [1 / 6 + (e**2 + e) / 2, 2 / 3 - e**2, 1 / 6 + (e**2 - e) / 2]


def short_loan(spread):
    offsets = 0.015 * 0.75**0.5 * np.array([1, 0, -1])
    shift = 4 * log(discount(0.25) * CHANCES @ np.exp(-offsets / 4) / discount(0.5))
    kept = 102.865 * np.exp(-(shift + offsets + spread) / 4)
    return discount(0.25) * exp(-spread / 4) * CHANCES @ np.minimum(kept, 101.4325)


def long_loan(volatility):
    """A function that values the thirty-year loan, on a tree of 1,440 steps that is built here."""
    dt = 1 / 48
    pull, variance = -np.expm1(-0.05 * dt), volatility**2 * -np.expm1(-0.1 * dt) / 0.1
    edge = int(0.184 / pull) + 1
    j = np.arange(-edge, edge + 1)
    middle = j.clip(1 - edge, edge - 1)
    targets, chances = edge + middle + np.c_[[1, 0, -1]], np.array(branches(j - pull * j - middle))
    unshifted, state_prices, factors = np.exp(-j * (3 * variance) ** 0.5 * dt), 1.0 * (j == 0), []
    for wanted in discount(dt * np.arange(1, 1441)):
        factors.append(unshifted * wanted / (state_prices @ unshifted))
        state_prices = np.bincount(targets.ravel(), (chances * state_prices * factors[-1]).ravel())

    def value(rate, strike=100, spread=0):
        values = np.full(j.size, 100 + 50 * rate)
        for step in reversed(range(1440)):
            values = factors[step] * exp(-spread * dt) * (chances * values[targets]).sum(axis=0)
            if step and step % 24 == 0:
                values = np.minimum(values, strike) + 50 * rate
        return values[edge]

    return value


def root(value, low, high):
    return brentq(lambda x: value(x) - 100, low, high, xtol=1e-7)


def test_wider_rates(marks):
    kept = 106 / np.array([1.10, 1.05, 1.00])
    gains = np.maximum(kept - 101, 0)
    slips = {
        "loan with the option": CHANCES @ np.minimum(kept, 101) / 1.05,
        "loan without the option": CHANCES @ kept / 1.05,
        "gain next year": CHANCES @ gains,
        "two years": CHANCES @ gains / 1.05**2,
        "equally likely": gains.mean() / 1.05,
    }
    marks("loan-oas", 1, CHANCES @ gains / 1.05, slips)


def test_the_top_edge(marks):
    def solved(moves, mean):
        return np.linalg.solve(np.vander(moves).T, [1 / 3 + mean**2, mean, 1]).round(4)

    slips = {
        "reversed": solved([0, 1, 2], 1.8),
        "from node 2": solved([3, 2, 1], 1.8),
        "no pull": solved([1, 0, -1], 0),
    }
    marks("loan-oas", 2, solved([2, 1, 0], 1.8), slips)


def test_no_volatility(marks):
    late, early = 0.0565343 * 0.5, 0.0530685 * 0.25
    slips = {
        "value today": 102.865 * exp(-late),
        "time that is left": 102.865 * exp(-early),
        "twice": 102.865 * exp(-late - early),
    }
    marks("loan-oas", 3, round(102.865 * exp(early - late), 3), slips)


def test_a_larger_move(marks):
    oas = root(short_loan, -0.01, 0.01)
    up, down = short_loan(oas + 0.01), short_loan(oas - 0.01)
    no_oas = short_loan(0.01) + short_loan(-0.01)
    slips = {
        "effective duration": (down - up) / 2,
        "divide by the price": (up + down - 200) / 0.01**2,
        "twice the move": (up + down - 200) / 100 / 0.02**2,
        "left out the OAS": (no_oas / short_loan(0) - 2) / 0.01**2,
        "already includes it": (no_oas - 200) / 100 / 0.01**2,
    }
    marks("loan-oas", 4, (up + down - 200) / 100 / 0.01**2, slips)


def test_the_long_loan(marks):
    value, true_value = long_loan(0.015), long_loan(0.018)
    locked = 2 * (1 - discount(30)) / discount(np.arange(1, 61) / 2).sum()
    free, charged = root(value, 0.08, 0.1), root(lambda rate: value(rate, 103), 0.08, 0.1)
    slips = {
        "no penalty": 1e4 * (free - locked),
        "saves": 1e4 * (free - charged),
        "rate itself": 1e4 * charged,
    }
    marks("loan-oas", 5, 1e4 * (charged - locked), slips)

    static = root(lambda spread: value(free, np.inf, spread), 0, 0.03)
    oas = root(lambda spread: true_value(free, 100, spread), -0.01, 0)
    marks("loan-oas", 6, 1e4 * oas, {"static spread": 1e4 * static})


def test_a_binomial_tree(marks):
    low, high = 105.25 / 1.0402, 105.25 / 1.06
    slips = {
        "without the option": ((low + high) / 2 + 5.25) / 1.05,
        "left out the first": (100 + high) / 2 / 1.05,
        "escape": 100 / 1.05,
        "averaged before": (min((low + high) / 2, 100) + 5.25) / 1.05,
    }
    marks("loan-oas", 7, ((100 + high) / 2 + 5.25) / 1.05, slips)
