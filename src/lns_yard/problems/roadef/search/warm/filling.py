"""Installs the drafts of a start plan in an empty state, as far as they hold."""

from collections.abc import Container, Sequence

import numpy as np

from lns_yard.problems.roadef.search.state.importing import import_itinerary
from lns_yard.problems.roadef.search.state.records import NONE
from lns_yard.problems.roadef.search.state.tables import State
from lns_yard.problems.roadef.search.warm.drafts import Draft
from lns_yard.search.start import Outcome


def fill(s: State, drafts: Sequence[Draft], blamed: Container[str]) -> dict[str, Outcome]:
    """Install drafts that are in order of arrival, and say what became of each train.

    The `blamed` trains break a rule. They get their routes last, so that they displace none that holds.
    """
    prices = s.arrays["day_prices"].copy()
    doubtful = {draft.arrival for draft in drafts if any(train in blamed for train in draft.trains)}
    filler = _Filler(s)
    for draft in drafts:
        if draft.arrival not in doubtful:
            filler.reserve(draft, 1)
    for draft in drafts:
        if draft.arrival in doubtful:
            _ = filler.match(draft) or filler.route(draft, draft.services)
        else:
            filler.reserve(draft, -1)
            _ = filler.route(draft, draft.services) or filler.match(draft)
    for draft in drafts:
        if draft.arrival in doubtful and filler.outcome(draft) == "unrouted":
            # With the same services, the linked arrivals stay as they were installed.
            filler.route(draft, int(s.itineraries[draft.arrival].services))
    s.arrays["day_prices"][:], s.arrays["quotas"][:] = prices, s.arrays["day_quotas"]
    s.arrays["assumed"][:] = s.arrays["inherited"]
    s.arrays["changed"][:] = True
    return {train: filler.outcome(draft) for draft in drafts for train in draft.trains}


class _Filler:
    """`install` chooses the days of maintenance, so quotas and prices steer it to those of the plan."""

    def __init__(self, s: State) -> None:
        self.s = s

    def reserve(self, draft: Draft, sign: int) -> None:
        """Keep a draft's maintenance slots from the others, or with -1 release them."""
        for day in draft.service_days.values():
            self.s.quotas[day] -= sign * len(draft.trains)

    def outcome(self, draft: Draft) -> Outcome:
        if self.s.holders[draft.arrival] != draft.arrival:
            return "dropped"
        return "kept" if self.s.itineraries[draft.arrival].stays else "unrouted"

    def match(self, draft: Draft) -> bool:
        """Install the pair alone, with its maintenance if there is room for that."""
        wanted = draft.services if draft.departure != NONE else 0
        return any(self._install(draft, (0, 0, 0), services) for services in dict.fromkeys((wanted, 0)))

    def route(self, draft: Draft, services: int) -> bool:
        """Install the pair on its route."""
        route = draft.route
        tables = self.s.arrays
        first = draft.arrival * self.s.rules.legs
        if route is None:
            return False
        tables["stays"]["place"][first : first + len(route.places)] = route.places
        for row, move in enumerate(route.moves, first):
            tables["moves"][row] = move.time, move.corridor
            tables["links"][row, : len(move.links)] = move.links
        return self._install(draft, (len(route.places), route.split, route.join), services)

    def _install(self, draft: Draft, shape: tuple[int, int, int], services: int) -> bool:
        """`shape` is the number of stays, the split and the join."""
        s = self.s
        size = len(draft.trains)
        if draft.departure != NONE:
            holders = s.arrays["holders"][draft.departure : draft.departure + size]
            if np.any((holders != NONE) & (holders != draft.arrival)):
                return False
        s.arrays["day_prices"][:] = 0.0
        for kind, day in sorted(draft.service_days.items(), reverse=True):
            s.day_prices[day] = kind - 2.0  # the first type is placed first
        return import_itinerary(s, draft.arrival, draft.departure, size, *shape, services)
