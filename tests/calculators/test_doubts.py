"""A mistyped quote is named, and the quotes of an ordinary curve are not."""

import numpy as np
import pandas as pd
import pytest

from analysis.calculators import curve, risk

PRICES = [100, 99.8, 99.5, 99.1, 98.6, 98]


def doubts(result):
    return [notice for notice in result.notices if "far from the rates" in notice]


@pytest.mark.parametrize("row", range(6))
def test_a_mistyped_price_names_its_bond(row):
    prices = np.array(PRICES) - 30 * (np.arange(6) == row)
    bonds = {"name": list("ABCDEF"), "coupon": "3%", "years": range(1, 7), "price per 100": prices}
    [notice] = doubts(curve(pd.DataFrame(bonds)))
    assert f"bond {'ABCDEF'[row]!r}" in notice


def test_a_mistyped_discount_factor_names_its_tenor_in_every_calculator():
    table = pd.DataFrame({"years": range(1, 6), "discount factor": [0.97, 0.94, 0.19, 0.88, 0.85]})
    [notice] = doubts(curve(table))
    assert "55.36%" in notice and "3-year quote" in notice  # -ln(0.19) / 3
    assert doubts(risk(pd.DataFrame({"time": [2], "amount": [100]}), curve=table)) == [notice]


@pytest.mark.parametrize("rates", [[0.1, 2.3, 3.8, 4.6], [45, 38, 29, 24], [4.2, 5, 4.4, 4.1]])
def test_steep_inverted_and_humped_curves_raise_no_doubt(rates):
    table = pd.DataFrame({"years": [0.25, 2, 10, 30], "zero rate (%)": rates})
    assert not doubts(curve(table))
