"""A bank hedged with swaps and futures, and the risk that is left on real yield curves."""

from analysis.studies.hedging.data import example_risk, monthly_changes, read_inputs, tier1_capital
from analysis.studies.hedging.inputs import Inputs

__all__ = ["Inputs", "example_risk", "monthly_changes", "read_inputs", "tier1_capital"]
