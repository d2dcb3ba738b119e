import math
from importlib import import_module

import pytest

from analysis.errors import InputError
from analysis.papers import verify_paper, vocabulary

TREE = "fit_tree(rate, HullWhite(0.1, 0.01), 4, 200)"
OFFERS = '{"a": Offer(zero_coupon(100, 1), 95), "b": Offer(zero_coupon(100, 2), 90)}'
MATCHING = f"cash_flow_problem(CashFlows([1, 2], [150, 200]), {OFFERS})"
DATED = (
    'Instrument(0.06, maturity="2030-01-15", settlement="2025-04-15", convention="us-corporate")'
)
PRICE = 60 * (1 - 1.05**-4) / 0.05 + 1000 / 1.05**4


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        ("2 * 3^2 − 1", 17),
        ("-2**2", -4),
        ("2·3 – {“a”: 1}[‘a’]", 5),
        ("root(x**2 - 2, 0, 2)", math.sqrt(2)),
        ("root(x - 1, high=1, low=0) + root(x**3, 1, -2)", 1),
        ("root((1 - (1 + x)**-2) / x - 1 / 1.1 - 1 / 1.21, -0.5, 0.5)", 0.1),
        ("root(x - 3, root(x - 1, 0, 2), 4)", 3),
        ("root(present_value(flows, Rate(x)) - 1000, 0, 5)", 0.06),
        ("sum(normal_cdf(normal_quantile([0.2, 0.99])))", 1.19),
        ("truncate(0.29, 2) + truncate(-1.99)", -0.71),
        ("sum(maximum([1, 5], 2) - minimum([1, 5], [4, 3]))", 3),
        ("sum(60 / 1.05**range(1, 5)) + 1000 / 1.05**4", PRICE),
        ("present_value(CashFlows(range(1, 5), [60] * 3 + [1060]), rate)", PRICE),
        ("present_value(3 * flows - flows, curve=rate)", 2 * PRICE),
        ("sum(array([1, 2]) * 0.5) + max(1, [7, 3]) + len(flows.times[1:])", 11.5),
        ("round(2.675, 2) + round(-0.5)", 1.68),
        ("yield_to_maturity(flows, 1000)", 0.06),
        ("rate.converted(CONTINUOUS).value", math.log(1.05)),
        ("m_vector(zero_coupon(1, 5), rate, 2, 3)[-1]", 27),
        ("key_rate_durations(zero_coupon(1, 5), rate)[5]", 5),
        ('rate.shifted(basel_shocks("USD")["parallel_up"]).zero_rate(1)', math.log(1.05) + 0.02),
        ('shock_sizes("USD").parallel', 200),
        ("bootstrap([1, 2], [0.05, 0.05], 1).discount(2)", 1.05**-2),
        (f"{DATED}.accrued", 1.5),
        ("Instrument(0.06, years=4).measures(0.05).full_price", PRICE / 10),
        ("Instruments([0.05, 0.06], years=[3, 4]).yields([100, 100])[1]", 0.06),
        (f"callable_price({TREE}, callable_bond(1000, 0.06, 4, 1, [2], 1e6))", PRICE),
        (f"option_adjusted_spread({TREE}, CallableLoan(flows), 1000)", math.log(1.06 / 1.05)),
        ("fit_tree(rate, HullWhite(0.1, 0.01), 1, 4, first_order_moments).rates(0)[0]", 0.04879016),
        (
            "pool_price(Pool(0.06, 0.06, months=24), Rate(0.06, 12), "
            "Simulation(HullWhite(0.1, 1e-9), PlainMonteCarlo(), paths=4, runs=2)).value",
            100,
        ),
        (f"best_match({MATCHING}).portfolio.cost", 1.5 * 95 + 2 * 90),
        (f'best_whole_lots({MATCHING}).portfolio.holdings["a"]', 2),
        (
            'allocate(income_model(Bank([Asset("loan", flows, 0.05)], '
            '[Liability("deposit", zero_coupon(1, 1), 90)], 10))).income',
            5,
        ),
    ],
)
def test_an_expression_has_its_value(judged, expression, value):
    assert judged(compute=expression).recomputed == pytest.approx(value, rel=1e-6)


@pytest.mark.parametrize(
    ("expression", "is_doubted"),
    [
        ("present_value(flows, Rate(6, 2))", True),
        ("present_value(bond(100, 6, 2), rate)", True),
        ("bootstrap([1, 2], [0.05, 0.06]).discount(1)", False),
        ("root(present_value(flows, Rate(x)) - 1000, 0, 5)", False),
    ],
)
def test_a_rate_in_per_cent_gets_a_notice(paper_file, expression, is_doubted):
    notices = " ".join(verify_paper(paper_file({"compute": expression})).notices)
    assert ("line 5, claim c1: The rate 6 is taken as 600%" in notices) == is_doubted
    assert ("write 0.06" in notices) == is_doubted


def test_a_name_may_be_that_of_a_function(judged):
    let = {"bond": "bond(100, 0.05, 2)", "convexity": "convexity(bond, Rate(0))"}
    assert judged(let, compute="convexity").recomputed == pytest.approx((2 * 5 + 6 * 105) / 110)


@pytest.mark.parametrize(
    ("expression", "cause"),
    [
        ('__import__("math")', "Unknown function"),
        ('open("paper.yml")', "Unknown function"),
        ("flows.__class__", "private"),
        ("flows.＿＿class＿＿", "private"),
        (f"{DATED}._many", "private"),
        ('flows.times.tofile("written")', "cannot call"),
        ("flows.times.ctypes", "cannot read"),
        ("rate.discount", "is a method"),
        ("bond.cache", "is a function"),
        ('"{0.__class__}".format(flows)', "cannot call"),
        ('f"{flows}"', "may hold only"),
        ('"%999999999d" % 1', "may hold only"),
        ('"a" * 10**10', "needs numbers"),
        ("(lambda: 1)()", "may hold only"),
        ("[x for x in [1]]", "no loops"),
        ('bond(**{"face": 1})', "may hold only"),
        (f'{MATCHING}.model.write("written.lp")', "cannot call"),
        (f"{MATCHING}.model.name", "cannot read"),
        (f"{MATCHING}.choice", "cannot use"),
        (f"best_match({MATCHING}).to_frame()", "cannot call"),
        (f"lp_text({MATCHING}.model)", "Unknown function"),
        ("exp(flows.times, flows.times)", "does not fit"),
        ("[0] * 10**10", "Too many numbers"),
        ("[flows] * 40000", "Too many numbers"),
        ("[[0] * 9999] * 9999", "another list"),
        ("range(10**12)", "Too many numbers"),
        ("9**9**9", "no finite result"),
        ("predicted_change([0] * 9999, -10**9)", "wrong kind"),
        ("bond(1, 0.05, 10**7)", "Too many numbers"),
        ("bootstrap([10**6], [0.05])", "Too many numbers"),
        ('Instruments([0] * 999, maturity="9999-01-01", settlement="2000-01-01")', "Too many"),
        ("fit_tree(rate, HullWhite(0.1, 0.01), 4, 10**6)", "Too many tree steps"),
        ("Pool(0.06, 0.05, months=10**5)", "Too many months"),
        (
            "pool_price(Pool(0.06, 0.05), rate, Simulation(HullWhite(0.1, 0.01), paths=65536))",
            "work",
        ),
        ("-" * 500 + "1", "nested too deeply"),
        ("(" * 5000 + "1" + ")" * 5000, "cannot be read"),
        ("1 / 0", "no finite result"),
        ("sqrt(-1)", "negative number has no square root"),
        ("ln(0)", "positive number has a logarithm"),
        ("normal_quantile(99)", "Write 99% as 0.99"),
        ("root(x**2 + 1, 0, 1)", "does not change sign: it is 1 at x = 0, and 2 .*Choose ends"),
        ("root(1 / (x - 0.3), 0, 1)", "jumps across zero"),
        ("root((x - 1) * (x - 2) * (x - 3), 0, 4)", "more than once"),
        ("root(1 / x - 2, 0, 1)", "at x = 0: .*division by zero"),
        ("root(y - 1, 0, 2)", "Call the unknown x"),
        ("root(2)", "use sqrt"),
        ("root(x - 1, 0, 2) + x", "only inside root"),
        ("root(root(x - 1, 0, 2) - x, 0, 2)", "inside a root, because the limit is 1"),
        ("root(fit_binomial_tree(rate, x, 30, 4000).rates(1)[0] - 0.049, 0, 1)", "more work"),
        ("fit_binomial_tree(rate, 0.1, 4, 10**6)", "Too many tree steps"),
        ("fit_binomial_tree(rate, 0.1, 4, 4).roll_back(1, 1, 1, 1)", "cannot call"),
        ("Rate(5%)", "0.05 for 5%"),
        ("macaulay_duraton(flows, rate)", "Did you mean 'macaulay_duration'"),
        ("present_value(flow, rate)", "Did you mean 'flows'"),
        ("present_value(flows, 0.05)", r"such as Rate\(0.05\)"),
        ("present_value(flows)", r"present_value\(flows, curve\)"),
        ("rate + 0.01", r"Its number is \.value"),
        ("[1, 2] * 0.5", "write array"),
        ("flows.times", "one number"),
        ("flows.times[4]", "no position 4"),
    ],
    ids=lambda text: text[-40:],
)
def test_a_refusal_names_the_claim_the_line_and_the_cause(
    judged, expression, cause, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError, match=f"paper.yml, line 5, claim c1: .*{cause}"):
        judged(compute=expression)
    assert [path.name for path in tmp_path.iterdir()] == ["paper.yml"]


def test_a_list_cannot_grow_by_doubling(judged):
    let = {"a0": "[0] * 1000"} | {f"a{n + 1}": f"a{n} + a{n}" for n in range(60)}
    with pytest.raises(InputError, match="line 8, `let` name a6: Too many numbers"):
        judged(let, compute="1")


def test_many_costly_claims_are_refused_before_the_first_is_worked_out(paper_file, monkeypatch):
    monkeypatch.setattr("analysis.options.pricing.work_back", lambda *_: pytest.fail("it priced"))
    let = {
        "tree": "fit_tree(Rate(0.05), HullWhite(0.1, 0.01), 30, 1000)",
        "loan": "callable_bond(100, 0.05, 30, 12, coupon_dates(30, 12), 100)",
    }
    claims = [{"compute": "option_adjusted_spread(tree, loan, 90)"}] * 1500
    with pytest.raises(InputError, match=r"claim c\d+: .* more work"):
        verify_paper(paper_file(*claims, let=let))


def test_a_long_table_of_ordinary_claims_is_accepted(paper_file):
    claims = [
        {"compute": f"macaulay_duration(zero_coupon(1, {n}), Rate(0.01))", "printed": f"{n}.00"}
        for n in range(1, 1001)
    ]
    assert verify_paper(paper_file(*claims)).passed


def test_every_public_function_is_offered_or_withheld_on_purpose():
    withheld = {"could_be_32nds", "lp_text", "path_flows", "whole_lot_model"}
    withheld |= {"bank_risk", "best_hedge", "hedge_model", "income_test", "par_swaps"}
    withheld |= {"historical_losses"}  # an expression holds no table of changes
    for package, listed in vocabulary.CALCULATIONS.items():
        public = import_module(f"analysis.{package}").__all__
        assert set(listed.split()) <= set(public)
        assert {name for name in public if name.islower()} - withheld <= set(listed.split())
