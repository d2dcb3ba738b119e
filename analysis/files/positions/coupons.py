"""The rate that each bond or loan pays, fixed or floating."""

import re

import numpy as np

from analysis.errors import InputError
from analysis.files.options import column_flag, flag
from analysis.files.positions.habits import WORDS, looks_like_date, says_no
from analysis.files.positions.rows import Rows, Terms
from analysis.files.tables.numerals import parse_number, plain
from analysis.files.tables.table import Mask, quoted
from analysis.valuation.arrays import Floats
from analysis.valuation.units import PER_UNIT

_INDEX = re.compile(
    rf"{WORDS['floating'].pattern}|sofr|lpr|prime|e?str\b|€str|corra|saron|tona|bbsw|base"
)
_YEAR = np.timedelta64(365, "D")


def read_coupons(rows: Rows, terms: Terms, on_demand: Mask) -> tuple[Floats, Floats]:
    """The coupon rates, and the margins of those that are written as `SOFR+2%`."""
    coupons, margins = stated_coupons(rows)
    if (blank := np.isnan(coupons) & np.isnan(margins) & ~on_demand).any():
        none_paid = rows.saying(WORDS["no coupon"], rows.word_columns + rows.name_columns)
        none_paid |= rows.filled("discount rate") | bool(rows.layout.get("zero coupons"))
        none_paid |= _priced_as_zeros(rows, terms, blank & ~none_paid)
        coupons[blank & none_paid] = 0
        reason = "has no rate of interest: the coupon is missing. Write 0 if there is none."
        if "coupon" not in rows.roles:
            named = column_flag("coupon", "HEADING")
            reason = f"has no coupon. Add a 'coupon' column, or name it with {named}."
        rows.refuse(blank & ~none_paid & ~rows.filled("margin"), "coupon", reason)
    coupons[on_demand], margins[on_demand] = 0, np.nan
    return coupons, margins


def stated_coupons(rows: Rows) -> tuple[Floats, Floats]:
    """The coupons and margins that the coupon column states or, if there is none, the names."""
    coupons, margins = np.full((2, len(rows)), np.nan)
    if "coupon" not in rows.roles:
        for column in rows.name_columns:
            found = np.where(np.isnan(coupons), rows.table.parsed(column, _in_a_name), np.nan)
            if (found > 0).any():
                message = "There is no coupon column, so coupons are read from the names."
                rows.table.notice(message, int(np.argmax(found > 0)), column)
            coupons = np.fmax(coupons, found)
        return coupons, margins
    if (rows.filled("coupon") & np.isnan(rows.figures("coupon"))).any():
        coupons, margins = rows.parsed("coupon", _in_words).T
        message = "A coupon below 0.01%, such as this, is read as none."
        rows.notice(message, "coupon", rows.where("coupon", WORDS["negligible"].fullmatch))
    in_figures = rows.filled("coupon") & np.isnan(coupons) & np.isnan(margins)
    return np.where(in_figures, rows.rates("coupon", in_figures), coupons), margins


def _in_words(text: str) -> tuple[float, float]:
    """The coupon or the margin in a cell such as `4 1/8`, `zero` or `SOFR+2%`."""
    word = _spaced(text)
    if WORDS["no payments"].fullmatch(word) or WORDS["negligible"].fullmatch(word):
        return 0, np.nan
    if _INDEX.search(word):
        return np.nan, _written_margin(text)
    if WORDS["fraction"].fullmatch(word):
        return _per_cent(word), np.nan
    return _in_a_name(text) if WORDS["coupon after a ticker"].search(word) else np.nan, np.nan


def _in_a_name(name: str) -> float:
    """The coupon in a name such as `4¼% Treasury Gilt 2032` or `T 4 1/4 11/15/34`."""
    word = _spaced(name)
    found = WORDS["coupon in a name"].search(word) or WORDS["coupon after a ticker"].search(word)
    return _per_cent(found[1]) if found else np.nan


def _spaced(text: str) -> str:
    """The text in plain form, with `4¼` written as `4 1/4`."""
    return plain(re.sub(" ?([¼-¾⅛-⅞])", r" \1", text)).replace("⁄", "/")


def _per_cent(word: str) -> float:
    if found := WORDS["fraction"].fullmatch(word):
        return round((int(found[1] or 0) + int(found[2]) / int(found[3])) / 100, 15)
    return round(parse_number(word)[0] / 100, 15)


def _written_margin(text: str) -> float:
    found = WORDS["index and margin"].fullmatch(plain(text[:200]))
    if found and re.search(r"[*×]", found["index"]):
        raise InputError(
            f"{quoted(text)} multiplies its index. Only SOFR+2% and the like are valued."
        )
    vague = r"[+%]|float|variable|frn|flt|浮"
    if not found or (not found["margin"] and re.search(vague, found["index"])):
        raise InputError(f"{quoted(text)} is not an index plus a margin. Write it as SOFR+2%.")
    number, unit = parse_number(found["sign"] + found["margin"] if found["margin"] else "0%")
    if not unit:
        raise InputError(f"The margin in {quoted(text)} has no unit. Write % or bp after it.")
    return round(number / PER_UNIT[unit], 15)


def _priced_as_zeros(rows: Rows, terms: Terms, blank: Mask) -> Mask:
    """The `blank` rows whose own yield is the one that their price gives with no coupon."""
    if "maturity" not in terms or not rows.layout.get("unit", "yield"):
        return blank & False
    years, late = (terms["maturity"] - terms["settlement"]) / _YEAR, 5 / 365
    with np.errstate(all="ignore"):
        implied = (100 / rows.figures(rows.first("clean price", "price"))) ** (1 / years) - 1
        share = implied / rows.rate_figures("yield")
        # The file's yield may count from a settlement some days later, or on a year of 360 days.
        zeros = blank & (years > 2 * late) & (share > 0.97 * (1 - late / years)) & (share < 1.04)
    message = (
        "A missing coupon such as this is read as none, since the price and the yield fit that."
    )
    rows.notice(message, "coupon", zeros)
    return zeros


def read_floating_terms(rows: Rows, terms: Terms, written: Floats, on_demand: Mask) -> Terms:
    """The margins and next resets of the rows that are floaters."""
    marked = rows.saying(WORDS["floating"], rows.telling_columns)
    marked |= rows.where("floating", lambda text: WORDS["yes"].fullmatch(plain(text)))
    marked |= rows.where("reference rate", lambda text: _INDEX.search(plain(text)))
    fixed = rows.saying(WORDS["fixed"], rows.word_columns)
    resets, will_reset, has_reset = _resets(rows, terms)
    margins = rows.rates("margin")
    floating = (marked & (not rows.is_off("floating"))) | ~np.isnan(written) | will_reset
    floating |= rows.swaps | ~fixed & (np.nan_to_num(margins) != 0)
    floating = (floating | (~np.isnan(margins) & np.isnan(terms["coupon_rate"]))) & ~on_demand
    # A spread beside a fixed coupon is a credit spread. Beside a floating one it is the margin.
    spreads = rows.rates("spread", rows.filled("spread") & floating)
    rows.notice(
        "A spread such as this is taken for a credit spread, which changes no payment. If it is "
        f"the margin of a floater, pass {column_flag('margin', rows.heading('spread'))}.",
        "spread",
        rows.where("spread", lambda text: not says_no(text)) & ~floating & ~fixed,
    )
    rows.notice(
        "A margin of zero such as this is taken to mark a fixed coupon. If the row is a floater, "
        "add a 'rate type' column that says floating.",
        "margin",
        (margins == 0) & ~floating & ~fixed & ~on_demand,
    )
    for role, found in {"margin": margins, "spread": spreads}.items():
        message = "is a very wide margin. Write its unit, as in 50bp or 0.5%."
        rows.stop_at(np.abs(found) > 0.2, role, message)
    for other in (written, spreads):
        margins = np.where(np.isnan(margins), other, margins)
    rows.refuse(
        floating & np.isnan(margins) & ~has_reset & ~rows.swaps,
        rows.first("margin", "rate type", "floating", "kind"),
        "has a floating rate, but no margin. Add a 'margin' column, with 0 if there is none.",
    )
    rows.notice(
        "A floater with no margin, such as this, is taken to pay the market rate after its next "
        "reset. If it pays more or less than that, add a 'margin' column.",
        rows=floating & np.isnan(margins) & has_reset & ~rows.swaps,
    )
    for values in resets.values():
        values[~floating] = "NaT" if values.dtype.kind == "M" else np.nan
    margins = np.where(floating, np.nan_to_num(margins), np.nan)
    return {"margin": margins, **resets} if floating.any() else {}


def _resets(rows: Rows, terms: Terms) -> tuple[Terms, Mask, Mask]:
    """The next resets, the rows that have one before they mature, and those that have any."""
    given = rows.where("next reset", lambda text: not says_no(text))
    if not given.any():
        return {}, given, given
    dated = given & rows.where("next reset", looks_like_date)
    years = rows.times("next reset", given & ~dated)
    if (start := terms.get("settlement")) is None:
        rows.stop_at(
            dated, "next reset", f"is a date, which needs a settlement date. Pass {flag('as_of')}."
        )
        return {"reset_years": years}, years < terms["years"], given
    days = rows.days("next reset", start.astype("datetime64[Y]").astype(int) + 1960, dated)
    life = np.fmin(terms["years"], (terms["maturity"] - start) / _YEAR)
    early = np.fmin(years, (days - start).astype("m8[D]") / _YEAR) < life
    return {"next_reset": days, "reset_years": years}, early, given
