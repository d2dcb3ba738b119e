"""The shocks, the treatment of items with no maturity, and a user's own files."""

import datetime
from dataclasses import dataclass
from typing import Self

from pydantic import Field, model_validator

from analysis.errors import InputError
from analysis.studies.inputs import ChapterInputs, Count, Currency, ExistingFile, Real
from analysis.valuation import basel_shocks
from analysis.valuation.balance_sheet import Shocks


@dataclass(frozen=True)
class Treatment:
    """The lives that we assume for the items of a balance sheet that have no maturity.

    Attributes
    ----------
    reserve_years : float
        The years until cash and reserves reprice. Zero means overnight.
    demand_years : float
        The years until demand deposits reprice.
    """

    reserve_years: float
    demand_years: float


class Inputs(ChapterInputs):
    """The supervisor's rules, and optionally a bank and a curve of the user's own."""

    chapter = "supervisor"

    currency: Currency
    """The currency whose shocks apply, such as CNY or USD, or sizes in bp such as 200/300/150."""
    edition: Count
    """Year of the shocks: 2016 or 2024."""
    reserve_years: Real = Field(ge=0, le=30)
    """Years until cash and reserves reprice, in the published banks."""
    demand_years: Real = Field(ge=0, le=30)
    """Years until demand deposits reprice, in the published banks."""
    balance_sheet: ExistingFile | None
    """Path of your own bonds or cash flows, as for `ratebook risk`, or null for an example."""
    as_of: datetime.date | None
    """Date from which that file's dated cash flows count."""
    tier1: Real | None = Field(gt=0, le=1e18)
    """Tier 1 capital of that bank, or null for the value of its equity."""
    curve: ExistingFile | None
    """Path of your own curve, as for `ratebook curve`, or null for Yang and Cheng's."""
    curve_date: datetime.date | None
    """Date to take from that curve file, or null for the latest."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        basel_shocks(self.currency, self.edition)
        for day, file in ("curve_date", "curve"), ("as_of", "balance_sheet"):
            if getattr(self, day) and not getattr(self, file):
                raise InputError(f"{day} goes with {file}. Give that file, or leave the date out.")
        return self

    @property
    def shocks(self) -> Shocks:
        return basel_shocks(self.currency, self.edition)

    @property
    def treatment(self) -> Treatment:
        return Treatment(self.reserve_years, self.demand_years)
