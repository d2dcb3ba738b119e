import math

import numpy as np
import pytest

from analysis import limits
from analysis.errors import InputError
from analysis.portfolios import BankingBook, bank_risk
from analysis.valuation import CONTINUOUS, FunctionCurve, Instruments, Rate, present_value
from tests.portfolios.banks import brute_force
from tests.portfolios.banks.random_banks import random_bank

FLAT = Rate(0.04, CONTINUOUS)


def zero(years):
    return 0.045 - 0.02 * np.exp(-years / 3)


def risk_of(*rows, shocks="USD", **shared):
    return bank_risk(BankingBook.of_rows(rows, **shared), FLAT, shocks)


@pytest.mark.parametrize("dated", [False, True])
@pytest.mark.parametrize("seed", range(2))
def test_a_bank_agrees_with_a_calculation_payment_by_payment(seed, dated):
    rows = random_bank(seed, dated)
    risk = bank_risk(BankingBook.of_rows(rows), FunctionCurve(zero), "200/300/225")
    base, by_contract = (brute_force.figures(rows, zero, "base", each) for each in (True, False))
    assert risk.equity == pytest.approx(base["equity"], abs=1e-5)
    assert risk.contractual_equity == pytest.approx(by_contract["equity"], abs=1e-5)
    assert risk.income["base"] == pytest.approx(base["income"], abs=1e-5)
    assert risk.gap["assets"] == pytest.approx(base[1], abs=1e-5)
    assert risk.gap["liabilities"] == pytest.approx(base[-1], abs=1e-5)
    for name in risk.shocks:
        shocked, plain = (brute_force.figures(rows, zero, name, each) for each in (True, False))
        ours = [risk.shocks[name], risk.standardised[name], risk.contractual_shocks[name]]
        changes = [shocked[key] - base[key] for key in ("equity", "standardised")]
        assert ours == pytest.approx([*changes, plain["equity"] - by_contract["equity"]], abs=1e-5)
        if name.startswith("parallel"):
            assert risk.income[name] == pytest.approx(shocked["income_change"], abs=1e-5)


@pytest.mark.parametrize("dated", [False, True])
def test_the_books_own_flows_give_the_same_values(dated):
    rows, curve = random_bank(5, dated), FunctionCurve(zero)
    rows[5] |= {"discount_spread": 0.02, "repayment": "level", "reset_years": 0.013}
    book = BankingBook.of_rows(rows)
    risk = bank_risk(book, curve, {"a rise": lambda years: 0.01 + 0 * years})
    assert book.values(curve) == pytest.approx(risk.positions["value"])
    assert book.contractual().equity(curve) == pytest.approx(risk.contractual_equity)
    shocked = present_value(book.flows(curve), curve.shifted(0.01))
    assert risk.shocks == {"a rise": pytest.approx(shocked - risk.equity)}


def test_a_bank_of_many_batches_is_its_parts_added_up(monkeypatch):
    monkeypatch.setattr(limits, "CASH_FLOWS", limits.Limit("cash flows", 1000))
    loan = {"years": 30, "frequency": 12, "repayment": "level", "prepayment": 0.06}
    many = BankingBook(["loan"] * 700, ["asset"] * 700, Instruments([0.05] * 700, **loan))
    whole = risk_of({"coupon_rate": 0.05, "face": 70_000, **loan})
    risk = bank_risk(many, FLAT, "USD")
    assert risk.shocks == pytest.approx(whole.shocks)
    assert risk.gap["assets"] == pytest.approx(whole.gap["assets"])


@pytest.mark.parametrize(
    ("life", "bucket"),
    [
        ({"years": 1 / 365}, "overnight"),
        ({"years": 2 / 365}, "to 1M"),
        ({"years": 0.1667}, "1M-3M"),
        ({"years": 5}, "4Y-5Y"),
        ({"years": 5.01}, "5Y-6Y"),
        ({"maturity": "2028-12-15"}, "4Y-5Y"),
        ({"maturity": "2028-12-16"}, "5Y-6Y"),
    ],
)
def test_an_edge_belongs_to_the_bucket_below_it(life, bucket):
    gap = risk_of({"coupon_rate": 0.05, **life}, settlement="2023-12-15").repricing_gap()
    assert gap.loc[bucket, "assets"] == 100


def test_a_bill_earns_its_yield_and_an_account_without_interest_earns_nothing():
    rows = [{"years": 0.5, "frequency": 2}, {"years": 10}, {"core_share": 0}]
    each = risk_of(*rows, coupon_rate=0).positions
    long_zero = 100 * math.exp(-0.4) * math.expm1(0.04)
    assert each["income"] == pytest.approx([200 * math.expm1(0.02), long_zero, 0])
    assert each["income_parallel_down"] == pytest.approx([-1, 0, 0])


def test_a_book_is_changed_chosen_and_joined_without_changing_the_first():
    book = BankingBook.of_rows(random_bank(0, dated=True))
    values = book.values(FLAT)
    joined = book.select(["Row 0", "Row 12"]) + BankingBook.of_rows(
        [{"coupon_rate": 0, "years": 1}]
    )
    assert joined.values(FLAT) == pytest.approx([*values[[0, 12]], 100 * math.exp(-0.04)])
    by_beta = book.changed("Row 12", core_share=None, beta=1 - book.instruments.core[0][12])
    assert by_beta.values(FLAT) == pytest.approx(values)
    doubled = book.changed(book.is_liability, face=2 * book.instruments.face[book.is_liability])
    assert doubled.values(FLAT) == pytest.approx(values * (1 + book.is_liability))
    assert book.values(FLAT).tolist() == values.tolist()


def test_a_cut_core_and_a_core_with_a_maturity_are_named():
    rows = [{"name": "Firms", "deposit_class": "wholesale"}, {"name": "Notice", "years": 0.25}]
    cut, termed = BankingBook.of_rows(rows, coupon_rate=0, core_share=0.8, core_years=3).cautions()
    assert "'Firms' is 50% of the deposit, with a life of 3 years" in cut
    assert "'Notice' has both a core and a maturity" in termed


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ({"name": "Cars", "prepayment": 12}, "'Cars' needs its 'prepayment' to lie from 0 to 100%"),
        ({"prepaymnet": 0.1}, "Did you mean 'prepayment'"),
        ({"side": "liabilities"}, "Did you mean 'liability'"),
        ({"maturity": "2030-01-01", "settlement": "2024-01-02"}, "valued on one day"),
        ({"maturity": None, "years": 900, "frequency": 365}, "cash flows in one position"),
    ],
)
def test_a_bad_row_is_refused_with_its_cause(row, cause):
    with pytest.raises(InputError, match=cause):
        risk_of({}, row, coupon_rate=0.05, maturity="2030-01-01", settlement="2024-01-01")
