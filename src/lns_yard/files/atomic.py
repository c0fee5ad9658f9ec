"""Writing that leaves either the old file or the new one, never a part of either."""

import errno
import glob
import gzip
import os
import secrets
import shutil
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from pathlib import Path

from lns_yard.errors import Fault, InputError

_FIXES: dict[int | None, str] = {
    errno.ENOENT: "Create its folder first, or choose another path",
    errno.EISDIR: "Add a file name to the path",
    errno.ENOSPC: "Free some space, or choose another disk",
    errno.EDQUOT: "Free some space, or choose another disk",
}
ABANDONED_SECONDS = 600
"""A draft this old was left by a process that was killed."""


def write_atomically(path: str | Path, text: str | bytes) -> None:
    """Replaces the file; a text is UTF-8. On failure raises InputError and leaves the old file whole."""
    write_together({Path(path): text})


def write_text(path: Path, text: str) -> None:
    """The same, and gzipped if the name ends in .gz. Equal texts give equal bytes."""
    is_packed = path.suffix.casefold() == ".gz"
    write_atomically(path, gzip.compress(text.encode(), 1, mtime=0) if is_packed else text)


def write_together(texts: Mapping[Path, str | bytes]) -> None:
    """The same for several files. None is replaced until all have found room on the disk."""
    with ExitStack() as drafts:
        staged = {
            path: drafts.enter_context(_staged(path, text.encode() if isinstance(text, str) else text))
            for path, text in texts.items()
        }
        for path, publish in staged.items():
            with _as_input_error(path):
                publish()


def ensure_writable(path: str | Path) -> None:
    """Raises InputError if `write_atomically` would fail on this path now. Removes abandoned drafts of it."""
    with suppress(OSError, ValueError):
        target = Path(os.path.realpath(path))
        for draft in target.parent.glob(_draft_name(glob.escape(target.name[:40]), "[0-9a-f]" * 8)):
            if time.time() - draft.stat().st_mtime > ABANDONED_SECONDS:
                draft.unlink()
    with _staged(Path(path), b"\n"):
        pass


def make_folder(path: str | Path) -> None:
    """Creates a folder and its parents, unless it exists."""
    with _as_input_error(path):
        Path(path).mkdir(parents=True, exist_ok=True)


def _draft_name(name: str, token: str) -> str:
    return f".{name}.{token}.tmp"


@contextmanager
def _staged(path: Path, data: bytes) -> Iterator[Callable[[], object]]:
    """Put the data beside the file, and give the step that replaces the file by it."""
    with _as_input_error(path):
        with suppress(FileNotFoundError):
            path.stat()  # From Python 3.14 on, the tests below hide a name that is too long.
        if path.is_dir():
            raise OSError(errno.EISDIR, "it is a folder")
        if path.exists() and not os.access(path, os.W_OK):
            raise OSError(errno.EACCES, "it is read-only")
        is_device, target = path.exists() and not path.is_file(), Path(os.path.realpath(path))
    if is_device:  # or a pipe. /dev/null must not be replaced by a file.
        yield partial(path.write_bytes, data)
        return
    draft = target.with_name(_draft_name(target.name[:40], secrets.token_hex(4)))
    try:
        with _as_input_error(path), draft.open("xb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        with suppress(OSError):
            shutil.copymode(target, draft)
        yield partial(draft.replace, target)
    finally:
        with suppress(OSError):
            draft.unlink()


@contextmanager
def _as_input_error(path: str | Path) -> Iterator[None]:
    try:
        yield
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        fix = _FIXES.get(getattr(error, "errno", None), "Choose another path")
        raise InputError(Fault(f"cannot be written: {reason}", str(path), fix=fix)) from None
