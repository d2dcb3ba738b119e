from math import exp, log

import numpy as np
from scipy.optimize import linprog


def moment(power, coupon, years, y):
    values = {t: (coupon + 100 * (t == years)) / (1 + y) ** t for t in range(1, years + 1)}
    return sum(t**power * value for t, value in values.items()) / sum(values.values())


def test_a_modified_duration(marks):
    macaulay, by_payments = moment(1, 11, 5, 0.12), (11 * 15 + 500) / 155
    slips = {
        "That is the Macaulay": macaulay,
        "multiplied": macaulay * 1.12,
        "by the payments": by_payments,
        "last step": by_payments / 1.12,
    }
    marks("meng", 1, macaulay / 1.12, slips)


def test_a_large_rise(marks):
    def price(y):
        return 11 * (1 - (1 + y) ** -15) / y + 100 * (1 + y) ** -15

    line, bend = -6.9184 * 0.03, 74.6715 * 0.03**2
    slips = {
        "alone": line,
        "one half": line + bend,
        "must be added": line - bend / 2,
        "exact": price(0.15) / price(0.12) - 1,
    }
    marks("meng", 2, line + bend / 2, slips)


def test_a_full_immunization(marks):
    shares = np.linalg.solve([[1, 1], [5, 20]], [1, 10])
    slips = {
        "wrong way round": 1000 * shares[::-1],
        "right shares": shares,
        "Equal amounts": [500, 500],
        "at maturity": 1000 * shares * [1.06**5, 1.06**20],
        "final repayment": 1790.85 * shares,
    }
    marks("meng", 3, 1000 * shares, slips)


def test_immunized_but_not_safe(marks):
    def surplus(v):
        return 100 * v**7 + 30 * v**20 - 65 * v**5 - 65 * v**15

    slips = {"continuously": surplus(exp(-0.2)), "Subtract": 100 / 1.2**7 + 30 / 1.2**20}
    marks("meng", 4, surplus(1 / 1.2), slips)


def test_the_slope_of_convexity(marks):
    mean, square, cube = (moment(power, 11, 15, 0.12) for power in (1, 2, 3))
    rise = moment(2, 11, 15, 0.12001) - moment(2, 11, 15, 0.11999)
    slips = {
        "numerator only": -cube,
        "slope of the duration": mean**2 - square,
        "respect to y": rise / 2e-5,
    }
    marks("meng", 5, mean * square - cube, slips)
    marks("meng", 5, rise / log(1.12001 / 1.11999), slips)


def test_keeping_the_spare_cash(marks):
    prices = [102, 99, 101, 98, 98, 104, 100, 101, 102, 94]
    coupons = np.array([5, 3.5, 5, 3.5, 4, 9, 6, 8, 9, 7])
    lives, year = np.array([1, 2, 2, 3, 4, 5, 5, 6, 7, 8]), np.arange(1, 9)[:, np.newaxis]
    paid = coupons * (year <= lives) + 100 * (year == lives)
    owed = 1000 * np.array([12, 18, 20, 20, 16, 15, 12, 10])

    def cost(growth):
        account = growth * np.eye(8, k=-1) - np.eye(8)
        return round(linprog(prices + [0] * 8, A_eq=np.hstack([paid, account]), b_eq=owed).fun)

    for growth in (0, 1):  # the cash is thrown away, or is kept without interest
        marks("meng", 6, cost(1.03), {"earns nothing": cost(growth)})
