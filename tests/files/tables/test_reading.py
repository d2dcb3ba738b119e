"""From the bytes of a text file, or a DataFrame, to a table."""

from datetime import date

import numpy as np
import pandas as pd
import pytest

from analysis import limits
from analysis.errors import InputError
from analysis.files.tables import columns
from analysis.files.tables.dates import EVIDENT, date_in, days, likely_order, orders_shown
from analysis.files.tables.headings import Vocabulary
from analysis.files.tables.reading import Expected, read_table
from analysis.files.tables.table import Table

WORDS = Vocabulary({"time": ["term", "期限"], "price": ["price", "ask price", "价格"]})
PRICES = Expected(lambda row: {"time", "price"} <= WORDS.columns_by_role(row).keys(), "Advice.")
ROWS = "A,1,99\nB,2,98\n"
CELLS = [["A", "B"], ["1", "2"], ["99", "98"]]


@pytest.mark.parametrize(
    ("text", "header"),
    [
        (f'My fund\nAs of,"Aug 4, 2016"\n \nname,term,price\n{ROWS}', "name|term|price"),
        (f"name,term,price\n,months,%\n{ROWS}", "name|term (months)|price (%)"),
        (f"name,term,price\nUnit:,(years),per 100\n{ROWS}", "name|term (years)|price (per 100)"),
        (f"Bond,,Ask\nname,term,price\n{ROWS}", "name|term|price"),
        (f"Bond,Term,Ask\nname,,price\n{ROWS}", "Bond name|Term|Ask price"),
        (f"name,term,\nname,,price\n{ROWS}", "name|term|price"),
        (f"name,term,price\n名称,期限,价格\n{ROWS}", "name|term|price"),
        (f'name,"term\n(years)",price\n{ROWS}', "name|term (years)|price"),
        (f'name,term,price\n{ROWS}\n"Disclaimer"\t\n', "name|term|price"),
        (f"name,term,price\n{ROWS}No promise is made, here, there, or elsewhere\n", None),
        (f'name,term,price\n{ROWS}\n"Price" means the close\nAs of:,2024-01-02\n', None),
        (f"name,term,price\n{ROWS}\nOther fund\nShares,5\n\nid,price,term,x\nC,3,4,5\n", None),
        ("name   term  price\n  A     1     99 \n  B     2     98\n", None),
        (
            "<html><table><tr><th>name<th>term<th>price<tr><td>A<td>1<td><b>99</b>"
            "<tr><td>B</td><td>2</td><td>98</td></tr></table>",
            None,
        ),
    ],
)
def test_what_stands_around_the_figures(saved, text, header):
    table = read_table(saved(text), PRICES)
    assert table.columns == CELLS
    assert "|".join(table.header) == (header or "name|term|price")


def test_a_group_heading_tells_repeated_names_apart(saved):
    table = read_table(saved(",Bid,,Ask,\nterm,yield,price,yield,price\n1,2,3,4,5\n"), PRICES)
    assert table.header == ["term", "Bid yield", "Bid price", "Ask yield", "Ask price"]


@pytest.mark.parametrize("row", ["C,n/a,n/a", "C,,", "C,soon,dear"])
def test_a_faulty_row_is_neither_header_nor_footnote(saved, row):
    table = read_table(saved(f"name,term,price\n{row}\n{ROWS}{row}\n"), PRICES)
    assert table.columns[0] == ["C", "A", "B", "C"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,term,price\nA,1,1,000\n", "row 2: '000' lies beyond"),
        ('name,term,price\nA,1,"5"6\n', "row 2: A quotation mark"),
        ("name term price\nA 1\n", "row 2: A cell is missing"),
        ("name,term,price\n", "no figures"),
        (f"name,term,price\n\0{ROWS}", "not text, or is damaged"),
        ("%PDF-1.4", "a PDF"),
    ],
)
def test_refusals(saved, text, message):
    with pytest.raises(InputError, match=f"table.csv.*{message}"):
        read_table(saved(text), PRICES)


@pytest.mark.parametrize(
    ("encoding", "called", "names"),
    [
        ("gbk", "GBK", ["国债", "贷款", "浦发转债", "万科", "甲", "吃厂辆惭"]),
        ("cp932", "Shift JIS", ["国債", "トヨタ自動車", "利付国庫債券", "ソニー"]),
        ("cp949", "CP949", ["국고채", "삼성전자", "한국전력", "회사채"]),
        ("cp950", "Big5", ["中央政府公債", "台積電"]),
        ("cp1251", "1251", ["ОФЗ 26238", "Газпром", "Облигация", "Сбербанк"]),
        ("cp1252", "1252", ["Société Générale", "Österreich", "Moody’s", "4¼% Gilt", "Größe"]),
    ],
)
def test_a_code_page_is_guessed_from_one_name_and_announced(saved, encoding, called, names):
    for name in names:
        table = read_table(saved(f"name,term,price\n{name},1,99\n", encoding), PRICES)
        assert table.columns[0] == [name]
        assert called in table.notices[0] and "--encoding" in table.notices[0]


def test_one_stray_byte_does_not_garble_the_rest(saved):
    names = "中华人民共和国财政部国债"
    path = saved(f"name,term,price\n{names},1,99\n".encode() + b"B\xe9,2,98\n")
    assert read_table(path, PRICES).columns[0] == [names, "B\ufffd"]


def test_a_given_encoding_is_used_or_refused(saved):
    path = saved("name,term,price\nΟμόλογο,1,99\n", "cp1253")
    table = read_table(path, PRICES, encoding="cp1253")
    assert (table.columns[0], table.notices) == (["Ομόλογο"], [])
    with pytest.raises(InputError, match="not text in the encoding utf-8"):
        read_table(path, PRICES, encoding="utf-8")
    with pytest.raises(InputError, match="no encoding called 'greekish'"):
        read_table(path, PRICES, encoding="greekish")


def test_a_dataframe_keeps_its_numbers_dates_and_index(monkeypatch):
    terms = pd.to_datetime(["2030-02-01", None])
    frame = pd.DataFrame({"name": ["A", "B"], "term": terms, "price": [1.234, 5]}).set_index("name")
    table = read_table(frame, PRICES)
    assert table.columns[:2] == [["A", "B"], ["2030-02-01", ""]]
    assert columns.figures(table, 2, columns.COMMA)[0].tolist() == [1.234, 5]
    with pytest.raises(InputError, match="DataFrame, row 2, column 'term'"):
        days(table, 1, np.ones(2, dtype=bool), EVIDENT, 1950)
    monkeypatch.setattr(limits, "ROWS", limits.Limit("of this", 1))
    with pytest.raises(InputError, match="Too many of this"):
        read_table(frame, PRICES)


def column_of(*cells):
    return Table("file", ["date"], [list(cells)], list(range(len(cells))))


@pytest.mark.parametrize(
    "text",
    [
        "R1.5.20",
        "令和元年5月20日",
        "H31.5.20",
        "108/05/20",
        "民國108年5月20日",
        "2019년 5월 20일",
        "20/May/2019",
        "20 mai 2019",
        "20. Mai 2019",
        "May 20, 2019",
        "Mon, 20 May 2019",
        "20190520",
        "2019-05-20T00:00:00",
        "43605",
        "20MAY19",
        "2019-May-20",
        "20.05.2019",
    ],
)
def test_spellings_of_a_date(text):
    found = days(column_of(text, ""), 0, np.array([True, False]), EVIDENT, 1950)
    assert found.tolist() == [date(2019, 5, 20), None]


def test_a_monthly_series_shows_which_number_is_the_day():
    cells = [f"01/{month:02}/{year}" for year in (2020, 2021) for month in range(1, 13)]
    assert likely_order(orders_shown(cells)[1]) == "day"


def test_a_date_in_a_title():
    assert date_in("Fund 7-10\nHoldings as of Aug 04, 2016") == date(2016, 8, 4)
    assert date_in("估值日期：2023年6月30日") == date(2023, 6, 30)
    assert date_in("Prices on 01/02/2024") is None
