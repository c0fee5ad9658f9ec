"""The one place where a user's bytes become text."""

import codecs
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
_DOS_END_OF_FILE = "\x1a"


def read_text(path: str | Path, max_bytes: int = MAX_BYTES) -> str:
    """The text of a file in UTF-8, UTF-16, UTF-32 or Windows-1252, with line feeds as its line ends."""
    return decode(read_bytes(path, max_bytes), str(path))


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
    text = text.lstrip("\ufeff").removesuffix(_DOS_END_OF_FILE)
    # "\r\r\n" is what a Windows program writes when it translates "\r\n" once more.
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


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
    except UnicodeDecodeError:
        return "windows-1252"
    return "utf-8"
