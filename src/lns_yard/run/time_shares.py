"""How a run's time limit is divided between a bound, the search and a report."""

import math

BOUND_SECONDS = 5.0
"""What a report's bound gets, unless the user says otherwise."""
BOUND_SHARE, SHORTEST_BOUND_SECONDS = 0.1, 1.0
"""Of a run's time, what goes to a bound unasked. A shorter proof would hardly have loaded its solver."""
MOST_BOUND_SHARE = 0.5
PAGE_SECONDS, PAGE_TO_CHECKPOINT = 0.1, 2.0
"""Drawing and writing the page takes about this long, and this many times as long as a checkpoint."""
EXPLAIN_SECONDS, EXPLAIN_TO_CHECKPOINT = 0.7, 3.0
"""The same for its explanations, which can be cut short."""
EXPLAIN_SHARES = (0.02, 0.2)
"""Of the time that is left when the search starts, the least and the most that is kept for them."""


class TimeShares:
    """`limit` is in seconds, and so is the time for a bound that was `asked` for."""

    def __init__(self, limit: float | None, asked: float | None = None, *, report: bool = False) -> None:
        self._limit = math.inf if limit is None else limit
        self._asked = asked
        self._report = report

    def for_bound(self) -> float:
        """The seconds before the search."""
        if self._asked is not None:
            return min(self._asked, MOST_BOUND_SHARE * self._limit)
        share = BOUND_SHARE * self._limit
        return min(BOUND_SECONDS, share) if self._report and share >= SHORTEST_BOUND_SECONDS else 0.0

    def for_report(self, checkpoint: float, left: float) -> float:
        """The seconds after the search, from those of a checkpoint and those left when the search starts.

        They grow with the instance and the machine's load, as a checkpoint does.
        """
        if not self._report or self._limit == math.inf:
            return 0.0
        least, most = (share * left for share in EXPLAIN_SHARES)
        explaining = min(max(EXPLAIN_SECONDS + EXPLAIN_TO_CHECKPOINT * checkpoint, least), most)
        return PAGE_SECONDS + PAGE_TO_CHECKPOINT * checkpoint + explaining
