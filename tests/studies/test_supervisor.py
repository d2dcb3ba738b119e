from dataclasses import replace

import numpy as np
import pytest

from analysis.errors import InputError
from analysis.files import read_positions
from analysis.portfolios import loss_frontier, with_shocks
from analysis.studies.supervisor import EXAMPLE, Inputs, Treatment, own_bank, published_banks
from analysis.valuation import CONTINUOUS, Rate
from analysis.valuation.book import Book
from tests.highs import highs_objective

pytestmark = pytest.mark.xdist_group("supervisor")

DEFAULT = Inputs.published()
OWN = DEFAULT.changed(balance_sheet=EXAMPLE)
RISE = 0.0225  # the parallel shock for the yuan
NO_RATES = Rate(0, CONTINUOUS)
SIDES = ["asset", "liability"]


@pytest.fixture(scope="module")
def banks():
    return published_banks(DEFAULT.shocks)


def rise(banks, name, reserve_years=0, demand_years=0):
    return banks.changes(Treatment(reserve_years, demand_years))[name]["parallel_up"]


def test_the_opening_bank_is_three_zeros_and_its_security(banks):
    zeros = (250 - 1000) * np.expm1(-RISE) + 600 * np.expm1(-2 * RISE)
    assert rise(banks, "Before") == pytest.approx(zeros + 130 * banks.mbs_returns["parallel_up"])


def test_prepayment_makes_the_security_lose_more_than_it_gains(banks):
    assert 0 < banks.mbs_returns["parallel_down"] < -banks.mbs_returns["parallel_up"]


def test_equity_that_is_immune_at_the_horizon_moves_like_a_zero(banks):
    # The paper's own treatment, except that its 1,600 of fixed assets do not move.
    expected = (8000 - 1600) * np.expm1(-3 * RISE)
    assert rise(banks, "M-vector", 3, 0.2) == pytest.approx(expected, rel=0.002)


@pytest.mark.parametrize(
    ("name", "lives", "amount"),
    [
        ("M-absolute", (2, 0), 516 + 14190),
        ("M-absolute", (0, 2), -8000),
        ("Before", (2, 0), 120),
        ("Before", (0, 2), 0),
    ],
)
def test_a_treatment_moves_only_its_own_items(banks, name, lives, amount):
    extra = rise(banks, name, *lives) - rise(banks, name)
    assert extra == pytest.approx(amount * np.expm1(-2 * RISE))


@pytest.mark.parametrize("name", ["Unhedged", "M-vector"])
@pytest.mark.parametrize("reserve_years", [0, 3])
def test_highs_agrees_along_the_frontier(banks, name, reserve_years):
    bank = banks.treated(Treatment(reserve_years, 0.2))
    model = with_shocks(banks.allocations[name].model, bank, banks.curve, banks.shocked_curves)
    line = loss_frontier(model)
    for loss, income in zip(line.losses[::10], line.incomes[::10], strict=True):
        model.worst_loss.setub(loss)
        assert income == pytest.approx(highs_objective(model), rel=1e-7)
    model.worst_loss.setub(None)
    model.income.expr = -model.worst_loss
    assert -1e-6 < line.losses[0] + highs_objective(model) < 1.01  # the room is 1 in 100,000


def test_highs_agrees_when_two_treatments_must_both_hold(banks):
    curve, curves = banks.curve, banks.shocked_curves
    overnight, fixed = (banks.treated(replace(DEFAULT.treatment, reserve_years=t)) for t in (0, 3))
    model = with_shocks(banks.allocations["Unhedged"].model, overnight, curve, curves)

    @model.Constraint(list(curves))
    def second_view(model, name):
        return -fixed.equity_change(model.holding, curve, curves[name], 0) <= model.worst_loss

    line = loss_frontier(model)
    model.worst_loss.setub(line.losses[10])
    assert line.incomes[10] == pytest.approx(highs_objective(model), rel=1e-7)


def test_lower_rates_lengthen_the_loans(banks):
    assert rise(replace(banks, curve=NO_RATES), "Unhedged") < rise(banks, "Unhedged")


@pytest.mark.parametrize(("tier1", "capital", "is_outlier"), [(None, 10, True), (20, 20, False)])
def test_an_own_bank_of_two_zeros(tier1, capital, is_outlier):
    book = Book.of_payments([0, 1], [2, 1], [100, 90])
    own = own_bank(book, SIDES, NO_RATES, OWN.changed(currency="usd", tier1=tier1))
    loss = 90 * np.expm1(-0.02) - 100 * np.expm1(-0.04)
    assert own.test.share_of_tier1 == pytest.approx(loss / capital)
    assert own.test.is_outlier == is_outlier


def test_a_floater_is_at_risk_only_until_its_rate_is_reset(tmp_path):
    file = tmp_path / "bank.csv"
    file.write_text("name,side,face,coupon,years,margin\nloan,asset,100,5%,2,1%\n")
    positions = read_positions(file)
    own = own_bank(positions.holdings, positions.sides, NO_RATES, OWN)
    expected = 105 * np.expm1(-RISE) + np.expm1(-2 * RISE)  # only the margin is fixed for longer
    assert own.changes["parallel_up"] == pytest.approx(expected)


def test_negative_equity_cannot_stand_for_capital():
    with pytest.raises(InputError, match="Give the parameter tier1"):
        own_bank(Book.of_payments([0, 1], [2, 1], [80, 90]), SIDES, NO_RATES, OWN)


def test_a_curve_that_leaves_the_example_no_equity_does_not_stop_the_chapter():
    example = read_positions(EXAMPLE, None)
    own = own_bank(example.book, example.sides, Rate(0.1), DEFAULT)
    assert own.equity < 0 < own.tier1


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"balance_sheet": "absent.csv"}, "balance_sheet: there is no file"),
        ({"curve": "absent.csv"}, "curve: there is no file"),
        ({"curve": "~nobody-at-all/curve.csv"}, "curve: there is no file"),
        ({"curve_date": "2024-01-31"}, "goes with curve"),
        ({"currency": "RMB"}, "Unknown currency"),
        ({"edition": 2020}, "2016 and 2024"),
        ({"tier1": 0}, "greater than 0"),
    ],
)
def test_inputs_that_make_no_sense_are_refused(changes, cause):
    with pytest.raises(InputError, match=cause):
        DEFAULT.changed(**changes)
