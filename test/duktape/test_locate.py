"""Finding Duktape's sources."""

import shutil

import pytest

from duk_pool.duktape import locate
from duk_pool.errors import PoolError

FILES = {name: f"/* {name} */\n".encode() for name in locate.DUKTAPE_FILES}


def lay_out(folder, code, headers):
    for name, content in FILES.items():
        path = folder / (code if name.endswith(".c") else headers) / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)


@pytest.fixture
def release(tmp_path):
    folder = tmp_path / "mes téléchargements" / "duktape-2.7.0"
    lay_out(folder, "src", "src")
    lay_out(folder, "src-noline", "src-separate")
    (folder / "src-noline/duktape.c").write_text("another")
    (folder / "src-separate/duk_api_stack.c").touch()
    return folder


@pytest.mark.parametrize(
    ("code", "headers"), [(".", "."), ("src", "src"), (".", "include"), ("src", "include"), ("src", "src/include")]
)
def test_layouts_of_releases_and_components(tmp_path, code, headers):
    lay_out(tmp_path, code, headers)
    found = locate.find_duktape(tmp_path)
    assert found.files == FILES
    assert tmp_path / headers / "duk_config.h" in found.paths


@pytest.mark.parametrize("kind", ["xztar", "gztar", "bztar", "tar", "zip"])
def test_archives_whole_and_cut(release, tmp_path, monkeypatch, kind):
    archive = tmp_path / shutil.make_archive(str(tmp_path / "a b"), kind, release.parent)
    monkeypatch.setenv("DUKTAPE_SOURCE_DIR", str(archive))
    assert locate.find_duktape(None).files == FILES
    archive.write_bytes(archive.read_bytes()[:150])
    with pytest.raises(PoolError, match="not a whole tar or zip archive"):
        locate.find_duktape(None)


def test_one_of_the_files_stands_for_its_folder(release):
    assert locate.find_duktape(release / "src/duktape.c").files == FILES


def test_separate_sources_point_to_the_amalgamation(release):
    with pytest.raises(PoolError) as refusal:
        locate.find_duktape(release / "src-separate")
    assert f"has no duktape.c. Use {release / 'src'}," in str(refusal.value)
    shutil.rmtree(release / "src")
    with pytest.raises(PoolError, match="Use the release's folder src"):
        locate.find_duktape(release / "src-separate")


def test_missing_sources_come_with_a_way_to_get_them(tmp_path):
    (tmp_path / "empty").mkdir()
    archive = shutil.make_archive(str(tmp_path / "empty"), "zip", tmp_path / "empty")
    for place in ("nowhere", "empty", archive):
        with pytest.raises(PoolError, match=r"download https://duktape\.org/duktape-2\.7\.0\.tar\.xz"):
            locate.find_duktape(tmp_path / place)
