from math import exp

import numpy as np
from scipy.optimize import linprog

from analysis.studies.catalog import study


def shocks(t):
    """The yuan's six scenarios, in the order of the chapter's table."""
    short, long = 0.03 * exp(-t / 4), 0.015 * (1 - exp(-t / 4))
    twists = [-0.65 * short + 0.9 * long, 0.8 * short - 0.6 * long]
    return np.array([0.0225, -0.0225, *twists, short, -short])


def changes(*payments):
    return sum(value * (np.exp(-shocks(t) * t) - 1) for t, value in payments)


def test_one_shock(marks):
    short, long = 300 * exp(-0.5), 150 * (1 - exp(-0.5))
    slips = {
        "steepener": -0.65 * short + 0.9 * long,
        "full sizes": 0.8 * 300 - 0.6 * 150,
        "you added it": 0.8 * short + 0.6 * long,
        "only the short": 0.8 * short,
    }
    marks("supervisor", 1, 0.8 * short - 0.6 * long, slips)


def test_a_bank_with_no_duration_gap(marks):
    six = changes((1, 50), (8, 50), (5, -90))
    slips = {
        "in money": -six.min(),
        "by the assets": -six.min() / 100,
        "only against parallel": (50 * 1 + 50 * 8 - 90 * 5) * 0.0225 / 10,
        "steepener": -six[2] / 10,
        "largest gain": six.max() / 10,
        "is a debt": -changes((1, 50), (8, 50), (5, 90)).min() / 10,
    }
    marks("supervisor", 2, -six.min() / 10, slips)


def test_overnight_deposits(marks):
    loans, deposits, capital = 655.433, 1057.788, 111.419
    loss = -changes((1.75, loans)).min()
    slips = {
        "still counts": -changes((1.75, loans), (0.75, -deposits)).min() / capital,
        "in money": loss,
        "no longer 100": loss / 100,
    }
    marks("supervisor", 3, loss / capital, slips)


def test_safe_at_the_horizon(marks):
    slips = {
        "unchanged at the horizon": 0,
        "from duration": -3 * 0.0225,
        "for one year": exp(-0.0225) - 1,
        "fall in rates": exp(3 * 0.0225) - 1,
    }
    marks("supervisor", 4, exp(-3 * 0.0225) - 1, slips)


def test_the_papers_own_security(marks):
    others = changes((1, 250), (2, 600), (1, -1000))[0]
    first, second = -5.5 * 0.0225, -8.96 * 0.0225**2 / 2
    slips = {
        "duration alone": -(130 * first + others) / 100,
        "one half": -(130 * (first + 2 * second) + others) / 100,
        "is negative": -(130 * (first - second) + others) / 100,
        "security alone": -130 * (first + second) / 100,
    }
    marks("supervisor", 5, -(130 * (first + second) + others) / 100, slips)


def test_safe_under_either_assumption(marks):
    paper = study("yang-cheng").Inputs.published()
    bank, curve = paper.bank, paper.curve.svensson

    def returns(item):
        values = item.flows.amounts * curve.discount(item.flows.times)
        return changes(*zip(item.flows.times, values / values.sum(), strict=True))

    owed = sum(debt.amount * returns(debt) for debt in bank.liabilities)
    weights = np.array([[k.weights.get(a.name, 0) for a in bank.assets] for k in bank.limits])
    caps = np.array([[k.upper for k in bank.limits], [-k.lower for k in bank.limits]]).ravel()
    limits = np.c_[np.r_[weights, -weights], np.zeros(caps.size)][np.isfinite(caps)]

    def least_loss(*lives):
        """The unknowns are the eleven holdings, and then the worst loss."""
        rows, bounds = [limits], [caps[np.isfinite(caps)]]
        for life in lives:
            held = [changes((life, 1))] * 3 + [*map(returns, bank.assets[3:9]), *np.zeros((2, 6))]
            rows.append(-np.c_[np.array(held).T, np.ones(6)])
            bounds.append(-owed)
        loss = np.eye(12)[11]
        return linprog(loss, np.vstack(rows), np.hstack(bounds), [1 - loss], [100_000]).fun

    slips = {
        "overnight reserves only": least_loss(0) / 8000,
        "three-year reserves only": least_loss(3) / 8000,
        "in money": least_loss(0, 3),
    }
    marks("supervisor", 6, round(least_loss(0, 3) / 8000, 3), slips)
