"""The settings under `search`."""

from dataclasses import dataclass

from lns_yard.extend import within


@dataclass(frozen=True)
class Options:
    cluster_trains: int = within(5, 3, 20)
    """The most trains that `cluster` ruins."""
    ejections: int = within(2, 0, 20)
    """The most trains that a move inserts again because it has pushed them."""
    window_before: float = within(16.0, 1, 1000)
    window_after: float = within(40.0, 1, 1000)
    """The longest reach of a window from the wait that it is drawn around, over the shortest."""
    synchronisations: int = within(10, 0, 1000)
    """How often in a phase all workers go on from the best one."""
    meet_trains: int = within(3, 1, 10)
    """The trains that `meet` frees."""
