"""The teacher's key: everything that marking needs, so that nothing is computed again."""

from pathlib import Path
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import BaseModel, ConfigDict, Field, ValidationError, model_validator

from analysis import limits
from analysis.errors import InputError
from analysis.studies.answers import Case

ANSWER_TYPE = "application/vnd.ratebook.answer+json"
"""The form of output in which a student's notebook saves an answer."""


class _Stored(BaseModel):
    model_config = ConfigDict(extra="allow", allow_inf_nan=False, defer_build=True)


class SavedAnswer(_Stored):
    """One call of `check`. `numbers` is empty if the answer was not made of numbers."""

    assignment: str
    student: str
    exercise: int
    numbers: list[float]
    time: float


class Marking(_Stored):
    """How far each number may lie from the right one, and the results of the usual mistakes."""

    allowed: list[float]
    mistakes: list[tuple[list[float], list[float], str]]


class Entry(_Stored):
    """One student's homework. `notebook` is the checksum of the file as it was written."""

    name: str
    parameters: dict[str, Any]
    answers: dict[int, float | list[float]]
    marking: dict[int, Marking]
    notebook: str

    def cases(self, exercise: int) -> list[Case]:
        """The right answer to an exercise, and then the usual wrong ones."""
        marking = self.marking[exercise]
        return [
            Case(np.ravel(target), np.ravel(allowed), message)
            for target, allowed, message in [
                (self.answers[exercise], marking.allowed, ""),
                *marking.mistakes,
            ]
        ]


class Key(_Stored):
    """The content of `key.json`."""

    format: Literal[1]
    ratebook: str
    chapter: str
    assignment: str
    seed: int
    exercises: Annotated[list[int], Field(min_length=1)]
    students: Annotated[dict[str, Entry], Field(min_length=1)]

    @model_validator(mode="after")
    def _has_every_answer(self) -> Self:
        for student, entry in self.students.items():
            for number in self.exercises:
                known = number in entry.answers and number in entry.marking
                cases = entry.cases(number) if known else []
                if len({len(part) for case in cases for part in case[:2]}) != 1:
                    raise ValueError(f"student {student} has no usable answer to exercise {number}")
        return self


def read_key(path: Path) -> Key:
    """The key in a file, or an error that says why it is none."""
    try:
        limits.FILE_BYTES.check(path.stat().st_size)
        return Key.model_validate_json(path.read_bytes().removeprefix(b"\xef\xbb\xbf"))
    except OSError as error:
        raise InputError(f"Cannot read the key {path}: {error.strerror}.") from None
    except ValidationError as error:
        problem = error.errors()[0]
        if problem["loc"] == ("format",) and isinstance(problem["input"], int):
            raise InputError(f"{path} has a later format. Upgrade ratebook to read it.") from None
        place = ".".join(map(str, problem["loc"])) or path.name
        raise InputError(
            f"{path} is not a key that `ratebook assign` wrote, or it is damaged "
            f"({place}: {problem['msg']}). To write the key again, run the same "
            "`ratebook assign` with a new folder."
        ) from None
