"""The pictures of the calculators' results, in the style of the book's figures."""

import io
import math
import warnings
from collections.abc import Mapping
from typing import TYPE_CHECKING

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from analysis.display.figures import BLACK, BLUE, GREEN, GREY, ORANGE, RED, figure, png
from analysis.portfolios.banks.supervision import BUCKETS, INCOME_SCENARIOS, BankRisk
from analysis.text import formatted
from analysis.valuation import CashFlows
from analysis.valuation.arrays import Floats
from analysis.valuation.shocks import OUTLIER_SHARE

if TYPE_CHECKING:
    from pandas import DataFrame

_MOST_BARS = 40
_HALF_A_DAY = 0.5 / 365


def risk_picture(key_dv01: "DataFrame", shocks: Mapping[str, float], tier1: float | None) -> Figure:
    """The DV01 of each side at each key rate, above the change in equity under each shock."""
    canvas, panels = figure(2 if shocks else 1, height=6.6 if shocks else 3.8, squeeze=False)
    _draw_key_rates(panels[0, 0], key_dv01)
    if shocks:
        _draw_shocks(panels[1, 0], shocks, tier1)
        canvas.get_layout_engine().set(hspace=0.08)
    return canvas


def _draw_key_rates(axes: Axes, dv01: "DataFrame") -> None:
    places = np.arange(len(dv01))
    axes.bar(places, dv01["assets"], color=BLUE, label="Assets")
    if dv01["liabilities"].any():
        axes.bar(places, -dv01["liabilities"], color=ORANGE, label="Liabilities")
        net = dv01["assets"] - dv01["liabilities"]
        axes.plot(places, net, "D", color=BLACK, markersize=5, label="Equity (the sum)")
        axes.legend()
    axes.axhline(0, color=BLACK, linewidth=0.8)
    crowded = len(places) > 12
    axes.set_xticks(places, [_tenor(years) for years in dv01.index], rotation=90 if crowded else 0)
    axes.set(
        title="Key-rate profile: the loss if one rate rises by 1 bp",
        xlabel="Key rate (M: months, Y: years)",
        ylabel="DV01 (money)",
    )
    axes.yaxis.set_major_formatter(_amount)
    axes.grid(axis="x", visible=False)


def _draw_shocks(axes: Axes, shocks: Mapping[str, float], tier1: float | None) -> None:
    changes = list(shocks.values())
    names = [name.replace("_", " ").capitalize() for name in shocks]
    bars = axes.barh(names, changes, color=[RED if change < 0 else GREEN for change in changes])
    backing = {"facecolor": "white", "edgecolor": "none", "pad": 0.5}
    axes.bar_label(bars, [_rounded(each) for each in changes], padding=3, size=9, bbox=backing)
    axes.axvline(0, color=BLACK, linewidth=0.8)
    label = "Change in equity (money)"
    if tier1 is not None:
        axes.axvline(-OUTLIER_SHARE * tier1, color=BLACK, linestyle="--", linewidth=1.2)
        label += f"\nThe dashed line is a loss of {OUTLIER_SHARE:.0%} of Tier 1 capital."
    axes.set(title="The change in equity under Basel's shocks", xlabel=label)
    axes.use_sticky_edges = False
    axes.margins(x=0.22)
    axes.invert_yaxis()
    axes.locator_params(axis="x", nbins=5)
    axes.xaxis.set_major_formatter(_amount)
    axes.grid(axis="y", visible=False)


def bank_picture(
    cases: Mapping[str, BankRisk], tier1: float, limit: float, income_limit: float
) -> Figure:
    """The first case's repricing ladder, above the test of value and of income for each case."""
    canvas, (ladder, value, income) = figure(3, height=9.6, height_ratios=[5, 5, 2])
    _draw_ladder(ladder, next(iter(cases.values())).gap)
    _draw_test(value, {name: each.shocks for name, each in cases.items()}, tier1, limit)
    value.set(title="The change in the value of equity")
    incomes = {name: {s: each.income[s] for s in INCOME_SCENARIOS} for name, each in cases.items()}
    _draw_test(income, incomes, tier1, income_limit)
    income.set(title="The change in a year's net interest income")
    if len(cases) > 1:
        canvas.legend(*value.get_legend_handles_labels(), loc="outside lower center", ncols=2)
    canvas.get_layout_engine().set(hspace=0.06)
    return canvas


def _draw_ladder(axes: Axes, gap: Mapping[str, Floats]) -> None:
    axes.bar(BUCKETS, gap["assets"], color=BLUE, label="Assets")
    axes.bar(BUCKETS, -gap["liabilities"], color=ORANGE, label="Liabilities")
    axes.plot(BUCKETS, gap["cumulative"], "D-", color=BLACK, ms=4, lw=1.2, label="Cumulative gap")
    axes.axhline(0, color=BLACK, linewidth=0.8)
    axes.set(title="The repricing ladder, before any hedge", ylabel="Principal (money)")
    axes.use_sticky_edges = False
    axes.margins(x=0.01, y=0.25)
    axes.legend(loc="upper center", ncols=3, columnspacing=1)
    axes.tick_params(axis="x", labelrotation=90, labelsize=9)
    axes.yaxis.set_major_formatter(_amount)
    axes.grid(axis="x", visible=False)


def _draw_test(
    axes: Axes, cases: Mapping[str, Mapping[str, float]], tier1: float, limit: float
) -> None:
    height, backing = 0.8 / len(cases), {"facecolor": "white", "edgecolor": "none", "pad": 0.5}
    for place, (label, changes) in enumerate(cases.items()):
        shares = 100 * np.array(list(changes.values())) / tier1
        middles = np.arange(len(changes)) + (place + 0.5) * height - 0.4
        bars = axes.barh(middles, shares, height, color=(GREY, GREEN)[place], label=label)
        labels = [formatted(share, "+,.1f") for share in shares]
        axes.bar_label(bars, labels, padding=3, size=9, bbox=backing)
    axes.set_yticks(range(len(changes)), [name.replace("_", " ").capitalize() for name in changes])
    axes.axvline(0, color=BLACK, linewidth=0.8)
    axes.axvline(-100 * limit, color=RED, linestyle="--", linewidth=1.2)
    axes.set(xlabel=f"Per cent of Tier 1. The dashed line is the limit of {100 * limit:g}%.")
    axes.use_sticky_edges = False
    axes.margins(x=0.15)
    axes.invert_yaxis()
    axes.grid(axis="y", visible=False)


def matching_picture(receipts: CashFlows, payments: CashFlows) -> Figure:
    """What the bonds pay beside what is owed: period by period, and as running totals."""
    canvas, (bars, totals) = figure(2, height=6.2, sharex=True)
    receipts, payments = _without_round_off(receipts), _without_round_off(payments)
    end = max(receipts.times[-1], payments.times[-1])
    period = 1 / 12 if end <= 2 else math.ceil(end / _MOST_BARS)
    words = "month" if period < 1 else "year" if period == 1 else f"{period} years"
    sides = [
        (receipts, "Receipts from the bonds", BLUE, -0.2, "-"),
        (payments, "Payments owed", ORANGE, 0.2, "--"),
    ]
    for flows, label, colour, offset, line in sides:
        times, amounts = flows.times, flows.amounts
        sums = _sums_by_period(times, amounts, period)
        places = period * (np.arange(1, sums.size + 1) + offset)
        bars.bar(places, sums, 0.4 * period, color=colour, label=label)
        running = np.r_[0, amounts.cumsum(), amounts.sum()]
        steps = np.r_[0, times, end + period / 2]
        totals.step(steps, running, line, where="post", color=colour, label=label)
    bars.set(title=f"Cash in each {words}, drawn at the period's end", ylabel="Money")
    totals.set(title="Running totals, without interest", xlabel="Years from now", ylabel="Money")
    canvas.legend(*bars.get_legend_handles_labels(), loc="outside upper center", ncols=2)
    for axes in (bars, totals):
        axes.yaxis.set_major_formatter(_amount)
    return canvas


def _without_round_off(flows: CashFlows) -> CashFlows:
    """The payments that are more than the solver's round-off on bonds that are not bought."""
    real = flows.amounts > 1e-12 * flows.amounts.max()
    return CashFlows(flows.times[real], flows.amounts[real])


def _sums_by_period(times: Floats, amounts: Floats, period: float) -> Floats:
    # Leap days make a dated anniversary fall a little after its whole number of years.
    whole_periods = np.ceil((times * 365 / 365.25 - 2 * _HALF_A_DAY) / period).astype(np.intp)
    return np.asarray(np.bincount(np.maximum(whole_periods - 1, 0), amounts), float)


def _tenor(years: float) -> str:
    return f"{12 * years:.2g}M" if years < 1 else f"{years:.3g}Y"


def _amount(value: float, _position: float) -> str:
    return formatted(value, ",.12g")


def _rounded(value: float) -> str:
    return formatted(value, "+,.0f" if abs(value) >= 100 else "+.3g")


def image(canvas: Figure, kind: str) -> bytes:
    """The figure as the content of a `png` or `svg` file."""
    if kind == "png":
        return png(canvas)
    buffer = io.BytesIO()
    # A fixed salt and no date, so that the same result always gives the same file.
    with warnings.catch_warnings(), mpl.rc_context({"svg.hashsalt": "ratebook"}):
        warnings.filterwarnings("ignore", "Glyph .* missing")
        canvas.savefig(buffer, format="svg", metadata={"Date": None, "Creator": None})
    return buffer.getvalue()
