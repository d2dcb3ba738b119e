"""Translating a notebook: its text, its stored outputs, and the outputs of a running kernel."""

import json
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from copy import deepcopy
from functools import cache
from typing import Any

from analysis.languages.matching import Translator, current

MARKING = "ratebook_marking"
TWIN = "ratebook_twin"
"""In a picture's metadata: the same picture in Chinese, and the English of its labels."""
TWINS_WANTED = "RATEBOOK_TWIN_FIGURES"
"""The variable by which a build asks a kernel for those, so that one run serves both editions."""

_START = re.compile(r'^(start_lesson\("[\w-]+")\)$', re.M)
_FONT = "Noto Sans SC"


def in_language(source: str, language: str) -> str:
    """A cell's code, which tells the kernel the language if it is the cell that starts a lesson."""
    return source if language == "en" else _START.sub(rf'\1, language="{language}")', source)


def translate_text(notebook: Any, words: Translator, headings: bool = True) -> None:
    """Translate a notebook's Markdown, and make it answer in that language when it is run."""
    for cell in notebook["cells"]:
        source = "".join(cell["source"])
        is_code = cell["cell_type"] == "code"
        new = in_language(source, words.language) if is_code else words.markdown(source, headings)
        cell["source"] = cell["source"] if new == source else new


def translate_outputs(notebook: Any, words: Translator) -> None:
    """Translate the outputs of an English run. A picture that has no twin stays in English."""
    for cell in notebook["cells"]:
        for output in cell.get("outputs", []):
            if "text" in output and words.language != "en":
                output["text"] = words.printed("".join(output["text"]))
            translate_output(output, words)


def translate_output(output: Any, words: Translator) -> None:
    data, metadata = output.get("data", {}), output.get("metadata", {})
    twin = metadata.pop(TWIN, None)
    if words.language == "en":
        return
    for kind, content in data.items():
        if kind == "text/markdown":
            data[kind] = words.markdown("".join(content))
        elif kind == "text/html":
            data[kind] = words.html("".join(content))
        elif kind == "text/plain" and "image/png" in data:
            data[kind] = words.label("".join(content))
        elif kind.startswith("application/vnd.vegalite."):
            data[kind] = translated_chart(content, words)
    if twin:
        data["image/png"] = twin["picture"]
        for label in twin["labels"]:  # so that `words.left` has them too
            words.wrapped(label)
    if marking := metadata.get(MARKING):
        marking["cases"] = [[*case[:2], words.markdown(case[2])] for case in marking["cases"]]
        marking.update({key: words.markdown(marking[key]) for key in ("otherwise", "wrong_form")})


def translated_chart(chart: dict[str, Any], words: Translator) -> dict[str, Any]:
    """The Vega-Lite chart of a figure with sliders."""

    def translated(part: dict[str, Any]) -> dict[str, Any]:
        for key in part.keys() & {"line", "note", "title"}:
            part[key] = part[key] and words.wrapped(part[key])
        if "input" in part:
            part["name"] = f"{words.label(part['name'].strip())} "
        if "domain" in part and "range" in part:
            part["domain"] = [words.wrapped(name) for name in part["domain"]]
        return part

    return json.loads(json.dumps(chart), object_hook=translated)


class _TranslatedStream:
    def __init__(self, stream: Any) -> None:
        self._stream = stream

    def write(self, text: str) -> int:
        self._stream.write(current().printed(text))
        return len(text)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)


@cache
def translate_kernel(shell: Any) -> None:
    """From now on, pass all that a kernel shows or prints through the current translator."""
    publish = shell.display_pub.publish

    def translated(data: Any, metadata: Any = None, **options: Any) -> None:
        output = {"data": dict(data), "metadata": deepcopy(metadata or {})}
        translate_output(output, current())
        publish(**output, **options)

    shell.display_pub.publish = translated
    # IPython restores the stream's own `write` after every cell, so the whole stream is replaced.
    sys.stdout = _TranslatedStream(sys.stdout)


@contextmanager
def relabelled(canvas: Any, words: Translator) -> Iterator[list[str]]:
    """For a while, a figure has its labels translated. It yields their English."""
    from matplotlib.text import Text
    from matplotlib.ticker import FuncFormatter

    if words.language == "en":
        yield []
        return
    texts = {text: text.get_text() for text in canvas.findobj(Text)}
    axes = [axis for each in canvas.axes for axis in (each.xaxis, each.yaxis)]
    formatters, english = {}, dict.fromkeys(texts.values())
    for axis in axes:
        old = axis.get_major_formatter().format_ticks(axis.get_majorticklocs())
        english |= dict.fromkeys(old)
        if any(words.wrapped(tick) != tick for tick in old):
            inner = formatters[axis] = axis.get_major_formatter()
            axis.set_major_formatter(FuncFormatter(lambda *at, f=inner: words.wrapped(f(*at))))
    for text, old in texts.items():
        text.set_text(words.wrapped(old))
        text.set_fontfamily([*text.get_fontfamily()[:1], chinese_font()])
    try:
        yield list(english)
    finally:
        for text, old in texts.items():
            text.set_text(old)
        for axis, formatter in formatters.items():
            axis.set_major_formatter(formatter)


@cache
def chinese_font() -> str:
    """Make the font that pip installed known to Matplotlib, and return its name."""
    from matplotlib.font_manager import FontEntry, fontManager
    from pylopdf_fonts_zh_cn import sans_path

    # It has no bold face, and Matplotlib would warn of that, so the one face stands for both.
    for weight in (400, 700):
        face = FontEntry(fname=str(sans_path()), name=_FONT, weight=weight, size="scalable")
        fontManager.ttflist.insert(0, face)
    return _FONT
