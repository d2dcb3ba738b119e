"""`ratebook assign`."""

from pathlib import Path
from typing import Any

import click

from analysis.cli.output import announce, output_options, print_csv, print_json
from analysis.cli.value_types import FILE, language_option


def _numbers(_context: click.Context, _option: click.Parameter, text: str | None) -> Any:
    if text is None:
        return None
    try:
        return [int(part) for part in text.replace(",", " ").split()]
    except ValueError:
        raise click.BadParameter("List the exercises with commas, as in 1,3,4.") from None


@click.command()
@click.argument("chapter")
@click.option("--students", type=FILE, help="The class list, with a column id and perhaps name.")
@click.option(
    "--out",
    required=True,
    metavar="DIR",
    type=click.Path(file_okay=False, path_type=Path),
    help="The folder for the notebooks and the key.",
)
@click.option(
    "--exercises", metavar="1,3,4", callback=_numbers, help="Which to set. By default all."
)
@click.option("--seed", default=0, help="Another seed gives every student other figures.")
@click.option("--feedback", is_flag=True, help="Tell a student at once whether an answer is right.")
@click.option("--nbgrader", is_flag=True, help="Write one source notebook for nbgrader instead.")
@click.option("--sheet", metavar="NAME", help="Read the class list from this sheet of a workbook.")
@click.option("--encoding", metavar="NAME", help="The list's text encoding, if names look garbled.")
@language_option
@output_options
def assign(output_format: str, **options: Any) -> None:
    """Set a chapter's exercises as homework, with other figures for each student.

    It writes DIR/students/ID.ipynb for each student, and DIR/key.json for the teacher alone. Run
    it again when a student joins: nobody else's homework changes, and no edited file is replaced.

    \b
    ratebook assign chen --students examples/class.csv --out week-2
    """
    from analysis import homework

    result = homework.assign(**options)
    announce(result)
    rows = [{"id": student, "notebook": str(path)} for student, path in result.notebooks.items()]
    if output_format == "json":
        key = None if result.key is None else str(result.key)
        print_json(
            {"chapter": result.chapter, "exercises": result.exercises, "key": key, "students": rows}
        )
    elif output_format == "csv":
        print_csv(rows)
    else:
        click.echo(result.to_text())
