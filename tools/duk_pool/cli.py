"""Parses the command line, runs a command, and turns its result or its error into output and an exit status."""

from __future__ import annotations

import argparse
import importlib
import io
import json
import os
import signal
import sys
from collections.abc import Sequence

from . import __version__, cache
from .commands import legacy
from .commands.common import Context
from .errors import DoesNotFitError, PoolError
from .progress import terminal_progress
from .reporters.result import Result

# The module of each command, in the order of the help.
_MODULES = {
    "run": "run_command",
    **{name: name for name in ("build", "tune", "profile", "stats", "fit", "replay", "report", "configure")},
}
_SIGNAL_STATUS = 128
# Windows has no such signal, but its shells know the status.
_SIGPIPE = 13
_WORKFLOW = """\
to see what scripts print:
  duk-pool run app.js

to find the heap that scripts need, by running them on the real engine:
  duk-pool build app.js --output-directory firmware/js
  duk-pool tune app.js --target cortex-m3 --header pool_config.h
  duk-pool profile app.js --out profile.html

to size the pools from an allocation log that the device recorded:
  duk-pool stats uart.log
  duk-pool fit uart.log --header pool_config.h
  duk-pool replay tomorrow.log --pool-config pool_config.h
  duk-pool report uart.log --pool-config pool_config.h --out report.html

to get a low-memory Duktape that you compile yourself:
  duk-pool configure --output-directory duktape --option-file low_memory \\
      --option-file ptrcomp -DDUK_ALLOC_POOL_ARENA

Write a size as 65536, 64K or 64KiB. The exit status is 0 on success, 1 if the
scripts or logs do not fit, and 2 if the input is wrong or a tool is missing.
"""


def new_parser(first_word: str = "") -> argparse.ArgumentParser:
    """If the first word names a command, only that one is loaded, so that it starts sooner."""
    parser = argparse.ArgumentParser(
        prog="duk-pool",
        description="Finds how much RAM your Duktape scripts need, and builds them into firmware.",
        epilog=_WORKFLOW,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"duk-pool {__version__}")
    parser.add_argument("--json", action="store_true", help="print the result as JSON")
    legacy.add_flags(parser, after_command=False)
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name in [_MODULES[first_word]] if first_word in _MODULES else [*_MODULES.values(), "legacy"]:
        importlib.import_module(f".commands.{name}", __package__).register(commands)
    return parser


def _say(message: str) -> None:
    print(f"duk-pool: {message}", file=sys.stderr)


def _run(args: argparse.Namespace) -> tuple[Result, int]:
    notes: list[str] = []
    try:
        with terminal_progress() as progress:
            result: Result = args.run(Context(args, progress, notes))
    except PoolError as error:
        return Result({"error": str(error)}, "", str(error)), error.exit_status
    except BrokenPipeError:
        raise
    except (MemoryError, OSError) as error:
        message = str(error) or "this machine has too little memory"
        return Result({"error": message}, "", message), PoolError.exit_status
    finally:
        for note in (*cache.take_notes(), *notes):
            _say(note)
    return result, DoesNotFitError.exit_status if result.failure else 0


def main(argv: Sequence[str] | None = None) -> int:
    words = sys.argv[1:] if argv is None else argv
    args = new_parser(*words[:1]).parse_args(words)
    # A signal becomes an exception, so that temporary files are removed and child processes are ended.
    for name in ("SIGTERM", "SIGHUP", "SIGBREAK"):
        # Under nohup, a hang-up must stay ignored.
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) != signal.SIG_IGN:
            signal.signal(getattr(signal, name), lambda number, _frame: sys.exit(_SIGNAL_STATUS + number))
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        result, status = _run(args)
        if args.json or result.text:
            print(json.dumps(result.data, indent=2) if args.json else result.text, flush=True)
    except KeyboardInterrupt:
        _say("interrupted")
        return _SIGNAL_STATUS + signal.SIGINT
    except BrokenPipeError:
        # The flush at exit would fail again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _SIGNAL_STATUS + _SIGPIPE
    if result.failure:
        _say(result.failure)
    return status
