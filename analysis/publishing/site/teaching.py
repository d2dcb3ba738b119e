"""Numbered equations, links to them and to figures, sliders and exercises, on the built site.

A chapter must also read well in JupyterLab, which knows none of MyST's roles. So it writes
`\\tag{3}`, "equation (3)" and "Figure 2" in plain Markdown, and the links are made here.
"""

import re
from pathlib import Path
from typing import Any

import nbformat
from docutils import nodes
from sphinx.application import Sphinx

from analysis.languages import current
from analysis.publishing.sliders import sliders_script
from analysis.publishing.web_cells import web_cells

TAG = re.compile(r"\\tag\{(\d+)\}")
# A source's own numbers are written as "their equation 3" and "their figure 2", and stay text.
REFERENCE = re.compile(
    r"(?<![\w)])\((?P<equation>\d{1,2})\)|(?:\bFigure|(?<!原文)(?<!原文的)图)\s?(?P<figure>\d+)\b",
    re.A,
)
_EXERCISE = re.compile(r"exercise-\d+(?=-)")
_SCRIPT = "sliders-with-vega.js"


def connect(app: Sphinx) -> None:
    app.connect("config-inited", _number_equations_by_page)
    app.connect("source-read", _show_as_a_web_page)
    app.connect("doctree-read", _anchor_exercises, priority=400)  # before the contents are listed
    app.connect("doctree-read", _number_and_link)
    app.connect("html-page-context", _load_sliders_where_needed)
    app.connect("build-finished", _write_script)


def _number_equations_by_page(app: Sphinx, config: Any) -> None:
    config.math_numfig = False


def _show_as_a_web_page(app: Sphinx, docname: str, source: list[str]) -> None:
    if Path(app.env.doc2path(docname)).suffix == ".ipynb":
        notebook = nbformat.reads(source[0], as_version=4)
        notebook.cells = web_cells(notebook, docname.removeprefix("book/"), current())
        source[0] = nbformat.writes(notebook)


def _anchor_exercises(app: Sphinx, doctree: nodes.document) -> None:
    """Give each exercise the anchor `exercise-N`, which does not depend on its title."""
    slugs = app.env.metadata[app.env.docname].setdefault("myst_slugs", {})
    for section in doctree.findall(nodes.section):
        if section["ids"] and (anchor := _EXERCISE.match(section["ids"][0])):
            section["ids"].insert(0, anchor[0])
            section["classes"].append("ratebook-exercise")
            slugs[anchor[0]] = (section.line, anchor[0], section[0].astext())


def _number_and_link(app: Sphinx, doctree: nodes.document) -> None:
    targets = set()
    for equation in doctree.findall(nodes.math_block):
        if tag := TAG.search(equation.astext()):
            # Sphinx sets the number beside the formula, where a narrow screen cannot hide it.
            equation.children = [nodes.Text(TAG.sub("", equation.astext()).strip())]
            equation["number"] = int(tag[1])
            equation["ids"].insert(0, f"equation-{tag[1]}")
            targets.add(f"equation-{tag[1]}")
    for raw in doctree.findall(nodes.raw):
        targets.update(re.findall(r'id="(figure-\d+)"', raw.astext()))
    for text in list(doctree.findall(nodes.Text)) if targets else []:
        if isinstance(text.parent, nodes.paragraph | nodes.emphasis):
            text.parent.replace(text, _linked(text.astext(), targets))


def _linked(text: str, targets: set[str]) -> list[nodes.Node]:
    pieces: list[nodes.Node] = []
    done = 0
    for found in REFERENCE.finditer(text):
        target = f"{found.lastgroup}-{found['equation'] or found['figure']}"
        if target in targets:
            pieces.append(nodes.Text(text[done : found.start()]))
            pieces.append(nodes.reference("", found[0], refid=target))
            done = found.end()
    return [*pieces, nodes.Text(text[done:])]


def _load_sliders_where_needed(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: Any
) -> None:
    if '<div class="ratebook-sliders">' in context.get("body", ""):
        app.add_js_file(_SCRIPT, loading_method="defer")


def _write_script(app: Sphinx, failure: Exception | None) -> None:
    if failure is None:
        (Path(app.outdir) / "_static" / _SCRIPT).write_text(sliders_script(), encoding="utf-8")
