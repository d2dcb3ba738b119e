import re

import pytest
from playwright.sync_api import expect

from analysis.claims.audit import select

pytestmark = pytest.mark.browser
ADDRESSES = "(query) => search(query).map((result) => result.url)"


@pytest.fixture
def found(visit):
    page = visit("search.html")
    return lambda query: page.evaluate(ADDRESSES, query)


def test_ordinary_queries_find_their_page_among_the_first_ten(found):
    expected = {
        "Redington": "meng",
        "IRRBB": "supervisor",
        "EVE": "supervisor",
        "immunisation": "meng",
        "OAS": "loan-oas",
        "Hull White tree": "loan-oas",
        "m-vector": "yang-cheng",
        "prepayments": "wang-zhang",
        "What is Macaulay duration?": "chen",
        "DV01": "price-list",
        "linear program": "meng",
        "久期": "glossary",
        "利率风险的凸度": "glossary",
        "孟生旺": "bibliography",
        "modified_duration": "manual/api/valuation",
    }
    missed = {
        query: found(query)[:10]
        for query, page in expected.items()
        if not any(url.startswith(f"book/{page}.html") for url in found(query)[:10])
    }
    assert not missed


def test_the_lesson_that_teaches_a_word_comes_first(found):
    expected = {
        "duration": "chen",
        "immunization": "meng",
        "convexity": "chen",
        "yield curve": "primer",
        "M-vector": "yang-cheng",
        "OAS": "loan-oas",
        "accrued interest": "price-list",
        "install": "manual/install",
        "modified_duration": "manual/api/valuation",
    }
    first = {query: found(query)[0].partition(".html")[0] for query in expected}
    assert first == {query: f"book/{page}" for query, page in expected.items()}


@pytest.mark.parametrize("question", ["久期是什么", "什么是久期？", "如何计算久期", "久期的定义"])
def test_a_chinese_question_finds_what_its_term_finds(found, question):
    assert set(found(question)) == set(found("久期")) != set()


def test_no_excerpt_shows_tex(visit):
    lessons = visit("search.html").evaluate("SEARCH_INDEX.filter((each) => each.lesson)")
    assert len(lessons) > 100
    assert not [
        each["url"]
        for each in lessons
        if re.search(r"\\([a-mo-z(\[])|(?<![a-z]{2})_\{", each["text"])
    ]


@pytest.mark.parametrize(
    ("one", "other"),
    [("immunisation", "immunization"), ("programme", "program"), ("1,092.463", "１０９２．４６３")],
)
def test_two_ways_to_write_a_query_find_the_same(found, one, other):
    assert found(one) == found(other) != []


def test_a_short_word_or_a_number_is_not_found_inside_another(visit):
    page = visit("search.html")
    matches = "([query, text]) => requirements(query).every((each) => plain(text).match(each))"
    assert not page.evaluate(matches, ["EVE", "every level, even so"])
    assert not page.evaluate(matches, ["56.27", "456.27"])
    assert page.evaluate(matches, ["EVE", "the economic value of equity"])


def test_every_printed_number_leads_to_its_claim(visit):
    printed = {claim.id: claim.printed for claim in select(()) if claim.number is not None}
    missing = visit("search.html").evaluate(
        """(printed) => Object.entries(printed).filter(
            ([id, number]) => !search(number).some(({url}) => url === `book/claims.html#${id}`)
        )""",
        printed,
    )
    assert len(printed) > 300
    assert not missing


def test_a_reader_follows_a_number_from_the_search_page_to_its_row(visit):
    page = visit("search.html?q=456.27")
    first = page.locator("#search-results li").first
    expect(first.locator("mark").first).to_contain_text("456.27")
    first.get_by_role("link").click()
    expect(page.locator("tr:target")).to_have_attribute("data-printed", "456.27")


def test_a_query_stays_text_and_may_find_nothing(visit):
    page = visit("search.html")
    page.locator(".bd-search-container input[name=q]").fill("<b>zzzz[*")
    expect(page.locator("#search-results")).to_contain_text("Nothing matches")
