"""The links in the copy that `ratebook init` hands out."""

import json
import re
from functools import cache
from urllib.parse import unquote, urlsplit

import pytest
from bs4 import BeautifulSoup
from markdown_it import MarkdownIt

from analysis.publishing import copy_out
from analysis.publishing.copied_links import CopiedLinks


@cache
def rendered(path):
    """The page as HTML, with the sentences and tables that a notebook's cells have shown."""
    parts = [path.read_text(encoding="utf-8")]
    if path.suffix == ".ipynb":
        cells = json.loads(parts.pop())["cells"]
        parts += ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "markdown"]
        shown = [output.get("data", {}) for cell in cells for output in cell.get("outputs", [])]
        parts += ["".join(d.get(k, "")) for d in shown for k in ("text/markdown", "text/html")]
    markdown = re.sub(r"\$\$.*?\$\$", "", "\n\n".join(parts), flags=re.S)
    return BeautifulSoup(MarkdownIt().render(markdown), "html.parser")


def test_every_link_leads_to_a_file_and_a_heading(tmp_path):
    written, _ = copy_out(tmp_path)
    broken, followed = [], set()
    for page in (path for path in written if path.suffix in (".md", ".ipynb")):
        assert "<!-- generated" not in page.read_text(encoding="utf-8")
        for link in rendered(page).select("a[href]"):
            url = urlsplit(link["href"])
            target = (page.parent / url.path).resolve() if url.path else page
            if url.scheme:
                continue
            followed.add(target.suffix)
            if not target.is_file():
                broken.append((page.name, link["href"]))
            elif url.fragment:
                headings = rendered(target).select("h1, h2, h3, h4")
                if unquote(url.fragment) not in {h.get_text().replace(" ", "-") for h in headings}:
                    broken.append((page.name, link["href"]))
    assert not broken
    assert followed >= {".md", ".ipynb", ".py"}


def test_a_copied_report_gives_our_value_and_the_evidence(tmp_path):
    copy_out(tmp_path)
    text = rendered(tmp_path / "reports" / "chen.md").get_text()
    # The second year's payment of 80, discounted at 8% and weighted by its date.
    assert f"{2 * 80 / 1.08**2:.4f}" in text and "The evidence" in text


@pytest.mark.parametrize(
    ("markdown", "expected"),
    [
        ("[a](../terms.md#whats-a-yield)", "[a](../terms.md#What%27s-a-yield%3F)"),
        ("[a](../terms.md#my-label)", "[a](../terms.md#Duration)"),
        ("[a](../terms.md#only-on-the-site)", "[a](../terms.md)"),
        (
            "`analysis.errors.InputError`",
            "[`analysis.errors.InputError`](../source/analysis/errors.py)",
        ),
        ("```\n`analysis.errors`\n```", "```\n`analysis.errors`\n```"),
    ],
)
def test_a_link_takes_the_form_that_jupyterlab_follows(markdown, expected):
    links = CopiedLinks({"terms.md": "# What's a yield?\n\n(my-label)=\n## Duration\n"})
    assert links.mended("manual/page.md", markdown) == expected
