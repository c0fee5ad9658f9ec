"""The folder of `mip.export`. It holds for one run and the threads that this starts."""

import itertools
import logging
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path

from lns_yard.core.background import leave_if_cancelled
from lns_yard.core.deadline import Deadline
from lns_yard.files.atomic import ensure_writable, make_folder

LINES_BETWEEN_CHECKS = 10_000

logger = logging.getLogger("lns_yard")


class ModelFolder:
    """Numbers its files in the order in which they are begun. It replaces none, even of another process."""

    def __init__(self, path: Path) -> None:
        make_folder(path)
        ensure_writable(path / "model.mps")
        self._path = path
        self._numbers = itertools.count(1)
        self._has_failed = False

    def save(self, lines: Iterable[str], deadline: Deadline) -> None:
        """A model that the deadline cuts short leaves no file. A full disk ends the export, not the run."""
        if self._has_failed:
            return
        try:
            self._write(self._new_file(), iter(lines), deadline)
        except OSError as error:
            self._has_failed = True
            logger.warning("%s: %s. No more models are exported.", self._path, error.strerror)

    def _new_file(self) -> Path:
        while True:
            path = self._path / f"model-{next(self._numbers):06}.mps"
            with suppress(FileExistsError):
                path.touch(exist_ok=False)
                return path

    def _write(self, path: Path, lines: Iterator[str], deadline: Deadline) -> None:
        is_whole = False
        try:
            with path.open("w", encoding="ascii", newline="\n") as file:
                while part := list(itertools.islice(lines, LINES_BETWEEN_CHECKS)):
                    leave_if_cancelled()
                    if deadline.passed():
                        return
                    file.writelines(f"{line}\n" for line in part)
            is_whole = True
        finally:
            if not is_whole:
                path.unlink(missing_ok=True)


_folder: ContextVar[ModelFolder | None] = ContextVar("model_folder", default=None)


def model_folder() -> ModelFolder | None:
    """Where the models of the present run go, if anywhere."""
    return _folder.get()


@contextmanager
def exporting_models(folder: str | None) -> Iterator[None]:
    """Raises InputError if the folder cannot be written."""
    token = _folder.set(None if folder is None else ModelFolder(Path(folder)))
    try:
        yield
    finally:
        _folder.reset(token)
