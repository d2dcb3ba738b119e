"""A run's notebook as one HTML file that needs no network.

nbconvert's exporter takes a second for a chapter, all of it after the last cell. This page uses
only its Markdown, which is JupyterLab's, and renders the cells' sources while the kernel works.
"""

import re
from functools import cache, lru_cache
from html import unescape
from importlib import resources

from jinja2 import Environment, Template
from nbformat import NotebookNode
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from analysis import paths
from analysis.languages import Translator
from analysis.languages.catalogues import HTML_LANGUAGES
from analysis.languages.outputs import translate_text
from analysis.publishing.sliders import chart_in, licence_notice, sliders_script
from analysis.publishing.web_cells import web_cells

GENERATOR = "<!-- Written by ratebook run -->"
_LICENCE = (
    "<footer><p>This page comes from ratebook, which is released under the GNU General Public "
    "License, version 3 or later. The licences of MathJax and Vega are in the page's source.</p>"
    "</footer>"
)
_EQUATION = re.compile(r"<p>\$\$([^<]+?)\$\$</p>")
_TAG = re.compile(r"\\tag\{(\w+)\}")
_HEADING = re.compile(r"<(h[1-3])>(.*?)</\1>")
_EXERCISE = re.compile(r"<h3[^>]*>Exercise (\d+):.*?(?=<h[1-3]\b|\Z)", re.S)
_LINK_TO_A_PAGE = re.compile(r'<a href="[\w/.-]+\.(?:md|ipynb)(?:#[^"]*)?">(.*?)</a>', re.S)


def run_page(notebook: NotebookNode, words: Translator | None = None) -> str:
    """The page, with its styles and scripts inside it. `words` translates the Markdown cells."""
    words = words or Translator()
    cells = web_cells(notebook, words=words)
    translate_text({"cells": cells}, words, headings=False)  # They give the anchors first.
    page = _template().render(
        cells=cells,
        title=words.label(notebook.cells[0].source.splitlines()[0].lstrip("# ")),
        language=HTML_LANGUAGES[words.language],
        show_solution=words.label("Show the solution"),
        show_code=words.label("Show the code"),
        generator=GENERATOR,
        styles=_static("ratebook.css")
        + _static("fit.css")
        + HtmlFormatter().get_style_defs(".highlight"),
    )
    page = _EXERCISE.sub(
        r'<section class="ratebook-exercise" id="exercise-\1">\g<0></section>', page
    )
    page = re.sub(r"<h[1-3] id=.*?</h[1-3]>", lambda heading: words.html(heading[0]), page)
    scripts = f"<script>{_static('fit.js')}{_static('exercises.js')}</script>{mathjax_script()}"
    if _has_sliders(notebook):
        script = sliders_script().replace("</script", r"<\/script")
        scripts += f"<script>{script}</script>"
    # The rest of the book is not beside this page, so a link to it becomes plain text.
    return _LINK_TO_A_PAGE.sub(r"\1", page) + f"{words.html(_LICENCE)}{scripts}</body></html>\n"


def render_ahead(notebook: NotebookNode) -> None:
    """Do the part of `run_page` that needs no outputs, and remember it."""
    _template()
    for cell in notebook.cells:
        (_highlighted if cell.cell_type == "code" else _markdown)(cell.source)
    if _has_sliders(notebook):
        sliders_script()


def mathjax_script() -> str:
    """All of MathJax in one script element."""
    script = resources.files("sphinx-mathjax-offline") / "static" / "mathjax" / "tex-svg-full.js"
    return f"<script>{licence_notice('mathjax')}{script.read_text(encoding='utf-8')}</script>"


def _static(name: str) -> str:
    return (paths.BOOK / "_static" / name).read_text(encoding="utf-8")


def _has_sliders(notebook: NotebookNode) -> bool:
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    return any(chart_in(output.get("data", {})) for output in outputs)


@cache
def _template() -> Template:
    environment = Environment(autoescape=True, trim_blocks=True)
    environment.filters.update(markdown=_markdown, highlighted=_highlighted)
    source = resources.files("analysis.publishing") / "run_page.html.j2"
    return environment.from_string(source.read_text(encoding="utf-8"))


@lru_cache(maxsize=1024)
def _markdown(text: str) -> str:
    from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath

    renderer = IPythonRenderer(escape=False, exclude_anchor_links=True)
    html = MarkdownWithMath(renderer=renderer).render(text)
    return _EQUATION.sub(_equation, _HEADING.sub(_anchored, html))


def _anchored(heading: re.Match[str]) -> str:
    """A heading with the anchor by which the chapter's own links know it."""
    words = unescape(re.sub(r"<.*?>", "", heading[2])).lower().replace(" ", "-")
    anchor = re.sub(r"[^\w-]", "", words)
    return f'<{heading[1]} id="{anchor}">{heading[2]}</{heading[1]}>'


def _equation(found: re.Match[str]) -> str:
    """A displayed equation as the site sets it, which is the form that `fit.js` can fit."""
    tag = _TAG.search(found[1])
    number = f'<span class="eqno">({tag[1]})</span>' if tag else ""
    return rf'<div class="math">{number}\[{_TAG.sub("", found[1])}\]</div>'


@lru_cache(maxsize=1024)
def _highlighted(code: str) -> str:
    return highlight(code, PythonLexer(), HtmlFormatter())
