"""Hooks into Sphinx. A page asks for generated text with `<!-- generated: NAME ARGUMENT -->`."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx

from analysis import paths
from analysis.claims.report import flat_record
from analysis.publishing.site import (
    api_page,
    claim_pages,
    editions,
    evidence_pages,
    front_page,
    links,
    looks,
    search_index,
    teachers_page,
    teaching,
)
from analysis.writing import csv_text

_MARKER = re.compile(r"<!-- generated: ([\w-]+) ?(.*?) -->")


def setup(app: Sphinx) -> dict[str, Any]:
    linker = links.Linker()
    teaching.connect(app)
    looks.connect(app)
    editions.connect(app)
    app.connect("config-inited", _add_repository_links)
    app.connect("source-read", _fill_markers)
    app.connect("doctree-read", _describe_figures)
    app.connect("html-page-context", linker.link_names)
    app.connect("html-collect-pages", linker.code_pages)
    search_index.connect(app)
    app.connect("build-finished", _write_claims)
    app.connect("build-finished", teachers_page.write_figures)
    return {"parallel_read_safe": True, "parallel_write_safe": False}


def _add_repository_links(app: Sphinx, config: Any) -> None:
    """Binder and source links need only `repository.url` in `_config.yml`."""
    options = config.html_theme_options
    known = bool(options.get("repository_url"))
    options.update(use_repository_button=known, use_source_button=known)
    binder = {"binderhub_url": "https://mybinder.org", "notebook_interface": "jupyterlab"}
    options["launch_buttons"] = binder if known else {}


def _fill_markers(app: Sphinx, docname: str, source: list[str]) -> None:
    writers: dict[str, Callable[..., str]] = {
        "opening-figure": front_page.opening_figure,
        "chapters": front_page.chapters,
        "verdict-figure": claim_pages.verdict_figure,
        "verdict-counts": claim_pages.verdict_counts,
        "findings-summary": claim_pages.findings_summary,
        "findings": claim_pages.ranked_findings,
        "lesser-findings": claim_pages.lesser_findings,
        "report": claim_pages.report,
        "claims": claim_pages.all_claims,
        "input-gaps": claim_pages.input_gaps,
        "table-functions": claim_pages.table_functions,
        "checks": evidence_pages.checks,
        "benchmarks": evidence_pages.benchmarks,
        "versions": evidence_pages.versions,
        "runs": lambda: evidence_pages.runs(Path(app.srcdir) / "book"),
        "chapter-times": lambda: teachers_page.chapter_times(paths.BOOK),
        "figure-files": lambda: teachers_page.figure_files(Path(app.srcdir) / "book"),
        "limits": evidence_pages.input_limits,
        "api": api_page.reference,
    }
    source[0] = _MARKER.sub(lambda found: writers[found[1]](*found[2].split()), source[0])


def _describe_figures(app: Sphinx, doctree: nodes.document) -> None:
    """MyST-NB keeps a figure's text form beside the image. Make it the alt text."""
    for bundle in doctree.findall(nodes.container):
        if bundle.get("nb_element") == "mime_bundle":
            forms = {
                form["mime_type"]: form
                for form in bundle.findall(nodes.container, include_self=False)
                if "mime_type" in form
            }
            if "image/png" in forms and "text/plain" in forms:
                for image in forms["image/png"].findall(nodes.image):
                    image["alt"] = forms["text/plain"].astext()


def _write_claims(app: Sphinx, failure: Exception | None) -> None:
    if failure is None:
        table = csv_text([flat_record(judgement) for judgement in claim_pages.everything()])
        # The byte-order mark tells a spreadsheet that this is UTF-8.
        (Path(app.outdir) / "book" / "claims.csv").write_text(table, encoding="utf-8-sig")
