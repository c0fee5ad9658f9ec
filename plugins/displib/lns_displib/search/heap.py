"""A binary heap, for the labels of a search and for the events whose times are due to be set."""

from lns_displib.search.tables import State
from lns_yard.extend import kernel


@kernel
def push(s: State, priority: int, member: int) -> None:
    row = s.totals.heap
    s.totals.heap += 1
    while row > 0 and s.heap[(row - 1) >> 1].priority > priority:
        parent = (row - 1) >> 1
        s.heap[row].priority, s.heap[row].member = s.heap[parent].priority, s.heap[parent].member
        row = parent
    s.heap[row].priority, s.heap[row].member = priority, member


@kernel
def pop(s: State) -> int:
    """The member of least priority."""
    least = s.heap[0].member
    s.totals.heap -= 1
    size = s.totals.heap
    priority, member = s.heap[size].priority, s.heap[size].member
    row = 0
    while 2 * row + 1 < size:
        child = 2 * row + 1
        if child + 1 < size and s.heap[child + 1].priority < s.heap[child].priority:
            child += 1
        if s.heap[child].priority >= priority:
            break
        s.heap[row].priority, s.heap[row].member = s.heap[child].priority, s.heap[child].member
        row = child
    s.heap[row].priority, s.heap[row].member = priority, member
    return least
