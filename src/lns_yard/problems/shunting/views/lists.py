"""The lists that a depot hands on: to the platforms, the drivers and the crews."""

from collections.abc import Iterator

from lns_yard.core.listings import Listing, Row, Time, by_time
from lns_yard.problems.shunting.plan import ARRIVAL, DEPARTURE
from lns_yard.problems.shunting.views.roster import Roster


def lists_of(roster: Roster) -> list[Listing]:
    work: list[Row] = [
        (job.crew, Time(job.start), Time(roster.end_of(job)), job.operation, " + ".join(job.units), job.track)
        for job in sorted(roster.jobs, key=lambda job: job.crew)
    ]
    return [
        Listing("Arrivals", ("Due", "Late, s", "Train", "Units", "Platform", "To"), _calls(roster, ARRIVAL)),
        Listing(
            "Departures", ("Due", "Late, s", "Train", "Units", "Platform", "From"), _calls(roster, DEPARTURE)
        ),
        Listing(
            "Unit diagrams", ("Unit", "Type", "From", "Until", "Track", "Work", "For"), list(_stays(roster))
        ),
        moves_for_drivers(roster),
        Listing("Work lists", ("Crew", "Start", "End", "Operation", "Units", "Track"), work),
    ]


def _calls(roster: Roster, kind: str) -> list[Row]:
    rows: list[Row] = []
    for m in roster.movements:
        if m.kind == kind and m.train is not None:
            call = (
                roster.instance.arrivals[m.train] if kind == ARRIVAL else roster.instance.departures[m.train]
            )
            track = m.target if kind == ARRIVAL else m.origin
            rows.append(
                (Time(call.time), roster.lateness(m), m.train, " + ".join(m.units), call.platform, track)
            )
    return by_time(rows)


def _stays(roster: Roster) -> Iterator[Row]:
    for piece, stays in roster.stays.items():
        for unit in piece:
            for stay in stays:
                span = Time(stay.begin), Time(stay.end) if stay.went else None
                work = ", ".join(job.operation for job in stay.jobs)
                yield unit, roster.instance.units[unit].type, *span, stay.track, work, roster.serves.get(unit)


def moves_for_drivers(roster: Roster) -> Listing:
    def place(track: str | None, end: str | None, platform: str) -> str:
        return f"{track}, {end} end" if track else f"platform {platform}"

    clock = roster.instance.clock
    rows: list[Row] = []
    for m, drive in sorted(roster.drives.items(), key=lambda pair: pair[1].sets_off):
        if m.units:
            waits = sorted(drive.waits, key=lambda wait: wait.begin)
            held = "; ".join(f"{wait.part} {clock(wait.begin)} to {clock(wait.end)}" for wait in waits)
            ends = place(m.origin, m.leaves, m.path[0]), place(m.target, m.enters, m.path[-1])
            times = Time(drive.sets_off), Time(drive.gets_there)
            rows.append((*times, m.train or "", " + ".join(m.units), *ends, " ".join(m.path), held))
    header = ["Sets off", "Gets there", "Train", "Units", "From", "To", "Over", "Waits"]
    return Listing("Moves for the drivers", header, rows)
