"""Each convention against its publisher's worked examples or formulas.

The Debt Management Office's gilts are among the outside checks that `test_bonds.py` runs.
"""

import datetime

import pytest

from analysis.errors import InputError
from analysis.valuation import (
    Instrument,
    InstrumentError,
    bill_price,
    could_be_32nds,
    from_32nds,
    parse_32nds,
)


def dated(convention, coupon_rate, maturity, settlement, **terms):
    return Instrument(
        coupon_rate, maturity=maturity, settlement=settlement, convention=convention, **terms
    )


def test_a_uk_bill_earns_simple_interest_over_365_days():
    bill = dated("uk-gilt", 0, "2024-11-01", "2024-01-02")
    assert bill.yield_from_clean(96) == pytest.approx(4 / 96 * 365 / 304, abs=1e-12)


# 31 CFR part 356, appendix B, section II, examples A to D, as public code quotes them.
@pytest.mark.parametrize(
    ("coupon_rate", "maturity", "settlement", "first_period", "rate", "part", "price"),
    [
        (0.0875, "2020-05-15", "1990-05-15", {}, 0.0884, 1, 99.057893),
        (
            0.085,
            "1992-03-31",
            "1990-04-02",
            {"issue_date": "1990-04-02"},
            0.0859,
            181 / 183,
            99.838183,
        ),
        (
            *(0.085, "1995-05-15", "1990-03-01"),
            {"issue_date": "1990-03-01", "first_coupon": "1990-11-15"},
            *(0.0853, 75 / 181, 99.805118),
        ),
        (0.095, "1995-11-15", "1985-11-29", {}, 0.0954, 167 / 181, 100.098321),
    ],
)
def test_the_treasurys_notes(coupon_rate, maturity, settlement, first_period, rate, part, price):
    note = dated("us-treasury", coupon_rate, maturity, settlement, **first_period)
    # An auction discounts the first part of a period at simple interest. The market compounds it.
    to_auction = (1 + rate / 2) ** part / (1 + part * rate / 2)
    assert note.full_price(rate) * to_auction == pytest.approx(price, abs=5e-7)


@pytest.mark.parametrize(
    ("settlement", "maturity", "price", "rate"),
    [
        ("1990-06-01", "1990-06-21", 99.559444, (100 / 99.559444 - 1) * 365 / 20),
        ("1990-06-07", "1991-06-06", 92.265, 0.082373244),  # appendix B, section VI
        ("2022-08-08", "2022-10-24", 99.7056, (100 / 99.7056 - 1) * 365 / 77),
        ("2023-03-02", "2023-06-01", 98.8, (100 / 98.8 - 1) * 366 / 91),  # 29 February is to come
    ],
)
def test_a_treasury_bill_has_its_bond_equivalent_yield(settlement, maturity, price, rate):
    bill = dated("us-treasury", 0, maturity, settlement)
    assert bill.yield_from_clean(price) == pytest.approx(rate, abs=5e-9)
    up, at, down = (bill.full_price(rate + shift) for shift in (1e-4, 0, -1e-4))
    assert bill.measures(rate).modified == pytest.approx((down - up) / 2e-4 / at, rel=1e-7)
    assert bill.measures(rate).convexity == pytest.approx(
        (up + down - 2 * at) / 1e-8 / at, rel=1e-4
    )


def test_a_bills_price_from_its_rate_of_discount():
    assert bill_price([0.0761, 0.0765], [90, 364]) == pytest.approx([98.0975, 92.265])


def test_only_treasuries_keep_to_the_end_of_the_month():
    def first_date(convention, **terms):
        return dated(convention, 0.04, "2027-02-28", "2025-03-03", **terms).payment_dates[0]

    assert first_date("us-treasury") == datetime.date(2025, 8, 31)
    assert first_date("uk-gilt") == datetime.date(2025, 8, 28)
    assert first_date("uk-gilt", first_coupon="2020-08-30") == datetime.date(2025, 8, 30)


def test_notional_periods_count_back_from_maturity():
    # The regular period that ends on 30 November began on 31 May, which makes 183 days.
    note = dated("uk-gilt", 0.04, "2030-05-31", "2024-10-01", issue_date="2024-09-01")
    assert note.accrued == pytest.approx(2 * 30 / 183)


def test_a_corporate_bond_in_its_last_period_earns_simple_interest():
    note = dated("us-corporate", 0.04625, "2015-10-15", "2015-09-21")
    assert note.accrued == pytest.approx(2.004167, abs=5e-7)
    assert note.yield_from_clean(105.124) == pytest.approx(-0.67428579, abs=5e-9)


@pytest.mark.parametrize(
    ("maturity", "settlement", "day_count", "days_gone", "days_left", "coupons"),
    [
        ("2027-08-31", "2025-03-14", "30/360", 14, 166, 5),
        ("2027-08-31", "2024-12-16", "30/360", 106, 74, 6),
        ("2030-08-28", "2025-03-03", "30/360", 5, 175, 11),
        ("2030-08-29", "2025-03-03", "30/360", 5, 175, 11),
        ("2027-08-31", "2025-03-14", "30E/360", 16, 164, 5),
        ("2027-08-30", "2025-08-29", "30E/360", 181, 1, 5),
    ],
)
def test_thirty_day_coupons_are_equal_whatever_the_length_of_february(
    maturity, settlement, day_count, days_gone, days_left, coupons
):
    note = dated("us-corporate", 0.05, maturity, settlement, day_count=day_count)
    periods = [days_left / 180 + k for k in range(coupons)]
    price = sum(2.5 / 1.04**n for n in periods) + 100 / 1.04 ** periods[-1]
    assert note.accrued == pytest.approx(5 * days_gone / 360)
    assert note.full_price(0.08) == pytest.approx(price, abs=1e-11)


class TestChinasInterbankFormulasOf2007:
    def test_the_interest_year_runs_from_the_issue_date(self):
        bill = dated("china", 0, "2024-09-10", "2024-04-10", issue_date="2024-03-10")
        assert bill.yield_from_full(99) == pytest.approx((100 / 99 - 1) / (153 / 365))

    def test_before_the_last_period(self):
        note = dated("china", 0.029, "2026-05-05", "2025-01-06", frequency=2)
        periods = [119 / 181 + k for k in range(3)]
        price = sum(1.45 / 1.01**n for n in periods) + 100 / 1.01 ** periods[-1]
        assert note.full_price(0.02) == pytest.approx(price, abs=1e-11)
        assert note.accrued == pytest.approx(1.45 * 62 / 181)

    def test_the_last_period_counts_days_over_the_interest_year(self):
        note = dated("china", 0.029, "2024-05-05", "2024-01-06", frequency=2)
        assert note.yield_from_full(100.5) == pytest.approx((101.45 / 100.5 - 1) / (120 / 366))

    @pytest.mark.parametrize(
        ("settlement", "accrued_years", "discount"),
        [
            ("2023-10-01", 2 + 92 / 366, 1.02 ** -(274 / 366 + 2)),
            ("2025-10-01", 4 + 92 / 365, 1 / (1 + 0.02 * 273 / 365)),
        ],
    )
    def test_payment_at_maturity(self, settlement, accrued_years, discount):
        terms = {"issue_date": "2021-07-01", "repayment": "at maturity"}
        note = dated("china", 0.04, "2026-07-01", settlement, **terms)
        assert note.accrued == pytest.approx(4 * accrued_years)
        assert note.full_price(0.02) == pytest.approx(120 * discount)

    def test_a_zero_coupon_bond(self):
        zero = dated("china", 0, "2026-07-01", "2023-10-01")
        assert zero.full_price(0.02) == pytest.approx(100 / 1.02 ** (274 / 366 + 2))


@pytest.mark.parametrize("text", ["99-16+", "99-164", "99'16+", "99:16 1/2", " 99-16½ "])
def test_a_price_in_32nds(text):
    assert parse_32nds(text) == 99 + 16.5 / 32


@pytest.mark.parametrize("text", ["99-32", "99-168", "99.5", "99-1", "99-16 3/2"])
def test_text_that_is_not_in_32nds(text):
    with pytest.raises(InputError, match="not a price in 32nds"):
        parse_32nds(text)


def test_32nds_that_look_like_decimals():
    assert from_32nds([106.272, 100.02]).tolist() == [106 + 27.25 / 32, 100 + 2 / 32]
    assert not could_be_32nds([99.32, 99.018, 99.1234, float("nan")]).any()
    with pytest.raises(InstrumentError) as caught:
        from_32nds([99.16, 99.75])
    assert caught.value.indices.tolist() == [1]
