"""From a sweep file to its cases, with nothing solved."""

from pathlib import Path

import pytest

from lns_yard import InputError
from lns_yard.config.bundled import bundled_sweeps
from lns_yard.sweep.cases import cases_of
from lns_yard.sweep.sweep_file import read_sweep
from tests.toy_fixtures import toy_path  # noqa: F401

HEAD = "instances: [dials.toy]\n"


@pytest.fixture
def cases(toy_path):  # noqa: F811
    def read(text, encoding="utf-8", path=Path("s.yaml")):
        path.write_text(text, encoding=encoding)
        return cases_of(read_sweep(path))

    return read


def test_a_grid_gives_every_combination(cases):
    found = cases(HEAD + "seeds: 2\ngrid:\n  instance: {shift: [0, 5, 5]}\n  stop.seconds: [1, 2]")
    settings = [(case.config.instance["shift"], case.config.stop.seconds) for case in found]
    assert settings == [("0", 1), ("0", 2), ("5", 1), ("5", 2)]
    assert len({case.stem(seed) for case in found for seed in case.seeds}) == 8
    assert len({case.instance.fingerprint for case in found}) == 2
    assert {case.config.workers for case in found} == {1}


def test_alternatives_are_run_one_at_a_time(cases):
    found = cases(
        HEAD + "alternatives:\n  today:\n  shifted: {instance.shift: 5}\n  brief: {stop.seconds: 1}"
    )
    seen = [(case.variant["alternative"], case.config.instance, case.config.stop.seconds) for case in found]
    assert seen == [("today", {}, 60), ("shifted", {"shift": "5"}, 60), ("brief", {}, 1)]


def test_paths_start_from_the_sweep_file_and_variants_win(cases):
    Path("study").mkdir()
    for name in ("b.toy", "a.toy"):
        Path("study", name).write_text("1 2")
    Path("study/slow.yaml").write_text("stop: {seconds: 99, target: 1, stagnation: 2}")
    text = "instances: '*.toy'\nconfig: slow.yaml\nsettings: {stop: {target: 3, stagnation: 4}}\n"
    found = cases(text + "grid: {stop.stagnation: 5, config: [slow.yaml, quick]}", path=Path("study/s.yaml"))
    stops = [(c.name, c.config.stop.seconds, c.config.stop.target, c.config.stop.stagnation) for c in found]
    assert stops == [(name, seconds, 3, 5) for name in ("a.toy", "b.toy") for seconds in (99, 10)]


def draws(cases, count, seed=1, more=""):
    settings = "stop.seconds: {min: 0.01, max: 100, log: yes}, instance.shift: {min: 1, max: 3, whole: yes}"
    found = cases(HEAD + f"random: {{draws: {count}, seed: {seed}, settings: {{{more}{settings}}}}}")
    return [(case.config.stop.seconds, case.config.instance["shift"]) for case in found]


def test_draws_are_seeded_and_survive_more_draws_and_keys(cases):
    few = draws(cases, 5)
    assert few == draws(cases, 8, more="rules: [standard, doubled], ")[:5] != draws(cases, 5, seed=2)


def test_draws_fill_their_intervals(cases):
    seconds, shifts = zip(*draws(cases, 60), strict=True)
    assert set(shifts) == {"1", "2", "3"}
    assert 0.01 <= min(seconds) < 0.1 and 10 < max(seconds) <= 100
    assert 20 <= sum(value < 1 for value in seconds) <= 40


def test_a_run_keeps_its_name_until_its_instance_or_settings_change(cases):
    (plain,) = cases(HEAD + "settings: {stop.seconds: 1, instance.shift: 2}")
    text = "Instances: dials.toy\r\nGrid: {instance: {shift: [2]}}\r\nsettings: {Stop: {seconds: 1}}\r\n"
    assert cases(text, "utf-16")[0].stem(1) == plain.stem(1)
    assert cases(text.replace("seconds: 1", "seconds: 2"))[0].stem(1) != plain.stem(1)
    Path("dials.toy").write_text("7")
    assert cases(text)[0].stem(1) != plain.stem(1)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("version: 2", "later release"),
        ("gird: {}", "Did you mean 'grid'"),
        ("Instances: other.toy", "repeated"),
        ("seeds: 0", "too small"),
        ("seeds: []", "no values"),
        ("seeds: [1, x]", "not a number"),
        ("config: qiuck", "no such settings file"),
        ("settings: [a]", "takes settings by key"),
        ("grid: {seed: [1, 2]}", "under 'seeds'"),
        ("grid: {stop.seconds: []}", "no values"),
        ("grid: {stop.secnds: [1, 2]}", "Did you mean 'seconds'"),
        ("grid: {stop.seconds: [1, '1:30']}", "duration in seconds"),
        ("grid: {stop.seconds: 1, stop: {seconds: 2}}", "repeated"),
        ("grid: {stop.seconds: {min: 1, max: 2}}", "use 'random'"),
        ("random: 5", "nothing to draw"),
        ("random: {settings: {workers: [1]}}", "draws has no value"),
        ("random: {draws: 2, settings: {stop.target: {min: 2, max: 1}}}", "not below max"),
        ("random: {draws: 2, settings: {stop.target: {min: 0, max: 1, log: on}}}", "above 0"),
        ("random: {draws: 2, settings: {workers: {min: 1.1, max: 1.9, whole: on}}}", "no whole number"),
    ],
)
def test_a_fault_is_given_once_with_its_line(cases, line, words):
    with pytest.raises(InputError, match=words) as caught:
        cases(HEAD + line)
    assert [(fault.file, fault.line) for fault in caught.value.faults] == [("s.yaml", 2)]


def test_faults_come_together(cases):
    with pytest.raises(InputError) as caught:
        drawn = "random: {draws: 1, settings: {workers: 2}}"
        cases("instances: [gone.toy]\nseeds: -1\ngrid: {workers: [1]}\n" + drawn)
    assert [fault.line for fault in caught.value.faults] == [1, 2, 4]


def test_a_vast_grid_is_refused_without_listing_it(cases):
    axes = "".join(f"  instance.p{number}: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9]\n" for number in range(30))
    with pytest.raises(InputError, match="split the sweep"):
        cases(HEAD + "grid:\n" + axes)


def test_a_bad_parameter_of_a_real_instance_points_into_the_sweep_file(tmp_path):
    path = tmp_path / "s.yaml"
    path.write_text("instances: roadef/tiny\ngrid:\n  instance.maxMaint:\n  - -1\n  - 3\n  - many\n")
    with pytest.raises(InputError) as caught:
        cases_of(read_sweep(path))
    assert [(fault.file, fault.line) for fault in caught.value.faults] == [(str(path), 4), (str(path), 6)]


def test_the_bundled_example_is_sound():
    assert len(cases_of(read_sweep(bundled_sweeps()["example"]))) == 6


TWO_BY_TWO = HEAD + "alternatives: {far: {instance.shift: 5}, today: }\ngrid: {stop.seconds: [1, 2]}\n"


@pytest.mark.parametrize(
    ("baseline", "variant", "count"),
    [
        ("", {"alternative": "today", "stop.seconds": "1"}, 4),
        ("far", {"alternative": "far", "stop.seconds": "1"}, 4),
        ("{stop: {seconds: 2}, Alternative: far}", {"alternative": "far", "stop.seconds": "2"}, 4),
        ("{stop.seconds: 3}", {"stop.seconds": "3"}, 5),
        ("default", {}, 5),
    ],
)
def test_the_baseline(cases, baseline, variant, count):
    found = cases(TWO_BY_TWO + f"baseline: {baseline}")
    assert [case.variant for case in found if case.is_baseline] == [variant] and len(found) == count


@pytest.mark.parametrize("baseline", ["near", "[far]", "{alternative: near}", "{workers: 2}"])
def test_a_baseline_that_is_no_variant_is_refused(cases, baseline):
    with pytest.raises(InputError) as caught:
        cases(TWO_BY_TWO + f"baseline: {baseline}")
    (fault,) = caught.value.faults
    assert fault.line == 4 and fault.message.startswith("baseline") and fault.fix


def test_an_alternative_may_be_another_instance(cases):
    Path("other.toy").write_text("5 9")
    other, today = cases(HEAD + "alternatives: {rebuilt: {instance: other.toy}, today: }")
    assert other.name == today.name and other.instance.fingerprint != today.instance.fingerprint
    assert today.is_baseline and other.stem(1).startswith("other-")


@pytest.mark.parametrize(
    ("instances", "other", "words"),
    [
        ("dials.toy", "absent.toy", "no instance is at"),
        ("dials.toy", "roadef/tiny", "not of the same problem"),
        ("[dials.toy, roadef/tiny]", "dials.toy", "one instance by one other"),
    ],
)
def test_an_instance_that_cannot_replace_the_sweeps_is_refused(cases, instances, other, words):
    with pytest.raises(InputError, match=words):
        cases(f"instances: {instances}\nalternatives: {{rebuilt: {{instance: {other}}}}}")
