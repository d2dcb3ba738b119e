"""Deciding what the cells of a curve mean: the units, the order of dates and the kind of rate.

The file's own words come before a publisher's habits, since a user may have reworked a download.
"""

import re
from contextlib import suppress

import numpy as np

from analysis.errors import InputError
from analysis.files.curves.cells import Cells
from analysis.files.curves.labels import HEADINGS, TENOR_UNITS, as_key, mentions, said
from analysis.files.curves.quotes import compounding_in_words
from analysis.files.curves.series import Clues
from analysis.files.layout import FILE, FLAG, GUESS, PUBLISHER, Draft
from analysis.files.options import flag
from analysis.files.tables import columns, dates
from analysis.files.tables.headings import heading_unit, heading_words
from analysis.files.tables.numerals import periods_a_year
from analysis.files.tables.words import parse_frequency
from analysis.valuation.arrays import Floats
from analysis.valuation.rates import CONTINUOUS

# From here up to 1, a bare number is as likely to be a low rate in per cent as a high decimal one.
_LEAST_DOUBTFUL = 0.25


def decide_meanings(draft: Draft, clues: Clues) -> None:
    """Settle every key that is still open, or ask for it."""
    if name := clues.publisher.get("name"):
        draft.decide("name", "", name, PUBLISHER)
    _decide_dates(draft, "date", clues)
    _decide_tenors(draft, clues)
    layout = draft.layout
    told = [layout.by("quote"), layout.by("compounding"), layout.by("unit", "rate")]
    if clues.kind == "discount":
        if FLAG in told:
            flags = ", ".join(map(flag, ("quote", "compounding", "unit")))
            raise draft.table.error(f"These are discount factors, so leave out all of {flags}.")
        draft.decide("quote", "", "discount", FILE)
    elif not any(told) and _look_like_discount_factors(_cells(draft), clues):
        notice = (
            "The figures start near 1 and fall with the tenor, so they were read as discount "
            f"factors. If they are rates, pass {flag('unit', 'percent')}."
        )
        draft.decide("quote", "", "discount", GUESS, notice)
    if draft.layout.get("quote") != "discount":
        _decide_unit(draft, clues)
        _decide_convention(draft, clues)


def _cells(draft: Draft) -> Cells:
    return Cells(draft.table, draft.layout)


def _decide_dates(draft: Draft, role: str, clues: Clues) -> None:
    if source := _cells(draft).source(role):
        usual = (clues.publisher.get("dates", role) or "").removesuffix(" first")
        draft.decide_dates(role, source[0].columns[source[1]], usual, PUBLISHER)


def _decide_tenors(draft: Draft, clues: Clues) -> None:
    """Whether the tenors are maturity dates and, if they are not, what their bare numbers count."""
    cells = _cells(draft)
    if not (source := cells.source("years")) or draft.layout.get("dates", "years"):
        return
    texts, heading = source[0].columns[source[1]], source[0].header[source[1]]
    runs_across = "years" not in cells.roles
    if runs_across:  # a corner such as "months:" speaks of the headings beside it
        corner = draft.table.header[cells.roles.get("date", 0)]
        heading = corner if corner.endswith(":") and HEADINGS.role(corner) == "time" else ""
    per_year = periods_a_year(words := heading_words(heading), default=0)
    is_count = texts[0].isdecimal() and not draft.is_open("unit", "years")
    if dates.is_date(texts[0]) and per_year <= 1 and not is_count:
        draft.table.notice("Read these as maturity dates, at 365 days to a year.", None, source[1])
        _decide_dates(draft, "years", clues)
        return
    numbers = {text for text in set(texts) if re.fullmatch(r"\d{1,5}(\.\d*|,\d{3})?", text)}
    if words == ["period"]:
        notice = "Read each period as a year. If it is not, give the years."
        draft.decide("unit", "years", "years", GUESS, notice)
    elif per_year or not numbers or not (runs_across or numbers == set(texts)):
        unit = next(name for name, each in TENOR_UNITS.items() if each == (per_year or 1))
        draft.decide("unit", "years", unit, FILE if per_year or not numbers else GUESS)
    else:
        _guess_tenor_unit(draft, _counts(numbers), runs_across)


def _counts(numbers: set[str]) -> Floats:
    """Beside whole numbers such as 756 and 882, the mark in 1.008 is that of thousands."""
    whole = {text for text in numbers if not re.fullmatch(r"[1-9]\d?[.,]\d{3}", text)}
    are_days = all(map(str.isdecimal, whole)) and max(map(int, whole), default=0) > 150
    return np.unique([float(re.sub("[.,]", "" if are_days else ".", text)) for text in numbers])


def _guess_tenor_unit(draft: Draft, counts: Floats, runs_across: bool) -> None:
    if 252 in counts and counts.size > 2 and not (counts[counts > 1] % 21).any():
        notice = (
            "The tenors are multiples of 21, so they were read as business days, at 252 to a year. "
            f"If they are calendar days, pass {flag('tenor_unit', 'days')}."
        )
        draft.decide("unit", "years", "business days", GUESS, notice)
        return
    unit, long = "years", counts[counts > 24]
    if counts.max() > 720 or ({30, 90, 180} <= set(long) and long[1] >= 60 and 12 not in counts):
        unit = "days"
    elif counts.max() > 150 or (12 in counts and long.size > 1 and not (long % 6).any()):
        unit = "months"
    notice = (
        f"The tenors have no unit, and were read as {unit}. If that is wrong, pass "
        f"{flag('tenor_unit')} with years, months or days."
    )
    is_usual = unit == "years" and not runs_across and counts.max() <= 100
    draft.decide("unit", "years", unit, GUESS, "" if is_usual else notice)


def _look_like_discount_factors(cells: Cells, clues: Clues) -> bool:
    """Whether figures that nothing describes are, on the first date, those of a discount curve."""
    is_described = clues.kind or clues.publisher.decisions or said("units", clues.labels)
    if is_described or any(mentions("rate_words", label) for label in clues.labels):
        return False
    with suppress(InputError):
        days, years, found = np.broadcast_arrays(cells.days(), cells.years(), cells.figures[0])
        first = days == days[0, 0]
        texts = [cells.table.columns[cells.quoted[place]][row] for row, place in np.argwhere(first)]
        if len(texts) > 3 and all(re.fullmatch(r"[01]([.,]\d{3,})?|1[.,]0+", t) for t in texts):
            factors = found[first][np.argsort(years[first])]
            return bool(0.9 < factors[0] <= 1 and factors[-1] > 0 and (np.diff(factors) < 0).all())
    return False


def _decide_unit(draft: Draft, clues: Clues) -> None:
    """The unit of the rates that show none: by the heading, the title, the publisher or size."""
    cells = _cells(draft)
    found, own = cells.figures
    signed, bare = (found / np.maximum(own, 1))[own > 0], found[(own == 0) & ~np.isnan(found)]
    peak = float(np.abs(bare).max(initial=0))
    signs = {heading_unit(draft.table.header[column]) for column in cells.quoted}
    headed = signs.pop() if len(signs) == 1 else None
    stated, usual = said("units", clues.labels), clues.publisher.get("unit", "rate")
    otherwise = f"If that is wrong, pass {flag('unit')}."

    def decide(unit: str, by: str, notice: str = "") -> None:
        draft.decide("unit", "rate", unit, by, notice)

    # A spreadsheet saves 5% as 0.05, and leaves its title as it was.
    is_stale = stated and peak / columns.RATE_UNITS[stated] < 0.0025
    if headed or (stated and (usual or said("units", clues.labels[:1]) or not is_stale)):
        decide(headed or stated, FILE)
    elif usual == "percent" and 0 < peak < 0.2 and not signed.size:
        if clues.publisher.get("well above zero") and cells.years().max() >= 10:
            notice = (
                f"The rates are too small to be in per cent, as {clues.publisher.get('name')} "
                f"gives them, so they were read as decimals. {otherwise}"
            )
            decide("decimal", GUESS, notice)
        notice = f"The rates are very small. If they are decimals, pass {flag('unit', 'decimal')}."
        decide(usual, PUBLISHER, notice)
    elif usual or not peak:
        decide(usual or ("percent" if signed.size else "decimal"), PUBLISHER if usual else GUESS)
    elif peak >= 1:
        decide("percent", GUESS, f"Read as per cent, since the rates reach {peak:g}. {otherwise}")
    elif bare.min() < -0.05 or (signed.size and peak > 10 * np.abs(signed).max() > 0):
        notice = f"Read as per cent, since {peak:g} as a decimal is implausible here. {otherwise}"
        decide("percent", GUESS, notice)
    elif peak < _LEAST_DOUBTFUL:
        decide(
            "decimal", GUESS, f"Read {peak:g}, which has no unit, as {100 * peak:g}%. {otherwise}"
        )
    else:
        question = (
            f"{peak:g} could mean {peak:g}% or {100 * peak:g}%. Pass {flag('unit', 'percent')} or "
            f"{flag('unit', 'decimal')}, or write % after each rate."
        )
        draft.ask("unit", "rate", question)


def _decide_convention(draft: Draft, clues: Clues) -> None:
    """Par or zero, and the compounding."""
    publisher, cells = clues.publisher, _cells(draft)
    is_theirs = clues.is_coded and publisher.get("quote") == clues.kind
    if quote := clues.kind or publisher.get("quote"):
        draft.decide("quote", "", quote, FILE if clues.kind and not is_theirs else PUBLISHER)
    if (column := cells.roles.get("compounding")) is not None:
        draft.decide(
            "compounding", "", as_key(draft.table.parsed(column, parse_frequency)[0]), FILE
        )
    elif shown := _compounding_of_discount_column(cells):
        words = compounding_in_words(shown)
        notice = f"The discount factors show that the compounding of the rates is {words}."
        draft.decide("compounding", "", as_key(shown), FILE, notice)
    # A glossary above a publisher's codes may speak of other columns, and in a file of par yields
    # it is the zero rates that are continuous.
    stated, usual = said("compounding", clues.labels), publisher.get("compounding")
    if (is_theirs and usual) or (stated == "continuous" and draft.layout.get("quote") == "par"):
        stated = None
    if stated or usual:
        draft.decide("compounding", "", stated or usual, FILE if stated else PUBLISHER)
    quote, compounding = ("par", 2) if draft.layout.get("across") == "tenors" else ("zero", 1)
    notice = (
        "The file does not say what its rates are, so they were read as par yields. If they are "
        f"zero rates, say so in a title above the table, or pass {flag('quote', 'zero')}."
        if quote == "par"
        else "The file does not say what its rates are, so they were read as zero rates. If they "
        f"are par yields, say so in a title above the table, or pass {flag('quote', 'par')}."
    )
    draft.decide("quote", "", quote, GUESS, notice)
    notice = (
        "The file does not say how often its rates compound, so they were read with "
        f"{compounding_in_words(compounding)} compounding. If that is wrong, put a title such as "
        f"'compounded quarterly' above the table, or pass {flag('compounding')}."
    )
    draft.decide("compounding", "", compounding, GUESS, notice)


def _compounding_of_discount_column(cells: Cells) -> float | None:
    """The compounding under which the rates give the discount factors beside them, if one does."""
    table, layout = cells.table, cells.layout
    beside = HEADINGS.columns_by_role(table.header).get("discount")
    if not beside or layout.get("quote") == "par" or layout.get("across"):
        return None
    with suppress(InputError), np.errstate(all="ignore"):
        rates, years = cells.rates()[:, 0], cells.years()[:, 0]
        found, own = columns.figures(table, beside[0])
        factors = found / np.maximum(own, 1)
        forces = {n: n * np.log1p(rates / n) for n in (1.0, 2.0, 4.0, 12.0)} | {CONTINUOUS: rates}
        misses = {n: np.abs(np.exp(-z * years) - factors).max() for n, z in forces.items()}
        best, second, *_ = sorted(misses, key=misses.__getitem__)
        return best if 5 * misses[best] < misses[second] else None
    return None
