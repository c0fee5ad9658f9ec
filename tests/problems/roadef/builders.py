"""A tiny station, and helpers that build instances and schedules in code. Side A is on the left.

    outside =A1,A2= West -B1- P1 -A1- Throat =B1,B2= Yard (A1, A2)
                         -B2- P2 -A2-        -B3- Loop -- Yard (B1)
                                             -B4- Siding
                                             -B5- ShopD
                                             -B6- ShopT
                                             =B7,B8= outside

West, Throat and Loop are track groups. Loop meets Yard side B to side B, which turns a convoy round.
"""

from dataclasses import replace
from itertools import pairwise

from lns_yard.problems.roadef.instance import (
    Arrival,
    Category,
    Closure,
    Departure,
    Gate,
    ImposedMove,
    InitialTrain,
    Instance,
    Parameters,
    Resource,
    ResourceKind,
)
from lns_yard.problems.roadef.plan import Event, EventKind, Plan

PARAMETERS = Parameters(
    days=2,
    max_maintenances_per_day=4,
    junction_time=120,
    disjunction_time=90,
    reversal_time=180,
    min_assembled_time=300,
    min_resource_time=60,
    max_dwell_time=600,
    uncovered_cost=1000.0,
    junction_cost=70.0,
    disjunction_cost=30.0,
    dbm_cost=0.2,
    tbm_cost=0.001,
    platform_cost=40.0,
    dwell_cost=0.5,
    reuse_cost=25.0,
)

CATEGORIES = {
    "short": Category("short", 100, "electric", 5000, 200_000, 1800, 1200),
    "long": Category("long", 200, "electric", 6000, 300_000, 2400, 1500),
    "diesel": Category("diesel", 100, "diesel", 5000, 200_000, 1800, 1200),
}

FROM_SIDE = TO_SIDE = {"A": ("West",), "B": ("Throat",)}
"""The sequence by which a train reaches or leaves each side of the platforms."""

_LINKS = (
    "West B1 P1 A1",
    "West B2 P2 A1",
    "P1 B1 Throat A1",
    "P2 B1 Throat A2",
    "Throat B1 Yard A1",
    "Throat B2 Yard A2",
    "Throat B3 Loop A1",
    "Loop B1 Yard B1",
    "Throat B4 Siding A1",
    "Throat B5 ShopD A1",
    "Throat B6 ShopT A1",
)
_BOUNDARY = ("West A1", "West A2", "Throat B7", "Throat B8")


def gate(text):
    return Gate(text[0], int(text[1:]))


def station(travel_time=30, headway=60):
    """The resources. With both times 0 no moves conflict, which lets a test place trains to the second."""
    group = {"kind": ResourceKind.TRACK_GROUP, "travel_time": travel_time, "headway": headway}
    limits = {
        "West": group,
        "Throat": group,
        "Loop": group,
        "P1": {"kind": ResourceKind.PLATFORM, "length": 400},
        "P2": {"kind": ResourceKind.PLATFORM, "length": 400},
        "Siding": {"kind": ResourceKind.SINGLE_TRACK, "length": 400, "capacity": 3},
        "ShopD": {"kind": ResourceKind.FACILITY, "length": 400, "maintenance": "D"},
        "ShopT": {"kind": ResourceKind.FACILITY, "length": 400, "maintenance": "T"},
        "Yard": {"kind": ResourceKind.YARD, "capacity": 4},
    }
    gates = {name: {} for name in limits}
    for one, one_gate, other, other_gate in map(str.split, _LINKS):
        gates[one][gate(one_gate)] = (other, gate(other_gate))
        gates[other][gate(other_gate)] = (one, gate(one_gate))
    for name, boundary in map(str.split, _BOUNDARY):
        gates[name][gate(boundary)] = None
    return {
        name: Resource(name, categories=frozenset(CATEGORIES), gates=gates[name], **limits[name])
        for name in limits
    }


def arrival(train, time, **changes):
    """The arrival of `train`, named "arr-" + train. It comes from the west and prefers P1."""
    usual = Arrival(
        f"arr-{train}", train, time, ("West",), "short", 300, 7200, 1000, 50_000, frozenset({"P1"})
    )
    return replace(usual, **changes)


def departure(name, time, **changes):
    """A departure to the west that takes any category and prefers P1."""
    usual = Departure(name, time, ("West",), frozenset(CATEGORIES), 600, 7200, 400, 20_000, frozenset({"P1"}))
    return replace(usual, **changes)


def initial(train, resource, **changes):
    return replace(InitialTrain(train, "short", resource, 1000, 50_000), **changes)


def make_instance(*items, resources=None, reuses=None, **parameters):
    """An instance of arrivals, departures, initial trains, closures and imposed moves, in any mix.

    The members of a joint stand in the order given. Other keywords override `PARAMETERS`.
    """

    def every(kind):
        return tuple(item for item in items if isinstance(item, kind))

    def joints(kind):
        names = dict.fromkeys(item.joint for item in every(kind) if item.joint)
        return {name: tuple(item.name for item in every(kind) if item.joint == name) for name in names}

    return Instance(
        parameters=replace(PARAMETERS, **parameters),
        categories=CATEGORIES,
        resources=resources or station(),
        arrivals={item.name: item for item in every(Arrival)},
        departures={item.name: item for item in every(Departure)},
        initial_trains={item.name: item for item in every(InitialTrain)},
        joint_arrivals=joints(Arrival),
        joint_departures=joints(Departure),
        reuses=reuses or {},
        closures=every(Closure),
        imposed_moves=every(ImposedMove),
    )


def with_resource(instance, name, **changes):
    """The instance with some fields of one resource changed."""
    return replace(
        instance, resources={**instance.resources, name: replace(instance.resources[name], **changes)}
    )


class Trip:
    """Writes one train's events, as in `Trip(instance, "T").arrive("P1").go(900, "Throat", "Yard").stay()`.

    Between two resources it takes the first gate that links them. An initial train starts where it stands.
    """

    def __init__(self, instance, train):
        self.instance = instance
        self.train = train
        self.events = []
        if train in instance.initial_trains:
            self.place = instance.initial_trains[train].resource
            self._add(0, EventKind.ENTER_SYSTEM)._add(0, EventKind.ENTER_RESOURCE)

    def arrive(self, platform, boundary=None):
        journey = next(item for item in self.instance.arrivals.values() if item.train == self.train)
        time = journey.time - sum(self.instance.resources[name].travel_time for name in journey.sequence)
        self.place = journey.sequence[0]
        self._add(time, EventKind.ENTER_SYSTEM)
        self._add(time, EventKind.ENTER_RESOURCE, boundary or self._boundary())
        self.go(self._time_across(), *journey.sequence[1:], platform)
        return self._add(journey.time, EventKind.ARRIVAL, complement=journey.name)

    def go(self, time, *path):
        """Leave at `time` and follow `path`, whose resources but the last are track groups."""
        for here, there in pairwise((self.place, *path)):
            links = self.instance.resources[here].gates.items()
            way_out, way_in = next((own, link[1]) for own, link in links if link and link[0] == there)
            self._add(time, EventKind.EXIT_RESOURCE, str(way_out))
            self.place = there
            self._add(time, EventKind.ENTER_RESOURCE, str(way_in))
            time = self._time_across()
        return self

    def maintain(self, time, kind, duration):
        self._add(time, EventKind.BEGIN_MAINTENANCE, complement=kind)
        return self._add(time + duration, EventKind.END_MAINTENANCE, complement=kind)

    def join(self, time, before, after):
        self._add(time, EventKind.BEGIN_JUNCTION, complement=before)
        return self._add(
            time + self.instance.parameters.junction_time, EventKind.END_JUNCTION, complement=after
        )

    def split(self, time, before, after):
        self._add(time, EventKind.BEGIN_DISJUNCTION, complement=before)
        end = time + self.instance.parameters.disjunction_time
        return self._add(end, EventKind.END_DISJUNCTION, complement=after)

    def depart(self, name, boundary=None):
        journey = self.instance.departures[name]
        self._add(journey.time, EventKind.DEPARTURE, complement=name).go(journey.time, *journey.sequence)
        end = self._time_across()
        return self._add(end, EventKind.EXIT_RESOURCE, boundary or self._boundary())._add(
            end, EventKind.EXIT_SYSTEM
        )

    def stay(self):
        """Stay to the end of the horizon."""
        end = self.instance.parameters.end
        return self._add(end, EventKind.EXIT_RESOURCE)._add(end, EventKind.EXIT_SYSTEM)

    def _add(self, time, kind, gate="", complement=""):
        self.events.append(Event(time, kind, self.place, gate, complement))
        return self

    def _time_across(self):
        return self.events[-1].time + self.instance.resources[self.place].travel_time

    def _boundary(self):
        return next(
            str(own) for own, link in self.instance.resources[self.place].gates.items() if link is None
        )


def make_plan(*trips):
    return Plan({trip.train: tuple(trip.events) for trip in trips})
