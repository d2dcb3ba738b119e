import shutil
import subprocess
import sys

import nbformat
import pytest
from click.testing import CliRunner

from analysis import paths
from analysis.cli import main


def ratebook(*arguments):
    return CliRunner().invoke(main, [str(argument) for argument in arguments])


def test_init_overwrites_nothing(tmp_path):
    (tmp_path / "chen.ipynb").write_text("mine")
    result = ratebook("init", tmp_path)
    assert result.exit_code == 0
    assert "kept 1" in result.stderr
    assert (tmp_path / "chen.ipynb").read_text() == "mine"
    assert {path.stem for path in tmp_path.glob("*.ipynb")} == {
        path.stem for path in paths.BOOK.glob("*.ipynb")
    }
    assert (tmp_path / "examples" / "bonds.csv").exists()


def test_build_refuses_a_folder_of_other_files(tmp_path):
    (tmp_path / "index.html").write_text("mine")
    assert ratebook("build", "--out", tmp_path).exit_code == 2
    assert (tmp_path / "index.html").read_text() == "mine"


def test_pdf_says_what_to_install(tmp_path, monkeypatch):
    monkeypatch.setenv("RATEBOOK_BROWSER", "no-such-browser")
    result = ratebook("build", "--pdf", "--out", tmp_path)
    assert result.exit_code == 2
    assert "install chromium" in result.stderr


@pytest.fixture
def tiny_book(tmp_path, monkeypatch):
    """A book of one notebook, which is no chapter of ours. Returns the function that writes it."""
    shutil.copytree(paths.BOOK / "_static", tmp_path / "book" / "_static")
    config = (paths.ROOT / "_config.yml").read_text().partition("sphinx:")[0]
    monkeypatch.setattr(paths, "ROOT", tmp_path)
    monkeypatch.setattr(paths, "BOOK", tmp_path / "book")

    def write(code, timeout=600, contents=""):
        cells = [nbformat.v4.new_markdown_cell("# Tiny"), nbformat.v4.new_code_cell(code)]
        nbformat.write(nbformat.v4.new_notebook(cells=cells), tmp_path / "book" / "tiny.ipynb")
        (tmp_path / "_toc.yml").write_text(f"format: jb-book\nroot: book/tiny\n{contents}")
        (tmp_path / "_config.yml").write_text(config.replace("timeout: 600", f"timeout: {timeout}"))

    return write


@pytest.mark.parametrize(
    ("code", "timeout", "cause"),
    [
        ("1 / 0", 600, "ZeroDivisionError"),
        ("import warnings; warnings.warn('mind')", 600, "stderr was found"),
        ("import time; time.sleep(300)", 1, "timed out while it was being executed, after 1 sec"),
    ],
)
def test_a_cell_that_fails_warns_or_hangs_stops_the_build(
    tiny_book, tmp_path, code, timeout, cause
):
    tiny_book(code, timeout)
    result = ratebook("build", "--out", tmp_path / "site")
    assert result.exit_code == 1
    assert cause in result.stderr
    assert not (tmp_path / "site").exists()


def test_the_build_executes_what_the_contents_list(tiny_book, tmp_path):
    tiny_book("print(111 * 1111)", contents="chapters:\n- glob: mine/*\n")
    (tmp_path / "mine").mkdir()
    (tmp_path / "mine" / "notes.md").write_text(
        "---\nfile_format: mystnb\nkernelspec: {name: python3}\n---\n# Notes\n\n"
        "```{code-cell}\nprint(2**20)\n```\n"
    )
    result = ratebook("build", "--out", tmp_path / "site")
    assert result.exit_code == 0, result.stderr
    assert "123321" in (tmp_path / "site" / "book" / "tiny.html").read_text(encoding="utf-8")
    assert "1048576" in (tmp_path / "site" / "mine" / "notes.html").read_text(encoding="utf-8")


def test_help_loads_no_engine():
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "analysis", "--help"],
        capture_output=True,
        text=True,
        check=True,
    )
    assert "immunize" in done.stdout
    assert not any(name in done.stderr for name in ("scipy", "pandas", "pyomo", "papermill"))
