"""The options that the calculators share. Each arrives under the name of its Python keyword."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from analysis.cli.value_types import COMPOUNDING, CONVENTION, DATE, FILE, RATE

Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]


def together(*options: Decorator) -> Decorator:
    """Several options as one decorator, which lists them in the help in this order."""

    def decorate(command: Callable[..., Any]) -> Callable[..., Any]:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


def roles_and_headings(
    _context: click.Context, _option: click.Parameter, pairs: tuple[str, ...]
) -> dict[str, str]:
    """The repeated `ROLE=HEADING` of an option, as a dictionary."""
    headings: dict[str, str] = {}
    for pair in pairs:
        role, equals, heading = (part.strip() for part in pair.partition("="))
        if not role or not equals:
            raise click.BadParameter(f"Write {pair!r} as ROLE=HEADING, such as price=ASKED.")
        if headings.setdefault(role, heading) != heading:
            raise click.BadParameter(f"Two columns are named for {role!r}. Keep one of them.")
    return headings


def _picture_path(
    _context: click.Context, _option: click.Parameter, path: Path | None
) -> Path | None:
    if path is not None:
        from analysis.writing import picture_format

        picture_format(path)
    return path


date_option = click.option(
    "--date", type=DATE, help="Which day's curve to use, in a file of many. By default the latest."
)
quote_option = click.option(
    "--quote",
    type=click.Choice(["par", "zero"], case_sensitive=False),
    help="Whether the curve holds par yields or zero rates, if its file does not say.",
)
compounding_option = click.option(
    "--compounding",
    type=COMPOUNDING,
    metavar="N|continuous",
    help="How many times a year the rates compound. By default once, or as the publisher does.",
)
curve_file_options = together(
    click.option("--series", metavar="TEXT", help="Which curve to use, in a file of several."),
    click.option(
        "--unit",
        type=click.Choice(["percent", "decimal", "bp"], case_sensitive=False),
        help="The unit of the curve's rates, if its file does not say.",
    ),
    click.option(
        "--tenor-unit",
        type=click.Choice(["years", "months", "days"], case_sensitive=False),
        help="The unit of the curve's tenors, if its file does not say.",
    ),
)
market_options = together(
    click.option("--rate", type=RATE, help="Value everything at one flat rate: 5% or 0.05."),
    compounding_option,
    click.option("--curve", type=FILE, help="Value everything on the yield curve in this file."),
    date_option,
    quote_option,
    click.option("--curve-sheet", metavar="NAME", help="Read the curve from this sheet."),
    click.option("--curve-layout", type=FILE, help="Read the curve as this layout file says."),
    curve_file_options,
)

as_of_option = click.option(
    "--as-of", type=DATE, help="The settlement date, from which the time to each payment runs."
)
convention_option = click.option(
    "--convention",
    type=CONVENTION,
    help="The market's rules for coupons, day counts and yields. By default icma.",
)
sheet_option = click.option("--sheet", metavar="NAME", help="Read this sheet of a workbook.")
encoding_option = click.option(
    "--encoding", metavar="NAME", help="The text encoding, such as cp932, if names look garbled."
)
bond_options = together(
    as_of_option,
    convention_option,
    click.option(
        "--column",
        "columns",
        multiple=True,
        metavar="ROLE=HEADING",
        callback=roles_and_headings,
        help="Say what a column holds, as in --column price=ASKED. With no heading, as in "
        "--column call=, that role is ignored. It may be repeated.",
    ),
    sheet_option,
    click.option(
        "--prices",
        type=click.Choice(["decimal", "32nds"], case_sensitive=False),
        help="Whether a price such as 106.272 is a decimal, or 106 and 27.25 thirty-seconds.",
    ),
    click.option(
        "--skip-unsupported",
        is_flag=True,
        help="Leave out the rows that cannot be valued, such as index-linked bonds, and name them.",
    ),
    encoding_option,
    click.option(
        "--layout", type=FILE, help="Read the file as this layout says. See 'ratebook inspect'."
    ),
)

edition_option = click.option(
    "--edition",
    type=click.Choice([2016, 2024]),
    help="The edition of the Basel standard that gives the sizes. By default 2024.",
)
plot_option = click.option(
    "--plot", type=FILE, callback=_picture_path, help="Draw the result in this PNG or SVG file."
)
