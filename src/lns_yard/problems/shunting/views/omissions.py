"""Why departures and operations are cancelled, and what makes trains late."""

import math
from collections import Counter

from lns_yard.core.formatting import counted, listed, span
from lns_yard.core.views import Certainty, Explanation, Lateness, Omission
from lns_yard.problems.shunting.exact.estimates import Estimates
from lns_yard.problems.shunting.instance import FOR_EVER
from lns_yard.problems.shunting.paths import Network
from lns_yard.problems.shunting.plan import ARRIVAL, DEPARTURE, PASSING, Movement, Piece
from lns_yard.problems.shunting.trains import crews_for, tasks_of
from lns_yard.problems.shunting.views.itineraries import itineraries_of
from lns_yard.problems.shunting.views.roster import Hold, Roster, title

Reason = tuple[str, str, Certainty, tuple[str, ...]]
CHAIN = 50


def explain(roster: Roster) -> Explanation:
    instance = roster.instance
    why = _Reasons(roster)
    omissions = [
        Omission(name, "cancelled departure", own.time, *why.cancelled(name))
        for name, own in instance.departures.items()
        if name not in roster.plan.departures
    ]
    done = {job[:2] for job in roster.jobs}
    omissions += (
        Omission(unit, f"cancelled {operation}", stays[0].begin, *why.undone(piece, operation))
        for piece, stays in roster.stays.items()
        for operation in tasks_of(instance, piece)
        if (piece, operation) not in done
        for unit in piece
        if operation in instance.units[unit].tasks
    )
    for m in roster.movements:
        if late := roster.lateness(m):
            time = m.times[0 if m.kind == ARRIVAL else -1] - late
            omissions.append(Lateness(m.train or "", f"{m.kind}, {span(late)} late", time, *why.late(m)))
    for name, units in roster.plan.departures.items():
        own = instance.departures.get(name)
        lasts = [s[-1] for p, s in roster.stays.items() if p[0] in units]
        if own and not own.platform and (late := max([0, *(stay.joined_until - own.time for stay in lasts)])):
            reason = f"Its units are in place, serviced and joined only at {instance.clock(own.time + late)}."
            omissions.append(
                Lateness(name, f"stock, {span(late)} late", own.time, "not ready", reason, "observed", units)
            )
    trains = {name: own.units for name, own in instance.arrivals.items()} | dict(roster.plan.departures)
    aliases = {name: units[0] for name, units in trains.items() if units}
    return Explanation(sorted(omissions, key=lambda own: own.time), itineraries_of(roster), aliases)


class _Reasons:
    def __init__(self, roster: Roster) -> None:
        self._roster = roster
        self._instance = roster.instance
        self._clock = roster.instance.clock
        self._estimates = Estimates(roster.instance, Network(roster.instance))

    def cancelled(self, name: str) -> Reason:
        instance = self._instance
        own = self._instance.departures[name]
        if self._estimates.going[name] == math.inf:
            return (
                "no path",
                f"No track that takes the train has an open path to {own.platform}.",
                "proved",
                (),
            )
        reach = self._estimates.reach
        tracks = reach.last_tracks(name)
        for kind, needed in Counter(own.types).items():
            alike = [unit for unit, one in instance.units.items() if one.type == kind]
            if len(alike) >= needed > sum(not tracks.isdisjoint(reach.tracks_of(unit)) for unit in alike):
                where = listed(sorted(tracks))
                reason = f"It must be formed on {where}, which too few units of the type {kind} can reach."
                return "track out of reach", reason, "proved", ()
            rivals = tuple(dict.fromkeys(self._roster.serves[u] for u in alike if u in self._roster.serves))
            if len(alike) < needed:
                return (
                    "too few units",
                    f"It needs {needed} of the type {kind}, and {len(alike)} arrive.",
                    "proved",
                    (),
                )
            if sum(unit not in self._roster.serves for unit in alike) < needed:
                return (
                    "too few units",
                    f"The units of the type {kind} serve {listed(rivals)}.",
                    "choice",
                    rivals,
                )
        spare = tuple(
            u for u, one in instance.units.items() if one.type in own.types and u not in self._roster.serves
        )
        times = listed(f"{u} at {self._clock(instance.arrivals[instance.arrival_of[u]].time)}" for u in spare)
        reason = f"Units are left ({times}), but no way was found to bring them out for less."
        return "units not at hand", reason, "observed", spare

    def undone(self, piece: Piece, operation: str) -> Reason:
        instance = self._instance
        roster = self._roster
        who = "+".join(piece)
        if not any(
            self._estimates.hosts((unit,), operation)
            for unit in piece
            if operation in instance.units[unit].tasks
        ):
            equipped = [track for track in instance.layout.tracks if crews_for(instance, operation, track)]
            if equipped and all(self._estimates.reach.tracks_of(unit).isdisjoint(equipped) for unit in piece):
                reason = f"The {operation} is done on {listed(equipped)}, which {who} cannot reach."
                return "track out of reach", reason, "proved", ()
            reason = f"No crew's shift has room for the {operation} of {who} on a track that takes it."
            return "no crew or track", reason, "proved", ()
        stays = roster.stays[piece]
        duration = tasks_of(instance, piece)[operation].duration
        crews = {crew for track in instance.layout.tracks for crew in crews_for(instance, operation, track)}
        others = [
            j
            for j in roster.jobs
            if j.crew in crews and j.start < stays[-1].end and roster.end_of(j) > stays[0].begin
        ]
        there = f"until {self._clock(stays[-1].end)}" if stays[-1].went else "on"
        reason = f"The {operation} of {who} takes {span(duration)}, and it is in the yard "
        reason += f"from {self._clock(stays[0].begin)} {there}."
        shifts = listed(
            f"{name} at {self._clock(c.end)}"
            for name, c in instance.crews.items()
            if name in crews and stays[0].begin < c.end < stays[-1].end + duration and c.end < FOR_EVER
        )
        if shifts:
            reason += f" The shift ends for {shifts}."
        if others:
            reason += f" In that time its crews do {counted(len(others), 'other job')}."
        return "no time for it", reason, "observed", tuple(dict.fromkeys(job.units[0] for job in others))[:5]

    def _ahead(self, m: Movement) -> Hold | None:
        """The hold of another movement at whose very end this one takes a circuit."""
        holds = (
            other
            for own in self._roster.holds[m]
            for other in self._roster.holds_on[own.part]
            if other.end == own.begin
        )
        return next((hold for hold in holds if hold.movement != m), None)

    def late(self, m: Movement) -> Reason:
        instance = self._instance
        chain = list[Hold]()
        while len(chain) < CHAIN and (hold := self._ahead(chain[-1].movement if chain else m)):
            chain.append(hold)
        if m.kind == DEPARTURE and (own := self._unready(m, bool(chain))):
            return own
        if chain:
            return self._queued(chain)
        starts = {(own.part, own.begin) for own in self._roster.holds[m]}
        if shut := next((c for c in instance.layout.closures if (c.resource, c.end) in starts), None):
            reason = f"It waits until {shut.resource} opens at {self._clock(shut.end)}."
            return f"{shut.resource} is closed", reason, "observed", ()
        if m.kind == PASSING:
            reason = f"Its route takes {span(m.times[-1] - m.times[0])} from {self._clock(m.times[0])} on."
            return "slow route", reason, "observed", ()
        return self._held_on_track(m)

    def _queued(self, chain: list[Hold]) -> Reason:
        first = chain[0]
        part = chain[0].part
        reason = f"It waits for {part}, which {title(first.movement)} holds until {self._clock(first.end)}."
        if len(chain) > 1:
            since = self._clock(chain[-1].movement.times[0])
            over = listed(own.part for own in chain)
            reason += f" That train waits in turn: {len(chain)} movements follow each other with no gap "
            reason += f"from {since} on, over {over}."
        ahead = tuple(hold.movement.train or hold.movement.units[0] for hold in chain[:5])
        return f"queue for {part}", reason, "observed", ahead

    def _held_on_track(self, m: Movement) -> Reason:
        track, time = (m.target, m.times[-1]) if m.kind == ARRIVAL else (m.origin, m.times[0])
        before = [
            (self._roster.end_of(j), f"the {j.operation} of {'+'.join(j.units)}", j.units)
            for j in self._roster.jobs
            if j.track == track
        ]
        before += (
            (o.times[0 if o.origin == track else -1], f"the move of {title(o)}", o.units)
            for o in self._roster.movements
            if track in (o.origin, o.target) and o != m
        )
        when, what, units = max((own for own in before if own[0] <= time), default=(time, "its turn", ()))
        reason = f"On {track} it waits for {what}, at {self._clock(when)}."
        return f"waits on {track}", reason, "observed", units

    def _unready(self, m: Movement, is_queued: bool) -> Reason | None:
        """If the train leaves about as soon as its last piece is ready."""
        pieces = {piece: stays for piece, stays in self._roster.stays.items() if piece[0] in m.units}
        events = [(stays[-1].begin, f"reaches {m.origin}", piece) for piece, stays in pieces.items()]
        events += (
            (self._roster.end_of(j), f"has its {j.operation} done", p)
            for p, stays in pieces.items()
            for j in stays[-1].jobs
        )
        time, what, piece = max(events, default=(0, "", ()))
        if (
            not piece
            or (is_queued and m.times[0] - time > self._roster.lateness(m))
            or time <= m.times[0] - self._roster.lateness(m) - 900
        ):
            return None
        arrival = self._instance.arrivals[self._instance.arrival_of[piece[0]]]
        work = sum(self._roster.end_of(job) - job.start for stay in pieces[piece] for job in stay.jobs)
        reason = f"{'+'.join(piece)} is due in at {self._clock(arrival.time)}" + (
            f", has {span(work)} of work" if work else ""
        )
        reason += (
            f", and {what} at {self._clock(time)}. The way out then takes {span(m.times[-1] - m.times[0])}."
        )
        return "units not ready", reason, "observed", piece
