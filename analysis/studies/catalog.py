"""The chapters and the sources that they replicate."""

from importlib import import_module
from importlib.util import find_spec
from types import ModuleType

from analysis import paths
from analysis.errors import InputError, unknown_name

SOURCES = ("chen", "meng", "yang-cheng", "loan-oas", "wang-zhang")
CHAPTERS = ("primer", *SOURCES, "history", "supervisor", "price-list", "earnings", "hedging", "svb")


def study(chapter: str) -> ModuleType:
    """The chapter's module. It defines `Inputs`, and for a source also `evidence(inputs)`."""
    check_chapter(chapter)
    name, folder = f"analysis.studies.{chapter.replace('-', '_')}", study_folder(chapter)
    if find_spec(name) is None:
        raise InputError(
            f"analysis/studies/catalog.py lists {chapter}, but there is no {folder}. "
            "Write the study there, or take the name off the list."
        )
    module = import_module(name)
    for needed in ("Inputs", "evidence") if chapter in SOURCES else ("Inputs",):
        if not hasattr(module, needed):
            raise InputError(f"{folder}__init__.py must define or import `{needed}`.")
    if getattr(module.Inputs, "chapter", None) != chapter:
        raise InputError(f'The class Inputs in {folder} needs the line `chapter = "{chapter}"`.')
    return module


def exercises(chapter: str) -> ModuleType:
    """The module with the chapter's list `EXERCISES`, and with `drawn` for its homework."""
    return import_module(f"{study(chapter).__name__}.exercises")


def study_folder(chapter: str) -> str:
    """The path of a chapter's study, as a message names it."""
    return f"analysis/studies/{chapter.replace('-', '_')}/"


def all_sources() -> tuple[str, ...]:
    """`SOURCES`, once it is clear that no ledger has been left off the list."""
    for name in _ledgers():
        check_source(name)
    return SOURCES


def check_chapter(chapter: str) -> None:
    """Refuse a chapter that is not listed here."""
    if chapter not in CHAPTERS:
        _refuse_unlisted(chapter)
        raise unknown_name("chapter", chapter, CHAPTERS)


def check_source(source: str) -> None:
    """Refuse a source that is not both listed here and given a ledger."""
    if source not in SOURCES:
        _refuse_unlisted(source)
        raise unknown_name("source", source, SOURCES)
    if source not in _ledgers():
        raise InputError(
            f"analysis/studies/catalog.py lists {source}, but there is no "
            f"data/claims/{source}.yml. Declare the source's claims in that file."
        )


def _ledgers() -> list[str]:
    return sorted(path.stem for path in (paths.DATA / "claims").glob("*.yml"))


def _refuse_unlisted(name: str) -> None:
    if name in _ledgers():
        raise InputError(
            f"data/claims/{name}.yml is not a listed source. "
            f'Add "{name}" to SOURCES in analysis/studies/catalog.py.'
        )
