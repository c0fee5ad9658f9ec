"""Links a pool of legs into chains, through the conditions in which linked arrivals can come."""

from lns_yard.kernels.jit import entry, kernel
from lns_yard.kernels.tables import Grid, Table, Tables, flag, i32
from lns_yard.problems.roadef.exact.pricing.tables import NONE, Node


class Conditions(Tables):
    nodes: Table[Node]  # sorted by train and fleet, and then by falling distance and time
    tails: Grid[i32]  # leg, member: the node that it starts at; NONE for an own condition
    heads: Grid[i32]  # the node that it leads to
    marked: Table[flag]  # by node
    kept: Table[flag]  # by leg
    order: Table[i32]  # the legs, by time
    shortcuts: Grid[i32]  # a node, and a lesser one


@kernel
def _end_of_fleet(c: Conditions, first: int) -> int:
    """The first later node of another train or fleet."""
    end = first
    while end < len(c.nodes):
        if c.nodes[end].train != c.nodes[first].train or c.nodes[end].fleet != c.nodes[first].fleet:
            break
        end += 1
    return end


@entry
def find_shortcuts(c: Conditions) -> int:
    """Link each node to the marked lesser ones that it reaches through no other, and count the links."""
    count = 0
    for number in range(len(c.nodes)):
        tbm = -1.0
        # Distance falls along the list, so a node with no more time than the last is reached through it.
        for other in range(number + 1, _end_of_fleet(c, number)):
            if (
                c.marked[other]
                and tbm < c.nodes[other].tbm <= c.nodes[number].tbm
                and count < len(c.shortcuts)
            ):
                tbm = c.nodes[other].tbm
                c.shortcuts[count, 0] = number
                c.shortcuts[count, 1] = other
                count += 1
    return count


@entry
def keep_reachable(c: Conditions, width: int) -> None:
    """Of the legs that are `kept`, drop those that no chain of kept legs leads to."""
    for turn in range(len(c.order)):
        leg = c.order[turn]
        for column in range(width):
            if c.tails[leg, column] != NONE and not c.marked[c.tails[leg, column]]:
                c.kept[leg] = False
        if c.kept[leg]:
            for column in range(width):
                if c.heads[leg, column] != NONE:
                    _mark_lesser(c, c.heads[leg, column])


@kernel
def _mark_lesser(c: Conditions, number: int) -> None:
    """Mark a node, and all that a unit in its condition can stand in for."""
    if not c.marked[number]:
        for other in range(number, _end_of_fleet(c, number)):
            if c.nodes[other].tbm <= c.nodes[number].tbm:
                c.marked[other] = True
