"""Large files of JSON and real packages, from flash."""

import json

import pytest

import reference_runs
import sweeps
from duk_pool import processes
from duk_pool.harness.runner import RunOptions
from duk_pool.scripts.json_modules import json_module
from duk_pool.scripts.source import read_script
from script_projects import node_output, stock_output, write_project

ROWS = [{"id": n, "name": f"sensor-{n}", "gain": n / 7, "pins": [n % 8, n % 5]} for n in range(1350)]
TABLES = {"records": {"rows": ROWS}, "more objects than codes": {"rows": [[n, n % 7] for n in range(9000)]}}
USES = {
    "cborg": """import { encode, decode } from 'cborg';
        const bytes = encode({ id: 'pump é😀', n: [23, 24, -500, 2 ** 31, 1.5, 0.1], raw: new Uint8Array([1, 255]) });
        console.log(bytes, decode(bytes), decode(encode(new Map([[2, 'b'], [1, null]])), { useMaps: true }));
        try { decode(bytes.subarray(0, 9)); } catch (error) { print(error.message); }""",
    "zod": """import { z } from 'zod';
        const Reading = z.object({ id: z.string().min(2), celsius: z.number().max(125), mail: z.email().optional() });
        for (const value of [{ id: 'ab', celsius: 21.5, mail: 'a@b.co' }, { id: 'A', celsius: 200, mail: 'x' }, null]) {
          const { data, error } = Reading.safeParse(value);
          print(JSON.stringify(data ?? error.issues.map(({ code, path, message }) => [code, path, message])));
        }""",
}


def output_in(region_bytes, *arguments):
    with reference_runs.engines_of("build", *arguments, "--strip", "--target=wasm32") as (engines, [found]):
        engine = engines.search
        heap = engine.largest.in_region(region_bytes)
        run = processes.on_worker(lambda: engine.run(found.program, heap, RunOptions(60, output="out.txt")))
        assert run.finished, run.events("uncaught")
        return (engine.folder / "out.txt").read_text(encoding="utf-8")


@pytest.mark.parametrize("kind", sweeps.cases(TABLES, usually=["records"]))
def test_a_large_table_takes_no_heap_and_can_be_changed(tmp_path, kind):
    script = """var rows = require('./table.json').rows;
        rows[0][0] = 'changed';
        print(rows.length, rows[0][0], JSON.stringify(rows[rows.length - 1]));"""
    text = json.dumps(TABLES[kind])
    path = write_project(tmp_path, {"main.js": script, "table.json": text}, packages=())
    assert len(text) > 95000
    assert output_in(8000, path) == node_output(path)


def test_json_that_is_parsed_in_pieces_keeps_its_keys_and_their_order(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    value = {"z": [[ROWS[:600]]], "__proto__": {"__proto__": ['é"' * 3000] * 3}, "a": [1e300, None]}
    (tmp_path / "data.json").write_text(json.dumps(value))
    module = json_module(read_script(tmp_path / "data.json"))
    (tmp_path / "all.js").write_text(f"var module = {{}}; {module.text} print(JSON.stringify(module.exports));")
    assert module.text.count("JSON.parse") > 4
    assert list(json.loads(stock_output(read_script(tmp_path / "all.js"))).items()) == list(value.items())


@pytest.mark.parametrize("package", sweeps.cases(USES, usually=["cborg"]))
def test_a_package_works_as_in_node(tmp_path, package):
    path = write_project(tmp_path, {"main.mjs": USES[package]}, packages=("@babel", "core-js", package))
    assert output_in(100 << 10, path, *(["--prerun=zod"] if package == "zod" else [])) == node_output(path)
