"""Finding and executing the chapters' notebooks."""

import logging
import tempfile
from collections.abc import Mapping
from contextlib import nullcontext
from pathlib import Path
from typing import Any

import nbformat
import papermill
from nbclient.exceptions import CellTimeoutError
from nbformat import NotebookNode
from papermill.engines import NBClientEngine
from papermill.execute import raise_for_execution_errors

from analysis import paths
from analysis.errors import InputError, NoSolutionError
from analysis.publishing.kernel import Kernel, started_kernel

KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}
_MAY_FAIL = "raises-exception"
# A kernel reports an error by its name alone. These explain themselves.
_NO_SOLUTION = {"NoSolutionError", "InfeasibleError", "UnboundedError", "TimeLimitError"}


def read_chapter(chapter: str) -> NotebookNode:
    file = paths.BOOK / f"{chapter}.ipynb"
    if not file.is_file():
        raise InputError(f"There is no book/{chapter}.ipynb. Write the chapter in that notebook.")
    return nbformat.read(file, as_version=4)


def execute(
    notebook: NotebookNode,
    parameters: Mapping[str, Any] | None = None,
    kernel: Kernel | None = None,
    cell_seconds: int | None = None,
) -> NotebookNode:
    """The notebook after a papermill run, in `kernel` or in a new one.

    A cell that fails, or runs for longer than `cell_seconds`, raises an error that says why.
    A cell with the tag `raises-exception` shows its error instead, and the run goes on.
    """
    logging.getLogger("papermill").setLevel(logging.CRITICAL)
    with (
        nullcontext(kernel) if kernel else started_kernel() as running,
        tempfile.TemporaryDirectory() as folder,
    ):
        source = Path(folder) / "chapter.ipynb"
        nbformat.write(notebook, source)
        kernel_name, values = KERNEL["name"], dict(parameters or {})
        prepared = papermill.execute_notebook(
            source, None, values, kernel_name=kernel_name, language="python", prepare_only=True
        )
        try:
            executed = NBClientEngine.execute_notebook(
                prepared,
                kernel_name,
                progress_bar=False,
                start_timeout=180,
                execution_timeout=cell_seconds,
                km=running,
            )
            # Left to itself, papermill also fails a cell that is meant to show an error.
            others = [each for each in executed.cells if _MAY_FAIL not in each.metadata.tags]
            raise_for_execution_errors(NotebookNode(executed, cells=others), None)
        except papermill.PapermillExecutionError as error:
            raise _explained(error) from None
        except CellTimeoutError as error:
            raise NoSolutionError(str(error).strip()) from None
        except RuntimeError as error:
            raise NoSolutionError(f"The chapter's kernel stopped: {error}") from None
    executed.metadata.papermill.pop("input_path")  # a temporary folder of this machine
    for output in (output for cell in executed.cells for output in cell.get("outputs", [])):
        if output.output_type == "error":  # its traceback names folders of this machine too
            output.traceback = [f"{output.ename}: {output.evalue}"]
    return executed


def _explained(error: papermill.PapermillExecutionError) -> Exception:
    if error.ename == InputError.__name__:
        return InputError(error.evalue)
    if error.ename in _NO_SOLUTION:
        return NoSolutionError(error.evalue)
    return NoSolutionError(
        f"The chapter stopped in cell {error.exec_count} ({error.ename}): {error.evalue}"
    )
