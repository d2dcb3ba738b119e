"""How far the default sampler cuts the variance of a mortgage price, in equal processor time.

`python -m benchmarks.sampler` stores each sampler's cost, which the Wang and Zhang chapter reads.
"""

import json
import math
import os
import platform
import time
from dataclasses import replace

import numpy as np

from analysis.options.mortgages import PlainMonteCarlo, Sampler, pool_price
from analysis.options.mortgages.simulation import path_values
from analysis.studies.wang_zhang import Inputs
from analysis.studies.wang_zhang.convergence import COSTS_FILE, SAMPLERS, on_the_edge
from analysis.writing import write_atomically
from benchmarks.harness import Row

PATHS, RUNS = 1024, 500
TARGET = 3000


def measure() -> list[Row]:
    """The chapter's pool, and the coupon at which prepayment responds most sharply to rates."""
    inputs = Inputs.published()
    return [row("sampler", inputs, TARGET), row("sampler-refinancing", on_the_edge(inputs), None)]


def row(name: str, inputs: Inputs, target: float | None) -> Row:
    default = replace(inputs.simulation, paths=PATHS, runs=RUNS)
    ours = path_values(inputs.pool, inputs.curve, default).mean(axis=1)
    # Plain paths are independent, so the variance of a run follows from that of one path.
    plain = replace(default, sampler=PlainMonteCarlo(), runs=50)
    theirs = path_values(inputs.pool, inputs.curve, plain)
    if abs(theirs.mean() - ours.mean()) > 4 * theirs.std() / math.sqrt(theirs.size):
        raise AssertionError(f"Plain paths give {theirs.mean():.4f}, and ours {ours.mean():.4f}.")
    gain = theirs.var(ddof=1) / PATHS / ours.var(ddof=1)
    cost = costs(inputs, {"Plain": plain.sampler, "Ours": default.sampler})["Ours"]
    resampled = np.random.default_rng(0).choice(ours, (2000, RUNS)).var(axis=1, ddof=1)
    low, high = np.percentile(gain / cost * ours.var(ddof=1) / resampled, [2.5, 97.5])
    detail = (
        f"{inputs.pool_coupon:.2%} pool, {RUNS} runs of {PATHS:,} paths; 95% interval {low:,.0f} "
        f"to {high:,.0f}; {gain:,.0f}x at equal paths, at {cost:.2f} times the cost"
    )
    return Row(name, float(gain / cost), target, detail)


def costs(inputs: Inputs, samplers: dict[str, Sampler]) -> dict[str, float]:
    """Processor time for `pool_price`, scrambling included, over that of plain Monte Carlo.

    The samplers take turns, so that a busy moment of the machine does not fall on one alone.
    """
    best = dict.fromkeys(samplers, math.inf)
    for _ in range(12):
        for name, sampler in samplers.items():
            simulation = replace(inputs.simulation, sampler=sampler, paths=PATHS, runs=4)
            start = time.process_time()
            pool_price(inputs.pool, inputs.curve, simulation)
            best[name] = min(best[name], time.process_time() - start)
    return {name: seconds / best["Plain"] for name, seconds in best.items()}


if __name__ == "__main__":
    measured = costs(Inputs.published(), SAMPLERS)
    record = {
        "command": "python -m benchmarks.sampler",
        "machine": f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores",
        "paths_a_run": PATHS,
        "cost_per_path": {name: round(cost, 2) for name, cost in measured.items()},
    }
    write_atomically(COSTS_FILE, json.dumps(record, indent=2) + "\n")
    print(record["cost_per_path"])
