"""What the chapter on earnings says in words, tried on its own code and on other banks."""

import numpy as np
import pytest

from analysis.errors import InputError
from analysis.portfolios import BankingBook, bank_risk
from analysis.publishing.notebooks import read_chapter
from analysis.studies.earnings import Inputs
from analysis.valuation import Rate


def lesson(**parameters):
    """The chapter's names, once its lesson has run."""
    names = {"__name__": "__main__"}
    for cell in read_chapter("earnings").cells:
        if cell.source.startswith("check = "):
            break
        if cell.cell_type == "code":
            exec(cell.source, names)
            if "parameters" in cell.metadata.get("tags", []):
                names |= parameters
            names["show_figure"] = names["show_sliders"] = lambda *_, **__: None
    return names


@pytest.fixture(scope="module")
def chapter():
    return lesson()


def test_the_walk_through_the_sliders_is_true(chapter):
    def lines(core):
        return list(chapter["draw_beliefs"](core, 1)[0].values())[:2]

    assert lines(60)[0].min() > 15
    assert lines(20)[1].min() > 5
    value, income = lines(90)
    assert chapter["core_lives"][(value <= 15) & (income <= 5)].min() > 5
    assert lines(100)[0][-1] > lines(100)[0].min() + 5


@pytest.mark.parametrize(("core", "factor", "place"), [(30, 0, 2), (70, 2, 9), (100, 0.5, 19)])
def test_the_sliders_agree_with_valuing_the_bank_afresh(chapter, core, factor, place):
    bank = chapter["with_cores"](
        chapter["with_prepayment"](factor), chapter["on_demand"], core / 100, (place + 1) / 2
    )
    risk = bank_risk(bank, chapter["quotes"].curve, "USD")
    value, income, *_ = chapter["draw_beliefs"](core, factor)[0].values()
    assert value[place] == pytest.approx(100 * risk.outlier_test(1000).share_of_tier1)
    assert income[place] == pytest.approx(100 * risk.income_test(1000).share_of_tier1)


@pytest.mark.parametrize("cpr", [0.02, 0.1, 0.4])
@pytest.mark.parametrize("shock", [0.01, 0.04])
def test_the_multipliers_work_against_the_bank_both_ways(chapter, cpr, shock):
    value = chapter["mortgage_value"]
    assert value(cpr, 0) == pytest.approx(100)
    assert value(0, shock) < value(0.8 * cpr, shock) < value(cpr, shock)
    assert value(1.2 * cpr, -shock) < value(cpr, -shock) < value(0, -shock)


def test_the_rule_of_thumb_can_have_the_wrong_sign():
    loan = {"face": 100, "coupon_rate": 0.04, "years": 0.9}
    deposit = {"side": "liability", "face": 60, "coupon_rate": 0.03, "years": 0.1}
    risk = bank_risk(BankingBook.of_rows([loan, deposit]), Rate(0.04), "USD")
    assert risk.gap["cumulative"][5] > 0 > risk.income["parallel_up"]


def test_a_bank_with_no_behaviour_has_one_result_in_every_row(tmp_path):
    file = tmp_path / "bank.csv"
    file.write_text("name,side,face,coupon,years\nLoan,asset,100,5%,5\nDebt,liability,90,3%,0.5\n")
    names = lesson(balance_sheet=str(file))
    rows = [*names["steps"].values(), *names["doubts"].values()]
    assert np.allclose([row["Fall in income"] for row in rows], 90 * 0.02 * 0.5 / 10)


def test_a_bank_that_owes_more_than_it_has_must_state_its_capital():
    book = BankingBook.of_rows([{"side": "liability", "coupon_rate": 0.03, "years": 1}])
    assert Inputs.published().changed(tier1=7).capital_of(book) == 7
    with pytest.raises(InputError, match="parameter tier1"):
        Inputs.published().capital_of(book)
