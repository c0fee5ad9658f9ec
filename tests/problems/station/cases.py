"""Tiny random stations as plain data, and changes to them that leave the optimum as it is."""

import copy
import random

import lns_yard

DAY = 86_400
_TIMES = ("time", "earliest", "latest")
_DURATIONS = ("run_time", "clear_time", "gap", "technical_deviation", "commercial_deviation", "coupling_time")
_SECTIONS = ("external", "internal", "platforms")
GOALS = (
    *[["cancelled", "deviation", "waits"]] * 3,
    ["cancelled", "waits", "deviation"],
    ["cancelled", "busiest", "deviation"],
    ["deviation", "cancelled"],
    ["deviation", "waits"],
    ["waits", "deviation"],
    ["busiest"],
)


def random_layout(rng, connectors=4, more=4):
    """Connectors in a row, and `more` sections between any two. Some turns lead back, or one way."""
    names = [f"c{n}" for n in range(connectors)]
    spans = [(n, n + 1) for n in range(connectors - 1)]
    spans += [sorted(rng.sample(range(connectors), 2)) for _ in range(more)]
    sides = {name: ([], []) for name in names}
    for number, (left, right) in enumerate(spans):
        sides[names[left]][1 if rng.random() < 0.9 else 0].append(f"s{number}")
        sides[names[right]][0].append(f"s{number}")
    sides[names[0]][0].append("W")
    sides[names[-1]][1].append("E")
    rng.choice(list(sides.values()))[rng.randrange(2)].append("N")
    joints = {
        frozenset((origin, target)): {
            "from": origin,
            "over": name,
            "to": target,
            "one_way": rng.random() < 0.05,
        }
        for name, (lefts, rights) in sides.items()
        for origin in lefts
        for target in rights
    }
    sections = [f"s{number}" for number in range(len(spans))]
    platforms = rng.sample(sections, rng.randint(1, 3))
    return {
        "external": ["W", "E", "N"],
        "platforms": platforms,
        "internal": [name for name in sections if name not in platforms],
        "sections": {name: {"run_time": rng.choice([0, 7, 90])} for name in rng.sample(sections, 2)},
        "doublets": list(joints.values()),
    }


def tiny_case(seed):
    """Two to four trains of any shape, under any options."""
    rng = random.Random(seed)
    case = random_layout(rng, rng.randint(2, 4), rng.randint(2, 4))
    case["timetable"] = [row for name in "ABCD"[: rng.randint(2, 4)] for row in _train(rng, name)]
    resources = [*case["internal"], *case["platforms"], "W", "N", case["doublets"][0]["over"]]
    begins = [rng.randrange(700, 1400) for _ in range(rng.choice([0, 0, 1, 2]))]
    return case | {
        "run_time": rng.choice([0, 10, 20]),
        "clear_time": rng.choice([1, 5, 10]),
        "gap": rng.choice([0, 0, 5]),
        "technical_deviation": rng.choice([0, 60, 600]),
        "commercial_deviation": rng.choice([0, 30, 200]),
        "coupling_time": rng.choice([0, 40]),
        "waits": rng.random() < 0.7,
        "cancelling": rng.random() < 0.8,
        "locking": rng.choice(["section", "section", "path", "sequential"]),
        "shared": rng.sample(resources, rng.choice([0, 0, 1])),
        "closures": [
            {"resource": rng.choice(resources), "from": begin, "until": begin + rng.choice([30, 300, 9000])}
            for begin in begins
        ],
        "objective": rng.choice(GOALS),
        "rules": rng.choice(["strict", "strict", "thesis"]),
    }


def _train(rng, name):
    time = rng.randrange(1000, 1400) + rng.choice([0] * 9 + [40 * DAY])
    shapes = ["enter leave"] * 5 + ["enter enter leave", "enter leave leave", "cross"]
    for kind in rng.choice(shapes).split():
        via, to = rng.sample(["W", "E", rng.choice("WEN")], 2)
        row = {"train": name, "movement": kind, "via": via, "technical": rng.random() < 0.5}
        window = rng.choice([None, 120, 300])
        if kind == "cross":
            row |= {"to": to, "earliest": time, "latest": time + 2 * (window or 500)}
        elif window is None:
            row |= {"time": time}
        else:
            row |= {"time": time} | (
                {"earliest": time - window} if kind == "enter" else {"latest": time + window}
            )
        yield row | ({"run_time": 3, "clear_time": 15} if rng.random() < 0.1 else {})
        time += max(rng.randrange(0, 120), 1)  # the same movement twice is bad input


def built(case):
    contents = {key: value for key, value in case.items() if key != "rules"}
    settings = lns_yard.Settings(overrides={"rules": case.get("rules", "strict")})
    return lns_yard.build("station", contents, settings)


def _with_times(case, change):
    case = copy.deepcopy(case)
    for row in (*case["timetable"], *case["closures"]):
        row.update({key: change(row[key]) for key in (*_TIMES, "from", "until") if key in row})
    return case


def shifted(case, days):
    return _with_times(case, lambda time: time + days * DAY)


def scaled(case, factor):
    """All takes `factor` times as long, and so does every deviation."""
    case = _with_times(case, lambda time: time * factor)
    for record in (case, *case["timetable"], *case["sections"].values()):
        record.update({key: record[key] * factor for key in _DURATIONS if key in record})
    return case


def renamed(case):
    """Every name sorts the other way round, and so does every list whose order means nothing."""
    names = {name for key in _SECTIONS for name in case[key]} | {row["over"] for row in case["doublets"]}
    names |= {row["train"] for row in case["timetable"]}
    new = {name: f"n{99 - number}" for number, name in enumerate(sorted(names))}

    def rename(value):
        if isinstance(value, dict):
            return {rename(key): rename(inner) for key, inner in value.items()}
        return list(map(rename, value)) if isinstance(value, list) else new.get(value, value)

    case = rename(case)
    case["timetable"].sort(key=lambda row: row["train"])
    return case | {key: case[key][::-1] for key in (*_SECTIONS, "doublets", "closures")}


def reversible(case):
    """Without what tells a departure from an arrival: splitting, the run along the platform, and the like."""
    case = copy.deepcopy(case)
    rows = {(row["train"], row["movement"]): row for row in case["timetable"]}
    case["sections"] |= {name: {"run_time": 0} for name in case["platforms"]}
    locking = "path" if case["locking"] == "path" else "section"
    return case | {"timetable": list(rows.values()), "rules": "strict", "locking": locking}


def mirrored(case):
    """A `reversible` case with time running backwards."""
    case = _with_times(case, lambda time: 50 * DAY - time)
    opposite = {"earliest": "latest", "latest": "earliest", "from": "until", "until": "from"}
    for part in ("timetable", "closures"):
        case[part] = [
            {opposite.get(key, key): value for key, value in row.items()} for row in case[part][::-1]
        ]
    for row in case["timetable"]:
        row["movement"] = {"enter": "leave", "leave": "enter", "cross": "cross"}[row["movement"]]
        if "to" in row:
            row["via"], row["to"] = row["to"], row["via"]
    for row in case["doublets"]:
        row["from"], row["to"] = row["to"], row["from"]
    return case
