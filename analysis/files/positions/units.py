"""The units of all the columns of rates in one table, which are settled together.

Is a bare 0.2 a fifth of one per cent, or twenty? In this order: the heading may say; the size may
leave no doubt; the file's own yields or accrued interest may fit one reading alone; or only one
reading may be plausible beside the other rates. Otherwise the user is asked.
"""

from contextlib import suppress
from itertools import product

import numpy as np

from analysis.errors import InputError, NoSolutionError
from analysis.files.layout import FILE, GUESS, Draft
from analysis.files.options import Options
from analysis.files.positions.bonds import read_bonds
from analysis.files.positions.habits import HOLDS, PRICES
from analysis.files.positions.rows import Rows
from analysis.files.tables import columns
from analysis.files.tables.headings import heading_unit
from analysis.valuation.arrays import Floats

PERCENT, DECIMAL = "percent", "decimal"
_TRIAL_ROWS = 40
_HIGHEST_RATE, _LOWEST_RATE, _WIDEST_SPREAD = 0.25, -0.015, 0.1


def decide_rates(draft: Draft, options: Options) -> None:
    """Give a unit to each column of rates, spreads or shares, or ask for it."""
    rows = Rows(draft.table, draft.layout)
    roles = sorted(rows.holding("rate", "spread", "share"), key=lambda role: role != "coupon")
    bare = {role: _bare(rows, role) for role in roles}
    stated = {role: heading_unit(rows.heading(role)) for role in roles}
    units = {r: rows.layout.get("unit", r) or stated[r] or _evident(r, bare[r]) for r in roles}
    units |= _supported_by_figures(rows, options, units, bare)
    for role in (role for role in roles if draft.is_open("unit", role)):
        units[role] = unit = units[role] or _plausible(rows, role, units, bare)
        peak = float(bare[role][np.abs(bare[role]).argmax()]) if bare[role].size else 0
        if stated[role] not in ("", unit):
            question = "The file's own prices and yields do not fit the unit in this heading."
            draft.ask("unit", role, question, unit)
            rows.notice(question, role, role == "yield")  # it may be only a check
        elif not unit:
            question = f"{peak:g} could mean {peak:g}% or {100 * peak:g}%. Write % after each rate."
            draft.ask("unit", role, question, PERCENT)
        elif HOLDS[role] == "rate" and stated[role] == PERCENT and 0 < peak < 0.1:
            notice = "The heading says per cent, so 0.05 means 0.05%. If it means 5%, drop the %."
            draft.decide("unit", role, unit, FILE, notice)
        elif stated[role] or not peak or HOLDS[role] == "share":
            draft.decide("unit", role, unit, FILE)
        elif HOLDS[role] == "spread" and abs(peak) > 10:
            question = f"{peak:g}% would be a very wide margin. Write its unit, as in 50bp or 0.5%."
            draft.ask("unit", role, question, "bp")
        elif np.median(bare[role]) > 100:
            question = f"{peak:g} is beyond 100%. Give a rate with its unit, and not an amount."
            draft.ask("unit", role, question, "bp")
        elif abs(peak) >= 1:
            notice = f"Read as per cent, since the rates reach {peak:g}."
            draft.decide("unit", role, unit, GUESS, notice)
        elif unit == PERCENT or abs(peak) >= 0.1 or _has_per_cents(rows, units):
            rate = peak if unit == PERCENT else 100 * peak
            notice = f"Read {peak:g}, which has no unit, as {rate:g}%."
            draft.decide("unit", role, unit, GUESS, notice)
        else:  # every rate in the file is a small decimal
            draft.decide("unit", role, unit, GUESS)


def _evident(role: str, bare: Floats) -> str:
    """The unit of a column that needs no other to settle it, or nothing."""
    if HOLDS[role] == "share":
        return DECIMAL
    return PERCENT if not bare.size or _peak(bare) >= 1 or bare.min() < -0.05 else ""


def _bare(rows: Rows, role: str) -> Floats:
    """The figures, other than zero, that have no unit of their own."""
    found, own = columns.figures(rows.table, rows.roles[role])
    return found[(own == 0) & (np.nan_to_num(found) != 0)]


def _peak(figures: Floats) -> float:
    return float(np.abs(np.nan_to_num(figures)).max(initial=0))


def _has_per_cents(rows: Rows, units: dict[str, str]) -> bool:
    return any(
        _peak(rows.figures(role)) and (unit != DECIMAL or "%" in rows.wording(rows.roles[role]))
        for role, unit in units.items()
    )


def _plausible(rows: Rows, role: str, units: dict[str, str], bare: dict[str, Floats]) -> str:
    """The one unit in which figures below 1 make sense beside the other rates, or nothing."""
    peak, least = _peak(bare[role]), bare[role].min()
    other = "yield" if role == "coupon" else "coupon"
    level, typical, in_per_cent = 0.0, 0.0, False
    if units.get(other):
        found, own = columns.figures(rows.table, rows.roles[other])
        rates = np.nan_to_num(np.abs(columns.in_decimals(found, own, units[other])))
        level, typical = rates.max(), np.median(rates[rates > 0]) if rates.any() else 0
        in_per_cent = level > 0 and bool(units[other] != DECIMAL or own.any())
    is_alike = in_per_cent and bare[other].size > 0  # its per cents have no sign either
    if HOLDS[role] == "spread":
        # A margin is a part of its coupon, even where the market's rate is a little below zero.
        is_too_wide = role == "margin" and peak > (level + 0.007 if level else 0.05)
        if peak >= _WIDEST_SPREAD or (is_too_wide and in_per_cent):
            return PERCENT
        return "" if is_too_wide or (is_alike and peak >= 0.01) else DECIMAL
    if role == "coupon":
        is_dated = "maturity" in rows.roles
        if peak >= _HIGHEST_RATE:
            return PERCENT if is_dated or in_per_cent else ""
        if in_per_cent:
            return PERCENT if peak >= max(0.1, level + 0.03) else DECIMAL
        # An eighth of one per cent is the least that several governments pay.
        return "" if is_dated and least >= 0.1 and 0.125 in bare[role] else DECIMAL
    if least <= _LOWEST_RATE:
        return PERCENT
    if not in_per_cent:
        return DECIMAL if peak < (_HIGHEST_RATE if level else 0.16) else ""
    if peak < 0.1:  # as per cent, it is plausible down to a twentieth of the coupons
        return "" if is_alike and peak / 100 >= typical / 20 else DECIMAL
    # As a decimal it is likely up to 5 points above the coupons, and possible up to 12.
    return DECIMAL if peak <= level + 0.05 else "" if peak < level + 0.12 else PERCENT


def _supported_by_figures(
    rows: Rows, options: Options, units: dict[str, str], bare: dict[str, Floats]
) -> dict[str, str]:
    """The units of the coupon and the yield that the file's own figures prove, if they do."""
    # Beside a face, accrued interest may be that of the whole holding, and so it proves nothing.
    witness = (
        rows.first("yield") if rows.first("face", "quantity") else rows.first("yield", "accrued")
    )
    choices = {role: [units.get(role) or PERCENT] for role in ("coupon", "yield")}
    for role in choices.keys() & bare.keys():
        if 0 < _peak(bare[role]) < 1 and not rows.layout.get("unit", role):
            choices[role] = [PERCENT, DECIMAL]
    can_try = witness and rows.first(*PRICES) and not rows.layout.obstacle
    if not can_try or max(map(len, choices.values())) == 1:
        return {}
    step = 1 + len(rows) // _TRIAL_ROWS
    sample = rows.quietly().table.without([row for row in range(len(rows)) if row % step])
    misses = {}
    for coupon, rate in product(*choices.values()):
        trial = Draft(sample, rows.layout)
        trial.decide("skip unsupported", "", True, GUESS)
        for role in units:
            unit = {"coupon": coupon, "yield": rate}.get(role) or units[role] or PERCENT
            trial.decide("unit", role, unit, GUESS)
        with suppress(InputError, NoSolutionError):
            misses[coupon, rate] = _miss(Rows(sample, trial.layout), options, witness)
    best = min(misses.values(), default=1)
    fits = [reading for reading, miss in misses.items() if miss < 0.05 + 2 * best]
    agreed = {role: {fit[place] for fit in fits} for place, role in enumerate(choices)}
    proved = [role for role in choices if best < 0.1 and len(agreed[role]) < len(choices[role])]
    return {role: agreed[role].pop() for role in proved}


def _miss(rows: Rows, options: Options, witness: str) -> float:
    """The typical gap between our figure and the file's, as a share of their size."""
    bonds = read_bonds(rows, options)
    theirs = bonds.rows.rate_figures(witness) if witness == "yield" else bonds.rows.figures(witness)
    usable = bonds.prices.are_quoted & ~bonds.instruments.is_floating & ~np.isnan(theirs)
    if not usable.any():
        return 1
    some, theirs = bonds.instruments.select(usable), theirs[usable]
    ours = some.yields(bonds.prices.clean[usable]) if witness == "yield" else some.accrued
    return float(np.median(np.abs(ours - theirs) / (np.abs(ours) + np.abs(theirs) + 1e-4)))
