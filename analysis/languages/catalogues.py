"""The gettext catalogues in `book/zh`: which there are, and what a translation must keep."""

import io
import re
from collections import Counter
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from analysis import paths
from analysis.errors import InputError, unknown_name
from analysis.languages.passages import CODE, MATHS, TAG, TARGET

LANGUAGES = ("en", "zh")
HTML_LANGUAGES = {"en": "en", "zh": "zh-CN"}
SHARED = "shared"
PAGES: tuple[str, ...] = (
    "index",
    "teachers",
    "method",
    "findings",
    "claims",
    "notation",
    "glossary",
)
PAGES += ("manual/install", "manual/run")

_PLACEHOLDERS = "Placeholders: "
_NUMBER = re.compile(r"\d+(?:,\d{3})*(?:\.\d+)?")
_NUMBERED_TERM = re.compile(r"Tier [12]")  # 一级资本 has no digit.
_KEPT = {
    "mathematics": MATHS,
    "code": CODE,
    "links": TARGET,
    "markup": re.compile(rf"{TAG.pattern}|\||\n|^[#>]"),
}


@dataclass(frozen=True)
class Entry:
    """A passage in both languages. Only the names in `placeholders` are filled in.

    Other braces belong to TeX. `draft` is the translation of an earlier form of the English.
    """

    english: str
    placeholders: tuple[str, ...] = ()
    chinese: str = ""
    origin: str = ""
    draft: str = ""


def check_language(language: str) -> None:
    if language not in LANGUAGES:
        raise unknown_name("language", language, LANGUAGES)


def chapters() -> list[str]:
    return sorted(file.stem for file in paths.BOOK.glob("*.ipynb"))


def catalogue_of(page: str) -> str | None:
    """The catalogue of a page such as `reports/chen`, or `None` if it stays in English."""
    name = page.removeprefix("reports/")
    return name.removeprefix("manual/") if name in (*PAGES, *chapters()) else None


def all_catalogues() -> list[str]:
    return [SHARED, *chapters(), *(page.removeprefix("manual/") for page in PAGES)]


def catalogue_file(name: str) -> Path:
    return paths.BOOK / "zh" / f"{name}.po"


def read_catalogue(name: str) -> tuple[Entry, ...]:
    """A catalogue's entries. A translation that `faults` objects to is refused."""
    file = catalogue_file(name)
    return _parsed(name, file.read_bytes()) if file.is_file() else ()


@cache
def _parsed(name: str, content: bytes) -> tuple[Entry, ...]:
    from babel.messages.pofile import PoFileError, read_po

    try:
        messages = read_po(io.BytesIO(content), abort_invalid=True)
    except (PoFileError, UnicodeError) as error:
        raise InputError(f"book/zh/{name}.po is malformed: {error}") from None
    entries = []
    for message in (each for each in messages if each.id):
        origin, _, names = " ".join(message.auto_comments).partition(_PLACEHOLDERS)
        text = str(message.string or "")
        chinese, draft = ("", text) if message.fuzzy else (text, "")
        entries.append(Entry(str(message.id), tuple(names.split()), chinese, origin.strip(), draft))
        if found := faults(entries[-1]):
            raise InputError(
                f"book/zh/{name}.po, line {message.lineno}: the translation of "
                f"{message.id[:60]!r} is refused. {' '.join(found)}"
            )
    return tuple(entries)


def write_catalogue(name: str, entries: list[Entry]) -> None:
    from babel.messages.catalog import Catalog
    from babel.messages.pofile import write_po

    messages, content = Catalog(locale="zh_CN"), io.BytesIO()
    for entry in entries:
        names = _PLACEHOLDERS + " ".join(entry.placeholders) if entry.placeholders else ""
        comments = [each for each in (entry.origin, names) if each]
        message = messages.add(entry.english, entry.chinese or entry.draft, auto_comments=comments)
        # Babel would take TeX's braces and every per cent sign for a format.
        message.flags = {"fuzzy"} if entry.draft and not entry.chinese else set()
    write_po(content, messages, width=0, omit_header=True)
    header = 'msgid ""\nmsgstr "Language: zh_CN\\nContent-Type: text/plain; charset=utf-8\\n"\n\n'
    catalogue_file(name).parent.mkdir(exist_ok=True)
    catalogue_file(name).write_bytes(header.encode() + content.getvalue().rstrip() + b"\n")


def faults(entry: Entry) -> list[str]:
    """How a translation differs from its English in anything but the words."""
    if not entry.chinese:
        return []
    texts = entry.english, entry.chinese
    found = []
    for what, pattern in _KEPT.items():
        english, chinese = (Counter(pattern.findall(text)) for text in texts)
        if english != chinese:
            found.append(_difference(what, set(english - chinese), set(chinese - english)))
    braces = [set(re.findall(r"\{[^{}]*\}", text)) for text in texts]
    if braces[0] != braces[1]:
        found.append(_difference("placeholders", braces[0] - braces[1], braces[1] - braces[0]))
    numbers = [set(_NUMBER.findall(text)) for text in texts]
    # The name of a month, or a small number in words, may become digits.
    added = {each for each in numbers[1] - numbers[0] if len(each) > 2}
    lost = set(_NUMBER.findall(_NUMBERED_TERM.sub("", entry.english))) - numbers[1]
    if added or lost:
        found.append(_difference("numbers", lost, added))
    return found


def stray_marks(entry: Entry) -> list[str]:
    """Markdown leaves `**手算。**取` as it is, and gives no warning. A number may end in `%`."""
    from markdown_it import MarkdownIt

    def asterisks(text: str) -> int:
        filled = re.sub(r"\{\w+\}", "−1%", MATHS.sub("$x$", text))
        return MarkdownIt().renderInline(filled).count("*")

    if asterisks(entry.chinese) <= asterisks(entry.english):
        return []
    return ["Its asterisks would show. Put punctuation outside them, and spaces around a number."]


def _difference(what: str, lost: set[str], added: set[str]) -> str:
    return f"It changes the {what}: it lacks {sorted(lost)}, and adds {sorted(added)}."
