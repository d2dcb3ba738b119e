"""The generated parts of the front page: a figure to move, and the list of chapters."""

import json
from html import escape
from itertools import groupby

import numpy as np
import yaml

from analysis import paths
from analysis.display.figures import picture_forms
from analysis.display.sliders import VEGA_LITE, Position, Slider, slider_figure
from analysis.languages import current
from analysis.languages.outputs import translated_chart
from analysis.publishing.contents import Page, pages
from analysis.publishing.sliders import sliders_html
from analysis.valuation import Rate, bond, present_value

QUESTIONS = paths.BOOK / "questions.yml"
_YIELD = 0.04
_MATURITIES = np.arange(1, 31)
_ALT = (
    "The change in the prices of two kinds of bond, against their maturity, after interest rates "
    "have moved. A rise lowers every price, and the bond with no coupons moves the most."
)
_DONE = "You have done {{done}} of the {count} exercises."
_FORGET = "Forget my answers"
_FORGET_QUESTION = "This browser will forget which exercises you have done. Do you want to go on?"


def opening_figure() -> str:
    """What a change in interest rates does to bonds of every maturity."""
    canvas, chart = slider_figure(
        price_changes,
        {"new_yield": Slider("The new interest rate (%)", 3, 7, 0.25, start=5)},
        _MATURITIES,
        x_label="Years until the bond is repaid",
        y_label="Change in price (%)",
    )
    chart = translated_chart(chart, current())
    return sliders_html(picture_forms(canvas, _ALT) | {VEGA_LITE: chart | {"height": 360}})


def price_changes(new_yield: float) -> Position:
    def changes(coupon: float) -> list[float]:
        bonds = [bond(100, coupon, int(years)) for years in _MATURITIES]
        before, after = Rate(_YIELD), Rate(new_yield / 100)
        return [100 * (present_value(b, after) / present_value(b, before) - 1) for b in bonds]

    with_coupons = changes(_YIELD)
    change = with_coupons[-1]
    if new_yield / 100 > _YIELD:
        note = (
            f"Rates rise from 4% to {new_yield:g}%. The thirty-year 4% bond loses {-change:.0f}%."
        )
    elif new_yield / 100 < _YIELD:
        note = f"Rates fall from 4% to {new_yield:g}%. The thirty-year 4% bond gains {change:.0f}%."
    else:
        note = "Rates stay at 4%, and no price changes."
    return {"A bond that pays 4% a year": with_coupons, "A bond with no coupons": changes(0)}, note


def chapters() -> str:
    """The chapters under their parts, each with its own title and the reader's progress."""
    questions = yaml.safe_load(QUESTIONS.read_text(encoding="utf-8"))
    lessons = [p for p in pages() if p.file.suffix == ".ipynb" and p.file.parent == paths.BOOK]
    parts = [
        f"**{part}**\n\n" + "\n".join(_entry(page, questions) for page in group)
        for part, group in groupby(lessons, key=lambda page: page.part)
    ]
    forget = (
        '<p class="screen-only"><button type="button" class="ratebook-forget" '
        f'data-question="{_FORGET_QUESTION}" hidden>{_FORGET}</button></p>'
    )
    return "\n\n".join(['<div class="ratebook-chapters">', *parts, "</div>", forget])


def _entry(page: Page, questions: dict[str, str]) -> str:
    cells = json.loads(page.file.read_text(encoding="utf-8"))["cells"]
    headings = (line for cell in cells for line in "".join(cell["source"]).splitlines())
    title = next((line[2:] for line in headings if line.startswith("# ")), page.file.stem)
    count = sum("exercise" in cell["metadata"].get("tags", []) for cell in cells)
    progress = (
        f'<span class="ratebook-progress screen-only" data-chapter="{escape(page.file.stem)}" '
        f'data-words="{_DONE.format(count=count)}" hidden>'
        f'<progress max="{count}" aria-hidden="true"></progress><span></span></span>'
    )
    question = escape(questions.get(page.file.stem, ""), quote=False)
    return f"- [{title}]({page.file.name}) <span>{question}</span> {progress}"
