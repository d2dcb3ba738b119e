"""`ratebook curve`."""

from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any

import click

from analysis.cli.options import (
    bond_options,
    compounding_option,
    curve_file_options,
    date_option,
    plot_option,
    quote_option,
)
from analysis.cli.output import announce, output_options, print_csv, print_json
from analysis.cli.value_types import FILE


@click.command()
@click.argument("file", type=FILE)
@date_option
@quote_option
@compounding_option
@curve_file_options
@click.option(
    "--method",
    type=click.Choice(["bootstrap", "svensson"], case_sensitive=False),
    help="How to build a curve from bond prices. By default a long list gets a Svensson fit.",
)
@bond_options
@click.option(
    "--bond-errors", is_flag=True, help="In CSV, list each bond's error in place of the zero rates."
)
@plot_option
@output_options
def curve(
    file: Path, bond_errors: bool, plot: Path | None, output_format: str, **options: Any
) -> None:
    """Turn quoted yields or bond prices into zero rates, and fit Svensson's curve.

    FILE has the columns 'years, rate', or is a curve as a central bank or a data terminal
    publishes it, or lists bonds with their coupons, maturities and prices. Par yields are
    bootstrapped, so that a bond with each quoted coupon is worth exactly its face.

    \b
    ratebook curve examples/curve.csv
    ratebook curve examples/price-list.csv --plot curve.png
    ratebook curve daily-treasury-rates.csv --date 2023-10-06
    """
    from analysis import calculators

    result = calculators.curve(file, **options)
    quotes, fit, tenors = result.quotes, result.svensson, _rows(result.columns())
    bonds = _rows(result.bond_columns()) if quotes.fit or bond_errors else []
    announce(result, plot)
    if output_format == "json":
        is_continuous = quotes.compounding == float("inf")
        print_json(
            {
                "market": quotes.description,
                "date": quotes.date.isoformat() if quotes.date else None,
                "quote": quotes.quote,
                "compounding": "continuous" if is_continuous else quotes.compounding,
                "unit": quotes.unit or None,
                "zero_rates": [{"years": row["years"], "rate": row["rate"]} for row in tenors],
                "svensson": {**asdict(fit.curve), "rmse": fit.rmse} if fit else None,
                **({"method": quotes.fit.method, "bonds": bonds} if quotes.fit else {}),
            }
        )
    elif output_format == "csv":
        # With its compounding stated, the table of tenors is itself a curve file.
        print_csv(bonds if bond_errors else [row | {"compounding": "continuous"} for row in tenors])
    else:
        click.echo(result.to_text())


def _rows(columns: Mapping[str, Any]) -> list[dict[str, Any]]:
    lists = [values.tolist() for values in columns.values()]
    return [dict(zip(columns, row, strict=True)) for row in zip(*lists, strict=True)]
