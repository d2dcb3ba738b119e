"""Tables as people save them give the clean file's positions, or a message that names the cause."""

from datetime import date

import pytest

from analysis import limits
from analysis.errors import InputError
from analysis.files import read_positions

CLEAN = (
    "name,side,face,coupon,years,frequency\nA,asset,1000,5%,1.5,2\nB,liability,2500.5,0.4%,0.5,1\n"
)
HEADER, ROWS = CLEAN.split("\n", 1)
BONDS = [
    ("A", "asset", [0.5, 1, 1.5], pytest.approx([25, 25, 1025])),
    ("B", "liability", [0.5], pytest.approx([2510.502])),
]
CHINESE = """某银行持仓表
单位：万元
序号,名称,类别,面值（万元）,票面利率（％）,剩余期限,付息方式
1,A,资产类,１，０００,５,一年6个月,按半年付息
2,B,负债类,"2,500.50",0.4,半年,年付
,合 计,,"3,500.50",,,
制表人：甲,,,复核人：乙,,,
"""
SAME_AS_CLEAN = {
    "clean": CLEAN,
    "tabs": CLEAN.replace(",", "\t"),
    "old line ends": CLEAN.replace("\n", "\r"),
    "spaces": CLEAN.replace(",", " ,\xa0"),
    "title and empty rows": f"My bonds, 2024\n\n,,,\n{HEADER}\n\n{ROWS},,,,,\nSource: me\n",
    "totals": f"{CLEAN}Total assets,,1000,,,\nEquity,,-1500.5,,,\n",
    "a total with no label": f"{CLEAN},,3500.5,,,\n",
    "semicolons": "sep=;\nName;Side;Face;Coupon;Years;Frequency\n"
    "A;Asset;1.000 €;5 %;1,5;2\nB;Liability;2.500,50 €;0,4 %;0,5;1\n",
    "synonyms": "BOND,Type,Principal ($),Coupon Rate,Maturity,Payments/Year\n"
    'A,Assets,"$1,000",500bp,18M,semi-annual\nB,LIABILITIES,"$2,500.50",4‰,6 Months,annual\n',
    "decimals and months": "name,side,par,coupon,term (months),freq\n"
    "A,A,1e3,0.05,18,6M\nB,L,2500.5,0.004,6,1Y\n",
    "bare per cent": CLEAN.replace("%", ""),
    "sections": "Assets\nname,face,coupon,years,frequency\nA,1000,5%,1.5,2\n"
    "Liabilities\nname,face,coupon,years,frequency\nB,2500.5,0.4%,0.5,1\n",
    "chinese": CHINESE,
}


def plainly(positions):
    return [(p.name, p.side, p.flows.times.tolist(), p.flows.amounts.tolist()) for p in positions]


@pytest.mark.parametrize("text", SAME_AS_CLEAN.values(), ids=SAME_AS_CLEAN)
def test_layouts(saved, text):
    assert plainly(read_positions(saved(text))) == BONDS


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "gbk"])
def test_chinese_encodings(saved, encoding):
    positions = read_positions(saved(CHINESE.replace(",A,", ",国债,"), encoding))
    assert plainly(positions) == [("国债", *BONDS[0][1:]), BONDS[1]]


@pytest.mark.parametrize("name", ["Société Générale", "Zürich €", "Café – prêt"])
def test_windows_1252_is_not_taken_for_gbk(saved, name):
    assert read_positions(saved(CLEAN.replace("A,", f"{name},"), "cp1252")).names == [name, "B"]


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("$1,234.50", 1234.5),
        ("(1,234.50)", -1234.5),
        ("-$1,234", -1234),
        ("−12", -12),
        ("1.234,5", 1234.5),
        ("1 234,5 €", 1234.5),
        ("1'234.5", 1234.5),
        ("12,34,567", 1234567),
        ("￥１２３", 123),
        ("0,125", 0.125),
        ("1.5E+3", 1500),
    ],
)
@pytest.mark.parametrize("neighbour", ["", "2,+7\n"], ids=["uniform", "mixed"])
def test_amounts(saved, text, value, neighbour):
    assert (
        read_positions(saved(f'time,amount\n1,"{text}"\n{neighbour}')).flows().amounts[0] == value
    )


def test_cash_flows_gather_by_name_and_side(saved):
    text = "name,side,time,amount\nA,,2,7\nA,liability,1,3\nA,,1,5\nA,,2,1\n"
    expected = [("A", "asset", [1, 2], [5, 8]), ("A", "liability", [1], [3])]
    assert plainly(read_positions(saved(text))) == expected


def test_a_column_for_each_side(saved):
    positions = read_positions(saved("期限,资产,负债\n1,100,40\n2,60,\n"))
    assert positions.flows("asset").amounts.tolist() == [100, 60]
    assert positions.flows("liability").amounts.tolist() == [40]


@pytest.mark.parametrize(
    "day",
    ["2025-03-15", "15/03/2025", "3/15/25", "15-Mar-2025", "2025年3月15日", "20250315", "45731"],
)
def test_dates_run_actual_365(saved, day):
    positions = read_positions(saved(f"date,amount\n{day},1\n"), date(2025, 1, 1))
    assert positions.flows().times.tolist() == [73 / 365]


def test_prices_are_for_the_whole_face_unless_the_header_says_per_100(saved):
    text = "face,coupon,years,frequency,{}\n2000,0,3,0,98.5\n100,5%,1,1,\n"
    assert read_positions(saved(text.format("price"))).prices == [98.5, None]
    assert read_positions(saved(text.format("price per 100"))).prices == [1970, None]


def test_a_position_called_total_is_kept(saved):
    assert read_positions(saved("name,time,amount\nA,1,5\nTotal,2,9\n")).names == ["A", "Total"]


@pytest.mark.parametrize(
    ("text", "notice"),
    [
        ("face,coupon,years\n100,5,2\n", "Read as per cent"),
        ("face,coupon,years\n100,5%,2\n100,0.1,2\n", "no unit, as 10%"),
        ("time,amount,probability\n1,5,0.5\n", "not used: 'probability'"),
        ("name,time,amount\nA,1,5\nTotal,,8\n", "does not add up"),
        ("period,cash flow\n1,5\n", "each period as a year"),
        ("face,coupon,years,price\n1000,5%,2,99\n", "price per 100"),
        ("name,face,coupon,years\nFloater,100,5%,2\n", "fixed coupon"),
    ],
)
def test_nothing_is_assumed_in_silence(saved, text, notice):
    assert notice in " ".join(read_positions(saved(text)).notices)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "It is empty"),
        ("a,b\n1,2\n", "No header found"),
        ("time,amount\n", "no figures"),
        (b"\xd0\xcf\x11\xe0", "damaged"),
        (b"PK\x03\x04 cut short", "damaged"),
        ("time,amount\n1,5\n2,\n", "row 3, column 'amount': The value is missing"),
        ("time,amount\n1,inf\n", "not a number"),
        ("time,amount\n1,1e999\n", "not a number"),
        ("time,amount\n1,100万\n", "abbreviated"),
        ("time,amount\n1,1,000\n", "row 2: '000' lies beyond"),
        ('time,amount\n1,"5\n2,6\n', "quotation mark"),
        ("time;amount\n1;1.200\n", "decimal mark or a thousands"),
        ("time,amount\n-1,5\n", "in the past"),
        ("year,amount\n2030,5\n", "looks like a date"),
        ("time,amount\n活期,5\n", "no fixed time"),
        ("time (half years),amount\n1,5\n", "times in years"),
        ("time,amount,amount\n1,5,6\n", "Keep one"),
        ("time,amount,rate\n1,5,3%\n", "cash flows or bonds"),
        ("side,time,amount\nassset,1,5\n", "not a side"),
        ("side,time,amount\nliability,1,-5\n", "drop the minus"),
        ("side,time,amount\nasset,1,5\n,2,5\nliability,1,5\n,2,5\n", "row 5.*Fill in every side"),
        ("name,time,amount\nA,1,5\nB,2,6\nTotal,3,11\n", "adds up like a total"),
        ("date,amount\n01/02/2026,5\n", "could be swapped"),
        ("date,amount\n13/02/2026,5\n02/13/2026,5\n", "different orders"),
        ("date,amount\n2026-02-30,5\n", "not a date"),
        ("date,amount\n2024-02-03,5\n", "before 2025-01-01"),
        ("face,coupon,years\n100,0.5,2\n", "0.5% or 50%"),
        ("face,coupon,years\n100,,2\n", "coupon is missing"),
        ("face,coupon,years\n1000,$50,2\n", "This is money"),
        ("face,coupon,years,frequency\n100,5%,2,0\n", "no coupon"),
        ("face,coupon,years,frequency\n100,5%,2,1e-320\n", "not a frequency"),
        ("face,coupon,years,compounding\n100,5%,2,2\n", "call it 'frequency'"),
        ("面值,票面利率(月),期限\n100,4‰,2\n", "for a year"),
        ("face,coupon,years,type\n100,5%,2,Floating\n", "floating rate, but no margin"),
        ("face,coupon,years,call date\n100,5%,2,2026-01-01\n", "ratebook oas"),
        ("face,coupon,years,type\n100,5%,2,Short\n", "side 'liability'"),
        ("face,coupon,years,ccy\n100,5%,2,USD\n100,5%,2,EUR\n", "second currency"),
    ],
)
def test_refusals_name_the_file_and_the_cause(saved, content, message):
    with pytest.raises(InputError, match=f"table.csv.*{message}"):
        read_positions(saved(content), date(2025, 1, 1))


def test_dates_need_a_start(saved):
    with pytest.raises(InputError, match="--as-of"):
        read_positions(saved("date,amount\n2030-01-01,5\n"))


@pytest.mark.parametrize("name", ["FILE_BYTES", "ROWS", "COLUMNS", "CELLS"])
def test_each_limit_is_enforced(saved, monkeypatch, name):
    monkeypatch.setattr(limits, name, limits.Limit("of this", 3))
    with pytest.raises(InputError, match="Too many of this"):
        read_positions(saved(CLEAN + ROWS))
