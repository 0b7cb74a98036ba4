"""The files that SDKs read. `make sdk-check` gives them to the SDKs' own tools."""

import dataclasses
import json

import pytest
import yaml

from builds import ROOT
from duk_pool import __version__
from duk_pool.bundle.manifests import manifest_files
from duk_pool.duktape.locate import find_duktape
from duk_pool.errors import PoolError

DUKTAPE = find_duktape(None)


def with_files(change):
    return dataclasses.replace(DUKTAPE, files={name: change(name, content) for name, content in DUKTAPE.files.items()})


def test_the_manifests_name_the_c_files_and_the_version():
    files = manifest_files({"b.c": b"", "a.h": b"", "a.c": b""}, DUKTAPE)
    library = json.loads(files["library.json"])
    assert library["build"]["srcFilter"] == ["+<a.c>", "+<b.c>"]
    assert library["version"] == yaml.safe_load(files["idf_component.yml"])["version"] == __version__
    assert b"set(sources\n  a.c\n  b.c)" in files["CMakeLists.txt"]


def test_both_licences_are_whole():
    files = manifest_files({}, DUKTAPE)
    assert files["LICENSE.duk-alloc-pool.txt"] == (ROOT / "LICENSE").read_bytes()
    text = files["LICENSE.duktape.txt"].decode()
    assert text.startswith("===============\nDuktape license\n")
    assert "OTHER DEALINGS IN\nTHE SOFTWARE.\n" in text
    assert "\n* Andreas Öman <" in text
    assert "#" not in text


@pytest.mark.parametrize(
    "change",
    [lambda _, content: content.replace(b"\n", b"\r\n"), lambda name, content: content * (name != "duktape.h")],
    ids=["line ends", "only in duktape.c"],
)
def test_the_licence_is_found_in_sources_saved_otherwise(change):
    assert manifest_files({}, with_files(change)) == manifest_files({}, DUKTAPE)


def test_sources_without_their_licence_are_refused():
    with pytest.raises(PoolError, match=r"lost the comment with Duktape's LICENSE\.txt"):
        manifest_files({}, with_files(lambda _, content: content.replace(b"/* LICENSE.txt */", b"")))
