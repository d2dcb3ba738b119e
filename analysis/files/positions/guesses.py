"""The keys of a layout that nobody gave, guessed from the whole table. `units` does the rates."""

import re
from collections import Counter

import numpy as np

from analysis.errors import InputError
from analysis.files.layout import FILE, GUESS, Draft
from analysis.files.options import Options, column_flag, flag
from analysis.files.positions.bonds import has_dates, stated_date
from analysis.files.positions.habits import HOLDS, QUOTES, WORDS, is_blank, said_by_heading
from analysis.files.positions.rows import Rows
from analysis.files.tables import columns, dates
from analysis.files.tables.headings import heading_words
from analysis.files.tables.numerals import EITHER_WAY, POINT, UNCLEAR, periods_a_year, plain
from analysis.valuation import CONVENTIONS, DEFAULT_CONVENTION
from analysis.valuation.arrays import Floats

_FACES_OF_A_UNIT = (1, 10, 25, 100, 1_000)
_USUAL_ORDER = {"us-treasury": "month", "us-corporate": "month", "uk-gilt": "day"}
_ODD_PRICES = {
    "discount": "Read as the discount rates of bills, on a year of 360 days.",
    "per 1": "These are too low to be per 100, so 0.98 is read as 98 per 100.",
    "per face": "These are too high to be per 100, so each is read as the price of its row's face.",
    "per 1000": "These are too high to be per 100, so they are read as per 1,000 of face.",
}


def decide_decimal_mark(draft: Draft) -> None:
    """Whether 1,234 is above a thousand. The table's other numbers tell, or else its delimiter."""
    table, rows = draft.table, Rows(draft.table, draft.layout)
    numeric = [rows.roles[role] for role in rows.holding("time", "money", "price", "rate")]
    if len(marks := columns.marks_shown(table, numeric)) == 1:
        draft.decide("decimal mark", "", marks.pop(), FILE)
    elif marks or table.delimiter == ";":
        draft.decide("decimal mark", "", UNCLEAR, GUESS)
    elif table.delimiter == "\t" and any(EITHER_WAY.search(str(table.shapes(i))) for i in numeric):
        notice = "Read numbers such as 1,234 with '.' as the decimal mark."
        draft.decide("decimal mark", "", POINT, GUESS, notice)
    draft.decide("decimal mark", "", POINT, GUESS)


def decide_the_rest(draft: Draft, options: Options) -> None:
    """Each guess sees what those before it decided, and does nothing to a key that is settled."""
    steps = [_convention_and_currency, _date_orders, _time_units]
    if Rows(draft.table, draft.layout).are_bonds:
        steps += [_dates_or_terms, _days_of_prices, _price_units, _faces, _zero_coupons]
    for step in steps:
        with np.errstate(all="ignore"):
            step(draft, Rows(draft.table, draft.layout), options)


def _convention_and_currency(draft: Draft, rows: Rows, options: Options) -> None:
    stated = set(map(plain, set(rows.cells("convention")))) & CONVENTIONS.keys()
    if len(stated) > 1:
        question = "A file takes one convention. Give 'frequency' and 'day count' columns instead."
        draft.ask("convention", "", question)
    elif stated:
        draft.decide("convention", "", stated.pop(), FILE)
    else:
        draft.drop("convention")
        draft.decide("convention", "", DEFAULT_CONVENTION, GUESS)
    for text, _ in Counter(rows.cells("currency")).most_common(20):
        if not is_blank(text):
            draft.decide("only", "currency", plain(text), FILE)


def _date_orders(draft: Draft, rows: Rows, options: Options) -> None:
    """01/02/2024 is settled by a date such as 31/01/2024 in any column, or by the market."""
    cells = {role: rows.cells(role) for role in rows.holding("date", "date or time")}
    proved = {order for each in cells.values() for order in dates.orders_shown(each)[0]}
    usual = min(proved) if len(proved) == 1 else _USUAL_ORDER.get(rows.layout.get("convention"), "")
    mend = f"A US {flag('convention')} reads the month first, and uk-gilt the day."
    for role, each in cells.items():
        draft.decide_dates(role, each, usual, GUESS, mend)


def _time_units(draft: Draft, rows: Rows, options: Options) -> None:
    for role in rows.holding("time", "date or time", "frequency"):
        if unit := said_by_heading(role, "unit", rows.heading(role)):
            draft.decide("unit", role, unit, FILE)
    for role in rows.holding("frequency"):
        if re.search(r"period\b", plain(rows.heading(role))):  # 182 counts days, but what does 6?
            if 0 < np.nan_to_num(rows.figures(role)).max() <= 12:
                draft.ask("unit", role, "These may be months or payments a year.", "months")
            draft.decide("unit", role, "days", GUESS)
        draft.decide("unit", role, "a year", FILE)
    for role in (role for role in rows.holding("time") if draft.is_open("unit", role)):
        heading, bare = rows.heading(role), rows.figures(role)
        peak = (bare := bare[bare <= 1_000]).max(initial=0)  # a larger one is refused as a date
        # Loans run for 36, 60 or 360 months, and seldom for more than 35 years.
        like_months = peak not in (0, 30) and not (bare % 6).any() and _has_instalments(rows)
        longest = 150 if not rows.are_bonds else 50 if role == "term" and peak != 100 else 100
        is_the_life = rows.first("maturity", "time", "term") == role == "term"
        doubtful = 0 if is_the_life else 30 if rows.are_bonds else longest
        # A bill runs for a year at most.
        bills = rows.saying(WORDS["bill"], rows.name_columns + rows.word_columns)
        long_bills = bills & (rows.figures("coupon") == 0) & (rows.figures(role) > 2)
        if peak and _has_column_of_units(rows):
            question = "Another column gives the unit of these. Write it in each, as in 18M."
            draft.ask("unit", role, question, "months")
        elif peak > (35 if like_months else longest) or (peak and long_bills.any()):
            question = f"A time of {peak:g} may count months or days. Put its unit in the heading."
            draft.ask("unit", role, question, "months")
        elif plain(heading) == "period" or like_months or peak > doubtful:
            notice = "The heading has no unit. Read each period as a year, and not as a month."
            draft.decide("unit", role, "years", GUESS, notice)
        draft.decide("unit", role, "years", GUESS if peak else FILE)
    for role in rows.holding("date or time"):
        draft.decide("unit", role, "years", FILE)


def _has_column_of_units(rows: Rows) -> bool:
    headed = (i for i in rows.marking("") if re.search("unit|单位", plain(rows.table.header[i])))
    return any(periods_a_year([word]) > 1 for i in headed for word in rows.wording(i).split())


def _has_instalments(rows: Rows) -> bool:
    labels = [*rows.word_columns, *rows.name_columns]
    words = [*rows.table.header, *set(rows.cells("frequency")), *map(rows.wording, labels)]
    return "payment" in rows.roles or bool(WORDS["instalments"].search(plain("\n".join(words))))


def _dates_or_terms(draft: Draft, rows: Rows, options: Options) -> None:
    """With no day to count dates from, the years beside them will do if they are those left."""
    term = rows.first("time", "term")
    has_a_day = options.as_of or rows.first("settlement", "quote date") or stated_date(rows)
    if has_a_day or not term or "maturity" not in rows.roles:
        return
    began = _roughly(rows, "maturity") - _roughly(rows, term)
    if not np.isnan(issued := _roughly(rows, "issue date")).all():
        are_left = bool(np.mean(np.abs(began - issued) < 0.1) < 0.5)
    else:  # the years left to run all count from one day
        gap = np.nanmax(np.abs(began - _median(began)), initial=0)
        are_left = gap < (1.1 if term == "time" else 0.05) and len(set(rows.cells(term))) > 1
    are_left |= bool(WORDS["time left"].search(" ".join(heading_words(rows.heading(term)))))
    if are_left and draft.drop("maturity"):
        message = f"With no {flag('as_of')}, the years to run are used in place of these dates."
        rows.notice(message, "maturity")


def _days_of_prices(draft: Draft, rows: Rows, options: Options) -> None:
    """Some lists give the same bonds day after day, in rows or in columns headed by dates."""
    if "quote date" in rows.roles:
        # Several lots of one bond, each with the day of its purchase, have a size.
        are_lots = rows.first("face", "quantity") and "trade" in rows.heading("quote date").lower()
        terms = rows.labels(), rows.cells("coupon"), rows.cells("maturity")
        recur = 2 * len(set(zip(*terms, strict=True))) <= len(rows) and not are_lots
        draft.decide("history", "", recur and len(set(rows.cells("quote date"))) > 1, GUESS)
    header, day = rows.table.header, options.as_of or stated_date(rows)
    daily = [i for i in rows.marking("") if dates.is_date(header[i]) or "price" in plain(header[i])]
    if daily and not rows.first(*QUOTES) and not rows.layout.get("complete"):
        if chosen := [each for each in daily if day and dates.date_in(header[each]) == day]:
            draft.assign("price", chosen[0], GUESS)
        else:
            named = column_flag("price", header[daily[-1]])
            rows.notice(f"No column was read as the price. To use one, pass, say, {named}.")


def _price_units(draft: Draft, rows: Rows, options: Options) -> None:
    dated, of_yield = has_dates(rows, options), plain(rows.heading("yield")).replace("offer", "ask")
    for role in rows.holding("price"):
        heading = rows.heading(role)
        if role == "price" and (basis := said_by_heading(role, "basis", heading)):
            draft.decide("basis", role, basis, FILE)
        is_clean = role in ("clean price", "ask", "bid")
        is_clean |= draft.layout.get("basis", role) == "clean"
        if role == "row price":
            draft.decide("unit", role, "per face", FILE)
        elif unit := _odd_price_unit(rows, role, dated or is_clean, options):
            draft.decide("unit", role, unit, GUESS, _ODD_PRICES[unit])
        elif unit := said_by_heading(role, "unit", heading):
            draft.decide("unit", role, unit, FILE)
        unit = (
            "per 100" if is_clean or dated or rows.layout.get("prices") == "32nds" else "per face"
        )
        draft.decide("unit", role, unit, FILE if is_clean else GUESS)
    if "price" in rows.roles and dated:
        named = column_flag("full price", rows.heading("price"))
        notice = (
            f"Read as clean prices per {_usual_face(draft, 'price'):,} of face, so accrued "
            f"interest is added. If they include it, pass {named}."
        )
        draft.decide("basis", "price", "clean", GUESS, notice)
    elif "price" in rows.roles:
        draft.decide("basis", "price", "full", GUESS)
    for side, other in (("ask", "bid"), ("bid", "ask")):  # use the side that the yield is for
        if side in rows.roles and side in of_yield and other not in of_yield:
            draft.drop(other)


def _odd_price_unit(rows: Rows, role: str, are_per_100: bool, options: Options) -> str:
    """The unit of prices that cannot be what they usually are, or nothing."""
    quotes, faces = (
        np.where(rows.figures(role) > 0, rows.figures(role), np.nan),
        rows.figures("face"),
    )
    low, high = np.fmin.reduce(quotes), np.fmax.reduce(quotes)
    pays, is_dated = rows.where("coupon", WORDS["figure"].search), has_dates(rows, options)
    if high < 25:
        years, values = _years_left(rows, options), rows.figures("market value") / (faces * quotes)
        if role in ("ask", "bid") and not pays.any() and not (years >= 1.02).any():
            return "discount"
        if high <= 2 and np.fmax.reduce(np.abs(values - 1)) < 0.1 and (np.abs(faces) > 2).all():
            return "per 1"
        is_absurd = (pays | (quotes / 100 < 1.5**-years)).any()  # per 100, a yield of over 50%
        if low >= 0.1 and high <= 2 and is_absurd and not (is_dated or "face" in rows.roles):
            return "per 1"
    # Such a price is from a fifth of its face to twice its face.
    if are_per_100 and low > 400 and np.fmax.reduce(np.abs(quotes / np.abs(faces) - 1.1)) < 0.9:
        return "per face"
    if low > 400 and "face" not in rows.roles and 700 < _median(quotes) < 1_300:
        return "per 1000"
    return ""


def _usual_face(draft: Draft, price: str) -> int:
    return 1_000 if draft.layout.get("unit", price) == "per 1000" else 100


def _faces(draft: Draft, rows: Rows, options: Options) -> None:
    """How large each holding is, and what its market value is good for."""
    price, value = rows.first(*QUOTES), rows.first("clean value", "market value")
    faces, held, usual = rows.figures("face"), rows.figures("quantity"), _usual_face(draft, price)
    implied = usual * rows.figures("market value") / rows.figures(price)
    is_priced = any(rows.where(role, WORDS["figure"].search).any() for role in (*QUOTES, "yield"))
    if "face" in rows.roles:
        # Faces that rise in step with the quantities have been multiplied by them already.
        in_step = any(np.allclose(faces, unit * held, rtol=1e-3) for unit in _FACES_OF_A_UNIT)
        if (in_step and np.ptp(held) > 0) or 0.85 < _median(implied / faces) < 1.15:
            message = "The face is already that of the whole holding, so this is not used."
            rows.notice(message, "quantity", draft.drop("quantity"))
        elif rows.layout.by("heading", "quantity") in (FILE, GUESS):
            message = f"Each face is multiplied by this. If not, pass {column_flag('quantity')}"
            rows.notice(message, "quantity")
        is_likely = 0.2 < _median(rows.figures(value) / faces) < 2
        if is_likely and not is_priced and has_dates(rows, options):
            notice = (
                "There are no prices, so these values give them. A market value includes accrued "
                f"interest, and a clean value does not: {column_flag('clean value', 'HEADING')}."
            )
            draft.decide("gives", value, "price", GUESS, notice)
    elif "quantity" in rows.roles:
        for unit in _FACES_OF_A_UNIT:
            if 0.85 < _median(implied / held) / unit < 1.15:
                notice = f"The market values show that each unit is {unit:,} of face."
                draft.decide("unit face", "", unit, GUESS, notice)
        notice = (
            f"There is no face column, so each unit is read as {usual:,} of face. If the quantity "
            f"is the face value held, pass {column_flag('face', rows.heading('quantity'))}."
        )
        draft.decide("unit face", "", usual, GUESS, notice)
    else:
        can_tell = (
            is_priced and "maturity" in rows.roles and (rows.figures("market value") > 0).all()
        )
        if can_tell and not (np.abs(implied / usual - 1) < 0.1).all():
            notice = (
                "There is no face column, so each face is the one that makes the holding worth "
                f"this. For {usual:,} of each, pass {column_flag('market value')}."
            )
            draft.decide("gives", "market value", "face", GUESS, notice)
        if draft.layout.get("gives", "market value") != "face":
            notice = f"There is no face column, so each row is read as {usual:,} of face."
            draft.decide("unit face", "", usual, GUESS, notice)
    for role in rows.holding("value"):
        draft.decide("gives", role, "check", FILE)


def _zero_coupons(draft: Draft, rows: Rows, options: Options) -> None:
    """Whether a dated list with prices and no coupons is one of bills or of strips."""
    if "coupon" in rows.roles or "maturity" not in rows.roles or not rows.first(*QUOTES):
        return
    years = _years_left(rows, options)
    prices = rows.figures(rows.first(*QUOTES))[np.argsort(years)]
    # Strips of principal cost a little more than strips of coupons that fall due with them.
    falling = (prices <= np.minimum(1.05 * np.minimum.accumulate(prices), 100)).all()
    are_strips = falling and prices[-1] < 0.9 * prices[0] and len(rows.roles) == 2 and len(rows) > 4
    if (years < 1.02).all() or are_strips:
        notice = (
            "No row has a coupon, and the maturities and prices fit bills or strips, so they are "
            "read as zero-coupon bonds. If they do pay coupons, add a 'coupon' column."
        )
        draft.decide("zero coupons", "", True, GUESS, notice)
    if not np.isnan(years).all():
        draft.decide("zero coupons", "", False, FILE)


def _roughly(rows: Rows, role: str) -> Floats:
    """A column of times as years, or one of dates as years from 1970. NaN if it is unreadable."""
    try:
        if HOLDS.get(role) == "time":
            return rows.quietly().times(role)
        days = rows.quietly().days(role, 1990 if role == "maturity" else 1950)
        return np.where(np.isnat(days), np.nan, days.astype(float) / 365.25)
    except InputError:
        return np.full(len(rows), np.nan)


def _years_left(rows: Rows, options: Options) -> Floats:
    if "maturity" not in rows.roles:
        return _roughly(rows, rows.first("time", "term"))
    if day := options.as_of or stated_date(rows):
        return _roughly(rows, "maturity") - np.datetime64(day).astype(float) / 365.25
    return _roughly(rows, "maturity") - _roughly(rows, rows.first("settlement", "quote date"))


def _median(values: Floats) -> float:
    finite = values[np.isfinite(values)]
    return float(np.median(finite)) if finite.size else np.nan
