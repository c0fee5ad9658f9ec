from dataclasses import replace

import pytest
import yaml

from lns_yard import InputError, Settings
from lns_yard.config.bundled import bundled_configs
from lns_yard.config.documents import as_changes, as_document, as_yaml
from lns_yard.config.layers import assignment_layer
from lns_yard.config.settings import resolve, settings_layers
from lns_yard.problems.registry import BUILT_IN, problem_named
from lns_yard.search.acceptance import Acceptance
from tests.toy import PROBLEM


@pytest.fixture
def configure(tmp_path):
    def resolved(text="", *assignments):
        (tmp_path / "my.yaml").write_text(text)
        layers = settings_layers(Settings(config=tmp_path / "my.yaml"), PROBLEM)
        return resolve(PROBLEM, layers + [assignment_layer(assignment) for assignment in assignments])

    return resolved


def faults_of(configure, *sources):
    with pytest.raises(InputError) as caught:
        configure(*sources)
    return caught.value.faults


def test_defaults(configure):
    config = configure()
    assert (config.seed, config.stop.seconds, config.rules) == (1, 60, "standard")
    assert list(config.phases) == ["coarse", "fine"]
    assert config.worker_count >= 1


def test_iterations_alone_bring_no_time_limit(configure):
    assert configure("stop: {iterations: 5}").stop.seconds is None


def test_later_sources_win(tmp_path):
    (tmp_path / "my.yaml").write_text("seed: 2\nworkers: 2\nstop: {seconds: 2}")
    settings = Settings(config=tmp_path / "my.yaml", overrides={"seed": 3, "stop.seconds": 3}, seconds=4)
    config = resolve(PROBLEM, settings_layers(settings, PROBLEM))
    assert (config.workers, config.seed, config.stop.seconds) == (2, 3, 4)


def test_a_mapping_adjusts_phases(configure):
    config = configure("phases: {coarse: {neighbourhoods: {shake: 0}}}", "phases.fine.temperature.start=0.2")
    assert config.phases["coarse"].neighbourhoods == {"nudge": 3, "shake": 0}
    assert (config.phases["fine"].temperature.start, config.phases["fine"].temperature.end) == (0.2, 0.001)


def test_a_list_replaces_phases_and_can_be_adjusted_in_turn(configure):
    text = "phases:\n- {name: fine, temperature: {start: 1, end: 1}, neighbourhoods: {shake: 1}}"
    (phase,) = configure(text, "phases.fine.adaptation=0.5").phases.values()
    assert (phase.neighbourhoods, phase.options.stride, phase.adaptation) == ({"shake": 1}, 1, 0.5)


@pytest.mark.parametrize(
    ("placing", "order"),
    [
        ("like: coarse", ["coarse", "new", "fine"]),
        ("like: coarse, after: Fine", ["coarse", "fine", "new"]),
        ("like: coarse, before: coarse", ["new", "coarse", "fine"]),
    ],
)
def test_a_phase_is_inserted_without_restating_the_others(configure, placing, order):
    phases, usual = configure(f"phases: {{new: {{{placing}, share: 7}}}}").phases, configure().phases
    assert list(phases) == order
    assert phases == {**usual, "new": replace(usual["coarse"], share=7)}


def test_a_phase_that_exists_is_moved(configure):
    assert (
        list(configure("", "phases.fine.before=coarse").phases.items()) == [*configure().phases.items()][::-1]
    )


@pytest.mark.parametrize(
    ("layers", "expected"),
    [
        (["acceptance=Record-To-Record"], Acceptance("record_to_record")),
        (["acceptance=threshold", "acceptance.scale=9"], Acceptance("threshold", scale=9)),
        (["acceptance.scale=9", "acceptance.rule=threshold"], Acceptance("threshold", scale=9)),
        (["acceptance={rule: threshold, scale: 9}", "acceptance.rule=descent"], Acceptance("descent")),
        (["acceptance={rule: threshold, scale: 9}", "acceptance=threshold"], Acceptance("threshold")),
    ],
)
def test_parameters_adjust_a_rule_and_another_rule_begins_afresh(configure, layers, expected):
    assert configure("", *layers).acceptance == expected
    assert configure("", *(f"phases.fine.{layer}" for layer in layers)).phases["fine"].acceptance == expected


def test_a_phase_s_parameters_adjust_the_rule_of_the_run(configure):
    config = configure("acceptance: {rule: great_deluge, rain: 0.5}", "phases.fine.acceptance.scale=9")
    assert [own.acceptance for own in config.phases.values()] == [
        None,
        Acceptance("great_deluge", scale=9, rain=0.5),
    ]


@pytest.mark.parametrize(
    "text",
    [
        "",
        "stop: {iterations: 5}\nacceptance: late_acceptance\nrepeat: {phases: fine, times: 2}",
        "phases: {fine: {selection: bandit, temperature: {end: 0.5}, neighbourhoods: {shake: 2}}}",
        "phases: {new: {like: fine}}",
        "phases: {fine: {share: 2}}",
    ],
)
def test_settings_read_back_the_same_whole_and_as_changes(configure, text):
    config = configure(text)
    assert configure(as_yaml(as_document(config, PROBLEM))) == config
    assert configure(as_yaml(as_changes(config, PROBLEM))) == config


def test_values_as_people_write_them(configure):
    config = configure(
        "Seed: 010\nworkers: Auto\nsearch:\nstop:\n  iterations: 1e3\n  seconds: 0,5\n  Hard-Deadline: YES\n"
        "  stagnation: 1_000\ninstance:\n  revTime: 1:30\n",
        "search.fault=off",
        "rules = Doubled",
    )
    assert (config.seed, config.workers, config.search.fault, config.rules) == (10, None, "off", "doubled")
    assert (config.stop.iterations, config.stop.seconds, config.stop.stagnation) == (1000, 0.5, 1000)
    assert config.stop.hard_deadline is True
    assert config.instance == {"revTime": "1:30"}


def test_a_setting_can_be_taken_back(configure):
    assert configure("stop: {seconds: 5, iterations: 9}", "stop.seconds=none").stop.seconds is None


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("sede: 1", "unknown setting 'sede'. Did you mean 'seed'?"),
        ("seconds: 1", "Did you mean 'stop.seconds'?"),
        ("seed: 1.5", "seed: '1.5' is not a whole number"),
        ("seed:", "seed has no value"),
        ("seed: [1, 2]", "takes one value, not a list"),
        ("workers: 0", "'0' is too small. Use 1 or more"),
        ("stop: 5", "Set stop.seconds"),
        ("stop: {seconds: 1:30}", "in seconds"),
        ("stop: {seconds: 0}", "Use more than 0"),
        ("stop: {seconds: nan}", "finite"),
        ("stop: {seconds: 1e999999999}", "finite"),
        ("stop: {seconds: 1,5}", "decimals with a point"),
        ("stop: {seconds:1}", "Put a space after"),
        ("stop: {iterations: '1,000'}", "ambiguous"),
        ("stop: {hard_deadline: maybe}", "true or false"),
        ("rules: dubled", "Did you mean 'doubled'?"),
        ("phases: {fien: {share: 1}}", "Did you mean 'fine'?"),
        ("phases: {fine: {neighbourhoods: {nugde: 1}}}", "Did you mean 'nudge'?"),
        ("phases: {fine: {neighbourhoods: {nudge: -1}}}", "Use 0 or more"),
        ("phases: {fine: {neighbourhoods: {nudge: 0}}}", "has no neighbourhood"),
        ("phases: {fine: {options: {stride: 51}}}", "Use 50 or less"),
        ("phases: {fine: {share: 0}, coarse: {share: 0}}", "no phase would run"),
        ("phases: []", "no phase would run"),
        ("phases: [{share: 1}]", "needs a name"),
        ("phases: [{name: a}, {name: a}]", "two phases"),
        ("phases: [{name: a, temperature: {start: 1}}]", "phases.a.temperature.end has no value"),
        ("phases: {new: {after: fien}}", "Did you mean 'fine'?"),
        ("phases: {new: {after: fine, before: coarse}}", "either 'after' or 'before'"),
        ("phases: {fine: {like: fine}}", "no other phase 'fine'"),
        ("repeat: {phases: [fien]}", "Did you mean 'fine'?"),
        ("repeat: {times: 0}", "Use 1 or more"),
        ("acceptance: anealing", "Did you mean 'annealing'?"),
        ("acceptance: {history: 5}", "the rule annealing has no 'history'. Remove it, or set 'rule'"),
        ("phases: {fine: {selection: {rule: bandit, reaction: 1}}}", "It belongs to roulette"),
        ("stop: {seconds: 1, Seconds: 2}", "repeated"),
        ("problem:", "problem takes one value"),
        ("version: 2", "later release"),
        ("problem: roadef", "for the problem 'roadef', not 'toy'"),
        ("seed=1", "not a settings file"),
    ],
)
def test_a_fault_names_its_file_line_and_fix(configure, text, words):
    (fault,) = faults_of(configure, f"# Mine\n{text}\n")
    assert fault.file.endswith("my.yaml")
    assert fault.line == 2
    assert words in str(fault)


def test_faults_are_reported_together(configure):
    faults = faults_of(configure, "seed: x\nstop:\n  secnds: 1\nsearch: {fault: y}", "workers=-1")
    assert [fault.line for fault in faults] == [None, 1, 3, 4]
    assert faults[0].file == "--set"


def test_an_assignment_needs_its_equals_sign(configure):
    assert "KEY=VALUE" in faults_of(configure, "", "seed")[0].message


def test_printed_settings_read_back_the_same(configure):
    config = configure("", "phases.fine.temperature={start: 1e-7}", "instance.shift=00:05:00", "seed=7")
    assert configure(yaml.safe_dump(as_document(config, PROBLEM), sort_keys=False)) == config


def test_a_missing_file_lists_the_bundled_ones():
    with pytest.raises(InputError, match="challenge, decomposition, default, quick"):
        settings_layers(Settings(config="qiuck"), PROBLEM)


@pytest.mark.parametrize("name", BUILT_IN)
def test_default_yaml_states_the_defaults(name):
    problem = problem_named(name)
    assert resolve(problem, settings_layers(Settings(config="default"), problem)) == resolve(problem, [])


@pytest.mark.parametrize("name", bundled_configs())
def test_bundled_files_suit_their_problem(name):
    problem = problem_named("shunting" if name.startswith("s-f") else "roadef")
    assert resolve(problem, settings_layers(Settings(config=name), problem)).stop.seconds >= 10
