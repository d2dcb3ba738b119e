"""The two files of the chapter "From a price list to a hedge", read as its parameters say."""

import datetime
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from textwrap import shorten

import numpy as np

from analysis import paths
from analysis.errors import InputError, NoSolutionError
from analysis.files import read_liabilities, read_positions
from analysis.files.options import column_flag, spelling_options
from analysis.studies.price_list.inputs import Inputs
from analysis.valuation import CashFlows, Instruments
from analysis.valuation.arrays import Floats

_EXAMPLES = paths.DATA / "examples"
_EXAMPLE_SETTLEMENT = datetime.date(2025, 3, 3)


@dataclass(frozen=True, eq=False)
class PriceList:
    """The bonds of a price list that have a fixed coupon and a price.

    Attributes
    ----------
    names : list of str
        The name of each bond.
    bonds : Instruments
        Their terms.
    flows : list of CashFlows
        What 100 of each bond's face value pays, at times in years from the settlement date.
    clean_prices : array
        The quoted prices, per 100 of face.
    settlement : datetime.date
        The day on which the buyer pays.
    notices : list of str
        What was assumed or left out in reading the file.
    """

    names: list[str]
    bonds: Instruments
    flows: list[CashFlows]
    clean_prices: Floats
    settlement: datetime.date
    notices: list[str]


def read_price_list(inputs: Inputs) -> PriceList:
    """The user's price list, or the made-up one. Its messages name the file without its folder."""
    path = Path(inputs.price_list or _EXAMPLES / "price-list.csv")
    with _errors_reworded(path):
        positions = read_positions(
            path,
            inputs.as_of,
            convention=inputs.convention,
            columns=inputs.columns,
            sheet=inputs.sheet,
            prices=inputs.prices,
            skip_unsupported=inputs.skip_unsupported,
            encoding=inputs.encoding,
            layout=inputs.layout,
        )
        positions.check_prices()
        bonds, prices = positions.instruments, positions.clean_prices
        if bonds is None or prices is None or not bonds.is_dated.all():
            raise InputError(
                f"{path}: This chapter needs a list of bonds in which each has a maturity date. "
                "Give a file with the columns coupon, maturity and clean price."
            )
        if positions.settlement is None:
            raise InputError(
                f"{path}: The rows settle on different days, and a curve is that of one day. "
                "Choose the day with -p as_of."
            )
        usable = ~np.isnan(prices) & ~bonds.is_floating & (bonds.face > 0)
        if usable.sum() < 2:
            raise InputError(
                f"{path}: A hedge needs at least two bonds that have a fixed coupon and a price. "
                "Add more bonds, or name the column of prices with "
                f"{column_flag('price', 'HEADING')}."
            )
    notices = list(positions.notices)
    names = np.array(positions.names, dtype=object)
    if not usable.all():
        notices.append(
            f"{path}: Left out the bonds that have a floating rate, no price or no face value: "
            f"{shorten(', '.join(names[~usable]), 300)}."
        )
    bonds = bonds.select(usable)
    held = bonds.cash_flows()
    flows = [
        CashFlows(held[bond].times, held[bond].amounts * 100 / face)
        for bond, face in enumerate(bonds.face)
    ]
    notices = [_reworded(notice, path) for notice in notices]
    return PriceList(
        names[usable].tolist(), bonds, flows, prices[usable], positions.settlement, notices
    )


def read_pensions(inputs: Inputs, settlement: datetime.date) -> tuple[CashFlows, list[str]]:
    """The user's pensions or the made-up ones, with the notices from reading them.

    The made-up pensions begin about a year after the settlement date, whichever day that is, so
    that they go with any price list.
    """
    if inputs.pensions is None:
        return read_liabilities(_EXAMPLES / "pensions.csv", _EXAMPLE_SETTLEMENT)[0], []
    path = Path(inputs.pensions)
    try:
        owed, notices = read_liabilities(path, settlement)
    except InputError as error:
        raise InputError(
            f"{str(error).replace(str(path), path.name)}\nThis chapter takes no flags for the "
            "pensions. Give them in two columns, headed date and amount, with every date after "
            f"the settlement date, {settlement}."
        ) from None
    return owed, [notice.replace(str(path), path.name) for notice in notices]


def _as_a_parameter(option: str, value: str) -> str:
    """In the chapter, the reader's options are parameters."""
    if option == "columns":
        role, _, heading = value.partition("=")
        value = f"""'{{{role}: "{heading}"}}'"""
    return f"-p {option} {'true' if option == 'skip_unsupported' else value}".rstrip()


def _reworded(message: str, path: Path) -> str:
    return message.replace(str(path), path.name)


@contextmanager
def _errors_reworded(path: Path) -> Iterator[None]:
    try:
        with spelling_options(_as_a_parameter):
            yield
    except (InputError, NoSolutionError) as error:
        kind = InputError if isinstance(error, InputError) else NoSolutionError
        raise kind(_reworded(str(error), path)) from None
