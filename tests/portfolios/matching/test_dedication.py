import pytest

from analysis.errors import InputError
from analysis.portfolios import (
    InfeasibleError,
    Offer,
    best_match,
    cash_flow_problem,
    fair_offers,
    match_backwards,
    solve,
)
from analysis.portfolios.matching.dedication import dedication_model, schedule
from analysis.studies.validation.matching import checks
from analysis.valuation import CashFlows, Rate, ZeroCurve, bond, present_value, zero_coupon
from tests.highs import highs_objective

OWED = CashFlows([1, 2], [300, 220])
OFFERS = {"bill": Offer(zero_coupon(100, 1), 90), "note": Offer(bond(100, 0.1, 2), 97)}


def dedicate(*problem, **options):
    return best_match(cash_flow_problem(*problem, **options))


@pytest.mark.parametrize("check", checks(), ids=lambda check: check.subject)
def test_textbook_answers(check):
    assert check.passes, (check.ours, check.expected)


def test_two_dates_on_paper():
    match = dedicate(OWED, OFFERS)
    assert match.portfolio.holdings == pytest.approx({"bill": 2.8, "note": 2})
    assert match.portfolio.cost == pytest.approx(2.8 * 90 + 2 * 97)
    assert match.shadow_prices == pytest.approx({"1": 0.9, "2": (97 - 9) / 110})


def test_cash_is_carried_when_that_is_cheaper():
    match = dedicate(OWED, OFFERS, carry=Rate(0.2))
    assert match.portfolio.holdings == pytest.approx({"bill": (300 + 220 / 1.2) / 100, "note": 0})
    assert match.shadow_prices == pytest.approx({"1": 0.9, "2": 0.9 / 1.2})


def test_each_margin_is_the_cash_left_over():
    match = dedicate(CashFlows([1, 2], [15, 220]), OFFERS)
    assert [condition.margin for condition in match.conditions] == pytest.approx([5, 0])
    carried = dedicate(OWED, OFFERS, carry=Rate(0.2))
    assert [condition.margin for condition in carried.conditions] == pytest.approx([220 / 1.2, 0])


@pytest.mark.parametrize("notional", [1e-9, 1e12])
def test_nothing_depends_on_the_notional(notional):
    match = dedicate(notional * OWED, OFFERS)
    assert match.portfolio.cost / notional == pytest.approx(2.8 * 90 + 2 * 97)
    assert match.shadow_prices["1"] == pytest.approx(0.9)


def test_too_many_bonds_or_dates_are_refused():
    with pytest.raises(InputError, match="Too many bonds on offer"):
        dedicate(OWED, dict.fromkeys(map(str, range(10_001)), OFFERS["bill"]))
    with pytest.raises(InputError, match="Too many dates"):
        dedicate(CashFlows(range(5_001), [1] * 5_001), OFFERS)


def test_a_payment_between_dates_counts_only_with_carry():
    offers = {"half": Offer(bond(100, 0.1, 1, frequency=2), 100)}
    owed = zero_coupon(1000, 1)
    assert dedicate(owed, offers).portfolio.holdings["half"] == pytest.approx(1000 / 105)
    carried = dedicate(owed, offers, Rate(0.21)).portfolio
    assert carried.holdings["half"] == pytest.approx(1000 / (105 + 5 * 1.1))


def test_a_month_typed_to_four_decimals_meets_its_coupon():
    offers = {"month": Offer(zero_coupon(100, 1 / 12), 99)}
    owed = CashFlows([0.0833, 0.08334], [50, 150])
    assert dedicate(owed, offers).portfolio.cost == pytest.approx(198)


def test_fair_prices_give_back_the_curve():
    curve = ZeroCurve([1, 5], [0.02, 0.06])
    offers = fair_offers({str(years): bond(100, 0.04, years) for years in range(1, 6)}, curve)
    owed = CashFlows(range(1, 6), [500, 400, 300, 600, 700])
    match = dedicate(owed, offers)
    assert list(match.shadow_prices.values()) == pytest.approx(curve.discount(owed.times))
    assert match.portfolio.cost == pytest.approx(present_value(owed, curve))


@pytest.mark.parametrize("carry", [None, Rate(0), Rate(0.2), Rate(-0.01)])
def test_highs_agrees(carry):
    model = dedication_model(schedule(OWED, OFFERS, carry), OFFERS)
    assert solve(model).objective == pytest.approx(highs_objective(model))


@pytest.mark.parametrize(
    ("times", "carry", "message"),
    [
        ([1, 1.5, 3], None, r"year 1\.5, 3\. .*carry"),
        ([0.5, 3], Rate(0), r"year 0\.5\. Add one that pays that soon"),
        ([0.5], None, r"pays that soon\.$"),
        (range(1, 15), None, r"10\. In all, 12 dates"),
    ],
)
def test_dates_that_no_bond_reaches_are_named(times, carry, message):
    with pytest.raises(InfeasibleError, match=message):
        dedicate(CashFlows(times, [1] * len(times)), OFFERS, carry)


def test_a_date_with_nothing_due_needs_no_bond():
    assert dedicate(OWED + zero_coupon(0, 9), OFFERS).shadow_prices.keys() == {"1", "2"}


@pytest.mark.parametrize(
    ("owed", "offers", "message"),
    [(OWED, {}, "no bond"), (-1 * OWED, OFFERS, "year 1 is negative"), (0 * OWED, OFFERS, "zero")],
)
def test_senseless_problems(owed, offers, message):
    with pytest.raises(InputError, match=message):
        dedicate(owed, offers)


@pytest.mark.parametrize(("amount", "price"), [(100, 0), (-100, 90), (0, 90)])
def test_senseless_offers(amount, price):
    with pytest.raises(InputError, match="A bond on offer"):
        Offer(zero_coupon(amount, 1), price)


def test_backwards_buys_the_longest_first_and_skips_a_covered_date():
    bonds = {name: offer.flows for name, offer in OFFERS.items()}
    assert list(match_backwards(OWED, bonds).items()) == [("note", 2), ("bill", 2.8)]
    assert match_backwards(CashFlows([1, 2], [15, 220]), bonds) == {"note": 2}
    with pytest.raises(InfeasibleError, match="matures at year 1, where 280"):
        match_backwards(OWED, {"note": bonds["note"]})
