"""The paper's own arithmetic, and the readings that we tried where it could not be found."""

import math
from dataclasses import dataclass, replace
from itertools import product

from analysis.portfolios.banks.gaps import BalanceSheet, GapBank, convexity_gap
from analysis.portfolios.banks.goal_programme import Plan
from analysis.studies.evidence import ROUNDED, Rounder
from analysis.valuation import modified_duration, zero_coupon

SECURITY_CX = -425.0  # Table 3's, with the sign that we infer


@dataclass(frozen=True)
class RoundedTable:
    """Table 4 from rounded growth factors, for a plan that holds no bonds and no MBS."""

    placed: float
    closing: BalanceSheet
    equity: float
    equity_cut_off: float


def rounded_table(bank: GapBank, plan: Plan, rounded: Rounder = ROUNDED) -> RoundedTable:
    """Growth factors keep four decimals, and so does the reserve on each new deposit.

    The loans' factor keeps only three in the balance sheet.
    """
    money, loan, deposit = (
        rounded(bank.growth(rate), 4)
        for rate in (bank.money_rate, bank.loan_rate, bank.deposit_rate)
    )
    lent, taken = bank.loans + plan.bought["loans"], bank.deposits + plan.sold["deposits"]
    reserve = bank.reserve_ratio * deposit
    reserves = reserve * bank.deposits + rounded(reserve, 4) * plan.sold["deposits"]
    placed = taken + bank.opening.equity - lent - reserves
    profit = (money - 1) * placed + (loan - 1) * lent - (deposit - 1) * taken
    closing = BalanceSheet(
        cash=reserve * taken,
        bonds=0.0,
        loans=rounded(loan, 3) * lent,
        mbs=0.0,
        deposits=deposit * taken,
        placed=money * placed,
        time=bank.period,
    )
    equity = bank.opening.equity + profit
    return RoundedTable(placed, closing, equity, rounded.cut(equity, 4))


@dataclass(frozen=True)
class _RoundedGrowthBank(GapBank):
    def growth(self, rate: float) -> float:
        return round(super().growth(rate), 4)


def with_rounded_growth(bank: GapBank) -> GapBank:
    """The bank with its growth factors kept to four decimals, as Table 4 shows that they were."""
    return _RoundedGrowthBank(**vars(bank))


def rounding_allowance(sheet: BalanceSheet) -> float:
    """The most that a gap can move when each item's measure is rounded to four decimals."""
    return 0.00005 * (sheet.bonds + sheet.loans + sheet.mbs + sheet.deposits)


def gap_by_maturities(bank: GapBank) -> float:
    """The opening duration gap with each maturity in place of its modified duration."""
    assets = bank.bonds * bank.bond_years + bank.loans * bank.loan_years
    return assets + bank.mbs * bank.mbs_duration - bank.deposits * bank.deposit_years


def duration_gap_readings(bank: GapBank, plan: Plan) -> dict[str, float]:
    """The closing duration gap under each rounding tried."""
    sheets = {"exact": plan.closing, "printed": rounded_table(bank, plan).closing}
    zeros = bank.zeros(bank.period).items()
    each = {item: modified_duration(zero_coupon(1, life), rate) for item, (life, rate) in zeros}
    return {
        f"{name} amounts, durations to {digits} decimals": sheet.loans
        * round(each["loans"], digits)
        - sheet.deposits * round(each["deposits"], digits)
        for (name, sheet), digits in product(sheets.items(), (2, 3, 4, 5))
    }


def gap_as_printed(bank: GapBank, sheet: BalanceSheet) -> float:
    """(G.3) to the letter: it counts one security's convexity, whatever the bank holds."""
    return convexity_gap(bank, replace(sheet, mbs=0.0)) + SECURITY_CX


def convexity_gap_readings(bank: GapBank, plan: Plan) -> dict[str, float]:
    """The closing convexity gap under each other definition tried."""
    formulas = {
        "t(t+1)/(1+y)²": lambda t, y: t * (t + 1) / (1 + y) ** 2,
        "t(t+1)/(1+y)^(t+2)": lambda t, y: t * (t + 1) / (1 + y) ** (t + 2),
        "t²/(1+y)²": lambda t, y: t**2 / (1 + y) ** 2,
        "t²": lambda t, y: t**2,
    }
    dates = {"closing": bank.period, "opening": 0.0}
    readings = {}
    for (name, formula), (date, time) in product(formulas.items(), dates.items()):
        each = {item: formula(life, rate.value) for item, (life, rate) in bank.zeros(time).items()}
        gaps = {
            "by value": plan.closing.loans * each["loans"]
            - plan.closing.deposits * each["deposits"],
            "unweighted": each["bonds"] + each["loans"] + bank.mbs_convexity - each["deposits"],
        }
        for how, gap in gaps.items():
            readings[f"{name}, {date} lives, {how}"] = gap
            readings[f"{name}, {date} lives, {how}, halved"] = gap / 2
    return readings


def implied_price(up: float, down: float, cx: float, shift: float) -> float:
    """The starting price, if the paper's convexity is `cx = (P₊ + P₋ - 2P) / (2 Δy²)`."""
    return (up + down) / 2 - cx * shift**2


def price_from_ratio(up: float, down: float, convexity: float, shift: float) -> float:
    """The starting price, if the paper's convexity is the usual `(P₊ + P₋ - 2P) / (P Δy²)`."""
    return (up + down) / (2 + convexity * shift**2)


def prices_from_duration(
    up: float, down: float, duration: float, shift: float
) -> tuple[float, float]:
    """The lowest and highest starting price that give a duration printed to two decimals."""
    price_times_duration = (down - up) / (2 * shift)
    return price_times_duration / (duration + 0.005), price_times_duration / (duration - 0.005)


def implied_spread(price_at_no_spread: float, price: float, duration: float) -> float:
    """The spread that lowers a price so far, if the effective duration also applies to it."""
    return math.log(price_at_no_spread / price) / duration
