"""Generated instances, bent into shapes and costs that no generator makes. The readers accept them all."""

import random

import lns_yard
from lns_yard.problems.registry import problem_named


def odd_contents(problem, seed):
    rng, kind = random.Random(seed), problem_named(problem)
    recipe, twists = ODD[problem](rng)
    contents = kind.contents(kind.generate(kind.recipe()(**recipe), seed))
    for twist in rng.sample(twists, rng.randint(1, 3)):
        twist(contents)
    return contents


def odd_instance(problem, seed):
    return lns_yard.build(problem, odd_contents(problem, seed))


def _sets(rng, part, values, share=1.0):
    """A twist that gives some of these keys one of their odd values, in some records of a part."""

    def twist(contents):
        records = contents[part] if part else contents
        if part in (None, "parameters", "weights"):
            records = [records]
        elif isinstance(records, dict):
            records = records.values()
        keys = rng.sample(list(values), rng.randint(1, len(values)))
        for record in records:
            if rng.random() < share:
                record.update({key: rng.choice(values[key]) for key in keys})

    return twist


def _empties(*parts):
    return lambda contents: contents.update({part: type(contents[part])() for part in parts})


def _roadef(rng):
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
        "layout": rng.choice(["terminus", "through", "reversing"]),
        "days": rng.choice([1, 1, 2, 4]),
        "arrivals_per_day": rng.choice([1, 4, 12, 30]),
        "platforms": rng.choice([0, 1, 2]),
        "sidings": rng.choice([0, 2]),
        "largest_joint": rng.choice([2, 3, 5]),
        **{share: rng.choice([0, 0.4, 1]) for share in ("joint_share", "link_share", "reuse_share")},
        "whole_minutes": rng.random() < 0.5,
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
        _sets(rng, "parameters", dict.fromkeys(costs, (0,))),
        _sets(rng, "parameters", dict.fromkeys(costs, (0, 0.001, 1, 10**6))),
        _sets(rng, "parameters", dict.fromkeys(times, (0, 1, 3600)) | {"maxMaint": (0, 1, 1000)}),
        _sets(rng, "trackGroups", {"trTime": (0, 1, 900), "hwTime": (0, 1, 1800)}, 0.6),
        _sets(
            rng,
            "trainCategories",
            {"maintTimeD": (0, 1, 90_000), "maintTimeT": (0, 60), "length": (1, 399)},
            0.6,
        ),
        _sets(rng, "arrivals", {"remDBM": (0, 1), "remTBM": (0, 1)}, 0.5),
        _sets(rng, "departures", {"reqDBM": (0, 10**5), "reqTBM": (0,), "idealDwell": (0, 1)}, 0.5),
    ]


def _capacity(rng):
    recipe = {
        "days": rng.choice([1, 2]),
        "fixed": rng.choice([0, 1, 5]),
        "candidates": rng.choice([0, 1, 8]),
        "room": rng.choice([0.05, 1]),
        "window": rng.choice([0, 60, 600]),
        "periodic": rng.random() < 0.5,
        "night_closure": rng.random() < 0.5,
    }
    return recipe, [
        _empties("services"),
        _sets(rng, "resources", {"units": (0, 1, 1, 500)}, 0.5),
        _sets(rng, "resources", {"closed": (["00:00 - 23:59"], ["06:00 - 06:01"], ["23:00 - 25:00"])}, 0.7),
        _sets(rng, "operations", {"work": (0, 1, 700), "extra": (0, None)}, 0.5),
        _sets(rng, "services", {"fixed": (True, False)}, 0.7),
        _sets(rng, None, {"ceiling": (0.001, 0.3, 1), "epsilon": (0, 120), "basis": ("open",)}),
    ]


def _station(rng):
    def closed(part):
        def twist(contents):
            contents["closures"] += [
                {"resource": name, "from": 0, "until": "d3 00:00"} for name in contents[part]
            ]

        return twist

    recipe = {
        "trains": rng.choice([0, 1, 6, 15]),
        "extra": rng.choice([0, 6]),
        "platforms": rng.choice([1, 1, 3]),
        "lines": rng.choice([1, 2]),
        "terminus": rng.random() < 0.5,
        **{f"{kind}_share": rng.choice([0, 0.3, 1]) for kind in ("technical", "coupling", "crossing")},
    }
    times = ("run_time", "clear_time", "gap", "coupling_time")
    goals = (["deviation"], ["cancelled", "deviation", "busiest"], ["busiest"], ["deviation", "cancelled"])
    return recipe, [
        _empties("timetable"),
        closed("platforms"),
        closed("internal"),
        _sets(rng, None, dict.fromkeys(times, (0, 1, 300)) | {"clear_time": (1, 300)}),
        _sets(rng, None, dict.fromkeys(("technical_deviation", "commercial_deviation"), (0, 1, 20_000))),
        _sets(rng, None, {"waits": (False,), "cancelling": (False,), "locking": ("path",)}),
        _sets(rng, None, {"objective": goals}),
    ]


def _dispatching(rng):
    def varied(key, values):
        def twist(contents):
            contents[key] = [rng.choice([value, *values]) for value in contents[key]]

        return twist

    recipe = {
        "trains": rng.choice([0, 1, 4, 9]),
        "platforms": rng.choice([1, 3]),
        "headway": rng.choice([0, 60]),
    }
    return recipe, [
        varied("t_type", ("vanish", "appear")),
        varied("t_est", (0, 10**6)),
        varied("r_dwell_min", (0, 5000)),
        varied("b_dur", (0, 1, 900)),
        varied("b_start_offset", (0,)),
    ]


def _shunting(rng):
    def closed(part):
        def twist(contents):
            until = rng.choice([{}, {"until": "d2 12:00"}])
            contents["closures"] += [{"resource": name, "from": 0, **until} for name in contents[part]]

        return twist

    recipe = {
        "day": rng.randint(1, 4),
        "night": rng.random() < 0.5,
        "disturbance": rng.randint(0, 4),
        "arrivals": (arrivals := rng.choice([0, 1, 2, 4])),
        "units": arrivals * rng.choice([1, 3]),
        "passing": rng.choice([0, 8]),
    }
    weights = ("move", "move_second", "coupling", "delay", "change")
    times = ("min_stay", "coupling_time", "uncoupling_time", "dwell", "form", "release", "clear", "tail")
    return recipe, [
        _empties("crews"),
        _empties("arrivals", "tasks"),
        closed("tracks"),
        closed("circuits"),
        _sets(rng, "weights", dict.fromkeys(weights, (0,))),
        _sets(rng, "weights", dict.fromkeys(weights, (0, 0.001, 10**6))),
        _sets(rng, "tracks", {"length": (1, 120), "parking": (False,)}, 0.9),
        _sets(rng, "tasks", {"duration": (1, 50_000)}, 0.5),
        _sets(rng, None, dict.fromkeys(times, (0, 1, 3000)) | {"tail": (0, 1, 100)}),
        _sets(
            rng,
            None,
            {"max_stays": (1, 2), "max_reversals": (0,), "paths_per_pair": (1,), "locking": ("path",)},
        ),
    ]


ODD = {
    "roadef": _roadef,
    "capacity": _capacity,
    "station": _station,
    "dispatching": _dispatching,
    "shunting": _shunting,
}
