"""A plan as each piece's stays, for views, files and warm starts. What makes no sense is left out."""

from dataclasses import dataclass, field

from lns_yard.problems.shunting.instance import FOR_EVER, Instance
from lns_yard.problems.shunting.plan import Job, Movement, Piece, Plan
from lns_yard.problems.shunting.trains import end_of, tasks_of


@dataclass
class Stay:
    track: str
    begin: int
    came: Movement | None
    went: Movement | None = None
    jobs: list[Job] = field(default_factory=list)
    cut_from: int = 0
    cut_until: int = 0
    joined_from: int = FOR_EVER
    joined_until: int = FOR_EVER

    @property
    def end(self) -> int:
        return self.went.times[0] if self.went else FOR_EVER


def stays_of(instance: Instance, plan: Plan) -> dict[Piece, list[Stay]]:
    """In the order of the units in the instance."""
    heads = {piece[0]: piece for piece in plan.pieces if piece and all(u in instance.units for u in piece)}
    stays: dict[Piece, list[Stay]] = {}
    for arrival in instance.arrivals.values():
        for piece in (heads[unit] for unit in arrival.units if unit in heads):
            stays[piece] = [Stay(arrival.track, arrival.time, None)] if arrival.track else []
    for m in sorted(plan.movements, key=lambda m: m.times[0]):
        for own in (stays[heads[unit]] for unit in m.units if unit in heads):
            if own:
                own[-1].went = m
                own[-1].joined_from = m.times[0]
            if m.target and m.target in instance.layout.tracks:
                own.append(Stay(m.target, m.times[-1], m))
    stays = {piece: own for piece, own in stays.items() if own}
    for job in sorted(plan.jobs, key=lambda job: job.start):
        if job.units in stays and job.operation in tasks_of(instance, job.units):
            for stay in stays[job.units]:
                if stay.track == job.track and stay.begin <= job.start < stay.end:
                    stay.jobs.append(job)
    for piece, own in stays.items():
        for stay in own:
            stay.cut_from = stay.cut_until = stay.begin + (instance.parameters.start_up if stay.came else 0)
        cuts = sum(unit in heads for unit in instance.arrivals[instance.arrival_of[piece[0]]].units) - 1
        own[0].cut_until += cuts * instance.parameters.uncoupling_time
    for units in plan.departures.values():
        last = {piece: stays[piece][-1] for unit in units if (piece := heads.get(unit, ())) in stays}
        joining = (len(last) - 1) * instance.parameters.coupling_time
        ready = max((_ready(instance, stay) for stay in last.values()), default=0)
        for stay in last.values():
            stay.joined_from = ready if joining or not stay.went else stay.end
            stay.joined_until = stay.joined_from + joining
    return stays


def _ready(instance: Instance, stay: Stay) -> int:
    return max([stay.cut_until, *(end_of(instance, job) for job in stay.jobs)])
