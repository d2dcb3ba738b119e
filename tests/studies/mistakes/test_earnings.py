"""The exercises on earnings and deposits, worked from their wording."""

from math import exp


def test_income_from_the_gap(marks):
    slips = {
        "whole year": 6.4 - 7 - 10,
        "before repricing": 1.6 - 7.5,
        "three-year": 4.8 - 7 - 2.5 + 12 * (1 - 3),
    }
    marks("earnings", 1, 4.8 - 7 - 2.5, slips)


def test_the_price_of_a_steady_income(marks):
    loan, deposits = 1 - exp(-0.16), 25 * (1 - exp(-0.04))
    slips = {
        "larger by 10": (25 * loan - deposits) / 10,
        "loan alone": 3.5 * loan,
        "in money": 35 * loan - deposits,
        "duration": (35 * 0.16 - 25 * 0.04) / 10,
    }
    marks("earnings", 2, (35 * loan - deposits) / 10, slips)


def test_the_highest_beta(marks):
    def highest(stable, allowed):
        betas = (step / 100_000 for step in range(100_001))
        return max(b for b in betas if 0.02 * (90 - 90 * stable * (1 - b) - 24) <= allowed)

    right = highest(0.85, 0.5)
    slips = {
        "as stable": highest(1, 0.5),
        "one minus": 1 - right,
        "smallest core": 41 / 90,
        "no fall": highest(0.85, 0),
    }
    marks("earnings", 3, right, slips)


def test_the_floor(marks):
    marks("earnings", 4, -9 + 2.8, {"below zero": -9 + 14, "loans alone": -9, "a rise": 9 - 14})


def test_slower_prepayment(marks):
    def life(cpr):
        left = 1 - cpr
        return cpr + 2 * cpr * left + 3 * cpr * left**2 + 4 * left**3

    slips = {
        "before the shock": life(0.15),
        "slows": life(0.18),
        "still owed": (12 + 2 * 12 + 3 * 12 + 4 * 64) / 100,
    }
    marks("earnings", 5, life(0.12), slips)


def core_value(months, rate, zero_rate):
    return sum(
        (1 + (months - month + 1) * rate / 12) / months * exp(-zero_rate * month / 12)
        for month in range(1, months + 1)
    )


def test_the_core_as_a_hedge(marks):
    def gain(months, rate):
        return 100 * (core_value(months, rate, 0.04) - core_value(months, rate, 0.06))

    slips = {"multiplies": 8, "interest": gain(95, 0), "twice as long": gain(48, 0.01)}
    marks("earnings", 6, gain(95, 0.01), slips)


def test_a_mortgage_bank(marks):
    def mortgages(cpr, zero_rate):
        owed, value, monthly = 1000, 0, 0.045 / 12
        for month in range(1, 181):
            payment = owed * monthly / (1 - (1 + monthly) ** (month - 181))
            owed += owed * monthly - payment
            prepaid = owed * (1 - (1 - cpr) ** (1 / 12))
            owed -= prepaid
            value += (payment + prepaid) * exp(-zero_rate * month / 12)
        return value

    def loss(cpr, core):
        def equity(speed, z):
            deposits = core * core_value(71, 0.01, z) + (1 - core) * exp(-z / 365)
            return mortgages(speed, z) - 900 * deposits

        return (equity(cpr, 0.04) - equity(0.8 * cpr, 0.06)) / 100

    slips = {"contracts": loss(0, 0), "prepayment": loss(0, 0.65), "beta": loss(0.08, 0.35)}
    marks("earnings", 7, loss(0.08, 0.65), slips)
