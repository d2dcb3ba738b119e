"""Translating a text that has been filled in, by finding the entry that it came from."""

import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from html import escape, unescape
from typing import NamedTuple

from analysis.languages.catalogues import SHARED, Entry, check_language, read_catalogue
from analysis.languages.passages import (
    CHINESE,
    CODE,
    LITERAL,
    PAGE_LINK,
    in_html,
    in_markdown,
    is_html,
    on_one_line,
    words,
)

UNTRANSLATED = "〔未译〕"
VERBATIM = ("ids", "formula")  # What fills a placeholder of such a name is never translated.
SENTENCE_END = re.compile(r"""[.?!][*)"]*( )""")

# How the code joins two labels, or sets one off. Both sides must have a translation.
_JOINTS = [
    Entry(english, tuple(re.findall(r"\{(\w+)\}", english)), chinese)
    for english, chinese in {
        "**{a}**": "**{a}**",
        "*{a}*": "*{a}*",
        "[{a}]({ids})": "[{a}]({ids})",
        "({a})": "（{a}）",
        "{a}.": "{a}。",
        "{a}:": "{a}：",
        "{a}; {b}": "{a}；{b}",
        "{a}: {b}": "{a}：{b}",
        "{a} ({b})": "{a}（{b}）",
        "{a}, {b}": "{a}，{b}",
        "{a} to {b}": "{a} 至 {b}",
        "{a} or {b}": "{a} 或 {b}",
    }.items()
]
_DATES = {"%d %B %Y": "{0.year} 年 {0.month} 月 {0.day} 日", "%B %Y": "{0.year} 年 {0.month} 月"}
_DATES |= {"%b %Y": _DATES["%B %Y"], "%d %b %Y": _DATES["%d %B %Y"], "%B": "{0.month} 月"}
_DATES |= {"%b": _DATES["%B"]}
_DECADE = re.compile(r"\d{3}0s")
_NEEDLESS_SPACE = re.compile(
    rf"(?<={CHINESE.pattern}) (?={CHINESE.pattern})"
    r"|(?<=[，。：；？！、]) | (?=[，。：；？！、（）])"
)
_NUMBER = r"(?:[-+−][\d.,]+|[\d,]+\.\d+)%?"
# A label that fills its column has only one space before the numbers.
_COLUMN = re.compile(rf"\S+(?: \S+)*?(?: {{2,}}| (?={_NUMBER}(?: {_NUMBER})*(?:  |$))|$)")
_PARAGRAPH = re.compile(r"(?:.{55,}\n)*.+")  # Long lines may have been wrapped.
_SENTENCE_WORDS = 6  # A shorter text in a table or a figure may be a user's own name.


class Found(NamedTuple):
    """A translation, and any English that filled its placeholders and has none."""

    text: str
    left: tuple[str, ...] = ()


class _Template(NamedTuple):
    entry: Entry
    literals: list[str]
    names: list[str]
    key: str  # the longest literal, by which nearly every text is ruled out at once
    size: int


class Translator:
    """Translates by some entries, of which the first wins. With `None` it keeps the English.

    `left` gathers the English for which it had no translation.
    """

    def __init__(self, entries: Iterable[Entry] | None = None) -> None:
        self.language = "en" if entries is None else "zh"
        self.left: dict[str, None] = {}
        self._whole: dict[str, str] = {}
        self._found: dict[str, Found | None] = {}
        templates = []
        for entry in (form for each in entries or () if each.chinese for form in _forms(each)):
            if entry.placeholders:
                templates.append(_template(entry))
            else:
                self._whole.setdefault(entry.english, entry.chinese)
        self._templates = sorted(templates, key=lambda each: -len("".join(each.literals)))
        self._any_case = {text.lower(): new for text, new in reversed(self._whole.items())}

    def passage(self, text: str) -> str:
        """A passage on one line. If it has no translation, it gets a mark."""
        if "<" in text and not self._find(text) and is_html(LITERAL.sub("", text)):
            return self.html(text)  # labels side by side, each in its own element
        if "&#" in text and "<" not in text and not self._find(text):
            return _escaped(self.label(unescape(text)))  # plain text, made safe for Markdown
        new = self._translated(text)
        return UNTRANSLATED + text if new is None else LITERAL.sub(self._name, new)

    def label(self, text: str) -> str:
        """The same for plain text, where only a sentence gets the mark."""
        if (new := self._translated(text)) is None:
            return UNTRANSLATED + text if len(words(text)) >= _SENTENCE_WORDS else text
        return new

    def markdown(self, text: str, headings: bool = True) -> str:
        if self.language == "en":
            return text
        return in_markdown(text, self.passage, self.html, headings)

    def html(self, text: str) -> str:
        return text if self.language == "en" else in_html(text, self.label, self.printed)

    def wrapped(self, text: str) -> str:
        """A label of several lines, in lines that are no wider than before."""
        from wcwidth import wcswidth

        lines, whole = text.split("\n"), on_one_line(text.replace("-\n", "-"))
        if len(lines) == 1 or not words(text) or self.language == "en":
            return self.label(text)
        if not self._find(whole) and all(map(self._find, lines)):
            return "\n".join(map(self.label, lines))
        # A line may break after a Chinese character, but not before a mark or inside a number.
        new = re.sub(rf"(?<={CHINESE.pattern})(?=[一-鿿（])", "\t", self.label(whole))
        wrapped, width = [""], max(map(len, lines))
        for piece in re.split(r"\t|(?= )", new):
            if wrapped[-1] and wcswidth(wrapped[-1] + piece) > width:
                wrapped.append("")
            wrapped[-1] = (wrapped[-1] + piece).lstrip()
        return "\n".join(wrapped)

    def printed(self, text: str) -> str:
        """What `print` wrote. Columns stay under each other, and other text stays as it is."""
        from wcwidth import wcswidth

        def column(found: re.Match[str]) -> str:
            old = found[0].strip()
            new = self._find(old)
            if new is None or new.text == old:
                return found[0]
            return new.text + " " * max(len(found[0]) - wcswidth(new.text), old != found[0])

        def line(text: str) -> str:
            filled = (self._filled(each, text) for each in self._templates if each.key in text)
            columns = _COLUMN.findall(text)
            is_a_row = len(columns) > 1 and ("  " in text or not any(map(any, filled)))
            if is_a_row and all(self._find(each.strip()) for each in columns):
                return _COLUMN.sub(column, text)
            new = self._translated(on_one_line(text))
            return text.replace(text.strip(), new) if new and words(text) else text

        def paragraph(found: re.Match[str]) -> str:
            first, *later = found[0].split("\n")
            if later and "  " not in first and not self._find(first):
                return self.wrapped(found[0])
            return "\n".join(map(line, [first, *later]))

        return text if self.language == "en" else _PARAGRAPH.sub(paragraph, text)

    def _translated(self, text: str) -> str | None:
        found = Found(text) if self.language == "en" else self._find(text)
        if found is None and text.endswith("。"):  # A page may quote a chapter's translated output.
            return text
        self.left |= dict.fromkeys(found.left if found else [text])
        return found.text if found else None

    def _name(self, literal: re.Match[str]) -> str:
        """A name inside a sentence is translated if the book has it, and is else the user's."""
        name = unescape(literal[2])
        new = self._find(name)
        self.left |= dict.fromkeys(() if new else [name])
        if new is None or new.text == name:
            return literal[0]
        return f"{literal[1]}{_escaped(new.text)}</span>"

    def _find(self, text: str) -> Found | None:
        if text in self._whole:
            return Found(self._whole[text])
        if self.language != "en" and _DECADE.fullmatch(text):
            return Found(f"{text[:-1]} 年代")
        if text not in self._found:
            best = None
            for found in self._readings(text) if words(text) else [Found(text)]:
                if best is None or len(found.left) < len(best.left):
                    best = found
                if not best.left:
                    break
            self._found[text] = best
        return self._found[text]

    def _readings(self, text: str) -> Iterator[Found]:
        """Every way to read a text as entries that the code has filled in and joined."""
        for template in self._templates:
            if template.key in text:
                yield from self._filled(template, text)
        if text.lower() in self._any_case:
            yield Found(self._any_case[text.lower()])
        for form, chinese in _DATES.items() if len(text) < 20 else ():
            try:
                yield Found(chinese.format(datetime.strptime(text, form)))
            except ValueError:
                continue
        for end in reversed(list(SENTENCE_END.finditer(text))):
            yield from self._joined(" ", [text[: end.start(1)], text[end.end() :]])
        if " and " in text:
            yield from self._joined("、", re.split(", | and ", text))
        for joint in _JOINT_TEMPLATES:
            yield from self._filled(joint, text)
        # A sign, a number or a badge may stand before a label or after it.
        for parts in (text.split(" ", 1), text.rsplit(" ", 1)):
            if len(parts) == 2 and not all(map(words, parts)):
                yield from self._joined(" ", parts)

    def _joined(self, joint: str, parts: Sequence[str]) -> Iterator[Found]:
        found = []
        for part in parts:
            if not (each := self._find(part)):
                return
            found.append(each)
        text = _NEEDLESS_SPACE.sub("", joint.join(each.text for each in found))
        yield Found(text, tuple(left for each in found for left in each.left))

    def _filled(self, template: _Template, text: str) -> Iterator[Found]:
        entry = template.entry
        for values in _values(template.literals, text):
            given = dict(zip(template.names, values, strict=True))
            if [given[name] for name in template.names] != values or text in values:
                continue
            left: list[str] = []
            for name, value in given.items():
                in_code = f"{{{name}}}" in "".join(CODE.findall(entry.english))
                if in_code or (name in VERBATIM and not SENTENCE_END.search(value)):
                    continue
                if name not in VERBATIM and (found := self._find(value)):
                    given[name] = found.text
                    left += found.left
                elif 2 * len(words(value)) <= template.size and not SENTENCE_END.search(value):
                    left.append(value)
                else:
                    break
            else:
                pieces = re.split(r"\{(" + "|".join(map(re.escape, given)) + r")\}", entry.chinese)
                pieces[1::2] = [given[name] for name in pieces[1::2]]
                yield Found(_NEEDLESS_SPACE.sub("", "".join(pieces)), tuple(left))


def _escaped(text: str) -> str:
    return re.sub(r"[*_`$\[\]\\|]", lambda mark: f"&#{ord(mark[0])};", escape(text))


def _forms(entry: Entry) -> list[Entry]:
    """An entry, and the same without its links to other pages, as homework has it."""
    if not PAGE_LINK.search(entry.english):
        return [entry]
    english, chinese = (PAGE_LINK.sub(r"\1", text) for text in (entry.english, entry.chinese))
    return [entry, Entry(english, entry.placeholders, chinese)]


def _template(entry: Entry, is_joint: bool = False) -> _Template:
    names = "|".join(map(re.escape, entry.placeholders))
    pieces = re.split(rf"\{{({names})\}}", entry.english)
    size = 0 if is_joint else len(words(entry.english))
    return _Template(entry, pieces[::2], pieces[1::2], max(pieces[::2], key=len), size)


def _values(literals: Sequence[str], text: str) -> Iterator[list[str]]:
    """Each way in which `text` is the literals with a value between every two of them."""
    first, *others = literals
    rest = text[len(first) :]
    if not (text.startswith(first) and rest.endswith(others[-1])):
        return
    if len(others) == 1:
        yield [rest.removesuffix(others[0])]
        return
    place = -1
    while (place := rest.find(others[0], place + 1)) >= 0:
        yield from ([rest[:place], *later] for later in _values(others, rest[place:]))


_JOINT_TEMPLATES = [_template(joint, is_joint=True) for joint in _JOINTS]
_current = Translator()


def translator(language: str, *catalogues: str) -> Translator:
    """The translator into a language, by the named catalogues and the shared one."""
    check_language(language)
    if language == "en":
        return Translator()
    names = [*catalogues[:1], SHARED, *catalogues[1:]]
    return Translator(entry for name in names for entry in read_catalogue(name))


def speak(new: Translator) -> None:
    """Make `new` the translator of this process's figures, and of its notebook's outputs."""
    global _current
    _current = new


def current() -> Translator:
    return _current
