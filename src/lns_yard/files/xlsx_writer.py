"""Writes tables as an .xlsx workbook of plain cells.

A run saves its plan many times and within a deadline, for which openpyxl is too slow.
"""

import re
from collections.abc import Mapping, Sequence
from functools import cache
from xml.sax.saxutils import escape, quoteattr

from lns_yard.errors import Fault, InputError
from lns_yard.files.archives import pack
from lns_yard.files.workbooks import XLSX_MEMBER

MAX_ROWS = 1_048_576

Cell = str | float
_HEAD = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f"{_SCHEMAS}/spreadsheetml/2006/main"
_RELATIONS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"
_RELATIONS_TYPE = "application/vnd.openxmlformats-package.relationships+xml"
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]")


def format_workbook(tables: Mapping[str, Sequence[Sequence[Cell]]], file: str) -> bytes:
    """A worksheet for each table. A text stays a text, even one such as "=1+1"."""
    numbers = range(1, len(tables) + 1)
    types = "".join(
        f'<Override PartName="/xl/worksheets/sheet{n}.xml" ContentType="{_TYPE}.worksheet+xml"/>'
        for n in numbers
    )
    sheets = "".join(
        f'<sheet name={quoteattr(title)} sheetId="{n}" r:id="rId{n}"/>' for n, title in enumerate(tables, 1)
    )
    members = {
        "[Content_Types].xml": (
            f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
            f'<Default Extension="rels" ContentType="{_RELATIONS_TYPE}"/>'
            '<Default Extension="xml" ContentType="application/xml"/>'
            f'<Override PartName="/{XLSX_MEMBER}" ContentType="{_TYPE}.sheet.main+xml"/>{types}</Types>'
        ),
        "_rels/.rels": _relationships("officeDocument", [XLSX_MEMBER]),
        XLSX_MEMBER: f'<workbook xmlns="{_MAIN}" xmlns:r="{_RELATIONS}"><sheets>{sheets}</sheets></workbook>',
        "xl/_rels/workbook.xml.rels": _relationships(
            "worksheet", [f"worksheets/sheet{n}.xml" for n in numbers]
        ),
    }
    for n, rows in enumerate(tables.values(), 1):
        members[f"xl/worksheets/sheet{n}.xml"] = _worksheet(rows, file)
    return pack({name: _HEAD + text for name, text in members.items()})


def _relationships(kind: str, targets: Sequence[str]) -> str:
    items = "".join(
        f'<Relationship Id="rId{n}" Type="{_RELATIONS}/{kind}" Target="{target}"/>'
        for n, target in enumerate(targets, 1)
    )
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{items}</Relationships>'


def _worksheet(rows: Sequence[Sequence[Cell]], file: str) -> str:
    """With columns as wide as their first rows need, and a header that stays in view."""
    fix = "Choose a name that ends in .csv"
    if len(rows) > MAX_ROWS:
        raise InputError(Fault(f"a worksheet cannot hold {len(rows):,} rows", file, fix=fix))
    widths = [
        min(60, 2 + max(len(str(cell)) for cell in column)) for column in zip(*rows[:1000], strict=True)
    ]
    columns = "".join(
        f'<col min="{n}" max="{n}" width="{w}" customWidth="1"/>' for n, w in enumerate(widths, 1)
    )
    cell = cache(_cell)
    body = "".join(f'<row r="{n}">{"".join(map(cell, row))}</row>' for n, row in enumerate(rows, 1))
    if found := _NOT_IN_XML.search(body):
        raise InputError(Fault(f"a workbook cannot hold the character {found[0]!r} of a name", file, fix=fix))
    pane = '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>'
    view = f'<sheetView workbookViewId="0">{pane}</sheetView>'
    return (
        f'<worksheet xmlns="{_MAIN}"><sheetViews>{view}</sheetViews>'
        f"<cols>{columns}</cols><sheetData>{body}</sheetData></worksheet>"
    )


def _cell(value: Cell) -> str:
    if not isinstance(value, str):
        return f"<c><v>{value}</v></c>"
    return f'<c t="inlineStr"><is><t xml:space="preserve">{escape(value)}</t></is></c>' if value else "<c/>"
