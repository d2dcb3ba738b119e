"""The chapter's parameters, and the published figures from which it builds the bank."""

import datetime
from types import SimpleNamespace
from typing import Self

import numpy as np
from pydantic import Field, model_validator

from analysis.errors import InputError
from analysis.studies.inputs import ChapterInputs, Count, ExistingFile, Ratio, Real, input_file
from analysis.valuation import basel_shocks


class Inputs(ChapterInputs):
    """What we assume about the deposits, and optionally a bank of the user's own."""

    chapter = "svb"

    core_cap: Ratio = Field(ge=0, le=1)
    """The largest share of a deposit that may count as core."""
    core_years: Real = Field(ge=0.25, le=10)
    """The average life of the core deposits, in years."""
    edition: Count
    """Year of Basel's shocks: 2016 or 2024."""
    balance_sheet: ExistingFile | None
    """Path of your own bank, as for `ratebook bank`, or null for an example."""
    as_of: datetime.date | None
    """Date from which that file's dated payments count."""
    tier1: Real | None = Field(gt=0, le=1e18)
    """Tier 1 capital of your own bank."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        basel_shocks("USD", self.edition)
        if self.balance_sheet and not self.tier1:
            raise InputError("Give your bank's Tier 1 capital as tier1, in the file's own unit.")
        for name in "as_of", "tier1":
            if getattr(self, name) and not self.balance_sheet:
                raise InputError(
                    f"{name} goes with balance_sheet. Give that file, or leave {name} out."
                )
        return self


def year_ends() -> tuple[SimpleNamespace, ...]:
    """The published figures for the end of 2021, and for the end of 2022.

    Each has the names under `figures` in `data/inputs/svb.yml`, with money in millions of dollars.
    It also has the Treasury's `par_yields`, as decimals, and their `tenors` in years.
    """
    data = input_file(Inputs.chapter)
    rows = data["figures"]["first_hand"] | data["figures"]["second_hand"]
    return tuple(
        SimpleNamespace(
            **{name: row[year] for name, row in rows.items()},
            tenors=np.array(data["treasury"]["months"]) / 12,
            par_yields=np.array(par_yields) / 100,
        )
        for year, par_yields in enumerate(data["treasury"]["par_yields"])
    )


def is_first_hand(name: str) -> bool:
    """Whether a figure was read in the filings themselves."""
    return name in input_file(Inputs.chapter)["figures"]["first_hand"]
