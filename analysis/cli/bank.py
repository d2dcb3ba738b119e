"""`ratebook bank`."""

from pathlib import Path
from typing import Any

import click

from analysis.cli.options import bond_options, edition_option, market_options, plot_option
from analysis.cli.output import announce, output_options, print_csv, workbook_sheets
from analysis.cli.value_types import AMOUNT, FILE, RATE


@click.command()
@click.argument("file", type=FILE)
@market_options
@click.option(
    "--shocks",
    metavar="CCY|P/S/L",
    required=True,
    help="Basel's six shocks for a currency, such as USD, or for your own parallel, short and long "
    "sizes in basis points, such as 200/300/150.",
)
@edition_option
@click.option(
    "--tier1", type=AMOUNT, required=True, help="Tier 1 capital, in the unit of the file's amounts."
)
@click.option(
    "--contractual",
    is_flag=True,
    help="Ignore how customers behave. A deposit with no maturity is then repayable tomorrow.",
)
@click.option(
    "--hedge", metavar="YEARS,...", help="Hedge with par swaps of these terms, such as 2,5,10."
)
@click.option(
    "--limit",
    type=RATE,
    help="The largest loss of value that the hedge may leave. By default 15% of Tier 1.",
)
@click.option(
    "--income-limit",
    type=RATE,
    help="The largest fall in income that the hedge may leave. By default 5% of Tier 1.",
)
@bond_options
@plot_option
@output_options
def bank(file: Path, plot: Path | None, output_format: str, **options: Any) -> None:
    """Test a bank's value and income, and hedge it with swaps.

    This gives the change in the value of equity under Basel's six shocks, the repricing gap, a
    year's net interest income, and the supervisor's two tests. With --hedge, it also finds the
    swaps with the least total notional that pass both. If there are none, the exit code is 1.

    FILE is the table of bonds and loans that 'risk' reads. Further columns say how customers
    behave: 'prepayment', 'early redemption', and 'core share' with 'core years'.

    \b
    ratebook bank examples/bank.csv --curve examples/curve.csv \\
        --shocks USD --tier1 1000 --hedge 2,5,10 --plot bank.png
    """
    from analysis import calculators
    from analysis.cli.long_tables import quick_json

    result = calculators.bank(file, **options)
    announce(result, plot)
    if (sheets := workbook_sheets()) is not None:
        sheets.update(result.sheets())
    elif output_format == "json":
        click.echo(quick_json(result.to_dict()))
    elif output_format == "csv":
        headings, *rows = result.sheets()["Shocks"]
        print_csv([dict(zip(headings, row, strict=True)) for row in rows])
    else:
        click.echo(result.to_text())
