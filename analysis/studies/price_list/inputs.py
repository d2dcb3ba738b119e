"""The chapter's files, how to read them, and the key rates and shocks to use."""

import datetime
from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from analysis.errors import InputError, unknown_name
from analysis.studies.inputs import ChapterInputs, ExistingFile, Real
from analysis.valuation import CONVENTIONS, shock_sizes


class Inputs(ChapterInputs):
    """A price list and a schedule of pensions, which are made up unless the user gives files."""

    chapter = "price-list"

    price_list: ExistingFile | None
    """Path of your own list of bond prices, or null for the made-up one."""
    pensions: ExistingFile | None
    """Path of your own payments, with the columns date and amount, or null for the made-up ones."""
    key_years: list[Annotated[Real, Field(gt=0, le=100)]] = Field(min_length=1, max_length=12)
    """The maturities of the key rates, in years and in rising order."""
    currency: str
    """Whose Basel shocks apply: USD, GBP, CNY and so on, or three sizes such as 200/300/150."""
    as_of: datetime.date | None
    """The settlement date, or null for the date in the price list."""
    convention: str | None
    """The rules of the bonds' market: icma, us-treasury, us-corporate, uk-gilt or china."""
    prices: Literal["decimal", "32nds"] | None
    """How to read a price such as 106.272: decimal or 32nds."""
    skip_unsupported: bool
    """Whether to leave out the rows that cannot be valued, such as index-linked bonds."""
    columns: dict[str, str] | None
    """Headings that the reader does not know, by their roles, such as {price: ASKED}."""
    sheet: str | None = Field(coerce_numbers_to_str=True)
    """The sheet that holds the price list, if it is in a workbook."""
    encoding: str | None
    """The text encoding of the price list, such as cp932, if its names look garbled."""
    layout: ExistingFile | None = None
    """A layout file that says how to read the price list. `ratebook inspect` can save one."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        shock_sizes(self.currency)
        if self.convention is not None and self.convention not in CONVENTIONS:
            raise unknown_name("convention", self.convention, CONVENTIONS)
        if any(later <= earlier for earlier, later in pairwise(self.key_years)):
            raise InputError("The key_years must be in rising order, as in [2, 5, 10, 20, 30].")
        return self
