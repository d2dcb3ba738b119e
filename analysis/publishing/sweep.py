"""One chapter run over several values of a parameter."""

import re
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from analysis import limits
from analysis.display.figures import png
from analysis.display.sweeps import sweep_figure
from analysis.errors import InputError, NoSolutionError
from analysis.languages import check_language
from analysis.progress import progress
from analysis.publishing.kernel import worker_count
from analysis.publishing.parameters import chapter_inputs, locate, merged
from analysis.publishing.run import headline, run_chapter
from analysis.studies.inputs import ChapterInputs
from analysis.writing import csv_text, write_atomically


@dataclass(frozen=True)
class SweepRun:
    """One value of the parameter, with its headline results or the reason that it has none.

    Attributes
    ----------
    value : object
        The value of the parameter in this run.
    results : dict
        The chapter's results that are single values. It is empty if the run failed.
    error : str or None
        Why the run failed, if it did.

    Examples
    --------
    >>> from analysis.publishing import SweepRun
    >>> SweepRun(10, {"price": 950.0}).row("years")
    {'years': 10, 'price': 950.0}
    """

    value: Any
    results: dict[str, Any] = field(default_factory=dict)
    error: str | None = None

    def row(self, name: str) -> dict[str, Any]:
        # A result may share the parameter's name, and must not take its column.
        results = {f"{k} (result)" if k == name else k: v for k, v in self.results.items()}
        return {name: self.value, **results} | ({"error": self.error} if self.error else {})


@dataclass(frozen=True)
class Sweep:
    """The runs of one chapter over several values of a parameter.

    Attributes
    ----------
    parameter : str
        The name of the parameter that varies.
    runs : list of SweepRun
        One run for each value, in the order given.
    folder : Path
        The folder with `sweep.csv`, `sweep.png` and a folder for each run.

    Examples
    --------
    >>> from pathlib import Path
    >>> from analysis.publishing import Sweep, SweepRun
    >>> runs = [SweepRun(5, {"price": 980.0}), SweepRun(10, {"price": 950.0})]
    >>> Sweep("years", runs, Path("runs/chen")).to_frame()["price"].tolist()
    [980.0, 950.0]
    """

    parameter: str
    runs: list[SweepRun]
    folder: Path

    def rows(self) -> list[dict[str, Any]]:
        """One dictionary for each run, with the value of the parameter and the results."""
        return [run.row(self.parameter) for run in self.runs]

    def to_frame(self) -> pd.DataFrame:
        """The same rows as a table. It has an `error` column if any run failed."""
        return pd.DataFrame(self.rows())

    def _repr_html_(self) -> str:
        return self.to_frame().to_html(index=False)


def sweep_chapter(
    chapter: str,
    name: str,
    values: Sequence[Any],
    parameters: Mapping[str, Any] | None = None,
    file: str | Path | None = None,
    out: str | Path | None = None,
    language: str = "en",
) -> Sweep:
    """Run a chapter once for each value of one parameter, as `ratebook run --sweep` does.

    Up to four runs work at the same time. A run that fails is recorded with its reason, and
    does not stop the others.

    Parameters
    ----------
    chapter : str
        The chapter's name, such as `"chen"`.
    name : str
        The parameter to vary.
    values : sequence
        The values to give it, each written as for `rerun`.
    parameters : mapping, optional
        Other values, which replace the published ones in every run.
    file : str or Path, optional
        A YAML or JSON file of such values. `parameters` wins where both give a name.
    out : str or Path, optional
        The folder for the table, the figure and the runs. The default is `runs/CHAPTER`.
    language : {"en", "zh"}
        The language of the notebook and the page of each run.

    Returns
    -------
    Sweep
        The results of every run.

    Raises
    ------
    InputError
        If there are no values or too many, or if none of them is allowed.

    Examples
    --------
    Each run takes a few seconds.

    >>> from analysis.publishing import sweep_chapter
    >>> sweep = sweep_chapter("chen", "years", [2, 9], {"coupon_rate": 0})  # doctest: +SKIP
    >>> sweep.to_frame()["macaulay"].round(6).tolist()  # doctest: +SKIP
    [2.0, 9.0]
    """
    check_language(language)
    if isinstance(values, str) or len(values) == 0:
        raise InputError(f"Give a list of the values that {name} should take.")
    folder = Path("runs", chapter) if out is None else Path(out)
    sweep = Sweep(
        name, _run_all(chapter, merged(parameters, file), name, values, folder, language), folder
    )
    input_files = [Path(file)] if file else []
    write_atomically(folder / "sweep.csv", csv_text(sweep.rows()), input_files)
    if done := [(run.value, run.results) for run in sweep.runs if not run.error]:
        write_atomically(folder / "sweep.png", png(sweep_figure(name, done)), input_files)
    return sweep


def _run_all(
    chapter: str,
    changes: Mapping[str, Any],
    name: str,
    values: Sequence[Any],
    out: Path,
    language: str,
) -> list[SweepRun]:
    limits.SWEEP_RUNS.check(len(values))
    plans = [_plan(chapter, {**changes, name: value}) for value in values]
    if all(isinstance(plan, InputError) for plan in plans):
        raise InputError(str(plans[0]))

    def run(number: int, given: Any, plan: ChapterInputs | InputError) -> SweepRun:
        if isinstance(plan, InputError):
            return SweepRun(given, error=str(plan))
        holder, key = locate(plan.model_dump(mode="json"), name)
        label = re.sub(r"[^\w.-]", "", f"{name}-{given}")[:60].rstrip(".")
        try:
            summary = run_chapter(plan, out / f"{number:03}-{label}", language)
        except (InputError, NoSolutionError) as error:
            return SweepRun(holder[key], error=str(error))
        return SweepRun(holder[key], headline(summary["results"]))

    # The work is in the kernels, so threads are enough to keep every core busy.
    with ThreadPoolExecutor(worker_count()) as pool:
        runs = pool.map(run, range(1, len(values) + 1), values, plans)
        return list(progress(runs, f"Sweeping {name}", len(values)))


def _plan(chapter: str, changes: Mapping[str, Any]) -> ChapterInputs | InputError:
    try:
        return chapter_inputs(chapter, changes)
    except InputError as error:
        return error
