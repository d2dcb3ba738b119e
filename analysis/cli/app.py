"""The group of commands, and the exit code of each kind of failure."""

import codecs
import io
import sys
from contextlib import suppress
from importlib import import_module
from typing import Any

import click

from analysis import __version__
from analysis.cli.output import notice
from analysis.errors import InputError, NoSolutionError

# Each is a module here with a command of the same name. It imports its engines only when called.
_COMMANDS = (
    "verify",
    "run",
    "init",
    "build",
    "assign",
    "mark",
    "inspect",
    "risk",
    "bank",
    "immunize",
    "oas",
    "curve",
)
_PLAIN_SIGNS = str.maketrans({"≥": ">=", "≤": "<=", "−": "-", "×": "x"})


def _spelt_plainly(error: Any) -> tuple[str, int]:
    """What to print for characters that the terminal's encoding lacks."""
    text = error.object[error.start : error.end].translate(_PLAIN_SIGNS)
    return text.encode("ascii", "backslashreplace").decode(), error.end


class _Commands(click.Group):
    def main(self, *args: Any, **options: Any) -> Any:
        if isinstance(sys.stdout, io.TextIOWrapper):
            codecs.register_error("ratebook", _spelt_plainly)
            # Chinese names must survive a pipe on Windows, where the default is a legacy code page.
            encoding = None if sys.stdout.isatty() else "utf-8"
            sys.stdout.reconfigure(encoding=encoding, errors="ratebook")
        try:
            return super().main(*args, **options)
        except OSError as error:  # such as a full disk
            with suppress(OSError):
                notice(f"Error: The system could not read or write a file. {error}")
            # Python would otherwise try to write what is left as it exits, and complain again.
            for stream in (sys.stdout, sys.stderr):
                try:
                    stream.flush()
                except OSError:
                    with suppress(OSError):
                        stream.close()
            sys.exit(2)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        return getattr(import_module(f"analysis.cli.{cmd_name}"), cmd_name)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except (InputError, NoSolutionError) as error:
            for note in getattr(error, "__notes__", []):
                notice(note)
            notice(f"Error: {error}")
            ctx.exit(2 if isinstance(error, InputError) else 1)
        except click.UsageError as error:
            notice(f"Error: {' '.join(error.format_message().split())}")
            ctx.exit(2)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="ratebook")
def main() -> None:
    """Check five studies of interest-rate risk, rerun them, or bring your own numbers.

    Exit codes: 0 done; 1 a check failed or a problem has no solution; 2 bad input.
    """
