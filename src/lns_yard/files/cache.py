"""Whether compiled kernels can be kept, for callers that must not import the compiler."""

import os
import tempfile
from pathlib import Path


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
        return (
            f"The cache folder {cache_root()} cannot be written ({error.strerror}), so every start compiles "
            "again. Set LNS_YARD_CACHE to a folder that can be."
        )
    return None
