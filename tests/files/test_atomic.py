import errno
import os
import stat

import pytest

from lns_yard.errors import InputError
from lns_yard.files.atomic import ensure_writable, write_atomically, write_together


def test_a_full_disk_leaves_the_old_file_whole(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    path = tmp_path / "plan.csv"
    write_atomically(path, "old é")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match=r"No space left on device\. Free some space"):
        write_atomically(path, "new")
    assert path.read_bytes() == "old é".encode()
    assert list(tmp_path.iterdir()) == [path]


def test_files_that_belong_together_are_replaced_all_or_none(tmp_path):
    (tmp_path / "first").write_text("old")
    with pytest.raises(InputError, match="second"):
        write_together({tmp_path / "first": "new", tmp_path / "absent/second": "new"})
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"first": "old"}


def test_links_and_permissions_survive(tmp_path):
    target, link = tmp_path / "target", tmp_path / "link"
    target.write_text("old")
    target.chmod(0o640)
    link.symlink_to(target)
    write_atomically(link, "new")
    assert link.is_symlink()
    assert (target.read_text(), stat.S_IMODE(target.stat().st_mode)) == ("new", 0o640)


def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    ensure_writable(pipe)
    reader = os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)
    write_atomically(pipe, "plan")
    assert os.read(reader, 10) == b"plan"
    os.close(reader)
    assert pipe.is_fifo()


def test_the_early_check_changes_nothing(tmp_path):
    (tmp_path / "old").write_text("old")
    ensure_writable(tmp_path / "old")
    ensure_writable(tmp_path / "new")
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"old": "old"}


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("absent/plan.csv", "Create its folder"),
        (".", "is a folder"),
        ("file/plan.csv", "Not a directory"),
        ("x" * 300, "too long"),
    ],
)
def test_unwritable_paths_are_found_early(tmp_path, name, words):
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match=words):
        ensure_writable(tmp_path / name)
