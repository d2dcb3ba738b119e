"""What instruments promise, as checked arrays with one entry an instrument."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from analysis import limits
from analysis.errors import InputError
from analysis.valuation.arrays import Dates, Flags, Floats, Indices
from analysis.valuation.instruments.conventions import CONVENTIONS, DEFAULT_CONVENTION
from analysis.valuation.instruments.day_counts import DAY_COUNTS, curve_years
from analysis.valuation.instruments.faults import refuse

REPAYMENTS = ("bullet", "level", "equal principal", "at maturity")
BULLET, LEVEL, EQUAL_PRINCIPAL, AT_MATURITY = range(len(REPAYMENTS))

TOMORROW = 1 / 365

_DATES = ("maturity", "settlement", "issue_date", "first_coupon", "next_reset")
_NAMES: dict[str, Sequence[str]] = {
    "convention": tuple(CONVENTIONS),
    "day_count": DAY_COUNTS,
    "repayment": REPAYMENTS,
}
BLANK, _UNKNOWN = -1, -2

Check = tuple[Flags, str, str]  # where it fails, the term to look at, and the reason


@dataclass(frozen=True, eq=False)
class Columns:
    """Arrays of one length, like the columns of a table that has a row for each instrument."""

    def rows(self, chosen: Any) -> Self:
        """The same columns, each indexed by `chosen`."""
        return type(self)(*[column[chosen] for column in vars(self).values()])


@dataclass(frozen=True, eq=False)
class InstrumentTerms(Columns):
    """The arguments of `Instruments`, with the defaults filled in.

    A name is held as its place in `CONVENTIONS`, `DAY_COUNTS` or `REPAYMENTS`. A term that does not
    apply is NaN, or NaT for a date.
    """

    coupon_rate: Floats
    maturity: Dates
    years: Floats
    settlement: Dates
    face: Floats
    frequency: Floats
    convention: Indices
    day_count: Indices
    issue_date: Dates
    first_coupon: Dates
    redemption: Floats
    repayment: Indices
    payment: Floats
    original_years: Floats
    margin: Floats
    reset_years: Floats
    prepayment: Floats
    discount_spread: Floats

    @property
    def is_dated(self) -> Flags:
        return ~np.isnat(self.maturity)

    @property
    def is_floating(self) -> Flags:
        return ~np.isnan(self.margin)

    @property
    def amortizes(self) -> Flags:
        return (self.repayment == LEVEL) | (self.repayment == EQUAL_PRINCIPAL)

    @property
    def prepays(self) -> Flags:
        return self.prepayment > 0

    @property
    def is_zero_coupon(self) -> Flags:
        return (self.coupon_rate == 0) & ~self.amortizes & ~self.is_floating

    @property
    def pays_once(self) -> Flags:
        return self.is_zero_coupon | (self.repayment == AT_MATURITY)

    def rule(self, name: str) -> np.ndarray:
        """One attribute of `Convention`, for each instrument."""
        return _rule(name, self.convention)


def as_arrays(
    given: Mapping[str, Any], other_names: Mapping[str, Sequence[str] | None]
) -> dict[str, np.ndarray]:
    """The arguments of `Instruments` as arrays of one length. A name becomes its place."""
    choices = _NAMES | {term: names for term, names in other_names.items() if names}
    arrays = {term: _as_array(term, values, choices.get(term)) for term, values in given.items()}
    if len({array.size for array in arrays.values()} - {1}) > 1:
        raise InputError("Give each term of the instruments once, or once for each instrument.")
    stated = dict(zip(arrays, np.broadcast_arrays(*arrays.values()), strict=True))
    refuse(
        *(
            (stated[term] == _UNKNOWN, term, f"has an unknown {_spoken(term)}. {_choices(names)}")
            for term, names in choices.items()
        )
    )
    return stated


def faults_of(terms: InstrumentTerms) -> list[Check]:
    """The checks that every instrument must pass."""
    return [*_faults_of_amounts(terms), *_faults_of_times(terms), *_faults_of_kinds(terms)]


def share_check(term: str, shares: Floats) -> Check:
    """A share must lie from 0 to 1, if it is given."""
    reason = f"needs its '{_spoken(term)}' to lie from 0 to 100%. Write 6% as 6% or as 0.06."
    return (shares < 0) | (shares > 1), term, reason


def falls_between_months(frequency: Floats) -> Flags:
    """Whether payments at this frequency are not a whole number of months apart."""
    months = 12 / np.where(_is_positive(frequency), frequency, 1)
    return (np.abs(months - months.round()) > 1e-6 * months) | (months > 12 * limits.YEARS.most)


def _as_array(term: str, values: Any, choices: Sequence[str] | None) -> np.ndarray:
    if np.ndim(values) > 1:
        raise InputError(f"The {_spoken(term)} must be one value, or one row of values.")
    if choices:
        places = {name.lower(): place for place, name in enumerate(choices)} | {"": BLANK}
        cells = np.array(values, dtype=object, ndmin=1).tolist()
        names = {cell: "" if _is_gap(cell) else str(cell).lower() for cell in set(cells)}
        found = {cell: places.get(name, _UNKNOWN) for cell, name in names.items()}
        return np.fromiter(map(found.get, cells), np.intp, len(cells))
    if term in _DATES:
        return as_dates(_spoken(term), values)
    try:
        return np.array(values, dtype=float, ndmin=1)
    except (TypeError, ValueError):
        raise InputError(f"The {_spoken(term)} must be a number, or a row of numbers.") from None


def as_dates(what: str, values: Any) -> Dates:
    """One row of dates, from dates or from text such as `2030-06-15`. A gap becomes NaT."""
    cells = np.array(values, ndmin=1)
    if cells.dtype.kind == "M":
        return cells.astype("datetime64[D]")
    # NumPy alone would read the number 5 as 6 January 1970, and "2030" as that year's first day.
    texts = ["" if _is_gap(cell) else str(cell)[:10] for cell in np.array(values, object, ndmin=1)]
    message = f"The {what} must be a date, written as 2030-06-15."
    if any(text and text[4::3] != "--" for text in texts):
        raise InputError(message)
    try:
        return np.array(texts, dtype="datetime64[D]")
    except ValueError:
        raise InputError(message) from None


def _is_gap(cell: Any) -> bool:
    return cell is None or str(cell) in ("nan", "NaT", "<NA>")


def with_defaults(stated: Mapping[str, np.ndarray]) -> InstrumentTerms:
    """The terms that every instrument has, from the arrays of `as_arrays`."""

    def number(term: str, default: Any) -> Floats:
        return np.where(np.isnan(stated[term]), default, stated[term])

    def place(term: str, default: Any) -> Indices:
        return np.where(stated[term] == BLANK, default, stated[term])

    def years_until(date: str, otherwise: str) -> Floats:
        years = curve_years(stated["settlement"], stated[date])
        return np.where(np.isnat(stated[date]), stated[otherwise], years)

    convention = place("convention", list(CONVENTIONS).index(DEFAULT_CONVENTION))
    usual_day_counts = np.array([DAY_COUNTS.index(c.day_count) for c in CONVENTIONS.values()])
    years, reset_years = years_until("maturity", "years"), years_until("next_reset", "reset_years")
    needs_settlement = ~np.isnat(stated["maturity"]) | ~np.isnat(stated["next_reset"])
    reason = "has dates, so it needs a settlement date: the day on which it is valued."
    refuse((needs_settlement & np.isnat(stated["settlement"]), "settlement", reason))
    return InstrumentTerms(
        coupon_rate=stated["coupon_rate"],
        maturity=stated["maturity"],
        years=years,
        settlement=stated["settlement"],
        face=stated["face"],
        frequency=number("frequency", _rule("frequency", convention)),
        convention=convention,
        day_count=place("day_count", usual_day_counts[convention]),
        issue_date=stated["issue_date"],
        first_coupon=stated["first_coupon"],
        redemption=number("redemption", 100),
        repayment=place("repayment", np.where(np.isnan(stated["payment"]), BULLET, LEVEL)),
        payment=np.copysign(stated["payment"], stated["face"]),
        original_years=number("original_years", years),
        margin=number("margin", np.where(np.isnan(reset_years), np.nan, 0)),
        reset_years=reset_years,
        prepayment=number("prepayment", 0),
        discount_spread=number("discount_spread", 0),
    )


def _faults_of_amounts(terms: InstrumentTerms) -> list[Check]:
    no_coupon = np.isinf(terms.coupon_rate) | (np.isnan(terms.coupon_rate) & ~terms.is_floating)
    return [
        (~np.isfinite(terms.face), "face", "needs a finite face."),
        (no_coupon, "coupon_rate", "needs a finite coupon rate. Write 0 if it pays no coupon."),
        (np.isinf(terms.margin), "margin", "needs a finite margin."),
        share_check("prepayment", terms.prepayment),
        (
            np.abs(terms.discount_spread) > 1,
            "discount_spread",
            "has a discount spread of over 100%. Write 150 basis points as 1.5% or as 0.015.",
        ),
        (~_is_positive(terms.redemption), "redemption", "needs a positive redemption per 100."),
        (~_is_positive(terms.frequency), "frequency", "needs a positive frequency of payments."),
    ]


def _faults_of_times(terms: InstrumentTerms) -> list[Check]:
    dated, most = terms.is_dated, limits.YEARS.most
    too_long = f"runs for more than {most:,} years. A perpetual bond cannot be valued."
    return [
        (dated & (terms.years <= 0), "maturity", "has matured by the settlement date."),
        (
            ~dated & ~(terms.years > 0),
            "years",
            "needs a maturity date or a positive life in years.",
        ),
        (dated & (terms.years > most), "maturity", too_long),
        (~dated & (terms.years > most), "years", too_long),
        (
            dated & falls_between_months(terms.frequency),
            "frequency",
            "has a maturity date, so its payments must be a whole number of months apart. "
            "Give its life in years instead.",
        ),
        (
            dated & (terms.issue_date > terms.settlement),
            "issue_date",
            "is issued after the settlement date. Value it on or after its issue date.",
        ),
        (
            dated
            & ((terms.first_coupon <= terms.issue_date) | (terms.first_coupon > terms.maturity)),
            "first_coupon",
            "needs a first coupon date after its issue date, and no later than its maturity.",
        ),
        (
            ~dated & ~np.isnat(terms.first_coupon),
            "first_coupon",
            "has a first coupon date, so it needs a maturity date too.",
        ),
        (terms.reset_years < 0, "next_reset", "has its next reset before the settlement date."),
    ]


def _faults_of_kinds(terms: InstrumentTerms) -> list[Check]:
    """Combinations of terms that the model cannot value."""
    at_maturity = (terms.repayment == AT_MATURITY) & ~terms.is_zero_coupon
    return [
        (
            at_maturity & terms.is_dated & np.isnat(terms.issue_date),
            "issue_date",
            "pays all its interest at maturity, so it needs the issue date from which that runs.",
        ),
        (
            at_maturity & ~terms.is_dated & (terms.original_years + TOMORROW < terms.years),
            "original_years",
            "has an original term that is shorter than the life that it has left.",
        ),
        (
            at_maturity & terms.is_floating,
            "repayment",
            "pays floating interest only at maturity or on demand, which cannot be valued.",
        ),
        (
            terms.prepays & terms.is_floating,
            "prepayment",
            "is a floater with a rate of prepayment, which applies only to loans at a fixed rate. "
            "Leave its prepayment blank.",
        ),
        (
            terms.amortizes & (terms.redemption != 100),
            "redemption",
            "is repaid in instalments, so it cannot be redeemed away from par.",
        ),
        (
            ~np.isnan(terms.payment) & ((terms.repayment != LEVEL) | terms.is_floating),
            "payment",
            "states its payment, which only a level loan at a fixed rate can do. Leave it out.",
        ),
    ]


def _rule(name: str, convention: Indices) -> np.ndarray:
    return np.array([getattr(each, name) for each in CONVENTIONS.values()])[convention]


def _is_positive(numbers: Floats) -> Flags:
    return (numbers > 0) & (numbers < np.inf)


def _spoken(term: str) -> str:
    return term.replace("_", " ")


def _choices(names: Sequence[str]) -> str:
    return f"Choose from: {', '.join(names)}."
