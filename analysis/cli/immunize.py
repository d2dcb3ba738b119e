"""`ratebook immunize`."""

from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from analysis.cli.options import bond_options, market_options, plot_option, roles_and_headings
from analysis.cli.output import announce, output_options, print_csv, print_json
from analysis.cli.value_types import FILE, RATE

if TYPE_CHECKING:
    from analysis.calculators import ImmunizeResult

_METHODS = ("cash-flow", "redington", "m-vector", "m-absolute")


@click.command()
@click.argument("liabilities", type=FILE)
@click.argument("bonds", type=FILE)
@click.option(
    "--method",
    type=click.Choice(_METHODS, case_sensitive=False),
    required=True,
    help="How to choose the bonds. The four methods are described above.",
)
@market_options
@bond_options
@click.option(
    "--liabilities-column",
    "liabilities_columns",
    multiple=True,
    metavar="ROLE=HEADING",
    callback=roles_and_headings,
    help="Like --column, which is for BONDS, but for LIABILITIES.",
)
@click.option("--liabilities-sheet", metavar="NAME", help="Like --sheet, but for LIABILITIES.")
@click.option("--liabilities-layout", type=FILE, help="Like --layout, but for LIABILITIES.")
@click.option(
    "--carry",
    type=RATE,
    help="For cash-flow: the annual rate that spare cash earns. Without it, spare cash is lost.",
)
@click.option("--order", type=int, help="For m-vector: how many moments to match. By default 2.")
@click.option("--whole-lots", is_flag=True, help="Buy whole units only, and no fractions.")
@click.option(
    "--time-limit", type=float, help="How many seconds to search for whole lots. By default 10."
)
@click.option("--export", type=FILE, metavar="FILE.lp", help="Write the model for other solvers.")
@plot_option
@output_options
def immunize(
    liabilities: Path, bonds: Path, plot: Path | None, output_format: str, **options: Any
) -> None:
    """Choose bonds that protect a set of liabilities.

    LIABILITIES lists what you owe, in the columns 'amount' and 'date' or 'time'. BONDS lists what
    you can buy, with 'coupon', 'maturity' or 'years', and a price. Each is a CSV file or a
    workbook. There are four methods, and all but the first need a market: --rate or --curve.

    \b
    cash-flow   buys the cheapest bonds that cover every payment
    redington   matches value and duration, with the most convexity
    m-vector    matches value and the moments of the payment times
    m-absolute  matches value, with receipts nearest to the payments

    \b
    ratebook immunize examples/liabilities.csv examples/bonds.csv \\
        --method cash-flow --carry 1% --plot match.png
    ratebook immunize examples/liabilities.csv examples/bonds.csv \\
        --method redington --rate 3.6%
    """
    from analysis import calculators

    result = calculators.immunize(liabilities, bonds, **options)
    announce(result, plot)
    if output_format == "json":
        _print_json(result)
    elif output_format == "csv":
        print_csv(result.holding_rows())
    else:
        click.echo(result.to_text())


def _print_json(result: "ImmunizeResult") -> None:
    match = result.match
    print_json(
        {
            "cost": result.cost,
            "holdings": result.holdings,
            "shadow_prices": match.shadow_prices or None,
            "conditions": [asdict(each) | {"margin": each.margin} for each in match.conditions],
            "objective": match.objective,
            "optimal": match.gap is None,
            "gap": match.gap or 0.0,
        }
    )
