"""The lists that a station hands on: its platform working, and every movement for the signallers."""

from lns_yard.core.listings import Listing, Row, Time, by_time, time_or_none
from lns_yard.problems.station.instance import CROSS, ENTER, LEAVE
from lns_yard.problems.station.views.roster import Roster

_VERBS = {ENTER: "Arrives", LEAVE: "Departs", CROSS: "Passes"}


def lists_of(roster: Roster) -> list[Listing]:
    calls: list[Row] = []
    movements: list[Row] = []
    for name in roster.placements:
        train, schedule = roster.instance.trains[name], roster.plan.schedules[name]
        if schedule.platform is not None:
            is_moved = train.preferred and schedule.platform not in train.preferred
            remark = f"Replatformed, not on {' or '.join(train.preferred)}" if is_moved else None
            times = Time(schedule.runs[0].time), Time(schedule.runs[-1].time)
            calls.append(
                (*times, name, schedule.platform, train.movements[0].via, train.movements[-1].via, remark)
            )
        for movement, run in zip(train.movements, schedule.runs, strict=True):
            verb = _VERBS[movement.kind] + (", empty" if movement.technical else "")
            late = None if movement.published is None else run.time - movement.published
            waits = "; ".join(f"{section} {seconds} s" for section, seconds in run.waits)
            timing = Time(run.time), time_or_none(movement.published), late
            movements.append((*timing, name, verb, schedule.platform, ", ".join(run.path[::2]), waits))
    return [
        Listing(
            "Platform working",
            ("Arrives", "Departs", "Train", "Platform", "From", "To", "Remark"),
            by_time(calls),
        ),
        Listing(
            "Movements",
            ("Time", "Published", "Late, s", "Train", "Movement", "Platform", "Sections", "Waits"),
            by_time(movements),
        ),
    ]
