import csv
import io

import pytest
from bs4 import BeautifulSoup
from markdown_it import MarkdownIt

from analysis.cli.output import print_table
from analysis.display import figure, literal, show_table, tables
from analysis.display.figures import png
from analysis.errors import InputError
from analysis.writing import csv_text, write_atomically

NAMES = ["<script>alert(1)</script>", "*a* [b](c) `d` | $x$", "贷款 & co", r"$\nosuch$"]


@pytest.mark.parametrize("name", NAMES)
def test_in_prose(name):
    soup = BeautifulSoup(MarkdownIt().render(literal(name)), "html.parser")
    assert soup.span.string == name


@pytest.mark.parametrize("name", NAMES)
def test_in_a_table(name, monkeypatch):
    shown = []
    monkeypatch.setattr(tables, "show_html", shown.append)
    show_table({name: [name, None], "n": [-0.001, -1234.5]}, caption=name)
    soup = BeautifulSoup(shown[0], "html.parser")
    assert [soup.caption.string, soup.th.string] == [name, name]
    assert [cell.get_text() for cell in soup.select("td")] == [name, "0.00", "", "−1,234.50"]


def test_in_a_figure():
    canvas, axes = figure(height=2)
    axes.barh(NAMES, range(len(NAMES)))
    assert png(canvas).startswith(b"\x89PNG")


def test_in_csv():
    names = ["=1+1", "+cmd", "-a", "@x", " =1", "\t=1", "-1+1"]
    rows = list(csv.reader(io.StringIO(csv_text([{"name": name, "n": -1.5} for name in names]))))
    assert rows[1:] == [[f"'{name}", "-1.5"] for name in names]


def test_on_a_terminal(capsys):
    print_table([{"name": "a\x1b[2Jb\nc"}])
    assert r"a\x1b[2Jb\nc" in capsys.readouterr().out


def test_a_write_never_replaces_an_input_or_leaves_a_draft(tmp_path):
    given = tmp_path / "bonds.csv"
    write_atomically(given, "mine")
    with pytest.raises(InputError, match="is an input"):
        write_atomically(tmp_path / "." / "bonds.csv", "other", [given])
    (tmp_path / "folder").mkdir()
    with pytest.raises(InputError, match="Cannot write"):
        write_atomically(tmp_path / "folder", "other")
    assert given.read_text() == "mine"
    assert {path.name for path in tmp_path.iterdir()} == {"bonds.csv", "folder"}
