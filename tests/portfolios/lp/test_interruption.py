"""Ctrl-C ends a search that would otherwise run for a minute, and leaves nothing running."""

import _thread
import signal
import subprocess
import threading

import pytest

from analysis.portfolios import solve
from tests.portfolios.lp.test_solver import market_split, workshop


@pytest.fixture
def ctrl_c():
    """A job that was started in the background ignores Ctrl-C, unless it asks for it."""
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, inherited)


def test_an_interrupt_ends_the_search_and_its_process(monkeypatch, ctrl_c):
    children = []

    class Watched(subprocess.Popen):
        def __init__(self, *args, **kwargs):
            super().__init__(*args, **kwargs)
            children.append(self)
            threading.Timer(0.5, _thread.interrupt_main).start()

    monkeypatch.setattr(subprocess, "Popen", Watched)
    with pytest.raises(KeyboardInterrupt):
        solve(market_split(), time_limit=60)
    (child,) = children
    assert child.wait(timeout=30) != 0
    assert solve(workshop()).objective == pytest.approx(37)
