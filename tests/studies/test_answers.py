import numpy as np
import pytest

from analysis.studies.answers import RIGHT, UNTRIED, WRONG, Answer

DURATION = Answer(4.6229, {"That is Macaulay's.": 4.9927}, hint="Use the formula.")


@pytest.mark.parametrize("attempt", [None, ..., [None, 1.0]])
def test_an_exercise_that_was_not_tried_is_not_an_error(attempt):
    assert DURATION.feedback(attempt) == UNTRIED


@pytest.mark.parametrize("attempt", [4.623, np.float32(4.6229), [4.6229], np.array([[4.6229]])])
def test_four_significant_digits_are_enough(attempt):
    assert DURATION.feedback(attempt) == RIGHT


@pytest.mark.parametrize(
    ("attempt", "advice"),
    [
        (4.993, "Macaulay's"),
        (-4.623, "sign"),
        (462.3, "100 times too large"),
        (0.04623, "100 times too small"),
        (4.61, "Keep more digits"),
        (7, "Use the formula."),
        (float("nan"), "Use the formula."),
        ("4.6%", "no other text"),
        ({"a": 1}, "one number"),
        ([1, 2], "one number"),
    ],
)
def test_a_wrong_answer_gets_its_likely_cause(attempt, advice):
    feedback = DURATION.feedback(attempt)
    assert feedback.startswith(WRONG) and advice in feedback


def test_every_entry_of_a_list_must_be_right():
    amounts = Answer([600, 400])
    assert amounts.feedback((600, 400)) == RIGHT
    assert amounts.feedback([600, 450]).startswith(WRONG)


def test_a_stated_answer_keeps_whole_numbers_whole_and_the_numbers_of_a_list_apart():
    assert "**39**" in Answer(39, tolerance=0.4).statement
    assert "**24,613**" in Answer(24_613.2).statement
    assert "**24613, 3077**" in Answer([24_613.2, 3_077.1]).statement
