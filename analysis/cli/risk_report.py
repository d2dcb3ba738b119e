"""What `ratebook risk` prints, in each format."""

import json
from dataclasses import asdict
from typing import Any

import click
import numpy as np

from analysis.calculators import RiskResult
from analysis.calculators.risk import PRICE_COLUMNS
from analysis.cli.long_tables import blocks, print_long_csv, quick_json


def _print_json(result: RiskResult) -> None:
    risk = result.measures
    summary = {
        "market": result.market,
        "assets": _records(risk.assets)[0],
        "liabilities": _records(risk.liabilities)[0],
        "equity": risk.equity,
        "duration_gap": risk.duration_gap,
    }
    if risk.key_years.size:
        summary["key_rate_years"] = risk.key_years.tolist()
    if risk.equity_changes:
        summary["shocks"] = risk.equity_changes
    if result.outlier:
        summary["outlier_test"] = asdict(result.outlier)
    columns = {
        "name": np.array(result.positions.names, dtype=object),
        "side": np.array(result.positions.sides, dtype=object),
        **risk.positions,
        **result.quotes,
    }
    if result.has_swaps and risk.key_years.size:
        columns["key_rate_dv01"] = risk.key_rate_dv01["positions"]
    # A block at a time, so that a large book is never held as text all at once.
    opening = json.dumps(summary, allow_nan=False).removesuffix("}") + ', "positions": ['
    for rows in blocks(len(result.positions)):
        records = _records({key: values[..., rows] for key, values in columns.items()})
        listed = quick_json(records)[1:-1]
        click.echo((", " if rows.start else opening) + listed, nl=False)
    click.echo("]}")


def _print_csv(result: RiskResult) -> None:
    """The positions, then three totals. Figures of the whole sheet are in the equity's row."""
    risk, count = result.measures, len(result.positions)
    numbers = {key: np.ma.append(values, _blanks(1)) for key, values in result.columns().items()}
    whole = {"value": risk.equity, "duration_gap": risk.duration_gap, **risk.equity_changes}
    if result.outlier:
        whole["share_of_tier1"] = result.outlier.share_of_tier1
    for key, figure in whole.items():
        column = numbers.setdefault(key, _blanks(count + 3))
        column[-1] = np.ma.masked if figure is None else figure
    # These come last, so that the other columns keep the places that scripts know.
    last = {key: numbers.pop(key) for key in (*PRICE_COLUMNS, "annual_yield") if key in numbers}
    labels = {
        "name": [*result.positions.names, "assets", "liabilities", "equity"],
        "side": [*result.positions.sides, *["total"] * 3],
    }
    print_long_csv(labels, numbers | last)


def _print_table(result: RiskResult) -> None:
    click.echo(result.to_text())


def _records(columns: dict[str, Any]) -> list[dict[str, Any]]:
    rows = zip(*(values.T.tolist() for values in columns.values()), strict=True)
    return [dict(zip(columns, row, strict=True)) for row in rows]


def _blanks(count: int) -> np.ma.MaskedArray:
    return np.ma.masked_array(np.zeros(count), mask=True)


PRINTERS = {"table": _print_table, "json": _print_json, "csv": _print_csv}
