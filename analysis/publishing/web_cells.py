"""An executed notebook as a web page shows it: on the site, in the PDF and after a run."""

import ast
import math
import re
from copy import deepcopy
from html import escape
from typing import Any

from markdown_it import MarkdownIt
from nbformat import NotebookNode
from nbformat.v4 import new_output

from analysis.languages import Translator
from analysis.languages.outputs import MARKING
from analysis.publishing.sliders import chart_in, json_script, sliders_html

_CAPTION = re.compile(r'<div class="ratebook-caption" id="(figure-\d+)">(.*)</div>', re.S)
_STARTER = "The code to start from, if you use Python"
_ANSWER_BOX = """\
<form class="ratebook-answer screen-only" data-exercise="{key}" hidden>
<label for="answer-{number}">{label}</label>
<input id="answer-{number}" type="text" autocomplete="off" autocapitalize="off" spellcheck="false"
 enterkeyhint="go"><button type="submit">{button}</button>
<div class="feedback" role="status"></div>{marking}</form><noscript><p>{no_script}</p></noscript>"""
_BOX_WORDS = {
    "label": "Your answer to exercise {number}",
    "button": "Check",
    "no_script": "This page needs JavaScript to check your answer.",
}
# All that `exercises.js` can say, apart from the exercise's own messages.
_SCRIPT_WORDS = {
    "empty": "Type your answer in the box first.",
    "read_as": "We read your answer as {numbers}.",
    "one_number": "Write a point before the decimals, as in −1,234.5.",
    "several_numbers": "Put a comma and a space between the numbers, as in 1200.5, −30.",
    "no_percentage": "This answer is not a percentage, so leave out % and bp.",
}


def web_cells(
    notebook: NotebookNode, chapter: str = "", words: Translator | None = None
) -> list[NotebookNode]:
    """The cells without those that only JupyterLab needs, and with answer boxes and figures.

    The browser remembers the right answers under the name `chapter`, if one is given.
    """
    cells, marking, words = [], None, words or Translator()
    for cell in deepcopy(notebook.cells):
        tags = cell.metadata.get("tags", [])
        if "notebook-only" in tags:
            continue
        if "exercise" in tags and marking:
            cell.outputs = [
                *_starter(cell.source, words),
                _html(_answer_box(marking, chapter, words)),
            ]
            cell.metadata.tags, marking = ["remove-input"], None
        elif cell.cell_type == "code":
            for output in cell.outputs:
                marking = output.get("metadata", {}).get(MARKING, marking)
            cell.outputs = _with_figures(cell.outputs)
        cells.append(cell)
    return cells


def _with_figures(outputs: list[NotebookNode]) -> list[NotebookNode]:
    """The outputs, with each picture and the caption that follows it as one `<figure>`."""
    shown: list[NotebookNode] = []
    after_picture = False
    for output in outputs:
        data = output.get("data", {})
        if after_picture and (caption := _CAPTION.fullmatch(data.get("text/markdown", ""))):
            shown.insert(-1, _markdown(f'<figure class="ratebook-figure" id="{caption[1]}">'))
            shown.append(_markdown(f"<figcaption>{caption[2]}</figcaption></figure>"))
        else:
            shown.append(_html(sliders_html(data)) if chart_in(data) else output)
        after_picture = "image/png" in data
    return shown


def _starter(source: str, words: Translator) -> list[NotebookNode]:
    """An exercise's own code in a fold, if it has any besides the blank answer and its check."""
    try:
        statements = ast.parse(source).body
    except SyntaxError:  # A cell may hold one of IPython's own commands.
        return []
    blanks = [statement for statement in statements if _is_for_the_answer(statement)]
    if len(blanks) == len(statements):
        return []
    code = "\n".join(source.splitlines()[: statements[-1].lineno - 1]).strip()
    fold = f'<details class="ratebook-starter"><summary>{words.label(_STARTER)}</summary>'
    return [_markdown(f"{fold}\n\n```python\n{code}\n```\n\n</details>")]


def _is_for_the_answer(statement: ast.stmt) -> bool:
    match statement:
        case ast.Assign(value=ast.Constant(None)) | ast.Expr(ast.Call(ast.Name("check"))):
            return True
    return False


def _answer_box(marking: dict[str, Any], chapter: str, words: Translator) -> str:
    inline, number = MarkdownIt("commonmark", {"html": False}).renderInline, marking["number"]
    for_the_script = {
        "cases": [
            {"target": target, "allowed": allowed, "message": inline(message)}
            for target, allowed, message in marking["cases"]
            if all(map(math.isfinite, target))  # JSON has no infinity, and no reader types one
        ],
        "otherwise": inline(marking["otherwise"]),
        "wrong_form": inline(marking["wrong_form"]),
        "one_per_cent": marking["one_per_cent"],
        "words": {name: words.label(text) for name, text in _SCRIPT_WORDS.items()},
    }
    return _ANSWER_BOX.format(
        key=escape(f"{chapter}:{number}") if chapter else "",
        number=number,
        marking=json_script(for_the_script),
        **{name: words.label(text.format(number=number)) for name, text in _BOX_WORDS.items()},
    )


def _html(text: str) -> NotebookNode:
    return new_output("display_data", {"text/html": text})


def _markdown(text: str) -> NotebookNode:
    return new_output("display_data", {"text/markdown": text})
