"""`make bench`: measure each row beside its peer, print the ratios and keep them."""

import json
import sys
from importlib import import_module

from analysis import paths
from analysis.cli.output import print_table
from analysis.errors import unknown_name

AREAS = ("bonds", "dated_bonds", "swaps", "tree", "loan_book", "sampler", "matching", "run")


def main(areas: list[str]) -> int:
    for area in areas:
        if area not in AREAS:
            sys.exit(str(unknown_name("benchmark", area, AREAS)))
    rows = [row for area in areas for row in import_module(f"benchmarks.{area}").measure()]
    print_table([vars(row) for row in rows], {"ratio": ",.2f", "target": ",g"})
    kept = {row["name"]: row for row in json.loads(paths.BENCHMARK_RESULTS.read_text())}
    for row in rows:
        kept[row.name] = {
            "name": row.name,
            "ratio": float(f"{row.ratio:.3g}"),
            "target": row.target,
        }
    paths.BENCHMARK_RESULTS.write_text(json.dumps(list(kept.values()), indent=2) + "\n")
    return int(any(row.target and row.ratio < row.target for row in rows))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:] or list(AREAS)))
