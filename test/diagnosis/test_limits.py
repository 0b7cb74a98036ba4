"""A limit of our presets never changes a result silently."""

import re

import pytest

import reference_runs
import sweeps

FRAME = """#include "duktape.h"
static unsigned char frame[320 * 240];
void duk_pool_define_natives(duk_context *ctx) {
    duk_push_external_buffer(ctx);
    duk_config_buffer(ctx, -1, frame, sizeof(frame));
    duk_put_global_string(ctx, "frame");
}
"""
CAUGHT = {
    "REGEXP_EXECUTOR_RECLIMIT": "/^(\\w|-)+$/.test(new Array(121).join('k'))",
    "JSON_DEC_RECLIMIT": "JSON.parse(new Array(200).join('[') + new Array(200).join(']')).length",
    "NATIVE_CALL_RECLIMIT": "(function down(n) { return n && [n - 1].map(down)[0]; })(60)",
    "BUFLEN16": "new Uint8Array(70000).length",
    "STRLEN16": "(function (half) { return (half + half).length; })('x'.repeat(40000))",
}


def build(tool, *arguments, **options):
    return tool("build", *arguments, "--target=wasm32", "--output-directory=js", **options)


@pytest.mark.parametrize("option", CAUGHT)
def test_a_limit_stops_the_build_and_names_its_option_though_the_script_caught_it(tool, option):
    script = tool.write("x.js", f"\ntry {{ print({CAUGHT[option]}); }} catch (e) {{ print(false); }}")
    assert re.search(rf"(?s)x\.js:2: RangeError.*DUK_USE_{option} limits", build(tool, script, status=2).stderr)


@pytest.mark.usefixtures("quick_compiler")
@pytest.mark.parametrize("option", sweeps.cases(list(CAUGHT), usually=["REGEXP_EXECUTOR_RECLIMIT"]))
def test_the_advice_lifts_the_limit(tool, option):
    script = tool.folder / tool.write("x.js", f"print({CAUGHT[option]});")
    flags = re.findall(r"-[DU]DUK_\S+", build(tool, script, status=2).stderr)
    assert reference_runs.output_of("build", script, "--target=host", *flags) in (
        "true\n",
        "1\n",
        "0\n",
        "70000\n",
        "80000\n",
    )


def test_a_recursion_that_stock_duktape_ends_too_is_the_script_s_own(tool):
    script = tool.write("x.js", "try { (function down() { [1].map(down); })(); } catch (e) { print(e.name); }")
    assert "caught these errors" in build(tool, script, "--margin=0").stderr


def test_an_external_buffer_s_length_does_not_wrap(tool):
    done = build(tool, tool.write("x.js", "print(frame.length);"), "--native", tool.write("frame.c", FRAME), status=2)
    assert re.search(r"(?s)RangeError: buffer too long.*-UDUK_USE_BUFLEN16", done.stderr)


def test_a_budget_beyond_the_reach_of_compression_says_how_to_get_it(tool):
    answer = build(tool, tool.write("x.js", ""), "--memory=512K").stdout.split("\n\n")[0]
    assert re.search("--memory is above the largest region, 229372 bytes.*DUK_USE_HEAPPTR16.*low_memory", answer)


def test_a_module_with_no_file_is_named_though_its_line_never_ran(tool):
    script = tool.write("x.js", "\nfunction onAlarm(level) { if (level > 2) require('./sirne'); }\nonAlarm(0);")
    assert "x.js:2: cannot find module './sirne'" in build(tool, script, "--margin=0").stderr
