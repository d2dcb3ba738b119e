"""Executing a chapter on checked inputs, and writing the three files of a run."""

import hashlib
import json
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode

from analysis import __version__
from analysis.errors import InputError
from analysis.languages import translator
from analysis.languages.outputs import in_language, translate_text
from analysis.publishing.kernel import Kernel
from analysis.publishing.notebooks import execute, read_chapter
from analysis.publishing.run_page import GENERATOR, render_ahead, run_page
from analysis.studies.catalog import SOURCES
from analysis.studies.inputs import ChapterInputs
from analysis.writing import write_atomically

RESULTS_FORMAT = 1

# Every chapter ends with its figures in `results`. NaN and infinity become null. They are not
# printed, since a Chinese run translates what is printed.
_COLLECT = """\
from pydantic_core import to_json
_text = to_json(results, inf_nan_mode="null", fallback=lambda value: value.tolist()).decode()
get_ipython().display_pub.publish({"text/plain": _text})"""


def write_run(
    inputs: ChapterInputs, out: Path, kernel: Kernel, language: str = "en"
) -> dict[str, Any]:
    """Run a chapter, write its notebook, page and `results.json` to `out`, and return the last."""
    notebook_path, page_path = (out / f"{inputs.chapter}.{kind}" for kind in ("ipynb", "html"))
    results_path = out / "results.json"
    _refuse_to_replace(notebook_path, page_path, results_path)
    values = inputs.model_dump(mode="json")
    published = inputs.published().model_dump(mode="json")
    notebook, words = read_chapter(inputs.chapter), translator(language, inputs.chapter)
    for cell in notebook.cells:
        cell.source = in_language(cell.source, language)
    changes = {name: value for name, value in values.items() if value != published[name]}
    if changes:
        notebook.cells.insert(1, _note_on(changes, inputs.chapter))
    notebook.cells.append(nbformat.v4.new_code_cell(_COLLECT))
    with ThreadPoolExecutor(1) as background:
        background.submit(render_ahead, notebook)
        notebook = execute(notebook, changes, kernel)
    summary = {
        "format": RESULTS_FORMAT,
        "ratebook": __version__,
        "chapter": inputs.chapter,
        "as_published": inputs.as_published,
        "parameters": values,
        "results": json.loads(notebook.cells.pop().outputs[0].data["text/plain"]),
    }
    page = run_page(notebook, words)
    translate_text(notebook, words)
    notebook.metadata["ratebook"] = {"digest": _digest(notebook)}
    _refuse_to_replace(notebook_path, page_path, results_path)
    write_atomically(notebook_path, nbformat.writes(notebook))
    write_atomically(page_path, page)
    write_atomically(results_path, json.dumps(summary, indent=2, ensure_ascii=False) + "\n")
    return summary


def _note_on(names: Iterable[str], chapter: str) -> NotebookNode:
    ids = ", ".join(f"`{name}`" for name in names)
    note = f"> **This run changes {ids}.**"
    if chapter in SOURCES:
        note += (
            " The summary of the source, and the examples that are worked by hand, keep their own"
            " numbers. The chapter's main example uses your inputs."
        )
    return nbformat.v4.new_markdown_cell(note)


def _refuse_to_replace(notebook: Path, page: Path, results: Path) -> None:
    """Only the untouched output of an earlier run of the same chapter may be replaced."""

    def unedited(text: str) -> bool:
        stored = nbformat.reads(text, as_version=4)
        return stored.metadata["ratebook"]["digest"] == _digest(stored)

    def same_chapter(text: str) -> bool:
        stored = json.loads(text)
        return "ratebook" in stored and stored["chapter"] == notebook.stem

    checks = {notebook: unedited, page: lambda text: GENERATOR in text, results: same_chapter}
    for path, is_ours in checks.items():
        try:
            replaceable = not path.exists() or is_ours(path.read_text(encoding="utf-8"))
        except (
            OSError,
            ValueError,
            LookupError,
            TypeError,
            AttributeError,
            nbformat.ValidationError,
        ):
            replaceable = False
        if not replaceable:
            raise InputError(
                f"{path} has been edited, or was not written by a run of this chapter, so it "
                "is kept. Choose another folder with --out."
            )


def _digest(notebook: NotebookNode) -> str:
    return hashlib.sha256(json.dumps([cell.source for cell in notebook.cells]).encode()).hexdigest()
