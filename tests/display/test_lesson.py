"""A student runs a chapter's cells in a real kernel, in the wrong order and with slips."""

import re

import pytest
from jupyter_client.manager import start_new_kernel

from analysis.publishing.notebooks import read_chapter
from analysis.studies.answers import RIGHT
from analysis.studies.catalog import CHAPTERS, exercises, study


class Student:
    def __init__(self, client, chapter):
        self.client = client
        self.cells = [cell for cell in read_chapter(chapter).cells if cell.cell_type == "code"]

    def run(self, source, cell_id="scratch"):
        """All that the cell shows, as text."""
        content = {"code": source, "silent": False, "stop_on_error": False}
        request = self.client.session.msg("execute_request", content, metadata={"cellId": cell_id})
        self.client.shell_channel.send(request)
        shown = []
        while (reply := self.client.get_iopub_msg(timeout=300)["content"]).get(
            "execution_state"
        ) != "idle" or not shown:
            data = reply.get("data", {})
            shown += [reply.get("text", ""), data.get("text/markdown", data.get("text/plain", ""))]
            shown += ["ERROR", *reply["traceback"]] if "traceback" in reply else []
        return re.sub(r"\x1b\[[\d;]*m", "", "\n".join(shown)).strip()

    def run_cell(self, cell, old="", new=""):
        assert old in cell.source
        return self.run(cell.source.replace(old, new, 1), cell.id)

    def run_all(self):
        assert not [shown for shown in map(self.run_cell, self.cells) if "ERROR" in shown]

    def tagged(self, tag):
        return [cell for cell in self.cells if tag in cell.metadata.get("tags", [])]

    def having(self, text):
        return next(cell for cell in self.cells if text in cell.source)


@pytest.fixture
def opens(tmp_path):
    manager, client = start_new_kernel(cwd=tmp_path, startup_timeout=180)
    while client.iopub_channel.msg_ready():
        client.get_iopub_msg()
    yield lambda chapter: Student(client, chapter)
    client.stop_channels()
    manager.shutdown_kernel(now=True)


def is_advice(shown, phrase):
    return phrase in shown and "Traceback" not in shown


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_overwriting_the_lessons_names_changes_no_solution_and_no_mark(opens, chapter):
    student = opens(chapter)
    student.run_all()
    later = student.tagged("exercise") + student.tagged("solution")
    before = [student.run_cell(cell) for cell in later]
    names = student.run("print(*(n for n in globals() if n[0] != '_' and n != 'check'))").split()
    assert "inputs" in names
    spoil = "".join(f"{name} = 7\n" for name in [*names, "sum", "max"] if name not in ("In", "Out"))
    student.run(f"{spoil}check(1, 7)", student.tagged("exercise")[0].id)
    student.run(f"{spoil}check = 7")
    assert [student.run_cell(cell) for cell in later] == before
    right = exercises(chapter).EXERCISES[0](study(chapter).Inputs.published()).right.target
    assert student.run(f"check(1, {right.tolist()})").startswith(RIGHT)


def test_an_array_that_an_exercise_changes_in_place_is_a_copy(opens):
    student = opens("chen")
    student.run_all()
    student.run("exact[0] = 0\namounts *= 2\ncheck(5, None)")
    assert student.run("print(round(exact[0], 3), amounts[0])") == "912.895 80.0"


def test_a_students_own_bond_is_not_taken_for_the_cell_of_parameters(opens):
    student = opens("chen")
    student.run_all()
    student.run("face = 100\ncoupon_rate = 0.06\nyield_rate = 0.05\nyears = 4", None)
    assert student.run("print(years, round(price))") == "6 1000"


def test_a_misspelt_parameter_is_named_in_a_new_kernel_and_after_a_run(opens):
    student = opens("chen")
    (parameters,), gather = student.tagged("parameters"), student.having(".collected(")
    for cell in student.cells[: student.cells.index(parameters)]:
        student.run_cell(cell)
    for _ in range(2):
        student.run_cell(parameters, "years = 6", "year = 10")
        assert is_advice(student.run_cell(gather), "nearest name is `years`")
        student.run_all()


def test_a_changed_parameter_never_leaves_an_old_value_or_an_old_mark(opens):
    student = opens("chen")
    student.run_all()
    student.run_cell(student.tagged("parameters")[0], "years = 6", "years = 10")
    for source in ("check(1, -23114.4)", "print(macaulay)"):
        assert is_advice(student.run(source), "is out of date")
    student.run_all()
    assert "lasted for this cell only" in student.run("years = 20")
    assert student.run("print(years)") == "6"


def test_a_cell_that_is_run_too_early_says_so(opens):
    student = opens("chen")
    for cell in (student.tagged("exercise")[0], student.having("flows = bond(face")):
        assert is_advice(student.run_cell(cell), "has not been run yet")
    assert "NameError" in student.run("no_such_name + 1")


def test_a_rate_can_be_written_in_per_cent(opens):
    student = opens("chen")
    (parameters,) = student.tagged("parameters")
    student.run_cell(student.cells[0])
    bare = student.run_cell(parameters, "yield_rate = 0.08", "yield_rate = 5%")
    assert is_advice(bare, "in quotation marks")
    parameters.source = parameters.source.replace("yield_rate = 0.08", 'yield_rate = "5%"')
    student.run_all()
    assert student.run("print(yield_rate)") == "0.05"
