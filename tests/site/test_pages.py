import base64
import csv
import io
import re
from functools import cache
from html import unescape
from urllib.parse import unquote, urlsplit

import pytest
from bs4 import BeautifulSoup
from PIL import Image, ImageColor
from playwright.sync_api import expect

from analysis.claims.audit import select
from analysis.display.figures import ORANGE, RED
from analysis.publishing.contents import pages

pytestmark = pytest.mark.browser
PHONE = {"width": 375, "height": 700}
LESSONS = [page.name for page in pages() if page.file.suffix == ".ipynb"]
PROSE = """() => {
    const article = document.querySelector("article").cloneNode(true);
    const notProse = "pre, code, script, mjx-container, .unit";
    article.querySelectorAll(notProse).forEach((each) => each.remove());
    return article.textContent;
}"""


# Whatever reaches past the screen's edge, or hides a part of itself behind a scroll bar.
CUT_OFF = """() => [...document.querySelectorAll(
    "article :is(table, pre, img, mjx-math, .eqno, div.math, .ratebook-table, svg)"
)].filter((each) => {
    const {left, right, width} = each.getBoundingClientRect();
    const scrolls = (box) =>
        getComputedStyle(box).overflowX !== "visible" && box.scrollWidth > box.clientWidth + 1;
    const outside = left < 0 || right > innerWidth;
    return width && (outside || scrolls(each.parentElement) || scrolls(each));
}).map((each) => `${each.tagName}: ${each.parentElement.textContent.trim().slice(0, 60)}`)"""
# The text of a table that is too close in brightness to what lies behind it.
FAINT = """() => [...document.querySelectorAll(
    "article :is(td, th, caption, .verdict)"
)].filter((each) => {
    const brightness = (colour) => {
        const [red, green, blue] = colour.match(/[\\d.]+/g).map(Number);
        return 0.3 * red + 0.59 * green + 0.11 * blue;
    };
    let behind = each;
    while (getComputedStyle(behind).backgroundColor === "rgba(0, 0, 0, 0)") {
        behind = behind.parentElement;
    }
    const ink = brightness(getComputedStyle(each).color);
    return Math.abs(ink - brightness(getComputedStyle(behind).backgroundColor)) < 125;
}).map((each) => each.textContent)"""


@pytest.mark.parametrize(
    "name", [*(page.name for page in pages()), "code/analysis.valuation.measures"]
)
def test_a_page_renders_in_full_on_a_dark_phone(visit, name):
    page = visit(f"{name}.html", viewport=PHONE, color_scheme="dark")
    page.evaluate("document.querySelectorAll('article details').forEach((d) => d.open = true)")
    page.evaluate("() => window.fitted")
    page.evaluate("() => new Promise((done) => setTimeout(requestAnimationFrame, 50, done))")
    assert not page.evaluate(CUT_OFF)
    assert not page.evaluate(FAINT)
    assert page.locator("article .math:not(:has(mjx-container)), mjx-merror").count() == 0
    unrendered = r"\\[a-zA-Z]{2,}|\$\$|\$[^$\s]+\$|\{[a-z:-]+\}`|\*\*|\]\(|generated:|\bnan\b"
    assert not re.findall(unrendered, page.evaluate(PROSE))
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    for image in page.locator("article img").all():
        assert image.evaluate("image => image.naturalWidth") > 0
        assert len(image.get_attribute("alt").split()) >= 5
        assert "dark-figure" in image.evaluate("image => getComputedStyle(image).filter")


def test_every_page_is_under_two_megabytes_with_its_images(site):
    sizes = {}
    for path in site.rglob("*.html"):
        images = re.findall(r'<img[^>]* src="(?!data:)([^"]+)"', path.read_text(encoding="utf-8"))
        files = [path, *(path.parent / image for image in images if "_images" in image)]
        sizes[path.relative_to(site).as_posix()] = sum(file.stat().st_size for file in files)
    assert "book/meng.html" in sizes
    assert not {name: size for name, size in sizes.items() if size >= 2_000_000}


def test_no_link_is_broken(site):
    @cache
    def anchors(path):
        return set(re.findall(r'\bid="([^"]+)"', path.read_text(encoding="utf-8")))

    broken = []
    for path in [*site.glob("**/book/**/*.html"), *site.glob("code/*.html")]:
        addresses = re.findall(r'<a\s[^>]*?\bhref="([^"]*)"', path.read_text(encoding="utf-8"))
        for link in {urlsplit(unescape(each)) for each in addresses}:
            target = (path.parent / unquote(link.path)).resolve() if link.path else path
            if not link.scheme and (
                not target.exists() or (link.fragment and link.fragment not in anchors(target))
            ):
                broken.append((path.name, link.geturl()))
    assert not broken


def test_the_site_carries_its_own_licence_and_those_of_its_scripts(visit, site):
    links = visit("book/glossary.html").locator("footer a[href*=licences]").all()
    texts = [(site / "book" / link.get_attribute("href")).read_text("utf-8") for link in links]
    for words in ("GNU GENERAL PUBLIC LICENSE", "Interactive Data Lab", "Mike Bostock", "Apache"):
        assert any(words in text for text in texts)
    assert "Mike Bostock" in (site / "_static" / "sliders-with-vega.js").read_text("utf-8")


@pytest.mark.parametrize("name", LESSONS)
def test_a_figure_holds_its_picture_and_its_caption(site, name):
    soup = BeautifulSoup((site / f"{name}.html").read_text(encoding="utf-8"), "html.parser")
    links = {link["href"] for link in soup.select('article a[href^="#figure-"]')}
    assert links and not soup.select(".ratebook-caption")
    for link in links:
        figure = soup.select_one(f"figure{link}")
        assert len(figure.select("img")) == 1
        assert figure.figcaption.get_text().strip().startswith(f"Figure {link.split('-')[1]}.")


def test_a_link_to_a_figure_shows_all_of_it_and_no_code_is_cut_off(visit):
    page = visit("book/meng.html", viewport={"width": 1280, "height": 800}, reduced_motion="reduce")
    page.evaluate("() => window.fitted")
    page.get_by_role("link", name="Figure 2").first.click()
    expect(page.locator("#figure-2")).to_be_in_viewport(ratio=1)
    page.evaluate("document.querySelectorAll('article details').forEach((d) => d.open = true)")
    assert not [each for each in page.evaluate(CUT_OFF) if each.startswith("PRE")]


def test_in_the_dark_a_figure_keeps_its_colours_and_swaps_black_for_white(visit):
    page = visit("book/index.html", viewport=PHONE, color_scheme="dark")
    swatches = Image.new("RGB", (300, 10))
    for at, colour in enumerate([ORANGE, RED, "white"]):
        swatches.paste(colour, (100 * at, 0, 100 * at + 100, 10))
    swatches.save(file := io.BytesIO(), "png")
    image = page.locator("img.verdict-figure")
    address = f"data:image/png;base64,{base64.b64encode(file.getvalue()).decode()}"
    image.evaluate("(image, address) => { image.src = address; return image.decode(); }", address)
    shown = Image.open(io.BytesIO(image.screenshot())).convert("RGB")
    orange, red, white = (shown.getpixel((shown.width * at // 6, 5)) for at in (1, 3, 5))
    assert orange == pytest.approx(ImageColor.getrgb(ORANGE), abs=5)
    assert red == pytest.approx(ImageColor.getrgb(RED), abs=5)
    assert max(white) < 30


def test_a_chapter_has_one_title_in_the_sidebar_on_the_front_page_and_on_its_own(site):
    def soup(name):
        return BeautifulSoup((site / f"{name}.html").read_text(encoding="utf-8"), "html.parser")

    front = soup("book/index")
    for name in LESSONS:
        title = soup(name).select_one("article h1").get_text().removesuffix("#")
        link = f'a[href="{name.removeprefix("book/")}.html"]'
        for place in (".bd-docs-nav", ".ratebook-chapters"):
            assert front.select_one(f"{place} {link}").get_text() == title


def test_a_solution_unfolds(visit):
    solution = visit("book/meng.html").locator("details.ratebook-solution").first
    expect(solution.locator("pre").first).to_be_hidden()
    solution.get_by_text("Show the solution").click()
    expect(solution.locator("pre").first).to_be_visible()


@pytest.mark.parametrize("name", ["book/index", *LESSONS])
def test_a_chapter_has_sliders_and_each_redraws_its_figure(visit, name):
    figures = visit(f"{name}.html").locator(".ratebook-sliders").all()
    assert figures
    for figure in figures:
        expect(figure).to_have_class("ratebook-sliders live")
        for slider in figure.locator("input[type=range]").all():
            before = figure.locator("svg").inner_html()
            value = slider.input_value()
            at_start = slider.evaluate("slider => Number(slider.value) === Number(slider.min)")
            slider.press("End" if at_start else "Home")
            expect(figure.locator("svg")).not_to_have_js_property("innerHTML", before)
            slider.fill(value)  # At its end, one slider may leave another with nothing to move.
            expect(figure.locator("svg")).to_have_js_property("innerHTML", before)


def test_the_claims_filter(visit):
    page = visit("book/claims.html")
    shown = page.locator("tr[data-verdict]:not([hidden])")
    page.select_option("[name=source]", "chen")
    page.select_option("[name=verdict]", "misprint")
    expected = [claim.id for claim in select(["chen"]) if claim.verdict == "misprint"]
    assert shown.evaluate_all("rows => rows.map((row) => row.id)") == expected
    page.select_option("[name=verdict]", "")
    page.fill("[name=find]", "1,092.463")
    expect(shown).to_have_id("chen.down.predicted")


def test_a_claims_link_leads_on_to_its_section_and_code(visit):
    page = visit("book/claims.html#chen.duration")
    page.locator("tr:target").get_by_role("link", name="macaulay_duration").click()
    expect(page.locator(":target")).to_contain_text("def macaulay_duration")
    page.go_back()
    page.locator("tr:target").get_by_role("link", name="The table").click()
    expect(page.locator(":target > h2")).to_contain_text("The table")


def test_the_claims_read_without_javascript_and_download(visit, site):
    page = visit("book/claims.html", java_script_enabled=False)
    ids = [claim.id for claim in select(())]
    expect(page.locator("tr[data-verdict]:visible")).to_have_count(len(ids))
    expect(page.locator(".claim-filters")).to_be_hidden()
    target = page.get_by_text("Download the table").get_attribute("href")
    with (site / "book" / target).open(encoding="utf-8-sig") as file:
        assert [row["id"] for row in csv.DictReader(file)] == ids
