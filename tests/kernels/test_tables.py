"""Tables as kernels see them."""

import numba
import numpy as np
import pytest

from lns_yard.kernels.jit import BOUNDS_CHECKED, kernel
from lns_yard.kernels.tables import (
    Grid,
    Record,
    Table,
    Tables,
    f64,
    flag,
    i8,
    i16,
    i32x2,
    new_table,
    table_of,
)


class Train(Record):
    cars: i8
    weight: f64
    times: i32x2
    electric: flag


class Depot(Tables):
    spare: Train
    trains: Table[Train]
    visits: Grid[i16]


def make_depot(**changes):
    trains = table_of(Train, [{"cars": 100, "times": [1, 2]}, {"cars": 4, "times": [3, 2**31 - 1]}])
    return Depot(**{"spare": new_table(Train, 1), "trains": trains, "visits": new_table(i16, 2, 3)} | changes)


@kernel
def _squared(number):
    return number * number


@numba.njit
def _work(depot, row, column):
    depot.spare.weight = _squared(depot.trains[0].cars) + depot.trains[1].times[1]
    depot.trains[0] = depot.trains[1]
    depot.trains[1].electric = True
    depot.visits[row, column] -= 7
    return len(depot.trains), len(depot.visits)


def test_kernels_work_on_the_arrays_themselves_in_64_bits():
    depot = make_depot()
    assert _work(depot, 1, 2) == (2, 2)
    assert depot.spare.weight == 100 * 100 + 2**31 - 1
    assert depot.trains["times"].tolist() == [[3, 2**31 - 1]] * 2
    assert depot.trains["electric"].tolist() == [False, True]
    assert depot.visits.tolist() == [[0, 0, 0], [0, 0, -7]]


@pytest.mark.skipif(not BOUNDS_CHECKED, reason="bounds checks are off")
@pytest.mark.parametrize("index", [(2, 0), (0, 3), (-1, 0), (1, -1)])
def test_each_axis_is_checked_and_none_wraps(index):
    with pytest.raises(IndexError, match="_work"):
        _work(make_depot(), *index)


@pytest.mark.parametrize(
    "changes",
    [
        {"visits": np.zeros((2, 3), np.int32)},
        {"visits": new_table(i16, 6)},
        {"visits": new_table(i16, 3, 2).T},
        {"sheds": new_table(i16, 1)},
    ],
)
def test_an_array_that_kernels_would_misread_is_refused(changes):
    with pytest.raises(AssertionError, match=next(iter(changes))):
        make_depot(**changes)


def test_a_field_that_numpy_would_hide_is_refused():
    class Siding(Record):
        size: i16

    with pytest.raises(AssertionError, match="hide"):
        new_table(Siding, 1)


def test_python_cannot_call_an_inner_kernel():
    with pytest.raises(TypeError, match="inner kernel"):
        _squared(3)
