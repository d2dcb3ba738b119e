"""The pages that come from the ledger, as Markdown with HTML inside."""

import base64
from collections.abc import Iterator, Mapping, Sequence
from html import escape

from docutils.nodes import make_id

from analysis.claims import Judgement
from analysis.claims.findings import (
    HEADINGS,
    KINDS,
    Finding,
    by_source,
    count_in_words,
    counts_by_source,
    findings,
    findings_in_words,
    tally,
    tally_findings,
)
from analysis.claims.ledger import SEVERITIES, VERDICTS, load_ledger
from analysis.claims.report import function_name
from analysis.display.figures import png
from analysis.display.tables import Cell, table_html, text_cell
from analysis.display.verdict_bars import verdict_bars
from analysis.display.verdicts import (
    claim_cells,
    finding_in_full,
    findings_in_brief,
    folded,
    judged,
    paragraph,
    title,
)
from analysis.studies.catalog import SOURCES, study
from analysis.studies.inputs import input_file

_INTRODUCTIONS = {
    "detail": (
        "A misprinted figure may itself be far off, but none of these faults changes a conclusion, "
        "or moves a result by as much as 1%."
    ),
    "our copy": (
        "We worked from a text copy, and these faults may not be in the original. We do not count "
        "them against the source."
    ),
    "unverifiable": "We have no independent way to confirm or refute these claims.",
}


def everything() -> list[Judgement]:
    return [judgement for source in SOURCES for judgement in judged(source)]


def verdict_figure() -> str:
    counts = {load_ledger(source).name: counts_by_source(judged(source))[0] for source in SOURCES}
    image = base64.b64encode(png(verdict_bars(counts))).decode()
    pairs = [(name, count["reproduced"], count["claims"]) for name, count in counts.items()]
    shares = "; ".join(f"{name}, {reproduced} of {total}" for name, reproduced, total in pairs)
    return (
        f'<img class="verdict-figure" src="data:image/png;base64,{image}" width="640" '
        f'alt="Bars of verdicts by source. Claims reproduced: {escape(shares)}.">\n\n'
        + count_in_words(everything())
    )


def verdict_counts() -> str:
    """Tables of the claims by verdict, and of the findings by how much they matter."""
    groups = by_source(everything())
    names = [load_ledger(source).name if source in SOURCES else "All" for source in groups]

    def table(heading: str, counts: list[dict[str, int]], labels: Mapping[str, str]) -> str:
        rows = [
            [text_cell(label), *((str(count[key]), "number") for count in counts)]
            for key, label in labels.items()
        ]
        return table_html([heading, *names], rows)

    verdicts = [tally(group) | {"total": len(group)} for group in groups.values()]
    kinds = [tally_findings(group) for group in groups.values()]
    return "\n\n".join(
        [
            table("Findings", kinds, {kind: HEADINGS[kind] for kind in KINDS[:-1]}),
            table("Claims", verdicts, {key: key.capitalize() for key in verdicts[0]}),
        ]
    )


def findings_summary() -> str:
    return f"{count_in_words(everything())} {findings_in_words(everything())}"


def ranked_findings(kind: str) -> str:
    """The findings of every source that change a `conclusion`, or a `result`, in full."""
    found = [finding for finding in findings(everything()) if finding.kind == kind]
    return "\n\n".join(_headed(finding, _source_link(finding)) for finding in found) or "None."


def lesser_findings(*kind: str) -> str:
    """The findings of one of the other kinds, such as `our copy`, folded under each source."""
    folds = []
    for source in SOURCES:
        if found := [f for f in findings(judged(source)) if f.kind == " ".join(kind)]:
            summary = f"{escape(load_ledger(source).name)} ({len(found)})"
            folds.append(folded(summary, findings_in_brief(found)))
    return '<div class="finding-folds">\n' + "\n".join(folds) + "\n</div>"


def report(source: str) -> str:
    """Everything that we found in one source: the headline, then each finding, gravest first."""
    ledger, judgements, ids = load_ledger(source), judged(source), source
    sections = [
        ledger.citation,
        f"## What holds\n\n{ledger.holds}",
        f"## What does not\n\n{ledger.fails}",
        f"## Which conclusions survive\n\n{ledger.survives}",
        f"## The findings\n\n{count_in_words(judgements)} {findings_in_words(judgements)}",
        f"The [method](../method.md#how-verdicts-are-reached) defines these terms, and the "
        f"[chapter](../{ids}.ipynb) works through the source step by step. The evidence is "
        f"gathered by `{study(source).evidence.__module__}.evidence`.",
    ]
    for kind in KINDS:
        if found := [finding for finding in findings(judgements) if finding.kind == kind]:
            sections.append(f"## {HEADINGS[kind]}")
            if found[0].matters:
                sections += [f"{_anchor(finding)}\n\n{_headed(finding, '')}" for finding in found]
            else:
                sections.append(_INTRODUCTIONS[kind])
                sections += [_anchor(finding) + findings_in_brief([finding]) for finding in found]
    if read := [j for j in judgements if j.verdict == "reproduced" and j.claim.explanation]:
        items = [
            paragraph(
                f"{escape(j.claim.printed)}.",
                f"{escape(j.claim.explanation)} <code>{j.claim.id}</code>",
            )
            for j in read
        ]
        sections += ["## How we read some claims that hold", *items]
    return "\n\n".join(sections)


def _anchor(finding: Finding) -> str:
    return f'<div class="finding-anchor" id="{_anchor_name(finding)}"></div>'


def _anchor_name(finding: Finding) -> str:
    return f"finding-{finding.root.claim.name}"


def _headed(finding: Finding, lead: str) -> str:
    return f"### {title(finding)}\n\n{finding_in_full(finding, lead)}"


def _source_link(finding: Finding) -> str:
    source = finding.root.claim.source
    return f"[{load_ledger(source).name}](reports/{source}.md)"


def all_claims() -> str:
    """Every claim in one table. `claims.js` brings the filters to life."""
    judgements = everything()
    names = {source: load_ledger(source).name for source in SOURCES}
    filters = (
        f'<form class="claim-filters screen-only" autocomplete="off" hidden>'
        f"{_select('source', SOURCES, names)}{_select('verdict', VERDICTS)}"
        f"{_select('severity', SEVERITIES)}"
        "<label>Printed number or words "
        '<input type="search" name="find"></label>'
        f'<output data-words="{{shown}} of {len(judgements)} claims"></output></form>'
    )
    attributes = [
        {
            "id": j.claim.id,
            "data-source": j.claim.source,
            "data-verdict": j.verdict,
            "data-severity": j.claim.severity or "",
            "data-printed": j.claim.printed,
        }
        for j in judgements
    ]
    finding_of = {j.claim.id: f for f in findings(judgements) for j in (f.root, *f.followers)}
    rows = [_row(j, finding_of.get(j.claim.id)) for j in judgements]
    return (
        filters
        + "\n\n"
        + table_html(["Claim", "Printed", "Ours", "Verdict"], rows, row_attributes=attributes)
    )


def input_gaps() -> str:
    rows = [
        [
            text_cell(load_ledger(source).name),
            (f"<code>{escape(name)}</code><br>{kind}", "text"),
            text_cell(note),
        ]
        for source in SOURCES
        for kind in ("inferred", "unpublished")
        for name, note in input_file(source)[kind].items()
    ]
    return table_html(["Source", "Input", "Why"], rows)


def table_functions() -> str:
    """The functions behind each table that a source prints."""
    tables: dict[tuple[str, str], dict[str | None, None]] = {}
    for judgement in everything():
        claim = judgement.claim
        if any(word in claim.location.lower() for word in ("table", "sheet")):
            tables.setdefault((claim.source, claim.location), {})[function_name(judgement)] = None
    rows = [
        [
            text_cell(f"{source}: {location}"),
            ("<br>".join(f"<code>{n}</code>" for n in names), "text"),
        ]
        for (source, location), names in tables.items()
    ]
    return table_html(["Table", "Functions"], rows)


def _select(name: str, choices: Sequence[str], labels: Mapping[str, str] | None = None) -> str:
    options = "".join(
        f'<option value="{choice}">{escape(labels[choice]) if labels else choice}</option>'
        for choice in choices
    )
    return (
        f'<label>{name.capitalize()} <select name="{name}">'
        f'<option value="">all</option>{options}</select></label>'
    )


def _row(judgement: Judgement, finding: Finding | None) -> list[Cell]:
    claim = judgement.claim
    cause = f" Cause: <code>{claim.cause}</code>." if claim.cause else ""
    named = (
        f"{escape(claim.description)}<br><code>{claim.id}</code>"
        f'<details class="screen-only"><summary>{escape(claim.location)}</summary>'
        f"<p>{escape(claim.explanation)} {escape(judgement.evidence)}{cause}</p></details>"
        f'<div class="claim-links screen-only">{" ".join(_links(judgement, finding))}</div>'
    )
    *figures, (verdict, kind) = claim_cells(judgement)
    if claim.severity:
        verdict += f'<span class="verdict-note">severity: {claim.severity}</span>'
    return [(named, "text long"), *figures, (verdict, kind)]


def _links(judgement: Judgement, finding: Finding | None) -> Iterator[str]:
    source, section = judgement.claim.source, judgement.claim.section
    if finding:
        yield f'<a href="reports/{source}.html#{_anchor_name(finding)}">Finding</a>'
    else:
        yield f'<a href="reports/{source}.html">Report</a>'
    yield f'<a href="{source}.html#{make_id(section)}">Chapter: {escape(section)}</a>'
    if name := function_name(judgement):
        ids = name.rpartition(".")[2]
        yield f'<a data-code="{name}">Code: {ids}</a>'
