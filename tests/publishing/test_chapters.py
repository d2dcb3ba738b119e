"""What every chapter must have, beyond the outputs that nbval compares."""

import ast
import re
from collections import defaultdict
from symtable import symtable

import pytest

from analysis.display.sliders import VEGA_LITE
from analysis.publishing.notebooks import read_chapter
from analysis.publishing.site.teaching import TAG
from analysis.studies.answers import UNTRIED
from analysis.studies.catalog import CHAPTERS, exercises, study

each_chapter = pytest.mark.parametrize("chapter", CHAPTERS)
OUT_OF_SIGHT = {"hide-input", "remove-input", "hide-cell", "remove-cell"}


def code_cells(chapter):
    return [cell for cell in read_chapter(chapter).cells if cell.cell_type == "code"]


def outputs(chapter):
    return [output for cell in code_cells(chapter) for output in cell.outputs]


def tagged(chapter, tag):
    return [cell for cell in read_chapter(chapter).cells if tag in cell.metadata.get("tags", [])]


def prose(chapter, without=None):
    cells = read_chapter(chapter).cells
    computed = [output.get("data", {}).get("text/markdown", "") for output in outputs(chapter)]
    computed = [text for text in computed if without is None or without not in text]
    return "\n".join([cell.source for cell in cells if cell.cell_type == "markdown"] + computed)


@each_chapter
def test_the_parameters_cell_names_exactly_the_inputs(chapter):
    (cell,) = tagged(chapter, "parameters")
    names = {statement.targets[0].id for statement in ast.parse(cell.source).body}
    fields = study(chapter).Inputs.model_fields
    assert names == set(fields)
    assert all(field.description for field in fields.values())


@each_chapter
def test_the_inputs_survive_being_passed_to_papermill(chapter):
    inputs = study(chapter).Inputs.published()
    assert inputs.checked(inputs.model_dump(mode="json")).as_published


@each_chapter
def test_the_parameters_show_the_values_in_the_input_file(chapter):
    (cell,) = tagged(chapter, "parameters")
    shown = {
        statement.targets[0].id: ast.literal_eval(statement.value)
        for statement in ast.parse(cell.source).body
    }
    assert study(chapter).Inputs.checked(shown).as_published


@each_chapter
def test_the_visible_cells_run_alone_in_order(chapter, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    variables = {"__name__": "__main__"}
    for cell in code_cells(chapter):
        if not OUT_OF_SIGHT.intersection(cell.metadata.get("tags", [])):
            exec(cell.source, variables)
    assert variables["inputs"].as_published


@each_chapter
def test_no_cell_is_too_long_to_read(chapter):
    assert max(len(cell.source.splitlines()) for cell in code_cells(chapter)) <= 60


@each_chapter
def test_each_exercise_has_a_heading_a_question_a_starter_and_a_folded_solution(chapter):
    cells, inputs = read_chapter(chapter).cells, study(chapter).Inputs.published()
    places = [at for at, cell in enumerate(cells) if "question" in cell.metadata.get("tags", [])]
    assert 4 <= len(places) == len(exercises(chapter).EXERCISES) <= 8
    for number, at in enumerate(places, start=1):
        heading, question, starter, solution = cells[at - 1 : at + 3]
        assert re.fullmatch(rf"### Exercise {number}: .+", heading.source)
        assert question.source == f"check.ask({number})"
        assert starter.metadata.tags == ["exercise"] and f"check({number}, " in starter.source
        assert starter.outputs[-1].data["text/markdown"] == UNTRIED
        (output,) = solution.outputs
        shown = output.data["text/markdown"]
        assert shown.startswith('<details class="ratebook-solution">')
        statement = exercises(chapter).EXERCISES[number - 1](inputs).statement
        assert shown.endswith(f"{statement}\n\n</details>")
        assert solution.metadata.jupyter.source_hidden


@each_chapter
def test_a_name_that_cells_share_is_set_by_one_cell_only(chapter):
    """Otherwise running an earlier cell again would change what a later one computes."""
    setters, shared = defaultdict(list), set()
    for cell in code_cells(chapter):
        table = symtable(cell.source, chapter, "exec")
        own = {each.get_name() for each in table.get_symbols() if each.is_local()}
        shared |= global_names(table) - own
        for name in own if "exercise" not in cell.metadata.get("tags", []) else ():
            if not table.lookup(name).is_imported():
                setters[name].append(cell.id)
    shared |= set(study(chapter).Inputs.model_fields)
    assert {name: cells for name, cells in setters.items() if name in shared and cells[1:]} == {}


def global_names(table):
    names = {each.get_name() for each in table.get_symbols() if each.is_global()}
    return names.union(*map(global_names, table.get_children()))


@each_chapter
def test_a_chapter_has_its_number_and_guards_its_cells_from_the_first(chapter):
    assert read_chapter(chapter).cells[0].source.startswith(f"# {CHAPTERS.index(chapter) + 1}. ")
    assert f'start_lesson("{chapter}")' in code_cells(chapter)[0].source


@each_chapter
def test_equations_are_numbered_in_order(chapter):
    # A finding quotes a source's formula beside the right one. Neither is the chapter's own.
    text = prose(chapter, without='<div class="finding">')
    tags = [TAG.findall(formula) for formula in re.findall(r"\$\$(.+?)\$\$", text, flags=re.S)]
    assert tags == [[str(number)] for number in range(1, len(tags) + 1)]
    cited = {int(number) for number in re.findall(r"[Ee]quations? \((\d+)\)", text)}
    assert cited and max(cited) <= len(tags)


@each_chapter
def test_every_figure_has_a_caption_and_is_referred_to(chapter):
    pictures = [output for output in outputs(chapter) if "image/png" in output.get("data", {})]
    numbers = [str(number) for number in range(1, len(pictures) + 1)]
    assert re.findall(r"\*\*Figure (\d+)\.\*\*", prose(chapter)) == numbers
    assert set(re.findall(r"(?<!\*\*)Figure\s(\d+)", prose(chapter))) == set(numbers)
    assert any(VEGA_LITE in picture.data for picture in pictures)


@each_chapter
def test_a_chapter_says_what_it_teaches_and_what_to_remember(chapter):
    opening = read_chapter(chapter).cells[0].source
    assert "you will be able to" in opening and "You need to know" in opening
    assert re.search("## What to remember.*## Exercises", prose(chapter), flags=re.S)


@each_chapter
def test_a_student_sees_no_role_directive_warning_or_machine_path(chapter):
    assert not re.search(r"\{[a-z:-]+\}`|```\{|:::", prose(chapter))
    assert not [output for output in outputs(chapter) if output.get("name") == "stderr"]
    texts = [
        str({**output, "data": {**output.get("data", {}), "image/png": ""}})
        for output in outputs(chapter)
    ]
    assert not re.search(r"/(home|tmp|work|Users|root)/", " ".join(texts))
