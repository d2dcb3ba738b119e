"""`ratebook inspect`."""

from pathlib import Path
from typing import Any

import click

from analysis.cli.options import (
    bond_options,
    compounding_option,
    curve_file_options,
    date_option,
    quote_option,
)
from analysis.cli.output import announce, output_options, print_csv, print_json
from analysis.cli.value_types import FILE


@click.command()
@click.argument("file", type=FILE)
@click.option(
    "--as",
    "kind",
    type=click.Choice(["positions", "curve"], case_sensitive=False),
    help="What to read the file as. By default the table decides.",
)
@bond_options
@date_option
@quote_option
@compounding_option
@curve_file_options
@click.option("--save", type=FILE, metavar="LAYOUT.yml", help="Write the layout to this file.")
@output_options
def inspect(file: Path, output_format: str, **options: Any) -> None:
    """Show how a file is read, and save that as a layout.

    This lists each column with its role, its unit and its first values, and says what decided
    them: a flag, your layout, a known publisher, the file's own words, or a guess. It needs no
    market. It also works on a file that another command refuses, and shows what is still open.

    \b
    ratebook inspect examples/price-list.csv
    ratebook inspect examples/curve.csv --quote par
    ratebook inspect holdings.xlsx --column price=PX --save holdings.yml
    ratebook risk holdings.xlsx --layout holdings.yml --as-of 2025-03-03
    """
    from analysis import calculators

    result = calculators.inspect(file, **options)
    announce(result)
    if output_format == "json":
        print_json(result.to_dict())
    elif output_format == "csv":
        print_csv(result.column_rows())
    else:
        click.echo(result.to_text())
