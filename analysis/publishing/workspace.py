"""A student's own copy of the book and the example files."""

import json
import re
from collections.abc import Callable
from pathlib import Path

from analysis import paths
from analysis.claims.ledger import load_ledger
from analysis.languages import Translator, translator
from analysis.languages.catalogues import catalogue_of, chapters
from analysis.languages.outputs import translate_outputs, translate_text
from analysis.publishing.contents import pages
from analysis.publishing.copied_links import CopiedLinks
from analysis.studies.catalog import SOURCES
from analysis.writing import write_atomically

_MARKER = re.compile(r"<!-- generated: ([\w-]+) ?(.*?) -->")
_COMPUTED = (
    "*This part of the page is computed when the site is built. To see it, run "
    "`ratebook build` and open the page that the command names.*"
)
_STORED_FIGURES = (
    "*The saved figures are labelled in English. Choose Run All Cells from the Run menu to draw "
    "them in Chinese.*"
)


def copy_out(folder: str | Path, language: str = "en") -> tuple[list[Path], list[Path]]:
    """Copy the chapters, the other pages and the example files out, as `ratebook init` does.

    A file that is already in the folder is never replaced. The links in the copies lead to the
    other copies, and a name from the package links to a copy of its code under `source`.

    Parameters
    ----------
    folder : str or Path
        The folder to fill. It is created if it does not exist.
    language : {"en", "zh"}
        The language of the pages and the notebooks.

    Returns
    -------
    written : list of Path
        The files that were copied.
    kept : list of Path
        The files that were already there, and were left as they were.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> from analysis.publishing import copy_out
    >>> with TemporaryDirectory() as folder:
    ...     written, kept = copy_out(folder)
    >>> "chen.ipynb" in [path.name for path in written], kept
    (True, [])
    """
    contents = {Path(folder, name): content for name, content in _files(language).items()}
    kept = sorted(target for target in contents if target.exists() or target.is_symlink())
    written = sorted(set(contents) - set(kept))
    for target in written:
        write_atomically(target, contents[target])
    return written, kept


def _files(language: str) -> dict[str, str | bytes]:
    """The content of each file, under its path inside the student's folder."""
    texts = {
        page.file.relative_to(paths.BOOK).as_posix(): page.file.read_text(encoding="utf-8")
        for page in pages()
        if page.file.is_relative_to(paths.BOOK)
    }
    texts = {name: _MARKER.sub(_stand_in, text) for name, text in texts.items()}
    words = {name: _translator_of(name, language) for name in texts}
    markdown = {name: _markdown_of(name, text) for name, text in texts.items()}
    links = CopiedLinks(markdown, lambda name, heading: words[name].passage(heading))
    files: dict[str, str | bytes] = {
        name: _notebook(name, text, links, words[name])
        if name.endswith(".ipynb")
        else links.mended(name, words[name].markdown(text))
        for name, text in texts.items()
    }
    examples = {f"examples/{file.name}": file for file in (paths.DATA / "examples").iterdir()}
    return files | {name: file.read_bytes() for name, file in (examples | links.code).items()}


def _translator_of(name: str, language: str) -> Translator:
    catalogue = catalogue_of(name.rpartition(".")[0])
    others = [] if name.endswith(".ipynb") else chapters()
    return translator(language, catalogue, *others) if catalogue else Translator()


def _markdown_of(name: str, text: str) -> str:
    if not name.endswith(".ipynb"):
        return text
    cells = json.loads(text)["cells"]
    return "\n\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "markdown")


def _notebook(name: str, text: str, links: CopiedLinks, words: Translator) -> str:
    """A notebook with its links mended, including those in the sentences that its code writes."""
    notebook = json.loads(text)
    translate_outputs(notebook, words)
    translate_text(notebook, words)
    if words.language != "en":
        first = notebook["cells"][0]
        first["source"] = f"{''.join(first['source'])}\n\n{words.passage(_STORED_FIGURES)}"
    for cell in notebook["cells"]:
        source = "".join(cell["source"])
        if cell["cell_type"] == "markdown":
            source = links.mended(name, source)
        elif words.language == "en":  # A catalogue would not know a sentence with another link.
            source = links.anchored(name, source)
        cell["source"] = source.splitlines(keepends=True)
        for forms in (output.get("data", {}) for output in cell.get("outputs", [])):
            if "text/markdown" in forms:
                forms["text/markdown"] = links.anchored(name, "".join(forms["text/markdown"]))
    return json.dumps(notebook, indent=1, ensure_ascii=False) + "\n"


def _stand_in(marker: re.Match[str]) -> str:
    """What takes the place of a generated part. The findings are those of the site, in full."""
    from analysis.publishing.site import claim_pages, front_page

    as_on_the_site: dict[str, Callable[..., str]] = {
        "chapters": front_page.chapters,
        "report": claim_pages.report,
        "findings-summary": claim_pages.findings_summary,
        "findings": claim_pages.ranked_findings,
        "lesser-findings": claim_pages.lesser_findings,
        "verdict-counts": claim_pages.verdict_counts,
    }
    match marker[1], marker[2].split():
        case name, arguments if name in as_on_the_site:
            return as_on_the_site[name](*arguments)
        case "opening-figure", _:
            return ""
        case "claims", _:
            return "\n\n".join(_all_claims(source) for source in SOURCES)
        case "api", [package]:
            return (
                f"The package `analysis.{package}` documents itself. To read about its functions, "
                f"run this in a notebook:\n\n```python\nimport analysis.{package}\n\n"
                f"help(analysis.{package})\n```"
            )
    return _COMPUTED


def _all_claims(source: str) -> str:
    ledger = load_ledger(source)
    claims = ledger.claims
    rows = [
        [claim.description, claim.location, f"{claim.printed} {claim.shown_unit}", claim.verdict]
        for claim in claims
    ]
    lines = [
        f"| `{claim.id}` | {' | '.join(map(_literal, row))} |"
        for claim, row in zip(claims, rows, strict=True)
    ]
    return "\n".join(
        [
            f"## {ledger.name}\n",
            f"The command `ratebook verify {source}` recomputes these claims, and prints our "
            "values and the reason for each difference.\n",
            "| Id | Claim | Place | Printed | Verdict |\n|---|---|---|---|---|",
            *lines,
        ]
    )


def _literal(text: str) -> str:
    return re.sub(r"[|*_<$\[]", lambda mark: f"&#{ord(mark[0])};", " ".join(text.split()))
