"""duk-pool configure"""

from __future__ import annotations

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from .. import options, sources
from ..configure import ALLOCATOR_FILES, configured_files
from ..files import refuse_overwriting, write_files
from .common import Context, Result, add_command

if TYPE_CHECKING:
    from .common import Commands


def add_duktape_flags(parser: argparse.ArgumentParser, default_options: str) -> None:
    parser.add_argument(
        "--source-directory", type=Path, metavar="DIR", help="Duktape (default: $DUKTAPE_SOURCE_DIR, else Debian's)"
    )
    parser.add_argument(
        "--option-file",
        action="append",
        default=[],
        type=Path,
        metavar="YAML",
        help=f"a file, or one of the profiles low_memory, ptrcomp and rom; later ones win ({default_options})",
    )


def _run(context: Context) -> Result:
    args = context.args
    source = sources.find_duktape(args.source_directory)
    flags = [
        options.from_define(text) if defines else {text: options.Option(False, "-U")} for defines, text in args.flags
    ]
    files = configured_files(
        source, options.merged([*map(options.read_option_file, args.option_file), *flags]), args.fixup_file
    )
    outputs = {args.output_directory / name: content for name, content in files.items()}
    refuse_overwriting(list(outputs), [source / "duk_config.h", *ALLOCATOR_FILES, *args.fixup_file])
    write_files(outputs)
    data = {"output_directory": str(args.output_directory), "files": sorted(files)}
    return Result(data, f"wrote {args.output_directory}: compile its .c files, with it on the include path")


def register(commands: Commands) -> None:
    example = "--output-directory duktape --option-file low_memory --option-file ptrcomp -DDUK_ALLOC_POOL_ARENA"
    parser = add_command(commands, "configure", _run, "write Duktape and the allocator, ready to compile", example)
    add = parser.add_argument
    add("--output-directory", required=True, type=Path, metavar="DIR")
    add_duktape_flags(parser, "default: none")
    add("--fixup-file", action="append", default=[], type=Path, metavar="FILE", help="C text to add after the options")
    for flag, defines, metavar in (("-D", True, "NAME[=VALUE]"), ("-U", False, "NAME")):
        add(
            flag,
            dest="flags",
            action="append",
            default=[],
            type=lambda text, defines=defines: (defines, text),
            metavar=metavar,
            help=f"{'define' if defines else 'undefine'} an option, over the files",
        )
