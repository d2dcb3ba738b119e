"""`ratebook mark`."""

from dataclasses import asdict
from pathlib import Path

import click

from analysis.cli.output import announce, output_options, print_csv, print_json
from analysis.cli.value_types import FILE


@click.command()
@click.argument("key", type=FILE)
@click.argument("submissions", nargs=-1, required=True, type=click.Path(path_type=Path))
@output_options
def mark(key: Path, submissions: tuple[Path, ...], output_format: str) -> None:
    """Mark the answers that students saved in their homework notebooks.

    KEY is the file key.json that `ratebook assign` wrote. SUBMISSIONS are notebooks, or folders
    or zip files that hold them, under any names. No student's code is run.

    \b
    ratebook mark week-2/key.json handed-in.zip --output marks.xlsx
    """
    from analysis import homework

    marks = homework.mark(key, submissions)
    announce(marks)
    if output_format == "json":
        print_json(
            {
                "students": [asdict(student) for student in marks.students],
                "mistakes": marks.usual_mistakes(),
                "skipped": [{"file": file, "reason": why} for file, why in marks.skipped.items()],
            }
        )
    elif output_format == "csv":
        print_csv(marks.to_frame().to_dict("records"))
    else:
        click.echo(marks.to_text())
