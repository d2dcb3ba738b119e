"""A paper's own linear programmes, against HiGHS."""

import json

import numpy as np
import pytest
from click.testing import CliRunner
from scipy.optimize import linprog

from analysis.cli import main
from analysis.errors import InputError
from analysis.papers import verify_paper

PLAN = """\
let:
  margin: 0.05
programs:
  plan:
    variables: [loans, bonds]
    maximize: margin * loans + 0.03 * bonds
    subject to:
      funds: loans + bonds <= 100
      liquid: bonds >= 0.25 * loans
    free: []
claims:
  - {id: income, printed: 4.60, compute: plan.objective}
"""
TIED = PLAN.replace("0.05", "0.03")
DEGENERATE = PLAN.replace("    free: []", "      cap: loans <= 80")


@pytest.fixture
def checked(tmp_path):
    """The judgements on further claims, each a print and an expression, and perhaps a replay."""

    def check(text, *claims):
        for number, claim in enumerate(claims):
            keys = dict(zip(("printed", "compute", "replay"), claim, strict=False))
            text += f"  - {json.dumps({'id': f'c{number}'} | keys)}\n"
        (tmp_path / "paper.yml").write_text(text, encoding="utf-8")
        return verify_paper(tmp_path / "paper.yml").claims[-len(claims) :]

    return check


def verdicts(claims):
    return [each.verdict for each in claims]


@pytest.mark.parametrize(
    ("constraint", "price"),
    [
        ("loans + bonds <= 100", "0.046"),
        ("100 >= loans + bonds", "-0.046"),
        ("loans - 30 ≤ 70 - bonds", "0.046"),
        ("(loans + bonds) / 100 = 1", "4.600"),
        ("-loans == bonds - 100", "-0.046"),
        ("sum(array([2, 2]) * [loans, bonds]) <= round(200, decimals=1)", "0.023"),
    ],
)
def test_a_shadow_price_is_for_the_right_hand_side_as_written(checked, constraint, price):
    claims = checked(
        PLAN.replace("loans + bonds <= 100", constraint),
        (price, 'plan.shadow_price("funds")'),
        ("-0.016", 'plan.shadow_price("liquid")'),
        ("80.0", 'plan.value("loans")'),
        ("0.250", 'plan.value("bonds") / plan.value("loans")'),
    )
    assert set(verdicts(claims)) == {"reproduced"}


def test_a_value_with_many_optima_is_judged_by_its_range(checked):
    loans, bonds = 'plan.value("loans")', 'plan.value("bonds")'
    inside, outside, half, *sums = checked(
        TIED,
        ("50", loans),
        ("81", loans),
        ("45", f"{bonds} / 2"),
        ("100.0", f"{loans} + {bonds}"),
        ("10.0", f"sqrt(sum([{loans}, {bonds}]))"),
    )
    assert verdicts([inside, outside, half]) == ["unverifiable", "unexplained", "unverifiable"]
    assert inside.optimal_range == pytest.approx((0, 80)) and inside.recomputed is None
    assert half.optimal_range == pytest.approx((10, 50))
    assert verdicts(sums) == ["reproduced"] * 2
    with pytest.raises(InputError, match=r"line 13, claim c0: .*many optima.* from 0 to 80"):
        checked(TIED, ("1", f"{loans} / {bonds}"))
    with pytest.raises(InputError, match="too large"):
        checked(TIED, ("1", f"{loans} * 1e300"))
    (tiny,) = checked(TIED, ("1", f"{loans} * 1e-300 + {bonds}"))
    assert tiny.optimal_range == pytest.approx((20, 100))


def test_a_degenerate_shadow_price_is_that_of_one_more_unit(checked):
    # One more unit of funds can only buy bonds, while one less would give up the mix of both.
    price = 'plan.shadow_price("funds")'
    claims = checked(DEGENERATE, ("0.030", price), ("0.046", price), ("0.047", price))
    assert verdicts(claims) == ["reproduced", "unverifiable", "unexplained"]
    assert claims[1].optimal_range == pytest.approx((0.03, 0.046))


def test_an_end_that_nothing_limits_is_null_in_json(checked, tmp_path):
    checked(PLAN.replace("[loans, bonds]", "[loans, bonds, idle]"), ("7", 'plan.value("idle")'))
    result = CliRunner().invoke(main, ["verify", str(tmp_path / "paper.yml"), "--format", "json"])
    assert json.loads(result.stdout)["claims"][1]["optimal_range"] == [0, None]


def test_a_replay_may_be_a_programme_with_rounded_coefficients(checked):
    second = "  {}:\n    variables: [a]\n    maximize: a\n    subject to: {{cap: {} * a <= 100}}\n"
    others = [("exact", "7 / 3"), ("rounded", "2.33"), ("slipped", "2.34")]
    text = PLAN.replace("claims:", "".join(second.format(*each) for each in others) + "claims:")
    claims = checked(
        text,
        ("42.92", "exact.objective", "rounded.objective"),
        ("42.74", "exact.objective", "slipped.objective"),
    )
    assert verdicts(claims) == ["rounding", "error"]


def test_a_name_or_a_later_programme_may_use_a_result(checked):
    text = PLAN.replace("programs:", "  floor: 0.9 * plan.objective\nprograms:").replace(
        "claims:",
        "  safest:\n    variables: [a]\n    minimize: a\n"
        "    subject to: {band: floor <= margin * a <= 10}\nclaims:",
    )
    assert verdicts(checked(text, ("82.80", 'safest.value("a")'))) == ["reproduced"]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("0.25 * loans", "0.25 * lons", "line 9, .*Unknown variable 'lons'. Did you mean 'loans'"),
        ("0.25 * loans", "bonds * loans", "line 9, .*liquid: This is not linear.*Multiply a ratio"),
        ("bonds >= 0.25 * loans", "bonds / loans >= 0.25", "line 9, .*not linear"),
        ("0.25 * loans", "loans**2", "line 9, .*not linear"),
        ("0.25 * loans", "max(loans, 3)", "line 9, .*not linear"),
        ("0.25 * loans", "loans * bond(100, 0.05, 2)", "line 9, .*not linear"),
        ("0.25 * loans", "0.25 loans", r"line 9, .*5 \* x"),
        ("0.25 * loans", "loans / 0", "line 9, .*by zero"),
        ("0.25 * loans", "101", "line 5, .*infeasible.*funds.*liquid"),
        ("<= 100", ">= 100", "line 5, .*unbounded.*missing constraint"),
        ("<= 100", "< 100", "line 8, .*strict"),
        (" <= 100", "", "line 8, .*needs one of"),
        ("<= 100", "<= [1, 2]", "line 8, .*one number"),
        ("<= 100", "<= loans.terms", "line 8, .*cannot read"),
        ("free: []", "free: [cash]", "line 10, .*Unknown variable 'cash'"),
        ("free: []", "minimize: loans", "line 5, .*one objective"),
        ("maximize", "maximise", "line 6, .*Did you mean 'maximize'"),
        ("[loans, bonds]", "[loans, bonds, margin]", "line 5, .*also a name"),
        ("[loans, bonds]", "[loans, bonds, loans]", "line 5, .*twice"),
        ("[loans, bonds]", str([f"v{n}" for n in range(501)]), "line 5, .*The limit is 500"),
        (
            "    free: []\n",
            "".join(f"      c{n}: loans <= 1\n" for n in range(499)),
            "limit is 500",
        ),
        ("plan.objective", 'plan.value("lons")', "line 12, .*Did you mean 'loans'"),
        ("plan.objective", "plan.value(loans)", "line 12, .*quotation marks"),
        ("plan.objective", 'plan.shadow_price("fund")', "line 12, .*Did you mean 'funds'"),
        ("plan.objective", "plan._primal", "line 12, .*private"),
        ("plan.objective", "max(1, 2)", "line 12, .*Between braces"),
    ],
    ids=lambda text: text[:24],
)
def test_a_bad_programme_is_refused_with_its_line(checked, old, new, message):
    with pytest.raises(InputError, match=message):
        checked(PLAN.replace(old, new))


def random_programme(seed):
    """Small whole numbers around a known point, so that ties and degenerate corners are common."""
    draw = np.random.default_rng(seed)
    count, rows = draw.integers(2, 6), draw.integers(2, 7)
    matrix = np.r_[draw.integers(-2, 3, (rows, count)), np.ones((1, count))]
    signs = np.r_[draw.choice([1, 1, -1, 0], rows), 1]
    bounds = matrix @ draw.integers(0, 3, count) + signs * draw.integers(0, 2, rows + 1)
    free = draw.random(count) < 0.25
    scale = 1 if seed % 2 else draw.uniform(0.01, 300, (rows + 1, 1))
    costs = draw.integers(-2, 3, count) * draw.choice([1, 0.013])
    return draw.choice([1, -1]), costs, scale * matrix, signs, np.ravel(scale) * bounds, free


def highs(sense, costs, matrix, signs, bounds, free):
    """The optimal objective. It is infinite if there is no answer, or no best one."""
    unequal, equal = signs != 0, signs == 0
    result = linprog(
        -sense * costs,
        (signs[:, None] * matrix)[unequal],
        (signs * bounds)[unequal],
        matrix[equal],
        bounds[equal],
        [(None if each else 0, None) for each in free],
        options={"presolve": False},
    )
    return {0: -sense * (result.fun or 0), 2: -sense * np.inf, 3: sense * np.inf}[result.status]


@pytest.mark.parametrize("seed", range(40))
def test_values_and_shadow_prices_agree_with_highs(checked, seed):
    sense, costs, matrix, signs, bounds, free = random_programme(seed)
    names = [f"v{n}" for n in range(costs.size)]

    def written(weights):
        return " + ".join(f"{float(w)} * {name}" for w, name in zip(weights, names, strict=True))

    rows = {
        f"r{n}": f"{written(row)} + 3 + v0 {['=', '<=', '>='][sign]} v0 + {bound} + 3"
        for n, (row, sign, bound) in enumerate(zip(matrix, signs, bounds, strict=True))
    }
    programme = {
        "variables": names,
        "maximize" if sense > 0 else "minimize": f"{written(costs)} + 7",
        "subject to": rows,
        "free": np.array(names)[free].tolist(),
    }
    text = f"programs: {json.dumps({'p': programme})}\nclaims:\n"
    asked = ["p.objective", *(f'p.value("{v}")' for v in names)]
    claims = [("1e9", each) for each in asked + [f'p.shadow_price("{r}")' for r in rows]]
    best = highs(sense, costs, matrix, signs, bounds, free)
    if np.isinf(best):
        with pytest.raises(InputError, match="unbounded"):
            checked(text, *claims)
        return
    objective, *judged = checked(text, *claims)
    assert objective.recomputed == pytest.approx(best + 7)
    face = np.r_[matrix, [costs]], np.r_[signs, 0], np.r_[bounds, best], free
    for unit, claim in zip(np.eye(costs.size), judged, strict=False):
        span = [highs(way, unit, *face) for way in (-1, 1)]
        assert (claim.optimal_range or [claim.recomputed] * 2) == pytest.approx(span, abs=1e-6)
    for n, claim in enumerate(judged[costs.size :]):
        step = 1e-3 * (np.abs(matrix[n]).max() or 1) * (np.arange(len(rows)) == n)
        more, less = (
            way * (highs(sense, costs, matrix, signs, bounds + way * step, free) - best) / step[n]
            for way in (1, -1)
        )
        span = claim.optimal_range or [claim.recomputed] * 2
        assert span == pytest.approx(sorted([more, less]), abs=1e-6)
        assert claim.recomputed == (pytest.approx(more, abs=1e-6) if np.isfinite(more) else None)
