"""The automatic drawing of a track graph."""

from itertools import combinations, pairwise

from hypothesis import given
from hypothesis import strategies as st

from lns_yard.core.views import Layout, Link, Node
from lns_yard.report.placement import place


def placed(names, links):
    return place(Layout("track", [Node(name, "blue") for name in names], [Link(*link) for link in links]))


def test_a_fan_keeps_the_order_of_its_links_around_its_throat():
    columns, rows, _ = placed("TABC", ["TC", "TA", "TB"])
    assert (columns, rows) == ([0, 1, 1, 1], [1, 1, 2, 0])


ENDS = st.sampled_from([*"ABCDEF", None])


@given(st.lists(st.tuples(ENDS, ENDS).filter(lambda link: link[0] != link[1]), max_size=14))
def test_in_any_graph_nothing_overlaps_and_no_link_skips_a_column(links):
    columns, rows, routes = placed("ABCDEF", links)
    for one, other in combinations(range(len(columns)), 2):
        assert columns[one] != columns[other] or abs(rows[one] - rows[other]) > 0.99
    assert all(columns[right] - columns[left] == 1 for route in routes for left, right in pairwise(route))
    assert min(columns) >= 0


def test_the_drawing_of_an_instance_shows_a_crossing_that_its_links_make():
    links = [Link(*link) for link in ("AC", "BD", "AE", "AE")]
    layout = Layout("track", [Node(name, "blue") for name in "ABCDE"], links)
    free, kept = place(layout).rows, place(layout, keep_order=True).rows
    assert (free[0] < free[1]) == (free[4] < free[3]) and kept[0] < kept[1] and kept[3] < kept[4]
