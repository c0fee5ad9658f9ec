"""The one place where a user's bytes become text."""

import codecs
import gzip
import io
import re
import zlib
from pathlib import Path

from lns_yard.errors import Fault, InputError

MEGABYTE = 1 << 20
MAX_BYTES = 128 * MEGABYTE

# The UTF-32 marks come first: the little-endian one starts with that of UTF-16.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_GZIP_SIGNATURE = b"\x1f\x8b"
_DOS_END_OF_FILE = "\x1a"
_WESTERN = "windows-1252"
_UTF8_ACCENT = re.compile(rb"\xc3[\x80-\xbf]")
_RUN_OF_ACCENTS = re.compile(r"[\xa1-\xff]{4,}")


def read_text(path: str | Path, max_bytes: int = MAX_BYTES) -> str:
    """The text of a file in UTF-8, UTF-16, UTF-32 or Windows-1252, with line feeds as its line ends.

    A gzipped file is unpacked. Raises InputError.
    """
    data = read_bytes(path, max_bytes)
    if data.startswith(_GZIP_SIGNATURE):
        data = _unpacked(data, str(path), max_bytes)
    return decode(data, str(path))


def _unpacked(data: bytes, file: str, max_bytes: int) -> bytes:
    try:
        with gzip.open(io.BytesIO(data)) as stream:
            content = stream.read(max_bytes + 1)
    except (OSError, EOFError, zlib.error):
        raise InputError(Fault("is gzipped, and damaged or cut short", file, fix="Copy it again")) from None
    if len(content) > max_bytes:
        raise too_large(file, max_bytes)
    return content


def read_bytes(path: str | Path, max_bytes: int = MAX_BYTES) -> bytes:
    """The content of a file of at most `max_bytes`."""
    try:
        with Path(path).open("rb") as stream:
            # A pipe has no size to ask for, so the read is bounded as well.
            if (
                Path(path).stat().st_size <= max_bytes
                and len(data := stream.read(max_bytes + 1)) <= max_bytes
            ):
                return data
    except (OSError, ValueError) as error:
        raise unreadable(path, error) from None
    raise too_large(str(path), max_bytes)


def unreadable(path: str | Path, error: Exception) -> InputError:
    """The error for a path that the system refused to open."""
    if isinstance(error, FileNotFoundError):
        return InputError(Fault("no such file or folder", str(path), fix="Check the path"))
    if isinstance(error, IsADirectoryError):
        return InputError(Fault("is a folder, not a file", str(path), fix="Name a file in it"))
    reason = getattr(error, "strerror", None) or error
    return InputError(Fault(f"cannot be read: {reason}", str(path), fix="Check the path and its permissions"))


def too_large(file: str, max_bytes: int) -> InputError:
    """The error for content past a size limit."""
    message = f"holds more than the limit of {max_bytes / MEGABYTE:g} MB"
    return InputError(Fault(message, file, fix="Check that this is the right file"))


def decode(data: bytes, file: str) -> str:
    """Decodes the content of `file` as `read_text` does."""
    encoding = _encoding_of(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        message = f"byte 0x{data[error.start]:02X} is not {encoding.upper()} text"
        fix = "If this is the right file and it is whole, save it as UTF-8"
        raise InputError(Fault(message, file, line, fix)) from None
    if "\0" in text:
        raise InputError(Fault("is not a text file", file, fix="Save it as plain text in UTF-8"))
    if encoding == _WESTERN:
        _refuse_other_scripts(text, file)
    text = text.lstrip("\ufeff").removesuffix(_DOS_END_OF_FILE)
    # "\r\r\n" is what a Windows program writes when it translates "\r\n" once more.
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _refuse_other_scripts(text: str, file: str) -> None:
    """Cyrillic, Greek or Asian code pages, taken for the Western one, give words of nothing but accents."""
    for run in _RUN_OF_ACCENTS.finditer(text):
        if len(set(filter(str.isalpha, run[0]))) > 1:
            message = f"is neither Unicode nor Windows-1252, in which it would read {run[0][:20]!r}"
            raise InputError(Fault(message, file, text.count("\n", 0, run.start()) + 1, "Save it as UTF-8"))


def _encoding_of(data: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    # Mostly-ASCII text in UTF-16 has a zero in every other byte.
    even, odd = data[0:4096:2], data[1:4096:2]
    if odd.count(0) > len(odd) / 2 > even.count(0):
        return "utf-16-le"
    if even.count(0) > len(even) / 2 > odd.count(0):
        return "utf-16-be"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError as error:
        # Beside accents in UTF-8, a stray byte means damage and not another encoding.
        if data[: error.start].isascii() and not _UTF8_ACCENT.search(data):
            return _WESTERN
    return "utf-8"
