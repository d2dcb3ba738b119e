"""A chapter stands in every list that needs it. Each failure names the file and the mend."""

import re
import runpy
from pathlib import Path

import pytest
import yaml

from analysis import paths
from analysis.claims.ledger import ledger_file, load_ledger
from analysis.publishing.notebooks import read_chapter
from analysis.studies.catalog import CHAPTERS, SOURCES, all_sources, study_folder

each_chapter = pytest.mark.parametrize("chapter", CHAPTERS)
each_source = pytest.mark.parametrize("source", SOURCES)
TAGS = {
    "parameters",
    "question",
    "notebook-only",
    "exercise",
    "solution",
    "hide-input",
    "hide-cell",
    "remove-input",
    "remove-cell",
}


def text_of(name):
    assert (paths.ROOT / name).is_file(), f"There is no {name}. CONTRIBUTING.md says what it holds."
    return (paths.ROOT / name).read_text(encoding="utf-8")


def assert_in_contents(page):
    listed = re.findall(r"- file: (\S+)", text_of("_toc.yml"))
    assert page in listed, f"Add `- file: {page}` to _toc.yml."


def test_every_ledger_and_input_file_is_listed_in_the_catalog():
    all_sources()
    for file in (paths.DATA / "inputs").glob("*.yml"):
        assert file.stem in CHAPTERS, (
            f'Add "{file.stem}" to CHAPTERS in analysis/studies/catalog.py, or remove {file.name}.'
        )


@each_chapter
def test_a_chapter_is_listed_in_the_contents_and_on_the_front_page(chapter):
    text_of(f"book/{chapter}.ipynb")
    assert_in_contents(f"book/{chapter}")
    assert chapter in yaml.safe_load(text_of("book/questions.yml")), (
        f"Add the question that {chapter} answers to book/questions.yml."
    )
    if chapter in SOURCES:
        link = f"({chapter}.ipynb"
        assert link in text_of("book/index.md"), f"Link to {chapter}.ipynb from book/index.md."


@each_chapter
def test_a_chapter_has_exercises_and_other_inputs(chapter):
    text_of(f"{study_folder(chapter)}exercises.py")
    table = runpy.run_path(str(Path(__file__).with_name("test_other_inputs.py")))["OTHER_INPUTS"]
    assert chapter in table, (
        f'Add a row "{chapter}" to OTHER_INPUTS in tests/publishing/test_other_inputs.py.'
    )


@each_chapter
def test_a_chapter_uses_only_known_tags(chapter):
    for number, cell in enumerate(read_chapter(chapter).cells, start=1):
        for tag in cell.metadata.get("tags", []):
            assert tag in TAGS, (
                f"Cell {number} of book/{chapter}.ipynb has the unknown tag {tag}. "
                f"Use one of {', '.join(sorted(TAGS))}."
            )


@each_source
def test_a_source_has_its_report_and_its_citation(source):
    page, marker = f"book/reports/{source}", f"<!-- generated: report {source} -->"
    assert marker in text_of(f"{page}.md"), f"Put the line {marker} in {page}.md."
    assert_in_contents(page)
    heading = f"### {load_ledger(source).name}"
    assert heading in text_of("book/bibliography.md").splitlines(), (
        f"Cite the source in book/bibliography.md, under the heading `{heading}`."
    )


@each_source
def test_every_section_of_a_ledger_is_a_heading_of_its_chapter(source):
    cells = [cell.source for cell in read_chapter(source).cells if cell.cell_type == "markdown"]
    headings = re.findall(r"^#{2,3} (.+)$", "\n".join(cells), flags=re.MULTILINE)
    for section in {claim.section for claim in load_ledger(source).claims}:
        assert headings.count(section) == 1, (
            f"Give book/{source}.ipynb exactly one heading `## {section}`, or rename that section "
            f"in {ledger_file(source)}."
        )
