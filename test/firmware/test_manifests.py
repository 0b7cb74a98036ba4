"""The files that SDKs read. `make sdk-check` gives them to the SDKs' own tools."""

import dataclasses
import json

import pytest
import yaml

from builds import ROOT
from duk_pool import __version__
from duk_pool.duktape.locate import find_duktape
from duk_pool.errors import PoolError
from duk_pool.firmware import manifests

DUKTAPE = find_duktape(None)


def with_files(change):
    return dataclasses.replace(DUKTAPE, files={name: change(name, content) for name, content in DUKTAPE.files.items()})


def test_the_manifests_name_the_c_files_and_the_version():
    library = json.loads(manifests.platformio_library(["a.c", "b.c"]))
    assert library["build"]["srcFilter"] == ["+<a.c>", "+<b.c>"]
    assert library["version"] == yaml.safe_load(manifests.idf_component())["version"] == __version__
    assert b"set(sources\n  a.c\n  b.c)" in manifests.cmake_lists(["a.c", "b.c"])


def test_the_manifest_warns_of_the_esp8266():
    description = json.loads(manifests.platformio_library([]))["description"]
    assert "ESP8266: its Arduino core puts constants in RAM" in description
    # PlatformIO's limit.
    assert len(description) <= 255


def test_both_licences_are_whole():
    assert manifests.our_licence() == (ROOT / "LICENSE").read_bytes()
    text = manifests.duktape_licence(DUKTAPE).decode()
    assert text.startswith("===============\nDuktape license\n")
    assert "OTHER DEALINGS IN\nTHE SOFTWARE.\n" in text
    assert "\n* Andreas Öman <" in text
    assert "#" not in text


@pytest.mark.parametrize(
    "change",
    [lambda _, content: content.replace(b"\n", b"\r\n"), lambda name, content: b"" if name == "duktape.h" else content],
    ids=["line ends", "only in duktape.c"],
)
def test_the_licence_is_found_in_sources_saved_otherwise(change):
    assert manifests.duktape_licence(with_files(change)) == manifests.duktape_licence(DUKTAPE)


def test_sources_without_their_licence_are_refused():
    with pytest.raises(PoolError, match=r"lost the comment with Duktape's LICENSE\.txt"):
        manifests.duktape_licence(with_files(lambda _, content: content.replace(b"/* LICENSE.txt */", b"")))
