"""Generated instances, bent into shapes and costs that no generator makes. The readers accept them all."""

import random

import lns_yard
from lns_yard.problems.registry import problem_named


def odd_contents(problem, seed):
    dice, kind = random.Random(seed), problem_named(problem)
    recipe, twists = ODD[problem](dice)
    contents = kind.contents(kind.generate(kind.recipe()(**recipe), seed))
    for twist in dice.sample(twists, dice.randint(1, 3)):
        twist(contents)
    return contents


def odd_instance(problem, seed):
    return lns_yard.build(problem, odd_contents(problem, seed))


def _sets(dice, part, values, share=1.0):
    """A twist that gives some of these keys one of their odd values, in some records of a part."""

    def twist(contents):
        records = contents[part] if part else contents
        if part in (None, "parameters", "weights"):
            records = [records]
        elif isinstance(records, dict):
            records = records.values()
        keys = dice.sample(list(values), dice.randint(1, len(values)))
        for record in records:
            if dice.random() < share:
                record.update({key: dice.choice(values[key]) for key in keys})

    return twist


def _empties(*parts):
    return lambda contents: contents.update({part: type(contents[part])() for part in parts})


def _roadef(dice):
    def without(*tables):
        def twist(contents):
            names = {next(iter(row.values())) for table in tables for row in contents[table]}
            for table, rows in contents.items():
                if table != "parameters":
                    contents[table] = [row for row in rows if names.isdisjoint(row.values())]

        return twist

    def closed(*tables):
        def twist(contents):
            end = contents["parameters"]["nbDays"] * 86_400 - 1
            names = [next(iter(row.values())) for table in tables for row in contents[table]]
            contents["imposedConsumptions"] += [{"resource": name, "beg": 0, "end": end} for name in names]

        return twist

    recipe = {
        "layout": dice.choice(["terminus", "through", "reversing"]),
        "days": dice.choice([1, 1, 2, 4]),
        "arrivals_per_day": dice.choice([1, 4, 12, 30]),
        "platforms": dice.choice([0, 1, 2]),
        "sidings": dice.choice([0, 2]),
        "largest_joint": dice.choice([2, 3, 5]),
        **{share: dice.choice([0, 0.4, 1]) for share in ("joint_share", "link_share", "reuse_share")},
        "whole_minutes": dice.random() < 0.5,
    }
    costs = (
        "uncovCost",
        "junCost",
        "disjCost",
        "remDCost",
        "remTCost",
        "platAsgCost",
        "dwellCost",
        "reuseCost",
    )
    times = ("junTime", "disjTime", "revTime", "minAsbTime", "minResTime", "maxDwellTime")
    return recipe, [
        without("yards"),
        without("facilities"),
        without("yards", "facilities", "singleTracks"),
        _empties(
            "arrivals", "departures", "initialTrains", "prefPlat", "compCatDep", "reuses", "jointArrDep"
        ),
        _empties("prefPlat", "initialTrains"),
        closed("platforms"),
        closed("platforms", "facilities", "singleTracks"),
        _sets(dice, "parameters", dict.fromkeys(costs, (0,))),
        _sets(dice, "parameters", dict.fromkeys(costs, (0, 0.001, 1, 10**6))),
        _sets(dice, "parameters", dict.fromkeys(times, (0, 1, 3600)) | {"maxMaint": (0, 1, 1000)}),
        _sets(dice, "trackGroups", {"trTime": (0, 1, 900), "hwTime": (0, 1, 1800)}, 0.6),
        _sets(
            dice,
            "trainCategories",
            {"maintTimeD": (0, 1, 90_000), "maintTimeT": (0, 60), "length": (1, 399)},
            0.6,
        ),
        _sets(dice, "arrivals", {"remDBM": (0, 1), "remTBM": (0, 1)}, 0.5),
        _sets(dice, "departures", {"reqDBM": (0, 10**5), "reqTBM": (0,), "idealDwell": (0, 1)}, 0.5),
    ]


def _capacity(dice):
    recipe = {
        "days": dice.choice([1, 2]),
        "fixed": dice.choice([0, 1, 5]),
        "candidates": dice.choice([0, 1, 8]),
        "room": dice.choice([0.05, 1]),
        "window": dice.choice([0, 60, 600]),
        "periodic": dice.random() < 0.5,
        "night_closure": dice.random() < 0.5,
    }
    return recipe, [
        _empties("services"),
        _sets(dice, "resources", {"units": (0, 1, 1, 500)}, 0.5),
        _sets(dice, "resources", {"closed": (["00:00 - 23:59"], ["06:00 - 06:01"], ["23:00 - 25:00"])}, 0.7),
        _sets(dice, "operations", {"work": (0, 1, 700), "extra": (0, None)}, 0.5),
        _sets(dice, "services", {"fixed": (True, False)}, 0.7),
        _sets(dice, None, {"ceiling": (0.001, 0.3, 1), "epsilon": (0, 120), "basis": ("open",)}),
    ]


def _station(dice):
    def closed(part):
        def twist(contents):
            contents["closures"] += [
                {"resource": name, "from": 0, "until": "d3 00:00"} for name in contents[part]
            ]

        return twist

    recipe = {
        "trains": dice.choice([0, 1, 6, 15]),
        "extra": dice.choice([0, 6]),
        "platforms": dice.choice([1, 1, 3]),
        "lines": dice.choice([1, 2]),
        "terminus": dice.random() < 0.5,
        **{f"{kind}_share": dice.choice([0, 0.3, 1]) for kind in ("technical", "coupling", "crossing")},
    }
    times = ("run_time", "clear_time", "gap", "coupling_time")
    goals = (["deviation"], ["cancelled", "deviation", "busiest"], ["busiest"], ["deviation", "cancelled"])
    return recipe, [
        _empties("timetable"),
        closed("platforms"),
        closed("internal"),
        _sets(dice, None, dict.fromkeys(times, (0, 1, 300)) | {"clear_time": (1, 300)}),
        _sets(dice, None, dict.fromkeys(("technical_deviation", "commercial_deviation"), (0, 1, 20_000))),
        _sets(dice, None, {"waits": (False,), "cancelling": (False,), "locking": ("path",)}),
        _sets(dice, None, {"objective": goals}),
    ]


def _shunting(dice):
    def closed(part):
        def twist(contents):
            until = dice.choice([{}, {"until": "d2 12:00"}])
            contents["closures"] += [{"resource": name, "from": 0, **until} for name in contents[part]]

        return twist

    recipe = {
        "day": dice.randint(1, 4),
        "night": dice.random() < 0.5,
        "disturbance": dice.randint(0, 4),
        "arrivals": (arrivals := dice.choice([0, 1, 2, 4])),
        "units": arrivals * dice.choice([1, 3]),
        "passing": dice.choice([0, 8]),
    }
    weights = ("move", "move_second", "coupling", "delay", "change")
    times = ("min_stay", "coupling_time", "uncoupling_time", "dwell", "form", "release", "clear", "tail")
    return recipe, [
        _empties("crews"),
        _empties("arrivals", "tasks"),
        closed("tracks"),
        closed("circuits"),
        _sets(dice, "weights", dict.fromkeys(weights, (0,))),
        _sets(dice, "weights", dict.fromkeys(weights, (0, 0.001, 10**6))),
        _sets(dice, "tracks", {"length": (1, 120), "parking": (False,)}, 0.9),
        _sets(dice, "tasks", {"duration": (1, 50_000)}, 0.5),
        _sets(dice, None, dict.fromkeys(times, (0, 1, 3000)) | {"tail": (0, 1, 100)}),
        _sets(
            dice,
            None,
            {"max_stays": (1, 2), "max_reversals": (0,), "paths_per_pair": (1,), "locking": ("path",)},
        ),
    ]


ODD = {"roadef": _roadef, "capacity": _capacity, "station": _station, "shunting": _shunting}
