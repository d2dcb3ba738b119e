"""A figure with sliders as HTML, for the site and for the page of a run."""

import json
import subprocess
import sys
import tempfile
from contextlib import suppress
from functools import cache
from html import escape
from importlib import metadata
from typing import Any

from platformdirs import user_cache_path

from analysis import paths
from analysis.errors import InputError
from analysis.writing import write_atomically

_VEGA_LITE_VERSION = "5.21"
_BUNDLE = f"""\
import sys, vl_convert
sys.stdout.buffer.write(vl_convert.javascript_bundle(vl_version={_VEGA_LITE_VERSION!r}).encode())"""
_STILL = (
    "The figures with sliders are shown as still pictures, because vl-convert could not start. "
    "The usual cause is a limit on address space (ulimit -v). The sliders still work in JupyterLab."
)


def chart_in(data: dict[str, Any]) -> dict[str, Any] | None:
    """The Vega-Lite chart among the forms of an output, if a still picture stands beside it."""
    charts = [form for kind, form in data.items() if kind.startswith("application/vnd.vegalite.")]
    return charts[0] if charts and "image/png" in data else None


def sliders_html(data: dict[str, Any]) -> str:
    """A slider figure's still picture, with the chart that `sliders_script` puts in its place."""
    picture, alt = ("".join(data[kind]) for kind in ("image/png", "text/plain"))
    return (
        '<div class="ratebook-sliders">'
        f'<img src="data:image/png;base64,{escape(picture)}" alt="{escape(alt)}" width="640">'
        f"{json_script(chart_in(data))}</div>"
    )


def json_script(value: object) -> str:
    """Data for a page's script, in an element that no text inside the data can close."""
    text = json.dumps(value, separators=(",", ":")).replace("<", "\\u003c")
    return f'<script type="application/json">{text}</script>'


def licence_notice(name: str) -> str:
    """A library's licence as a comment, which has to travel with every copy of its script."""
    text = (paths.BOOK / "_static" / "licences" / f"{name}.txt").read_text(encoding="utf-8")
    return f"/*!\n{text}*/\n"


def sliders_script() -> str:
    """Vega, Vega-Lite and our own few lines, as one script that needs no network.

    The script is empty if this machine cannot bundle Vega, and the still pictures then stay.
    """
    if not _vega():
        return ""
    ours = (paths.BOOK / "_static" / "sliders.js").read_text(encoding="utf-8")
    # The function keeps the bundle's short names apart from those of the page's other scripts.
    return f"{licence_notice('vega')}(() => {{\n{_vega()}\n}})();\n{ours}"


@cache
def _vega() -> str:
    """Bundling takes two or three seconds, so the result is kept in the user's cache folder."""
    name = f"vega-lite-{_VEGA_LITE_VERSION}-from-{metadata.version('vl-convert-python')}.js"
    kept = user_cache_path("ratebook", appauthor=False) / name
    with suppress(OSError, UnicodeError):
        return kept.read_text(encoding="utf-8")
    # The bundler reserves over 16 GB of address space, and aborts its process if that is refused.
    with tempfile.TemporaryDirectory() as folder:  # takes any core dump
        command = [sys.executable, "-P", "-c", _BUNDLE]
        done = subprocess.run(command, cwd=folder, capture_output=True, check=False)
    if done.returncode:
        print(_STILL, file=sys.stderr)
        return ""
    script = done.stdout.decode()
    with suppress(InputError, OSError):  # Without a cache, the next run only takes longer.
        write_atomically(kept, script)
    return script
