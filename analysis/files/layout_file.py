"""Layouts as files: the user's own and those of publishers, and the table that each leads to."""

import json
import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

import yaml

from analysis.errors import InputError, unknown_name
from analysis.files.layout import (
    GUESS,
    LAYOUT,
    PUBLISHER,
    Decision,
    Form,
    Key,
    Layout,
    Values,
    column_called,
    in_words,
)
from analysis.files.tables.delimited import decode
from analysis.files.tables.header import ANY_TABLE, Expected, Header
from analysis.files.tables.numerals import plain
from analysis.files.tables.reading import NoTableError, Source, best_table, read_tables
from analysis.files.tables.table import Row, Table
from analysis.text import printable

_LONGEST = 200_000  # bytes
_OF_ANY_COLUMN: dict[str, Any] = {"heading": str, "means": dict, "before": str}


def yes_or_no(text: str) -> bool:
    if text.lower() not in ("true", "yes", "false", "no"):
        raise InputError(f"Write true or false, and not {text!r}.")
    return text.lower() in ("true", "yes")


_OF_ANY_LAYOUT: dict[str, Any] = {"format": ["1"], "name": str, "complete": yes_or_no}
_OF_ANY_LAYOUT |= {"sheet": str, "encoding": str}
_OF_ANY_LAYOUT |= {"header": list, "keep": dict, "recognise": dict, "columns": dict}


def read_layout(path: str | Path | None, form: Form, by: str = LAYOUT) -> Layout:
    """The layout in a file, or an empty one if there is no file."""
    if path is None:
        return Layout()
    return Layout(dict(_Parser(str(path), form, by).decisions(_root(path, by))))


def known_words(path: str | Path | None, form: Form) -> int:
    """How many of a layout file's keys and roles belong to this form, whatever their faults."""

    def entries(node: yaml.Node | None) -> dict[str, yaml.Node]:
        pairs = node.value if isinstance(node, yaml.MappingNode) else []
        return {in_words(k.value): each for k, each in pairs if isinstance(k, yaml.ScalarNode)}

    keys = entries(_root(path, LAYOUT) if path else None)
    return len(keys.keys() & form.settings) + sum(map(form.knows, entries(keys.get("columns"))))


def _root(path: str | Path, by: str) -> yaml.Node:
    # The quick loader would crash on a file that nests too deeply, so it reads only our own.
    loader: Any = getattr(yaml, "CBaseLoader", None) if by == PUBLISHER else None
    try:
        with Path(path).open("rb") as file:
            content = file.read(_LONGEST + 1)
        if len(content) > _LONGEST:
            raise InputError(f"A layout may have at most {_LONGEST:,} bytes. Check the path.")
        root = yaml.compose(decode(content)[0], loader or yaml.BaseLoader)
    except OSError as error:
        raise InputError(f"{path}: Cannot read the layout: {error.strerror}.") from None
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    except (yaml.YAMLError, RecursionError) as error:
        mark = getattr(error, "context_mark", None) or getattr(error, "problem_mark", None)
        raise InputError(
            f"{path}, line {mark.line + 1 if mark else 1}: This is not valid YAML. Indent with "
            "spaces, close every bracket, and put quotation marks round a heading that has a "
            "comma, a colon or a sign such as %."
        ) from None
    if root is None:
        raise InputError(f"{path}: The layout is empty. 'ratebook inspect' can save one.")
    return root


class _Parser:
    """Checks a layout file against its form. Every value stays text until its key reads it."""

    def __init__(self, source: str, form: Form, by: str) -> None:
        self.source, self.form, self.by = source, form, by

    def decisions(self, root: yaml.Node, role: str = "") -> Iterator[tuple[Key, Decision]]:
        form = self.form
        keys = (
            {**_OF_ANY_COLUMN, **form.roles[role]} if role else {**_OF_ANY_LAYOUT, **form.settings}
        )
        for name, (key, node) in self._entries(root, in_words).items():
            with self._at(key):
                if name not in keys:
                    raise unknown_name("key", name, keys)
            if name != "columns":
                value = self._value(name, node, keys[name])
                yield (role, name), Decision(value, self.by, self._place(node))
                continue
            for each, (key, column) in self._entries(node, form.role).items():
                if isinstance(column, yaml.ScalarNode):
                    yield (each, "heading"), Decision(column.value, self.by, self._place(key))
                else:
                    yield from self.decisions(column, each)

    def _entries(self, node: yaml.Node, spelling: Any) -> dict[str, tuple[yaml.Node, yaml.Node]]:
        with self._at(node):
            if not isinstance(node, yaml.MappingNode) or not node.value:
                raise InputError("Write keys with their values here, each as `key: value`.")
        entries: dict[str, tuple[yaml.Node, yaml.Node]] = {}
        for key, value in node.value:
            text = self._value("key", key, str)
            with self._at(key):
                if (name := spelling(text)) in entries:
                    first = entries[name][0].start_mark.line + 1
                    raise InputError(
                        f"{name!r} is given twice, here and on line {first}. Keep one."
                    )
            entries[name] = key, value
        return entries

    def _value(self, name: str, node: yaml.Node, values: Values) -> Any:
        if values is dict:
            inner = str if name in ("means", "tenors") else list
            entries = self._entries(node, str).items()
            return {key: self._value(name, each, inner) for key, (_, each) in entries}
        if values is list:
            nodes = node.value if isinstance(node, yaml.SequenceNode) else [node]
            return tuple(self._value(name, each, str) for each in nodes)
        with self._at(node):
            if not isinstance(node, yaml.ScalarNode):
                raise InputError(f"The {name} must be one value, and not a list or a group.")
            if not isinstance(values, Collection):
                return values(node.value)
            if (word := node.value.strip().lower()) not in values:
                raise unknown_name(name, node.value, values)
            return word

    def _place(self, node: yaml.Node) -> str:
        return f"{self.source}, line {node.start_mark.line + 1}"

    @contextmanager
    def _at(self, node: yaml.Node) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            raise InputError(f"{self._place(node)}: {error}") from None


def layout_text(layout: Layout) -> str:
    """The layout as a complete file, in which a comment marks each line that holds a guess."""
    entries: dict[str, dict[str, Decision]] = {"": {}}
    for (role, name), decision in layout.decisions.items():
        if name not in ("format", "name", "complete", "recognise"):
            entries.setdefault(role, {})[name] = decision
    # A layout with a question left stays open, so that the question is asked again.
    lines = [f"# To settle: {printable(str(each))}" for each in layout.questions.values()]
    lines += ["format: 1", f"complete: {_written(not layout.questions)}"]
    for name, decision in entries.pop("").items():
        lines.append(f"{name}: {_written(decision.value)}" + "  # guessed" * (decision.by == GUESS))
    lines += ["columns:"] * bool(entries)
    for role, keys in entries.items():
        values = {name: decision.value for name, decision in keys.items()}
        guessed = ", ".join(name for name, decision in keys.items() if decision.by == GUESS)
        lines.append(f"  {role}: {_written(values)}" + f"  # guessed: {guessed}" * bool(guessed))
    return "\n".join(lines) + "\n"


def _written(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_written(k)}: {_written(v)}" for k, v in value.items()) + "}"
    if isinstance(value, tuple | list):
        return f"[{', '.join(map(_written, value))}]"
    text = str(value).lower() if isinstance(value, bool) else str(value)
    if re.fullmatch(r"\w([\w ./-]*\w)?", text):
        return text
    return json.dumps(text, ensure_ascii=not text.isprintable())


def publishers_in(folder: Path, form: Form) -> list[Layout]:
    """The layout of each publisher that has a file in this folder."""
    return [read_layout(path, form, PUBLISHER) for path in sorted(folder.glob("*.yml"))]


def publisher_of(table: Table, publishers: list[Layout]) -> Layout:
    """The first publisher all of whose signs the table shows, or else an empty layout."""
    for each in publishers:
        headings, marks = each.signs("headings") or each.get("header") or (), each.signs("marks")
        above = plain("\n".join([table.title, table.sheet, *table.header])[:50_000])
        has_marks = all(re.search(mark, above) for mark in marks)
        has_headings = all(column_called(table.header, one) is not None for one in headings)
        if (headings or marks) and has_marks and has_headings:
            return each
    return Layout()


def table_for(
    source: Source,
    given: Layout,
    usual: Expected,
    publishers: list[Layout],
    anyhow: bool = False,
) -> tuple[Table, Layout]:
    """The table of a file, and `given` with the sheet and the encoding in which it was found.

    If the user has named headings, or if it is wanted `anyhow`, any table will do as a last resort.
    """

    def header_for(cells: list[str]) -> list[str] | None:
        for each in publishers:
            header, patterns = each.get("header") or (), each.signs("first row")
            fits = patterns and all(map(re.fullmatch, patterns, map(plain, cells)))
            if fits and len(cells) == len(header):
                return list(header)
        return None

    def under_given_header(rows: list[Row]) -> Header | None:
        fitting = (i for i, (_, cells) in enumerate(rows) if len(cells) == len(given.get("header")))
        return next((Header(list(given.get("header")), i, i) for i in fitting), None)

    def is_header(cells: list[str]) -> bool:
        words, own = set(map(plain, cells)), filter(None, (p.signs("headings") for p in publishers))
        return usual.is_header(cells) or any(words.issuperset(map(plain, each)) for each in own)

    expected = replace(usual, is_header=is_header, header_for=header_for)
    if given.get("header"):
        advice = "The layout's header must have one heading for each cell of a row."
        expected = Expected(lambda _: False, advice, locate=under_given_header)
    sheet, encoding = given.get("sheet"), given.get("encoding")
    try:
        tables = read_tables(source, expected, sheet, encoding)
    except NoTableError as error:
        if not (anyhow or any(given.headings.values())) or given.get("header"):
            raise
        try:
            tables = read_tables(source, ANY_TABLE, sheet, encoding)
        except NoTableError:
            raise error from None
    table = best_table(tables, expected)
    found = {
        "sheet": Decision(tables[1:] and table.sheet, GUESS),
        "encoding": Decision(table.encoding, GUESS),
    }
    own = {("", name): each for name, each in found.items() if each.value}
    return table, Layout(own | dict(given.decisions))
