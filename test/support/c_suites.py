"""The allocator's own suites and their switches. `make check` reads this too, so it needs only Python's library."""

from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
FOLDER = ROOT / "test/allocator/suites"
SUITES = sorted(FOLDER.glob("*.c"))
ALLOCATOR = [ROOT / "duk_alloc_pool.c", *sorted(path for path in ROOT.glob("modules/*.c") if "posix" not in path.name)]
FLAGS = ["-std=c99", "-DDUK_ALLOC_POOL_STANDALONE", f"-I{ROOT}", f"-I{ROOT / 'modules'}", f"-I{ROOT / 'devtools/c'}"]

ARENA, BY_ADDRESS = "-DDUK_ALLOC_POOL_ARENA", "-DDUK_ALLOC_POOL_BY_ADDRESS"
CACHE = "-DDUK_ALLOC_POOL_CACHE"
BOUNDED_CACHE = [BY_ADDRESS, CACHE, "-DDUK_ALLOC_POOL_BOUNDED_CACHE"]
ALIGN_4, ALIGN_8 = "-DDUK_ALLOC_POOL_ALIGN=4", "-DDUK_ALLOC_POOL_ALIGN=8"
WASTE, HIGHWATER = "-DDUK_ALLOC_POOL_TRACK_WASTE", "-DDUK_ALLOC_POOL_TRACK_HIGHWATER"
DIAGNOSTICS, CHECKED = "-DDUK_ALLOC_POOL_DIAGNOSTICS", "-DDUK_ALLOC_POOL_CHECKED"
COMPRESSION, ROM = "-DDUK_USE_HEAPPTR16", "-DDUK_USE_ROM_OBJECTS"
LARGE, MEMORY_CHECKER = "-DTEST_LARGE_REGION", "-DTEST_MEMORY_CHECKER"

SWITCHES = {
    "pools": [],
    "pools-waste-rom": [WASTE, COMPRESSION, ROM],
    "pools-checked": [CHECKED, ALIGN_8],
    "arena-4": [ARENA, ALIGN_4, COMPRESSION, LARGE],
    "arena-8": [ARENA, LARGE],
    "arena-highwater": [ARENA, HIGHWATER, ALIGN_8],
    "arena-diagnostics": [ARENA, ALIGN_4, DIAGNOSTICS, WASTE],
    "arena-checked-4": [ARENA, ALIGN_4, CHECKED],
    "by-address": [ARENA, ALIGN_4, BY_ADDRESS],
    "cache-4": [ARENA, ALIGN_4, BY_ADDRESS, CACHE, LARGE],
    "bounded-diagnostics": [ARENA, *BOUNDED_CACHE, DIAGNOSTICS, WASTE],
    "arena-checked-8": [ARENA, CHECKED],
}
ON_OTHER_CPUS = ["pools-waste-rom", "arena-4", "arena-8", "arena-checked-4", "cache-4"]


def arguments(flags):
    """All that a compiler needs to build the suites into one program, but the output."""
    return [*FLAGS, *flags, *SUITES, *ALLOCATOR]
