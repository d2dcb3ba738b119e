"""Setting a chapter's exercises as homework, with other figures for each student."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from hashlib import sha256
from pathlib import Path
from typing import TYPE_CHECKING, Any

from analysis import __version__
from analysis.calculators.results import Result, gathering_notices, paths_among
from analysis.calculators.sections import Section
from analysis.errors import InputError
from analysis.files.tables.reading import Source
from analysis.homework.class_list import read_class
from analysis.homework.key import Entry, Key, Marking, read_key
from analysis.progress import progress
from analysis.publishing.parameters import chapter_inputs
from analysis.studies import catalog
from analysis.studies.answers import WRONG
from analysis.studies.inputs import ChapterInputs, drawer
from analysis.writing import write_atomically

if TYPE_CHECKING:
    from pandas import DataFrame

    from analysis.homework.notebook import Homework


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Assignment(Result):
    """The files that `assign` wrote.

    Attributes
    ----------
    chapter : str
        The chapter whose exercises were set.
    exercises : tuple of int
        The numbers of those exercises.
    notebooks : mapping
        The path of each student's notebook, under the student's id. The one notebook for
        nbgrader stands under an empty id.
    key : Path or None
        The teacher's key, which `mark` needs. There is none for nbgrader.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> from analysis.homework import assign
    >>> with TemporaryDirectory() as folder:
    ...     assign("chen", out=folder, exercises=[1, 3], nbgrader=True).exercises
    (1, 3)
    """

    chapter: str
    exercises: tuple[int, ...]
    notebooks: Mapping[str, Path]
    key: Path | None

    def to_frame(self) -> "DataFrame":
        """One row for each notebook, with the student's `id` and the path of the `notebook`."""
        import pandas as pd

        files = [str(path) for path in self.notebooks.values()]
        return pd.DataFrame({"id": list(self.notebooks), "notebook": files})

    def _sections(self) -> list[str | Section]:
        folder = next(iter(self.notebooks.values())).parent
        if self.key is None:
            return [
                f"The source notebook is in {folder}. It holds the answers, so do not hand it out. "
                f"Run `nbgrader generate_assignment {self.chapter}` in {folder.parent.parent}."
            ]
        return [
            f"Students: {len(self.notebooks):,}. Exercises: {', '.join(map(str, self.exercises))}."
            f"\nGive each student their own notebook from {folder}."
            f"\nKeep {self.key} to yourself, because it holds the answers."
        ]


def assign(
    chapter: str,
    students: "Source | None" = None,
    out: str | Path = "homework",
    *,
    exercises: Iterable[int] | None = None,
    seed: int = 0,
    feedback: bool = False,
    nbgrader: bool = False,
    sheet: str | None = None,
    encoding: str | None = None,
    language: str = "en",
) -> Assignment:
    """Write a homework notebook for each student, and a key for the teacher.

    This is what `ratebook assign` does. A student's figures are drawn from the seed and the
    student's id alone. You can therefore run it again when a student joins, and nobody else's
    homework changes. A notebook that has been edited is never replaced.

    Parameters
    ----------
    chapter : str
        The chapter's name, such as `"chen"`.
    students : str, Path or DataFrame
        The class list, which has a column `id` and perhaps a column `name`.
    out : str or Path
        The folder that receives `students/ID.ipynb` and `key.json`.
    exercises : iterable of int, optional
        The numbers of the exercises to set. By default all of them are set.
    seed : int
        Another seed gives every student other figures.
    feedback : bool
        Whether a notebook tells the student at once if an answer is right.
    nbgrader : bool
        Whether to write one source notebook for nbgrader instead. It needs no class list.
    sheet, encoding : str, optional
        The sheet of a workbook that holds the class list, and the encoding of a text file.
    language : {"en", "zh"}
        The language of the notebooks. The figures and the answers are the same in both.

    Returns
    -------
    Assignment
        The paths of the notebooks and of the key.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> import pandas as pd
    >>> from analysis.homework import assign
    >>> with TemporaryDirectory() as folder:
    ...     homework = assign("chen", pd.DataFrame({"id": ["007", "008"]}), folder)
    >>> homework.notebooks["007"].name
    '007.ipynb'
    """
    # The notebooks need the book's figures and tables, which marking has no reason to load.
    from analysis.homework.notebook import Homework, Template

    out, solvers = Path(out), catalog.exercises(chapter).EXERCISES
    numbers = _chosen(exercises, len(solvers))
    assignment = f"{chapter}-{_checksum(f'{seed} {numbers}'.encode())[:10]}"
    template = Template(chapter, language)

    def homework(student: str, name: str) -> Homework:
        inputs = drawn_inputs(chapter, seed, student)
        answers = {number: solvers[number - 1](inputs) for number in numbers}
        parameters = inputs.model_dump(mode="json")
        return Homework(assignment, student, name, parameters, answers, feedback)

    with gathering_notices() as notices:
        if nbgrader:
            if students is not None:
                notices.append("The class list was not used, because nbgrader keeps its own.")
            key, notebooks = None, {"": out / "source" / chapter / f"{chapter}.ipynb"}
            if not _write(notebooks[""], template.for_nbgrader(homework("", ""))):
                raise InputError(
                    f"{notebooks['']} has been edited, or holds other homework, so it was kept. "
                    "Move it away, or choose another folder."
                )
        elif students is None:
            raise InputError("A class list is needed. Name its file with --students.")
        else:
            names, read = read_class(students, sheet, encoding)
            notices += read
            key = out / "key.json"
            stored = _stored_key(key, assignment)
            entries: dict[str, Entry] = dict(stored.get("students", {}))
            if absent := [student for student in entries if student not in names]:
                notices.append(
                    f"These students are not on the list, but stay in the key: {', '.join(absent)}."
                )
            works = [homework(*each) for each in progress(names.items(), "Students", len(names))]
            notebooks = {student: out / "students" / f"{student}.ipynb" for student in names}
            for work in works:
                path, old = notebooks[work.student], entries.get(work.student)
                text = template.for_student(work)
                if _write(path, text, old.notebook if old else ""):
                    entries[work.student] = _entry(work, text, old)
                else:
                    notices.append(f"{path} has been edited, so it was kept as it is.")
                    entries[work.student] = old or _entry(work, text, None)
            new = {"format": 1, "ratebook": __version__, "chapter": chapter}
            new |= {"assignment": assignment, "seed": seed, "exercises": numbers}
            if entries != stored.get("students"):
                content = Key.model_validate(new | stored | {"students": entries})
                write_atomically(key, content.model_dump_json(indent=1) + "\n")
    return Assignment(
        chapter=chapter,
        exercises=tuple(numbers),
        notebooks=notebooks,
        key=key,
        notices=tuple(notices),
        inputs=paths_among(students, key),
    )


def drawn_inputs(chapter: str, seed: int, student: str) -> ChapterInputs:
    """The parameters of one student, which depend on nothing but the three arguments."""
    draw = drawer(f"{chapter} {seed} {student}")
    variant = int(draw(1, 999_999, 1))
    return chapter_inputs(chapter, catalog.exercises(chapter).drawn(draw) | {"variant": variant})


def _chosen(exercises: Iterable[int] | None, count: int) -> list[int]:
    every = list(range(1, count + 1))
    wanted = set(every if exercises is None else exercises)
    if not wanted or not wanted <= set(every):
        raise InputError(f"This chapter has exercises 1 to {count}. Choose among those.")
    return [number for number in every if number in wanted]


def _stored_key(path: Path, assignment: str) -> dict[str, Any]:
    """What the folder's key already holds, if it has one."""
    if not path.exists():
        return {}
    key = read_key(path)
    if key.assignment != assignment:
        raise InputError(
            f"{path} is the key of other homework, which you may still need to mark: the chapter "
            f"{key.chapter}, with the seed {key.seed} and the exercises "
            f"{','.join(map(str, key.exercises))}. Choose another folder for the new homework."
        )
    return dict(key)


def _write(path: Path, text: str, as_written: str = "") -> bool:
    """Write a notebook, unless a file is there that differs from both it and the earlier one."""
    try:
        present = _checksum(path.read_bytes()) if path.exists() else None
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None
    if present in (None, as_written):
        write_atomically(path, text)
    return present in (None, as_written, _checksum(text.encode()))


def _entry(work: "Homework", text: str, old: Entry | None) -> Entry:
    current = {"name": work.name, "notebook": _checksum(text.encode())}
    if old and old.parameters == work.parameters:  # The teacher may have amended an answer.
        return old.model_copy(update=current)
    marking = {}
    for number, answer in work.answers.items():
        right, *wrong = answer.cases()
        mistakes = [(t.tolist(), a.tolist(), m.removeprefix(WRONG).strip()) for t, a, m in wrong]
        marking[number] = Marking(allowed=right.allowed.tolist(), mistakes=mistakes)
    answers = {number: answer.plain for number, answer in work.answers.items()}
    return Entry(**current, parameters=dict(work.parameters), answers=answers, marking=marking)


def _checksum(content: bytes) -> str:
    return sha256(content).hexdigest()
