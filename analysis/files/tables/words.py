"""Cells that hold a word: how often a bond pays, or a rate compounds."""

from analysis.errors import InputError
from analysis.files.tables.numerals import parse_number, plain, tenor_years
from analysis.files.tables.table import quoted
from analysis.valuation.rates import CONTINUOUS

_FREQUENCIES = {
    word: frequency
    for frequency, words in {
        1: "annual annually yearly a anual 年 每年 按年 年付 年度 每年一次",
        2: "semiannual semiannually semi halfyearly s sa semestral "
        "半年 每半年 按半年 半年付 半年一次",
        4: "quarterly quarter q trimestral 季 季度 每季 每季度 按季 季付",
        12: "monthly m mensual 月 每月 按月 月付",
        CONTINUOUS: "continuous continuously 连续",
    }.items()
    for word in words.split()
}


def is_frequency_word(text: str) -> bool:
    return len(text) > 1 and _word(text) in _FREQUENCIES


def _word(text: str) -> str:
    word = plain(text).replace("-", "").replace(" ", "")
    return word.removesuffix("付息").removesuffix("vencida")  # paid in arrears, as all are here


def parse_frequency(text: str) -> float:
    """Times a year, from `2`, `semi-annual`, `6M` or `按季`."""
    if (word := _word(text)) in _FREQUENCIES:
        return _FREQUENCIES[word]
    if (period := tenor_years(text)) and 1 / 365 <= period <= 100:
        return 1 / period
    try:
        count, unit = parse_number(text.removesuffix("次"))
    except InputError:
        count, unit = 0, ""
    if unit or not 0.01 <= count <= 365:
        raise InputError(
            f"{quoted(text)} is not a frequency. Write the payments a year, such as 1, 2, 4 or 12."
        )
    return count
