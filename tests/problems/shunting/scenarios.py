"""A tiny Robust-Rail-NL location, and one scenario for it in each dialect."""

import json

import lns_yard

KIND = {"displayName": "R", "carriages": 2, "length": 50, "backNormTime": "100", "backAdditionTime": "10"}
KIND |= {"splitDuration": "120", "combineDuration": "180"}
WASH = {"type": {"other": "wash"}, "duration": "600"}


def location():
    """A gateway, a switch and two tracks. The second track's sides are the other way round."""
    track = {"length": 120, "parkingAllowed": True, "sawMovementAllowed": True}
    parts = [
        {"name": "gate", "aSide": [4], "bSide": [1], **track, "length": 110},
        {"id": "1", "name": "w", "type": "Switch", "aSide": [0], "bSide": [2, 3]},
        {"id": "2", "name": "one", "aSide": [1], **track},
        {"id": "3", "name": "two", "bSide": [1], **track},
        {"id": "4", "name": "signal", "type": "Bumper", "bSide": [0]},
    ]
    washer = {"id": "9", "type": "Washer", "relatedTrackParts": [3], "taskTypes": [WASH["type"]]}
    washer |= {"simultaneousUsageCount": 1, "timeWindow": {"start": 0, "end": 9000}}
    return {"trackParts": [own | {"isElectrified": True} for own in parts], "facilities": [washer]}


def evaluator_dialect(units=2):
    place = {"sideTrackPart": "4", "parkingTrackPart": "0"}
    members = [{"id": f"u{n}", "typeDisplayName": "R-2", "tasks": [WASH] * (n == 0)} for n in range(units)]
    wanted = [{"id": "****", "typeDisplayName": "R-2"}]
    return {
        "endTime": "9000",
        "trainUnitTypes": [KIND | {"displayName": "R-2", "typePrefix": "R"}],
        "in": [{"id": "7", "time": "60", "members": members, **place}],
        "out": [
            {"id": name, "time": time, "members": wanted, **place}
            for name, time in (("8", "3000"), ("9", "4000"))
        ],
    }


def solver_dialect():
    members = [{"trainUnit": {"id": f"u{n}", "type": KIND}, "tasks": [WASH] * (n == 0)} for n in range(2)]
    out = [
        {"displayName": n, "departure": t, "leaveTrackPart": "4", "trainUnits": [{"type": KIND}]}
        for n, t in (("8", "3000"), ("9", "4000"))
    ]
    return {
        "in": {"trains": [{"id": "7", "arrival": "60", "entryTrackPart": "4", "members": members}]},
        "out": {"trainRequests": out},
    }


def release_2(version=1):
    kind, place = {"typePrefix": "R", "carriages": 2}, {"firstParkingTrackPart": 0, "entryTrackPart": 4}
    members = [{"id": 10 + n, **kind, "tasks": [WASH | {"duration": 600}] * (n == 0)} for n in range(2)]
    way_out = {"lastParkingTrackPart": 0, "leaveTrackPart": 4, "trainUnits": [{"id": None, **kind}]}
    return {
        "schemaVersion": version,
        "endTime": 9000,
        "trainUnitTypes": [{key: own for key, own in KIND.items() if key != "displayName"} | kind],
        "in": [{"id": 7, "arrival": 60, "members": members, **place}],
        "out": [{"id": name, "departure": time, **way_out} for name, time in ((8, 3000), (9, 4000))],
    }


def scenario(folder, contents, place=None):
    (folder / "location.json").write_text(json.dumps(place or location(), indent="\t"))
    (folder / "scenario.json").write_text(json.dumps(contents, indent=1))
    return lns_yard.read(folder / "scenario.json")
