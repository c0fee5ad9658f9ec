"""The records of passes and of yard loads, against the plainest way to work them out."""

import random
from dataclasses import replace
from itertools import pairwise

import numba
import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from lns_yard.problems.roadef.instance import DAY, Closure, Gate, ImposedMove, ResourceKind
from lns_yard.problems.roadef.search.engine import KERNELS
from lns_yard.problems.roadef.search.state.crossings import reachable
from lns_yard.problems.roadef.search.state.packing import Packed
from lns_yard.problems.roadef.search.state.records import STAY_SHIFT
from lns_yard.problems.roadef.search.state.yards import change_load, has_room
from tests.problems.roadef.builders import make_instance
from tests.problems.roadef.stations import odd_instance


@numba.njit
def _push(s, corridor, time, places, upstream):
    return reachable(s, corridor, time, places, upstream)


@numba.njit
def _add_if_room(s, place, begin, until, size):
    if not has_room(s, s.places[place], begin, until, size):
        return False
    change_load(s, s.places[place], begin, until, size, True)
    return True


@numba.njit
def _remove(s, place, begin, until, size):
    change_load(s, s.places[place], begin, until, size, False)


def empty_state(instance):
    KERNELS.load()
    packed = Packed(instance)
    return packed.network, packed.new_state(1, 0)


def conflicts(group, time, origin, destination, other):
    """Formula (21)."""
    start, finish, window = other.origin, other.destination, group.headway
    if start.side != origin.side:
        start, finish, window = finish, start, window + group.travel_time
    intersect = (origin.number - start.number) * (destination.number - finish.number) <= 0
    return other.resource == group.name and intersect and abs(time - other.time) < window


def open_ends(instance, layout, corridor, time):
    """The pairs of an origin and a target, as bits of their banks, that some choice of gates connects."""

    def bit(bank, link):
        return 0 if layout.banks[bank].pooled else link.bit

    paths = {(bit(corridor.origin, link), link) for link in corridor.bundles[0].links}
    for before, bundle in pairwise(corridor.bundles):
        group = instance.resources[before.finish.node]
        paths = {
            (origin, leave)
            for origin, enter in paths
            for leave in bundle.links
            if not any(conflicts(group, time, enter.finish, leave.start, m) for m in instance.imposed_moves)
        }
        time += group.travel_time
    return {(origin, bit(corridor.target, link)) for origin, link in paths}


def with_traffic(instance, rng):
    moves = [
        ImposedMove(name, rng.randrange(900), *(Gate(side, rng.randint(1, 6)) for side in sides))
        for name, resource in instance.resources.items()
        if resource.kind is ResourceKind.TRACK_GROUP
        for sides in rng.choices(["AB", "BA"], k=7)
    ]
    return replace(instance, imposed_moves=tuple(moves))


@settings(max_examples=25)
@given(st.integers(0, 10**6))
def test_push_finds_just_the_ends_that_some_gates_reach(seed):
    rng = random.Random(seed)
    instance = with_traffic(odd_instance(seed), rng)
    network, s = empty_state(instance)
    corridors = list(network.corridor_numbers)
    for number in rng.choices(range(len(corridors)), k=40 if corridors else 0):
        corridor, time, upstream = corridors[number], rng.randrange(900), rng.random() < 0.5
        bank = network.layout.banks[corridor.target if upstream else corridor.origin]
        places = rng.randrange(1, 1 << max(1, len(bank.places)))
        pairs = open_ends(instance, network.layout, corridor, time)
        reached = sum({1 << pair[not upstream] for pair in pairs if places >> pair[upstream] & 1})
        assert _push(s, number, time, places, upstream) == reached
        later, earlier = min(int(s.totals.later), 900), min(int(s.totals.earlier), time + 1)
        for shifted in (time + later - 1, time - earlier + 1):
            assert not _push(s, number, shifted, places, upstream) & ~reached


near_a_buckets_edge = st.builds(
    lambda bucket, offset: min(DAY, max(0, (bucket << STAY_SHIFT) + offset)),
    st.sampled_from([0, 1, 2, 5, 30]),
    st.sampled_from([-1, 0, 1, 700]),
)
intervals = st.lists(near_a_buckets_edge, min_size=2, max_size=2, unique=True).map(sorted)


@settings(max_examples=60)
@given(intervals, st.lists(st.tuples(intervals, st.integers(1, 3), st.booleans()), min_size=5, max_size=30))
def test_a_yards_profile_agrees_with_a_count_for_each_second(closed, requests):
    instance = make_instance(Closure("Yard", *closed, 1), days=1)
    network, s = empty_state(instance)
    yard, capacity = network.place_numbers["Yard"], instance.resources["Yard"].capacity
    load, present = np.zeros(DAY, int), []
    load[slice(*closed)] = 1
    for (begin, until), size, one_leaves in requests:
        fits = load[begin:until].max() + size <= capacity
        assert _add_if_room(s, yard, begin, until, size) == fits
        if fits:
            load[begin:until] += size
            present.append((begin, until, size))
        if one_leaves and len(present) > 1:
            begin, until, size = present.pop(0)
            _remove(s, yard, begin, until, size)
            load[begin:until] -= size
