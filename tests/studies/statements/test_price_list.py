"""The general statements of the chapter on a price list, tried on its own visible code."""

from itertools import product

import numpy as np
import pytest

from analysis.publishing.notebooks import read_chapter
from analysis.studies.inputs import drawer
from analysis.studies.price_list import Inputs, exercises

NOT_THE_LESSON = {"hide-input", "remove-input", "remove-cell", "exercise", "notebook-only"}


@pytest.fixture(scope="module", params=[1, 2, 3])
def lesson(request):
    names = {}
    for cell in read_chapter("price-list").cells:
        tags = cell.metadata.get("tags", [])
        if cell.cell_type == "code" and not NOT_THE_LESSON.intersection(tags):
            exec(cell.source, names)
        if "parameters" in tags:
            names |= exercises.drawn(drawer(f"student {request.param}"))
    return names


def test_a_hedge_holds_no_more_bonds_than_it_has_constraints(lesson):
    held = [(units > 1e-6).sum() for units in lesson["holdings"].values()]
    assert np.all(np.array(held) <= [2, len(lesson["key_years"]) + 1, len(lesson["owed"].times)])


def test_a_hedge_saves_exactly_the_price_errors_of_its_bonds(lesson):
    for name in ("Duration", "Key rates"):
        saving = lesson["holdings"][name] @ lesson["price_errors"]
        assert lesson["owed_value"] - lesson["costs"][name] == pytest.approx(saving, abs=0.01)


def test_the_key_rate_hedge_is_exact_for_a_small_move_that_is_straight_between_keys(lesson):
    def shock(times):
        return np.interp(times, lesson["key_years"], [1e-4, -1e-4, 1e-4, 0, -1e-4])

    left = {name: abs(lesson["surplus"](flows, shock)) for name, flows in lesson["hedges"].items()}
    assert left["Key rates"] < left["Duration"] / 100


def test_the_cash_flow_hedge_never_has_to_sell(lesson):
    receipts, owed = lesson["hedges"]["Cash flows"], lesson["owed"]
    received = (receipts.times <= owed.times[:, None]) @ receipts.amounts
    assert (received > owed.amounts.cumsum() - 0.01).all()


def test_two_zeros_cost_more_than_the_pension_and_the_steepener_hurts_the_barbell():
    for variant, currency in product(range(12), ("USD", "GBP", "JPY")):
        inputs = Inputs.published().changed(variant=variant, currency=currency)
        zeros = exercises.two_zeros(inputs)
        assert sum(zeros.value) > zeros.given["worth"]
        assert exercises.steepened_barbell(inputs).value < 0
