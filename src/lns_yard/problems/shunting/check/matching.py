"""C1 and C2: the pieces, and the departures that they form."""

from lns_yard.problems.shunting.check.inquiry import Inquiry, title


def check_cutting(q: Inquiry) -> None:
    instance = q.instance
    for piece in q.plan.pieces:
        if not piece or not all(unit in instance.units for unit in piece):
            q.violation(
                "cutting", f"the piece {title(piece)} is empty, or has a unit that does not arrive", piece
            )
            continue
        train = instance.arrivals[instance.arrival_of[piece[0]]].units
        if train[train.index(piece[0]) :][: len(piece)] != piece:
            q.violation("cutting", f"{title(piece)} are not adjacent units of one arrival, in order", piece)
        elif any(unit in q.piece_of for unit in piece):
            q.violation("cutting", f"{title(piece)} shares a unit with another piece", piece)
        else:
            q.piece_of.update(dict.fromkeys(piece, piece))
    for unit in instance.units:
        if unit not in q.piece_of:
            q.violation("cutting", f"{unit} is in no piece", [unit])


def check_matching(q: Inquiry) -> None:
    taken: dict[str, str] = {}
    for name, units in q.plan.departures.items():
        departure = q.instance.departures.get(name)
        pieces = q.pieces_in(units)
        if departure is None:
            q.violation("matching", f"there is no departure {name}", units)
        elif sum(pieces, ()) != units:
            q.violation("matching", f"{name} is not made of whole pieces", units, time=departure.time)
        elif twice := [unit for unit in units if unit in taken]:
            q.violation("matching", f"{twice[0]} serves both {taken[twice[0]]} and {name}", twice)
        else:
            types = tuple(q.instance.units[unit].type for unit in units)
            if types != departure.types:
                q.violation(
                    "matching", f"{name} needs {title(departure.types)} and gets {title(types)}", units
                )
            elif any(wanted not in (None, unit) for wanted, unit in zip(departure.units, units, strict=True)):
                q.violation("matching", f"{name} does not get the units that it names", units)
            taken.update(dict.fromkeys(units, name))
            q.served[name] = pieces
