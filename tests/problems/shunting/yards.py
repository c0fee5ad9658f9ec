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
    dice = random.Random(seed)

    def sometimes(chance, **fields):
        return fields if dice.random() < chance else {}

    tracks = {
        name: {
            "length": dice.choice([80, 160, 160, 240]),
            "operations": dice.sample(["clean", "wash"], dice.randint(0, 2)),
        }
        | sometimes(0.15, parking=False)
        | sometimes(0.15, types=["A"])
        | sometimes(0.3, run=30)
        | sometimes(0.5 * visits, passable=True, reversal=30)
        for name in "STU"
    }
    tracks["S"] |= {"length": 240, "parking": True, "types": ["A", "B"]}
    links = [{"left": ["P", "Q", "N"], "right": "X"}, {"left": "X", "right": list(tracks)}]
    links += [{"left": ["S", "T"], "right": "Y"}, {"left": "Y", "right": "M"}] * (dice.random() < 0.5)
    coming, types = {}, []
    for number in range(arrivals):
        own = dice.choices("AAB", k=dice.choice([1, 1, 2]) if number % 2 == 0 else 1)
        is_stock = number == 0 and dice.random() < 0.25
        place = (
            {"track": "S"}
            if is_stock
            else {"platform": dice.choice("PQ"), "time": 300 * dice.randint(0, 2 * arrivals)}
        )
        coming[f"a{number}"], types = {"types": own, **place}, types + own
    going = {}
    dice.shuffle(types)
    while types and dice.random() < 0.92:
        own = [types.pop() for _ in range(min(len(types), dice.choice([1, 1, 2])))]
        place = (
            {"track": dice.choice(["S", "any"])}
            if len(own) == 1 and dice.random() < 0.15
            else {"platform": dice.choice("PQ")}
        )
        going[f"d{len(going)}"] = {"types": own, "time": 300 * dice.randint(3, 6 * arrivals), **place}
    for arrival in coming.values() if going and dice.random() < 0.5 else ():
        arrival["planned"] = dice.choices(list(going), k=len(arrival["types"]))
    closed = 300 * dice.randint(1, 8)
    contents = {
        "max_stays": most_stays,
        "min_stay": dice.choice([1, 60]),
        "coupling_time": dice.choice([0, 120]),
        "types": {
            "A": {"length": 70} | sometimes(0.3, reversal=90, reversal_extra=20),
            "B": {"length": 80} | sometimes(0.3, pace=1.25),
        },
        "operations": {
            "clean": {"duration": 600},
            "wash": {"duration": 300, "cancel_cost": dice.choice([1000, 13_500])},
        },
        "platforms": {"P": {}, "Q": {}},
        "circuits": {"X": {}, "Y": {}, "N": {"reversal": 60}, "M": {"reversal": 0, "length": 100}},
        "tracks": tracks,
        "links": links,
        "routes": {"p": ["P", "X"], "q": ["X", "Q"]},
        "arrivals": coming,
        "departures": going,
        "tasks": [
            {"unit": name, "operation": dice.sample(["clean", "wash"], dice.randint(1, 2))}
            for name in coming
            if dice.random() < 0.6
        ],
        "crews": {
            "early": {"skills": ["clean", "wash"], "until": dice.choice([1500, 9000])},
            "late": {"skills": "wash", "from": 1200},
        },
        "passing": {
            f"p{number}": {
                "entry": entry,
                "exit": entry + 100,
                "routes": dice.sample("pq", dice.randint(1, 2)),
                "dwell": 60,
            }
            for number in range(dice.randint(0, arrivals))
            for entry in [100 * dice.randint(0, 12 * arrivals)]
        },
        "closures": [{"resource": dice.choice("TXN"), "from": closed, "until": closed + 600}]
        * (dice.random() < 0.3),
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
