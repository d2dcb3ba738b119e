"""Update the Chinese catalogues: `python -m analysis.publishing.translations [CATALOGUE ...]`."""

from typing import Any

import click

from analysis.display.verdicts import judged
from analysis.errors import InputError, NoSolutionError, unknown_name
from analysis.languages.catalogues import all_catalogues, chapters, stray_marks, write_catalogue
from analysis.languages.extraction import updated
from analysis.languages.passages import words
from analysis.publishing.kernel import started_kernel
from analysis.publishing.notebooks import execute, read_chapter
from analysis.studies.catalog import SOURCES


@click.command()
@click.argument("names", nargs=-1, metavar="[CATALOGUE]...")
@click.option("--run", is_flag=True, help="Also run each chapter, to find its figures' labels.")
@click.option("--counts", is_flag=True, help="Give only the counts, and not the passages.")
def main(names: tuple[str, ...], run: bool, counts: bool) -> None:
    """Bring the Chinese catalogues up to date, and list the passages that need translating."""
    try:
        for name in names or all_catalogues():
            if name not in all_catalogues():
                raise unknown_name("catalogue", name, all_catalogues())
            entries = updated(name, executed(name) if run and name in chapters() else None)
            write_catalogue(name, entries)
            for entry in entries:
                for fault in stray_marks(entry):
                    click.echo(f"book/zh/{name}.po: {entry.chinese[:30]}: {fault}")
            waiting = [entry.english for entry in entries if not entry.chinese]
            click.echo(
                f"book/zh/{name}.po: {len(waiting)} of {len(entries)} entries need translating "
                f"({sum(len(words(text)) for text in waiting):,} words)."
            )
            for text in [] if counts else waiting:
                click.echo(f"    {text}")
    except (InputError, NoSolutionError) as error:
        raise click.ClickException(str(error)) from None


def executed(chapter: str, parameters: dict[str, Any] | None = None) -> Any:
    """A chapter after a run, followed by the evidence on its source's claims."""
    with started_kernel(twin_figures=True) as kernel:
        notebook = execute(read_chapter(chapter), parameters, kernel)
    texts = [
        text
        for each in (judged(chapter) if chapter in SOURCES else ())
        for text in (each.evidence, each.claim.explanation, each.claim.description)
    ]
    outputs = [{"data": {"image/png": "", "text/plain": text}} for text in texts]
    return {"cells": [*notebook.cells, {"outputs": outputs}]}


if __name__ == "__main__":
    main()
