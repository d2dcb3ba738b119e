"""`ratebook run`."""

import json
import textwrap
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import click

from analysis.cli.output import notice, output_options, print_csv, print_json, print_table
from analysis.cli.value_types import language_option
from analysis.errors import InputError, NoSolutionError
from analysis.publishing import startup
from analysis.studies.catalog import CHAPTERS


@click.command(epilog=f"The chapters are {', '.join(CHAPTERS)}.")
@click.argument("chapter")
@click.option(
    "-p",
    "pairs",
    type=(str, str),
    multiple=True,
    metavar="NAME VALUE",
    help="Give a parameter a new value. This may be repeated, and it overrides -f.",
)
@click.option(
    "-f",
    "file",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    metavar="PARAMS.yml",
    help="Read parameters from a YAML file of `name: value` lines.",
)
@click.option(
    "--sweep",
    "sweeps",
    type=(str, str),
    multiple=True,
    metavar="NAME V1,V2,...",
    help="Run the chapter once for each of these values of a parameter, and compare the results.",
)
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    help="Write the files into this folder.  [default: runs/CHAPTER]",
)
@click.option(
    "--list", "list_only", is_flag=True, help="List the chapter's parameters without running it."
)
@language_option
@output_options
def run(
    chapter: str,
    pairs: tuple[tuple[str, str], ...],
    file: Path | None,
    sweeps: tuple[tuple[str, str], ...],
    out: Path | None,
    list_only: bool,
    language: str,
    output_format: str,
) -> None:
    """Rerun a chapter on inputs of your own.

    The command prints the main results. It also writes the executed notebook, a web page of
    the whole chapter with your numbers in it, and the file results.json.

    \b
    ratebook run chen --list
    ratebook run chen -p coupon_rate 5% -p years 10
    ratebook run chen --sweep years 5,10,20,30
    """
    startup.collect_garbage_less_often()
    startup.skip_address_grammar()
    from analysis.publishing.parameter_text import read_pairs
    from analysis.publishing.run import headline, rerun

    parameters = read_pairs(pairs)
    if list_only:
        _list_parameters(chapter, parameters, file, output_format)
    elif sweeps:
        _sweep(chapter, sweeps, parameters, file, out, language, output_format)
    else:
        done = rerun(chapter, parameters, file, out, language)
        rows = [{"result": name, "value": value} for name, value in headline(done.results).items()]
        _print(output_format, done.summary, rows)
        for assumption in done.results.get("notices", ()):  # from a chapter that reads files
            notice(assumption)
        notice(f"Wrote {chapter}.ipynb, {chapter}.html and results.json to {done.folder}.")


def _list_parameters(
    chapter: str, parameters: Mapping[str, Any], file: Path | None, output_format: str
) -> None:
    from analysis.publishing.parameters import list_parameters

    rows = list_parameters(chapter, parameters, file).reset_index().to_dict("records")
    if output_format == "json":
        print_json({"parameters": rows})
        return
    for row in rows:
        text = json.dumps(row["value"], ensure_ascii=False)
        row["value"] = (
            text if output_format == "csv" else textwrap.shorten(text, 32, placeholder=" ...")
        )
    _print(output_format, {}, rows)


def _sweep(
    chapter: str,
    sweeps: Sequence[tuple[str, str]],
    parameters: Mapping[str, Any],
    file: Path | None,
    out: Path | None,
    language: str,
    output_format: str,
) -> None:
    from analysis.publishing.sweep import sweep_chapter

    name, listed = sweeps[0]
    values = [value.strip() for value in listed.split(",") if value.strip()]
    if len(sweeps) > 1 or not values:
        raise InputError("Sweep one parameter over a list of values, as in --sweep years 5,10,20.")
    sweep = sweep_chapter(chapter, name, values, parameters, file, out, language)
    runs, rows = sweep.runs, sweep.rows()
    if output_format == "table":
        rows = [row | ({"error": "failed"} if "error" in row else {}) for row in rows]
    _print(output_format, {"parameter": name, "runs": [vars(each) for each in runs]}, rows)
    failed = [each for each in runs if each.error]
    for each in failed:
        notice(f"{name} = {each.value} failed: {each.error}")
    if len(failed) < len(runs):
        notice(f"Wrote sweep.csv, sweep.png and a folder for each run to {sweep.folder}.")
    if failed:
        raise NoSolutionError(f"{len(failed)} of {len(runs)} runs failed.")


def _print(output_format: str, payload: Mapping[str, Any], rows: list[dict[str, Any]]) -> None:
    if output_format == "json":
        print_json(payload)
    elif output_format == "csv":
        print_csv(rows)
    else:
        # Eight digits, but a wider format, so that a large amount needs no exponent.
        short = [
            {k: float(f"{v:.8g}") if isinstance(v, float) else v for k, v in row.items()}
            for row in rows
        ]
        print_table(short, {column: "z,.15g" for row in rows for column in row})
