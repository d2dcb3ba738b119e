"""The keys of a layout that nobody gave, decided from the table as a whole. See `units` for rates.

Each guess settles one key, or asks the user. None of them reads a row for its own sake.
"""

import re
from collections import Counter

import numpy as np

from analysis.errors import InputError
from analysis.files.layout import FILE, GUESS, Draft
from analysis.files.options import Options, column_flag, flag
from analysis.files.positions.bonds import has_dates, stated_date
from analysis.files.positions.habits import HOLDS, PRICES, QUOTES, WORDS, is_blank, repayment_in
from analysis.files.positions.rows import Rows
from analysis.files.tables import columns, dates
from analysis.files.tables.headings import heading_unit, heading_words
from analysis.files.tables.numerals import EITHER_WAY, periods_a_year, plain
from analysis.files.tables.table import quoted
from analysis.valuation import CONVENTIONS, DEFAULT_CONVENTION
from analysis.valuation.arrays import Floats

_FACES_OF_A_UNIT = (1, 10, 25, 100, 1_000)
_USUAL_ORDER = {"us-treasury": "month", "us-corporate": "month", "uk-gilt": "day"}


def decide_decimal_mark(draft: Draft) -> None:
    """Whether 1,234 is above a thousand. The table's other numbers tell, or else its delimiter."""
    table, roles = draft.table, draft.layout.columns(draft.table)
    kinds = ("time", "money", "price", "rate", "frequency")
    marks = columns.marks_shown(table, (roles[role] for role in roles if HOLDS[role] in kinds))
    if len(marks) == 1:
        draft.decide("decimal mark", "", marks.pop(), FILE)
    elif marks or table.delimiter == ";":
        draft.decide("decimal mark", "", columns.UNCLEAR, GUESS)
    else:
        shapes = (shape for column in roles.values() for shape in table.shapes(column))
        matters = table.delimiter == "\t" and any(map(EITHER_WAY.search, shapes))
        notice = "Read numbers such as 1,234 with '.' as the decimal mark." * matters
        draft.decide("decimal mark", "", columns.POINT, GUESS, notice)


def decide_the_rest(draft: Draft, options: Options) -> None:
    """Each guess sees what those before it have decided."""
    steps = [_convention, _date_orders, _time_units, _frequency_units, _currency]
    if Rows(draft.table, draft.layout).are_bonds:
        steps += [_dates_or_terms, _history, _daily_prices, _price_units, _sizes, _zero_coupons]
    for step in steps:
        step(draft, Rows(draft.table, draft.layout), options)


def _convention(draft: Draft, rows: Rows, options: Options) -> None:
    stated = set(map(plain, set(rows.cells("convention")))) & CONVENTIONS.keys()
    if len(stated) > 1:
        question = "A file takes one convention. Give 'frequency' and 'day count' columns instead."
        draft.ask("convention", "", question)
    elif stated:
        draft.decide("convention", "", stated.pop(), FILE)
    else:
        draft.drop("convention")
        draft.decide("convention", "", DEFAULT_CONVENTION, GUESS)


def _date_orders(draft: Draft, rows: Rows, options: Options) -> None:
    """01/02/2024 is settled by a date such as 31/01/2024 in any column, or by the market."""
    dated = [role for role in rows.roles if HOLDS[role].startswith("date")]
    shown = {role: dates.orders_shown(rows.cells(role)) for role in dated}
    proved = {order for proofs, _ in shown.values() for order in proofs}
    usual = next(iter(proved)) if len(proved) == 1 else ""
    usual = usual or _USUAL_ORDER.get(rows.layout.get("convention"), "")
    for role, (proofs, doubts) in shown.items():
        if len(proofs) > 1:
            draft.ask(
                "dates",
                role,
                f"{quoted(proofs['day'])} and {quoted(proofs['month'])} put day and month in "
                "different orders. Write all dates as 2024-12-31.",
            )
        elif proofs or not doubts:
            draft.decide("dates", role, f"{min(proofs)} first" if proofs else dates.EVIDENT, FILE)
        elif order := dates.likely_order(doubts) or usual:
            notice = f"Read {quoted(doubts[0])} and the rest with the {order} first."
            draft.decide("dates", role, f"{order} first", GUESS, notice)
        else:
            question = (
                f"The day and month of {quoted(doubts[0])} could be swapped, and no other date "
                f"tells which is first. A US {flag('convention')} reads the month first, and "
                "uk-gilt the day."
            )
            draft.ask("dates", role, question, "day first")


def _time_units(draft: Draft, rows: Rows, options: Options) -> None:
    names = {per_year: name for name, per_year in columns.TIME_UNITS.items()}
    for role in (role for role in rows.roles if HOLDS[role].endswith("time")):
        words = heading_words(rows.heading(role))
        if stated := periods_a_year(words, 0) or (
            12 if "月数" in words else 365 * ("天数" in words)
        ):
            draft.decide("unit", role, names[stated], FILE)
            continue
        bare = rows.figures(role)[rows.figures(role) <= 1_000]  # a larger one is a date
        peak = np.max(bare, initial=0)
        # Loans run for 36, 60 or 360 months, and seldom for more than 35 years.
        like_months = peak and not np.any(np.mod(bare, 6)) and _has_instalments(rows)
        if peak > (35 if like_months else 100 if rows.are_bonds else 150):
            question = (
                f"A time of {peak:g} may count months or days, and not years. Put the unit in the "
                f"heading, as in '{rows.heading(role)} (months)'."
            )
            draft.ask("unit", role, question, "months")
        notice = ""
        if words == ["period"]:
            notice = "Read each period as a year. If it is not, give the years."
        elif (like_months and peak != 30) or (rows.are_bonds and peak > 50):
            notice = "The heading has no unit, so these are read as years, and not as months."
        draft.decide("unit", role, "years", GUESS if peak else FILE, notice)


def _frequency_units(draft: Draft, rows: Rows, options: Options) -> None:
    for role in (role for role in rows.roles if HOLDS[role] == "frequency"):
        words = " ".join(heading_words(rows.heading(role)))
        unit = (
            "months" if re.search("month|月", words) else "days" * bool(re.search("day|天", words))
        )
        if not unit and re.search(r"period\b", words):  # 182 counts days, but 6 may count months
            unit = "days"
            if 0 < np.nan_to_num(rows.figures(role)).max() <= 12:
                draft.ask("unit", role, "These may be months or payments a year.", "months")
        draft.decide("unit", role, unit or "a year", FILE)


def _has_instalments(rows: Rows) -> bool:
    ways = {repayment_in(text) for each in rows.word_columns for text in rows.table.shapes(each)}
    is_monthly = rows.where("frequency", lambda text: re.match("12$|month|.?月", plain(text))).any()
    is_loan = (
        "loan" in plain(rows.heading("term") + rows.heading("face")) or "payment" in rows.roles
    )
    return bool(ways & {"level", "equal principal"}) or is_loan or bool(is_monthly)


def _currency(draft: Draft, rows: Rows, options: Options) -> None:
    counts = Counter(text for text in rows.cells("currency") if text)
    known = [text for text, _ in counts.most_common() if not is_blank(text)]
    if known:
        draft.decide("only", "currency", plain(known[0]), FILE)


def _dates_or_terms(draft: Draft, rows: Rows, options: Options) -> None:
    """With no day to count dates from, the years beside them will do if they are those left."""
    term = rows.first("time", "term")
    has_a_day = options.as_of or rows.first("settlement", "quote date") or stated_date(rows)
    if has_a_day or not term or "maturity" not in rows.roles:
        return
    quiet = rows.quietly()
    try:
        years = quiet.times(term)
        began = quiet.days("maturity", 1990).astype(float) / 365.25 - years
        issued = quiet.days("issue date", 1950)
    except InputError:
        began, issued = np.zeros(len(rows)), np.full(len(rows), "NaT", "datetime64[D]")
    known = np.abs(began) < 1_000
    if not np.isnat(issued).all():
        are_left = np.mean(np.abs(began - issued.astype(float) / 365.25) < 0.1) < 0.5
    else:  # the years left to run all count from one day
        are_left = np.ptp(began[known] if known.any() else [0]) < (1.1 if term == "time" else 0.1)
        are_left &= term == "time" or len(set(rows.cells(term))) > 1
    if are_left and draft.drop("maturity"):
        message = f"With no {flag('as_of')}, the years to run are used in place of these dates."
        rows.notice(message, "maturity")


def _history(draft: Draft, rows: Rows, options: Options) -> None:
    """Whether the table lists the same bonds day after day."""
    if "quote date" in rows.roles and draft.is_open("history"):
        # Several lots of one bond, each with the day of its purchase, have a size.
        are_lots = rows.first("face", "quantity") and "trade" in rows.heading("quote date").lower()
        bonds = zip(
            rows.labels("name", "id"), *map(rows.cells, ("coupon", "maturity")), strict=True
        )
        recur = len(set(rows.cells("quote date"))) > 1 and 2 * len(set(bonds)) <= len(rows)
        draft.decide("history", "", recur and not are_lots, GUESS)


def _daily_prices(draft: Draft, rows: Rows, options: Options) -> None:
    """Some lists have a column of prices for each day, with the date as its heading."""
    header, day = rows.table.header, options.as_of or stated_date(rows)
    daily = [i for i in rows.marking("") if dates.is_date(header[i]) or "price" in plain(header[i])]
    if daily and not rows.first(*QUOTES) and not rows.layout.get("complete"):
        if chosen := [each for each in daily if day and dates.date_in(header[each]) == day]:
            draft.assign("price", chosen[0], GUESS)
        else:
            example = column_flag("price", header[daily[-1]])
            rows.notice(
                f"No column was read as the price. To use one, pass a flag such as {example}."
            )
    of_yield = plain(rows.heading("yield")).replace("offer", "ask")
    for side, other in (("ask", "bid"), ("bid", "ask")):
        if side in rows.roles and side in of_yield and other not in of_yield:
            draft.drop(other)


def _price_units(draft: Draft, rows: Rows, options: Options) -> None:
    dated = has_dates(rows, options)
    for role in (role for role in PRICES if role in rows.roles):
        heading = plain(rows.heading(role))
        says = (
            "clean"
            if WORDS["clean"].search(heading)
            else "full" * bool(WORDS["full"].search(heading))
        )
        if role == "price":
            notice = (
                "Read as clean prices per 100 of face, so accrued interest is added. If they "
                f"include it, pass {column_flag('full price', rows.heading(role))}."
            )
            basis = says or ("clean" if dated else "full")
            draft.decide(
                "basis", role, basis, FILE if says else GUESS, notice * (dated and not says)
            )
        is_clean = (
            role in ("clean price", "ask", "bid") or draft.layout.get("basis", role) == "clean"
        )
        says_per_100 = heading_unit(heading) == "%" or re.search("100|百元|percentage", heading)
        if role == "row price":
            draft.decide("unit", role, "per face", FILE)
        elif found := _odd_price_unit(rows, role, dated, is_clean or dated, options):
            draft.decide("unit", role, found[0], GUESS, found[1])
        elif re.search(r"(?<!\d)32(?!\d)", heading) or rows.layout.get("prices") == "32nds":
            draft.decide("unit", role, "32nds" if "32" in heading else "per 100", FILE)
        else:
            unit = "per 100" if is_clean or dated or says_per_100 else "per face"
            draft.decide("unit", role, unit, FILE if is_clean or says_per_100 else GUESS)


def _odd_price_unit(
    rows: Rows, role: str, dated: bool, usually_per_100: bool, options: Options
) -> tuple[str, str] | None:
    """The unit of prices that cannot be what they usually are, and the notice that says so."""
    given, has_faces = rows.figures(role) > 0, "face" in rows.roles
    if not given.any():
        return None
    quotes, faces = rows.figures(role)[given], np.abs(rows.figures("face"))[given]
    pays = np.nan_to_num(rows.figures("coupon")) > 0
    is_low = role in ("ask", "bid") and quotes.max() < 25 and not pays.any()
    if is_low and np.nanmax(_years(rows, options), initial=0) < 1.02:
        return "discount", "Read as the discount rates of bills, on a year of 360 days."
    with np.errstate(all="ignore"):
        ratios = _finite(rows.figures("market value")[given] / (faces * quotes))
        shares = quotes / faces
    if quotes.max() <= 2 and ratios.size and (np.abs(ratios - 1) < 0.1).all() and (faces > 2).all():
        return "per 1", "The market values show that a price of 0.98 here means 98 per 100."
    is_round_one = not (has_faces or dated) and quotes.min() >= 0.1 and quotes.max() <= 2
    # Per 100, such a price would be a yield of more than 50%.
    if is_round_one and (pays[given] | (quotes / 100 < 1.5 ** -_years(rows, options)[given])).any():
        return "per 1", "These are too low to be per 100, so 0.98 is read as 98 per 100."
    if usually_per_100 and quotes.min() > 400:
        if ((shares > 0.2) & (shares < 2)).all():
            return (
                "per face",
                "These are too high to be per 100, so each is read as the price of its row's face.",
            )
        if dated and not has_faces and 700 < np.median(quotes) < 1_300:
            return (
                "per 1000",
                "These are too high to be per 100, so they are read as per 1,000 of face.",
            )
    return None


def _years(rows: Rows, options: Options) -> Floats:
    """About how long each row has to run, or NaN if that cannot be told yet."""
    quiet, day = rows.quietly(), options.as_of or stated_date(rows)
    try:
        if "maturity" not in rows.roles:
            return quiet.times(rows.first("time", "term"))
        start = (
            np.datetime64(day) if day else quiet.days(rows.first("settlement", "quote date"), 1970)
        )
        return (quiet.days("maturity", 1990) - start) / np.timedelta64(365, "D")
    except InputError:
        return np.full(len(rows), np.nan)


def _sizes(draft: Draft, rows: Rows, options: Options) -> None:
    """How large each holding is, and what its market value is good for."""
    price, value = rows.first(*QUOTES), rows.first("clean value", "market value")
    usual = 1_000 if rows.layout.get("unit", price) == "per 1000" else 100
    faces, held, gives = rows.figures("face"), rows.figures("quantity"), "check"
    with np.errstate(all="ignore"):
        implied = usual * rows.figures("market value") / rows.figures(price)
        per_unit, per_face = _median(implied / held), _median(implied / faces)
        in_range = 20 < _median(100 * np.abs(rows.figures(value) / faces)) < 200
    if "face" in rows.roles:
        # Faces that rise in step with the quantities have been multiplied by them already.
        in_step = any(np.allclose(faces, unit * held, rtol=1e-3) for unit in _FACES_OF_A_UNIT)
        if ((in_step and np.ptp(held) > 0) or 0.85 < per_face < 1.15) and draft.drop("quantity"):
            rows.notice(
                "The face is already that of the whole holding, so this is not used.", "quantity"
            )
        elif rows.layout.by("heading", "quantity") in (FILE, GUESS):
            rows.notice(
                "Each face is multiplied by this. If the face is already that of the whole "
                f"holding, pass {column_flag('quantity')}",
                "quantity",
            )
        is_priced = any(
            rows.where(role, WORDS["figure"].search).any() for role in (*QUOTES, "yield")
        )
        gives = "price" if in_range and not is_priced and has_dates(rows, options) else gives
    elif "quantity" in rows.roles:
        for unit in (unit for unit in _FACES_OF_A_UNIT if 0.85 < per_unit / unit < 1.15):
            notice = f"The market values show that each unit is {unit:,} of face."
            draft.decide("unit face", "", unit, GUESS, notice)
        notice = (
            f"There is no face column, so each unit is read as {usual:,} of face. If the quantity "
            f"is the face value held, pass {column_flag('face', rows.heading('quantity'))}."
        )
        draft.decide("unit face", "", usual, GUESS, notice)
    else:
        can_tell = "maturity" in rows.roles and _median(rows.figures("market value")) > 0
        if (
            can_tell
            and rows.first(*QUOTES, "yield")
            and not (np.abs(implied / usual - 1) < 0.1).all()
        ):
            gives, value = "face", "market value"
        notice = f"There is no face column, so each row is read as {usual:,} of face."
        is_from_values = (rows.layout.get("gives", "market value") or gives) == "face"
        draft.decide("unit face", "", usual, GUESS, notice * (not is_from_values))
    notices = {
        ("face", "market value"): "There is no face column, so each face is the one that makes the "
        f"holding worth this, with its accrued interest. For {usual:,} of each, pass "
        f"{column_flag('market value')}.",
        ("price", "clean value"): "There are no prices, so these values give them.",
        ("price", "market value"): "There are no prices, so these values give them. They are taken "
        "to include accrued interest. If they do not, pass "
        f"{column_flag('clean value', rows.heading(value))}.",
    }
    if value:
        draft.decide("gives", value, gives, GUESS, notices.get((gives, value), ""))


def _zero_coupons(draft: Draft, rows: Rows, options: Options) -> None:
    """Whether a dated list with prices and no coupons is one of bills or of strips."""
    price = rows.first(*QUOTES)
    if "coupon" in rows.roles or "maturity" not in rows.roles or not price:
        return
    years, notice = _years(rows, options), ""
    prices = rows.figures(price)[np.argsort(years)]
    # Strips of principal cost a little more than strips of coupons that fall due with them.
    falling = (prices <= 1.05 * np.minimum.accumulate(prices)).all() and prices[-1] < 0.9 * prices[
        0
    ]
    if np.isnan(years).all():
        return
    if (years < 1.02).all():
        notice = (
            "No row has a coupon and all mature within about a year, so they are read as bills."
        )
    elif len(rows.roles) == 2 and len(rows) >= 5 and falling and prices.max() <= 100:
        notice = (
            "There are no coupons and the prices fall with maturity, so the rows are read as "
            "zero-coupon bonds. If they do pay coupons, add a 'coupon' column."
        )
    draft.decide("zero coupons", "", bool(notice), GUESS, notice)


def _finite(values: Floats) -> Floats:
    return values[np.isfinite(values)]


def _median(values: Floats) -> float:
    return float(np.median(finite)) if (finite := _finite(values)).size else np.nan
