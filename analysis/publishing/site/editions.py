"""The two editions of the site: translated pages under English anchors, and the switch."""

import re
from functools import cache
from pathlib import Path
from typing import Any

from docutils import nodes
from markdown_it import MarkdownIt
from sphinx.application import Sphinx
from sphinx.transforms import SphinxTransform

from analysis.languages import Translator, speak, translator
from analysis.languages.catalogues import catalogue_of, chapters
from analysis.languages.passages import CODE, MATHS

_LICENCE = (
    "This book is released under the [GNU General Public License]({ids}/ratebook.txt), version 3 "
    "or later. It uses [Vega and D3]({ids}/vega.txt), [MathJax]({ids}/mathjax.txt) and "
    "[Sphinx and its themes]({ids}/theme.txt) under their own licences."
)
_SEARCH = {
    "title": "Search",
    "help": "Look for words, an abbreviation such as EVE, a number that a source prints such as "
    "456.27, or a Chinese term such as 久期.",
    "no_script": "The search needs JavaScript.",
    "one": "One passage matches.",
    "several": "{count} passages match.",
    "none": "Nothing matches. Try fewer words or digits.",
    "more": "Show all of them",
}
_IN_ENGLISH = "（英文）"
_ONLY_IN_ENGLISH = '<p class="ratebook-notice screen-only">本页只有英文版。</p>'
_TRANSLATORS_NOTE = (
    '<p class="ratebook-notice">中文版由语言模型译自英文版，尚未经中文母语读者审校。'
    "两个版本的数字出自同一份代码；文字如有出入，以英文版为准。</p>"
)
_FORWARD = (
    '<!DOCTYPE html><meta charset="utf-8"><title>ratebook</title>'
    '<meta http-equiv="refresh" content="0; url={0}"><a href="{0}">{0}</a>\n'
)
_INLINE = re.compile(f"({MATHS.pattern}|{CODE.pattern})")


def connect(app: Sphinx) -> None:
    app.add_transform(_Headings)
    app.connect("source-read", _choose_translator, priority=100)
    app.connect("source-read", _translate_page, priority=600)  # once its markers are filled
    app.connect("doctree-resolved", _mark_links_to_english)
    # The theme drops a template that renders to nothing, so it must find the words in place.
    app.connect("html-page-context", _add_words, priority=400)
    app.connect("build-finished", _forward_old_summary)


def _is_chinese(app: Sphinx) -> bool:
    return app.config.language.startswith("zh")


def _catalogue(app: Sphinx, page: str) -> str | None:
    return catalogue_of(page.removeprefix("book/")) if _is_chinese(app) else None


@cache
def _translator(catalogue: str | None) -> Translator:
    """Any page may quote a chapter's title or findings, so those catalogues stand behind it."""
    return translator("zh", catalogue, *chapters()) if catalogue else Translator()


def _choose_translator(app: Sphinx, page: str, source: list[str]) -> None:
    speak(_translator(_catalogue(app, page)))


def _translate_page(app: Sphinx, page: str, source: list[str]) -> None:
    """A notebook is translated before Sphinx reads it, except for its headings."""
    if Path(app.env.doc2path(page)).suffix == ".md":
        source[0] = _translator(_catalogue(app, page)).markdown(source[0], headings=False)
    if page == "book/index" and _is_chinese(app):
        title, _, rest = source[0].partition("\n")
        source[0] = f"{title}\n\n{_TRANSLATORS_NOTE}\n{rest}"


class _Headings(SphinxTransform):
    """Translates the headings, which have by now given their sections the English anchors."""

    default_priority = 200

    def apply(self, **options: Any) -> None:
        catalogue = _catalogue(self.app, self.env.docname)
        titles = [section[0] for section in self.document.findall(nodes.section)]
        if _is_chinese(self.app) and not catalogue and titles:
            titles[0] += nodes.Text(_IN_ENGLISH)
        for title in titles if catalogue else ():
            pieces = _INLINE.split(_translator(catalogue).passage(title.rawsource))
            title.clear()
            for text, marked in zip(pieces[::2], [*pieces[1::2], ""], strict=True):
                title += nodes.Text(text.replace("*", ""))
                if marked:
                    title += (nodes.math if marked[0] == "$" else nodes.literal)("", marked[1:-1])


def _mark_links_to_english(app: Sphinx, doctree: nodes.document, page: str) -> None:
    if not _catalogue(app, page):
        return
    english = {
        app.builder.get_relative_uri(page, other)
        for other in app.env.found_docs
        # A mark on a citation would say that the Chinese paper is in English.
        if not _catalogue(app, other) and other != "book/bibliography"
    }
    for link in doctree.findall(nodes.reference):
        if link.get("refuri", "").partition("#")[0] in english and _IN_ENGLISH not in link.astext():
            link += nodes.Text(_IN_ENGLISH)


def _add_words(app: Sphinx, page: str, _: str, context: dict[str, Any], doctree: Any) -> None:
    words = _translator(_catalogue(app, "book/index"))
    root = "../" * page.count("/")
    licence = words.passage(_LICENCE.format(ids=f"{root}_static/licences"))
    context["licence"] = MarkdownIt().render(licence)
    context["search_words"] = {key: words.label(text) for key, text in _SEARCH.items()}
    if app.config.html_context.get("has_twin"):
        context["twin_page"] = f"{root}{'../' if _is_chinese(app) else 'zh/'}{page}.html"
    if _is_chinese(app) and doctree is not None and not _catalogue(app, page):
        context["body"] = _ONLY_IN_ENGLISH + context["body"].replace(
            "<section", '<section lang="en"', 1
        )


def _forward_old_summary(app: Sphinx, failure: Exception | None) -> None:
    """Earlier releases had one page in Chinese, whose address may have been passed on."""
    if failure is None:
        leaves = app.config.html_context.get("has_twin") and not _is_chinese(app)
        target = "../zh/book/findings.html" if leaves else "findings.html"
        page = Path(app.outdir) / "book" / "findings-zh.html"
        page.write_text(_FORWARD.format(target), encoding="utf-8")
