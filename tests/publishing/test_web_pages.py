"""What the site and the page of a run are made from. `tests/site` drives them in a browser."""

import os
import subprocess
import sys
from types import SimpleNamespace

import pytest
from bs4 import BeautifulSoup

from analysis.publishing import pdf
from analysis.publishing.notebooks import read_chapter
from analysis.publishing.run_page import run_page
from analysis.publishing.site.front_page import price_changes
from analysis.publishing.site.search_index import passages


def test_the_page_of_a_run_has_figures_and_licences_and_no_cell_for_jupyterlab_alone():
    page = run_page(read_chapter("chen"))
    soup = BeautifulSoup(page, "html.parser")
    assert soup.select("figure#figure-1 > img + figcaption")
    assert soup.select("figure > .ratebook-sliders + figcaption")
    assert soup.select("h2#printed-against-recomputed")  # where the lesson's links lead
    assert "In each exercise, replace" not in page
    for words in ("GNU General Public", "Interactive Data Lab", "Mike Bostock", "Apache License"):
        assert words in page


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux limits the address space.")
def test_a_limit_on_address_space_leaves_still_pictures_and_says_so(tmp_path):
    code = (
        "import resource; resource.setrlimit(resource.RLIMIT_AS, (4 << 30, 4 << 30))\n"
        "from analysis.publishing.sliders import sliders_script\n"
        "print(len(sliders_script()))"
    )
    environment = os.environ | {"XDG_CACHE_HOME": str(tmp_path), "OPENBLAS_NUM_THREADS": "1"}
    done = subprocess.run([sys.executable, "-c", code], env=environment, capture_output=True)
    assert (done.returncode, done.stdout) == (0, b"0\n")
    assert b"still pictures" in done.stderr and not list(tmp_path.rglob("*.js"))


def test_the_book_is_printed_again_if_a_page_break_moves(tmp_path, monkeypatch):
    falls_on = iter([260, 259, 259])
    monkeypatch.setattr(pdf, "PrintedBook", lambda *_: SimpleNamespace(html=str))
    monkeypatch.setattr(pdf, "_printed", lambda html, _: html.encode())
    monkeypatch.setattr(pdf, "_page_numbers", lambda _: {"entry-0": next(falls_on)})
    assert "259" in pdf.print_book(tmp_path, "browser").read_text(encoding="utf-8")


def test_the_opening_figure_follows_the_closed_forms():
    lines, note = price_changes(5)
    with_coupons, without = lines.values()
    assert with_coupons[-1] == pytest.approx(-(1 - 1.05**-30) / 0.05)  # an annuity of 1 is missing
    assert without[9] == pytest.approx(100 * ((1.04 / 1.05) ** 10 - 1))
    assert "loses 15%" in note and "gains 20%" in price_changes(3)[1]


def test_the_search_reads_a_simple_formula_and_leaves_out_the_others():
    html = r"<section><h2>A</h2>\(-D\,\Delta y\), \(D_{\text{Mac}}\), \(\frac{a}{b}\), \[x=1\]"
    assert passages(html)[0].text == "-D Δy, DMac, …, …"
