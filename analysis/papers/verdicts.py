"""Judging the claims of a user's paper with the judge of the book."""

import ast
import math
from dataclasses import dataclass, replace
from typing import Any

from analysis.claims import Judgement, digits, report
from analysis.claims.judge import Judge, show
from analysis.claims.ledger import DIFFERING
from analysis.papers import vocabulary
from analysis.papers.calculation import Calculation
from analysis.papers.hints import hints
from analysis.papers.programmes import Linear
from analysis.papers.reading import PaperClaim
from analysis.papers.rounding import Roundings
from analysis.papers.syntax import Expression
from analysis.studies import evidence as ev

_MOST_FIGURES_SHOWN = 6


@dataclass(frozen=True)
class ReviewedClaim(Judgement):
    """The `Judgement` on one claim of your paper, with hints at the cause of a difference.

    Attributes
    ----------
    claim
        The claim as the file states it.
    hints : tuple of str
        For an unexplained claim, the usual slips that would give its print. Each is a hypothesis.

    Examples
    --------
    >>> from analysis.papers import verify_paper
    >>> from analysis.paths import DATA
    >>> review = verify_paper(DATA / "examples" / "paper.yml")
    >>> [each.hints for each in review.claims if each.claim.id == "convexity"]
    [('Hypothesis: convexity was halved, as some textbooks define it. That gives 8.1045.',)]
    """

    claim: PaperClaim
    hints: tuple[str, ...] = ()

    @property
    def passes(self) -> bool:
        """Whether the claim is reproduced, or has the verdict that the file records."""
        return self.verdict == "reproduced" or self.as_recorded

    def record(self) -> dict[str, Any]:
        """The claim as `--format json` prints it."""
        return report.record(self) | {"hints": list(self.hints)} | self._expressions()

    def flat_record(self) -> dict[str, Any]:
        """The claim as `--format csv` prints it."""
        return report.flat_record(self) | {"hints": " ".join(self.hints)} | self._expressions()

    def _expressions(self) -> dict[str, str | None]:
        given = {"compute": self.claim.compute, "replay": self.claim.replay}
        return {key: each.text if each else None for key, each in given.items()}


def reviewed(claims: tuple[PaperClaim, ...], calculation: Calculation) -> tuple[ReviewedClaim, ...]:
    """The judgement on each claim."""
    roundings = Roundings(calculation)
    found = {claim.name: _evidence(claim, calculation, roundings) for claim in claims}
    # The judge fills an explanation in as a format string, which a stranger's text must not be.
    judge = Judge(
        tuple(replace(claim, explanation="") for claim in claims),
        {name: evidence for name, (evidence, _) in found.items()},
        {f"that {claim.id} needs": claim.missing for claim in claims},
    )
    return tuple(_judged(claim, judge, calculation, found[claim.name][1]) for claim in claims)


def _evidence(
    claim: PaperClaim, calculation: Calculation, roundings: Roundings
) -> tuple[ev.Evidence, str]:
    """What the judge is given, and what a replay shows, in words."""
    by = _main_function(claim.compute)
    ours = calculation.values[claim.compute] if claim.compute else None
    if claim.missing or claim.compute is None or ours is None:
        stand_in = ours if isinstance(ours, float) else None
        return ev.Missing(f"that {claim.id} needs", by, stand_in), ""
    if isinstance(ours, Linear) and _gives(claim, ours.marginal):
        ours = ours.marginal
    found = ev.Tied(*ours.span, by) if isinstance(ours, Linear) else ev.Number(ours, by)
    low, high = ours.span if isinstance(ours, Linear) else (ours, ours)
    if claim.witnesses:
        return replace(found, diagnosis=ev.Misprint(claim.witnesses)), ""
    if not claim.replay or digits.within(claim.number, low * claim.scale, high * claim.scale):
        return found, ""
    if all(map(_is_bare, calculation.behind(claim.replay))):
        return found, "The replay is a bare number, which shows nothing about the cause."
    replayed = calculation.number(claim.replay)
    words = f"The replay gives {show(claim, replayed)}."
    if not _gives(claim, replayed):
        return found, f"{words} That is not the print either."
    meanings = roundings.explain(claim.compute, claim.replay)
    if meanings is None:
        words += " It differs from our calculation by more than rounding."
        return replace(found, diagnosis=ev.Slip("", replayed)), words
    if isinstance(ours, float):
        roundings.carry(claim.number, claim.scale, ours)
    words += " It differs from our calculation only by rounding."
    for typed, value in list(meanings.items())[:_MOST_FIGURES_SHOWN]:
        words += f" Its {typed} stands for {value:.{len(typed) + 2}g}."
    return replace(found, diagnosis=ev.Rounding("", replayed)), words


def _gives(claim: PaperClaim, value: float) -> bool:
    return digits.agrees(claim.number, value * claim.scale)


def _main_function(expression: Expression | None) -> Any:
    """The outermost of the package's calculations in an expression, if it has one."""
    calls = expression.calls if expression else ()
    return next((vocabulary.function(n) for n in calls if n in vocabulary.PACKAGE_OF), None)


def _is_bare(expression: Expression) -> bool:
    tree = expression.tree
    plain = tree.operand if isinstance(tree, ast.UnaryOp) else tree
    return isinstance(plain, ast.Constant | ast.Name)


def _judged(
    claim: PaperClaim, judge: Judge, calculation: Calculation, on_replay: str
) -> ReviewedClaim:
    judged = judge(replace(claim, explanation=""))
    verdict, words, recomputed = judged.verdict, judged.evidence, judged.recomputed
    ours = calculation.values[claim.compute] if claim.compute else None
    if on_replay:
        words = f"{judge.comparison(claim)} {on_replay}"
    if claim.missing:
        words = f"It needs something that the paper does not give: {claim.missing}"
    elif isinstance(ours, Linear) and math.isfinite(ours.marginal):
        recomputed = ours.marginal * claim.scale
        words += (
            " The optimum is degenerate, so solvers may report different shadow prices. For one "
            f"more unit, the value is {show(claim, ours.marginal)}."
        )
    found = tuple[str, ...]()
    if verdict == "unexplained" and isinstance(ours, float):
        found = hints(claim, ours, calculation)
    usual = "detail" if verdict == "rounding" else None
    weighed = replace(claim, severity=(claim.severity or usual) if verdict in DIFFERING else None)
    return ReviewedClaim(
        weighed, verdict, words, judged.by, recomputed, judged.optimal_range, hints=found
    )
