"""The six commands of Duktape's own simulator."""

from __future__ import annotations

import argparse
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import DoesNotFitError, PoolError
from ..files import refuse_overwriting, write_files
from ..fitting import counts, replayer
from ..formats import pool_config
from ..formats.logs import Log
from ..formats.pool_config import Config
from ..formats.table import Table, exact_table
from ..reporters.replay_report import failure_text
from ..reporters.result import INSTALL_EXTRA, Result, can_draw
from .common import Context, add_command, add_keep_going, size

if TYPE_CHECKING:
    from .common import Commands

_TIGHT_CONFIG = "config_tight.json"
_FLAGS = {
    "--out-dir": "where config_tight.json and the graphs go",
    "--pool-config": "the pools, as JSON",
    "--alloc-log": "the log",
    "--out-pool-config": "where the result goes (default: standard output)",
}


def add_flags(parser: argparse.ArgumentParser, after_command: bool) -> None:
    """These flags go before or after the command; a default after it would undo one before it."""
    add = parser.add_argument_group("files of the old simulator's commands").add_argument
    for flag, meaning in _FLAGS.items():
        add(flag, type=Path, metavar="PATH", default=argparse.SUPPRESS if after_command else None, help=meaning)


def _require(args: argparse.Namespace, *flags: str) -> None:
    missing = [flag for flag in flags if getattr(args, flag[2:].replace("-", "_")) is None]
    if missing:
        raise PoolError(f"{args.command} needs {' and '.join(missing)}")


def _config_and_log(context: Context) -> tuple[Config, Log]:
    args = context.args
    _require(args, "--pool-config", "--alloc-log")
    refuse_overwriting(list(filter(None, [args.out_pool_config])), [args.alloc_log])
    return counts.read_configs([args.pool_config])[0], context.read_logs([args.alloc_log])[0]


def _proved(config: Config, log: Log) -> tuple[Table, replayer.Replay]:
    table = exact_table(pool_config.counts_of(config), pool_config.machine_of(config))
    run = replayer.watch(table, log)
    if run.failure:
        raise DoesNotFitError(failure_text(table, run))
    return table, run


def _deliver(context: Context, config: Config) -> Result:
    path = context.args.out_pool_config
    if path is None:
        return Result(config, pool_config.render(config).rstrip())
    write_files({path: pool_config.render(config)})
    return Result(config, f"wrote {path}: {config['total_bytes']} bytes")


def _simulate(context: Context) -> Result:
    _require(context.args, "--out-dir")
    config, log = _config_and_log(context)
    table, run = _proved(config, log)
    tight = counts.with_counts(config, [row.peak_used for row in run.rows])
    files = {_TIGHT_CONFIG: pool_config.render(tight)}
    if can_draw():
        from ..reporters.log_page import graphs  # noqa: PLC0415 (needs the extra)

        files.update((f"{name}.svg", picture) for name, picture in graphs(table, run).items())
    else:
        context.notes.append(f"drew no graphs, which need {INSTALL_EXTRA}")
    write_files({context.args.out_dir / name: text for name, text in files.items()})
    if context.args.out_pool_config:
        return _deliver(context, tight)
    return Result(tight, f"wrote {', '.join(files)} in {context.args.out_dir}")


def _tight_counts(context: Context) -> Result:
    config, log = _config_and_log(context)
    tight = counts.counts_without_borrowing(config, log)
    _proved(tight, log)
    if context.args.command == "tight_counts_borrow":
        tight = counts.counts_with_borrowing(tight, log)
    if context.args.out_dir:
        write_files({context.args.out_dir / _TIGHT_CONFIG: pool_config.render(tight)})
    return _deliver(context, tight)


def _subtract(context: Context) -> Result:
    return _deliver(context, counts.difference(*counts.read_configs(context.args.configs)))


def _maximum(context: Context) -> Result:
    return _deliver(context, counts.maximum(counts.read_configs(context.args.configs)))


def _for_memory(context: Context) -> Result:
    baseline, *applications = counts.read_configs([context.args.baseline, *context.args.applications])
    return _deliver(context, counts.counts_for_memory(context.args.memory, baseline, applications))


def register(commands: Commands) -> None:
    def add(name: str, run: Callable[[Context], Result], summary: str) -> argparse.ArgumentParser:
        parser = add_command(commands, name, run, f"old simulator: {summary}")
        add_flags(parser, after_command=True)
        return parser

    add_keep_going(add("simulate", _simulate, "write high-water counts and graphs"))
    add_keep_going(add("tight_counts_noborrow", _tight_counts, "the counts that never borrow"))
    add_keep_going(add("tight_counts_borrow", _tight_counts, "lower counts that fit by borrowing"))
    add("subtract_pool_counts", _subtract, "one config less another").add_argument("configs", nargs=2, type=Path)
    add("max_pool_counts", _maximum, "each pool's largest count").add_argument("configs", nargs="+", type=Path)
    parser = add("pool_counts_for_memory", _for_memory, "scale counts to a size")
    parser.add_argument("memory", type=size)
    parser.add_argument("baseline", type=Path)
    parser.add_argument("applications", nargs="+", type=Path)
