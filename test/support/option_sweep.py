"""Compiles and starts a seeded sample of the option sets that `configure` accepts. Use `make option-sweep`.

A set that fails is cut down to the options that matter, which is the rule that option_rules.py lacks.
CC names the compiler, and DUKTAPE_SOURCE_DIR the sources.
"""

import argparse
import random
import subprocess
import sys
import tempfile
from pathlib import Path

import builds
from duk_pool import paths, processes, toolchain
from duk_pool.duktape import option_rules
from duk_pool.duktape.amalgamation import Amalgamation
from duk_pool.duktape.locate import find_duktape
from duk_pool.errors import PoolError
from duk_pool.files import write_files
from duk_pool.formats import options

SCRIPT = r"""print((function () {
    function twice(f) { return function (x) { return f(f(x)); }; }
    var o = { list: [], text: '\u00e9' };
    for (var i = 0; i < 20; i++) { o.list.push(o['k' + i] = { i: i, owner: o }); }
    try { o.none.x; } catch (e) { o.text += e.name; }
    return JSON.stringify([twice(Math.sqrt)(16), o.k19.i, o.text.length, /b+/.exec('abbc')[0]]);
})());"""
OUTPUT = '[2,19,10,"bb"]\n'
SECONDS = 60
# The first needs a C++ compiler, and the second makes heap creation fail on purpose.
LEFT_OUT = ("DUK_USE_CPP_EXCEPTIONS", "DUK_USE_INJECT_HEAP_ALLOC_ERROR")
MACROS = [
    "DUK_USE_DEBUG_WRITE(level, file, line, func, message)=(void) 0",
    "DUK_USE_EXEC_TIMEOUT_CHECK(udata)=0",
    "DUK_USE_NATIVE_STACK_CHECK()=0",
    "DUK_USE_FATAL_HANDLER(udata, message)=abort()",
    "DUK_USE_GET_RANDOM_DOUBLE(udata)=0.5",
    "DUK_USE_DATE_GET_NOW(ctx)=0.0",
    "DUK_USE_DATE_GET_LOCAL_TZOFFSET(time)=0",
    "DUK_USE_GET_MONOTONIC_TIME(ctx)=0.0",
    "DUK_USE_EXTSTR_INTERN_CHECK(udata, text, length)=NULL",
    "DUK_USE_EXTSTR_FREE(udata, text)=(void) 0",
]
OTHER_FLAGS = [
    *(
        f"DUK_USE_{name}={n}"
        for name in ("STRTAB_MINSIZE", "STRTAB_MAXSIZE", "LITCACHE_SIZE")
        for n in (0, 32, 100, 512)
    ),
    *(
        f"DUK_USE_HOBJECT_{part}_MINGROW_{setting}"
        for part in ("ARRAY", "ENTRY")
        for setting in ("DIVISOR=0", "DIVISOR=2", "DIVISOR=32", "ADD=2", "ADD=8")
    ),
    *(f"DUK_USE_ALIGN_BY={n}" for n in (1, 4, 8)),
    *(f"DUK_ALLOC_POOL_{name}" for name in ("ALIGN=8", "CHECKED", "DIAGNOSTICS", "TRACK_HIGHWATER")),
    *(f"DUK_ALLOC_POOL_{name}" for name in ("BY_ADDRESS", "COLLECT_EARLY")),
]
ARENA = options.from_define("DUK_ALLOC_POOL_ARENA")
# Unless Duktape's alignment is given too, only the compiler can tell whether 4 is enough.
ALIGN_4 = {**options.from_define("DUK_ALLOC_POOL_ALIGN=4"), **options.from_define("DUK_USE_ALIGN_BY=4")}


def changes_of(amalgamation):
    """Each sets an option otherwise than in the sources."""
    flips = [
        {name: options.Option(state, "sweep")}
        for name in sorted(amalgamation.defaults)
        if name.startswith("DUK_USE_") and name not in LEFT_OUT
        for state in (True, False)
    ]
    return [*flips, ALIGN_4, *map(options.from_define, (*MACROS, *OTHER_FLAGS))]


def files_for(source, chosen):
    """None if the options are refused."""
    try:
        return builds.engine_of({**chosen, **ARENA}, source)
    except PoolError:
        return None


def failure_of(files, script=SCRIPT, output=OUTPUT):
    """What went wrong, or None."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_files({folder / name: content for name, content in {**files, "x.js": script}.items()})
        region = 220 << 10 if b'#include "ptrcomp_fixup.h"' in files["duk_config.h"] else 4 << 20
        parts = [name for name in files if name.endswith(".c")]
        flags = ["-O0", "-Werror=implicit-function-declaration", "-I.", f"-I{paths.MODULES}"]
        try:
            toolchain.compile_to(
                folder / "start",
                [*toolchain.host_compiler(), *flags, *parts, *builds.RUNNER_SOURCES, "-lm"],
                "",
                folder,
            )
            done = processes.run([str(folder / "start"), "--region", str(region), "x.js"], folder, SECONDS)
        except (PoolError, subprocess.TimeoutExpired) as error:
            return str(error)
    # Duktape's debug log can surround the output.
    is_right = done.returncode == 0 and output.encode() in done.stdout
    return None if is_right else f"status {done.returncode}: {done.stdout[-300:]} {done.stderr[-300:]}"


def accepted_sample(source, seed, change_count):
    """Some presets, and then random changes, of which those that are refused are left out."""
    chance = random.Random(seed)
    amalgamation = Amalgamation(source)
    presets = chance.choice([[], ["low_memory"], ["low_memory", "ptrcomp"], ["ptrcomp"]])
    chosen = options.merged(options.read_option_file(Path(name)) for name in presets)
    rom = options.read_option_file(Path("rom"))
    for change in [rom] * chance.randrange(2) + chance.sample(changes_of(amalgamation), change_count):
        if accepts(amalgamation, {**chosen, **change}):
            chosen.update(change)
    return chosen


def accepts(amalgamation, chosen):
    try:
        option_rules.check(option_rules.for_release({**chosen, **ARENA}, amalgamation), amalgamation)
    except PoolError:
        return False
    return True


def smallest_failing(source, chosen):
    step = len(chosen)
    while True:
        step = max(step // 2, 1)
        before, names = chosen, list(chosen)
        for start in range(0, len(names), step):
            fewer = {name: option for name, option in chosen.items() if name not in names[start : start + step]}
            files = files_for(source, fewer)
            if files and failure_of(files):
                chosen = fewer
        if step == 1 and chosen == before:
            return chosen


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0, help="of the first set")
    parser.add_argument("--sets", type=int, default=100)
    parser.add_argument("--changes", type=int, default=120, help="that are tried for each set")
    args = parser.parse_args()
    source = find_duktape(None)
    failed = 0
    for seed in range(args.seed, args.seed + args.sets):
        chosen = accepted_sample(source, seed, args.changes)
        if failure_of(files_for(source, chosen)):
            failed += 1
            cause = smallest_failing(source, chosen)
            print(f"seed {seed}:", *(f"{name}={option.value}" for name, option in cause.items()))
            print(failure_of(files_for(source, cause)), flush=True)
        else:
            print(f"seed {seed}: {len(chosen)} options build and start", flush=True)
    print(f"{args.sets - failed} passed, {failed} failed")
    return bool(failed)


if __name__ == "__main__":
    sys.exit(main())
