"""The binomial tree, against a textbook and against a sum over every path."""

import itertools
import math

import numpy as np
import pytest

from analysis.errors import InputError, NoSolutionError
from analysis.options import (
    CallableLoan,
    HullWhite,
    callable_bond,
    callable_price,
    callable_prices,
    callable_risk,
    first_order_moments,
    fit_binomial_tree,
    fit_tree,
    node_values,
    option_adjusted_spread,
    option_value,
    putable_bond,
)
from analysis.valuation import CashFlows, Rate, ZeroCurve, bootstrap, present_value

PAR = bootstrap([1, 2, 3], [0.035, 0.04, 0.045], frequency=1)
TEXTBOOK = fit_binomial_tree(PAR, 0.10, 3, 3)
CALLABLE = callable_bond(100, 0.0525, 3, 1, [1, 2], 100)
CURVE = ZeroCurve([1, 5, 30], [0.02, 0.04, 0.05])
MODELS = [("lognormal", 0.2), ("normal", 0.01)]


def test_fabozzis_tree():
    assert TEXTBOOK.rates(1) == pytest.approx([0.04074, 0.04976], abs=5e-6)
    assert TEXTBOOK.rates(2) == pytest.approx([0.04530, 0.05532, 0.06757], abs=5e-6)
    assert callable_price(TEXTBOOK, CALLABLE) == pytest.approx(101.4307, abs=5e-5)
    assert option_value(TEXTBOOK, CALLABLE) == pytest.approx(102.075 - 101.4307, abs=6e-4)


@pytest.mark.parametrize(("model", "volatility"), [*MODELS, ("lognormal", 0), ("lognormal", 1)])
@pytest.mark.parametrize("steps", [7, 600])
def test_it_reprices_the_curve_on_and_between_its_dates(model, volatility, steps):
    tree = fit_binomial_tree(CURVE, volatility, 30, steps, model)
    assert tree.state_prices(steps).sum() == pytest.approx(math.exp(-1.5), rel=1e-11)
    flows = CashFlows([0.01, 3.3, 3.31, 29.9], [1, 2, 3, 4])
    expected = present_value(flows, CURVE)
    assert callable_price(tree, CallableLoan(flows)) == pytest.approx(expected, rel=1e-11)


def test_neighbouring_rates_are_spaced_as_the_model_says():
    lognormal, normal = (fit_binomial_tree(CURVE, v, 2, 8, m).rates(5) for m, v in MODELS)
    assert lognormal[1:] / lognormal[:-1] == pytest.approx(math.exp(0.2))
    assert np.diff(normal) == pytest.approx(0.01)


@pytest.mark.parametrize(("model", "volatility"), MODELS)
def test_a_spread_is_added_to_the_rate_on_every_path(model, volatility):
    tree, loan = fit_binomial_tree(CURVE, volatility, 3, 6, model), CallableLoan(CashFlows(3, 100))
    paths = [np.cumsum([0, *moves]) for moves in itertools.product((0, 1), repeat=5)]
    rates = np.array([[tree.rates(i)[j] for i, j in enumerate(path)] for path in paths])
    expected = [100 * (1 / (1 + (rates + s) / 2)).prod(axis=1).mean() for s in (0.03, -0.01)]
    assert callable_prices(tree, [loan, loan], [0.03, -0.01]) == pytest.approx(expected)
    assert option_adjusted_spread(tree, loan, expected[0]) == pytest.approx(0.03)


def test_effective_measures_fit_the_tree_again():
    risk = callable_risk(TEXTBOOK, CALLABLE, 0.002, 0.005)
    refitted = fit_binomial_tree(PAR.shifted(0.005), 0.10, 3, 3)
    assert risk.price_up == pytest.approx(callable_price(refitted, CALLABLE, 0.002))
    assert risk.price_up != pytest.approx(callable_price(TEXTBOOK, CALLABLE, 0.007))


def test_ho_and_lees_model_gives_one_price_on_both_trees():
    loan = callable_bond(100, 0.05, 10, 2, range(2, 10), 100)
    binomial = callable_price(fit_binomial_tree(CURVE, 0.01, 10, 1000, "normal"), loan)
    trinomial = callable_price(fit_tree(CURVE, HullWhite(0, 0.01), 10, 1000), loan)
    assert binomial == pytest.approx(trinomial, abs=0.005)


@pytest.mark.parametrize("tree", [TEXTBOOK, fit_tree(PAR, HullWhite(0.9, 0.01), 3, 3)])
def test_steps_taken_by_hand_give_the_price(tree):
    values = 100
    for step in (2, 1):
        values = np.minimum(tree.step_back(step, values + 5.25, 0.004), 100)
    expected = callable_price(tree, CALLABLE, 0.004)
    assert tree.step_back(0, values + 5.25, 0.004) == pytest.approx([expected])
    with pytest.raises(InputError, match="but 7 values were given"):
        tree.step_back(1, [100] * 7)


def test_the_last_nodes_of_a_short_trinomial_tree_have_hulls_probabilities():
    tree = fit_tree(PAR, HullWhite(0.1, 0.01), 1, 1, first_order_moments)
    assert tree.probabilities(1) == pytest.approx([0.1217, 0.6567, 0.2217], abs=5e-5)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((Rate(-0.01), 0.1, 3, 3), 'Use model="normal"'),
        ((PAR, 10, 3, 3), "Write 10% as 0.10"),
        ((PAR, 0.1, 3, 3, "normall"), "Did you mean 'normal'"),
        ((PAR, 1, 60, 60, "normal"), "volatility is too high"),
        ((PAR, 0.1, 3, 10**9), "Too many tree steps"),
    ],
)
def test_a_tree_that_cannot_be_built_is_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        fit_binomial_tree(*arguments)


def test_an_absurd_price_has_no_spread():
    with pytest.raises(NoSolutionError):
        option_adjusted_spread(fit_binomial_tree(PAR, 0.03, 3, 3, "normal"), CALLABLE, 1e9)


@pytest.mark.parametrize("tree", [TEXTBOOK, fit_tree(PAR, HullWhite(0.1, 0.01), 3, 3)])
def test_a_put_and_a_call_on_one_date_add_up_to_the_forward(tree):
    flows = CALLABLE.flows
    put, call = (make(100, 0.0525, 3, 1, [2], 100) for make in (putable_bond, callable_bond))
    forward = 100 * PAR.discount(2) - 105.25 * PAR.discount(3)
    assert option_value(tree, put) > 0.1
    assert option_value(tree, put) - option_value(tree, call) == pytest.approx(forward)
    both = CallableLoan(flows, [2], [105.25], [2], [105.25])
    prices = callable_prices(tree, [both, CallableLoan(flows)])
    assert prices[0] - prices[1] == pytest.approx(forward)
    with pytest.raises(InputError, match="both calls and puts"):
        option_value(tree, both)
    price = node_values(tree, put, 0, spread=0.01)[0]
    assert option_adjusted_spread(tree, put, price) == pytest.approx(0.01)


def test_node_values_need_a_step_on_each_date():
    assert node_values(TEXTBOOK, CALLABLE, 2) == pytest.approx(105.25 / (1 + TEXTBOOK.rates(2)))
    for years, steps in [(3, 2), (2, 2)]:
        with pytest.raises(InputError, match="no step at"):
            node_values(fit_binomial_tree(PAR, 0.1, years, steps), CALLABLE, 0)
