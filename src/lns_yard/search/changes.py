"""The differences between two plans, in a planner's words."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from functools import partial
from itertools import zip_longest
from typing import Literal, NamedTuple

from lns_yard.core.diagrams import Diagram, Diagrams, Stop
from lns_yard.core.formatting import listed
from lns_yard.core.verdict import Verdict
from lns_yard.files.times import format_clock

Kind = Literal["departure", "platform", "parking", "time"]
"""`departure` includes a train that is newly left out or run. `time` is any change of the rows at all."""
_Clock = Callable[[int], str]


class Change(NamedTuple):
    """What is new for one train. `time` is when it first does something else."""

    train: str
    time: int
    kinds: tuple[Kind, ...]
    text: str


@dataclass(frozen=True)
class Diff:
    """How a new plan differs from an old one. Both verdicts are for the same instance."""

    changes: tuple[Change, ...]
    """In order of time."""
    left_out: tuple[str, ...]
    """The trains and departures that only the old plan has, unless the instance has cancelled them."""
    covered: tuple[str, ...]
    """Those that only the new plan has."""
    before: Verdict
    after: Verdict

    @property
    def changed(self) -> list[str]:
        """The names of the trains that have changed."""
        return [change.train for change in self.changes]


def compare(old: Diagrams, new: Diagrams, before: Verdict, after: Verdict) -> Diff:
    changes, clock = [], partial(format_clock, start_date=new.start_date)
    for train in {**old.by_train, **new.by_train}:
        was, now = old.by_train.get(train), new.by_train.get(train)
        if was and now and was.rows != now.rows:
            changes.append(_change(train, was, now, clock))
        elif was and not now:
            text = "is left out" if train in old.timetabled else "is cancelled"
            changes.append(Change(train, was.rows[0][0], ("departure", "time"), text))
        elif now and not was:
            text = f"now runs, and serves {now.departure}" if now.departure else "now runs"
            changes.append(Change(train, now.rows[0][0], ("departure", "time"), text))
    had, has = _covered(old), _covered(new)
    return Diff(
        changes=tuple(sorted(changes, key=lambda change: (change.time, change.train))),
        left_out=tuple(name for name in had if name not in has and name in old.timetabled),
        covered=tuple(name for name in has if name not in had),
        before=before,
        after=after,
    )


def _covered(diagrams: Diagrams) -> dict[str, None]:
    departures = (own.departure for own in diagrams.by_train.values() if own.departure)
    return dict.fromkeys((*diagrams.by_train, *departures))


def _change(train: str, old: Diagram, new: Diagram, clock: _Clock) -> Change:
    first = next(pair for pair in zip_longest(old.rows, new.rows) if pair[0] != pair[1])
    phrases = list(_phrases(old, new, clock)) or [("time", "takes another path, or the same at another time")]
    kinds: dict[Kind, None] = dict.fromkeys(kind for kind, _ in phrases)
    time = min(row[0] for row in first if row is not None)
    return Change(train, time, tuple(kinds | {"time": None}), "; ".join(text for _, text in phrases))


def _phrases(old: Diagram, new: Diagram, clock: _Clock) -> Iterator[tuple[Kind, str]]:
    if old.departure != new.departure:
        yield "departure", _instead("serves", new.departure, old.departure)
    yield from _other_places("platform", "uses", _places(old.stops, True), _places(new.stops, True))
    if text := _other_departure_platform(old, new):
        yield "platform", text
    yield from _other_places("parking", "stands on", _places(old.stops, False), _places(new.stops, False))
    if old.departure == new.departure and (text := _other_time(old.stops, new.stops, clock)):
        yield "time", text
    if old.tasks != new.tasks:
        yield "time", _instead("has", _tasks(new, old, clock), _tasks(old, new, clock))
    if old.partners != new.partners:
        yield "time", _instead("is coupled with", listed(sorted(new.partners)), listed(sorted(old.partners)))


def _places(stops: Sequence[Stop], are_platforms: bool) -> list[str]:
    return [stop.place for stop in stops if stop.is_platform == are_platforms]


def _other_departure_platform(old: Diagram, new: Diagram) -> str | None:
    """It is what has to be announced, and under the departure's name."""
    before, after = (_places(diagram.stops, True)[-1:] for diagram in (old, new))
    if new.departure and new.departure == old.departure and after and before != after:
        return f"{new.departure} now leaves from {after[0]}"
    return None


def _other_places(kind: Kind, verb: str, old: list[str], new: list[str]) -> Iterator[tuple[Kind, str]]:
    """Names only those that differ."""
    edits = [edit for edit in SequenceMatcher(None, old, new).get_opcodes() if edit[0] != "equal"]
    gone = [place for _, first, end, _, _ in edits for place in old[first:end]]
    added = [place for _, _, _, first, end in edits for place in new[first:end]]
    if edits:
        yield kind, _instead(verb, " then ".join(added), " then ".join(gone))


def _other_time(old: Sequence[Stop], new: Sequence[Stop], clock: _Clock) -> str | None:
    """The first stop of both that begins or ends at another time."""
    for was, now in zip(old, new, strict=False):
        if was.is_platform != now.is_platform:
            break
        for verb, before, after in (("reaches", was.begin, now.begin), ("leaves", was.end, now.end)):
            if before != after and before is not None and after is not None:
                return f"{verb} {now.place} at {clock(after)} instead of {clock(before)}"
        if was.place != now.place:
            break
    return None


def _tasks(one: Diagram, other: Diagram, clock: _Clock) -> str:
    """Those of `one` that the `other` lacks."""
    return listed(f"{task.text} at {clock(task.time)}" for task in one.tasks if task not in other.tasks)


def _instead(verb: str, new: str | None, old: str | None) -> str:
    if new and old:
        return f"{verb} {new} instead of {old}"
    adverb, what = ("now", new) if new else ("no longer", old)
    return (
        f"is {adverb} {verb.removeprefix('is ')} {what}"
        if verb.startswith("is ")
        else f"{adverb} {verb} {what}"
    )
