"""What the driver asks of a problem's search."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol, TypeVar

from lns_yard.core.deadline import Deadline
from lns_yard.core.tally import Tally
from lns_yard.search.acceptance import Acceptor

if TYPE_CHECKING:
    from lns_yard.kernels.acceptance import Criterion

Plan_co = TypeVar("Plan_co", covariant=True)


@dataclass(frozen=True)
class Batch:
    """An order to try moves of one neighbourhood until either `moves` or `work` is spent.

    Work is counted, not timed, so that runs repeat. One unit is about a microsecond. A move that has
    begun is finished, so a batch may overspend by one move, which for a sub-MIP is a lot.
    """

    neighbourhood: str
    moves: int
    work: int
    temperature: float
    """In units of cost."""
    deadline: float
    """The `time.monotonic()` by which the batch must be over; infinite without a time limit."""
    acceptor: Acceptor = field(default_factory=Acceptor, compare=False, repr=False)

    @property
    def criterion(self) -> "Criterion":
        """The acceptance rule, with what this worker's earlier batches of the phase have left in it."""
        return self.acceptor.criterion


@dataclass(frozen=True)
class DualBound:
    """What a search has found out besides its plans."""

    bound: float = -math.inf
    """No valid plan costs less. It is infinite if there is no valid plan."""
    obstacle: str = ""
    """For a user who gets no plan: what stands in the way."""


NO_BOUND = DualBound()


@dataclass(frozen=True)
class Outlook:
    """What lies ahead as a run through the phases begins."""

    seconds: float = math.inf
    """The length of this run. Under a number of iterations it is worked out from counted work."""
    total_seconds: float = math.inf
    """That of the whole search, with its pilots."""
    is_pilot: bool = False
    is_timed: bool = False
    """If not, the search must repeat exactly, and nothing may depend on the clock."""
    has_spare_worker: bool = False
    """Whether a `SideTask` runs beside the moves. If not, it holds them up."""
    uses_mip: bool = True


class SideTask(NamedTuple):
    """A step of some work that is no move. The engine takes in its result between rounds."""

    name: str
    run: Callable[[Deadline], None]


class Engine(Protocol[Plan_co]):
    """The state of one search, for a fixed number of workers.

    The driver works in rounds: `open_round`, then batches on every worker, then `close_round`.
    Only `improve` is called from several threads at once, each with its own worker number. A `SideTask`, and
    what `detach_best` gives, may run on another thread during any call.
    """

    @property
    def cost_scale(self) -> float:
        """The cost that a temperature of 1 stands for, taken from the instance."""

    @property
    def best_cost(self) -> float:
        """The objective of `best_plan`, by the engine's own count; infinite while there is none."""

    @property
    def current_cost(self) -> float:
        """Between rounds, the cost of the current state with all its penalties. It serves only the trace."""

    @property
    def best_ties(self) -> tuple[float, ...]:
        """The later levels of a lexicographic goal, as in `Verdict.ties`."""

    @property
    def proof(self) -> DualBound:
        """The search ends once this says that there is no valid plan."""

    @property
    def optimal(self) -> bool:
        """Whether the engine knows that no plan beats `best_plan`."""

    def begin_run(self, outlook: Outlook) -> None:
        """Prepare for a pilot or the main run through the phases. The best plan and all proofs stay."""

    def next_task(self) -> SideTask | None:
        """What to do beside the moves, if anything. It is asked between rounds, when no task is running."""

    def begin_phase(self, options: Any) -> None:
        """Switch to a phase, given as an object of the problem's class of phase options."""

    def open_round(self, progress: float, workers: int) -> None:
        """Steer prices for this share of the phase, from 0 to 1, and deal the work to the first `workers`."""

    def improve(self, worker: int, batch: Batch) -> Tally:
        """Run one batch. A neighbourhood that has nothing to work on returns at once, with little work."""

    def close_round(self) -> None:
        """Bring the workers' changes together. Keep the plan if it is plainly the best."""

    def extract_plan(self) -> None:
        """Between rounds, make a valid plan of the current state and keep it if it is the best."""

    def best_plan(self) -> Plan_co:
        """The best valid plan so far."""

    def detach_best(self) -> Callable[[], Plan_co]:
        """A function that gives the plan which is now the best, even while the search goes on."""

    def interrupt(self) -> None:
        """Make any batch that waits for a solver return soon. May be called from any thread."""
