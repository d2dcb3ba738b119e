"""Keeps a chapter's notebook truthful, in whatever order a student runs its cells.

All the cells of a notebook share one set of variables. Three rules make that safe:

1. Running the parameters again forgets everything that was computed from the old ones.
2. Once the parameters are gathered, no other cell can change them. Once the exercises begin, the
   same holds for every name of the lesson: a student's cell works on copies.
3. A name that is missing because its cell has not been run gets a sentence, and no traceback.
"""

import builtins
import json
import re
import sys
from collections.abc import Collection, Iterable
from contextlib import suppress
from copy import deepcopy
from difflib import SequenceMatcher, get_close_matches
from symtable import symtable
from types import ModuleType, TracebackType
from typing import Any

from analysis import paths
from analysis.errors import InputError
from analysis.languages import current

_ASSIGNED = re.compile(r"^([^\W\d]\w*)\s*=(?!=)", re.MULTILINE)
_WORD = re.compile(r"[^\W\d]\w*")
_IS_EXERCISE = re.compile(r"(?<![\w.])check(\(|\.\w)")
_BARE_UNIT = re.compile(r"\d\s*(%|‰|bp)\s*([#,\]})]|$)", re.MULTILINE)
_FROM_PAPERMILL = "# Parameters\n"
_BUILT_IN = frozenset(name for name in vars(builtins) if not name.startswith("_"))

_STALE = (
    "The parameters have been run again, so `{name}` is out of date. "
    "Choose Run All Cells from the Run menu, to compute the chapter with the new parameters."
)
_TOO_EARLY = (
    "This cell needs `{name}`, which comes from a cell above it that has not been run yet. "
    "Choose Run All Above Selected Cell from the Run menu, and then run this cell again."
)
_MISSPELT = (
    "This chapter has no parameter `{name}`. The nearest name is `{nearest}`. Correct or remove "
    "that line in the cell of parameters, and choose Run All Cells from the Run menu."
)
_MISSING = (
    "The parameter `{name}` has no value. Give it one in the cell of parameters above, run that "
    "cell, and then run this one again."
)
_NO_UNITS = (
    "Python cannot read a unit such as % after a number. "
    'Write a rate as a decimal, such as 0.05, or in quotation marks, such as "5%".'
)
_PARAMETER_KEPT = (
    "`{name}` is a parameter of the chapter, so your change to it lasted for this cell only. "
    "To keep it, change it in the cell of parameters, and choose Run All Cells from the Run menu."
)
_NAME_KEPT = (
    "The chapter relies on `{name}`, so your change to it lasted for this cell only. "
    "To use your own value in other cells, give it another name, such as `my_{name}`."
)


class Lesson:
    """Watches the cells that one kernel runs, and applies the three rules."""

    def __init__(self, shell: Any) -> None:
        self.parameters: Collection[str] = ()
        self.strangers: list[str] = []  # the names in the cell of parameters that are none
        self.forgotten: set[str] = set()
        self._names: dict[str, Any] = shell.user_ns
        self._inputs: object = None
        self._older: set[str] | None = None  # the names that were there before the parameters
        self._of_lesson: set[str] = set()  # the names that were there when the exercises began
        self._cells: set[str] = set()  # the text of each cell of the lesson, and its id
        self._parameter_cell: Any = None
        self._originals: dict[str, Any] = {}
        self._copies: dict[str, Any] = {}
        shell.events.register("pre_run_cell", self._before)
        shell.events.register("post_run_cell", self._after)
        shell.set_custom_exc((NameError, SyntaxError), explain)

    def restart(self, but: Iterable[str] = ()) -> None:
        """Forget everything that has been computed since the parameters were set."""
        newer = set() if self._older is None else set(self._names) - self._older - set(but)
        for name in newer:
            if not name.startswith("_") and not isinstance(self._names[name], ModuleType):
                del self._names[name]
                self.forgotten.add(name)
        self._older, self._inputs, self._of_lesson, self._originals = None, None, set(), {}
        self.strangers = []

    def keep_parameters(self, inputs: object) -> None:
        if self._inputs not in (None, inputs):
            self.restart(but=self.parameters)
        if self._older is None:
            self._older = set(self._names) - {*self.parameters, "inputs"}
        self._inputs = inputs

    def keep_names(self) -> None:
        names = {name for name in self._names if not name.startswith("_")}
        self._of_lesson = self._of_lesson or (names - {"In", "Out"}) | {"check"}

    def _before(self, cell: Any) -> None:
        source = cell.raw_cell
        kept = set(self.parameters if self._inputs else ())
        if _IS_EXERCISE.search(source):
            kept |= self._of_lesson
        elif self._sets_parameters(cell):
            kept = set()
        elif not self._of_lesson:
            self._cells |= {source, cell.cell_id or source}
        elif cell.cell_id not in self._cells:
            kept |= self._of_lesson
        self._originals = {name: self._names[name] for name in kept if name in self._names}
        self._copies = dict(self._originals)
        shared: dict[int, Any] = {}
        for name in self._originals.keys() & set(_WORD.findall(source)):
            with suppress(Exception):  # A module cannot be copied, and need not be.
                self._names[name] = self._copies[name] = deepcopy(self._originals[name], shared)

    def _sets_parameters(self, cell: Any) -> bool:
        """Whether this is the cell of parameters. If it is, the old ones are forgotten."""
        source = cell.raw_cell
        assigned, words = _ASSIGNED.findall(source), _WORD.findall(re.sub("#.*", "", source))
        # Papermill adds a second cell, which holds only the parameters that it was given.
        if self._inputs or not source.startswith(_FROM_PAPERMILL):
            if 2 * len(set(assigned) & set(self.parameters)) <= len(self.parameters):
                return False
            # A student's own cell may well give a bond of its own the same names.
            if self._inputs and not _same_cell(cell, self._parameter_cell or cell):
                return False
            self._parameter_cell = cell
            self.restart(but=set(words) - set(assigned))
            self._older = set(self._names) - set(self.parameters)
            for name in self.parameters:
                self._names.pop(name, None)
        # A name that the cell goes on to use is the student's own helper.
        self.strangers += [n for n in assigned if n not in self.parameters and words.count(n) == 1]
        return True

    def _after(self, result: Any) -> None:
        from IPython.display import display

        changed = {n for n in self._originals if self._names.get(n, self) is not self._copies[n]}
        self._names.update(self._originals)
        self._originals = {}
        for name in (_BUILT_IN & self._names.keys()) - self._of_lesson if self._of_lesson else ():
            del self._names[name]
            changed.add(name)
        source = result.info.raw_cell if result else ""
        # An exercise ends with its mark, and a cell that is merely run again changes nothing.
        for name in () if _IS_EXERCISE.search(source) else sorted(changed):
            if name in self.parameters or source not in self._cells:
                notice = _PARAMETER_KEPT if name in self.parameters else _NAME_KEPT
                display({"text/markdown": f"*{notice.format(name=name)}*"}, raw=True)


def _same_cell(cell: Any, earlier: Any) -> bool:
    if cell.cell_id and cell.cell_id == earlier.cell_id:
        return True
    return SequenceMatcher(None, cell.raw_cell, earlier.raw_cell, autojunk=False).ratio() > 0.7


def current_lesson(namespace: object = None) -> Lesson | None:
    """The lesson of the running kernel. There is none for a script, or for other variables."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    if shell is None or (namespace is not None and namespace is not shell.user_ns):
        return None
    if not hasattr(shell, "ratebook_lesson"):
        shell.ratebook_lesson = Lesson(shell)
    lesson: Lesson = shell.ratebook_lesson
    return lesson


def misspelt_parameter(name: str, parameters: Iterable[str]) -> InputError:
    """The error for a name in the cell of parameters that is none of `parameters`."""
    (nearest,) = get_close_matches(name, list(parameters), n=1, cutoff=0)
    return InputError(current().passage(_MISSPELT.format(name=name, nearest=nearest)))


def missing_parameter(name: str) -> InputError:
    """The error for a parameter that has been given no value."""
    return InputError(current().passage(_MISSING.format(name=name)))


def explain(
    shell: Any, kind: type, error: Exception, trace: TracebackType, tb_offset: int | None = None
) -> None:
    """Show a chapter's `NameError` or `SyntaxError` as advice. Any other is shown as usual."""
    advice = ""
    if isinstance(error, NameError) and error.name:
        lesson = getattr(shell, "ratebook_lesson", None)
        if lesson and error.name in lesson.forgotten:
            advice = _STALE.format(name=error.name)
        elif _comes_earlier(error.name, shell.history_manager.input_hist_raw[-1], shell.user_ns):
            advice = _TOO_EARLY.format(name=error.name)
    elif isinstance(error, SyntaxError) and _BARE_UNIT.search(error.text or ""):
        advice = _NO_UNITS
    if advice:
        shell.showtraceback((InputError, InputError(current().passage(advice)), None))
    else:
        shell.showtraceback((kind, error, trace), running_compiled_code=True)


def _comes_earlier(name: str, source: str, names: Collection[str]) -> bool:
    """Whether a chapter defines `name`, and `source` is a cell of it that was run too early."""
    # Once the exercises have begun, a name that their code lacks is the student's own slip.
    is_early_exercise = "check" not in names and re.search(r"^check\(\d+,", source, re.MULTILINE)
    lines = {line for line in source.splitlines() if name in _WORD.findall(line)}
    for file in paths.BOOK.glob("*.ipynb"):
        cells = json.loads(file.read_text(encoding="utf-8"))["cells"]
        code = "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")
        if is_early_exercise or lines & set(code.splitlines()):
            symbols = symtable(code, file.name, "exec").get_symbols()
            if name in {each.get_name() for each in symbols if each.is_local()}:
                return True
    return False
