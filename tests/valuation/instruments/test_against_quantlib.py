"""Seeded random bonds under each convention and day count, beside QuantLib."""

import calendar
import datetime

import numpy as np
import pytest
import QuantLib as ql

from analysis.valuation import DAY_COUNTS, Instruments
from tests.valuation.instruments.quantlib_dated import FREQUENCY, LONDON, QuantLibBond, to_quantlib

DAY = datetime.timedelta(days=1)


def random_date(random, first_year, last_year):
    """Half of the dates lie at or near the end of a month, many of them in February."""
    year = int(random.integers(first_year, last_year + 1))
    month = int(random.choice([*range(1, 13), 2, 2, 8]))
    day = int(random.integers(28, 32) if random.random() < 0.5 else random.integers(1, 28))
    return datetime.date(year, month, min(day, calendar.monthrange(year, month)[1]))


def coupon_dates(terms):
    return [date.to_date() for date in QuantLibBond(**terms).schedule][1:]


def random_terms(random, number, convention, day_count):
    terms = {
        "coupon_rate": round(random.uniform(0.001, 0.12), 5),
        "maturity": random_date(random, 2026, 2026 + int(random.choice([2, 10, 35]))),
        "settlement": random_date(random, 2023, 2025),
        "convention": convention,
        "frequency": int(random.choice([1, 2, 4, 12])) if number % 3 == 0 else None,
        "day_count": day_count,
        "redemption": 103.5 if number % 7 == 0 else 100.0,
    }
    dates = coupon_dates(terms)
    if number % 5 == 1:  # on a coupon date
        terms["settlement"] = dates[random.integers(len(dates) - 1)]
    elif number % 5 == 2:  # in the last period
        terms["settlement"] = dates[-2] + DAY * int(
            random.integers((dates[-1] - dates[-2]).days - 5)
        )
    elif number % 5 == 3:  # around the day on which a gilt goes ex-dividend
        terms["settlement"] = dates[random.integers(len(dates) - 1)] - DAY * int(
            random.integers(15)
        )
    if convention == "uk-gilt":
        terms["settlement"] = LONDON.adjust(
            to_quantlib(terms["settlement"]), ql.Preceding
        ).to_date()
    return terms


def with_odd_first_period(random, terms):
    """Issued shortly before settlement, with a first period that is short or long."""
    issued = terms["settlement"] - DAY * int(random.integers(0, 25))
    later = [date for date in coupon_dates(terms) if date > issued]
    first = later[random.integers(2)] if len(later) > 2 else None
    return terms | {"issue_date": issued, "first_coupon": first}


def instruments(cases):
    return Instruments(**{term: [case[term] for case in cases] for term in cases[0]})


def assert_agrees(cases, random):
    every = [QuantLibBond(**case) for case in cases]
    assert instruments(cases).accrued == pytest.approx([bond.accrued() for bond in every], abs=1e-9)
    # The yields of the others are tested against the formula, in test_market_rules.py.
    cases = [case for case, bond in zip(cases, every, strict=True) if not bond.shortens_february()]
    ours, theirs = instruments(cases), [bond for bond in every if not bond.shortens_february()]
    rates = random.uniform(-0.02, 0.15, len(cases)).tolist()
    prices = [bond.clean_price(rate) for bond, rate in zip(theirs, rates, strict=True)]
    measures = ours.measures(rates)

    def check(name, computed, expected, tolerance):
        worst = int(np.argmax(np.abs(computed - expected)))
        assert computed[worst] == pytest.approx(expected[worst], abs=tolerance), (
            name,
            cases[worst],
        )

    check("yield", ours.yields(prices), rates, 1e-8)
    check("price", measures.clean_price, prices, 1e-9)
    pairs = list(zip(theirs, rates, strict=True))
    check("duration", measures.modified, [bond.modified(rate) for bond, rate in pairs], 1e-9)
    check("convexity", measures.convexity, [bond.convexity(rate) for bond, rate in pairs], 1e-8)
    return ours


@pytest.mark.parametrize("convention", FREQUENCY)
def test_each_convention(convention):
    random = np.random.default_rng(1)
    cases = [random_terms(random, number, convention, None) for number in range(400)]
    ours = assert_agrees(cases, random)
    assert (ours.payments_left == 1).any() and (ours.accrued == 0).any()
    assert any((case["maturity"].month, case["maturity"].day) == (2, 29) for case in cases)
    assert ours.ex_dividend.any() == (convention == "uk-gilt")


@pytest.mark.parametrize("day_count", DAY_COUNTS)
@pytest.mark.parametrize("convention", ["icma", "us-treasury"])
def test_each_day_count(convention, day_count):
    random = np.random.default_rng(2)
    cases = [random_terms(random, number, convention, day_count) for number in range(150)]
    assert_agrees(cases, random)


@pytest.mark.parametrize("convention", FREQUENCY)
def test_odd_first_periods(convention):
    random = np.random.default_rng(3)
    regular = [random_terms(random, 5 * number, convention, None) for number in range(300)]
    # QuantLib counts the notional periods back from the first coupon, and we count them back from
    # maturity. They differ only if a short month has moved that coupon: see test_market_rules.py.
    unmoved = [terms for terms in regular if terms["maturity"].day < 28]
    assert_agrees([with_odd_first_period(random, terms) for terms in unmoved], random)
