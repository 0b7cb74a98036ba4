"""Runs benchmarks and prints their figures. `make bench` sets up the module path."""

from __future__ import annotations

import argparse
import json
import tempfile
from collections.abc import Callable
from pathlib import Path

import builds
import built_ram
import compaction_cost
import cortex_m
import disturbed
import fit_speed
import host_calls
import kernel_heaps
import over_floor
import polyfill_flash
import profile_cost
import ram
import scaling
import sizing_speed
import soak
import tuned_ram
import whole_firmware
import whole_scripts
from subjects import Figures


def main() -> None:
    benchmarks: dict[str, Callable[[Path], Figures]] = {
        "ram": ram.ratios,
        "scaling": scaling.other_loads,
        "built": built_ram.built_bytes,
        "programs": lambda folder: whole_firmware.programs(folder, whole_firmware.PROGRAMS),
        "later-programs": lambda folder: whole_firmware.programs(folder, whole_firmware.LATER_PROGRAMS),
        "typescript": lambda folder: whole_firmware.programs(folder, whole_firmware.TYPED_PROGRAMS),
        "firmware": lambda folder: whole_firmware.whole(folder, whole_firmware.COMPARED),
        "stripped": lambda folder: whole_firmware.stripped(folder, ["baseline", *whole_firmware.COMPARED]),
        "tuned": lambda folder: tuned_ram.tuned_bytes(folder, ["nmea"] if args.quick else builds.SHARED_SCRIPTS),
        "disturbed": disturbed.passing_runs,
        "compaction": compaction_cost.costs,
        "floor": over_floor.ratios,
        "start-up": whole_scripts.start_up_bytes,
        "instructions": lambda folder: host_calls.instructions(folder, args.guests),
        "times": lambda folder: host_calls.times(folder, args.guests),
        "m3": cortex_m.replays,
        "worst": lambda folder: cortex_m.worst_cases(folder, args.quick),
        "flash": cortex_m.code_size,
        "scripts": lambda folder: whole_scripts.by_allocator(folder, args.guests),
        "compression": whole_scripts.compression,
        "rom": whole_scripts.rom_lookup,
        "freertos": kernel_heaps.beside_heap_4,
        "freertos-42k": kernel_heaps.in_42_kib,
        "soak": soak.soak,
        "seconds": sizing_speed.seconds,
        "run": sizing_speed.run_over_build,
        "fit": fit_speed.fit_speed,
        "profile": profile_cost.profile_cost,
        "polyfills": polyfill_flash.added_bytes,
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of: {' '.join(benchmarks)} (default: all)")
    parser.add_argument("--with", dest="guests", action="append", type=Path, default=[], help="see bench/hooks.h")
    parser.add_argument("--quick", action="store_true", help="leave out slow cases that have no bound in bounds.json")
    parser.add_argument("--json", action="store_true", help="print one object a benchmark")
    args = parser.parse_args()
    if not set(args.names) <= set(benchmarks):
        parser.error(f"the benchmarks are: {' '.join(benchmarks)}")
    for name in args.names or benchmarks:
        with tempfile.TemporaryDirectory() as folder:
            figures = benchmarks[name](Path(folder))
        lines = [f"{figure:80} {value:10.{0 if isinstance(value, int) else 3}f}" for figure, value in figures.items()]
        print(json.dumps(figures) if args.json else "\n".join(lines), flush=True)


if __name__ == "__main__":
    main()
