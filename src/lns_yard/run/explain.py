"""A plan's explanation, or the part of it that is about one train or event."""

from typing import Any

from lns_yard.core.views import Explanation
from lns_yard.errors import Fault, InputError
from lns_yard.files.faults import closest, shown
from lns_yard.run.instance import Instance


def explanation_of(instance: Instance, plan: Any, name: str | None = None) -> Explanation:
    """All of it, unless a `name` is given. That of a coupled train stands for all its units."""
    whole = instance.kind.explain(instance.data, plan)
    if name is None:
        return whole
    known = [*whole.itineraries, *whole.aliases, *(each.name for each in whole.omissions)]
    asked = [name] if name in known else [unit for unit in known if unit.startswith(f"{name}/")]
    names = dict.fromkeys(each for own in asked for each in (own, whole.aliases.get(own, own)))
    omissions = [omission for omission in whole.omissions if omission.name in names]
    itineraries = {train: whole.itineraries[train] for train in names if train in whole.itineraries}
    if omissions or itineraries:
        return Explanation(omissions, itineraries)
    # A number that comes again has more after it.
    longer = (other for other in known if other.startswith(f"{name} "))
    meant = next(longer, None) or closest(name, known)
    fix = f"Did you mean {shown(meant)}?" if meant else "Give no ID to list all that is left out"
    raise InputError(Fault(f"the instance has no train or event {shown(name)}", fix=fix))
