"""How much work an expression asks for, estimated before the work is done.

The estimates are seconds on a slow computer. They depend on the file alone, so a file that one
computer accepts is accepted by all. The clock is only a last resort.
"""

import math
import time
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np

from analysis import limits
from analysis.errors import InputError
from analysis.options import BinomialTree
from analysis.papers.programmes import Linear, SolvedProgramme
from analysis.papers.vocabulary import PACKAGE_OF, is_mixed, is_model
from analysis.valuation import Instrument, Instruments

STEP = 5e-5
"""The cost of one name, number or operator."""

PER_NUMBER = 2e-6
"""The cost of each number in a list that is made or handed to a function."""

SOLVER_SECONDS = 2.0
_CLOCK_ALLOWANCE = 3
_ORDINARY_CALL = (2e-4, PER_NUMBER)
_PORTFOLIO_CALL = (5e-3, 2e-5)
# The cost of a call, and of each number in its arguments.
_CALLS = {
    "Instrument": (3e-3, 0.0),
    "Instruments": (3e-3, 1e-4),
    "bootstrap": (3e-3, 1e-5),
    "conversion_factor": (3e-3, 0.0),
    "curve_from_prices": (1.0, 1e-3),
    "fit_svensson": (0.3, 5e-4),
    "fit_svensson_to_prices": (1.0, 1e-3),
    "shock_table": (1e-3, 5e-5),
    "yield_to_maturity": (1e-3, 2e-5),
    "yield_from_clean": (2e-3, 2e-5),
    "yield_from_full": (2e-3, 2e-5),
    "pool_balances": (3e-3, PER_NUMBER),
    "best_whole_lots": (SOLVER_SECONDS, 2e-5),
    "loss_frontier": (0.5, 1e-2),
} | dict.fromkeys(("Asset", "HoldingLimit", "Liability", "Limit", "Offer"), _ORDINARY_CALL)
# How many times a call works back through its tree, or values its simulated paths.
_TREE_PASSES = {"callable_risk": 3, "option_adjusted_spread": 12, "option_value": 2}
_BINOMIAL_FIT = 4
_SIMULATION_PASSES = {"pool_oas": 3, "pool_risk": 6}
_COUNTS = {
    "months": limits.PAPER_MONTHS,
    "order": limits.RISK_ORDER,
    "steps": limits.PAPER_TREE_STEPS,
}


class Budget:
    """The seconds of work that are left."""

    def __init__(self, seconds: float = limits.PAPER_SECONDS.most) -> None:
        self.left = seconds
        self._deadline = time.thread_time() + _CLOCK_ALLOWANCE * limits.PAPER_SECONDS.most

    def spend(self, seconds: float) -> None:
        """Take `seconds` out of the budget, or refuse the work."""
        self.left -= seconds
        if not self.left >= 0 or (seconds > STEP and time.thread_time() > self._deadline):
            raise InputError(
                "By this point the file asks for more work than one paper may have, which is "
                f"about {limits.PAPER_SECONDS.most} seconds. Use fewer steps or paths, name a "
                "result that you use several times under `let`, or split the file."
            )


def size(value: Any) -> int:
    """How many numbers and characters the value holds. A value that is too large is refused."""
    total, waiting = 0, [value]
    while waiting:
        each = waiting.pop()
        if isinstance(each, float):
            total += 1
        elif isinstance(each, Linear):
            total += 1 + len(each.terms) // 10
        elif is_mixed(each):
            waiting += list(each)
        elif isinstance(each, np.ndarray | str):
            total += max(len(each), 1)
        elif isinstance(each, list | tuple | dict):
            waiting += each.values() if isinstance(each, dict) else each
            total += not each
        elif isinstance(each, Instruments):
            total += int(each.payments_left.sum())
        elif isinstance(each, Instrument):
            total += math.ceil(each.years * each.frequency)
        elif is_model(each):
            total += each.nvariables() + each.nconstraints()
        elif is_dataclass(each) and fields(each):
            waiting += [getattr(each, f.name) for f in fields(each) if not f.name.startswith("_")]
        else:
            total += 1
        limits.PAPER_NUMBERS.check(total)
    return total


def solving(variables: int, constraints: int) -> float:
    """What it costs to solve a paper's own programme once."""
    return 1.5e-3 + 2e-5 * (variables + constraints) + 4e-7 * variables * constraints


def least_seconds(name: str) -> float:
    """What a call costs even with the smallest arguments."""
    return _rates(name)[0]


def seconds(name: str, arguments: Mapping[str, Any]) -> float:
    """What a call will cost, given all its arguments by name. A method's owner is `self`."""
    for key, limit in _COUNTS.items():
        if isinstance(arguments.get(key), int):
            limit.check(arguments[key])
    each_call, each_number = _rates(name)
    payments = _payments(name, arguments | arguments.get("terms", {}))
    limits.PAPER_NUMBERS.check(payments)
    cost = each_call + each_number * (payments + sum(map(size, arguments.values())))
    if name == "fit_tree":
        # Generous for the time, because a tree also keeps several large matrices in memory.
        nodes = 10 * math.sqrt(abs(arguments["steps"]))
        return cost + 2e-9 * nodes**3
    if name == "fit_binomial_tree":
        return cost + _BINOMIAL_FIT * _binomial_pass(abs(arguments["steps"]))
    owner = arguments["self"]
    if isinstance(owner, SolvedProgramme):
        return cost + (3 * solving(*owner.shape) if name in ("shadow_price", "reduced_cost") else 0)
    if name == "shifted" and isinstance(owner, BinomialTree):
        return cost + _BINOMIAL_FIT * _pass_through(owner, 0)
    if name == "state_prices":
        return cost + _pass_through(owner, owner.times.size)
    if name == "node_values":
        # Each step is taken by itself, which on a trinomial tree finds all the shifts again.
        steps = arguments["tree"].times.size
        return cost + steps * (2e-4 + 1e-7 * steps) + _pass_through(arguments["tree"], steps)
    if "tree" in arguments:
        loans = arguments["loans"] if "loans" in arguments else [arguments["loan"]]
        dates = sum(
            each.flows.times.size + each.call_times.size + each.put_times.size for each in loans
        )
        passes = _TREE_PASSES.get(name, 1)
        if isinstance(arguments["tree"], BinomialTree):
            passes = passes * len(loans) + 2 * _BINOMIAL_FIT * (name == "callable_risk")
        return cost + passes * _pass_through(arguments["tree"], dates)
    if "simulation" in arguments:
        passes = _SIMULATION_PASSES.get(name, len(arguments.get("curves", [])) or 1)
        return cost + _simulation(arguments["simulation"], arguments["pool"].months, passes)
    return cost


def _rates(name: str) -> tuple[float, float]:
    usual = _PORTFOLIO_CALL if PACKAGE_OF.get(name) == "portfolios" else _ORDINARY_CALL
    return _CALLS.get(name, usual)


def _payments(name: str, terms: Mapping[str, Any]) -> float:
    """The most payments that a call will lay out from a life and a frequency."""
    if "frequency" not in terms and name != "Instrument":
        return 0
    lives = [_largest(terms.get(key)) for key in ("years", "original_years")]
    dates = [terms.get(key) for key in ("maturity", "settlement", "issue_date")]
    if days := [day for each in dates for day in _days(each)]:
        lives.append((max(days) - min(days)) / np.timedelta64(365, "D"))
    bonds = max(map(np.size, terms.values())) if name.startswith("Instrument") else 1
    return bonds * max(lives) * (_largest(terms.get("frequency")) or 2)


def _days(dates: Any) -> Any:
    try:
        days = np.ravel(np.array(dates, dtype="datetime64[D]"))
    except ValueError:
        raise InputError('Write each date in quotation marks, as in "2030-01-15".') from None
    return days[~np.isnat(days)]


def _largest(numbers: Any) -> float:
    return float(np.nan_to_num(np.abs(np.array(numbers, dtype=float))).max(initial=0))


def _binomial_pass(steps: int) -> float:
    return steps * (4e-5 + 2e-8 * steps)


def _pass_through(tree: Any, dates: int) -> float:
    if isinstance(tree, BinomialTree):
        return _binomial_pass(tree.centres.size)
    nodes = tree.lattice.nodes.size
    return 1e-10 * nodes**3 + (dates + tree.lattice.steps / 32) * (6e-6 + 3e-10 * nodes**2)


def _simulation(simulation: Any, months: int, passes: int) -> float:
    each_run = 5e-3 + passes * months * (2e-5 + 1e-7 * simulation.paths)
    return 0.1 + simulation.runs * each_run
