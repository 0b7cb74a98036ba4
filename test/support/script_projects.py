"""Folders of scripts with the checkout's npm packages, read as the commands read them."""

import functools
import subprocess
from pathlib import Path

from builds import ROOT
from duk_pool.duktape.amalgamation import Amalgamation
from duk_pool.duktape.locate import find_duktape
from duk_pool.scripts.corrections import Corrections
from duk_pool.scripts.modules import Modules
from duk_pool.scripts.reader import Reader

PACKAGES = ROOT / "node_modules"


@functools.cache
def duktape():
    return Amalgamation(find_duktape(None))


def write_project(folder, files, packages=("@babel", "core-js")):
    """Returns the first file."""
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    for package in packages:
        (folder / "node_modules").mkdir(exist_ok=True)
        (folder / "node_modules" / package).symlink_to(PACKAGES / package)
    return folder / next(iter(files))


class Program:
    def __init__(self, path, transpiles_all=False, corrections=Corrections.NONE):
        self.reader = Reader(duktape(), path.parent, transpiles_all, corrections)
        self.script = self.reader.script(path)
        self.modules = Modules([self.script], self.reader)

    @property
    def names(self):
        return [source.name for source in self.modules.sources]


def program_of(files, transpiles_all=False, corrections=Corrections.NONE, **options):
    """Writes the files to the current folder."""
    return Program(write_project(Path(), files, **options), transpiles_all, corrections)


@functools.cache
def node_output(path):
    command = ["node", "--require", ROOT / "test/scripts/on_node.cjs", path]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout


def stock_output(*sources):
    """What `duk` prints for the sources, which need no timers and no modules."""
    names = [f"stock{number}.js" for number in range(len(sources))]
    for name, source in zip(names, sources):
        Path(name).write_text(source.text)
    return subprocess.run(["duk", *names], capture_output=True, text=True, check=True).stdout
