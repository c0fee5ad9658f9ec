"""Writes tables as an .xlsx workbook.

A run saves its plan many times and within a deadline, for which openpyxl is too slow.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from functools import cache, partial
from typing import NamedTuple
from xml.sax.saxutils import escape, quoteattr

from lns_yard.errors import Fault, InputError
from lns_yard.files.archives import pack
from lns_yard.files.times import DAY
from lns_yard.files.workbooks import XLSX_MEMBER

MAX_ROWS = 1_048_576
WIDEST_COLUMN = 60


class Styled(NamedTuple):
    """A number, and the format in which it shows."""

    value: float
    number_format: str


Cell = str | float | Styled
_Rows = Sequence[Sequence[Cell]]

_HEAD = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f"{_SCHEMAS}/spreadsheetml/2006/main"
_RELATIONS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"
_RELATIONS_TYPE = "application/vnd.openxmlformats-package.relationships+xml"
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]")
_DAY_ZERO = date(1899, 12, 30)
_HEADER_STYLE, _WRAPPED_STYLE, _FIRST_NUMBER_STYLE = 1, 2, 3
_FIRST_OWN_FORMAT = 164
_PAGES = (
    '<printOptions gridLines="1"/>'
    '<pageMargins left="0.5" right="0.5" top="0.75" bottom="0.75" header="0.3" footer="0.3"/>'
    '<pageSetup paperSize="9" orientation="landscape" fitToWidth="1" fitToHeight="0"/>'
    "<headerFooter><oddHeader>&amp;L&amp;A</oddHeader>"
    "<oddFooter>&amp;L&amp;F&amp;R&amp;P / &amp;N</oddFooter></headerFooter>"
)


def date_cell(day: date, seconds: int, number_format: str) -> Styled:
    """A spreadsheet's own date, this long after the start of `day`."""
    return Styled((day - _DAY_ZERO).days + seconds / DAY, number_format)


def format_workbook(tables: Mapping[str, _Rows], file: str, *, for_people: bool = False) -> bytes:
    """A worksheet for each table. A text stays a text, even one such as "=1+1".

    `for_people`, each is set up to print one page wide, with its header on every page.
    """
    numbers = range(1, len(tables) + 1)
    types = "".join(
        f'<Override PartName="/xl/worksheets/sheet{n}.xml" ContentType="{_TYPE}.worksheet+xml"/>'
        for n in numbers
    )
    sheets = "".join(
        f'<sheet name={quoteattr(title)} sheetId="{n}" r:id="rId{n}"/>' for n, title in enumerate(tables, 1)
    )
    names = _print_titles(tables) if for_people else ""
    parts = [*(("worksheet", f"worksheets/sheet{n}.xml") for n in numbers), ("styles", "styles.xml")]
    members = {
        "[Content_Types].xml": (
            f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
            f'<Default Extension="rels" ContentType="{_RELATIONS_TYPE}"/>'
            '<Default Extension="xml" ContentType="application/xml"/>'
            f'<Override PartName="/xl/styles.xml" ContentType="{_TYPE}.styles+xml"/>'
            f'<Override PartName="/{XLSX_MEMBER}" ContentType="{_TYPE}.sheet.main+xml"/>{types}</Types>'
        ),
        "_rels/.rels": _relationships([("officeDocument", XLSX_MEMBER)]),
        XLSX_MEMBER: (
            f'<workbook xmlns="{_MAIN}" xmlns:r="{_RELATIONS}"><sheets>{sheets}</sheets>{names}</workbook>'
        ),
        "xl/_rels/workbook.xml.rels": _relationships(parts),
    }
    formats: dict[str, int] = {}
    for n, rows in enumerate(tables.values(), 1):
        members[f"xl/worksheets/sheet{n}.xml"] = _worksheet(rows, file, formats, for_people)
    members["xl/styles.xml"] = _styles(formats)
    return pack({name: _HEAD + text for name, text in members.items()})


def _relationships(parts: Iterable[tuple[str, str]]) -> str:
    items = "".join(
        f'<Relationship Id="rId{n}" Type="{_RELATIONS}/{kind}" Target="{target}"/>'
        for n, (kind, target) in enumerate(parts, 1)
    )
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{items}</Relationships>'


def _print_titles(titles: Iterable[str]) -> str:
    quoted = (escape(title.replace("'", "''")) for title in titles)
    names = "".join(
        f"""<definedName name="_xlnm.Print_Titles" localSheetId="{n}">'{title}'!$1:$1</definedName>"""
        for n, title in enumerate(quoted)
    )
    return f"<definedNames>{names}</definedNames>"


def _styles(formats: Mapping[str, int]) -> str:
    """Plain, the header's and that of long texts; then one for each number format."""
    ids = range(_FIRST_OWN_FORMAT, _FIRST_OWN_FORMAT + len(formats))
    codes = "".join(
        f'<numFmt numFmtId="{n}" formatCode={quoteattr(code)}/>' for n, code in zip(ids, formats, strict=True)
    )
    font = '<sz val="11"/><name val="Calibri"/>'
    fills = "".join(f'<fill><patternFill patternType="{kind}"/></fill>' for kind in ("none", "gray125"))
    cells = [
        '<xf numFmtId="0" fontId="0" xfId="0"/>',
        '<xf numFmtId="0" fontId="1" xfId="0" applyFont="1"/>',
        '<xf numFmtId="0" fontId="0" xfId="0" applyAlignment="1"><alignment wrapText="1"/></xf>',
        *(
            f'<xf numFmtId="{n}" fontId="0" xfId="0" applyNumberFormat="1" applyAlignment="1">'
            '<alignment horizontal="left"/></xf>'
            for n in ids
        ),
    ]
    return (
        f'<styleSheet xmlns="{_MAIN}">{codes and f"<numFmts>{codes}</numFmts>"}'
        f"<fonts><font>{font}</font><font><b/>{font}</font></fonts><fills>{fills}</fills>"
        '<borders><border/></borders><cellStyleXfs><xf numFmtId="0" fontId="0"/></cellStyleXfs>'
        f"<cellXfs>{''.join(cells)}</cellXfs>"
        '<cellStyles><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>'
    )


def _worksheet(rows: _Rows, file: str, formats: dict[str, int], for_people: bool) -> str:
    """With columns as wide as their first rows need, and a header that stays in view."""
    fix = "Write CSV text instead"
    if len(rows) > MAX_ROWS:
        raise InputError(Fault(f"a worksheet cannot hold {len(rows):,} rows", file, fix=fix))
    widths = [min(WIDEST_COLUMN, 2 + max(map(_width, column))) for column in zip(*rows[:1000], strict=True)]
    columns = "".join(
        f'<col min="{n}" max="{n}" width="{w}" customWidth="1"/>' for n, w in enumerate(widths, 1)
    )
    cell = cache(partial(_cell, formats))
    lines = ["".join(_text(str(title), _HEADER_STYLE) for title in rows[0])]
    lines += ("".join(map(cell, row)) for row in rows[1:])
    body = "".join(f'<row r="{n}">{line}</row>' for n, line in enumerate(lines, 1))
    if found := _NOT_IN_XML.search(body):
        raise InputError(Fault(f"a workbook cannot hold the character {found[0]!r} of a name", file, fix=fix))
    pane = '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>'
    view = f'<sheetViews><sheetView workbookViewId="0">{pane}</sheetView></sheetViews>'
    sheet = f"{view}<cols>{columns}</cols><sheetData>{body}</sheetData>"
    if for_people:
        sheet = f'<sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>{sheet}{_PAGES}'
    return f'<worksheet xmlns="{_MAIN}">{sheet}</worksheet>'


def _width(cell: Cell) -> int:
    return len(cell.number_format if isinstance(cell, Styled) else str(cell))


def _cell(formats: dict[str, int], value: Cell) -> str:
    if isinstance(value, str):
        return _text(value, _WRAPPED_STYLE if len(value) > WIDEST_COLUMN else 0) if value else "<c/>"
    if isinstance(value, Styled):
        style = formats.setdefault(value.number_format, _FIRST_NUMBER_STYLE + len(formats))
        return f'<c s="{style}"><v>{value.value}</v></c>'
    return f"<c><v>{value}</v></c>"


def _text(text: str, style: int) -> str:
    attribute = f' s="{style}"' if style else ""
    return f'<c{attribute} t="inlineStr"><is><t xml:space="preserve">{escape(text)}</t></is></c>'
