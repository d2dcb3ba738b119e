"""Layouts of curves: the user's and the publishers', and what a complete one promises."""

import json
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml
from click.testing import CliRunner
from hypothesis import example, given, settings
from hypothesis import strategies as st

from analysis.calculators import inspect, risk
from analysis.cli import main
from analysis.errors import InputError
from analysis.files import curves as package
from analysis.files import read_curve, read_curve_history
from analysis.files.curves import reading
from analysis.files.curves.labels import FORM
from analysis.files.layout_file import publishers_in
from analysis.files.options import spelling_options

SAMPLES = Path(__file__).with_name("publishers")
PUBLISHERS = sorted(Path(package.__file__).with_name("publishers").glob("*.yml"))


@pytest.mark.parametrize("publisher", PUBLISHERS, ids=lambda path: path.stem)
def test_each_publisher_gives_the_result_of_its_sample(saved, tmp_path, publisher):
    case = yaml.safe_load((SAMPLES / publisher.name).read_bytes())
    path, expected = saved(case["sample"]), case["expected"]
    shown = inspect(path, save=tmp_path / "saved.yml")
    assert shown.settings["name"]["value"] == yaml.safe_load(publisher.read_bytes())["name"]
    for quotes in (read_curve(path), read_curve(path, layout=tmp_path / "saved.yml")):
        assert quotes.years == pytest.approx(expected["years"], abs=1e-9)
        assert quotes.rates.tolist() == expected["rates"]
        for name in ("date", "quote", "compounding"):
            assert getattr(quotes, name) == expected[name]


CODED = "Dy,Ccy,Pt,Lvl\n01/02/2024,1,6,50\n01/02/2024,1,24,75\n01/02/2024,2,6,10\n"
OWN = """format: 1
quote: zero
compounding: continuous
columns:
  date: {heading: Dy, dates: day first}
  years: {heading: Pt, unit: months}
  rate: {heading: Lvl, unit: bp}
keep: {Ccy: [1]}
"""


def test_a_layout_names_columns_units_dates_and_rows(saved, layout):
    quotes = read_curve(saved(CODED), layout=layout(OWN))
    assert (quotes.date, quotes.years.tolist()) == (date(2024, 2, 1), [0.5, 2])
    assert quotes.curve.rates.tolist() == [0.005, 0.0075]
    flows = pd.DataFrame({"time": [2], "amount": [100]})
    result = risk(flows, curve=saved(CODED), curve_layout=layout(OWN))
    assert result.to_frame()["value"].iloc[0] == pytest.approx(100 * np.exp(-0.015))


def test_a_publishers_headings_need_not_be_known_words(saved, layout, monkeypatch):
    path = layout(f"name: Elm\nrecognise: {{headings: [Dy, Ccy, Pt, Lvl]}}\n{OWN}")
    monkeypatch.setattr(reading, "PUBLISHERS", publishers_in(path.parent, FORM))
    assert read_curve(saved(CODED)).rates.tolist() == [0.005, 0.0075]


@pytest.mark.parametrize(
    "text",
    ["Date,Near,Far,Other\n2024-03-15,1.5,2.5,9\n", "Point,Rate\nNear,1.5\nOther,9\nFar,2.5\n"],
)
def test_a_layout_gives_the_tenors_of_headings_or_of_codes(saved, layout, text):
    quotes = read_curve(saved(text), layout=layout("tenors: {Near: 6M, Far: 10}"))
    assert (quotes.years.tolist(), quotes.rates.tolist()) == ([0.5, 10], [0.015, 0.025])


def test_a_flag_wins_over_a_layout_and_a_layout_over_a_publisher(saved, layout):
    path, own = saved("DATE,DGS1,DGS10\n2024-03-15,50,60\n"), layout("compounding: 4\nquote: zero")
    shown = inspect(path, layout=own, compounding=12)
    assert shown.settings["compounding"] == {"value": 12, "decided_by": "flag"}
    assert shown.settings["quote"] == {"value": "zero", "decided_by": "layout"}
    assert (shown.columns[1].unit, shown.columns[1].decided_by) == ("percent", "publisher")
    assert inspect(path, unit="bp").columns[2].values == [0.006]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("quote: zero\ncompunding: 2", "line 2: .*'compounding'"),
        ("quote: zero\ncolumns:\n  rate: Level", "line 3: .*'Level'"),
        ("columns:\n  years: Pt\n  tenor: Ccy", "line 3: 'years' is given twice"),
        ("quote: par\ncolumns: {rate: {unit: pc}}", "line 2: .*percent"),
        ("quote: par\ntenors: {Lvl: soon}", "line 2: 'soon' is not a tenor"),
        ("quote: par\ntenors: {Level: 1Y}", "line 2: .*'Level'"),
    ],
)
def test_a_fault_in_a_layout_is_named_with_its_line(saved, layout, text, message):
    with pytest.raises(InputError, match=message):
        read_curve(saved(CODED), layout=layout(text))


def test_inspect_shows_what_is_undecided_in_a_curve_that_is_refused(saved):
    result = CliRunner().invoke(
        main, ["inspect", str(saved("years,rate,src\n1,0.5,a\n")), "--format", "json"]
    )
    shown = json.loads(result.stdout)
    assert (shown["kind"], shown["undecided"]) == ("curve", [{"role": "rate", "key": "unit"}])
    assert [column["role"] for column in shown["columns"]] == ["years", "rate", None]
    assert "0.5% or 50%" in shown["problems"][0]
    assert "No column holds tenors" in inspect(saved("a,b\nx,2\n"), kind="curve").problems[0]


def test_a_price_list_has_the_layout_of_positions(saved, tmp_path):
    path, kept = saved("coupon,years,PX\n0,1,95\n0,2,90\n"), tmp_path / "saved.yml"
    assert inspect(path, kind="curve", columns={"clean price": "PX"}, save=kept).kind == "bonds"
    assert read_curve(path, layout=kept).curve.discount([1, 2]) == pytest.approx([0.95, 0.9])


SIDE_BY_SIDE = """Date,Tenor,Yield,,Date,Tenor,Yield,Note
2024-03-14,1,4.9,,2024-06-14,1,4.2,a
2024-03-14,2,4.7,,2024-06-14,3,4.1,
2024-03-14,5,4.4,,,,,
"""


@pytest.mark.parametrize("columns", [None, {"rate": "Yield#2"}, {"date": "Date#2"}])
def test_tables_side_by_side(saved, columns):
    quotes = read_curve(saved(SIDE_BY_SIDE), date(2024, 6, 14), columns=columns)
    assert (quotes.years.tolist(), quotes.rates.tolist()) == ([1, 3], [0.042, 0.041])


@pytest.mark.parametrize(
    ("text", "advice", "columns"),
    [
        ("Tenor,Yield,Tenor,Yield\n1,5,2,1.5\n3,6,4,2.5\n", "Yield#2", {"rate": "Yield#2"}),
        ("Tenor,Yield,Term,Yield\n1,5,2,1.5\n3,6,4,2.5\n", "Yield#2", {"rate": "Yield#2"}),
        (
            "Date,2Y,4Y,Date,2Y,4Y\n2024-03-14,5,6,2024-03-15,1.5,2.5\n"
            "2024-03-15,5,6,2024-03-14,1,2\n",
            "date=#4",
            {"date": "#4"},
        ),
    ],
)
def test_tables_side_by_side_that_are_not_one_history(saved, text, advice, columns):
    with pytest.raises(InputError, match=advice):
        read_curve(saved(text))
    quotes = read_curve(saved(text), columns=columns)
    assert (quotes.years.tolist(), quotes.rates.tolist()) == ([2, 4], [0.015, 0.025])


def test_a_tenor_never_takes_the_dates_of_another(saved):
    text = "Date,1Y,,Date,2Y\n2024-03-14,1,,2024-03-15,4\n2024-03-15,2,,2024-03-14,3\n"
    with pytest.raises(InputError, match="dates of their own"):
        read_curve(saved(text))


@pytest.mark.parametrize(
    ("cells", "rates"),
    [("-0.2 -0.1", [-0.002, -0.001]), ("0.2 0.3%", [0.002, 0.003]), ("0.04 5%", [0.04, 0.05])],
)
def test_small_bare_rates_take_the_unit_that_is_plausible(saved, cells, rates):
    quotes = read_curve(saved("years,rate\n1,{}\n2,{}\n".format(*cells.split())))
    assert quotes.rates.tolist() == rates
    assert any("--unit" in notice for notice in quotes.notices)


def test_a_curve_named_low_is_no_summary(saved):
    path = saved("scenario,tenor,rate\nlow,1,1\nlow,2,2\nhigh,1,3\nhigh,2,4\n")
    assert read_curve(path, series="low").rates.tolist() == [0.01, 0.02]


def test_each_heading_may_have_its_own_unit(saved):
    quotes = read_curve(saved("date,1Y (bp),2Y (%)\n2024-03-15,50,0.6\n"))
    assert quotes.rates.tolist() == [0.005, 0.006]


def test_a_table_under_a_name_keeps_its_own_dates(saved):
    path = saved(f"First,Rest,,,,,,\n{SIDE_BY_SIDE}2024-03-14,7,4.3,,2024-06-14,9,4,\n")
    quotes = read_curve(path, columns={"rate": "#7"})
    assert (quotes.date, quotes.years.tolist()) == (date(2024, 6, 14), [1, 3, 9])


def test_advice_names_options_as_the_caller_spells_them(saved):
    with spelling_options(lambda option, value: f"<{option}>"):
        notices = " ".join(read_curve(saved("tenor,rate\n12,5\n36,5\n60,5\n")).notices)
    assert "--" not in notices
    assert all(f"<{name}>" in notices for name in ("quote", "compounding", "unit", "tenor_unit"))


# Each column mixes cells that would lead a guess to different answers.
DAYS = ["2024-03-15", "04/05/2023", "13/05/2022", "05/13/2021", "1/2/20"]
RATES = ["4.15", "0.5", "0.04", "5%", "-0.2", "0.975", "50bp", "ND", "450"]
TENORS = [
    ["0.5", "12", "36", "60", "252", "1.008", "18M"],
    ["SR_1Y", "PY_2Y", "IF_3Y", "DGS5", "B"],
]
NAMES = ["Swap", "Deposit", "Future", "Spot", "Forward", "Low"]


@st.composite
def tables(draw):
    """A table in which no two rows quote the same tenor on the same day."""

    def cells(pool, unique=False):
        return draw(st.lists(st.sampled_from(pool), min_size=size, max_size=size, unique=unique))

    size = draw(st.integers(2, 4))
    columns = {"date": cells(DAYS, unique=True)}
    if draw(st.booleans()):
        columns |= {"tenor": cells(draw(st.sampled_from(TENORS))), "value": cells(RATES)}
    else:
        headings = draw(st.sampled_from([["3", "12"], ["1 Mo", "10 Yr"], ["SVENY01", "SVENPY01"]]))
        columns |= {heading: cells(RATES) for heading in headings}
    return pd.DataFrame(columns | ({"type": cells(NAMES)} if draw(st.booleans()) else {}))


def outcome(table, **options):
    """Each rate, with its kind, by its date and tenor; or None if the table is refused."""
    try:
        read = read_curve_history(table, **options)
    except InputError:
        return None
    return {
        (read.dates[row], read.years[column]): (
            read.rates[row, column],
            read.quote,
            read.compounding,
        )
        for row, column in np.argwhere(~np.isnan(read.rates))
    }


@settings(max_examples=80)
@given(table=tables())
@example(
    table=pd.DataFrame(
        {"date": DAYS[:2], "tenor": "SR_1Y", "value": "4.15", "type": ["Swap", "Forward"]}
    )
)
def test_a_saved_layout_gives_the_result_of_the_run_that_saved_it(tmp_path_factory, table):
    path = tmp_path_factory.getbasetemp() / "saved-curve.yml"
    first = inspect(table, kind="curve", save=path)
    assert outcome(table, layout=path) == outcome(table)
    if not first.undecided:
        again = inspect(table, layout=path).layout
        assert {each.by for each in again.decisions.values()} == {"layout"}


@settings(max_examples=80)
@given(table=tables(), data=st.data())
def test_under_a_complete_layout_no_row_changes_another(tmp_path_factory, table, data):
    path = tmp_path_factory.getbasetemp() / "complete-curve.yml"
    if inspect(table[: data.draw(st.integers(1, 2))], kind="curve", save=path).undecided:
        return
    rows = data.draw(st.lists(st.sampled_from(range(len(table))), min_size=2, unique=True))
    alone = [outcome(table.iloc[[row]], layout=path) for row in rows]
    together = outcome(table.iloc[rows], layout=path)
    if together is None:  # a cell that cannot be read stops the whole file, and its row alone too
        assert None in alone
    else:
        assert together == {key: rate for each in alone for key, rate in (each or {}).items()}
