"""Writing that leaves either the old file or the new one, never a part of either."""

import errno
import os
import secrets
import shutil
from contextlib import suppress
from pathlib import Path

from lns_yard.errors import Fault, InputError

_FIXES: dict[int | None, str] = {
    errno.ENOENT: "Create its folder first, or choose another path",
    errno.EISDIR: "Add a file name to the path",
    errno.ENOSPC: "Free some space, or choose another disk",
    errno.EDQUOT: "Free some space, or choose another disk",
}


def write_atomically(path: str | Path, text: str) -> None:
    """Replaces the file by `text` in UTF-8. On failure raises InputError and leaves the old file whole."""
    _write(Path(path), text.encode(), keep=True)


def ensure_writable(path: str | Path) -> None:
    """Raises InputError if `write_atomically` would fail on this path now. Changes nothing."""
    _write(Path(path), b"\n", keep=False)


def make_folder(path: str | Path) -> None:
    """Creates a folder and its parents, unless it exists."""
    try:
        Path(path).mkdir(parents=True, exist_ok=True)
    except (OSError, ValueError) as error:
        raise _unwritable(path, error) from None


def _write(path: Path, data: bytes, *, keep: bool) -> None:
    try:
        if path.is_dir():
            raise OSError(errno.EISDIR, "it is a folder")
        if path.exists() and not os.access(path, os.W_OK):
            raise OSError(errno.EACCES, "it is read-only")
        if path.is_file() or not path.exists():
            _replace(Path(os.path.realpath(path)), data, keep=keep)
        elif keep:
            # A device or a pipe, such as /dev/null, must not be replaced by a file.
            path.write_bytes(data)
    except (OSError, ValueError) as error:
        raise _unwritable(path, error) from None


def _replace(target: Path, data: bytes, *, keep: bool) -> None:
    draft = target.with_name(f".{target.name[:40]}.{secrets.token_hex(4)}.tmp")
    try:
        with draft.open("xb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        if keep:
            with suppress(OSError):
                shutil.copymode(target, draft)
            draft.replace(target)
    finally:
        with suppress(OSError):
            draft.unlink()


def _unwritable(path: str | Path, error: OSError | ValueError) -> InputError:
    reason = getattr(error, "strerror", None) or error
    fix = _FIXES.get(getattr(error, "errno", None), "Choose another path")
    return InputError(Fault(f"cannot be written: {reason}", str(path), fix=fix))
