"""A review as HTML. The template escapes every value, so the user's text stays text."""

from collections.abc import Sequence
from functools import cache
from typing import Any

from jinja2 import Environment, PackageLoader, Template

from analysis import __version__
from analysis.claims.ledger import SEVERITIES
from analysis.claims.report import ours_in_words
from analysis.display.prose import NO_MATHS
from analysis.papers.verdicts import ReviewedClaim
from analysis.text import printable

_MEANINGS = {
    "reproduced": "Our value lies within half a unit of the last printed digit.",
    "rounding": "Our value differs, but repeating the paper's own rounding gives the print.",
    "misprint": "The print is off, while other numbers of the paper agree with our value.",
    "error": "Our value differs, and repeating a slip of method gives the print.",
    "unexplained": "Our value differs, and no cause has been shown.",
    "unverifiable": (
        "The paper does not give everything that is needed to recompute the number, or its "
        "programme has many optima, of which the print may be one."
    ),
}
_WEIGHTS = {
    "conclusion": "In the reviewer's view, this changes a conclusion of the paper.",
    "result": "In the reviewer's view, this changes a reported result, but no conclusion.",
    "detail": "This is a detail.",
}


def whole_page(claims: Sequence[ReviewedClaim], review: object) -> str:
    """The report, which has no script and loads nothing. Only the templates read `review`."""
    return _template("report.html.j2").render(_context(claims), review=review)


def notebook_view(claims: Sequence[ReviewedClaim], review: object) -> str:
    """The table and the differences, for a notebook to show in its own style."""
    return _template("review.html.j2").render(_context(claims), review=review)


@cache
def _template(name: str) -> Template:
    environment = Environment(
        loader=PackageLoader("analysis.papers"),
        autoescape=True,
        finalize=lambda value: printable(" ".join(str(value).split())),
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return environment.get_template(name)


def _context(claims: Sequence[ReviewedClaim]) -> dict[str, Any]:
    verdicts = {each.verdict for each in claims}
    return {
        "differing": sorted((c for c in claims if c.verdict != "reproduced"), key=_rank),
        "meanings": {verdict: words for verdict, words in _MEANINGS.items() if verdict in verdicts},
        "weights": _WEIGHTS,
        "ours": ours_in_words,
        "no_maths": NO_MATHS,
        "version": __version__,
    }


def _rank(each: ReviewedClaim) -> tuple[bool, int]:
    """The gravest first. A difference that nobody has weighed stands before the details."""
    order = [*SEVERITIES[:-1], None, SEVERITIES[-1]]
    return each.verdict == "unverifiable", order.index(each.claim.severity)
