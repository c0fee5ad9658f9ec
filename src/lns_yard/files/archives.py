"""Zip archives, packed and unpacked in memory and within limits."""

import io
import zipfile
import zlib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager

from lns_yard.errors import Fault, InputError
from lns_yard.files.text import MAX_BYTES, too_large

MAX_MEMBERS = 10_000
ZIP_SIGNATURE = b"PK\x03\x04"
_DIRECTORY_ENTRY = b"PK\x01\x02"
# zipfile lets all of these through from damaged or encrypted archives.
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError, OverflowError)


@contextmanager
def open_zip(data: bytes, file: str) -> Iterator[zipfile.ZipFile]:
    """Opens an archive. Damage that shows while it is open raises InputError."""
    if data.count(_DIRECTORY_ENTRY) > MAX_MEMBERS:
        message = f"holds more than the limit of {MAX_MEMBERS:,} files"
        raise InputError(Fault(message, file, fix="Pack the instance's files alone"))
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            yield archive
    except _DAMAGE:
        message = "is a zip archive that is damaged, cut short or encrypted"
        raise InputError(Fault(message, file, fix="Pack or copy it again, without a password")) from None


def check_members(members: Sequence[zipfile.ZipInfo], file: str) -> None:
    """Refuses members that unpack to more than the size limit, before any is unpacked."""
    if sum(member.file_size for member in members) > MAX_BYTES:
        raise too_large(file, MAX_BYTES)
    # Only with these methods does zipfile stop at the size that a member declares.
    if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
        raise InputError(
            Fault("uses an unusual compression", file, fix="Pack it as an ordinary (deflate) zip")
        )


def unpack(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    """A member's content, never more than it declares."""
    with archive.open(member) as stream:
        return stream.read(member.file_size + 1)


def pack(texts: Mapping[str, str]) -> bytes:
    """An archive of these files. They carry no date, so that equal contents give equal bytes."""
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, text in texts.items():
            member = zipfile.ZipInfo(name)
            member.external_attr = 0o644 << 16
            archive.writestr(member, text, zipfile.ZIP_DEFLATED, compresslevel=1)
    return data.getvalue()
