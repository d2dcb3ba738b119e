"""The first step in deciding a layout: which column plays which role."""

import re
from collections.abc import Callable, Mapping
from itertools import compress, islice

from analysis.errors import InputError
from analysis.files.layout import FILE, GUESS, Draft, Layout
from analysis.files.options import column_flag
from analysis.files.positions.habits import (
    FORM,
    HEADINGS,
    HOLDS,
    QUOTES,
    is_blank,
    looks_like_date,
    role_of,
    side_in,
)
from analysis.files.positions.rows import is_description
from analysis.files.tables.header import Expected
from analysis.files.tables.headings import heading_words
from analysis.files.tables.numerals import plain
from analysis.files.tables.table import Table, listed, quoted
from analysis.files.tables.words import is_frequency_word

Candidates = dict[str, list[int]]

WHEN = {"time", "term", "maturity", "payment date", "date", "quote date"}
_MONEY = {"amount", "face", "asset", "liability", "benefits"}
_OF_CASH_FLOWS = {"time", "date", "amount", "asset", "liability", "price", "quantity"}
_OF_CASH_FLOWS |= {"name", "id", "side", "currency", "discount spread"}
_NOT_OF_BONDS = {"", "description", "identifier", "issuer", "rate", "compounding", "cost"}
_NOT_OF_BONDS |= {"payment date", "date", *_MONEY - {"face"}}
# The choice between two columns for one of these changes no number.
_NO_CHOICE = {"name", "id", "side", "kind", "currency", "duration"}
_NO_CHOICE |= {"call", "index ratio", "sinking", "cap"}
# Whatever its heading, a column plays these roles if more than this share of its cells say so.
_KNOWN_BY_CELLS: dict[str, tuple[Callable[[str], object], float]] = {
    "frequency": (is_frequency_word, 0.5),
    "day count": (re.compile(r"(?i)(act|actual|30e?) ?/ ?(36\d|act).{0,12}").fullmatch, 0),
    "band": (re.compile("(?i)medium|intermediate").match, 0),
}


def expected_table(given: Layout) -> Expected:
    """How to find the table of positions in a file, given the headings that the user named."""
    named = {plain(heading): role for role, heading in given.headings.items() if heading}
    return Expected(
        lambda header: _fit(header, named) > 0, _advice(), lambda table: _fit(table.header, named)
    )


def _advice() -> str:
    return (
        "Cash flows need the columns 'time, amount' or 'date, amount'. Bonds need 'face, coupon, "
        "years' or 'coupon, maturity'. Name any other heading with "
        f"{column_flag('ROLE', 'HEADING')}, or in a layout. 'ratebook inspect' shows the columns."
    )


def _fit(header: list[str], named: Mapping[str, str]) -> int:
    """2 for a sure header, 1 for a list that may keep its coupons elsewhere, and otherwise 0."""
    roles = {named.get(plain(heading)) or role_of(heading) for heading in header if heading}
    when, priced = bool(roles & WHEN), bool(roles & {*QUOTES})
    if len(roles & {*_MONEY, "coupon"}) + when >= 2 and (when or "coupon" in roles):
        return 2
    labelled = priced or bool(roles & {"name", "id", "description", "identifier"})
    return int(("maturity" in roles and labelled) or (when and priced and "rate" in roles))


def decide_roles(draft: Draft) -> None:
    """Choose a column for each role. A notice tells of every choice that could change a number."""
    table, given = draft.table, draft.layout
    named = given.columns(table)
    found = _candidates(table, given)
    _sort_dates_from_terms(table, found)
    if found.keys().isdisjoint(("face", "asset", "liability")):
        _borrow(found, "amount", "benefits")
    usable = _as_bonds(draft, found) if _holds_bonds(found) else _as_cash_flows(draft, found)
    if "side" not in {*found, *given.headings} and (sides := side_columns(table, found)):
        usable["side"] = sides
    chosen = {role: _best(draft, role, columns, usable) for role, columns in usable.items()}
    # A column that the user calls the maturity may hold years. Its keys then follow its new role.
    plays = {column: role for role, column in chosen.items()}
    kept = {}
    for (role, key), decision in given.decisions.items():
        if role not in named or chosen.get(role) == named[role] or HOLDS[role] == "words":
            kept[role, key] = decision
        elif named[role] in plays:
            kept[plays[named[role]], key] = decision
    draft.layout = Layout(kept, draft.layout.questions)
    for role, column in chosen.items():
        is_plain = role_of(table.header[column]) and len(usable[role]) == 1
        draft.assign(role, column, FILE if is_plain else GUESS)


def require_roles(draft: Draft, given: Layout) -> None:
    """Ask about the roles, if the rows cannot be read with those that there are."""
    table, columns = draft.table, draft.layout.columns(draft.table)
    roles, are_flows = columns.keys(), columns.keys() & {"amount", "asset", "liability"}
    lacking = ""
    if not (are_flows or roles & {"face", "coupon", "maturity"}):
        lacking = "amount"
    elif not roles & ({"time", "date"} if are_flows else {"time", "term", "maturity"}):
        lacking = "time" if are_flows else "maturity"
    elif not (are_flows or roles & {"coupon", "maturity"}):
        lacking = "coupon"
    if lacking == "maturity" and lacking in map(role_of, table.header):
        question = (
            "No row has a maturity, so none can be valued as a bond. Fill in that column. If this "
            "is a fund that holds other funds, download the holdings of those instead."
        )
        draft.ask("heading", lacking, question)
    elif lacking and not draft.layout.obstacle:
        headings = listed(filter(None, table.header), 30)
        draft.ask(
            "heading", lacking, f"There is no {lacking!r} column among {headings}. {_advice()}"
        )
    elif not (expected_table(given).is_header(table.header) or given.get("complete")):
        draft.ask("heading", "", f"These are not clearly bonds or cash flows. {_advice()}")
    first_roles: dict[int, str] = {}
    for (role, key), decision in draft.layout.decisions.items():
        if role and role not in draft.layout.headings:
            question = f"No column is the {role}. Give its heading in {decision.place}."
            draft.ask("heading", role, question)
        elif key == "heading" and role in columns and HOLDS[role] != "words" and decision.place:
            other = first_roles.setdefault(columns[role], role)
            if other != role and {role, other} != {"coupon", "yield"}:
                raise InputError(f"{decision.place}: This heading is already that of the {other}.")


def _candidates(table: Table, given: Layout) -> Candidates:
    """The columns for each role, the best first."""
    own, found = given.columns(table), Candidates()
    displaced = {*given.headings, *(rival for role in own for rival in FORM.rivals.get(role, ()))}
    ranks = [(not role, rank) for role, rank in map(HEADINGS.meaning, table.header)]
    for column in sorted(range(len(ranks)), key=ranks.__getitem__):
        if (role := role_of(table.header[column])) not in displaced and column not in own.values():
            found.setdefault(role, []).append(column)
    for role, columns in found.items():
        filled = [column for column in columns if not all(map(is_blank, table.columns[column]))]
        found[role] = filled or columns * (role in (*_MONEY, "time", "term", "coupon"))
    return {role: each for role, each in found.items() if each} | {r: [c] for r, c in own.items()}


def _sample(table: Table, column: int) -> list[str]:
    return list(islice((text for text in table.columns[column] if not is_blank(text)), 1_000))


def _sort_dates_from_terms(table: Table, found: Candidates) -> None:
    """A heading such as `maturity` may stand over dates or over years. Its cells tell which."""
    timed = [(role, each) for role in ("time", "maturity", "term") for each in found.pop(role, [])]
    for role, column in timed:
        words = " ".join(heading_words(table.header[column]))
        has_dates = any(map(looks_like_date, set(table.columns[column])))
        if has_dates and not re.search(r"\bdays?\b|天", words):
            is_first = role == "maturity" and any(old == "time" for old, _ in timed)
            found.setdefault("maturity", []).insert(0 if is_first else len(timed), column)
        else:
            is_term = role == "maturity" and not re.search(r"\bdate\b|日", words)
            found.setdefault("time" if is_term else role, []).append(column)
    # A `time period` is the date of a quote, unless it holds small numbers.
    for column in [] if timed else found.get("quote date", [])[:1]:
        if all(re.fullmatch(r"\d\d?([.,]\d+)?", text) for text in _sample(table, column)):
            _borrow(found, "time", "quote date")


def _holds_bonds(found: Candidates) -> bool:
    if "coupon" in found:
        return True
    if "amount" in found:  # a schedule may show the principal in each payment
        return "rate" in found and ("face" in found or "maturity" in found)
    has_terms = "face" in found or "maturity" in found or "rate" in found
    return has_terms and "asset" not in found and "liability" not in found


def _borrow(found: Candidates, role: str, *lenders: str) -> None:
    """If no column has `role`, give it those of the first of `lenders` that has any."""
    for lender in lenders:
        if not found.get(role) and found.get(lender):
            found[role] = found.pop(lender)


def _as_bonds(draft: Draft, found: Candidates) -> Candidates:
    table = draft.table

    def headed(role: str, test: Callable[[str], object]) -> list[int]:
        return [column for column in found.get(role, []) if test(plain(table.header[column]))]

    _borrow(found, "coupon", "rate")
    if "face" in found:
        found.setdefault("payment", headed("amount", lambda heading: "payment" in heading))
    if "maturity" in found:  # in a list of securities, a bare `value` is what the holding is worth
        found["amount"] = headed("amount", lambda heading: not heading.startswith("value"))
        found["description"] = found.get("description", []) + headed("", is_description)
        found[""] = headed("", lambda heading: not is_description(heading))
        _borrow(found, "name", "description")
        _borrow(found, "id", "identifier", "issuer")
    else:
        _borrow(found, "price", "cost")
    _borrow(found, "face", "amount")
    if found.keys().isdisjoint(("time", "term", "maturity")):
        if "original term" in found and "payment date" not in found:
            _borrow(found, "term", "original term")
        else:
            _borrow(found, "maturity", "payment date", "date")
    _borrow(found, "quote date", "date")
    for role, (test, share) in _KNOWN_BY_CELLS.items():
        if role not in {*found, *draft.layout.headings}:
            found[role] = _unlabelled(table, found, test, share)
    if not found.get("frequency") and "compounding" in found:
        heading = table.header[found["compounding"][0]]
        question = f"If {quoted(heading)} gives the coupons a year, call it 'frequency'."
        draft.ask("heading", "frequency", f"{question} Otherwise remove it.")
    return {role: each for role, each in found.items() if each and role not in _NOT_OF_BONDS}


def _as_cash_flows(draft: Draft, found: Candidates) -> Candidates:
    for column in found.get("rate", []) + found.get("frequency", []):
        question = (
            f"With the column {quoted(draft.table.header[column])}, the rows could be cash flows "
            "or bonds. For bonds, name the columns 'face' and 'coupon'. For cash flows, remove it."
        )
        draft.ask("heading", "coupon", question)
    _borrow(found, "time", "term")
    found["date"] = found.get("payment date") or found.get("date", [])
    _borrow(found, "date", "maturity", "quote date")
    _borrow(found, "price", "full price", "row price", "cost")
    usable = _OF_CASH_FLOWS - {"date" if "time" in found else ""}
    usable -= {"asset", "liability"} if "amount" in found else set()
    return {role: each for role, each in found.items() if each and role in usable}


def side_columns(table: Table, found: Candidates | None = None) -> list[int]:
    """Whatever its heading, a column that speaks of assets and liabilities gives the side."""
    found = _candidates(table, Layout()) if found is None else found
    return found.get("side") or _unlabelled(table, found, lambda t: len(t) > 1 and side_in(t))


def _unlabelled(
    table: Table, found: Candidates, test: Callable[[str], object], share: float = 0
) -> list[int]:
    """The first column with no clear heading where more than `share` of the cells pass `test`."""
    vague = ("kind", "compounding", "rate type", "repayment", "convention", "direction", "")
    for column in (column for role in vague for column in found.get(role, [])):
        cells = _sample(table, column)
        # One letter proves nothing: A- is a credit rating, and not 'annual' or 'asset'.
        words = {text for text in set(cells) if not re.fullmatch(r"\W*\w\W*", text) and test(text)}
        if sum(text in words for text in cells) > share * len(cells):
            return [column]
    return []


def _best(draft: Draft, role: str, columns: list[int], found: Candidates) -> int:
    table = draft.table

    def weakness(column: int) -> int:
        cells = table.columns[column]
        if HOLDS[role] == "price":  # a closing price is all zeros until the market has closed
            return not re.search("[1-9]", "".join(_sample(table, column)))
        if role == "face":  # a 'current face' is given only for what amortizes
            cells = list(compress(cells, table.columns[found.get("maturity", [column])[0]]))
            return 2 * cells.count("") > len(cells)
        return -len(set(cells)) if role == "currency" else 0  # one may be that of the whole fund

    first, *others = sorted(columns, key=weakness) if columns[1:] else columns
    if others and role not in _NO_CHOICE:
        heading, other = table.header[first], table.header[others[0]]
        choose = column_flag(role, "HEADING")
        if role not in _MONEY - {"face"} and heading_words(heading) != heading_words(other):
            table.notice(
                f"Took the {role} from {quoted(heading)}, and not from {quoted(other)}. "
                f"To choose another column, pass {choose}."
            )
        elif table.columns[first] != table.columns[others[0]]:
            question = (
                f"{quoted(other)} means the same as {quoted(heading)}. Keep one of the two, or "
                f"choose with {choose}. Of two equal headings, the second is {other}#2."
            )
            draft.ask("heading", role, question)
    return first
