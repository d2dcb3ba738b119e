"""Judgements as records and as words."""

import math
from typing import Any

from analysis.claims.judge import Judgement, show


def record(judgement: Judgement) -> dict[str, Any]:
    """The JSON form of a judgement."""
    claim, span = judgement.claim, judgement.optimal_range
    return {
        "id": claim.id,
        "source": claim.source,
        "location": claim.location,
        "description": claim.description,
        "printed": claim.printed,
        "unit": claim.unit,
        "recomputed": judgement.recomputed,
        # JSON has no infinity, so an end that nothing limits is null.
        "optimal_range": span and tuple(end if math.isfinite(end) else None for end in span),
        "verdict": judgement.verdict,
        "recorded_verdict": claim.verdict,
        "cause": claim.cause,
        "explanation": claim.explanation,
        "evidence": judgement.evidence,
        "function": function_name(judgement),
        "severity": claim.severity,
        "maybe_our_copy": claim.maybe_our_copy,
    }


def function_name(judgement: Judgement) -> str | None:
    """The full name of the function behind our value."""
    return judgement.by and f"{judgement.by.__module__}.{judgement.by.__qualname__}"


def ours_in_words(judgement: Judgement) -> str:
    """Our value or range in the printed unit. Empty for a formula or a statement."""
    values = judgement.optimal_range or (judgement.recomputed,)
    claim = judgement.claim
    return " to ".join(show(claim, value / claim.scale) for value in values if value is not None)


def flat_record(judgement: Judgement) -> dict[str, Any]:
    """The CSV form of a judgement."""
    fields = record(judgement)
    low, high = fields.pop("optimal_range") or (None, None)
    # Scripts may read the columns by position, so the weights stand last.
    weights = {key: fields.pop(key) for key in ("severity", "maybe_our_copy")}
    return fields | {"optimal_low": low, "optimal_high": high} | weights
