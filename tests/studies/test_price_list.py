"""The exercises of the chapter on a price list follow its files."""

import datetime
from pathlib import Path

import numpy as np
import pytest

from analysis.studies.price_list import Inputs, cases, exercises
from analysis.studies.price_list.cases import ExerciseCases


@pytest.fixture
def own(tmp_path):
    prices, pensions = tmp_path / "prices.csv", tmp_path / "pensions.csv"
    prices.write_text("coupon,maturity,price\n0%,2026-01-01,96\n6%,2035-04-10,110\n")
    pensions.write_text("date,amount\n2026-01-01,500\n2029-12-31,2000\n")
    return Inputs.published().changed(
        price_list=str(prices), pensions=str(pensions), as_of="2025-01-01"
    )


def test_every_answer_changes_with_the_files(own):
    for exercise in exercises.EXERCISES:
        assert not np.allclose(exercise(own).value, exercise(Inputs.published()).value)


def test_the_accrued_interest_is_that_of_a_bond_in_the_users_list(own):
    dates = ExerciseCases(own).bond(years=10).coupon_dates
    assert dates[:2] == [datetime.date(2024, 10, 10), datetime.date(2025, 4, 10)]
    assert exercises.accrued_interest(own).value == pytest.approx(3 * 83 / 182)


def test_a_pension_is_valued_on_the_curve_of_the_users_list(own):
    assert ExerciseCases(own).pension(years=1) == (1, 500 * 0.96)


def test_keys_are_made_up_where_none_lies_on_one_side(own):
    assert ExerciseCases(own.changed(key_years=[10])).keys_around(12) == (10, 24)


def test_the_limit_rises_until_two_bonds_can_obey_it(own):
    chosen = ExerciseCases(own)
    assert chosen.hedge_cost(chosen.limit) == pytest.approx(chosen.hedge_cost())
    assert chosen.hedge_cost(chosen.limit / 2) is None


def test_the_exercises_read_the_files_once_and_again_only_if_one_is_edited(own, monkeypatch):
    reads, read = [], cases.read_price_list
    monkeypatch.setattr(cases, "read_price_list", lambda each: reads.append(each) or read(each))
    for exercise in exercises.EXERCISES:
        exercise(own)
        exercise(own.changed(variant=3, currency="GBP"))
    assert len(reads) == 1
    Path(own.pensions).write_text("date,amount\n2026-01-01,600\n2029-12-31,2000\n")
    assert ExerciseCases(own).pension(years=1) == (1, 600 * 0.96)


def test_a_notebook_of_an_earlier_release_needs_no_layout():
    variables = Inputs.published().model_dump(exclude={"layout", "variant"})
    assert Inputs.collected(variables) == Inputs.published()
