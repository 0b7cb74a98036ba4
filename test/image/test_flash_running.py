"""Scripts and built-ins in flash behave as on stock Duktape. `make flash-matrix` adds more platforms."""

import dataclasses
import functools
import re
from pathlib import Path

import pytest

import builds
import flash_builds
from duk_pool.image import Script
from flash_builds import (
    BIG_ENDIAN,
    CHECKED,
    CORTEX_M3,
    HOST,
    PRESETS,
    STANDARD,
    STOCK,
    UNCOMPRESSED,
    Platform,
    compiler,
)

SCRIPTS = Path(__file__).with_name("js")
PLATFORMS = {"cortex-m3": CORTEX_M3, "big-endian": BIG_ENDIAN, "checked": CHECKED}
SMALL_FIELDS = [f"DUK_USE_{name}" for name in ("REFCOUNT16", "STRHASH16", "STRLEN16", "BUFLEN16", "OBJSIZES16")]
MORE_PLATFORMS = {
    "m3-uncompressed": dataclasses.replace(CORTEX_M3, presets=UNCOMPRESSED),
    "m3-aligned-8": dataclasses.replace(CORTEX_M3, presets=[*PRESETS, "DUK_USE_ALIGN_BY=8"]),
    "m3-unpacked": dataclasses.replace(CORTEX_M3, presets=[*PRESETS, "-UDUK_USE_PACKED_TVAL"]),
    "m0": Platform(builds.cortex_m0, ["-Os"]),
    "riscv": Platform(builds.riscv32, ["-O2"]),
    "big-endian-uncompressed": dataclasses.replace(BIG_ENDIAN, presets=UNCOMPRESSED),
    "big-endian-integers": dataclasses.replace(BIG_ENDIAN, presets=[*PRESETS, "DUK_USE_FASTINT"]),
    "big-endian-dense-hash": dataclasses.replace(BIG_ENDIAN, presets=[*PRESETS, "DUK_USE_STRHASH_DENSE"]),
    "gcc-optimised": Platform(compiler("gcc"), ["-O2", "-flto"]),
    "clang-optimised": Platform(compiler("clang"), ["-O2"], UNCOMPRESSED),
    "stock-options": dataclasses.replace(HOST, presets=["rom"]),
    "integers": dataclasses.replace(HOST, presets=[*UNCOMPRESSED, "DUK_USE_FASTINT"]),
    "aligned-4": dataclasses.replace(HOST, presets=[*PRESETS, "DUK_USE_ALIGN_BY=4"]),
    "small-fields": dataclasses.replace(HOST, presets=[*UNCOMPRESSED, "-UDUK_USE_REFCOUNT32", *SMALL_FIELDS]),
    "no-counts": dataclasses.replace(HOST, presets=[*UNCOMPRESSED, "-UDUK_USE_REFERENCE_COUNTING"]),
    "cloned-global": dataclasses.replace(
        HOST, presets=[*UNCOMPRESSED, "-UDUK_USE_ROM_GLOBAL_INHERIT", "DUK_USE_ROM_GLOBAL_CLONE"]
    ),
    "debugger": dataclasses.replace(
        HOST, presets=[*UNCOMPRESSED, "DUK_USE_DEBUGGER_SUPPORT", "DUK_USE_INTERRUPT_COUNTER"]
    ),
}
PLATFORMS.update(MORE_PLATFORMS if flash_builds.IS_WIDE else {})
on_each_platform = pytest.mark.parametrize("platform", PLATFORMS.values(), ids=PLATFORMS)

WORKLOADS = {
    **{name: builds.files_of(name) for name in builds.EIGHT_SCRIPTS},
    **flash_builds.LIBRARIES,
}
# What the arena alone needs, with about a tenth to spare.
M3_REGIONS = {"telemetry": 26000, "events": 14000, "nmea": 18000, "phases": 38000, "templates": 26000}
M3_REGIONS |= {"packets": 26000, "routing": 33000, "statechart": 31000, "mustache": 11000, "underscore": 52000}
TEST_SCRIPTS = [SCRIPTS / name for name in ("language.js", "built_ins.js")]
MODULE = Script("lib/add.js", "exports.add = function (n) { return require(module.id) + n; }; // unended", True)


@pytest.fixture(scope="module")
def program_for(tmp_path_factory):
    """One program a platform, with all the scripts in its flash."""
    paths = dict.fromkeys([*(path for paths in WORKLOADS.values() for path in paths), *TEST_SCRIPTS])
    scripts = [*map(flash_builds.script_of, paths), MODULE, Script("empty.js", "")]
    programs = {}

    def find(platform):
        if id(platform) not in programs:
            folder = tmp_path_factory.mktemp("flash")
            is_in_ram = platform in (STOCK, STANDARD)
            if is_in_ram:
                for path in TEST_SCRIPTS:
                    (folder / path.name).write_bytes(path.read_bytes())
            programs[id(platform)] = platform.build(folder, scripts=[] if is_in_ram else scripts)
        return programs[id(platform)]

    return find


@functools.cache
def stock_output(workload):
    return builds.stock_output(*WORKLOADS[workload])


def facts_of(program, with_calls):
    (program.path.parent / "list.js").write_text(f"listBuiltIns({int(with_calls)})")
    rows = [line.split("\t") for line in program.output("built_ins.js", "list.js").splitlines()]
    return {(path, aspect): what for path, aspect, what in rows}


def assert_only_documented_differences(stock, in_flash):
    """docs/engine.rst lists this one."""
    assert len(stock) > 3000
    assert re.fullmatch(r"[\w.]+:get", in_flash["globalThis.Duktape.env", "get"])
    expected = {fact: what for fact, what in stock.items() if "Duktape.env" not in fact[0]}
    assert {fact: what for fact, what in in_flash.items() if "Duktape.env" not in fact[0]} == expected


@on_each_platform
def test_workloads_and_libraries_print_as_on_stock_duktape(program_for, platform):
    program = program_for(platform)
    for workload, paths in WORKLOADS.items():
        size = M3_REGIONS[workload] if platform is CORTEX_M3 else program.region_bytes
        output = dataclasses.replace(program, region_bytes=size).output(*(path.name for path in paths))
        assert output == stock_output(workload) != ""


@on_each_platform
def test_the_language_is_as_in_ram(program_for, platform):
    expected = program_for(STOCK).output("language.js")
    assert "identifier 'consoel' undefined language.js" in expected
    assert program_for(platform).output("language.js").splitlines() == expected.splitlines()


@on_each_platform
def test_built_ins_have_the_values_and_attributes_of_those_in_ram(program_for, platform):
    assert_only_documented_differences(*(facts_of(program_for(each), False) for each in (STOCK, platform)))


def test_built_in_functions_do_what_those_in_ram_do(program_for):
    stock, in_flash = (facts_of(program_for(each), True) for each in (STANDARD, HOST))
    assert sum(aspect.startswith("call") for _, aspect in stock) > 2500
    assert_only_documented_differences(stock, in_flash)


@pytest.mark.parametrize(
    "text",
    [
        "print(Object.prototype.hasOwnProperty.call(this, 'Math'), this.propertyIsEnumerable('Math'))",
        "print(JSON.stringify(Object.getOwnPropertyDescriptor(this, 'NaN')))",
        "print(delete this.Math, typeof Math, delete undefined)",
        "print(delete Math, typeof Math)",
        "Object.defineProperty(this, 'Math', { enumerable: true }); print(Math.PI)",
        "print(Reflect.defineProperty(this, 'undefined', { value: 1 }), undefined)",
        "print(Object.getOwnPropertyNames(this).sort())",
        "print(Object.getPrototypeOf(this) === Object.prototype)",
        "Object.setPrototypeOf(this, { inherited: 1 }); print(inherited, Math.PI)",
        "Object.freeze(this); Math = 1; print(Math.PI)",
    ],
)
def test_the_global_object_owns_the_built_in_names(program_for, text):
    assert program_for(CHECKED).output_of_text(text) == program_for(STOCK).output_of_text(text) != ""


@pytest.mark.parametrize(("platform", "machine"), [(CORTEX_M3, "ll p.* arm32"), (BIG_ENDIAN, "bb p.* ppc32")])
def test_duktape_env_describes_the_target(program_for, platform, machine):
    assert re.match(machine, program_for(platform).output_of_text("print(Duktape.env)"))


def test_a_module_is_a_function_and_no_script(program_for):
    program = program_for(CHECKED)
    text = """var exported = {};
        moduleInFlash('lib/add.js')(exported, Number, { id: '40' });
        print(exported.add(2), moduleInFlash('empty.js'), moduleInFlash('add.js'));"""
    assert program.output_of_text(text) == "42 undefined undefined\n"
    assert program.run("lib/add.js").stdout == "duk-run: lib/add.js: cannot read the file\n"


@pytest.mark.parametrize("platform", [CHECKED, HOST, BIG_ENDIAN], ids=["checked", "host", "big-endian"])
def test_these_platforms_would_catch_a_store_to_flash(program_for, platform):
    program = program_for(platform)
    (program.path.parent / "poke.js").write_text("poke({}); print('heap'); poke(Math); print('flash')")
    done = program.run("poke.js")
    assert done.returncode != 0
    assert re.findall(r"(?m)^(heap|flash)$", done.stdout) == ["heap"]


def test_the_empty_script_runs_in_under_3_kib_on_the_cortex_m3(program_for):
    assert dataclasses.replace(program_for(CORTEX_M3), region_bytes=2900).output("empty.js") == ""
    assert dataclasses.replace(program_for(CORTEX_M3), region_bytes=1500).run("empty.js").returncode != 0


def test_each_recursion_stops_within_the_documented_stack_on_the_cortex_m3(tmp_path, record_figure):
    script = flash_builds.script_of(SCRIPTS / "recursions.js")
    program = CORTEX_M3.link(
        tmp_path, flash_builds.configure(scripts=[script]), Path(__file__).with_name("programs") / "flash_stack.c"
    )
    stacks = {}
    for kind in re.findall(r"(?m)^    (\w+): function", script.text):
        (tmp_path / "kind.js").write_text(f"recurse('{kind}')")
        error, stack = program.output(script.name, "kind.js").splitlines()
        assert error == "RangeError", kind
        stacks[kind] = int(stack.removeprefix("stack: "))
    record_figure(f"C stack at the flash preset's limits: {stacks}")
    assert stacks.pop("regexpMatch") <= 34 << 10
    assert 24 << 10 < max(stacks.values()) <= 32 << 10
