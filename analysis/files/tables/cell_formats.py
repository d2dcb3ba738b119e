"""What calamine does not tell about a workbook: number formats, faulty cells and the size.

A format can carry a number's unit, as `0.00%` and `0"M"` do. Calamine also takes memory for the
whole rectangle of a sheet, so the limits must be checked here, before it reads one. openpyxl gives
the formats of xlsx alone, fails on its Strict form, and is several times slower.
"""

import datetime
import io
import posixpath
import re
import struct
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cache
from typing import IO
from xml.etree import ElementTree
from xml.parsers import expat

from analysis import limits
from analysis.files.tables.dates import SPREADSHEET_EPOCH
from analysis.files.tables.numerals import SHOWN_M, UNCALCULATED, tenor_years

Writer = Callable[[float], str]
Surveyor = Callable[[str], "Survey"]

# Formats that a workbook names by number alone. Calamine knows all other formats of dates.
_ASIAN_DATE = "East Asian date"
_BUILT_IN = {9: "0%", 10: "0%", **dict.fromkeys([*range(27, 32), 36, *range(50, 59)], _ASIAN_DATE)}
_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')
_RATE_UNIT = re.compile(r"%|‰|bps?", re.IGNORECASE)
_PIECE = 4_000_000  # bytes of XML that are searched at a time
_MAC_EPOCH = datetime.date(1904, 1, 1)


@dataclass
class Survey:
    """One sheet's extent, and the writer or the text of each cell whose value would mislead."""

    writers: dict[tuple[int, int], Writer | str] = field(default_factory=dict)
    height: int = 0
    width: int = 0

    def reach(self, row: int, column: int) -> None:
        """Count a filled cell, by its row and column from zero."""
        if row >= self.height or column >= self.width:
            self.height, self.width = max(self.height, row + 1), max(self.width, column + 1)
            limits.ROWS.check(self.height - 1)
            limits.COLUMNS.check(self.width)
            limits.CELLS.check(self.height * self.width)


@cache
def format_writer(code: str, epoch: datetime.date = SPREADSHEET_EPOCH) -> Writer | None:
    """How to write a number that has this format, or None if the format adds nothing to it."""
    active = _LITERALS.sub("", code).lower()
    if "%" in active:
        return _per_cent
    if code == _ASIAN_DATE:
        return lambda days: str(epoch + datetime.timedelta(days)) if 0 < days < 1e6 else ""
    if re.fullmatch("00+", code):
        return lambda value: f"{value:0{len(code)}.0f}" if value % 1 == 0 else ""
    # A unit in quotes, as in 0.0"%" or 0"个月", is shown but leaves the number as it is.
    after_digits = re.split(r"[0#?]|General", re.sub(r"\[[^\]]*\]|[_*].", "", code).split(";")[0])
    return _unit_writer(re.sub(r'["\\]', "", after_digits[-1])) if after_digits[1:] else None


def _unit_writer(suffix: str) -> Writer | None:
    unit = suffix.strip()
    if not (_RATE_UNIT.fullmatch(unit) or (unit and tenor_years(f"1{unit}"))):
        return None
    return lambda value: f"{value:.15g}{SHOWN_M if unit.lower() == 'm' else unit}"


def _per_cent(value: float) -> str:
    return f"{100 * value:.15g}%"


def surveyor(content: bytes) -> Surveyor:
    """A function from the name of a sheet of this workbook to its survey."""
    if not content.startswith(b"PK"):
        return _xls_surveys(content).__getitem__
    archive = zipfile.ZipFile(io.BytesIO(content))
    limits.UNPACKED_BYTES.check(sum(part.file_size for part in archive.infolist()))
    if "content.xml" in archive.namelist():
        return _OdsScan(archive.open("content.xml")).surveys.__getitem__
    return _office_surveyor(archive)


def _office_surveyor(archive: zipfile.ZipFile) -> Surveyor:
    """For xlsx and xlsb, which have the same parts: in XML in the one, binary in the other."""
    names = {name.lower().replace("\\", "/"): name for name in archive.namelist()}

    def part(name: str) -> IO[bytes]:
        return archive.open(names[name.lower()])

    def links(name: str) -> dict[str, str]:
        folder, file = posixpath.split(name)
        found = {}
        for link in ElementTree.parse(part(posixpath.join(folder, f"_rels/{file}.rels"))).getroot():
            target = posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/")
            found[link.attrib["Id"]] = found[link.attrib["Type"].rpartition("/")[2]] = target
        return found

    book = links("")["officeDocument"]
    paths = links(book)
    styles = part(paths["styles"]).read() if "styles" in paths else b""
    if book.endswith(".bin"):
        sheets, writers = _xlsb_contents(part(book).read(), styles)
        return lambda name: _xlsb_survey(part(paths[sheets[name]]).read(), writers)
    sheets, writers = _xlsx_contents(part(book).read(), styles)
    return lambda name: _xlsx_survey(part(paths[sheets[name]]).read(), writers)


def _xlsx_contents(book: bytes, styles: bytes) -> tuple[dict[str, str], list[Writer | None]]:
    """The link to each sheet, and the writer of each style."""
    contents, formats = ElementTree.fromstring(book), ElementTree.fromstring(styles or b"<none/>")
    sheets = {
        sheet.attrib["name"]: link
        for sheet in contents.iterfind("{*}sheets/{*}sheet")
        for key, link in sheet.attrib.items()
        if key.endswith("}id")
    }
    is_mac = any(e.get("date1904") in ("1", "true") for e in contents.iterfind("{*}workbookPr"))
    own = formats.iterfind("{*}numFmts/{*}numFmt")
    codes = _BUILT_IN | {int(each.attrib["numFmtId"]): each.attrib["formatCode"] for each in own}
    used = [int(each.get("numFmtId", 0)) for each in formats.iterfind("{*}cellXfs/{*}xf")]
    epoch = _MAC_EPOCH if is_mac else SPREADSHEET_EPOCH
    return sheets, [format_writer(codes.get(number, ""), epoch) for number in used]


def _xlsx_survey(xml: bytes, writers: list[Writer | None]) -> Survey:
    """Most cells are plain, and parsing them would double the time that a large sheet takes.

    So if the sheet is written as Excel writes it, and is surely within the limits, only the cells
    with a formula or an error are parsed, and those with a telling format are found by a search.
    """
    if any(writers[:1]) or not _is_usual_and_small(xml):
        return _XlsxScan(xml, writers).survey
    survey = Survey()
    if styles := {b"%d" % style: writer for style, writer in enumerate(writers) if writer}:
        styled = rb'<c r="([A-Z]+)(\d+)"[^>/]*? s="(%s)"[^>/]*+>\s*<v' % b"|".join(styles)
        survey.writers = {
            (int(row) - 1, _column(letters.decode()) - 1): styles[style]
            for letters, row, style in re.findall(styled, xml)
        }
    if b' t="e"' in xml or b"<f" in xml:
        telling = rb'<c (?=[^>]*? t="e"|[^>]*+>\s*<f)'
        whole_cell = rb"[^>/]*+>[^<]*+(?:<(?!/?c[ >])[^<]*+)*+</c>"
        cells = b"".join(re.findall(telling + whole_cell, xml))
        survey.writers |= _XlsxScan(b"<cells>%s</cells>" % cells, writers).survey.writers
    return survey


def _is_usual_and_small(xml: bytes) -> bool:
    if re.search(rb'<c(?! r="[A-Z]{1,3}\d{1,7}"(?: \w+="\w*")* ?/?>)[\s>/]', xml):
        return False
    if re.search(rb":c[\s>/]", xml) or b"\0" in xml[:100]:
        return False
    width = max((_column(each.decode()) for each in _distinct(rb'<c r="([A-Z]+)', xml)), default=1)
    most_rows = min(limits.ROWS.most, limits.CELLS.most // width)
    # A row's number can pass the limit only if it has as many digits.
    long_numbers = _distinct(rb'<c r="[A-Z]++(\d{%d,})' % len(str(most_rows)), xml)
    return width <= limits.COLUMNS.most and all(int(each) <= most_rows for each in long_numbers)


def _distinct(pattern: bytes, xml: bytes) -> set[bytes]:
    found: set[bytes] = set()
    for start in range(0, len(xml), _PIECE):
        found.update(re.findall(pattern, xml[start : start + _PIECE + 20]))
    return found


class _XlsxScan:
    """One pass over the XML of a sheet."""

    def __init__(self, xml: bytes, writers: list[Writer | None]) -> None:
        self.survey = Survey()
        self._writers = {str(style): writer for style, writer in enumerate(writers) if writer}
        self._row = self._column = -1
        self._cell: dict[str, str] = {}
        self._parser = expat.ParserCreate()
        self._parser.StartElementHandler = self._start
        self._parser.Parse(xml, True)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        if tag == "c":
            self._cell, self._parser.CharacterDataHandler = attributes, None
            if place := attributes.get("r"):
                letters = place.rstrip("0123456789")
                self._row, self._column = int(place[len(letters) :]) - 1, _column(letters) - 1
            else:
                self._column += 1
        elif tag in ("v", "is"):
            self.survey.reach(self._row, self._column)
            if self._cell.get("t") == "e" or "formula" in self._cell:
                self._parser.CharacterDataHandler = self._result
            elif writer := self._writers.get(self._cell.get("s", "0")):
                self.survey.writers[self._row, self._column] = writer
        elif tag == "f" and self._cell and self._cell.get("t") != "str":
            self.survey.reach(self._row, self._column)
            self.survey.writers[self._row, self._column] = self._cell["formula"] = UNCALCULATED
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 2)) - 1, -1
        elif tag == "extLst":  # it holds formulas that belong to no cell
            self._cell, self._parser.CharacterDataHandler = {}, None

    def _result(self, text: str) -> None:
        """The stored result of a formula, or an error."""
        if text.strip():
            writer = self._writers.get(self._cell.get("s", "0"), "")
            self.survey.writers[self._row, self._column] = (
                text if self._cell.get("t") == "e" else writer
            )
            self._parser.CharacterDataHandler = None


@cache
def _column(letters: str) -> int:
    number = 0
    for letter in letters[:4].upper():
        number = 26 * number + ord(letter) - ord("A") + 1
    return number


# The kinds of record in an xlsb file that are needed here, as [MS-XLSB] numbers them.
_ROW, _FORMAT, _STYLE, _SHEET, _BEGIN_CELL_STYLES = 0, 44, 47, 156, 617
_CELLS, _BLANK_CELLS, _ERROR_CELLS = range(1, 19), (1, 12), (3, 11, 14)
_SHORT_CELLS = range(12, 19)  # these leave out their column, which is the next one
_ERRORS = {0x07: "#DIV/0!", 0x17: "#REF!", 0x2A: "#N/A"}


def _records(part: bytes) -> Iterator[tuple[int, bytes]]:
    """Each record's kind and body. Its kind and its length come first, seven bits to a byte."""
    place = 0
    while place < len(part):
        numbers = []
        for _ in range(2):
            number = 0
            for shift in (0, 7, 14, 21):
                byte, place = part[place], place + 1
                number |= (byte & 0x7F) << shift
                if byte < 0x80:
                    break
            numbers.append(number)
        kind, length = numbers
        yield kind, part[place : place + length]
        place += length


def _wide_text(body: bytes, start: int) -> tuple[str, int]:
    """The text at `start`, and the place where it ends."""
    end = start + 4 + 2 * max(0, struct.unpack_from("<i", body, start)[0])
    return body[start + 4 : end].decode("utf-16-le"), end


def _xlsb_contents(book: bytes, styles: bytes) -> tuple[dict[str, str], list[Writer | None]]:
    sheets, codes = {}, dict(_BUILT_IN)
    writers: list[Writer | None] = []
    for kind, body in _records(book):
        if kind == _SHEET:
            link, end = _wide_text(body, 8)
            sheets[_wide_text(body, end)[0]] = link
    for kind, body in _records(styles):
        if kind == _FORMAT:
            codes[int.from_bytes(body[:2], "little")] = _wide_text(body, 2)[0]
        elif kind == _BEGIN_CELL_STYLES:
            writers.clear()  # those before it were named styles, which cells do not refer to
        elif kind == _STYLE:
            writers.append(format_writer(codes.get(int.from_bytes(body[2:4], "little"), "")))
    return sheets, writers


def _xlsb_survey(part: bytes, writers: list[Writer | None]) -> Survey:
    survey, row, column = Survey(), 0, -1
    for kind, body in _records(part):
        if kind == _ROW:
            row, column = int.from_bytes(body[:4], "little"), -1
        elif kind in _CELLS:
            if kind in _SHORT_CELLS:
                column += 1
            else:
                column, body = int.from_bytes(body[:4], "little"), body[4:]
            if kind in _BLANK_CELLS:
                continue
            survey.reach(row, column)
            style = int.from_bytes(body[:3], "little")
            if kind in _ERROR_CELLS:
                survey.writers[row, column] = _ERRORS.get(body[4], "#VALUE!")
            elif style < len(writers) and (writer := writers[style]):
                survey.writers[row, column] = writer
    return survey


def _xls_surveys(content: bytes) -> dict[str, Survey]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=content,
        formatting_info=True,
        on_demand=True,
        ragged_rows=True,
        ignore_workbook_corruption=True,
        logfile=io.StringIO(),
    )
    codes = {key: each.format_str or "" for key, each in book.format_map.items()} | _BUILT_IN
    epoch = _MAC_EPOCH if book.datemode else SPREADSHEET_EPOCH
    writers = [format_writer(codes.get(style.format_key, ""), epoch) for style in book.xf_list]
    surveys: dict[str, Survey] = {}
    for name in book.sheet_names():
        sheet, survey = book.sheet_by_name(name), surveys.setdefault(name, Survey())
        for row in range(sheet.nrows):
            for column, cell in enumerate(sheet.row(row)):
                if cell.value != "":
                    survey.reach(row, column)
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    survey.writers[row, column] = _ERRORS.get(cell.value, "#VALUE!")
                elif cell.value != "" and (writer := writers[cell.xf_index]):
                    survey.writers[row, column] = writer
        book.unload_sheet(name)
        limits.CELLS.check(sum(each.height * each.width for each in surveys.values()))
    return surveys


class _OdsScan:
    """One pass over an OpenDocument file. It stores what each cell shows, and so its unit."""

    def __init__(self, part: IO[bytes]) -> None:
        self.surveys: dict[str, Survey] = {}
        self._survey = Survey()
        self._rows = self._columns = range(0)
        self._parser = expat.ParserCreate()
        self._parser.buffer_text = True
        self._parser.StartElementHandler = self._start
        self._parser.ParseFile(part)
        # Calamine reads all the sheets of this format at once.
        limits.CELLS.check(sum(each.height * each.width for each in self.surveys.values()))

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self._survey = self.surveys[attributes.get("table:name", "")] = Survey()
            self._rows = range(0)
        elif tag == "table:table-row":
            repeats = int(attributes.get("table:number-rows-repeated", 1))
            self._rows, self._columns = range(self._rows.stop, self._rows.stop + repeats), range(0)
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            repeats = int(attributes.get("table:number-columns-repeated", 1))
            self._columns = range(self._columns.stop, self._columns.stop + repeats)
            kind = attributes.get("office:value-type")
            if kind or "office:value" in attributes or "table:formula" in attributes:
                self._survey.reach(self._rows[-1], self._columns[-1])
            self._parser.CharacterDataHandler = self._shown if kind == "float" else None
            if kind == "percentage":
                self._mark(_per_cent)
            elif not kind and "table:formula" in attributes:
                self._mark(UNCALCULATED)

    def _shown(self, text: str) -> None:
        if writer := _unit_writer(text.lstrip("0123456789.,-− ")):
            self._mark(writer)

    def _mark(self, writer: Writer | str) -> None:
        for row in self._rows:
            self._survey.writers.update({(row, column): writer for column in self._columns})
