"""The price of each row, from the best column that has one for it."""

import re
from dataclasses import dataclass, field

import numpy as np

from analysis.errors import InputError
from analysis.files.positions.habits import FACES_PRICED, PRICES, WORDS
from analysis.files.positions.rows import Rows
from analysis.files.positions.terms import quantities
from analysis.files.tables import columns
from analysis.files.tables.numerals import plain
from analysis.files.tables.table import Mask, quoted
from analysis.valuation import (
    InstrumentError,
    Instruments,
    bill_price,
    could_be_32nds,
    from_32nds,
    parse_32nds,
)
from analysis.valuation.arrays import Floats

_WITH_A_DASH = re.compile(r"(?m)^\d+ ?[-':] ?\d")
_WITH_THREE_DECIMALS = re.compile(r"(?m)^\d{2,3}[.,]\d{3}$")
_HIGHEST_DISCOUNT = 25


@dataclass(eq=False)
class Prices:
    """Each row's prices, NaN where it has none. `whole` is the full price of the row, in money.

    `taken` has the rows that each role priced, and `per` the face that each quote was for.
    `doubt` is an error for whoever comes to use the prices: with a market, nobody does.
    """

    clean: Floats
    full: Floats
    whole: Floats
    per: Floats
    taken: dict[str, Mask] = field(default_factory=dict)
    doubt: InputError | None = None

    @property
    def lacking(self) -> Mask:
        return np.isnan(self.clean) & np.isnan(self.full) & np.isnan(self.whole)

    @property
    def are_quoted(self) -> Mask:
        """The rows whose price does not come from their yield."""
        return ~self.lacking & ~self.taken.get("yield", np.False_)


def read_prices(rows: Rows, bonds: Instruments) -> Prices:
    """Clean and full prices per 100, and the price of each whole row."""
    prices = Prices(*np.full((4, len(rows)), np.nan))
    could_be_bills = (bonds.coupon_rate == 0) & (bonds.years < 1.02)
    for role in (role for role in PRICES if role in rows.roles):
        _take_quotes(rows, role, prices, bonds, could_be_bills)
    wanted = prices.lacking & rows.filled("discount rate")
    _take_discounts(rows.rates("discount rate", wanted & could_be_bills), prices, bonds)
    message = "Read as the discount rates of bills, on a year of 360 days."
    rows.notice(message, "discount rate", wanted & could_be_bills)
    _take_yields(rows, prices.lacking & rows.filled("yield") & ~bonds.is_floating, prices, bonds)
    with np.errstate(all="ignore"):
        for role, into in {"clean value": prices.clean, "market value": prices.full}.items():
            if rows.layout.get("gives", role) == "price":
                per_100 = 100 * rows.figures(role) / bonds.face
                np.copyto(into, per_100, where=prices.lacking & (per_100 > 0) & (per_100 < np.inf))
    np.copyto(prices.full, prices.clean + bonds.accrued, where=np.isnan(prices.full))
    np.copyto(prices.clean, prices.full - bonds.accrued, where=np.isnan(prices.clean))
    np.copyto(prices.whole, prices.full * (bonds.face / 100), where=np.isnan(prices.whole))
    return prices


def quotes_in(rows: Rows, role: str, wanted: Mask) -> tuple[Floats, Mask]:
    """The numbers in a column of prices with any 32nds as decimals, and which say per 100."""
    column, unit = rows.roles[role], rows.layout.get("unit", role)
    dashed = wanted & rows.saying(_WITH_A_DASH, [column])
    if dashed.any():  # the Swiss write a thousand as 1'000
        is_32nd = "maturity" in rows.roles and unit != "per face"
        dashed &= ~rows.where(role, lambda text: "'" in text and ("." in text or not is_32nd))
    is_per_100 = FACES_PRICED.get(unit) == 100 or unit == "discount"
    small = wanted & ~dashed & rows.saying(_WITH_THREE_DECIMALS, [column] * is_per_100)
    mark = rows.layout.get("decimal mark")
    quotes, signs = columns.checked(rows.table, column, wanted & ~dashed & ~small, mark)
    rows.stop_at(signs > 100, role, "is a rate. Give a price.")
    if small.any():
        quotes[small] = columns.figures(rows.table, column)[0][small]
        message = "This price is too high to be per 100, so its mark is read as decimal."
        rows.notice(message, role, small & (rows.figures(role) > 1_000))
    if (rows.layout.get("prices") or unit) == "32nds":
        given = ~np.isnan(quotes) & (unit != "discount")
        message = "cannot be in 32nds, where the two digits after the point run from 00 to 31."
        rows.stop_at(given & ~could_be_32nds(np.nan_to_num(quotes)), role, message)
        quotes[given] = from_32nds(quotes[given])
    if dashed.any():
        in_32nds = rows.without(~dashed).table.parsed(column, lambda text: parse_32nds(plain(text)))
        quotes[dashed] = in_32nds
    return quotes, dashed | (signs > 0)


def _take_quotes(rows: Rows, role: str, prices: Prices, bonds: Instruments, bills: Mask) -> None:
    # A bid is wanted beside its ask, since the price is the middle of the two.
    beside = prices.taken.get("ask", np.False_) & (role == "bid")
    wanted = (prices.lacking | beside) & rows.filled(role)
    if role in ("ask", "bid"):  # an exchange may write a word, such as Market, for no quote
        wanted &= rows.where(role, WORDS["figure"].search)
    unit, face, asked = rows.layout.get("unit", role), bonds.face, prices.clean.copy()
    quotes, say_per_100 = quotes_in(rows, role, wanted)
    is_full = role in ("full price", "row price") or rows.layout.get("basis", role) == "full"
    with np.errstate(all="ignore"):
        is_own = unit == "per face" and "face" in rows.roles
        one_face = face / quantities(rows) if is_own else FACES_PRICED.get(unit, 100)
        per = np.where(say_per_100, 100, one_face)
        if role == "row price" or (is_full and "maturity" not in rows.roles):
            faulty = quotes * np.sign(per) * (face != 0) <= 0
            rows.stop_at(faulty, role, "cannot be the price of this face. Check both.")
        else:
            rows.stop_at(quotes < 0, role, "is negative. Give the price per 100 of face.")
            per = np.abs(per)
        taken = np.nan_to_num(quotes) != 0  # publishers write 0 where there was no quote
        prices.taken[role], prices.per[taken] = taken, per[taken]
        np.copyto(prices.full if is_full else prices.clean, quotes * (100 / per), where=taken)
        np.copyto(prices.whole, quotes * (face / per), where=taken & is_full)
    # A data terminal puts a bill's discount rate in the same column as a bond's price.
    if (bills := bills & taken & (prices.clean < _HIGHEST_DISCOUNT)).any():
        if unit != "discount":
            bills &= rows.saying(WORDS["bill"], rows.name_columns + rows.word_columns)
            rows.notice(
                "A bill's quote such as this is too low to be a price, so it is read as a discount "
                "rate in per cent, on a year of 360 days.",
                role,
                bills,
            )
        _take_discounts(np.where(bills, quotes / 100, np.nan), prices, bonds)
    rows.stop_at(taken & ~bills & (unit == "discount"), role, "is not the discount rate of a bill.")
    np.copyto(prices.clean, (prices.clean + asked) / 2, where=taken & beside)


def _take_discounts(rates: Floats, prices: Prices, bonds: Instruments) -> None:
    if (bills := ~np.isnan(rates)).any():
        prices.clean[bills] = bill_price(rates[bills], np.round(365 * bonds.years[bills]))


def _take_yields(rows: Rows, wanted: Mask, prices: Prices, bonds: Instruments) -> None:
    if not wanted.any():
        return
    try:
        prices.full[wanted] = bonds.select(wanted).full_prices(rows.rates("yield", wanted)[wanted])
    except InstrumentError as error:
        row = int(np.flatnonzero(wanted)[error.indices[0]])
        prices.doubt = rows.error(
            f"{quoted(rows.names[row])} {error.faults[0].reason}", "yield", row
        )
    except InputError as error:
        prices.doubt = error
    else:
        prices.taken["yield"] = wanted
        message = "A row with a yield and no price, such as this, is priced at that yield."
        rows.notice(message, "yield", wanted)
