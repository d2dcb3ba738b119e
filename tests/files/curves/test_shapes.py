"""The shapes in which terminals and people keep curves, all with made-up figures."""

import math
from datetime import date
from functools import partial

import numpy as np
import openpyxl
import pandas as pd
import pytest

from analysis import paths
from analysis.calculators import inspect
from analysis.errors import InputError
from analysis.files import read_curve, read_curve_history

SAMPLES = paths.ROOT.parent / "shared" / "samples"
needs_samples = pytest.mark.skipif(not SAMPLES.is_dir(), reason="no downloads at hand")
CONTINUOUS = math.inf


def history(header, above="", below="", days=("2024-03-14", "2024-03-15")):
    return f"{above}{header}\n{below}{days[0]},1.1,2.1,3.1\n{days[1]},1.5,2.5,3.5\n"


def long(header, row, tenors=("1Y", "2Y", "10Y")):
    rows = (row.format(*pair) for pair in zip(tenors, (1.5, 2.5, 3.5), strict=True))
    return "\n".join([header, *rows]) + "\n"


# Each has 1.5%, 2.5% and 3.5% at 1, 2 and 10 years, on 15 March 2024 if it has dates.
LAYOUTS = {
    "norway": (
        long("FREQ;TENOR;Tenor;TIME_PERIOD;OBS_VALUE", "B;{0};{0};2024-03-15;{1}"),
        ("zero", 1),
    ),
    "spot by name": (
        long("曲线名称,标准期限(年),收益率(%)", "示例即期收益率曲线,{},{}", (1, 2, 10)),
        ("zero", 1),
    ),
    "korea": (history("일자,국고채(1년),국고채(2년),국고채(10년)"), ("par", 2)),
    "tickers": (history("Dates,USGG12M Index,USGG2YR Index,US10YT=RR"), ("par", 2)),
    "names from r": (history('"",X1.Yr,X2.Yr,X10.Yr'), ("par", 2)),
    "unit first": (history("day,M12,Y2,Y10"), ("par", 2)),
    "underscores": (history("date,y1_00,y2_0,10_0y"), ("par", 2)),
    "beside spreads": (
        "date,y12m,y2y,y10y,spread_3m10y,chg2_20d\n2024-03-15,1.5,2.5,3.5,2,0.1\n",
        ("par", 2),
    ),
    "unknown heading of dates": (
        long("jour;maturite;taux;volume", "2024-03-14;{0};9;100\n2024-03-15;{0};{1};100"),
        ("zero", 1),
    ),
    "longest first": ("month,10,2,1\n2024-03-15,3.5,2.5,1.5\nNote: rounded\n", ("par", 2)),
    "decimals under a title": (
        "Rates in %\nyears,rate\n1,0.015\n2,0.025\n10,0.035\n",
        ("zero", 1),
    ),
    "codes under a title": (
        history("DATE,DGS1,DGS2,DGS10", "Zero rates (continuous)\n"),
        ("zero", CONTINUOUS),
    ),
    "words": (history("when,one_year,Two-Year Yield,10 ans"), ("par", 2)),
    "russia": (history("Дата,1,2,10", "Кривая бескупонной доходности\n"), ("zero", 2)),
    "summary rows": (history("Date,1Y,2Y,10Y") + "Average,1.3,2.3,3.3\n", ("par", 2)),
    "groups": (
        ",Par,,,Zero,,\nDate,1Y,2Y,10Y,1Y,2Y,10Y\n2024-03-15,7,8,9,1.5,2.5,3.5\n",
        ("zero", 2),
    ),
    "dates across": (long("Maturity,2024-03-14,2024-03-15", "{},9,{}"), ("zero", 1)),
    "no header": (long("", "{},{}"), ("zero", 1)),
    "unknown headings": (long("Pillar name,Treasury", "{},{}"), ("zero", 1)),
    "three kinds": (long("Tenor,Forward rate,Par yield,Spot rate", "{},8,9,{}"), ("zero", 1)),
    "one row": ("1Y,2Y,10Y\n1.5,2.5,3.5\n", ("par", 2)),
    "title": (long("Par yield curve (semi-annual)\nTerm,Bid yield", "{},{}"), ("par", 2)),
    "treasury as decimals": ("Date,1 Yr,2 Yr,10 Yr\n3/15/24,0.015,0.025,0.035\n", ("par", 2)),
}


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("is_saved", [False, True])
def test_layouts(saved, tmp_path, layout, is_saved):
    text, convention = LAYOUTS[layout]
    kept = tmp_path / "saved.yml" if is_saved else None
    assert inspect(saved(text), save=kept).kind == "curve"
    quotes = read_curve(saved(text), layout=kept)
    assert quotes.years.tolist() == [1, 2, 10]
    assert quotes.rates.tolist() == [0.015, 0.025, 0.035]
    assert quotes.date == (date(2024, 3, 15) if "24" in text else None)
    assert (quotes.quote, quotes.compounding) == convention


def test_a_word_in_the_corner_may_describe_the_headings_beside_it(saved):
    path = saved(long("Country,Atlantis,Utopia", "{},9,{}", (1, 2, 10)))
    quotes = read_curve(path, series="Utopia")
    assert (quotes.years.tolist(), quotes.rates.tolist()) == ([1, 2, 10], [0.015, 0.025, 0.035])


def test_what_the_file_does_not_settle_is_named_with_its_flag(saved):
    path = saved("years,rate\n1,0.05\n")
    notices = " ".join(read_curve(path).notices)
    assert all(flag in notices for flag in ("--quote par", "--compounding", "--unit"))
    assert read_curve(path, quote="zero", compounding=2, unit="decimal").notices == ()
    settled = read_curve(saved("years,zero rate (continuous) (%)\n1,0.05\n"))
    assert (settled.notices, settled.rates.tolist()) == ((), [0.0005])
    assert settled.reading.endswith("in per cent.")


@pytest.mark.parametrize(("unit", "rate"), [("percent", 0.005), ("decimal", 0.5), ("bp", 0.00005)])
def test_the_user_gives_the_unit(saved, unit, rate):
    assert read_curve(saved("years,rate\n1,0.5\n"), unit=unit).rates.tolist() == [rate]


def test_the_quote_chooses_among_a_publishers_columns(saved):
    quotes = read_curve(saved(history("Date,SVENF01,SVENPY01,SVENY01")), quote="par")
    assert (quotes.rates.tolist(), quotes.compounding) == ([0.025], 2)


@pytest.mark.parametrize(
    ("tenors", "in_a_year"),
    [
        ([3, 6, 12, 24, 36, 60, 120], 12),
        ([1, 2, 3, 5, 7, 10, 12, 20, 30, 50], 1),
        ([30, 90, 180, 360], 365),
        ([91, 365, 1825], 365),
    ],
)
def test_bare_tenors_show_their_unit_by_their_pattern(saved, tenors, in_a_year):
    across = f"date,{','.join(map(str, tenors))}\n2024-03-15{',5' * len(tenors)}\n"
    down = "maturity,rate\n" + "".join(f"{tenor},5\n" for tenor in tenors)
    for text in (across, down):
        assert read_curve(saved(text)).years == pytest.approx(np.array(tenors) / in_a_year)
        assert read_curve(saved(text), tenor_unit="months").years[0] == tenors[0] / 12
    assert any("--tenor-unit" in notice for notice in read_curve(saved(across)).notices)


@pytest.mark.parametrize(
    "text",
    [
        "date,US 1Y,US 2Y,AUS 1Y,AUS 2Y\n2024-03-15,1,2,3,4\n",
        "country,tenor,rate\nUS,1,1\nUS,2,2\nAUS,1,3\nAUS,2,4\n",
        "country,1Y,2Y,5Y\nUS,1,2,\nAUS,3,4,5\n",
        ",US,AUS\nCoupons,1,2\n1,1,3\n2,2,4\n",
    ],
)
def test_one_of_several_curves_must_be_chosen(saved, text):
    with pytest.raises(InputError, match=r"(?i)'us', 'aus'.*(--series|--column)"):
        read_curve(saved(text))
    assert read_curve(saved(text), series="US").rates.tolist() == [0.01, 0.02]


def test_the_user_names_columns(saved):
    path = saved("a,b,c\n1,5%,6%\n2,7%,8%\n")
    assert read_curve(path, columns={"years": "a", "rate": "C"}).rates.tolist() == [0.06, 0.08]


def test_discount_factors_that_nothing_names(saved):
    path = saved("Date,6,12,36,60\n2024-03-15,0.990,0.975,0.900,0.800\n")
    assert read_curve(path).curve.discount([1, 5]) == pytest.approx([0.975, 0.8])
    assert read_curve(path, unit="percent").rates[-1] == 0.008


def test_discount_factors_beside_rates_show_their_compounding(saved):
    rows = "".join(f"{years},5%,{1.025 ** (-2 * years):.6f}\n" for years in (1, 5, 10))
    assert read_curve(saved(f"years,spot rate,discount factor\n{rows}")).compounding == 2


def test_discount_factors(saved):
    quotes = read_curve(saved("years,discount factor\n0,1\n2,0.9\n"))
    assert quotes.curve.discount(2) == pytest.approx(0.9, abs=1e-15)


def test_maturity_dates_count_from_the_day_of_the_curve(saved):
    path = saved("date,zero rate\n2025-01-01,5%\n2026-01-01,6%\n")
    with pytest.raises(InputError, match="--as-of"):
        read_curve(path)
    for columns in (None, {"date": "date"}):
        assert read_curve(path, as_of=date(2024, 1, 2), columns=columns).years.tolist() == [1, 2]


def test_repeated_tenors_are_averaged_and_kept_for_the_fit(saved):
    quotes = read_curve(saved("years,rate (continuous)\n1,2%\n2,3%\n2,3.1%\n3,4%\n"))
    assert quotes.rates == pytest.approx([0.02, 0.0305, 0.04])
    assert quotes.zero_points()[1].tolist() == [0.02, 0.03, 0.031, 0.04]
    assert any("repeat" in notice for notice in quotes.notices)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (history("Date,1Y,2Y,10Y", "Forward curve\n"), "Forward rates"),
        (history("Date,SVENF01,SVENF02,SVENF10"), "Forward rates"),
        (history("Date,1Y spread,2Y spread,10Y spread"), "no yields"),
        (history("Date,Index,7 day repo,Fund"), "Only this heading"),
        (history("Date,BETA0,BETA1,BETA2"), "No header"),
        (history("Date,1Y,2Y,10Y").replace("2.5", "high"), "row 3, column '2Y'.*not a number"),
        (history("Date,1Y,2Y,10Y") + "someday,1,2,3\n", "row 4, column 'Date'.*not a date"),
        ("time,amount\n1,5\n2,6\n", "No header"),
        ("years,rate\n1,2%\n2,3%\n1,2.1%\n2,3.1%\n", "two different rates"),
    ],
)
def test_refusals(saved, text, message):
    with pytest.raises(InputError, match=message):
        read_curve(saved(text))


def test_the_whole_spot_curve_is_chosen_among_the_sheets(tmp_path):
    book, day = openpyxl.Workbook(), date(2024, 3, 15)
    for title, rows in {
        "UK instantaneous nominal forward curve": [["years:", 0.5, 1], [], [day, 9, 9]],
        "UK nominal spot curve, short end": [
            ["months:", 1, 12],
            ["years:", 0.08333333, 0.99999996],
            [day, 1, 2],
        ],
        "UK nominal spot curve": [["years:", 0.5, 1], [], [day, 3, 4], [date(2024, 3, 18)]],
    }.items():
        sheet = book.create_sheet(str(len(book.sheetnames)))
        for row in ([None, title], ["Maturity"], *rows):
            sheet.append(row)
    book.save(path := tmp_path / "curves.xlsx")
    quotes = read_curve(path)
    assert (quotes.date, quotes.curve.rates.tolist()) == (day, [0.03, 0.04])
    assert read_curve(path, sheet="2").years.tolist() == [1 / 12, 1]
    with pytest.raises(InputError, match="Forward rates"):
        read_curve(path, sheet="1")


def test_a_dataframe_with_its_dates_as_the_index():
    frame = pd.DataFrame({"1Y": [1.5], "2Y": [2.5]}, index=pd.to_datetime(["2024-03-15"]))
    assert read_curve_history(frame).on().rates.tolist() == [0.015, 0.025]


@needs_samples
@pytest.mark.parametrize(
    ("name", "options", "heading", "years", "convention"),
    [
        ("bank-of-england-curves.xlsx", {"sheet_name": 4, "header": 3}, 30, 30, "zero inf %"),
        ("bank-of-canada-zeros.csv", {}, " ZC025YR", 0.25, "zero inf decimal"),
        ("ecb-spot-30y.csv", {"header": 4}, "[Percent per annum ]", 30, "zero inf %"),
        ("fed-svensson-excerpt.csv", {"skiprows": 9}, "SVENY10", 10, "zero inf %"),
        ("japan-mof-shift-jis.csv", {"header": 1, "encoding": "cp932"}, "40年", 40, "par 2 %"),
        ("china-terminal-curve.xlsx", {}, "中债国债到期收益率:5年", 5, "par 1 %"),
    ],
)
def test_real_downloads_read_as_in_pandas(name, options, heading, years, convention):
    read = partial(pd.read_excel, engine="openpyxl") if name.endswith("xlsx") else pd.read_csv
    column = read(SAMPLES / name, index_col=0, **options)[heading].dropna()
    expected = column.to_numpy()[:: -1 if "ecb" in name else 1] / (100 if "%" in convention else 1)
    curves = read_curve_history(SAMPLES / name)
    assert f"{curves.quote} {curves.compounding} {curves.unit}" == convention
    np.testing.assert_allclose(curves.rates[:, curves.years == years].ravel(), expected, atol=1e-14)


@needs_samples
@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("treasury-quotes-2021-10-06.csv", {"convention": "us-treasury", "prices": "32nds"}),
        ("gilt-closes-2023-12-01.csv", {"convention": "uk-gilt", "skip_unsupported": True}),
    ],
)
def test_real_government_bonds_lie_within_ten_basis_points_of_one_curve(name, options):
    as_of = date(2021, 10, 7) if "treasury" in name else date(2023, 12, 4)
    fit = read_curve(SAMPLES / name, as_of=as_of, **options).fit
    assert fit.used.sum() > 150 and fit.rmse < 0.001


def test_business_days_with_a_mark_for_thousands(saved):
    text = (
        "15/03/2024;Beta 1;Beta 2\nPREFIXADOS;0,11;-0,03\n\nETTJ\nVertices;ETTJ IPCA;ETTJ PREF\n"
        "252;2,0;7,5\n504;3,0;8,5\n1.008;4,0;9,5\n2.520;5,0;\n\n"
        "PREFIXADOS (CIRCULAR)\nVertices;Taxa (%a.a.)\n21;7,1\n42;7,2\n"
    )
    quotes = read_curve(saved(text))
    assert (quotes.years.tolist(), quotes.rates.tolist()) == ([1, 2, 4], [0.075, 0.085, 0.095])
    assert (quotes.quote, quotes.compounding) == ("zero", 1)
    in_days = read_curve(saved(text), tenor_unit="days")
    assert in_days.years == pytest.approx(np.array([252, 504, 1008]) / 365)


@pytest.mark.parametrize(
    ("heading", "tenors", "years"),
    [
        ("days", "365 730 1.095", [1, 2, 3]),
        ("tenor", "365 730 1,095", [1, 2, 3]),
        ("tenor", "1 1.125 30", [1, 1.125, 30]),
    ],
)
def test_a_mark_is_that_of_thousands_only_beside_hundreds(saved, heading, tenors, years):
    text = f"{heading};rate\n" + "".join(f"{tenor};5%\n" for tenor in tenors.split())
    assert read_curve(saved(text)).years.tolist() == years


def test_months_with_a_colon(saved):
    quotes = read_curve(saved("date;M3;M12;M60\n1990:01;3;4;5\n1990:02;4;5;6\n"))
    assert (quotes.date, quotes.years.tolist()) == (date(1990, 2, 1), [0.25, 1, 5])


def test_codes_beside_numbers_of_years_tell_the_kind_of_rate(saved):
    text = "key,rate,maturity\nSR_6M,1.5,0.5\nSR_2Y,2.5,2\nIF_5Y,3.5,5\n"
    quotes = read_curve(saved(text))
    assert (quotes.years.tolist(), quotes.compounding) == ([0.5, 2], CONTINUOUS)


def test_a_tenor_with_two_rates_names_both_rows(saved):
    with pytest.raises(InputError, match=r"row 2: .* in row 4|row 4: .* in row 2"):
        read_curve(saved("years,rate\n1,2%\n5,3%\n1,4%\n"))
