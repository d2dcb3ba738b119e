from dataclasses import replace

import numpy as np
import pytest

from analysis import paths
from analysis.claims.judge import Judge
from analysis.claims.ledger import load_ledger
from analysis.errors import InputError
from analysis.options.mortgages import Hybrid, PlainMonteCarlo, pool_prices, pool_risk
from analysis.portfolios import convexity_model, duration_model, solve, weighted
from analysis.portfolios.banks.gaps import BalanceSheet
from analysis.portfolios.lp.goals import minimise_next
from analysis.publishing.parameters import chapter_inputs, read_parameter_file
from analysis.studies import wang_zhang
from analysis.studies.wang_zhang import bank_checks, convergence, plans, replays
from analysis.studies.wang_zhang.revaluation import parallel, price_profile
from analysis.valuation import effective_convexity

INPUTS = wang_zhang.Inputs.published()
SHORT = INPUTS.changed(pool_months=60, pool_price=102)  # a short pool earns a smaller premium


def test_the_example_bank_sets_every_parameter_and_gains_from_the_convexity_goal():
    values = read_parameter_file(paths.DATA / "examples" / "convexity-gap-bank.yml")
    assert set(wang_zhang.Inputs.model_fields) - set(values) == {"seed", "variant"}
    inputs = chapter_inputs("wang-zhang", values)
    assert inputs.bank.opening.equity == 420
    first = wang_zhang.duration_plan(inputs.bank, inputs)
    second = wang_zhang.convexity_plan(inputs.bank, inputs)
    assert first.convexity_gap < second.convexity_gap - 1000


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"deposits": 2000}, "no equity"),
        ({"servicing_fee": "7%"}, "cannot exceed pool_coupon"),
        ({"loan_rate": 10}, "For 10 per cent, write"),
        ({"mean_reversion": 0, "volatility": "5%"}, "Keep it below"),
    ],
)
def test_impossible_inputs_are_refused(change, cause):
    with pytest.raises(InputError, match=cause):
        INPUTS.changed(**change)


@pytest.mark.parametrize("bank", [INPUTS.bank, plans.uncapped(INPUTS.bank)])
def test_least_trading_leaves_no_tie_for_the_solver_to_break(bank):
    for model in (
        weighted(duration_model(bank), INPUTS.duration_weights),
        weighted(convexity_model(bank), INPUTS.convexity_weights),
    ):
        solution = solve(minimise_next(model, sum(model.P.values()) + sum(model.S.values())))
        for item in model.end.values():
            low, high = solution.optimal_range(item)
            assert low == pytest.approx(high, abs=1e-5)


def test_full_revaluation_of_the_fixed_items_by_hand():
    sheet = BalanceSheet(cash=9, bonds=250, loans=600, mbs=0, deposits=1000, placed=7, time=0.25)
    expected = (
        250 * ((1.05 / 1.08) ** 0.75 - 1)
        + 600 * ((1.10 / 1.13) ** 1.75 - 1)
        - 1000 * ((1.03 / 1.06) ** 0.75 - 1)
    )
    found = wang_zhang.equity_changes(SHORT, {"bank": sheet}, {"up": parallel(0.03)})
    assert found["bank"]["up"] == pytest.approx(expected)


def test_the_halves_join():
    """A plan with no duration gap by our simulated measures has none when it is simulated."""
    risk = pool_risk(SHORT.pool, SHORT.curve, SHORT.simulation, SHORT.pool_price)
    plan = wang_zhang.duration_plan(plans.uncapped(plans.with_measures(SHORT.bank, risk)), SHORT)
    moves = {"up": parallel(0.01), "down": parallel(-0.01)}
    up, down = wang_zhang.equity_changes(SHORT, {"plan": plan.closing}, moves)["plan"].values()
    assert plan.closing.mbs > 1000
    assert abs(down - up) / 0.02 < 1e-3 * plan.closing.mbs
    assert (up + down) / (2 * 0.01**2) == pytest.approx(plan.convexity_gap, rel=0.01)


def test_the_securitys_convexity_follows_from_the_papers_prices():
    up, down = 89.5892, 100.0134
    price = replays.implied_price(up, down, replays.SECURITY_CX, shift=0.01)
    assert (up + down - 2 * price) / (2 * 0.01**2) == pytest.approx(-425)
    assert round(effective_convexity(price, up, down, 0.01), 2) == INPUTS.mbs_convexity


def test_g3_to_the_letter_comes_near_both_printed_gaps_and_no_other_reading_does():
    bank, free = INPUTS.bank, replays.with_rounded_growth(plans.uncapped(INPUTS.bank))
    capped, uncapped = (wang_zhang.convexity_plan(each, INPUTS) for each in (bank, free))
    assert replays.gap_as_printed(bank, capped.closing) == pytest.approx(224.1165, abs=0.03)
    assert replays.gap_as_printed(free, uncapped.closing) == pytest.approx(-3132.71, abs=6)
    others = replays.convexity_gap_readings(bank, capped).values()
    assert len(others) == 32
    assert min(abs(gap - 224.1165) for gap in others) > 100


@pytest.mark.parametrize(
    ("printed", "stands"), [("224.1165", True), ("234.1165", False), ("224.3165", False)]
)
def test_the_cause_of_table_4s_gap_is_replayed(printed, stands):
    claims = load_ledger("wang-zhang").claims
    claim = next(c for c in claims if c.name == "table-4.convexity-over.convexity")
    judge = Judge(claims, dict(bank_checks.table_4(INPUTS)), {})
    assert judge(replace(claim, printed=printed)).as_recorded == stands


def test_the_stand_in_pool_has_clearly_negative_convexity():
    simulation = replace(INPUTS.simulation, runs=4)
    found = pool_risk(INPUTS.pool, INPUTS.curve, simulation, INPUTS.pool_price).effective_convexity
    assert found.value + found.margin < -100


def test_fixed_points_repeat_an_error_that_scrambled_points_average_away():
    truth, runs = convergence.true_price(SHORT), 40

    def miss_in_standard_errors(sampler):
        prices = convergence.repeated_prices(SHORT, sampler, [100], runs)[100]
        return (prices.mean() - truth) / (prices.std(ddof=1) / np.sqrt(runs))

    assert miss_in_standard_errors(convergence.HaltonHybrid(8)) > 10
    assert abs(miss_in_standard_errors(Hybrid(8))) < 3


def test_the_unscrambled_sobol_hybrid_starts_from_the_middle_of_its_leading_components():
    law = SHORT.simulation.law(SHORT.pool_months)
    draw = convergence.FixedSobolHybrid(law.months).start(law, np.random.default_rng(0))
    # Sobol's points after zero are 1/2 in every dimension, and then 3/4 or 1/4.
    first, second = np.linalg.solve(law.components, draw(2)).T
    assert first == pytest.approx(0, abs=1e-4)
    assert np.abs(second) == pytest.approx(0.67449, abs=1e-4)


def test_shifts_simulated_side_by_side_match_a_simulation_of_each():
    shifts = np.array([-0.02, 0, 0.01])
    reacting, fixed = price_profile(SHORT, shifts, spread=0.004, paths=1024)
    curves = [SHORT.curve.plus(shift) for shift in shifts]
    each = pool_prices(SHORT.pool, curves, SHORT.simulation, spread=0.004)
    assert reacting == pytest.approx([price.value for price in each], abs=0.01)
    assert fixed[1] == pytest.approx(reacting[1])
    assert fixed[0] > reacting[0] + 0.5


def test_a_single_run_is_the_first_of_repeated_runs():
    repeated = convergence.repeated_prices(SHORT, Hybrid(8), [100, 1500], runs=2)
    single = convergence.single_run(SHORT, Hybrid(8), (100, 1500))
    assert single == pytest.approx({count: prices[0] for count, prices in repeated.items()})


def test_the_readings_that_the_ledger_counts_as_tried_do_fail():
    plan = wang_zhang.convexity_plan(INPUTS.bank, INPUTS)
    gaps = replays.duration_gap_readings(INPUTS.bank, plan).values()
    assert [round(gap, 4) == 272.4224 for gap in gaps] == [False] * 8
    table = replays.rounded_table(INPUTS.bank, plan)
    assert round(table.equity, 4) != table.equity_cut_off == 111.4463
    with_exact_reserve = 1150 - 640 - table.closing.cash
    assert round(with_exact_reserve, 4) != round(table.placed, 4) == 383.067


def test_the_error_from_single_paths_is_that_of_repeated_runs():
    runs = convergence.repeated_prices(SHORT, PlainMonteCarlo(), [20], runs=200)[20]
    assert convergence.plain_error(SHORT, 20) == pytest.approx(np.std(runs), rel=0.15)


def test_the_stored_costs_cover_every_sampler():
    costs = convergence.sampler_costs()
    assert (list(costs), costs["Plain"]) == (list(convergence.SAMPLERS), 1)
