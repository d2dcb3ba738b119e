"""`ratebook risk`."""

import gc
from pathlib import Path
from typing import Any

import click

from analysis.cli.options import bond_options, edition_option, market_options, plot_option
from analysis.cli.output import announce, output_options
from analysis.cli.value_types import AMOUNT, FILE, YEARS


@click.command()
@click.argument("file", type=FILE)
@market_options
@bond_options
@click.option(
    "--horizon", type=YEARS, help="Add the M-vector and M-absolute about this time, in years."
)
@click.option(
    "--order", type=click.IntRange(min=1), help="The number of terms in the M-vector. By default 3."
)
@click.option(
    "--shocks",
    metavar="CCY|P/S/L",
    help="Add Basel's six shocks for a currency, such as USD, or for your own parallel, short and "
    "long sizes in basis points, such as 200/300/150.",
)
@edition_option
@click.option("--tier1", type=AMOUNT, help="The bank's Tier 1 capital, for Basel's outlier test.")
@plot_option
@output_options
def risk(file: Path, plot: Path | None, output_format: str, **options: Any) -> None:
    """Measure the interest-rate risk of bonds or cash flows.

    This gives the value, duration, convexity and DV01 of each position, of all the assets and of
    all the liabilities.

    FILE is a CSV file or a workbook. A table of bonds has a 'coupon' column, and 'maturity' or
    'years'. A table of cash flows has 'amount', and 'date' or 'time'. Give the market's rates with
    --rate or --curve. With neither, each position needs a price, and is valued at its own yield.

    \b
    ratebook risk examples/cash-flows.csv --rate 4% --horizon 5
    ratebook risk prices.csv --as-of 2025-03-03 --convention us-treasury
    ratebook risk examples/balance-sheet.csv --curve examples/curve.csv \\
        --shocks CNY --tier1 1100 --plot risk.png
    """
    from analysis import calculators
    from analysis.cli import risk_report

    # A large file makes millions of objects and no cycles: looking for any is time lost.
    gc.disable()
    click.get_current_context().call_on_close(gc.enable)
    result = calculators.risk(file, **options)
    announce(result, plot)
    risk_report.PRINTERS[output_format](result)
