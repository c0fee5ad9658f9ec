"""The thesis's greedy parking: the tracks between a schedule's operations."""

from dataclasses import dataclass, replace

from lns_yard.problems.shunting.exact.servicing import BETWEEN
from lns_yard.problems.shunting.instance import FOR_EVER, OPPOSITE, Instance
from lns_yard.problems.shunting.paths import Network
from lns_yard.problems.shunting.plan import Job, Piece
from lns_yard.problems.shunting.sketch import Sketch, Visit
from lns_yard.problems.shunting.trains import admits, end_of, formation_of


@dataclass(eq=False)
class _Slot:
    """Some units on one track for a time. An open slot has no track yet."""

    track: str | None
    begin: int
    end: int
    units: Piece


class GreedyParking:
    def __init__(self, instance: Instance, network: Network, travel: int, sketch: Sketch) -> None:
        self._instance = instance
        self._travel = travel
        self._sketch = sketch
        self._jobs = sorted(sketch.jobs, key=lambda job: job.start)
        self._slots: dict[Piece, list[tuple[_Slot, int]]] = {piece: [] for piece in sketch.pieces}
        self._entries = {(path.target, path.enters) for path in network.paths}
        self._exits = {(path.origin, path.leaves) for path in network.paths}

    def _is_needed(self, slot: _Slot, until: int) -> bool:
        """Whether the piece must make room before this time."""
        if slot.track is None:
            return False
        others = (job for job in self._jobs if job.track == slot.track and job.units[0] not in slot.units)
        is_needed = any(slot.end - BETWEEN <= job.start < until + BETWEEN for job in others)
        return is_needed or not self._instance.layout.tracks[slot.track].parking

    def _wait(self, piece: Piece, until: int) -> _Slot:
        """In place if nobody needs the track, or else in an open slot."""
        slot = self._slots[piece][-1][0]
        if until > slot.end + self._travel and self._is_needed(replace(slot, units=piece), until):
            slot = _Slot(None, slot.end, until, piece)
            self._slots[piece].append((slot, slot.begin))
        slot.end = max(slot.end, until)
        return slot

    def _free_from(self, job: Job) -> int:
        before = (
            o for o in self._jobs if o.track == job.track and o.units != job.units and o.start < job.start
        )
        return max((end_of(self._instance, other) + BETWEEN for other in before), default=0)

    def _serve(self, piece: Piece) -> None:
        for job in (job for job in self._jobs if job.units == piece):
            slot = self._slots[piece][-1][0]
            if slot.track != job.track:
                leaves = max(slot.end, self._free_from(job) - self._travel)
                self._wait(piece, leaves)
                self._slots[piece].append(
                    (slot := _Slot(job.track, leaves, leaves, piece), min(leaves, job.start - 1))
                )
            slot.end = max(slot.end, end_of(self._instance, job))

    def solve(self) -> Sketch | None:
        """None if some slot fits on no track."""
        instance = self._instance
        for arrival in sorted(instance.arrivals.values(), key=lambda arrival: arrival.time):
            first = next((job for job in self._jobs if job.units[0] in arrival.units), None)
            is_free = first and self._free_from(first) <= arrival.time + self._travel
            fits = first and admits(instance, first.track, formation_of(instance, arrival.units))
            track = arrival.track or (first.track if first and is_free and fits else None)
            for piece in (piece for piece in self._slots if piece[0] in arrival.units):
                if piece[0] == arrival.units[0]:
                    shared = _Slot(track, arrival.time, arrival.time + self._travel, arrival.units)
                self._slots[piece].append((shared, arrival.time))
            for piece in sorted(
                (p for p in self._slots if p[0] in arrival.units),
                key=lambda p: bool(first and p == first.units),
            ):
                self._serve(piece)
        self._gather()
        slots = list(dict.fromkeys(slot for own in self._slots.values() for slot, _ in own))
        for slot in sorted((slot for slot in slots if slot.track is None), key=lambda slot: slot.begin):
            rooms = {name: self._room(name, slot, slots) for name in instance.layout.tracks}
            slot.track = min(
                (name for name in rooms if rooms[name] >= 0), key=rooms.__getitem__, default=None
            )
            if slot.track is None:
                return None
        visits = {
            piece: [Visit(slot.track or "", time) for slot, time in own] for piece, own in self._slots.items()
        }
        return replace(self._sketch, visits=visits)

    def _gather(self) -> None:
        """The piece that is ready first fixes its departure's track."""
        served: set[str] = set()
        for name, units in self._sketch.departures.items():
            departure = self._instance.departures[name]
            leaves = departure.time - self._travel if departure.platform else FOR_EVER
            first, *others = sorted(
                (p for p in self._slots if p[0] in units), key=lambda p: self._slots[p][-1][0].end
            )
            served.update(first, *others)
            slot = self._wait(first, leaves)
            is_short = slot.track and not admits(
                self._instance, slot.track, formation_of(self._instance, units)
            )
            if is_short or departure.track not in (None, slot.track) or (others and slot.units != first):
                begin = max(
                    [
                        slot.begin + self._travel,
                        *(end_of(self._instance, j) for j in self._jobs if j.units == first),
                    ]
                )
                self._slots[first].append((slot := _Slot(departure.track, begin, leaves, first), begin))
            slot.units = units if others else slot.units
            for piece in others:
                self._slots[piece].append((slot, max(self._slots[piece][-1][0].end, slot.begin + 1)))
        for piece in self._slots:
            if piece[0] not in served:
                self._wait(piece, FOR_EVER)

    def _room(self, name: str, slot: _Slot, slots: list[_Slot]) -> int:
        """The length that is left, or -1 if the slot breaks C7 or C8 there. All enter at one end."""
        instance = self._instance
        track = self._instance.layout.tracks[name]
        entry = next((end for end in track.entry if (name, end) in self._entries), None)
        if (
            entry is None
            or not track.parking
            or not admits(instance, name, formation_of(instance, slot.units))
        ):
            return -1
        others = [own for own in slots if own.track == name and own.begin < slot.end and slot.begin < own.end]
        for other in others:
            is_nested = (other.begin <= slot.begin) == (other.end >= slot.end)
            if (
                min(other.end, slot.end) < FOR_EVER
                and (name, entry if is_nested else OPPOSITE[entry]) not in self._exits
            ):
                return -1
        present = (
            {*slot.units, *(u for o in others if o.begin <= t < o.end for u in o.units)}
            for t in (slot.begin, *(o.begin for o in others))
        )
        return max(
            -1,
            round(100 * track.length)
            - max(formation_of(instance, list(units)).centimetres for units in present),
        )
