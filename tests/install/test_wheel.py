"""The wheel, installed in a new environment and used from outside the checkout."""

import json
import os
import subprocess
import sys

import pytest

from analysis import paths

pytestmark = [pytest.mark.wheel, pytest.mark.timeout(800)]


def call(*command, cwd):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def files_in(folder):
    found = [path for path in folder.rglob("*") if path.is_file() and path.suffix != ".pyc"]
    return {path: path.stat().st_mtime_ns for path in found}


def test_every_command_works_and_writes_nothing_inside_the_package(tmp_path):
    uv = [sys.executable, "-m", "uv", "--quiet"]
    call(*uv, "build", "--out-dir", tmp_path / "dist", cwd=paths.ROOT)
    call(*uv, "venv", "--python", sys.executable, "env", cwd=tmp_path)
    (wheel,) = (tmp_path / "dist").glob("*.whl")
    pinned = ["--constraint", paths.ROOT / "requirements.lock", "--compile-bytecode"]
    call(*uv, "pip", "install", "--python", "env", *pinned, wheel, cwd=tmp_path)
    (package,) = (tmp_path / "env").glob("**/site-packages/analysis")
    before = files_in(package)
    ratebook = tmp_path / "env" / ("Scripts" if os.name == "nt" else "bin") / "ratebook"

    claims = json.loads(call(ratebook, "verify", "--format", "json", cwd=tmp_path))["claims"]
    assert len({claim["source"] for claim in claims}) == 5
    run = call(ratebook, "run", "chen", "-p", "coupon_rate", "0", "--format", "json", cwd=tmp_path)
    assert json.loads(run)["results"]["macaulay"] == pytest.approx(6)
    call(ratebook, "init", "mine", cwd=tmp_path)
    assert (tmp_path / "mine" / "wang-zhang.ipynb").exists()
    site = paths.ROOT / "_build" / "html"  # so that the browser's tests need no second build
    call(ratebook, "build", "--out", site, cwd=tmp_path)
    for edition in (site, site / "zh"):
        claims = edition / "book" / "claims.html"
        assert "456.27" in claims.read_text(encoding="utf-8")
        assert claims.stat().st_mtime_ns > max(before.values())
    assert files_in(package) == before
