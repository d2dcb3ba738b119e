from math import atan, exp

import numpy as np
from scipy.optimize import linprog

SEASON = [0.94, 0.76, 0.74, 0.95, 0.98, 0.92, 0.98, 1.10, 1.18, 1.22, 1.23, 0.98]


def test_three_prices(marks):
    duration, convexity = 4.8 / (2 * 102 * 0.005), -0.4 / (102 * 0.005**2)
    slips = {
        "shift of 100 bp": [4.8 / (2 * 102 * 0.01), -0.4 / (102 * 0.01**2)],
        "needs a 2": [4.8 / (102 * 0.005), convexity],
        "half the right size": [duration, -0.4 / (2 * 102 * 0.005**2)],
        "wrong sign": [(99.4 - 104.2) / (2 * 102 * 0.005), convexity],
    }
    marks("wang-zhang", 1, [duration, convexity], slips)


def one_month(balance, months_left, prepaid_share, fee=0.005):
    """What investors receive, and the new balance."""
    rate = 0.0675 / 12
    level = balance * rate / (1 - (1 + rate) ** -months_left)
    left = balance * (1 + rate) - level
    return level + left * prepaid_share - balance * fee / 12, left * (1 - prepaid_share)


def test_one_month_of_prepayment(marks):
    monthly = 1 - 0.7 ** (1 / 12)
    slips = {
        "divided the CPR": one_month(100, 360, 0.3 / 12)[0],
        "servicing fee": one_month(100, 360, monthly, fee=0)[0],
        "nobody prepays": one_month(100, 360, 0)[0],
    }
    marks("wang-zhang", 2, one_month(100, 360, monthly)[0], slips)


def certain_price(discount_rate, new_loan_rate, prepays=True):
    price, balance = 0, 100
    for month in range(360):
        cpr = 0.28 + 0.14 * atan(430 * (0.0675 - new_loan_rate) - 8.57)
        cpr *= min(1, (month + 1) / 30) * SEASON[(month + 4) % 12] * (0.3 + 0.007 * balance)
        paid, balance = one_month(balance, 360 - month, 1 - (1 - prepays * cpr) ** (1 / 12))
        price += paid * exp(-discount_rate * (month + 1) / 12)
    return price


def test_a_world_without_uncertainty(marks):
    slips = {
        "no spread": certain_price(0.05, 0.06),
        "homeowners watch": certain_price(0.055, 0.065),
        "nobody ever prepays": certain_price(0.055, 0.06, prepays=False),
    }
    marks("wang-zhang", 3, certain_price(0.055, 0.06), slips)


def test_the_least_convexity(marks):
    marks("wang-zhang", 4, 5.5**2, {"annual compounding": 5.5 * 6.5, "half": 5.5**2 / 2})


def test_the_components_needed(marks):
    t = np.arange(1, 361) / 12
    covariance = np.exp(-0.3 * abs(t - t[:, None])) - np.exp(-0.3 * (t + t[:, None]))
    rising = np.linalg.eigvalsh(covariance)

    def index(sizes):
        return np.argmax(sizes.cumsum() >= 0.95 * sizes.sum())

    slips = {
        "counts from zero": index(rising[::-1]),
        "standard deviations": index(np.sqrt(rising[::-1])) + 1,
        "smallest": index(rising) + 1,
    }
    marks("wang-zhang", 5, index(rising[::-1]) + 1, slips)


def profit(weight, most_deposits):
    """The programme in the amounts held: placed, bonds, loans, MBS, deposits and borrowed."""
    yields = np.array([0.04, 0.05, 0.10, 0.0535, 0.03, 0.04])
    signs, growth = np.array([1, 1, 1, 1, -1, -1]), (1 + yields) ** 0.25
    t = np.array([0, 0.75, 1.75, 0, 0.75, 0])
    durations, convexities = t / (1 + yields), t * (t + 1) / (1 + yields) ** 2
    durations[3], convexities[3] = 5.5, -8.96
    earned = signs * (growth - 1)
    goals = np.array([earned, signs * growth * durations, signs * growth * convexities / 2])
    budget = signs + np.array([0, 0, 0, 0, 0.12 * growth[4], 0])
    bounds = [(0, None)] * 12
    bounds[2], bounds[4] = (640, 650), (1010, most_deposits)
    best = linprog(
        [0] * 6 + [weight, 2, 1, 0, 2, 0],
        A_ub=[[0, 0, 0, 0, -0.2, 1] + [0] * 6],
        b_ub=[0],
        A_eq=np.vstack([np.c_[goals, np.eye(3), -np.eye(3)], np.r_[budget, np.zeros(6)]]),
        b_eq=[1000, 0, 0, 100],
        bounds=bounds,
    )
    return earned @ best.x[:6]


def test_the_price_of_a_goal(marks):
    slips = {"original weights": profit(4, None), "cap on deposits": profit(1, 1050)}
    marks("wang-zhang", 6, profit(1, None), slips)


def test_the_two_gaps(marks):
    gap_d, gap_c = 2500 - 1800, (-150_000 - 9000) / 2
    slips = {
        "duration gap alone": gap_d * 0.02,
        "left out the half": gap_d * 0.02 + 2 * gap_c * 0.02**2,
        "after a rise": -gap_d * 0.02 + gap_c * 0.02**2,
        "added the debt": (2500 + 1800) * 0.02 + (-150_000 + 9000) / 2 * 0.02**2,
    }
    marks("wang-zhang", 7, round(gap_d * 0.02 + gap_c * 0.02**2, 2), slips)
