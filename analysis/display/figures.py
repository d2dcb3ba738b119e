"""One figure style for the whole book."""

import base64
import io
import os
import warnings
from collections.abc import Mapping
from typing import Any

import matplotlib as mpl
import numpy as np
from IPython.display import display
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.font_manager import get_font_names
from matplotlib.rcsetup import cycler
from PIL import Image

from analysis.display.prose import say
from analysis.languages import Translator, current, translator
from analysis.languages.outputs import TWIN, TWINS_WANTED, relabelled

# Okabe and Ito's palette, which survives the common kinds of colour blindness.
BLUE, ORANGE, GREEN, RED, PURPLE, SKY, GREY, BLACK = (
    "#0072B2",
    "#E69F00",
    "#009E73",
    "#D55E00",
    "#CC79A7",
    "#56B4E9",
    "#8A8A8A",
    "#222222",
)
PALETTE = [BLUE, ORANGE, GREEN, RED, PURPLE, SKY, GREY, BLACK]

_WIDTH_INCHES = 6.4
_PIXELS_PER_INCH = 100
_CHINESE_FONTS = {"Noto Sans CJK SC", "Noto Sans CJK JP", "Microsoft YaHei", "PingFang SC"}
_STYLE: dict[Any, Any] = {
    "font.family": ["DejaVu Sans", *sorted(_CHINESE_FONTS.intersection(get_font_names()))[:1]],
    "font.size": 11,
    "text.parse_math": False,  # a dollar sign in a user's name is a dollar sign
    "axes.prop_cycle": cycler(color=PALETTE),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.titlesize": 11,
    "axes.titleweight": "bold",
    "axes.titlelocation": "left",
    "grid.color": "#E6E6E6",
    "legend.frameon": False,
    "legend.fontsize": 10,
    "lines.linewidth": 2,
}
_twin_translators: list[Translator] = []


def figure(rows: int = 1, columns: int = 1, height: float = 3.8, **options: Any) -> Any:
    """A figure and its axes in the book's style, as `pyplot.subplots` gives them."""
    mpl.rcParams.update(_STYLE)
    canvas = Figure(figsize=(_WIDTH_INCHES, height), layout="constrained")
    return canvas, canvas.subplots(rows, columns, **options)


def log_scale(axes: Any, which: str = "xy") -> None:
    """Make axes logarithmic, with plain numbers as tick labels."""
    for name in which:
        axes.set(**{f"{name}scale": "log"})
        axis = getattr(axes, f"{name}axis")
        axis.set_major_formatter(lambda value, _: f"{value:,g}")
        axis.set_minor_formatter("")


def png(canvas: Figure) -> bytes:
    """The figure as an image, at twice the size shown so that it stays sharp."""
    buffer = io.BytesIO()
    with warnings.catch_warnings(), relabelled(canvas, current()):
        # A user's label may need a font that the machine lacks. The tables still show it.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        pixels = _drawn(canvas, dpi=2 * _PIXELS_PER_INCH)
    Image.fromarray(pixels).convert("RGB").save(buffer, "png", compress_level=4)
    return buffer.getvalue()


def _drawn(canvas: Figure, dpi: float) -> np.ndarray:
    """The pixels that `savefig` would write. It draws a figure twice, and this only once."""
    own_dpi = canvas.dpi
    canvas.set_dpi(dpi)
    try:
        renderer = FigureCanvasAgg(canvas)
        renderer.draw()
        return np.asarray(renderer.buffer_rgba())
    finally:
        canvas.set_dpi(own_dpi)


def show_figure(canvas: Figure, alt: str, number: int | None = None, caption: str = "") -> None:
    """Show a figure, and its caption if it has a `number`.

    `alt` describes the figure for a reader who cannot see it. The caption, in Markdown, tells
    every reader what to notice in it.
    """
    picture(canvas, alt)
    if number is not None:
        show_caption(number, caption)


def picture(canvas: Figure, alt: str, richer_forms: Mapping[str, Any] | None = None) -> None:
    """Show an image with its alt text. A viewer that knows one of `richer_forms` shows that."""
    forms = {**picture_forms(canvas, alt), **(richer_forms or {})}
    metadata: dict[str, Any] = {"image/png": {"width": round(_WIDTH_INCHES * _PIXELS_PER_INCH)}}
    if _twin_translators:
        with relabelled(canvas, _twin_translators[0]) as labels:
            metadata[TWIN] = {"picture": picture_forms(canvas, alt)["image/png"], "labels": labels}
    display(forms, metadata=metadata, raw=True)


def draw_twins_if_wanted(chapter: str) -> None:
    """In a build of the site, `picture` draws each figure in Chinese as well."""
    _twin_translators[:] = [translator("zh", chapter)] if os.environ.get(TWINS_WANTED) else []


def picture_forms(canvas: Figure, alt: str) -> dict[str, Any]:
    """A figure as a notebook's output holds it: the image, and the text that stands for it."""
    image = base64.b64encode(png(canvas)).decode()
    return {"image/png": image, "text/plain": " ".join(alt.split())}


def show_caption(number: int, caption: str) -> None:
    say(
        f'<div class="ratebook-caption" id="figure-{number}">\n\n'
        f"**Figure {number}.** {' '.join(caption.split())}\n\n</div>"
    )
