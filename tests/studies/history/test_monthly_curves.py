"""From a user's download to one zero curve a month, or to a message that names the mend."""

from datetime import date, timedelta
from pathlib import Path

import numpy as np
import pytest

from analysis.errors import InputError
from analysis.files import read_curve_history
from analysis.publishing.parameters import chapter_inputs
from analysis.studies import history as study

INPUTS = study.Inputs.published().changed(horizon=2)
SAMPLES = Path(__file__).parents[4] / "shared" / "samples"
TENORS = ("6 Mo", "1 Yr", "3 Yr", "10 Yr")


def monthly(path, inputs=INPUTS):
    quotes = read_curve_history(path)
    return study.monthly_curves(quotes.dates, lambda day: quotes.on(day).curve, inputs)


def download(folder, last=date(2006, 12, 29), tenors=TENORS, skip=lambda day: False):
    """Weekdays in the Treasury's layout. Each curve is flat at 2% plus 0.1% a day of the month."""
    days = [last - timedelta(back) for back in range((last - date(2000, 1, 1)).days)]
    lines = [
        f"{day:%m/%d/%Y}" + f",{2 + day.day / 10:.2f}" * len(tenors)
        for day in days
        if day.weekday() < 5 and not skip(day)
    ]
    path = folder / "yields.csv"
    path.write_text("\n".join([",".join(["Date", *tenors]), *lines]))
    return path


def test_the_bundled_rates_are_read_as_continuous_zero_rates():
    curves = monthly(study.BUNDLED)
    assert [str(month) for month in curves.months[[0, -1]]] == ["1946-12", "1991-02"]
    assert curves.months.size == 531
    # The file's first row has 0.720, 1.145 and 1.415 at 1, 3 and 5 years.
    assert 100 * curves.on_years(5)[0] == pytest.approx([0.72, 0.9325, 1.145, 1.28, 1.415])
    assert (curves.starts(4).size, curves.eras(4).count) == (531 - 48, 5)


def test_each_months_last_par_yields_become_zero_rates(tmp_path):
    rates = monthly(download(tmp_path)).on_years(7)
    assert len(rates) == 84
    for month, last_weekday in enumerate([31, 29, 31, 28]):
        assert rates[month] == pytest.approx(2 * np.log1p((0.02 + last_weekday / 1000) / 2))


def test_a_month_that_the_download_cuts_short_is_left_out(tmp_path):
    assert str(monthly(download(tmp_path, date(2006, 12, 12))).months[-1]) == "2006-11"


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"skip": lambda day: (day.year, day.month) == (2003, 5)}, "no quote in 2003-05"),
        ({"last": date(2000, 12, 29)}, "too short.*months is 12.*needs 72"),
        ({"tenors": TENORS[:3]}, "runs from 0.5 to 3 years"),
        ({"tenors": ("2 Yr", "5 Yr", "10 Yr")}, "runs from 2 to 10 years"),
        ({"tenors": ("1 Yr", "10 Yr")}, "Only 2 tenors"),
    ],
)
def test_a_history_unfit_for_the_test_is_refused(tmp_path, changes, message):
    with pytest.raises(InputError, match=message):
        monthly(download(tmp_path, **changes))


def test_a_short_history_is_told_the_horizon_that_fits(tmp_path):
    with pytest.raises(InputError, match="set horizon to 2"):
        monthly(download(tmp_path), INPUTS.changed(horizon=4))


def test_an_endless_history_is_refused_before_any_curve_is_built():
    dates = [date(year, month, 28) for year in range(1700, 2000) for month in range(1, 13)]
    with pytest.raises(InputError, match="Too many months"):
        study.monthly_curves(dates, pytest.fail, INPUTS)


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("history", "absent.csv", "there is no file 'absent.csv'"),
        ("horizon", "7", "Raise longest, or lower horizon"),
        ("longest", "11", "bundled curves end at 10 years"),
        ("trading_cost", "10", "For 10 per cent, write"),
    ],
)
def test_bad_parameters_are_refused(name, value, message):
    with pytest.raises(InputError, match=message):
        chapter_inputs("history", {name: value})


@pytest.mark.skipif(not SAMPLES.is_dir(), reason="needs real downloads")
def test_two_publishers_of_the_same_yields_give_the_same_curves():
    treasury = monthly(SAMPLES / "treasury-1990-2024.csv")
    federal_reserve = monthly(SAMPLES / "fed-h15-download.csv")
    assert str(treasury.months[-1]) == "2024-12"
    _, ours, theirs = np.intersect1d(treasury.months, federal_reserve.months, return_indices=True)
    apart = np.abs(treasury.on_years(7)[ours] - federal_reserve.on_years(7)[theirs])
    assert apart.mean() < 1e-5
