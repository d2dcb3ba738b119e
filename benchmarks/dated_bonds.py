"""From the terms and clean prices of 100,000 dated bonds to accrued interest, yield and duration.

The bonds are spread evenly over the five conventions, with lives of up to 30 years. Both sides
start from the terms, so both are timed building their bonds. Ours makes the calls that
`ratebook risk` makes.
"""

import numpy as np

from analysis.valuation import CONVENTIONS, Instruments
from analysis.valuation.balance_sheet import balance_sheet_risk
from analysis.valuation.exposures import OwnYields
from benchmarks.harness import Row, best_time
from tests.valuation.instruments.quantlib_dated import QuantLibBond

BONDS = 100_000
SETTLEMENT = np.datetime64("2025-03-03")


def ours(coupon_rates, maturities, conventions, prices):
    bonds = Instruments(
        coupon_rates, maturity=maturities, settlement=SETTLEMENT, convention=conventions
    )
    yields = bonds.yields(prices)
    risk = balance_sheet_risk(bonds, np.zeros(len(bonds), bool), OwnYields(yields))
    return np.transpose([bonds.accrued, yields, risk.positions["modified"]])


def quantlib(*columns):
    answers, settlement = [], SETTLEMENT.item()
    for coupon_rate, maturity, convention, price in zip(*columns, strict=True):
        bond = QuantLibBond(coupon_rate, maturity, settlement, convention)
        rate = bond.yield_from_clean(price, accuracy=1e-10)
        answers.append((bond.accrued(), rate, bond.modified(rate)))
    return np.array(answers)


def price_list(count):
    random = np.random.default_rng(0)
    coupon_rates, yields = random.uniform(0.005, 0.09, (2, count))
    maturities = SETTLEMENT + random.integers(20, 30 * 365, count)
    conventions = random.choice(list(CONVENTIONS), count)
    bonds = Instruments(
        coupon_rates, maturity=maturities, settlement=SETTLEMENT, convention=conventions
    )
    return coupon_rates, maturities, conventions, bonds.clean_prices(yields).round(4)


def measure() -> list[Row]:
    columns = price_list(BONDS)
    our_time, our_answers = best_time(lambda: ours(*columns), repeats=3)
    lists = [column.tolist() for column in columns]
    their_time, their_answers = best_time(lambda: quantlib(*lists), repeats=1)
    # QuantLib pays unequal coupons around a short February, so it cannot judge those yields.
    alike = [
        maturity.day < 29
        or not QuantLibBond(rate, maturity, SETTLEMENT.item(), convention).shortens_february()
        for rate, maturity, convention, _ in zip(*lists, strict=True)
    ]
    for column, (rows, tolerance) in enumerate([(slice(None), 1e-9), (alike, 1e-8), (alike, 1e-6)]):
        np.testing.assert_allclose(
            our_answers[rows, column], their_answers[rows, column], rtol=0, atol=tolerance
        )
    detail = f"{BONDS:,} bonds in {1e3 * our_time:.0f} ms; QuantLib takes {their_time:.1f} s"
    return [Row("dated-bonds", their_time / our_time, 20, detail)]
