"""The generated parts of the page for teachers: how long each chapter takes, and its figures."""

import base64
import json
import zipfile
from collections.abc import Iterator
from html import escape
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx

from analysis.display.exercises import BY_CALCULATOR, BY_PYTHON
from analysis.display.tables import table_html, text_cell
from analysis.studies.catalog import CHAPTERS

_WORDS_A_MINUTE, _CALCULATOR_MINUTES, _PYTHON_MINUTES = 80, 10, 20


def chapter_times(book: Path) -> str:
    rows = []
    for chapter in CHAPTERS:
        lesson, _, exercises = "\n".join(_prose(book, chapter)).partition("\n## Exercises")
        by_hand, by_python = exercises.count(BY_CALCULATOR), exercises.count(BY_PYTHON)
        figures = [
            1 + lesson.count("**A place to rest.**"),
            5 * round(len(lesson.split()) / _WORDS_A_MINUTE / 5),
            by_hand,
            by_python,
            by_hand * _CALCULATOR_MINUTES + by_python * _PYTHON_MINUTES,
        ]
        rows.append([text_cell(_title(book, chapter)), *((str(n), "number") for n in figures)])
    headings = ["Chapter", "Sittings", "Minutes to read"]
    headings += ["Exercises by calculator", "Exercises in Python", "Minutes for exercises"]
    return table_html(headings, rows)


def figure_files(book: Path) -> str:
    parts = ['<p><a href="figures.zip" download>Download all the figures as one zip file.</a></p>']
    for chapter in CHAPTERS:
        links = "".join(
            f'<li><a href="figures/{name}" download>{name}</a>: {escape(alt)}</li>'
            for name, alt, _ in _figures(book, chapter)
        )
        title = escape(_title(book, chapter))
        parts.append(f"<details><summary>{title}</summary><ol>{links}</ol></details>")
    return f'<div class="screen-only">{"".join(parts)}</div>'


def write_figures(app: Sphinx, failure: Exception | None) -> None:
    folder = Path(app.outdir) / "book" / "figures"
    if failure is None:
        folder.mkdir(exist_ok=True)
        with zipfile.ZipFile(folder.with_suffix(".zip"), "w") as archive:
            for chapter in CHAPTERS:
                for name, _, picture in _figures(Path(app.srcdir) / "book", chapter):
                    (folder / name).write_bytes(picture)
                    archive.writestr(zipfile.ZipInfo(name), picture)


def _cells(book: Path, chapter: str) -> list[dict[str, Any]]:
    return json.loads((book / f"{chapter}.ipynb").read_text(encoding="utf-8"))["cells"]


def _prose(book: Path, chapter: str) -> Iterator[str]:
    for cell in _cells(book, chapter):
        if cell["cell_type"] == "markdown":
            yield "".join(cell["source"])
        for output in cell.get("outputs", []):
            yield "".join(output.get("data", {}).get("text/markdown", ""))


def _title(book: Path, chapter: str) -> str:
    return next(_prose(book, chapter)).partition("\n")[0].removeprefix("# ")


def _figures(book: Path, chapter: str) -> Iterator[tuple[str, str, bytes]]:
    """The name of each figure's file, its description and its content."""
    outputs = [output for cell in _cells(book, chapter) for output in cell.get("outputs", [])]
    pictures = [each["data"] for each in outputs if "image/png" in each.get("data", {})]
    for number, forms in enumerate(pictures, start=1):
        picture = base64.b64decode("".join(forms["image/png"]))
        yield f"{chapter}-figure-{number}.png", "".join(forms["text/plain"]), picture
