import codecs
from collections.abc import Mapping

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lns_yard.errors import InputError
from lns_yard.files.yaml_file import parse_yaml, read_yaml


def plain(node):
    if isinstance(node.value, Mapping):
        return {key: plain(entry) for key, entry in node.value.items()}
    return [plain(item) for item in node.value] if isinstance(node.value, tuple) else node.value


def faults_of(text):
    with pytest.raises(InputError) as caught:
        parse_yaml(text, "f.yaml")
    return caught.value.faults


def test_scalars_stay_text():
    tree = parse_yaml("a: 1:30\nno: no\nc: 010\nd: [1e3, 'null', ~]\ne:\n", "f.yaml")
    assert plain(tree) == {"a": "1:30", "no": "no", "c": "010", "d": ["1e3", "null", None], "e": None}


def test_an_entry_has_the_line_of_its_key():
    tree = parse_yaml("# note\na:\n\n  b: 1\n", "f.yaml")
    assert (tree.value["a"].line, tree.value["a"].value["b"].line) == (2, 4)


def test_aliases_and_merge_keys():
    tree = parse_yaml("a: &base {x: 1, y: 2}\nb: {<<: *base, y: 3}\nc: *base\n", "f.yaml")
    assert plain(tree)["b"] == {"x": "1", "y": "3"}
    assert plain(tree)["c"] == {"x": "1", "y": "2"}


@pytest.mark.parametrize(
    "data",
    [
        codecs.BOM_UTF8 + "é:\n  b: 1\n".encode(),
        "é:\r\n  b: 1\r\n".encode("utf-16"),
        "é:\r  b: 1\r".encode("cp1252"),
        "---\né:\t\n\xa0\xa0b: 1 \n...\n".encode(),
    ],
)
def test_however_it_was_saved(tmp_path, data):
    (tmp_path / "f.yaml").write_bytes(data)
    assert plain(read_yaml(tmp_path / "f.yaml")) == {"é": {"b": "1"}}


def test_all_repeated_keys_are_reported():
    faults = faults_of("a: 1\nb: {c: 1, c: 2}\na: 2\n")
    assert [fault.line for fault in faults] == [2, 3]
    assert "first on line 1" in faults[1].message


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("a:\n\tb: 1\n", 2, "not tabs"),
        ("a: 1\n b: 2\n", 2, "indentation"),
        ("a: 1\nb: \x07\n", 2, "control character"),
        ("a: 1\n---\nb: 2\n", 3, "second YAML document"),
        ("a: !!python/name:os.getcwd\n", 1, "not supported"),
        ("a: &a [*a]\n", 1, "unknown alias"),
        ("[a]: 1\n", 1, "must be a name"),
        ("[" * 5000, 1, "levels deep"),
        ("#" * 1_000_001, None, "longer than"),
    ],
    ids=range(9),
)
def test_bad_files(text, line, words):
    (fault,) = faults_of(text)
    assert (fault.file, fault.line) == ("f.yaml", line)
    assert words in str(fault)


def test_aliases_count_as_what_they_stand_for():
    levels = [f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 9)}]" for n in range(1, 12)]
    assert "counting those of aliases" in faults_of("\n".join(["a0: &a0 x", *levels]))[0].message


def test_aliases_cannot_nest_past_the_limit():
    levels = [f"a{n}: &a{n} {{x: *a{n - 1}}}" for n in range(1, 400)]
    assert "levels deep" in faults_of("\n".join(["a0: &a0 x", *levels]))[0].message


@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.lists(st.sampled_from([*"ab:-[]{},&*!|>'\"#%?\\\n\t ", ": ", "<<: ", "---\n", "\\U", "9" * 8])))
def test_any_text_gives_a_tree_or_a_located_fault(pieces):
    try:
        assert parse_yaml("".join(pieces), "f.yaml").file == "f.yaml"
    except InputError as error:
        assert all(fault.file == "f.yaml" for fault in error.faults)


def test_an_escape_beyond_unicode():
    assert "not valid YAML" in faults_of('a: "\\U99999999"')[0].message


@pytest.mark.parametrize("name", ["f.json", "f.txt"])
@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ('{\n"a": 1\n"b": 2\n}', 3, "Expecting ',' delimiter"),
        ('{\n\t"a": [1, 2}\n}', 2, "Check the commas"),
        ('{"a": {\n"b": 2', 2, "the file is whole"),
        ('{"a":\n"C:\\data"}', 2, "escape"),
    ],
)
def test_bad_json_is_called_json(name, text, line, words):
    with pytest.raises(InputError, match=f"{name}:{line}: not valid JSON.*{words}") as caught:
        parse_yaml(text, name)
    assert "YAML" not in str(caught.value)


@pytest.mark.parametrize("text", ['{\n\t"a":\t[1.50]\n}', '{"a"\n: [1.50]}', '{"a": [1.50,],}'])
def test_json_however_it_is_laid_out(text):
    assert plain(parse_yaml(text, "f.json")) == {"a": ["1.50"]}
