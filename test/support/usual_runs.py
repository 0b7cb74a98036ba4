"""Commands that several tests need. Each function takes the fixture `shared_run`."""

import builds
import reference_runs


def tuned_empty_script(shared_run):
    return shared_run("tune", "x.js", "--target=cortex-m3", files={"x.js": ""})


def built_workload(shared_run, name):
    """For the Cortex-M3 with no margin, as JSON. The folder is js."""
    scripts = reference_runs.workload_flags(builds.files_of(name))
    return shared_run("build", *scripts, "--target=cortex-m3", "--margin=0", "--output-directory=js", "--json")


def built_tracebacks(shared_run):
    script = "try { null.pin = 1; } catch (e) { print(e.stack); }\ntry { missing(); } catch (e) { print(e.stack); }"
    return shared_run("build", "x.js", "--target=wasm32", "--output-directory=js", files={"x.js": script})


def built_on_pools(shared_run):
    """For the Cortex-M3, with --verbose. The script prints 24.5."""
    script = "for (var all = [], i = 0; i < 50; i++) { all.push({ half: i / 2 }); } print(all[49].half);"
    flags = ["--pools-only", "--target=cortex-m3", "--verbose", "--output-directory=js"]
    return shared_run("build", "main.js", *flags, files={"main.js": script})
