from math import exp, sqrt

from analysis.studies.catalog import exercises, study


def price(y):
    return sum(80 / (1 + y) ** t for t in range(1, 7)) + 1000 / (1 + y) ** 6


def test_the_loss_on_a_holding(marks):
    modified = 4.9927 / 1.08
    slips = {
        "Macaulay": -4.9927 * 0.0025 * 2e6,
        "relative change": -modified * 0.0025,
        "new value": 2e6 * (1 - modified * 0.0025),
        "not 0.025": -modified * 0.025 * 2e6,
    }
    marks("chen", 1, -modified * 0.0025 * 2e6, slips)


def test_two_coupons_a_year(marks):
    values = {k: (3 + 100 * (k == 8)) / 1.025**k for k in range(1, 9)}
    half_years = sum(k * value for k, value in values.items()) / sum(values.values())
    slips = {
        "Macaulay duration. Divide": half_years / 2,
        "measured in half-years": half_years / 1.025,
        "Two steps": half_years,
        "You divided by 1 + y": half_years / 2 / 1.05,
    }
    marks("chen", 2, half_years / 2 / 1.025, slips)


def test_the_convexity_of_a_zero(marks):
    t = 4.9927
    slips = {
        "left out the division": t * (t + 1),
        "square of t": t**2 / 1.08**2,
        "halved": t * (t + 1) / 1.08**2 / 2,
        "coupon bond": (price(0.0801) + price(0.0799) - 2000) / 1000 / 1e-8,
    }
    marks("chen", 3, t * (t + 1) / 1.08**2, slips)


def test_the_largest_safe_move(marks):
    slips = {
        "one half": round(1e4 * sqrt(0.001 / 28.0484)),
        "square root": 1e4 * 2 * 0.001 / 28.0484,
        "not 0.1": round(1e4 * sqrt(2 * 0.1 / 28.0484)),
    }
    marks("chen", 4, round(1e4 * sqrt(2 * 0.001 / 28.0484)), slips)


def test_the_right_move_in_per_cent_is_told_of_its_unit():
    answer = exercises("chen").largest_safe_move(study("chen").Inputs.published())
    assert "100 times too small" in answer.feedback(0.84)


def test_the_error_of_the_exponential(marks):
    duration = (price(0.07999) - price(0.08001)) / 1000 / 2e-5
    tangent = 1000 * (1 - duration * 0.02) - price(0.10)
    exponential = 1000 * exp(-duration * 0.02) - price(0.10)
    slips = {
        "removed": (tangent - exponential) / tangent,
        "upside down": tangent / exponential,
        "Macaulay": (1000 * exp(-4.99271 * 0.02) - price(0.10)) / tangent,
    }
    marks("chen", 5, exponential / tangent, slips)
