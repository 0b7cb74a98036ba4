"""A header from `tune --option-file rom` is only right for its engine, so each stored one must still have that."""

import shutil
import subprocess
from pathlib import Path

import pytest

import builds
import flash_builds
from duk_pool.files import write_files
from duk_pool.formats import header
from duk_pool.formats.defines import settings_in
from duk_pool.formats.option_checks import NO_SPEED_CHANGES, ProvedEngine
from duk_pool.formats.table import Machine, arena_table

STORED = builds.ROOT / "test/stored"
ROM = ("low_memory", "ptrcomp", "rom")
ENGINES = {
    "stock": (ROM[:2], ()),
    "rom": (ROM, ()),
    "rom without speed": ((*ROM, NO_SPEED_CHANGES), ()),
    "build": (ROM, ("build",)),
}
RECORDED = ("DUK_VERSION", "DUK_POOL_ENGINE")
FIRMWARE = [Path(__file__).with_name("tuned_firmware.c"), builds.RUNNER / "run_scripts.c"]


def files_of(engine):
    presets, traits = ENGINES[engine]
    return flash_builds.configure(presets, traits)


def run_with(folder, engine, stored_header, script):
    host = builds.host()
    objects = flash_builds.compile_folder([*host.compiler, "-O0"], folder, files_of(engine))
    shutil.copy(STORED / stored_header, folder / "pool_config.h")
    program = builds.compile_program(host, folder / "firmware", [*FIRMWARE, *objects])
    return builds.run(host, program, 0, *builds.copy_scripts(script, folder)).stdout.splitlines()


def test_the_rom_preset_allocates_as_release_f7b4ea5_did(tmp_path):
    """The digest is of every call and its result, and was taken with that release's own `configure`."""
    *printed, calls = run_with(tmp_path, "rom", "rom_f7b4ea5_nmea_no_margin.h", "nmea")
    assert printed == builds.stock_output(*builds.files_of("nmea")).splitlines()
    assert calls == "86256 calls, digest 0a5a3f00"


def test_a_header_of_release_085d7e5_holds_without_the_changes_for_speed(tmp_path):
    """That release made 153,333 calls. With the changes for speed there are 4% fewer, and of other sizes."""
    *printed, calls = run_with(tmp_path, "rom without speed", "rom_085d7e5_events.h", "events")
    assert printed == builds.stock_output(*builds.files_of("events")).splitlines()
    assert int(calls.split()[0]) == pytest.approx(153333, abs=10)


def compiled_with(folder, engine, text):
    write_files({folder / name: content for name, content in {**files_of(engine), "pool_config.h": text}.items()})
    return subprocess.run(
        ["gcc", "-fsyntax-only", "pool_config.h"], cwd=folder, capture_output=True, text=True, check=False
    )


@pytest.mark.parametrize(
    ("engine", "compiles", "advice"),
    [("rom", True, "does not record its engine"), ("build", False, "use the pool_config.h that build wrote")],
)
def test_a_header_that_does_not_record_its_engine_gets_advice(tmp_path, engine, compiles, advice):
    done = compiled_with(tmp_path, engine, (STORED / "rom_085d7e5_events.h").read_text())
    assert (done.returncode == 0) == compiles
    assert advice in done.stderr


@pytest.mark.parametrize("tuned_on", ENGINES)
def test_a_new_header_compiles_only_with_its_own_engine(tmp_path, tuned_on):
    files = files_of(tuned_on)
    version, engine = (settings_in(files["duktape.h"].decode("latin-1"), -1).get(name) for name in RECORDED)
    macros = {"DUK_USE_HEAPPTR16": True, "DUK_VERSION": version, "DUK_POOL_ENGINE": engine}
    text = header.render(arena_table(4096, Machine(8, 8)), [4096], "tune", [], ProvedEngine(macros, b""))
    for engine in ENGINES:
        done = compiled_with(tmp_path, engine, text)
        assert (done.returncode == 0) == (engine == tuned_on), done.stderr
        assert done.returncode == 0 or "this pool table was tuned" in done.stderr
