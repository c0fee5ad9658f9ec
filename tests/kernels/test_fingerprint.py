"""Whatever is compiled into an entry changes its key, and nothing else does."""

import sys
from types import ModuleType

import pytest

from lns_yard.kernels import jit
from lns_yard.kernels.fingerprint import fingerprint

pytestmark = pytest.mark.skipif(not jit.COMPILED, reason="nothing is compiled")

FILES = {
    "rail_units": """
import enum
import numpy as np
HOUR = 3600
SLACK = 5
UNUSED = 1
LIMITS = (1, (2, 3))
WEIGHTS = np.array([0.5, 1.5])
class Side(enum.IntEnum):
    LEFT = 7
""",
    "rail_moves": """
import rail_units
from rail_units import HOUR, LIMITS, WEIGHTS, Side
from lns_yard.kernels.bits import wrapping_multiplier
from lns_yard.kernels.jit import entry, inlined, kernel
from lns_yard.kernels.tables import Record, Table, Tables, i16, i32
DAY = 24 * HOUR
scramble = wrapping_multiplier(77)
class Train(Record):
    length: i32
class State(Tables):
    trains: Table[Train]
@entry
def answer(s: State, number: int) -> int:
    return later(number) + s.trains[0].length  # a comment
@kernel
def later(number, step=9):
    if number > DAY:
        return later(number - step)
    return scramble(number) + rail_units.SLACK + LIMITS[1][1] + WEIGHTS[0] + Side.LEFT
def plain():
    return 11
""",
}


@pytest.fixture
def key(monkeypatch):
    monkeypatch.setattr(jit, "_entries", [])

    def key(old="", new=""):
        assert any(old in text for text in FILES.values())
        for name, text in FILES.items():
            monkeypatch.setitem(sys.modules, name, module := ModuleType(name))
            exec(text.replace(old, new), vars(module))
        return fingerprint(module.answer)

    return key


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("3600", "60"),
        ("3600", "3600.0"),
        ("SLACK = 5", "SLACK = 6"),
        ("(2, 3)", "(2, 4)"),
        ("0.5", "0.25"),
        ("LEFT = 7", "LEFT = 8"),
        ("(77)", "(79)"),
        ("step=9", "step=8"),
        ("number > DAY", "number >= DAY"),
        ("length: i32", "length: i16"),
        ("number: int", "number: float"),
        ("@kernel", "@inlined"),
    ],
)
def test_what_is_compiled_in_changes_the_key(key, old, new):
    assert key(old, new) != key()


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("UNUSED = 1", "UNUSED = 2"),
        ("a comment", "another"),
        ("11", "12"),
        ("@entry", "\n@entry"),
    ],
)
def test_the_rest_does_not(key, old, new):
    assert key(old, new) == key()
