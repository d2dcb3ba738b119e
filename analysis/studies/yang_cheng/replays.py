"""The paper's programmes with its own rounding."""

import pyomo.environ as pyo

from analysis.portfolios.banks.allocation import income_model
from analysis.portfolios.banks.items import Measure
from analysis.studies.evidence import ROUNDED, Rounder
from analysis.studies.yang_cheng.inputs import Inputs
from analysis.valuation import m_absolute


def tabulated_m_vector(inputs: Inputs, rounded: Rounder = ROUNDED) -> Measure:
    """The M-vector to four decimals, as Tables 1 and 2 have it."""
    return lambda flows: rounded(inputs.m_vector(flows), 4)


def rounded_m_vector_model(inputs: Inputs, rounded: Rounder = ROUNDED) -> pyo.ConcreteModel:
    """Equations (16) and (17): coefficients to four decimals, right-hand sides to tens."""
    bank, measure = inputs.bank, tabulated_m_vector(inputs, rounded)
    model = income_model(bank)

    @model.Constraint(range(inputs.order))
    def zero_gap(model: pyo.ConcreteModel, entry: int) -> pyo.Expression:
        held = bank.over_assets(model.holding, lambda flows: measure(flows)[entry])
        return held == rounded(bank.over_liabilities(measure)[entry], -1)

    return model


def rounded_m_absolute_model(inputs: Inputs, rounded: Rounder = ROUNDED) -> pyo.ConcreteModel:
    """Equation (19), with each M-absolute to four decimals."""
    bank, curve = inputs.bank, inputs.curve.svensson
    model = income_model(bank)
    gap = bank.gap(
        model.holding, lambda flows: rounded(m_absolute(flows, curve, inputs.horizon), 4)
    )
    model.zero_gap = pyo.Constraint(expr=gap == 0)
    return model
