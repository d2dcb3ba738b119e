"""Files that could be misread in silence: each is read rightly, or refused with a mend."""

import re

import pytest

from analysis.calculators import risk
from analysis.errors import InputError
from analysis.files import read_positions
from analysis.valuation import Rate, present_value

DAY = "2023-12-04"


def annual(coupon, rate, years):
    return (
        sum(100 * coupon / (1 + rate) ** t for t in range(1, years + 1)) + 100 / (1 + rate) ** years
    )


def answered(path, tmp_path, *arguments):
    """The positions under the line of layout that the refusal offers."""
    with pytest.raises(InputError) as refusal:
        read_positions(path, *arguments).check_prices()
    (tmp_path / "answer.yml").write_text(re.search("`(.*)`", str(refusal.value))[1])
    return read_positions(path, *arguments, layout=tmp_path / "answer.yml")


@pytest.mark.parametrize(
    ("coupon", "written", "coupon_rate", "rate"),
    [
        ("1.5", "0.2", 0.015, 0.002),
        ("1.5%", "0.2", 0.015, 0.002),
        ("2", "0.15", 0.02, 0.0015),
        ("8", "0.3", 0.08, 0.003),
        ("1.5", "-0.2", 0.015, -0.002),
        ("2", "-0.02", 0.02, -0.0002),
        ("0", "-0.2", 0, -0.002),
        ("0.1", "-0.1", 0.001, -0.001),
        ("0.125", "4.14", 0.00125, 0.0414),
        ("0.5", "4.14", 0.005, 0.0414),
        ("5", "0.045", 0.05, 0.045),
        ("12", "0.15", 0.12, 0.15),
        ("0.05", "4.5", 0.05, 0.045),
        ("0.12", "11", 0.12, 0.11),
        ("0.05", "0.2", 0.05, 0.2),
        ("0.125%", "0.0414", 0.00125, 0.0414),
        # Each of these lies just inside a bound. The questions below lie just outside.
        ("5", "0.1", 0.05, 0.1),
        ("5", "0.18", 0.05, 0.0018),
        ("1", "0.045", 0.01, 0.045),
        ("0", "0.15", 0, 0.15),
        ("0.05", "0.24", 0.05, 0.24),
        ("2", "-0.01", 0.02, -0.01),
        ("0.1", "6.9", 0.001, 0.069),
        ("0.1", "7.1", 0.1, 0.071),
    ],
)
def test_a_coupon_and_a_yield_are_settled_together(saved, coupon, written, coupon_rate, rate):
    bonds = read_positions(saved(f"face,coupon,years,yield\n100,{coupon},5,{written}\n"))
    assert bonds.prices == pytest.approx([annual(coupon_rate, rate, 5)])
    assert any("which has no unit" in notice for notice in bonds.notices)


@pytest.mark.parametrize(
    ("coupon", "written"),
    [("1.5", "0.1"), ("3", "0.14"), ("0", "0.17"), ("5", "0.11"), ("5", "0.16"), ("1", "0.055")],
)
def test_two_plausible_yields_are_a_question(saved, tmp_path, coupon, written):
    path = saved(f"face,coupon,years,yield\n100,{coupon},5,{written}\n")
    expected = annual(float(coupon) / 100, float(written) / 100, 5)
    assert answered(path, tmp_path).prices == pytest.approx([expected])


@pytest.mark.parametrize(
    ("coupon", "written", "margin"),
    [
        ("4.15", "0.15", 0.0015),
        ("4.15%", "0.15", 0.0015),
        ("4.15", "0.5", 0.005),
        ("4.15", "0.05", 0.0005),
        ("4.15", "-0.1", -0.001),
        ("4.15", "0.009", 0.009),
        ("4.15", "10", 0.1),
        ("0.0415", "0.015", 0.015),
        ("4.15%", "0.015", 0.015),
    ],
)
def test_a_margin_beside_its_coupon(saved, coupon, written, margin):
    note = read_positions(
        saved(f"face,coupon,margin,frequency,years\n100,{coupon},{written},4,5\n")
    )
    flows, rate = note.instruments.repricing_flows(Rate(0.04, 4))[0], Rate(0.04, 4)
    expected = (101.0375 + 25 * margin * (1 - 1.01**-19) / 0.01) / 1.01
    assert present_value(flows, rate) == pytest.approx(expected)


@pytest.mark.parametrize("margin", ["0.01", "0.048", "11"])
def test_a_margin_that_could_be_either_is_a_question(saved, margin):
    with pytest.raises(InputError, match=r"column 'margin'.*--layout"):
        read_positions(saved(f"face,coupon,margin,years\n100,4.15,{margin},5\n"))


@pytest.mark.parametrize(
    ("heading", "figure"), [("yield", "4.14"), ("yield", "0.0414"), ("accrued", "0.0431")]
)
def test_the_files_own_figures_choose_the_unit(saved, heading, figure):
    path = saved(f"coupon,maturity,clean price,{heading}\n0.125,2026-01-30,91.80,{figure}\n")
    rate = read_positions(path, DAY, convention="uk-gilt").own_yields().yields
    assert rate == pytest.approx([0.041418], abs=1e-6)


def test_the_accrued_interest_of_a_whole_holding_proves_no_unit(saved):
    path = saved("face,coupon (%),maturity,price,accrued\n10000,0.125,2026-01-30,91.80,4.31\n")
    assert read_positions(path, DAY, convention="uk-gilt").instruments.coupon_rate == [0.00125]


def test_the_figures_can_also_prove_a_high_coupon(saved):
    path = saved("coupon,years,price,yield\n0.125,2,115.55,4.2\n")
    assert read_positions(path).instruments.coupon_rate == [0.125]


def test_an_eighth_with_nothing_to_check_it_is_a_question(saved, tmp_path):
    path = saved("coupon,maturity,clean price\n0.125,2026-01-30,91.80\n")
    assert answered(path, tmp_path, DAY).instruments.coupon_rate == [0.00125]


def test_a_heading_that_the_figures_refute_is_a_question(saved, tmp_path):
    text = "coupon%,maturity,price,yield%\n0.025,2030-06-15,92,0.0419\n0.04,2034-06-15,98,0.0426\n"
    bonds = answered(saved(text), tmp_path, "2025-03-03")
    assert bonds.instruments.coupon_rate.tolist() == [0.025, 0.04]


@pytest.mark.parametrize(("heading", "months"), [("term", 360), ("maturity", 180), ("tenor", 48)])
def test_a_loans_term_in_months_is_a_question(saved, tmp_path, heading, months):
    path = saved(f"principal,rate,{heading},frequency,repayment\n200000,6%,{months},12,level\n")
    instalment = 200_000 * 0.005 / (1 - 1.005**-months)
    assert answered(path, tmp_path).flows().amounts == pytest.approx([instalment] * months)


@pytest.mark.parametrize(
    ("text", "longest"),
    [
        ("face,coupon,term\n100,4%,{}\n", 50),
        ("face,coupon,maturity\n100,4%,{}\n", 100),
        ("face,coupon,repayment,term\n100,4%,level,{}\n", 35),
        ("amount,time\n100,{}\n", 150),
    ],
)
def test_the_longest_bare_time_that_is_taken_for_years(saved, text, longest):
    assert read_positions(saved(text.format(longest))).flows().times[-1] == longest
    with pytest.raises(InputError, match="may count months"):
        read_positions(saved(text.format(longest + 1)))


@pytest.mark.parametrize(
    "text",
    [
        "Tenor,Maturity Date,Coupon\n20,2027-03-15,4.5%\n",
        "Maturity,Maturity Date,Coupon\n20,2027-03-15,4.5%\n",
        "Original term,Maturity Date,Coupon\n20,2027-03-15,4.5%\n",
        "期限,到期日,票面利率\n20,2027-03-15,4.5%\n10,2030-03-15,4%\n",
        "Years,Maturity Date,Coupon\n20,2027-03-15,4.5%\n10,2030-03-15,4%\n",
    ],
)
def test_an_original_term_does_not_stand_in_for_a_date(saved, text):
    with pytest.raises(InputError, match="--as-of"):
        read_positions(saved(text))


def test_a_term_that_says_it_is_left_to_run_does(saved):
    text = "Remaining term,Maturity Date,Coupon\n2,2027-03-15,4.5%\n"
    assert read_positions(saved(text)).instruments.years.tolist() == [2]


@pytest.mark.parametrize("tenor", [3, 28])
def test_a_bill_is_not_taken_to_run_for_years(saved, tenor):
    with pytest.raises(InputError, match="may count months or days"):
        read_positions(saved(f"name,face,coupon,tenor\nT-bill,100,0,{tenor}\n"))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("principal,rate,maturity\n20000,6%,48\n", "has no unit"),
        ("名称,本金,利率,期限\n同业存单,100,2%,3\n", "has no unit"),
        ("face,coupon,years\n100,4.5,5\n100,0.045,3\n", "mixes decimals with per cent"),
    ],
)
def test_a_doubtful_unit_is_not_taken_in_silence(saved, text, words):
    assert words in " ".join(read_positions(saved(text)).notices)


@pytest.mark.parametrize(
    ("text", "years"),
    [
        ("face,coupon,term_mths\n100,0,18\n", 1.5),
        ("face,coupon,months remaining\n100,0,18\n", 1.5),
        ("face;coupon;days\n100,00;0;1.825\n", 5),
        ("face,coupon,days\n100,0,91.250\n", 0.25),
    ],
)
def test_terms_in_months_and_days(saved, text, years):
    assert read_positions(saved(text)).instruments.years.tolist() == [years]


def test_a_column_of_units_is_not_passed_over(saved):
    with pytest.raises(InputError, match="Another column gives the unit"):
        read_positions(saved("face,coupon,term,term unit\n100,4%,18,M\n100,4%,2,Y\n"))


def test_terms_that_all_count_from_one_day_do(saved):
    text = "Term,Maturity Date,Coupon\n2,2027-03-15,4.5%\n5,2030-03-15,4%\n"
    assert read_positions(saved(text)).instruments.years.tolist() == [2, 5]


def names(text):
    return [name.strip() for name in text.split(",")[:-1]]


NOT_BONDS = names("""
    Pay-fixed swap, 5Y IRS, Receive fixed 10y, Swap with Elm Bank, SOFR OIS,
    3x6 FRA, Interest rate swap Elm Bank, Treasury futures, Bund future Mar25,
    FX forward, Payer swaption, Interest rate cap, Agency MBS 30y, Auto ABS,
    Mortgage pool 7, Mortgage-backed securities, Elm CLO 2024-1 Ltd, 利率互换, 5年期利率掉期,
    国债期货2503, 债券远期, 住房抵押贷款支持证券, 建元RMBS优先档,
    资产支持票据, 信贷ABS, TY future, Pool MA4356, CDX IG, EURUSD forward, 3m cap,
    InterestRateSwap, CCIRS, 车贷ABN,
""")
BONDS = names("""
    Futures Housing plc, Swap Financial Corp 2030, MBS Holdings 5%, Forward Air,
    Pool Corp, Future Retail, Option Care Health, ABN AMRO, Liverpool,
    CPI Property Group, Fraport, Mortgages, First mortgage bond, 永安期货公司债, 23永安期货01,
    南华期货股份有限公司, Bright Futures Academy, 短期货币贷款, 长期权益票据,
    Perpetual Ltd, Floating Homes Inc, Large cap,
""")


@pytest.mark.parametrize("life", ["years\n5", "maturity\n2030-06-15"])
@pytest.mark.parametrize("label", ["name", "type", "product name"])
def test_derivatives_and_pools_are_refused_and_their_namesakes_are_not(saved, life, label):
    heading, cell = life.split("\n")
    lines = [f"{label},face,coupon,{heading}", *(f"{n},100,4%,{cell}" for n in NOT_BONDS + BONDS)]
    kept = read_positions(saved("\n".join(lines)), DAY, skip_unsupported=True)
    assert [lines[row - 1].partition(",")[0] for row in kept.rows] == BONDS


def test_the_cash_flows_of_a_swap_still_load(saved):
    path = saved("name,time,amount\nPay-fixed swap,1,-11\nAgency MBS,1,33\n")
    assert risk(path, rate=0.1).equity == pytest.approx(20)
