"""What a user can say about a file without a layout, and how a message names each option."""

import datetime
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path

from analysis.errors import InputError


@dataclass(frozen=True)
class Options:
    """The options for reading one file. `read_positions` and `read_curve` explain each of them."""

    as_of: datetime.date | None = None
    convention: str | None = None
    columns: Mapping[str, str] | None = None
    sheet: str | None = None
    prices: str | None = None
    skip_unsupported: bool = False
    encoding: str | None = None
    layout: str | Path | None = None
    skip_unpriced: bool = False
    needs_prices: bool = False  # then a row with no price is one of those that may be skipped
    for_a_bank: bool = False
    # These concern only a curve.
    date: datetime.date | None = None
    quote: str | None = None
    compounding: float | None = None
    unit: str | None = None
    tenor_unit: str | None = None
    series: str | None = None
    method: str | None = None


def as_date(value: datetime.date | str | None) -> datetime.date | None:
    """A day, from a date, a timestamp or text such as `"2024-12-31"`."""
    try:
        text = re.split("[ T]", str(value))[0].replace("/", "-")
        form = "%Y-%m-%d" if "-" in text else "%Y%m%d" if len(text) == 8 else "-"
        return None if value is None else datetime.datetime.strptime(text, form).date()
    except ValueError:
        raise InputError(f"{value!r} is not a date such as 2024-12-31.") from None


def on_the_command_line(option: str, value: str) -> str:
    """An option as a command takes it, such as `--as-of` or `--column "price=Last Px"`."""
    name = "column" if option == "columns" else option.replace("_", "-")
    needs_quotes = "=" in value and not re.fullmatch(r"\w+=(HEADING)?", value)
    return f'--{name} "{value}"' if needs_quotes else f"--{name} {value}".rstrip()


Spelling = Callable[[str, str], str]
_SPELLING: ContextVar[Spelling] = ContextVar("spelling", default=on_the_command_line)


def flag(option: str, value: object = "") -> str:
    """How the user gives this field of `Options`. Every message of the readers asks here."""
    return _SPELLING.get()(option, str(value))


def column_flag(role: str, heading: str = "") -> str:
    """How the user gives a role to a column or, with no heading, turns the role off."""
    return flag("columns", f"{role}={heading}")


@contextmanager
def spelling_options(spelling: Spelling) -> Iterator[None]:
    """Inside this block, messages name the options as a caller with other names takes them."""
    token = _SPELLING.set(spelling)
    try:
        yield
    finally:
        _SPELLING.reset(token)
