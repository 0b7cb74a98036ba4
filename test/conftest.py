import json
import subprocess
import sys

import pytest
from hypothesis import HealthCheck, settings

from builds import ROOT

settings.register_profile("repeatable", derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))
settings.load_profile("repeatable")


@pytest.fixture
def record_figure(record_property):
    """Adds a line to the end of the test report."""
    return lambda text: record_property("figure", text)


def pytest_terminal_summary(terminalreporter):
    for report in terminalreporter.stats.get("passed", []) + terminalreporter.stats.get("failed", []):
        for name, text in report.user_properties:
            if name == "figure":
                terminalreporter.write_line(text)


class Tool:
    """The command, run as a user runs it, in a folder of its own."""

    def __init__(self, folder):
        self.folder = folder
        self.command = [sys.executable, str(ROOT / "tools/pool_simulator.py")]

    def __call__(self, *arguments, status=0, **options):
        command = [*self.command, *map(str, arguments)]
        done = subprocess.run(command, cwd=self.folder, capture_output=True, text=True, check=False, **options)
        assert "Traceback" not in done.stderr
        assert done.returncode == status, done.stderr
        return done

    def json(self, *arguments, **options):
        return json.loads(self(*arguments, "--json", **options).stdout)

    def write(self, name, content):
        """Writes bytes, text, or anything else as JSON, and returns the name."""
        text = content if isinstance(content, (str, bytes)) else json.dumps(content)
        (self.folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return name

    def read(self, name):
        return (self.folder / name).read_text()


@pytest.fixture
def quick_compiler(tmp_path_factory, monkeypatch):
    """For a test whose options need an engine of their own, in which little runs."""
    wrapper = tmp_path_factory.mktemp("compiler") / "gcc"
    wrapper.write_text('#!/bin/sh\ncase "$*" in *engine.c*) exec gcc "$@" -O0 ;; *) exec gcc "$@" ;; esac\n')
    wrapper.chmod(0o755)
    monkeypatch.setenv("CC", str(wrapper))


@pytest.fixture
def tool(tmp_path):
    return Tool(tmp_path)
