import re
import shutil
import unicodedata

import pytest
from pypdf import PdfReader

from analysis.publishing import single_page
from analysis.publishing.pdf import find_browser, print_book
from analysis.publishing.single_page import PrintedBook, printed_pages

pytestmark = pytest.mark.browser


def squeezed(text):
    return "".join(unicodedata.normalize("NFKC", text).split())  # "fi" is printed as one glyph


def test_the_pdf_has_contents_that_lead_to_chapters_with_running_heads(site, tmp_path, monkeypatch):
    # The whole book takes two minutes to print. The next test lays all of it out.
    some = [p for p in single_page.pages() if re.search("index|meng|method|/files$", p.name)]
    monkeypatch.setattr(single_page, "pages", lambda: some)
    copy = shutil.copytree(site, tmp_path / "site")
    pdf = PdfReader(print_book(copy, find_browser()))
    _, *chapters = [entry for entry in pdf.outline if not isinstance(entry, list)]
    starts = [pdf.get_destination_page_number(chapter) for chapter in chapters]
    assert len(set(starts)) == len(printed_pages())  # Each starts a page of its own.
    assert "ratebook" in pdf.pages[0].extract_text()

    contents = squeezed("".join(page.extract_text() for page in pdf.pages[1 : starts[0]]))
    for chapter, start in zip(chapters, starts, strict=True):
        if chapter.title.isascii():  # Chinese comes out of a PDF as look-alike radicals.
            assert squeezed(f"{chapter.title}{start + 1}") in contents

    position = [page.name for page in printed_pages()].index("book/meng")
    inside = range(starts[position] + 1, starts[position + 1])
    texts = {index: pdf.pages[index].extract_text() for index in inside}
    for index, text in texts.items():
        assert squeezed(chapters[position].title) in squeezed(text)
        assert re.search(rf"{index + 1}\b", text)
    chapter = "".join(texts.values())
    assert "Solution" in chapter and "Show the solution" not in chapter
    assert r"\frac" not in chapter
    assert "Exercise 1" in chapter and "Your answer to" not in chapter


def test_the_chinese_edition_prints_too(site, tmp_path, monkeypatch):
    some = [page for page in single_page.pages() if page.name == "book/method"]
    monkeypatch.setattr(single_page, "pages", lambda: some)
    copy = shutil.copytree(site / "zh", tmp_path / "site")
    first = PdfReader(print_book(copy, find_browser(), "zh")).pages[1]
    assert "目录" in squeezed(first.extract_text())


def test_nothing_reaches_into_the_margin_of_the_printed_page(site, visit):
    page = visit("search.html")
    page.set_content(PrintedBook(site).html({}), timeout=300_000)
    page.evaluate("() => window.fitted")
    too_wide = page.evaluate(
        """() => [...document.querySelectorAll("table, pre, img, mjx-container > svg, .eqno")]
            .filter((each) => each.getBoundingClientRect().right > document.body.clientWidth + 1)
            .map((each) => each.outerHTML.slice(0, 200))"""
    )
    assert page.locator("table").count() > 50
    assert not too_wide
    # A Chinese font's apostrophe is a whole em wide.
    apostrophe = """() => {
        const context = document.createElement("canvas").getContext("2d");
        context.font = `100px ${getComputedStyle(document.body).fontFamily}`;
        return context.measureText("’").width;
    }"""
    assert page.evaluate(apostrophe) < 50
