"""Grouping the differences by their cause, ranking them, and counting them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from analysis.claims.judge import Judgement
from analysis.claims.ledger import DIFFERING, SEVERITIES, VERDICTS
from analysis.text import listed_in_words

KINDS = (*SEVERITIES, "our copy", "unverifiable")
"""What a finding can be, gravest first. Only the first three count against the authors."""

HEADINGS = {
    "conclusion": "Changes a conclusion",
    "result": "Changes a result",
    "detail": "Details",
    "our copy": "May be our copy's fault",
    "unverifiable": "Cannot be checked",
}
_GRAVEST_FIRST = ("error", "misprint", "unexplained", "rounding", "unverifiable")


@dataclass(frozen=True)
class Finding:
    """One cause of difference.

    Attributes
    ----------
    root
        The first claim that goes wrong, or that cannot be checked.
    followers
        The claims that differ only because the root does.
    """

    root: Judgement
    followers: tuple[Judgement, ...]

    @property
    def kind(self) -> str:
        """One of `KINDS`. A finding is as severe as the gravest of its claims."""
        if self.root.verdict not in DIFFERING:
            return "unverifiable"
        if self.root.claim.maybe_our_copy:
            return "our copy"
        severities = [each.claim.severity or "detail" for each in (self.root, *self.followers)]
        return min(severities, key=SEVERITIES.index)

    @property
    def matters(self) -> bool:
        """Whether it changes a conclusion or a reported result of the source."""
        return self.kind in ("conclusion", "result")


def findings(judgements: Sequence[Judgement]) -> list[Finding]:
    """Group the claims that are not reproduced by their cause, so that one slip counts once.

    Parameters
    ----------
    judgements
        The claims of one source or of several, as `verify` returns them.

    Returns
    -------
    list of Finding
        The findings, with those that change a conclusion first.

    Examples
    --------
    >>> from analysis.claims import verify
    >>> (finding,) = findings(verify("chen.up"))
    >>> finding.root.claim.id, len(finding.followers), finding.kind
    ('chen.up.change', 2, 'detail')
    """
    listed = [each for each in judgements if each.verdict in _GRAVEST_FIRST]
    present = {each.claim.id for each in listed}
    found = [
        Finding(root, tuple(each for each in listed if each.claim.cause == root.claim.id))
        for root in listed
        if root.claim.cause not in present
    ]
    return sorted(found, key=_rank)


def _rank(finding: Finding) -> tuple[int, bool, int]:
    write_up = finding.root.claim.write_up
    leads = write_up is not None and write_up.leads
    return KINDS.index(finding.kind), not leads, _GRAVEST_FIRST.index(finding.root.verdict)


def tally(judgements: Iterable[Judgement]) -> dict[str, int]:
    """How many claims have each verdict."""
    verdicts = [judgement.verdict for judgement in judgements]
    return {verdict: verdicts.count(verdict) for verdict in VERDICTS}


def tally_findings(judgements: Sequence[Judgement]) -> dict[str, int]:
    """How many findings there are of each of `KINDS`."""
    kinds = [finding.kind for finding in findings(judgements)]
    return {kind: kinds.count(kind) for kind in KINDS}


def by_source(judgements: Sequence[Judgement]) -> dict[str, list[Judgement]]:
    """The judgements of each source and, if there are several sources, of `all`."""
    sources = dict.fromkeys(judgement.claim.source for judgement in judgements)
    groups = {source: [j for j in judgements if j.claim.source == source] for source in sources}
    return groups | {"all": list(judgements)} if len(groups) > 1 else groups


def counts_by_source(judgements: Sequence[Judgement]) -> list[dict[str, Any]]:
    """A row for each source, and one for all: its claims by verdict, and its findings.

    The count of findings leaves out what cannot be checked and what may be our copy's fault.
    """
    return [
        {
            "source": source,
            "claims": len(group),
            **tally(group),
            "findings": sum(finding.kind in SEVERITIES for finding in findings(group)),
        }
        for source, group in by_source(judgements).items()
    ]


def count_in_words(judgements: Sequence[Judgement]) -> str:
    """A sentence that counts the claims by verdict."""
    clauses = {
        "reproduced": ("1 is reproduced", "{count} are reproduced"),
        "rounding": ("1 differs only by rounding", "{count} differ only by rounding"),
        "misprint": ("1 is a misprint", "{count} are misprints"),
        "error": ("1 is an error", "{count} are errors"),
        "unexplained": (
            "1 differs for no cause that we found",
            "{count} differ for no cause that we found",
        ),
        "unverifiable": ("1 cannot be checked", "{count} cannot be checked"),
    }
    parts = [clauses[name][n > 1].format(count=n) for name, n in tally(judgements).items() if n]
    counts, total = listed_in_words(parts) or "none is judged", len(judgements)
    return f"Of 1 claim, {counts}." if total == 1 else f"Of {total} claims, {counts}."


def findings_in_words(judgements: Sequence[Judgement]) -> str:
    """Sentences that count the findings by how much they matter."""
    counts = tally_findings(judgements)
    clauses = {
        "conclusion": (
            "none changes a conclusion",
            "1 changes a conclusion",
            "{count} change a conclusion",
        ),
        "result": (
            "none changes a reported result",
            "1 changes a reported result",
            "{count} change a reported result",
        ),
        "detail": ("none is a detail", "1 is a detail", "{count} are details"),
    }
    conclusions, results, details = (
        clauses[kind][min(counts[kind], 2)].format(count=counts[kind]) for kind in SEVERITIES
    )
    words = (
        "Differences with the same cause count as one finding. "
        f"Of the findings, {conclusions}, {results} and {details}."
    )
    if count := counts["our copy"]:
        words += f" We set {count} more apart, because the fault may lie only in our copy."
    return words
