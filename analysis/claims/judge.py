"""From a claim and its evidence to a verdict. The recorded verdict plays no part."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from analysis.claims import digits
from analysis.claims.formulas import counterexample
from analysis.claims.ledger import Claim, ledger_file
from analysis.claims.wording import PLACEHOLDERS, Figure, Placeholder, filled
from analysis.errors import InputError, unknown_name
from analysis.studies import evidence as ev
from analysis.studies.catalog import study_folder

_TYPOS = {
    "transposed": "{meant} with two neighbouring digits swapped",
    "digit": "{meant} with one digit changed",
    "sign": "{meant} with the sign reversed",
    "scale": "{meant} with the decimal point moved",
}


@dataclass(frozen=True)
class Judgement:
    """A claim with the verdict that the code reaches, and the evidence in words.

    Attributes
    ----------
    claim
        The claim, with the numbers of its explanation filled in from this run.
    verdict
        One of the six verdicts, or `unjudged` if the evidence is absent or no longer supports the
        explanation.
    evidence
        What the code showed, in words.
    by
        The function that computes our value.
    recomputed
        Our value in the printed unit. It is `None` for a formula, a statement or a tie.
    optimal_range
        Where a linear programme has many optima, the least and the greatest optimal value.

    Examples
    --------
    >>> from analysis.claims import verify
    >>> (judgement,) = verify("chen.duration")
    >>> judgement.verdict, round(judgement.recomputed, 4)
    ('reproduced', 4.9927)
    """

    claim: Claim
    verdict: str
    evidence: str
    by: Callable[..., Any] | None = field(default=None, repr=False)
    recomputed: float | None = None
    optimal_range: tuple[float, float] | None = None

    @property
    def as_recorded(self) -> bool:
        """Whether the code reaches the verdict that the ledger records."""
        return self.verdict == self.claim.verdict


class Judge:
    """Judges the claims of one source, when called with each.

    Parameters
    ----------
    claims
        All the source's claims, since one may be a witness for another.
    evidence
        What the study found, under each claim's name.
    gaps
        A note on each input that is unpublished or inferred.
    """

    def __init__(
        self,
        claims: tuple[Claim, ...],
        evidence: Mapping[str, ev.Evidence],
        gaps: Mapping[str, str],
    ) -> None:
        self._claims = {claim.name: claim for claim in claims}
        self._evidence = evidence
        self._gaps = gaps
        self._prints: dict[str, float] = {}

    def __call__(self, claim: Claim) -> Judgement:
        found = self._evidence.get(claim.name)
        if found is None:
            words = (
                f"The study gives no evidence on this claim. Add an entry {claim.name!r} to "
                f"`evidence` in {study_folder(claim.source)}, or correct the id in "
                f"{ledger_file(claim.source)}."
            )
            return Judgement(claim, "unjudged", words)
        verdict, words = self._verdict(claim, found)
        worded = filled(claim, self._placeholders(claim)) if claim.explanation else claim
        if isinstance(found, ev.Tied):
            span = found.low * claim.scale, found.high * claim.scale
            return Judgement(worded, verdict, words, found.by, optimal_range=span)
        value = getattr(found, "value", None)
        recomputed = float(value) * claim.scale if value is not None else math.nan
        return Judgement(
            worded, verdict, words, found.by, recomputed if math.isfinite(recomputed) else None
        )

    def comparison(self, claim: Claim) -> str:
        """How our value compares with the print, in words and without any diagnosis."""
        return self._compare(claim, self._evidence[claim.name])[1]

    def _verdict(self, claim: Claim, found: ev.Evidence) -> tuple[str, str]:
        verdict, words = self._compare(claim, found)
        diagnosis = getattr(found, "diagnosis", None)
        if verdict in ("unexplained", "error") and diagnosis:
            diagnosed, more = self._diagnose(claim, found, diagnosis)
            verdict, words = diagnosed or verdict, f"{words} {more}"
        for support in found.supports:
            holds, more = self._test(claim, support)
            if not holds:
                return "unjudged", f"{words} The explanation no longer holds. {more}"
            words = f"{words} {more}"
        return verdict, words

    def _compare(self, claim: Claim, found: ev.Evidence) -> tuple[str, str]:
        """The verdict before any diagnosis."""
        match found:
            case ev.Missing(ids):
                if ids not in self._gaps:
                    return "unjudged", (
                        f"The evidence says that the input {ids} is missing. List it under "
                        f"`unpublished` or `inferred` in data/inputs/{claim.source}.yml."
                    )
                return "unverifiable", f"It rests on the input {ids}. {self._gaps[ids]}"
            case ev.Statement(holds, shown):
                if self._run(claim, holds):
                    return "reproduced", f"The statement holds: {shown}."
                return "error", f"The statement does not hold: {shown}."
            case ev.Formula(cases):
                if failure := counterexample(claim.printed, cases):
                    return "error", "The formula gives {:.6g} where ours is {:.6g}.".format(
                        *failure
                    )
                return "reproduced", f"It gives our value in every case tried ({len(cases)})."
            case ev.Tied(low, high):
                return _compare_with_optima(claim, low, high)
            case ev.Number(value):
                agrees = digits.agrees(_number(claim), value * claim.scale)
                return "reproduced" if agrees else "unexplained", f"Ours is {show(claim, value)}."

    def _diagnose(
        self, claim: Claim, found: ev.Evidence, diagnosis: ev.Diagnosis
    ) -> tuple[str | None, str]:
        """The verdict that the diagnosis earns, or `None` if it fails."""
        if isinstance(diagnosis, ev.Misprint):
            return self._misprint(claim, found, diagnosis)
        if isinstance(diagnosis, ev.Bound):
            return self._bound(claim, found, diagnosis)
        replayed = self._run(claim, diagnosis.replay)
        matches = digits.agrees(_number(claim), replayed * claim.scale)
        shown = show(claim, replayed)
        match diagnosis:
            case ev.Rounding(intermediate, _, unrounded):
                words = f"With the source's rounding ({intermediate}) it is {shown}."
                if unrounded is None or digits.rounding_explains(
                    replayed, unrounded, _nearest(found, unrounded)
                ):
                    return "rounding" if matches else None, words
                return "error" if matches else None, (
                    f"{words} Without that rounding it is {show(claim, unrounded)}, so the method "
                    "differs from ours as well."
                )
            case ev.Slip(mistake):
                words = f"Replaying the slip ({mistake}) gives {shown}."
                return "error" if matches else None, words
            case ev.Contradiction(figures):
                words = f"The source's own figures ({figures}) give {shown}."
                return None if matches else "error", words

    def _bound(self, claim: Claim, found: ev.Evidence, bound: ev.Bound) -> tuple[str | None, str]:
        low, high = self._run(claim, bound.low), self._run(claim, bound.high)
        broken = not digits.within(_number(claim), low * claim.scale, high * claim.scale)
        span = f"at least {show(claim, low)} and at most {show(claim, high)}"
        if math.isinf(low) or math.isinf(high):
            span = (
                f"at most {show(claim, high)}"
                if math.isinf(low)
                else f"at least {show(claim, low)}"
            )
        words = f"It must be {span}: {bound.reason}."
        if isinstance(found, ev.Number) and not low <= found.value <= high:
            if not (callable(bound.low) or callable(bound.high)):
                return None, f"{words} Our own value breaks that bound, so it shows nothing."
            words = (
                "The source works from printed figures that differ from ours. By those figures, "
                f"its own result must be {span}: {bound.reason}."
            )
        return "error" if broken else None, words

    def _misprint(
        self, claim: Claim, found: ev.Evidence, misprint: ev.Misprint
    ) -> tuple[str | None, str]:
        if not misprint.witnesses:
            return None, "A misprint needs a witness."
        for name in misprint.witnesses:
            witness, evidence = self._other(claim, name), self._evidence.get(name)
            verdict = evidence and self._verdict(witness, evidence)[0]
            if verdict not in ("reproduced", "rounding"):
                return None, f"The witness {name} does not hold."
        ids = ", ".join(misprint.witnesses)
        words = f"The source agrees with us in {ids}."
        if misprint.typo and isinstance(found, ev.Number):
            meant = found.value if misprint.meant is None else self._run(claim, misprint.meant)
            slip = _TYPOS[misprint.typo].format(meant=show(claim, meant))
            if not digits.is_typo(misprint.typo, _number(claim), meant * claim.scale):
                return None, f"The print is not {slip}."
            words += f" The print is {slip}."
        if (formula := misprint.mended) and isinstance(found, ev.Formula):
            if counterexample(formula, found.cases):
                return None, f"The mended formula {formula} fails too."
            words += f" Mended to {formula}, it holds."
        return "misprint", words

    def _test(self, claim: Claim, support: ev.Support) -> tuple[bool, str]:
        """Whether something that the explanation asserts is so, and the test in words."""
        if isinstance(support, ev.Fact):
            if self._run(claim, support.holds):
                return True, f"We checked that {support.statement}."
            return False, f"It is false that {support.statement}."
        if isinstance(support, ev.NoneOf):
            readings = self._run(claim, support.readings)
            hits = sum(digits.agrees(_number(claim), each * claim.scale) for each in readings)
            if hits:
                return False, f"Of {len(readings)} readings tried, {hits} gives the print."
            return True, f"Of {len(readings)} readings tried, none gives the print."
        replayed, within = self._run(claim, support.replay), self._run(claim, support.within)
        ends = (replayed - within) * claim.scale, (replayed + within) * claim.scale
        reading, value = support.reading, show(claim, replayed)
        words = f"Replaying {reading} gives {value}."
        if within:
            words = f"Replaying {reading} gives {value}, give or take {show(claim, within)}."
        return digits.within(_number(claim), *ends), words

    def _run(self, claim: Claim, replay: Any) -> Any:
        """The value of a replay, which may read any printed number but the claim's own."""

        def printed(name: str) -> float:
            other = self._other(claim, name)
            if name not in self._prints:
                self._prints[name] = float(_number(other) / other.scale)
            return self._prints[name]

        return replay(printed) if callable(replay) else replay

    def _other(self, claim: Claim, name: str) -> Claim:
        if name == claim.name:
            raise InputError(f"The evidence on {claim.id} must cite another claim, not itself.")
        if name not in self._claims:
            raise InputError(
                f"The evidence on {claim.id} must cite another claim of "
                f"{ledger_file(claim.source)}. {unknown_name('claim', name, self._claims)}"
            )
        return self._claims[name]

    def _placeholders(self, claim: Claim) -> dict[str, Any]:
        def look_up(kind: str, name: str) -> Figure | str:
            return self._figure(kind, claim if name == claim.name else self._other(claim, name))

        values: dict[str, Any] = {k: Placeholder(k, claim.name, look_up) for k in PLACEHOLDERS}
        cause = self._claims.get((claim.cause or "").removeprefix(f"{claim.source}."))
        for owner in (cause, claim):
            if owner and owner.name in self._evidence:
                for name, figure in self._evidence[owner.name].figures.items():
                    value = self._run(owner, figure)
                    values[name] = value if isinstance(value, str) else Figure(value)
        return values

    def _figure(self, kind: str, claim: Claim) -> Figure | str:
        """One of `PLACEHOLDERS` for a claim, in the unit and to the decimals of its print."""
        if kind == "printed" and claim.number is None:
            return claim.printed
        found = self._evidence.get(claim.name)
        diagnosis = getattr(found, "diagnosis", None)
        printed = float(claim.number / claim.scale) if claim.number is not None else None
        replays = [
            each.replay
            for each in (diagnosis, *getattr(found, "supports", ()))
            if isinstance(each, ev.Rounding | ev.Slip | ev.Contradiction | ev.Near)
        ]
        ours, replay = getattr(found, "value", None), replays[0] if replays else None
        ranged = found if isinstance(found, ev.Tied) else diagnosis
        value = {
            "printed": printed,
            "ours": ours,
            "difference": ours,
            "replay": replay,
            "miss": replay,
            "low": getattr(ranged, "low", None),
            "high": getattr(ranged, "high", None),
        }[kind]
        if value is None:
            raise ValueError(f"the evidence on {claim.name} has no value for {{{kind}}}.")
        value = self._run(claim, value)
        if kind in ("difference", "miss"):
            value = abs(value - printed)
        return Figure(value * claim.scale, f",.{_decimals(claim)}f")


def show(claim: Claim, value: float) -> str:
    """A decimal `value` in the claim's unit, to two more places than the print has."""
    return f"{value * claim.scale:z,.{_decimals(claim) + 2}f}"


def _compare_with_optima(claim: Claim, low: float, high: float) -> tuple[str, str]:
    printed, ends = _number(claim), (low * claim.scale, high * claim.scale)
    if all(digits.agrees(printed, end) for end in ends):
        return "reproduced", f"Every optimum gives {show(claim, low)}."
    words = f"The optima run from {show(claim, low)} to {show(claim, high)}."
    if not digits.within(printed, *ends):
        return "unexplained", words
    return "unverifiable", (
        f"{words} The print lies in that range, but any other number in it would pass as well, "
        "so the model cannot confirm it."
    )


def _nearest(found: ev.Evidence, value: float) -> float:
    """Our value or, where there are many optima, the optimal value that is nearest to `value`."""
    if isinstance(found, ev.Tied):
        return min(max(value, found.low), found.high)
    return getattr(found, "value", math.nan)


def _decimals(claim: Claim) -> int:
    return 2 if claim.number is None else max(-int(claim.number.as_tuple().exponent), 0)


def _number(claim: Claim) -> Decimal:
    if claim.number is None:
        raise InputError(
            f"{ledger_file(claim.source)}: the claim {claim.name} must be printed as a bare "
            f"number, not {claim.printed!r}. Leave out any commas, and put the unit under `unit`."
        )
    return claim.number
