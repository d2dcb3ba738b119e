"""Deciding which columns hold the curve that is wanted: its rates, its tenors and its dates.

The tenors may run across, with a row for each date, or down, with a row for each tenor.
"""

import re
from dataclasses import dataclass, replace

from analysis.files.curves import choices
from analysis.files.curves.cells import Cells, stacked, with_quotes, with_whole_cells
from analysis.files.curves.header import blocks_in, calendar_columns, rate_columns, tenor_columns
from analysis.files.curves.labels import (
    HEADINGS,
    PUBLISHERS,
    Tenor,
    columns_by_role,
    kind_of,
    said,
    tenor_in,
)
from analysis.files.layout import FILE, GUESS, PUBLISHER, Draft, Layout, heading_of
from analysis.files.layout_file import publisher_of
from analysis.files.options import column_flag, flag
from analysis.files.tables.dates import is_date
from analysis.files.tables.numerals import is_figure, tenor_years
from analysis.files.tables.table import Table, listed, quoted

Roles = dict[str, list[int]]  # the columns that could play each role, the best first


@dataclass(frozen=True)
class Clues:
    """What the file says of the curve that was chosen.

    `labels` are the texts that describe its rates, the nearest first. `kind` is what they say the
    rates are: par, zero, discount or nothing.
    """

    labels: list[str]
    kind: str
    publisher: Layout
    is_coded: bool = False


def decide_series(draft: Draft) -> Clues:
    """Give the columns their roles, and leave in the draft only the rows of one curve."""
    _put_one_under_another(draft)
    draft.table = draft.layout.kept(draft.table)
    if draft.layout.get("complete"):
        draft.table = with_quotes(draft.table, draft.layout)
        kind = "discount" if "discount" in draft.layout.headings else ""
        clues = Clues([], kind, Layout())
    else:
        roles, free = _candidates(draft)
        tenors = _tenors_across(draft, roles, free)
        clues = _across(draft, tenors, roles) if tenors else _down(draft, roles)
    draft.table = with_whole_cells(draft.table, draft.layout)
    cells, table = Cells(draft.table, draft.layout), draft.table
    used = {*cells.roles.values(), *cells.quoted, *choices.naming_columns(draft)}
    table.notice_unused({*used, *columns_by_role(table.header).get("redundant", [])})
    return clues


def _put_one_under_another(draft: Draft) -> None:
    """Tables side by side are one history if each has dates of its own."""
    table, given = draft.table, draft.layout
    blocks = blocks_in(table.header)
    if not blocks or any("#" in heading for heading in given.headings.values()):
        return
    dated = [column for block in blocks for column in block if is_date(table.columns[column][0])]
    days = [set(table.columns[column]) - {""} for column in dated]
    are_apart = len(dated) == len(blocks) and sum(map(len, days)) == len(set().union(*days))
    if are_apart and not given.get("complete"):
        notice = f"Read {len(blocks)} tables side by side as one, since their dates differ."
        draft.decide("side by side", "", True, GUESS, notice)
    if draft.layout.get("side by side"):
        draft.table = stacked(table, blocks)


def _candidates(draft: Draft) -> tuple[Roles, set[int]]:
    """The columns that could play each role, and those that nothing has yet claimed."""
    table, given = draft.table, draft.layout.columns(draft.table)
    free = set(range(len(table.header)))
    # A column that is named brings its own table with it, whatever names stand above the tables.
    for block in blocks_in(table.header) or blocks_in(table.above[-1] if table.above else []):
        if given and not set(block) & set(given.values()):
            free -= set(block)
    parts = calendar_columns(table.header)
    if parts and re.fullmatch(r"(18|19|20|21)\d\d", table.columns[parts["year"]][0]):
        free -= set(parts.values())
        has_dates = "date" in columns_by_role(table.header)
        if given.get("date", parts["year"]) == parts["year"] and not has_dates:
            for part, column in parts.items():
                draft.assign(part.replace("year", "date"), column, FILE)
    given = draft.layout.columns(table)
    free -= set(given.values())
    header = [heading if column in free else "" for column, heading in enumerate(table.header)]
    roles = columns_by_role(header) | {"rate": rate_columns(header)}
    roles[""] = [column for column in roles.get("", []) if column in free]
    for role in draft.layout.headings:
        roles[role.replace("years", "time")] = [given[role]] if role in given else []
    if "discount" in given:
        roles["rate"] = roles["discount"]
    return {role: found for role, found in roles.items() if found}, free


def _tenors_across(draft: Draft, roles: Roles, free: set[int]) -> dict[int, Tenor]:
    """The columns that are headed by a tenor, unless the tenors run down."""
    table, layout = draft.table, draft.layout
    if layout.columns(table).keys() & {"years", "rate", "discount"}:
        return {}
    lists_codes = layout.get("tenors") and "rate" in roles and not layout.get("across")
    if lists_codes or layout.get("across") == "dates":
        return {}
    if layout.get("tenors"):
        draft.decide("across", "", "tenors", FILE)
        given = Cells(table, draft.layout).quoted
        return {column: tenor_in(table.header[column]) or Tenor(0) for column in given}
    # A history may have its dates under a heading such as "time" or "month".
    firsts = [table.columns[column][0] for column in roles.get("time", [])]
    if any(tenor_in(first) and not is_date(first) for first in firsts):
        return {}
    return {column: each for column, each in tenor_columns(table.header).items() if column in free}


def _across(draft: Draft, tenors: dict[int, Tenor], roles: Roles) -> Clues:
    """A row for each date, and a column for each tenor."""
    table = draft.table
    labels = choices.column_labels(table, tenors)
    kinds = {column: kind_of(labels[column], tenor) for column, tenor in tenors.items()}
    draft.decide("across", "", "tenors", FILE)
    others = [column for column in range(len(table.header)) if column not in tenors]
    dated = roles.get("date") or [each for each in others if is_date(table.columns[each][0])]
    for column in dated[:1]:
        draft.assign("date", column, FILE if "date" in roles else GUESS)
    if draft.is_open("tenors"):
        chosen = choices.choose_columns(draft, labels, kinds)
        curves = [tenors[each].rest or labels[each].partition(" | ")[2] for each in chosen]
        if len({tenors[each].years for each in chosen}) < len(chosen) and len(set(curves)) > 1:
            raise choices.several_curves(table, curves)
        _decide_tenors_across(draft, {column: tenors[column] for column in chosen}, dated)
    chosen = Cells(table, draft.layout).quoted
    draft.table = with_quotes(table, draft.layout)
    names = choices.choose_rows(draft, set(tenors), labels, {})
    # The heading of a series that is not read says nothing of those that are.
    unread = _columns_of_figures(table, {*chosen, *dated[:1]})
    headings = [heading for column, heading in enumerate(table.header) if column not in unread]
    known = [tenors[column].publisher for column in chosen]
    usual = tenors[chosen[known.index(max(known, key=known.count))]]
    label, kind = labels[chosen[-1]], kinds[chosen[-1]].replace("other", "")
    # A user who has turned a download into zero rates may keep its codes, and say so in a title.
    titled = {said("quotes", [line]) for line in _titles(table)} - {None}
    if titled in ({"par"}, {"zero"}) and not said("quotes", [label]):
        kind = titled.pop()
    return _clues(draft, [label, *names], kind, usual, headings)


def _decide_tenors_across(draft: Draft, tenors: dict[int, Tenor], dated: list[int]) -> None:
    """A tenor that was picked out of a longer heading is a guess. One alone may be chance."""
    table = draft.table
    for column in dated[1:]:
        if min(tenors) < column < max(tenors) and table.columns[column] != table.columns[dated[0]]:
            raise table.error(
                "The rates after this column have dates of their own. Put all the rates of a day "
                f"in one row, or choose one table with {column_flag('date', f'#{column + 1}')}.",
                column=column,
            )
    guesses = [column for column, each in tenors.items() if not (each.exact or each.bare)]
    for column in guesses[-1:]:
        if len(tenors) == 1 and _columns_of_figures(table, {column, *(dated[:1] or [0])}):
            raise table.error(
                "Only this heading names a tenor, and a table of other figures is no curve. Head "
                "each column of rates with its tenor, such as '6M' or '10Y'.",
                column=column,
            )
        table.notice(
            "The tenors were taken from the words of the headings: this one as "
            f"{tenors[column].years:g} years.",
            column=column,
        )
    texts = {heading_of(table.header, column): each.text for column, each in tenors.items()}
    draft.decide("tenors", "", texts, GUESS if guesses else _decider(list(tenors.values())))


def _decider(tenors: list[Tenor]) -> str:
    return PUBLISHER if any(tenor.is_code for tenor in tenors) else FILE


def _down(draft: Draft, roles: Roles) -> Clues:
    """A row for each tenor, and a column of rates, or one for each date."""
    labels, kind = _decide_rate_column(draft, roles)
    table, chosen = draft.table, Cells(draft.table, draft.layout).quoted
    draft.table = with_quotes(table, draft.layout)
    if len(draft.table) < len(table) and "date" not in roles:
        table.notice("Tenors with no rate are left out.", column=chosen[0])
    stated = {kind, draft.layout.get("quote"), said("quotes", _titles(table))}
    if choices.choose_instruments(draft, may_be_swaps=not stated & {"zero", "discount"}):
        kind = "par"
    timed, codes = _decide_tenor_column(draft, roles, chosen, prefer_codes=not kind)
    recurring = [each for each in roles.get("", []) if _are_recurring_dates(draft.table, each)]
    for column in [each for each in roles.get("date", []) + recurring if each != timed][:1]:
        draft.assign("date", column, FILE if "date" in roles else GUESS)
    for column in roles.get("compounding", [])[: draft.is_open("compounding")]:
        draft.assign("compounding", column, FILE)
    headings = [*table.header, *draft.table.row(0)]
    names = choices.choose_rows(draft, set(labels), labels, codes)
    kept = draft.table.columns[timed]
    if codes:
        texts = {code: codes[code].text for code in dict.fromkeys(kept)}
        draft.decide("tenors", "", texts, _decider(list(codes.values())))
        names = [kept[0], *names]
        kind = kind or codes[kept[0]].kind
    return _clues(draft, [labels[chosen[0]], *names], kind, codes.get(kept[0]), headings)


def _decide_rate_column(draft: Draft, roles: Roles) -> tuple[dict[int, str], str]:
    """The labels of the columns that might hold the rates, and the kind of the one that does."""
    table = draft.table
    if "bond" in roles and draft.is_open("heading", "rate"):
        raise table.error(
            "This is a table of bonds without prices, and so no curve can be built from it. "
            "Add a column of prices, or give the columns 'years, rate'."
        )
    keys = {*roles.get("time", [])[:1], *roles.get("date", [])[:1], *roles.get("money", [])}
    by_date = [column for column, heading in enumerate(table.header) if is_date(heading)]
    if not (candidates := roles.get("rate") or by_date or _columns_of_figures(table, keys)):
        raise table.error(
            f"No column holds rates. Name one with {column_flag('rate', 'HEADING')}. For the "
            "prices of bonds, add a column 'coupon', with 0 where they pay none."
        )
    labels = choices.column_labels(table, dict.fromkeys(candidates))
    factors = roles.get("discount", [])
    kinds = {each: "discount" if each in factors else kind_of(labels[each]) for each in candidates}
    first, *rest = choices.choose_columns(draft, labels, kinds)
    if candidates == by_date and [first, *rest] == by_date:
        draft.decide("across", "", "dates", FILE)
    elif rest:
        headings = [heading_of(table.header, column) for column in (first, *rest)]
        raise table.error(
            f"The columns {listed(headings)} all hold rates. Keep one, or choose it as in "
            f"{column_flag('rate', headings[-1])}."
        )
    else:
        role = "discount" if first in factors else "rate"
        draft.assign(role, first, FILE if "rate" in roles else GUESS)
        if "rate" not in roles:
            table.notice("Read this column as the rates.", column=first)
        # Of tables side by side, the second column of rates goes with the second of tenors.
        alike = [each for each, text in enumerate(table.header) if text == table.header[first]]
        for role in ("time", "date"):
            if len(roles.get(role, ())) == len(alike):
                roles[role] = [sorted(roles[role])[alike.index(first)]]
    return labels, kinds[first]


def _decide_tenor_column(
    draft: Draft, roles: Roles, rates: list[int], prefer_codes: bool
) -> tuple[int, dict[str, Tenor]]:
    """The column of tenors and, if they are codes or names, the tenor in each distinct cell."""
    table, timed = draft.table, roles.get("time", [])

    def named(column: int, most: int | None = 2_000) -> dict[str, Tenor]:
        cells = list(dict.fromkeys(table.columns[column]))[:most]
        found = {cell: tenor_in(cell) for cell in cells if not is_date(cell)}
        return {cell: tenor for cell, tenor in found.items() if tenor and not tenor.bare}

    def merit(column: int) -> tuple[int, int]:
        return sum(bool(tenor.kind) for tenor in named(column).values()), len(named(column))

    def is_all(column: int, count: int) -> bool:
        return count == min(2_000, len(set(table.columns[column])))

    if len(timed) > 1 and "date" not in roles:
        timed = [column for column in timed if not is_date(table.columns[column][0])]
    if timed and prefer_codes and draft.is_open("heading", "years"):  # they tell the kind of rate
        timed = [each for each in roles.get("", []) if is_all(each, merit(each)[0])] + timed
    others = [column for column in range(len(table.header)) if column not in rates]
    given = draft.layout.get("tenors") or {}
    if not timed and given:
        timed = [column for column in others if given.keys() & set(table.columns[column])]
    if timed:
        column, found = timed[0], named(timed[0])
        # Among a publisher's codes other series may stand, but among other words a slip may.
        are_codes = any(each.is_code or not each.exact for each in found.values())
        are_codes = are_codes and (is_all(column, len(found)) or 0 < merit(column)[0] == len(found))
        are_codes = are_codes and not any(map(str.isdecimal, table.columns[column]))
    elif others and merit(column := max(others, key=merit))[1]:
        are_codes = True
    elif "date" in roles:
        column, are_codes = roles["date"][0], False
    else:
        raise table.error(
            f"No column holds tenors. Name one with {column_flag('years', 'HEADING')}."
        )
    draft.assign("years", column, FILE if HEADINGS.role(table.header[column]) == "time" else GUESS)
    _decide_column_of_units(draft, column, roles.get("unit", []))
    if not (given or are_codes):
        return column, {}
    codes = named(column, None)
    if given:  # the layout settles the tenors, and a code may still tell the kind of rate
        codes = {cell: codes.get(cell) or Tenor(0) for cell in given}
    if rest := [cell for cell in dict.fromkeys(table.columns[column]) if cell not in codes]:
        table.notice(f"Left out the rows for {listed(rest)}, which have no tenor.", column=column)
        choices.keep(draft, column, codes)
    return column, codes


def _decide_column_of_units(draft: Draft, timed: int, headed: list[int]) -> None:
    """Beside bare tenors, a column may say whether each counts days, months or years."""
    table = draft.table
    if not re.fullmatch(r"\d+([.,]\d+)?", table.columns[timed][0]):
        return
    for column in (*headed, *range(timed + 1, len(table.header))[:1]):
        words = dict.fromkeys(table.columns[column])
        known = [each for each in words if each.isalpha() and tenor_years(f"1{each}")]
        # One letter all the way down, under another heading, may be how often a series is seen.
        if len(known) > 1 or (known and column in headed):
            notice = f"Read {listed(known)} as the units of the tenors."
            draft.decide("heading", "tenor unit", heading_of(table.header, column), GUESS, notice)


def _columns_of_figures(table: Table, keys: set[int]) -> list[int]:
    return [
        column
        for column, cells in enumerate(table.columns)
        if column not in keys and table.header[column] and any(map(is_figure, cells[:20]))
    ]


def _are_recurring_dates(table: Table, column: int) -> bool:
    cells = table.columns[column]
    is_number = cells[0].replace(".", "", 1).isdecimal()
    return not is_number and 2 * len(set(cells)) <= len(cells) and all(map(is_date, set(cells)))


def _titles(table: Table) -> list[str]:
    return [*table.title.splitlines(), table.sheet]


def _clues(
    draft: Draft, labels: list[str], kind: str, tenor: Tenor | None, headings: list[str]
) -> Clues:
    """The publisher is shown by its codes; or else by its marks; or else by its style of tenors."""
    table = draft.table
    publisher = publisher_of(replace(table, header=headings), PUBLISHERS)
    if tenor and tenor.publisher and (tenor.kind or not publisher.decisions):
        publisher = tenor.publisher
    if not (kind := kind or said("quotes", labels[1:])):
        kinds = {line: each for line in _titles(table) if (each := said("quotes", [line]))}
        for line in [line for line, each in kinds.items() if each == "forward"][:1]:
            hint = f"The title {quoted(line)} speaks of forward rates."
            if not draft.layout.get("quote"):
                advice = f"If these are none, pass {flag('quote')}."
                raise table.error(f"{choices.NO_FORWARDS} {hint} {advice}")
            table.notice(f"{hint} If these are forward rates, the curve is wrong.")
        kind = next((each for each in kinds.values() if each != "forward"), "")
    if kind == "forward":
        raise table.error(choices.NO_FORWARDS)
    return Clues([*labels, *_titles(table)], kind, publisher, bool(tenor and tenor.is_code))
