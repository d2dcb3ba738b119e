import base64
import io
import subprocess
import sys

import nbformat
import pytest
from matplotlib.image import imread
from PIL import Image

from analysis import paths
from analysis.errors import NoSolutionError
from analysis.publishing.notebooks import read_chapter
from analysis.publishing.refresh import refreshed


def test_nbval_fails_a_changed_number_and_a_notebook_without_outputs(tmp_path):
    opening = read_chapter("chen")
    del opening.cells[15:]
    text = nbformat.writes(opening)
    assert "4.9927 years" in text and ">680.58<" in text
    notebooks = {
        "untouched": text,
        "sentence": text.replace("4.9927 years", "4.9928 years"),
        "table": text.replace(">680.58<", ">680.59<"),
    }
    for cell in opening.cells:
        if cell.cell_type == "code":
            cell.update(outputs=[], execution_count=None)
    notebooks["cleared"] = nbformat.writes(opening)
    for name, content in notebooks.items():
        (tmp_path / f"{name}.ipynb").write_text(content, encoding="utf-8")
    (tmp_path / "conftest.py").write_bytes((paths.BOOK / "conftest.py").read_bytes())
    command = ["pytest", "-c", paths.ROOT / "pyproject.toml", "--rootdir", ".", "-rfE", "-q", "."]
    done = subprocess.run(
        [sys.executable, "-m", *command], cwd=tmp_path, capture_output=True, text=True
    )
    failures = [line for line in done.stdout.splitlines() if line.startswith(("FAILED", "ERROR"))]
    failed = {name for name in notebooks if any(f"{name}.ipynb" in line for line in failures)}
    assert failed == {"sentence", "table", "cleared"}, done.stdout


def test_a_second_refresh_changes_nothing():
    once = refreshed(read_chapter("primer"))
    assert refreshed(nbformat.reads(once, as_version=4)) == once


def test_a_refresh_keeps_a_figure_that_differs_only_by_rounding():
    def figures(notebook):
        outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
        return [output.data for output in outputs if "image/png" in output.get("data", {})]

    def with_one_pixel_darker(picture, shades):
        pixels = (255 * imread(io.BytesIO(base64.b64decode(picture)))).round().astype("uint8")
        pixels[0, 0, :3] -= shades
        Image.fromarray(pixels).save(file := io.BytesIO(), format="png")
        return base64.b64encode(file.getvalue()).decode()

    # Drawn afresh, because another version of Matplotlib may have drawn the stored figures.
    notebook = nbformat.reads(refreshed(read_chapter("primer")), as_version=4)
    first, second, *_ = figures(notebook)
    first["image/png"] = rounded = with_one_pixel_darker(first["image/png"], 1)
    second["image/png"] = changed = with_one_pixel_darker(second["image/png"], 50)
    first, second, *_ = figures(nbformat.reads(refreshed(notebook), as_version=4))
    assert first["image/png"] == rounded
    assert second["image/png"] != changed


def test_a_refresh_keeps_the_ids_of_cells_and_an_error_that_is_meant():
    cells = [
        nbformat.v4.new_markdown_cell("A new cell.", id="new"),
        nbformat.v4.new_code_cell("import json; json.loads('')", id="cell-0"),
        nbformat.v4.new_code_cell("6 * 7", id="cell-1"),
    ]
    with pytest.raises(NoSolutionError, match=r"stopped in cell 1 \(JSONDecodeError"):
        refreshed(nbformat.v4.new_notebook(cells=cells))
    cells[1].metadata.tags = ["raises-exception"]
    fresh = nbformat.reads(refreshed(nbformat.v4.new_notebook(cells=cells)), as_version=4).cells
    assert [cell.id for cell in fresh] == ["new", "cell-0", "cell-1"]
    [line] = fresh[1].outputs[0].traceback
    assert line.startswith("JSONDecodeError: Expecting value")
    assert fresh[2].outputs[0].data["text/plain"] == "42"
