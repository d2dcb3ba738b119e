"""Dated swaps in QuantLib, the oracle for the tests and the peer in the benchmark."""

from functools import cache, partial

import numpy as np
import QuantLib as ql

from tests.valuation.instruments.quantlib_dated import DAY_COUNTS, NO_HOLIDAYS, to_quantlib

SETTLEMENT = np.datetime64("2025-03-03")


def random_swaps(count, seed, day_counts=("actual/360", "actual/365")):
    """The terms of swaps of up to 30 years, each part-way through a period."""
    random = np.random.default_rng(seed)
    return {
        "coupon_rate": random.uniform(0.01, 0.07, count),
        "maturity": SETTLEMENT + random.integers(10, 30 * 365, count),
        "face": random.uniform(1, 100, count),
        "frequency": random.choice([1, 2], count),
        "floating_frequency": random.choice([2, 4], count),
        "day_count": random.choice(day_counts, count),
        "direction": random.choice(["pay fixed", "receive fixed"], count),
        "current_fixing": random.choice([0.025, 0.03, 0.045], count),
    }


def quantlib_values(terms, curves):
    """The value of each swap on each curve, with a row for each curve."""
    today = to_quantlib(SETTLEMENT.item())
    with ql.SavedSettings():
        ql.Settings.instance().evaluationDate = today
        market = ql.RelinkableYieldTermStructureHandle()
        engine = ql.DiscountingSwapEngine(market)
        index = cache(partial(_index, market))
        rows = zip(*(column.tolist() for column in terms.values()), strict=True)
        swaps = [_swap(today, index, engine, **dict(zip(terms, row, strict=True))) for row in rows]
        values = []
        for curve in curves:
            market.linkTo(curve)
            values.append([swap.NPV() for swap in swaps])
        ql.IndexManager.instance().clearHistories()
    return np.array(values)


def daily_curve(curve):
    """One of our curves with a node on every day, so that no interpolation can differ."""
    days = np.arange(31 * 366)
    dates = [to_quantlib(SETTLEMENT.item()) + day for day in days.tolist()]
    return ql.DiscountCurve(dates, curve.discount(days / 365).tolist(), ql.Actual365Fixed())


def _index(market, frequency, day_count, fixing):
    """Swaps share an index if they share its terms and its fixing."""
    name, tenor = f"index {fixing}", ql.Period(12 // frequency, ql.Months)
    rules = (NO_HOLIDAYS, ql.Unadjusted, False, DAY_COUNTS[day_count])
    index = ql.IborIndex(name, tenor, 0, ql.USDCurrency(), *rules, market)
    days = [to_quantlib(SETTLEMENT.item()) - back for back in range(367)]
    index.addFixings(days, [fixing] * len(days))
    return index


def _swap(today, index, engine, *, maturity, frequency, floating_frequency, day_count, **terms):
    basis, end = DAY_COUNTS[day_count], to_quantlib(maturity)

    def schedule(payments_a_year):
        months = 12 // payments_a_year
        periods = (12 * (end.year() - today.year()) + end.month() - today.month()) // months
        periods += end - ql.Period(periods * months, ql.Months) > today
        start, tenor = end - ql.Period(periods * months, ql.Months), ql.Period(months, ql.Months)
        rules = (ql.Unadjusted, ql.Unadjusted, ql.DateGeneration.Backward, False)
        return ql.Schedule(start, end, tenor, NO_HOLIDAYS, *rules)

    floating = index(floating_frequency, day_count, terms["current_fixing"])
    swap = ql.VanillaSwap(
        ql.Swap.Payer if terms["direction"] == "pay fixed" else ql.Swap.Receiver,
        *(terms["face"], schedule(frequency), terms["coupon_rate"], basis),
        *(schedule(floating_frequency), floating, terms.get("margin", 0.0), basis),
    )
    swap.setPricingEngine(engine)
    return swap
