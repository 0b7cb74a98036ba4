"""A skip is shown with its reason, and fails CI."""

import os
import re
import shutil
import subprocess
import sys

from builds import ROOT


def test_a_skip_names_its_reason_and_fails_with_the_setting_of_ci(tmp_path):
    shutil.copy(ROOT / "test/conftest.py", tmp_path)
    (tmp_path / "test_x.py").write_text("import pytest\ndef test_x():\n    pytest.skip('no such board')\n")
    [setting] = re.findall(r"(\w+)=1 make test", (ROOT / ".ci/run").read_text())
    for value, status in [("", 0), ("1", 1)]:
        environment = {"PYTHONPATH": os.pathsep.join(sys.path), setting: value}
        command = [sys.executable, "-m", "pytest"]
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True, check=False)
        assert done.returncode == status, done.stdout
        assert "test_x.py::test_x: Skipped: no such board" in done.stdout
