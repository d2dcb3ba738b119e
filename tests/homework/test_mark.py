import io
import json
import zipfile
from pathlib import Path

import pytest

from analysis import limits
from analysis.homework import assign, mark


@pytest.fixture
def right():
    homework = assign("chen", "class.csv", "hw", exercises=[1, 2])
    Path("in").mkdir()
    students = json.loads(homework.key.read_text(encoding="utf-8"))["students"]
    return lambda student, number: students[student]["answers"][str(number)]


def zipped(files, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def test_everyone_has_a_row_and_the_usual_mistakes_are_counted(ratebook, answered, right):
    for student, file in [("007", "008.ipynb"), ("008", "upload")]:
        answers = {1: right(student, 1) * 1.0004, 2: 2 * right(student, 2)}
        Path("in", file).write_text(answered(student, answers))
    marks = json.loads(ratebook("mark hw/key.json in --format json").stdout)
    assert [(s["id"], s["score"], s["out_of"], s["exercises"]) for s in marks["students"]] == [
        ("007", 1, 2, {"1": "right", "2": "wrong"}),
        ("008", 1, 2, {"1": "right", "2": "wrong"}),
        ("009", 0, 2, {"1": "missing", "2": "missing"}),
    ]
    table = " ".join(ratebook("mark hw/key.json in").stdout.split())
    assert "2 2 That is measured in half-years." in table


def test_the_last_answer_counts_whichever_notebook_holds_it(answered, right):
    Path("in/a.ipynb").write_text(answered("007", {1: right("007", 1)}, time=2))
    Path("in/b.ipynb").write_text(answered("007", {1: 0, 2: right("007", 2)}, time=1))
    marks = mark("hw/key.json", "in")
    assert marks.students[0].score == 2 and "more than one notebook" in marks.notices[0]


def test_answers_pasted_from_a_classmate_earn_nothing(answered, right):
    notebook = json.loads(answered("007", {}))
    notebook["cells"][-1] = json.loads(answered("008", {1: right("007", 1)}))["cells"][-1]
    Path("in/a.ipynb").write_text(json.dumps(notebook))
    marks = mark("hw/key.json", "in")
    assert [each.score for each in marks.students] == [0, 0, 0]
    assert "another notebook" in marks.notices[0]


def test_a_notebook_that_lost_its_metadata_is_known_by_its_answers(answered, right):
    notebook = json.loads(answered("009", {1: right("009", 1)})) | {"metadata": {}}
    Path("in/a.ipynb").write_text(json.dumps(notebook))
    assert [each.score for each in mark("hw/key.json", "in").students] == [0, 0, 1]


def test_what_cannot_be_marked_is_named_and_the_rest_is_marked(answered, right, monkeypatch):
    monkeypatch.setattr(limits, "SUBMISSION_BYTES", limits.Limit("bytes", 200_000))
    assign("chen", "class.csv", "other", exercises=[1, 2], seed=5)
    good = {each: answered(each, {1: right(each, 1)}) for each in ("007", "008")}
    bad = {
        "cut.ipynb": good["007"][:999],
        "deep.ipynb": "[" * 100_000,
        "list.ipynb": '{"cells": [1]}',
        "plain.ipynb": '{"cells": [], "metadata": {}}',
        "other.ipynb": answered("007", {1: 0}, time=9, folder="other"),
        "huge.ipynb": good["007"] + " " * 200_000,
        "cut.zip": zipped(good)[:-30],
        "text.zip": "no zip",
    }
    inner = {"mine.zip": zipped({"a.ipynb": good["008"]}), "__MACOSX/._a.ipynb": "x"}
    Path("in/all.zip").write_bytes(zipped(bad | inner | {"007/a.ipynb": good["007"]}))
    Path("in/rare.zip").write_bytes(zipped({"a.ipynb": good["007"]}, zipfile.ZIP_BZIP2))
    for name, content in bad.items():
        Path("in", name).write_bytes(content.encode() if isinstance(content, str) else content)
    marks = mark("hw/key.json", "in")
    assert [each.score for each in marks.students] == [1, 1, 0]
    assert sorted(Path(file).name for file in marks.skipped) == sorted([*bad, *bad, "a.ipynb"])
    assert marks.skipped[str(Path("in/other.ipynb"))] == "It belongs to another assignment."
    assert "larger than the limit" in marks.skipped[str(Path("in/huge.ipynb"))]


def test_a_zip_file_that_unpacks_to_too_much_is_left(right, monkeypatch):
    monkeypatch.setattr(limits, "ZIPPED_BYTES", limits.Limit("bytes once unpacked", 1000))
    Path("in/all.zip").write_bytes(zipped({f"{n}.ipynb": " " * 600 for n in range(50)}))
    skipped = mark("hw/key.json", "in").skipped
    assert len(skipped) == 3 and "Too many bytes" in skipped[str(Path("in/all.zip"))]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"format": 1', '"format": 2', "later format"),
        ('"students"', '"pupils"', "damaged"),
        ('"exercises": [', '"exercises": [4,', "no usable answer to exercise 4"),
        ("{", "", "damaged"),
    ],
)
def test_a_damaged_key_is_refused(ratebook, right, old, new, cause):
    key = Path("hw/key.json")
    key.write_text(key.read_text(encoding="utf-8").replace(old, new, 1), encoding="utf-8")
    assert cause in ratebook("mark hw/key.json in", code=2).stderr


def test_a_mistyped_path_is_refused(ratebook, right):
    assert "no file or folder inn" in ratebook("mark hw/key.json inn", code=2).stderr
