from itertools import combinations

import numpy as np
from scipy.optimize import brentq

from analysis.studies.price_list import Inputs
from analysis.studies.price_list.reading import read_pensions, read_price_list
from analysis.valuation import curve_from_prices


def test_accrued_interest(marks):
    # From 15 February to 3 March is 16 days, or 18 if February has 30. The period has 181.
    slips = {
        "whole year's coupon": 4.625 * 16 / 181,
        "buyer's part": 2.3125 * 165 / 181,
        "30 days": 2.3125 * 18 / 180,
        "365 days": 4.625 * 16 / 365,
    }
    marks("price-list", 1, 2.3125 * 16 / 181, slips)


def test_a_yield_from_a_quoted_price(marks):
    def solved(price, first):
        payments = np.array([2.125] * 5 + [102.125])
        return brentq(lambda y: payments @ (1 + y / 2) ** -(first + np.arange(6)) - price, 0, 1)

    full, first = 101.378 + 2.125 * 16 / 181, 165 / 181
    slips = {
        "left out the accrued": solved(101.378, first),
        "whole period": solved(full, 1),
        "half a year": solved(full, first) / 2,
        "coupon over the price": 4.25 / 101.378,
    }
    marks("price-list", 2, solved(full, first), slips)


def test_the_key_rates_of_one_payment(marks):
    heights = np.array([0, 0.4, 0.6, 0, 0])
    slips = {"key-rate durations": 8 * heights, "left out the time": 3.602728 * heights}
    marks("price-list", 3, (8 * 3.602728 * heights).round(2), slips)


def test_two_zeros(marks):
    worth = 25_638.20
    amounts = [0.8 * 12 * worth / 10, 0.2 * 12 * worth / 20]
    slips = {
        "whole DV01": np.linalg.solve([[1, 1], [10, 20]], [worth, 12 * worth]),
        "wrong order": amounts[::-1],
    }
    marks("price-list", 4, amounts, slips)


def test_a_steepener(marks):
    times, held = np.array([1, 5, 9]), 40_288.64 * np.array([0.5, -1, 0.5])
    fading = np.exp(-times / 4)
    moves = (-0.65 * 300 * fading + 0.9 * 225 * (1 - fading)).round(3) / 1e4
    changes = held * np.expm1(-moves * times)
    slips = {
        "estimate from durations": -held @ (moves * times),
        "left out the time": held @ np.exp(-moves),
        "assets alone": changes[0] + changes[2],
    }
    marks("price-list", 5, changes.sum(), slips)


def test_a_limit_on_each_bond(marks):
    quotes = read_price_list(Inputs.published())
    owed, _ = read_pensions(Inputs.published(), quotes.settlement)
    curve = curve_from_prices(quotes.bonds, quotes.clean_prices, "svensson").curve
    prices = quotes.clean_prices + quotes.bonds.accrued

    def measures(flows):
        values = flows.amounts * curve.discount(flows.times)
        return np.array([values.sum(), flows.times @ values])

    each, wanted = np.array([measures(flows) for flows in quotes.flows]), measures(owed)

    def cheapest(most):
        """By duality, with no solver: the best shadow prices value some two bonds at cost."""
        pairs = np.array(list(combinations(range(len(prices)), 2)))
        shadow = np.linalg.solve(each[pairs], prices[pairs][..., None])[..., 0]
        return (shadow @ wanted - (shadow @ each.T - prices).clip(min=0) @ most).max()

    free, limited = cheapest(1e7 / prices), cheapest(116_938 / prices)
    by_face = cheapest(np.full(len(prices), 1169.38))
    marks("price-list", 6, limited - free, {"whole cost": limited, "face value": by_face - free})
