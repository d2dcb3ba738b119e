import csv
import json

import nbformat
import pytest
from click.testing import CliRunner

from analysis.cli import main
from analysis.publishing import run_folder as run_module


@pytest.fixture(autouse=True)
def in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def no_kernel(monkeypatch):
    monkeypatch.setattr(run_module, "execute", lambda *_: pytest.fail("the chapter was executed"))


def run(*arguments):
    return CliRunner().invoke(main, ["run", "chen", *arguments])


def test_a_run_writes_its_files_and_never_replaces_an_edited_notebook(tmp_path):
    (tmp_path / "mine.yml").write_text("coupon_rate: 0%\nyears: 3\n", encoding="utf-16")
    assert run("-f", "mine.yml", "-p", "years", "10", "--out", "out").exit_code == 0
    stored = json.loads((tmp_path / "out" / "results.json").read_text())
    assert stored["results"]["price"] == pytest.approx(1000 / 1.08**10)
    assert stored["results"]["macaulay"] == pytest.approx(10)
    assert (stored["format"], stored["as_published"]) == (1, False)

    page = (tmp_path / "out" / "chen.html").read_text(encoding="utf-8").partition("<body>")[2]
    text = page.partition("<script>")[0]
    assert "inputs are not the source" in text
    assert not any(stale in text for stale in ("4.9927 years", "907.5", "912.89", "28.04"))

    path = tmp_path / "out" / "chen.ipynb"
    run_module._refuse_to_replace(path, path.with_suffix(".html"), path.with_name("results.json"))
    notebook = nbformat.read(path, as_version=4)
    notebook.cells[0].source += "My own note."
    nbformat.write(notebook, path)
    again = run("--out", "out")
    assert again.exit_code == 2
    assert "My own note." in path.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["-p", "coupon", "5%"], "Did you mean 'coupon_rate'"),
        (["-p", "coupon_rate", "5"], "For 5 per cent, write 0.05"),
        (["-p", "years", "-1"], "years: it must be greater than or equal to 1"),
        (["-p", "years", "2.5"], "years"),
        (["-p", "face", "nan"], "face"),
        (["-p", "face.value", "1"], "has no parts"),
        (["--sweep", "yeers", "1,2"], "Did you mean 'years'"),
        (["--sweep", "years", ","], "list of values"),
        (["--sweep", "years", ",".join(["1"] * 201)], "The limit is 200"),
        (["-f", "absent.yml"], "absent.yml"),
    ],
)
def test_bad_parameters_stop_before_the_kernel(no_kernel, arguments, cause):
    result = run(*arguments)
    assert result.exit_code == 2
    assert cause in result.stderr
    assert len(result.stderr.splitlines()) == 1


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("years: 3\nyears: 4\n", "line 2: years is given twice"),
        ("years: [3\n", "mine.yml"),
        ("just words", "name: value"),
        ("```yaml\nyears: 3\n```\n", "Remove the lines that begin with ```"),
        ("years:\n", "years: a value is needed"),
        ("coupon_rate:\n", "is needed"),
        ("years: yes", "a number is needed"),
        ("yield: 5%", "Did you mean 'yield_rate'"),
    ],
)
def test_bad_parameter_files_stop_before_the_kernel(no_kernel, tmp_path, text, cause):
    (tmp_path / "mine.yml").write_text(text)
    result = run("-f", "mine.yml")
    assert result.exit_code == 2
    assert cause in result.stderr


@pytest.mark.parametrize(("encoding", "note"), [("gbk", "期限"), ("cp1252", "durée\xa0")])
def test_a_parameter_file_may_be_in_a_legacy_encoding(tmp_path, encoding, note):
    (tmp_path / "mine.yml").write_text(f"years: 9  # {note}\n", encoding=encoding)
    listed = json.loads(run("-f", "mine.yml", "--list", "--format", "json").stdout)
    assert {row["name"]: row["value"] for row in listed["parameters"]}["years"] == 9


def test_a_parameter_file_is_never_replaced(no_kernel, tmp_path):
    (tmp_path / "results.json").write_text('{"years": 3}')
    assert run("-f", "results.json", "--out", ".").exit_code == 2
    assert (tmp_path / "results.json").read_text() == '{"years": 3}'


def test_list_shows_the_values_that_a_run_would_use(no_kernel):
    listed = json.loads(run("--list", "-p", "yield_rate", "250bp", "--format", "json").stdout)
    values = {row["name"]: row["value"] for row in listed["parameters"]}
    assert values == {
        "variant": 0,
        "face": 1000,
        "coupon_rate": 0.08,
        "yield_rate": 0.025,
        "years": 6,
        "shock": 0.02,
    }


def test_a_failed_run_loses_no_other_in_a_sweep(tmp_path):
    result = run("-p", "coupon_rate", "0", "--sweep", "years", "2,-1,9", "--out", "out")
    assert result.exit_code == 1
    assert "years = -1 failed" in result.stderr
    first, failed, last = csv.DictReader((tmp_path / "out" / "sweep.csv").read_text().splitlines())
    assert [float(row["macaulay"]) for row in (first, last)] == pytest.approx([2, 9])
    assert "greater than or equal to 1" in failed["error"]
    assert (tmp_path / "out" / "sweep.png").read_bytes().startswith(b"\x89PNG")
    assert (tmp_path / "out" / "003-years-9" / "results.json").exists()
