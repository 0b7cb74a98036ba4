"""What the profiler finds, on scripts whose right answer is known. All are in one image, to compile it once."""

import re

import pytest

from builds import EIGHT_SCRIPTS
from duk_pool.profiling.leaks import hours_until_full, leaks_of
from profile_runs import AT_EVERY_REQUEST, ENDLESS, OFF, ON, measure, on_each, own_bytes, write_workloads
from profile_scripts import BOUNDED, EVERY_REFERENCE, HOLDERS, LEAKS, MODULES, SHARED_LEAK, line_of

SCRIPTS = {
    **{name: text for name, (*_, text) in (*HOLDERS.items(), *LEAKS.items())},
    **BOUNDED,
    "shared": SHARED_LEAK,
    "every_reference": EVERY_REFERENCE,
    "endless": ENDLESS,
}
EXHAUSTIVE = ("phases", "statechart", "batches", "passing", "beside_garbage")


@pytest.fixture(scope="module")
def runs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("profiles")
    for name, text in {**SCRIPTS, **MODULES}.items():
        (folder / f"{name}.js").write_text(text)

    def run(engine, workload):
        modes = (OFF, ON, AT_EVERY_REQUEST) if workload.script.stem in EXHAUSTIVE else (OFF, ON)
        lengths = (3000, 30000) if workload.script.stem == "endless" else ()
        taken = [own_bytes(engine, workload, seconds) for seconds in lengths]
        return {"own_bytes": taken, **{mode: measure(engine, workload, mode) for mode in modes}}

    return on_each([*(folder / f"{name}.js" for name in SCRIPTS), *write_workloads(folder)], run)


@pytest.fixture(scope="module")
def profiles(runs):
    return {name: modes[ON].profile for name, modes in runs.items()}


@pytest.mark.parametrize("name", HOLDERS)
def test_the_largest_line_and_its_bytes(profiles, name):
    data_bytes, kind, text = HOLDERS[name]
    largest = profiles[name].sites[0]
    assert (largest.place.file.stem, largest.place.line) == (name, line_of(text, "largest"))
    assert data_bytes <= largest.peak.bytes <= 1.05 * data_bytes
    assert next(iter(profiles[name].kinds)) == kind


def test_a_line_has_its_function(profiles):
    assert [profiles[name].sites[0].place.function for name in ("passing", "buffers")] == ["work", ""]


def test_each_kind_is_told_apart(profiles):
    assert all(amount.bytes for kind, amount in profiles["events"].kinds.items() if kind not in ("buffers", "compiler"))
    assert profiles["events"].kinds["compiler"].bytes == 0
    assert profiles["statechart"].kinds["compiler"].bytes > 2000
    assert next(iter(profiles["closure"].kinds)) == "arrays"
    assert profiles["listeners"].kinds["closures"].blocks == pytest.approx(1000, abs=2)
    assert profiles["plain_loop"].kinds["objects"].blocks == pytest.approx(400, abs=3)
    assert profiles["plain_loop"].kinds["property tables"].blocks == pytest.approx(400, abs=6)


def test_garbage_is_only_what_counting_references_cannot_free(profiles):
    [site] = profiles["beside_garbage"].garbage_sites
    assert site.place.line == line_of(SCRIPTS["beside_garbage"], "garbage")
    assert 300 * 2000 <= site.garbage.bytes <= 300 * 2000 * 1.1
    # The object, its table, the typed array and its bytes.
    assert site.garbage.blocks == 300 * 4
    assert profiles["ring"].garbage_sites == []


def test_what_is_reachable_is_what_duktape_keeps_in_a_collection(profiles):
    profile = profiles["every_reference"]
    assert profile.garbage_sites
    assert (profile.peak.bytes, profile.garbage_at_peak) == (profile.allocator_bytes, 0)
    # A block whose owner was missed would count as a buffer.
    assert profile.kinds["buffers"].blocks == 1


def test_the_total_is_the_allocators_own_count(profiles):
    assert any(profile.garbage_at_peak for profile in profiles.values())
    for name, profile in profiles.items():
        assert profile.peak.bytes + profile.garbage_at_peak == profile.allocator_bytes, name


def test_a_profile_changes_no_call_of_the_allocator(runs):
    assert [name for name, modes in runs.items() if not modes[ON].run.is_same_as(modes[OFF].run)] == []


def test_a_profile_takes_at_most_five_times_the_instructions(runs):
    ratios = {name: modes[ON].run.instructions / modes[OFF].run.instructions for name, modes in runs.items()}
    assert {name: ratio for name, ratio in ratios.items() if ratio > 5} == {}


def test_ten_times_the_run_takes_no_more_memory(runs):
    short, long = runs["endless"]["own_bytes"]
    assert long <= 1.02 * short


@pytest.mark.parametrize("name", EXHAUSTIVE)
def test_the_peak_is_close_to_that_of_a_snapshot_at_every_request(runs, name):
    usual, exhaustive = (runs[name][mode].profile.peak.bytes for mode in (ON, AT_EVERY_REQUEST))
    assert 0.98 * exhaustive <= usual <= exhaustive


@pytest.mark.parametrize("name", LEAKS)
def test_a_leak_has_its_line_rate_and_path(profiles, name):
    bytes_per_hour, path, text = LEAKS[name]
    [leak] = leaks_of(profiles[name])
    assert leak.site.place.line == line_of(text, "leak")
    assert re.fullmatch(path, leak.site.path)
    assert (leak.bytes_per_hour is None) == (name == "plain_loop")
    if bytes_per_hour:
        assert leak.bytes_per_hour == pytest.approx(bytes_per_hour, rel=0.1)


def test_the_copy_of_an_object_in_flash_belongs_to_the_line_that_changed_it(profiles):
    [site] = (site for site in profiles["built_in"].sites if site.place.line == line_of(SCRIPTS["built_in"], "copy"))
    # The copy, its table and the array.
    assert site.peak.blocks == 3


def test_a_table_that_two_lines_fill_is_a_leak(profiles):
    [leak] = leaks_of(profiles["shared"])
    assert leak.site.path == "global.log"
    assert leak.bytes_per_hour == pytest.approx(8 * 3600 * (1 + 1 / 1.3), rel=0.15)


def test_when_a_region_is_full(profiles):
    profile = profiles["twenty_bytes_a_second"]
    hours = hours_until_full(profile, leaks_of(profile), profile.bytes_at_end + 20 * 3600)
    assert hours == pytest.approx(1 + 1000 / 3600, rel=0.02)


@pytest.mark.parametrize("name", [*BOUNDED, *HOLDERS, *EIGHT_SCRIPTS])
def test_no_leak_where_there_is_none(profiles, name):
    assert [leak.site.name for leak in leaks_of(profiles[name])] == []
