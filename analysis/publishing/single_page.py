"""The site's pages joined into one document for print, behind a title page and the contents."""

import base64
import json
import mimetypes
import posixpath
from collections.abc import Mapping
from html import escape
from itertools import groupby
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import yaml
from bs4 import BeautifulSoup

from analysis import __version__, paths
from analysis.languages import Translator, translator
from analysis.languages.catalogues import HTML_LANGUAGES, catalogue_of
from analysis.publishing.contents import Page, pages
from analysis.publishing.run_page import mathjax_script

_STYLES = ("pygments.css", "ratebook.css", "fit.css", "print.css")
_MATHS = """{options: {
    ignoreHtmlClass: "tex2jax_ignore",
    processHtmlClass: "math",
    menuOptions: {settings: {assistiveMml: false}},
}}"""
_NOT_PRINTED = (
    "script, noscript, .headerlink, .toctree-wrapper, .screen-only, "
    "details.above-input:not(:has(.cell_output))"  # plotting code, but not a solution
)
_API_REFERENCE = "book/manual/api/"


def printed_pages(language: str = "en") -> list[Page]:
    """The pages that go into the PDF. The API reference is for looking up, so it stays out."""
    if language != "en":
        return [page for page in pages() if catalogue_of(page.name.removeprefix("book/"))]
    return [page for page in pages() if not page.name.startswith(_API_REFERENCE)]


class PrintedBook:
    """The whole book as one HTML document, with its images, styles and scripts inside it."""

    def __init__(self, site: Path, language: str = "en") -> None:
        self._site, self._words = site, translator(language)
        listed = printed_pages(language)
        names = [page.name for page in listed]
        self._articles = {page: _article(site, page.name, names, self._words) for page in listed}
        for number, article in enumerate(self._articles.values()):
            article["style"] = f"page: chapter-{number}"
        self._title = self._articles[listed[0]].h1.get_text()
        self._entries = [entry for page in listed for entry in self._contents_entries(page)]
        for number, (_, _, heading) in enumerate(self._entries):
            heading["id"] = f"entry-{number}"

    def html(self, page_numbers: Mapping[str, int]) -> str:
        """The document. `page_numbers` says on which page an earlier print put each heading."""
        static = self._site / "_static"
        styles = "".join((static / name).read_text(encoding="utf-8") for name in _STYLES)
        fit = (static / "fit.js").read_text(encoding="utf-8")
        language = self._words.language
        styles += _chinese_fonts() if language == "zh" else ""
        return (
            f'<!DOCTYPE html><html lang="{HTML_LANGUAGES[language]}" data-theme="light">'
            '<head><meta charset="utf-8">'
            f"<title>{escape(self._title)}</title><style>{styles}{self._running_heads()}</style>"
            f"<script>MathJax = {_MATHS};{fit}</script></head><body>"
            f"{self._title_page()}{self._contents(page_numbers)}"
            f"{''.join(map(str, self._articles.values()))}{mathjax_script()}</body></html>"
        )

    def _contents_entries(self, page: Page) -> list[tuple[str, str, Any]]:
        """The part, the CSS class and the heading of each line that a page has in the contents."""
        article = self._articles[page]
        own = (page.part, "section" if page.is_section else "chapter", article.h1)
        sections = article.select("h2") if page.file.suffix == ".ipynb" else []
        return [own, *((page.part, "section", heading) for heading in sections)]

    def _title_page(self) -> str:
        config = yaml.safe_load((paths.ROOT / "_config.yml").read_text(encoding="utf-8"))
        notice = (
            f"© {escape(config['copyright'])}. Released under the GNU General Public License, "
            "version 3 or later.<br>Every result in this book was computed when it was built. The "
            "web edition marks your answers to the exercises, and adds figures that move and the "
            "reference to the Python package."
        )
        return (
            f'<header class="title-page"><p class="title">{escape(self._title)}</p>'
            f'<p class="author">{escape(self._words.label(config["author"]))}</p>'
            f'<p class="edition">{escape(config["title"])} {__version__}<br>'
            f"{self._words.html(notice)}</p></header>"
        )

    def _contents(self, page_numbers: Mapping[str, int]) -> str:
        lines = []
        for part, entries in groupby(self._entries, key=lambda entry: entry[0]):
            lines.append(f'<p class="part">{escape(self._words.label(part))}</p>')
            lines += [
                f'<a class="{kind}" href="#{heading["id"]}">'
                f"<span>{heading.decode_contents()}</span>"
                f"<span>{page_numbers.get(heading['id'], '')}</span></a>"
                for _, kind, heading in entries
            ]
        heading = self._words.label("Contents")
        return f'<nav class="contents"><h1>{heading}</h1>{"".join(lines)}</nav>'

    def _running_heads(self) -> str:
        """Chromium cannot take a running head from the text, so each chapter has a page style."""
        parts = [self._words.label(page.part) for page in self._articles]
        return "".join(
            f"@page chapter-{number} {{ @top-left {{ content: {_css_text(parts[number])}; }} "
            f"@top-right {{ content: {_css_text(article.h1.get_text())}; }} }}"
            for number, article in enumerate(self._articles.values())
        )


def _chinese_fonts() -> str:
    """The fonts that pip installed, under the names that `print.css` asks for."""
    from pylopdf_fonts_zh_cn import sans_path, serif_path

    return "".join(
        f'@font-face {{ font-family: "{name}"; src: url("{file.as_uri()}"); }}'
        for name, file in (("ratebook-sans", sans_path()), ("ratebook-serif", serif_path()))
    )


def _css_text(text: str) -> str:
    return json.dumps(text, ensure_ascii=False).replace("<", r"\3c ")


def _article(site: Path, name: str, names: list[str], words: Translator) -> Any:
    soup = BeautifulSoup((site / f"{name}.html").read_text(encoding="utf-8"), "html.parser")
    article: Any = soup.select_one("article.bd-article")
    for chrome in article.select(_NOT_PRINTED):
        chrome.decompose()
    for link in article.select(":is(h1, h2) a"):  # The contents make a link of the whole heading.
        link.unwrap()
    for fold in article.select("details"):
        fold["open"] = ""
    for label in article.select("details.ratebook-solution > summary"):
        label.string = words.label("Solution")
    for element in article.select("[id]"):
        element["id"] = f"{name}:{element['id']}"
    article["id"] = name
    for image in article.select('img:not([src^="data:"])'):
        file = (site / name).parent / image["src"]
        data = base64.b64encode(file.read_bytes()).decode()
        image["src"] = f"data:{mimetypes.guess_type(file)[0]};base64,{data}"
    for link in article.select("a[href]"):
        url = urlsplit(link["href"])
        if url.scheme:
            continue
        target = posixpath.normpath(posixpath.join(posixpath.dirname(name), url.path))
        target = target.removesuffix(".html") if url.path else name
        if target in names:
            link["href"] = f"#{target}:{url.fragment}" if url.fragment else f"#{target}"
        else:
            link.unwrap()
    return article
