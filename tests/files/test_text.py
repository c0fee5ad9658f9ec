import codecs

import pytest

from lns_yard.errors import InputError
from lns_yard.files.text import read_text

TEXT = "quai;longueur\nGare de l'Est é;400\n"


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_every_encoding_and_line_end_reads_alike(tmp_path, encoding, line_end):
    path = tmp_path / "file"
    path.write_bytes(TEXT.replace("\n", line_end).encode(encoding))
    assert read_text(path) == TEXT


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"a\n" + "Вокзал".encode("cp1251"), ":2: is neither Unicode nor Windows-1252"),
        ("é\n".encode() + b"\xe9", ":2: byte 0xE9 is not UTF-8"),
        (b"\xe9\n" + "é".encode(), ":1: byte 0xE9 is not UTF-8"),
        (codecs.BOM_UTF16_LE + b"a\0b", "is not UTF-16"),
        (b"binary\0\0\0 content here", "is not a text file"),
    ],
)
def test_what_cannot_be_decoded_is_refused(tmp_path, data, words):
    (tmp_path / "file").write_bytes(data)
    with pytest.raises(InputError, match=words):
        read_text(tmp_path / "file")


def test_missing_files_and_folders_are_named(tmp_path):
    with pytest.raises(InputError, match="absent: no such file"):
        read_text(tmp_path / "absent")
    with pytest.raises(InputError, match="is a folder"):
        read_text(tmp_path)


def test_the_size_limit_is_exact(tmp_path):
    (tmp_path / "file").write_text("12345")
    assert read_text(tmp_path / "file", max_bytes=5) == "12345"
    with pytest.raises(InputError, match="more than the limit"):
        read_text(tmp_path / "file", max_bytes=4)
