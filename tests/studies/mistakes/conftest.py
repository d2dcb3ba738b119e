"""Each file here works a chapter's exercises as a student would, from the numbers in the wording,
without the package's finance. It makes each usual mistake too, and looks at what it is told."""

import pytest

from analysis.studies.answers import RIGHT, WRONG
from analysis.studies.catalog import exercises, study


@pytest.fixture
def marks():
    def require(chapter, number, right, slips):
        """`slips` maps a phrase of each diagnosis to the answer of a student who made that slip."""
        answer = exercises(chapter).EXERCISES[number - 1](study(chapter).Inputs.published())
        assert answer.feedback(right).startswith(RIGHT)
        told = {phrase: answer.feedback(value) for phrase, value in slips.items()}
        assert all(phrase in message for phrase, message in told.items()), told
        assert set(told.values()) == {f"{WRONG} {message}" for message in answer.mistakes}

    return require
