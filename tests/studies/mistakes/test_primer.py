from math import exp, log

from scipy.optimize import brentq

DISCOUNT = [0.98039, 0.94232, 0.89572, 0.84609, 0.79914]
PAR = [0.02, 0.03, 0.037, 0.042, 0.045]


def test_one_payment(marks):
    slips = {
        "grow to": 5000 * 1.04**8,
        "simple interest": 5000 / (1 + 8 * 0.04),
        "continuously": 5000 * exp(-8 * 0.04),
        "one year only": 5000 / 1.04,
    }
    marks("primer", 1, 5000 / 1.04**8, slips)


def test_the_true_cost_of_a_loan(marks):
    slips = {
        "nominal rate": 0.18,
        "Subtract 1": 1.015**12,
        "equivalent continuous": 12 * log(1.015),
        "You compounded continuously": exp(0.18) - 1,
    }
    marks("primer", 2, 1.015**12 - 1, slips)


def test_a_price_from_the_curve(marks):
    def at(rates):
        return sum((12 + 100 * (t == 5)) / (1 + rate) ** t for t, rate in enumerate(rates, start=1))

    slips = {
        "face value": 12 * sum(DISCOUNT),
        "at the par yields": at(PAR),
        "last par yield": at([0.045] * 5),
        "last zero rate": at([DISCOUNT[-1] ** -0.2 - 1] * 5),
    }
    marks("primer", 3, round(12 * sum(DISCOUNT) + 100 * DISCOUNT[-1], 2), slips)


def test_a_yield_from_a_price(marks):
    v = brentq(lambda v: sum(3 * v**t for t in range(1, 11)) + 100 * v**10 - 88, 0.5, 1)
    slips = {"divided by the price": 3 / 88, "only at a price": 0.03, "continuously": -log(v)}
    marks("primer", 4, 1 / v - 1, slips)


def test_a_loan_that_starts_next_year(marks):
    growth = DISCOUNT[0] / DISCOUNT[4]
    slips = {
        "whole loan": growth - 1,
        "zero rate": DISCOUNT[4] ** -0.2 - 1,
        "last year alone": DISCOUNT[3] / DISCOUNT[4] - 1,
        "one year less": growth**0.2 - 1,
    }
    marks("primer", 5, round(growth**0.25 - 1, 5), slips)


def test_what_investors_expect(marks):
    slips = {
        "forward rate": 1.042**2 / 1.03 - 1,
        "You added": 1.046**2 / 1.03 - 1,
        "second year only": 1.042**2 / 1.03 - 1.004,
        "average rate": 0.038,
    }
    marks("primer", 6, 1.038**2 / 1.03 - 1, slips)
