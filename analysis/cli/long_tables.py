"""CSV and JSON of up to a million rows, printed from whole columns a block at a time."""

from collections.abc import Iterator, Mapping, Sequence

import click
import numpy as np
from pydantic_core import to_json

from analysis.cli.output import workbook_rows
from analysis.text import printable
from analysis.valuation.arrays import Floats
from analysis.writing import csv_of_grid

Labels = Mapping[str, Sequence[str]]
Numbers = Mapping[str, Floats]

_BLOCK = 10_000


def print_long_csv(labels: Labels, numbers: Numbers) -> None:
    """Print CSV in which labels stay text, and a masked number is an empty cell."""
    if (grid := workbook_rows()) is not None:
        names = (map(printable, cells) for cells in labels.values())
        grid.append([*labels, *numbers])
        grid += zip(*names, *(values.tolist() for values in numbers.values()), strict=True)
        return
    click.echo(csv_of_grid([[*labels, *numbers]]), nl=False)
    for rows in blocks(len(next(iter(labels.values())))):
        texts = zip(*(map(printable, cells[rows]) for cells in labels.values()), strict=True)
        *starts, _ = csv_of_grid(texts).split("\n")
        block = np.ma.column_stack([values[rows] for values in numbers.values()]).tolist()
        figures = quick_json(block)[2:-2].replace("null", "").split("],[")
        click.echo("\n".join(map(",".join, zip(starts, figures, strict=True))))


def quick_json(items: list | dict) -> str:
    """JSON with no spaces. Pydantic writes numbers several times faster than Python does."""
    return to_json(items, ensure_ascii=True, inf_nan_mode="null").decode()


def blocks(count: int) -> Iterator[slice]:
    return (slice(start, start + _BLOCK) for start in range(0, count, _BLOCK))
