"""What a study hands to the ledger for each claim.

A study gives one piece of evidence a claim: a `Number`, `Tied`, `Formula`, `Statement` or
`Missing`. If the print differs from ours, the judge tries the diagnosis that the evidence carries:
a `Rounding`, `Slip`, `Bound`, `Contradiction` or `Misprint`. Whatever else the ledger's explanation
asserts is listed under `supports`, and the numbers that it quotes under `figures`.

Our own values are computed without sight of the print. Only a replay of the source's arithmetic
may read printed numbers, and never the one that it explains. All values are decimals and years.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from math import inf
from typing import Any, Literal

import numpy as np

Printed = Callable[[str], float]
"""Looks up another claim's printed number by its id within the source, as a decimal."""

Replay = float | Callable[[Printed], float]
"""A number, or a function that works it out from the source's other printed numbers."""

Truth = bool | Callable[[Printed], bool]
"""A yes or no, or a function that works it out from the source's other printed numbers."""


@dataclass(frozen=True)
class Rounder:
    """Rounds a value on the way, when called with it. Switched off, it leaves the value alone."""

    is_on: bool = True

    def __call__(self, value: Any, decimals: int) -> Any:
        return np.round(value, decimals) if self.is_on else value

    def cut(self, value: Any, decimals: int) -> Any:
        """The value with its later digits cut off."""
        return np.trunc(value * 10**decimals) / 10**decimals if self.is_on else value


ROUNDED, UNROUNDED = Rounder(), Rounder(is_on=False)


@dataclass(frozen=True)
class Rounding:
    """Rounding the named intermediate as the source does gives `replay`: verdict `rounding`.

    The same calculation without its rounding gives `unrounded`. Unless that is our own value, the
    replay has changed the method as well, and the verdict is `error`. `Rounding.of` works
    out both from one function.
    """

    intermediate: str
    replay: Replay
    unrounded: float | None = None

    @classmethod
    def of(cls, intermediate: str, calculation: Callable[[Rounder], float]) -> "Rounding":
        """Run the source's calculation twice: with its rounding, and without."""
        return cls(intermediate, calculation(ROUNDED), calculation(UNROUNDED))


@dataclass(frozen=True)
class Slip:
    """Repeating the source's mistake gives `replay`: verdict `error`."""

    mistake: str
    replay: Replay


@dataclass(frozen=True)
class Bound:
    """A limit that any right answer obeys. A print outside it has the verdict `error`."""

    reason: str
    low: Replay = -inf
    high: Replay = inf


@dataclass(frozen=True)
class Contradiction:
    """The source's own figures give `replay`. A print that differs has the verdict `error`."""

    figures: str
    replay: Replay


@dataclass(frozen=True)
class Misprint:
    """The `witnesses`, claims that need the right value or give it, all hold: verdict `misprint`.

    With `typo`, the print must also be that one slip of the pen away from ours, or from `meant`
    where the source's own figures give a value rounded otherwise. For a formula, `mended` must
    hold where the printed one fails.
    """

    witnesses: Sequence[str]
    typo: Literal["transposed", "digit", "sign", "scale"] | None = None
    mended: str | None = None
    meant: Replay | None = None


Diagnosis = Rounding | Slip | Bound | Contradiction | Misprint


@dataclass(frozen=True)
class Near:
    """The explanation says that `reading` gives the print: `replay` must lie `within` of it.

    With `within` left at zero, the replay must match every printed digit. A larger allowance
    should be worked out from the source's own rounding. It never earns a verdict.
    """

    reading: str
    replay: Replay
    within: Replay = 0.0


@dataclass(frozen=True)
class Fact:
    """Something else that the explanation asserts, with the test of whether it `holds`."""

    statement: str
    holds: Truth


@dataclass(frozen=True)
class NoneOf:
    """The explanation says that none of the `readings` tried gives the print."""

    readings: Sequence[float] | Callable[[Printed], Sequence[float]]


Support = Near | Fact | NoneOf


@dataclass(frozen=True, kw_only=True)
class Explained:
    """What any evidence may add for the sake of the ledger's explanation.

    Attributes
    ----------
    figures
        Numbers or words for the explanation's placeholders: `{"gap": 2.74}` fills `{gap:.2f}`.
        A claim may also use the figures of its cause.
    supports
        Tests of what the explanation says. If one fails, the recorded verdict no longer stands.
    """

    figures: Mapping[str, Replay | str] = field(default_factory=dict)
    supports: Sequence[Support] = ()


@dataclass(frozen=True)
class Number(Explained):
    """Our value, the function that gives it, and the diagnosis to try if the print differs."""

    value: float
    by: Callable[..., Any]
    diagnosis: Diagnosis | None = None


@dataclass(frozen=True)
class Tied(Explained):
    """A variable that takes any value from `low` to `high` over the optima of a model.

    The print is `reproduced` only if the whole range rounds to it. Inside a wider range other
    prints would pass as well, so the verdict is `unverifiable`.
    """

    low: float
    high: float
    by: Callable[..., Any]
    diagnosis: Diagnosis | None = None


@dataclass(frozen=True)
class Formula(Explained):
    """Cases on which to evaluate the printed formula: its variables, and our value for them."""

    cases: Sequence[tuple[Mapping[str, Any], float]]
    by: Callable[..., Any]
    diagnosis: Misprint | None = None


@dataclass(frozen=True)
class Statement(Explained):
    """Whether a statement holds, with the computed figures that `shown` puts into words."""

    holds: Truth
    shown: str
    by: Callable[..., Any]
    diagnosis: Misprint | None = None


@dataclass(frozen=True)
class Missing(Explained):
    """The claim needs an input that `data/inputs` lists as unpublished, or was used to infer it.

    `value` is what we get with our stand-in for that input, and is no evidence either way.
    """

    input_name: str
    by: Callable[..., Any]
    value: float | None = None


Evidence = Number | Tied | Formula | Statement | Missing

Entries = Iterator[tuple[str, Evidence]]
"""Evidence as a study's parts yield it, each piece under the id of its claim."""
