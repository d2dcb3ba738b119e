"""The general statements of chapter 3, each tried on a range of inputs."""

import json
from itertools import product

import numpy as np
import pytest

from analysis.portfolios import best_match, cash_flow_problem
from analysis.publishing.parameters import chapter_inputs
from analysis.publishing.run import run_chapter
from analysis.studies import meng
from analysis.studies.validation.matching import EIGHT_LIABILITIES, TEN_BONDS
from analysis.valuation import CashFlows, Rate, bond, modified_duration, zero_coupon


def worth(times, values, rate):
    return CashFlows(times, np.array(values) / rate.discount(times))


def test_the_opening_table():
    assets, debt = CashFlows([1, 3], [55, 66.55]), zero_coupon(121, 2)
    surpluses = [meng.surplus(assets, debt, Rate(y)) for y in (0.08, 0.10, 0.12)]
    assert surpluses == pytest.approx([0.017, 0, 0.016], abs=5e-4)


def test_the_modified_duration_of_a_par_bond_is_the_value_of_an_annuity():
    for y, years in product([0.001, 0.1, 0.4], [1, 3, 50]):
        annuity = (1 - (1 + y) ** -years) / y
        assert modified_duration(bond(1, y, years), Rate(y)) == pytest.approx(annuity)


def test_equal_value_and_duration_protect_one_debt_from_a_move_of_any_size():
    random = np.random.default_rng(0)
    for _ in range(30):
        times, weights = np.sort(random.uniform(0, 40, 4)), random.dirichlet(np.ones(4))
        rate = Rate(random.uniform(-0.02, 0.2))
        assets, debt = worth(times, weights, rate), worth([weights @ times], [1], rate)
        assert all(meng.surplus(assets, debt, Rate(y)) > 0 for y in (-0.1, 0, 0.07, 0.3, 1))


@pytest.mark.parametrize(("horizon", "steepening"), list(product([2, 10, 25], [0.002, 0.01])))
def test_a_wider_barbell_loses_more_when_the_curve_steepens(horizon, steepening):
    rate = Rate(0.06)
    twisted = rate.shifted(lambda t: steepening / 30 * (t - horizon))
    barbells = [worth([horizon * (1 - w), horizon * (1 + w)], [1, 1], rate) for w in (0.2, 0.6, 1)]
    surpluses = [meng.surplus(each, worth([horizon], [2], rate), twisted) for each in barbells]
    assert (np.diff([0, *surpluses]) < 0).all()


def test_a_bond_that_the_solver_leaves_is_worth_less_than_its_price():
    match = best_match(cash_flow_problem(EIGHT_LIABILITIES, TEN_BONDS, None))
    shadow = np.array(list(match.shadow_prices.values()))
    for name, offer in TEN_BONDS.items():
        excess = offer.price - offer.flows.amounts @ shadow[: len(offer.flows.amounts)]
        bought = match.portfolio.holdings.get(name, 0) > 1e-9
        assert abs(excess) < 1e-6 if bought else excess > 0.005


def test_the_chapter_accepts_years_with_no_liability(tmp_path):
    """Nothing is owed in a year in which a bond pays, or in a year in which none does."""
    zeros = [{"coupon_rate": 0, "years": years} for years in (1, 2, 4)]
    changes = {"liabilities": [0, 500, 0, 800, 0], "matching_bonds": zeros}
    run_chapter(chapter_inputs("meng", changes), tmp_path)
    results = json.loads((tmp_path / "results.json").read_text("utf-8"))["results"]
    assert results["matching_cost"] == pytest.approx(500 / 1.06**2 + 800 / 1.06**4)
