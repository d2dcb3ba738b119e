"""A bank from a file is the bank that the same rows give in Python."""

import math

import pandas as pd
import pytest

from analysis.calculators import bank, curve, immunize, risk
from analysis.errors import InputError
from analysis.files import read_bank
from analysis.portfolios import BankingBook, bank_risk
from analysis.valuation import CONTINUOUS, Rate
from tests.portfolios.banks.random_banks import TODAY, random_bank

FLAT = Rate(0.04, CONTINUOUS)
RATES = "coupon_rate margin current_fixing discount_spread prepayment early_redemption".split()  # noqa: SIM905
SHARES = ["core_share", "stable_share", "beta"]
CHINESE = {
    "name": "名称",
    "side": "方向",
    "face": "本金",
    "coupon_rate": "票面利率",
    "years": "剩余期限",
    "maturity": "到期日",
    "day_count": "计息基准",
    "frequency": "付息频率",
    "repayment": "还款方式",
    "margin": "加点",
    "floating_frequency": "浮动端付息频率",
    "current_fixing": "当期定盘利率",
    "discount_spread": "贴现利差",
    "prepayment": "提前还款率",
    "early_redemption": "提前支取率",
    "core_share": "核心存款比例",
    "stable_share": "稳定存款比例",
    "beta": "利率传导系数",
    "core_years": "核心存款期限",
    "deposit_class": "存款类别",
}
WORDS = {
    "liability": "负债",
    "pay fixed": "支付固定",
    "receive fixed": "收取固定",
    "level": "等额本息",
    "equal principal": "等额本金",
    "wholesale": "批发",
    "retail": "零售",
}


@pytest.fixture
def file(tmp_path):
    def save(text):
        (tmp_path / "bank.csv").write_text(text, encoding="utf-8")
        return tmp_path / "bank.csv"

    return save


@pytest.mark.parametrize("dated", [False, True])
@pytest.mark.parametrize("chinese", [False, True])
def test_every_column_is_read(file, dated, chinese):
    rows = random_bank(7, dated)
    table = pd.DataFrame(rows).drop(columns="settlement", errors="ignore")
    for term in RATES + SHARES:
        table[term] = [f"{100 * each:.10g}%" if each == each else "" for each in table[term]]
    if chinese:
        table["side"] = table["side"].fillna(table.pop("direction"))
        table = table.replace(WORDS).rename(columns=CHINESE)
    book = read_bank(file(table.to_csv(index=False)), TODAY if dated else None)
    ours, expected = (bank_risk(each, FLAT, "USD") for each in (book, BankingBook.of_rows(rows)))
    for key, values in expected.positions.items():
        assert ours.positions[key] == pytest.approx(values, abs=1e-9), key


SHEET = """name,side,face,coupon,years,{heading}
Loans,asset,100,5%,10,{loan}
Funds,liability,80,2%,{years},{funds}
"""


def sheet(heading, loan="", funds="", years=2):
    return SHEET.format(heading=heading, loan=loan, funds=funds, years=years)


@pytest.mark.parametrize(
    ("heading", "cell"), [("prepayment", "6%"), ("CPR", "0.06"), ("Prepayment rate (%)", "6")]
)
def test_a_share_takes_its_unit_from_its_cell_or_its_heading(file, heading, cell):
    assert read_bank(file(sheet(heading, cell, "no"))).instruments.terms()["prepayment"][0] == 0.06


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (sheet("prepayment", "6"), r"row 2, column 'prepayment'.*Write 6% as 6% or as 0.06"),
        (sheet("early redemption", funds="-5%"), r"row 3, column 'early redemption'.*0 to 100%"),
        (sheet("core share", funds="120%", years=""), r"row 3, column 'core share'.*0 to 100%"),
        (sheet("core share", funds="70%", years=""), r"row 3: 'Funds'.*no life.*'core years'"),
        (sheet("beta", funds="30%", years=""), r"row 3: 'Funds'.*no life.*'core years'"),
        (sheet("core years", funds="3", years=""), r"row 3: 'Funds'.*no core share"),
        (sheet("deposit class", funds="shops"), r"row 3.*retail transactional, retail or whole"),
        (sheet("margin,prepayment", "1%,6%", ","), r"row 2: 'Loans' is a floater.*blank"),
    ],
)
def test_bad_behaviour_is_refused_by_bank_and_ignored_by_the_contracts(file, text, message):
    with pytest.raises(InputError, match=message):
        read_bank(file(text))
    by_contract = read_bank(file(text), contractual=True)
    assert by_contract.equity(FLAT) == pytest.approx(risk(file(text), rate=FLAT).equity)


@pytest.mark.parametrize("cell", ["yes", "2027-06-30", "1", "是"])
def test_a_yes_or_a_date_under_prepayment_marks_a_call(file, cell):
    with pytest.raises(InputError, match=r"row 2.*has a call"):
        read_bank(file(sheet("prepayment", cell)))


@pytest.mark.parametrize(
    ("name", "direction", "message"),
    [
        ("Five-year swap", "", "write 'pay fixed' or 'receive fixed'"),
        ("Hedge", "pay", "does not say who pays the fixed rate"),
        ("Hedge", "pay floating, receive floating", "does not say who pays the fixed rate"),
        ("Treasury futures", "pay fixed", "not a plain interest-rate swap"),
        ("Payer swaption", "pay fixed", "not a plain interest-rate swap"),
        ("Bond", "short", "may be a short position"),
    ],
)
def test_only_a_plain_swap_with_a_direction_is_valued(file, name, direction, message):
    text = sheet("direction", f'"{direction}"').replace("Loans", name)
    with pytest.raises(InputError, match=f"row 2.*{message}"):
        risk(file(text), rate=FLAT)


def test_a_pool_with_a_rate_of_prepayment_is_for_bank_alone(file):
    text = sheet("prepayment,repayment", "8%,level", ",")
    expected = read_bank(file(text)).equity(FLAT)
    pool = file(text.replace("Loans", "Agency MBS"))
    assert read_bank(pool).equity(FLAT) == expected
    with pytest.raises(InputError, match="'ratebook bank' can value it"):
        risk(pool, rate=FLAT)


def test_cash_and_an_account_known_by_its_name_keep_their_rates(file):
    text = """name,side,face,coupon,maturity,price
Cash,asset,50,3%,,
Bond,asset,100,4%,2030-01-15,99
Savings,liability,120,0.5%,,
"""
    result = bank(file(text), rate=FLAT, shocks="USD", tier1=30, as_of="2025-01-15")
    assert result.income["base"] == pytest.approx(1.5 + 4 - 0.6)
    assert result.income["parallel_down"] == pytest.approx((120 * 0.005 - 50 * 0.02) * 364 / 365)


@pytest.mark.parametrize(
    ("text", "notice"),
    [
        (sheet("prepayment", "6%"), "row 2: A loan that prepays"),
        (sheet("beta", years="1D"), "row 3: This matures within days"),
        (sheet("core share", funds="0%", years="").replace("2%", ""), "taken to pay no interest"),
        (
            sheet("beta,core years,deposit class", ",,", "0.1,3,retail", years=""),
            "the core of 'Funds' is 70% of the deposit",
        ),
    ],
)
def test_what_is_assumed_is_said(file, text, notice):
    assert notice in "\n".join(read_bank(file(text)).notices)


def test_a_layout_gives_a_role_and_its_unit(file, tmp_path):
    layout = tmp_path / "layout.yml"
    layout.write_text("format: 1\ncolumns:\n  prepayment: {heading: SPEED, unit: percent}\n")
    book = read_bank(file(sheet("SPEED", "1")), layout=layout)
    assert book.instruments.terms()["prepayment"][0] == 0.01


def test_a_swap_in_risk_has_key_rate_exposures(file):
    text = "name,side,face,coupon,years,frequency\nSwap,pay fixed,1000,4%,5,2\n"
    result = risk(file(text), curve=pd.DataFrame({"years": [1, 5], "zero rate": ["4%", "4%"]}))
    row = result.to_frame().iloc[0]
    assert row["side"] == "asset" and math.isnan(row["modified"]) and math.isnan(row["accrued"])
    assert row["key_rate_dv01_1"] + row["key_rate_dv01_5"] == pytest.approx(row["dv01"])
    with pytest.raises(InputError, match="is a swap, which has no yield"):
        risk(file(text))


def test_every_command_adds_a_discount_spread_to_the_zero_rates():
    spread, value = {"discount spread": ["150bp"]}, 100 * math.exp(-0.055 * 3)
    flows = pd.DataFrame({"time": [3], "amount": [100], **spread})
    bond = pd.DataFrame({"face": [100], "coupon": ["0%"], "years": [3], **spread})
    for table in (flows, bond):
        assert risk(table, rate=FLAT).equity == pytest.approx(value)
        assert bank(table, rate=FLAT, shocks="USD", tier1=10).equity == pytest.approx(value)
        matched = immunize(flows[["time", "amount"]], table, rate=FLAT, method="cash-flow")
        assert matched.to_frame().loc[0, ["units", "cost"]].tolist() == pytest.approx([1, value])
    priced = bond.assign(**{"clean price": [value]})
    assert curve(priced).curve.zero_rate(3) == pytest.approx(0.04)
    assert risk(flows.assign(price=[90])).equity == pytest.approx(90)
