import os

import pytest
from hypothesis import HealthCheck, settings

pytest.register_assert_rewrite("benchmarks", "cmake_projects", "command_line", "flash_builds")

from builds import ROOT  # noqa: E402
from command_line import Tool, run_once  # noqa: E402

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
    for report in terminalreporter.stats.get("skipped", []):
        terminalreporter.write_line(f"{report.nodeid}: {report.longrepr[2]}", yellow=True)


def pytest_sessionfinish(session):
    """In CI, a skip is a failure."""
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    if os.environ.get("DUK_POOL_SKIPS_FAIL") and reporter and reporter.stats.get("skipped"):
        session.exitstatus = pytest.ExitCode.TESTS_FAILED


@pytest.fixture
def quick_compiler(monkeypatch):
    monkeypatch.setenv("CC", str(ROOT / "test/support/quick_cc"))


@pytest.fixture
def tool(tmp_path):
    return Tool(tmp_path)


@pytest.fixture(scope="session")
def shared_run(tmp_path_factory):
    """Runs a command once for all the tests that ask for it with the same arguments and files."""
    own = tmp_path_factory.getbasetemp()
    place = (own.parent if "PYTEST_XDIST_WORKER" in os.environ else own) / "shared"
    return lambda *arguments, files=None, status=0: run_once(place, arguments, files or {}, status)
