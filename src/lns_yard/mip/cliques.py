"""The maximal cliques of an interval graph, which make the rows of a packing model."""

from collections.abc import Iterable, Iterator


def overlapping_sets(spans: Iterable[tuple[int, int, int]]) -> Iterator[list[int]]:
    """Of half-open spans, each with a label: the labels of every largest set of two or more that overlap."""
    present: list[tuple[int, int]] = []
    for begin, end, label in sorted(spans):
        staying = [other for other in present if other[0] > begin]
        if 1 < len(present) > len(staying):
            yield [other for _, other in present]
        present = [*staying, (end, label)]
    if len(present) > 1:
        yield [other for _, other in present]
