"""The built site as one PDF, printed by the system's Chromium."""

import io
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from pypdf import PdfReader

from analysis.errors import InputError, NoSolutionError
from analysis.publishing.single_page import PrintedBook
from analysis.writing import write_atomically

_BROWSERS = (
    "chromium",
    "chromium-browser",
    "google-chrome",
    "google-chrome-stable",
    "microsoft-edge",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
    "C:/Program Files/Google/Chrome/Application/chrome.exe",
    "C:/Program Files (x86)/Microsoft/Edge/Application/msedge.exe",
)
QUIET_FLAGS = (
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
)
_TIME_LIMIT = 600
_MOST_PRINTS = 4


def find_browser() -> str:
    """The browser that `RATEBOOK_BROWSER` names, or else the first Chromium found."""
    chosen = os.environ.get("RATEBOOK_BROWSER")
    for name in [chosen] if chosen else _BROWSERS:
        if found := shutil.which(name):
            return found
    raise InputError(
        "The PDF needs Chromium, Chrome or Edge. Install one (on Debian: apt install chromium), "
        "or set RATEBOOK_BROWSER to its path."
    )


def print_book(site: Path, browser: str, language: str = "en") -> Path:
    """Print the site's pages, in order, to `ratebook.pdf` inside it."""
    book = PrintedBook(site.resolve(), language)
    # Chromium cannot put page numbers into the contents, so each print takes them from the last.
    # A page break can move between two prints, so the numbers are checked against the result.
    numbers: dict[str, int] = {}
    for _ in range(_MOST_PRINTS):
        pdf = _printed(book.html(numbers), browser)
        listed, numbers = numbers, _page_numbers(pdf)
        if numbers == listed:
            break
    else:
        print("Some page numbers in the PDF's contents may be slightly off.", file=sys.stderr)
    write_atomically(site / "ratebook.pdf", pdf)
    return site / "ratebook.pdf"


def _page_numbers(pdf: bytes) -> dict[str, int]:
    """The page of each heading that the contents list."""
    reader = PdfReader(io.BytesIO(pdf))
    return {
        name.lstrip("/"): index + 1
        for name, place in reader.named_destinations.items()
        if name.lstrip("/").startswith("entry-")
        and (index := reader.get_destination_page_number(place)) is not None
    }


def _printed(html: str, browser: str) -> bytes:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        page, printed = Path(folder) / "book.html", Path(folder) / "book.pdf"
        page.write_text(html, encoding="utf-8")
        as_root = hasattr(os, "geteuid") and os.geteuid() == 0  # Chromium then has no sandbox
        command = [
            browser,
            "--headless",
            *QUIET_FLAGS,
            *(["--no-sandbox"] if as_root else []),
            f"--user-data-dir={folder}/profile",
            "--virtual-time-budget=120000",  # lets MathJax finish
            "--window-size=1200,900",  # wider than the text, so that it is not laid out for a phone
            "--no-pdf-header-footer",
            "--generate-pdf-document-outline",
            f"--print-to-pdf={printed}",
            page.as_uri(),
        ]
        try:
            done = subprocess.run(command, capture_output=True, timeout=_TIME_LIMIT, check=False)
        except subprocess.TimeoutExpired:
            raise NoSolutionError(f"The browser printed nothing in {_TIME_LIMIT} s.") from None
        if not printed.exists():
            reason = done.stderr.decode(errors="replace").strip()[-300:]
            raise NoSolutionError(f"The browser printed nothing: {reason}")
        return printed.read_bytes()
