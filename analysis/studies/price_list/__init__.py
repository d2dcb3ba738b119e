"""From a dated list of bond prices to a portfolio that funds pensions."""

from analysis.studies.price_list.inputs import Inputs

__all__ = ["Inputs"]
