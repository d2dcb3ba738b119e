import json

import pytest
from click.testing import CliRunner

from analysis.cli import main
from analysis.homework.key import ANSWER_TYPE


@pytest.fixture(autouse=True)
def in_a_teachers_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "class.csv").write_text("id,name\n007,Ann\n008,Bo\n009,Cy\n", encoding="utf-8")


@pytest.fixture
def ratebook():
    def run(line, code=0):
        result = CliRunner().invoke(main, line.split())
        assert result.exit_code == code, result.output
        return result

    return run


@pytest.fixture
def answered(tmp_path):
    """A notebook's text with some answers saved in it, for tests that need no kernel."""

    def text(student, answers, time=1.0, folder="hw"):
        file = tmp_path / folder / "students" / f"{student}.ipynb"
        notebook = json.loads(file.read_text(encoding="utf-8"))
        owner = notebook["metadata"]["ratebook"]
        notebook["cells"][-1]["outputs"] = [
            {"data": {ANSWER_TYPE: owner | {"exercise": n, "numbers": [value], "time": time}}}
            for n, value in answers.items()
        ]
        return json.dumps(notebook)

    return text
