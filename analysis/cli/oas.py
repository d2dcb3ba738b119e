"""`ratebook oas`."""

from typing import Any

import click

from analysis.cli.options import as_of_option, convention_option, market_options
from analysis.cli.output import announce, output_options, print_csv, print_json
from analysis.cli.value_types import DATE, RATE, YEARS


def _call_schedule(
    _context: click.Context, _option: click.Parameter, pairs: tuple[str, ...]
) -> dict[str, str]:
    schedule: dict[str, str] = {}
    for pair in pairs:
        when, _, price = (part.strip() for part in pair.partition("="))
        if not when or not price:
            raise click.BadParameter(f"Write {pair!r} as WHEN=PRICE: 5=102, or 2030-06-15=102.")
        if schedule.setdefault(when, price) != price:
            raise click.BadParameter(f"Two prices begin at {when}. Keep one of them.")
    return schedule


@click.command(context_settings={"show_default": True})
@click.option("--coupon", type=RATE, required=True, help="The coupon a year, such as 5.5%.")
@click.option("--years", type=YEARS, help="The time to maturity, such as 30 or 18M.")
@click.option("--maturity", type=DATE, help="The maturity date, in place of --years.")
@as_of_option
@convention_option
@click.option(
    "--frequency",
    type=click.IntRange(1, 365),
    help="The number of coupons a year. By default 1, or the convention's number.",
)
@click.option(
    "--call",
    "calls",
    multiple=True,
    metavar="WHEN=PRICE",
    callback=_call_schedule,
    help="From this time or date on, the bond can be called at this price on each coupon date. "
    "Repeat it for a price that changes.",
)
@click.option(
    "--first-call",
    metavar="WHEN",
    help="With one call price: the time or date at which calls begin. By default at once.",
)
@click.option("--call-price", metavar="PRICE", help="That one price, per 100. By default 100.")
@click.option("--price", metavar="PRICE", help="The price per 100, accrued interest included.")
@click.option("--clean-price", metavar="PRICE", help="The quoted price, in place of --price.")
@market_options
@click.option(
    "--mean-reversion",
    type=float,
    required=True,
    help="How fast the short rate is pulled back (Hull and White's a), such as 0.05.",
)
@click.option(
    "--volatility",
    type=RATE,
    required=True,
    help="How much the short rate varies, in rate points a year, such as 1%.",
)
@click.option("--steps", type=int, default=1440, help="The number of steps in the tree.")
@click.option(
    "--shift", type=RATE, default="50bp", help="How far the curve moves to measure the duration."
)
@output_options
def oas(output_format: str, **options: Any) -> None:
    """Find a callable bond's option-adjusted spread and risk.

    The issuer of a callable bond may repay it early, and will do so when rates fall. The
    option-adjusted spread is what the bond earns above the market's rates once that right has been
    paid for. The bond is valued on a Hull-White tree, and all prices are per 100 of face.

    \b
    ratebook oas --coupon 5.5% --years 30 --frequency 2 --first-call 5 \\
        --price 95 --rate 5% --mean-reversion 0.05 --volatility 1%
    ratebook oas --coupon 6% --maturity 2035-06-15 --as-of 2025-03-03 \\
        --convention us-corporate --clean-price 101.25 \\
        --call 2028-06-15=103 --call 2030-06-15=100 \\
        --rate 4.5% --mean-reversion 0.05 --volatility 1%
    """
    from analysis import calculators

    result = calculators.oas(**options)
    announce(result)
    if output_format == "json":
        print_json({"market": result.market, **result.to_dict()})
    elif output_format == "csv":
        print_csv([result.to_dict()])
    else:
        click.echo(result.to_text())
