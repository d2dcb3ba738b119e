from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import linprog

from analysis.errors import InputError
from analysis.portfolios import AccuracyError, BankingBook, InfeasibleError, bank_risk, best_hedge
from analysis.valuation import FunctionCurve
from tests.portfolios.banks import brute_force
from tests.portfolios.banks.random_banks import random_bank

TERMS, TIER1 = [1, 3, 10], 300


def zero(years):
    return 0.045 - 0.02 * np.exp(-years / 3)


def risk_of(rows):
    return bank_risk(BankingBook.of_rows(rows), FunctionCurve(zero), "200/300/225")


def changes(rows):
    """The six changes in equity and the two in income, by brute force."""
    base, *shocked = (brute_force.figures(rows, zero, name) for name in brute_force.SCENARIOS)
    values = [each["equity"] - base["equity"] for each in shocked]
    return np.array(values + [each["income_change"] for each in shocked[:2]])


def paying_fixed(years):
    times = np.arange(1, 4 * years + 1) / 4
    discounts = np.exp(-zero(times) * times)
    rate = 4 * (1 - discounts[-1]) / discounts.sum()
    return {
        "face": 1,
        "coupon_rate": rate,
        "years": years,
        "frequency": 4,
        "direction": "pay fixed",
    }


@pytest.mark.parametrize(("seed", "dated"), [(0, False), (3, True)])
def test_the_hedge_is_the_one_that_highs_finds_from_brute_force(seed, dated):
    rows = random_bank(seed, dated)
    effects = np.column_stack([changes([paying_fixed(years)]) for years in TERMS])
    room = changes(rows) + TIER1 * np.repeat([0.15, 0.05], [6, 2])
    best = linprog(np.ones(6), A_ub=np.hstack([-effects, effects]), b_ub=room)
    hedge = best_hedge(risk_of(rows), TERMS, TIER1)
    assert hedge.total_notional == pytest.approx(best.fun) and best.fun > 0
    assert not hedge.after.outlier_test(TIER1).is_outlier
    assert not hedge.after.income_test(TIER1).is_outlier
    assert hedge.after.equity == pytest.approx(risk_of(rows).equity)


@pytest.mark.parametrize("unit", [1e-6, 1e9])
def test_the_hedge_does_not_depend_on_the_unit_of_money(unit):
    rows = random_bank(0, dated=False)
    scaled = [row | {"face": unit * row["face"]} for row in rows]
    hedge = best_hedge(risk_of(scaled), TERMS, unit * TIER1)
    usual = best_hedge(risk_of(rows), TERMS, TIER1)
    assert hedge.total_notional / unit == pytest.approx(usual.total_notional)
    assert not hedge.after.outlier_test(unit * TIER1).is_outlier


def test_a_conflict_names_only_the_limits_that_take_part_in_it():
    risk = risk_of([{"face": 1000, "coupon_rate": 0.04, "years": 10, "frequency": 4}])
    with pytest.raises(InfeasibleError) as caught:
        best_hedge(risk, [10], tier1=100)
    value, income = [line for line in str(caught.value).splitlines() if line.startswith("-")]
    assert "value under parallel_up" in value and "income under parallel_down" in income


def test_a_hedge_that_fails_when_valued_afresh_is_not_given():
    risk = risk_of(random_bank(0, dated=False))
    understated = replace(risk, shocks={name: 0.9 * each for name, each in risk.shocks.items()})
    with pytest.raises(AccuracyError, match="Valued afresh"):
        best_hedge(understated, TERMS, TIER1)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (([], 100), "terms of the swaps"),
        (([2.1], 100), "whole number of periods"),
        (([2], 0), "Tier 1 capital must be positive"),
        (([2], 100, -0.1), "cannot be negative"),
    ],
)
def test_bad_input_is_refused_with_its_cause(arguments, cause):
    with pytest.raises(InputError, match=cause):
        best_hedge(risk_of([{"coupon_rate": 0.04, "years": 5}]), *arguments)
