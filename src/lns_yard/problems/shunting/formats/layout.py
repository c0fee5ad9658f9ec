"""The circuits, tracks and paths of an instance file."""

from collections import Counter
from collections.abc import Collection, Mapping
from functools import partial
from itertools import groupby, product
from operator import itemgetter
from typing import Any

from lns_yard.files.entries import DATE, UNLIMITED, Entry, known
from lns_yard.files.forgotten_days import Clock
from lns_yard.files.numbers import parse_number
from lns_yard.files.scalars import one_of, within
from lns_yard.files.text_lists import is_one_item
from lns_yard.problems.shunting.instance import ENDS, FOR_EVER, LEFT, Circuit, Closure, Layout, Path, Track

SIGNALLING = ("run", "passing_run", "form", "release", "clear", "look_ahead", "tail")
LAYOUT_KEYS = (*SIGNALLING, "circuits", "platforms", "tracks", "links", "paths", "routes", "closures")
_CIRCUIT = ("name", *SIGNALLING, "reversal", "length", "pairs", "types")
_TRACK = ("name", "length", "entry", "exit", "types", "operations", "parking", "reversing", "passable")
_PLAIN = Circuit(run=60, passing_run=20, form=0, release=0, clear=0, look_ahead=0, tail=0)


def parse_length(text: str) -> float:
    """Metres, to the centimetre."""
    return round(within(parse_number, 0.01, 10**6)(text), 2)


def read_layout(top: Entry, types: Collection[str], operations: Collection[str]) -> Layout:
    usual = _signalling(top, _PLAIN)
    entries = {
        "circuits": top.named("circuits", "circuit", _CIRCUIT),
        "platforms": top.named("platforms", "platform", (*_CIRCUIT, "parking")),
        "tracks": top.named("tracks", "track", (*_TRACK, *SIGNALLING, "reversal")),
    }
    names: dict[str, None] = {}
    for name, entry in (pair for group in entries.values() for pair in group.items()):
        if name in names:
            entry.fault("name", "a circuit or a platform has this name too", "Rename one")
        names[name] = None
    circuits, platforms = (
        {name: _circuit(entry, usual, names, types) for name, entry in entries[key].items()}
        for key in ("circuits", "platforms")
    )
    tracks = {name: _track(entry, usual, types, operations) for name, entry in entries["tracks"].items()}
    links = _links(top, names, tracks)
    paths = _paths(top, names, platforms, tracks)
    routes = top.lists("routes", known(circuits | platforms, "circuit or platform"))
    closures = tuple(
        _closure(entry, names)
        for entry in top.entries("closures", "closure", ("resource", "from", "until", DATE))
    )
    return Layout(circuits, platforms, tracks, links, paths, routes, closures)


def _signalling(entry: Entry, usual: Circuit) -> Circuit:
    read: dict[str, Any] = {key: entry.duration(key, getattr(usual, key)) for key in SIGNALLING[:5]}
    read |= {key: entry.integer(key, getattr(usual, key), most=100) for key in SIGNALLING[5:]}
    return Circuit(**read)


def _circuit(entry: Entry, usual: Circuit, names: Collection[str], types: Collection[str]) -> Circuit:
    node = entry.node("pairs")
    lists = node.value if isinstance(node.value, tuple) else (node,) * entry.has("pairs")
    pairs = [entry.items("pairs", pair, known(names, "neighbour")) for pair in lists]
    if entry.sound and any(len(pair) != 2 for pair in pairs):
        entry.fault("pairs", "each pair is a left and a right neighbour", "Write them as [[A, B], [C, D]]")
    return _signalling(entry, usual)._replace(
        reversal=_reversal(entry),
        length=entry.optional("length", parse_length, UNLIMITED),
        pairs=tuple((pair[0], pair[1]) for pair in pairs if len(pair) == 2),
        types=entry.values("types", known(types, "type")) if entry.has("types") else None,
        parking=entry.truth("parking", True),
    )


def _reversal(entry: Entry) -> int | None:
    if str(entry.node("reversal").value).casefold() == "unlimited":
        entry.log.warn(
            f"The reversal 'unlimited' of {entry.what} is read as none. Write the time that it takes"
        )
    return entry.optional("reversal", entry.duration_parser(), UNLIMITED)


def _track(entry: Entry, usual: Circuit, types: Collection[str], operations: Collection[str]) -> Track:
    length = entry.value("length", parse_length, 1.0)
    circuit = _signalling(entry, usual._replace(run=0))
    return Track(
        length,
        entry.values("entry", one_of(ENDS), ENDS),
        entry.values("exit", one_of(ENDS), ENDS),
        entry.values("types", known(types, "type"), tuple(types)),
        entry.values("operations", known(operations, "operation"), ()),
        entry.truth("parking", True),
        entry.truth("reversing", True),
        entry.truth("passable", False),
        circuit._replace(reversal=_reversal(entry), length=length),
    )


def _links(top: Entry, names: Collection[str], tracks: Collection[str]) -> tuple[tuple[str, str], ...]:
    links: dict[tuple[str, str], None] = {}
    for entry in top.entries("links", "link", ENDS):
        for left, right in product(*(entry.values(end, known(names, "circuit or track")) for end in ENDS)):
            if left == right or (right, left) in links:
                entry.fault(None, f"{left!r} is both left and right of {right!r}", "Remove one link")
            elif left in tracks and right in tracks:
                entry.fault(None, f"the tracks {left!r} and {right!r} touch", "Put a circuit between them")
            links[left, right] = None
    return tuple(sorted(links))


def _paths(
    top: Entry, names: Collection[str], platforms: Collection[str], tracks: Collection[str]
) -> tuple[Path, ...]:
    paths = []
    place = known(dict.fromkeys([*platforms, *tracks]), "track or platform")
    circuit = known({name: None for name in names if name not in tracks}, "circuit or platform")
    for entry in top.entries("paths", "path", ("from", "leaves", "over", "to", "enters", "run")):
        parts = entry.values("over", circuit)
        runs = entry.values("run", entry.duration_parser(), ())
        leaves, enters = entry.choice("leaves", ENDS, LEFT), entry.choice("enters", ENDS, LEFT)
        if entry.sound and (not parts or len(runs) not in (0, len(parts))):
            entry.fault("run", "it needs circuits in over, and one time for each in run", "Count them")
        for origin, target in product(entry.values("from", place), entry.values("to", place)):
            comes, goes = origin in platforms, target in platforms
            if entry.sound and ((comes and parts[0] != origin) or (goes and parts[-1] != target)):
                entry.fault("over", "a path's platform is its first or last circuit", "Add it to over")
            if origin != target and not (comes and goes):
                ends = None if comes else leaves, None if goes else enters
                paths.append(Path(origin, ends[0], parts, target, ends[1], (), runs))
    return tuple(paths)


def _closure(entry: Entry, names: Collection[str]) -> Closure:
    resource = entry.value("resource", known(names, "circuit or track"), "")
    closure = Closure(resource, *entry.interval(-FOR_EVER, FOR_EVER))
    if entry.sound and closure.end <= closure.begin:
        entry.fault("until", "it ends before it begins", "Write a time on the next day as d2 05:00")
    return closure


def layout_contents(layout: Layout, types: Collection[str], clock: Clock) -> dict[str, Any]:
    """The signalling that most circuits have is written once."""
    columns = list(zip(*layout.circuits.values(), _PLAIN, strict=True))[: len(SIGNALLING)]
    usual = Circuit(*(Counter(column).most_common(1)[0][0] for column in columns))
    plain = Track(0, ENDS, ENDS, tuple(types), (), True, True, False, usual._replace(run=0))
    fans: dict[tuple[str, ...], list[str]] = {}
    for left, links in groupby(sorted(layout.links), key=itemgetter(0)):
        fans.setdefault(tuple(right for _, right in links), []).append(left)
    circuit = partial(_differences, usual=usual)
    return {
        **{key: getattr(usual, key) for key in SIGNALLING},
        "circuits": {name: circuit(own) for name, own in layout.circuits.items()},
        "platforms": {name: circuit(own) for name, own in layout.platforms.items()},
        "tracks": {
            name: _differences(own._replace(circuit=plain.circuit), plain)
            | _differences(own.circuit, plain.circuit)
            for name, own in layout.tracks.items()
        },
        "links": [{"left": lefts, "right": list(rights)} for rights, lefts in fans.items()],
        "paths": [
            filled({"from": _name(p.origin), "leaves": p.leaves, "over": p.parts, "to": _name(p.target)})
            | filled({"enters": p.enters, "run": p.runs or None})
            for p in layout.paths
        ],
        "routes": {name: list(parts) for name, parts in layout.routes.items()},
        "closures": [
            filled(
                {
                    "resource": resource,
                    "from": clock_or_none(begin, clock),
                    "until": clock_or_none(end, clock),
                }
            )
            for resource, begin, end in layout.closures
        ],
    }


def _name(name: str) -> str | list[str]:
    """One name where a list is read."""
    return name if is_one_item(name) else [name]


def _differences(own: Circuit | Track, usual: Circuit | Track) -> dict[str, Any]:
    return filled({key: value for key, value in own._asdict().items() if value != getattr(usual, key)})


def filled(row: Mapping[str, Any]) -> dict[str, Any]:
    """Without what is None, and with lists for tuples."""
    return {key: _listed(value) for key, value in row.items() if value is not None}


def _listed(value: Any) -> Any:
    return list(map(_listed, value)) if isinstance(value, tuple) else value


def clock_or_none(time: int, clock: Clock) -> str | None:
    return clock(time) if abs(time) < FOR_EVER else None
