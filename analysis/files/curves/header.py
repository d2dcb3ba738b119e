"""Finding the header of a curve, which publishers often bury among rows that describe it."""

import re
from itertools import pairwise

from analysis.files.curves.labels import HEADINGS, Tenor, columns_by_role, mentions, said, tenor_in
from analysis.files.tables.dates import is_date
from analysis.files.tables.header import Header
from analysis.files.tables.numerals import MISSING, is_figure, plain
from analysis.files.tables.table import Row

_DATE_COLUMNS = 3  # a history has its dates in one of the first few columns
_DESCRIBING_ROWS = 30
_PARTS_OF_A_DATE = ["year", "month", "day"]
_NUMBERED = re.compile(r"([^\W\d]\D{0,40})(\d{1,3}(?:\.\d+)?)(\D{0,40})")
_SPELLED_OUT = re.compile(r"\d[ -][^\W\d]")


def tenor_columns(header: list[str]) -> dict[int, Tenor]:
    """The columns headed by a tenor. Where some are exact, those among other words do not count."""
    tenors = {column: tenor for column, text in enumerate(header) if (tenor := tenor_in(text))}
    tenors = {
        column: tenor
        for column, tenor in tenors.items()
        if not (tenor.bare and is_date(header[column]))
    } or _numbered_columns(header)
    exact = {column: tenor for column, tenor in tenors.items() if tenor.exact}
    # One tenor with a plain name, such as "overnight", may stand beside several longer names.
    is_one_curve = len({tenor.years for tenor in tenors.values()}) == len(tenors) > 2
    if len(exact) > 1 or (exact and not is_one_curve):
        return exact
    return {column: tenor for column, tenor in tenors.items() if len(tenors) > 2 or not tenor.bare}


def _numbered_columns(header: list[str]) -> dict[int, Tenor]:
    """Headings that differ only in a number, as `SWAP2, SWAP5, SWAP10` do.

    Numbers that just count, as in `PC1, PC2, PC3`, are tenors only beside a word for rates.
    """
    if {"rate", "value", "discount", "bond", "money"} & columns_by_role(header).keys():
        return {}
    families: dict[str, dict[int, float]] = {}
    for column, heading in enumerate(header):
        if (found := _NUMBERED.fullmatch(plain(heading))) and not is_date(heading):
            families.setdefault(f"{found[1]} {found[3]}".strip(), {})[column] = float(found[2])
    tenors: dict[int, Tenor] = {}
    for name, numbers in families.items():
        distinct = sorted(set(numbers.values()))
        has_gaps = any(b - a != 1 for a, b in pairwise(distinct))
        names_rates = said("quotes", [name]) or mentions("rate_words", name)
        if len(distinct) > 2 and (has_gaps or names_rates) and not mentions("not_rates", name):
            tenors |= {
                column: Tenor(number, name, bare=True, exact=False)
                for column, number in numbers.items()
            }
    return tenors


def rate_columns(header: list[str]) -> list[int]:
    """The columns whose headings speak of rates, in a table with one tenor to a row."""
    roles = columns_by_role(header)
    described = [
        column
        for column in roles.get("", [])
        if len(header[column]) < 60
        and (said("quotes", [header[column]]) or mentions("rate_words", header[column]))
    ]
    named = roles.get("rate") or roles.get("value") or described
    return named or roles.get("discount") or roles.get("side", [])


def calendar_columns(header: list[str]) -> dict[str, int]:
    """The columns headed year, month and perhaps day, in that order, if the first two are there."""
    headings = [plain(heading) for heading in header]
    found = {part: headings.index(part) for part in _PARTS_OF_A_DATE if part in headings}
    return found if {"year", "month"} <= found.keys() else {}


def blocks_in(header: list[str]) -> list[list[int]]:
    """The columns of each table, if several with the same headings stand side by side."""
    named = [column for column, heading in enumerate(header) if heading]
    names = [plain(header[column]) for column in named]
    count = names.count(names[0]) if names else 0
    width = names.index(names[0], 1) if count > 1 else 0
    if width < 2 or names[: width * count] != names[:width] * count:
        return []
    return [named[start : start + width] for start in range(0, width * count, width)]


def is_curve_header(header: list[str]) -> bool:
    """Whether one row, seen alone, is the header of a curve."""
    roles = columns_by_role(header)
    if ("time" in roles or "date" in roles) and {"rate", "value"} & roles.keys():
        return True
    if "time" in roles and "money" not in roles and rate_columns(header):
        return True
    tenors = tenor_columns(header).values()
    if "date" in roles or calendar_columns(header):
        return any(tenor.exact for tenor in tenors) or len(tenors) > 1
    # With no dates, it takes units to tell a row of tenors from a row of rates.
    return len({tenor.years for tenor in tenors if not tenor.bare}) > 2


def locate(rows: list[Row]) -> Header | None:
    """The header above a run of rows that each begin with a date, or each with a tenor."""
    grid = [cells for _, cells in rows]
    for start in range(len(grid)):
        roles = columns_by_role(grid[start])
        if "time" in roles and ("bond" in roles or rate_columns(grid[start])):
            return None  # an ordinary header, which needs no search
        if _heads_series_by_date(grid[start : start + 3]):
            return Header(grid[start], start, start + 1)
        for column in range(_DATE_COLUMNS):
            if start and _begins_history(grid[start : start + 2], column):
                return _header_of_history(grid, start, column)
        if _begins_tenors(grid[start : start + 3]):
            return _header_of_tenors(grid, start)
    return None


def _heads_series_by_date(rows: list[list[str]]) -> bool:
    """Whether the first row has words and then dates, above series whose names hold tenors."""
    header, *series = rows
    if len(series) < 2 or not is_date(header[-1]) or is_figure(header[0]):
        return False
    first = next(column for column, cell in enumerate(header) if is_date(cell))
    return all(map(is_date, header[first:])) and all(
        any((tenor := tenor_in(name)) and not (tenor.exact or tenor.bare) for name in cells[:first])
        and cells[first:]
        and all(map(_is_rate, cells[first:]))
        for cells in series
    )


def _begins_history(rows: list[list[str]], column: int) -> bool:
    rows = rows[:1] + [cells for cells in rows[1:] if any(cells[1:]) or is_date(cells[0])]
    return all(len(cells) > column and is_date(cells[column]) for cells in rows) and any(
        (is_figure(cell) and not is_date(cell)) or plain(cell) in MISSING
        for cells in rows
        for cell in cells[column + 1 :]
    )


def _header_of_history(grid: list[list[str]], start: int, dated: int) -> Header | None:
    """Of the rows above the dates, the one that names the most tenors most plainly."""

    def merit(place: int) -> tuple[int, ...]:
        cells = grid[place]
        tenors = [tenor for column, tenor in tenor_columns(cells).items() if column > dated]
        bare = [tenor.years for tenor in tenors if tenor.bare]
        corner = "".join(cells[dated : dated + 1])
        is_ordinary = place == start - 1 and (
            not corner or HEADINGS.role(corner) in ("date", "time")
        )
        # Rows such as "Multiplier, 1, 1, 1" hold numbers too, but not rising ones.
        if bare and not is_ordinary and (len(bare) < 2 or any(a >= b for a, b in pairwise(bare))):
            return (0,)
        exact = sum(tenor.exact + bool(tenor.publisher) for tenor in tenors)
        # "0.25 yrs" is surer than an unknown code such as "ABC25D", which need not mean days.
        spelled = sum(bool(_SPELLED_OUT.search(cell) and tenor_in(cell)) for cell in cells)
        return len({tenor.years for tenor in tenors}), exact, spelled, -len("".join(cells))

    above = range(max(0, start - _DESCRIBING_ROWS), start)
    width = len(grid[start])
    wide_enough = [place for place in above if 2 * len(grid[place]) > width]
    best = max(reversed(wide_enough), key=merit, default=0)
    if not wide_enough or not merit(best)[0]:
        return None
    # A column that this row leaves unnamed, such as one of flags, may be named by another.
    headings = (grid[best] + [""] * width)[: max(width, len(grid[best]))]
    for cells in (grid[place] for place in reversed(wide_enough) if place != best):
        for column, cell in enumerate(cells[: len(headings)]):
            if not headings[column] and (column <= dated or not _counts(cell)):
                headings[column] = cell
    return Header(headings, best, start)


def _counts(cell: str) -> bool:
    tenor = tenor_in(cell)
    return tenor is not None and tenor.exact


def _begins_tenors(rows: list[list[str]]) -> bool:
    """Whether these rows begin with rising tenors, each with figures beside it."""
    years = []
    for cells in rows:
        key, *rest = filter(None, cells)
        tenor = tenor_in(key)
        if not (tenor and tenor.exact and rest and all(map(_is_rate, rest))) or is_date(key):
            return False
        years.append(tenor.years)
    return len(years) > 1 and all(a < b for a, b in pairwise(years))


def _is_rate(cell: str) -> bool:
    return plain(cell) in MISSING or (is_figure(cell) and not is_date(cell))


def _header_of_tenors(grid: list[list[str]], start: int) -> Header | None:
    """The header above tenors whose rates are headed by names or dates, or by nothing at all."""
    filled = [column for column, cell in enumerate(grid[start]) if cell]
    if start == 0:
        notice = "There is no header, so the two columns were read as a tenor and its rate."
        return Header(["tenor", "rate"], 0, 0, notice) if filled == [0, 1] else None
    key = filled[0]
    has_units = not getattr(tenor_in(grid[start][key]), "bare", True)
    for place in range(max(0, start - _DESCRIBING_ROWS), start):
        cells = grid[place]
        names = [cells[column] for column in filled[1:] if column < len(cells) and cells[column]]
        if len(names) < len(filled) - 1 or "money" in columns_by_role(cells):
            continue
        if HEADINGS.role(cells[key]) == "time":
            return Header(cells, place, start)
        heads_no_column = not cells[key] or HEADINGS.role(cells[key]) == "corner"
        if has_units or (heads_no_column and len(names) > 1):
            return Header([*cells[:key], "tenor", *cells[key + 1 :]], place, start)
    return None
