"""Small dispatching instances."""

import lns_yard


def dispatch_contents(trains):
    """Two platforms between a west and an east end. A train is (kind, earliest, eastwards, platforms)."""
    arrays = {
        key: []
        for key in (
            "t_routes",
            "r_name",
            "r_platform_name",
            "r_dwell_min",
            "r_dur_min",
            "r_block_start",
            "r_block_end",
        )
    }
    blocks = []
    for kind, _, eastwards, platforms in trains:
        arrays["t_routes"].append([len(arrays["r_name"]) + n + 1 for n in range(len(platforms))])
        for platform in platforms:
            first, last = (1, 4) if eastwards else (4, 1)
            own = [(first, 3, 0, False), (1 + platform, 5, -3, True), (last, 4, -1, False)]
            own = (
                [(1 + platform, 0, 0, True), (last, 4, 0, False)]
                if kind == "origin"
                else own[: 3 if kind == "pass" else 2]
            )
            values = (f"R{platform}", f"P{platform}", 2, 8, len(blocks) + 1, len(blocks) + len(own))
            for key, value in zip(list(arrays)[1:], values, strict=True):
                arrays[key].append(value)
            blocks += own
    arrays |= dict(
        zip(
            ("b_edge", "b_dur", "b_start_offset", "b_stop"), map(list, zip(*blocks, strict=True)), strict=True
        )
    )
    names = {"t_name": [f"T{n + 1}" for n in range(len(trains))], "e_name": ["west", "one", "two", "east"]}
    return (
        arrays | names | {"t_type": [train[0] for train in trains], "t_est": [train[1] for train in trains]}
    )


def dispatch(trains, objective="makespan"):
    return lns_yard.build(
        "station", dispatch_contents(trains), lns_yard.Settings(overrides={"objective": objective})
    )
