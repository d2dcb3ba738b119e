"""The chapter's general statements, tried on a range of banks and shocks."""

from itertools import product

import numpy as np
import pytest

from analysis.studies.supervisor import Treatment, published_banks
from analysis.valuation import CashFlows, Rate, basel_shocks, shock_table

pytestmark = pytest.mark.xdist_group("supervisor statements")


def passing_loans(capital, deposit, parallel):
    """The shortest and longest loan with which the small bank of Figure 1 passes."""
    years = np.linspace(0, 6, 601)
    worst = np.max(
        [
            (100 - capital) * np.expm1(-shock(np.array(deposit)) * deposit)
            - 100 * np.expm1(-shock(years) * years)
            for shock in basel_shocks(f"{parallel}/300/225").values()
        ],
        axis=0,
    )
    return years[worst <= 0.15 * capital][[0, -1]]


def test_the_range_of_loans_that_pass_moves_as_the_text_says():
    shortest, longest = usual = passing_loans(10, 1, 200)
    assert 0 < shortest < 1.5 < longest < 2
    assert np.ptp(passing_loans(5, 1, 200)) == pytest.approx(np.ptp(usual) / 2, rel=0.1)
    for capital, parallel in product((5, 10, 15), (150, 200, 250)):
        now = passing_loans(capital, 1.5, parallel)
        assert (passing_loans(capital, 2, parallel) > now).all()
        assert np.ptp(passing_loans(capital, 1.5, parallel + 50)) <= np.ptp(now)


@pytest.mark.parametrize(("loan", "deposit", "owed"), [*product((0.5, 2, 5), (0, 1, 3), (80, 95))])
def test_the_loss_is_about_leverage_times_gap_times_shock(loan, deposit, owed):
    flows, capital = CashFlows([loan, deposit], [100, -owed]), 100 - owed
    exact = shock_table(flows, Rate(0), basel_shocks("100/100/100"))["parallel_up"] / capital
    gap = loan - owed / 100 * deposit
    assert exact == pytest.approx(-100 / capital * gap * 0.01, rel=0.05)


@pytest.fixture(scope="module", params=["CNY", "JPY"])
def banks(request):
    return published_banks(basel_shocks(request.param))


def test_the_security_loses_in_the_steepener_by_its_length_and_not_by_prepayment(banks):
    times, shares = banks.mbs_weights()
    fixed = {name: np.expm1(-dz(times) * times) @ shares for name, dz in banks.shocks.items()}
    assert banks.mbs_returns["steepener"] == pytest.approx(fixed["steepener"], rel=0.1)
    assert fixed["steepener"] < 0
    reactions = {name: fixed[name] - banks.mbs_returns[name] for name in fixed}
    assert sorted(reactions, key=reactions.get)[-2:] == ["flattener", "parallel_down"]


def test_the_security_loses_more_than_its_share_of_the_assets(banks):
    up = banks.item_changes("Before", Treatment(0, 0))["parallel_up"]
    assert 130 / 1100 < up["mbs"] / (up["bonds"] + up["loans"] + up["mbs"]) < 0.5
