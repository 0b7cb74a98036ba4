"""Reading scripts, and finding their modules."""

import pytest

import reference_runs

MODULES = {
    "main.js": "var a = require('./lib/a'); print(a.name, a === require('./lib/a.js'), require('./lib/' + 'c').pin);",
    "lib/a.js": "exports.early = 1; exports.name = 'a' + require('../b').seen + require('./pins.json').led;",
    "b.js": "module.exports = { seen: require('./lib/a').early };",
    "lib/c/index.js": "#!/usr/bin/env duk\nthis.pin = 7;",
    "lib/pins.json": '{"led": 13}',
}
COMMANDS = pytest.mark.parametrize("command", [["tune"], ["build", "--target=wasm32"]], ids=lambda words: words[0])


@pytest.fixture(autouse=True)
def _in_the_tool_s_folder(tool, monkeypatch):
    monkeypatch.chdir(tool.folder)


@COMMANDS
def test_modules_are_found_by_relative_path_and_run_once(tool, command):
    (tool.folder / "lib/c").mkdir(parents=True)
    for name, text in MODULES.items():
        tool.write(name, text)
    assert reference_runs.output_of(*command, "main.js") == "a113 true 7\n"


def test_bytes_that_are_not_utf_8_get_a_note_and_spoil_no_other_text(tool):
    script = tool.write("x.js", "print('温度');\r\n".encode() + "print('20°');".encode("cp1252"))
    assert reference_runs.output_of("tune", script) == "温度\n20°\n"
    assert "x.js:2: not UTF-8" in tool("tune", script).stderr
