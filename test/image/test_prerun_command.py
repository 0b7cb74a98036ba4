"""--prerun from the command line: its advice works when followed."""

import json
import re

import builds

LIBRARY = """var say = print, id = Math.random();
module.exports = require('./mustache');
module.exports.show = function (text, view) { say(id && module.exports.render(text, view)); };"""


def build(tool, *flags, status=0):
    return tool("build", "main.js", "--margin=0", "--target=wasm32", "--output-directory=js", *flags, status=status)


def test_a_module_whose_set_up_fills_the_heap_is_named_with_the_flag_that_moves_it(tool):
    tool.write("mustache.js", builds.MUSTACHE.read_text())
    tool.write("views.js", LIBRARY)
    tool.write("main.js", "require('./views').show('{{n}}', { n: 1 });")
    before = build(tool, "--json")
    held, flag = re.search(r"views\.js holds (\d+) bytes .* add (--prerun \S+)", before.stderr).groups()
    after = build(tool, "--json", *flag.split())
    assert "views.js:1: reads Math.random()" in after.stderr
    assert "holds" not in after.stderr
    ram_before, ram_after = (json.loads(done.stdout)["ram_bytes"] for done in (before, after))
    assert ram_before - ram_after > 0.8 * int(held) > 1000


def test_set_up_that_calls_the_board_is_shown_with_its_line_and_a_way_out(tool):
    tool.write("early.js", "\nprint('early');")
    tool.write("main.js", "")
    message = build(tool, "--prerun", "early.js", status=2).stderr
    assert re.search(r"early\.js:2: calls print\(\).*\n +print\('early'\);\n.*drop its --prerun", message)
