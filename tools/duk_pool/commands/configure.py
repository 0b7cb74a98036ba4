"""duk-pool configure"""

from __future__ import annotations

import argparse
import functools
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from ..duktape.amalgamation import Amalgamation
from ..duktape.configured import EngineConfig
from ..duktape.locate import find_duktape
from ..errors import PoolError
from ..files import read_text
from ..firmware import output_folder
from ..firmware.folder import Folder, files_of
from ..formats import options
from ..image import FlashScripts, image_of
from ..paths import MODULES, ROOT, c_files
from ..reporters.result import Result
from .common import Context, add_command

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
    add = parser.add_argument_group("engine").add_argument
    add(
        "--source-directory",
        type=Path,
        metavar="DIR",
        help="Duktape's sources, as a folder or a release's archive (default: $DUKTAPE_SOURCE_DIR, else Debian's)",
    )
    add(
        "--option-file",
        action="append",
        default=[],
        type=Path,
        metavar="YAML",
        help=f"a file of options, or a preset such as low_memory or rom; later ones win ({default_options})",
    )
    add(
        "--fixup-file",
        action="append",
        default=[],
        type=Path,
        metavar="FILE",
        help="C text to add to duk_config.h, after the options",
    )
    # One list for both, because their order matters.
    flags = functools.partial(add, dest="flags", action="append", default=[])
    flags("-D", type=_define, metavar="NAME[=VALUE]", help="define an option; this overrides the option files")
    flags("-U", type=_undefine, metavar="NAME", help="undefine an option; this overrides the option files")


def options_of(args: argparse.Namespace, files: Sequence[Path]) -> options.Options:
    """The options of the files, overridden by -D and -U."""
    return options.merged([*map(options.read_option_file, files), *args.flags])


def _run(context: Context) -> Result:
    args = context.args
    source = find_duktape(args.source_directory)
    context.progress("configuring Duktape (with rom, this is slow the first time)", 0)
    fixups = [read_text(path, keep_bytes=True) for path in args.fixup_file]
    config = EngineConfig(Amalgamation(source), options_of(args, args.option_file), fixups)
    files = files_of(Folder(config, image_of(config, FlashScripts())))
    inputs = [*source.paths, *c_files(ROOT), *c_files(MODULES), *args.fixup_file]
    output_folder.write(args.output_directory, files, inputs, context.notes, replaces_foreign=True)
    data = {"output_directory": str(args.output_directory), "files": sorted(files)}
    return Result(data, f"wrote {args.output_directory}: compile its .c files, with it on the include path")


def register(commands: Commands) -> None:
    example = "--output-directory duktape --option-file low_memory --option-file ptrcomp -DDUK_ALLOC_POOL_ARENA"
    parser = add_command(commands, "configure", _run, "write Duktape and the allocator, ready to compile", example)
    parser.add_argument("--output-directory", required=True, type=Path, metavar="DIR", help="the folder to write")
    add_duktape_flags(parser, "default: none")
