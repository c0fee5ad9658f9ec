import os
from pathlib import Path

import pytest

# Set before numba is imported.
os.environ.setdefault("NUMBA_BOUNDSCHECK", "1")


@pytest.fixture(scope="session")
def library():
    """DISPLIB's own files, beside the repository. They have no licence, so tests skip without them."""
    folder = Path(__file__).parents[4] / "shared/data/displib"
    if not folder.is_dir():
        pytest.skip("no outside data")
    return folder


@pytest.fixture
def crossing():
    """Two trains run towards each other over `west` and `east`. With `loop`, train 1 can wait between."""

    def contents(*, loop=False, release=0, start_ub=None):
        def on(resource, *successors):
            usage = {"resource": resource, "release_time": release}
            return {"min_duration": 10, "resources": [usage], "successors": list(successors)}

        entry, leave = {"start_ub": 0, "successors": [1]}, {"successors": []}
        first = [entry, on("west", 2) | {"start_lb": 1, "start_ub": start_ub}, on("east", 3), leave]
        middle = [on("east", 2), on("loop", 3), on("west", 4)] if loop else [on("east", 2), on("west", 3)]
        trains = [first, [entry, *middle, leave]]
        objective = [
            {"type": "op_delay", "train": 0, "operation": 3, "threshold": 21, "coeff": 3},
            {"type": "op_delay", "train": 1, "operation": len(middle) + 1, "threshold": 30, "coeff": 1},
        ]
        objective[1]["increment"] = 5
        return {"trains": trains, "objective": objective}

    return contents
