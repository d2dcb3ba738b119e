"""Figures with sliders. Python computes every position, and Vega-Lite shows the chosen one."""

import itertools
import json
import math
import textwrap
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from analysis.display.figures import PALETTE, figure, picture, show_caption
from analysis.errors import InputError
from analysis.valuation.arrays import Floats

VEGA_LITE = "application/vnd.vegalite.v5+json"
_DASHES = [(), (6, 3), (2, 2), (8, 3, 2, 3), (12, 3), (4, 6)]
_MOST_VALUES = 40_000  # about 250 kB of a page
_NOTE_WIDTH = 44  # the characters that fit on a phone

Position = tuple[Mapping[str, ArrayLike], str]


@dataclass(frozen=True)
class Slider:
    """A slider that runs from `low` to `high` in equal steps, and first stands nearest `start`."""

    label: str
    low: float
    high: float
    step: float
    start: float

    @property
    def values(self) -> list[float]:
        count = round((self.high - self.low) / self.step) + 1
        return [round(self.low + index * self.step, 10) for index in range(count)]

    @property
    def first_value(self) -> float:
        return min(self.values, key=lambda value: abs(value - self.start))


def show_sliders(
    draw: Callable[..., Position],
    sliders: Mapping[str, Slider],
    x: ArrayLike,
    *,
    x_label: str,
    y_label: str,
    number: int,
    caption: str,
    alt: str,
    y_range: tuple[float, float] | None = None,
) -> None:
    """Show a line chart that the reader can move, with a still picture for print.

    `draw` is called once for every position of the sliders, with one keyword argument for each.
    It returns the lines, as a mapping from a name to the heights at `x`, and one short sentence
    that says what this position shows. The vertical axis stays fixed while the sliders move. It
    covers every position, and `y_range` too if that is given.
    """
    canvas, chart = slider_figure(draw, sliders, x, x_label, y_label, y_range)
    picture(canvas, alt, {VEGA_LITE: chart})
    show_caption(number, caption)


def slider_figure(
    draw: Callable[..., Position],
    sliders: Mapping[str, Slider],
    x: ArrayLike,
    x_label: str,
    y_label: str,
    y_range: tuple[float, float] | None = None,
) -> tuple[Figure, dict[str, Any]]:
    """The still picture and the Vega-Lite chart that `show_sliders` shows."""
    x = np.asarray(x, dtype=float)
    grid = list(itertools.product(*(slider.values for slider in sliders.values())))
    positions = {at: draw(**dict(zip(sliders, at, strict=True))) for at in grid}
    heights = np.array([list(lines.values()) for lines, _ in positions.values()], dtype=float)
    if heights.size > _MOST_VALUES:
        raise InputError(
            f"The sliders need {heights.size:,} values, and a page can hold {_MOST_VALUES:,}. "
            "Use fewer points or larger steps."
        )
    low, high = _axis_range(heights, y_range)
    decimals = _decimals(high - low)
    first_lines, first_note = positions[tuple(each.first_value for each in sliders.values())]
    rows = [
        {
            "position": ",".join(str(index) for index in indices),
            "line": name,
            "y": _joined(np.asarray(values, dtype=float), decimals),
        }
        | ({} if order else {"note": textwrap.fill(note, _NOTE_WIDTH)})
        for indices, (lines, note) in zip(
            itertools.product(*(range(len(each.values)) for each in sliders.values())),
            positions.values(),
            strict=True,
        )
        for order, (name, values) in enumerate(lines.items())
    ]
    y_domain = [float(_joined(np.array([end]), decimals)) for end in (low, high)]
    chart = _chart(rows, sliders, x, list(first_lines), x_label, y_label, y_domain)

    canvas, axes = figure(height=3.9)
    for (name, values), dashes in zip(first_lines.items(), itertools.cycle(_DASHES)):
        axes.plot(x, values, linestyle=(0, tuple(d / 2 for d in dashes)), label=name)
    setting = "; ".join(f"{each.label}: {each.first_value:g}" for each in sliders.values())
    axes.set_title(textwrap.fill(f"{setting}. {first_note}", 80), fontsize=9, weight="normal")
    axes.set(xlabel=x_label, ylabel=y_label, ylim=(low, high))
    canvas.legend(loc="outside lower center", ncols=2)
    return canvas, chart


def _axis_range(heights: Floats, wanted: tuple[float, float] | None) -> tuple[float, float]:
    finite = heights[np.isfinite(heights)]
    low, high, margin = finite.min(), finite.max(), 0.04 * (np.ptp(finite) or 1.0)
    return (
        float(wanted[0] if wanted and wanted[0] <= low else low - margin),
        float(wanted[1] if wanted and wanted[1] >= high else high + margin),
    )


def _decimals(span: float) -> int:
    """Enough decimals to place a point within a pixel, and no more, since nbval compares them."""
    return max(0, 3 - math.floor(math.log10(span) + 1e-9))


def _joined(values: Floats, decimals: int) -> str:
    # The first rounding removes the noise that could tip an exact half either way.
    rounded = values.round(decimals + 5).round(decimals) + 0.0
    return ",".join(f"{value:.12g}" for value in rounded.tolist())


def _chart(
    rows: list[dict[str, str]],
    sliders: Mapping[str, Slider],
    x: Floats,
    names: list[str],
    x_label: str,
    y_label: str,
    y_domain: list[float],
) -> dict[str, Any]:
    """The Vega-Lite specification. It only picks out the rows of the sliders' position."""
    indices = [
        f"round((slider_{name} - ({each.low:.12g})) / {each.step:.12g})"
        for name, each in sliders.items()
    ]
    line_style = {"field": "line", "type": "nominal", "title": None}
    dashes = [list(each or (1, 0)) for each, _ in zip(itertools.cycle(_DASHES), names)]
    lines = {
        "transform": [
            {"calculate": "split(datum.y, ',')", "as": "y"},
            {"calculate": f"split({json.dumps(_joined(x, _decimals(np.ptp(x))))}, ',')", "as": "x"},
            {"flatten": ["x", "y"]},
            {"calculate": "toNumber(datum.x)", "as": "x"},
            {"calculate": "toNumber(datum.y)", "as": "y"},
        ],
        "mark": {"type": "line", "clip": True, "strokeWidth": 2.5},
        "encoding": {
            "x": _axis("x", x_label, {"nice": False, "zero": False}),
            "y": _axis("y", y_label, {"nice": False, "domain": y_domain}),
            "color": line_style | {"scale": {"domain": names, "range": PALETTE[: len(names)]}},
            "strokeDash": line_style | {"scale": {"domain": names, "range": dashes}},
        },
    }
    note_height = 16 * max(row.get("note", "").count("\n") + 1 for row in rows)
    note = {
        "transform": [{"filter": "isValid(datum.note)"}],
        "mark": {"type": "text", "align": "left", "baseline": "top", "lineBreak": "\n"}
        | {"x": -36, "y": -note_height - 8, "fontSize": 13, "lineHeight": 16},
        "encoding": {"text": {"field": "note"}},
    }
    return {
        "$schema": "https://vega.github.io/schema/vega-lite/v5.json",
        "width": 620,
        "height": 380 + note_height + 20 * len(names),
        "autosize": {"type": "fit", "contains": "padding"},
        "background": "white",
        "params": [
            {
                "name": f"slider_{name}",
                "value": each.first_value,
                "bind": {"input": "range", "name": f"{each.label} "}
                | {"min": each.values[0], "max": each.values[-1], "step": each.step},
            }
            for name, each in sliders.items()
        ],
        "data": {"values": rows},
        "transform": [{"filter": f"datum.position === join([{', '.join(indices)}], ',')"}],
        "layer": [lines, note],
        "config": {
            "axis": {"labelFontSize": 12, "titleFontSize": 13, "titleFontWeight": "normal"},
            "legend": {"orient": "bottom", "direction": "vertical", "labelFontSize": 13}
            | {"labelLimit": 280, "symbolSize": 600},
            "view": {"stroke": None},
        },
    }


def _axis(field: str, title: str, scale: dict[str, Any]) -> dict[str, Any]:
    return {"field": field, "type": "quantitative", "title": title, "scale": scale}
