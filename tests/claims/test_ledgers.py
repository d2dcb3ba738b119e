from dataclasses import replace
from decimal import Decimal
from functools import cache

import pytest

from analysis import paths
from analysis.claims import verify
from analysis.claims.judge import Judge
from analysis.claims.ledger import load_ledger
from analysis.errors import InputError
from analysis.studies import catalog
from analysis.studies.catalog import SOURCES, study
from analysis.studies.evidence import Near, Number, Rounding, Slip
from analysis.studies.inputs import input_file

each_source = pytest.mark.parametrize("source", SOURCES)
pytestmark = pytest.mark.xdist_group("ledgers")


@cache
def evidence_on(source):
    return study(source).evidence(study(source).Inputs.published())


def judge_of(source):
    notes = input_file(source)
    return Judge(
        load_ledger(source).claims, evidence_on(source), notes["inferred"] | notes["unpublished"]
    )


def last_digit(claim):
    return Decimal(1).scaleb(claim.number.as_tuple().exponent)


@each_source
def test_every_recorded_verdict_is_reached(source):
    judge, claims = judge_of(source), load_ledger(source).claims
    assert {c.id: judge(c).verdict for c in claims} == {c.id: c.verdict for c in claims}, (
        f"Run `ratebook verify {source}`, which says what to mend."
    )


@each_source
def test_no_evidence_lacks_a_claim(source):
    assert set(evidence_on(source)) == {claim.name for claim in load_ledger(source).claims}, (
        f"Run `ratebook verify {source}`, which says what to mend."
    )


@each_source
def test_no_agreement_or_named_cause_survives_moving_the_print_by_a_tenth(source):
    judge, verdicts = judge_of(source), {}
    for claim in load_ledger(source).claims:
        found = evidence_on(source)[claim.name]
        reasons = [getattr(found, "diagnosis", None), *found.supports]
        replayed = any(isinstance(reason, Slip | Near) for reason in reasons)
        if claim.number is not None and (replayed or claim.verdict in ("reproduced", "rounding")):
            # A tenth of zero, or of a single digit, would leave the print as it was.
            step = max((abs(claim.number) / 10).quantize(claim.number), last_digit(claim))
            for moved in (claim.number + step, claim.number - step):
                verdict = judge(replace(claim, printed=f"{moved:f}")).verdict
                verdicts[claim.id, moved] = verdict in ("reproduced", "rounding", claim.verdict)
    assert verdicts
    assert [moved for moved, survived in verdicts.items() if survived] == []


@each_source
def test_the_last_digit_of_every_reproduced_or_replayed_number_matters(source):
    judge, tried = judge_of(source), 0
    for claim in load_ledger(source).claims:
        found = evidence_on(source)[claim.name]
        if isinstance(found, Number) and (
            claim.verdict == "reproduced" or isinstance(found.diagnosis, Rounding | Slip)
        ):
            moved = replace(claim, printed=f"{claim.number + 2 * last_digit(claim):f}")
            assert not judge(moved).as_recorded, claim.id
            tried += 1
    assert tried


@each_source
def test_every_rounding_gives_our_value_once_it_is_taken_out(source):
    for claim in load_ledger(source).claims:
        if claim.verdict == "rounding":
            found = evidence_on(source)[claim.name]
            assert found.diagnosis.unrounded == pytest.approx(found.value, rel=1e-9), claim.id


def test_a_table_keeps_its_printed_digits():
    claims = {claim.id: claim for claim in load_ledger("chen").claims}
    cell = claims["chen.table.year-4.weighted"]
    assert (cell.printed, cell.cause) == ("235.20", "chen.table.year-2.weighted")
    assert "chen.table.total.flow" not in claims


@pytest.mark.parametrize(
    ("old", "new", "mend"),
    [
        ("id: price,", "id: duration,", "declared twice"),
        ("verdict: misprint", "verdict: missprint", "Did you mean 'misprint'"),
        ("severity: detail", "severity: details", "Did you mean 'detail'"),
        ("severity: detail", "", "Add `severity: conclusion`"),
        ("printed: 4.99", "prnted: 4.99", "claim duration: .* Did you mean 'printed'"),
        ("printed: 4.99,", "", "Add `printed: ...`"),
        ("printed: 4.99", "printed: 4.99 years", "put the unit under `unit`"),
        ("printed: 4.99", "printed: [4.99]", "must be text"),
        ("id: price,", "id: [price],", "needs a name under `id`"),
        ("flow: Cash flow", "flow: []", "needs a description"),
        ("  holds:", "  hold:", "Did you mean 'holds'"),
        ("  rows:", "  row:", "Did you mean 'rows'"),
        ("year-3.weighted:", "year-3.weigted:", "Did you mean 'year-3.weighted'"),
        ("year-3: [", "year-2: [", r"line \d+ repeats the key year-2"),
        ("cause: up.change", "cause: duration", "must be a finding"),
        ("cause: up.change", "cause: up.chang", "Did you mean 'chen.up.change'"),
        ("year 1, 80, 74.07, 74.07", "year 1, 80, 74.07", "its label and 3 prints"),
        ("- {id: price,", "# {id: price,", "evidence on price, .* Add the claim there"),
    ],
)
def test_a_mistake_in_a_ledger_names_the_file_and_the_mend(edit_data, old, new, mend):
    edit_data("claims/chen.yml", old, new)
    with pytest.raises(InputError, match=mend) as raised:
        verify("chen")
    assert "data/claims/chen.yml" in str(raised.value)


def test_a_ledger_in_another_encoding_is_refused(edit_data):
    path = paths.DATA / "claims" / "chen.yml"
    path.write_bytes(path.read_text(encoding="utf-8").encode("gb18030"))
    with pytest.raises(InputError, match=r"chen\.yml is not UTF-8"):
        verify("chen")


def test_a_claim_without_evidence_names_the_study(edit_data):
    added = "- {id: new, location: a, description: b, printed: 1}\n    - {id: price,"
    edit_data("claims/chen.yml", "- {id: price,", added)
    (judgement,) = verify("chen.new")
    assert not judgement.as_recorded
    assert "analysis/studies/chen/" in judgement.evidence


@pytest.mark.parametrize("targets", [(), ("sixth",)])
def test_a_ledger_left_off_the_list_is_noticed(edit_data, targets):
    (paths.DATA / "claims" / "sixth.yml").touch()
    with pytest.raises(InputError, match=r"to SOURCES in analysis/studies/catalog\.py"):
        verify(*targets)


def test_a_listed_source_without_its_files_names_each(edit_data, monkeypatch):
    monkeypatch.setattr(catalog, "SOURCES", (*SOURCES, "sixth"))
    monkeypatch.setattr(catalog, "CHAPTERS", (*SOURCES, "sixth"))
    with pytest.raises(InputError, match=r"no data/claims/sixth\.yml"):
        verify("sixth")
    (paths.DATA / "claims" / "chen.yml").rename(paths.DATA / "claims" / "sixth.yml")
    with pytest.raises(InputError, match="no analysis/studies/sixth/"):
        verify("sixth")
    with pytest.raises(InputError, match=r"no data/inputs/sixth\.yml"):
        input_file("sixth")


def test_the_result_is_a_list_that_makes_a_table():
    judgements = verify("chen.up")
    frame = judgements.to_frame()
    assert list(frame.index) == [judgement.claim.id for judgement in judgements]
    assert frame.loc["chen.up.change", "severity"] == "detail"
    assert "912.895" in judgements._repr_html_()


@pytest.mark.parametrize("chapter", ["meng", None])
def test_inputs_copied_from_another_study_are_noticed(monkeypatch, chapter):
    monkeypatch.setattr(study("chen").Inputs, "chapter", chapter)
    with pytest.raises(InputError, match=r'analysis/studies/chen/ .* `chapter = "chen"`'):
        verify("chen")


def test_a_bare_number_is_not_evidence(monkeypatch):
    monkeypatch.setattr(study("chen"), "evidence", lambda inputs: {"duration": 4.99})
    with pytest.raises(InputError, match=r"analysis/studies/chen/ .* duration .* Number\("):
        verify("chen")


def test_a_misspelt_list_of_missing_inputs_is_noticed(edit_data):
    edit_data("inputs/loan-oas.yml", "unpublished:", "unpublishd:")
    with pytest.raises(InputError, match=r"inputs/loan-oas\.yml: .* Did you mean 'unpublished'"):
        input_file("loan-oas")
