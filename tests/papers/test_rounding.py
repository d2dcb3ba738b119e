"""A replay is rounding only if nothing else has changed, however small the effect."""

import pytest

from analysis.papers import verify_paper

PRICE = "present_value(flows, rate)"
MODIFIED = "modified_duration(flows, rate)"
LOSS = f"0.01 * {MODIFIED} * {PRICE}"
PAR = "bootstrap([1, 2, 3], [0.035, 0.04, 0.045], 1)"
ON_PAR = f"present_value(bond(100, 0.0525, 3), {PAR})"
TREE = f"fit_binomial_tree({PAR}, 0.10, 3, 3)"
CALLABLE = f"callable_price({TREE}, callable_bond(100, 0.0525, 3, 1, [1, 2], 100))"
LONG = {"flows": "bond(100, 0.07, 20, 2)", "rate": "Rate(0.09, 2)"}


@pytest.fixture
def replayed(judged):
    """The judgement on a paper that prints what its replay gives, to ten digits."""

    def judge(compute, replay, **keys):
        let = {"let": keys.pop("let")} if "let" in keys else {}
        printed = f"{judged(compute=replay, **let).recomputed:.9e}"
        return judged(compute=compute, replay=replay, printed=printed, **let, **keys)

    return judge


@pytest.mark.parametrize(
    ("compute", "replay"),
    [
        (LOSS, f"0.01 * round({MODIFIED}, 2) * {PRICE}"),
        (LOSS, f"0.01 * truncate({MODIFIED}, 1) * round({PRICE})"),
        (LOSS, f"0.01 * 3.50 * {PRICE}"),
        (LOSS, "3.5 * 1035.46 / 100"),
        (LOSS, f"round(3.504 * {PRICE} / 100, 1)"),
        (LOSS, "0.0350 * 1035"),
        (LOSS, "3.68 / 1.05 * 1040 * 0.01"),
        (MODIFIED, "3.67 / 1.05"),  # cut off
        (PRICE, "57.14 + 54.42 + 51.83 + 872.06"),
        (PRICE, "60 * (0.9524 + 0.9070 + 0.8638) + 1060 * 0.8227"),
        (PRICE, "60 * 3.546 + 1000 * 0.823"),
        (PRICE, "60 / 1.05 + 60 / 1.1025 + 60 / 1.1576 + 1060 / 1.2155"),
        ("macaulay_duration(flows, rate)", "3809.73 / 1035.46"),
        ("macaulay_duration(flows, rate)", "1 * 0.055 + 2 * 0.053 + 3 * 0.050 + 4 * 0.842"),
        ("100 * exp(-0.05 / 12)", "100 * exp(-0.00417)"),
        ("100 * exp(-0.05 / 12)", "100 * exp(-0.05 * 0.083)"),
        ("1e6 * 0.012 * normal_quantile(0.99)", "1e6 * 0.012 * 2.33"),
        ("-1e6 * normal_quantile(0.05)", "1e6 * 1.645"),
        ("100 * (1 + root((1 + x)**2 - 1.1, 0, 1))**5", "100 * 1.0488**5"),
        (
            "present_value(zero_coupon(1, 9), yield_to_maturity(flows, 1034))",
            "present_value(zero_coupon(1, 9), Rate(0.05))",
        ),
        (CALLABLE, "(0.5 * (99.461 + 5.25) + 0.5 * (100 + 5.25)) / 1.035"),
        (CALLABLE, "((99.732 + 98.588) / 2 + 5.25) / 1.04976 / 2 / 1.035 + 110.5 / 2 / 1.035"),
        (f"{TREE}.state_prices(2)[0]", "0.25 / 1.035 / (1 + 4.074 / 100)"),
        (ON_PAR, "5.25 / 1.035 + 5.25 / 1.0401**2 + 105.25 / 1.04531**3"),
        (ON_PAR, "(5.25 + (5.25 + 105.25 / 1.0558) / 1.04523) / 1.035"),
        ("Instrument(0.07, years=4.3).clean_price(0.05)", "112.43 - 4.90"),
        ("0.001**2 / 2 * convexity(flows, rate)", "8.10 * 0.001**2"),
        (f"round({MODIFIED}, 3) * 7", f"round({MODIFIED}, 1) * 7"),
        (f"round({MODIFIED}, 1) * {PRICE}", f"round({MODIFIED}, 1) * 1035.46"),
    ],
)
def test_rounding_alone_is_rounding(replayed, compute, replay):
    claim = replayed(compute, replay)
    assert (claim.verdict, claim.claim.severity) == ("rounding", "detail")


@pytest.mark.parametrize(
    ("compute", "replay"),
    [
        ("present_value(flows, Rate(0.06, 2))", "present_value(flows, Rate(0.06, 1))"),
        ("present_value(flows, Rate(0.06, 365))", "present_value(flows, Rate(0.06, CONTINUOUS))"),
        ("present_value(flows, Rate(0.06, 2))", "round(present_value(flows, Rate(0.06, 4)), 2)"),
        ("exp(-ln(1.025) * 2)", "exp(-0.025 * 2)"),
        ("exp(-ln(1 + 0.025) * 2)", "exp(-0.025 * 2)"),
        ("present_value(zero_coupon(100, 0.5), Rate(0.025, CONTINUOUS))", "100 / 1.0125"),
        ("present_value(zero_coupon(100, 1), ZeroCurve([1], [0.025]))", "100 / (1 + 2.5 / 100)"),
        ("1 / (1 + 0.05 * 91 / 365)", "1 / (1 + 0.05 * 91 / 360)"),
        ("-3.5 * 0.001 + 0.5 * 16 * 0.001**2", "-3.5 * 0.001 + 1 * 16 * 0.001**2"),
        ("100 / (1.05 + 0.0004)", "100 / (1.05 + 0)"),
        ("100 / (1 + 0.005)", "100 / (1 + 0.01)"),
        (MODIFIED, "3.68 / 1.0501"),
        (MODIFIED, "3.69 / 1.05"),
        (MODIFIED, "3.68 / 1.025**2"),
        (LOSS, "0.01 * 3.50 * 1000"),
        (LOSS, "0.01 * 3.50 * 1035.46 + 0.001"),
        (PRICE, "57.14 + 54.42 + 51.38 + 872.06"),
        (f"round({MODIFIED}, 1) * {PRICE}", f"round({MODIFIED}, 1) * 1035.64"),
    ],
)
def test_any_change_of_method_is_an_error(replayed, compute, replay):
    claim = replayed(compute, replay, verdict="rounding")
    assert (claim.verdict, claim.passes) == ("error", False)


def test_a_long_column_of_rounded_figures_may_stand_under_let(replayed):
    column = ", ".join(f"{(3.5 + 100 * (n == 40)) / 1.045**n:.2f}" for n in range(1, 41))
    let = LONG | {"column": f"[{column}]", "slipped": f"[{column.replace('3.35', '3.53')}]"}
    assert replayed(PRICE, "sum(column)", let=let).verdict == "rounding"
    assert replayed(PRICE, "sum(slipped)", let=let).verdict == "error"


def test_a_figure_may_be_the_rounding_of_a_name_or_of_another_claim(paper_file):
    claim = {"compute": "sqrt(6)", "replay": "sqrt(3) * 1.414", "printed": "2.4491"}
    assert verify_paper(paper_file(claim)).claims[0].verdict == "error"
    other = {"compute": "sqrt(2)", "printed": "1.414"}
    assert verify_paper(paper_file(claim, other)).claims[0].verdict == "rounding"
    (judged,) = verify_paper(paper_file(claim, let={"factor": "sqrt(2)"})).claims
    assert "Its 1.414 stands for 1.414214." in judged.evidence


def test_a_print_that_is_off_by_rounding_may_be_carried_forward(paper_file):
    first = {"compute": LOSS, "replay": f"0.01 * 3.50 * {PRICE}", "printed": "36.24"}
    second = {"compute": f"{PRICE} - {LOSS}", "replay": "1035.46 - 36.24", "printed": "999.22"}
    assert verify_paper(paper_file(first, second)).claims[1].verdict == "rounding"
    slip = first | {"replay": "0.01 * 3.68 * 1035.46", "printed": "38.10"}
    second |= {"replay": "1035.46 - 38.10", "printed": "997.36"}
    assert verify_paper(paper_file(slip, second)).claims[1].verdict == "error"


def test_a_failed_replay_is_not_called_rounding(judged):
    claim = judged(compute=PRICE, replay="present_value(flows, Rate(0.05, 2))", printed="1035.00")
    assert claim.verdict == "unexplained" and "rounding" not in claim.evidence


def test_a_named_number_is_no_replay(judged):
    claim = judged({"theirs": "3.7"}, compute="22 / 7", replay="theirs", printed="3.7")
    assert claim.verdict == "unexplained" and "bare number" in claim.evidence
