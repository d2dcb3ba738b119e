"""From rows under a layout to bonds and loans, with their names, sides and prices."""

import datetime
from collections import Counter
from dataclasses import dataclass

import numpy as np

from analysis.errors import InputError
from analysis.files.options import Options, flag
from analysis.files.positions import scope
from analysis.files.positions.habits import WORDS, looks_like_date
from analysis.files.positions.prices import Prices, read_prices
from analysis.files.positions.result import GIVE_A_MARKET, Positions
from analysis.files.positions.rows import Rows, Terms
from analysis.files.positions.terms import read_terms
from analysis.files.tables.dates import date_in
from analysis.valuation import InstrumentError, Instruments
from analysis.valuation.arrays import Dates
from analysis.valuation.bonds import Bonds
from analysis.valuation.instruments.payments import annuity

# The role of the column that holds each argument of `Instruments`, where their names differ.
_ROLES_OF_TERMS = {
    "coupon_rate": ("coupon",),
    "years": ("time", "term"),
    "maturity": ("maturity", "term"),
    "reset_years": ("next reset",),
    "original_years": ("original term",),
}
_NOT_OF_PLAIN_BONDS = ("maturity", "margin", "redemption", "repayment", "discount_spread")
_FIRST_QUOTE_YEAR = 1970


@dataclass(frozen=True, eq=False)
class BondRows:
    """The rows that can be valued, and what they were read as."""

    rows: Rows
    terms: Terms
    instruments: Instruments
    prices: Prices
    left_out: tuple[str, ...]

    @property
    def settlement(self) -> datetime.date | None:
        days = self.terms.get("settlement")
        return days[0].item() if days is not None and (days == days[0]).all() else None

    def positions(self) -> Positions:
        rows, bonds, prices = self.rows, self.instruments, self.prices
        is_plain = self.terms.keys().isdisjoint(_NOT_OF_PLAIN_BONDS)
        return Positions(
            _distinct_names(rows, self.terms),
            rows.sides(),
            [None if price != price else price for price in prices.whole.tolist()],
            None,
            Bonds(bonds.face, bonds.coupon_rate, bonds.years, bonds.frequency)
            if is_plain
            else None,
            tuple(dict.fromkeys(rows.table.notices)),
            instruments=bonds,
            clean_prices=prices.clean,
            full_prices=prices.full,
            source=rows.table.source,
            rows=rows.table.row_numbers,
            settlement=self.settlement,
            convention=rows.layout.get("convention"),
            left_out=self.left_out,
            doubt=prices.doubt,
        )


def read_bonds(rows: Rows, options: Options) -> BondRows:
    """One bond or loan for each row that can be valued."""
    labels = enumerate(rows.labels(), 1)
    rows = Rows(rows.table, rows.layout, [name or f"bond {number}" for number, name in labels])
    rows = rows if options.for_a_bank else scope.without_cash(rows)
    scope.mark_unsupported(rows, options.for_a_bank)
    rows, settlement = _settled(rows.without(rows.refused), options)
    rows, terms, bonds = _valued(rows, read_terms(rows, settlement))
    scope.stop_at_refusals(rows)
    prices = read_prices(rows, bonds)
    if rows.layout.get("gives", "market value") == "face":
        with np.errstate(all="ignore"):
            terms["face"] = 100 * rows.figures("market value") / prices.full
        reason = "needs a market value and a price, since they give its face."
        rows.refuse(~(np.isfinite(terms["face"]) & (terms["face"] > 0)), "market value", reason)
        scope.stop_at_refusals(rows)
    skips = options.skip_unpriced or (options.needs_prices and rows.layout.get("skip unsupported"))
    if skips and not (prices.lacking | bonds.is_floating).all():
        rows.refuse(bonds.is_floating, "", f"is a floater, which has no yield. {GIVE_A_MARKET}")
        rows.refuse(prices.lacking, "", "has no price.")
    if rows.refused.any() or rows.layout.get("gives", "market value") == "face":
        rows, terms, bonds = _valued(rows, terms)
        prices = read_prices(rows, bonds)
    return BondRows(rows, terms, bonds, prices, scope.left_out(rows))


def has_dates(rows: Rows, options: Options) -> bool:
    """Whether dates decide the payments, and not years."""
    from_issue = "issue date" in rows.roles and "time" not in rows.roles
    return "maturity" in rows.roles or bool(from_issue and options.as_of)


def stated_date(rows: Rows) -> datetime.date | None:
    """The date that the lines above the header give for the table."""
    for line in rows.table.title.lower().splitlines():
        if (label := WORDS["as of"].search(line)) and (day := date_in(line[label.start() :])):
            return day
    return None


def _settled(rows: Rows, options: Options) -> tuple[Rows, Dates | None]:
    """The rows to value, and the day on which each settles if there are dates."""
    day, as_of = options.as_of, flag("as_of")
    if not (has_dates(rows, options) or (day and rows.where("next reset", looks_like_date).any())):
        if day:
            rows.notice("The times are already in years, so the as-of date is not used.")
        elif "issue date" in rows.roles and "time" not in rows.roles:
            message = (
                f"Read as the time left to run. To count it from the issue date, pass {as_of}."
            )
            rows.notice(message, "term")
        return rows, None
    if not day and (role := rows.first("settlement", "quote date")):
        own = rows.days(role, _FIRST_QUOTE_YEAR)
        rows.refuse(np.isnat(own), role, f"has no date. Fill it in, or pass {as_of}.")
        message = "Each row settles on its own date in this column."
        if role == "quote date":
            message += " A trade often settles a day or two after it is quoted."
        if rows.layout.get("history"):
            message += " The same bonds are listed on several days, and the totals count every row."
        rows.notice(f"{message} To choose the settlement date, pass {as_of}.", role)
        return rows.without(rows.refused), own[~rows.refused]
    if day and rows.layout.get("history") and "quote date" in rows.roles:
        own = rows.days("quote date", _FIRST_QUOTE_YEAR)
        if not (earlier := own[own <= np.datetime64(day)]).size:
            message = f"No price is dated {day} or earlier. Choose a later {as_of}."
            raise rows.error(message, "quote date")
        message = f"The file has prices for {np.unique(own).size:,} days."
        rows.notice(f"{message} Read those of {earlier.max()}.", "quote date")
        rows = rows.without(own != earlier.max())
    elif day and (role := rows.first("quote date", "settlement")):
        rows.notice(
            f"Every row settles on {day}, as {as_of} says, so these dates are not used.", role
        )
    elif not day and (day := stated_date(rows)):
        rows.notice(f"Settled on {day}, the date above the table. To choose another, pass {as_of}.")
    elif not day:
        message = "Maturity dates need a settlement date to count from."
        raise rows.error(f"{message} Pass {flag('as_of', 'YYYY-MM-DD')}.", "maturity")
    return rows, np.full(len(rows), day, "datetime64[D]")


def _valued(rows: Rows, terms: Terms) -> tuple[Rows, Terms, Instruments]:
    """The instruments that the terms describe, less those that the model finds at fault."""
    while True:
        if rows.refused.any():
            terms = {name: values[~rows.refused] for name, values in terms.items()}
            rows = rows.without(rows.refused)
        try:
            bonds = Instruments(**terms, convention=rows.layout.get("convention"))
            break
        except InstrumentError as error:
            for fault in error.faults:
                roles = _ROLES_OF_TERMS.get(fault.term, (fault.term.replace("_", " "),))
                faulty = np.isin(np.arange(len(rows)), fault.indices)
                rows.refuse(faulty, rows.first(*roles), fault.reason)
        except InputError as error:
            raise rows.table.error(str(error)) from None
    if "payment" in terms:  # one within 0.1% of the level instalment leaves no balloon
        level = bonds.face / annuity(bonds.coupon_rate / bonds.frequency, bonds.payments_left)
        rounded = np.isclose(terms["payment"], level, rtol=1e-3, atol=0)
        bonds = bonds.replace(payment=np.where(rounded, np.nan, terms["payment"]))
    return rows, terms, bonds


def _distinct_names(rows: Rows, terms: Terms) -> list[str]:
    """A fund calls many bonds 'Treasury note'. Their coupons and maturities tell them apart."""
    given, names = rows.labels(), [*rows.names]
    if "maturity" not in terms:
        return names
    counts, coupons = Counter(given), rows.cells("coupon")
    shared = [row for row, name in enumerate(given) if counts[name] > 1 or not name]
    days = dict(zip(shared, terms["maturity"][shared].astype(str).tolist(), strict=True))
    kinds = Counter(name for name, *_ in {(given[i], coupons[i], days[i]) for i in shared})
    for row, rate in zip(shared, terms["coupon_rate"][shared].tolist(), strict=True):
        if (kinds[given[row]] > 1 or not given[row]) and days[row] != "NaT":
            coupon = f"{100 * rate:.6g}% " if rate == rate else ""
            names[row] = f"{given[row]} {coupon}{days[row]}".lstrip()
    return names
