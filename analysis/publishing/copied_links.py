"""Making the links in a student's copy of the book work in JupyterLab."""

import posixpath
import re
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from urllib.parse import quote

from analysis import paths

_FENCED = r"^```.*?^```"
_LINK = re.compile(r"\]\((?P<file>[\w./-]*)#(?P<anchor>[\w.-]+)\)")
# A block of code is matched whole, so that no name inside it becomes a link.
_NAME = re.compile(rf"{_FENCED}|(?<!\[)`(?P<name>analysis(?:\.\w+)+)`", re.M | re.S)
_SITE_ONLY = re.compile(r'^\([\w.-]+\)=\n|<p class="screen-only">.*?</p>', re.M)


class CopiedLinks:
    """Mends the links of the pages whose Markdown it is given, under their paths in the copy.

    `shown` gives a heading of a page as the copy has it, which may be translated.
    `code` gathers the source files that the mended links lead to.
    """

    def __init__(
        self, pages: Mapping[str, str], shown: Callable[[str, str], str] = lambda _, text: text
    ) -> None:
        self._anchors = {
            name: _jupyter_anchors(text, partial(shown, name)) for name, text in pages.items()
        }
        self.code: dict[str, Path] = {}

    def mended(self, page: str, markdown: str) -> str:
        """Some of a page's Markdown, with JupyterLab's anchors and with links to the code."""

        def link_to_code(found: re.Match[str]) -> str:
            if not found["name"] or not (file := _source_file(found["name"])):
                return found[0]
            copy = f"source/{file.relative_to(paths.PACKAGE.parent).as_posix()}"
            self.code[copy] = file
            return f"[{found[0]}]({'../' * page.count('/')}{copy})"

        return _NAME.sub(link_to_code, _SITE_ONLY.sub("", self.anchored(page, markdown)))

    def anchored(self, page: str, text: str) -> str:
        """Any text of a page, with JupyterLab's anchors in its Markdown links."""

        def mend(link: re.Match[str]) -> str:
            file = link["file"] or posixpath.basename(page)
            target = posixpath.normpath(posixpath.join(posixpath.dirname(page), file))
            anchor = self._anchors.get(target, {}).get(link["anchor"])
            return f"]({link['file']}#{anchor})" if anchor else f"]({file})"

        return _LINK.sub(mend, text)


def _jupyter_anchors(markdown: str, shown: Callable[[str], str]) -> dict[str, str]:
    """JupyterLab's anchor for each of the site's. It keeps a heading's capitals and punctuation."""
    anchors = {}
    prose = re.sub(_FENCED, "", markdown, flags=re.M | re.S)
    for label, heading in re.findall(r"^(?:\(([\w.-]+)\)=\n+)?#+ +(.+)", prose, flags=re.M):
        english, words = (
            re.sub(r"[`*]", "", each).strip().replace(" ", "-")
            for each in (heading, shown(heading))
        )
        anchors[label] = anchors[re.sub(r"[^\w-]", "", english.lower())] = quote(words, safe="")
    return anchors


def _source_file(name: str) -> Path | None:
    """The file that defines a dotted name. It is found by reading, since importing is slow."""
    place, parts = paths.PACKAGE, name.split(".")[1:]
    while parts and (place / parts[0]).is_dir():
        place = place / parts.pop(0)
    if not parts:
        return place / "__init__.py" if (place / "__init__.py").is_file() else None
    if (module := place / f"{parts[0]}.py").is_file():
        return module
    definition = re.compile(rf"^(def |class )?{parts[0]}(\(|:| =)", re.M)
    files = sorted(place.rglob("*.py"), key=lambda file: (len(file.parts), file))
    return next((file for file in files if definition.search(file.read_text("utf-8"))), None)
