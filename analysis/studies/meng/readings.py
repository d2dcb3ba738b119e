"""What was tried for the printed numbers that differ from ours. Each reading is a hypothesis."""

from math import floor

from analysis.studies.evidence import ROUNDED, Printed, Rounder
from analysis.studies.inputs import input_file
from analysis.studies.meng.examples import perpetuity
from analysis.studies.meng.inputs import Inputs
from analysis.valuation import (
    CONTINUOUS,
    Rate,
    convexity,
    macaulay_convexity,
    macaulay_duration,
    present_value,
    present_values,
)

ROUNDED_PRICE = "the price, to two decimals"
AS_PRINTED = "the share, as printed"
COPIED_DECIMALS = "the share of C, with the decimals of the share of A"


def perpetuity_falls(rounded: Rounder = ROUNDED) -> dict[str, float]:
    """The monthly perpetuity's fall in value when the force of interest rises."""
    given = input_file("meng")["monthly_perpetuity"]
    frequency = given["frequency"]
    flows, rate = perpetuity(1 / frequency, frequency), Rate(given["rate"], frequency)
    force = rate.force + given["shift"]
    price, new_price = (present_value(flows, r) for r in (rate, Rate(force, CONTINUOUS)))
    at_rounded_force = present_value(flows, Rate(rounded(force, 5), CONTINUOUS))
    return {
        ROUNDED_PRICE: 1 - rounded(new_price, 2) / price,
        "the new force of interest, as printed": 1 - at_rounded_force / price,
        "a perpetuity paid continuously": 1 - rate.force / force,
    }


def bond_convexities(inputs: Inputs) -> dict[str, float]:
    """The convexity of the bond in the second spreadsheet."""
    flows, rate = inputs.flows, Rate(inputs.yield_rate)
    price, cents = present_value(flows, rate), present_values(flows, rate).round(2)
    moments = round(macaulay_duration(flows, rate), 4) + round(macaulay_convexity(flows, rate), 4)
    in_cents = flows.times * (flows.times + 1) @ cents / cents.sum()
    return {
        ROUNDED_PRICE: convexity(flows, rate) * price / round(price, 2),
        "both Macaulay measures, to four decimals": moments / rate.period_growth**2,
        "each present value, to two decimals": float(in_cents) / rate.period_growth**2,
    }


def mix_convexities(printed: Printed) -> dict[str, float]:
    """The convexity of the mix of bonds A and C, from the slides' own figures."""
    share, horizon = printed("choice.share"), printed("bonds.debt.duration")
    short, long = (round(printed(f"bonds.{name}.duration"), 2) for name in "ac")
    low, high = printed("bonds.a.convexity"), printed("bonds.c.convexity")

    def mix(first: float, rest: float | None = None) -> float:
        return first * low + (1 - first if rest is None else rest) * high

    coarse = round(share, 3)
    return {
        AS_PRINTED: mix(share),
        "the share, to three decimals": mix(coarse),
        "the share, to two decimals": mix(round(share, 2)),
        "both durations, to two decimals": mix((long - horizon) / (long - short)),
        "only the share of C, to three decimals": mix(share, 1 - coarse),
        "the share and both convexities, rounded": coarse * round(low, 2)
        + (1 - coarse) * round(high, 2),
        COPIED_DECIMALS: mix(share, floor(100 * (1 - share)) / 100 + share % 0.01),
    }
