"""Published examples, each written as a paper's file."""

import re
from pathlib import Path

import pytest

from analysis import paths
from analysis.papers import verify_paper

FILES = sorted(Path(__file__).with_name("textbooks").glob("*.yml"))


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_each_figure_has_its_recorded_verdict(path):
    review = verify_paper(path)
    assert [(each.claim.id, each.evidence) for each in review.claims if not each.as_recorded] == []
    assert review.notices == ()


def test_the_manuals_files_hold(tmp_path):
    page = (paths.BOOK / "manual" / "verify.md").read_text(encoding="utf-8")
    files = [text for text in re.findall("```yaml\n(.*?)```", page, re.S) if "claims:" in text]
    assert len(files) == 3
    for text in files:
        (tmp_path / "paper.yml").write_text(text, encoding="utf-8")
        assert verify_paper(tmp_path / "paper.yml").passed


def test_the_manuals_expressions_give_numbers(paper_file):
    page = (paths.BOOK / "manual" / "paper-file.md").read_text(encoding="utf-8")
    tables = page[page.index("## What an expression") : page.index("## Linear")]
    cells = [line.split(" | ")[-1] for line in tables.splitlines() if line.startswith("| ")]
    examples = [text for cell in cells for text in re.findall("`(.*?)`", cell)]
    let = {
        "flows": "bond(1000, 0.06, 4)",
        "rate": "Rate(0.05)",
        "curve": "rate",
        "tree": "fit_tree(curve, HullWhite(0.1, 0.01), 3, 3)",
        "loan": "putable_bond(100, 0.05, 3, 1, [1, 2], 100)",
    }
    let |= {f"built{n}": text for n, text in enumerate(examples) if re.match("fit_|Cash", text)}
    claims = [{"compute": text} for text in examples if text not in let.values()]
    review = verify_paper(paper_file(*claims, let=let))
    assert len([each for each in review.claims if each.recomputed is not None]) > 20
