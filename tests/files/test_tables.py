import pytest

from lns_yard.errors import InputError
from lns_yard.files import sheets
from lns_yard.files.faults import MAX_FAULTS_PER_FILE, FaultLog
from lns_yard.files.numbers import parse_number
from lns_yard.files.sheets import Sheet
from lns_yard.files.tables import Column, read_table

COLUMNS = (Column("idPlatform"), Column("length", parse_number, 1.0), Column("note", optional=True))


def read(text, log=None):
    log = log or FaultLog()
    table = read_table(Sheet("t.csv", text), COLUMNS, log)
    log.raise_faults()
    return list(table)


@pytest.mark.parametrize(
    "text",
    [
        "idPlatform;length;note;\nQuai é;2.5;;\n",
        "idPlatform,length,note\nQuai é,2.5",
        'idPlatform,length,note\n"Quai é","2,5",""\n',
        "ID Platform\tLENGTH\tNote\n Quai e\u0301\xa0\t 2,5 \t\n",
        'sep=;\n"Platforms, by length\n\nidPlatform;length;note\n;;\n\nQuai é;2.5\n ; ;\n',
        'remark;note;length;idPlatform\n"two\nlines; here";;2.5;Quai é\n',
    ],
)
def test_ordinary_forms_read_alike(text):
    assert [row[1:] for row in read(text + "\n")] == [("Quai é", 2.5, None)]


def test_lines_count_titles_empty_rows_and_cells_of_several_lines():
    text = 'Title\nidPlatform;length;note;remark\n\nA;1;;"x\ny"\nB;2;;\n'
    assert [row[0] for row in read(text)] == [4, 6]


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("dPlatform;length;note\nA;1.2;\n", "read as idPlatform"),
        ("idPlatform;length;note\nA;1.200;\n", "not as thousands"),
    ],
)
def test_guesses_are_warned_of(text, warning):
    log = FaultLog()
    assert read(text, log) == [(2, "A", 1.2, None)]
    assert warning in log.warnings[0]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "t.csv:1: is empty"),
        ("A;1;\n", "has no header"),
        ("idPlatform;width;note\n", "column length is missing"),
        ("idPlatform;length;length;note\n", "two columns are named length"),
        ('"idPlatform;length;note"\n', "each row in a single cell"),
        ("idPlatform,length,note\nA,2,5,x\n", ":2: 'x' stands beyond the last column"),
        ('idPlatform;length;note\nA;1;\nB;1;"x\nC;1;\n', ":3: a quote is never closed"),
        ('idPlatform;length;note\nA;1;"x\nB;1;"\n', ":2: note .* runs over several lines"),
        ("idPlatform;length;note;\nA;250;;\nB;25", ":3: the file ends in the middle"),
        ("idPlatform;length;note\n;x;\n", "idPlatform is empty.*\n.*length 'x' is not a number"),
    ],
)
def test_faults_name_line_and_cause(text, words):
    with pytest.raises(InputError, match=words):
        read(text)


def test_a_flood_of_faults_is_cut_and_counted():
    with pytest.raises(InputError, match="950 more faults") as caught:
        read("idPlatform;length;note\n" + "A;x;\n" * 1000)
    assert len(caught.value.faults) == MAX_FAULTS_PER_FILE + 1


def test_too_many_rows_are_refused():
    with pytest.raises(InputError, match="more than the limit"):
        read("idPlatform;length;note" + "\n" * (sheets.MAX_ROWS + 1))
