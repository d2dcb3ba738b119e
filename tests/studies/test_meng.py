import pytest

from analysis.claims import verify
from analysis.errors import InputError
from analysis.portfolios import cash_flow_problem, fair_offers, redington_problem, solve
from analysis.studies import meng
from analysis.studies.meng import readings
from analysis.valuation import CONTINUOUS, Rate, macaulay_convexity, present_value
from tests.highs import highs_objective

SOURCE = meng.Inputs.published()


def test_highs_agrees_on_the_bond_choice_and_the_match():
    market = SOURCE.market
    choice = redington_problem(SOURCE.debt, fair_offers(SOURCE.candidates, market), market).model
    assert solve(choice).objective == pytest.approx(highs_objective(choice))
    match = cash_flow_problem(SOURCE.owed, fair_offers(SOURCE.matching, market)).model
    assert solve(match).objective == pytest.approx(highs_objective(match))
    assert solve(match).objective == pytest.approx(present_value(SOURCE.owed, market))


def test_a_rounded_price_gives_both_exact_falls_of_the_perpetuity_as_printed():
    monthly, rate = meng.perpetuity(1 / 12, 12), Rate(0.06, 12)
    new_prices = [present_value(monthly, r.plus(0.001)) for r in (rate, rate.converted(CONTINUOUS))]
    assert [1 - round(price, 2) / 200 for price in new_prices] == pytest.approx([0.0164, 0.01645])


def test_a_rounded_price_does_not_explain_the_last_digit_of_the_convexity():
    flows, rate = SOURCE.flows, Rate(SOURCE.yield_rate)
    assert round(readings.bond_convexities(SOURCE)[readings.ROUNDED_PRICE], 4) == 74.6716
    price = present_value(flows, rate)
    by_rounded_price = macaulay_convexity(flows, rate) * price / round(price, 2)
    assert round(by_rounded_price, 4) != 85.9193


def test_equal_convexity_leaves_a_cubic_surplus():
    assets, liabilities = meng.equal_convexity_pair(Rate(0.06))
    x = (1.06 / 1.05) ** 2  # what a fall to 5% does to each further two years of discounting
    assert meng.surplus(assets, liabilities, Rate(0.05)) == pytest.approx(100 * x * (1 - x) ** 3)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"horizon": 20}, "must lie within the durations"),
        ({"liabilities": [1] * 6}, "pays in year 6"),
        ({"liabilities": [0, 0]}, "nothing to match"),
        ({"matching_bonds": [{"coupon_rate": "5%", "years": 5}] * 2}, "listed twice"),
    ],
)
def test_inputs_with_no_solution_are_refused_at_once(changes, message):
    with pytest.raises(InputError, match=message):
        SOURCE.changed(**changes)


@pytest.mark.parametrize(
    ("file", "old", "new", "claim"),
    [
        ("inputs", "slope: -700", "slope: -710", "known-slope.macaulay"),
        (
            "claims",
            "D = D_mac*exp(-delta/m)",
            "D = D_mac*exp(-delta)",
            "conversion.nominal-duration",
        ),
        ("claims", "C = (D_mac/m + C_mac)", "C = (D_mac + C_mac)", "conversion.nominal-convexity"),
        ("claims", "-D*dy + C*dy^2/2", "-D*dy + C*dy^2", "taylor.formula"),
        ("inputs", "times: [5, 15]", "times: [5, 9]", "two-zeros.full"),
        ("claims", "152.31, years", "152.25, years", "choice.convexity"),
        ("claims", "D_mac = (1+r)/(i-r)", "D_mac = 1/(i-r)", "growing.due.macaulay"),
    ],
)
def test_a_changed_input_or_formula_is_noticed(edit_data, file, old, new, claim):
    edit_data(f"{file}/meng.yml", old, new)
    (judgement,) = verify(f"meng.{claim}")
    assert not judgement.as_recorded
