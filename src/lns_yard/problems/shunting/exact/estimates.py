"""What each train and piece costs at the least, whatever the others do."""

import heapq
import math
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations

from lns_yard.problems.shunting.courses import passing_course
from lns_yard.problems.shunting.instance import ENDS, OPPOSITE, Instance
from lns_yard.problems.shunting.paths import Network
from lns_yard.problems.shunting.plan import Piece
from lns_yard.problems.shunting.reach import Reach
from lns_yard.problems.shunting.trains import Formation, admits, crews_for, formation_of, make_of, tasks_of

MOST_CHOICES = 8
"""With more operations on a piece, only those that nobody can do are counted."""


class Estimates:
    """Times are by the links alone, so they hold for paths that were not generated too."""

    def __init__(self, instance: Instance, network: Network) -> None:
        self.instance = instance
        self._closed = network.closed
        self.reach = Reach(instance)
        layout = instance.layout
        self.options = cache(self._options)
        self._seconds = {name: self._reach(name) for name in (*layout.platforms, *layout.tracks)}
        for path in (path for path in network.paths if layout.listed(path)):
            seconds = sum(path.runs or (layout.parts[name].run for name in path.parts))
            seconds += sum(
                layout.parts[name].run for name in layout.tracks.keys() & {path.origin, path.target}
            )
            own = self._seconds[path.origin]
            own[path.target] = min(own.get(path.target, seconds), seconds)
        self._yard_move = min(
            (self._seconds[a].get(b, math.inf) for a in layout.tracks for b in layout.tracks if a != b),
            default=math.inf,
        )
        weights = instance.weights
        pace = min((kind.pace for kind in instance.types.values()), default=1)
        least = self._yard_move * pace
        self.move_cost = weights.move + weights.move_second * math.floor(least) if least < math.inf else least
        self.coming = {
            name: self._trip(formation_of(instance, own.units), own.platform, comes=True)
            for name, own in instance.arrivals.items()
        }
        self.going = {
            name: self._trip(make_of(instance, own.types), own.platform, comes=False)
            for name, own in instance.departures.items()
        }

    def _reach(self, origin: str) -> dict[str, float]:
        """The least running time to each track and platform, at a pace of 1 and without reversing times."""
        layout = self.instance.layout
        found = dict[str, float]()
        seen = set[tuple[str, str]]()
        queue = [
            (layout.parts[origin].run, origin, end)
            for end in (ENDS if origin in layout.platforms else layout.tracks[origin].exit)
        ]
        while queue:
            seconds, here, heading = heapq.heappop(queue)
            if (here, heading) in seen:
                continue
            seen.add((here, heading))
            found.setdefault(here, seconds)
            onward = (
                [heading]
                if here == origin or here not in layout.tracks or layout.tracks[here].passable
                else []
            )
            if layout.parts[here].reversal is not None:
                onward.append(OPPOSITE[heading])
            for side, name in ((way, own) for way in onward for own in layout.linked(here, way)):
                if name not in self._closed:
                    heapq.heappush(queue, (seconds + layout.parts[name].run, name, side))
        return found

    def _trip(self, formation: Formation, platform: str | None, *, comes: bool) -> float:
        """Between a platform and any track that takes the train; 0 for stock."""
        if platform is None:
            return 0
        tracks = (name for name in self.instance.layout.tracks if admits(self.instance, name, formation))
        pairs = ((platform, name) if comes else (name, platform) for name in tracks)
        seconds = min(
            (self._seconds[a][b] for a, b in pairs if b in self.reach.targets(a, formation)), default=math.inf
        )
        parameters = self.instance.parameters
        return self._paced(seconds, formation) + (parameters.arrival_dwell if comes else parameters.dwell)

    def tolerance(self, cost: float) -> float:
        """Costs that are this near each other are equal to HiGHS."""
        return 2e-3 * self.instance.least_cost + 1e-10 * abs(cost)

    def _paced(self, seconds: float, formation: Formation) -> float:
        """Listed times are rounded up one by one at any pace, so this is no more than the true sum."""
        return math.floor(seconds * formation.pace) if seconds < math.inf else seconds

    def trip_cost(self, seconds: float) -> float:
        weights = self.instance.weights
        return (
            weights.move + weights.move_second * seconds if self.instance.parameters.charge_all_moves else 0.0
        )

    def passing_cost(self, name: str) -> float:
        """Infinite if all its routes are closed."""
        train = self.instance.passing[name]
        routes = self.instance.layout.routes
        courses = (
            passing_course(self.instance, r) for r in train.routes if self._closed.isdisjoint(routes[r])
        )
        seconds = [course.seconds(train.dwell) for course in courses]
        return train.delay_cost * max(0, train.entry + min(seconds) - train.exit) if seconds else math.inf

    def hosts(self, piece: Piece, operation: str) -> set[str]:
        instance = self.instance
        formation = formation_of(self.instance, piece)
        arrival = instance.arrivals[instance.arrival_of[piece[0]]]
        duration = tasks_of(instance, piece)[operation].duration
        return {
            track
            for track in self.reach.tracks_of(piece[0])
            if admits(instance, track, formation) and (track not in self._closed or track == arrival.track)
            for crew in map(instance.crews.__getitem__, crews_for(instance, operation, track))
            if max(crew.begin, arrival.time) + duration <= crew.end
        }

    def _options(self, piece: Piece) -> list[tuple[float, float]]:
        """The cost and the time of each choice of operations to do, with the moves that it needs."""
        instance = self.instance
        tasks = tasks_of(self.instance, piece)
        hosts = {operation: own for operation in tasks if (own := self.hosts(piece, operation))}
        due = sum(task.cancel_cost for task in tasks.values())
        if len(hosts) > MOST_CHOICES:
            return [(due - sum(tasks[operation].cancel_cost for operation in hosts), 0)]
        seconds = self._paced(self._yard_move, formation_of(instance, piece))
        options = []
        for done in (own for count in range(len(hosts) + 1) for own in combinations(hosts, count)):
            cost = due - sum(tasks[o].cancel_cost for o in done)
            time = float(sum(tasks[o].duration for o in done))
            if moves := self._moves(piece, [hosts[operation] for operation in done]):
                if seconds == math.inf or moves >= instance.parameters.max_stays:
                    continue
                cost += moves * (instance.weights.move + instance.weights.move_second * seconds)
                time += moves * seconds
            options.append((cost, time))
        return options

    def _moves(self, piece: Piece, hosts: Sequence[set[str]]) -> int:
        instance = self.instance
        arrival = self.instance.arrivals[self.instance.arrival_of[piece[0]]]
        formation = formation_of(instance, arrival.units)
        here = (
            {arrival.track}
            if arrival.track
            else {t for t in instance.layout.tracks if admits(instance, t, formation)}
        )
        moves = 0
        for tracks in hosts:
            moves, here = (moves, here & tracks) if here & tracks else (moves + 1, tracks)
        return moves if instance.parameters.ordered_tasks else min(moves, 1)

    def charge(self, piece: Piece, name: str | None) -> float:
        """For a piece that serves this departure, or none. It bears its units' share of the delay."""
        if name is None:
            return min(cost for cost, _ in self.options(piece))
        instance = self.instance
        departure = self.instance.departures[name]
        arrival = self.instance.arrival_of[piece[0]]
        spare = departure.time - instance.arrivals[arrival].time - self.coming[arrival] - self.going[name]
        rate = departure.delay_cost * len(piece) / len(departure.types)
        rest = instance.parameters.min_stay if departure.platform else 0
        return min(cost + rate * max(0, max(time, rest) - spare) for cost, time in self.options(piece))

    def obstacles(self) -> Iterator[str]:
        """Why there is no valid plan, if that is plain."""
        for name, seconds in self.coming.items():
            if seconds == math.inf:
                yield f"The arrival {name} has no open path to a track that takes its length and types."
        instance = self.instance
        left = Counter(unit.type for unit in instance.units.values())
        left -= Counter(kind for own in instance.departures.values() if own.platform for kind in own.types)
        stocked = {own.track for own in instance.arrivals.values()}
        room = sum(
            own.length for name, own in instance.layout.tracks.items() if own.parking or name in stocked
        )
        if (length := sum(instance.types[kind].length for kind in left.elements())) > room + 1e-6:
            yield f"{length:g} m of units have no departure, and the parking tracks have {room:g} m."
        for name in instance.passing:
            if self.passing_cost(name) == math.inf:
                yield f"Every route of the passing train {name} is closed."


def pieces_in(units: Piece) -> list[Piece]:
    return [units[first:last] for first, last in combinations(range(len(units) + 1), 2)]
