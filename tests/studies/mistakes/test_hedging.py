import numpy as np
from scipy.optimize import linprog

from analysis import paths
from analysis.portfolios import bank_risk, par_swaps
from analysis.studies.hedging import example_risk


def test_a_par_rate(marks):
    annuity = 0.98 + 0.958 + 0.934 + 0.905
    slips = {
        "half a year": 9.5 / annuity,
        "number of payments": 2 * 9.5 / 4,
        "include the last": 2 * 9.5 / (annuity - 0.905),
    }
    marks("hedging", 1, 2 * 9.5 / annuity, slips)


def test_a_swap_between_two_resets(marks):
    # By net payments at the forward rate, and not as two bonds.
    value = (40 - 30) * 0.975 + (1000 * (0.975 / 0.925 - 1) - 30) * 0.925
    slips = {
        "only on a reset date": 1000 - 30 * 0.975 - 1030 * 0.925,
        "left out the floating coupon": value - 40 * 0.975,
        "other side": -value,
    }
    marks("hedging", 2, value, slips)


def test_two_keys_and_two_swaps(marks):
    short, long = 1000 * np.linalg.solve([[0.17, 0.05], [0, 0.75]], [0.3, 3])
    slips = {"Allow for it": 300 / 0.17, "you added": 500 / 0.17, "the other one": long}
    marks("hedging", 3, short, slips)


def test_how_many_futures(marks):
    slips = {
        "lowest price": 280e6 / 111e3 / 15.2,
        "first bond": 280e6 / 111e3 / 12.5,
        "face value": 280e6 / 100e3 / 10.4,
    }
    marks("hedging", 4, round(280e6 / 111e3 / 10.4), slips)


def test_a_margin_of_safety(marks):
    risk = example_risk()
    unit = bank_risk(par_swaps(risk.curve, [2, 5, 10], [1, 1, 1]), risk.curve, "USD").positions

    def notionals(most_value, most_income):
        room = {name: change + most_value for name, change in risk.shocks.items()}
        for name in "parallel_up", "parallel_down":
            room[f"income_{name}"] = risk.income[name] + most_income
        rows = [[*-unit[name], *unit[name]] for name in room]
        return linprog(np.ones(6), rows, list(room.values())).x

    best = notionals(120, 50)
    slips = {
        "net notional": best[:3].sum() - best[3:].sum(),
        "limit on income": notionals(120, 1e6).sum(),
        "supervisor's 15%": notionals(150, 50).sum(),
    }
    marks("hedging", 5, best.sum(), slips)


def test_a_partial_hedge(marks):
    risk = example_risk()
    file = paths.DATA / "curves" / "mcculloch-kwon.csv"
    rates = np.loadtxt(file, delimiter=",", skiprows=2, usecols=range(1, 11))[-201:] / 100
    tenors = np.array([1, 2, 3, 5, 6, 11, 12, 36, 60, 120]) / 12

    def losses(book):
        flows = book.flows(risk.curve)
        t, z = flows.times, risk.curve.zero_rate(flows.times)
        moved = [z + np.interp(t, tenors, month) for month in np.diff(rates, axis=0)]
        return np.sort((np.exp(-z * t) - np.exp(-np.array(moved) * t)) @ flows.amounts)

    hedged = losses(risk.book + par_swaps(risk.curve, [10], [1500]))
    slips = {
        "value at risk": hedged[-5],
        "without the new swap": losses(risk.book)[-5:].mean(),
        "largest gains": -hedged[:5].mean(),
    }
    marks("hedging", 6, hedged[-5:].mean(), slips)
