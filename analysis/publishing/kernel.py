"""A Jupyter kernel in the interpreter that runs ratebook."""

import os
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path
from typing import Any

import zmq
from jupyter_client.kernelspec import KernelSpec, KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from jupyter_core.utils import ensure_event_loop, run_sync
from traitlets.config import Config

from analysis import paths
from analysis.languages.outputs import TWINS_WANTED


class _OwnInterpreter(KernelSpecManager):
    """Ignores the registered kernels, since the one called python3 may be any environment."""

    preload: Sequence[str] = ()

    def get_kernel_spec(self, kernel_name: str) -> KernelSpec:
        # -P keeps a user's own analysis.py, in the working folder, from hiding the package.
        program = [sys.executable, "-P", "-m", "analysis.publishing.kernel_process"]
        options = [
            "--HistoryManager.enabled=False",
            "--log-level=CRITICAL",  # Cells report their errors elsewhere.
        ]
        return KernelSpec(
            argv=[*program, ",".join(self.preload), "-f", "{connection_file}", *options],
            language="python",
            metadata={"supported_encryption": ["curve"]} if _kernel_can_encrypt() else {},
        )


def _kernel_can_encrypt() -> bool:
    """An older ipykernel never answers a client that encrypts, so the run would hang."""
    major, minor = version("ipykernel").split(".")[:2]
    return (int(major), int(minor)) >= (7, 3)


class Kernel(AsyncKernelManager):
    """Remembers its client, which papermill leaves open when it is handed a running kernel."""

    last_client: Any = None

    def client(self, **options: Any) -> Any:
        self.last_client = super().client(**options)
        return self.last_client


@contextmanager
def started_kernel(
    preload: Sequence[str] = (), folder: Path | None = None, twin_figures: bool = False
) -> Iterator[Kernel]:
    """A kernel that works in `folder`, and imports `preload` while the caller does other work.

    With `twin_figures`, a chapter draws each of its figures in Chinese as well.
    """
    specs = _OwnInterpreter()
    specs.preload = preload
    # "auto" is an error, and no fallback, where ZeroMQ was built without encryption.
    encryption = "auto" if zmq.has("curve") else "disabled"
    config = Config({"KernelManager": {"transport_encryption": encryption}})
    if sys.platform == "win32":  # ZeroMQ cannot wait on the event loop that Windows has by default.
        ensure_event_loop(prefer_selector_loop=True)
    kernel = Kernel(kernel_spec_manager=specs, config=config)
    # An empty IPython profile, so that a user's start-up files cannot change a result.
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        environment = own_environment() | {"IPYTHONDIR": profile}
        environment[TWINS_WANTED] = "yes" if twin_figures else ""
        run_sync(kernel.start_kernel)(env=environment, cwd=folder)
        try:
            yield kernel
        finally:
            if kernel.last_client:
                kernel.last_client.stop_channels()
            if kernel.has_kernel:
                run_sync(kernel.shutdown_kernel)(now=True)


def own_environment() -> dict[str, str]:
    """The variables under which a child process finds this very copy of the package."""
    if paths.PACKAGE.parent != paths.ROOT:
        return dict(os.environ)
    search_path = [str(paths.ROOT), os.environ.get("PYTHONPATH")]  # a checkout, installed or not
    return os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, search_path))}


def worker_count() -> int:
    """How many kernels to run at once. Each may take a gigabyte."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, 4)
