"""Results to standard output or to a file, and notices to standard error."""

import functools
import io
import json
import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import redirect_stdout
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from analysis.errors import InputError, NoSolutionError
from analysis.text import printable, printable_lines

if TYPE_CHECKING:
    from analysis.calculators import Result

_FORMAT_OF_SUFFIX = {".csv": "csv", ".xlsx": "csv", ".json": "json", ".txt": "table"}
_WORKBOOK = "ratebook.workbook"

format_option = click.option(
    "--format",
    "output_format",
    type=click.Choice(["table", "json", "csv"]),
    default="table",
    show_default=True,
    help="JSON and CSV are unrounded, in decimals and years.",
)


def output_options(command: Callable[..., None]) -> Callable[..., None]:
    """Add `--format` and `--output FILE` to a command, which receives `output_format`.

    The command prints as usual. With `--output`, what it prints goes to the file instead. Every
    other argument that names a file counts as an input, and is never replaced.
    """

    @format_option
    @click.option(
        "--output",
        type=click.Path(dir_okay=False, path_type=Path),
        help="Write the result to this file: .xlsx or .csv for Excel, or .json or .txt.",
    )
    @functools.wraps(command)
    def with_output(output: Path | None, output_format: str, **options: Any) -> None:
        if output is None:
            return command(output_format=output_format, **options)

        from analysis import writing

        writing.refuse_to_replace(output, _named_files(options))
        output_format = _format_of_file(output, output_format)
        printed = io.StringIO()
        if output.suffix.lower() == ".xlsx":
            click.get_current_context().meta[_WORKBOOK] = {}

        def save() -> None:
            if sheets := workbook_sheets():
                writing.write_atomically(output, writing.workbook_bytes(sheets))
            elif text := printed.getvalue():
                mark = writing.EXCEL_MARK if output_format == "csv" else ""
                writing.write_atomically(output, mark + text)
            else:
                return
            notice(f"Wrote {output}.")

        try:
            with redirect_stdout(printed):
                command(output_format=output_format, **options)
        except (NoSolutionError, click.exceptions.Exit):
            save()  # a check that fails has still printed its results
            raise
        return save()

    return with_output


def workbook_sheets() -> dict[str, list[Sequence[Any]]] | None:
    """With `--output FILE.xlsx`, the dictionary that takes the cells of each sheet by its title."""
    context = click.get_current_context(silent=True)
    return None if context is None else context.meta.get(_WORKBOOK)


def workbook_rows() -> list[Sequence[Any]] | None:
    """With `--output FILE.xlsx`, the list that takes the cells in place of printed CSV."""
    sheets = workbook_sheets()
    return None if sheets is None else sheets.setdefault("Sheet1", [])


def _named_files(options: Mapping[str, Any]) -> Iterator[Path]:
    for given in options.values():
        for value in given if isinstance(given, tuple) else [given]:
            # Unlike Path.is_file, this takes any text, however long.
            if isinstance(value, str | Path) and os.path.isfile(value):  # noqa: PTH113
                yield Path(value)


def _format_of_file(output: Path, output_format: str) -> str:
    implied = _FORMAT_OF_SUFFIX.get(output.suffix.lower())
    if implied is None:
        raise InputError(
            f"Cannot tell what to write in {output}. Give it a name that ends in .csv or "
            ".xlsx, which Excel opens, or in .json or .txt."
        )
    source = click.get_current_context().get_parameter_source("output_format")
    if source is click.core.ParameterSource.DEFAULT or output_format == implied:
        return implied
    if implied == "table":
        return output_format  # any format is text
    raise InputError(f"--format {output_format} does not suit the name {output}. Leave it out.")


def notice(message: str) -> None:
    click.echo(printable_lines(message), err=True)


def announce(result: "Result", plot: Path | None = None) -> None:
    """Print a calculator's notices, and draw its picture if a file was named for one."""
    for message in result.notices:
        notice(message)
    if plot is not None:
        result.plot(plot)
        notice(f"Wrote {plot}.")


def print_json(payload: Mapping[str, Any]) -> None:
    """Print JSON. What is undefined must already be `None`."""
    click.echo(json.dumps(payload, allow_nan=False))


def print_csv(rows: Sequence[Mapping[str, Any]]) -> None:
    from analysis.writing import csv_text, grid_of

    safe = [{k: printable(v) if isinstance(v, str) else v for k, v in row.items()} for row in rows]
    if (cells := workbook_rows()) is not None:
        cells += grid_of(safe)
    else:
        click.echo(csv_text(safe), nl=False)


def print_table(
    rows: Sequence[Mapping[str, Any]], formats: Mapping[str, str] | None = None
) -> None:
    """Print rows under their keys. `formats` gives a column's format, by default `,.4f`."""
    from tabulate import tabulate

    columns = list(dict.fromkeys(column for row in rows for column in row))
    cells = [[_cell(row.get(c), (formats or {}).get(c)) for c in columns] for row in rows]
    numeric = [any(isinstance(row.get(c), int | float) for row in rows) for c in columns]
    aligned = ["right" if is_number else "left" for is_number in numeric]
    headers = [printable(column) for column in columns]
    click.echo(tabulate(cells, headers, disable_numparse=True, colalign=aligned))


def _cell(value: Any, spec: str | None) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return format(value, spec or (",d" if isinstance(value, int) else "z,.4f"))
    return printable(str(value))
