"""The files of the kernel cache. Callers that must not import the compiler can ask about it here."""

import hashlib
import logging
import os
import secrets
import shutil
import tempfile
import time
from contextlib import suppress
from pathlib import Path

KEEP_SECONDS = 30 * 86_400
CHECKSUM_BYTES = 32
_HEX = "[0-9a-f]"

logger = logging.getLogger("lns_yard")
_reported: set[Path] = set()


def cache_root() -> Path:
    """The folder that holds all builds."""
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")  # noqa: PTH111 (never raises)
    return Path(os.environ.get("LNS_YARD_CACHE") or Path(home, "lns-yard"))


def cache_trouble() -> str | None:
    """A notice for the user if the folder cannot be written."""
    try:
        cache_root().mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=cache_root()).close()
    except OSError as error:
        return _unwritable(error)
    return None


def read_build(name: str, key: str) -> bytes | None:
    """What `save_build` was given, or None if it is missing or damaged. Reading needs no right to write."""
    path = _path(name, key)
    try:
        content = path.read_bytes()
    except OSError:
        return None
    checksum, code = content[:CHECKSUM_BYTES], content[CHECKSUM_BYTES:]
    # Damaged machine code would crash the process, or worse, run.
    if checksum != _checksum(key, code):
        if path not in _reported:
            _reported.add(path)
            logger.warning("The cache file %s is damaged, so it is compiled again.", path)
        return None
    with suppress(OSError):
        os.utime(path)
    return code


def save_build(name: str, key: str, code: bytes) -> str | None:
    """Keep a build, and remove those that have long been unused. Gives a notice for the user on failure."""
    path = _path(name, key)
    draft = path.with_name(f"{path.name}.{secrets.token_hex(4)}.tmp")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(_checksum(key, code) + code)
        draft.replace(path)
    except OSError as error:
        with suppress(OSError):
            draft.unlink()
        return _unwritable(error)
    _reported.discard(path)
    _prune()
    return None


def _path(name: str, key: str) -> Path:
    return cache_root() / f"{name}-{key}.nbc"


def _checksum(key: str, code: bytes) -> bytes:
    """The key is part of it, so that a sound file under another's name does not pass."""
    return hashlib.sha256(key.encode() + code).digest()


def _unwritable(error: OSError) -> str:
    return (
        f"The cache folder {cache_root()} cannot be written ({error.strerror}), so every start compiles "
        "again. Set LNS_YARD_CACHE to a folder that can be."
    )


def _prune() -> None:
    """Every edit and upgrade leaves builds behind. The first release kept each problem's in a folder."""
    for path in cache_root().glob(f"*-{_HEX * 32}.nbc*"):
        with suppress(OSError):
            if _is_old(path):
                path.unlink()
    for mark in cache_root().glob(f"*-{_HEX * 16}/complete"):
        with suppress(OSError):
            if _is_old(mark):
                shutil.rmtree(mark.parent)


def _is_old(path: Path) -> bool:
    return time.time() - path.stat().st_mtime > KEEP_SECONDS
