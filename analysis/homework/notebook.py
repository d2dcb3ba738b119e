"""A chapter turned into a homework notebook: other parameters, some exercises, no solutions."""

import ast
import json
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pprint import pformat
from typing import Any

from analysis import paths
from analysis.display.exercises import wording
from analysis.display.prose import literal
from analysis.languages import translator
from analysis.languages.outputs import translate_text
from analysis.languages.passages import PAGE_LINK
from analysis.studies.answers import Answer

Cell = dict[str, Any]

_HEADING = re.compile(r"### Exercise (\d+):")
_FOLDED = {"jupyter": {"source_hidden": True}}

_OPENING = """\
This is a chapter of the book *ratebook*, with figures that were drawn for this homework. Its \
answers are therefore not those in the book.

1. Choose **Run All Cells** from the Run menu, and read the lesson.
2. Do the exercises at the end.
3. Save the notebook with its outputs, and hand it in.

You may try other parameters while you read. Put your own back before you do the exercises."""
_EXERCISES = """\
## Exercises

In each exercise, give the variable that `check` receives your answer, or code that computes it, \
and run the cell. The function `check` records the answer under the cell. If you answer an \
exercise more than once, your last answer counts. Four significant digits are enough, unless an \
exercise says otherwise. You may use any name from the lesson."""
_WITH_FEEDBACK = "You will be told at once whether each answer is right."
_WITHOUT_FEEDBACK = "You will learn whether your answers are right when they have been marked."


@dataclass(frozen=True)
class Homework:
    """What one notebook asks. `parameters` holds every parameter of the chapter."""

    assignment: str
    student: str
    name: str
    parameters: Mapping[str, Any]
    answers: Mapping[int, Answer]
    feedback: bool


class Template:
    """A chapter's lesson and the starters of its exercises, ready to be filled in."""

    def __init__(self, chapter: str, language: str = "en") -> None:
        self._words = translator(language, chapter)
        self._notebook = json.loads((paths.BOOK / f"{chapter}.ipynb").read_text(encoding="utf-8"))
        self._lesson: list[Cell] = []
        self._headings: dict[int, Cell] = {}
        self._starters: dict[int, Cell] = {}
        in_lesson, number = True, 0
        for stored in self._notebook["cells"]:
            # The notebook travels alone, so a link to another page of the book would lead nowhere.
            cell = stored | {"source": PAGE_LINK.sub(r"\1", "".join(stored["source"]))}
            if cell["cell_type"] == "code":
                cell |= {"outputs": [], "execution_count": None}
            if heading := _HEADING.match(cell["source"]):
                number = int(heading[1])
                self._headings[number] = cell
            elif "exercise" in _tags(cell):
                self._starters[number] = cell
            elif in_lesson and cell["cell_type"] == "markdown":
                text, *later = re.split(r"(?m)^## Exercises$", cell["source"])
                in_lesson = not later
                self._lesson += [cell | {"source": text.strip()}] if text.strip() else []
            elif not number and cell["cell_type"] == "code":
                self._lesson += [] if "answer_checker(" in cell["source"] else [cell]

    def for_student(self, work: Homework) -> str:
        """The text of one student's notebook."""
        title = f"**Homework for {literal(work.name or work.student)}**"
        owner = f"{title}\n\nStudent id: {literal(work.student)}"
        cells = [_markdown("homework", f"{owner}\n\n{_OPENING}"), *self._before_exercises(work)]
        for number, answer in work.answers.items():
            cells += [*self._question(number, answer), self._starters[number]]
        return self._text(cells, work)

    def for_nbgrader(self, work: Homework) -> str:
        """The text of a source notebook, from which nbgrader removes the answers and the tests."""
        cells = [_markdown("homework", f"**Homework**\n\n{_OPENING}")]
        for cell in self._before_exercises(work):
            cells.append(_graded(cell, locked=True) if cell["id"] == "recorder" else cell)
        for number, answer in work.answers.items():
            starter = self._starters[number] | {"id": f"answer-{number}"}
            test = f"assert check.is_right({number})"
            if not work.feedback:
                test = f"### BEGIN HIDDEN TESTS\n{test}\n### END HIDDEN TESTS"
            cells += [
                *self._question(number, answer),
                _graded(starter | {"source": _solved(starter["source"], answer)}, solution=True),
                _graded(
                    _code(f"exercise-{number}", f"# This cell marks exercise {number}.\n{test}"),
                    grade=True,
                    locked=True,
                    points=1,
                ),
            ]
        return self._text(cells, work)

    def _before_exercises(self, work: Homework) -> Iterator[Cell]:
        for cell in self._lesson:
            if "parameters" in _tags(cell):
                cell = cell | {"source": _with_values(cell["source"], work.parameters)}
            yield cell
        promise = _WITH_FEEDBACK if work.feedback else _WITHOUT_FEEDBACK
        yield _markdown("exercises", f"{_EXERCISES} {promise}")
        recorder = (
            "# This cell prepares the function that records your answers. Do not change it.\n"
            "from analysis.homework.recording import Recorder\n\n"
            f"check = Recorder(\n    inputs,\n    assignment={work.assignment!r},\n"
            f"    student={work.student!r},\n    exercises={list(work.answers)},\n"
            f"    feedback={work.feedback},\n    parameters={dict(work.parameters)!r},\n)"
        )
        yield _code("recorder", recorder) | {"metadata": _FOLDED}

    def _question(self, number: int, answer: Answer) -> list[Cell]:
        text = PAGE_LINK.sub(r"\1", wording(answer))
        return [self._headings[number], _markdown(f"question-{number}", text)]

    def _text(self, cells: list[Cell], work: Homework) -> str:
        owner = {"ratebook": {"assignment": work.assignment, "student": work.student}}
        notebook = self._notebook | {"cells": cells, "metadata": self._notebook["metadata"] | owner}
        notebook["cells"] = [dict(cell) for cell in cells]  # The template's own stay in English.
        translate_text(notebook, self._words)
        return json.dumps(notebook, indent=1, ensure_ascii=False) + "\n"


def _tags(cell: Cell) -> list[str]:
    return cell["metadata"].get("tags", [])


def _markdown(name: str, source: str) -> Cell:
    return {"cell_type": "markdown", "id": name, "metadata": {}, "source": source}


def _code(name: str, source: str) -> Cell:
    return _markdown(name, source) | {"cell_type": "code", "outputs": [], "execution_count": None}


def _graded(cell: Cell, **roles: int) -> Cell:
    plain = {"schema_version": 3, "grade": False, "solution": False, "locked": False, "task": False}
    nbgrader = plain | {"grade_id": cell["id"]} | roles
    return cell | {"metadata": cell["metadata"] | {"nbgrader": nbgrader}}


def _with_values(source: str, parameters: Mapping[str, Any]) -> str:
    """The cell of parameters with other values in it, and with its comments kept."""
    lines = source.encode().splitlines(keepends=True)  # `ast` counts columns in bytes
    for statement in reversed(ast.parse(source).body):
        match statement:
            case ast.Assign([ast.Name(name)], old) if ast.literal_eval(old) != parameters[name]:
                first, last = old.lineno - 1, (old.end_lineno or old.lineno) - 1
                new = pformat(parameters[name], width=70, compact=True, sort_dicts=False)
                new = new.replace("\n", "\n" + " " * old.col_offset)
                before, after = lines[first][: old.col_offset], lines[last][old.end_col_offset :]
                lines[first : last + 1] = [before + new.encode() + after]
    return b"".join(lines).decode()


def _solved(starter: str, answer: Answer) -> str:
    """A starter in which the right answer is assigned, just before the closing call of `check`."""
    start, _, call = starter.rpartition("check(")
    variable = call.partition(",")[2].strip().removesuffix(")")
    return f"{start}### BEGIN SOLUTION\n{variable} = {answer.plain}\n### END SOLUTION\ncheck({call}"
