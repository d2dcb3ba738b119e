"""Each chapter runs on other inputs, and then keeps none of its published results."""

import json
import re

import nbformat
import pytest

from analysis import paths
from analysis.publishing.notebooks import read_chapter
from analysis.publishing.parameters import chapter_inputs, read_parameter_file
from analysis.publishing.run import headline, run_chapter
from analysis.studies.answers import WRONG
from analysis.studies.catalog import CHAPTERS, SOURCES

EXAMPLES = paths.DATA / "examples"

# Other inputs, and results on the published ones that must not outlive them.
OTHER_INPUTS = {
    "primer": ({"par_yields": ["6%", "5%", "4.5%"], "shock": "-1%"}, ["106.70", "4.476%"]),
    "chen": (
        {"coupon_rate": "3%", "years": 12, "shock": "1%"},
        ["4.9927 years", "912.895", "28.04"],
    ),
    "meng": (
        {"market_rate": "5%", "yield_rate": "9%", "liabilities.1": 5000},
        ["+52.2521", "74.67", "45,756.34"],
    ),
    "yang-cheng": (read_parameter_file(EXAMPLES / "m-vector-bank.yml"), ["465.29", "509.13"]),
    "loan-oas": (
        {"loan_rate": "7%", "mean_reversion": 0, "years": 1, "steps": 8, "long_years": 5},
        ["8.7 bp less", "0.4583", "102.8650", "9.11%"],
    ),
    "wang-zhang": (
        read_parameter_file(EXAMPLES / "convexity-gap-bank.yml") | {"pool_months": 36},
        ["383.0", "272.5"],
    ),
    "price-list": (
        {"as_of": "2025-06-02", "key_years": [3, 10, 25], "currency": "GBP"},
        ["584,689", "593,656", "5,122"],
    ),
    "earnings": ({"currency": "JPY", "tier1": 2000}, ["84.6%", "45.0%", "three times the limit"]),
    "hedging": (
        {"balance_sheet": str(EXAMPLES / "balance-sheet.csv"), "limit": 0, "swap_years": [3, 7]},
        ["2,854", "2,266", "174.4"],
    ),
    "svb": (
        {
            "core_cap": "100%",
            "core_years": 3.25,
            "balance_sheet": str(EXAMPLES / "bank.csv"),
            "tier1": 2000,
        },
        ["5,004", "right sign", "hedged twice"],
    ),
    "history": ({"horizon": 3}, ["14.2 bp", "26.0 bp"]),
    "supervisor": (
        {"currency": "JPY", "curve": str(EXAMPLES / "curve.csv")},
        ["13.2%", "29.2%", "by luck"],
    ),
}


def shown(notebook):
    """All that a reader sees, but the opening summary, which describes the source."""
    texts = []
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            texts.append(cell.source)
        for output in cell.get("outputs", []):
            forms = {kind: text for kind, text in output.get("data", {}).items() if "text" in kind}
            texts += [output.get("text", ""), *forms.values()]
    return "\n".join(text for text in texts if not text.startswith("**The source.**"))


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_a_chapter_runs_on_other_inputs_and_keeps_no_stale_number(chapter, tmp_path):
    assert chapter in OTHER_INPUTS, f"Add a row for {chapter} to OTHER_INPUTS in this file."
    changes, published_results = OTHER_INPUTS[chapter]
    run_chapter(chapter_inputs(chapter, changes), tmp_path)
    text = shown(nbformat.read(tmp_path / f"{chapter}.ipynb", as_version=4))
    for number in published_results:
        assert number in shown(read_chapter(chapter))
        assert number not in text
    assert WRONG not in text
    assert not re.search(r"\b(nan|inf|Warning)\b", text)
    assert ("inputs are not the source" in text) == (chapter in SOURCES)
    assert headline(json.loads((tmp_path / "results.json").read_text("utf-8"))["results"])
