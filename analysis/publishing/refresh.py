"""Rewrite the chapters' stored outputs: `python -m analysis.publishing.refresh [CHAPTER ...]`."""

import base64
import io
import sys

import nbformat
import numpy as np
from matplotlib.image import imread
from nbformat import NotebookNode

from analysis import paths
from analysis.errors import InputError, NoSolutionError
from analysis.languages.outputs import MARKING
from analysis.publishing.notebooks import KERNEL, execute, read_chapter
from analysis.studies.catalog import CHAPTERS
from analysis.writing import write_atomically

# What each Jupyter Book tag should also do in JupyterLab, and the label of its fold.
_FOLDS = {
    "remove-input": {"jupyter": {"source_hidden": True}},
    "hide-input": {"jupyter": {"source_hidden": True}},
    "remove-cell": {"jupyter": {"source_hidden": True}},
    "hide-cell": {
        "jupyter": {"source_hidden": True, "outputs_hidden": True},
        "mystnb": {
            "code_prompt_show": "Show the solution",
            "code_prompt_hide": "Hide the solution",
        },
    },
}
# Processors round the edge of a line differently, by a shade or two in 255.
_UNSEEN_SHADE = 4 / 255


def refreshed(notebook: NotebookNode) -> str:
    """The notebook with new outputs, and nothing that differs from one run to the next."""
    stored = {data.get("text/plain"): data["image/png"] for data in _figures(notebook)}
    fresh = execute(notebook)
    for data in _figures(fresh):
        before = stored.get(data.get("text/plain"))
        if before and _look_alike(before, data["image/png"]):
            data["image/png"] = before
    for output in _outputs(fresh):  # No page is built from these, and their last digits vary.
        output.get("metadata", {}).pop(MARKING, None)
    fresh.metadata = {
        "kernelspec": KERNEL,
        "language_info": {"name": "python", "pygments_lexer": "ipython3"},
    }
    for cell in fresh.cells:
        tags = cell.metadata.get("tags", [])
        cell.metadata = {"tags": tags} if tags else {}
        for tag in tags:
            cell.metadata.update(_FOLDS.get(tag, {}))
    return nbformat.writes(fresh) + "\n"


def _outputs(notebook: NotebookNode) -> list[NotebookNode]:
    return [output for cell in notebook.cells for output in cell.get("outputs", [])]


def _figures(notebook: NotebookNode) -> list[NotebookNode]:
    return [output.data for output in _outputs(notebook) if "image/png" in output.get("data", {})]


def _look_alike(*pictures: str) -> bool:
    first, second = (imread(io.BytesIO(base64.b64decode(picture))) for picture in pictures)
    return first.shape == second.shape and bool(np.abs(first - second).max() <= _UNSEEN_SHADE)


if __name__ == "__main__":
    for chapter in sys.argv[1:] or CHAPTERS:
        try:
            write_atomically(paths.BOOK / f"{chapter}.ipynb", refreshed(read_chapter(chapter)))
        except (InputError, NoSolutionError) as error:
            sys.exit(f"Cannot refresh {chapter}: {error}")
