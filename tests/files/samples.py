"""One small instance of each problem in our own formats, and a way to read it with changes."""

import openpyxl
import xlwt

import lns_yard

STATION = """problem: station
run_time: 30
clear_time: 10
external: [up, down]
platforms: [A, B]
doublets:
  - {from: up, over: x, to: [A, B]}
  - {from: down, over: y, to: [A, B]}
"""
CAPACITY = """problem: capacity
operations: {lift: {resources: [crane], work: 1 h}}
plans: {quick: [lift]}
"""
SHUNTING = """problem: shunting
types: {short: {length: 50}, long: {length: 90}}
operations: {wash: {duration: 10 min}}
platforms: {P: {}}
tracks: {S: {length: 400, operations: [wash]}}
links: [{left: P, right: S}]
"""


def read(folder, text, **tables):
    """Each of `tables` is the text of a CSV file, which stands for the list of that name."""
    for key, table in tables.items():
        (folder / f"{key}.csv").write_text(table)
        text += f"\n{key}: {key}.csv"
    (folder / "instance.yaml").write_text(text)
    return lns_yard.read(folder / "instance.yaml")


def timetable(*times, train="T"):
    """Rows that enter and leave in turn. Without a `train`, each pair is one of its own."""
    rows = (
        f"{train or f'T{n // 2}'};{'leave;down' if n % 2 else 'enter;up'};{time}\n"
        for n, time in enumerate(times)
    )
    return "train;movement;via;time\n" + "".join(rows)


def times_of(station):
    return [movement.time for train in station.data.trains.values() for movement in train.movements]


def yard(folder, period, closed="", arrival="1:00", departure="3:00"):
    text = f"{CAPACITY}period: {period}\nresources:\n  crane:\n    closed: {closed}"
    return read(folder, text, services=f"name;arrival;departure\nT;{arrival};{departure}\n")


def depot(folder, arrivals, departures, more=""):
    """A train is its time, and then its type unless that is short."""

    def table(letter, trains):
        rows = (f"{letter}{n};P;{t}{'' if ';' in t else ';short'}\n" for n, t in enumerate(trains, 1))
        return "name;platform;time;types\n" + "".join(rows)

    return read(folder, SHUNTING + more, arrivals=table("A", arrivals), departures=table("D", departures))


def save(path, rows, merged=()):
    """A cell may be a value with its number format. A merged area is its first and last row and column."""
    cells = {
        (r, c): cell if isinstance(cell, tuple) else (cell, "General")
        for r, row in enumerate(rows)
        for c, cell in enumerate(row)
        if cell is not None
    }
    if path.suffix == ".xlsx":
        book = openpyxl.Workbook()
        for (r, c), (value, style) in cells.items():
            book.active.cell(r + 1, c + 1, value).number_format = style
        for top, bottom, left, right in merged:
            book.active.merge_cells(None, top + 1, left + 1, bottom + 1, right + 1)
    else:
        book = xlwt.Workbook()
        sheet = book.add_sheet("Sheet")
        for (r, c), (value, style) in cells.items():
            sheet.write(r, c, value, xlwt.easyxf(num_format_str=style))
        for area in merged:
            sheet.merge(*area)
    book.save(path)
