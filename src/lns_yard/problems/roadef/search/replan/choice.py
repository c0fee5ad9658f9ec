"""Set packing over candidate itineraries: HiGHS takes the best of several repairs and of the start plan."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lns_yard.core.deadline import Deadline
from lns_yard.kernels.tables import as_array
from lns_yard.mip import Floats, Model, solve_mip
from lns_yard.problems.roadef.search.moves.batch import run_move
from lns_yard.problems.roadef.search.neighbourhoods import Move
from lns_yard.problems.roadef.search.replan.groups import Joints
from lns_yard.problems.roadef.search.state.network import Arrays
from lns_yard.problems.roadef.search.state.records import NONE
from lns_yard.problems.roadef.search.state.scratch import POOL
from lns_yard.problems.roadef.search.state.tables import State

NODES = 500
CUT_ROUNDS = 30
GAIN = 1e-6  # the least that counts. Costs are scaled so that this is the tolerance of the search.


class Candidate(NamedTuple):
    """The itineraries in some `slots` of a snapshot, which have these `calls` to themselves."""

    tables: Arrays
    slots: list[int]
    calls: set[int]


def candidates_of(
    joints: Joints, start: Arrays, repairs: Sequence[Arrays], legs: int
) -> tuple[list[Candidate], set[int]]:
    """The changed groups of the repairs, with the old ones that they replace; and all their calls.

    The repairs are taken in order, as far as the pool has room.
    """
    found: dict[bytes, Candidate] = {}
    lifted: set[int] = set()
    for tables in repairs:
        new = _groups(joints, tables, joints.changed_calls(tables), legs)
        calls = joints.with_earlier_partners(
            set(joints.changed_calls(tables)).union(*(c.calls for c in new.values()))
        )
        new |= _groups(joints, start, calls, legs)
        if sum(len(own.slots) for own in (found | new).values()) <= POOL:
            found = new | found
            lifted |= calls
    return list(found.values()), lifted


def _groups(
    joints: Joints, tables: Arrays, calls: Sequence[int] | set[int], legs: int
) -> dict[bytes, Candidate]:
    """Those that are routed, by all that makes them differ."""
    groups = {}
    for slots, own in joints.groups(tables, calls):
        itineraries = tables["itineraries"][slots]
        if slots and itineraries["stays"].all():
            rows = [
                row
                for slot, stays in zip(slots, itineraries["stays"], strict=True)
                for row in range(slot * legs, slot * legs + stays)
            ]
            shape = itineraries[["arrival", "departure", "units", "services", "changes"]].tolist()
            key = (
                repr(shape).encode()
                + tables["moves"][rows].tobytes()
                + tables["stays"]["place"][rows].tobytes()
            )
            groups[key] = Candidate(tables, slots, own)
    return groups


def choose(s: State, candidates: Sequence[Candidate], lifted: set[int], deadline: Deadline) -> bool:
    """Replace the itineraries of the `lifted` calls by the best candidates that fit together."""
    times = as_array(s.calls)["time"]
    # A unit's condition passes down its links, so earlier trains are laid first.
    candidates = sorted(candidates, key=lambda own: times[own.slots].min())
    firsts = _fill_pool(s, candidates, lifted)
    run_move(s, Move.COMPARE_GROUPS, 0.0)
    model = _packing_model(s, candidates, firsts)
    offers = as_array(s.offers)[: s.window.offers]
    for _ in range(CUT_ROUNDS):
        x: Floats | None = solve_mip(model, deadline, nodes=NODES).x
        if x is None:
            break
        offers["chosen"] = x[offers["key"]] > 0.5
        run_move(s, Move.TAKE_OFFERS, math.inf)
        if s.score.accepts:
            return True
        # Lengths, capacities and quotas can fail for three groups though they hold for any two.
        offers["chosen"] = x[offers["key"]] > 0.5
        run_move(s, Move.NARROW_MISFIT, 0.0)
        misfits = np.flatnonzero(offers["chosen"][firsts])
        if not len(misfits):
            break
        model.add_row(misfits, upper=len(misfits) - 1)
    return False


def _fill_pool(s: State, candidates: Sequence[Candidate], lifted: set[int]) -> list[int]:
    """Returns the number of each candidate's first offer."""
    present = sorted(set(as_array(s.holders)[sorted(lifted)].tolist()) - {NONE})
    s.window.slots = len(present)
    as_array(s.window_slots)[: len(present)] = present
    legs, offer, firsts = int(s.rules.legs), 0, []
    for number, (tables, slots, _) in enumerate(candidates):
        firsts.append(offer)
        for slot in slots:
            spare = len(s.itineraries) - POOL + offer
            s.arrays["itineraries"][spare] = tables["itineraries"][slot]
            for name in ("stays", "moves", "links"):
                s.arrays[name][spare * legs : (spare + 1) * legs] = tables[name][
                    slot * legs : (slot + 1) * legs
                ]
            s.offers[offer].slot = slot
            s.offers[offer].key = number
            offer += 1
    s.window.offers = offer
    return firsts


def _packing_model(s: State, candidates: Sequence[Candidate], firsts: list[int]) -> Model:
    clashes = as_array(s.clashes)[np.ix_(firsts, firsts)].copy()
    model = Model()
    costs = as_array(s.offers)["cost"][firsts] * (GAIN / s.rules.tolerance)
    model.add_columns(np.where(clashes.diagonal(), 0.0, costs), upper=1.0 - clashes.diagonal())
    for call in sorted(set[int]().union(*(own.calls for own in candidates))):
        clique = [number for number, own in enumerate(candidates) if call in own.calls]
        model.add_row(clique, upper=1)
        clashes[np.ix_(clique, clique)] = False
    for pair in np.argwhere(np.triu(clashes, 1)):
        model.add_row(pair, upper=1)
    return model
