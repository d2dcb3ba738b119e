"""A user's own balance sheet under the shocks."""

from collections.abc import Sequence
from dataclasses import dataclass

from analysis import paths
from analysis.errors import InputError
from analysis.studies.supervisor.inputs import Inputs
from analysis.valuation import Curve, Instruments, outlier_test
from analysis.valuation.balance_sheet import balance_sheet_risk
from analysis.valuation.book import Book
from analysis.valuation.shocks import OutlierTest

EXAMPLE = paths.DATA / "examples" / "balance-sheet.csv"
_EXAMPLE_TIER1 = 1100  # fixed, as a user's curve may leave the example with no equity


@dataclass(frozen=True)
class OwnBank:
    """The result of the outlier test on a user's own balance sheet.

    Attributes
    ----------
    equity : float
        The economic value of equity before any shock, in money.
    tier1 : float
        The Tier 1 capital with which the worst loss is compared, in money.
    changes : dict of str to float
        The change in the economic value of equity in each scenario. A loss is negative.
    test : OutlierTest
        The worst scenario and the verdict.
    """

    equity: float
    tier1: float
    changes: dict[str, float]
    test: OutlierTest


def own_bank(
    book: Instruments | Book, sides: Sequence[str], curve: Curve, inputs: Inputs
) -> OwnBank:
    """Revalue every payment of a balance sheet under each shock, and apply the outlier test.

    Parameters
    ----------
    book : Instruments or Book
        The terms of each position, or its payments. A floating rate follows the curve from its
        next reset.
    sides : sequence of str
        For each position, `"asset"` or `"liability"`.
    curve : Curve
        The yield curve before the shocks.
    inputs : Inputs
        The chapter's parameters, which give the shocks and the Tier 1 capital. If they give no
        capital for a user's own file, the economic value of its equity is used.

    Returns
    -------
    OwnBank

    Raises
    ------
    InputError
        If the equity has to stand for the capital, and is not positive.

    Examples
    --------
    >>> from analysis.studies.supervisor import Inputs, own_bank
    >>> from analysis.valuation import Rate
    >>> from analysis.valuation.book import Book
    >>> book = Book.of_payments([0, 1], [2, 1], [100, 90])
    >>> inputs = Inputs.published().changed(currency="USD", tier1=10)
    >>> round(own_bank(book, ["asset", "liability"], Rate(0), inputs).test.share_of_tier1, 3)
    0.214
    """
    owed = [side == "liability" for side in sides]
    risk = balance_sheet_risk(book, owed, curve, shocks=inputs.shocks)
    tier1 = inputs.tier1 or (risk.equity if inputs.balance_sheet else _EXAMPLE_TIER1)
    if tier1 <= 0:
        raise InputError(
            f"On this curve the balance sheet's equity is {risk.equity:,.2f}, so it cannot stand "
            "for Tier 1 capital. Give the parameter tier1."
        )
    return OwnBank(
        risk.equity, tier1, risk.equity_changes, outlier_test(risk.equity_changes, tier1)
    )
