"""Small yards, and short ways to solve them."""

import random

import lns_yard

MOVES_ALONE = {"search.prove_units": 0}


def example(name="example-c", **overrides):
    settings = lns_yard.Settings(overrides={f"instance.{key}": value for key, value in overrides.items()})
    return lns_yard.read(f"shunting/{name}", settings)


def solved(instance, method="search", iterations=60_000, start=None, config=None, seed=1, workers=1, **more):
    limit = {"iterations": iterations} if method == "search" else {"seconds": more.pop("seconds", 120)}
    overrides = {"method": method, **more}
    settings = lns_yard.Settings(config=config, overrides=overrides, seed=seed, workers=workers, **limit)
    return lns_yard.solve(instance, settings, start=start)


def random_yard(seed, arrivals=2, most_stays=2, visits=False):
    """Three tracks behind a throat with a neck, with every feature now and then."""
    rng = random.Random(seed)

    def sometimes(chance, **fields):
        return fields if rng.random() < chance else {}

    tracks = {
        name: {
            "length": rng.choice([80, 160, 160, 240]),
            "operations": rng.sample(["clean", "wash"], rng.randint(0, 2)),
        }
        | sometimes(0.15, parking=False)
        | sometimes(0.15, types=["A"])
        | sometimes(0.3, run=30)
        | sometimes(0.5 * visits, passable=True, reversal=30)
        for name in "STU"
    }
    tracks["S"] |= {"length": 240, "parking": True, "types": ["A", "B"]}
    links = [{"left": ["P", "Q", "N"], "right": "X"}, {"left": "X", "right": list(tracks)}]
    links += [{"left": ["S", "T"], "right": "Y"}, {"left": "Y", "right": "M"}] * (rng.random() < 0.5)
    coming, types = {}, []
    for number in range(arrivals):
        own = rng.choices("AAB", k=rng.choice([1, 1, 2]) if number % 2 == 0 else 1)
        is_stock = number == 0 and rng.random() < 0.25
        place = (
            {"track": "S"}
            if is_stock
            else {"platform": rng.choice("PQ"), "time": 300 * rng.randint(0, 2 * arrivals)}
        )
        coming[f"a{number}"], types = {"types": own, **place}, types + own
    going = {}
    rng.shuffle(types)
    while types and rng.random() < 0.92:
        own = [types.pop() for _ in range(min(len(types), rng.choice([1, 1, 2])))]
        place = (
            {"track": rng.choice(["S", "any"])}
            if len(own) == 1 and rng.random() < 0.15
            else {"platform": rng.choice("PQ")}
        )
        going[f"d{len(going)}"] = {"types": own, "time": 300 * rng.randint(3, 6 * arrivals), **place}
    for arrival in coming.values() if going and rng.random() < 0.5 else ():
        arrival["planned"] = rng.choices(list(going), k=len(arrival["types"]))
    closed = 300 * rng.randint(1, 8)
    contents = {
        "max_stays": most_stays,
        "min_stay": rng.choice([1, 60]),
        "coupling_time": rng.choice([0, 120]),
        "types": {
            "A": {"length": 70} | sometimes(0.3, reversal=90, reversal_extra=20),
            "B": {"length": 80} | sometimes(0.3, pace=1.25),
        },
        "operations": {
            "clean": {"duration": 600},
            "wash": {"duration": 300, "cancel_cost": rng.choice([1000, 13_500])},
        },
        "platforms": {"P": {}, "Q": {}},
        "circuits": {"X": {}, "Y": {}, "N": {"reversal": 60}, "M": {"reversal": 0, "length": 100}},
        "tracks": tracks,
        "links": links,
        "routes": {"p": ["P", "X"], "q": ["X", "Q"]},
        "arrivals": coming,
        "departures": going,
        "tasks": [
            {"unit": name, "operation": rng.sample(["clean", "wash"], rng.randint(1, 2))}
            for name in coming
            if rng.random() < 0.6
        ],
        "crews": {
            "early": {"skills": ["clean", "wash"], "until": rng.choice([1500, 9000])},
            "late": {"skills": "wash", "from": 1200},
        },
        "passing": {
            f"p{number}": {
                "entry": entry,
                "exit": entry + 100,
                "routes": rng.sample("pq", rng.randint(1, 2)),
                "dwell": 60,
            }
            for number in range(rng.randint(0, arrivals))
            for entry in [100 * rng.randint(0, 12 * arrivals)]
        },
        "closures": [{"resource": rng.choice("TXN"), "from": closed, "until": closed + 600}]
        * (rng.random() < 0.3),
        "max_reversals": 1,
    }
    for fields in (
        {"form": 15, "release": 5, "clear": 10},
        {"look_ahead": 1, "tail": 1},
        {"locking": "path"},
        {"dwell": 120},
        {"ordered_tasks": False},
        {"protection": False},
        {"charge_all_moves": True},
        {"weights": {"preset": "printed"}},
    ):
        contents |= sometimes(0.3, **fields)
    return lns_yard.build("shunting", contents)
