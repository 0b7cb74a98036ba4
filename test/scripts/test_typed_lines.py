"""The lines that the engine is told to count are those that the user typed."""

import base64
import json
from pathlib import Path

import pytest

from duk_pool.scripts.tokens import STRING, tokens_of
from script_projects import program_of

# Babel moves nearly every one of these lines. Each string is the number of its line.
SHUFFLED = """interface Unused {
    n: number;
}
export class Meter {
    static first() { return mark("5"); }
    #late() { return mark("6"); }
    field = mark("7");
    get value() { return mark("8"); }
    constructor(
        level = mark("10"),
    ) { mark("11"); }
    async *run() {
        for (let i = 0; i < 2; mark("13")) {
            yield [() => i, mark("14"), await
                mark("15")];
        }
    }
}
mark("19")
    .then(mark("20"), `${
        mark("21")}`);
"""
# Line 1 comes from line 5 of the first source, and line 2 from line 3 of the last.
ONE_SOURCE = {"sources": ["../src/a.ts"], "mappings": "AAIA;AAFA"}
BUNDLE = {"sources": ["a.ts", "b.ts"], "mappings": "AAIA;ACFA;AAAA,IDAA"}
ORIGINAL = "\n" * 9 + "end"


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def places_of_strings(source):
    strings = [token for token in tokens_of(source.text) if token.kind == STRING and token.text[1:-1].isdigit()]
    return {int(token.text[1:-1]): "{}:{}".format(*source.place(token.line)) for token in strings}


def mapped(code, source_map, address="main.js.map"):
    files = {"out/main.js": f"{code}\n//# sourceMappingURL={address}", "out/main.js.map": json.dumps(source_map)}
    return program_of({**files, **dict.fromkeys(("src/a.ts", "out/a.ts", "out/b.ts"), ORIGINAL)})


def test_transpiled_code_keeps_its_lines_wherever_it_moves():
    lines = (5, 6, 7, 8, 10, 11, 13, 14, 15, 19, 20, 21)
    assert places_of_strings(program_of({"main.ts": SHUFFLED}).script) == {line: f"main.ts:{line}" for line in lines}


@pytest.mark.parametrize("code", ["f('1');\nf('2');", "class A { f() { f('1'); }\nconstructor() { f('2'); } }"])
def test_a_map_that_a_script_brings_leads_on_to_its_source(code):
    program = mapped(code, ONE_SOURCE)
    assert places_of_strings(program.script) == {1: "src/a.ts:5", 2: "src/a.ts:3"}
    assert (program.script.name, program.script.typed[0].name) == ("main.js", "../src/a.ts")
    assert {Path("out/main.js.map"), Path("src/a.ts")} <= set(program.reader.inputs)


def test_each_line_of_a_bundle_leads_to_its_one_source_or_stays():
    script = mapped("f('1');\nf('2');\nf('3');", BUNDLE).script
    assert places_of_strings(script) == {1: "out/a.ts:5", 2: "out/b.ts:3", 3: "out/main.js:3"}


@pytest.mark.parametrize(
    "address", ["/home/builder/a.ts", "file:///home/builder/a.ts", "C:\\builder\\a.ts", "webpack://app/a.ts"]
)
def test_an_inline_map_brings_no_folder_of_another_machine(address):
    source_map = json.dumps({**ONE_SOURCE, "sources": [address], "sourcesContent": [ORIGINAL]})
    inline = "data:application/json;base64," + base64.b64encode(source_map.encode()).decode()
    script = mapped("f('1');", {}, inline).script
    assert script.text.startswith("//@file a.ts\n")
    assert script.typed[0].text == ORIGINAL


@pytest.mark.parametrize(
    ("source_map", "address"),
    [({}, "gone.map"), ([], "main.js.map"), ({}, "data:,{"), ({**ONE_SOURCE, "mappings": "ACAA"}, "main.js.map")],
)
def test_a_map_that_cannot_be_used_gets_a_note(source_map, address):
    program = mapped("f('1');", source_map, address)
    assert places_of_strings(program.script) == {1: "out/main.js:1"}
    [note] = program.reader.notes
    assert note.startswith("out/main.js: its source map is ignored")
