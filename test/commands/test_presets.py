"""Which engine the option files choose."""

import pytest

import reference_runs
from duk_pool.paths import CONFIGS

NOTE = "turns pointer compression off"


@pytest.fixture(autouse=True)
def _in_the_tool_s_folder(tool, monkeypatch):
    monkeypatch.chdir(tool.folder)
    tool.write("x.js", "")


def chosen(command, *files):
    """The engine's options, and the notes."""
    context, project = reference_runs.parsed(command, "x.js", *(f"--option-file={file}" for file in files))
    return {name: option.value for name, option in project.engine.options.items()}, context.notes


@pytest.mark.parametrize("command", ["tune", "build", "profile"])
@pytest.mark.parametrize("names", [["low_memory"], ["low_memory", "ptrcomp"]], ids="+".join)
def test_a_preset_is_the_same_by_name_by_path_and_as_a_copy(tool, command, names):
    files = [CONFIGS / f"{name}.yaml" for name in names]
    copies = [tool.write(f"my_{path.name}", path.read_bytes()) for path in files]
    assert chosen(command, *names) == chosen(command, *files) == chosen(command, *copies)


def test_a_changed_copy_is_the_users_own_file_and_keeps_compression(tool):
    text = (CONFIGS / "low_memory.yaml").read_text() + "DUK_USE_FASTINT: true\n"
    options, notes = chosen("build", tool.write("low_memory.yaml", text))
    assert (options["DUK_USE_FASTINT"], options["DUK_USE_HEAPPTR16"], notes) == (True, True, [])


@pytest.mark.parametrize("command", ["tune", "build", "profile"])
@pytest.mark.parametrize(
    ("names", "is_compressed"), [([], True), (["low_memory"], False), (["low_memory", "ptrcomp"], True)]
)
def test_there_is_a_note_just_when_a_preset_turns_compression_off(command, names, is_compressed):
    options, notes = chosen(command, *names)
    assert options.get("DUK_USE_HEAPPTR16", False) == is_compressed
    assert any(NOTE in note for note in notes) != is_compressed


def test_the_note_reaches_standard_error(tool):
    """The missing script saves compiling an engine."""
    assert NOTE in tool("build", "missing.js", "--option-file=low_memory", "--output-directory=js", status=2).stderr
