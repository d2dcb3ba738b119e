"""`ratebook build`."""

from pathlib import Path

import click

from analysis.cli.output import printable
from analysis.cli.value_types import LANGUAGE
from analysis.publishing import startup


@click.command()
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    default=Path("_build/html"),
    show_default=True,
    help="Write the site into this folder.",
)
@click.option(
    "--pdf", is_flag=True, help="Also print the whole book to ratebook.pdf with Chromium."
)
@click.option("--language", type=LANGUAGE, help="Build only this edition.  [default: both]")
def build(out: Path, pdf: bool, language: str | None) -> None:
    """Execute the chapters and build the site.

    Every notebook that _toc.yml lists is executed afresh. If a cell fails, warns or hangs, the
    build stops, and an earlier site in the same folder is left as it was. The Chinese edition
    goes into the folder zh inside the site.
    """
    startup.skip_address_grammar()
    from analysis.publishing.build import build_book

    book = build_book(out, pdf, language)
    click.echo(printable(str(book.front_page)))
    if book.pdf:
        click.echo(printable(str(book.pdf)))
