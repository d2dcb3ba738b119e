"""The result beside the file's own figures and beside common sense. A check changes no number."""

import re
from contextlib import suppress
from itertools import product

import numpy as np

from analysis.errors import InputError
from analysis.files.layout import GUESS
from analysis.files.options import column_flag, flag
from analysis.files.positions.bonds import BondRows
from analysis.files.positions.habits import (
    CONVENTION_HINTS,
    PRICES,
    QUOTES,
    TWICE_A_YEAR,
    WORDS,
    repayment_in,
)
from analysis.files.positions.rows import Rows
from analysis.files.tables.columns import RATE_UNITS
from analysis.files.tables.dates import date_in
from analysis.files.tables.headings import heading_words
from analysis.files.tables.numerals import plain
from analysis.files.tables.table import quoted
from analysis.text import listed_in_words
from analysis.valuation import (
    CONVENTIONS,
    InstrumentError,
    Instruments,
    NoYieldError,
    could_be_32nds,
    from_32nds,
)
from analysis.valuation.arrays import Floats, Indices

# The closest agreement that is asked for, whatever the number of digits that the file prints.
_YIELD, _ACCRUED, _DURATION = 1e-5, 5e-4, 5e-3
_TRIAL_ROWS = 300
_WEEK = 7 / 365

# A file's own figures, half of their last digit, and half of the last digit of its prices.
Printed = dict[str, tuple[Floats, float, float]]
Tally = dict[str, tuple[int, int]]  # the rows that agree, and the rows that have the figure


def check_table(rows: Rows) -> None:
    """The checks of any table: its sides, its scale, and the columns that changed nothing."""
    blank, owed = rows.where("side", lambda text: not text), np.equal(rows.sides(), "liability")
    blank &= ~rows.swaps
    rows.notice("A blank side is read as asset, as here.", "side", blank)
    # Merged cells are saved as a side on the first row of each block, and blanks under it.
    sided = ~blank & ~rows.swaps
    in_blocks = not blank[0] and sided.sum() > 1 and np.diff(owed[sided]).all()
    if in_blocks and (doubtful := blank[1:] & owed[:-1]).any():
        message = "This blank could mean asset, or liability as above. Fill in every side."
        raise rows.error(message, "side", int(doubtful.argmax()) + 1)
    money = rows.first("face", "amount", "liability", "asset", "quantity")
    amounts = np.where(owed | (money == "liability"), rows.figures(money), np.nan)
    if not (amounts > 0).any():
        message = "is negative, as is every liability. The side gives the sign: drop the minus."
        rows.stop_at(amounts < 0, money, message)
    if _scale(rows, money):
        rows.notice("Results are in the unit of this column.", money)
    idle = {"kind", "band", "maturity type", "original term", "reference rate"}
    idle -= {"spread"} if (rows.swaps & rows.filled("spread")).any() else set()
    idle |= {"id"} if "name" in rows.roles else set()
    if "maturity" not in rows.roles:
        idle |= {"issue date", "first coupon", "quote date", "settlement"}
    used = {column for role, column in rows.roles.items() if role not in idle}
    used |= {column for column in rows.word_columns if repayment_in(rows.table.columns[column][0])}
    rows.table.notice_unused(used)


def _scale(rows: Rows, role: str) -> list[str]:
    """The word in a heading, such as `million`, that scales its amounts."""
    return WORDS["scale"].findall(" ".join(heading_words(rows.heading(role))))[:1]


def check_bonds(read: BondRows) -> None:
    """Say what looks wrong. Prices in an unlikely unit become an error for whoever uses them."""
    rows, bonds, prices = read.rows, read.instruments, read.prices
    for role in (role for role in QUOTES if role in prices.taken):
        prices.doubt = prices.doubt or _doubt_about(read, role)
    if bonds.is_dated.any() and rows.layout.by("convention") == GUESS:
        rows.notice(
            f"With no {flag('convention')}, icma is used. That means one coupon a year and an "
            f"actual/actual day count, unless a column says otherwise. {_convention_advice(rows)}"
        )
    _notice_unread_columns(read)
    _notice_odd_terms(read)
    if sides := [rows.heading(side) for side in ("ask", "bid") if np.any(prices.taken.get(side))]:
        message = f"Took the prices from {quoted(sides[0])}."
        if sides[1:]:
            message = f"Took the middle of {quoted(sides[0])} and {quoted(sides[1])} as the price."
        rows.notice(f"{message} To choose a column, pass {column_flag('price', 'HEADING')}.")
    _notice_agreement(read)
    with np.errstate(all="ignore"):
        far = np.abs(np.abs(prices.whole / rows.figures("market value")) - 1) > 0.1
    rows.notice(
        f"On {far.sum():,} of {len(rows):,} rows, such as this, the face times the price is more "
        "than 10% from this value. Check the unit and the currency of the face.",
        "market value",
        far,
    )
    check_table(rows)


def _doubt_about(read: BondRows, role: str) -> InputError | None:
    rows, bonds, prices = read.rows, read.instruments, read.prices
    taken, heading = prices.taken[role], rows.heading(role)
    if rows.layout.get("unit", role) != "per face":
        per_100 = np.fmin(prices.clean, prices.full)
        if not (odd := taken & ((per_100 > 400) | (per_100[taken] <= 5).all())).any():
            return None
        return rows.error(
            f"{quoted(rows.cells(role)[odd.argmax()])} is not a likely price for 100 of face. Give "
            "prices per 100, as in 98.5. If each is the full price of the face in a 'face' "
            f"column, pass {column_flag('row price', heading)}.",
            role,
            int(odd.argmax()),
        )
    if taken.any() and _scale(rows, role) != _scale(rows, "face"):
        message = "Its unit is not that of the face. Use one unit, or call it 'price per 100'."
        raise rows.error(message, role)
    # Beside years, a price is that of the whole face. One near 100 may be meant per 100.
    quotes = np.where(taken & (role != "row price"), prices.full * prices.per / 100, np.nan)
    coupon, like_a_quote = np.nan_to_num(bonds.coupon_rate), (quotes >= 20) & (quotes <= 150)
    least = 1.5**-bonds.years + 2 * coupon * (1 - 1.5**-bonds.years)  # at a yield of 50%
    most = 1.5 * (1 + np.abs(coupon) * np.ceil(bonds.years))  # half as much again as it pays
    absurd = (quotes <= 150) & (prices.per >= 200) & (prices.full < 100 * least)
    absurd |= like_a_quote & (prices.per <= 50) & (prices.full > 100 * most)
    suspect = absurd if absurd.any() else like_a_quote & (prices.per >= 500)
    row = int(suspect.argmax())
    message = (
        f"Read {quoted(rows.cells(role)[row])} as the price of the whole face of "
        f"{prices.per[row]:,.10g}. If prices are per 100 of face, call the column 'price per 100'. "
        f"If they also leave out accrued interest, pass {column_flag('clean price', heading)}."
    )
    rows.notice(message, role, suspect)
    message += " As it stands, the yield is absurd. If that is meant, call the column 'row price'."
    return rows.error(message, role, row) if absurd.any() else None


def _convention_advice(rows: Rows) -> str:
    """What the names and the codes suggest in place of the default convention."""
    text = plain("\n".join(rows.cells("name")[:200] + rows.cells("id")[:200]))
    hints = [name for name, pattern in CONVENTION_HINTS.items() if pattern.search(text)]
    twice = [name for name, pattern in TWICE_A_YEAR.items() if pattern.search(text)]
    has_cusips = not (hints or twice) and "cusip" in map(plain, rows.table.header)
    countries = set(re.findall(r"\b(?!xs)([a-z]{2})[0-9a-z]{9}\d\b", text))
    if has_cusips or hints == ["us-treasury", "us-corporate"]:
        return "The codes suggest US bonds, whose conventions are us-treasury and us-corporate."
    if len(countries) > 2 and (hints or twice) and "frequency" not in rows.roles:
        return (
            "The codes show bonds of several countries, and some of them pay two coupons a year. "
            "No one convention fits them all, so add a 'frequency' column."
        )
    if len(hints) == 1:
        return f"The names suggest {flag('convention', hints[0])}."
    if twice and "frequency" not in rows.roles:
        return (
            f"The names suggest {twice[0]} government bonds, which pay two coupons a year. Add a "
            f"'frequency' column, or pass {flag('convention', 'us-treasury')}, which may count the "
            "days of accrued interest a little differently."
        )
    return f"The conventions are {listed_in_words(CONVENTIONS)}."


def _notice_unread_columns(read: BondRows) -> None:
    rows, table = read.rows, read.rows.table
    for column in rows.marking(""):
        heading = table.header[column]
        if "frequency" not in rows.roles and WORDS["frequency heading"].search(plain(heading)):
            several = set(map(plain, set(table.columns[column]))) - {"", "0", "1", "a"}
            if several and several <= {"2", "4", "12", "s", "q", "m"}:
                named = column_flag("frequency", heading)
                message = f"This column may give the coupons a year. If it does, pass {named}."
                table.notice(message, column=column)
        if (day := read.settlement) and WORDS["last trade heading"].search(plain(heading)):
            old = table.where(column, lambda text: (day - (date_in(text) or day)).days > 30)
            if (old := old & read.prices.are_quoted).any():
                table.notice(
                    f"On {old.sum():,} of {len(rows):,} rows, such as this, the last trade was "
                    "more than 30 days ago. An old price gives a wrong yield today.",
                    int(old.argmax()),
                    column,
                )
    rows.notice(
        "A discount rate prices only a bill, and this row is not one. If the column holds yields, "
        f"pass {column_flag('yield', rows.heading('discount rate'))}.",
        "discount rate",
        rows.filled("discount rate") & read.prices.lacking,
    )


def _notice_odd_terms(read: BondRows) -> None:
    rows, bonds, terms = read.rows, read.instruments, read.terms
    soon = (bonds.years_to_next_payment < _WEEK) & ~bonds.is_dated & (bonds.payments_left > 1)
    rows.notice(
        "Counting back from maturity, a whole coupon falls due within days, and the price must "
        "include it. If that coupon has been paid, round the years or give the maturity date.",
        rows.first("time", "term"),
        soon & (bonds.coupon_rate != 0) & (bonds.frequency <= 12),
    )
    tiny = (bonds.coupon_rate > 0) & (bonds.coupon_rate < 0.002)
    is_mixed = 3 * tiny.sum() >= np.sum(bonds.coupon_rate > 0)
    # Taken as a decimal, it would be no more than twice the highest coupon.
    tiny &= np.clip(50 * bonds.coupon_rate, 0.02, 0.08) <= np.fmax.reduce(bonds.coupon_rate)
    rows.notice(
        "This coupon is read as less than 0.2%, though others are far higher. If the column "
        "mixes decimals with per cent, write each coupon with its unit, as in 13%.",
        "coupon",
        tiny & rows.where("coupon", lambda text: is_mixed and "%" not in text),
    )
    if "issue_date" in terms and "repayment" in terms:
        amortizes = np.isin(terms["repayment"], ["level", "equal principal"])
        rows.notice(
            "This loan began before the settlement date. Its face is taken to be the balance still "
            "owed, and not the sum first lent.",
            "face",
            amortizes & (terms["issue_date"] < terms["settlement"]),
        )
    if not rows.first("maturity", "repayment", "payment", "margin", "next reset", "rate type"):
        rows.notice(
            "This name suggests more than a fixed coupon and the face at maturity, but a name "
            "alone changes nothing. A floater needs a 'margin' column, and a loan a 'repayment' "
            "column.",
            "name",
            rows.saying(WORDS["suggestive name"], rows.name_columns) & ~bonds.is_floating,
        )


def _could_be_32nds(rows: Rows, role: str) -> bool:
    """Whether prices are taken for decimals only because nothing says that they are not."""
    is_plain = rows.layout.get("unit", role) == "per 100" and not rows.layout.get("prices")
    quotes = rows.figures(role)[~np.isnan(rows.figures(role))]
    return is_plain and quotes.size > 0 and bool(could_be_32nds(quotes).all())


def _notice_agreement(read: BondRows) -> None:
    """Say on how many rows the file's own figures agree with ours.

    That is the best evidence for the convention. If another reading fits far better, say which.
    """
    rows, bonds, prices = read.rows, read.instruments, read.prices
    usable, printed = np.flatnonzero(prices.are_quoted & ~bonds.is_floating), _own_figures(rows)
    if printed and usable.size and not prices.doubt:
        some = bonds if usable.size == len(bonds) else bonds.select(usable)
        if ours := _tally(printed, usable, some, prices.clean[usable]):
            counts = (f"the {name} on {n:,} of {of:,} rows" for name, (n, of) in ours.items())
            message = f"Our figures agree with the file's own for {listed_in_words(counts)}."
            if _share(ours) < 0.9 and (better := _better_reading(read, printed, usable)):
                message += f" {better}"
            elif _share(ours) < 0.5:
                message += (
                    " Check the settlement date, the convention and whether prices are clean."
                )
            return rows.notice(message)
    # Of true decimals, only one in three could be 32nds, so a dozen in a row are no accident.
    role = rows.first(*PRICES)
    fractions = np.unique(np.round(np.nan_to_num(rows.figures(role)) % 1, 6))
    if fractions.size >= 12 and bonds.is_dated.any() and _could_be_32nds(rows, role):
        rows.notice(
            "No price has more than 31 after its point, so 99.16 may mean 99 16/32. They are read "
            f"as decimals. If they are 32nds, pass {flag('prices', '32nds')}."
        )
    return None


def _own_figures(rows: Rows) -> Printed:
    def rounding(role: str) -> float:
        # Spreadsheets drop final zeros, so a few short cells do not show the precision.
        decimals = re.findall(r"[.,](\d*?)0*(?!\d)", " ".join(rows.cells(role)[:_TRIAL_ROWS]))
        return 0.5 * 10.0 ** -int(np.quantile([*map(len, decimals)] or [2], 0.75, method="higher"))

    per_yield = RATE_UNITS.get(rows.layout.get("unit", "yield"), 1)
    accrued = rows.figures("full price") - rows.figures("clean price"), 2 * rounding("full price")
    if "accrued" in rows.roles:
        accrued = rows.figures("accrued"), rounding("accrued")
    duration = rows.first("modified duration", "duration")
    found = {
        "yield": (rows.rate_figures("yield"), rounding("yield") / per_yield),
        "accrued interest": accrued,
        duration: (rows.figures(duration), rounding(duration)),
    }
    blur = min(rounding(rows.first(*QUOTES)), 0.005)
    return {name: (*each, blur) for name, each in found.items() if not np.isnan(each[0]).all()}


def _tally(printed: Printed, chosen: Indices, bonds: Instruments, clean: Floats) -> Tally:
    """How well one reading of the `chosen` rows agrees with each of the file's figures."""
    try:
        ours = bonds.measures(yields := bonds.yields(clean))
    except (InstrumentError, NoYieldError) as error:
        rest = np.delete(np.arange(chosen.size), error.indices)
        return _tally(printed, chosen[rest], bonds.select(rest), clean[rest]) if rest.size else {}
    tally, held = {}, bonds.face / 100
    for name, (figures, rounding, blur) in printed.items():
        # Each of our figures that the column may hold, with the gap that is allowed.
        readings: list[tuple[Floats, Floats | float]] = [(ours.modified, _DURATION)]
        if name == "duration":
            readings.append((ours.macaulay, _DURATION))
        elif name == "accrued interest":
            readings = [(ours.accrued, _ACCRUED), (ours.accrued * held, _ACCRUED * abs(held))]
        elif name == "yield":  # a rounded price moves the yield of a short bond a long way
            readings = [(yields, _YIELD + blur / np.maximum(1e4 * abs(ours.dv01), 1e-12))]
        theirs = figures[chosen]
        if given := int(np.sum(~np.isnan(theirs))):
            agree = max(np.sum(abs(each - theirs) <= gap + rounding) for each, gap in readings)
            tally[name] = int(agree), given
    return tally


def _share(tally: Tally) -> float:
    return sum(agreed for agreed, _ in tally.values()) / max(sum(of for _, of in tally.values()), 1)


def _better_reading(read: BondRows, printed: Printed, usable: Indices) -> str:
    """Try the other conventions, 32nds and later settlement on a sample of the rows."""
    sample = usable[read.instruments.years[usable] > _WEEK]
    if not (sample := sample[:: 1 + sample.size // _TRIAL_ROWS]).size:
        return ""
    bonds, clean, rows = read.instruments.select(sample), read.prices.clean[sample], read.rows
    notations, days = {"": clean}, {"": dict[str, np.datetime64]()}
    if _could_be_32nds(rows, rows.first(*PRICES)) and could_be_32nds(clean).all():
        notations[flag("prices", "32nds")] = from_32nds(clean)
    # A list's date is often that of the trade, which settles later. A duration cannot show that.
    if read.settlement and printed.keys() & {"yield", "accrued interest"}:
        later = (np.busday_offset(read.settlement, n, roll="backward") for n in (1, 2, 3))
        days |= {flag("as_of", day): {"settlement": day} for day in later}
    fits: dict[tuple[str, ...], float] = {(): 0}
    for name, notation, day in product(CONVENTIONS, notations, days):
        named = "" if name == rows.layout.get("convention") else flag("convention", name)
        with suppress(InputError):  # some terms make no sense under another convention
            other = bonds.replace(convention=name, **days[day])
            tally = _tally(printed, sample, other, notations[notation])
            fits[tuple(filter(None, (named, notation, day)))] = _share(tally)
    # A further flag has to earn its place by more than a row or two.
    best = max(fits, key=lambda flags: fits[flags] - 0.03 * len(flags))
    if fits[best] < max(0.5, fits[()] + 0.2):
        return ""
    return f"With {' '.join(best)}, about {fits[best]:.0%} of the figures would agree."
