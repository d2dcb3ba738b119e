"""The hints name the slips that were made, and seldom fit by chance.

`python tests/papers/test_hints.py` prints the table of rates that the manual quotes.
"""

import random
from dataclasses import replace
from decimal import Decimal
from math import exp

import pytest

from analysis import paths
from analysis.claims.digits import agrees
from analysis.papers.calculation import Calculation
from analysis.papers.hints import hints
from analysis.papers.reading import PaperClaim
from analysis.papers.syntax import parse

# The four-year bond at 5%, worked out without the package.
PAYMENTS = {1: 60, 2: 60, 3: 60, 4: 1060}
PRICE = sum(c / 1.05**t for t, c in PAYMENTS.items())
MACAULAY = sum(t * c / 1.05**t for t, c in PAYMENTS.items()) / PRICE
UNDIVIDED = sum(t * (t + 1) * c / 1.05**t for t, c in PAYMENTS.items()) / PRICE
CONVEXITY = UNDIVIDED / 1.05**2
PAR_BOND_PERIODS = 1.03 / 0.03 * (1 - 1.03**-10)
SEMIANNUAL = "bond(100, 0.06, 5, 2), Rate(0.06, 2)"
VALUE = "present_value(flows, rate)"


@pytest.mark.parametrize(
    ("compute", "theirs", "slip"),
    [
        ("modified_duration(flows, rate)", MACAULAY, "Macaulay duration was used"),
        ("macaulay_duration(flows, rate)", MACAULAY / 1.05, "modified duration was used"),
        ("modified_duration(flows, rate)", MACAULAY / 1.05**2, "a second time"),
        (f"modified_duration({SEMIANNUAL})", PAR_BOND_PERIODS / 2 / 1.06, "1 + y/m belongs"),
        ("convexity(flows, rate)", CONVEXITY / 2, "halved"),
        ("convexity(flows, rate)", UNDIVIDED, "(1 + y)²"),
        ("convexity(flows, rate)", UNDIVIDED - MACAULAY, "Macaulay convexity"),
        ("predicted_change(0.1, 4, 20)", -0.2, "½"),
        ("predicted_change(0.1, 4, 20)", -0.4, "term was left out"),
        ("effective_duration(100, 99, 101, 0.01)", 2, "twice the shift"),
        ("effective_convexity(100, 99, 101.2, 0.01)", 5, "square of twice"),
        (VALUE, sum(c * exp(-0.05 * t) for t, c in PAYMENTS.items()), "continuously"),
        (VALUE, sum(c / 1.025 ** (2 * t) for t, c in PAYMENTS.items()), "twice a year"),
        ("yield_to_maturity(bond(100, 0.06, 5, 2), 100, 2)", 1.03**2 - 1, "once a year"),
        ("yield_to_maturity(bond(100, 0.06, 5, 2), 100, 2)", 0.03, "for one period"),
        (f"macaulay_duration({SEMIANNUAL})", PAR_BOND_PERIODS, "in periods"),
        ("present_value(zero_coupon(100, 1), Rate(0.06, 2))", 100 / 1.06**2, "whole year"),
        (VALUE, PRICE * 1.05, "one period too few"),
        (VALUE, PRICE + 1000 - 1000 / 1.05**4, "principal"),
        (VALUE, 57.14 + 54.42 + 51.83 + 872.06, "each present value"),
        ("100 * modified_duration(flows, rate)", 350, "rounded to 2 decimals"),
        ("Instrument(0.06, years=0.5).clean_price(0)", 106, "full price"),
        (VALUE, -PRICE, "sign"),
        (VALUE, PRICE / 100, "per cent and decimals"),
        (VALUE, PRICE * 10, "one place out"),
        ("456.7212", 456.2712, "transposed"),
        ("456.7212", 458.7212, "one digit"),
        ("9.24638", 9.2463, "cut off"),
    ],
)
def test_a_usual_slip_is_named_as_a_hypothesis(judged, compute, theirs, slip):
    claim = judged(compute=compute, printed=f"{theirs:.4f}")
    assert claim.verdict == "unexplained"
    assert any(slip in hint for hint in claim.hints), claim.hints
    assert all(hint.startswith("Hypothesis: ") for hint in claim.hints)


def test_a_slip_reaches_through_the_names_under_let(judged):
    let = {"y": "Rate(0.05)", "d": "modified_duration(bond(1000, 0.06, 4), y)", "move": "0.01 * d"}
    swapped, continuous = judged(let, compute="-move", printed="-3.68", unit="%").hints
    assert "Macaulay duration was used" in swapped
    assert "continuously" in continuous  # where the two durations are equal


@pytest.mark.parametrize("printed", ["3.6", "3.67", "-3.67", "3.6792"])
def test_a_short_print_that_is_cut_off_gets_that_hint_alone(judged, printed):
    compute = f"{printed.rstrip('.0123456789')}macaulay_duration(flows, rate)"
    (hint,) = judged(compute=compute, printed=printed).hints
    assert "cut off" in hint


def test_a_textbooks_tree_is_recognised(judged):
    compute = "fit_tree(rate, HullWhite(0.1, 0.01), 3, 3).probabilities(1)[0]"
    assert "first-order moments" in judged(compute=compute, printed="0.1217").hints[0]


def test_a_print_with_two_digits_gets_no_slip_of_method(judged):
    assert judged(compute="modified_duration(flows, rate)", printed="3.7").hints == ()


MEASURES = (
    "present_value({flows}, {rate})",
    "macaulay_duration({flows}, {rate})",
    "modified_duration({flows}, {rate})",
    "convexity({flows}, {rate})",
    "yield_to_maturity({flows}, {price}, {times})",
    "predicted_change(0.01, modified_duration({flows}, {rate}), convexity({flows}, {rate}))",
)
SPREADS = {"50%": 0.5, "5%": 0.05}
DIGITS = (2, 3, 4, 5, 6)


class Remembering(Calculation):
    """Works each slip out once for all the prints that are tried against it."""

    def __init__(self, expression):
        super().__init__({}, [expression])
        self.known = {}

    def varied(self, expression, substitutes):
        if id(substitutes) not in self.known:
            self.known[id(substitutes)] = super().varied(expression, substitutes)
        return self.known[id(substitutes)]


def chance_rates(calculations=300, draws=4, seed=0):
    """For each spread and number of digits, how many wrong prints got a hint, and of how many."""
    draw = random.Random(seed)
    counts = {(spread, digits): [0, 0] for spread in SPREADS for digits in DIGITS}
    for number in range(calculations):
        times, coupon = draw.choice([1, 2]), draw.randint(2, 20) / 200
        text = MEASURES[number % len(MEASURES)].format(
            flows=f"bond(100, {coupon}, {draw.randint(2, 30)}, {times})",
            rate=f"Rate({draw.randint(100, 1000) / 10_000}, {times})",
            price=draw.randint(80, 100),
            times=times,
        )
        expression = parse(text, "")
        calculation = Remembering(expression)
        ours = calculation.values[expression]
        claim = PaperClaim("", "", "", "", "", "", compute=expression)
        for (spread, digits), count in counts.items():
            for _ in range(draws):
                printed = f"{ours * (1 + SPREADS[spread] * draw.uniform(-1, 1)):.{digits - 1}e}"
                if not agrees(Decimal(printed), ours):
                    count[0] += bool(hints(replace(claim, printed=printed), ours, calculation))
                    count[1] += 1
    return counts


def manual_rows(counts):
    return [
        f"| Within {spread} of the right value | "
        + " | ".join(f"{counts[spread, n][0] / counts[spread, n][1]:.1%}" for n in DIGITS)
        + " |"
        for spread in SPREADS
    ]


def test_a_random_wrong_number_seldom_gets_a_hint_as_the_manual_says():
    counts = chance_rates()
    hinted, tried = map(sum, zip(*counts.values(), strict=True))
    assert 0 < hinted / tried < 0.03
    manual = (paths.BOOK / "manual" / "paper-file.md").read_text(encoding="utf-8")
    for row in [*manual_rows(counts), f"{hinted / tried:.1%} of {tried:,}"]:
        assert row in manual


if __name__ == "__main__":
    measured = chance_rates()
    print(*manual_rows(measured), sep="\n")
    print("Hinted, and tried:", *map(sum, zip(*measured.values(), strict=True)))
