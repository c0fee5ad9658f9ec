"""Describes what pairs need of the platforms and the throat, for the model in `passes`."""

from collections.abc import Iterable, Mapping

from lns_yard.problems.roadef.search.state.records import FIXED, NONE
from lns_yard.problems.roadef.search.state.tables import State
from lns_yard.problems.roadef.search.sub_mips.passes import Visit, Wish

COVER_REWARD = 2.0
"""In steering units for each unit, which is about what a pair is worth."""


def visit_of(s: State, categories: Mapping[int, int], dwell: int) -> Visit:
    """The stay of a lone or joint arrival or departure, whose covered calls have these categories."""
    joint = int(s.calls[min(categories)].joint)
    call = s.calls[joint]
    wish = fixed_move(s, joint, categories.values())
    length = sum(s.categories[category].length for category in categories.values())
    costs = {}
    for number in wish.starts:
        bank = s.corridors[number].bank[int(joint < s.rules.arrivals)]
        for bit in range(s.banks[bank].places):
            place = int(s.banks[bank].first_place + bit)
            admits = all(s.admits[category, bank] >> bit & 1 for category in categories.values())
            if admits and length <= s.places[place].length:
                misses = sum(not s.preferred[own, bank] >> bit & 1 for own in categories)
                costs[place] = min(misses * s.rules.platform_cost / s.rules.steering_unit, 1.0)
    begin = call.time if joint < s.rules.arrivals else call.time - dwell
    end = min(begin + dwell, s.rules.end)
    return Visit(joint, int(max(begin, 0)), int(end), COVER_REWARD * len(categories), costs, [wish])


def fixed_move(s: State, joint: int, categories: Iterable[int]) -> Wish:
    """The move over a call's sequence, by each corridor that is open to these categories."""
    call = s.calls[joint]
    starts = {}
    for approach in range(call.first_approach, call.end_approach):
        number = int(s.approaches[approach])
        start = call.time - s.corridors[number].duration if joint < s.rules.arrivals else call.time
        if start >= 0 and all(s.corridor_open[category, number] for category in categories):
            starts[number] = int(start)
    return Wish(joint, FIXED, starts)


def has_sequence(s: State, call: int) -> bool:
    """Whether a call is an arrival or a departure within the horizon, and not an initial train or NONE."""
    return call != NONE and s.calls[call].place == NONE and s.calls[call].max_length != NONE
