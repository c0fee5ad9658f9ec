"""What a run gives back."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from lns_yard.core.verdict import Verdict
from lns_yard.search.changes import Diff
from lns_yard.search.selection import Counts
from lns_yard.search.start import StartNote
from lns_yard.search.stopping import StopReason
from lns_yard.search.tracing import SearchPoint

Status = Literal["optimal", "feasible", "infeasible", "unknown"]


class TracePoint(NamedTuple):
    """A new best objective, by the search's own count."""

    seconds: float
    iterations: int
    objective: float


@dataclass(frozen=True, kw_only=True)
class Result:
    """The best plan of a run, the checker's verdict on it, and how the run went."""

    problem: str
    sense: Literal["min", "max"]
    status: Status
    """The last two have no plan: it is proved that none is valid, or none was found."""
    stopped_by: StopReason | None
    """None while the run goes on."""
    plan: Any
    """For `check` and `write`; None without a valid plan."""
    verdict: Verdict | None
    seconds: float
    iterations: int
    seed: int
    trace: tuple[TracePoint, ...]
    neighbourhoods: Mapping[str, Mapping[str, Counts]]
    """By phase, then by neighbourhood."""
    provenance: Mapping[str, Any]
    start_notes: tuple[StartNote, ...] = ()
    """The trains of the start plan that were pinned further than asked, or did not simply carry over."""
    tie_trace: tuple[tuple[float, ...], ...] = ()
    """For each point of `trace`, the later levels of a lexicographic goal."""
    bound: float | None = None
    """An objective that no valid plan beats, if the run proved one."""
    obstacle: str = ""
    """Without a plan, what stands in the way, if that is known."""
    diff: Diff | None = None
    """After a replanning run, how the plan differs from the start plan."""
    search_trace: tuple[SearchPoint, ...] = ()
    """With the setting `trace`, the current cost, the threshold and the acceptance rate over time."""

    @property
    def feasible(self) -> bool:
        """Whether there is a valid plan."""
        return self.verdict is not None

    @property
    def objective(self) -> float | None:
        """The plan's objective by the checker, or None without a plan."""
        return None if self.verdict is None else self.verdict.objective
