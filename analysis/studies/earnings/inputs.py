"""The shocks, and a user's own bank and curve."""

import datetime
from typing import Self

from pydantic import Field, model_validator

from analysis import paths
from analysis.errors import InputError
from analysis.portfolios import BankingBook
from analysis.studies.inputs import ChapterInputs, Currency, ExistingFile, Real
from analysis.valuation import shock_sizes

EXAMPLE_BANK = paths.DATA / "examples" / "bank.csv"
EXAMPLE_CURVE = paths.DATA / "examples" / "curve.csv"


class Inputs(ChapterInputs):
    """The supervisor's shocks, and optionally a bank and a curve of the user's own."""

    chapter = "earnings"

    balance_sheet: ExistingFile | None
    """Path of your own bank, as for `ratebook bank`, or null for the made-up one."""
    as_of: datetime.date | None
    """Date on which that bank is valued, if its file has maturity dates."""
    tier1: Real | None = Field(gt=0, le=1e18)
    """Tier 1 capital, or null for the face of the assets less that of the liabilities."""
    curve: ExistingFile | None
    """Path of your own curve, as for `ratebook curve`, or null for the made-up one."""
    currency: Currency
    """The currency whose shocks apply, such as USD or CNY, or sizes in bp such as 200/300/150."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        shock_sizes(self.currency)
        if self.as_of and not self.balance_sheet:
            raise InputError(
                "as_of goes with balance_sheet. Give that file, or leave the date out."
            )
        return self

    def capital_of(self, book: BankingBook) -> float:
        """`tier1`, or else the face of the assets less that of the liabilities, without swaps."""
        faces = book.signs * book.instruments.face
        capital = self.tier1 or float(faces[~book.instruments.is_swap].sum())
        if capital <= 0:
            raise InputError(
                "The assets in this file do not exceed its liabilities, so the difference cannot "
                "stand for the bank's capital. Give its Tier 1 capital as the parameter tier1."
            )
        return capital
