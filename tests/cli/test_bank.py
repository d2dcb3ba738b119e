import csv
import json

import openpyxl
import pytest
from click.testing import CliRunner

from analysis import paths
from analysis.cli import main

BANK = """\
name,side,face,coupon,years,frequency,repayment,prepayment,core share,core years,early redemption,direction
=Mortgages,asset,6000,5%,25,12,level,6%,,,,
Government bonds,asset,2000,3.5%,10,2,,,,,,
Short loans,asset,2000,4.5%,0.25,4,,,,,,
Current accounts,liability,4500,0.4%,,,,,70%,2.5,,
Term deposits,liability,3500,3%,3,1,,,,,5%,
Interbank borrowing,liability,1000,3.5%,0.5,2,,,,,,
Five-year swap,,400,3.9%,5,2,,,,,,pay fixed
"""  # noqa: E501
MARKET = "--rate 4% --compounding continuous --shocks 200/300/225 --tier1 1000"


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(options, text=BANK, command="bank"):
        (tmp_path / "bank.csv").write_text(text, encoding="utf-8")
        return CliRunner().invoke(main, [command, "bank.csv", *f"{MARKET} {options}".split()])

    return run


def figures(result):
    assert result.exit_code == 0, result.stderr
    return json.loads(result.stdout)


def test_the_worked_bank(run):
    """The figures come from a separate calculation, and are given to the digits shown."""
    bank = figures(run("--format json"))
    assert bank["equity"] == pytest.approx(1706.3, abs=0.05)
    shocks = [-784.2, 893.1, -825.1, 558.2, 44.0, -38.1]
    assert list(bank["shocks"].values()) == pytest.approx(shocks, abs=0.05)
    assert bank["contractual"]["equity"] == pytest.approx(1665.2, abs=0.05)
    assert bank["contractual"]["shocks"]["parallel_up"] == pytest.approx(-1277.0, abs=0.05)
    assert list(bank["income"].values()) == pytest.approx([302.56, -9.23, -19.73], abs=0.005)
    assert len(bank["repricing_gap"]) == 19
    assert bank["repricing_gap"][5]["cumulative"] == pytest.approx(-289.39, abs=0.005)
    assert bank["outlier_test"]["worst_scenario"] == "steepener"
    assert (bank["outlier_test"]["is_outlier"], bank["income_test"]["is_outlier"]) == (True, False)
    by_contract = figures(run("--contractual --format json"))
    assert by_contract["shocks"] == pytest.approx(bank["contractual"]["shocks"])


def test_the_worked_hedge_and_its_conflict(run):
    hedge = figures(run("--hedge 20 --income-limit 8% --format json"))["hedge"]
    [swap] = hedge["swaps"]
    assert (swap["years"], swap["direction"]) == (20, "pay fixed")
    assert swap["notional"] == hedge["total_notional"] == pytest.approx(3034.1, abs=0.05)
    assert min(hedge["shocks"].values()) == pytest.approx(-150)
    conflict = run("--hedge 20")
    assert (conflict.exit_code, conflict.stdout) == (1, "")
    assert "limit of 15%" in conflict.stderr and "income limit of 5%" in conflict.stderr


def test_the_example_fails_a_test_and_passes_both_once_hedged():
    examples = paths.DATA / "examples"
    files = [str(examples / "bank.csv"), "--curve", str(examples / "curve.csv")]
    options = "--shocks USD --tier1 1000 --hedge 2,5,10 --format json"
    bank = figures(CliRunner().invoke(main, ["bank", *files, *options.split()]))
    assert bank["outlier_test"]["is_outlier"]
    assert not any(bank["hedge"][test]["is_outlier"] for test in ("outlier_test", "income_test"))


def test_the_workbook_the_csv_and_the_picture(run, tmp_path):
    assert run("--hedge 2Y,20 --output out.xlsx --plot out.svg").exit_code == 0
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    assert book.sheetnames == ["Tests", "Shocks", "Repricing gap", "Hedge", "Positions", "Notices"]
    assert book["Shocks"]["B2"].value == pytest.approx(1706.3, abs=0.05)
    name = book["Positions"]["A2"]
    assert (name.value, name.data_type) == ("=Mortgages", "s")
    picture = (tmp_path / "out.svg").read_text(encoding="utf-8")
    assert "repricing ladder" in picture and "After the hedge" in picture
    base, up, *_ = csv.DictReader(run("--format csv").stdout.splitlines())
    assert [float(base["income"]), float(up["equity"])] == pytest.approx([302.56, -784.2], abs=0.05)


def test_a_bank_within_its_limits_needs_no_swap(run):
    assert "needs no swap" in run("--hedge 5 --limit 90%").stdout
    assert figures(run("--hedge 5 --limit 90% --format json"))["hedge"]["swaps"] == []


def test_capital_in_another_unit_is_doubted(run):
    assert "same unit of money" in run("--tier1 1").stderr
    assert "same unit of money" not in run("").stderr


@pytest.mark.parametrize(
    ("options", "mend"),
    [
        ("--limit 10%", "Add --hedge"),
        ("--hedge 5 --limit 15", "0.15"),
        ("--hedge two", "'two' is not a time"),
        ("--hedge 0", "terms of the swaps"),
        ("--tier1 0", "Tier 1 capital must be positive"),
    ],
)
def test_a_bad_option_is_refused_with_its_mend(run, options, mend):
    result = run(options)
    assert result.exit_code == 2 and mend in result.stderr
