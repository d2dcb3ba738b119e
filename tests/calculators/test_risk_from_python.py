import dataclasses
import datetime
import math

import numpy as np
import pandas as pd
import pytest

from analysis.calculators import curve, risk
from analysis.errors import InputError
from analysis.valuation import Rate, ZeroCurve

SHEET = pd.DataFrame(
    [["loan", "asset", 5, 1000], ["deposit", "liability", 1, 800]],
    columns=["name", "side", "time", "amount"],
)
LOAN, DEPOSIT = 1000 / 1.04**5, 800 / 1.04


def table(text):
    header, *rows = (line.split(",") for line in text.splitlines())
    return pd.DataFrame(rows, columns=header)


@pytest.mark.parametrize(
    "market",
    [
        {"rate": 0.04},
        {"rate": "4%"},
        {"rate": Rate(0.04)},
        {"rate": math.log(1.04), "compounding": "continuous"},
        {"curve": ZeroCurve([1, 9], [math.log(1.04)] * 2)},
        {"curve": pd.DataFrame({"years": [1, 9], "rate": ["4%", "4%"]})},
        {"curve": curve(table("years,rate\n1,4%\n9,4%"))},
    ],
)
def test_every_way_to_give_a_market(market):
    result = risk(SHEET, **market)
    assert result.to_frame()["value"].tolist() == pytest.approx([LOAN, DEPOSIT])
    assert result.totals()["macaulay"].to_dict() == pytest.approx({"assets": 5, "liabilities": 1})
    assert result.equity == pytest.approx(LOAN - DEPOSIT)


def test_a_path_gives_what_its_frame_gives(tmp_path):
    SHEET.to_csv(tmp_path / "sheet.csv", index=False)
    from_file = risk(str(tmp_path / "sheet.csv"), rate=0.04, horizon="36M")
    pd.testing.assert_frame_equal(
        from_file.to_frame(), risk(SHEET, rate=0.04, horizon=3).to_frame()
    )
    with pytest.raises(dataclasses.FrozenInstanceError):
        from_file.market = ""


def test_dv01_key_rates_and_shocks_of_the_equity():
    result = risk(SHEET, curve=ZeroCurve([1, 3, 7], [math.log(1.04)] * 3), shocks="200/300/150")
    assert result.dv01 == pytest.approx((5 * LOAN - DEPOSIT) / 1e4)
    keys = result.key_rates()
    assert keys["assets"].to_dict() == pytest.approx({1: 0, 3: 2.5, 7: 2.5})
    assert (1e4 * keys["dv01"]).tolist() == pytest.approx([-DEPOSIT, 2.5 * LOAN, 2.5 * LOAN])
    short_up = LOAN * math.exp(-0.03 * math.exp(-5 / 4) * 5)
    short_up -= DEPOSIT * math.exp(-0.03 * math.exp(-1 / 4))
    assert result.shock_table().loc["short_up", "equity"] == pytest.approx(short_up)


@pytest.mark.parametrize("market", [{"rate": 0.04}, {}])
def test_key_rates_need_no_curve(market):
    zero = table(f"face,coupon,years,price\n100,0,4,{100 / 1.04**4}")
    durations = risk(zero, **market).key_rates()["assets"]
    assert durations[durations > 0].to_dict() == pytest.approx({3: 2, 5: 2})


def test_prices_are_per_100_and_the_value_is_the_whole_holding():
    bonds = table("face,coupon,maturity,clean price\n2000,8%,2019-12-15,109.3806")
    options = {"as_of": datetime.date(2018, 1, 2), "convention": "us-corporate"}
    accrued = 8 * 17 / 360
    own = risk(bonds, **options).to_frame().iloc[0]
    assert (own["accrued"], own["clean_price"]) == pytest.approx((accrued, 109.3806))
    assert own["value"] == pytest.approx(20 * (109.3806 + accrued))
    assert own["yield"] == pytest.approx(0.03015957, abs=5e-9)
    free = risk(bonds, rate=0, **options).to_frame().iloc[0]
    assert (free["full_price"], free["clean_price"]) == pytest.approx((116, 116 - accrued))
    assert "yield" not in free


def test_a_floater_follows_the_curve_and_every_shock():
    note = table("face,coupon,frequency,years\n100,SOFR+2%,4,5")
    result = risk(note, rate=0.04, compounding=4, shocks="USD")
    # Its value is that of 101.5 at the reset, and then of the 19 margins alone.
    times, amounts = np.arange(1, 21) / 4, np.r_[101.5, np.full(19, 0.5)]
    values = amounts * 1.01 ** (-4 * times)
    assert result.equity == pytest.approx(values.sum())
    assert result.shocks["parallel_up"] == pytest.approx(values @ np.expm1(-0.02 * times))


def test_priced_cash_flows_get_a_yield():
    flows = table("name,date,amount,price\nbill,2026-01-01,105,100")
    assert risk(flows, as_of="2025-01-01").to_frame()["yield"][0] == pytest.approx(0.05)


def test_a_curve_of_another_day_is_noticed():
    curves = table("date,1Y,5Y\n2020-01-02,2%,3%\n2025-01-02,4%,4%")
    flows = table("date,amount\n2021-01-02,100")
    stale = "The curve is that of 2025-01-02"
    assert stale in " ".join(risk(flows, curve=curves, as_of="2020-01-02").notices)
    chosen = risk(flows, curve=curves, as_of="2020-01-02", date="2020-01-02")
    assert "is that of" not in " ".join(chosen.notices)


def test_a_price_list_can_be_its_own_curve_and_is_read_the_same_way_twice():
    bonds = table("coupon,maturity,mine\n2%,2026-01-15,98.16\n4%,2028-01-15,101.08")
    options = {"as_of": "2025-03-03", "columns": {"clean price": "mine"}, "prices": "32nds"}
    valued = risk(bonds, curve=bonds, **options).to_frame()
    assert valued["clean_price"].tolist() == pytest.approx([98.5, 101.25])


def test_a_curve_that_needs_flags_of_its_own_says_how_to_give_them():
    with pytest.raises(InputError, match="ratebook curve FILE --output"):
        risk(SHEET, curve=table("this,that\n1,4%"))


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"rate": 4}, "Write 4% or 0.04"),
        ({"rate": Rate(0.04), "compounding": 2}, "already has its compounding"),
        ({"rate": 0.04, "as_of": "tomorrow"}, "not a date"),
        ({"rate": 0.04, "horizon": 1, "order": 0}, "whole number"),
        ({"rate": 0.04, "horizon": "soon"}, "not a time"),
    ],
)
def test_bad_arguments_are_named(options, cause):
    with pytest.raises(InputError, match=cause):
        risk(SHEET, **options)


def test_the_notices_survive_a_failure():
    with pytest.raises(InputError) as failure:
        risk("absent.csv", curve=table("years,rate\n1,4%"))
    assert "Read as zero rates" in failure.value.__notes__[-1]


def test_icma_quotes_a_semiannual_bond_at_its_annual_yield():
    terms = {"coupon": "3.5%", "frequency": 2, "maturity": "2032-09-01", "clean price": 99.25}
    result = risk(pd.DataFrame([terms]), as_of="2025-03-03", convention="icma")
    yields = result.to_frame().loc[0, ["yield", "annual_yield"]].tolist()
    assert yields == pytest.approx([0.03615111, 0.03647784], abs=5e-9)  # QuantLib's
    assert "3.6478%" in result.to_text()
    assert any("rule 803" in notice for notice in result.notices)
    treasury = risk(pd.DataFrame([terms]), as_of="2025-03-03", convention="us-treasury")
    assert treasury.quotes["annual_yield"] == pytest.approx([0.03647784], abs=5e-9)
    assert "rule 803" not in repr(treasury)
