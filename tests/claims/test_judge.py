import math

import pytest

from analysis.claims.judge import Judge
from analysis.claims.ledger import Claim
from analysis.errors import InputError
from analysis.studies.evidence import (
    Bound,
    Contradiction,
    Fact,
    Formula,
    Misprint,
    Missing,
    Near,
    NoneOf,
    Number,
    Rounding,
    Slip,
    Statement,
    Tied,
)

SQUARES = [({"x": 2.0}, 4.0), ({"x": 3.0}, 9.0)]


def judge(printed, evidence, unit="", explanation=""):
    claims = tuple(
        Claim("paper", name, "", "", "", text, unit, explanation=explanation)
        for name, text in {"it": printed, "right": "2.0", "wrong": "3.0"}.items()
    )
    others = {"right": Number(2, len), "wrong": Number(2, len)}
    return Judge(claims, {"it": evidence} | others, {"pool": "Not published."})(claims[0])


@pytest.mark.parametrize(
    ("printed", "evidence", "verdict"),
    [
        ("4.45", Number(4.445, len), "reproduced"),
        ("4.45", Number(4.44499, len), "unexplained"),
        ("4.450", Number(4.449, len), "unexplained"),
        ("4.45", Number(math.nan, len), "unexplained"),
        ("4.45", Number(4.4, len, Rounding("", 4.452, 4.4)), "rounding"),
        ("4.45", Number(4.4, len, Rounding("", 4.456, 4.4)), "unexplained"),
        ("4.45", Number(4.4, len, Rounding("", 4.452, 4.400001)), "error"),
        ("4.5", Number(4.44, len, Rounding.of("", lambda r: 3 * r(1.48, 1))), "rounding"),
        ("4.5", Number(4.44, len, Rounding.of("", lambda r: 3 * r(1.49, 1))), "error"),
        ("4.2", Number(4.44, len, Rounding.of("", lambda r: 3 * r.cut(1.48, 1))), "rounding"),
        ("2.5", Number(0.6, len, Bound("", high=0.5)), "unexplained"),
        ("4.45", Number(4.45, len, Slip("", 4.45)), "reproduced"),
        ("4.00", Number(1, len, Slip("", lambda printed: printed("right") ** 2)), "error"),
        ("4.45", Number(1, len, Slip("", 4)), "unexplained"),
        ("2.5", Number(0.4, len, Bound("", high=0.5)), "error"),
        ("0.5", Number(0.4, len, Bound("", high=0.5)), "unexplained"),
        ("2.5", Number(0.4, len, Contradiction("", 2.8)), "error"),
        ("2.8", Number(0.4, len, Contradiction("", 2.8)), "unexplained"),
        ("456", Number(465, len, Misprint(["right"], "transposed")), "misprint"),
        ("457", Number(465, len, Misprint(["right"], "transposed")), "unexplained"),
        ("456", Number(465, len, Misprint(["right", "wrong"])), "unexplained"),
        ("456", Number(465, len, Misprint([])), "unexplained"),
        ("475", Number(465, len, Misprint(["right"], "digit")), "misprint"),
        ("-465", Number(465, len, Misprint(["right"], "sign")), "misprint"),
        ("4.65", Number(465, len, Misprint(["right"], "scale")), "misprint"),
        ("5", Tied(4.9, 5.1, len), "reproduced"),
        ("5", Tied(0, 10, len), "unverifiable"),
        ("2.5", Number(9, len, Bound("", low=8), supports=[Near("", 2.4, 0.1)]), "error"),
        ("2.7", Number(9, len, Bound("", low=8), supports=[Near("", 2.4, 0.1)]), "unjudged"),
        ("2.5", Number(9, len, supports=[Near("", 2.5)]), "unexplained"),
        ("2.5", Number(9, len, supports=[Fact("", lambda p: p("right") > 2)]), "unjudged"),
        ("11", Tied(0, 10, len), "unexplained"),
        ("2.5", Number(9, len, supports=[NoneOf([2.4, 2.6])]), "unexplained"),
        ("2.5", Number(9, len, supports=[NoneOf([2.4, 2.5])]), "unjudged"),
        ("456", Number(466, len, Misprint(["right"], "transposed", meant=465)), "misprint"),
        ("y = x^2", Formula(SQUARES, len), "reproduced"),
        ("y = 2*x", Formula(SQUARES, len), "error"),
        ("y = 2*x", Formula(SQUARES, len, Misprint(["right"], mended="x^2")), "misprint"),
        ("y = 2*x", Formula(SQUARES, len, Misprint(["right"], mended="x+2")), "error"),
        ("It rises", Statement(True, "", len), "reproduced"),
        ("It rises", Statement(lambda printed: printed("right") > 2, "", len), "error"),
        ("35", Missing("pool", len, 35), "unverifiable"),
        ("35", Missing("something else", len), "unjudged"),
        ("35", None, "unjudged"),
    ],
)
def test_each_verdict_must_be_earned(printed, evidence, verdict):
    assert judge(printed, evidence).verdict == verdict


def test_a_bound_from_the_sources_figures_is_not_said_to_bind_ours():
    judgement = judge("9", Number(5, len, Bound("", high=lambda printed: printed("right"))))
    assert judgement.verdict == "error"
    assert "By those figures" in judgement.evidence and "It must be" not in judgement.evidence


def test_our_value_is_reported_in_the_printed_unit():
    judgement = judge("158", Number(0.0158, len), unit="bp")
    assert (judgement.verdict, judgement.recomputed) == ("reproduced", pytest.approx(158))


def test_an_explanation_takes_its_numbers_from_the_evidence():
    evidence = Number(-0.0125, len, Slip("", 0.025), figures={"twice": lambda p: 2 * p("right")})
    text = "{printed} for {ours}, {difference:.1f} off; {replay}; {twice:.2f}; {ours[wrong]}"
    claim = judge("2.50", evidence, "%", text).claim
    assert claim.explanation == "2.50 for −1.25, 3.8 off; 2.50; 0.04; 200.0"


@pytest.mark.parametrize("text", ["{gap}", "{replay}", "{ours[nothing]}", "{ours"])
def test_a_placeholder_that_nothing_fills_names_the_file(text):
    with pytest.raises(InputError, match=r"data/claims/paper\.yml"):
        judge("2.5", Number(1, len), explanation=text)


def test_a_replay_cannot_read_the_number_that_it_explains():
    with pytest.raises(InputError, match="must cite another claim"):
        judge("4.45", Number(1, len, Slip("", lambda printed: printed("it"))))


def test_a_formula_with_an_unknown_symbol_is_refused():
    with pytest.raises(InputError, match="cannot be evaluated"):
        judge("y = z^2", Formula(SQUARES, len))
