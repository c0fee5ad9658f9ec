"""What a model must plan around: closures, and the trains that stay as they are."""

from collections import Counter, defaultdict
from collections.abc import Mapping

from lns_yard.problems.station.demands import Demands, Placement, busy_sections, holds_of
from lns_yard.problems.station.instance import Instance


class Background:
    """Holds are half-open, and include the gap that must follow them."""

    def __init__(
        self,
        instance: Instance,
        demands: Demands | None = None,
        placements: Mapping[str, Placement] | None = None,
    ) -> None:
        gap = instance.parameters.gap
        self.holds: dict[str, list[tuple[int, int]]] = defaultdict(list)
        self.uses: Counter[str] = Counter()
        for resource, begin, end in instance.closures:
            self.holds[resource].append((begin, end + gap))
        for name, placement in (placements or {}).items():
            for _, resource, begin, end in holds_of((demands or {})[name], placement):
                if resource not in instance.shared:
                    self.holds[resource].append((begin, end + gap))
            self.uses.update(
                section for route in placement.routes for section in busy_sections(instance, route)
            )

    def meets(self, resource: str, begin: int, end: int) -> list[tuple[int, int]]:
        return [hold for hold in self.holds.get(resource, ()) if hold[0] < end and begin < hold[1]]
