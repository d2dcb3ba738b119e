"""One run of a chapter on a user's inputs."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from analysis.publishing.kernel import started_kernel
from analysis.studies.catalog import check_chapter

if TYPE_CHECKING:
    import pandas as pd

    from analysis.studies.inputs import ChapterInputs


@dataclass(frozen=True)
class ChapterRun:
    """The results of one run of a chapter, and the folder that holds its files.

    Attributes
    ----------
    summary : dict
        Everything in `results.json`: the `parameters` that were used, the `results`, and
        whether the parameters are `as_published`.
    folder : Path
        The folder with the executed notebook, its web page and `results.json`.

    Examples
    --------
    >>> from pathlib import Path
    >>> from analysis.publishing import ChapterRun
    >>> run = ChapterRun({"results": {"price": 950.0, "times": [1, 2]}}, Path("runs/chen"))
    >>> run.to_frame().to_dict("records")
    [{'result': 'price', 'value': 950.0}]
    """

    summary: dict[str, Any]
    folder: Path

    @property
    def results(self) -> dict[str, Any]:
        """The chapter's results, unrounded, with rates as decimals and times in years."""
        return self.summary["results"]

    def to_frame(self) -> "pd.DataFrame":
        """The results that are single values, as a table with one row for each."""
        import pandas as pd

        rows = list(headline(self.results).items())
        return pd.DataFrame(rows, columns=["result", "value"], dtype=object)

    def _repr_html_(self) -> str:
        return self.to_frame().to_html(index=False)


def rerun(
    chapter: str,
    parameters: Mapping[str, Any] | None = None,
    file: str | Path | None = None,
    out: str | Path | None = None,
    language: str = "en",
) -> ChapterRun:
    """Execute a chapter on inputs of your own, as `ratebook run` does.

    The run writes three files: the executed notebook, a web page of it, and `results.json`.

    Parameters
    ----------
    chapter : str
        The chapter's name, such as `"chen"`.
    parameters : mapping, optional
        Values that replace the published ones. A rate may be a decimal, such as `0.05`, or
        text, such as `"5%"`. A dot reaches inside a group or a list, as in `"assets.2.rate"`.
    file : str or Path, optional
        A YAML or JSON file of such values. `parameters` wins where both give a name.
    out : str or Path, optional
        The folder for the three files. The default is `runs/CHAPTER`.
    language : {"en", "zh"}
        The language of the notebook and the page. `results.json` is the same in both.

    Returns
    -------
    ChapterRun
        The chapter's results, and the folder.

    Raises
    ------
    InputError
        If a name is unknown or a value is impossible, or if `out` holds a notebook that has
        been edited since it was written.
    NoSolutionError
        If the chapter's problem has no solution with these inputs.

    Examples
    --------
    A bond that pays no coupons has a Macaulay duration equal to its maturity.

    >>> from tempfile import TemporaryDirectory
    >>> from analysis.publishing import rerun
    >>> with TemporaryDirectory() as folder:
    ...     run = rerun("chen", {"coupon_rate": 0, "years": 10}, out=folder)
    >>> round(run.results["macaulay"], 6)
    10.0
    """
    folder = Path("runs", chapter) if out is None else Path(out)
    with started_kernel(_modules_of(chapter)) as kernel:
        # These take a second or two to import, and the kernel spends that time on its own imports.
        from analysis.publishing.parameters import chapter_inputs, merged
        from analysis.publishing.run_folder import write_run

        inputs = chapter_inputs(chapter, merged(parameters, file))
        return ChapterRun(write_run(inputs, folder, kernel, language), folder)


def run_chapter(inputs: "ChapterInputs", out: Path, language: str = "en") -> dict[str, Any]:
    """Run a chapter on inputs that are already checked, and return what `results.json` holds."""
    with started_kernel(_modules_of(inputs.chapter)) as kernel:
        from analysis.publishing.run_folder import write_run

        return write_run(inputs, out, kernel, language)


def headline(results: dict[str, Any]) -> dict[str, Any]:
    """The results that are single values, and so fit a cell of a table."""
    return {name: value for name, value in results.items() if not isinstance(value, dict | list)}


def _modules_of(chapter: str) -> list[str]:
    check_chapter(chapter)
    return ["analysis.display", f"analysis.studies.{chapter.replace('-', '_')}"]
