"""--loaded: text that arrives at run time."""

SHIPPED = "var readings = []; setInterval(function () { readings.push({}) > 300 && (readings = []); }, 1000);"
UPDATE = "var table = [{}]; print('only in the update', readings.length);"


def build(tool, *arguments, **options):
    return tool("build", "main.js", *arguments, "--target=wasm32", "--output-directory=js", **options)


def table_of(header):
    return header.partition("*/")[2]


def test_the_exit_status_says_whether_an_update_fits_the_devices_in_the_field(tool):
    tool.write("main.js", SHIPPED)
    build(tool, "--memory=24K")
    in_the_field = tool.read("js/pool_config.h")
    done = build(tool, "--memory=24K", "--loaded", tool.write("small.js", UPDATE.format(1)))
    assert table_of(tool.read("js/pool_config.h")) == table_of(in_the_field)
    assert "only in the update" not in tool.read("js/duk_pool_image.c")
    assert "only loaded text names print" in done.stderr

    # It would fit at start-up, but can arrive when the readings are most.
    large = tool.write("large.js", "print(" + "+".join(f"readings.n{number}" for number in range(150)) + ");")
    assert "does not fit in 24576 bytes" in build(tool, "--memory=24K", "--loaded", large, status=1).stderr
    tool.write("main.js", SHIPPED.replace("300", "3"))
    build(tool, "--memory=24K", "--loaded", large)


def test_an_error_in_loaded_text_names_its_line(tool):
    tool.write("main.js", "")
    assert "new.js:2: SyntaxError" in build(tool, "--loaded", tool.write("new.js", "\nvar = 1;"), status=2).stderr
