"""The review of a user's paper: from its file to the verdicts and the report."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from analysis.claims.findings import count_in_words
from analysis.errors import InputError
from analysis.papers.calculation import Calculation
from analysis.papers.reading import read_paper
from analysis.papers.syntax import Programme
from analysis.papers.verdicts import ReviewedClaim, reviewed
from analysis.text import printable
from analysis.writing import write_atomically

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, repr=False)
class PaperReview:
    """What `verify_paper` returns. A notebook shows it as a table, with each difference below.

    Attributes
    ----------
    source : str
        The paper's citation, or the name of the file if it gives none.
    claims : tuple of ReviewedClaim
        The judgement on each claim, in the order of the file.
    definitions : dict of str to str
        The expressions under `let`, as they are written.
    path : Path
        The file that was read.
    notices : tuple of str
        Anything that was left undone, or that the file should mend.
    programs : dict of str to str
        The linear programmes, each with a line for its variables, objective and constraints.

    Examples
    --------
    >>> from analysis.papers import verify_paper
    >>> from analysis.paths import DATA
    >>> review = verify_paper(DATA / "examples" / "paper.yml")
    >>> review.passed, review.to_frame().loc["modified", "verdict"]
    (True, 'error')
    """

    source: str
    claims: tuple[ReviewedClaim, ...]
    definitions: dict[str, str]
    path: Path
    notices: tuple[str, ...] = ()
    programs: dict[str, str] = field(default_factory=dict)

    @property
    def passed(self) -> bool:
        """Whether every claim is reproduced, or has the verdict that the file records."""
        return all(each.passes for each in self.claims)

    @property
    def summary(self) -> str:
        """A sentence that counts the claims by verdict."""
        return count_in_words(self.claims)

    def to_frame(self) -> "pd.DataFrame":
        """The claims as a table, indexed by id, with the columns of `--format csv`."""
        import pandas as pd

        return pd.DataFrame([each.flat_record() for each in self.claims]).set_index("id")

    def write_report(self, path: str | Path) -> None:
        """Write one HTML page that needs no other file, to attach to a review."""
        from analysis.papers.page import whole_page

        if Path(path).suffix.lower() not in (".html", ".htm"):
            raise InputError(f"The report is a web page, so give {path} a name ending in .html.")
        write_atomically(Path(path), whole_page(self.claims, self), [self.path])

    def _repr_html_(self) -> str:
        from analysis.papers.page import notebook_view

        return notebook_view(self.claims, self)

    def __repr__(self) -> str:
        lines = [f"{each.claim.id}: {each.verdict}. {each.evidence}" for each in self.claims]
        return "\n".join(map(printable, [self.source, self.summary, *lines]))


def verify_paper(path: str | Path) -> PaperReview:
    """Recompute the numbers that a paper prints, as `ratebook verify PAPER.yml` does.

    A claim is reproduced if our value lies within half a unit of its last printed digit, which is
    the rule for the book's own sources. The file cannot run code of its own or reach other files.

    Parameters
    ----------
    path : str or Path
        A YAML file with the paper's claims. The manual's page on `verify` describes its keys.

    Returns
    -------
    PaperReview
        The verdict on each claim, with hints for the differences that are unexplained.

    Raises
    ------
    InputError
        If the file has a mistake, or asks for too much work. The message names the line and claim.

    Examples
    --------
    >>> from analysis.papers import verify_paper
    >>> from analysis.paths import DATA
    >>> claims = verify_paper(DATA / "examples" / "paper.yml").to_frame()
    >>> claims.loc["duration", "printed"], claims.loc["duration", "verdict"]
    ('3.68', 'reproduced')
    """
    paper = read_paper(Path(path))
    expressions = [each for c in paper.claims for each in (c.compute, c.replay) if each]
    calculation = Calculation(paper.definitions, expressions)
    claims = reviewed(paper.claims, calculation)
    texts = {name: each.text for name, each in paper.definitions.items()}
    programs = {n: texts.pop(n) for n, e in paper.definitions.items() if isinstance(e, Programme)}
    notices = (*paper.notices, *calculation.doubts(), *_notices(claims, calculation))
    return PaperReview(paper.source, claims, texts, Path(path), notices, programs)


def _notices(claims: tuple[ReviewedClaim, ...], calculation: Calculation) -> tuple[str, ...]:
    needs = {
        "rounding": (
            " That verdict needs a `replay` that differs from `compute` by rounding alone. If a "
            "figure in the replay is a rounded value, define that value under `let`, or write it "
            "with round()."
        ),
        "error": " That verdict needs a `replay` of the paper's slip that gives the print.",
        "misprint": " That verdict needs `witnesses`: other claims that hold with the right value.",
        "unverifiable": " That verdict needs `missing`, which says what the paper does not give.",
    }
    notices = [
        f"{each.claim.place}: The file records the verdict {each.claim.verdict}, but we find "
        f"{each.verdict}.{'' if each.passes else needs.get(each.claim.verdict, '')}"
        for each in claims
        if not each.as_recorded and each.claim.verdict != "reproduced"
    ]
    if calculation.was_cut_short:
        notices.append("Some of the usual slips were not tried, because they would take too long.")
    return tuple(notices)
