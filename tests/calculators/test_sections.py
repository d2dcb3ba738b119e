"""The tables of a result, as a terminal and a notebook show them."""

import numpy as np
from bs4 import BeautifulSoup

from analysis.calculators.sections import Section, as_html, as_text


def test_columns_are_as_wide_as_their_widest_figure():
    numbers = {
        "a": np.array([1.5, 998.99999, 20]),
        "b": np.array([-1e-9, -1234.5, 7]),
        "yield": np.ma.masked_array([0.05, -0.125, 9], [False, False, True]),
    }
    section = Section("Title", {"name": ["x", "y", "all"]} | numbers, {"yield": ".4%"}, totals=1)
    assert as_text([section]).splitlines() == [
        "name         a            b      yield",
        "----  --------  -----------  ---------",
        "x       1.5000       0.0000    5.0000%",
        "y     999.0000  -1,234.5000  -12.5000%",
        "----  --------  -----------  ---------",
        "all    20.0000       7.0000",
    ]


def test_a_notebook_shows_the_same_cells_and_keeps_the_totals_of_a_long_table():
    rows = [{"name": "国债", "cost": 1, "holds": True}] * 50 + [{"name": "total", "cost": 50}]
    section = Section.of_rows("Title", rows, totals=1)
    page = BeautifulSoup(as_html([section]), "html.parser")
    cells = [" ".join(cell.text for cell in row).split() for row in page.find_all("tr")]
    assert cells[-3:] == [
        ["国债", "1.0000", "yes"],
        ["...", "and", "10", "more"],
        ["total", "50.0000"],
    ]
    lines = as_text([section], most_rows=40).splitlines()
    assert cells == [line.split() for line in lines if not line.startswith("-")]
