"""Rates, dates, times and amounts as they are typed on the command line."""

from pathlib import Path
from typing import Any

import click

from analysis.errors import InputError


class _Argument(click.ParamType):
    """A value that is read exactly as the calculators read it from Python."""

    def __init__(self, name: str, reader: str) -> None:
        self.name, self.reader = name, reader

    def convert(self, value: Any, param: click.Parameter | None, ctx: Any) -> Any:
        # Imported late, so that --help does not wait for NumPy.
        from analysis.calculators import arguments

        try:
            return getattr(arguments, self.reader)(value) if isinstance(value, str) else value
        except InputError as error:
            self.fail(str(error), param, ctx)


class _RateType(_Argument):
    """A rate is checked here and passed on as text, so that 150% does not become a bare 1.5."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: Any) -> Any:
        super().convert(value, param, ctx)
        return value


class _AmountType(click.ParamType):
    name = "amount"

    def convert(self, value: Any, param: click.Parameter | None, ctx: Any) -> float:
        from analysis.files.tables.numerals import split_number, with_point

        try:
            sign, digits, exponent, unit = split_number(str(value))
            return float(sign + with_point(digits, ".") + exponent + unit)
        except ValueError:
            self.fail(f"{value!r} is not an amount such as 1200 or 1,200.50.", param, ctx)


class _ConventionType(click.Choice):
    """The names are looked up late, so that a command without this option loads no NumPy."""

    def __init__(self) -> None:
        self.case_sensitive = False

    @property
    def choices(self) -> tuple[str, ...]:  # type: ignore[override]
        from analysis.valuation import CONVENTIONS

        return tuple(CONVENTIONS)


AMOUNT = _AmountType()
CONVENTION = _ConventionType()
COMPOUNDING = _Argument("N|continuous", "as_compounding")
DATE = _Argument("YYYY-MM-DD", "as_date")
RATE = _RateType("rate", "as_rate")
YEARS = _Argument("years", "as_years")
FILE = click.Path(dir_okay=False, path_type=Path)


LANGUAGE = click.Choice(["en", "zh"])
language_option = click.option(
    "--language",
    type=LANGUAGE,
    default="en",
    show_default=True,
    help="The language of the notebooks and pages: English or Chinese.",
)
