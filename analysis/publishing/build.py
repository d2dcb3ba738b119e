"""Building the site from freshly executed chapters."""

import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from copy import deepcopy
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import nbformat
import yaml
from myst_nb.core.read import is_myst_markdown_notebook, read_myst_markdown_notebook
from nbformat import NotebookNode

from analysis import paths
from analysis.errors import InputError, NoSolutionError
from analysis.languages import LANGUAGES, Translator, translator
from analysis.languages.catalogues import all_catalogues, catalogue_of
from analysis.languages.outputs import translate_outputs, translate_text
from analysis.progress import progress
from analysis.publishing.contents import Page, pages
from analysis.publishing.kernel import own_environment, started_kernel, worker_count
from analysis.publishing.notebooks import execute
from analysis.publishing.pdf import find_browser, print_book
from analysis.publishing.sliders import sliders_script

_SITE_MARK = "_static/ratebook.css"
_FOLDERS = {"en": "", "zh": "zh"}
_SHOWN_SETTINGS = {"author", "caption", "nb_code_prompt_show", "nb_code_prompt_hide"}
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


def build_book(
    out: str | Path = "_build/html", pdf: bool = False, language: str | None = None
) -> BuiltBook:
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
    language : {"en", "zh"}, optional
        The one edition to build. By default both are built. The Chinese edition and its PDF go
        into the folder `zh` inside `out`.

    Returns
    -------
    BuiltBook
        The paths of the front page and of the PDF. They are the English ones if both are built.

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
    out, languages = Path(out), LANGUAGES if language is None else (language,)
    for each in languages:  # A catalogue with a fault is refused before any work is done.
        translator(each, *all_catalogues())
    browser = find_browser() if pdf else None
    is_ours = any((out / folder / _SITE_MARK).exists() for folder in _FOLDERS.values())
    if out.exists() and not is_ours and (out.is_file() or any(out.iterdir())):
        raise InputError(f"{out} holds other files. Choose an empty or new folder with --out.")
    sites = {each: out / _FOLDERS[each] for each in languages}
    with tempfile.TemporaryDirectory() as folder:
        stages = {each: Path(folder, each) for each in languages}
        for stage in stages.values():
            _copy_book(stage)
        notebooks = _execute_all(stages[languages[0]], twin_figures="zh" in languages)
        sliders_script()  # If it cannot be made, the user is told here. Sphinx is kept quiet.

        def build(each: str) -> None:
            _build_edition(stages[each], notebooks, each, has_twin=len(languages) > 1)

        with ThreadPoolExecutor(worker_count()) as pool:
            list(pool.map(build, languages))
        try:
            for each, site in sites.items():
                shutil.copytree(stages[each] / "_build" / "html", site, dirs_exist_ok=True)
        except OSError as error:
            raise InputError(f"Cannot write the site to {out}: {error}") from None
    with ThreadPoolExecutor(worker_count()) as pool:
        printed = [pool.submit(print_book, sites[each], browser, each) for each in sites if browser]
    pdfs = [each.result() for each in printed]
    return BuiltBook(sites[languages[0]] / "index.html", pdfs[0] if pdfs else None)


def _copy_book(stage: Path) -> None:
    checkpoints = shutil.ignore_patterns(".ipynb_checkpoints")
    shutil.copytree(paths.BOOK, stage / "book", ignore=checkpoints, copy_function=shutil.copyfile)
    for page in pages():  # Some may be outside the book's own folder.
        (stage / page.name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(page.file, stage / f"{page.name}{page.file.suffix}")


def _settings(name: str) -> Any:
    return yaml.safe_load((paths.ROOT / name).read_text(encoding="utf-8"))


def _build_edition(
    stage: Path, notebooks: dict[Page, NotebookNode], language: str, has_twin: bool
) -> None:
    """Build one edition from the notebooks of the English run."""
    downloads = {}
    for page, executed in notebooks.items():
        catalogue = catalogue_of(page.name.removeprefix("book/"))
        words = translator(language, catalogue) if catalogue else Translator()
        notebook = deepcopy(executed)
        translate_outputs(notebook, words)
        downloads[page] = deepcopy(notebook)
        translate_text(downloads[page], words)
        translate_text(notebook, words, headings=False)  # Sphinx makes its anchors from them.
        nbformat.write(notebook, stage / f"{page.name}.ipynb")

    words, config, contents = translator(language), _settings("_config.yml"), _settings("_toc.yml")
    # Jupyter Book would execute the notebooks again, one at a time.
    config["execute"]["execute_notebooks"] = "off"
    # A notebook written in Markdown now has an executed twin, which is the one to publish.
    twins = [f"{page.name}.md" for page in notebooks if page.file.suffix == ".md"]
    config["exclude_patterns"] = [*config.get("exclude_patterns", []), *twins]
    sphinx = config.setdefault("sphinx", {}).setdefault("config", {})
    sphinx["html_context"] = sphinx.get("html_context", {}) | {"has_twin": has_twin}
    if language == "zh":
        sphinx |= {"language": "zh_CN", "html_search_language": "en", "smartquotes": False}
        for holder in (config, sphinx, *contents.get("parts", [])):
            for key in holder.keys() & _SHOWN_SETTINGS:
                holder[key] = words.label(holder[key])
    for name, settings in (("_config.yml", config), ("_toc.yml", contents)):
        (stage / name).write_text(yaml.safe_dump(settings), encoding="utf-8")
    _run_jupyter_book(stage)
    for page, notebook in downloads.items():
        if (file := stage / "_build" / "html" / "_sources" / f"{page.name}.ipynb").exists():
            nbformat.write(notebook, file)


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


def _execute_all(stage: Path, twin_figures: bool) -> dict[Page, NotebookNode]:
    notebooks = {page: notebook for page in pages() if (notebook := _notebook_of(page))}
    seconds = _settings("_config.yml")["execute"].get("timeout")
    seconds = seconds if seconds and seconds > 0 else None

    def run(page: Page) -> tuple[Page, NotebookNode]:
        try:
            with started_kernel((), (stage / page.name).parent, twin_figures) as kernel:
                return page, execute(notebooks[page], kernel=kernel, cell_seconds=seconds)
        except (InputError, NoSolutionError) as error:
            raise NoSolutionError(f"{page.name}: {error}") from None

    with ThreadPoolExecutor(worker_count()) as pool:
        # The later chapters are the slower ones, so they start first.
        runs = pool.map(run, reversed(notebooks))
        return dict(progress(runs, "Executing chapters", len(notebooks)))


def _run_jupyter_book(stage: Path) -> None:
    options = ["build", str(stage), "--warningiserror", "--keep-going", "--quiet"]
    command = [sys.executable, "-P", "-c", _JUPYTER_BOOK, *options]
    done = subprocess.run(command, env=own_environment(), capture_output=True, check=False)
    if done.returncode:
        sys.stderr.write(done.stderr.decode(errors="replace").replace(str(stage), "."))
        raise NoSolutionError("Jupyter Book stopped because of the warnings above.")
