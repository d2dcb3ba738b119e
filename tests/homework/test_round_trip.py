"""Homework is handed out, answered in a real kernel, saved and marked."""

import json
import os
import re
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import nbformat
import pytest

from analysis.errors import InputError
from analysis.homework import assign, mark
from analysis.publishing.notebooks import execute
from analysis.studies.answers import RIGHT, WRONG
from analysis.studies.catalog import CHAPTERS

# Chen's exercises 1 and 3, in the lesson's own names.
LOSS, CONVEXITY = "-duration * 0.0025 * 2e6", "macaulay * (macaulay + 1) / (1 + yield_rate) ** 2"


def filled_in(file, answers):
    notebook = nbformat.read(file, as_version=4)
    for cell in notebook.cells:
        if (call := re.search(r"check\((\d), (.+)\)$", cell.source)) and int(call[1]) in answers:
            source = cell.source.replace("raise NotImplementedError()", "")
            cell.source = source.replace(call[0], f"{call[2]} = {answers[int(call[1])]}\n{call[0]}")
    return notebook


def told(notebook):
    starters = [cell for cell in notebook.cells if "exercise" in cell.metadata.get("tags", [])]
    return [cell.outputs[-1].data["text/markdown"] for cell in starters]


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_every_chapter_runs_as_homework_and_earns_full_marks(chapter):
    Path("class.csv").write_text("id\n007\n")
    homework = assign(chapter, "class.csv", "hw", feedback=True)
    answers = json.loads(homework.key.read_text(encoding="utf-8"))["students"]["007"]["answers"]
    done = execute(filled_in(homework.notebooks["007"], {int(n): a for n, a in answers.items()}))
    assert all(message.startswith(RIGHT) for message in told(done))
    nbformat.write(done, "handed-in.ipynb")
    assert mark(homework.key, "handed-in.ipynb").students[0].score == len(answers)


def test_a_student_is_told_nothing_and_is_marked_without_running_anything():
    homework = assign("chen", "class.csv", "hw")
    notebook = filled_in(homework.notebooks["008"], {1: "0", 2: "3", 3: CONVEXITY, 5: "'many'"})
    again = f"check(1, {LOSS})\ncheck(3, None)\nopen('ran', 'w').close()"
    notebook.cells.append(nbformat.v4.new_code_cell(again))
    nbformat.write(done := execute(notebook), "renamed.ipynb")
    assert not any(RIGHT in message or WRONG in message for message in told(done)[:4])
    Path("ran").unlink()
    verdicts = mark(homework.key, "renamed.ipynb").students[1].exercises
    assert verdicts == {1: "right", 2: "wrong", 3: "right", 4: "missing", 5: "wrong"}
    assert not Path("ran").exists()


def test_a_student_who_changed_a_parameter_is_told_what_to_put_back():
    notebook = nbformat.read(assign("chen", "class.csv", "hw").notebooks["007"], as_version=4)
    with pytest.raises(InputError, match=r"Put back `face = 1000\.0`"):
        execute(notebook, {"face": 100})


def test_nbgrader_releases_the_source_and_grades_a_submission(tmp_path):
    def nbgrader(*words):
        path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
        command = [sys.executable, "-m", "nbgrader", *words]
        done = subprocess.run(command, env=os.environ | {"PATH": path}, capture_output=True)
        assert done.returncode == 0, done.stderr.decode()

    source = assign("chen", out=tmp_path, exercises=[1, 2, 3, 4], nbgrader=True).notebooks[""]
    solved = re.findall(r"BEGIN SOLUTION\\n\w+ = ([-\d.]+)", source.read_text(encoding="utf-8"))
    nbgrader("generate_assignment", "chen")
    released = Path("release/chen/chen.ipynb")
    assert len(solved) == 4
    assert not any(value in released.read_text(encoding="utf-8") for value in solved)
    Path("submitted/007/chen").mkdir(parents=True)
    work = filled_in(released, {1: LOSS, 2: "3", 4: solved[3]})
    nbformat.write(work, "submitted/007/chen/chen.ipynb")
    nbgrader("autograde", "chen")
    query = "select name, auto_score from grade join base_cell on base_cell.id = cell_id"
    with closing(sqlite3.connect("gradebook.db")) as gradebook:
        scores = dict(gradebook.execute(query))
    assert scores == {"exercise-1": 1, "exercise-2": 0, "exercise-3": 0, "exercise-4": 1}
