"""Which changes an engine gets, how they are made, and how the engine admits them."""

import re
import subprocess

import pytest

import builds
from duk_pool import __version__
from duk_pool.duktape import series
from duk_pool.duktape.locate import find_duktape
from duk_pool.duktape.patching import with_change
from duk_pool.errors import PoolError
from duk_pool.files import write_files

STOCK = find_duktape(None).files
TRAITS = {
    "collect_early",
    "image",
    "speed",
    "runtime",
    "build",
    "compact",
    "standard",
    "syntax_check",
    "line_directives",
    "probes",
}
BUILD = ["image", "runtime", "build"]
LINES = [line.split() for line in (series.CHANGES / "series").read_text().splitlines() if line and line[0] != "#"]


def engine(traits, *switches):
    config = STOCK["duk_config.h"] + "".join(f"#define {name}\n" for name in switches).encode()
    return series.changed_engine({**STOCK, "duk_config.h": config}, traits)


def banner_of(source):
    return source.partition(b"*/")[0].decode()


def names_in_banner(source):
    return re.findall(r"\w+/\w+", banner_of(source))


def test_the_series_lists_each_change_once_with_known_traits():
    files = sorted(path.relative_to(series.CHANGES).as_posix() for path in series.CHANGES.glob("*/*"))
    assert sorted(name for name, *_ in LINES) == files
    for name, *conditions in LINES:
        assert conditions, name
        assert {word.lstrip("!") for word in conditions} <= TRAITS, name


def test_the_series_decides_the_order_and_the_engines(tmp_path, monkeypatch):
    (tmp_path / "series").write_text("# Why.\nz.c image\nold.c image !build\nnew.c image build  # Why.\n\na.c image\n")
    monkeypatch.setattr(series, "CHANGES", tmp_path)
    assert [path.stem for path in series.changes_for(["image"])] == ["z", "old", "a"]
    assert [path.stem for path in series.changes_for(["image", "build"])] == ["z", "new", "a"]
    assert series.changes_for(["build"]) == []


def test_a_changed_file_begins_with_our_version_and_the_names_of_its_changes():
    files = engine(BUILD, "DUK_ALLOC_POOL_COLLECT_EARLY")
    changes = series.changes_for([*BUILD, "speed", "standard", "collect_early"])
    assert f"duk-alloc-pool {__version__} made these changes" in banner_of(files["duktape.c"])
    assert names_in_banner(files["duktape.c"]) == [f"{p.parent.name}/{p.stem}" for p in changes if p.suffix == ".c"]
    assert b"runtime/default_heap" in files["duktape.h"][:500]


def test_an_engine_that_needs_no_change_stays_as_it_was_released():
    assert engine([]) == STOCK


def test_one_option_leaves_out_the_changes_for_speed_and_no_others():
    usual = names_in_banner(engine(BUILD)["duktape.c"])
    plain = engine(BUILD, "DUK_POOL_NO_SPEED_CHANGES")["duktape.c"]
    assert names_in_banner(plain) == [name for name in usual if not name.startswith("speed/")] != usual
    assert b"duk__fast_execute" not in plain


def test_sources_that_we_changed_are_not_changed_again():
    with pytest.raises(PoolError, match="already changed by duk-pool"):
        series.changed_engine(engine(["image"]), ["image"])


def edited(tmp_path, text, change):
    (tmp_path / "change.c").write_text(f"/* Why. */\n{change}\n")
    return with_change(text, tmp_path / "change.c")


def test_a_change_deletes_only_the_code_that_it_was_written_for(tmp_path):
    change = "//@ find\nbegin();...end();\n//@ replace {}\nall();"
    with pytest.raises(PoolError, match="not written for") as refusal:
        edited(tmp_path, "begin(); a = 1; end();\n", change.format(""))
    signed = change.format(re.search(r"checksum (\w+)", str(refusal.value))[1])
    assert edited(tmp_path, "begin(); a = 1; end();\n", signed) == "all();\n"
    assert edited(tmp_path, "begin();\n\ta=1; /* Other layout. */\nend();\n", signed) == "all();\n"
    with pytest.raises(PoolError, match=r"change\.c: `begin\(\);\.\.\.end\(\);` would delete code"):
        edited(tmp_path, "begin(); a = 1; fix(); end();\n", signed)


def test_text_that_is_repeated_needs_no_checksum(tmp_path):
    assert edited(tmp_path, "f(a, b);\n", "//@ find\nf(...)\n//@ replace\ng(...)") == "g(a, b);\n"


def test_a_vendors_fix_is_not_deleted_in_silence():
    line = b"duk__bi_set_small(&tmp, z);"
    assert line in STOCK["duktape.c"]
    mended = {**STOCK, "duktape.c": STOCK["duktape.c"].replace(line, line + b" vendor_fix();")}
    with pytest.raises(PoolError, match=r"speed/number_conversion\.c: .* would delete code"):
        series.changed_engine(mended, ["image"])


def test_the_diff_turns_the_stock_sources_into_those_of_build(tmp_path):
    command = ["make", "--no-print-directory", "engine-diff"]
    diff = subprocess.run(command, cwd=builds.ROOT, capture_output=True, check=True).stdout
    write_files({tmp_path / name: content for name, content in STOCK.items()})
    subprocess.run(["git", "apply", "--whitespace=nowarn"], input=diff, cwd=tmp_path, check=True)
    shipped = engine(BUILD, "DUK_ALLOC_POOL_COLLECT_EARLY")
    for name in ("duktape.c", "duktape.h"):
        assert (tmp_path / name).read_bytes() == shipped[name]
