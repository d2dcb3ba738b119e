from math import exp


def test_the_equity_at_fair_value(marks):
    slips = {
        "leaves out the saving": 16004 - 15158,
        "twice": 16004 - 0.75 * (15158 + 2533),
        "tax that is saved": 16004 - 0.25 * 15158,
    }
    marks("svb", 1, 16004 - 0.75 * 15158, slips)


def test_the_rise_that_takes_half_the_capital(marks):
    loss, htm = 16205 / 2, 9.7227 * 4.1
    slips = {"the swaps": loss / (htm + 2.7221 * 3.5), "only the HTM": loss / htm}
    marks("svb", 2, loss / (htm + 2.7221 * 2.4), slips)


def duration(cpr, discount):
    debt, rate, value, moment = 100, 0.0164 / 12, 0, 0
    for month in range(1, 361):
        instalment = debt * rate / (1 - (1 + rate) ** (month - 361))
        debt += debt * rate - instalment
        early = debt * (1 - (1 - cpr) ** (1 / 12))
        debt -= early
        value += (instalment + early) * discount**month
        moment += (instalment + early) * discount**month * month / 12
    return moment / value


def test_a_pool_that_lengthens(marks):
    market = exp(-0.045 / 12)
    slips = {
        "no prepayment": duration(0, market),
        "present values": duration(0.06, 1),
        "own rate": duration(0.06, 1 / (1 + 0.0164 / 12)),
    }
    marks("svb", 3, duration(0.06, market), slips)


def test_the_deposits_that_would_pass(marks):
    slips = {"whole loss": 11000 / 1800, "only the loss": 2430.75 / 1800}
    marks("svb", 4, (11000 - 2430.75) / 1800, slips)


def test_paying_the_depositors(marks):
    needed = 70000 - 13803 - 26069
    slips = {"too little": needed / 91327 * 15158, "cash and the AFS": 70000 / 76169 * 15158}
    marks("svb", 5, needed / 76169 * 15158, slips)


def test_the_cost_of_a_shorter_duration(marks):
    notional = 97227 * 2.6 / 4.6
    slips = {
        "is the notional": notional,
        "also receives": notional * 0.0126,
        "whole duration": 97227 * 4.1 / 4.6 * 0.012,
    }
    marks("svb", 6, notional * 0.012, slips)
