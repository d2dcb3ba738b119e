"""The paper's own arithmetic, on the numbers that it prints."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np

from analysis.studies.evidence import Printed
from analysis.studies.loan_oas.inputs import FACE, Inputs
from analysis.valuation.arrays import Floats

NODES = {"u": 1, "m": 0, "d": -1}
"""The paper's names for the three branches, and for the nodes that they reach from the root."""

_J = np.array(list(NODES.values()))
_NOWHERE = (False, False, False)


@dataclass(frozen=True)
class PrintedTree:
    """The paper's tree and repayment. `printed` looks up a printed number by its claim."""

    inputs: Inputs
    printed: Printed

    def rates(self, step: int, nodes: Floats = _J) -> Floats:
        """The printed shift of `step`, plus the printed spacing for each node."""
        return self.printed(f"shift.b{step}") + nodes * self.printed("lattice.spacing")

    def chances(self, node: str) -> Floats:
        return np.array([self.printed(f"probability.{node}.{branch}") for branch in NODES])

    def shift_by_equation_4(self) -> float:
        """The `b₁` that solves equation 4 with the printed state prices and zero rate."""
        step, spacing = self.inputs.step, self.printed("lattice.spacing")
        prices = np.array([self.printed(f"state-price.{node}") for node in NODES])
        unshifted = prices @ np.exp(-_J * spacing * step)
        return float(np.log(unshifted) / step + 2 * self.printed("curve.half-year"))

    def most_if_kept(self) -> float:
        """The most that the repayment is worth one step before it is due, at no spread."""
        lowest = self.rates(1).min()
        return float(self.printed("repayment") / (1 + lowest * self.inputs.step))

    def path_value(
        self,
        spread: float,
        first_step: int = 1,
        prepays: Sequence[bool] = _NOWHERE,
        early_amount: float = 0.0,
    ) -> float:
        """The paper's sum over paths. It discounts with the rates of steps 1 and 2.

        With `first_step` 0 it takes those of steps 0 and 1. At each node marked in `prepays`
        the borrower repays `early_amount` after one step.
        """

        def discount(rates: Floats) -> Floats:
            return 1 / (1 + (rates + spread) * self.inputs.step)

        root, onward = self._all_chances[0], self._all_chances[1:]
        first = discount(self.rates(first_step, first_step * _J))
        second = onward * discount(self.rates(first_step + 1, _J[:, None] + first_step * _J))
        values = np.where(prepays, early_amount, self.printed("repayment") * second.sum(axis=1))
        return float(root @ (first * values))

    @cached_property
    def _all_chances(self) -> Floats:
        return np.array([self.chances(node) for node in "abcd"])

    def path_spread(
        self, first_step: int = 1, prepays: Sequence[bool] = _NOWHERE, early_amount: float = 0.0
    ) -> float:
        """The spread at which `path_value` is the loan's price."""

        def excess(spread: float) -> float:
            return self.path_value(spread, first_step, prepays, early_amount) - self.inputs.price

        from scipy.optimize import brentq  # here, as it is slow to import

        return brentq(excess, -1, 1)

    def spreads_by_reading(self) -> Floats:
        """The spread under each way to read the paths: which rates, who repays, and how much."""
        amounts = (self.printed("repayment"), self.inputs.loan.call_amounts[0], FACE)
        somewhere = [nodes for nodes in product((False, True), repeat=3) if any(nodes)]
        rules = [(_NOWHERE, 0.0), *product(somewhere, amounts)]
        return np.array([self.path_spread(first, *rule) for first in (0, 1) for rule in rules])
