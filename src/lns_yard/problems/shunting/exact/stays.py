"""The exact model's stays, and the rules between those on one track: C7, C8 and C12."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import combinations
from typing import NamedTuple

from lns_yard.mip import TimingModel
from lns_yard.problems.shunting.exact.movements import Traffic, either
from lns_yard.problems.shunting.instance import FOR_EVER, Instance
from lns_yard.problems.shunting.plan import Piece


class Work(NamedTuple):
    """An operation, and the binary that puts it in this stay."""

    here: int
    start: int
    end: int
    duration: int


@dataclass(eq=False)
class Stay:
    """All but the first five fields are columns. A stay for ever ends at the model's last time."""

    piece: Piece
    number: int
    centimetres: int
    is_stock: bool
    has_direction: bool
    """False for stock of which the instance does not say by which end it came."""
    used: int
    tracks: dict[str, int]
    booked: int
    """When it begins to count on its track."""
    begin: int
    end: int
    ready: int
    enters_left: int
    leaves_left: int
    works: list[Work] = field(default_factory=list)

    def note_reversal(self, model: TimingModel, switch: int, reverses: int) -> None:
        """If the switch is on and the piece leaves by the end at which it came, `reverses` is on."""
        if self.has_direction:
            columns = [reverses, self.enters_left, self.leaves_left, switch]
            model.add_row(columns, [1, -1, -1, -1], lower=-2)
            model.add_row(columns, [1, 1, 1, -1], lower=0)


class Yard:
    """`stays` come in the order of their units."""

    def __init__(self, instance: Instance, model: TimingModel, stays: Sequence[Stay]) -> None:
        self._instance = instance
        self._model = model
        self._stays = stays
        self._present: dict[Stay, list[tuple[int, int]]] = {stay: [] for stay in stays}
        self._is_left: dict[tuple[Stay, Stay], int] = {}
        for one, other in combinations(stays, 2):
            if set(one.piece).isdisjoint(other.piece) and one.tracks.keys() & other.tracks.keys():
                self._add_pair(one, other)
        for stay, others in self._present.items():
            rooms = [
                round(100 * instance.layout.tracks[name].length) - stay.centimetres for name in stay.tracks
            ]
            columns = [*stay.tracks.values(), *(c for c, _ in others)]
            lengths = [length for _, length in others]
            model.add_row(
                columns, [*(-room / 100 for room in rooms), *(n / 100 for n in lengths)], upper=0.005
            )

    def _add_pair(self, one: Stay, other: Stay) -> None:
        model = self._model
        of = self._instance.arrival_of
        same, first, gone, other_gone, is_left, leaves_first = (model.add_column() for _ in range(6))
        self._is_left[one, other] = is_left
        for name in (name for name in one.tracks if name in other.tracks):
            model.add_row([same, one.tracks[name], other.tracks[name]], [1, -1, -1], lower=-1)
        model.add_row([gone, other_gone, same], [1, 1, -1], upper=0)
        model.precede(one.end, other.booked, 0, gone)
        model.precede(other.end, one.booked, 0, other_gone)

        def imply(on: Sequence[int], off: Sequence[int], column: int, value: int) -> None:
            """While they share the track, the column has the value if `on` are all 1 and `off` all 0."""
            on = [same, *on, *[column] * (1 - value)]
            off = [gone, other_gone, *off, *[column] * value]
            model.add_row([*on, *off], [*[1] * len(on), *[-1] * len(off)], upper=len(on) - 1)

        stock = one.is_stock, other.is_stock
        model.upper[other_gone], model.upper[gone] = (not own for own in stock)
        if all(stock) or (one.number == other.number == 0 and of[one.piece[0]] == of[other.piece[0]]):
            model.lower[first] = model.lower[is_left] = 1
        else:
            if any(stock):
                model.lower[first] = model.upper[first] = stock[0]
            else:
                # One way is strict, so that entries at one moment have one order.
                model.precede(one.begin, other.begin, 0, same, first)
                model.precede(other.begin, one.begin, 1, same, unless=[first])
            imply([first, other.enters_left], [], is_left, 0)
            imply([first], [other.enters_left], is_left, 1)
            imply([one.enters_left], [first], is_left, 1)
            imply([], [first, one.enters_left], is_left, 0)
        model.precede(one.end, other.end, 0, same, leaves_first)
        model.precede(other.end, one.end, 0, same, unless=[leaves_first])
        imply([leaves_first, one.leaves_left], [], is_left, 1)
        imply([leaves_first], [one.leaves_left], is_left, 0)
        imply([other.leaves_left], [leaves_first], is_left, 0)
        imply([], [leaves_first, other.leaves_left], is_left, 1)
        for later, earlier, on, off in ((other, one, [first], []), (one, other, [], [first])):
            imply(on, off, present := model.add_column(), 1)
            self._present[later].append((present, earlier.centimetres))
        self._protect_works(one, other, same)

    def _protect_works(self, one: Stay, other: Stay, same: int) -> None:
        """On one track no two operations overlap, and under `protection` no train moves during one."""
        model = self._model
        if self._instance.parameters.protection:
            for worked, moved in ((other, one), (one, other)):
                for work in worked.works:
                    if not moved.is_stock:
                        either(model, (moved.begin, work.start), (work.end, moved.booked), same, work.here)
                    either(model, (moved.end, work.start), (work.end, moved.end), same, work.here)
        for mine in one.works:
            for theirs in other.works:
                either(
                    model, (mine.end, theirs.start), (theirs.end, mine.start), same, mine.here, theirs.here
                )

    def put_in_order(self, left: Stay, right: Stay, switches: tuple[int, int]) -> None:
        """If both switches are on, the two leave together in this order."""
        if (left, right) in self._is_left:
            self._model.add_row([*switches, self._is_left[left, right]], [1, 1, -1], upper=1)
        elif (right, left) in self._is_left:
            self._model.add_row([*switches, self._is_left[right, left]], upper=2)

    def keep_clear(self, traffic: Traffic) -> bool:
        """Of closures, and of trains that run over a track. False if that forbids more than the rules do."""
        model = self._model
        is_exact = True
        for stay in self._stays:
            begin = model.constant(-FOR_EVER) if stay.is_stock else stay.begin
            for name, here in stay.tracks.items():
                for hold in (own for own in traffic.holds.get(name, ()) if own.is_visit):
                    either(model, (stay.end, hold.begin), (hold.end, begin), here, hold.used)
                    is_exact = False
                for resource, closes, opens in self._instance.layout.closures:
                    if resource == name and not stay.is_stock:
                        either(
                            model,
                            (stay.end, model.constant(closes)),
                            (model.constant(opens), stay.begin),
                            here,
                        )
        return is_exact
