"""What a table holds that cannot be valued. Such rows are named, and never valued as others."""

import re

from analysis.errors import InputError
from analysis.files.options import column_flag, flag
from analysis.files.positions.bank_columns import has_prepayment_rate, is_deposit, prepayment_marks
from analysis.files.positions.habits import (
    HEADING_PATTERNS,
    QUOTES,
    UNSUPPORTED,
    WORDS,
    is_blank,
    role_of,
    says_no,
)
from analysis.files.positions.result import describe_refusals, list_rows
from analysis.files.positions.rows import Rows
from analysis.files.tables.headings import heading_words, unread_remark
from analysis.files.tables.numerals import CURRENCY, periods_a_year, plain
from analysis.files.tables.table import quoted

_YEARLY = "Rates must be for a year, and times in years, quarters, months or days. Convert this."
_NO_PLAIN_SWAP = (
    "has a direction, but is not a plain interest-rate swap, which is the only derivative that can "
    "be valued. If it is one despite its name, pass {off}."
)


def check_headings(rows: Rows) -> None:
    """Refuse a heading whose words would change every payment."""
    for role in ("time", "term", "coupon", "face", "amount", *QUOTES):
        remark = WORDS["remark that is read"].sub("", unread_remark(rows.heading(role))).strip()
        if role in ("time", "term", "coupon") and WORDS["period"].search(remark):
            raise rows.error(_YEARLY, role)
        if WORDS["floating heading"].search(remark) or HEADING_PATTERNS["call"].search(remark):
            message = f"{quoted(remark)} would change the payments. Give it a column of its own."
            raise rows.error(message, role)
        if remark and not (role in ("time", "term") and periods_a_year([remark], 0)):
            rows.notice(f"Took no account of {quoted(remark)} in the heading.", role)
    if "coupon" in rows.roles:
        if periods_a_year(heading_words(rows.heading("coupon"))) != 1:
            raise rows.error(_YEARLY, "coupon")
        words = f"{plain(rows.heading('coupon'))}\n{rows.wording(rows.roles['coupon'])}"
        if re.search(rf"{CURRENCY}(?![ -]?[a-z])", words):
            raise rows.error("This is money. Give the coupon as a rate, such as 5%.", "coupon")


def without_cash(rows: Rows) -> Rows:
    """A fund's holdings less its cash balances, which have no rate risk and no terms to value."""
    if "maturity" not in rows.roles or not rows.first(*QUOTES, "market value"):
        return rows
    # Funds class Treasury bills as cash too, but those have a maturity and a name of their own.
    undated = ~rows.filled("maturity") & ~rows.filled("time")
    cash = rows.saying(WORDS["cash"], rows.name_columns)
    cash |= undated & rows.saying(WORDS["cash"], rows.word_columns)
    cash &= ~is_deposit(rows)
    if cash.all() or not cash.any():
        return rows
    only = rows.without(~cash)
    listed = list_rows(only.names, only.table.row_numbers)
    rows.notice(f"Left out cash, which carries no interest-rate risk: {listed}.")
    return rows.without(cash)


def mark_unsupported(rows: Rows, for_a_bank: bool = False) -> None:
    """Mark the rows whose cells say that they are something that cannot be valued."""
    table = rows.table
    _mark_unread_columns(rows)
    # With no name, a row is known by its code or by any other words that it has.
    codes = [] if role_of(rows.heading("id")) == "issuer" else rows.marking("id")
    labels = (rows.name_columns or codes + rows.word_columns) + rows.marking("kind")
    # A direction describes a swap, and a rate of prepayment describes a pool.
    described = {"derivative": rows.swaps, "mortgage pool": has_prepayment_rate(rows) & for_a_bank}
    lives = rows.marking("maturity", "time", "term")
    for kind in (kind for kind in UNSUPPORTED if not rows.is_off(kind.role)):
        reason = kind.reason.format(off=column_flag(kind.role))
        unknown = ~described.get(kind.role, ~rows.every)
        for column in rows.marking("prepayment") if kind.role == "call" else []:
            rows.refuse(prepayment_marks(rows, column)[1], column, reason)
        for column in labels + rows.word_columns if kind.role == "derivative" else []:
            is_other = rows.swaps & rows.saying(WORDS["no plain swap"], [column])
            rows.refuse(is_other, column, _NO_PLAIN_SWAP.format(off=column_flag(kind.role)))
        for column in rows.marking(kind.role):
            rows.refuse(~table.where(column, says_no), column, reason)
        for column in rows.marking(kind.opposite) if kind.opposite else []:
            denied = table.where(column, lambda text: says_no(text) and not is_blank(text))
            rows.refuse(denied, column, reason)
        cells = rows.word_columns if kind.names else rows.telling_columns
        for words, among in (kind.cells, cells + lives), (kind.names, labels):
            if words and rows.are_bonds:
                for column in among:
                    rows.refuse(rows.saying(words, [column]) & unknown, column, reason)
    for column in set(rows.word_columns) - {rows.roles.get("band")}:
        reason = "may be a short position. Give it the side 'liability', and remove this column."
        rows.refuse(rows.saying(WORDS["short"], [column]), column, reason)
    if main := rows.layout.get("only", "currency"):
        rows.refuse(
            rows.where("currency", lambda text: not is_blank(text) and plain(text) != main),
            "currency",
            f"is in a second currency, beside {quoted(main.upper())}. Use one file for each.",
        )


def _mark_unread_columns(rows: Rows) -> None:
    """A column that is not read may still be meant to change the payments."""
    # A publisher's list has many counts that are no holding, such as the number of trades.
    counted = rows.first("maturity", "quantity") or rows.is_off("quantity")
    described = rows.first("margin", "next reset", "rate type", "floating") or rows.is_off(
        "floating"
    )
    for column in rows.marking("", *["margin", "next reset"] * rows.are_bonds):
        words = " ".join(heading_words(heading := rows.table.header[column]))
        if WORDS["rate for a period"].search(words) and "coupon" not in rows.roles:
            raise rows.table.error(_YEARLY, column=column)
        if WORDS["count heading"].search(words) and not counted:
            rows.table.refuse(
                rows.table.where(column, lambda text: text not in ("1", "")),
                column,
                f"may be the number held. If so, pass {column_flag('quantity', heading)}. "
                f"If not, pass {column_flag('quantity')}",
            )
        if WORDS["floating heading"].search(words) and not described:
            rows.refuse(
                ~rows.table.where(column, says_no),
                column,
                "may have a floating rate. If so, give its 'margin' and 'next reset' in a table of "
                f"bonds. If not, pass {column_flag('floating')}",
            )


def stop_at_refusals(rows: Rows) -> None:
    """Raise one error for all the rows that cannot be valued, unless they are to be skipped."""
    if rows.refusals and not rows.layout.get("skip unsupported"):
        ending = f"To leave such rows out and value the rest, pass {flag('skip_unsupported')}."
        raise InputError(describe_refusals(rows.table.source, rows.refusals, ending))


def left_out(rows: Rows) -> tuple[str, ...]:
    """The names of the rows that were skipped, which a notice gives as well."""
    names = tuple(name for refusal in rows.refusals for name in refusal.names)
    if names:
        ending = "It is left out." if len(names) == 1 else "They are left out."
        rows.table.notices.append(describe_refusals(rows.table.source, rows.refusals, ending))
    return names
