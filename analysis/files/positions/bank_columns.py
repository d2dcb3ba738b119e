"""The columns that a bank adds to a table of bonds: its swaps, and how its customers behave."""

import numpy as np

from analysis.files.positions.habits import (
    WORDS,
    deposit_class_in,
    direction_in,
    looks_like_date,
    says_no,
)
from analysis.files.positions.rows import Rows, Terms
from analysis.files.tables.columns import checked, figures, in_decimals
from analysis.files.tables.table import Mask
from analysis.valuation.arrays import Floats

SHARES = ("prepayment", "core share", "stable share", "beta", "early redemption")
BEHAVIOUR = (*SHARES, "core years", "deposit class")


def swap_directions(rows: Rows) -> np.ndarray:
    """`pay fixed` or `receive fixed` for each swap, and nothing for the other rows."""
    sided, stated = (rows.parsed(role, direction_in) for role in ("side", "direction"))
    rows.refuse(
        (sided != "") & (stated != "") & (sided != stated),
        "direction",
        "has one direction as its side, and the opposite one here. Remove one of the two.",
    )
    rows.refuse(
        rows.saying(WORDS["leg"], rows.marking("direction")) & (stated == ""),
        "direction",
        "has a direction that does not say who pays the fixed rate. Write 'pay fixed' or 'receive "
        "fixed' for a swap, and leave the cell blank for anything else.",
    )
    return np.where(stated == "", sided, stated)


def is_deposit(rows: Rows) -> Mask:
    """The rows that are described as deposits, and so need no maturity."""
    described = rows.filled("core share") | rows.filled("stable share")
    described |= rows.filled("deposit class") | (np.nan_to_num(rows.figures("core years")) > 0)
    # In a fund's list, a beta belongs to a share.
    return described | (rows.filled("beta") & (np.array(rows.sides()) == "liability"))


def prepayment_marks(rows: Rows, column: int) -> tuple[Mask, Mask]:
    """The rows whose prepayment is a rate, and those where it is a yes or a date: a call."""
    numbers, own_unit = figures(rows.table, column)
    is_rate = ~np.isnan(numbers) & ~rows.table.where(column, looks_like_date) & rows.are_bonds
    if rows.layout.get("unit", "prepayment") == "decimal":
        is_rate &= (numbers != 1) | (own_unit != 0)  # a bare 1 is a yes
    return is_rate, ~is_rate & ~rows.table.where(column, says_no)


def has_prepayment_rate(rows: Rows) -> Mask:
    """The rows that give a yearly rate of prepayment."""
    column = rows.roles.get("prepayment")
    return ~rows.every if column is None else prepayment_marks(rows, column)[0]


def read_behaviour(rows: Rows) -> Terms:
    """The arguments of `Instruments` that say how customers behave. It checks their ranges."""
    terms = {role.replace(" ", "_"): _shares(rows, role) for role in SHARES if role in rows.roles}
    classes = rows.parsed("deposit class", deposit_class_in)
    rows.stop_at(
        rows.filled("deposit class") & (classes == ""),
        "deposit class",
        "is not one of Basel's classes. Write retail transactional, retail or wholesale.",
    )
    return terms | {"core_years": rows.times("core years"), "deposit_class": classes}


def notice_behaviour_left_out(rows: Rows) -> None:
    """Say that a command goes by the contracts, if the table says how customers behave."""
    stated = (role for role in BEHAVIOUR if rows.where(role, lambda text: not says_no(text)).any())
    if role := next(stated, ""):
        rows.notice(
            "Only 'ratebook bank' counts how customers behave. The other commands go by the "
            "contracts, and ignore this column and others like it.",
            role,
        )


def _shares(rows: Rows, role: str) -> Floats:
    column = rows.roles[role]
    is_number = ~np.isnan(rows.figures(role))
    wanted = is_number | ~rows.where(role, says_no)
    wanted = has_prepayment_rate(rows) if role == "prepayment" else wanted
    shares = in_decimals(*checked(rows.table, column, wanted), rows.layout.need("unit", role))
    rows.stop_at(
        (shares < 0) | (shares > 1),
        role,
        "is not a share from 0 to 100%. Write 6% as 6% or as 0.06, or add (%) to the heading.",
    )
    return shares
