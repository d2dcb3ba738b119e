"""The answers saved in students' notebooks, read as data from files, folders and zip files."""

import io
import json
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePath
from typing import IO

from analysis import limits
from analysis.errors import InputError
from analysis.homework.key import ANSWER_TYPE, SavedAnswer

Skip = Callable[[str, str], None]
"""Takes the name of a file that cannot be marked, and the reason."""

_UNREADABLE = (OSError, EOFError, ValueError, RuntimeError, zipfile.BadZipFile, zlib.error)
_DAMAGED = "It is damaged, or it has a password."


@dataclass(frozen=True)
class Submission:
    """One notebook: whose it is, and the answers that it holds, from top to bottom."""

    file: str
    assignment: str
    student: str
    answers: list[SavedAnswer]


def files_in(sources: Iterable[Path]) -> list[Path]:
    """The files that are named, and those in the folders that are named, each once."""
    found: dict[Path, Path] = {}
    for source in sources:
        if not source.exists():
            raise InputError(f"There is no file or folder {source}. Check the path.")
        inside = [each for each in source.rglob("*") if not _is_litter(each.relative_to(source))]
        for file in sorted(inside) if source.is_dir() else [source]:
            if file.is_file():
                found.setdefault(file.resolve(), file)
    return list(found.values())


def submissions_in(file: Path, skip: Skip) -> Iterator[Submission]:
    """The notebook that a file is, or the notebooks that it holds if it is a zip file."""
    unpacked = 0

    def read(name: str, opened: Callable[[], IO[bytes]], depth: int) -> Iterator[Submission]:
        nonlocal unpacked
        # A course system's zip file may hold a student's own, but nothing deeper is opened.
        is_zip = name.lower().endswith(".zip") and depth < 2
        try:
            with opened() as stream:
                if depth or not is_zip:
                    content = stream.read(limits.SUBMISSION_BYTES.most + 1)
                    unpacked += len(content)
                    if len(content) > limits.SUBMISSION_BYTES.most:
                        most = limits.SUBMISSION_BYTES.most
                        raise InputError(f"It is larger than the limit of {most:,} bytes.")
                if not is_zip:
                    yield _submission(name, content)
                    return
                with zipfile.ZipFile(io.BytesIO(content) if depth else stream) as archive:
                    limits.ZIPPED_FILES.check(len(archive.filelist))
                    for member in archive.filelist:
                        limits.ZIPPED_BYTES.check(unpacked)
                        if not member.is_dir() and not _is_litter(PurePath(member.filename)):
                            inner = partial(_open_member, archive, member)
                            yield from read(f"{name}/{member.filename}", inner, depth + 1)
        except InputError as error:
            skip(name, str(error))
        except _UNREADABLE:
            skip(name, _DAMAGED)

    return read(str(file), lambda: file.open("rb"), depth=0)


def _open_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> IO[bytes]:
    # Python unpacks the other methods without a bound on their size.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise InputError("It is packed by an unusual method. Unpack the zip file first.")
    return archive.open(member)


def _is_litter(path: PurePath) -> bool:
    """Whether this is something that nobody meant to hand in, such as JupyterLab's checkpoint."""
    return any(part.startswith((".", "__MACOSX")) and part != ".." for part in path.parts)


def _submission(name: str, content: bytes) -> Submission:
    try:
        notebook = json.loads(content)
        forms = [
            output.get("data", {})
            for cell in notebook["cells"]
            for output in cell.get("outputs", [])
        ]
        saved = [form[ANSWER_TYPE] for form in forms if ANSWER_TYPE in form]
        answers = [SavedAnswer.model_validate(each) for each in saved]
        # Some editors drop a notebook's metadata, so each answer names its student too.
        owner = notebook.get("metadata", {}).get("ratebook") or (saved[-1] if saved else None)
        if owner:
            return Submission(name, str(owner["assignment"]), str(owner["student"]), answers)
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
        raise InputError("It is not a notebook, or it is damaged.") from None
    raise InputError("It is not a notebook that `ratebook assign` wrote.")
