"""A size that was found with the longest inputs holds for a month of other inputs."""

import dataclasses

import pytest

import folder_builds
import reference_runs
import sweeps
from duk_pool.errors import PoolError
from gateway_programs import BOARD, DISTRIBUTIONS, MONTH_SECONDS, Gateways, gateways, generated

CASES = BOARD.parent
KEPT_ADDRESS = CASES / "kept_address.c"
# Each group shares one image and one compiled engine.
GROUPS = [tuple(range(first, first + 50)) for first in range(1000, 1200, 50)]
SAMPLE = (3, 8, 13)


def month_of_failures(paths, record_figure, command="build", flags=()):
    with gateways(paths, command, flags) as scripts:
        failures = [
            f"{found.program.script.name}, {failure}"
            for seed, found in enumerate(scripts.programs)
            for failure in scripts.failures(found, scripts.size_of(found).regions.recommended, seed)
        ]
    command = " ".join([command, *flags])
    record_figure(f"{command}: {len(failures)} of {len(paths) * len(DISTRIBUTIONS)} months of other inputs failed")
    return failures


@pytest.mark.parametrize(
    ("command", "seeds"),
    sweeps.cases([*(("build", each) for each in [SAMPLE, *GROUPS]), ("tune", SAMPLE)], usually=[("build", SAMPLE)]),
    ids=lambda value: value if isinstance(value, str) else f"from {value[0]}",
)
def test_generated_programs_last_a_month(tool, record_figure, command, seeds):
    paths = [tool.folder / tool.write(*generated(seed)) for seed in seeds]
    assert month_of_failures(paths, record_figure, command) == []


@pytest.mark.parametrize("seeds", sweeps.cases([SAMPLE, *GROUPS], usually=[SAMPLE]), ids=lambda each: f"from {each[0]}")
def test_generated_programs_last_a_month_in_a_compacted_heap(tool, record_figure, seeds):
    paths = [tool.folder / tool.write(*generated(seed)) for seed in seeds]
    assert month_of_failures(paths, record_figure, flags=["--compact"]) == []


def test_a_search_without_compaction_knows_what_that_would_save(tool):
    with gateways([tool.folder / tool.write(*generated(seed)) for seed in SAMPLE]) as scripts:
        batch, window, _ = scripts.programs
        # A batch makes its gaps within one callback.
        assert scripts.size_of(batch).compaction_saving_percent == 0
        assert scripts.size_of(window).compaction_saving_percent >= 10


def test_c_code_that_keeps_addresses_is_sized_without_compaction(tool):
    board = tool.write(
        "board.js", "var serial = 1e6; function readText() { return serial++ + new Array(594).join('x'); }"
    )
    script = tool.write(
        "main.js",
        "var latest = [], last; setInterval(function () { var text = '#' + readText(); remember(text, last);"
        "latest[Math.floor(Math.random() * 16)] = last = text; }, 10000);",
    )
    flags = [f"--stand-in={tool.folder / board}", f"--native={KEPT_ADDRESS}", "--target=wasm32", "--run-for=3600"]
    arguments = [tool.folder / script, *flags]
    with reference_runs.engines_of("build", *arguments) as (engines, programs):
        size = Gateways("build", arguments, engines, programs).size_of(programs[0])
        trial = dataclasses.replace(size.regions.smallest, tries_compaction=True)
        with pytest.raises(PoolError):
            size.tester.first_failing([trial])
    assert size.compaction_saving_percent == 0


def test_a_size_for_exact_lengths_does_not_last_a_month(tool):
    """The whole sample is in the image again, so that nothing is compiled."""
    with gateways([tool.folder / tool.write(*generated(seed)) for seed in SAMPLE], flags=["--verbose"]) as scripts:
        found = scripts.programs[-1]
        failures = scripts.failures(found, scripts.size_of(found).with_exact_lengths.recommended, 0)
    assert failures
    assert all("out_of_memory" in failure for failure in failures)


@pytest.mark.parametrize(
    "name",
    sweeps.cases(["packets.js", "queue.js", "topics.js", "journal.js", *range(6)], usually=["packets.js"]),
)
def test_the_shipped_folder_takes_shorter_inputs(tool, name):
    name = tool.write(*generated(name)) if isinstance(name, int) else tool.write(name, (CASES / name).read_text())
    # The radio gives 20 packets a second, and a month of those would take QEMU hours.
    is_radio = name == "packets.js"
    board = f"--stand-in={CASES / 'radio.js'}" if is_radio else f"--native={BOARD}"
    seconds = (3600 if sweeps.IS_FULL else 120) if is_radio else MONTH_SECONDS
    result = tool.json("build", name, board, "--target=wasm32", "--output-directory=js")
    assert result["pool_config"]["pools"] == []
    for number in sweeps.cases(DISTRIBUTIONS, usually=[1, 4]):
        settings = [f"-DSEED={number}005", f'-DSCRIPT="{name}"', f"-DSECONDS={seconds}"]
        output = folder_builds.firmware_output(tool.folder / "js", *settings, CASES / "firmware.c", BOARD)
        assert output == "no error\n", DISTRIBUTIONS[number]
