"""What the challenge's tables lack: the start date, and the places without parking.

They have a table of their own, because other programs refuse a parameter that is no number.
"""

from collections.abc import Collection, Mapping
from dataclasses import replace
from datetime import date

from lns_yard.files.dates import START_DATE, parse_date
from lns_yard.files.entries import Entry, known
from lns_yard.files.faults import BadValueError, FaultLog, Place, shown
from lns_yard.files.overrides import apply_overrides
from lns_yard.files.tables import Table, plain_name
from lns_yard.files.yaml_file import Node
from lns_yard.problems.roadef.formats.draft import Draft
from lns_yard.problems.roadef.formats.schema import EXTENSIONS
from lns_yard.problems.roadef.instance import Instance, Resource, ResourceKind

NO_PARKING = "no_parking"
_PLACES = "single track, facility or yard"


def is_key(written: object, key: str) -> bool:
    return plain_name(str(written)) == plain_name(key)


def read_start_date(
    tables: Mapping[str, Table], overrides: Mapping[str, object], log: FaultLog
) -> date | None:
    """From the setting, or else from a row of our table or of the parameters."""
    found = [
        (Place(f"instance.{key}"), str(text)) for key, text in overrides.items() if is_key(key, START_DATE)
    ]
    for table in (tables[EXTENSIONS], tables["parameters"]):
        found += [(table.place(line), text) for line, key, text in table if is_key(key, START_DATE)]
    if not found:
        return None
    place, text = found[0]
    try:
        return parse_date(text)
    except BadValueError as error:
        log.add(place, f"{START_DATE} {shown(text)} {error.problem}", error.fix)
        return None


def read_parking(draft: Draft, resources: Mapping[str, Resource]) -> dict[str, Resource]:
    """The resources, with no parking on those that our table lists."""
    table, places, barred = draft.tables[EXTENSIONS], _parking_places(resources), set()
    for line, key, name in table:
        if is_key(key, NO_PARKING) and name in places:
            barred.add(name)
        elif is_key(key, NO_PARKING):
            draft.unknown(_PLACES, name, places, table.place(line))
        elif key and not is_key(key, START_DATE):
            draft.log.add(table.place(line), f"{shown(key)} is unknown", f"Use {START_DATE} or {NO_PARKING}")
    return _barring(resources, barred)


def with_no_parking(instance: Instance, text: str) -> Instance:
    """The setting `instance.no_parking`, whose list replaces that of the files."""
    log = FaultLog()
    entry = Entry(apply_overrides(Node({}), {NO_PARKING: text}, log), "", (NO_PARKING,), log, None)
    barred = entry.values(NO_PARKING, known(_parking_places(instance.resources), _PLACES), ())
    log.raise_faults()
    return replace(instance, resources=_barring(instance.resources, barred))


def extension_rows(instance: Instance) -> list[tuple[str, str]]:
    rows = [(START_DATE, str(instance.start_date))] if instance.start_date else []
    return rows + [(NO_PARKING, name) for name, own in instance.resources.items() if not own.parking]


def _parking_places(resources: Mapping[str, Resource]) -> list[str]:
    others = (ResourceKind.PLATFORM, ResourceKind.TRACK_GROUP)
    return [name for name, resource in resources.items() if resource.kind not in others]


def _barring(resources: Mapping[str, Resource], barred: Collection[str]) -> dict[str, Resource]:
    return {name: replace(resource, parking=name not in barred) for name, resource in resources.items()}
