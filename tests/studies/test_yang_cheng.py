import re
from dataclasses import replace

import numpy as np
import pytest
import yaml

from analysis import paths
from analysis.errors import InputError
from analysis.portfolios import (
    InfeasibleError,
    allocate,
    m_absolute_bank_model,
    m_vector_bank_model,
)
from analysis.studies.yang_cheng import (
    Inputs,
    predicted_equity_change,
    replays,
    shift,
    shift_vector,
)
from tests.highs import highs_objective

PAPER = Inputs.published()
TODAY, MOVED = PAPER.curve.svensson, PAPER.moved_curve.svensson
EXAMPLE = yaml.safe_load((paths.DATA / "examples" / "m-vector-bank.yml").read_text("utf-8"))


def with_limit(**terms):
    return PAPER.changed(limits=[{"name": "x", "assets": "Cash", **terms}])


def test_the_shift_vector_is_the_taylor_series_of_the_growth_to_the_horizon():
    offsets = np.linspace(-0.5, 0.5, 21)
    ratio = MOVED.discount(3 + offsets) / TODAY.discount(3 + offsets)
    series = np.polynomial.polynomial.polyfit(offsets, ratio / ratio[10], 8)
    assert shift_vector(TODAY, MOVED, 3, 4) == pytest.approx(-series[1:5] * [1, 2, 6, 24], rel=1e-5)


def test_the_stated_cut_is_two_fifths_of_three_per_mille_a_month():
    assert shift.stated_cut(PAPER) == pytest.approx(-0.4 * 12 * 0.003)


def test_the_predicted_change_divides_by_factorials():
    assert predicted_equity_change(np.array([1, 2, 6]), np.array([1, 10, 100])) == -111


def test_the_terms_of_the_slope_add_up_to_a_finite_difference():
    slope = (MOVED.forward_rate(3.0001) - MOVED.forward_rate(2.9999)) / 0.0002
    assert shift.slope_terms(MOVED, 3).sum() == pytest.approx(slope)


def test_only_one_reading_of_equation_20_gives_the_printed_first_shift():
    def first_shift(factor, exponent):
        curve = replace(MOVED, beta3=MOVED.beta3 * factor / exponent, lambda2=exponent)
        return round(shift_vector(TODAY, curve, 3, 1)[0], 6)

    readings = [(a, b) for a in (0.05, 0.0471) for b in (0.05, 0.0471)]
    assert [each for each in readings if first_shift(*each) == 0.001414] == [(0.0471, 0.0471)]


def test_the_range_of_the_second_shift_holds_for_any_rounding_of_the_curves():
    low, high = shift.second_shift_range(PAPER)
    rng, found = np.random.default_rng(0), []
    for _ in range(400):
        factor, exponent = rng.choice([0.05, 0.0471], 2)
        read = replace(MOVED, beta3=MOVED.beta3 * factor / exponent, lambda2=exponent)
        old, new = (
            replace(curve, **{k: x + rng.choice([-5e-5, 5e-5]) for k, x in vars(curve).items()})
            for curve in (TODAY, read)
        )
        before, at, after = (new.forward_rate(t) - old.forward_rate(t) for t in (2.999, 3, 3.001))
        found.append((after - before) / 0.002 - at**2)
    assert low < min(found) < low + 2e-5
    assert high - 2e-5 < max(found) < high


def test_only_the_lost_factor_gives_the_printed_second_shift():
    readings = shift.second_shift_readings(PAPER)
    assert len(readings) == 9  # as the ledger says
    matching = [name for name, value in readings.items() if round(value, 6) == 0.001830]
    assert matching == ["The factor t lost in the product rule"]


@pytest.mark.parametrize("inputs", [PAPER, Inputs.checked(EXAMPLE)], ids=["paper", "example"])
def test_highs_agrees_on_every_model(inputs):
    bank, curve = inputs.bank, inputs.curve.svensson
    for model in (
        m_vector_bank_model(bank, curve, inputs.horizon, inputs.order),
        m_absolute_bank_model(bank, curve, inputs.horizon),
        replays.rounded_m_vector_model(inputs),
        replays.rounded_m_absolute_model(inputs),
    ):
        assert allocate(model).income == pytest.approx(highs_objective(model), rel=1e-9)


def test_the_printed_allocation_earns_the_printed_income_with_two_digits_swapped():
    printed = [516, 18221.95, 2820.25, 0, 27702.12, 0, 5939.66, 26200, 17000, 1000, 600]
    held = dict(zip((asset.name for asset in PAPER.assets), printed, strict=True))
    assert f"{PAPER.bank.income(held) / 12:.2f}" == "465.27"


def test_the_cap_as_printed_leaves_no_solution():
    cap = {"name": "As printed", "assets": "5-year loans", "at_most": 1700}
    bank = PAPER.changed(limits=[*PAPER.limits, cap]).bank
    with pytest.raises(InfeasibleError, match="As printed"):
        allocate(m_vector_bank_model(bank, TODAY, 3, 2))


def test_a_share_may_be_of_assets_and_liabilities_together():
    (limit,) = with_limit(at_most="10%", of=["Cash", "1-year loans", "7-year bonds"]).bank.limits
    assert limit.weights == pytest.approx({"Cash": 0.9, "1-year loans": -0.1})
    assert (limit.lower, limit.upper) == (-np.inf, pytest.approx(100))


@pytest.mark.parametrize(
    ("terms", "cause"),
    [
        ({"at_most": "5%"}, "a share needs `of`"),
        ({"at_most": 25, "of": "Demand deposits"}, "write 25%"),
        ({"at_most": 1, "at_least": 0}, "one of at_least"),
        ({"at_mots": 1}, "Did you mean 'at_most'"),
        ({"at_most": 1, "assets": "1-year loan"}, "Did you mean '1-year loans'"),
        ({"at_most": 1, "assets": ["Cash", "Cash"]}, "twice"),
    ],
)
def test_a_limit_that_makes_no_sense_is_refused(terms, cause):
    with pytest.raises(InputError, match=cause):
        with_limit(**terms)


@pytest.mark.parametrize(
    ("terms", "cause"),
    [
        ({"rate": 5}, "write 0.05"),
        ({"monthly_rate": "5.1%"}, "5‰ a month is 6% a year"),
        ({}, "a rate or a monthly_rate"),
        ({"rate": 0, "months": -1}, "or horizon"),
        ({"rate": 0, "months": 0, "payments_a_year": 12}, "leave out payments_a_year"),
        ({"rate": 0, "name": "Cash"}, "Two items are named 'Cash'"),
    ],
)
def test_an_asset_that_makes_no_sense_is_refused(terms, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        PAPER.changed(assets=[*PAPER.assets, {"name": "x", "months": 6, **terms}])


def test_too_many_assets_are_refused_in_a_line():
    assets = [{"name": n, "months": 6, "rate": 0} for n in range(501)]
    with pytest.raises(InputError, match="500") as error:
        PAPER.changed(assets=assets, limits=[])
    assert len(str(error.value)) < 120
