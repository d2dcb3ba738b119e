"""Marking the answers that students saved. None of their code is run."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from analysis.calculators.results import Result
from analysis.calculators.sections import Section
from analysis.homework.key import Entry, Key, SavedAnswer, read_key
from analysis.homework.submissions import Skip, Submission, files_in, submissions_in
from analysis.progress import progress

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True)
class StudentMarks:
    """The marks of one student.

    Attributes
    ----------
    id, name : str
        The student, as in the class list.
    score, out_of : int
        The number of right answers, and the number of exercises that were set.
    exercises : mapping
        `"right"`, `"wrong"` or `"missing"`, under the number of each exercise.
    mistakes : mapping
        The usual mistake that explains a wrong answer, under the number of its exercise.
    files : tuple of str
        The notebooks that the student handed in.

    Examples
    --------
    >>> from analysis.homework import StudentMarks
    >>> StudentMarks("007", "", 1, 2, {1: "right", 2: "missing"}, {}, ("007.ipynb",)).score
    1
    """

    id: str
    name: str
    score: int
    out_of: int
    exercises: Mapping[int, str]
    mistakes: Mapping[int, str]
    files: tuple[str, ...]


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Marks(Result):
    """The marks of a class.

    Attributes
    ----------
    students : tuple of StudentMarks
        One for each student in the key, whether or not they handed anything in.
    skipped : mapping
        The reason why a file was not marked, under its name.

    Examples
    --------
    >>> from analysis.homework import Marks, StudentMarks
    >>> student = StudentMarks("007", "", 0, 1, {1: "wrong"}, {1: "The sign is wrong."}, ())
    >>> Marks(students=(student,), skipped={}).usual_mistakes()
    [{'exercise': 1, 'students': 1, 'mistake': 'The sign is wrong.'}]
    """

    students: tuple[StudentMarks, ...]
    skipped: Mapping[str, str]

    def usual_mistakes(self) -> list[dict[str, Any]]:
        """How many students made each usual mistake, with the commonest first in each exercise."""
        counts = Counter(each for student in self.students for each in student.mistakes.items())
        rows = sorted(counts.most_common(), key=lambda row: row[0][0])
        return [{"exercise": n, "students": count, "mistake": text} for (n, text), count in rows]

    def to_frame(self) -> "DataFrame":
        """One row for each student, with the score and a column for each exercise."""
        import pandas as pd

        return pd.DataFrame(self._rows())

    def _rows(self) -> list[dict[str, Any]]:
        return [
            {"id": each.id, "name": each.name, "score": each.score, "out_of": each.out_of}
            | {"handed_in": bool(each.files)}
            | {f"exercise_{number}": verdict for number, verdict in each.exercises.items()}
            for each in self.students
        ]

    def _sections(self) -> list[str | Section]:
        rows = [
            {name.removeprefix("exercise_").replace("_", " "): cell for name, cell in row.items()}
            for row in self._rows()
        ]
        whole = dict.fromkeys(["score", "out of", "exercise", "students"], ".0f")
        sections: list[str | Section] = [Section.of_rows("Marks", rows, formats=whole)]
        if mistakes := self.usual_mistakes():
            sections.append(Section.of_rows("The usual mistakes", mistakes, formats=whole))
        return sections


def mark(key: str | Path, submissions: str | Path | Iterable[str | Path]) -> Marks:
    """Mark the answers that are saved in students' notebooks, as `ratebook mark` does.

    No student's code is run. A notebook says whose it is, so its file may have any name. The last
    answer that a student gave to an exercise counts. A file that cannot be marked is named in the
    notices, and the others are marked.

    Parameters
    ----------
    key : str or Path
        The file `key.json` that `assign` wrote.
    submissions : str, Path or an iterable of them
        Notebooks, or folders or zip files that hold them.

    Returns
    -------
    Marks
        The marks of every student in the key.

    Examples
    --------
    Nobody has answered these notebooks yet.

    >>> from tempfile import TemporaryDirectory
    >>> import pandas as pd
    >>> from analysis.homework import assign, mark
    >>> with TemporaryDirectory() as folder:
    ...     homework = assign("chen", pd.DataFrame({"id": ["007"]}), folder, exercises=[1, 2])
    ...     mark(homework.key, folder).students[0].exercises
    {1: 'missing', 2: 'missing'}
    """
    stored = read_key(Path(key))
    sources = [submissions] if isinstance(submissions, str | Path) else submissions
    files = [file for file in files_in(map(Path, sources)) if not file.samefile(key)]
    skipped: dict[str, str] = {}
    handed_in = _by_student(stored, files, skipped.__setitem__)
    notices = [f"{file} was not marked. {reason}" for file, reason in skipped.items()]
    if not files:
        notices.append("No file was found to mark.")
    students = []
    for student, entry in stored.students.items():
        answers = _last_answers(handed_in[student], notices)
        names = tuple(each.file for each in handed_in[student])
        students.append(_marked(student, entry, stored.exercises, answers, names))
    return Marks(
        students=tuple(students),
        skipped=skipped,
        notices=tuple(notices),
        inputs=(Path(key), *files),
    )


def _by_student(key: Key, files: list[Path], skip: Skip) -> dict[str, list[Submission]]:
    handed_in: dict[str, list[Submission]] = {student: [] for student in key.students}
    for file in progress(files, "Marking", len(files)):
        for each in submissions_in(file, skip):
            if each.assignment != key.assignment:
                skip(each.file, "It belongs to another assignment.")
            elif each.student not in handed_in:
                skip(each.file, f"Its student, {each.student[:60]!r}, is not in the key.")
            else:
                handed_in[each.student].append(each)
    return handed_in


def _last_answers(notebooks: list[Submission], notices: list[str]) -> dict[int, SavedAnswer]:
    if len(notebooks) > 1:
        notices.append(
            f"Student {notebooks[0].student} has more than one notebook, so the last answer to "
            f"each exercise counts. The files are {', '.join(each.file for each in notebooks)}."
        )
    answers = []
    for notebook in notebooks:
        owner = notebook.assignment, notebook.student
        own = [each for each in notebook.answers if (each.assignment, each.student) == owner]
        if len(own) < len(notebook.answers):
            notices.append(
                f"{notebook.file} holds answers from another notebook. They were ignored."
            )
        elif not own:
            notices.append(f"{notebook.file} holds no answer. Was it saved without its outputs?")
        answers += own
    return {each.exercise: each for each in sorted(answers, key=lambda each: each.time)}


def _marked(
    student: str,
    entry: Entry,
    exercises: list[int],
    answers: Mapping[int, SavedAnswer],
    files: tuple[str, ...],
) -> StudentMarks:
    verdicts, mistakes = dict.fromkeys(exercises, "missing"), {}
    for number in filter(answers.__contains__, exercises):
        given, cases = np.array(answers[number].numbers), entry.cases(number)
        found = next((c for c in cases if c.target.size == given.size and c.holds(given)), None)
        verdicts[number] = "right" if found is cases[0] else "wrong"
        if found is not None and found.message:
            mistakes[number] = found.message
    score = list(verdicts.values()).count("right")
    return StudentMarks(student, entry.name, score, len(exercises), verdicts, mistakes, files)
