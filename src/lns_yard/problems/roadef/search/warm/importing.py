"""A start plan, or what its pins leave of it, as a state of the search."""

from collections.abc import Collection, Container, Mapping
from itertools import pairwise

import numpy as np

from lns_yard.kernels.tables import as_array
from lns_yard.problems.roadef.compiled import KERNELS
from lns_yard.problems.roadef.instance import Instance
from lns_yard.problems.roadef.plan import EventKind, Plan
from lns_yard.problems.roadef.search.state.decoding import Decoder, snapshot
from lns_yard.problems.roadef.search.state.layout import Layout
from lns_yard.problems.roadef.search.state.network import SERVICES, Arrays, Network
from lns_yard.problems.roadef.search.state.packing import Packed
from lns_yard.problems.roadef.search.state.records import FREE, NONE
from lns_yard.problems.roadef.search.warm.drafts import draft_plan
from lns_yard.problems.roadef.search.warm.earlier import earlier_tables
from lns_yard.problems.roadef.search.warm.filling import fill
from lns_yard.problems.roadef.search.warm.remainder import Remainder
from lns_yard.problems.roadef.search.warm.routes import RouteReader
from lns_yard.search.start import Outcome


class Import:
    """`state` holds what it can of the plan. The `blamed` trains break a rule, and so they come last.

    With `prices`, the kernels price each change from the plan.
    """

    def __init__(
        self,
        instance: Instance,
        plan: Plan,
        remainder: Remainder | None,
        blamed: Container[str],
        prices: Mapping[str, float] | None = None,
    ) -> None:
        KERNELS.load()
        self.remainder = remainder
        if remainder is not None:
            instance, plan = remainder.instance, remainder.part_of(plan)
        self._plan = plan
        network = Network(instance, Layout(instance))
        reader = RouteReader(network)
        routes = {train: reader.route(events) for train, events in plan.schedules.items()}
        self.packed = packed = Packed(instance, network, remainder.background if remainder else None)
        self._drafts = draft_plan(packed, plan, routes)
        self._decoder = Decoder(packed)
        self.trains = self._decoder.trains
        self.needed = [
            number for number, train in enumerate(self.trains) if train in packed.background.needed
        ]
        self._pinned = remainder.pinning.pinned if remainder else set()
        self._blamed = {train for train in plan.schedules if train in blamed and train not in self._pinned}
        if prices is not None:
            packed.model |= earlier_tables(packed, self._drafts, prices)
            packed.model["rules"][0].prices_changes = True
        self.state = packed.new_state(0, 0)
        self.outcomes: dict[str, Outcome] = {t: "dropped" for t, events in plan.schedules.items() if events}
        self.outcomes |= fill(self.state, self._drafts, self._blamed)
        if remainder is not None:
            self._pin(remainder.pinning.partners)

    def _pin(self, partners: Mapping[str, bool]) -> None:
        calls = self.packed.model["calls"]
        for draft in self._drafts:
            size = len(draft.trains)
            if not self._pinned.isdisjoint(draft.trains):
                for first in {draft.arrival, draft.departure} - {NONE}:
                    calls["is_pinned"][first : first + size] = True
            elif any(train in partners for train in draft.trains):
                calls["bound_units"][draft.arrival : draft.arrival + size] = [size] + [NONE] * (size - 1)
                leaves_with_it = any(partners.get(train) for train in draft.trains)
                calls["bound_departure"][draft.arrival] = draft.departure if leaves_with_it else FREE

    def misfits(self) -> set[str]:
        """The pinned trains that the search cannot hold, event for event."""
        misfits = {train for train in self._pinned if self.outcomes[train] != "kept"}
        slots = [own.arrival for own in self._drafts if not (self._pinned - misfits).isdisjoint(own.trains)]
        held = self._decoder.schedules(snapshot(self.state), slots) if slots else {}
        # The first events of a train that is handed over only stand in for its past.
        skipped = self.remainder.opening_rows if self.remainder else {}
        for train in self._pinned - misfits:
            first = skipped.get(train, 0)
            if held[train][first:] != self._plan.schedules[train][first:]:
                misfits.add(train)
        return misfits

    def calls_hit(self) -> set[int]:
        """The arrivals and departures of the trains that break a rule, or that the state does not hold."""
        timetable = self.packed.timetable
        hit = {t for t, outcome in self.outcomes.items() if outcome != "kept"} | self._blamed
        calls = {number for number, train in enumerate(self.trains) if train in hit}
        events = (event for train in hit for event in self._plan.schedules[train])
        departures = {event.complement for event in events if event.kind is EventKind.DEPARTURE}
        calls |= {
            timetable.departure_numbers[name] for name in departures & timetable.departure_numbers.keys()
        }
        if self.state.rules.prices_changes:
            holders = as_array(self.state.holders)[: len(self.trains)]
            changed = (holders != NONE) & (as_array(self.state.itineraries)["changes"][holders] != 0)
            calls.update(np.flatnonzero(changed).tolist())
        return calls

    def retimed(self, tables: Arrays) -> set[int]:
        """The slots whose maintenance takes another time, since their unit is now of another category."""
        times = self.packed.model["categories"]["service_time"][tables["assumed"]["category"]]
        return {
            draft.arrival
            for draft in self._drafts
            if draft.service_days
            for begin, end in pairwise(self._plan.schedules[draft.trains[0]])
            if begin.kind is EventKind.BEGIN_MAINTENANCE and begin.complement in SERVICES
            if end.time - begin.time != times[draft.arrival][SERVICES.index(begin.complement)]
        }

    def plan_with(self, tables: Arrays, slots: Collection[int]) -> Plan:
        """A whole plan with these slots of a snapshot. Its other trains have the start plan's events."""
        holders = tables["holders"][: len(self.trains)].tolist()
        covered = {train for train, holder in zip(self.trains, holders, strict=True) if holder != NONE}
        schedules = {train: events for train, events in self._plan.schedules.items() if train in covered}
        plan = Plan(schedules | self._decoder.schedules(tables, slots))
        return self.remainder.whole_of(plan) if self.remainder else plan
