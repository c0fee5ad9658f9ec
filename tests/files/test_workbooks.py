"""What the spreadsheet libraries hand over in ways that are easy to misread."""

import datetime
import io
import zipfile

import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904, CALENDAR_WINDOWS_1900

from lns_yard.errors import InputError
from lns_yard.files.workbooks import read_workbook


def saved(book, old=b"", new=b""):
    """The file's bytes, with one change to the XML that openpyxl writes."""
    plain, changed = io.BytesIO(), io.BytesIO()
    book.save(plain)
    with zipfile.ZipFile(plain) as source, zipfile.ZipFile(changed, "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(b"<v />", b"<v></v>").replace(old, new))
    return changed.getvalue()


def cells(data):
    ((_, sheet),) = read_workbook(data, "book.xlsx", lambda title: True)
    return sheet.content


@pytest.mark.parametrize("epoch", [CALENDAR_WINDOWS_1900, CALENDAR_MAC_1904])
def test_durations_in_both_date_systems(epoch):
    book = openpyxl.Workbook()
    book.epoch = epoch
    book.active.append([0.25, 1.5, datetime.timedelta(hours=72)])
    book.active["A1"].number_format = book.active["B1"].number_format = "hh:mm:ss"
    assert cells(saved(book)) == [["06:00:00", "36:00:00", "72:00:00"]]


def test_a_formula_gives_its_result_and_without_one_is_no_empty_cell():
    book = openpyxl.Workbook()
    book.active.append(["a", "b"])
    book.active.append([None, "=1+1"])
    assert cells(saved(book, b"<v></v>", b"<v>2</v>")) == [["a", "b"], ["", "2"]]
    assert cells(saved(book, b'<c r="B2">', b'<c r="B2" t="str">')) == [["a", "b"], ["", ""]]
    with pytest.raises(InputError, match=r"book.xlsx\[Sheet\]:2: the formula in column 2 has never been"):
        cells(saved(book))
