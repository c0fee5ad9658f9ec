"""What decides between plans of equal cost. The search and the exact model both minimise this second."""

import math

from lns_yard.problems.shunting.instance import Instance

PLATFORM_WAIT = 2.0
"""For a second. A platform is scarcer than any other place to wait."""
NO_PARKING_WAIT = 1.0
DRIVING_SECOND = 2.0
REVERSAL = 240.0
ODD_TIME = 150.0
"""For a start that is off the time grid. It is more than the longest wait that rounding adds."""
LATER_START = 0.001
"""For each second that a yard move or an operation is put off. Early work leaves room for mishaps."""


def time_grid(instance: Instance) -> int:
    """The largest part of a minute of which the timetable and the working times are multiples."""
    parameters = instance.parameters
    return math.gcd(
        60,
        *(own.time for own in instance.arrivals.values() if own.platform),
        *(own.time for own in instance.departures.values() if own.platform),
        *(
            task.duration
            for unit in instance.units.values()
            for task in unit.tasks.values()
            if task.duration > 1
        ),
        *(part.run for part in instance.layout.parts.values()),
        *(run for path in instance.layout.paths for run in path.runs),
        parameters.dwell,
        parameters.start_up,
        parameters.coupling_time,
        parameters.uncoupling_time,
    )
