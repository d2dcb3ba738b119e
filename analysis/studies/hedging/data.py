"""What the chapter reads: a bank, today's yield curve, and the past changes in the curve."""

from functools import cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from analysis import paths
from analysis.errors import InputError
from analysis.files import read_bank, read_curve
from analysis.portfolios import BankingBook, BankRisk, bank_risk
from analysis.studies.hedging.inputs import Inputs
from analysis.valuation import Curve

_BANK = paths.DATA / "examples" / "bank.csv"
_CURVE = paths.DATA / "examples" / "curve.csv"
_HISTORY = paths.DATA / "curves" / "mcculloch-kwon.csv"
_EXAMPLE_TIER1 = 1000.0


class Given(NamedTuple):
    """A bank and its yield curve, with what was assumed in reading them."""

    book: BankingBook
    curve: Curve
    notices: list[str]


def read_inputs(inputs: Inputs) -> Given:
    """The bank and the curve that `inputs` names, or else the made-up ones."""
    book = read_bank(inputs.balance_sheet or _BANK, inputs.as_of)
    quotes = read_curve(inputs.curve or _CURVE)
    notices = book.notices if inputs.balance_sheet else ()
    return Given(book, quotes.curve, [*notices, *(quotes.notices if inputs.curve else ())])


def tier1_capital(inputs: Inputs, equity: float) -> float:
    """Tier 1 capital. For a reader's own bank, the value of its `equity` stands in by default."""
    capital = inputs.tier1 or (equity if inputs.balance_sheet else _EXAMPLE_TIER1)
    if capital <= 0:
        raise InputError(
            f"On this curve the bank's equity is {equity:,.2f}, so it cannot stand for Tier 1 "
            "capital. Give the parameter tier1."
        )
    return capital


@cache
def example_risk() -> BankRisk:
    """The made-up bank on the made-up curve, under the dollar's shocks."""
    return bank_risk(read_bank(_BANK), read_curve(_CURVE).curve, "USD")


def monthly_changes() -> pd.DataFrame:
    """Changes in US zero rates, as decimals, with a row a month and a column a tenor in years."""
    rates = pd.read_csv(_HISTORY, skiprows=1, index_col=0, parse_dates=True) / 100
    rates.columns = pd.Index(np.array([int(name.split()[0]) for name in rates.columns]) / 12)
    return rates.diff().iloc[1:]
