"""`run`, `assign` and `init` in Chinese. They hold however much has been translated."""

import json
import re
from dataclasses import replace

import nbformat
import pandas as pd
import pytest

from analysis import paths
from analysis.homework import assign
from analysis.languages import Translator
from analysis.languages.extraction import unmatched, updated
from analysis.languages.outputs import translate_outputs
from analysis.publishing import rerun
from analysis.publishing.notebooks import execute
from analysis.studies.catalog import CHAPTERS

DECIMAL = re.compile(r"\d[\d,]*\.\d+")
STARTS_IN_CHINESE = ', language="zh"'


def code(notebook):
    sources = [cell.source for cell in notebook.cells if cell.cell_type == "code"]
    return [source.replace(STARTS_IN_CHINESE, "") for source in sources]


def shown(cell):
    outputs = cell.get("outputs", [])
    forms = [each.get("data", {}) for each in outputs]
    texts = [form.get("text/markdown", form.get("text/html", "")) for form in forms]
    return " ".join(
        ["".join(text) for text in texts] + ["".join(o.get("text", "")) for o in outputs]
    )


def test_a_run_on_other_inputs_has_the_same_code_numbers_and_results(tmp_path):
    changes = {"years": 17, "coupon_rate": "3%", "variant": 4}
    folders = [
        rerun("chen", changes, out=tmp_path / each, language=each).folder for each in ("en", "zh")
    ]
    assert len({(folder / "results.json").read_bytes() for folder in folders}) == 1
    english, chinese = (nbformat.read(folder / "chen.ipynb", 4) for folder in folders)
    assert code(english) == code(chinese)
    for one, other in zip(english.cells, chinese.cells, strict=True):
        assert set(DECIMAL.findall(shown(one))) == set(DECIMAL.findall(shown(other)))
    assert re.search(
        "查看解答|Show the solution", page := (folders[1] / "chen.html").read_text("utf-8")
    )
    assert '<html lang="zh-CN">' in page and 'id="exercise-2"' in page
    assert [shown(cell) for cell in english.cells] != [shown(cell) for cell in chinese.cells]


def test_homework_has_the_same_key_and_records_answers(tmp_path):
    students = pd.DataFrame({"id": ["007"]})
    sets = [assign("primer", students, tmp_path / each, language=each) for each in ("en", "zh")]
    keys = [json.loads(each.key.read_text("utf-8"))["students"]["007"] for each in sets]
    assert keys[0] | {"notebook": ""} == keys[1] | {"notebook": ""}
    english, chinese = (nbformat.read(each.notebooks["007"], 4) for each in sets)
    assert code(english) == code(chinese)
    chinese.cells.append(nbformat.v4.new_code_cell(f"check(1, {keys[1]['answers']['1']})"))
    nbformat.write(execute(chinese), sets[1].notebooks["007"])
    from analysis.homework import mark

    assert mark(sets[1].key, [sets[1].notebooks["007"]]).to_frame()["score"].tolist() == [1]


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_a_full_catalogue_leaves_no_english_and_moves_no_number(chapter):
    """The pseudo-translation brackets each entry. Without the brackets, the English is back."""
    entries = [*updated(chapter), *updated("shared")]
    english, pseudo, spare = (nbformat.read(paths.BOOK / f"{chapter}.ipynb", 4) for _ in range(3))
    assert not unmatched(spare, entries, "")
    translate_outputs(pseudo, Translator(replace(e, chinese=f"⟦{e.english}⟧") for e in entries))
    assert "⟦" in "".join(map(shown, pseudo.cells))
    for one, other in zip(english.cells, pseudo.cells, strict=True):
        assert DECIMAL.findall(shown(one)) == DECIMAL.findall(shown(other))


def test_a_later_cell_prints_in_chinese():
    sources = [
        "from analysis.display import start_lesson\nstart_lesson('price-list', language='zh')",
        "print('The yield is 4.028%')",
    ]
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, sources)))
    assert "".join(each.text for each in execute(notebook).cells[1].outputs) == "收益率是 4.028%\n"
