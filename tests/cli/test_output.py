"""`--output` and `--plot`, which the commands share."""

import csv
import json
import os
import subprocess
import sys
from pathlib import Path

import click
import openpyxl
import pytest
from click.testing import CliRunner

from analysis import paths
from analysis.cli import main
from analysis.cli.output import output_options, print_csv
from analysis.errors import NoSolutionError

FLOWS = "name,time,amount\n国债,1,104\n=1+1,1,52\n"


@pytest.fixture
def risk(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("flows.csv").write_text(FLOWS, encoding="utf-8")
    Path("curve.csv").write_text("years,rate\n1,4%\n")
    return lambda options: CliRunner().invoke(main, f"risk flows.csv --curve curve.csv {options}")


def test_a_csv_file_is_marked_as_utf8_and_holds_no_formula(risk):
    run = risk("--output out.csv")
    assert (run.exit_code, run.stdout) == (0, "")
    assert Path("out.csv").read_bytes().startswith(b"\xef\xbb\xbf")
    first, second, *_ = csv.DictReader(Path("out.csv").read_text("utf-8-sig").splitlines())
    assert (first["name"], second["name"]) == ("国债", "'=1+1")
    assert float(first["value"]) == pytest.approx(100)


def test_a_workbook_keeps_text_as_text_and_numbers_as_numbers(risk):
    Path("flows.csv").write_text(f"{FLOWS}019547,1,26\n<r>&</r>,1,13\n", encoding="utf-8")
    assert risk("--output out.xlsx").stdout == ""
    header, *rows = openpyxl.load_workbook("out.xlsx").active.iter_rows(max_row=5)
    assert [cell.value for cell in header[:3]] == ["name", "side", "value"]
    assert [row[0].value.strip() for row in rows] == ["国债", "=1+1", "019547", "<r>&</r>"]
    assert {row[0].data_type for row in rows} == {"s"}
    assert [row[2].value for row in rows] == pytest.approx([100, 50, 25, 12.5])
    CliRunner().invoke(main, "curve curve.csv --output curve.xlsx")
    assert openpyxl.load_workbook("curve.xlsx").active["A2"].value == 1


def test_the_name_chooses_the_format(risk):
    risk("--output out.json")
    assert json.loads(Path("out.json").read_text())["equity"] == pytest.approx(150)
    risk("--output out.txt")
    assert Path("out.txt").read_text("utf-8") == risk("").stdout


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--output flows.csv", "is an input"),
        ("--output ./curve.csv", "is an input"),
        ("--output link.csv", "is an input"),
        ("--output out.csv --format json", "does not suit"),
        ("--output out.doc", "ends in .csv"),
        ("--output flows.csv/out.csv", "Cannot write"),
        ("--output kept.csv --shocks XYZ", "XYZ"),
        ("--plot out.pdf", ".png or .svg"),
        ("--column price", "ROLE=HEADING"),
    ],
)
def test_a_refusal_changes_no_file(risk, options, cause):
    Path("link.csv").hardlink_to("flows.csv")
    Path("kept.csv").write_text("an earlier result")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    run = risk(options)
    assert (run.exit_code, run.stdout) == (2, "")
    assert cause in run.stderr
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_a_check_that_fails_still_writes_its_results(tmp_path):
    @click.command()
    @output_options
    def check(output_format):
        print_csv([{"format": output_format}])
        raise NoSolutionError

    run = CliRunner().invoke(check, ["--output", str(tmp_path / "out.csv")])
    assert run.exit_code == 1
    assert (tmp_path / "out.csv").read_text("utf-8-sig") == "format\ncsv\n"


def test_a_picture_is_drawn_beside_the_usual_output(risk):
    assert risk("--plot risk.png").stdout == risk("").stdout
    assert Path("risk.png").read_bytes().startswith(b"\x89PNG")


def in_a_process(line, stdout, **variables):
    return subprocess.run(
        [sys.executable, "-m", "analysis", *line.split()],
        stdout=stdout,
        stderr=subprocess.PIPE,
        text=True,
        env=os.environ | {"PYTHONPATH": str(paths.ROOT)} | variables,
    )


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
@pytest.mark.parametrize("line", ["--help", "risk flows.csv --rate 4%"])
def test_a_full_disk_is_reported_in_one_line(risk, line):
    with Path("/dev/full").open("w") as full:
        run = in_a_process(line, full, LC_ALL="C")
    [message] = run.stderr.splitlines()
    assert (run.returncode, "No space left" in message) == (2, True)


@pytest.mark.skipif(not hasattr(os, "openpty"), reason="needs a pseudo-terminal")
def test_a_terminal_that_is_not_utf8_gets_what_it_can_show(risk):
    Path("bonds.csv").write_text("name,face,coupon,years,price\n国é,100,0%,1,96", encoding="utf-8")
    screen, terminal = os.openpty()
    line = "immunize flows.csv bonds.csv --method cash-flow"
    run = in_a_process(line, terminal, PYTHONIOENCODING="latin-1")
    assert run.returncode == 0, run.stderr
    shown = os.read(screen, 4000).decode("latin-1")
    os.close(screen)
    os.close(terminal)
    assert "\\u56fdé" in shown and ">=" in shown
