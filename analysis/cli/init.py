"""`ratebook init`."""

from pathlib import Path

import click

from analysis.cli.output import notice, printable
from analysis.cli.value_types import language_option


@click.command()
@click.argument("folder", metavar="DIR", type=click.Path(file_okay=False, path_type=Path))
@language_option
def init(folder: Path, language: str) -> None:
    """Make your own copy of the chapters, to run and edit.

    The folder DIR receives the notebooks, the other pages of the book and the example files.
    Nothing is overwritten: a file that is already there is kept as it is.

    \b
    ratebook init my-work
    jupyter lab my-work
    """
    from analysis.publishing.workspace import copy_out

    written, kept = copy_out(folder, language)
    for path in written:
        click.echo(printable(str(path)))
    notice(f"Wrote {len(written)} files to {folder}, and kept {len(kept)} that were already there.")
