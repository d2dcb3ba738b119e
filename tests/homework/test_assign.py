import ast
import json
from pathlib import Path

import nbformat
import openpyxl
import pytest

from analysis.homework import assign
from analysis.homework.class_list import read_class
from analysis.publishing.notebooks import read_chapter
from analysis.studies.catalog import CHAPTERS

ASSIGN = "assign chen --students class.csv --out hw"


def key(folder="hw"):
    return json.loads(Path(folder, "key.json").read_text(encoding="utf-8"))


def test_the_key_holds_the_answer_that_the_students_parameters_give(ratebook):
    ratebook(f"{ASSIGN} --exercises 3,1")
    assert (key()["format"], key()["chapter"]) == (1, "chen")
    assert list(key()["students"]) == ["007", "008", "009"]
    for entry in key()["students"].values():
        c, y, n = (entry["parameters"][name] for name in ("coupon_rate", "yield_rate", "years"))
        macaulay = (1 + y) / y - (1 + y + n * (c - y)) / (c * ((1 + y) ** n - 1) + y)
        expected = {"1": -5000 * macaulay / (1 + y), "3": macaulay * (macaulay + 1) / (1 + y) ** 2}
        assert entry["answers"] == pytest.approx(expected, rel=1e-10)


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_a_notebook_shows_its_own_parameters_and_holds_no_solution(chapter):
    Path("class.csv").write_text("id\n007\n")
    file = assign(chapter, "class.csv", "hw").notebooks["007"]
    notebook = nbformat.read(file, as_version=4)
    nbformat.validate(notebook)
    (cell,) = (each for each in notebook.cells if "parameters" in each.metadata.get("tags", []))
    shown = {s.targets[0].id: ast.literal_eval(s.value) for s in ast.parse(cell.source).body}
    assert shown == key()["students"]["007"]["parameters"]
    text = "\n".join(cell.source for cell in notebook.cells)
    assert "check.solution" not in text and "check.ask" not in text and ".ipynb)" not in text
    assert not any(cell.get("outputs") for cell in notebook.cells)
    starters = [c for c in read_chapter(chapter).cells if "exercise" in c.metadata.get("tags", [])]
    assert all(starter.source in text for starter in starters)


def test_a_late_student_changes_nobody_else_and_an_edit_is_kept(ratebook):
    ratebook(ASSIGN)
    before, edited = key(), Path("hw/students/007.ipynb")
    before["students"]["008"]["answers"]["1"] = 12.5
    Path("hw/key.json").write_text(json.dumps(before))
    edited.write_text("my work")
    untouched = Path("hw/students/008.ipynb").read_bytes()
    Path("class.csv").write_text("id,name\n001,Late\n008,Bo\n007,Ann\n")
    notices = ratebook(ASSIGN).stderr
    assert "007.ipynb has been edited" in notices and "stay in the key: 009" in notices
    assert edited.read_text() == "my work"
    assert Path("hw/students/008.ipynb").read_bytes() == untouched
    assert {each: key()["students"][each] for each in before["students"]} == before["students"]
    ratebook("assign chen --students class.csv --out alone")
    assert key("alone")["students"]["001"] == key()["students"]["001"]


def test_a_notebook_that_nobody_edited_is_brought_up_to_date(ratebook):
    ratebook(ASSIGN)
    assert ratebook(f"{ASSIGN} --feedback").stderr == ""
    assert "feedback=True" in Path("hw/students/007.ipynb").read_text(encoding="utf-8")


def test_another_seed_gives_other_figures_and_never_replaces_a_key(ratebook):
    ratebook(ASSIGN)
    before = key()
    assert "key of other homework" in ratebook(f"{ASSIGN} --seed 1", code=2).stderr
    assert key() == before
    ratebook("assign chen --students class.csv --out next --seed 1")
    assert key("next")["students"]["007"]["answers"] != before["students"]["007"]["answers"]


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("7,A\n7,B", "row 3, column 'id': The id '7' repeats the one in row 2"),
        ("ann,A\nANN,B", "repeats"),
        ("1,A\n,B", "has no id"),
        *((f"1,A\n{bad},B", "not safe") for bad in ["../up", r"a\b", "NUL", "com1.x", ".x", "a."]),
        (f"{'9' * 61},A", "not safe"),
    ],
)
def test_a_bad_id_is_refused_before_anything_is_written(ratebook, rows, cause):
    Path("class.csv").write_text(f"id,name\n{rows}\n")
    assert cause in ratebook(ASSIGN, code=2).stderr
    assert not Path("hw").exists()


@pytest.mark.parametrize("flag", ["--exercises 0", "--exercises 1,6", "--exercises one"])
def test_an_exercise_that_does_not_exist_is_refused(ratebook, flag):
    assert "exercises" in ratebook(f"{ASSIGN} {flag}", code=2).stderr


@pytest.mark.parametrize(
    ("content", "students"),
    [
        ("Autumn class\n\nName;ID\nAnn;007\n".encode("utf-16"), {"007": "Ann"}),
        ("学号,姓名\n007,张三\n".encode("gbk"), {"007": "张三"}),
        (b"id\nann\n\nbo\n", {"ann": "", "bo": ""}),
        (b"id,name\nA,Day\n2,NA\n", {"A": "Day", "2": "NA"}),
        (b"First name,Last name,ID number\nAnn,Lee,1e5\n", {"1e5": "Ann Lee"}),
    ],
)
def test_a_class_list_is_read_as_people_save_it(content, students):
    Path("class.csv").write_bytes(content)
    assert read_class("class.csv")[0] == students


def test_an_id_in_a_workbook_keeps_the_zeros_that_its_format_shows():
    book = openpyxl.Workbook()
    for row in (["id"], [7], ["008"], [20231234567]):
        book.active.append(row)
    book.active["A2"].number_format = "000"
    book.save("class.xlsx")
    assert list(read_class("class.xlsx")[0]) == ["007", "008", "20231234567"]


def test_a_name_stays_text_in_the_notebook_and_in_the_marks(ratebook):
    name = "=1+1 <b>$x$</b> *[a](b)*"
    Path("class.csv").write_text(f"id,name\n007,{name}\n")
    ratebook(ASSIGN)
    cells = nbformat.read("hw/students/007.ipynb", as_version=4).cells
    assert "&#60;b&#62;&#36;x" in cells[0].source
    assert not any("<b>" in cell.source for cell in cells)
    assert f"007,'{name}," in ratebook("mark hw/key.json hw --format csv").stdout
    ratebook("mark hw/key.json hw --output marks.xlsx")
    row = openpyxl.load_workbook("marks.xlsx").active[2]
    assert [(cell.value, cell.data_type) for cell in row[:2]] == [("007", "s"), (name, "s")]
