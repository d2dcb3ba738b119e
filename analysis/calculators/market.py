"""The market in which a calculator values payments: one flat rate, or a yield curve."""

import datetime
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, TypeAlias, TypedDict, Unpack

from analysis.calculators.arguments import as_compounding, as_date, as_rate
from analysis.calculators.curve import CurveResult
from analysis.calculators.doubts import doubts_about
from analysis.calculators.results import paths_among
from analysis.errors import InputError
from analysis.files import read_curve
from analysis.files.curves.quotes import compounding_in_words
from analysis.files.tables.reading import NoTableError, Source, source_name
from analysis.valuation import Curve, Rate, ZeroCurve

CurveSource: TypeAlias = "Source | Curve | CurveResult"

_MOST_DAYS_APART = 7

# The reader's messages name the flags of `ratebook curve`. Here some of those mean another file.
_FLAGS_OF_THE_BONDS = re.compile("--(sheet|column|prices|skip-unsupported|encoding|method)")
_OTHER_FLAGS = (
    "To choose the sheet of the curve's file in this command, use --curve-sheet. If that file "
    "needs --column, --prices, --skip-unsupported, --encoding or --method, pass them to "
    "'ratebook curve FILE --output zeros.csv', and then use --curve zeros.csv."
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
    series: str | None
    unit: str | None
    tenor_unit: str | None


def market_curve(
    rate: Rate | float | str | None,
    compounding: float | str | None,
    curve: "CurveSource | None",
    date: datetime.date | str | None,
    quote: str | None,
    reading: Mapping[str, Any],
    bonds: "Source | None" = None,
    **curve_file: Unpack[CurveFile],
) -> MarketCurve | None:
    """The market that a calculator's arguments describe, or None if they describe none.

    `reading` holds the keywords with which the calculator reads its table of `bonds`. The curve's
    file shares their `as_of` and `convention`, or all of them if it is that same table.
    """
    if unknown := sorted(curve_file.keys() - CurveFile.__optional_keys__):
        raise TypeError(f"got an unexpected keyword argument {unknown[0]!r}")
    compounding = as_compounding(compounding)
    if curve is not None and rate is not None:
        raise InputError("A market is a flat rate or a curve. Give --rate or --curve, not both.")
    if curve is not None and not isinstance(curve, Curve | CurveResult):
        sheet = curve_file.pop("curve_sheet", None)
        is_same_file = curve is bonds or paths_among(curve) == paths_among(bonds) != ()
        is_shared = is_same_file and sheet in (None, reading.get("sheet"))
        keywords: dict[str, Any] = {"sheet": sheet, **curve_file}
        keywords |= reading if is_shared else {k: reading[k] for k in ("as_of", "convention")}
        try:
            quotes = read_curve(curve, as_date(date), quote, compounding, **keywords)
        except InputError as error:
            if not is_shared and _FLAGS_OF_THE_BONDS.search(str(error)):
                error.add_note(_OTHER_FLAGS)
            raise
        notices = [
            *quotes.notices,
            f"{source_name(curve)}: {quotes.reading}",
            *doubts_about(quotes),
        ]
        if not is_shared and any(map(_FLAGS_OF_THE_BONDS.search, notices)):
            notices.append(_OTHER_FLAGS)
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


@contextmanager
def telling_a_curve(source: Source, sheet: str | None, encoding: str | None) -> Iterator[None]:
    """Inside this block, a file that lists no positions is called a yield curve if it is one."""
    try:
        yield
    except NoTableError as error:
        try:
            read_curve(source, sheet=sheet, encoding=encoding)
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
