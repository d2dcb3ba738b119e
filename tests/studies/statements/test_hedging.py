"""The general statements of the chapter on hedging, tried on a range of inputs."""

import numpy as np
import pytest

from analysis.errors import InputError
from analysis.portfolios import bank_risk, par_swaps
from analysis.studies import hedging
from analysis.valuation import Rate, bond, conversion_factor, present_value


@pytest.mark.parametrize("level", [0.005, 0.04, 0.12])
def test_a_longer_swap_protects_more_value_but_moves_income_no_more(level):
    curve = Rate(level)
    unit = bank_risk(par_swaps(curve, [2, 5, 10, 30], [1] * 4), curve, "USD").positions
    assert (np.diff([0, *unit["parallel_up"]]) > 0).all()
    assert unit["income_parallel_up"] == pytest.approx([0.02 * 0.75] * 4)
    # Paying fixed has negative convexity.
    assert (unit["parallel_up"] + unit["parallel_down"] < 0).all()


@pytest.mark.parametrize("level", [0.03, 0.045, 0.059, 0.061, 0.075, 0.09])
def test_the_cheapest_bond_changes_from_the_shortest_to_the_longest_at_six_per_cent(level):
    ratios = [
        present_value(bond(100, *terms, frequency=2), Rate(level, 2)) / conversion_factor(*terms)
        for terms in [(0.05, 15), (0.04, 20), (0.03, 25)]
    ]
    assert np.argmin(ratios) == (0 if level < 0.06 else 2)


def test_the_history_is_as_the_chapter_describes_it():
    changes = hedging.monthly_changes()
    assert changes.shape == (530, 10)
    assert list(changes.index[[0, -1]].strftime("%Y-%m")) == ["1947-01", "1991-02"]
    assert [tenor for tenor in changes.columns if tenor > 1] == [3, 5, 10]


@pytest.mark.parametrize("terms", [[0.25], [2.1], [40], []])
def test_swaps_that_cannot_serve_as_keys_are_refused(terms):
    with pytest.raises(InputError, match="swap_years"):
        hedging.Inputs.published().changed(swap_years=terms)
