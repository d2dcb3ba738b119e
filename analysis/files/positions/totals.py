"""Rows that are not positions: totals, and the headings of sections."""

import re
from dataclasses import replace

import numpy as np

from analysis.files.layout import Draft, Layout, column_called
from analysis.files.positions.habits import WORDS, role_of, side_in
from analysis.files.positions.roles import side_columns
from analysis.files.positions.rows import Rows
from analysis.files.tables.numerals import plain
from analysis.files.tables.table import Table
from analysis.valuation.arrays import Floats

_DIGIT = re.compile(r"\d")
_HINTS_OF_A_TOTAL = ("total", "sum", "gesamt", "equity", "net", *"计总权净ｔｓ")


def with_sections(table: Table, given: Layout) -> Table:
    """The table with lone headings, such as `Liabilities` or `Index-linked`, made into columns."""
    roles = {*map(role_of, table.header), *given.headings}
    pairs = enumerate(zip(table.columns[0], table.columns[-1], strict=True))
    sparse = {row: [*filter(None, table.row(row))] for row, pair in pairs if not all(pair)}
    lone = {row: cells[0] for row, cells in sparse.items() if len(cells) == 1}
    lone[-1] = table.title.rpartition("\n")[2]
    sides = {row: side_in(text) for row, text in lone.items() if len(text) > 1 and side_in(text)}
    sides = {} if roles & {"asset", "liability"} else sides
    kinds = {row: text for row, text in lone.items() if row >= 0 and not text[0].isdigit()}
    kinds = {row: text for row, text in kinds.items() if row not in sides}
    header, cells = [*table.header], [*table.columns]
    if kinds and "maturity" in roles and len(header) > 3:
        table.notice("Read rows with one cell, such as this, as headings of sections.", min(kinds))
        header, cells = [*header, "section"], [*cells, _carried_down(kinds, len(table))]
    else:
        kinds = {}
    headings = sorted({*sides, *kinds} - {-1})
    if sides:
        named = column_called(header, given.headings.get("side", ""))
        own = side_columns(table.without(headings)) if named is None else [named]
        if not own:
            header, cells, own = [*header, "side"], [*cells, [""] * len(table)], [-1]
        if not any(cells[own[0]]) or sides.keys() != {-1}:
            table.notice("Took the sides from the headings above the rows.")
            headed = zip(cells[own[0]], _carried_down(sides, len(table)), strict=True)
            cells[own[0]] = [text or above for text, above in headed]
    return replace(table, header=header, columns=cells).without(headings)


def _carried_down(starts: dict[int, str], count: int) -> list[str]:
    texts = [starts.get(-1, "")]
    for row in range(count):
        texts.append(starts.get(row, texts[-1]))
    return texts[1:]


def without_totals(draft: Draft) -> Table:
    """The table less its totals. A row with a time of its own is a position, whatever its name."""
    table, rows, last = draft.table, Rows(draft.table, draft.layout), len(draft.table) - 1
    when = rows.cells(rows.first("maturity", "time", "term", "date"))
    money = rows.first("face", "amount", "asset", "liability", "quantity")
    labelled = {row for column in range(len(table.header)) for row in _labelled(table, column)}
    timeless = {row for row in labelled if not _DIGIT.search(when[row])}
    unlabelled = {last} if last > 1 and not when[last] and not table.columns[0][last] else set()
    values = np.nan_to_num(rows.figures(money))
    counted = np.where(np.isin(np.arange(len(rows)), list(timeless)), 0, values)
    owed = rows.where("side", lambda text: side_in(text) == "liability")
    # Running sums, so that a file with many subtotals still takes linear time.
    running = np.cumsum([counted * ~owed, counted * owed], axis=1)
    totals, previous = [], np.zeros(2)
    for row in sorted(labelled | unlabelled):
        above = running[:, row - 1] if row else running[:, -1] - counted[0]
        adds_up = bool(money) and _adds_up(values[row], above, previous, row)
        if row in timeless or (adds_up and row not in labelled):
            totals.append(row)
            previous = running[:, row]
            if rows.cells(money)[row] and not adds_up:
                table.notice(
                    f"Skipped a total of {values[row]:,.10g} that does not add up: "
                    f"the rows come to {above.sum():,.10g}. Check that none is missing.",
                    row,
                    rows.roles[money],
                )
        elif adds_up and row > 1:
            question = (
                f"Row {table.row_numbers[row]} adds up like a total but has a time like a position."
            )
            draft.ask("heading", "", f"{question} Delete it if it is a total, or rename it.")
    if totals:
        table.notice(
            f"Skipped the rows of totals ({len(totals):,} in all), such as this.", totals[0]
        )
    return table.without(totals)


def _labelled(table: Table, column: int) -> list[int]:
    together = " ".join(table.shapes(column)).lower()
    if not any(hint in together for hint in _HINTS_OF_A_TOTAL):
        return []
    found = table.where(column, lambda t: len(t) < 40 and WORDS["total"].fullmatch(plain(t)))
    return np.flatnonzero(found).tolist()


def _adds_up(total: float, above: Floats, at_last_total: Floats, rows: int) -> bool:
    """Whether `total` is the sum of a side, of both, of their difference, or of a section."""
    section = (above - at_last_total).sum()
    sums = np.array([*above, above.sum(), above[0] - above[1], section])
    rounding = min(0.005 * (rows + 1), 1e-3 * abs(total)) + 1e-9 * abs(total)
    return bool((np.abs(sums - total) <= rounding).any())
