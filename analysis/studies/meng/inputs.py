"""The three examples of Meng's lecture that a reader can change."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from analysis.errors import InputError
from analysis.studies.inputs import ChapterInputs, Checked, Count, Ratio, Real
from analysis.studies.meng.examples import yearly
from analysis.valuation import CashFlows, Rate, bond, macaulay_duration, zero_coupon


class Terms(Checked):
    """A bond with annual coupons."""

    coupon_rate: Ratio = Field(ge=0)
    """Annual coupon, as a share of the face."""
    years: Count = Field(ge=1, le=100)
    """Whole years to maturity."""


class Inputs(ChapterInputs):
    """A bond to measure, a loan to immunize, and liabilities to match."""

    chapter = "meng"

    face: Real = Field(gt=0, le=1e15)
    """Face of the bond in the second spreadsheet."""
    coupon_rate: Ratio = Field(ge=0)
    """Its annual coupon, as a share of the face."""
    years: Count = Field(ge=1, le=100)
    """Its whole years to maturity."""
    yield_rate: Ratio = Field(ge=-0.2)
    """Its yield, compounded annually."""
    shock: Ratio = Field(ge=-0.2, le=0.2)
    """The change in its yield."""
    loan: Real = Field(gt=0, le=1e15)
    """Amount borrowed today, and invested in bonds."""
    horizon: Real = Field(gt=0, le=100)
    """Years until the loan is repaid, with all its interest."""
    market_rate: Ratio = Field(ge=-0.05, le=0.3)
    """The flat annual rate at which the loan grows and bonds are priced."""
    bond_a: Terms
    """The first bond on offer against the loan."""
    bond_b: Terms
    """The second bond on offer against the loan."""
    bond_c: Terms
    """The third bond on offer against the loan."""
    liabilities: list[Annotated[Real, Field(ge=0, le=1e15)]] = Field(min_length=1, max_length=40)
    """What is owed at the end of each year, for cash-flow matching. It may be 0 in some years."""
    matching_bonds: list[Terms] = Field(min_length=1, max_length=40)
    """The bonds on offer for cash-flow matching, each with a face of 100."""

    @model_validator(mode="after")
    def _require_solutions(self) -> Self:
        durations = [macaulay_duration(flows, self.market) for flows in self.candidates.values()]
        if not min(durations) <= self.horizon <= max(durations):
            raise InputError(
                f"The horizon of {self.horizon:g} years must lie within the durations of bonds "
                f"A, B and C, which run from {min(durations):.4f} to {max(durations):.4f}."
            )
        if len(self.matching) < len(self.matching_bonds):
            raise InputError("The same bond is listed twice in matching_bonds. Keep one.")
        if not any(self.liabilities):
            raise InputError("All the liabilities are 0, so there is nothing to match.")
        paid = {year for each in self.matching.values() for year in each.times[each.amounts > 0]}
        if missed := set(self.owed.times[self.owed.amounts > 0]) - paid:
            raise InputError(f"None of matching_bonds pays in year {min(missed):g}. Add one.")
        return self

    @property
    def flows(self) -> CashFlows:
        return bond(self.face, self.coupon_rate, self.years)

    @property
    def market(self) -> Rate:
        return Rate(self.market_rate)

    @property
    def debt(self) -> CashFlows:
        return zero_coupon(self.loan / float(self.market.discount(self.horizon)), self.horizon)

    @property
    def candidates(self) -> dict[str, CashFlows]:
        terms = {"A": self.bond_a, "B": self.bond_b, "C": self.bond_c}
        return {name: bond(1000, each.coupon_rate, each.years) for name, each in terms.items()}

    @property
    def owed(self) -> CashFlows:
        return yearly(self.liabilities)

    @property
    def matching(self) -> dict[str, CashFlows]:
        return {
            f"{each.years}-year {each.coupon_rate * 100:g}%": bond(
                100, each.coupon_rate, each.years
            )
            for each in self.matching_bonds
        }
