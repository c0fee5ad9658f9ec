import json

import openpyxl
import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

from lns_yard.errors import InputError
from lns_yard.files.entries import known
from lns_yard.files.faults import BadValueError
from lns_yard.files.own_formats import Format
from lns_yard.files.times import format_clock, parse_clock, parse_span
from lns_yard.files.yaml_file import node_of, read_yaml

DEPOT = Format("depot", "instance", 1, ("tracks", "trains"))
HEAD = "problem: depot\ntracks:\n  North: {length: 200}\n  South: {length: 150}\n"
TRAINS = {"T1": (21_600, ("North", "South")), "Zoé": (90_000, ())}


def read(source, overrides=None):
    top = DEPOT.open(source, overrides)
    tracks = {
        name: e.integer("length") for name, e in top.named("tracks", "track", ("name", "length")).items()
    }
    trains = {
        name: (e.time("arrival"), e.values("tracks", known(tracks, "track"), ()))
        for name, e in top.named("trains", "train", ("name", "arrival", "tracks")).items()
    }
    top.log.raise_faults()
    return tracks, trains


def saved(tmp_path, text):
    (tmp_path / "depot.yaml").write_text(text)
    return tmp_path / "depot.yaml"


def faults_of(*arguments):
    with pytest.raises(InputError) as raised:
        read(*arguments)
    return [(fault.line, fault.message, fault.fix) for fault in raised.value.faults]


def test_a_list_may_be_inline_or_in_a_table_or_a_workbook(tmp_path):
    inline = "\n  - {name: T1, Arrival: 6:00, tracks: [North, South]}\n  - {name: Zoé, arrival: d2 1:00}"
    (tmp_path / "Trains.CSV").write_text(
        "Title\nArrival;note;NAME;tracks\n6:00;x;T1;North, South\n25:00;;Zoé;\n"
    )
    book = openpyxl.Workbook()
    for row in (("name", "arrival", "tracks"), ("T1", "6:00", "North + South"), ("Zoé", 90_000)):
        book.active.append(row)
    book.save(tmp_path / "trains.xlsx")
    for value in (inline, "trains.csv", "trains.xlsx"):
        assert read(saved(tmp_path, f"{HEAD}trains: {value}"))[1] == TRAINS


def test_all_faults_come_together_and_each_only_once(tmp_path):
    lines = (
        "{name: T1, arival: 6:00}",
        "{name: T2, arrival: soon, tracks: [Nort]}",
        "{name: T2, arrival: 1}",
    )
    found = faults_of(saved(tmp_path, HEAD + "trains:\n" + "".join(f"  - {line}\n" for line in lines)))
    assert [line for line, _, _ in found] == [6, 7, 7, 8]
    assert found[0][1:] == ("train 'T1': unknown key 'arival'", "Did you mean 'arrival'?")
    assert found[2][1:] == ("train 'T2': tracks 'Nort' is not a known track", "Did you mean 'North'?")


def test_overrides_reach_into_records_but_make_no_new_one(tmp_path):
    path = saved(tmp_path, HEAD + "trains: [{name: T1, arrival: 0}]")
    changed = read(path, {"tracks.North.length": "9", "trains.T1.tracks": '["South"]'})
    assert changed == ({"North": 9, "South": 150}, {"T1": (0, ("South",))})
    assert faults_of(path, {"tracks.Nort.length": "9"})[0][2] == "Did you mean 'North'?"
    assert faults_of(path, {"trains.T9.arrival": "9"})[0][1] == "the instance has no 'T9' there"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("problem: depot\nversion: 2", "unknown version '2'"),
        ("problem: depot\nkind: plan", "is not a depot instance: its kind is 'plan'"),
        ("problem: depot\ntrains: lost.csv", "no such file or folder"),
        ("", "is not a depot instance"),
    ],
)
def test_a_wrong_file_is_refused(tmp_path, text, message):
    assert message in faults_of(saved(tmp_path, text))[0][1]


texts = st.text(min_size=1).map(lambda text: f"<{text.encode('ascii', 'replace').decode()}é>")
words = texts | st.sampled_from(["no", "null", "1:30", "1e3", "007", "=1+1", "a b", "T1", "😀"])
data = st.recursive(
    words | st.integers(),
    lambda inner: st.lists(inner, max_size=9) | st.dictionaries(words, inner, max_size=5),
    max_leaves=30,
)


@given(data, st.sampled_from(["out.yaml", "out.json"]))
def test_what_is_written_reads_back_here_and_in_other_readers(tmp_path_factory, value, name):
    path = tmp_path_factory.getbasetemp() / name
    DEPOT.write(path, {"trains": value})
    assert DEPOT.recognises(path)
    assert read_yaml(path).entries["trains"].plain() == node_of(value, "").plain()
    assert (json.loads if name.endswith("json") else yaml.safe_load)(path.read_text())["trains"] == value


@given(st.integers(0, 10**6), st.sampled_from([1, 60]))
def test_clock_times_read_back(time, unit):
    assert parse_clock(format_clock(time, unit), unit) == parse_clock(str(time), unit) == time


def test_durations_may_carry_their_unit():
    assert [parse_span(text, 60) for text in ("90", "1:30", "1,5 h", "5400s", "90 min")] == [90] * 5
    for text in ("90 s", "-1", "soon", "1e99", "2026-01-01"):
        with pytest.raises(BadValueError):
            parse_span(text, 60)
