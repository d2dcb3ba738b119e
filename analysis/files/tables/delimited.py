"""CSV and its relatives: from bytes to text, and from text to rows."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from functools import cache
from itertools import count, islice
from pathlib import Path
from typing import Any

from analysis.errors import InputError
from analysis.files.options import flag
from analysis.files.tables.numerals import is_figure
from analysis.files.tables.table import Row, RowError, load_data

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
# Marks that take no room, left by copying and joining files, and the end mark of MS-DOS.
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\u2060\x1a]")
# A wide character alone inside a Latin word is more likely an accent and the letter after it.
_OUTSIDE_LATIN_WORDS = re.compile(r"[^\0-\x7f]{2,}|(?<![a-z])[^\0-\x7f](?![a-z])")
_SAMPLE = 100_000


def decode(content: bytes, encoding: str | None = None) -> tuple[str, str]:
    """The text, and a sentence that names its encoding if that had to be guessed."""
    return decode_with_codec(content, encoding)[:2]


def decode_with_codec(content: bytes, encoding: str | None) -> tuple[str, str, str]:
    """The same, and the codec that was guessed."""
    notice = codec = ""
    if encoding:
        text = _decode_as(content, encoding)
    elif marked := _unicode_encoding(content):
        text = _decode_as(content, marked)
    else:
        try:
            text = content.decode()
        except UnicodeDecodeError:
            text, page, codec = _decode_legacy(content)
            notice = (
                f"The file is not valid UTF-8, so it was read as {page}. If the names look "
                f"garbled, give the right encoding with {flag('encoding')}."
            )
    if "\0" in text:
        raise InputError("This is not text, or is damaged. Save it again as UTF-8.")
    if not text.isascii() or "\x1a" in text:
        text = _INVISIBLE.sub("", text).replace("\xa0", " ")
    return text, notice, codec


def _decode_as(content: bytes, encoding: str) -> str:
    try:
        return content.decode(encoding)
    except LookupError:
        raise InputError(
            f"There is no encoding called {encoding!r}. Common ones are utf-8, gbk, cp932, cp949, "
            "big5, cp1251 and cp1252."
        ) from None
    except UnicodeError:
        raise InputError(
            f"This is not text in the encoding {encoding}, or is damaged. Name another with "
            f"{flag('encoding')}, or save the file again as UTF-8."
        ) from None


def _unicode_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows by the zero byte beside each digit and delimiter.
    even, odd = content[0:_SAMPLE:2].count(0), content[1:_SAMPLE:2].count(0)
    if 20 * max(even, odd) <= len(content[:_SAMPLE]):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


@cache
def _code_pages() -> list[dict[str, Any]]:
    return load_data(Path(__file__).with_name("encodings.yml"))


def _decode_legacy(content: bytes) -> tuple[str, str, str]:
    """The text in the code page under which it looks most like ordinary writing.

    General detectors need long prose. A table has a few short names, but they come from a small
    vocabulary, which `encodings.yml` describes.
    """
    lines = (line[:1_000] for line in io.BytesIO(content) if not line.isascii())
    sample = b"".join(islice(lines, 200))
    as_unicode = sample.decode(errors="replace")
    if 10 * as_unicode.count("\ufffd") < sum(not each.isascii() for each in as_unicode):
        return content.decode(errors="replace"), "UTF-8 with a few damaged characters", ""
    scored = [(_likeness(sample, page), page) for page in _code_pages()]
    for score, page in sorted(scored, key=lambda pair: -pair[0]):
        if score > 0.4:
            try:
                return content.decode(page["codec"]), page["name"], page["codec"]
            except UnicodeDecodeError:
                continue
    return content.decode("cp1252", "replace"), "Windows-1252 (Western European)", ""


def _likeness(sample: bytes, page: dict[str, Any]) -> float:
    """The mean score of the characters beyond ASCII: 2 if frequent, 1 if common, 0 if strange."""
    text = sample.decode(page["codec"], "replace")
    if "words" in page:
        scores = [(letter, 1.0) for letter in "".join(re.findall(page["words"], text))]
    else:
        wide = "".join(_OUTSIDE_LATIN_WORDS.findall(text))
        scores = [(character, _commonness(character, page)) for character in wide]
    total = sum(score + (character in page["frequent"]) for character, score in scores)
    return total / max(1, sum(not character.isascii() for character in text))


def _commonness(character: str, page: dict[str, Any]) -> float:
    code = int.from_bytes(character.encode(page["codec"], "ignore"))
    if code % 256 < page.get("lowest_second_byte", 0):
        return 0
    if any(low <= code <= high for low, high in page["common"]):
        return 1
    return 0.5 * any(low <= code <= high for low, high in page.get("rare", []))


def likely_delimiters(text: str) -> list[str]:
    """The delimiters that occur, commonest first and spaces last. The right one shows a header."""
    sample = text[:_SAMPLE]
    marks = sorted((mark for mark in ",;\t|，" if mark in sample), key=sample.count, reverse=True)
    return [*marks, " "]


def has_marks_but_no_spaces(text: str) -> bool:
    """Whether most lines have a delimiter in them and no space, so that spaces part no cells."""
    lines = list(filter(None, map(str.strip, text[:_SAMPLE].splitlines())))
    return 2 * sum(" " not in line and bool(re.search("[,;|]", line)) for line in lines) > len(
        lines
    )


def rows(text: str, delimiter: str) -> Iterator[Row]:
    """Each row with its number, as a spreadsheet counts them."""
    if delimiter == " ":
        text = "\n".join(map(str.strip, text.splitlines()))
    elif '" ' in text or (delimiter != "\t" and '"\t' in text):
        padding = " \t".replace(delimiter, "")
        text = re.sub(rf'(?<=[^"{delimiter}\n])"[{padding}]+(?=[{delimiter}\r\n]|$)', '"', text)
    lines = io.StringIO(text, newline="").readlines()
    # Strict, or one stray quote would swallow the rows after it.
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    for number in count(1):
        line = reader.line_num
        try:
            cells = next(reader)
        except StopIteration:
            return
        except csv.Error:
            cells = [lines[line].strip()]
            is_prose = not any(map(is_figure, cells[0].replace('"', "").split(delimiter)))
            if not (is_prose and reader.line_num == line + 1 and len(cells[0]) < _SAMPLE):
                raise RowError(
                    number,
                    "A quotation mark is not closed, or a cell is far too long. Mend that row.",
                ) from None
        yield number, cells
