"""Init deals the stored counts on each word size, and the tool knows the size of its state."""

import json

import pytest

import builds
from builds import ROOT, STANDALONE
from duk_pool.formats.table import Machine
from duk_pool.harness import targets


@pytest.mark.parametrize(("make_target", "pointer_size"), [(targets.host, 8), (targets.cortex_m3, 4)])
def test_init_vectors_and_the_size_of_state(tmp_path, make_target, pointer_size):
    vectors = [json.loads(line) for line in (ROOT / "test/allocator/init-vectors.jsonl").read_text().splitlines()]
    # The board has 16 MiB.
    vectors = [vector for vector in vectors if pointer_size == 8 or vector["region"] < 12 << 20]
    lines = [" ".join(map(str, [vector["region"], *(n for row in vector["table"] for n in row)])) for vector in vectors]
    (tmp_path / "tables").write_text("\n".join(lines) + "\n")
    target, parts = make_target(), [ROOT / "test/allocator/programs/init_counts.c", ROOT / "duk_alloc_pool.c"]
    program = builds.compile_program(target, tmp_path / "init", ["-O2", STANDALONE, *parts])

    *counts, state = map(json.loads, builds.run(target, program).stdout.splitlines())
    assert counts == [vector["counts"] for vector in vectors]
    machine = Machine(4, pointer_size)
    assert state == [machine.state_bytes(0), machine.row_state_bytes]
