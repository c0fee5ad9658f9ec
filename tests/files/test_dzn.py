import pytest

from lns_yard import InputError
from lns_yard.files.dzn import read_dzn


def value_of(tmp_path, text):
    (tmp_path / "f.dzn").write_text(text)
    return read_dzn(tmp_path / "f.dzn", ["x"]).entries["x"].plain()


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("array1d(1..2, [7, 8])", ["7", "8"]),
        ("array1d(1..n, [7, 8,])", ["7", "8"]),
        ("array1d(TRAIN, [7, 8])", ["7", "8"]),
        ("array1d(1..0, [])", []),
        ("array2d(1..2, 1..n, [1, 2, 3, 4])", [["1", "2"], ["3", "4"]]),
        ("[| 1, 2\n | 3, 4 |]", [["1", "2"], ["3", "4"]]),
        ("[||]", []),
        ("[1.5, -2.0, 1e3, 2.5E-1]", ["1.5", "-2.0", "1e3", "2.5E-1"]),
        ("[+1, - 2, 0x10]", ["1", "-2", "16"]),
        ("[1..n, -1..0, 1..2 union {5}]", [["1", "2"], ["-1", "0"], ["1", "2", "5"]]),
        ("[1: 7, 2: 8] ++ [9]", ["7", "8", "9"]),
        (r"""["a;\"%", 'b c', "d\te"] % 1""", ['a;"%', "b c", "d\te"]),
    ],
)
def test_values(tmp_path, text, value):
    assert value_of(tmp_path, f"n = 2; /* ; */ x = {text}\n;") == value


@pytest.mark.parametrize(
    "other", ["2 * (3 + n)", "[i | i in 1..3 where i = 2]", "(a: 1.0..2.5, b: <>)", '";"']
)
def test_what_is_not_read_may_be_any_minizinc(tmp_path, other):
    assert value_of(tmp_path, f"y = {other};\nx = 1") == "1"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x = [2 * 3];", "Expressions are not worked out"),
        ("x = array1d(1..3, [7, 8]);", "has 2 values, and its index sets 3"),
        ("x = array1d(0..1, [7, 8]);", "Number the items from 1"),
        ("x = 1..m;", "a range cannot end at 'm'"),
        ("y = 1 x = 2;", "expected ';'"),
        ("y = [1, 2; x = 2;", "expected ']'"),
        ("x = 1..999999999;", "at most"),
        ("x = " + "[|" * 99, "levels deep"),
    ],
    ids=range(8),
)
def test_faults_name_their_line_and_cause(tmp_path, text, words):
    with pytest.raises(InputError, match=f"f.dzn:2: .*{words}"):
        value_of(tmp_path, f"% data\n{text}")
