"""A bank's interest income and its value, and how both depend on what its customers do."""

from analysis.studies.earnings.inputs import EXAMPLE_BANK, EXAMPLE_CURVE, Inputs

__all__ = ["EXAMPLE_BANK", "EXAMPLE_CURVE", "Inputs"]
