"""Drives the ROADEF engine round by round, and audits its state. Only this file knows the state's tables."""

import math
import random
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import lns_yard
from lns_yard.core.deadline import NO_LIMIT
from lns_yard.problems.roadef.check import check
from lns_yard.problems.roadef.problem import PROBLEM
from lns_yard.problems.roadef.search.neighbourhoods import NEIGHBOURHOODS
from lns_yard.problems.roadef.search.options import Options, PhaseOptions
from lns_yard.problems.roadef.search.state.decoding import Decoder
from lns_yard.problems.roadef.search.state.records import NONE
from lns_yard.problems.roadef.search.state.zones import adopt_changes
from lns_yard.search.engine import Batch

TINY = Path(__file__).parents[3] / "instances" / "roadef" / "tiny"
PHASES = {
    "routed": PhaseOptions(routing=True, unrouted_until=0.0),
    "matched": PhaseOptions(routing=False),
    "partly routed": PhaseOptions(routing=True, unrouted_until=0.9),
}
QUICK = [
    name for name in NEIGHBOURHOODS if not name.startswith(("assign", "rematch", "reserve"))
]  # see test_repair
TEMPERATURES = (0.0, 0.05, 0.5, 3.0)


class Search:
    """An engine, with one team for every `team_size` workers."""

    def __init__(self, instance, seed=1, workers=1, team_size=1, **options):
        options = {"replan_after": 0} | options
        options = Options(days_per_worker=instance.parameters.days / (team_size + 0.5), **options)
        self.instance, self.engine = instance, PROBLEM.engine(instance, options, seed, workers)
        self.engine.next_task().run(NO_LIMIT)
        self.random = random.Random(seed)

    def batch(self, worker, moves, neighbourhood=None):
        """Moves of any neighbourhood at any temperature."""
        temperature = self.random.choice(TEMPERATURES) * self.engine.cost_scale
        batch = Batch(neighbourhood or self.random.choice(QUICK), moves, 10**9, temperature, math.inf)
        return self.engine.improve(worker, batch)

    def run(self, phase, rounds=4, moves=25, after_round=lambda: None):
        self.engine.begin_phase(PHASES[phase])
        for number in range(rounds):
            self.engine.open_round(number / rounds, len(self.engine.states))
            for worker in range(len(self.engine.states)):
                for _ in range(2 * len(QUICK)):
                    self.batch(worker, moves)
            self.engine.close_round()
            after_round()
        self.engine.extract_plan()

    def audit(self):
        """Between rounds: every state is sound, a team's states agree, and the checker bears them out."""
        for group in self.engine.worker_groups:
            before = picture(group.lead)
            assert_same(before, picture(self._rebuilt(group.lead)))
            assert_follows_from_itineraries(self.engine.packed, group.lead)
            found = group.without_unrouted(None, keep=False)
            assert found, "the unrouted pairs could not be dropped"
            self.assert_valid(Decoder(self.engine.packed).plan(found.tables), found.cost)
            for s in group.states:
                assert_same(before, picture(s))

    def assert_valid(self, plan, cost):
        verdict = check(self.instance, plan)
        assert not verdict.violations, verdict.violations[:3]
        assert verdict.objective == pytest.approx(cost, rel=1e-9, abs=1e-3)
        return verdict

    def best(self):
        """The checker's verdict on the best plan."""
        return self.assert_valid(self.engine.best_plan(), self.engine.best_cost)

    def _rebuilt(self, s):
        fresh, changed, zones = self.engine.packed.new_state(0, 0), s.changed.copy(), s.zones.copy()
        s.changed[:], s.zones[:] = True, 0
        adopt_changes(s, fresh)
        s.changed[:], s.zones[:] = changed, zones
        return fresh


def slots_of(s):
    return [slot for slot in range(s.rules.arrivals) if s.holders[slot] == slot]


def plain(rows):
    """Records as nested lists, without their padding."""
    return list(zip(*(rows[name].tolist() for name in rows.dtype.names), strict=True))


def picture(s):
    """All that a state means, without what is left over in unused rows or depends on the order of changes."""
    slots = slots_of(s)
    tables = ("holders", "services_on", "vacant", "unrouted", "stabled", "pass_counts")
    return {
        **{name: getattr(s, name).tobytes() for name in tables},
        **{name: plain(getattr(s, name)) for name in ("inherited", "assumed")},
        "cost": float(s.totals.cost),
        "counts": (s.totals.unrouted, s.totals.entries, s.totals.saved_routes, s.totals.reserved),
        "itineraries": plain(s.itineraries[slots]),
        "routes": [_route(s, slot) for slot in slots],
        "passes": _passes(s),
        "stays": {row: sorted(s.filed[row, 1 : s.filed[row, 0] + 1]) for row in s.filed[:, 0].nonzero()[0]},
        "loads": s.loads.tolist(),
        "steps": [s.steps[row, : s.loads[row].steps].tolist() for row in s.loads["steps"].nonzero()[0]],
    }


def _route(s, slot):
    first, stays = slot * s.rules.legs, int(s.itineraries[slot].stays)
    moves = s.moves[first : first + stays + (stays > 0)].tolist()
    links = [
        s.links[row, : s.corridors[corridor].hops + 1].tolist()
        for row, (_, corridor) in enumerate(moves, first)
        if corridor != NONE
    ]
    return s.stays[first : first + stays].tolist(), moves, links


def _passes(s):
    buckets = s.pass_counts.nonzero()[0]
    groups = s.groups[np.searchsorted(s.groups["first_bucket"], buckets, side="right") - 1]
    firsts = groups["first_slot"] + (buckets - groups["first_bucket"]) * groups["bucket_size"]
    counts = s.pass_counts[buckets]
    rows = [row for first, count in zip(firsts, counts, strict=True) for row in range(first, first + count)]
    return sorted(zip(np.repeat(buckets, counts).tolist(), plain(s.passes[rows]), strict=True))


def assert_same(one, other):
    assert one["cost"] == pytest.approx(other["cost"], rel=1e-9, abs=1e-3)
    assert [name for name in one if name != "cost" and one[name] != other[name]] == []


def members(words):
    return {32 * row + bit for row, word in enumerate(words.tolist()) for bit in range(32) if word >> bit & 1}


def assert_follows_from_itineraries(packed, s):
    """Work out in plain Python what the kernels keep up to date."""
    holders, stabled, services = [NONE] * len(s.calls), set(), [0] * s.rules.days
    inherited, slots = plain(s.defaults), slots_of(s)
    for slot in sorted(slots, key=lambda slot: s.calls[slot].time):
        itinerary = s.itineraries[slot]
        kinds = [kind for kind in range(2) if itinerary.services >> kind & 1]
        for unit in range(itinerary.units):
            for kind in kinds:
                services[itinerary.service_day[kind]] += 1
            calls = [call + unit for call in (slot, int(itinerary.departure)) if call != NONE]
            for call in calls:
                assert holders[call] == NONE
                holders[call] = slot
            if len(calls) == 1:
                stabled.add(slot + unit)
            elif (call := s.calls[calls[1]]).link != NONE:
                category, reserve = inherited[slot + unit]
                full = s.categories[category].full
                left = [(full if kind in kinds else reserve)[kind] - call.needs[kind] for kind in range(2)]
                inherited[call.link] = category, left
    coverable = s.calls["max_length"] != NONE
    assert s.holders.tolist() == holders
    assert members(s.vacant) == {
        call for call, slot in enumerate(holders) if slot == NONE and coverable[call]
    }
    assert members(s.stabled) == stabled
    assert members(s.unrouted) == {slot for slot in slots if not s.itineraries[slot].stays}
    assert s.services_on.tolist() == services
    assert max(services) <= packed.instance.parameters.max_maintenances_per_day
    assert plain(s.inherited) == plain(s.assumed) == inherited


def solve(instance, iterations=20_000, workers=1, **stop):
    """A whole run, as `lns_yard.solve` makes it."""
    overrides = {f"stop.{rule}": value for rule, value in stop.items()}
    settings = lns_yard.Settings(iterations=iterations, workers=workers, overrides=overrides)
    return lns_yard.solve(replace(lns_yard.read(TINY), data=instance), settings)
