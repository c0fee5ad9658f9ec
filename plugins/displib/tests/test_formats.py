"""The library's JSON, plain and gzipped."""

import gzip
import json

import pytest

import lns_yard


@pytest.mark.parametrize("name", ["a.json", "a.json.gz"])
def test_a_problem_and_its_plan_read_back(tmp_path, name):
    instance = lns_yard.read("displib/line")
    lns_yard.write_instance(instance, tmp_path / name)
    copy, path = lns_yard.read(tmp_path / name), tmp_path / f"plan-{name}"
    result = lns_yard.solve(copy, lns_yard.Settings(iterations=200, workers=1), output=path)
    text = gzip.decompress(path.read_bytes()) if name.endswith("gz") else path.read_bytes()
    assert copy.data == instance.data and list(json.loads(text)) == ["objective_value", "events"]
    assert json.loads(text)["objective_value"] == lns_yard.check(copy, path).objective == result.objective


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ('"min_duration"', '"min_duraton"', r"trains\[0\]\[1\] has the unknown key .* 'min_duration'"),
        ('"min_duration": 10', '"min_duration": -1', r"trains\[0\]\[1\].min_duration is -1"),
        ('"successors": [2]', '"successors": [0]', "A successor is a later operation"),
        ('"successors": [2]', '"successors": [3]', r"trains\[0\]\[2\] is the successor of no operation"),
        ('"train": 1', '"train": 2', "operation 3 of train 2, which the problem does not have"),
        ("op_delay", "delay", "The only type is 'op_delay'"),
        ('"objective": [', '"objective": [[', r"a.json:1: is not JSON"),
    ],
)
def test_faults(crossing, tmp_path, old, new, fault):
    (tmp_path / "a.json").write_text(json.dumps(crossing()).replace(old, new, 1))
    with pytest.raises(lns_yard.InputError, match=fault):
        lns_yard.read(tmp_path / "a.json")


def test_a_gzipped_file_that_is_cut_short_says_so(crossing, tmp_path):
    (tmp_path / "a.json.gz").write_bytes(gzip.compress(json.dumps(crossing()).encode())[:-20])
    with pytest.raises(lns_yard.InputError, match="damaged or cut short"):
        lns_yard.read(tmp_path / "a.json.gz")
