"""The neighbourhoods of the ROADEF search."""

from enum import IntEnum, auto
from typing import TYPE_CHECKING

from lns_yard.search.neighbourhoods import CompiledMove, Neighbourhoods, SubMip

if TYPE_CHECKING:
    from lns_yard.problems.roadef.search.worker import RoadefWorker


class Move(IntEnum):
    COVER = auto()
    """Find a partner for an uncovered call, or for a train that stays to the end."""
    SWAP = auto()
    """Give a call another partner, and rematch the calls that this displaces."""
    COUPLE = auto()
    """Let the units of a joint arrival leave together."""
    REROUTE = auto()
    """Route a costly pair and its neighbours again."""
    PLACE = auto()
    """Route, rematch or give up a pair that is matched and has no route yet."""
    RELIEVE = auto()
    """The same for a costly itinerary."""
    SERVICE = auto()
    """Move a maintenance operation to another day, or along its chain."""
    RESTORE = auto()
    """In a replanning, give changed trains their old itineraries back."""
    # The rest are steps that Python asks for, not neighbourhoods.
    GATHER_OFFERS = auto()
    """List the candidate routes of a window, for `replan`."""
    COMPARE_GROUPS = auto()
    """Price the candidates of a replanning, and find their clashes."""
    NARROW_MISFIT = auto()
    """Find which of the chosen candidates do not fit together."""
    TAKE_OFFERS = auto()
    """Book those that HiGHS has chosen."""
    TAKE_ORDERS = auto()
    """Route the pairs that `rematch` or `assign` has chosen."""
    DROP_UNROUTED = auto()
    """Uncover all unrouted pairs, which leaves a valid plan."""


def _has_calls(worker: "RoadefWorker") -> bool:
    return worker.has_calls()


def _may_rematch(worker: "RoadefWorker") -> bool:
    return worker.has_calls() and not worker.state.guidance.frozen_matching


def _may_replan(worker: "RoadefWorker") -> bool:
    return bool(worker.state.guidance.routing) and worker.has_worked(worker.options.replan_after)


NEIGHBOURHOODS: Neighbourhoods["RoadefWorker"] = Neighbourhoods(
    CompiledMove(Move.COVER, when=_may_rematch),
    CompiledMove(Move.SWAP, when=_may_rematch),
    CompiledMove(Move.COUPLE, when=lambda worker: _may_rematch(worker) and worker.has_joints),
    CompiledMove(Move.REROUTE, when=_has_calls),
    CompiledMove(Move.PLACE, when=_has_calls),
    CompiledMove(Move.RELIEVE, when=_has_calls),
    CompiledMove(Move.SERVICE, when=_has_calls),
    CompiledMove(Move.RESTORE, when=lambda worker: worker.has_calls() and worker.state.rules.prices_changes),
    SubMip("replan", lambda worker, batch: worker.replan(batch), when=_may_replan),
    SubMip("reserve", lambda worker, batch: worker.reserve(batch), when=_may_replan),
    SubMip(
        "rematch",
        lambda worker, batch: worker.rematch(batch),
        when=lambda worker: _may_rematch(worker) and worker.has_worked(worker.options.rematch_after),
    ),
    SubMip(
        "assign",
        lambda worker, batch: worker.assign(batch, by_chains=False),
        when=lambda worker: not worker.has_assigned,
        first_worker_only=True,
    ),
    SubMip(
        "assign_chains",
        lambda worker, batch: worker.assign(batch, by_chains=True),
        when=lambda worker: not worker.has_assigned,
        first_worker_only=True,
    ),
)
