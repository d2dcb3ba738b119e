"""Building the site from freshly executed chapters."""

import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import nbformat
import yaml
from myst_nb.core.read import is_myst_markdown_notebook, read_myst_markdown_notebook
from nbformat import NotebookNode

from analysis import paths
from analysis.errors import InputError, NoSolutionError
from analysis.progress import progress
from analysis.publishing.contents import Page, pages
from analysis.publishing.kernel import own_environment, started_kernel, worker_count
from analysis.publishing.notebooks import execute
from analysis.publishing.pdf import find_browser, print_book
from analysis.publishing.sliders import sliders_script

_SITE_MARK = "_static/ratebook.css"
_JUPYTER_BOOK = """\
from analysis.publishing import startup
startup.collect_garbage_less_often()
startup.skip_address_grammar()
from jupyter_book.cli.main import main
main()"""


@dataclass(frozen=True)
class BuiltBook:
    """Where `build_book` put the site and the PDF.

    Attributes
    ----------
    front_page : Path
        The file to open in a browser.
    pdf : Path or None
        The printed book, if one was asked for.

    Examples
    --------
    >>> from pathlib import Path
    >>> from analysis.publishing import BuiltBook
    >>> BuiltBook(Path("site/index.html"), pdf=None).front_page.name
    'index.html'
    """

    front_page: Path
    pdf: Path | None


def build_book(out: str | Path = "_build/html", pdf: bool = False) -> BuiltBook:
    """Execute every notebook in the table of contents, and build the site from the results.

    This is what `ratebook build` does. The site is built in a temporary folder and is copied
    to `out` only if all went well, so a failed build leaves an earlier site as it was.

    Parameters
    ----------
    out : str or Path
        The folder for the site. It must be new, empty, or the result of an earlier build.
    pdf : bool
        Whether to print the book to `ratebook.pdf` in that folder as well. Printing needs
        Chromium, Chrome or Edge.

    Returns
    -------
    BuiltBook
        The paths of the front page and of the PDF.

    Raises
    ------
    InputError
        If `out` holds other files, or if there is no browser to print the PDF.
    NoSolutionError
        If a cell fails, warns, or runs for longer than `execute.timeout` in `_config.yml`.

    Examples
    --------
    A build takes a minute or two.

    >>> from analysis.publishing import build_book
    >>> build_book("site").front_page.as_posix()  # doctest: +SKIP
    'site/index.html'
    """
    out = Path(out)
    browser = find_browser() if pdf else None
    if out.exists() and not (out / _SITE_MARK).exists() and (out.is_file() or any(out.iterdir())):
        raise InputError(f"{out} holds other files. Choose an empty or new folder with --out.")
    with tempfile.TemporaryDirectory() as folder:
        stage = Path(folder)
        _stage_executed_book(stage)
        sliders_script()  # If it cannot be made, the user is told here. Sphinx is kept quiet.
        _run_jupyter_book(stage)
        try:
            shutil.copytree(stage / "_build" / "html", out, dirs_exist_ok=True)
        except OSError as error:
            raise InputError(f"Cannot write the site to {out}: {error}") from None
    return BuiltBook(out / "index.html", print_book(out, browser) if browser else None)


def _stage_executed_book(stage: Path) -> None:
    checkpoints = shutil.ignore_patterns(".ipynb_checkpoints")
    shutil.copytree(paths.BOOK, stage / "book", ignore=checkpoints, copy_function=shutil.copyfile)
    shutil.copyfile(paths.ROOT / "_toc.yml", stage / "_toc.yml")
    listed = pages()
    for page in listed:  # Some may be outside the book's own folder.
        (stage / page.name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(page.file, stage / f"{page.name}{page.file.suffix}")
    notebooks = {page: notebook for page in listed if (notebook := _notebook_of(page))}

    config = yaml.safe_load((paths.ROOT / "_config.yml").read_text(encoding="utf-8"))
    seconds = config["execute"].get("timeout")
    _execute_all(notebooks, stage, seconds if seconds and seconds > 0 else None)
    # Jupyter Book would execute the notebooks again, one at a time.
    config["execute"]["execute_notebooks"] = "off"
    # A notebook written in Markdown now has an executed twin, which is the one to publish.
    twins = [f"{page.name}.md" for page in notebooks if page.file.suffix == ".md"]
    config["exclude_patterns"] = [*config.get("exclude_patterns", []), *twins]
    (stage / "_config.yml").write_text(yaml.safe_dump(config), encoding="utf-8")


def _notebook_of(page: Page) -> NotebookNode | None:
    text = page.file.read_text(encoding="utf-8")
    if page.file.suffix == ".ipynb":
        try:
            return nbformat.reads(text, as_version=4)
        except (ValueError, nbformat.ValidationError) as error:
            raise InputError(f"{page.name}.ipynb is not a notebook: {error}") from None
    if page.file.suffix == ".md" and is_myst_markdown_notebook(text):
        return read_myst_markdown_notebook(text, path=page.file)
    return None


def _execute_all(notebooks: dict[Page, NotebookNode], stage: Path, seconds: int | None) -> None:
    def run(page: Page) -> None:
        target = stage / f"{page.name}.ipynb"
        try:
            with started_kernel(folder=target.parent) as kernel:
                executed = execute(notebooks[page], kernel=kernel, cell_seconds=seconds)
        except (InputError, NoSolutionError) as error:
            raise NoSolutionError(f"{page.name}: {error}") from None
        nbformat.write(executed, target)

    with ThreadPoolExecutor(worker_count()) as pool:
        # The later chapters are the slower ones, so they start first.
        list(progress(pool.map(run, reversed(notebooks)), "Executing chapters", len(notebooks)))


def _run_jupyter_book(stage: Path) -> None:
    options = ["build", str(stage), "--warningiserror", "--keep-going", "--quiet"]
    command = [sys.executable, "-P", "-c", _JUPYTER_BOOK, *options]
    done = subprocess.run(command, env=own_environment(), capture_output=True, check=False)
    if done.returncode:
        sys.stderr.write(done.stderr.decode(errors="replace").replace(str(stage), "."))
        raise NoSolutionError("Jupyter Book stopped because of the warnings above.")
