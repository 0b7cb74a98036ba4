"""The command `profile` and its page, and what `tune` and `build` say with it."""

import html
import json
import re
import subprocess
import sys

import pytest

from builds import ROOT
from command_line import Tool

WASM32 = ("--target", "wasm32")
HOSTILE_NAME = "a<b>&'c.js"
HOSTILE_LINE = "var kept = [], note = '</td></table><script>document.title = \"run\"</script><img src=x>';"
SCRIPTS = {
    "main.js": (
        "var id = './lib/' + 'store', n = 0;\n"
        "try { missing(); } catch (error) {}\n"
        "setInterval(function () { require(id).remember(n++); }, 2000);\n"
    ),
    "lib/store.js": (
        "exports.seen = {};\nexports.remember = function remember(n) {\n    exports.seen['id' + n] = true;\n};\n"
    ),
    "too_big.js": (
        "var small = new Uint8Array(100), rows = [];\n"
        "function add(i) { rows.push({ i: i, name: 'row number ' + i }); }\n"
        "var medium = new Uint8Array(5000);\n"
        "for (var i = 0; ; i++) { add(i); }\n"
    ),
    HOSTILE_NAME: (
        f"{HOSTILE_LINE}\n"
        "var odd = { '<i>key</i>': kept }; kept = null;\n"
        "setInterval(function () { odd['<i>key</i>'].push({}); }, 1000);\n"
    ),
}
PROFILED = ("main.js", "too_big.js", HOSTILE_NAME)
LOGGER = ROOT / "examples/logger"
LOGGER_FLAGS = ("--run-for", 14400, "--memory", "16K", *WASM32)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    tool = Tool(tmp_path_factory.mktemp("profiled"))
    (tool.folder / "lib").mkdir()
    for name, text in SCRIPTS.items():
        tool.write(name, text)
    return tool


@pytest.fixture(scope="module")
def done(folder):
    return folder("profile", *PROFILED, *WASM32, "--memory", "200K", "--json", "--out", "page.html", status=1)


def without_extra(tool):
    """The same command, where matplotlib and Jinja2 are not installed."""
    hiding = "import sys; sys.modules.update(matplotlib=None, jinja2=None); sys.path.insert(0, sys.argv.pop(1))"
    bare = Tool(tool.folder)
    bare.command = [sys.executable, "-c", f"{hiding}; from duk_pool.cli import main; exit(main())", ROOT / "tools"]
    return bare


def test_json_has_the_sites_largest_first_and_they_add_up(done):
    data = json.loads(done.stdout)
    sizes = [site["peak_bytes"] for site in data["sites"]]
    assert sizes == sorted(sizes, reverse=True)
    assert [data["sites"][0][key] for key in ("file", "line", "function")] == ["too_big.js", 2, "add"]
    assert [script["ran_out_of_memory"] for script in data["scripts"]] == [False, True, False]
    for script in data["scripts"]:
        sites = [site for site in data["sites"] if site["script"] == script["script"]]
        assert sum(site["peak_bytes"] for site in sites) == script["peak_bytes"]
        assert sum(site["peak_blocks"] for site in sites) == script["peak_blocks"]
        assert sum(kind["bytes"] for kind in script["kinds"].values()) == script["peak_bytes"]
        assert script["peak_bytes"] + script["garbage_bytes_at_peak"] == script["allocator_bytes_at_peak"]


def test_a_leak_in_a_module_whose_id_is_computed(done):
    [leak] = [leak for leak in json.loads(done.stdout)["leaks"] if leak["script"] == "main.js"]
    assert (leak["file"], leak["line"], leak["function"]) == ("lib/store.js", 3, "remember")
    assert re.fullmatch(r'require\("\./lib/store\.js"\)\.seen\.id\d+', leak["path"])
    assert leak["hours_until_full"] == pytest.approx(200 * 1024 / leak["bytes_per_hour"], rel=0.05)


def test_standard_error_has_caught_errors_and_what_does_not_fit(done):
    assert "main.js:2: ReferenceError" in done.stderr
    assert "too_big.js: does not fit" in done.stderr
    assert re.findall(r"(?m)^    too_big.js:(\d)", done.stderr) == ["2", "3", "1"]


def test_the_table_needs_no_extra_and_the_page_says_that_it_does(folder, done):
    bare = without_extra(folder)
    text = bare("profile", *PROFILED, *WASM32, status=1).stdout
    largest = json.loads(done.stdout)["sites"][0]
    assert re.search(rf"(?m)^too_big.js:2 in add +{largest['peak_bytes']} +{largest['peak_blocks']} ", text)
    assert "The run was 2000 virtual seconds long, with 1000 callbacks" in text
    assert "--run-for 20000" in text
    assert "pip install matplotlib Jinja2" in bare("profile", "main.js", "--out", "new.html", status=2).stderr


@pytest.mark.usefixtures("done")
def test_the_page_in_a_browser_is_offline_and_text_stays_text(folder):
    page = folder.read("page.html")
    assert not re.search(r"""<(script|img|iframe)|<\w[^>]*(src|href)=["'](?!#|data:)|@import|url\((?!#)""", page)
    # A copy of the page ends in a script that writes down what the browser made of it.
    questions = """<script>
        const texts = (selector) => [...document.querySelectorAll(selector)].map((each) => each.textContent);
        document.body.textContent = JSON.stringify({
            title: document.title, headings: texts("h2"), paths: texts("code"),
            rows: [...document.querySelectorAll(".source tr")].map((row) => [...row.cells].map((c) => c.textContent)),
            chartWidths: [...document.querySelectorAll("svg")].map((each) => each.getBoundingClientRect().width),
            deadLinks: [...document.links].filter((each) => !document.querySelector(each.hash)).length,
            overflow: document.documentElement.scrollWidth - document.documentElement.clientWidth,
        });</script>"""
    folder.write("asked.html", page + questions)
    flags = ["--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking", "--no-first-run"]
    flags += ["--host-resolver-rules=MAP * ~NOTFOUND", f"--user-data-dir={folder.folder / 'browser'}", "--dump-dom"]
    command = ["chromium", *flags, (folder.folder / "asked.html").as_uri()]
    shown = subprocess.run(command, capture_output=True, text=True, check=True, timeout=300).stdout
    seen = json.loads(html.unescape(re.search(r"<body>(.*)</body>", shown, re.DOTALL)[1]))

    assert (seen["title"], seen["deadLinks"], seen["overflow"]) == ("duk-pool profile", 0, 0)
    assert seen["headings"] == ["main.js", "lib/store.js", "too_big.js", HOSTILE_NAME]
    assert [width > 500 for width in seen["chartWidths"]] == [True] * 3
    assert any(path.startswith('global.odd["<i>key</i>"][') for path in seen["paths"])
    bytes_beside = {text: held for held, _, _, text in seen["rows"]}
    assert HOSTILE_LINE in bytes_beside
    assert 5000 < int(bytes_beside["var medium = new Uint8Array(5000);"].replace(",", "")) < 5250


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("var a = 1;\nvar b = ;", "wrong.js:2: SyntaxError"),
        ("var a = [];\nconsoel.log(a);", "wrong.js:2: ReferenceError: identifier 'consoel' undefined"),
    ],
)
def test_a_wrong_script_is_bad_input_and_gets_no_page(tool, text, message):
    assert message in tool("profile", tool.write("wrong.js", text), *WASM32, "--out", "page.html", status=2).stderr
    assert not (tool.folder / "page.html").exists()


def test_the_page_never_replaces_a_script(folder):
    assert "already an input" in folder("profile", "main.js", "--out", "main.js", status=2).stderr


def test_tune_names_three_lines_when_the_largest_region_is_too_small(folder):
    message = folder("tune", "too_big.js", status=1).stderr
    assert re.findall(r"(?m)^    too_big.js:(\d)", message) == ["2", "3", "1"]


def test_tune_names_three_lines_when_the_margin_is_too_large(tool):
    script = tool.write(
        "three.js", "\n".join(f"var v{size} = new Uint8Array({size});" for size in (9, 7000, 900, 30000))
    )
    message = tool("tune", script, "--margin", 1000, status=1).stderr
    assert re.findall(r"(?m)^    three.js:(\d)", message) == ["4", "2", "3"]


def test_tune_warns_of_a_leak_beside_the_size(tool):
    script = tool.write("leak.js", "var log = [];\nsetInterval(function () { log.push({}); }, 1000);")
    done = tool("tune", script, "--run-for", 60)
    assert re.search(r"\nWarning: the heap keeps growing, at leak.js:2", done.stdout.split("\n\n")[0])
    assert re.search(r"leak.js:2 leaks \d+ bytes per virtual hour, kept by global.log\[", done.stderr)


def test_the_example_of_the_manual_goes_from_not_fitting_to_fitting(tool):
    before = tool("build", LOGGER / "before.js", *LOGGER_FLAGS, "--output-directory", "js", status=1).stderr
    assert "does not fit in 16384 bytes" in before
    assert re.findall(r"(?m)^    .*before.js:(\d+)", before) == ["4", "13", "7"]
    assert re.search(r'before.js:\d+ in \w+ leaks .* kept by global.answered\["report-\d+"\]', before)
    after = tool("build", LOGGER / "after.js", *LOGGER_FLAGS, "--output-directory", "js")
    assert "leak" not in after.stdout + after.stderr
