"""Builds the allocator's suites in FOLDER under each set of switches, with CC and CFLAGS, and runs them.

Use `make check`. It needs a C compiler and nothing else.
"""

import argparse
import os
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import c_suites


def failure_of(switches, folder):
    """What went wrong, or None."""
    folder.mkdir(parents=True, exist_ok=True)
    compiler = shlex.split(f"{os.environ.get('CC') or 'cc'} {os.environ.get('CFLAGS', '')}")
    for command in ([*compiler, *c_suites.arguments(switches), "-o", folder / "suites"], [folder / "suites"]):
        try:
            done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace", check=False)
        except OSError as error:
            return f"cannot run {command[0]}: {error.strerror}. CC names the C compiler"
        if done.returncode:
            return f"{command[0]} ended with status {done.returncode}\n{done.stdout}{done.stderr}"
    return None if done.stdout == "all passed\n" else f"the suites ended early\n{done.stdout}"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", metavar="FOLDER", type=Path)
    folder, sets = parser.parse_args().folder.resolve(), c_suites.SWITCHES
    passed = 0
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for name, failure in zip(sets, pool.map(lambda name: failure_of(sets[name], folder / name), sets)):
            print(f"{name}: {failure or 'passed'}", flush=True)
            passed += failure is None
    print(f"check: {passed} of {len(sets)} builds of the allocator passed")
    return passed < len(sets)


if __name__ == "__main__":
    sys.exit(main())
