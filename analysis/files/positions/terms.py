"""From the cells of each row to the terms of its bond or loan: its life, size and repayment."""

import re

import numpy as np
from numpy.typing import NDArray

from analysis.files.positions.bank_columns import is_deposit, swap_directions
from analysis.files.positions.coupons import read_coupons, read_floating_terms
from analysis.files.positions.habits import (
    REPAYMENT_WORDS,
    WORDS,
    day_count_in,
    is_blank,
    looks_like_date,
    repayment_in,
    says_no,
)
from analysis.files.positions.rows import Rows, Terms
from analysis.files.tables.columns import TIME_UNITS
from analysis.files.tables.numerals import plain, tenor_years
from analysis.files.tables.table import Mask
from analysis.files.tables.words import is_frequency_word, parse_frequency
from analysis.valuation import CONVENTIONS, DAY_COUNTS
from analysis.valuation.arrays import Dates, Floats
from analysis.valuation.instruments.day_counts import date_in_month, day_of_month, month_number

_DAY = 1 / 365


def read_terms(rows: Rows, settlement: Dates | None) -> Terms:
    """The arguments of `Instruments`. Rows whose terms are incomplete are marked as refused."""
    terms = _lives(rows, settlement)
    on_demand = _take_as_on_demand(rows, terms)
    terms["face"] = _faces(rows)
    terms["coupon_rate"], written_margins = read_coupons(rows, terms, on_demand)
    terms["repayment"] = _repayments(rows)
    terms["frequency"] = _frequencies(rows, terms, on_demand)
    usual = CONVENTIONS[rows.layout.need("convention")].frequency
    frequency = np.nan_to_num(terms["frequency"], nan=usual)
    _mend_terms_in_days(rows, terms, frequency)
    terms |= _day_counts(rows) | _instalments(rows, terms, frequency) | _redemptions(rows)
    terms |= _swaps(rows)
    terms |= read_floating_terms(rows, terms, written_margins, on_demand)
    terms |= _original_terms(rows, terms)
    if "discount spread" in rows.roles:
        terms["discount_spread"] = rows.rates("discount spread")
    if np.isin(terms["repayment"], ["", "bullet"]).all():
        del terms["repayment"]
    return terms


def quantities(rows: Rows) -> Floats:
    """How many times each row's face, or its payment, is held."""
    return rows.amounts("quantity", rows.every) if "quantity" in rows.roles else np.ones(len(rows))


def _faces(rows: Rows) -> Floats:
    if "face" not in rows.roles:
        return (rows.layout.get("unit face") or 100) * quantities(rows)
    rows.refuse(~rows.filled("face"), "face", "has no face: the value is missing. Fill it in.")
    return np.nan_to_num(rows.amounts("face")) * quantities(rows)


def _lives(rows: Rows, settlement: Dates | None) -> Terms:
    """Each row's maturity date or, failing that, its years to run."""
    term = rows.first("time", "term")
    termed = ~_says_on_demand(rows, term)
    if settlement is None:
        years = rows.times(term, termed & rows.filled(term))
        message = "leaves the bond no life. For cash, write 1D."
        rows.stop_at((years == 0) & ~is_deposit(rows), term, message)
        return {"years": years}
    year = settlement.astype("datetime64[Y]").astype(int) + 1970
    in_years = rows.where("maturity", _is_a_term)
    dated = rows.filled("maturity") & ~in_years & ~_says_on_demand(rows, "maturity")
    maturity, issue = rows.days("maturity", year - 10, dated), rows.days("issue date", year - 90)
    termed &= ~dated & ~in_years & rows.filled(term)
    years = np.where(in_years, rows.times("maturity", in_years), rows.times(term, termed))
    if term == "term" and (from_issue := termed & ~np.isnat(issue)).any():
        maturity[from_issue] = _years_later(issue[from_issue], years[from_issue])
        years[from_issue] = np.nan
        rows.notice(
            "Counted this term from the issue date. If it is the time left to run, call the column "
            "'remaining term'.",
            term,
            from_issue,
        )
    first = rows.days("first coupon", year - 90)
    issue[np.isnat(maturity)] = first[np.isnat(maturity)] = np.datetime64("NaT", "D")
    dates = {"settlement": settlement, "issue_date": issue, "first_coupon": first}
    return {"years": years, "maturity": maturity, **dates}


def _is_a_term(text: str) -> bool:
    if looks_like_date(text):
        return False
    return bool(re.fullmatch(r"\d{1,3}([.,]\d+)?", text)) or tenor_years(text) is not None


def _years_later(start: Dates, years: Floats) -> Dates:
    months = np.round(12 * years).astype(np.int64)
    same_day = date_in_month(month_number(start) + months, day_of_month(start))
    by_days = start + np.round(years / _DAY).astype("timedelta64[D]")
    return np.where(np.abs(12 * years - months) < 1e-6, same_day, by_days)


def _says_on_demand(rows: Rows, role: str) -> Mask:
    said = rows.saying(WORDS["on demand"], [rows.roles[role]] if role in rows.roles else [])
    return said & rows.where(role, lambda text: tenor_years(text) is None) if said.any() else said


def _take_as_on_demand(rows: Rows, terms: Terms) -> Mask:
    """Rows with no maturity. Cash and current accounts are taken as due tomorrow."""
    lifeless = np.isnan(terms["years"]) & np.isnat(terms.get("maturity", np.datetime64("NaT", "D")))
    lifeless |= (terms["years"] == 0) & (deposits := is_deposit(rows))
    role = rows.first("maturity", "time", "term")
    described = [*rows.name_columns, *rows.word_columns, rows.roles[role]] * bool(lifeless.any())
    on_demand = lifeless & (deposits | rows.saying(WORDS["on demand"], described))
    rows.refuse(
        lifeless & ~on_demand,
        role,
        "has no maturity. Fill it in, or write 'on demand' if it can be withdrawn at any time.",
    )
    rows.notice(
        "A balance with no maturity, such as this, is taken as repayable tomorrow, so it has "
        "almost no duration. If you expect it to stay for longer, give it a maturity, or give "
        "'ratebook bank' its core share.",
        role,
        on_demand & ~deposits,
    )
    terms["years"][lifeless] = _DAY
    return on_demand


def _mend_terms_in_days(rows: Rows, terms: Terms, frequency: Floats) -> None:
    """Ten years are 3,652 days. At 365 days a year they would gain an eleventh coupon."""
    if not (role := rows.first("time", "term")):
        return
    in_days = rows.saying(re.compile(r"\d ?(d|days?|天|日)\b"), [rows.roles[role]])
    in_days |= rows.layout.get("unit", role) == "days"
    whole = np.floor(terms["years"] * frequency + 1e-9) / frequency
    # Each fourth year may add a leap day, and half-years and quarters differ in length.
    slack, excess = np.ceil(whole / 4) + (frequency > 1), (terms["years"] - whole) / _DAY
    mended = in_days & (whole > 0) & (excess > 1e-6) & (excess <= slack + 1e-6)
    mended &= (terms["coupon_rate"] != 0) & (frequency <= 12)
    rows.notice(
        "With leap days, these days make a whole number of coupon periods, so the next coupon is "
        "taken to be a full period away. To leave no doubt, give the maturity date.",
        role,
        mended,
    )
    terms["years"][mended] = whole[mended]


def _repayments(rows: Rows) -> NDArray[np.str_]:
    repayments = np.full(len(rows), "", dtype="U15")
    # Under 'maturity type', the words 'at maturity' mean only that the bond cannot be called.
    telling = [
        each for each in rows.telling_columns[::-1] if each != rows.roles.get("maturity type")
    ]
    for column in [*telling, *rows.marking("repayment")[:1]]:
        for repayment, pattern in REPAYMENT_WORDS.items():
            repayments[rows.saying(pattern, [column])] = repayment
    unknown = rows.where(
        "repayment",
        lambda text: not (says_no(text) or repayment_in(text) or is_frequency_word(text)),
    )
    unknown |= rows.saying(WORDS["amortizing"], rows.telling_columns) & (repayments == "")
    rows.refuse(
        unknown & ~rows.filled("payment"),
        "repayment",
        "does not say how it is repaid. In a 'repayment' column, write bullet, level, "
        "equal principal or at maturity.",
    )
    is_loan = rows.saying(WORDS["loan"], rows.word_columns + rows.name_columns)
    rows.notice(
        "A mortgage such as this is valued as if it repaid all its principal at maturity. If it is "
        "repaid in instalments, add a 'repayment' column that says level or equal principal.",
        rows=is_loan & (repayments == "") & ~rows.filled("payment") & ~rows.swaps,
    )
    return repayments


def frequencies_in(rows: Rows, role: str) -> Floats:
    """The payments a year that a column states: NaN if it states none, and 0 for no coupons."""

    def parse(text: str) -> float:
        if not text or repayment_in(text) == "at maturity":
            return np.nan
        if is_blank(text) or WORDS["no payments"].fullmatch(plain(text)):
            return 0
        if text.isdecimal() and (per_year := TIME_UNITS.get(rows.layout.need("unit", role))):
            return 12 / max(round(12 * int(text[:9]) / per_year), 1)  # the length of a period
        return parse_frequency(text)

    stated = rows.parsed(role, parse).astype(float)
    rows.stop_at(stated > 365, role, "is too often. Write the payments a year.")
    return stated


def _frequencies(rows: Rows, terms: Terms, on_demand: Mask) -> Floats:
    """Payments a year, and NaN where the convention is to decide."""
    stated, implied = frequencies_in(rows, "frequency"), np.full(len(rows), np.nan)
    if instalment := re.search(r"month|月|emi|quarter", plain(rows.heading("payment"))):
        implied[rows.filled("payment")] = 4 if instalment[0] == "quarter" else 12
    blank = rows.where("frequency", lambda text: not text) & np.isnan(implied) & ~on_demand
    rows.notice("A blank frequency is read as the convention's, as here.", "frequency", blank)
    rows.notice(
        "There is no frequency column, so this loan pays as often as the convention's bonds. "
        "For monthly instalments, add a 'frequency' column that says 12.",
        rows=np.isin(terms["repayment"], ["level", "equal principal"])
        & np.isnan(implied)
        & ("frequency" not in rows.roles),
    )
    rows.refuse(
        (stated == 0) & (terms["coupon_rate"] != 0) & (terms["repayment"] != "at maturity"),
        "frequency",
        "has a coupon, but the frequency of a bond with no coupon. Write the payments a year.",
    )
    return np.where(stated > 0, stated, implied)


def _swaps(rows: Rows) -> Terms:
    if not (rows.swaps.any() or rows.first("direction", "floating frequency", "current fixing")):
        return {}
    frequency = frequencies_in(rows, "floating frequency")
    return {
        "direction": swap_directions(rows),
        "floating_frequency": np.where(frequency > 0, frequency, np.nan),
        "current_fixing": rows.rates("current fixing"),
    }


def _day_counts(rows: Rows) -> Terms:
    if "day count" not in rows.roles:
        return {}
    if "maturity" not in rows.roles:
        message = "A day count needs dates to count between, so beside years it changes nothing."
        rows.notice(message, "day count")
        return {}
    day_counts = rows.parsed("day count", day_count_in)
    rows.refuse(
        (day_counts == "") & rows.filled("day count"),
        "day count",
        f"has a day count that is not supported. Write one of {', '.join(DAY_COUNTS)}.",
    )
    return {"day_count": day_counts}


def _instalments(rows: Rows, terms: Terms, frequency: Floats) -> Terms:
    """The stated instalments of level loans. A payment of interest alone leaves a bullet."""
    if "payment" not in rows.roles:
        return {}
    payments = np.abs(rows.amounts("payment") * quantities(rows)) * np.sign(terms["face"])
    yearly, unstated = terms["face"] * terms["coupon_rate"], terms["repayment"] == ""
    is_interest = np.isclose(payments, [yearly, yearly / frequency], rtol=2e-3).any(axis=0)
    level = (terms["repayment"] == "level") | (unstated & ~is_interest)
    level &= np.nan_to_num(payments) != 0
    message = "A row with a payment, such as this, is read as a loan repaid in level instalments."
    rows.notice(message, "payment", level & unstated)
    terms["repayment"][level] = "level"
    return {"payment": np.where(level, payments, np.nan)}


def _redemptions(rows: Rows) -> Terms:
    if "redemption" not in rows.roles:
        return {}
    per_100 = np.where(rows.filled("redemption"), rows.figures("redemption"), 100.0)
    reason = "has a redemption far from 100. Give it per 100 of face, as in 103.5."
    rows.refuse(~((per_100 >= 20) & (per_100 <= 400)), "redemption", reason)
    return {"redemption": per_100}


def _original_terms(rows: Rows, terms: Terms) -> Terms:
    """Interest that is paid only at maturity has been building up since the bond was issued."""
    undated = (terms["repayment"] == "at maturity") & ~np.isnan(terms["years"])
    role = rows.first("original term", "term" * ("time" in rows.roles))
    known = undated & rows.filled(role)
    rows.notice(
        "This pays all its interest at maturity, and is taken to have been issued today. If it is "
        "older, add an 'original term' column, or give its issue and maturity dates.",
        rows=undated & ~known,
    )
    return {"original_years": rows.times(role, known)} if undated.any() else {}
