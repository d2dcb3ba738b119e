"""Silicon Valley Bank's published figures. The chapter itself builds the bank from them."""

from analysis.studies.svb.inputs import Inputs, is_first_hand, year_ends

__all__ = ["Inputs", "is_first_hand", "year_ends"]
