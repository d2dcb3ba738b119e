"""The table of claims, the links to the code, and the report on a user's paper, in a browser."""

import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import expect

from analysis import paths
from analysis.claims.audit import select
from analysis.papers import verify_paper

pytestmark = pytest.mark.browser

SHOWN = "tr[data-verdict]:not([hidden])"
PHONE = {"viewport": {"width": 360, "height": 740}}


def soup(path):
    return BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")


def test_back_undoes_one_filter_at_a_time(visit):
    page = visit("book/claims.html")
    page.select_option("[name=source]", "chen")
    page.locator("[name=find]").press_sequentially("4.99")
    assert page.url.endswith("claims.html?source=chen&find=4.99")
    page.locator('[id="chen.duration"]').get_by_role("link", name="Report").click()
    page.wait_for_url("**/reports/chen.html")
    page.go_back()
    expect(page.locator("[name=find]")).to_have_value("4.99")
    expect(page.locator('[id="chen.size"]')).to_be_hidden()
    page.go_back()
    expect(page.locator(SHOWN)).to_have_count(len(select(["chen"])))
    page.go_back()
    expect(page.locator(SHOWN)).to_have_count(len(select(())))
    expect(page.locator("[name=source]")).to_have_value("")


def test_a_view_that_is_sent_shows_the_severity_and_leads_to_the_finding(visit):
    page = visit("book/claims.html?severity=result&verdict=nonsense")
    expected = [claim.id for claim in select(()) if claim.severity == "result"]
    assert page.locator(SHOWN).evaluate_all("rows => rows.map((row) => row.id)") == expected
    row = page.locator('[id="loan-oas.oas"]')
    expect(row).to_contain_text("severity: result")
    row.get_by_role("link", name="Finding").click()
    expect(page.get_by_role("heading", name="spread cannot be 158 bp")).to_be_in_viewport()


def test_a_link_to_a_claim_wins_over_a_filter_that_hides_it(visit):
    page = visit("book/claims.html?source=meng#chen.duration")
    expect(page.locator('[id="chen.duration"] details[open]')).to_be_in_viewport()
    assert page.url.endswith("claims.html#chen.duration")


def test_every_row_leads_to_its_report_chapter_and_code(site):
    links = [
        row.select(".claim-links a") for row in soup(site / "book/claims.html").select("tr[id]")
    ]
    assert [len(each) for each in links] == [3] * len(select(()))
    targets = {tuple(link["href"].partition("#")[::2]) for each in links for link in each}
    for page in {page for page, _ in targets}:
        text = (site / "book" / page).read_text(encoding="utf-8")
        assert not [at for name, at in targets if name == page and at and f'id="{at}"' not in text]


def test_no_link_in_the_api_reference_points_at_the_top_of_a_file(site):
    pages = [page.read_text(encoding="utf-8") for page in (site / "book/manual/api").glob("*.html")]
    assert any("analysis.calculators.risk.html#line-" in page for page in pages)
    assert not any('#line-1"' in page for page in pages)


@pytest.mark.parametrize("name", ["claims", "chen", "yang-cheng"])
def test_a_phone_shows_every_verdict(visit, name):
    page = visit(f"book/{name}.html", **PHONE)
    page.evaluate("window.fitted")
    assert_verdicts_fit(page)


def test_a_phone_shows_every_verdict_of_a_papers_report(browser, tmp_path):
    text = (paths.DATA / "examples" / "bank-paper.yml").read_text(encoding="utf-8")
    text = text.replace("printed: 4.60", "printed: 4,600,000,000.00\n    unit: dollars")
    text = text.replace("compute: plan.objective", "compute: 1e9 * plan.objective")
    (tmp_path / "paper.yml").write_text(text, encoding="utf-8")
    verify_paper(tmp_path / "paper.yml").write_report(tmp_path / "report.html")
    with browser.new_page(**PHONE) as page:
        page.goto((tmp_path / "report.html").as_uri())
        assert_verdicts_fit(page)


def assert_verdicts_fit(page):
    edges = page.locator("td .verdict").evaluate_all(
        "all => all.map((each) => each.getBoundingClientRect().right)"
    )
    assert 0 < max(edges) <= PHONE["viewport"]["width"]
