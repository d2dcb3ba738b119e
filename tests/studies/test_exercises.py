"""What the exercises of every chapter must have, as published and as homework."""

import re
from pathlib import Path

import numpy as np
import pytest

from analysis.publishing.parameters import chapter_inputs
from analysis.studies.answers import RIGHT, WRONG
from analysis.studies.catalog import CHAPTERS, exercises, study
from analysis.studies.inputs import drawer

each_chapter = pytest.mark.parametrize("chapter", CHAPTERS)


def answers(inputs):
    return [exercise(inputs) for exercise in exercises(inputs.chapter).EXERCISES]


def homework(chapter, student):
    changes = exercises(chapter).drawn(drawer(f"student {student}"))
    return answers(chapter_inputs(chapter, changes | {"variant": student}))


@each_chapter
def test_each_exercise_is_worded_and_no_two_diagnoses_collide(chapter):
    published = answers(study(chapter).Inputs.published())
    assert sum(answer.calculator for answer in published) >= 2
    for answer in published:
        assert answer.question and answer.mistakes and answer.hint
        assert answer.collisions() == []
        assert not any(re.search(r"[$\\\[<]", case.message) for case in answer.cases())
        for explanation, result in answer.mistakes.items():
            assert answer.feedback(result) == f"{WRONG} {explanation}"


@each_chapter
def test_the_answer_as_a_solution_states_it_is_accepted(chapter):
    for answer in answers(study(chapter).Inputs.published()):
        stated = re.search(r"\*\*(.+)\*\*", answer.statement)[1].replace("−", "-").split(", ")
        assert answer.feedback([float(each.replace(",", "")) for each in stated]).startswith(RIGHT)


@each_chapter
def test_each_exercise_is_worked_independently(chapter):
    worked = Path(__file__).with_name("mistakes") / f"test_{chapter.replace('-', '_')}.py"
    numbers = re.findall(rf'marks\(\s*"{chapter}",\s*(\d+)', worked.read_text("utf-8"))
    assert set(map(int, numbers)) == set(range(1, len(exercises(chapter).EXERCISES) + 1))


@each_chapter
def test_homework_is_solvable_and_few_students_can_copy_an_answer(chapter):
    students = [homework(chapter, student) for student in range(1, 7)]
    for of_class in zip(*students, strict=True):
        assert all(np.isfinite(answer.right.target).all() for answer in of_class)
        copied = [mine.right.holds(other.right.target) for mine in of_class for other in of_class]
        assert sum(copied) - len(of_class) <= 6, of_class[0].question
