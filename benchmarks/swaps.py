"""From the terms of 10,000 dated swaps to the value of each, today and under Basel's six shocks.

The swaps have up to 30 years left, and are part-way through a period. Both sides start from the
terms, so both are timed building their swaps. QuantLib builds each once, and is handed its seven
curves ready made. Ours makes the call that `ratebook bank` makes, which also finds the contractual
and standardised values, the repricing gap and the income.
"""

import numpy as np

from analysis.portfolios import BankingBook, bank_risk
from analysis.valuation import Instruments, ZeroCurve, basel_shocks
from benchmarks.harness import Row, best_time
from tests.valuation.instruments.quantlib_swaps import (
    SETTLEMENT,
    daily_curve,
    quantlib_values,
    random_swaps,
)

SWAPS = 10_000
CURVE = ZeroCurve([0.25, 1, 2, 5, 10, 30], [0.029, 0.031, 0.033, 0.036, 0.039, 0.042])
SHOCKS = basel_shocks("USD")


def ours(terms):
    swaps = Instruments(**terms, settlement=SETTLEMENT)
    book = BankingBook(["swap"] * SWAPS, ["asset"] * SWAPS, swaps)
    each = bank_risk(book, CURVE, SHOCKS).positions
    return each["value"] + np.array([np.zeros(SWAPS), *(each[name] for name in SHOCKS)])


def measure() -> list[Row]:
    terms = random_swaps(SWAPS, seed=0)
    curves = [daily_curve(curve) for curve in (CURVE, *map(CURVE.shifted, SHOCKS.values()))]
    our_time, our_values = best_time(lambda: ours(terms))
    their_time, their_values = best_time(lambda: quantlib_values(terms, curves), repeats=1)
    notionals = terms["face"]
    np.testing.assert_allclose(our_values / notionals, their_values / notionals, rtol=0, atol=1e-8)
    detail = f"{SWAPS:,} swaps in {1e3 * our_time:.0f} ms; QuantLib takes {their_time:.1f} s"
    return [Row("swaps", their_time / our_time, 50, detail)]
