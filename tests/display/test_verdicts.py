import re

import pytest

from analysis.claims.findings import findings
from analysis.display import show_comparison, show_findings
from analysis.display.prose import collected
from analysis.display.verdicts import judged
from analysis.publishing.site import claim_pages
from analysis.studies import chen, loan_oas

pytestmark = pytest.mark.xdist_group("verdict-pages")


def shown(function, *arguments):
    with collected() as outputs:
        function(*arguments)
    return "\n".join(text for _, text in outputs)


def test_a_chapter_lists_what_matters_and_links_to_the_rest():
    text = shown(show_findings, loan_oas.Inputs.published())
    assert text.index("far less than") < text.index("158") < text.index("state prices discount")
    found = findings(judged("loan-oas"))
    assert text.count("<details") == sum(finding.matters for finding in found) < len(found)
    assert text.count(" open>") == sum(finding.kind == "conclusion" for finding in found) > 0
    report = claim_pages.report("loan-oas")
    for detail in (r"e^{-b_0\,\Delta t}", "loan_oas.checks.tree_risk", "loan-oas.j-max"):
        assert detail in report and detail not in text
    assert "(reports/loan-oas.md)" in text


def test_other_inputs_are_never_set_against_the_print():
    inputs = chen.Inputs.published().changed(years=9)
    text = shown(show_findings, inputs) + shown(show_comparison, inputs, "duration")
    assert not re.search(r"\d|reproduced", text)


def test_a_fault_of_our_copy_is_not_counted_against_the_authors():
    kinds = {finding.root.claim.name: finding.kind for finding in findings(judged("chen"))}
    assert (kinds["equation-3"], kinds["formula-p0"]) == ("our copy", "detail")
    assert "chen.equation-3" in claim_pages.lesser_findings("our", "copy")
    assert "chen.equation-3" not in claim_pages.lesser_findings("detail")


@pytest.mark.parametrize("kind", ["conclusion", "result"])
def test_every_finding_that_matters_is_written_up(kind):
    found = [f.root.claim for f in findings(claim_pages.everything()) if f.kind == kind]
    assert found
    for claim in found:
        assert claim.write_up, f"Add a write_up to {claim.name} in data/claims/{claim.source}.yml."


def test_a_detail_changes_no_result_by_one_per_cent():
    for finding in findings(claim_pages.everything()):
        for each in (finding.root, *finding.followers):
            # A misprint changes no result, since the source computed with the right value.
            is_result = each.verdict != "misprint" and each.claim.number and each.recomputed
            if finding.kind == "detail" and is_result:
                assert float(each.claim.number) == pytest.approx(each.recomputed, rel=0.01)
