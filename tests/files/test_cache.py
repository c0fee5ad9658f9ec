import os

import pytest

from lns_yard.files.cache import cache_root, read_build, save_build

KEY, OTHER_KEY = "0" * 32, "1" * 32
CODE = bytes(range(200))


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("LNS_YARD_CACHE", str(tmp_path))


def test_any_damage_is_noticed_and_mended(tmp_path, caplog):
    assert save_build("rail.moves", KEY, CODE) is None
    (path,) = tmp_path.iterdir()
    sound = path.read_bytes()
    flipped = [sound[:at] + bytes([sound[at] ^ 1]) + sound[at + 1 :] for at in range(len(sound))]
    for damaged in (b"", sound[:10], sound[:-1], sound + b"\n", bytes(len(sound)), *flipped):
        path.write_bytes(damaged)
        assert read_build("rail.moves", KEY) is None
    assert caplog.text.count("is damaged") == 1
    save_build("rail.moves", KEY, CODE)
    assert read_build("rail.moves", KEY) == CODE


def test_a_build_under_another_s_name_is_refused(tmp_path):
    save_build("rail.moves", KEY, CODE)
    (path,) = tmp_path.iterdir()
    path.rename(str(path).replace(KEY, OTHER_KEY))
    assert read_build("rail.moves", OTHER_KEY) is None


def test_other_users_can_read_a_build_as_they_can_any_file(tmp_path):
    save_build("rail.moves", KEY, CODE)
    (tmp_path / "any").touch()
    assert len({path.stat().st_mode for path in tmp_path.iterdir()}) == 1


def test_a_new_build_removes_only_our_own_unused_builds(tmp_path):
    for name in ("unused", "used"):
        save_build(name, KEY, CODE)
    for name in ("roadef-" + "0" * 16, "notes"):
        (tmp_path / name).mkdir()
        (tmp_path / name / "complete").touch()
    for path in tmp_path.rglob("*"):
        os.utime(path, (0, 0))
    read_build("used", KEY)
    save_build("new", KEY, CODE)
    assert sorted(path.name.partition("-")[0] for path in tmp_path.iterdir()) == ["new", "notes", "used"]


@pytest.mark.parametrize("variable", ["LNS_YARD_CACHE", "XDG_CACHE_HOME", "HOME"])
def test_each_variable_moves_the_cache(variable, tmp_path, monkeypatch):
    monkeypatch.delenv("LNS_YARD_CACHE")
    monkeypatch.delenv("XDG_CACHE_HOME", raising=False)
    monkeypatch.setenv(variable, str(tmp_path))
    save_build("rail.moves", KEY, CODE)
    assert [path.parent for path in tmp_path.rglob("*.nbc")] == [cache_root()]
