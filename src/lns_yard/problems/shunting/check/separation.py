"""C6: the parts that each movement holds, and that no train passes through another."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations

from lns_yard.problems.shunting.check.inquiry import Holding, Inquiry, names, title
from lns_yard.problems.shunting.instance import LEFT, RIGHT
from lns_yard.problems.shunting.plan import ARRIVAL, DEPARTURE, PASSING, Movement

Links = set[tuple[str, str]]


def hold_parts(q: Inquiry) -> None:
    for m in q.running:
        for at, name in enumerate(m.path):
            own, (begin, end) = q.instance.layout.parts[name], _locked(q, m, at)
            begin = begin - own.form
            end = end + own.clear + own.release
            # A part that takes no time is still passed at some moment.
            q.holdings.append(Holding(begin, max(end, begin + 1), name, m, at))
        if m.target and q.instance.parameters.locking == "move":
            begin, end = q.under_way(m)
            q.holdings.append(Holding(begin, max(end, begin + 1), m.target, m, None))


def _locked(q: Inquiry, m: Movement, at: int) -> tuple[int, int]:
    """When a movement holds the part at this position, without the margins."""
    times = m.times
    locking = q.instance.parameters.locking
    comes, goes = m.kind == ARRIVAL, m.kind == DEPARTURE
    is_platform = (comes and at == 0) or (goes and at == len(m.path) - 1)
    if locking == "move" and m.kind != PASSING:
        return (times[0], times[at + 1]) if is_platform else q.under_way(m)
    if locking != "section" and not is_platform:
        return times[1 if comes else 0], times[-2 if goes else -1]
    own, (runs, _, stops) = q.instance.layout.parts[m.path[at]], q.running[m]
    reference = at
    end = times[at + 1]
    while reference > max(0, at - own.look_ahead) and reference - 1 not in stops:
        reference -= 1
    for later in range(at + 1, min(at + 1 + own.tail, len(runs))):
        if later in stops:
            break
        end += max(0, times[later + 1] - times[later] - runs[later])
    return times[reference], end


def check_separation(q: Inquiry) -> None:
    by_part: dict[str, list[Holding]] = defaultdict(list)
    for new in sorted(q.holdings, key=lambda holding: holding.begin):
        open_ones = by_part[new.part] = [old for old in by_part[new.part] if old.end > new.begin]
        for other in (old.movement for old in open_ones if old.movement is not new.movement):
            message = f"{title(other)} and {title(new.movement)} both hold {new.part}"
            q.violation(
                "separation", message, names(other) + names(new.movement), new.part, max(new.begin, 0)
            )
        open_ones.append(new)
    closures = defaultdict(list)
    for closure in q.instance.layout.closures:
        closures[closure.resource].append(closure)
    for own in q.holdings:
        for name, begin, end in closures.get(own.part, ()):
            if own.begin < end and begin < own.end:
                message = f"{title(own.movement)} uses {name} while it is closed"
                q.violation("closure", message, names(own.movement), name, max(begin, own.begin, 0))


def check_ends(q: Inquiry) -> None:
    """Holds that only touch let two trains change places, so the ends of the parts are checked too."""
    links = set(q.instance.layout.links)
    passages: dict[tuple[str, str], dict[int, list[Movement]]] = defaultdict(lambda: defaultdict(list))
    for m in q.running:
        for part, end, time in _passages(m, links):
            passages[part, end][time].append(m)
    met: set[tuple[Movement, Movement, int]] = set()
    for (part, end), by_time in passages.items():
        for time, movements in by_time.items():
            for one, other in combinations(movements, 2):
                if set(names(one)).isdisjoint(names(other)) and (one, other, time) not in met:
                    met.add((one, other, time))
                    message = f"{title(one)} and {title(other)} meet at the {end} of {part}"
                    q.violation("separation", message, names(one) + names(other), part, time)
    for m, running in q.running.items():
        for at in (at for at in running.turns if m.path[at] in q.instance.layout.tracks):
            part = m.path[at]
            end = _end_towards(m.path[at], (m.origin or "", *m.path)[at], links)
            for time, movements in passages[part, end].items():
                if m.times[at] < time < m.times[at + 1]:
                    message = (
                        f"{title(movements[0])} passes {title(m)}, which reverses at the {end} of {part},"
                    )
                    q.violation("separation", message, names(m) + names(movements[0]), part, time)


def _passages(m: Movement, links: Links) -> Iterator[tuple[str, str, int]]:
    """Each end of a part that the train passes, and when. None stands for the line outside."""
    chain = (m.origin, *m.path, m.target)
    if m.origin:
        yield m.origin, f"{m.leaves} end", m.times[0]
    for at, part in enumerate(m.path):
        before = chain[at]
        after = chain[at + 2]
        for neighbour, other, time in ((before, after, m.times[at]), (after, before, m.times[at + 1])):
            if neighbour is not None:
                yield part, _end_towards(part, neighbour, links), time
            elif other is not None:
                yield part, _end_away_from(part, other, links), time
    if m.target:
        yield m.target, f"{m.enters} end", m.times[-1]


def _end_towards(part: str, neighbour: str, links: Links) -> str:
    """A listed path or a route need not follow the links, and then only the neighbour tells the end."""
    if (part, neighbour) in links:
        return f"{RIGHT} end"
    return f"{LEFT} end" if (neighbour, part) in links else f"{neighbour} end"


def _end_away_from(part: str, neighbour: str, links: Links) -> str:
    if (part, neighbour) in links:
        return f"{LEFT} end"
    return f"{RIGHT} end" if (neighbour, part) in links else f"far end, seen from {neighbour},"
