"""Programs that need more than the C suites: memory checkers, threads, C++, WebAssembly and the examples."""

import gzip
import subprocess

import pytest

import builds
import c_suites
import sweeps
from builds import ALIGN_4, ARENA, ROOT, STANDALONE
from duk_pool import paths

PROGRAMS = ROOT / "test/allocator/programs"
POSIX = paths.MODULES / "duk_alloc_posix.c"
BUGS = ["overrun", "overrun-after-shrink", "write-after-free", "read-after-free", "reuse-without-release"]
BUGS += ["double-free", "realloc-after-free"]
PLACEMENTS = {
    "plain": [],
    "cache": [c_suites.BY_ADDRESS, c_suites.CACHE],
    "bounded": [ALIGN_4, *c_suites.BOUNDED_CACHE],
}
SWITCH_SETS = [
    [],
    [ARENA, ALIGN_4, *c_suites.BOUNDED_CACHE, "-DDUK_USE_HEAPPTR16", "-DDUK_USE_ROM_OBJECTS"],
    ["-DDUK_ALLOC_POOL_TRACK_WASTE", "-DDUK_ALLOC_POOL_DEBUG", "-DDUK_USE_HEAPPTR16"],
    [ARENA, "-DDUK_ALLOC_POOL_CHECKED", "-DDUK_ALLOC_POOL_VALGRIND"],
]


@pytest.mark.parametrize("compiler", ["gcc -std=c99 -O2", "clang -std=c99 -Os", "g++ -xc++ -Os", "clang++ -xc++ -O2"])
def test_no_warnings(tmp_path, compiler):
    for switches in SWITCH_SETS:
        command = [
            *compiler.split(),
            *builds.WARNINGS,
            STANDALONE,
            *switches,
            f"-I{ROOT}",
            "-c",
            *builds.PORTABLE_SOURCES,
            POSIX,
        ]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
        assert (done.returncode, done.stderr) == (0, "")


def test_freestanding_and_needing_only_memory_functions(tmp_path):
    flags = [
        "-O2",
        "-mcpu=cortex-m3",
        "-ffreestanding",
        "-nostdlib",
        "-r",
        STANDALONE,
        ARENA,
        "-DDUK_ALLOC_POOL_CHECKED",
    ]
    subprocess.run(
        ["arm-none-eabi-gcc", *flags, f"-I{ROOT}", *builds.PORTABLE_SOURCES, "-o", tmp_path / "all.o"], check=True
    )
    needed = subprocess.check_output(["arm-none-eabi-nm", "-uj", tmp_path / "all.o"], text=True).split()
    assert set(needed) <= {"memcpy", "memmove", "memset"}


def test_a_compiler_without_gnu_extensions_gets_working_code(tmp_path):
    portable = ["-O2", "-U__GNUC__", STANDALONE, ARENA, f"-I{ROOT}", "-c"]
    subprocess.run(["clang", *portable, *builds.PORTABLE_SOURCES], cwd=tmp_path, check=True)
    parts = [*c_suites.SUITES, *tmp_path.glob("*.o")]
    program = builds.compile_program(builds.host("clang"), tmp_path / "suites", ["-O1", STANDALONE, ARENA, *parts])
    assert builds.run(builds.host(), program).stdout == "all passed\n"


@pytest.mark.parametrize(
    ("compiler", "flag", "launcher", "report"),
    [
        ("gcc", "-fsanitize=address", [], "AddressSanitizer"),
        ("clang", "-fsanitize=address", [], "AddressSanitizer"),
        ("gcc", "-DDUK_ALLOC_POOL_VALGRIND", ["valgrind", "-q", "--error-exitcode=1"], "Invalid "),
    ],
    ids=["gcc-asan", "clang-asan", "valgrind"],
)
@pytest.mark.parametrize("switches", sweeps.cases(PLACEMENTS, usually=["plain", "bounded"]))
def test_memory_checkers_see_inside_the_region(tmp_path, compiler, flag, launcher, report, switches):
    arguments = ["-O1", flag, STANDALONE, ARENA, *PLACEMENTS[switches], PROGRAMS / "misuse.c", *builds.CORE]
    program = builds.compile_program(builds.host(compiler), tmp_path / "misuse", arguments)
    for place in ("pool", "arena") if switches == "plain" else ["arena"]:
        for bug in ["none", *BUGS]:
            done = subprocess.run([*launcher, program, place, bug], capture_output=True, text=True, check=False)
            assert (done.returncode != 0, report in done.stderr) == (bug != "none",) * 2, (place, bug, done.stderr)


def test_threads_under_thread_sanitizer(tmp_path):
    clang, flags = builds.host("clang"), ["-g", "-fsanitize=thread"]
    duktape = builds.duktape_object(clang, tmp_path, ["low_memory"], flags)
    parts = [PROGRAMS / "threads.c", *builds.PORTABLE_SOURCES, POSIX, duktape]
    program = builds.compile_program(clang, tmp_path / "threads", ["-O1", *flags, ARENA, *parts, "-pthread"])
    script = "for (var all = [], i = 0; i < 100; i++) { all.push({ n: '' + i }); }"
    script += "all.reduce(function (sum, item) { return sum + +item.n; }, 0)"
    # Older sanitizer runtimes cannot start under the address randomisation of newer kernels.
    done = subprocess.run(["setarch", "-R", program, script], capture_output=True, text=True, timeout=300, check=False)
    assert (done.returncode, done.stdout, done.stderr) == (0, "all passed\n", "")


@pytest.mark.parametrize(
    "flags",
    [["-std=c++11"], ["-std=c++17", ALIGN_4], ["-std=c++20", "-DDUK_ALLOC_POOL_CHECKED"]],
    ids=["11", "17", "20-checked"],
)
def test_the_cpp_header(tmp_path, flags):
    parts = ["-xc++", PROGRAMS / "cpp_pools.cpp", *builds.PORTABLE_SOURCES]
    arguments = [*flags, *builds.WARNINGS, *builds.SANITIZERS, STANDALONE, ARENA, *parts]
    program = builds.compile_program(builds.host("g++"), tmp_path / "cpp", arguments)
    assert builds.run(builds.host(), program).stdout == "all passed\n"


@pytest.mark.parametrize(
    ("name", "output"),
    [
        ("packet_buffers.c", "8 packets\n8 blocks of 256 bytes\n"),
        ("producer_consumer.c", "sum 5050\n"),
        ("containers.cpp", "3 messages, sum 5050\n"),
        (
            "why_it_failed.c",
            "radio: no 100 bytes, pools exhausted; largest free 32\n"
            "radio: no 300 bytes, larger than any block; largest free 32\n",
        ),
    ],
)
def test_example(tmp_path, name, output):
    switches = [STANDALONE, ARENA, "-DDUK_ALLOC_POOL_DIAGNOSTICS"]
    parts = [ROOT / "examples" / name, *builds.PORTABLE_SOURCES, POSIX]
    compiler = builds.host("gcc" if name.endswith(".c") else "g++")
    program = builds.compile_program(compiler, tmp_path / "example", [*builds.WARNINGS, *switches, *parts, "-pthread"])
    assert builds.run(compiler, program).stdout == output


def test_webassembly_replays_a_log_under_node(tmp_path, record_figure):
    module, log = builds.compile_wasm(tmp_path), tmp_path / "x.log"
    record_figure(f"WebAssembly module: {module.stat().st_size} bytes")
    log.write_bytes(gzip.decompress(builds.log_of("nmea").read_bytes()))

    def replay(region_bytes):
        command = ["node", ROOT / "examples/wasm/replay.mjs", module, log, str(region_bytes)]
        return subprocess.run(command, capture_output=True, text=True, check=False)

    assert replay(49152).stdout == "peak live bytes 36677\n"
    assert "out of memory" in replay(36000).stderr
