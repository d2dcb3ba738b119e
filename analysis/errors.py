"""The two ways in which a calculation can fail."""

from collections.abc import Iterable
from difflib import get_close_matches

__all__ = ["InputError", "NoSolutionError"]

FENCE_ADVICE = "Remove the lines that begin with ```, which only mark code on a web page."


class _Explained(Exception):
    def _render_traceback_(self) -> list[str]:
        """A notebook shows the message alone, since the package's own code is not at fault."""
        return [f"{type(self).__name__}: {self}"]


class InputError(_Explained, ValueError):
    """The input makes no sense, so nothing was computed.

    The message names the cause and, where it can, the remedy. It is a kind of `ValueError`. A
    command that meets it ends with the exit code 2.

    Examples
    --------
    >>> from analysis.errors import InputError
    >>> from analysis.valuation import CashFlows
    >>> try:
    ...     CashFlows([-1], [100])
    ... except InputError as error:
    ...     print(error)
    A cash flow cannot lie in the past, got time -1.
    """


class NoSolutionError(_Explained, ArithmeticError):
    """The input is sound, but the question has no answer, or no single one.

    For example, no mix of short bonds can have the duration of a long liability. It is a kind of
    `ArithmeticError`. A command that meets it ends with the exit code 1.

    Examples
    --------
    >>> from analysis.errors import NoSolutionError
    >>> from analysis.portfolios import match_backwards
    >>> from analysis.valuation import zero_coupon
    >>> try:
    ...     match_backwards(zero_coupon(100, 5), {"bill": zero_coupon(100, 1)})
    ... except NoSolutionError as error:
    ...     print(error)
    No bond matures at year 5, where 100 is still owed.
    """


def unknown_name(kind: str, name: str, known: Iterable[str]) -> InputError:
    """An error for a mistyped name, with the nearest known one or else the choices."""
    choices = list(known)
    if close := get_close_matches(name.lower(), choices, n=1):
        return InputError(f"Unknown {kind} {name!r}. Did you mean {close[0]!r}?")
    shown = ", ".join(choices[:20]) + (", ..." if len(choices) > 20 else "")
    return InputError(f"Unknown {kind} {name!r}. Choose from: {shown}.")
