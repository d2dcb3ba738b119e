"""The text of every section and every claim, for the search page.

Sphinx's own index holds stemmed English words. It has no numbers such as 456.27 and no Chinese,
and it leaves out the tables that we write as HTML. `book/_static/search.js` searches this one.
"""

import json
import re
from dataclasses import dataclass
from html.entities import html5
from html.parser import HTMLParser
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx

from analysis.publishing.contents import pages

_HEADINGS = {"h1", "h2", "h3", "h4", "h5", "h6"}
_INLINE = {"a", "b", "code", "em", "i", "span", "strong", "sub", "sup"}
_UNREAD_TAGS = {"script", "style", "form", "noscript"}
_UNREAD_CLASSES = {
    "headerlink",
    "toctree-wrapper",
    "eqno",
    "above-input",
}  # the last is plotting code
_STRESSED = {"strong", "em", "dt"}  # The book stresses a term where it defines it.
_FORMULA = re.compile(r"\\\[.*?\\\]|\\\((?P<inline>.*?)\\\)", re.S)


@dataclass
class Passage:
    """A section of a page, or one row of the table of claims."""

    anchor: str
    heading: str = ""
    text: str = ""
    printed: str = ""
    stressed: str = ""


def connect(app: Sphinx) -> None:
    entries: dict[str, list[dict[str, Any]]] = {}

    def read_page(app: Sphinx, page: str, _: str, context: dict[str, Any], doctree: Any) -> None:
        if doctree is not None:
            is_lesson = Path(app.env.doc2path(page)).suffix == ".ipynb"
            address = app.builder.get_target_uri(page)
            entries[page] = [
                each | {"lesson": is_lesson} for each in _entries(address, context["body"])
            ]

    def write_index(app: Sphinx, failure: Exception | None) -> None:
        if failure is None:
            index = [entry for page in pages() for entry in entries.get(page.name, [])]
            script = f"const SEARCH_INDEX = {json.dumps(index, ensure_ascii=False)};"
            (Path(app.outdir) / "searchindex.js").write_text(script, encoding="utf-8")

    app.connect("html-page-context", read_page)
    app.connect("html-page-context", _use_our_search_page)
    app.connect("config-inited", _add_templates)
    app.connect("build-finished", write_index)


def passages(html: str) -> list[Passage]:
    """The passages of a page's body, in order, as plain text."""
    reader = _Reader()
    reader.feed(html)
    return [
        Passage(
            each.anchor, _read(each.heading), _read(each.text), each.printed, _read(each.stressed)
        )
        for each in reader.passages
    ]


def _entries(address: str, body: str) -> list[dict[str, Any]]:
    found = passages(body)
    return [
        {"url": f"{address}#{each.anchor}", "page": found[0].heading, "heading": each.heading}
        | {"text": each.text, "printed": each.printed, "stressed": each.stressed}
        for each in found
    ]


def _add_templates(app: Sphinx, config: Any) -> None:
    config.templates_path = [*config.templates_path, str(Path(__file__).with_name("templates"))]


def _use_our_search_page(app: Sphinx, page: str, *_: Any) -> str | None:
    return "ratebook-search.html" if page == "search" else None


def _read(text: str) -> str:
    """Text on one line, and without TeX."""
    return " ".join(_FORMULA.sub(_in_plain_text, text).split())


def _in_plain_text(formula: re.Match[str]) -> str:
    """A simple formula in ordinary characters. Any other becomes an ellipsis."""
    tex = re.sub(r"\\[,;! ]", " ", formula["inline"] or "…").replace(r"\%", "%")
    tex = re.sub(r"\\text\{([^{}]*)\}|\{(,)\}", r"\1\2", tex)
    tex = re.sub(r"\\([a-zA-Z]+) ?", lambda name: html5.get(f"{name[1]};", name[0]), tex)
    tex = re.sub(r"_\{(\w+)\}|_(\w)", r"\1\2", tex).replace("^2", "²")
    return "…" if re.search(r"[\\{}^_]", tex) else tex


class _Reader(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.passages: list[Passage] = []
        self._section = self._current = Passage("")
        self._in_heading = self._in_stress = False
        self._skipped_tag, self._skip_depth = "", 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes = {name: value or "" for name, value in attrs}
        anchor, classes = attributes.get("id", ""), attributes.get("class", "").split()
        if self._skip_depth:
            self._skip_depth += tag == self._skipped_tag
        elif tag in _UNREAD_TAGS or _UNREAD_CLASSES.intersection(classes):
            self._skipped_tag, self._skip_depth = tag, 1
        elif tag == "section":
            self._section = self._current = Passage(anchor)
            self.passages.append(self._current)
        elif tag == "tr" and anchor and "data-printed" in attributes:
            self._current = Passage(anchor, heading=anchor, printed=attributes["data-printed"])
            self.passages.append(self._current)
        elif tag in _HEADINGS and not self._current.heading:
            self._in_heading = True
        elif tag in _STRESSED:
            self._in_stress = True
            self._current.stressed += "|"
            self._current.text += " " if tag == "dt" else ""
        elif tag not in _INLINE or "unit" in classes:
            self._current.text += " "

    def handle_endtag(self, tag: str) -> None:
        if self._skip_depth:
            self._skip_depth -= tag == self._skipped_tag
        elif tag in _HEADINGS:
            self._in_heading = False
        elif tag in _STRESSED:
            self._in_stress = False
        elif tag == "tr":
            self._current = self._section

    def handle_data(self, data: str) -> None:
        if self._skip_depth:
            return
        if self._in_heading:
            self._current.heading += data
        else:
            self._current.text += data
            self._current.stressed += data if self._in_stress else ""
