"""What the readers of the separate tables share."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from datetime import date

from lns_yard.files.faults import FaultLog, Hint, Place, shown
from lns_yard.files.tables import Table
from lns_yard.problems.roadef.invariants import Subject


@dataclass
class Draft:
    """The parsed tables of an instance, where each thing is declared, and the faults so far."""

    tables: Mapping[str, Table]
    log: FaultLog
    start_date: date | None = None
    places: dict[Subject, Place] = field(default_factory=dict)
    _unknown: set[tuple[str | None, str, str]] = field(default_factory=set)

    def declare(self, kind: str, name: str, place: Place) -> bool:
        """Notes a declaration. False if it has no name or repeats another, which is a fault."""
        if not name:
            return False
        if first := self.places.get((kind, name)):
            message = f"{kind} {shown(name)} is declared twice: here and at {first}"
            self.log.add(place, message, "Remove or rename one of the two")
            return False
        self.places[kind, name] = place
        return True

    def unknown(self, kind: str, name: str, known: Collection[str], place: Place) -> None:
        """Notes a reference to something undeclared, once per file. An empty cell is reported already."""
        self.log.mark(place)
        if name and (place.file, kind, name) not in self._unknown:
            self._unknown.add((place.file, kind, name))
            fix = f"Declare the {kind}, or correct the name"
            self.log.add(place, f"unknown {kind} {shown(name)}", fix, hint=Hint(name, known))

    def has_resource(self, name: str) -> bool:
        """Whether the resource is declared. If not, warns once that its rows are left out."""
        if ("resource", name) in self.places:
            return True
        if name:
            self.log.warn(f"No table declares the resource {shown(name)}: the rows that name it are left out")
        return False

    def ranked_lists(self, table_name: str, kind: str) -> dict[str, list[tuple[str, Place]]]:
        """Reads rows of (list, member, rank) into lists in the order of rank."""
        table = self.tables[table_name]
        ranks: dict[str, dict[int, tuple[str, Place]]] = {}
        for line, name, member, rank in table:
            place = table.place(line)
            members = ranks.setdefault(name, {})
            self.places.setdefault((kind, name), place)
            if rank in members and not (self.log.has(place) or self.log.has(members[rank][1])):
                message = f"{kind} {shown(name)} has position {rank} twice: here and at {members[rank][1]}"
                self.log.add(place, message, "Number its rows 1, 2, 3 and so on")
            members[max(members) + 1 if rank in members else rank] = member, place
        return {name: [members[rank] for rank in sorted(members)] for name, members in ranks.items() if name}

    def categories_by(self, table_name: str, categories: Collection[str]) -> dict[str, set[str]]:
        """Reads rows of (owner, category) into a set for each owner."""
        table = self.tables[table_name]
        sets: dict[str, set[str]] = {}
        for line, owner, category in table:
            if category in categories:
                sets.setdefault(owner, set()).add(category)
            else:
                self.unknown("category", category, categories, table.place(line))
        return sets
