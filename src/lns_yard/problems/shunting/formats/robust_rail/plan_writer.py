"""Writes a plan in the dialect of its Robust-Rail-NL scenario."""

import json
from pathlib import Path
from typing import Any

from lns_yard.files.atomic import write_atomically
from lns_yard.problems.shunting.formats.robust_rail import actions as kinds
from lns_yard.problems.shunting.formats.robust_rail.actions import Action
from lns_yard.problems.shunting.formats.robust_rail.evaluator import arrange
from lns_yard.problems.shunting.instance import RIGHT, Instance
from lns_yard.problems.shunting.plan import ARRIVAL, DEPARTURE, Piece, Plan
from lns_yard.problems.shunting.scenario import HEAD_FIRST, Scenario

_STANDING = {kinds.STAND_IN: (kinds.ARRIVE, "InStanding"), kinds.STAND_OUT: (kinds.EXIT, "OutStanding")}


def write_actions(instance: Instance, scenario: Scenario, plan: Plan, path: Path) -> None:
    actions = arrange(instance, scenario, plan).actions
    writer = _Writer(instance, scenario, actions)
    if scenario.is_release_1:
        document: dict[str, Any] = {"actions": list(map(writer.in_release_1, actions))}
    else:
        document = {"schemaVersion": scenario.schema, "actions": list(map(writer.in_release_2, actions))}
    write_atomically(path, json.dumps(document, indent=1) + "\n")


class _Writer:
    def __init__(self, instance: Instance, scenario: Scenario, actions: list[Action]) -> None:
        self._instance = instance
        self._scenario = scenario
        self._numbers: dict[frozenset[str], int] = {}
        self._parents: dict[int, list[int]] = {}
        self._count = 0
        self._ids = {id(action): self._identify(action) for action in actions}

    def _identify(self, action: Action) -> tuple[int, list[int]]:
        """The number of an action's shunting unit, and those of the ones that it makes."""
        if frozenset(action.units) not in self._numbers:
            self._number(action.units)
        own = self._numbers[frozenset(action.units)]
        children = []
        for child in action.children:
            # The two actions of a join make one train.
            known = self._numbers.get(frozenset(child), -1)
            is_begun = action.kind == kinds.COMBINE and len(self._parents.get(known, ())) == 1 and known > own
            children.append(known if is_begun else self._number(child))
            self._parents.setdefault(children[-1], []).append(own)
        return own, children

    def _number(self, units: Piece) -> int:
        self._numbers[frozenset(units)] = self._count
        self._count += 1
        return self._count - 1

    def _resources(self, action: Action) -> tuple[str, list[str]]:
        """The kind and the ids of what an action uses besides its place."""
        scenario = self._scenario
        if action.job is not None:
            return "facility", [scenario.facilities.get(action.job.crew, "0")]
        if (m := action.movement) is not None:
            parts = [name for name in (m.origin, *m.path, m.target) if name in scenario.part_ids]
            return "trackPart", [scenario.part_ids[name or ""] for name in parts[1:]]
        if action.kind in (kinds.ARRIVE, kinds.STAND_IN, kinds.EXIT, kinds.STAND_OUT):
            kind = ARRIVAL if action.kind in (kinds.ARRIVE, kinds.STAND_IN) else DEPARTURE
            return "trackPart", [scenario.sides.get((kind, action.train), "0")]
        return "trackPart", []

    def in_release_1(self, action: Action) -> dict[str, Any]:
        (number, children), (resource, keys) = self._ids[id(action)], self._resources(action)
        units = list(action.units)
        kind = action.kind
        more = dict[str, object]()
        if action.job is not None:
            # The evaluator looks for the task on the first unit.
            tasks = self._scenario.durations
            operation = action.job.operation
            units.sort(key=lambda unit: -len(tasks.get((unit, operation), ())))
        if kind in _STANDING:
            kind, more["standingType"] = _STANDING[kind]
        if children:
            more["childIDs"] = list(map(str, children))
        members = [
            {"id": unit, "type": self._scenario.types.get(self._instance.units[unit].type)} for unit in units
        ]
        fields = {
            "startTime": str(action.start),
            "endTime": str(action.end),
            "taskType": {"other": action.job.operation} if action.job else {"predefined": kind},
            "shuntingUnit": {"id": str(number), "members": members, **more},
            "location": self._scenario.part_ids[action.place],
            "resources": [{"name": key, f"{resource}Id": key} for key in keys],
        }
        return fields | {"trainUnitIds": units} if action.job else fields

    def in_release_2(self, action: Action) -> dict[str, Any]:
        (number, children), (resource, keys) = self._ids[id(action)], self._resources(action)
        place = self._scenario.part_ids[action.place]
        if action.kind == kinds.ARRIVE:
            place, keys = keys[0], [place]
        if self._scenario.schema >= HEAD_FIRST and action.head and action.kind not in _STANDING:
            is_reversed = action.head == RIGHT
        else:
            is_reversed = action.place in self._scenario.turned
        name = _numeric if self._scenario.has_numeric_ids else str
        return {
            "startTime": action.start,
            "endTime": action.end,
            "taskType": {"other": action.job.operation} if action.job else {"predefined": action.kind},
            "shuntingUnit": {
                "id": name(str(number)),
                "memberIDs": [name(unit) for unit in (action.units[::-1] if is_reversed else action.units)],
                "parentIDs": [name(str(own)) for own in self._parents.get(number, ())],
                "childIDs": [name(str(own)) for own in children],
            },
            "location": _numeric(place),
            "resources": [{"kind": resource, "id": _numeric(key)} for key in keys],
        }


def _numeric(key: str) -> int | str:
    return int(key) if key.isdecimal() and key == str(int(key)) else key
