"""Filling the numbers of an explanation in from the evidence, so that they cannot go stale.

An explanation in the ledger is a Python format string. These placeholders are in the unit of the
print, and have its decimals unless a format such as `{ours:.4f}` says otherwise:

- `{printed}`, `{ours}`, and `{difference}`, the distance between the two;
- `{replay}`, what the diagnosis or the first `Near` gives, and `{miss}`, its distance from print;
- `{low}` and `{high}`, the ends of a bound or of a range of optima;
- `{printed[x1]}`, `{ours[x1]}` and so on, the same for the claim `x1` of the same source.

Any other name is one of the evidence's `figures`, in the unit in which the study gives it.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from analysis.claims.ledger import Claim, ledger_file
from analysis.errors import InputError
from analysis.text import formatted

PLACEHOLDERS = ("printed", "ours", "difference", "replay", "miss", "low", "high")
_WRITE_UP_TEXTS = ("title", "consequence", "title_zh", "place_zh", "text_zh")


@dataclass(frozen=True)
class Figure:
    """A number that prints with a true minus sign, by default in the format `spec`."""

    value: float
    spec: str = ",.6g"

    def __format__(self, spec: str) -> str:
        return formatted(self.value, spec or self.spec)


@dataclass(frozen=True)
class Placeholder:
    """One of `PLACEHOLDERS`. It stands for the claim `name`, or for another when indexed."""

    kind: str
    name: str
    look_up: Callable[[str, str], Figure | str]

    def __format__(self, spec: str) -> str:
        return format(self.look_up(self.kind, self.name), spec)

    def __getitem__(self, name: str) -> Figure | str:
        return self.look_up(self.kind, name)


def filled(claim: Claim, values: Mapping[str, Any]) -> Claim:
    """The claim with `values` in the placeholders of its explanation and its write-up."""

    def fill(text: str) -> str:
        where = f"{ledger_file(claim.source)}: the text on the claim {claim.name}"
        try:
            return text.format_map(values)
        except KeyError as error:
            raise InputError(
                f"{where} has the placeholder {{{error.args[0]}}}, which the evidence does not "
                f"fill. Use one of {', '.join(values)}, or add it to the evidence's `figures`."
            ) from None
        except (ValueError, IndexError, AttributeError, TypeError) as error:
            raise InputError(f"{where} cannot be filled in: {error}") from None

    write_up = claim.write_up
    if write_up:
        # `vars` leaves the Chinese unread, so that no catalogue is loaded until it is wanted.
        texts: dict[str, Any] = {name: fill(vars(write_up)[name]) for name in _WRITE_UP_TEXTS}
        write_up = replace(write_up, **texts)
    return replace(claim, explanation=fill(claim.explanation), write_up=write_up)
