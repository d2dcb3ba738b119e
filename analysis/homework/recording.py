"""The function `check` of a homework notebook, which saves each answer in its cell's output."""

import time
from collections.abc import Mapping
from typing import Any

import numpy as np
from IPython.display import display

from analysis.display.exercises import Checker
from analysis.display.prose import say
from analysis.errors import InputError
from analysis.homework.key import ANSWER_TYPE, SavedAnswer
from analysis.languages import current
from analysis.studies.answers import RIGHT, UNTRIED, attempted_numbers
from analysis.studies.inputs import ChapterInputs
from analysis.text import true_minus

_SAVED = "Your answer to exercise {number} is recorded: {shown}. Save the notebook to keep it."


class Recorder(Checker):
    """Records the answers of one student. It says whether they are right only with `feedback`."""

    def __init__(
        self,
        inputs: ChapterInputs,
        *,
        assignment: str,
        student: str,
        exercises: list[int],
        feedback: bool,
        parameters: Mapping[str, Any],
    ) -> None:
        assigned = inputs.checked(parameters)
        for name, value in parameters.items():
            if getattr(inputs, name) != getattr(assigned, name):
                advice = (
                    "Your homework is marked on the parameters that you were given, and one of "
                    f"them has been changed. Put back `{name} = {value!r}` in the cell of "
                    "parameters, and choose Run All Cells from the Run menu."
                )
                raise InputError(current().passage(advice))
        super().__init__(inputs)
        self._owner = {"assignment": assignment, "student": student}
        self._set, self._gives_feedback = exercises, feedback
        self._last: dict[int, list[float]] = {}

    def __call__(self, number: int, answer: object) -> None:
        """Record `answer` as your answer to an exercise, in place of any earlier one."""
        self._require(number)
        given = attempted_numbers(answer)
        if given is None:
            return say(UNTRIED)
        exercise = self._answer(number)
        numbers = given.tolist() if given.size == exercise.right.target.size else []
        if not numbers or not np.isfinite(given).all():
            numbers, message = [], exercise.wrong_form
        else:
            shown = true_minus(", ".join(f"{each:.8g}" for each in numbers))
            message = _SAVED.format(number=number, shown=shown)
            if self._gives_feedback:
                message = f"{exercise.feedback(numbers)}\n\n{message}"
        self._last[number] = numbers
        saved = SavedAnswer(**self._owner, exercise=number, numbers=numbers, time=time.time())
        return display({"text/markdown": message, ANSWER_TYPE: saved.model_dump()}, raw=True)

    def is_right(self, number: int) -> bool:
        """Whether the last answer to an exercise was right. The tests of nbgrader ask this."""
        return self._answer(number).feedback(self._last.get(number)).startswith(RIGHT)

    def _require(self, number: object) -> None:
        if not isinstance(number, int) or number not in self._set:
            numbers, first = ", ".join(map(str, self._set)), self._set[0]
            advice = (
                f"The exercises of your homework are these: {numbers}. Give the number of the "
                f"exercise first and your answer second, as in check({first}, my_answer)."
            )
            raise InputError(current().passage(advice))
