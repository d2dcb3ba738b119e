"""The ledger as a chapter shows it: the headline, tables of claims, and the findings."""

from collections.abc import Sequence
from functools import cache
from html import escape

from analysis.claims import Judgement, verify
from analysis.claims.audit import select
from analysis.claims.findings import Finding, count_in_words, findings, findings_in_words
from analysis.claims.ledger import ledger_file, load_ledger
from analysis.claims.report import function_name, ours_in_words
from analysis.display.prose import NO_MATHS, say
from analysis.display.tables import SPANNED, Cell, show_html, table_html
from analysis.errors import NoSolutionError
from analysis.studies.inputs import ChapterInputs
from analysis.text import true_minus

_WEIGHTS = {
    "conclusion": "changes a conclusion",
    "result": "changes a result",
    "detail": "a detail",
    "our copy": "may be our copy's fault",
}


@cache
def judged(source: str) -> tuple[Judgement, ...]:
    """A source's judgements, computed once a run and always from the source's own inputs.

    Raises
    ------
    NoSolutionError
        If a verdict is not the one on record. No page is made from a ledger that the code
        contradicts.
    """
    judgements = verify(source)
    if stale := [j.claim.id for j in judgements if not j.as_recorded]:
        raise NoSolutionError(
            f"The verdict recorded in {ledger_file(source)} no longer holds for "
            f"{', '.join(stale)}. Run `ratebook verify {source}` to see why."
        )
    return tuple(judgements)


def show_summary(source: str) -> None:
    """Open a chapter with its source, and with what we found in the source's own example.

    Parameters
    ----------
    source
        The source's name, such as `"chen"`.
    """
    ledger = load_ledger(source)
    say(
        f"**The source.** {ledger.citation}\n\n"
        "This is what we found when we recomputed it from its own inputs.\n\n"
        f"- **What holds.** {ledger.holds}\n"
        f"- **What does not.** {ledger.fails}\n"
        f"- **Its conclusions.** {ledger.survives}"
    )


def show_comparison(inputs: ChapterInputs, *names: str) -> None:
    """Show a table that sets each printed value beside ours, with the reason for any difference.

    Parameters
    ----------
    inputs
        The chapter's inputs. If they are not the source's, a sentence says so instead.
    *names
        Claims or whole tables, by their ids without the source: `"duration"`, `"table-1"`.
    """
    claims = select([f"{inputs.chapter}.{name}" for name in names] or [inputs.chapter])
    if not inputs.as_published:
        say("*This run's inputs are not the source's, so there is no printed value to compare.*")
        return
    by_id = {judgement.claim.id: judgement for judgement in judged(inputs.chapter)}
    show_html(comparison_html([by_id[claim.id] for claim in claims]))


def show_findings(inputs: ChapterInputs) -> None:
    """Count the verdicts, list the findings that matter, and link to the report for the rest.

    Parameters
    ----------
    inputs
        The chapter's inputs. If they are not the source's, only the link is shown.
    """
    ids = inputs.chapter
    if not inputs.as_published:
        say(
            "*This run's inputs are not the source's, so its results say nothing about the "
            f"printed ones. The book's [report on this source](reports/{ids}.md) compares those "
            "with ours.*"
        )
        return
    judgements = judged(inputs.chapter)
    say(
        "We call each number, formula or statement that the source reports a *claim*. "
        f"{count_in_words(judgements)} {findings_in_words(judgements)}"
    )
    if grave := [finding for finding in findings(judgements) if finding.matters]:
        show_html(f'<div class="{NO_MATHS}">{"".join(map(_finding_in_a_line, grave))}</div>')
    say(
        f"The [report on this source](reports/{ids}.md) explains every difference, however small, "
        "and gives the evidence."
    )


def _finding_in_a_line(finding: Finding) -> str:
    """A finding's title. What follows from it is folded away, unless it changes a conclusion."""
    write_up = finding.root.claim.write_up
    follows = write_up.consequence if write_up else finding.root.claim.explanation
    return (
        f'<details class="finding"{" open" if finding.kind == "conclusion" else ""}>'
        f"<summary>{escape(title(finding))}. "
        f'<span class="weight">({_WEIGHTS[finding.kind]})</span></summary>'
        f"<p>{escape(follows)}</p></details>"
    )


def badge(verdict: str, label: str = "") -> str:
    """A verdict in its colour, as HTML."""
    return f'<span class="verdict {verdict}">{label or verdict}</span>'


def claim_cells(judgement: Judgement) -> list[Cell]:
    """The print, our value and the verdict, as table cells."""
    claim = judgement.claim
    ours = _ours(judgement).replace(" to ", " <br>to ")
    verdict = badge(judgement.verdict) + _note(_qualification(judgement)), "text"
    if claim.number is None:
        return [
            (escape(claim.printed), "text long"),
            (ours, "number") if ours else SPANNED,
            verdict,
        ]
    return [(_printed(judgement), "number"), (ours, "number"), verdict]


def comparison_html(judgements: Sequence[Judgement]) -> str:
    """A table of claims. An explanation is folded under the claim that it explains."""
    rows = []
    for judgement in judgements:
        claim = judgement.claim
        why = claim.explanation and folded("Why", f"<p>{escape(claim.explanation)}</p>")
        named = f"{escape(claim.description)}<br><code>{claim.id}</code>{why}"
        rows.append([(named, "text long"), *claim_cells(judgement)])
    return table_html(["Claim", "Printed", "Ours", "Verdict"], rows)


def title(finding: Finding) -> str:
    """The finding in one line, without a full stop."""
    claim = finding.root.claim
    return claim.write_up.title if claim.write_up else claim.description


def finding_in_full(finding: Finding, lead: str) -> str:
    """A finding that matters, as Markdown: its place, formulas, numbers, cause and consequence.

    `lead` is the Markdown that opens it, such as its title or the name of its source.
    """
    root, write_up = finding.root, finding.root.claim.write_up
    place = write_up.place if write_up else root.claim.location
    weight = f'{badge(root.verdict)} <span class="weight">{_WEIGHTS[finding.kind]}</span>'
    blocks = [
        '<div class="finding">',
        f"{lead} {weight}",
        paragraph("Where.", f"{escape(place)}."),
        side_by_side(finding),
        f'<p class="symbols {NO_MATHS}">{escape(write_up.symbols)}</p>'
        if write_up and write_up.symbols
        else "",
        paragraph("What differs.", escape(root.claim.explanation)),
        paragraph("What follows.", escape(write_up.consequence)) if write_up else "",
        paragraph("The code.", ", ".join(code_names(finding))),
        _evidence(finding),
        "</div>",
    ]
    return "\n\n".join(block for block in blocks if block)


def findings_in_brief(found: Sequence[Finding]) -> str:
    """Lesser findings as HTML, each with its explanation and with its evidence folded below."""
    items = []
    for finding in found:
        root, claim = finding.root, finding.root.claim
        printed = escape(claim.printed) if claim.number is None else _printed(root)
        ours = _ours(root) if root.verdict != "unverifiable" else ""
        items.append(
            f'<div class="finding"><p><strong>{escape(claim.description)}</strong> '
            f"({escape(claim.location)}) {badge(root.verdict)}<br>Printed: <em>{printed}</em>."
            f"{f' Ours: <em>{ours}</em>.' if ours else ''}</p><p>{escape(claim.explanation)}</p>"
            f"{_evidence(finding)}</div>"
        )
    return f'<div class="{NO_MATHS}">\n' + "\n".join(items) + "\n</div>"


def side_by_side(finding: Finding) -> str:
    """The source's formula and number beside ours."""
    claim = finding.root.claim
    write_up, shown = claim.write_up, finding.root
    if write_up and write_up.numbers:
        shown = next(j for j in judged(claim.source) if j.claim.name == write_up.numbers)
    formulas = (write_up.printed_tex, write_up.right_tex) if write_up else ("", "")
    numbers = ["", ""]
    if shown.claim.number is not None and _ours(shown):
        name, unit = escape(shown.claim.description), _unit(shown)
        numbers = [
            f'<p class="{NO_MATHS}">{name}: <strong>{number}</strong>{unit}</p>'
            for number in (_digits(shown), _ours(shown))
        ]
    if not any((*formulas, *numbers)):
        return ""
    theirs, ours = "In the source", "Corrected"
    if write_up and write_up.reconstructed:
        theirs = "In the source (the formula is our reconstruction)"
    halves = [
        [f'<div>\n<p class="side">{heading}</p>', tex and f"$$\n{tex}\n$$", number, "</div>"]
        for heading, tex, number in zip((theirs, ours), formulas, numbers, strict=True)
    ]
    blocks = ['<div class="side-by-side">', *halves[0], *halves[1], "</div>"]
    return "\n\n".join(block for block in blocks if block)


def code_names(finding: Finding) -> list[str]:
    """The functions behind a finding, as code that the site turns into links to their lines."""
    write_up = finding.root.claim.write_up
    names = dict.fromkeys([function_name(finding.root), *(write_up.code if write_up else ())])
    return [f"<code>{name}</code>" for name in names if name]


def paragraph(label: str, html: str) -> str:
    """A paragraph under a bold label, in which a dollar sign is not the start of a formula."""
    return f'<p class="{NO_MATHS}"><strong>{label}</strong> {html}</p>'


def folded(summary: str, html: str) -> str:
    """HTML that the reader unfolds by clicking on `summary`."""
    return f"<details><summary>{summary}</summary>{html}</details>"


def _evidence(finding: Finding) -> str:
    summary = "The evidence on this claim"
    if count := len(finding.followers):
        summary = f"The evidence on this claim, and on {count} more with the same cause"
    items = "".join(
        f"<li><code>{each.claim.id}</code> {escape(each.evidence)}</li>"
        for each in (finding.root, *finding.followers)
    )
    return folded(summary, f'<ul class="{NO_MATHS}">{items}</ul>')


def _qualification(judgement: Judgement) -> str:
    """What a reader must know beside the verdict, so as not to read too much into it."""
    if judgement.verdict == "unverifiable" and judgement.optimal_range:
        return "any value in the range is optimal"
    if judgement.verdict == "unverifiable" and judgement.recomputed is not None:
        return "ours rests on an input that we supplied"
    return _WEIGHTS["our copy"] if judgement.claim.maybe_our_copy else ""


def _note(text: str) -> str:
    return f'<span class="verdict-note">{text}</span>' if text else ""


def _ours(judgement: Judgement) -> str:
    return true_minus(ours_in_words(judgement))


def _digits(judgement: Judgement) -> str:
    return true_minus(f"{judgement.claim.number:,f}")


def _unit(judgement: Judgement) -> str:
    claim = judgement.claim
    return f' <span class="unit">{escape(claim.shown_unit)}</span>' if claim.unit else ""


def _printed(judgement: Judgement) -> str:
    return _digits(judgement) + _unit(judgement)
