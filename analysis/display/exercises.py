"""Exercises that answer back, and solutions that stay folded until they are opened."""

import ast
import inspect
import io
import textwrap
from collections.abc import Callable, Mapping
from contextlib import redirect_stdout
from copy import deepcopy
from html import escape
from typing import Any

from IPython import get_ipython
from IPython.display import display

from analysis.display.figures import draw_twins_if_wanted
from analysis.display.prose import collected, dedented, say, show
from analysis.errors import InputError
from analysis.languages import current, speak, translator
from analysis.languages.outputs import MARKING, translate_kernel
from analysis.lesson import current_lesson
from analysis.studies.answers import RIGHT, UNTRIED, Answer
from analysis.studies.catalog import exercises, study
from analysis.studies.inputs import ChapterInputs

BY_CALCULATOR = "A calculator is enough for this exercise."
BY_PYTHON = "This exercise needs Python."


def start_lesson(chapter: str, language: str = "en") -> None:
    """Begin a chapter afresh. From here on, its cells cannot mislead if they run out of order.

    With the language `"zh"`, all that the chapter shows is translated into Chinese.
    """
    speak(translator(language, chapter))
    draw_twins_if_wanted(chapter)
    if lesson := current_lesson():
        if language != "en":
            translate_kernel(get_ipython())
        lesson.restart()
        lesson.forgotten.clear()
        lesson.parameters = set(study(chapter).Inputs.model_fields)


class Checker:
    """Asks, marks and solves the exercises of a chapter, for one set of parameters."""

    def __init__(self, inputs: ChapterInputs) -> None:
        self._inputs = inputs
        self._exercises = exercises(inputs.chapter).EXERCISES
        self._answers: dict[int, Answer] = {}
        if lesson := current_lesson():
            lesson.keep_names()

    def __call__(self, number: int, answer: object) -> None:
        """Say whether `answer` is right and, if it is not, what the likely mistake is."""
        self._require(number)
        # An exercise that has not been tried must not cost the time of solving it.
        say(UNTRIED if answer is None else self._answer(number).feedback(answer))

    def __deepcopy__(self, memo: object) -> "Checker":
        """A student's cell gets copies of the lesson's names, but shares the solved answers."""
        return self

    def ask(self, number: int) -> None:
        """Show the wording of an exercise. With it goes all that the site needs to mark it."""
        answer = self._answer(number)
        marking = {
            "number": number,
            "cases": [[t.tolist(), a.tolist(), message] for t, a, message in answer.cases()],
            "otherwise": answer.otherwise,
            "wrong_form": answer.wrong_form,
            "one_per_cent": answer.unit.one_per_cent,
        }
        display({"text/markdown": wording(answer)}, metadata={MARKING: marking}, raw=True)

    def solution(self, number: int) -> Callable[[Callable[..., object]], None]:
        """Decorate a function that takes the exercise's given numbers and returns its answer."""
        answer = self._answer(number)

        def finish(result: object) -> str:
            if not answer.feedback(result).startswith(RIGHT):
                advice = (
                    f"The solution of exercise {number} does not reach the right answer, perhaps "
                    "because a cell of the lesson was changed. Undo that change, and choose Run "
                    "All Cells from the Run menu."
                )
                raise InputError(current().passage(advice))
            return f"{answer.meaning} {answer.statement}".strip()

        return lambda work: _fold(work, answer.given, finish)

    def _answer(self, number: int) -> Answer:
        self._require(number)
        if number not in self._answers:
            self._answers[number] = self._exercises[number - 1](self._inputs)
        return self._answers[number]

    def _require(self, number: object) -> None:
        if not isinstance(number, int) or not 1 <= number <= len(self._exercises):
            advice = (
                f"This chapter has exercises 1 to {len(self._exercises)}. Give the number of the "
                "exercise first and your answer second, as in check(1, my_answer)."
            )
            raise InputError(current().passage(advice))


def answer_checker(inputs: ChapterInputs) -> Checker:
    """The function `check(number, answer)`, which marks the exercises of a chapter.

    The right answers are worked out from `inputs`, so they follow the chapter's parameters.
    They are in the list `EXERCISES` of the module `exercises` in the chapter's study.
    """
    return Checker(inputs)


def wording(answer: Answer) -> str:
    """The question of an exercise, its unit and what it takes to solve, as Markdown."""
    tool = BY_CALCULATOR if answer.calculator else BY_PYTHON
    return f"{dedented(answer.question)}\n\n*{answer.unit.request} {tool}*"


def show_solution(work: Callable[[], None]) -> None:
    """Show a solution that calls `check` itself, as those of earlier releases do."""
    _fold(work, {}, lambda _: "")


def _fold(
    work: Callable[..., object], given: Mapping[str, Any], finish: Callable[[object], str]
) -> None:
    """Run a solution, and show it with its output inside a closed fold.

    JupyterLab opens a cell's own folded output whenever the cell runs, so the fold has to be
    part of the output. The function's variables are local, and cannot replace a student's.
    The docstring is shown first as Markdown, then the code, and then all that the code printed,
    said or tabulated.
    """
    taken = {name: given[name] for name in inspect.signature(work).parameters}
    with collected() as shown, redirect_stdout(_Printed(shown)):
        ending = finish(work(**deepcopy(taken)))
    code = "\n".join([*(f"{name} = {value!r}" for name, value in taken.items()), _listing(work)])
    parts = [inspect.getdoc(work) or "", f"```python\n{code}\n```"]
    for kind, text in shown:
        printed = escape(text.rstrip()).replace("\n", "&#10;")
        parts.append(f"<pre>{printed}</pre>" if kind == "printed" else text)
    body = "\n\n".join(part for part in [*parts, ending] if part)
    show(
        "text/markdown",
        f'<details class="ratebook-solution"><summary>Show the solution</summary>\n\n{body}\n\n'
        "</details>",
    )


class _Printed(io.StringIO):
    """Adds printed text to a solution's outputs, in order with its sentences and tables."""

    def __init__(self, shown: list[tuple[str, str]]) -> None:
        super().__init__()
        self._shown = shown

    def write(self, text: str) -> int:
        continues = self._shown and self._shown[-1][0] == "printed"
        self._shown.append(("printed", (self._shown.pop()[1] if continues else "") + text))
        return len(text)


def _listing(work: Callable[..., object]) -> str:
    """The body of a function, without its docstring, its calls of `say` and its last `return`."""
    source = textwrap.dedent(inspect.getsource(work))
    function = ast.parse(source).body[0]
    assert isinstance(function, ast.FunctionDef)
    left_out = set(range(1, function.body[0].lineno))
    for statement in function.body:
        if _is_prose(statement):
            left_out.update(range(statement.lineno, (statement.end_lineno or 0) + 1))
    lines = [line for at, line in enumerate(source.splitlines(), start=1) if at not in left_out]
    return textwrap.dedent("\n".join(lines)).strip()


def _is_prose(statement: ast.stmt) -> bool:
    match statement:
        case ast.Expr(ast.Constant(str()) | ast.Call(ast.Name("say"))) | ast.Return(ast.Name()):
            return True
    return False
