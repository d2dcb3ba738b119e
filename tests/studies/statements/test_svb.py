"""What chapter 12 says in words, tried on its own code."""

from copy import copy

import numpy as np
import pytest

from analysis.errors import InputError
from analysis.publishing.notebooks import read_chapter
from analysis.studies import svb


def run_lesson(**names):
    """The lesson's variables, with `names` held at other values. No chart is drawn."""
    variables = {"__name__": "__main__"}
    for cell in read_chapter("svb").cells:
        tags = cell.metadata.get("tags", [])
        is_lesson = not tags or "parameters" in tags or "show_sliders(" in cell.source
        if cell.cell_type == "code" and is_lesson:
            variables |= {"Slider": lambda *_, **__: None, "show_sliders": lambda *_, **__: None}
            exec(cell.source, variables)
            variables |= names
    return variables


@pytest.fixture(scope="module")
def lesson():
    return run_lesson()


def test_no_later_figure_reaches_a_prediction_or_a_hedge(lesson):
    other = copy(lesson["end"])
    for name, figure in vars(lesson["end"]).items():
        if isinstance(figure, int | float):
            setattr(other, name, 1.05 * figure)
    again = run_lesson(end=other)
    assert again["reported"] != lesson["reported"]
    for name in "by_duration", "in_full", "notional":
        assert again[name] == lesson[name]
    assert again["risk"].shocks == lesson["risk"].shocks


def test_the_figures_worked_by_hand(lesson):
    assert lesson["reported"] == {"AFS": 2384, "HTM": 14183}
    assert lesson["by_duration"]["HTM"] == pytest.approx(97227 * 4.1 * 0.02964)


def test_only_the_later_duration_passes_the_reported_loss_and_nothing_agrees(lesson):
    ratios = {name: loss / 14183 for name, loss in lesson["candidates"].items()}
    assert ratios.pop("The duration of 2022") > 1.1
    assert max(ratios.values()) < 0.9
    assert ratios["A year of ageing"] < ratios["No change"]


@pytest.mark.parametrize(("slowing", "side"), [(0, -1), (10, 1), (20, 1)])
def test_slower_prepayment_lifts_the_loss_above_the_line(lesson, slowing, side):
    lines, _ = lesson["draw_extension"](slowing)
    assert (np.sign(lines["The pool"] - lines["Predicted by duration"])[1:] == side).all()


def test_the_lives_that_pass_move_as_the_text_says(lesson):
    def passing(cap, beta):
        *losses, limit = lesson["draw_lives"](cap, beta)[0].values()
        return lesson["lives"][np.max(losses, axis=0) <= limit]

    assert 4 < passing(50, 60)[0] < passing(50, 60)[-1] < 8
    assert 5 in passing(70, 60)
    assert passing(70, 60)[0] < passing(70, 70)[0] < passing(50, 60)[0]
    assert passing(100, 60).size == 0
    rise = lesson["draw_lives"](100, 60)[0]["Parallel up"]
    assert 3 < lesson["lives"][rise <= 15][0] < 3.5


def test_the_slider_agrees_with_a_bank_valued_afresh(lesson):
    lines, _ = lesson["draw_lives"](50, 60)
    at_four_years = lines["Parallel up"][lesson["lives"] == 4]
    assert at_four_years == pytest.approx(-100 * lesson["risk"].shocks["parallel_up"] / 16205)


def test_a_swap_leaves_the_sum_of_the_two_changes_in_income(lesson):
    sums = [
        risk.income["parallel_up"] + risk.income["parallel_down"]
        for _, risk in lesson["hedged"].values()
    ]
    assert sums == pytest.approx([sums[0]] * 3)
    assert sums[0] < -2 * 0.05 * 16205


@pytest.mark.parametrize("changes", [{"tier1": 5}, {"balance_sheet": __file__}])
def test_a_bank_and_its_capital_go_together(changes):
    with pytest.raises(InputError, match="tier1"):
        svb.Inputs.published().changed(**changes)
