"""Small yards of odd shapes, with few margins or none, and the same yards in disguise."""

import random
from dataclasses import replace
from itertools import pairwise

import lns_yard
from lns_yard.problems.shunting.instance import Weights

DAY = 86_400


def odd_yard(seed, arrivals=3, most_stays=3, *, days=0, scale=1, renamed=False, mirrored=False):
    """The arguments after the star change no optimum, but for its scale."""
    return lns_yard.build(
        "shunting", _Draw(seed, days, renamed, mirrored).contents(arrivals, most_stays, scale)
    )


class _Draw:
    def __init__(self, seed, days, renamed, mirrored):
        self.rng, self.days, self.renamed, self.mirrored = random.Random(seed), days, renamed, mirrored

    def name(self, plain):
        """Renaming also reverses the names' alphabetical order."""
        return "".join(chr(ord("z") - ord(c) % 26) + c for c in plain) if self.renamed else plain

    def names(self, letter, least, most):
        return [self.name(f"{letter}{number}") for number in range(self.rng.randint(least, most))]

    def row(self, items):
        return items[::-1] if self.mirrored else items

    def time(self, first, last):
        return self.days * DAY + 3600 + 60 * self.rng.randint(first, last)

    def sometimes(self, chance, **fields):
        return fields if self.rng.random() < chance else {}

    def contents(self, arrivals, most_stays, scale):
        rng, layout = self.rng, self.layout()
        weights = Weights()._asdict() | self.sometimes(0.3, delay=900, held_arrival=0, move=15)
        weights |= self.sometimes(0.15, platform_wait=2, no_parking_wait=3, reversal=100, driving_second=1)
        contents = layout | self.trains(layout, arrivals)
        contents |= {"weights": {name: scale * cost for name, cost in weights.items()}}
        contents |= {"max_stays": most_stays, "max_reversals": rng.choice([1, 1, 2])}
        for chance, fields in (
            (0.2, {"locking": "path"}),
            (0.2, {"locking": "move"}),
            (0.15, {"release": 5}),
            (0.15, {"look_ahead": 1, "tail": 1}),
            (0.2, {"dwell": 60}),
            (0.2, {"min_stay": 60}),
            (0.15, {"start_up": 30}),
            (0.3, {"over_platforms": True}),
            (0.3, {"coupling_time": 60}),
            (0.3, {"protection": False}),
            (0.2, {"charge_all_moves": True}),
        ):
            contents |= self.sometimes(chance, **fields)
        return contents

    def layout(self):
        """From left to right: platforms and a neck, a throat of one or two steps, tracks, and maybe more."""
        rng, platforms, tracks = self.rng, self.names("p", 1, 2), self.names("t", 1, 3)
        necks, throat = self.names("n", 0, 1), [self.names("x", 1, 2)]
        throat += [self.names("y", 1, 1)] if rng.random() < 0.4 else []
        layers = [platforms + necks, *throat, tracks]
        if rng.random() < 0.4:
            throat.append(self.names("z", 1, 1))
            beyond = rng.choice([platforms, tracks, necks])
            layers[0], layers[-1] = list(layers[0]), list(tracks)
            beyond.append(self.name("far"))
            layers += [throat[-1], beyond[-1:]]
        links = []
        for lefts, rights in pairwise(layers):
            pairs = [(left, rng.choice(rights)) for left in lefts]
            pairs += [(rng.choice(lefts), right) for right in rights]
            links += dict.fromkeys(pairs)
        circuits = {name: self.circuit() for layer in throat for name in layer}
        circuits |= {name: self.circuit() | {"reversal": rng.choice([0, 60])} for name in necks}
        routes = [pair for pair in links if pair[0] in platforms]
        routes += [(*pair, right) for pair in routes for left, right in links if left == pair[1]]
        routes = [route for route in routes if route[-1] not in tracks]
        return {
            "platforms": {name: self.platform() for name in platforms},
            "circuits": circuits,
            "tracks": {name: self.track() for name in tracks},
            "links": [dict(zip(("left", "right"), self.row(pair), strict=True)) for pair in links],
            "routes": {
                self.name(f"r{number}"): list(rng.choice(routes)[:: rng.choice([1, -1])])
                for number in range(2)
            },
        }

    def circuit(self):
        return {"run": self.rng.choice([0, 60, 60]), "passing_run": self.rng.choice([0, 60])}

    def platform(self):
        return self.circuit() | self.sometimes(0.15, parking=False) | self.sometimes(0.3, reversal=0)

    def track(self):
        fields = {"length": self.rng.choice([70, 140, 140, 210]), "run": self.rng.choice([0, 0, 60])}
        for chance, more in (
            (0.5, {"operations": ["clean"]}),
            (0.4, {"passable": True}),
            (0.3, {"reversal": 60}),
            (0.1, {"parking": False}),
        ):
            fields |= self.sometimes(chance, **more)
        return fields

    def trains(self, layout, count):
        rng, platforms, tracks = self.rng, list(layout["platforms"]), list(layout["tracks"])
        kinds, arrivals, departures, left = [self.name("A"), self.name("B")], {}, {}, []
        for number in range(count):
            types = rng.choices(kinds, k=2 if number == 1 and rng.random() < 0.4 else 1)
            place = {"platform": rng.choice(platforms), "time": self.time(0, 8 * count)}
            if number == 0 and rng.random() < 0.3:
                place = {"track": rng.choice(tracks), "time": self.time(0, 0)}
            arrivals[self.name(f"a{number}")] = {"types": self.row(types), **place}
            left += types
        rng.shuffle(left)
        while left and rng.random() < 0.95:
            types = [left.pop() for _ in range(min(len(left), rng.choice([1, 1, 1, 2])))]
            place = {"platform": rng.choice(platforms), "time": self.time(4, 14 * count)}
            departures[self.name(f"d{len(departures)}")] = {"types": self.row(types), **place}
        entries = [self.time(0, 14 * count) for _ in range(rng.randint(0, count - 1))]
        closes, closed = self.time(0, 20), rng.choice([*tracks, *layout["circuits"]])
        return {
            "types": {kinds[0]: {"length": 70}, kinds[1]: {"length": 70} | self.sometimes(0.3, reversal=60)},
            "operations": {"clean": {"duration": 300}},
            "arrivals": arrivals,
            "departures": departures,
            "tasks": [{"unit": name, "operation": "clean"} for name in arrivals if rng.random() < 0.3],
            "crews": {"crew": {"skills": "clean", "from": self.time(0, 10), "until": self.time(20, 90)}},
            "passing": {
                self.name(f"e{number}"): {"entry": entry, "exit": entry + 120}
                | {"routes": rng.sample(list(layout["routes"]), rng.randint(1, 2))}
                for number, entry in enumerate(entries)
            },
            "closures": [{"resource": closed, "from": closes, "until": closes + 300}]
            if rng.random() < 0.2
            else [],
        }


def nudged(plan, rng):
    """One movement, or the rest of it from some part on, now passes a point just when another does."""
    movements = list(plan.movements)
    number = rng.randrange(len(movements))
    times = movements[number].times
    at = rng.randrange(len(times))
    shift = rng.choice(rng.choice(movements).times) - times[at]
    first = rng.choice([0, 0, at])
    movements[number] = movements[number]._replace(
        times=(*times[:first], *(time + shift for time in times[first:]))
    )
    return replace(plan, movements=tuple(movements))
