"""The Chinese edition of the built site. No test here needs a passage to be translated."""

import re

import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import expect

from analysis.publishing.single_page import printed_pages

pytestmark = pytest.mark.browser


def article(folder, page):
    html = (folder / f"{page}.html").read_text(encoding="utf-8")
    return BeautifulSoup(html[html.index("<article") : html.index("</article>")], "html.parser")


@pytest.mark.parametrize("page", [page.name for page in printed_pages("zh")])
def test_both_editions_have_the_same_anchors_code_mathematics_and_numbers(site, page):
    def essentials(body):
        for script in body.select("script, style, svg"):
            script.decompose()
        return {
            "anchors": [each["id"] for each in body.select("section[id], figure[id], tr[id]")],
            "code": [each.text for each in body.select(".cell_input pre, .highlight-python pre")],
            "mathematics": sorted(each.text.split() for each in body.select(".math")),
            "numbers": set(re.findall(r"\d+(?:,\d{3})*\.\d+", body.get_text(" "))),
        }

    english, chinese = (essentials(article(folder, page)) for folder in (site, site / "zh"))
    chinese["code"] = [code.replace(', language="zh"', "") for code in chinese["code"]]
    assert english == chinese


def test_the_switch_keeps_the_page_and_the_section(visit):
    page = visit("book/chen.html#exercise-2")
    expect(page.locator("a.ratebook-language")).to_be_in_viewport(ratio=1)
    page.locator("a.ratebook-language").click()
    expect(page).to_have_url(re.compile(r"/zh/book/chen.html#exercise-2$"))
    expect(page.locator("html")).to_have_attribute("lang", "zh-CN")
    page.wait_for_load_state()
    page.locator("#what-to-remember").evaluate("each => each.scrollIntoView({behavior: 'instant'})")
    page.locator("a.ratebook-language").dispatch_event("click")
    expect(page).to_have_url(re.compile(r"\d/book/chen.html#what-to-remember$"))


def test_the_old_summary_leads_to_the_chinese_findings(visit):
    expect(visit("book/findings-zh.html")).to_have_url(re.compile(r"/zh/book/findings.html$"))


def test_a_link_to_an_english_page_says_so(site):
    links = article(site / "zh", "book/index").select('a[href^="manual/"]')
    says = {link["href"]: link.text.endswith("（英文）") for link in links}
    assert says["manual/verify.html"] and not says["manual/install.html"]


def test_a_question_finds_what_its_term_finds(visit):
    page = visit("zh/search.html")
    found = "(query) => search(query).map((result) => result.url)"
    assert page.evaluate(found, "什么是凸性？") == page.evaluate(found, "凸度") != []
