"""Sentences and code listings that a chapter computes."""

import inspect
import re
import string
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from IPython.display import display

NO_MATHS = "tex2jax_ignore mathjax_ignore"

_collecting: list[list[tuple[str, str]]] = []


def show(kind: str, text: str) -> None:
    """Show Markdown or HTML, or hand it to the solution that is being collected."""
    if _collecting:
        _collecting[-1].append((kind, text))
    else:
        display({kind: text}, raw=True)


@contextmanager
def collected() -> Iterator[list[tuple[str, str]]]:
    """Gather the sentences and tables that a block shows, instead of showing them."""
    _collecting.append([])
    try:
        yield _collecting[-1]
    finally:
        _collecting.pop()


def say(markdown: str) -> None:
    """Show a paragraph of Markdown. Use it for any sentence that holds a computed number."""
    show("text/markdown", dedented(markdown))


def dedented(markdown: str) -> str:
    """Text without the indentation of the code that holds it, which Markdown would take for code.

    A value that is filled into the text may bring lines that are not indented at all.
    """
    first = re.match(r"\n( +)", markdown)
    if first is None:
        return inspect.cleandoc(markdown)
    return re.sub(rf"(?m)^{first[1]}", "", markdown).strip()


def literal(text: object) -> str:
    """A user's text for use inside `say`, so that none of it is read as markup or maths."""
    marks = f"[{re.escape(string.punctuation)}]"
    escaped = re.sub(marks, lambda mark: f"&#{ord(mark[0])};", " ".join(str(text).split()))
    return f'<span class="{NO_MATHS}">{escaped}</span>'


def show_code(*functions: Callable[..., Any]) -> None:
    """Show functions as the package defines them, so that a chapter holds no copy."""
    code = "\n\n".join(inspect.getsource(function) for function in functions)
    say(f"```python\n{code}```")
