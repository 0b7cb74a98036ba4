"""A firmware project in CMake, cross-compiled for 32-bit RISC-V and run under QEMU."""

import subprocess
import sys

import builds

MAIN = builds.ROOT / "test/support/app_main.c"


class Project:
    """`body` adds the library `duk_pool_app`."""

    def __init__(self, folder, body):
        self.folder = folder
        self.board = builds.riscv32()
        folder.mkdir(parents=True, exist_ok=True)
        lines = ["cmake_minimum_required(VERSION 3.19)", "project(firmware C)", body]
        lines += [f'add_executable(firmware "{MAIN}")', "target_link_libraries(firmware duk_pool_app)"]
        (folder / "CMakeLists.txt").write_text("\n".join(lines))

    def cmake(self, *arguments, succeeds=True):
        done = subprocess.run(["cmake", *arguments], cwd=self.folder, capture_output=True, text=True, check=False)
        assert (done.returncode == 0) == succeeds, done.stdout + done.stderr
        return done.stdout + done.stderr

    def configure(self, c_flags="", *arguments):
        compiler, *flags = self.board.compiler
        settings = {
            "CMAKE_SYSTEM_NAME": "Generic",
            "CMAKE_C_COMPILER": compiler,
            "CMAKE_C_FLAGS": " ".join([*flags, c_flags]),
            "CMAKE_EXE_LINKER_FLAGS": " ".join(self.board.link_flags),
            "Python3_EXECUTABLE": sys.executable,
        }
        return self.cmake("-B", "build", *(f"-D{name}={value}" for name, value in settings.items()), *arguments)

    def build(self, succeeds=True):
        return self.cmake("--build", "build", succeeds=succeeds)

    def output(self):
        return builds.run(self.board, self.folder / "build/firmware").stdout
