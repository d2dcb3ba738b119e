"""The bank, the swaps on offer, and the limits that the hedge must meet."""

import datetime
from typing import Self

from pydantic import Field, field_validator, model_validator

from analysis.errors import InputError
from analysis.studies.inputs import ChapterInputs, Currency, ExistingFile, Ratio, Real
from analysis.valuation import basel_shocks


class Inputs(ChapterInputs):
    """The parameters of the chapter on hedging."""

    chapter = "hedging"

    balance_sheet: ExistingFile | None
    """Path of your own bank, as for `ratebook bank`, or null for the made-up one."""
    as_of: datetime.date | None
    """Date on which that bank is valued, if its file has maturity dates."""
    tier1: Real | None = Field(gt=0, le=1e18)
    """Tier 1 capital. If null, it is 1,000 for the made-up bank, and the EVE for your own."""
    curve: ExistingFile | None
    """Path of your own curve, as for `ratebook curve`, or null for the made-up one."""
    currency: Currency
    """The currency whose shocks apply, such as USD or CNY, or sizes in bp such as 200/300/150."""
    swap_years: list[Real] = Field(min_length=1, max_length=8)
    """Terms of the swaps on offer, from 1 to 30 years. They are the key rates too."""
    limit: Ratio = Field(ge=0)
    """Largest loss of value in any scenario, as a share of Tier 1 capital."""
    income_limit: Ratio = Field(ge=0)
    """Largest fall in a year's income, as a share of Tier 1 capital."""
    contract_face: Real = Field(gt=0, le=1e18)
    """Face value of one futures contract, in the bank's unit of money."""
    confidence: Ratio = Field(ge=0.8, le=0.995)
    """Level of confidence of the value at risk, from 80% to 99.5%."""

    @field_validator("currency")
    @classmethod
    def _has_shocks(cls, currency: str) -> str:
        basel_shocks(currency)
        return currency

    @field_validator("swap_years")
    @classmethod
    def _in_whole_quarters(cls, terms: list[float]) -> list[float]:
        if not all(1 <= term <= 30 and (4 * term).is_integer() for term in terms):
            raise InputError("each term must be from 1 to 30 years, in whole quarters of a year.")
        return sorted(set(terms))

    @model_validator(mode="after")
    def _date_has_its_file(self) -> Self:
        if self.as_of and not self.balance_sheet:
            raise InputError(
                "as_of goes with balance_sheet. Give that file, or leave the date out."
            )
        return self
