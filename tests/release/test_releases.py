"""Programs, notebooks and files that were made with a release still work.

Each folder here is the record of one release, written by `record.py`. A record is never edited:
if a test fails because something moved, add a row to `analysis/old_paths.py`.
"""

import inspect
import json
import re
import shutil
from functools import reduce
from importlib import import_module
from pathlib import Path

import pytest

from analysis import old_paths
from analysis.publishing import rerun
from analysis.publishing.parameters import chapter_inputs, merged
from tests.release.record import arguments, flags, printed_json

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/promises.json"))
PARAMETER_FILES = {"yang-cheng": "m-vector-bank.yml", "wang-zhang": "convexity-gap-bank.yml"}
# Sentences, and a fit whose parameters are not unique.
FREE_TO_CHANGE = {"market", "evidence", "hints", "svensson"}


@pytest.fixture(params=RELEASES, ids=lambda folder: folder.name)
def release(request):
    return request.param


@pytest.fixture
def promises(release):
    return json.loads((release / "promises.json").read_text(encoding="utf-8"))


def find(path):
    """The thing at `module:name.member`. A field that only instances have gives `None`."""
    module, _, dotted = path.partition(":")
    first, *members = dotted.split(".")
    scope = {}
    exec(f"from {module} import {first}", scope)
    return reduce(member_of, members, scope[first])


def member_of(owner, name):
    if any(name in inspect.get_annotations(base) for base in owner.__mro__):
        return getattr(owner, name, None)
    if not hasattr(owner, name) and re.search(
        rf"self\.{name}\b[^=\n]* = ", inspect.getsource(owner)
    ):
        return None
    return getattr(owner, name)


def faults(check, items):
    """The failures of a check on every item, so that one run lists them all."""
    found = []
    for item in items:
        try:
            check(item)
        except (AssertionError, AttributeError, ImportError, TypeError) as error:
            found.append(f"{item}: {error}")
    return found


def assert_kept(old, new, where):
    """Every old key is still there, with the same value. New keys may be added."""
    if isinstance(old, dict):
        assert old.keys() <= new.keys(), where
        for key in old.keys() - FREE_TO_CHANGE:
            assert_kept(old[key], new[key], f"{where}.{key}")
    elif isinstance(old, list):
        assert len(old) == len(new), where
        for index, pair in enumerate(zip(old, new, strict=True)):
            assert_kept(*pair, f"{where}[{index}]")
    elif isinstance(old, float):
        assert new == pytest.approx(old, rel=1e-6, abs=1e-6), where
    else:
        assert new == old, where


def test_the_first_release_is_on_record():
    assert RELEASES[0].name == "0.1.0"


def test_public_names_keep_their_arguments(promises):
    def check(path):
        old, new = promises["public names"][path].split(), arguments(find(path))
        assert len(new) >= len(old), "an argument is gone"
        assert all(now in (was, f"{was}=") for was, now in zip(old, new, strict=False)), new
        assert all("=" in added or "*" in added for added in new[len(old) :]), new

    assert faults(check, promises["public names"]) == []


def test_notebooks_find_what_they_import_and_read(promises):
    assert faults(find, promises["names in notebooks"]) == []


def test_notebooks_calls_still_fit(promises):
    def check(call):
        path, count, *keywords = call.split()
        inspect.signature(find(path)).bind_partial(*range(int(count)), **dict.fromkeys(keywords))

    assert faults(check, promises["calls in notebooks"]) == []


def test_commands_keep_their_flags(promises):
    today = flags()
    for command, promised in promises["flags"].items():
        assert set(promised) <= set(today[command]), command


def test_stored_tables_give_the_same_json(release, promises, monkeypatch):
    monkeypatch.chdir(release / "examples")
    for line, output in promises["outputs"].items():
        assert_kept(output, printed_json(line), line)


def test_claims_keep_their_ids_and_keys(promises):
    claims = printed_json("verify")["claims"]
    assert set(promises["claim ids"]) - {claim["id"] for claim in claims} == set()
    assert all(set(promises["keys of a claim"]) <= claim.keys() for claim in claims)


def test_chapters_take_their_old_parameters(promises):
    for chapter, values in promises["parameters"].items():
        assert_kept(values, chapter_inputs(chapter, values).model_dump(mode="json"), chapter)


@pytest.mark.parametrize(("chapter", "name"), PARAMETER_FILES.items())
def test_stored_parameter_files_open(release, chapter, name):
    assert not chapter_inputs(chapter, merged(None, release / "examples" / name)).as_published


def test_a_stored_run_is_recognized_and_can_be_repeated(release, tmp_path):
    stored = json.loads(Path(shutil.copy(release / "results.json", tmp_path)).read_text("utf-8"))
    assert stored["format"] == 1
    rerun(stored["chapter"], stored["parameters"], out=tmp_path)
    del stored["ratebook"]  # the version
    assert_kept(stored, json.loads((tmp_path / "results.json").read_text("utf-8")), "results.json")


def test_every_old_path_leads_somewhere():
    homes = [home for homes in old_paths.MOVED.values() for home in homes]
    modules = [f"analysis.{name}" for name in (*old_paths.MOVED, *homes)]
    assert faults(import_module, modules) == []
    names = [":".join(f"analysis.{old}".rsplit(".", 1)) for old in old_paths.RENAMED]
    assert faults(find, names) == []


def test_a_name_that_never_existed_is_still_an_error():
    with pytest.raises(ImportError):
        find("analysis.portfolios.dedication:nothing")
    with pytest.raises(ImportError):
        find("analysis.portfolios:nothing")
