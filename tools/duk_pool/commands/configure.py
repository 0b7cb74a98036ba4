"""duk-pool configure"""

from __future__ import annotations

import argparse
import functools
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from .. import sources
from ..engine import options
from ..engine.configure import ALLOCATOR_FILES, configured_files
from ..errors import PoolError
from ..files import refuse_overwriting, write_files
from .common import Context, Result, add_command

if TYPE_CHECKING:
    from .common import Commands


def _define(text: str) -> options.Options:
    try:
        return options.from_define(text)
    except PoolError as error:
        raise argparse.ArgumentTypeError(str(error)) from error


def _undefine(name: str) -> options.Options:
    return {name: options.Option(False, "-U")}


def add_duktape_flags(parser: argparse.ArgumentParser, default_options: str) -> None:
    add = parser.add_argument
    add(
        "--source-directory",
        type=Path,
        metavar="DIR",
        help="Duktape: a folder, or the release's archive (default: $DUKTAPE_SOURCE_DIR, else Debian's)",
    )
    add(
        "--option-file",
        action="append",
        default=[],
        type=Path,
        metavar="YAML",
        help=f"a file, or the name of a profile such as low_memory, ptrcomp or rom; later ones win ({default_options})",
    )
    add("--fixup-file", action="append", default=[], type=Path, metavar="FILE", help="C text to add after the options")
    # One list for both, because their order matters.
    flags = functools.partial(add, dest="flags", action="append", default=[])
    flags("-D", type=_define, metavar="NAME[=VALUE]", help="define, over the files")
    flags("-U", type=_undefine, metavar="NAME", help="undefine, over the files")


def options_of(args: argparse.Namespace, files: Sequence[Path]) -> options.Options:
    """Those of the files, and then -D and -U."""
    return options.merged([*map(options.read_option_file, files), *args.flags])


def _run(context: Context) -> Result:
    args = context.args
    source = sources.find_duktape(args.source_directory)
    files = configured_files(source, options_of(args, args.option_file), args.fixup_file)
    outputs = {args.output_directory / name: content for name, content in files.items()}
    refuse_overwriting(list(outputs), [*source.paths, *ALLOCATOR_FILES, *args.fixup_file])
    write_files(outputs)
    data = {"output_directory": str(args.output_directory), "files": sorted(files)}
    return Result(data, f"wrote {args.output_directory}: compile its .c files, with it on the include path")


def register(commands: Commands) -> None:
    example = "--output-directory duktape --option-file low_memory --option-file ptrcomp -DDUK_ALLOC_POOL_ARENA"
    parser = add_command(commands, "configure", _run, "write Duktape and the allocator, ready to compile", example)
    parser.add_argument("--output-directory", required=True, type=Path, metavar="DIR")
    add_duktape_flags(parser, "default: none")
