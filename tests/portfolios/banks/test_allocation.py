from dataclasses import replace

import numpy as np
import pytest

from analysis.errors import InputError
from analysis.portfolios import (
    InfeasibleError,
    allocate,
    income_model,
    m_absolute_bank_model,
    m_vector_bank_model,
)
from analysis.portfolios.banks.items import Asset, Bank, Liability, Limit
from analysis.valuation import CONTINUOUS, Rate, bond, zero_coupon
from tests.highs import highs_objective

FLAT = Rate(0.04, CONTINUOUS)
# Zeros, so that every M-vector can be read off: about a horizon of 3, t - H is -2, 0 and 2.
SMALL = Bank(
    tuple(Asset(name, zero_coupon(1, t), t / 100) for name, t in (("a", 1), ("b", 3), ("c", 5))),
    (Liability("debt", zero_coupon(1, 2), 80),),
    equity=20,
)


def random_bank(seed, count):
    rng = np.random.default_rng(seed)
    lives, rates = rng.uniform(0.1, 12, count), rng.uniform(0.02, 0.08, count)
    assets = tuple(Asset(f"a{n}", bond(1, rates[n], lives[n], 2), rates[n]) for n in range(count))
    debts = tuple(Liability(f"l{t}", bond(1, 0.03, t), 100) for t in (1, 3, 8))
    limits = tuple(Limit(asset.name, {asset.name: 1}, upper=60) for asset in assets)
    return Bank(assets, debts, 30, limits)


def test_two_gaps_and_the_balance_fix_three_holdings():
    # -2a + 2c = -80 and 4a + 4c = 80 would need c < 0, so the debt is spread out first.
    spread = replace(
        SMALL, liabilities=(*SMALL.liabilities, Liability("far", zero_coupon(1, 5), 20))
    )
    # -2a + 2c = -40, 4a + 4c = 160, a + b + c = 120
    found = allocate(m_vector_bank_model(spread, FLAT, 3, 2))
    assert found.holdings == pytest.approx({"a": 30, "b": 80, "c": 10})
    assert found.income == pytest.approx(0.3 + 2.4 + 0.5)


def test_m_absolute_does_not_tell_early_from_late():
    # 2a + 2c = 80, and c earns more.
    found = allocate(m_absolute_bank_model(SMALL, FLAT, 3))
    assert found.holdings == pytest.approx({"a": 0, "b": 60, "c": 40})


def test_a_tie_shows_as_a_range():
    # With rates linear in maturity, every mix with the right duration earns the same.
    ranges = allocate(m_vector_bank_model(SMALL, FLAT, 3, 1)).ranges()
    assert [*ranges.values()] == [pytest.approx(r) for r in ((40, 70), (0, 60), (0, 30))]


@pytest.mark.parametrize("seed", range(3))
def test_highs_finds_the_same_income(seed):
    bank = random_bank(seed, 40)
    models = [m_vector_bank_model(bank, FLAT, 4, order) for order in (1, 2, 3)]
    for model in [income_model(bank), m_absolute_bank_model(bank, FLAT, 4), *models]:
        assert allocate(model).income == pytest.approx(highs_objective(model), rel=1e-8)


@pytest.mark.parametrize("order", [1, 2])
def test_what_a_parallel_move_leaves_is_of_the_next_order(order):
    bank = random_bank(0, 40)
    held = allocate(m_vector_bank_model(bank, FLAT, 4, order)).holdings
    small, large = (bank.equity_change(held, FLAT, FLAT.plus(move), 4) for move in (1e-3, 2e-3))
    assert large / small == pytest.approx(2 ** (order + 1), rel=0.02)


@pytest.mark.parametrize("scale", [1e-3, 1e9])
def test_the_allocation_scales_with_the_bank(scale):
    debt = replace(SMALL.liabilities[0], amount=80 * scale)
    bank = replace(SMALL, liabilities=(debt,), equity=20 * scale)
    assert allocate(m_absolute_bank_model(bank, FLAT, 3)).holdings["c"] == pytest.approx(40 * scale)


@pytest.mark.parametrize("horizon", [0, 3])
def test_full_revaluation_of_zeros(horizon):
    change = SMALL.equity_change({"a": 0, "b": 0, "c": 100}, FLAT, FLAT.plus(0.01), horizon)
    expected = 100 * np.expm1(-0.01 * (5 - horizon)) - 80 * np.expm1(-0.01 * (2 - horizon))
    assert change == pytest.approx(expected)


def test_a_gap_that_cannot_close_is_named_with_how_near_it_comes():
    # With -2a + 2c = -80, the least of 4a + 4c - 80 is at a = 40.
    with pytest.raises(InfeasibleError, match=r"order 1 and .* order 2 be 80\.00 in place of 0"):
        allocate(m_vector_bank_model(SMALL, FLAT, 3, 2))


def test_only_the_limits_that_conflict_are_named():
    limits = (
        Limit("much {a}", {"a": 1}, lower=70),
        Limit("harmless", {"c": 1}, upper=90),
        Limit("much b", {"b": 1}, lower=50),
    )
    with pytest.raises(InfeasibleError, match=r"'much b' from 50\.00 to 30\.00") as error:
        allocate(income_model(replace(SMALL, limits=limits)))
    assert "Lower the floor in the limit 'much {a}' from 70.00 to 50.00." in str(error.value)
    assert "harmless" not in str(error.value)


def test_the_cap_that_binds_is_given_with_the_least_value_that_meets_every_rule():
    # -2a + 2c = -80 needs a = 40 + c, and the floor on c, which is no part of the conflict, adds 5.
    limits = (Limit("little a", {"a": 1}, upper=10), Limit("some c", {"c": 1}, lower=5))
    with pytest.raises(InfeasibleError, match=r"cap in the limit 'little a' from 10\.00 to 45\.00"):
        allocate(m_vector_bank_model(replace(SMALL, limits=limits), FLAT, 3, 1))


def test_a_change_that_leaves_a_second_conflict_is_not_called_enough():
    limits = tuple(Limit(f"much {name}", {name: 1}, lower=120) for name in "ab")
    with pytest.raises(InfeasibleError, match=r"leave another.*'much b' from 120\.00 to 100\.00"):
        allocate(income_model(replace(SMALL, limits=limits)))


def test_bounds_on_the_holdings_can_be_the_whole_conflict():
    model = income_model(SMALL)
    model.holding.setub(10)
    with pytest.raises(InfeasibleError, match="bounds on the holdings"):
        allocate(model)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"assets": ()}, "at least one asset"),
        ({"equity": -80}, "must be positive"),
        ({"assets": SMALL.assets * 2}, "Two items are named 'a'"),
        ({"limits": (Limit("x", {"d": 1}, upper=1),)}, "Unknown asset 'd'"),
        ({"limits": (Limit("x", {"a": 1}, 2, 1),)}, "bounds in order"),
    ],
)
def test_a_bank_that_makes_no_sense_is_refused(changes, cause):
    with pytest.raises(InputError, match=cause):
        replace(SMALL, **changes)
