"""A bank worked out one payment at a time, from the manual's words, with none of our code.

Floating coupons are projected on each shocked curve, where the package replaces them by their
principal. Dated rows count actual days over 365.
"""

import math
from bisect import bisect_left

from dateutil.relativedelta import relativedelta

DAY = 1 / 365
EDGE_MONTHS = [1, 3, 6, 9, 12, 18, 24, 36, 48, 60, 72, 84, 96, 108, 120, 180, 240]
MIDPOINTS = [0.0028, 0.0417, 0.1667, 0.375, 0.625, 0.875, 1.25, 1.75, 2.5, 3.5, 4.5, 5.5, 6.5, 7.5]
MIDPOINTS += [8.5, 9.5, 12.5, 17.5, 25]
CAPS = {"retail transactional": (0.9, 5), "retail": (0.7, 4.5), "wholesale": (0.5, 4)}
# The shift in terms of the fade exp(-t/4), and the multipliers of prepayment and early redemption.
SCENARIOS = {
    "base": (lambda fade: 0, 1, 1),
    "parallel_up": (lambda fade: 0.02, 0.8, 1.2),
    "parallel_down": (lambda fade: -0.02, 1.2, 0.8),
    "steepener": (lambda fade: -0.65 * 0.03 * fade + 0.9 * 0.0225 * (1 - fade), 0.8, 0.8),
    "flattener": (lambda fade: 0.8 * 0.03 * fade - 0.6 * 0.0225 * (1 - fade), 1.2, 1.2),
    "short_up": (lambda fade: 0.03 * fade, 0.8, 1.2),
    "short_down": (lambda fade: -0.03 * fade, 1.2, 0.8),
}


def periods(row, frequency):
    """The start and the end of each period that is still to be paid."""

    def time(back):
        if "years" in row:
            return round(row["years"] - back / frequency, 9)
        date = row["maturity"] - relativedelta(months=back * 12 // frequency)
        return (date - row["settlement"]).days / 365

    count = next(back for back in range(10_000) if time(back) <= 0)
    return [(time(back + 1), time(back)) for back in range(count)][::-1]


def bucket(row, time):
    edges = [months / 12 for months in EDGE_MONTHS]
    if "maturity" in row:
        today = row["settlement"]
        edges = [(today + relativedelta(months=m) - today).days / 365 for m in EDGE_MONTHS]
    return bisect_left([DAY, *edges], time - 1e-9)


def fixed_loan(row, face, cpr=0):
    """The time, the interest and the principal of each payment."""
    frequency, rate, payments = row["frequency"], row["coupon_rate"], []
    spans = periods(row, frequency)
    for place, (start, end) in enumerate(spans):
        interest, left = face * rate * (end - start), len(spans) - place
        principal = face * (left == 1)
        if row.get("repayment") == "equal principal":
            principal = face / left
        if row.get("repayment") == "level":
            discount, annuity = 1, 0
            for a, b in spans[place:]:
                discount /= 1 + rate * (b - a)
                annuity += discount
            principal = face / annuity - interest
        principal += (face - principal) * (1 - (1 - min(cpr, 1)) ** (1 / frequency))
        payments.append((end, interest, principal))
        face -= principal
    return payments


def floater(row, face, frequency, running, zero, discount):
    """Its projected payments, its payments as Basel slots them, and its running rate."""
    (start, reset), *later = periods(row, frequency)
    margin = row.get("margin", 0)
    if running is None:
        running = math.expm1(zero(reset) * (reset - start)) / (reset - start) + margin
    first = face * running * (reset - start)
    projected = [(reset, first, 0), ((later or [(0, reset)])[-1][1], 0, face)]
    projected += [
        (b, face * (discount(a) / discount(b) - 1 + margin * (b - a)), 0) for a, b in later
    ]
    slotted = [(reset, first, face), *((b, face * margin * (b - a), 0) for a, b in later)]
    return projected, slotted, running


def legs(row, zero, discount, prepay, redeem, stay):
    """Each leg's sign, projected payments, slotted payments, and yearly interest."""
    face, rate = row["face"], row.get("coupon_rate")
    sign = -1 if row.get("side") == "liability" else 1
    if "direction" in row:
        sign = 1 if row["direction"] == "receive fixed" else -1
        frequency, fixed = row.get("floating_frequency", row["frequency"]), fixed_loan(row, face)
        *floating, running = floater(
            row, face, frequency, row.get("current_fixing"), zero, discount
        )
        return [(sign, fixed, fixed, face * rate), (-sign, *floating, face * running)]
    if "margin" in row:
        *floating, running = floater(row, face, row["frequency"], rate, zero, discount)
        return [(sign, *floating, face * running)]
    if "core_years" in row:
        share = row.get("core_share", row.get("stable_share", 1) * (1 - row.get("beta", 0)))
        most_share, most_years = CAPS.get(row.get("deposit_class"), (1, 99))
        core = stay * face * min(share, most_share)
        months = max(1, round(24 * min(row["core_years"], most_years) - 1))
        payments = [(DAY, 0, face - core)]
        for month in range(months):
            owed = core * (1 - month / months)
            payments.append(((month + 1) / 12, owed * rate / 12, core / months))
    else:
        early = face * min(1, redeem * row.get("early_redemption", 0))
        payments = [
            (DAY, 0, early),
            *fixed_loan(row, face - early, prepay * row.get("prepayment", 0)),
        ]
    return [(sign, payments, payments, face * rate)]


def figures(rows, zero, scenario, behaves=True):
    """The equity, the same at the midpoints, the income, its change, and the ladder."""
    shift, prepay, redeem = SCENARIOS[scenario]

    def discount(t, spread=0):
        return math.exp(-(zero(t) + shift(math.exp(-t / 4)) + spread) * t)

    totals = dict.fromkeys(["equity", "standardised", "income", "income_change"], 0)
    totals |= {1: [0] * 19, -1: [0] * 19}
    for row in rows:
        spread, on_demand = row.get("discount_spread", 0), "core_years" in row
        shock = max(shift(1), -row["coupon_rate"]) if on_demand else shift(1)
        parts = legs(row, zero, discount, behaves * prepay, behaves * redeem, behaves)
        for sign, projected, slotted, yearly in parts:
            totals["income"] += sign * yearly
            totals["equity"] += sign * sum((i + p) * discount(t, spread) for t, i, p in projected)
            for t, interest, principal in slotted:
                place = bucket(row, t)
                value = (interest + principal) * discount(MIDPOINTS[place], spread)
                totals["standardised"] += sign * value
                totals["income_change"] += sign * principal * shock * max(0, 1 - t)
                totals[sign][place] += principal
    return totals
