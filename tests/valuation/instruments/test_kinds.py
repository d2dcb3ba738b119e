"""Swaps, prepayment, deposits and discount spreads in the model of an instrument."""

import numpy as np
import pytest

from analysis.valuation import (
    CONTINUOUS,
    Instrument,
    InstrumentError,
    Instruments,
    Rate,
    ZeroCurve,
    basel_shocks,
    present_value,
    shock_table,
)
from analysis.valuation.balance_sheet import balance_sheet_risk
from tests.valuation.instruments.quantlib_swaps import (
    SETTLEMENT,
    daily_curve,
    quantlib_values,
    random_swaps,
)

CURVE = ZeroCurve([0.25, 1, 5, 30], [0.045, 0.04, 0.03, 0.042])
FLAT = Rate(0.04, CONTINUOUS)
SWAP = {"years": 5, "frequency": 2, "face": 1000, "direction": "pay fixed"}


def values(book, curve):
    return book.sum_each(book.amounts * curve.discount(book.times))


@pytest.mark.parametrize("day_counts", [("actual/360", "actual/365"), ("30E/360",)])
def test_dated_swaps_agree_with_quantlib(day_counts):
    terms = random_swaps(150, seed=1, day_counts=day_counts)
    terms["margin"] = np.resize([0, 0.004, -0.002], 150)
    if day_counts == ("30E/360",):  # issuers and QuantLib differ on coupons at February's end
        terms["maturity"] = terms["maturity"].astype("M8[M]") + 1 + np.timedelta64(14, "D")
    curves = [CURVE, CURVE.shifted(basel_shocks("USD")["steepener"])]
    expected = quantlib_values(terms, list(map(daily_curve, curves))) / terms["face"]
    swaps = Instruments(**terms | {"face": 1}, settlement=SETTLEMENT)
    for curve, row in zip(curves, expected, strict=True):
        assert values(swaps.repricing_flows(CURVE), curve) == pytest.approx(row, abs=1e-10)
        assert values(swaps.cash_flows(curve), curve) == pytest.approx(row, abs=1e-10)


def test_the_textbook_swap():
    """Hull's example 7.1, as public notes quote it."""
    curve = ZeroCurve([0.2, 0.7, 1.2], [0.028, 0.032, 0.034])
    swap = Instrument(0.03, **SWAP | {"years": 1.2, "face": 100, "current_fixing": 0.02516})
    assert present_value(swap.cash_flows(curve), curve) == pytest.approx(0.292, abs=5e-4)


def test_a_swaps_fixing_is_set_before_the_shock():
    flows = Instrument(0.04, **SWAP).repricing_flows(FLAT)
    changes = shock_table(flows, FLAT, "200/300/225")
    assert present_value(flows, FLAT) == pytest.approx(1.806650, abs=5e-7)
    assert changes["parallel_up"] == pytest.approx(77.215969, abs=5e-7)
    assert changes["short_down"] == pytest.approx(-29.144770, abs=5e-7)
    fixed, shocked = Instruments(0.04, **SWAP).with_coupons_set(FLAT), FLAT.shifted(0.02)
    assert values(fixed.cash_flows(shocked), shocked) == pytest.approx(79.022619, abs=1e-6)


def test_a_floater_may_give_its_fixing():
    floaters = Instruments([None, 0.04], years=3, margin=0.01, current_fixing=0.03)
    assert floaters.coupon_rate == pytest.approx([0.04, 0.04])


def test_a_swap_never_trades_ex_dividend():
    terms = {"maturity": "2030-03-07", "settlement": "2025-03-03", "frequency": 2}
    swaps = Instruments(0.04, convention=["uk-gilt", "icma"], direction="pay fixed", **terms)
    gilt, usual = values(swaps.cash_flows(CURVE), CURVE)
    assert gilt == pytest.approx(usual)


def test_a_swap_is_an_asset_with_a_dv01_and_no_duration():
    both = Instruments(0.04, **SWAP | {"direction": [None, "pay fixed"]})
    risk = balance_sheet_risk(both, [False, True], CURVE)
    assert risk.positions["modified"].mask.tolist() == [False, True]
    assert risk.liabilities["value"] == 0
    # With the bond that it hedges, it is a floater, which is worth par and resets in half a year.
    assert risk.assets["value"] == pytest.approx(1000)
    assert risk.assets["macaulay"].tolist() == pytest.approx([0.5])
    assert risk.key_rate_dv01["positions"].sum(axis=0) == pytest.approx(risk.positions["dv01"])


def test_the_textbook_prepayment():
    face, terms = 358_588_346, {"years": 27.5, "frequency": 12, "repayment": "level"}
    scheduled = Instrument(0.06, face=face, **terms).cash_flows().amounts[0]
    prepaying = Instrument(0.06, face=face, prepayment=0.06, **terms).cash_flows().amounts[0]
    assert scheduled - 0.005 * face == pytest.approx(428_358, abs=1)
    assert prepaying - scheduled == pytest.approx(1_842_021, abs=1)


@pytest.mark.parametrize("repayment", ["bullet", "level", "equal principal"])
@pytest.mark.parametrize("prepayment", [0.1, 1])
def test_a_loan_is_worth_par_at_its_own_rate_however_it_prepays(repayment, prepayment):
    loan = Instrument(0.05, years=10, frequency=4, repayment=repayment, prepayment=prepayment)
    assert loan.full_price(0.05) == pytest.approx(100)
    assert loan.measures(0.05).macaulay < loan.replace(prepayment=0).measures(0.05).macaulay


@pytest.mark.parametrize("years", [1 / 12, 0.5, 2.5, 7])
def test_a_core_has_the_average_life_that_was_given(years):
    flows = Instrument(0, face=1, core_share=1, core_years=years).cash_flows()
    assert flows.amounts.sum() == pytest.approx(1)
    assert flows.amounts @ flows.times == pytest.approx(years)


def test_beta_and_the_caps_give_the_core():
    deposits = Instruments(
        0.01,
        stable_share=[0.8, None, 1, 1, 1],
        beta=[0.25, 0.4, None, None, None],
        core_years=6,
        deposit_class=[None, None, "retail transactional", "retail", "wholesale"],
    )
    assert np.array(deposits.core) == pytest.approx(
        np.array([[0.6, 0.6, 0.9, 0.7, 0.5], [6, 6, 5, 4.5, 4]])
    )
    assert deposits.is_capped.tolist() == [False, False, True, True, True]
    assert deposits.contractual().cash_flows().times == pytest.approx([1 / 365] * 5)


def test_zeros_in_the_columns_of_behaviour_change_nothing():
    zeros = dict.fromkeys(["prepayment", "core_share", "core_years", "early_redemption"], 0)
    loans = Instruments(0.05, years=3, margin=[None, 0.01])
    assert values(loans.replace(**zeros).cash_flows(CURVE), CURVE) == pytest.approx(
        values(loans.cash_flows(CURVE), CURVE)
    )


@pytest.mark.parametrize(
    "terms",
    [
        {},
        {"margin": 0.02},
        {"margin": 0.02, "reset_years": 1.3, "repayment": "equal principal"},
        {"margin": 0.02, "reset_years": 0},
        {"direction": "receive fixed", "floating_frequency": 4},
    ],
)
def test_a_discount_spread_discounts_and_does_not_project(terms):
    loan = Instruments(0.05, years=6.2, frequency=2, discount_spread=0.015, **terms)
    loan, shocked = loan.with_coupons_set(CURVE), CURVE.shifted(basel_shocks("EUR")["flattener"])
    expected = values(loan.cash_flows(shocked), shocked.shifted(0.015))
    assert values(loan.repricing_flows(CURVE), shocked) == pytest.approx(expected, abs=1e-10)


@pytest.mark.parametrize(
    ("terms", "term", "words"),
    [
        ({"prepayment": 6}, "prepayment", "from 0 to 100%"),
        ({"early_redemption": -0.1}, "early_redemption", "from 0 to 100%"),
        ({"beta": 1.2}, "beta", "from 0 to 100%"),
        ({"prepayment": 0.1, "margin": 0.01}, "prepayment", "only to loans at a fixed rate"),
        ({"core_share": 0.5}, "core_years", "no life"),
        ({"core_share": 0.5, "core_years": 60}, "core_years", "not in months"),
        ({"core_years": 3}, "core_share", "no core share"),
        ({"core_share": 0.5, "beta": 0.1, "core_years": 3}, "core_share", "or else the stable"),
        ({"core_share": 0.5, "core_years": 3, "margin": 0.01}, "core_share", "unchanged rate"),
        ({"core_share": 0.5, "core_years": 3, "early_redemption": 0.1}, "direction", "mixes"),
        ({"deposit_class": "shop"}, "deposit_class", "Choose from: retail transactional"),
        ({"floating_frequency": 4}, "direction", "no direction"),
        ({"current_fixing": 0.03, "margin": 0}, "direction", "no direction"),
        ({"direction": "pay fixed", "face": -1}, "face", "negative notional"),
        ({"direction": "pay fixed", "repayment": "level"}, "repayment", "notional changes"),
        ({"direction": "pay fixed", "floating_frequency": 0}, "floating_frequency", "more than 0"),
        ({"discount_spread": 150}, "discount_spread", "1.5%"),
    ],
)
def test_terms_that_make_no_sense_are_refused(terms, term, words):
    with pytest.raises(InstrumentError, match=words) as caught:
        Instruments(0.05, years=3, **terms)
    assert [fault.term for fault in caught.value.faults] == [term]


def test_what_has_several_legs_has_no_yield():
    with pytest.raises(InstrumentError, match="no yield of its own"):
        Instruments(0.03, years=2, early_redemption=0.1).yields(100)
