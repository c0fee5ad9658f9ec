"""The fields of a scenario or a location that are filled in, and that make no difference to our plans."""

from collections.abc import Iterator, Mapping

from lns_yard.files.yaml_file import Node

Shape = Mapping[str, "Shape"]
"""The keys that are read, each with those that are read within its value."""


def _shape(plain: str, **nested: Shape) -> Shape:
    return {key: {} for key in plain.split()} | nested


_TASK_TYPE = _shape("other predefined")
_TYPE = _shape(
    "displayName typePrefix carriages length combineDuration splitDuration backNormTime backAdditionTime "
    "startUpTime needsElectricity"
)
_UNIT = _shape("id typeDisplayName typePrefix carriages", type=_TYPE)
_MEMBER = _shape("", **_UNIT, trainUnit=_UNIT, tasks=_shape("duration optional", type=_TASK_TYPE))
_TRAIN = "id time arrival departure sideTrackPart parkingTrackPart"
_IN = _shape(f"{_TRAIN} entryTrackPart firstParkingTrackPart standingIndex", members=_MEMBER)
_OUT = _shape(f"{_TRAIN} displayName leaveTrackPart lastParkingTrackPart", members=_UNIT, trainUnits=_UNIT)
_INS, _OUTS = _shape("", **_IN, trains=_IN), _shape("", **_OUT, trainRequests=_OUT)
SCENARIO = _shape(
    "schemaVersion startTime endTime",
    trainUnitTypes=_TYPE,
    inStanding=_INS,
    out=_OUTS,
    outStanding=_OUTS,
    **{"in": _INS},
)
_STAYING = _shape("canDepartFromAnyTrack", **_OUT)
RELEASE_1_SCENARIO = {**SCENARIO, "outStanding": _shape("", **_STAYING, trainRequests=_STAYING)}
LOCATION = _shape(
    "schemaVersion movementTrackCoefficient movementSwitchCoefficient",
    trackParts=_shape("id name type aSide bSide length sawMovementAllowed parkingAllowed isElectrified"),
    facilities=_shape(
        "id type relatedTrackParts simultaneousUsageCount",
        taskTypes=_TASK_TYPE,
        timeWindow=_shape("start end"),
    ),
)
_UNSET: tuple[object, ...] = (None, "", "0", "0.0", "false", (), {})


def unused_fields(node: Node, shape: Shape) -> Iterator[str]:
    if isinstance(node.value, tuple):
        for item in node.value:
            yield from unused_fields(item, shape)
    for key, value in node.entries.items():
        if key in shape:
            yield from unused_fields(value, shape[key])
        elif value.value not in _UNSET:
            yield key
