"""An exercise: its wording, its right answer, and what to tell a student who gives another."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from analysis.valuation.arrays import Floats

RIGHT = "**Correct.**"
WRONG = "**Not yet.**"
UNTRIED = (
    "*You have not tried this exercise yet. Replace `None` with your answer, and run the cell.*"
)

# Slips that can be made in any exercise, as the factor by which each multiplies the answer.
_WRONG_SCALES = {
    "The size is right, but the sign is wrong.": -1.0,
    "Your answer is 100 times too large. Check whether a decimal or a percentage is wanted.": 100.0,
    "Your answer is 100 times too small. Check the unit that the exercise asks for.": 0.01,
    "Your answer is 10,000 times too large. Is it in basis points?": 1e4,
    "Your answer is 10,000 times too small. Does the exercise ask for basis points?": 1e-4,
}
_FOUR_DIGITS = 5e-4
_NEARLY = 10  # an answer within this many tolerances was probably rounded too early


@dataclass(frozen=True)
class Unit:
    """The unit of an answer.

    `request` asks for it, and `statement` gives the answer in it. `one_per_cent` is what 1% comes
    to in this unit, or `None` if a percentage makes no sense there.
    """

    request: str
    statement: str
    one_per_cent: float | None = None


NUMBER = Unit("The answer is a plain number, with no unit.", "The answer is **{}**.")
DECIMAL = Unit(
    "Give your answer as a decimal, so that 5% is 0.05.", "The answer is **{}**.", one_per_cent=0.01
)
PER_CENT = Unit("Give your answer in per cent.", "The answer is **{}** per cent.", one_per_cent=1)
BASIS_POINTS = Unit(
    "Give your answer in basis points.", "The answer is **{}** basis points.", one_per_cent=100
)
YEARS = Unit("Give your answer in years.", "The answer is **{}** years.")
YEARS_SQUARED = Unit("Give your answer in years squared.", "The answer is **{}** years squared.")
DOLLARS = Unit("Give your answer in dollars.", "The answer is **{}** dollars.")
MONEY = Unit("Give your answer in the question's own unit of money.", "The answer is **{}**.")


class Case(NamedTuple):
    """An answer that lies within `allowed` of `target`, in every entry, is told `message`."""

    target: Floats
    allowed: Floats
    message: str

    def holds(self, given: Floats, margin: Floats | float = 0) -> bool:
        return bool((np.abs(given - self.target) <= self.allowed + margin).all())


@dataclass(frozen=True)
class Answer:
    """The right answer to an exercise, with the wrong answers that students usually give.

    Attributes
    ----------
    value
        The right number, or a list of numbers.
    mistakes
        For each usual mistake, the sentences that explain it, and the value that it leads to.
    hint
        What to say after a wrong answer that is none of the usual ones.
    meaning
        What the right answer shows, said once the student has found it.
    tolerance
        How far an answer may lie from `value`. Unless it is given, four significant digits
        are enough. Give it where the answer can be zero.
    question
        The wording of the exercise, in Markdown, with every number that is needed to solve it.
    unit
        The unit of `value`.
    calculator
        Whether a calculator is enough. If not, the exercise needs Python.
    given
        The exercise's own numbers, under the names by which its solution takes them.
    """

    value: ArrayLike
    mistakes: Mapping[str, ArrayLike] = field(default_factory=dict)
    hint: str = ""
    meaning: str = ""
    tolerance: float | None = None
    question: str = ""
    unit: Unit = NUMBER
    calculator: bool = False
    given: Mapping[str, Any] = field(default_factory=dict)

    @property
    def right(self) -> Case:
        """The answers that are accepted."""
        target = _numbers(self.value)
        allowed = _FOUR_DIGITS * np.abs(target) + 1e-12
        if self.tolerance is not None:
            allowed = np.full_like(target, self.tolerance)
        return Case(target, allowed, f"{RIGHT} {self.meaning}".strip())

    @property
    def plain(self) -> float | list[float]:
        """The right answer as one of Python's own numbers, or as a list of them."""
        numbers = _numbers(self.value).tolist()
        return numbers if len(numbers) > 1 else numbers[0]

    def cases(self) -> list[Case]:
        """What each answer is told. The first case that holds decides, and else `otherwise`."""
        right = self.right
        unclear = {message for pair in self.collisions() for message in pair}
        close = f"{WRONG} You are close. Keep more digits in each step. {self.hint}".strip()
        return [
            right,
            *(case for case in self._diagnoses() if case.message not in unclear),
            Case(right.target, _NEARLY * right.allowed, close),
        ]

    def collisions(self) -> list[tuple[str, str]]:
        """The pairs of messages that one and the same answer could earn."""
        return [
            (first.message, second.message)
            for first, second in combinations([self.right, *self._diagnoses()], 2)
            if first.holds(second.target, second.allowed)
        ]

    @property
    def otherwise(self) -> str:
        return f"{WRONG} {self.hint}".strip()

    @property
    def wrong_form(self) -> str:
        """What to say when the answer is no number, or has too many or too few of them."""
        if (count := self.right.target.size) == 1:
            return f"{WRONG} The answer should be one number, with no other text."
        return f"{WRONG} The answer should be a list of {count} numbers, with no other text."

    def feedback(self, attempt: object) -> str:
        """Whether `attempt` is right and, if it is not, the likely mistake, as Markdown."""
        given = attempted_numbers(attempt)
        if given is None:
            return UNTRIED
        if given.size != self.right.target.size:
            return self.wrong_form
        return next((case.message for case in self.cases() if case.holds(given)), self.otherwise)

    @property
    def statement(self) -> str:
        """The sentence that gives the right answer, with enough digits to be accepted."""
        target, allowed, _ = self.right
        places = [max(0, math.ceil(-math.log10(each))) if each > 2e-12 else 0 for each in allowed]
        comma = "," if target.size == 1 else ""  # In a list, commas part the numbers.
        shown = [
            f"{value:z{comma}.{digits if value % 1 else 0}f}"
            for value, digits in zip(target, places, strict=True)
        ]
        return self.unit.statement.format(", ".join(shown).replace("-", "−"))

    def _diagnoses(self) -> list[Case]:
        right = self.right
        usual = [self._usual(message, value) for message, value in self.mistakes.items()]
        scaled = [
            Case(factor * right.target, abs(factor) * right.allowed, f"{WRONG} {message}")
            for message, factor in _WRONG_SCALES.items()
            # An exercise may explain one of these slips in words of its own.
            if not any(np.allclose(case.target, factor * right.target, atol=0) for case in usual)
        ]
        return usual + scaled

    def _usual(self, message: str, value: ArrayLike) -> Case:
        target = _numbers(value)
        size = np.abs(target)
        allowed = _FOUR_DIGITS * size + 1e-12
        if self.tolerance is not None:
            # The tolerance suits the right answer, and could swallow all around a far smaller one.
            rounded = np.minimum(self.tolerance, np.where(size > 1e-12, size / 100, np.inf))
            allowed = np.maximum(allowed, rounded)
        return Case(target, allowed, f"{WRONG} {message}")


def attempted_numbers(attempt: object) -> Floats | None:
    """The numbers in a student's answer, which may be none. `None` means it was left blank."""
    parts = attempt if isinstance(attempt, list | tuple) else [attempt]
    if any(part is None or part is Ellipsis for part in parts):
        return None
    try:
        return _numbers(attempt)
    except (TypeError, ValueError, OverflowError):
        return np.empty(0)


def _numbers(values: Any) -> Floats:
    return np.ravel(np.asarray(values, dtype=float))
