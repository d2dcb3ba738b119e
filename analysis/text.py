"""Text for readers: users' own words made safe to show, and numbers and lists in one style."""

import re
from collections.abc import Iterable
from typing import Any

# Control and direction characters, with which a name could rewrite the terminal.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")


def printable(text: str) -> str:
    """`text` with its control characters spelt out."""
    if text.isprintable():  # far quicker than the search, on a file of many names
        return text
    return _UNPRINTABLE.sub(lambda found: found[0].encode("unicode_escape").decode(), text)


def printable_lines(text: str) -> str:
    """The same for a message, which may run over several lines."""
    return "\n".join(map(printable, text.split("\n")))


def true_minus(digits: str) -> str:
    """A number that is already written, with a minus sign in place of its hyphen."""
    return digits.replace("-", "−")


def formatted(value: Any, spec: str) -> str:
    """A number in the format `spec`, with a true minus sign.

    A number that rounds to zero has no minus sign, since that differs from machine to machine.
    """
    unsigned_zero = spec if spec.endswith("d") else re.sub(r"^(\+?)z?", r"\1z", spec)
    return true_minus(format(value, unsigned_zero))


def listed_in_words(parts: Iterable[str]) -> str:
    """The parts as a sentence lists them: `a, b and c`."""
    *most, last = list(parts) or [""]
    return f"{', '.join(most)} and {last}" if most else last
