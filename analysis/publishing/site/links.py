"""Turns claim ids and the package's own names, wherever a page sets them as code, into links."""

import inspect
import pkgutil
import re
from collections.abc import Iterator
from html import escape
from typing import Any

from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer
from sphinx.application import Sphinx
from sphinx.util import logging

from analysis.claims.audit import select

CLAIMS_PAGE = "book/claims"
_CODE = re.compile(r'<code[^>]*>(?:<span class="pre">)?([\w.-]+)(?:</span>)?</code>(?!</a>)')
_CODE_LINK = re.compile(r'<a data-code="([\w.]+)">')


def named(name: str) -> Any:
    """What a dotted name means. Where a module and its function share one, it is the function."""
    thing = pkgutil.resolve_name(name)
    return getattr(thing, name.rpartition(".")[2], thing) if inspect.ismodule(thing) else thing


class Linker:
    """Links names as pages are written, then supplies a page for each module linked to."""

    def __init__(self) -> None:
        self._claims = {claim.id for claim in select(())}
        self._modules: dict[str, Any] = {}
        self._lines: dict[str, tuple[str, str]] = {}

    def link_names(self, app: Sphinx, page: str, _: str, context: dict[str, Any], __: Any) -> None:
        def opening_tag(name: str) -> str:
            if name in self._claims:
                target, anchor = CLAIMS_PAGE, f"#{name}"
            else:
                target, anchor = self._lines.get(name) or self._find(name, page)
            return f'<a href="{app.builder.get_relative_uri(page, target)}{anchor}">'

        def link(found: re.Match[str]) -> str:
            if found[1] in self._claims or found[1].startswith("analysis."):
                return f"{opening_tag(found[1])}{found[0]}</a>"
            return found[0]

        if "body" in context and not page.startswith("code/"):
            body = _CODE.sub(link, context["body"])
            context["body"] = _CODE_LINK.sub(lambda found: opening_tag(found[1]), body)

    def code_pages(self, app: Sphinx) -> Iterator[tuple[str, dict[str, str], str]]:
        formatter = HtmlFormatter(linespans="line", cssclass="highlight listing")
        for name, module in self._modules.items():
            listing = highlight(inspect.getsource(module), PythonLexer(), formatter)
            body = f'<h1 class="module">{escape(name)}</h1>{listing}'
            yield f"code/{name}", {"title": name, "body": body}, "page.html"

    def _find(self, name: str, page: str) -> tuple[str, str]:
        try:
            thing = inspect.unwrap(named(name))
            thing = getattr(thing, "fget", thing)
            module: Any = inspect.getmodule(thing)
            line = inspect.getsourcelines(thing)[1]  # which is 0 for a whole module
        except (AttributeError, ImportError, TypeError):
            logging.getLogger(__name__).warning(f"{name} is not in the package", location=page)
            return page, ""
        self._modules[module.__name__] = module
        self._lines[name] = f"code/{module.__name__}", f"#line-{line}" if line else ""
        return self._lines[name]
