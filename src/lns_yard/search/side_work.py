"""Work beside the moves, such as a checkpoint or a round of a linear program, which takes one worker away."""

from collections.abc import Callable

from lns_yard.core.background import Background


class SideWork:
    """One job at a time. If there is no `spare_worker`, a job runs at once and holds up the search."""

    def __init__(self, spare_worker: bool) -> None:
        self.has_spare_worker = spare_worker
        self._running: Background[None] | None = None

    def is_busy(self) -> bool:
        """Whether a job is under way. One that has failed raises its error here."""
        if self._running is not None and not self._running.thread.is_alive():
            ended, self._running = self._running, None
            ended.result()
        return self._running is not None

    def start(self, job: Callable[[], None], *, at_once: bool = False) -> None:
        if self.has_spare_worker and not at_once:
            self._running = Background(job, "side-work")
        else:
            job()

    def finish(self) -> None:
        """Wait for the job that is under way."""
        if self._running is not None:
            self._running.wait()
            self.is_busy()

    def abandon(self) -> None:
        """Leave the job that is under way to end by itself."""
        if self._running is not None:
            self._running.cancel()
            self._running = None
