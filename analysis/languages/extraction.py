"""Gathering the English of a catalogue from the notebook, the code, the ledger and the pages.

A string in the code is offered for translation if it looks like prose. A wrong guess costs only
a needless entry, since the code never receives a translation.
"""

import ast
import inspect
import json
import re
import string
from collections.abc import Iterable, Iterator
from dataclasses import replace
from difflib import get_close_matches
from pathlib import Path
from typing import Any

import yaml

from analysis import paths
from analysis.languages.catalogues import PAGES, SHARED, Entry, read_catalogue
from analysis.languages.matching import Translator
from analysis.languages.outputs import translate_outputs
from analysis.languages.passages import in_html, in_markdown, is_html, on_one_line, words

IN_OUTPUT = "Seen in the output."
IN_A_RUN = "Seen in a run."

_SHARED_CODE = (
    "lesson.py",
    "studies/answers.py",
    "display/**/*.py",
    "claims/findings.py",
    "claims/judge.py",
    "homework/notebook.py",
    "homework/recording.py",
    "publishing/web_cells.py",
    "publishing/run_folder.py",
    "publishing/run_page.py",
    "publishing/single_page.py",
    "publishing/workspace.py",
    "publishing/site/claim_pages.py",
    "publishing/site/editions.py",
    "publishing/site/front_page.py",
    "publishing/site/teachers_page.py",
)
# Code outside a chapter's study whose messages the chapter prints.
_QUOTED_CODE = {
    "meng": ("portfolios/matching/dedication.py",),
    "yang-cheng": ("portfolios/banks/allocation.py",),
}
# The shared code shows these, but they look like keys, and some are keys too.
_SINGLE_WORDS: tuple[str, ...] = (
    "yes",
    "no",
    "all",
    "to",
    "conclusion",
    "result",
    "detail",
    "reproduced",
)
_SINGLE_WORDS += ("rounding", "misprint", "error", "unexplained", "unverifiable", "total")
_SINGLE_WORDS += ("severity",)
_UNSHOWN_KEYWORDS = {"loc", "bbox_to_anchor", "xycoords", "textcoords", "connectionstyle"}
_UNSHOWN_KEYS = {"id", "table", "cause", "code", "numbers", "printed_tex", "right_tex"}
_UNSHOWN_KEYS |= {"verdict", "severity", "maybe_our_copy", "reconstructed", "leads"}
_UNSHOWN_CALLS = {"compile", "sub", "search", "match", "select", "ConcreteModel", "partition"}
_UNSHOWN_CALLS |= {"filterwarnings", "split", "startswith"}
_LOOKS_LIKE_CODE = re.compile(
    r'="|=>|\{ |\w\(\w*[.,)]|\(datum|^[#@!]|^%[a-zA-Z]|:not\('
    r"|^(Noto|DejaVu|Microsoft|text|page:) |^(from|assert) \w+\."
)
_NAMELESS = re.compile(
    r"'[^']*'|\"[^\"]*\"|\b(len|abs|max|min|sum|mean|round|int|float|str|join|lower|capitalize"
    r"|escape|literal|formatted|show|bp|percent)\("
)
_FIELD = re.compile(r"\{(\w+(\[[\w.-]+\])?)?(:[^{}]*)?\}")

# While a string is cut into passages, one private character stands for each placeholder.
_SLOT = "[\ue000-\uefff]"
_FIRST_SLOT = 0xE000
# A placeholder that holds whole sentences, which are entries of their own.
_SENTENCES = r"""(?:^|(?<=[.?!] )|(?<=[.?!]\*\* )|(?<=\0 ))({})(?=$| [A-Z*\ue000-\uefff])"""

Field = tuple[str, str]  # the expression and its format


def extracted(name: str) -> list[Entry]:
    """All the English of one catalogue, in the order in which it is read."""
    entries: dict[str, Entry] = {}
    for entry in _sources(name):
        entries.setdefault(entry.english, entry)
    return list(entries.values())


def updated(name: str, run: Any = None) -> list[Entry]:
    """The catalogue as the English now stands, with every translation that still applies.

    Labels that come from elsewhere in the package are found in the chapter's stored outputs. Those
    of figures are found only in `run`, an executed notebook, and are kept until the next one.
    """
    old = {entry.english: entry for entry in read_catalogue(name)}
    entries = extracted(name)
    if name != SHARED:
        shared = extracted(SHARED)
        if (file := paths.BOOK / f"{name}.ipynb").is_file():
            stored = json.loads(file.read_text(encoding="utf-8"))
            entries += unmatched(stored, [*entries, *shared], IN_OUTPUT)
            entries += unmatched(run, [*entries, *shared], IN_A_RUN) if run else []
    known = {entry.english for entry in entries}
    gone = {text: entry for text, entry in old.items() if text not in known}
    entries += [] if run else [entry for entry in gone.values() if entry.origin == IN_A_RUN]
    drafts = {text: e.chinese or e.draft for text, e in gone.items() if e.chinese or e.draft}

    def with_translation(entry: Entry) -> Entry:
        if before := old.get(entry.english):
            return replace(entry, chinese=before.chinese, draft=before.draft)
        close = get_close_matches(entry.english, drafts, n=1, cutoff=0.7)
        return replace(entry, draft=drafts[close[0]]) if close else entry

    return [with_translation(entry) for entry in entries]


def unmatched(notebook: Any, entries: Iterable[Entry], origin: str) -> list[Entry]:
    """What a notebook's outputs would still show in English if every entry were translated."""
    pseudo = Translator(replace(entry, chinese=entry.english) for entry in entries)
    translate_outputs(notebook, pseudo)
    return [Entry(text, origin=origin) for text in pseudo.left]


def _sources(name: str) -> Iterator[Entry]:
    if name == SHARED:
        for pattern in _SHARED_CODE:
            for file in sorted(paths.PACKAGE.glob(pattern)):
                yield from _from_code(_text(file), file.name)
        single = [*_SINGLE_WORDS, *map(str.capitalize, _SINGLE_WORDS[4:])]
        yield from (Entry(word, origin="a single word") for word in single)
        for file in (paths.ROOT / "_toc.yml", paths.ROOT / "_config.yml"):
            settings = re.findall(
                r'(?:caption|author|nb_code_prompt_\w+): "?([^"\n]+)', _text(file)
            )
            yield from (Entry(text, origin=file.name) for text in settings)
        return
    pages = [page for page in PAGES if page.removeprefix("manual/") == name]
    if not pages:
        for cell in json.loads(_text(paths.BOOK / f"{name}.ipynb"))["cells"]:
            read = _from_code if cell["cell_type"] == "code" else _from_markdown
            yield from read("".join(cell["source"]), cell["cell_type"])
        if question := yaml.safe_load(_text(paths.BOOK / "questions.yml")).get(name):
            yield Entry(question, origin="questions.yml")
        study = sorted((paths.PACKAGE / "studies" / name.replace("-", "_")).rglob("*.py"))
        for file in [*study, *(paths.PACKAGE / each for each in _QUOTED_CODE.get(name, ()))]:
            yield from _from_code(_text(file), file.name)
    if (ledger := paths.DATA / "claims" / f"{name}.yml").is_file():
        claims = yaml.load(_text(ledger), yaml.BaseLoader)
        inputs = yaml.safe_load(_text(paths.DATA / "inputs" / f"{name}.yml"))
        gaps = [inputs.get(kind) or {} for kind in ("inferred", "unpublished")]
        for text in _leaves([claims, list(claims["sections"]), gaps]):
            yield from _entries(*_format_string(text), "ledger", plain=True)
        pages = [f"reports/{name}"]
    for page in pages:
        yield from _from_markdown(_text(paths.BOOK / f"{page}.md"), f"{page}.md")


def _text(file: Path) -> str:
    return file.read_text(encoding="utf-8")


def _leaves(node: Any) -> Iterator[str]:
    if isinstance(node, dict):
        shown = (key for key in node if key not in _UNSHOWN_KEYS)
        yield from _leaves([node[key] for key in shown])
    elif isinstance(node, list):
        yield from (leaf for child in node for leaf in _leaves(child))
    else:
        yield str(node)


def _from_markdown(text: str, origin: str) -> Iterator[Entry]:
    return _entries(text, [], origin)


def _from_code(code: str, origin: str) -> Iterator[Entry]:
    try:
        strings = list(_strings(ast.parse(code)))
    except SyntaxError:  # A cell may hold one of IPython's own commands.
        return
    for node, is_label in strings:
        text, fields = _template(node)
        text = inspect.cleandoc(text)
        found = [
            entry
            for part in (text.split("\n\n") if is_html(text) else [text])
            for entry in _entries(part, fields, origin, html=is_html(part))
        ]
        for entry in found:
            is_prose = " " in entry.english or re.match(r"\W*[A-Z][-a-z]", entry.english)
            if is_label or (is_prose and not _LOOKS_LIKE_CODE.search(_outside_code(entry))):
                yield entry


def _outside_code(entry: Entry) -> str:
    """The text that could betray code. A long one is nearly always prose."""
    if len(words(entry.english)) > 7 and not re.match(r"from \S+ import|script,|@", entry.english):
        return ""
    return re.sub(r"`.*?`|\$.*?\$", "", entry.english)


def _strings(node: ast.AST, is_label: bool = False) -> Iterator[tuple[ast.expr, bool]]:
    """The strings that a reader may be shown, and whether their place proves that they are."""
    match node:
        case ast.Constant(str()):
            yield node, is_label
        case ast.JoinedStr(parts):
            yield node, is_label
            for part in parts:
                yield from _strings(part.value) if isinstance(part, ast.FormattedValue) else ()
        case ast.Call(ast.Attribute(attr="label" | "passage"), [text]):
            yield from _strings(text, True)
        case ast.keyword("label" | "title" | "xlabel" | "ylabel", value):
            yield from _strings(value, isinstance(value, ast.Constant))
        case ast.Raise():
            for call in ast.walk(node):
                if isinstance(call, ast.Call) and getattr(call.func, "attr", "") == "passage":
                    yield from _strings(call)
        case ast.Call(ast.Attribute(attr=name)) if name in _UNSHOWN_CALLS:
            return
        case ast.keyword(name) if name in _UNSHOWN_KEYWORDS:
            return
        case ast.Expr(ast.Constant()) | ast.Assert() | ast.Compare():
            return
        case ast.Assign([ast.Name("__all__")]):
            return
        case ast.FunctionDef(body=[ast.Expr(ast.Constant(str()) as docstring), *others]) if any(
            ".solution(" in ast.unparse(each) for each in node.decorator_list
        ):
            yield docstring, True
            yield from (each for statement in others for each in _strings(statement))
        case _:
            yield from (each for child in ast.iter_child_nodes(node) for each in _strings(child))


def _template(node: ast.expr) -> tuple[str, list[Field]]:
    """A string with a private character for each of its fields."""
    if isinstance(node, ast.Constant):
        text = str(node.value)
        is_format = _FIELD.search(text) and not re.search(r"[\\$]|\{ ", text)
        return _format_string(text) if is_format else (text, [])
    text = ""
    fields: list[Field] = []
    for part in getattr(node, "values", []):
        if isinstance(part, ast.FormattedValue):
            text += chr(_FIRST_SLOT + len(fields))
            spec = ast.unparse(part.format_spec) if part.format_spec else ""
            fields.append((ast.unparse(part.value), spec))
        else:
            text += part.value
    return text, fields


def _format_string(source: str) -> tuple[str, list[Field]]:
    text = ""
    fields: list[Field] = []
    try:
        for literal, name, spec, _ in string.Formatter().parse(source):
            text += literal
            if name is not None:
                text += chr(_FIRST_SLOT + len(fields))
                fields.append((name or f"value + {len(fields)}", spec or ""))
    except ValueError:
        return source, []
    return text, fields


def _entries(
    text: str, fields: list[Field], origin: str, html: bool = False, plain: bool = False
) -> Iterator[Entry]:
    passages: list[str] = []

    def keep(passage: str) -> str:
        passages.append(passage)
        return passage

    if plain:
        keep(on_one_line(text))
    elif html:
        in_html(text, keep, keep)
    else:
        in_markdown(text, keep, lambda block: in_html(block, keep, keep))
    unformatted = [chr(_FIRST_SLOT + at) for at, (_, spec) in enumerate(fields) if not spec]
    sentences = re.compile(_SENTENCES.format("|".join(unformatted) or "(?!)"))
    for passage in passages:
        passage = re.sub(rf"({_SLOT}){_SLOT}+", r"\1", passage)  # No text would part the values.
        while not plain and sentences.search(passage):
            passage = sentences.sub("\0", passage)
        for part in passage.split("\0"):
            if words(part):
                yield _named(part.strip(), fields, origin)


def _named(text: str, fields: list[Field], origin: str) -> Entry:
    """Name each placeholder after the function that computes it, or else its last name."""
    names: dict[Field, str] = {}

    def placeholder(slot: re.Match[str]) -> str:
        field = fields[ord(slot[0]) - _FIRST_SLOT]
        if field not in names:
            bare = _NAMELESS.sub("(", field[0])
            last = re.findall(r"\b[A-Za-z]\w*", bare)[-1:]
            stem = [*re.findall(r"\b([A-Za-z]\w*)\(", bare), *last, "value"][0].lower()
            options = (stem, *(f"{stem}_{letter}" for letter in string.ascii_lowercase[1:]))
            taken = {*names.values(), *re.findall(r"\{(\w+)\}", text)}
            names[field] = next(name for name in options if name not in taken)
        return f"{{{names[field]}}}"

    english = re.sub(_SLOT, placeholder, text)
    return Entry(english, tuple(names.values()), origin=origin)
