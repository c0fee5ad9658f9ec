"""The platform rows of Cambazard and Catusse's model. Numbers are theirs."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from lns_yard.problems.roadef.exact.blocking import Journey, Movement
from lns_yard.problems.roadef.exact.pairing import Pairing
from lns_yard.problems.roadef.instance import Arrival

_Stay = tuple[int, int, int]
"""When a platform is taken and free again, and the column that takes it."""


def add_platforms(pairing: Pairing, buffer: int) -> dict[str, dict[str, int]]:
    """Give each covered event a platform of its own. Return the columns by event and platform.

    The trains of a joint share their columns (12). `buffer` is the paper's b2.
    """
    columns: dict[str, dict[str, int]] = {}
    stays = defaultdict(list)
    for movement in pairing.site.movements:
        if journeys := [journey for journey in movement.journeys if journey.name in pairing.covered]:
            choices = _add_choices(pairing, movement, journeys, buffer)
            columns |= dict.fromkeys((journey.name for journey in journeys), choices)
            ideal = max(pairing.site.least_stay, *(journey.ideal_dwell for journey in journeys))
            begin = movement.time if isinstance(journeys[0], Arrival) else movement.time - ideal
            for platform, column in choices.items():
                stays[platform].append((begin, begin + ideal + buffer, column))
    for own in stays.values():
        for clique in _cliques(own):
            pairing.model.add_row(clique, upper=1)
    return columns


def _add_choices(
    pairing: Pairing, movement: Movement, journeys: Sequence[Journey], buffer: int
) -> dict[str, int]:
    model = pairing.model
    instance = pairing.instance
    cost = pairing.instance.parameters.platform_cost
    needed = instance.parameters.min_resource_time + buffer
    begin = movement.time if isinstance(journeys[0], Arrival) else movement.time - needed
    closed = {c.resource for c in instance.closures if c.begin < begin + needed and begin < c.end}
    choices = {
        platform: model.add_column(cost * sum(platform not in j.preferred_platforms for j in journeys))
        for platform in movement.platforms
        if platform not in closed
    }
    model.add_row(list(choices.values()), upper=1)
    units = [_columns_by_category(pairing, journey) for journey in journeys]
    for journey, by_category in zip(journeys, units, strict=True):
        pairing.limit([pairing.covered[journey.name]], list(choices.values()))  # (7), (8)
        for category, own in by_category.items():
            usable = pairing.site.access(journey, category).platforms
            if not usable.issuperset(choices):  # (5), (6), (11)
                pairing.limit(own, [column for platform, column in choices.items() if platform in usable])
    lengths = {
        x: instance.categories[name].length for unit in units for name, own in unit.items() for x in own
    }
    room = {column: -(instance.resources[platform].length or 0.0) for platform, column in choices.items()}
    if len(journeys) > 1 and len(journeys) * max(lengths.values()) > -max(
        room.values(), default=0
    ):  # (9), (10)
        model.add_row([*lengths, *room], [*lengths.values(), *room.values()], upper=0)
    return choices


def _columns_by_category(pairing: Pairing, journey: Journey) -> Mapping[str, list[int]]:
    if isinstance(journey, Arrival):
        return {pairing.units[journey.train].category: [pairing.used[journey.train]]}
    columns = defaultdict(list)
    for pair in pairing.by_departure[journey.name]:
        columns[pairing.units[pair.train].category].append(pairing.chosen[pair])
    return columns


def _cliques(stays: Sequence[_Stay]) -> Iterator[list[int]]:
    """The largest sets of stays that overlap."""
    present: list[_Stay] = []
    for stay in sorted(stays):
        remaining = [other for other in present if other[1] > stay[0]]
        if 1 < len(present) > len(remaining):
            yield [column for _, _, column in present]
        present = [*remaining, stay]
    if len(present) > 1:
        yield [column for _, _, column in present]
