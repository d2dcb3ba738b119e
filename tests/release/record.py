"""Record what a release promises, for `test_releases.py` to hold every later version to.

Run `python tests/release/record.py tests/release/VERSION` at the root of the tree that is being
released. The folder receives the example files, one stored run and `promises.json`.
"""

import ast
import contextlib
import inspect
import io
import json
import linecache
import re
import shutil
import sys
import tempfile
from importlib import import_module
from pathlib import Path

import click
from click.testing import CliRunner

from analysis import paths
from analysis.cli import main
from analysis.studies.catalog import CHAPTERS, study

COMMAND_LINES = [
    "risk balance-sheet.csv --curve curve.csv --shocks CNY --tier1 1100 --horizon 3",
    "risk cash-flows.csv --rate 4%",
    "risk bonds.csv",
    "immunize liabilities.csv bonds.csv --method cash-flow --carry 1%",
    "immunize liabilities.csv bonds.csv --method redington --rate 3.6%",
    "oas --coupon 5.5% --years 10 --frequency 2 --first-call 3 --price 97 --rate 5% "
    "--mean-reversion 0.05 --volatility 1% --steps 360",
    "curve curve.csv",
    "risk price-list.csv --as-of 2025-03-03 --convention us-treasury",
    "immunize pensions.csv price-list.csv --method cash-flow --carry 1% --as-of 2025-03-03 "
    "--convention us-treasury",
    "verify paper.yml",
]


def arguments(thing):
    """The names of a callable's arguments, each optional one followed by `=`."""
    try:
        found = inspect.signature(thing).parameters.values()
    except (TypeError, ValueError):
        return []
    stars = {inspect.Parameter.VAR_POSITIONAL: "*", inspect.Parameter.VAR_KEYWORD: "**"}
    return [stars.get(p.kind, "") + p.name + "=" * (p.default is not p.empty) for p in found]


def public_names():
    """Every name in the API reference, and every member of its classes, with its arguments."""
    manual = "".join(page.read_text("utf-8") for page in Path("book/manual").rglob("*.md"))
    names = {}
    for part in " ".join(re.findall("generated: api (.*) -->", manual)).split():
        module = import_module(f"analysis.{part}")
        for name in module.__all__:
            thing = getattr(module, name)
            names[f"{module.__name__}:{name}"] = arguments(thing)
            if inspect.isclass(thing):
                for member in {*dir(thing), *getattr(thing, "__dataclass_fields__", ())}:
                    if not member.startswith(("_", "model_")) and not hasattr(Exception, member):
                        found = arguments(getattr(thing, member, None))
                        names[f"{module.__name__}:{name}.{member}"] = found
    return {name: " ".join(names[name]) for name in sorted(names)}


class NotebookWatcher(ast.NodeTransformer):
    """Runs notebooks, and notes what they import from the package, read from it and call."""

    def __init__(self):
        self.names, self.calls = set(), set()

    def run(self, notebook):
        scope = {"_watcher": self, "__name__": "__main__"}
        for cell in json.loads(notebook.read_text(encoding="utf-8"))["cells"]:
            if cell["cell_type"] == "code":
                code = re.sub(r"(?m)^%.*", "", "".join(cell["source"]))
                tree = ast.fix_missing_locations(self.visit(ast.parse(code)))
                name = f"<{notebook.name} {cell['id']}>"  # A solution shows its own source.
                linecache.cache[name] = len(code), None, code.splitlines(keepends=True), name
                exec(compile(tree, name, "exec"), scope)

    def visit_ImportFrom(self, node):
        if node.module.startswith("analysis"):
            self.names |= {f"{node.module}:{alias.name}" for alias in node.names}
        return node

    def visit_Attribute(self, node):
        self.generic_visit(node)
        node.value = self._through("read", node.value, node.attr)
        return node

    def visit_Call(self, node):
        self.generic_visit(node)
        count = sum(not isinstance(argument, ast.Starred) for argument in node.args)
        keywords = " ".join(keyword.arg for keyword in node.keywords if keyword.arg)
        node.func = self._through("call", node.func, count, keywords)
        return node

    def _through(self, method, node, *facts):
        function = ast.parse(f"_watcher.{method}", mode="eval").body
        return ast.Call(function, [node, *map(ast.Constant, facts)], [])

    def read(self, owner, attribute):
        if inspect.ismodule(owner):
            if owner.__name__.startswith("analysis"):
                self.names.add(f"{owner.__name__}:{attribute}")
        elif path := _path(owner if inspect.isclass(owner) else type(owner)):
            self.names.add(f"{path}.{attribute}")
        return owner

    def call(self, function, count, keywords):
        if path := _path(function):
            has_self = inspect.ismethod(function) and not inspect.isclass(function.__self__)
            self.calls.add(f"{path} {count + has_self} {keywords}".strip())
        return function


def _path(thing):
    if not (inspect.isclass(thing) or inspect.isfunction(thing) or inspect.ismethod(thing)):
        return None
    is_ours = (thing.__module__ or "").startswith("analysis.") and "<" not in thing.__qualname__
    return f"{thing.__module__}:{thing.__qualname__}" if is_ours else None


def flags():
    """The flags of each command."""
    context = click.Context(main)
    return {
        name: sorted(
            flag
            for parameter in main.get_command(context, name).params
            for flag in (*parameter.opts, *parameter.secondary_opts)
            if flag.startswith("-")
        )
        for name in main.list_commands(context)
    }


def printed_json(line):
    """What a command prints with `--format json`."""
    result = CliRunner().invoke(main, [*line.split(), "--format", "json"])
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout)


def record(folder):
    examples = shutil.copytree(paths.DATA / "examples", folder / "examples", dirs_exist_ok=True)
    with tempfile.TemporaryDirectory() as out:
        printed_json(f"run chen -p coupon_rate 6% -p years 12 --out {out}")
        shutil.copy(Path(out, "results.json"), folder)
    watcher = NotebookWatcher()
    with contextlib.redirect_stdout(io.StringIO()):
        for notebook in sorted(Path("book").glob("*.ipynb")):
            watcher.run(notebook)
    with contextlib.chdir(examples):
        outputs = {line: printed_json(line) for line in COMMAND_LINES}
    claims = printed_json("verify")["claims"]
    promises = {
        "public names": public_names(),
        "names in notebooks": sorted(watcher.names),
        "calls in notebooks": sorted(watcher.calls),
        "flags": flags(),
        "outputs": outputs,
        "parameters": {c: study(c).Inputs.published().model_dump(mode="json") for c in CHAPTERS},
        "claim ids": [claim["id"] for claim in claims],
        "keys of a claim": list(claims[0]),
    }
    text = json.dumps(promises, indent=1, ensure_ascii=False) + "\n"
    (folder / "promises.json").write_text(text, encoding="utf-8")


if __name__ == "__main__":
    record(Path(sys.argv[1]).resolve())
