"""Stations wired in code, and seeded instances that are legal but unlike any real one."""

import random
from dataclasses import replace

from lns_yard.problems.roadef.instance import DAY, Category, Closure, Gate, ImposedMove, Resource
from lns_yard.problems.roadef.instance import ResourceKind as Kind
from lns_yard.problems.roadef.invariants import validate
from tests.problems.roadef.builders import CATEGORIES, arrival, departure, initial, make_instance

OPPOSITE = {"A": "B", "B": "A"}


class Wiring:
    """Builds resources. An end is written "Throat B", and its gates are numbered as they are linked."""

    def __init__(self):
        self.resources = {}

    def add(self, name, kind, categories=CATEGORIES, **limits):
        self.resources[name] = Resource(name, kind, frozenset(categories), {}, **limits)
        return self

    def group(self, name, travel_time=30, headway=60):
        return self.add(name, Kind.TRACK_GROUP, travel_time=travel_time, headway=headway)

    def link(self, one, other=None, times=1):
        """Join two ends, or one end to the outside."""
        for _ in range(times):
            here, there = self._next_gate(one), other and self._next_gate(other)
            self.resources[here[0]].gates[here[1]] = there
            if there:
                self.resources[there[0]].gates[there[1]] = here
        return self

    def _next_gate(self, end):
        name, side = end.split()
        return name, Gate(side, 1 + sum(gate.side == side for gate in self.resources[name].gates))


def odd_instance(seed, **parameters):
    """A few trains crowded into a random station, with zeros, ties and events at the horizon's edges."""
    return _Oddities(seed).instance(parameters)


def tiny_odd_instance(seed, **parameters):
    """The same with at most four arrivals and four departures, each of which may be a joint."""
    return _Oddities(seed, counts=(1, 2, 3, 4)).instance(parameters)


class _Oddities:
    def __init__(self, seed, counts=(0, 4, 8, 8, 12, 12, 16)):
        self.counts = counts
        self.random = random.Random(seed)
        self.wiring = Wiring()
        self.days = self.pick(1, 1, 2, 4)
        self.grid = self.pick(1, 60, 300)
        self.peaks = [self.random.randrange(self.days * DAY) for _ in range(self.pick(1, 2, 5))]
        self.peaks += self.pick([], [0], [self.days * DAY], [0, DAY])
        self.spread = self.pick(2000, 8000, 20_000, 20_000)
        self.categories = {name: self.category(name) for name in CATEGORIES}

    def pick(self, *choices):
        return self.random.choice(choices)

    def some(self, items, share):
        return frozenset(item for item in items if self.random.random() < share)

    def named(self, *kinds):
        return [name for name, resource in self.wiring.resources.items() if resource.kind in kinds]

    def time(self):
        time = self.pick(*self.peaks) + self.random.randint(-self.spread, self.spread)
        return min(max(time // self.grid * self.grid, 0), self.days * DAY - 1)

    def category(self, name):
        usual = CATEGORIES[name]
        times = self.pick((600, 600), (600, 600), (0, 30), (1800, 900))
        return Category(name, self.pick(100, 100, 133.3), usual.group, self.pick(1500, 5000), 200_000, *times)

    def instance(self, parameters):
        sequences = self.station()
        departures = self.departures(sequences)
        arrivals = self.arrivals(sequences, departures)
        reuses = zip(arrivals, self.random.sample(departures, len(departures) // 3), strict=False)
        instance = make_instance(
            *arrivals,
            *departures,
            *self.others(),
            resources=self.wiring.resources,
            reuses={one.name: other.name for one, other in reuses},
            **self.parameters() | parameters,
        )
        instance = replace(instance, categories=self.categories)
        validate(instance)
        return instance

    def parameters(self):
        times = ("junction_time", "disjunction_time", "reversal_time", "min_assembled_time")
        costs = ("junction_cost", "disjunction_cost", "platform_cost", "reuse_cost")
        return {
            **{name: self.pick(0, 60, 120, 300) for name in times},
            **{name: self.pick(0.0, 5.0, 40.0) for name in costs},
            "days": self.days,
            "max_maintenances_per_day": self.pick(0, 1, 3, 100, 100),
            "min_resource_time": self.pick(0, 1, 60),
            "max_dwell_time": self.pick(0, 600, 600, 5 * DAY),
            "dwell_cost": self.pick(0.0, 0.01, 0.2),
            "dbm_cost": self.pick(0.0, 0.05),
            "junction_cost_per_event": self.pick(False, True),
        }

    def add(self, name, kind, **limits):
        self.wiring.add(name, kind, self.some(CATEGORIES, 0.97), **limits)

    def group(self, name):
        self.add(name, Kind.TRACK_GROUP, travel_time=self.pick(0, 30, 60), headway=self.pick(0, 30, 120))
        side = self.pick("A", "B")
        return f"{name} {side}", f"{name} {OPPOSITE[side]}"

    def station(self):
        """Wire the station, and return the sequences that lead to its platforms."""
        link, (inner, outer), (east, far_east) = self.wiring.link, self.group("Throat"), self.group("East")
        line, far_line = self.group("Line")
        link(outer, None, self.pick(1, 3)).link(outer, line, 2).link(far_line, None, 2).link(
            far_east, None, 2
        )
        sequences, ends = [("Throat",), ("Line", "Throat")], [outer, outer, outer, inner, far_east]
        through = self.pick(0, 0, 0.7)
        for number in range(self.pick(1, 2, 4, 4)):
            self.add(f"P{number}", Kind.PLATFORM, length=self.pick(200, 400, 700, 700))
            side = self.pick("A", "A", "A", "B")
            link(inner, f"P{number} {side}")
            if self.random.random() < through:
                link(east, f"P{number} {OPPOSITE[side]}")
                sequences.append(("East",))
            else:
                ends.append(f"P{number} {OPPOSITE[side]}")
        if self.random.random() < 0.6:
            self.add("Yard", Kind.YARD, capacity=self.pick(3, 20))
            link(outer, f"Yard {self.pick('A', 'B')}", 2)
        for number in range(self.pick(0, 3, 5, 8, 8)):
            self.attach(f"R{number}", ends)
        return sequences

    def attach(self, name, ends):
        """Add a resource at one of the open ends, and now and then close a loop."""
        kind = self.pick(Kind.YARD, Kind.SINGLE_TRACK, Kind.FACILITY, Kind.FACILITY, Kind.TRACK_GROUP)
        length, capacity = self.pick(200, 400, 900), self.pick(1, 2, 4, 12)
        limits = {
            Kind.YARD: {"capacity": capacity},
            Kind.SINGLE_TRACK: {"capacity": capacity, "length": length},
            Kind.FACILITY: {"length": length, "maintenance": self.pick("D", "T")},
            Kind.TRACK_GROUP: {"travel_time": self.pick(0, 40), "headway": self.pick(0, 60)},
        }
        self.add(name, kind, **limits[kind])
        own, wide = self.pick("AB", "BA"), self.named(Kind.YARD, Kind.TRACK_GROUP)
        sides = self.pick(1, 1, 2)
        for side in own[:sides]:
            end = self.pick(*ends)
            both_wide = name in wide and end.split()[0] in wide
            self.wiring.link(end, f"{name} {side}", self.pick(1, 3) if both_wide else 1)
            if end.split()[0] not in wide:
                ends.remove(end)
        if sides == 1 or name in wide:
            ends.append(f"{name} {own[1]}")

    def calls(self, sequences, prefix):
        """The fields that arrivals and departures share."""
        largest = self.pick(1, 2, 3, 5)
        for number in range(self.pick(*self.counts)):
            time, sequence, size = self.time(), self.pick(*sequences), self.random.randint(1, largest)
            for unit in range(size):
                fields = {
                    "sequence": sequence,
                    "joint": f"joint-{prefix}{number}" if size > 1 else None,
                    "ideal_dwell": self.pick(0, 300, 600),
                    "max_dwell": self.pick(200, 1800, 1800, 3600, 7200, 5 * DAY),
                    "preferred_platforms": self.some(self.named(Kind.PLATFORM), 0.5),
                }
                yield f"{prefix}{number}.{unit}", time, fields

    def departures(self, sequences):
        return [
            departure(
                name, time, categories=self.some(CATEGORIES, 0.85), dbm=self.pick(0, 400.1, 900), **fields
            )
            for name, time, fields in self.calls(sequences, "D")
        ]

    def condition(self):
        return {
            "category": self.pick("short", "short", "short", *CATEGORIES),
            "dbm": self.pick(100, 1000, 1500, 6000),
            "tbm": self.pick(0, 50_000, 90_000, 150_000, 150_000),
        }

    def arrivals(self, sequences, departures):
        arrivals, unlinked, share = [], list(departures), self.pick(0, 0.5, 1)
        for name, time, fields in self.calls(sequences, "T"):
            earlier = [one for one in unlinked if one.time < time]
            if earlier and self.random.random() < share:
                fields["linked_departure"] = unlinked.pop(unlinked.index(self.pick(*earlier))).name
            arrivals.append(arrival(name, time, **fields, **self.condition()))
        return arrivals

    def others(self):
        places = self.named(Kind.PLATFORM, Kind.SINGLE_TRACK, Kind.FACILITY, Kind.YARD)
        for number in range(self.pick(0, 2, 6)):
            yield initial(f"I{number}", self.pick(*places), **self.condition())
        for _ in range(self.pick(0, 0, 3)):
            place, begin = self.pick(*places), self.time()
            taken = self.pick(1, 3) if place in self.named(Kind.YARD) else 0
            yield Closure(place, begin, begin + self.pick(1, 600, 7200, DAY), taken)
        for _ in range(self.pick(0, 0, 8)):
            gates = [Gate(side, self.random.randint(1, 6)) for side in self.pick("AB", "BA")]
            yield ImposedMove(
                self.pick(*self.named(Kind.TRACK_GROUP)), self.time() + self.pick(0, 90), *gates
            )
