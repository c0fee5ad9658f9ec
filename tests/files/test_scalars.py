"""Settings and instances read a value alike."""

from dataclasses import dataclass
from typing import Literal

import pytest

import lns_yard
from lns_yard.config.fields import build
from lns_yard.files.entries import Entry, known
from lns_yard.files.faults import FaultLog
from lns_yard.files.scalars import parse_id
from lns_yard.files.yaml_file import node_of


@dataclass
class Values:
    truth: bool = False
    integer: int = 0
    number: float = 0
    choice: Literal["per-event", "plain"] = "plain"


def as_setting(key, text):
    return getattr(build(Values, node_of({key: text}, "test")), key)


def in_an_instance(key, text):
    entry = Entry(node_of({key: text}, "test"), "", [key], FaultLog(), None)
    value = entry.choice(key, ("per-event", "plain")) if key == "choice" else getattr(entry, key)(key)
    entry.log.raise_faults()
    return value


readers = pytest.mark.parametrize("read", [as_setting, in_an_instance])


@readers
@pytest.mark.parametrize(
    ("key", "texts", "value"),
    [
        ("truth", ["1", "1.0", "Yes", "on", "TRUE"], True),
        ("truth", ["0", "0.0", "N", "off"], False),
        ("integer", ["1_000", "1 000", "1'000", "1e3", "1000.0", "+01000", "1,000.00"], 1000),
        ("integer", ["1,000,000", "1.000.000"], 10**6),
        ("number", ["1 200,5", "1\u202f200,5", "1,200.5", "1.200,5", "1_200.5", "1200,500"], 1200.5),
        ("number", ["1.200", "+1.200", "1,2", ".12e1"], 1.2),
        ("choice", ["Per_Event", "per event", "perEvent"], "per-event"),
    ],
)
def test_both_accept(read, key, texts, value):
    assert [read(key, text) for text in texts] == [value] * len(texts)


@readers
@pytest.mark.parametrize(
    ("key", "text"),
    [("truth", "2"), ("integer", "1.5"), ("integer", "1e999999999"), ("number", "1,200"), ("number", "inf")],
)
def test_both_refuse(read, key, text):
    with pytest.raises(lns_yard.InputError, match=text):
        read(key, text)


@pytest.mark.parametrize("text", ["1_200", "1 200", "1200.0", "20 min"])
def test_a_duration_is_such_a_number_too(text):
    station = lns_yard.read("station/tiny", lns_yard.Settings(overrides={"instance.gap": text}))
    roadef = lns_yard.read("roadef/tiny", lns_yard.Settings(overrides={"instance.revTime": text}))
    assert station.data.parameters.gap == roadef.data.parameters.reversal_time == 1200


def test_a_name_that_a_program_took_for_a_number_is_still_known():
    assert [parse_id(text) for text in ("51.0", "51", "51.5", "A.0")] == ["51", "51", "51.5", "A.0"]
    assert known({"51"}, "track")("51.0") == "51"
    assert known({"51.0"}, "track")("51") == known({"51", "51.0"}, "track")("51.0") == "51.0"
