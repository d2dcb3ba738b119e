"""Choosing one curve in a file that holds several: by the kind of rate, or by its name.

A choice among rows goes into the layout's `keep`, so that a saved layout repeats it.
"""

import re
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import TypeVar

from analysis import limits
from analysis.errors import InputError
from analysis.files.curves.labels import Tenor, kind_of, mentions, said, tenor_in
from analysis.files.layout import GUESS, Decision, Draft, heading_of
from analysis.files.options import flag
from analysis.files.tables.numerals import is_figure, plain
from analysis.files.tables.table import Table, listed, quoted

K = TypeVar("K")

NO_FORWARDS = "Forward rates are not supported. Give zero rates or par yields."
_NO_BANK_DISCOUNTS = (
    "These are bills' discounts from their face, which are lower than their yields. Use the "
    "coupon-equivalent or constant-maturity yields, which the same publisher gives."
)


def column_labels(table: Table, wanted: Mapping[int, Tenor | None]) -> dict[int, str]:
    """All that the rows above the figures say about each column, its own heading first."""
    labels = {column: [table.header[column]] for column in wanted}
    years = [each.years for each in wanted.values() if each and each.exact and not each.publisher]
    for cells in table.above:
        cells = cells + [""] * (len(table.header) - len(cells))
        if len(set(years)) < len(years):  # tenors recur, so a name above them covers a group
            for column in range(min(wanted) + 1, len(cells)):
                cells[column] = cells[column] or cells[column - 1]
        if sum(bool(cells[column]) for column in wanted) > len(wanted) / 2:
            for column in wanted:
                if cells[column] and " ".join(cells[column].split()) not in labels[column]:
                    labels[column].append(cells[column])
    return {column: " | ".join(texts) for column, texts in labels.items()}


def _best_kinds(kinds: Collection[str], draft: Draft) -> set[str]:
    """The kinds of rate to keep. Zero rates come first, since they need no bootstrap."""
    for kind in (draft.layout.get("quote"), "zero", "par", "", "discount"):
        if kind in kinds:
            # Bills with no label may stand beside bonds that are labelled par.
            return {kind, ""} if kind == "par" else {kind}
    return set()


def choose_columns(draft: Draft, labels: dict[int, str], kinds: dict[int, str]) -> list[int]:
    """The columns of the series that is wanted, and of the best kind of rate."""
    wanted = _matching(labels, draft.layout.get("series")) or list(labels)
    found = {kinds[column] for column in wanted}
    if not (best := _best_kinds(found, draft)):
        fault = NO_FORWARDS if "forward" in found else "This column holds no yields."
        if mentions("bank_discounts", labels[wanted[0]]):
            fault = _NO_BANK_DISCOUNTS
        raise draft.table.error(fault, column=wanted[0])
    if {"par", "zero"} <= found and draft.is_open("quote"):
        draft.table.notice(
            f"The file also has par yields. To read those, pass {flag('quote', 'par')}."
        )
    return sorted(column for column in wanted if kinds[column] in best)


def _matching(texts: Mapping[K, str], wanted: str | None) -> list[K]:
    """The keys of the texts that are `wanted`; or else have it as a word; or else contain it."""
    word = re.escape(plain(wanted or ""))
    for pattern in (rf"^{word}($| \| )", rf"(?<![a-z]){word}(?![a-z])", word) if word else ():
        if found := [key for key, text in texts.items() if re.search(pattern, plain(text))]:
            return found
    return []


def keep(draft: Draft, column: int, wanted: Collection[str]) -> int:
    """Keep only the rows with one of these cells, and count those that were left out."""
    table, layout = draft.table, draft.layout
    cells = table.columns[column]
    if dropped := [row for row, cell in enumerate(cells) if cell not in wanted]:
        values = tuple(cell for cell in dict.fromkeys(cells) if cell in wanted)
        kept = {**(layout.get("keep") or {}), heading_of(table.header, column): values}
        decisions = {**layout.decisions, ("", "keep"): Decision(kept, GUESS)}
        draft.table, draft.layout = table.without(dropped), replace(layout, decisions=decisions)
    return len(dropped)


def choose_instruments(draft: Draft, may_be_swaps: bool) -> bool:
    """Leave out the instruments that are no points on a curve. Is the rest a swap curve?"""
    table = draft.table
    for column, cells in enumerate(table.columns):
        if is_figure(cells[0]) or len(names := set(cells)) > limits.TENORS.most:
            continue
        if bills := {name for name in names if mentions("bank_discounts", name)}:
            if bills == names:
                raise table.error(_NO_BANK_DISCOUNTS, column=column)
            if keep(draft, column, names - bills):
                table.notice(
                    f"Left out the rows for {listed(sorted(bills))}, which give bills' discounts "
                    "from their face, and not their yields.",
                    column=column,
                )
        later = {name for name in names if mentions("starts_later", name)}
        swaps = {name for name in names - later if mentions("swaps", name)}
        has_others = later or any(mentions("deposits", name) for name in names - swaps)
        if may_be_swaps and swaps and has_others:
            notice = (
                "The rows are the instruments of a swap curve, so their rates were read as par "
                f"yields. If they are zero rates already, pass {flag('quote', 'zero')}."
            )
            draft.decide("quote", "", "par", GUESS, notice)
            if keep(draft, column, names - later):
                table.notice(
                    f"Left out the rows for {listed(sorted(later))}, since futures and forward "
                    "rate agreements do not start today.",
                    column=column,
                )
            return True
    return False


def choose_rows(
    draft: Draft, rates: set[int], labels: dict[int, str], codes: dict[str, Tenor]
) -> list[str]:
    """Keep the rows of one curve, and return the names that all of them share.

    Two rows with the same date and tenor compete, and a column of names may show that they belong
    to different curves. In a column of `codes`, a name is what remains beside the tenor.
    """
    roles = draft.layout.columns(draft.table)
    coded = [roles["years"]] if codes else []
    names = {column: {cell: tenor.rest for cell, tenor in codes.items()} for column in coded}
    for column, cells in enumerate(draft.table.columns):
        is_free = column not in {*rates, *roles.values()}
        if is_free and not all(is_figure(cell) for cell in cells[:50] if cell):
            names[column] = {cell: cell for cell in cells}
    _keep_the_series(draft, names, labels)
    for column in names:
        cells = list(set(draft.table.columns[column]))
        found = [kind_of(c, codes[c]) if column in coded else said("quotes", [c]) for c in cells]
        kinds = {cell: kind or "" for cell, kind in zip(cells, found, strict=True)}
        if {"forward", "other"} & set(found) or (len(set(found)) > 1 and _rival_slots(draft)):
            if not (best := _best_kinds(kinds.values(), draft)):
                raise draft.table.error(NO_FORWARDS)
            if count := keep(draft, column, {cell for cell in cells if kinds[cell] in best}):
                draft.table.notice(f"Left out {count:,} rows that hold another kind of rate.")
        if all(kinds[cell] for cell in draft.table.columns[column]):
            break
    kept = [[each[cell] for cell in draft.table.columns[column]] for column, each in names.items()]
    if kept and (slots := _rival_slots(draft)):
        _refuse_several(draft, kept, slots)
    shared = [cells[0] for cells in kept if len(set(cells)) == 1 and cells[0]]
    for cells in kept:  # names that differ may still agree on the kind of rate
        if len(agreed := {said("quotes", [name]) for name in set(cells)}) == 1 and all(agreed):
            shared.append(agreed.pop().replace("discount", "discount factor"))
    return shared


def _keep_the_series(
    draft: Draft, names: dict[int, dict[str, str]], labels: dict[int, str]
) -> None:
    """Keep the rows that `series` names, unless it chose columns."""
    if not (wanted := draft.layout.get("series")):
        return
    every = {(column, cell): name for column in names for cell, name in names[column].items()}
    # Rows named AT come before the letters in "rate".
    for column in _matching(labels, wanted)[:1]:
        is_word = re.search(
            rf"(?<![a-z]){re.escape(plain(wanted))}(?![a-z])", plain(labels[column])
        )
        if is_word or plain(wanted) not in map(plain, every.values()):
            return
    for part in [wanted] if _matching(every, wanted) else filter(str.strip, wanted.split(",")):
        if not (found := _matching(every, part)):
            fault = f"No column or row is labelled {quoted(part.strip())}."
            raise draft.table.error(f"{fault} Check {flag('series')}.")
        column = found[0][0]
        cells = {cell for each, cell in found if each == column}
        if cells.isdisjoint(draft.table.columns[column]):
            fault = f"No row has all of the names {quoted(wanted)}."
            raise draft.table.error(f"{fault} Check {flag('series')}.")
        keep(draft, column, cells)


def _rival_slots(draft: Draft) -> list[tuple[object, ...]]:
    """The date and the tenor of each row, if two rows have the same ones."""
    table, roles = draft.table, draft.layout.columns(draft.table)
    keys: list[list] = [[""] * len(table)]
    keys += [table.columns[roles[r]] for r in ("date", "month", "day", "tenor unit") if r in roles]
    if "years" in roles:
        keys.append(table.parsed(roles["years"], lambda c: getattr(tenor_in(c), "years", c)))
    slots = list(zip(*keys, strict=True))
    return slots if len(set(slots)) < len(slots) else []


def _refuse_several(draft: Draft, names: list[list[str]], slots: list[tuple[object, ...]]) -> None:
    """Ask for a choice if one column of names, or several together, tells the rival rows apart."""

    def separates(cells: list[str]) -> bool:
        return len(set(zip(cells, slots, strict=True))) == len(slots)

    runs_across = draft.layout.get("across") == "tenors"
    for cells in sorted(names, key=lambda cells: len(set(cells))):
        if (runs_across or len(set(cells)) <= min(200, len(slots) / 2)) and separates(cells):
            raise several_curves(draft.table, cells)
    groupings = [cells for cells in names if 1 < len(set(cells)) <= len(slots) / 4]
    joined = [",".join(row) for row in zip(*groupings, strict=True)]
    if len(groupings) > 1 and len(set(joined)) <= len(slots) / 2 and separates(joined):
        raise draft.table.error(
            f"The file holds several curves: {listed(dict.fromkeys(joined))}. Choose one with "
            f"{flag('series')} and all of its names, with commas between them."
        )


def several_curves(table: Table, names: list[str]) -> InputError:
    return table.error(
        f"The file holds several curves: {listed(dict.fromkeys(names))}. Choose one with "
        f"{flag('series')} and a word or code that only its name has."
    )


def naming_columns(draft: Draft) -> list[int]:
    """The columns that said which curve this is, or what kind of rate it has."""
    names = dict(enumerate(draft.table.row(0)))
    kinds = [column for column, name in names.items() if said("quotes", [name])]
    return kinds + _matching(names, draft.layout.get("series"))
