"""The Metz-like station. North is left; F1 and F2 lie west of the main lines, and F3 and F4 east."""

from itertools import product

from lns_yard.problems.shunting.instance import (
    ENDS,
    PRESETS,
    Circuit,
    Crew,
    Instance,
    Layout,
    Parameters,
    Track,
    UnitType,
)

LENGTHS = {"Z2": 50, "ZGC3": 57, "REG4": 72, "ZGC4": 73, "TER2N": 81, "TER2NL": 81, "REG6": 110}
MINUTES = {"check": (10,), "interior": (15, 30), "toilets": (10,), "wash": (10,)}
"""For each unit. The interior is cleaned lightly or deeply."""
_ANYWHERE = ("interior", "toilets")
_GROUPS = {"1": ("1", "2", "3"), "2": ("4", "5", "6", "7"), "3": ("8", "9", "A")}
_YARDS: dict[str, tuple[int, dict[str, tuple[str, ...]]]] = {
    "F1": (300, {"11": (), "12": (), "13": (), "14": ()}),
    "F2": (300, {"15": (), "16": (), "17": (), "18": ()}),
    "F3": (220, {"20": (), "21": (), "22": ("check",), "23": ("check",), "24": ("wash",)}),
    "F4": (220, {"82": ("check",), "86": (), "88": (), "90": ()}),
}
# Outwards from each circuit. 1 to 3 gather the platforms, 4 and 5 are the main lines, 6 leads to a neck.
_NORTH = {
    "F1n": "N1",
    "F2n": "N1 N6",
    "F3n": "N3",
    "F4n": "N3 N6",
    "N1": "N4 N6",
    "N2": "N4 N5",
    "N3": "N5 N6",
}
_NORTH |= {"N4": "27", "N5": "27", "N6": "26"}
_SOUTH = {"F1s": "S1 S6", "F2s": "S1 S6", "F3s": "S3", "S1": "S4 S6", "S2": "S4 S5", "S3": "S5"}
_SOUTH |= {"S4": "29", "S5": "29", "S6": "74"}
_NECKS = ("26", "27", "29", "74")


def station() -> Instance:
    """With its crews, and no trains."""
    plain = Circuit(run=60, passing_run=20, form=15, release=5, clear=10, look_ahead=1, tail=0)
    circuits = dict.fromkeys(sorted({*_NORTH, *_SOUTH}), plain) | dict.fromkeys(
        _NECKS, plain._replace(reversal=240)
    )
    links = [(outer, inner) for inner, own in _NORTH.items() for outer in own.split()]
    links += [(inner, outer) for inner, own in _SOUTH.items() for outer in own.split()]
    tracks = {}
    routes = {}
    for yard, (length, own) in _YARDS.items():
        for name, operations in own.items():
            circuit = plain._replace(run=90, length=length)
            tracks[name] = Track(
                length, ENDS, ENDS, tuple(LENGTHS), (*operations, *_ANYWHERE), True, True, False, circuit
            )
            links += [(f"{yard}n", name), *([(name, f"{yard}s")] if yard != "F4" else [])]
    for group, platforms in _GROUPS.items():
        links += [(f"N{group}", name) for name in platforms] + [
            (name, f"S{group}") for name in platforms if name != "A"
        ]
        for name, main in product((own for own in platforms if own != "A"), "45"):
            if f"N{main}" in _NORTH[f"N{group}"]:
                parts = (f"N{main}", f"N{group}", name, f"S{group}", f"S{main}")
                routes[f"{'south' if main == '4' else 'north'}-{name}"] = (
                    parts if main == "4" else parts[::-1]
                )
    platforms_ = {name: plain for own in _GROUPS.values() for name in own}
    layout = Layout(circuits, platforms_, tracks, tuple(sorted(links)), (), routes, ())
    parameters = Parameters(120, 300, 300, 300, 6, 2, 5, "section", True, True, False)
    types = {name: UnitType(float(length)) for name, length in LENGTHS.items()}
    trades = {"technical": ("check",), "cleaning-a": _ANYWHERE, "cleaning-b": _ANYWHERE, "washing": ("wash",)}
    crews = {
        f"{trade}-{shift}": Crew(skills, 3600 * hour, 3600 * (hour + 8), tuple(tracks))
        for trade, skills in trades.items()
        for shift, hour in (("early", 6), ("late", 14), ("night", 22), ("next", 30))
    }
    return Instance(
        parameters, PRESETS["calibrated"], "strict", layout, types, tuple(MINUTES), {}, {}, {}, {}, crews
    )
