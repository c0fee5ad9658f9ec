"""Neighbourhoods as objects, and the one routine that runs a table of them.

A table imports no kernel, so that settings can be validated against its names without numba.
"""

import threading
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from enum import IntEnum
from typing import Any, ClassVar, Generic, TypeVar

from lns_yard.core.deadline import Deadline
from lns_yard.core.tally import Tally
from lns_yard.search.engine import Batch


class Worker(ABC):
    """One thread's share of a search. A subclass names its table in `neighbourhoods`."""

    neighbourhoods: ClassVar["Neighbourhoods[Any]"]

    def __init__(self, number: int) -> None:
        self.number = number
        self.interrupted = threading.Event()
        self._begun: set[str] = set()

    @property
    def has_nothing_to_move(self) -> bool:
        """Whether no neighbourhood can do anything, as in an instance without trains."""
        return False

    @abstractmethod
    def run_moves(self, move: int, batch: Batch) -> Tally:
        """Give a batch of one `CompiledMove` to the kernels."""

    def improve(self, batch: Batch) -> Tally:
        """Run a batch. A neighbourhood with nothing to work on returns at once, and rests for the round."""
        neighbourhood = self.neighbourhoods[batch.neighbourhood]
        if self.has_nothing_to_move or not neighbourhood.when(self):
            return Tally()
        if neighbourhood.first_worker_only and self.number > 0:
            return Tally()
        is_first_turn = neighbourhood.name not in self._begun
        self._begun.add(neighbourhood.name)
        if is_first_turn and neighbourhood.head_start is not None:
            return Tally(tries=1, work=neighbourhood.head_start(self))
        return neighbourhood.run(self, batch)

    def has_begun(self, name: str) -> bool:
        """Whether this neighbourhood has had a turn."""
        return name in self._begun

    def deadline(self, batch: Batch) -> Deadline:
        """For a solver: the end of the batch, or sooner if the run is stopped."""
        return Deadline(batch.deadline, self.interrupted)


WorkerT = TypeVar("WorkerT", bound=Worker)


def _always(worker: Worker) -> bool:
    return True


class Neighbourhood(Generic[WorkerT]):
    """A way to change a plan, written in Python.

    It gets turns only `when` it applies. If it has a `head_start`, its first turn does nothing and is charged
    that much work, so that the cheap moves go first.
    """

    def __init__(
        self,
        name: str,
        run: Callable[[WorkerT, Batch], Tally],
        *,
        when: Callable[[WorkerT], bool] = _always,
        head_start: Callable[[WorkerT], int] | None = None,
        first_worker_only: bool = False,
    ) -> None:
        self.name = name
        self.run = run
        self.when = when
        self.head_start = head_start
        self.first_worker_only = first_worker_only


class SubMip(Neighbourhood[WorkerT]):
    """A neighbourhood that HiGHS solves."""


class CompiledMove(Neighbourhood[WorkerT]):
    """A neighbourhood in the kernels. Its name is that of `move`, in lower case."""

    def __init__(self, move: IntEnum, *, when: Callable[[WorkerT], bool] = _always) -> None:
        super().__init__(
            move.name.lower(), lambda worker, batch: worker.run_moves(move.value, batch), when=when
        )


class Neighbourhoods(Mapping[str, Neighbourhood[WorkerT]]):
    """An engine's table of neighbourhoods, by name."""

    def __init__(self, *neighbourhoods: Neighbourhood[WorkerT]) -> None:
        self._by_name = {neighbourhood.name: neighbourhood for neighbourhood in neighbourhoods}

    def __getitem__(self, name: str) -> Neighbourhood[WorkerT]:
        return self._by_name[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._by_name)

    def __len__(self) -> int:
        return len(self._by_name)

    def compiled(self) -> list[str]:
        """The names of those in the kernels."""
        return [name for name, own in self.items() if isinstance(own, CompiledMove)]
