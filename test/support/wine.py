"""Runs Python for Windows under wine, with compilers that run outside it."""

import concurrent.futures
import contextlib
import os
import re
import shutil
import subprocess
import threading

import pytest

from builds import ROOT
from command_line import Tool
from duk_pool import cache, toolchain

MINGW = "x86_64-w64-mingw32-gcc"
# test/setup.sh installs them.
PYTHON, PACKAGES = ROOT / "build/windows/python/python.exe", ROOT / "build/windows/packages"


@contextlib.contextmanager
def running(prefix):
    """A server that stays saves seconds on each start. It must hold none of the pipes of the programs."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("WINEPREFIX", str(prefix))
        patch.setenv("WINEDEBUG", "-all")
        # Nothing is to be downloaded, and a crash is to open no debugger.
        patch.setenv("WINEDLLOVERRIDES", "mscoree,mshtml,winedbg.exe=d")
        # wine takes the encoding of file names from the locale.
        patch.setenv("LC_ALL", "C.UTF-8")
        # zig takes minutes to build its C library for Windows, so all share the tool's.
        patch.setenv("ZIG_GLOBAL_CACHE_DIR", str(cache.folder() / "zig"))
        try:
            for command in (["wineserver", "--persistent"], ["wine", "wineboot"]):
                subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True)
            yield
        finally:
            subprocess.run(["wineserver", "--kill"], check=False)


class Windows:
    """The tool is on drive C:, with spaces and accents in its path, and `work` is drive W:."""

    def __init__(self, prefix, work):
        self._drives, self.work = prefix / "dosdevices", work
        (self._drives / "w:").symlink_to(work)
        self.home = r"C:\Zoë and José"
        home = self.here(self.home)
        for name in ("tools", "modules", "configs"):
            shutil.copytree(ROOT / name, home / "pool" / name, ignore=shutil.ignore_patterns("__pycache__"))
        for path in (*ROOT.glob("*.[ch]"), ROOT / "LICENSE"):
            shutil.copy(path, home / "pool")
        shutil.copytree(PACKAGES, home / "packages")
        for name in ("requests", "temporary files", "bin", "packages/ziglang"):
            (home / name).mkdir()
        (home / "packages/ziglang/__init__.py").touch()
        stand_in = [MINGW, "-municode", ROOT / "test/project/programs/outside_wine.c", "-o"]
        for program in ("bin/gcc.exe", "packages/ziglang/zig.exe"):
            subprocess.run([*stand_in, home / program], check=True)
        # wasmtime needs this function of Windows 10, which wine 8 has only under its older name.
        (home / "random.def").write_text("EXPORTS\nProcessPrng = advapi32.SystemFunction036\n")
        library = self.here(r"C:\windows\system32\bcryptprimitives.dll")
        if not library.exists():
            subprocess.run([MINGW, "-shared", home / "random.def", "-o", library], check=True)
        for name in ("TEMP", "TMP"):
            setting = [r"HKCU\Environment", "/f", "/v", name, "/d", rf"{self.home}\temporary files"]
            subprocess.run(["wine", "reg", "add", *setting], capture_output=True, check=True)
        self.requests, self.temporary, self.compiled = home / "requests", home / "temporary files", []
        self.settings = {
            "OUTSIDE_WINE": rf"{self.home}\requests",
            "WINEPATH": rf"{self.home}\bin",
            "PYTHONPATH": rf"{self.home}\packages;{self.home}\pool\tools",
            "DUKTAPE_SOURCE_DIR": r"Z:\usr\share\duktape",
        }

    def here(self, word):
        """A path of Windows, or a flag that ends in one, as this machine has it."""
        match = re.fullmatch(r"(-I)?([A-Za-z]):[\\/](.*)", word)
        if not match:
            return word
        path = self._drives / f"{match[2].lower()}:" / match[3].replace("\\", "/")
        return f"-I{path}" if match[1] else path

    def _as_on_windows(self, make_rule, is_zig):
        """gcc writes names in the system's code page."""

        def spelled(word):
            drive, _, rest = word[0].removeprefix(f"{self._drives}/").partition("/")
            return (drive.upper() + "/" + rest if drive else "Z:/" + rest).replace("/", "\\")

        return re.sub(r"(?<=\s)(?<!\\ )/(\\ |\S)+", spelled, make_rule).encode("utf-8" if is_zig else "cp1252")

    def _compile(self, request):
        folder, program, *arguments = request.decode("utf-16-le").split("\0")[:-1]
        self.compiled.append(arguments)
        arguments, is_zig = [self.here(word) for word in arguments], program.lower().endswith("zig.exe")
        if is_zig and arguments[0] == "cc" and "-target" not in arguments:
            arguments += ["-target", "x86_64-windows-gnu"]
        command = [toolchain.zig()[0] if is_zig else MINGW, *arguments]
        done = subprocess.run(command, cwd=self.here(folder), capture_output=True, check=False)
        if "-MF" in arguments and (rule := arguments[arguments.index("-MF") + 1]).exists():
            rule.write_bytes(self._as_on_windows(rule.read_text(), is_zig))
        return bytes([done.returncode & 0xFF]) + done.stderr

    def _answer(self, path, request):
        try:
            reply = self._compile(request)
        except Exception as error:  # The stand-in would wait for ever.
            reply = f"\1error outside wine: {error!r}".encode()
        path.with_suffix(".answer").write_bytes(reply)
        path.with_suffix(".answer").rename(path.with_suffix(".reply"))

    @contextlib.contextmanager
    def compiling(self):
        is_done = threading.Event()

        def serve():
            while not is_done.wait(0.02):
                for path in self.requests.glob("*.request"):
                    request = path.read_bytes()
                    path.unlink()
                    threads.submit(self._answer, path, request)

        with concurrent.futures.ThreadPoolExecutor(1 + os.cpu_count()) as threads:
            threads.submit(serve)
            try:
                yield
            finally:
                is_done.set()


class WindowsTool(Tool):
    """The command, in a folder under Windows.work."""

    def __init__(self, windows, folder):
        super().__init__(folder)
        self.path = "W:\\" + str(folder.relative_to(windows.work)).replace("/", "\\")
        self.command = ["wine", PYTHON, rf"{windows.home}\pool\tools\pool_simulator.py"]
        inherited = {
            name: value for name, value in os.environ.items() if not re.match("CC$|DUK_POOL_|XDG_|TMPDIR", name)
        }
        self.environment = {**inherited, **windows.settings}

    def __call__(self, *arguments, status=0):
        # Python writes to a pipe in the system's code page.
        options = {"env": self.environment, "encoding": "cp1252", "stdin": subprocess.DEVNULL}
        return super().__call__(*arguments, status=status, **options)

    def python(self, program, *arguments):
        """Runs Python that can import the tool's modules, and gives its output."""
        script = Tool(self.folder)
        script.command = ["wine", PYTHON, self.write("program.py", program)]
        return script(*arguments, env=self.environment, encoding="cp1252", stdin=subprocess.DEVNULL, timeout=300).stdout
