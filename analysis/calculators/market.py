"""The market in which a calculator values payments: one flat rate, or a yield curve."""

import datetime
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias, TypedDict, Unpack

from analysis.calculators.arguments import as_compounding, as_date, as_rate
from analysis.calculators.curve import CurveResult
from analysis.calculators.doubts import doubts_about
from analysis.calculators.results import paths_among
from analysis.errors import InputError
from analysis.files import read_curve
from analysis.files.curves.quotes import compounding_in_words
from analysis.files.options import Options, on_the_command_line, spelling_options
from analysis.files.tables.reading import NoTableError, Source, source_name
from analysis.valuation import Curve, Rate, ZeroCurve

CurveSource: TypeAlias = "Source | Curve | CurveResult"

_MOST_DAYS_APART = 7
_OF_ONE_FILE = ("columns", "sheet", "prices", "skip_unsupported", "encoding", "layout")
_OTHER_FLAGS = (
    "This concerns the curve's file. 'ratebook curve FILE --output zeros.csv' takes every option "
    "for reading it, and its result serves as --curve zeros.csv."
)


@dataclass(frozen=True)
class MarketCurve:
    """A curve (a `Rate`, if it is flat), a line that describes it, and how its file was read."""

    curve: Curve
    description: str
    notices: tuple[str, ...] = ()
    date: datetime.date | None = None

    def cautions(self, settlement: datetime.date | None, last_payment: float) -> list[str]:
        """Notices for a curve that is of another day than the payments, or ends before them."""
        notices = []
        if self.date and settlement and abs((self.date - settlement).days) > _MOST_DAYS_APART:
            notices.append(
                f"The curve is that of {self.date}, but the payments are timed from {settlement}. "
                "If its file holds other days, choose one with --date."
            )
        if isinstance(self.curve, ZeroCurve) and last_payment > self.curve.years[-1]:
            notices.append(
                f"The curve ends at {self.curve.years[-1]:g} years. Later payments are discounted "
                "at its last rate."
            )
        return notices


class CurveFile(TypedDict, total=False):
    """The keywords, seldom needed, that say how to read the file of a curve."""

    curve_sheet: str | None
    curve_layout: str | Path | None
    series: str | None
    unit: str | None
    tenor_unit: str | None


class WithLayout(CurveFile, total=False):
    """The same for a calculator that also reads a table of its own, with that table's layout."""

    layout: str | Path | None


def market_curve(
    rate: Rate | float | str | None,
    compounding: float | str | None,
    curve: "CurveSource | None",
    date: datetime.date | str | None,
    quote: str | None,
    reading: Options,
    bonds: "Source | None" = None,
    **curve_file: Unpack[CurveFile],
) -> MarketCurve | None:
    """The market that a calculator's arguments describe, or None if they describe none.

    `reading` holds the options with which the calculator reads its table of `bonds`. The curve's
    file shares their `as_of` and `convention`, or all of them if it is that same table.
    """
    if unknown := sorted(curve_file.keys() - CurveFile.__optional_keys__):
        raise TypeError(f"got an unexpected keyword argument {unknown[0]!r}")
    compounding = as_compounding(compounding)
    if curve is not None and rate is not None:
        raise InputError("A market is a flat rate or a curve. Give --rate or --curve, not both.")
    if curve is not None and not isinstance(curve, Curve | CurveResult):
        own: dict[str, Any] = {key.removeprefix("curve_"): each for key, each in curve_file.items()}
        is_same_file = curve is bonds or paths_among(curve) == paths_among(bonds) != ()
        is_shared = is_same_file and own.get("sheet") in (None, reading.sheet)
        shared = ("as_of", "convention", *_OF_ONE_FILE * is_shared)
        own = {key: getattr(reading, key) for key in shared} | {k: v for k, v in own.items() if v}
        try:
            with spelling_options(on_the_command_line if is_shared else _for_the_curve):
                quotes = read_curve(curve, as_date(date), quote, compounding, **own)
        except NoTableError as error:
            error.add_note(_OTHER_FLAGS)
            raise
        notices = [
            *quotes.notices,
            f"{source_name(curve)}: {quotes.reading}",
            *doubts_about(quotes),
        ]
        return MarketCurve(quotes.curve, quotes.description, tuple(notices), quotes.date)
    for name, value in {"date": date, "quote": quote, **curve_file}.items():
        if value is not None:
            flag = f"--{name.replace('_', '-')}"
            raise InputError(f"{flag} describes a curve's file. Add --curve FILE, or leave it out.")
    given = rate if curve is None else curve
    if given is None:
        if compounding is not None:
            raise InputError(
                "--compounding says how the market's rates compound, but there is no market. "
                "Add --rate or --curve, or leave it out."
            )
        return None
    if not isinstance(given, Curve | CurveResult):
        given = Rate(as_rate(given), 1 if compounding is None else compounding)
    elif compounding is not None:
        raise InputError("A Rate or a Curve already has its compounding. Leave compounding out.")
    if isinstance(given, CurveResult):
        return MarketCurve(given.curve, given.quotes.description, date=given.quotes.date)
    if isinstance(given, Rate):
        words = compounding_in_words(given.compounding)
        return MarketCurve(given, f"a flat {100 * given.value:g}% ({words})")
    return MarketCurve(given, f"the {type(given).__name__} that was given")


def _for_the_curve(option: str, value: str) -> str:
    """In a command that also reads bonds, most options of the curve's file go in its layout."""
    if option in ("sheet", "layout"):
        return on_the_command_line(f"curve_{option}", value)
    if option == "columns":
        role, _, heading = value.partition("=")
        return f"--curve-layout (`columns: {{{role}: {heading!r}}}`)"
    if option in _OF_ONE_FILE:
        usual = "true" if option == "skip_unsupported" else "..."
        return f"--curve-layout (`{option.replace('_', ' ')}: {value or usual}`)"
    return on_the_command_line(option, value)


@contextmanager
def telling_a_curve(source: Source, reading: Options) -> Iterator[None]:
    """Inside this block, a file that lists no positions is called a yield curve if it is one."""
    try:
        yield
    except NoTableError as error:
        try:
            read_curve(source, sheet=reading.sheet, encoding=reading.encoding)
        except InputError:
            raise error from None
        raise InputError(
            f"{source_name(source)}: This file holds a yield curve, and no bonds or cash flows. "
            "To see the curve, run 'ratebook curve' on it. To value a file of bonds on it, give "
            "that file in its place, and this one after --curve."
        ) from None


def required(market: MarketCurve | None) -> MarketCurve:
    """The market, for a calculation that cannot do without one."""
    if market is None:
        raise InputError(
            "This calculation needs interest rates. Give a market: --rate 5%, or --curve FILE."
        )
    return market
