"""Layout files: the user's and the publishers', their faults, and what a complete one promises."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml
from click.testing import CliRunner
from hypothesis import given, settings
from hypothesis import strategies as st

from analysis.calculators import immunize, inspect, risk
from analysis.cli import main
from analysis.errors import InputError
from analysis.files import positions as package
from analysis.files import read_positions
from analysis.files.layout_file import publishers_in
from analysis.files.positions import reading
from analysis.files.positions.habits import FORM
from analysis.valuation import Rate

SAMPLES = Path(__file__).with_name("publishers")
PUBLISHERS = sorted(Path(package.__file__).with_name("publishers").glob("*.yml"))
DAY = "2025-03-04"


@pytest.mark.parametrize("publisher", PUBLISHERS, ids=lambda path: path.stem)
def test_each_publisher_gives_the_result_of_its_sample(saved, tmp_path, publisher):
    case = yaml.safe_load((SAMPLES / publisher.name).read_text(encoding="utf-8"))
    path, day, expected = saved(case["sample"]), case.get("as_of"), case["expected"]
    shown = inspect(path, as_of=day, skip_unsupported=True, save=tmp_path / "saved.yml")
    assert shown.settings["name"]["value"] == yaml.safe_load(publisher.read_bytes())["name"]
    for options in ({"skip_unsupported": True}, {"layout": tmp_path / "saved.yml"}):
        bonds = read_positions(path, day, **options)
        last_days = [bonds.instruments.payment_dates(row)[-1].item() for row in range(len(bonds))]
        assert bonds.instruments.coupon_rate == pytest.approx(expected["coupons"])
        assert (last_days, list(bonds.left_out)) == (expected["maturities"], expected["left_out"])
        assert bonds.prices == pytest.approx(expected["prices"], abs=1e-6)


CODED = "Nm,CPN,MAT,PX,Kind\nA,0.125,04/03/2030,90,1\nB,4,04/03/2031,91,2.0\nC,1,04/03/2032,92,12\n"
OWN = """format: 1
convention: uk-gilt
columns:
  name: Nm
  coupon: {heading: CPN, unit: percent}
  maturity: {heading: MAT, dates: day first}
  clean price: {heading: PX}
keep:
  Kind: [1, 2]
"""


def test_a_layout_names_columns_units_dates_and_rows(saved, layout):
    bonds = read_positions(saved(CODED), DAY, layout=layout(OWN))
    assert (bonds.names, bonds.convention, bonds.prices) == (["A", "B"], "uk-gilt", [90, 91])
    assert bonds.instruments.coupon_rate.tolist() == [0.00125, 0.04]


def test_a_publishers_headings_need_not_be_known_words(saved, layout, monkeypatch):
    path = layout(f"name: Elm\nrecognise: {{headings: [Nm, CPN, MAT, PX]}}\n{OWN}")
    monkeypatch.setattr(reading, "PUBLISHERS", publishers_in(path.parent, FORM))
    assert read_positions(saved(CODED), DAY).prices == [90, 91]


def test_a_flag_wins_over_a_layout_and_a_layout_over_a_publisher(saved, layout):
    options = {"layout": layout(OWN), "convention": "icma", "columns": {"price": "Kind"}}
    shown = inspect(saved(CODED), as_of=DAY, **options)
    assert [(each.role, each.decided_by) for each in shown.columns[2:]] == [
        ("maturity", "layout"),
        (None, "file"),
        ("price", "flag"),
    ]
    assert shown.settings["convention"] == {"value": "icma", "decided_by": "flag"}
    sample = yaml.safe_load((SAMPLES / "tradeweb.yml").read_bytes())["sample"]
    shown = inspect(saved(sample), layout=layout("columns: {coupon: {unit: decimal}}"))
    assert [(each.unit, each.decided_by) for each in shown.columns[4:]] == [
        ("decimal", "layout"),
        ("day first", "publisher"),
        ("per 100", "file"),
        ("percent", "publisher"),
    ]


def test_a_layout_gives_a_header_and_the_meaning_of_codes(saved, layout):
    text = "header: [S, F, C, T]\ncolumns:\n  side: {heading: S, means: {1: asset, 2: liability}}\n"
    text += "  face: F\n  coupon: {heading: C, unit: bp}\n  term: {heading: T, unit: months}\n"
    bank = read_positions(saved("1,100,500,12\n2,200,50,12\n"), layout=layout(text))
    assert bank.sides == ["asset", "liability"]
    assert bank.book.amounts == pytest.approx([105, 201])


def test_the_second_of_two_equal_headings_can_be_chosen(saved):
    path = saved("time,amount,amount\n1,5,6\n")
    with pytest.raises(InputError, match="amount#2"):
        read_positions(path)
    assert read_positions(path, columns={"amount": "amount#2"}).flows().amounts == [6]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("convention:", "convension:", "line 2: .*Did you mean 'convention'"),
        ("uk-gilt", "gilt", "line 2: .*Did you mean 'uk-gilt'"),
        ("format: 1", "format: 2", "line 1: "),
        ("coupon:", "cupon:", "line 5: .*Did you mean 'coupon'"),
        ("unit:", "units:", "line 5: .*Did you mean 'unit'"),
        ("unit: percent", "unit: months", "line 5: .*percent, decimal"),
        ("CPN,", "CPNN,", "line 5: .*'CPNN', which is not among 'Nm', 'CPN'"),
        ("heading: MAT,", "heading: MATT,", "line 6: .*'MATT'"),
        ("clean price:", "coupon:", "line 7: 'coupon' is given twice, here and on line 5"),
        ("clean price:", "cpn:", "line 7: 'coupon' is given twice"),
        ("{heading: PX}", "{unit: per 100}", "No column is the clean price.*line 7"),
        ("{heading: PX}", "{heading: [PX, Kind]}", "line 7: .*one value"),
        ("{heading: PX}", "{heading: PX", "line 7: This is not valid YAML"),
        ("heading: PX", "heading: CPN", "line 7: This heading is already that of the coupon"),
        ("Kind:", "Sort:", "line 9: .*'Sort'"),
        ("[1, 2]", "[7]", "line 9: No row has"),
        (OWN, "- a list", "line 1: Write keys"),
        (OWN, "a: " + "[\n" * 900, "not valid YAML"),
        (OWN, "", "empty"),
    ],
    ids=lambda text: text[:20],
)
def test_a_fault_in_a_layout_is_given_with_its_line(saved, layout, old, new, message):
    with pytest.raises(InputError, match=message) as refusal:
        read_positions(saved(CODED), DAY, layout=layout(OWN.replace(old, new)))
    assert "layout.yml" in str(refusal.value)


def test_a_complete_layout_must_give_every_role_that_is_needed(saved, layout):
    text = "complete: true\ncolumns: {face: PX, coupon: CPN, date: MAT, "
    text += "yield: {heading: '', unit: bp}}"
    with pytest.raises(InputError, match="There is no 'maturity' column"):
        read_positions(saved(CODED), DAY, layout=layout(text))
    mended = layout(text.replace("date:", "maturity:") + "\nconvention: uk-gilt")
    assert read_positions(saved(CODED), DAY, layout=mended).instruments.face.sum() == 273


def test_each_file_of_a_command_takes_a_layout_of_its_own(saved, layout, tmp_path):
    owed = pd.DataFrame({"when": [12], "owed": [104]})
    with pytest.raises(InputError, match="--liabilities-column"):
        immunize(owed, saved("x"), method="cash-flow")
    (own := tmp_path / "own.yml").write_text("columns: {face: F, coupon: C, time: T, price: P}")
    debts = layout("columns: {time: {heading: when, unit: months}, amount: owed}")
    bonds = saved("F,C,T,P\n100,4%,1,99\n")
    match = immunize(owed, bonds, method="cash-flow", layout=own, liabilities_layout=debts)
    assert match.cost == pytest.approx(99)
    flows = pd.DataFrame({"time": [1], "amount": [208]})
    assert risk(flows, curve=bonds, curve_layout=own).equity == pytest.approx(198)


def test_inspect_shows_a_file_that_is_refused_and_its_layout_asks_again(saved, tmp_path):
    path, kept = saved("face,coupon,years,extra\n100,0.5,2,x\n"), tmp_path / "kept.yml"
    run = CliRunner().invoke(main, ["inspect", str(path), "--format", "json", "--save", str(kept)])
    shown = json.loads(run.stdout)
    assert (run.exit_code, shown["undecided"]) == (0, [{"role": "coupon", "key": "unit"}])
    assert [each["role"] for each in shown["columns"]] == ["face", "coupon", "time", None]
    with pytest.raises(InputError, match=r"0\.5% or 50%"):
        read_positions(path, layout=kept)
    unknown = inspect(saved("P,Q\n1,2\n"))
    assert [each.role for each in unknown.columns] == [None, None]
    assert "--column" in unknown.problems[0]
    assert inspect(saved("years,rate\n1,2%\n"), kind="positions").problems


def test_a_layout_is_never_saved_over_the_file(saved):
    with pytest.raises(InputError, match="is an input"):
        inspect(path := saved(CODED), save=path)


# Each column mixes cells that would lead a guess to different answers.
CELLS = {
    "face": ["100", "1,250", "2.500", "1.000,5", "1,000.5", "3000"],
    "coupon": ["4.15", "0.125", "0.04", "5%", "0", "4 1/4", "SOFR+1%", ""],
    "margin": ["", "", "0.15", "0.002", "1.5", "50bp"],
    "quantity": ["1", "10", "30"],
    "price": ["98.5", "0.98", "1013", "98,537", "99-16", "", "0"],
    "yield": ["4.2", "0.2", "0.045", "-0.2", ""],
    "market value": ["98", "2950", "1,230"],
    "currency": ["USD", "USD", "EUR"],
    "type": ["Bond", "Bill", "Medium", "Short", "Index-linked"],
}
LIVES = {
    "maturity": ["2030-06-15", "04/05/2031", "13/05/2032", "05/13/2033", "2025-09-01", "1/2/35"],
    "term": ["5", "0.5", "24", "360", "6M"],
}


@st.composite
def tables(draw):
    life = draw(st.sampled_from(sorted(LIVES)))
    chosen = {"coupon", *draw(st.sets(st.sampled_from(sorted(CELLS)), max_size=5))}
    cells = {life: LIVES[life]} | {heading: CELLS[heading] for heading in sorted(chosen)}
    row = st.fixed_dictionaries({key: st.sampled_from(each) for key, each in cells.items()})
    table = pd.DataFrame(draw(st.lists(row, min_size=2, max_size=5)))
    return table.assign(name=[f"Oak {letter}" for letter in "ABCDE"[: len(table)]])


def outcome(table, **options):
    """Each position's payments and price by name, or None if the table is refused."""
    try:
        read = read_positions(table, DAY, **options)
    except InputError:
        return None
    book = read.instruments.repricing_flows(Rate(0.03))
    flows = [np.r_[book[row].times, book[row].amounts].tolist() for row in range(len(read))]
    prices = ["in doubt"] * len(read) if read.doubt else read.prices
    return dict(zip(read.names, zip(flows, prices, strict=True), strict=True))


@settings(max_examples=60)
@given(table=tables())
def test_a_saved_layout_gives_the_result_of_the_run_that_saved_it(tmp_path_factory, table):
    path = tmp_path_factory.getbasetemp() / "saved.yml"
    first = inspect(table, as_of=DAY, skip_unsupported=True, save=path)
    assert outcome(table, layout=path) == outcome(table, skip_unsupported=True)
    if not first.undecided:
        again = inspect(table, as_of=DAY, layout=path).layout
        assert {each.by for each in again.decisions.values()} == {"layout"}


@settings(max_examples=60)
@given(table=tables(), data=st.data())
def test_under_a_complete_layout_no_row_changes_another(tmp_path_factory, table, data):
    path = tmp_path_factory.getbasetemp() / "complete.yml"
    if inspect(table[:1], as_of=DAY, skip_unsupported=True, save=path).undecided:
        return
    alone = {}
    for row in range(len(table)):
        alone |= outcome(table[row : row + 1], layout=path) or {}
    rows = data.draw(st.lists(st.sampled_from(range(len(table))), min_size=2, unique=True))
    together = outcome(table.iloc[rows], layout=path)
    if together is None:  # a cell that cannot be read stops the whole file, and its row alone too
        assert not set(table["name"][rows]) <= alone.keys()
        return
    assert together.keys() == alone.keys() & set(table["name"][rows])
    for name, (flows, price) in together.items():
        assert flows == pytest.approx(alone[name][0], rel=1e-12)
        if "in doubt" not in (price, alone[name][1]):
            assert price == pytest.approx(alone[name][1])
