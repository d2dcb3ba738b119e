"""Solutions and sliders, as a notebook receives them."""

import copy

import numpy as np
import pytest
import vl_convert

from analysis.display import (
    Slider,
    answer_checker,
    figures,
    prose,
    say,
    show_sliders,
    show_solution,
)
from analysis.display.sliders import VEGA_LITE
from analysis.errors import InputError
from analysis.studies import chen


@pytest.fixture
def shown(monkeypatch):
    outputs = []
    for module in (prose, figures):
        monkeypatch.setattr(module, "display", lambda data, **_: outputs.append(data))
    return outputs


def test_a_solution_is_one_closed_fold_with_its_code_and_outputs_in_order(shown, capsys):
    @show_solution
    def _():
        """First the idea."""
        print("1 < 2")
        say("Then a sentence.")
        print("Last.")

    (output,) = shown
    text = output["text/markdown"]
    parts = ["First the idea.", 'print("1 < 2")', "1 &lt; 2", "Then a sentence.", "<pre>Last."]
    assert sorted(parts, key=text.index) == parts
    assert text.startswith('<details class="ratebook-solution">') and "say(" not in text
    assert capsys.readouterr().out == ""


def test_a_failed_solution_fails_its_cell_and_hides_nothing_afterwards(shown):
    with pytest.raises(ZeroDivisionError):
        show_solution(lambda: 1 / 0)
    say("Visible.")
    assert shown == [{"text/markdown": "Visible."}]


def test_the_expected_answer_follows_the_parameters(shown):
    # A ten-year zero at 5% has a modified duration of 10 / 1.05.
    zero = chen.Inputs.published().changed(coupon_rate=0, years=10, yield_rate=0.05)
    loss = -2_000_000 * 0.0025 * 10 / 1.05
    answer_checker(zero)(1, loss)
    answer_checker(chen.Inputs.published())(1, loss)
    assert ["Correct" in output["text/markdown"] for output in shown] == [True, False]


def test_a_check_of_no_exercise_says_how_to_call_it():
    with pytest.raises(InputError, match="number of the exercise first"):
        answer_checker(chen.Inputs.published())(4.62, 1)


def drawn(node, kind):
    """The items of every mark of one kind in a Vega scene."""
    if node.get("marktype") == kind and node.get("role") == "mark":
        return node["items"]
    return [item for child in node.get("items", []) for item in drawn(child, kind)]


def test_the_chart_draws_the_position_that_the_sliders_select(shown):
    x = np.array([0.0, 1.0])
    show_sliders(
        lambda slope, level: ({"Line": level + slope * x}, f"{slope:g} and {level:g}"),
        {"slope": Slider("Slope", -0.1, 0.3, 0.1, 0), "level": Slider("Level", 0, 1, 0.5, 0)},
        x,
        x_label="x",
        y_label="y",
        y_range=(-1, 2),
        number=1,
        caption="A line.",
        alt="A straight line.",
    )
    assert shown[0]["text/plain"] == "A straight line." and shown[0]["image/png"]
    chart = copy.deepcopy(shown[0][VEGA_LITE])
    chart["params"][0]["value"], chart["params"][1]["value"] = 0.3, 0.5
    scene = vl_convert.vegalite_to_scenegraph(chart, vl_version="5.21")["scenegraph"]
    left, right = drawn(scene, "line")
    # Heights are measured down from the top of the plot, where y is 2.
    assert right["y"] / left["y"] == pytest.approx((2 - 0.8) / (2 - 0.5))
    assert [item["text"] for item in drawn(scene, "text")] in (["0.3 and 0.5"], [["0.3 and 0.5"]])
