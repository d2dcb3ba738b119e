"""One number as people write it: `$1,234.50`, `(1.234,5)`, `５％`, `25 bp`, `6M`."""

import math
import re
import unicodedata

from analysis.errors import InputError
from analysis.files.options import flag
from analysis.files.tables.table import quoted

UNCALCULATED = "=?"  # stands for a formula whose value a workbook does not hold
# Sets off the M that a cell's format adds: months in a time, but millions in an amount.
SHOWN_M = "\u2009M"
# The decimal mark of a cell such as 1,234, which does not show its own.
MARKS = POINT, COMMA, UNCLEAR = "point", "comma", "unclear"
SMALL = "small"  # in a number that must be below a thousand, a lone mark is a decimal one
MISSING = {
    *("", ".", "..", "...", "-", "--", "---", ":", "nd", "n.d.", "na", "n/a", "n.a.", "n/e", "nc"),
    *("#n/a", "#n/a n/a", "nan", "nat", "null", "none", "<na>", "bank holiday"),
}

CURRENCY = (
    r"(?:(?:us|hk|nt|[acsr])?[$€£¥₹₩]|usd|eur|gbp|cny|rmb|jpy|chf|cad|aud|hkd|人民币|美元|元)"
)
_NUMBER = re.compile(
    rf"(?P<before>[-+( ]*(?:{CURRENCY}[-+( ]*)?)"
    r"(?P<digits>[.,]?\d(?:[\d.,' ]*\d)?\.?)(?P<exponent>e[-+]?\d+)? *"
    rf"(?P<unit>%|‰|bps?|)(?P<after>[-) ]*(?:{CURRENCY}[) ]*)?)"
)
# Threes, or the Indian twos that end in a three.
_GROUPED = re.compile(r"[1-9]\d{0,2}(?:([.,' ])(?:\d{2,3}\1)*\d{3})")
EITHER_WAY = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_DASHES_AND_QUOTES = str.maketrans("−–—‐‑’", "-----'")
_FLOATING = re.compile(r"[a-z]{2}.*\+|ibor|sofr|sonia|estr|lpr|prime|float|frn|variable|浮")
_DATE = re.compile(r"\d{1,4}([-/.])\w{1,3}\1\d{2,4}|\d{4}年\d|\d{4}-\d\d-\d\d|\d+ \w+ \d{4}")
_FIGURE = re.compile(rf"[-−+(='\" ]*(?:{CURRENCY}[-( ]*)?[.,]?\d[\d.,'/: -]*(?:\S{{1,9}}|\w+ \d+)?")

_PER_YEAR = {
    **dict.fromkeys(["y", "yr", "yrs", "year", "years", "年", "年期", "년"], 1.0),
    **dict.fromkeys(["jahr", "jahre", "an", "ans", "año", "años", "ano", "anos", "anni"], 1.0),
    **dict.fromkeys(["год", "года", "лет"], 1.0),
    **dict.fromkeys(["mon", "monat", "monate", "mois", "mes", "meses", "mesi", "мес"], 12.0),
    **dict.fromkeys(["個月", "ヶ月", "か月", "カ月", "개월"], 12.0),
    **dict.fromkeys(["tage", "jours", "días", "dias"], 365.0),
    **dict.fromkeys(["wochen", "semaines"], 365 / 7),
    **dict.fromkeys(["quarter", "quarters", "季度"], 4.0),
    **dict.fromkeys(["m", "mo", "mos", "mth", "mths", "month", "months", "月", "个月"], 12.0),
    **dict.fromkeys(["w", "wk", "wks", "week", "weeks", "周"], 365 / 7),
    **dict.fromkeys(["d", "dy", "day", "days", "天", "日", "일"], 365.0),
}
_TENOR = re.compile(r"(\d+(?:[.,]\d+)?)[ _-]*([^\W\d_]+)\.?")
_CHINESE_COUNT = re.compile("^(?:([二三四五六七八九]?)(十))?([一二三四五六七八九]?)(?<=.)")
_CHINESE_DIGITS = {"": 0} | {digit: value for value, digit in enumerate("一二三四五六七八九", 1)}


def plain(text: str) -> str:
    """`text` in lower case, with full-width and typographic characters made ordinary."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).translate(_DASHES_AND_QUOTES)
    return text.strip().lower()


def is_figure(text: str) -> bool:
    """Whether a cell looks like a number, a tenor or a date, and not like a name or a sentence."""
    return len(text) < 40 and _FIGURE.fullmatch(plain(text)) is not None


def split_number(text: str) -> tuple[str, str, str, str]:
    """The sign, the digits with their marks, the exponent and the unit."""
    # Spreadsheets keep a number as text by writing '12 or ="12".
    found = _NUMBER.fullmatch(plain(text).lstrip("'=").strip('"'))
    if not found:
        raise _not_a_number(text)
    before, digits, exponent, unit, after = found.groups("")
    around = before + after
    minus_signs = around.count("-") + around.count("(")
    if minus_signs > 1 or around.count("(") != around.count(")"):
        raise _not_a_number(text)
    return "-" * minus_signs, digits, exponent, unit.removesuffix("s")


def decimal_mark(digits: str) -> str:
    """The decimal mark that these digits prove, or nothing: `1,234` proves none."""
    points, commas = digits.count("."), digits.count(",")
    if points + commas == 0 or EITHER_WAY.fullmatch(digits):
        return ""
    last = "." if digits.rfind(".") > digits.rfind(",") else ","
    return last if digits.count(last) == 1 else ".,".replace(last, "")


def with_point(digits: str, mark: str) -> str:
    """The digits as Python writes them, given their decimal mark."""
    whole, _, fraction = digits.partition(mark)
    grouped = whole and not whole.isdecimal()
    if (grouped and not _GROUPED.fullmatch(whole)) or (fraction and not fraction.isdecimal()):
        raise InputError(f"{quoted(digits)} has separators out of place. Write it as 1234.5.")
    return f"{re.sub(r'[^0-9]', '', whole) if grouped else whole}.{fraction}"


def parse_number(text: str, mark: str = SMALL) -> tuple[float, str]:
    """A number and its unit. `mark` is one of `MARKS`, or `SMALL` for a rate or a time."""
    sign, digits, exponent, unit = split_number(text.removesuffix(SHOWN_M * (mark != SMALL)))
    if mark == UNCLEAR and EITHER_WAY.fullmatch(digits):
        raise InputError(
            f"{quoted(text)} may have a decimal mark or a thousands separator, and the other "
            "numbers do not tell which. Remove thousands separators, or give the 'decimal mark' "
            "in a layout."
        )
    usual = "," if mark == COMMA or (mark == SMALL and "," in digits) else "."
    number = float(sign + with_point(digits, decimal_mark(digits) or usual) + exponent)
    if not math.isfinite(number):
        raise _not_a_number(text)
    return number, unit


def tenor_years(text: str) -> float | None:
    """The years in `6M`, `1.5 Month`, `10 Yr` or `3年`, or None if `text` is no tenor."""
    word = plain(text)
    if word in ("on", "o/n", "overnight", "隔夜"):
        return 1 / 365
    if word == "半年":
        return 0.5
    if not word.isascii():
        word = _CHINESE_COUNT.sub(_in_digits, word.replace("两", "二"))
    parts = _TENOR.findall(word)
    if not parts or _TENOR.sub("", word).strip() or any(u not in _PER_YEAR for _, u in parts):
        return None
    return sum(float(count.replace(",", ".")) / _PER_YEAR[unit] for count, unit in parts)


def _in_digits(count: re.Match[str]) -> str:
    tens, ten, units = count.groups("")
    return str(10 * (_CHINESE_DIGITS[tens] or len(ten)) + _CHINESE_DIGITS[units])


def periods_a_year(words: list[str], default: float = 1) -> float:
    """12 if the words of a heading speak of months, and so on."""
    return next((_PER_YEAR[word] for word in words if word in _PER_YEAR), default)


def _not_a_number(text: str) -> InputError:
    word = plain(text)
    if text == UNCALCULATED:
        return InputError(
            "The formula here has no stored value. Open the workbook in a spreadsheet and save it."
        )
    if word in MISSING:
        shown = f" ({quoted(text)})" if text else ""
        return InputError(f"The value is missing{shown}. Fill it in, with 0 if there is none.")
    if _FLOATING.search(word):
        return InputError(
            f"{quoted(text)} is a floating rate, and this column needs a number. A floater belongs "
            "in a table of bonds, with a coupon such as SOFR+2%.",
        )
    if re.fullmatch(r"活期|(on )?demand|sight", word):
        return InputError(f"{quoted(text)} is no fixed time. Assume one, such as 1D or 2Y.")
    if re.fullmatch(r"\W?[\d.,]+ ?([万亿]元?|k|mn|bn|million)", word):
        return InputError(f"{quoted(text)} is abbreviated. Write all amounts out in one unit.")
    if _DATE.match(word):
        return InputError(
            f"{quoted(text)} is a date, and this column needs a number. Put dates in a column of "
            f"their own, headed 'maturity' or 'date', and pass {flag('as_of')}."
        )
    return InputError(f"{quoted(text)} is not a number. Write it as 1234.5 or, for a rate, 5%.")
