"""The tables of an instance and their columns."""

import re
from collections.abc import Mapping
from dataclasses import replace

from lns_yard.files.bundles import Bundle
from lns_yard.files.faults import BadValueError
from lns_yard.files.numbers import parse_integer, parse_number
from lns_yard.files.tables import Column
from lns_yard.files.times import parse_duration, parse_time
from lns_yard.problems.roadef.instance import Gate

EXTENSIONS = "lnsYardExtensions"
"""Our own table, which is written only if it has rows."""
_GATE = re.compile(r"([AB])\s*(\d{1,9})", re.ASCII)


def parse_gate(text: str) -> Gate:
    """Reads a gate such as "B3"."""
    if not (match := _GATE.fullmatch(text.upper())):
        raise BadValueError("is not a gate", "Write the side and the index, as in B3")
    return Gate("A" if match[1] == "A" else "B", int(match[2]))


def _letter(name: str, first: str, second: str) -> Column:
    def parse(text: str) -> str:
        if text.upper() not in (first, second):
            raise BadValueError(f"is neither {first} nor {second}", f"Write {first} or {second}")
        return text.upper()

    return Column(name, parse, first)


def _number(name: str) -> Column:
    return Column(name, parse_number, 1.0)


def _integer(name: str) -> Column:
    return Column(name, parse_integer, 1)


def _time(name: str) -> Column:
    return Column(name, parse_time, 0)


def _duration(name: str) -> Column:
    return Column(name, parse_duration, 0)


def _optional(*columns: Column) -> tuple[Column, ...]:
    return tuple(replace(column, optional=True, stand_in=None) for column in columns)


_DWELLS = (_duration("idealDwell"), _duration("maxDwell"))
_REMAINING = (_number("remDBM"), _duration("remTBM"))

COLUMNS: Mapping[str, tuple[Column, ...]] = {
    "arrivals": (
        *(Column("idArrival"), Column("arrTrain"), _time("arrTime"), Column("arrSeq")),
        *_optional(Column("jointArr"), Column("linkedDep")),
        *(Column("cat"), *_DWELLS, *_REMAINING),
    ),
    "departures": (
        *(Column("idDeparture"), _time("depTime"), Column("depSeq"), *_optional(Column("jointDep"))),
        *(*_DWELLS, _number("reqDBM"), _duration("reqTBM")),
    ),
    "initialTrains": (Column("idTrain"), Column("category"), Column("resource"), *_REMAINING),
    "trainCategories": (
        *(Column("idCategory"), _number("length"), Column("catGroup"), _number("maxDBM")),
        *(_duration("maxTBM"), _duration("maintTimeD"), _duration("maintTimeT")),
    ),
    "arrDepSequences": (Column("sequence"), Column("trackGroup"), _integer("rankInSequence")),
    "prefPlat": (Column("arr/dep"), Column("platform")),
    "compCatDep": (Column("departure"), Column("compatibleCategory")),
    "compCatRes": (Column("resource"), Column("compatibleCategory")),
    "reuses": (Column("arrival"), Column("departure")),
    "jointArrDep": (Column("idJointArr/Dep"), Column("arr/dep"), _integer("positionInSequence")),
    "gates": (
        *(Column("resource"), _letter("side", "A", "B"), _integer("index")),
        *_optional(
            Column("neighborGateResource"),
            _letter("neighborGateSide", "A", "B"),
            _integer("neighborGateIndex"),
        ),
    ),
    "singleTracks": (Column("idSingleTrack"), _number("length"), _integer("capa")),
    "platforms": (Column("idPlatform"), _number("length")),
    "facilities": (Column("idFacility"), _letter("type", "D", "T"), _number("length")),
    "trackGroups": (Column("idTrackGroup"), _duration("trTime"), _duration("hwTime")),
    "yards": (Column("idYard"), _integer("capa")),
    "imposedConsumptions": (
        Column("resource"),
        *_optional(_time("beg"), _time("end"), _integer("nb")),
        *_optional(
            Column("originGate", parse_gate), Column("destinationGate", parse_gate), _time("entranceTime")
        ),
    ),
    "parameters": (Column("parameterName"), Column("value")),
    EXTENSIONS: (Column("name"), Column("value")),
}

OPTIONAL_TABLES = frozenset(
    {
        EXTENSIONS,
        "facilities",
        "imposedConsumptions",
        "initialTrains",
        "jointArrDep",
        "prefPlat",
        "reuses",
        "singleTracks",
        "yards",
    }
)

BUNDLE = Bundle(tuple(COLUMNS), whole="inputData")
