"""What the site adds to the theme: figures that suit a dark page, and the licences."""

import shutil
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx

from analysis import paths

# Black and white change places, and the original is laid on top as far as it has colour. A plain
# inversion would darken the orange and lighten the vermilion until they looked alike.
_DARK_FIGURES = """\
<svg width="0" height="0" style="position: absolute" aria-hidden="true">
<filter id="dark-figure" x="0" y="0" width="1" height="1" color-interpolation-filters="sRGB">
<feColorMatrix values="-.84 0 0 0 .92  0 -.84 0 0 .92  0 0 -.84 0 .92  0 0 0 1 0"/>
<feColorMatrix type="hueRotate" values="180" result="inverted"/>
<feColorMatrix in="SourceGraphic" type="saturate" values="0"/>
<feBlend in2="SourceGraphic" mode="difference"/>
<feColorMatrix values="0 0 0 0 0  0 0 0 0 0  0 0 0 0 0  2 2 2 0 -.35" result="colourful"/>
<feComposite in="SourceGraphic" in2="colourful" operator="in"/>
<feComposite in2="inverted"/>
</filter></svg>
<style>html[data-theme="dark"] .bd-content .bd-article
:is(div.cell_output img, img.verdict-figure, .ratebook-sliders > img,
.ratebook-sliders > .chart.vega-embed)
{ filter: url(#dark-figure); background: #fff; border-radius: 0; }</style>"""


def connect(app: Sphinx) -> None:
    app.connect("html-page-context", _add_dark_filter)
    app.connect("build-finished", _copy_licences)


def _add_dark_filter(app: Sphinx, page: str, _: str, context: dict[str, Any], __: Any) -> None:
    if "<img" in context.get("body", ""):
        context["body"] += _DARK_FIGURES


def _copy_licences(app: Sphinx, failure: Exception | None) -> None:
    if failure is None:
        folder = Path(app.outdir) / "_static" / "licences"
        shutil.copyfile(paths.ROOT / "LICENSE", folder / "ratebook.txt")
