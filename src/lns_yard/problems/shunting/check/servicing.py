"""C9 to C12: where, when and by whom the operations are done."""

from collections import defaultdict
from itertools import combinations

from lns_yard.problems.shunting.check.inquiry import Inquiry, names, title
from lns_yard.problems.shunting.plan import Job


def check_jobs(q: Inquiry) -> None:
    done: set[object] = set()
    for job in q.plan.jobs:
        if job.units not in q.stays or not q.duration(job) or job[:2] in done:
            q.violation("placement", f"{_title(job)} is not a task of a piece, or is done twice", job.units)
            continue
        done.add(job[:2])
        q.jobs.append(job)
        _check_place(q, job)
    groups: dict[tuple[str, object], list[Job]] = defaultdict(list)
    for job in sorted(q.jobs, key=lambda job: job.start):
        for key in (("order", job.units), ("crew", job.crew), ("track", job.track)):
            groups[key].append(job)
    for (kind, _), jobs in groups.items():
        for first, second in combinations(jobs, 2):
            _check_pair(q, kind, first, second)
    if q.instance.parameters.protection:
        for job in q.jobs:
            _check_protection(q, job)


def _title(job: Job) -> str:
    return f"{job.operation} of {title(job.units)}"


def _check_place(q: Inquiry, job: Job) -> None:
    end = job.start + q.duration(job)
    stays = q.stays[job.units]
    crew = q.instance.crews.get(job.crew)
    track = q.instance.layout.tracks.get(job.track)
    stay = next((s for s in stays if s.track == job.track and s.begin <= job.start and end <= s.end), None)
    faults = {
        f"is not within a stay on {job.track}": stay is None,
        f"cannot be done on {job.track}": track is not None and job.operation not in track.operations,
        f"is not for the crew {job.crew}": (
            crew is None or job.operation not in crew.skills or job.track not in crew.tracks
        ),
        f"is outside the shift of {job.crew}": crew is not None
        and not crew.begin <= job.start < end <= crew.end,
    }
    for fault in (fault for fault, holds in faults.items() if holds):
        q.violation("placement", f"{_title(job)} {fault}", job.units, job.track, job.start)
    if stay is not None:
        if job.start < stay.free:
            what = (
                "the shutting down"
                if job.start < stay.begin + q.instance.parameters.start_up
                else "the cutting"
            )
            q.violation("dwell", f"{_title(job)} begins during {what}", job.units, job.track, job.start)
        stay.ready = max(stay.ready, end)
        stay.serviced += q.duration(job)


def _check_pair(q: Inquiry, kind: str, first: Job, second: Job) -> None:
    both = first.units + second.units
    overlap = second.start < first.start + q.duration(first)
    if kind == "order":
        rank = q.instance.operations.index
        if overlap or (
            q.instance.parameters.ordered_tasks and rank(first.operation) > rank(second.operation)
        ):
            message = f"{_title(second)} overlaps or wrongly follows its {first.operation}"
            q.violation("order", message, both, second.track, second.start)
    elif overlap:
        name = getattr(first, kind)
        q.violation(
            "capacity", f"{name} has both {_title(first)} and {_title(second)}", both, name, second.start
        )


def _check_protection(q: Inquiry, job: Job) -> None:
    begin = job.start
    end = job.start + q.duration(job)
    intruders = [
        (m, time)
        for m in q.movements
        for track, time in ((m.origin, m.times[0]), (m.target, m.times[-1]))
        if track == job.track and begin < time < end
    ]
    intruders += [
        (own.movement, max(own.begin, begin))
        for own in q.holdings
        if own.part == job.track and own.begin < end and begin < own.end
    ]
    for m, time in intruders:
        if job.units[0] not in m.units:
            message = f"{title(m)} enters or leaves {job.track} during the {_title(job)}"
            q.violation("protection", message, job.units + names(m), job.track, time)
