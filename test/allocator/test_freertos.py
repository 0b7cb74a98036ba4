"""modules/freertos, on the real kernel on an emulated Cortex-M3."""

import pytest

import builds
import freertos_builds
import manual
from benchmarks import figures_of
from builds import ALIGN_4, ARENA, CORE, STANDALONE
from c_suites import BOUNDED_CACHE
from duk_pool import paths
from duk_pool.harness import targets
from freertos_builds import OUR_HEAP, OUR_PORT, compile_firmware

PROGRAMS = builds.ROOT / "test/allocator/freertos"
ALLOCATOR = ["-std=c99", *builds.WARNINGS, STANDALONE, ARENA, *CORE]
CONFIGURED = ["-DconfigAPPLICATION_ALLOCATED_HEAP=1", "-DconfigHEAP_CLEAR_MEMORY_ON_FREE=1"]
QUICK = "-O0"
CHECKED = [
    "-DDUK_ALLOC_POOL_CHECKED",
    *(paths.MODULES / f"duk_alloc_{name}.c" for name in ("checked", "diagnostics")),
]


def output_of(firmware, *arguments):
    return builds.run(freertos_builds.board(), firmware, *arguments, check=False).stdout


def assert_keeps_the_contract(folder, arguments, heap_name):
    firmware = compile_firmware(folder, [*arguments, PROGRAMS / "heap_contract.c"])
    assert output_of(firmware) == "passed\n"
    for wrong_free in ("twice", "foreign"):
        assert heap_name in output_of(firmware, wrong_free)


def test_heap_4_keeps_the_contract(tmp_path):
    assert_keeps_the_contract(tmp_path, [freertos_builds.heap_4(), *CONFIGURED], "heap_4.c")


@pytest.mark.parametrize("flags", [[], [*CHECKED, *CONFIGURED]], ids=["plain", "checked"])
def test_its_replacement_keeps_it_too(tmp_path, flags):
    assert_keeps_the_contract(tmp_path, [*ALLOCATOR, *OUR_HEAP, *flags], "heap_duk_pool.c")


def test_a_port_that_aligns_to_16_as_risc_v_does(tmp_path):
    (tmp_path / "portmacro.h").write_text(
        "#pragma GCC system_header\n#include_next <portmacro.h>\n"
        "#undef portBYTE_ALIGNMENT\n#define portBYTE_ALIGNMENT 16\n"
    )
    assert_keeps_the_contract(tmp_path, [*ALLOCATOR, *OUR_HEAP, ALIGN_4, QUICK], "heap_duk_pool.c")


def test_a_log_fits_where_heap_4_runs_out():
    [(figure, instructions)] = figures_of("freertos-42k").items()
    assert figure.endswith(": ours")
    assert instructions <= 320


def test_the_manuals_example_runs(tmp_path):
    example = manual.example_with("share_region", "c")
    main = "int main(void) { return !(share_region() && duk_alloc_freertos_wait(&shared, 100, 5)); }"
    (tmp_path / "example.c").write_text(f"{example}\n{main}\n")
    firmware = compile_firmware(tmp_path, [*ALLOCATOR, *OUR_HEAP, *OUR_PORT, tmp_path / "example.c", QUICK])
    assert builds.run(freertos_builds.board(), firmware, check=False).returncode == 0


def test_a_heap_by_address_keeps_the_contract(tmp_path):
    """A folder from `build` has these switches."""
    flags = [ALIGN_4, *BOUNDED_CACHE, QUICK]
    assert_keeps_the_contract(tmp_path, [*ALLOCATOR, *OUR_HEAP, *flags], "heap_duk_pool.c")


def test_the_heap_protector_is_refused_by_name(tmp_path):
    with pytest.raises(RuntimeError, match="has no heap protector"):
        compile_firmware(tmp_path, [STANDALONE, ARENA, OUR_HEAP[0], "-DconfigENABLE_HEAP_PROTECTOR=1"])


@pytest.mark.parametrize(
    "kernel_flags",
    [
        ["-DconfigSUPPORT_STATIC_ALLOCATION=1", "-DINCLUDE_vTaskSuspend=1"],
        ["-DconfigTICK_TYPE_WIDTH_IN_BITS=TICK_TYPE_WIDTH_16_BITS"],
    ],
    ids=["static", "dynamic with 16-bit ticks"],
)
def test_trying_timed_and_blocking_allocation(tmp_path, kernel_flags):
    firmware = compile_firmware(
        tmp_path, [*ALLOCATOR, *OUR_HEAP, *OUR_PORT, PROGRAMS / "waiting.c", QUICK], kernel_flags
    )
    assert output_of(firmware) == "passed\n"
    assert "port.c" in output_of(firmware, "interrupt")


def test_duktape_in_one_task_and_packets_in_another(tmp_path):
    duktape = builds.duktape_object(targets.cortex_m3(), tmp_path, builds.COMPRESSED, ["-O1"])
    allocator = [ARENA, *(tmp_path / path.name for path in CORE)]
    firmware = compile_firmware(tmp_path, [duktape, *allocator, *OUR_HEAP, *OUR_PORT, PROGRAMS / "two_tasks.c"])
    (script,) = builds.copy_scripts("nmea", tmp_path)
    stock = builds.stock_output(tmp_path / script)
    assert output_of(firmware, script) == f"{stock}passed\n"
