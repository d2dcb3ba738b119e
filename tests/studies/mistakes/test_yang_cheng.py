"""The paper's bank is written out again here, and its programmes are solved by SciPy."""

from math import exp, factorial

import numpy as np
from scipy.integrate import quad
from scipy.optimize import linprog

from analysis.studies.catalog import exercises, study

# Months, monthly rate per mille, and months between payments
LOANS = [(6, 3.0, 1), (1, 5.1, 1), (6, 5.1, 1), (12, 5.775, 1), (36, 5.85, 1), (60, 6.075, 1)]
DEBTS = {(t, 0, t): owed for t, owed in [(2.4, 8e3), (3, 5e3), (6, 4e3), (12, 33e3), (60, 14e3)]}
DEBTS |= {(36, 3.267, 6): 3e3, (60, 3.775, 6): 2e3, (84, 4.025, 6): 1e3}


def forward(t):
    fading = (-0.0341 + 0.0034 * 0.2156 * t) * exp(-0.2156 * t)
    return 0.05 + fading + 0.097 * 0.05 * t * exp(-0.05 * t)


def discount(t):
    return exp(-quad(forward, 0, t)[0])


def entries(item, discount):
    months, rate, apart = item
    times = apart * np.arange(1, round(months / apart) + 1) / 12
    values = (rate * apart / 1000 + (times == times[-1])) * [discount(t) for t in times]
    return np.array([values @ (times - 3) ** q for q in (1, 2)]) / values.sum()


def sides(discount):
    """The entries of cash, two reserves, the loans and two fixed assets, and the debts' sums."""
    lent = [*np.zeros((3, 2)), *(entries(loan, discount) for loan in LOANS), *np.zeros((2, 2))]
    return np.array(lent).T, sum(owed * entries(debt, discount) for debt, owed in DEBTS.items())


def best(curve=None, relaxed=None):
    """The most income, with the gaps closed on `curve`, and one bound relaxed by a unit."""
    a = np.eye(11)
    rows = [-a[0], a[0], -a[1], -a[0] - a[2] - a[4], a[7] + a[8], a[8] - a[7], a[8], -a[9], -a[10]]
    caps = np.array([-516, 1290, -14190, -2000, 43200, 0, 17000, -1000, -600])
    lent, owed = sides(curve) if curve else ([], [])
    income = 0.012 * np.array([0, 1.575, 1.575, *(rate for _, rate, _ in LOANS), 0, 0])
    caps += np.arange(9) == relaxed
    return linprog(-income, rows, caps, [np.ones(11), *lent], [100_000, *owed])


def test_the_m_vector_of_a_bond(marks):
    times, paid = np.arange(1, 5), np.array([6, 6, 6, 106])
    values = paid * [round(discount(t), 6) for t in times]

    def mean(x, weights=values):
        return np.average(x, weights=weights)

    first, second = mean(times - 3), mean((times - 3) ** 2)
    slips = {
        "by the payments": [mean(times - 3, paid), mean((times - 3) ** 2, paid)],
        "from today": [mean(times), mean(times**2)],
        "squared the average": [first, first**2],
        "variance": [first, mean((times - mean(times)) ** 2)],
        "M-absolute": [mean(abs(times - 3)), second],
    }
    marks("yang-cheng", 1, [first, second], slips)


def test_from_gaps_to_a_change_in_equity(marks):
    x2 = 0.002 - 0.005**2
    slips = {
        "first term alone": 20_000 * 0.005,
        "one half": 20_000 * 0.005 - 60_000 * x2,
        "took the slope": 20_000 * 0.005 - 60_000 * 0.002 / 2,
    }
    marks("yang-cheng", 2, 20_000 * 0.005 - 60_000 * x2 / 2, slips)


def test_three_loans(marks):
    def loans(funds, measure):
        lent, owed = np.array([-2, 0, 3]), np.array([-1, 2])
        sums = [funds, owed @ [60, 30], measure(owed) @ [60, 30]]
        return np.linalg.solve([np.ones(3), lent, measure(lent)], sums)

    slips = {
        "left over": loans(90, np.square),
        "M-absolute": loans(100, np.abs),
        "first gap only": [0, 100, 0],  # the deposits' mean date is the horizon
    }
    marks("yang-cheng", 3, loans(100, np.square), slips)


def test_the_costliest_limit(marks):
    def gain(curve):
        return best(curve).fun - min(best(curve, limit).fun for limit in range(9))

    right = gain(discount)
    marks("yang-cheng", 4, right, {"unhedged": gain(None), "in a month": right / 12})


def test_four_terms_from_the_table_in_the_question(marks):
    question = exercises("yang-cheng").four_terms(study("yang-cheng").Inputs.published()).question
    lines = question.replace("−", "-").replace(",", "").splitlines()
    rows = [line.strip(" |").split("|") for line in lines if line.strip().startswith("|")][2:]
    terms = {int(q): -float(gap) * float(shift) for q, gap, shift in rows}
    slips = {
        "left out the factorials": sum(terms.values()),
        "term q by q": sum(term / q for q, term in terms.items()),
        "two terms": terms[1] + terms[2] / 2,
    }
    marks("yang-cheng", 5, sum(term / factorial(q) for q, term in terms.items()), slips)


def test_hedging_on_a_flat_curve(marks):
    lent, owed = sides(discount)
    first, second = lent @ best(lambda t: discount(3) ** (t / 3)).x - owed
    marks("yang-cheng", 6, first, {"second gap": second, "unhedged": (lent @ best().x - owed)[0]})


def test_a_bank_that_cannot_close_its_gaps_is_told_to_use_the_unhedged_plan():
    answer = exercises("yang-cheng").costliest_limit(
        study("yang-cheng").Inputs.published().changed(order=3)
    )
    assert "use the unhedged bank" in answer.question
    # Each unit of cash or of fixed assets earns nothing, and displaces a one-year loan.
    assert np.isclose(answer.value, 12 * 0.005775)
