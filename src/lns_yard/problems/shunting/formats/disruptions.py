"""Applies a disruption to a depot. Closures are part of its own format."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from lns_yard.files.disruptions import CANCELLED, DELAYS, OUT_OF_SERVICE, Disruptions
from lns_yard.problems.shunting.instance import Instance

KEYS = (DELAYS, CANCELLED, OUT_OF_SERVICE)


def disrupt(instance: Instance, disruptions: Disruptions) -> Instance:
    trains = {*instance.arrivals, *instance.departures, *instance.passing}
    delays = disruptions.delays(trains, "arrival, departure or passing train")
    cancelled = disruptions.cancelled(trains, "arrival, departure or passing train")
    failed = disruptions.out_of_service(instance.units, "unit")
    disruptions.log.raise_faults()
    instance = _out_of_service(_without(_delayed(instance, delays), cancelled), failed)
    return replace(instance, warnings=(*instance.warnings, *disruptions.log.warnings))


def _delayed(instance: Instance, delays: Mapping[str, int]) -> Instance:
    arrivals = {n: own._replace(time=own.time + delays.get(n, 0)) for n, own in instance.arrivals.items()}
    departures = {n: own._replace(time=own.time + delays.get(n, 0)) for n, own in instance.departures.items()}
    passing = {
        name: own._replace(entry=own.entry + delays.get(name, 0), exit=own.exit + delays.get(name, 0))
        for name, own in instance.passing.items()
    }
    return replace(instance, arrivals=arrivals, departures=departures, passing=passing)


def _without(instance: Instance, cancelled: Collection[str]) -> Instance:
    gone = {unit for name, own in instance.arrivals.items() if name in cancelled for unit in own.units}
    instance = replace(
        instance,
        arrivals={name: own for name, own in instance.arrivals.items() if name not in cancelled},
        departures={name: own for name, own in instance.departures.items() if name not in cancelled},
        passing={name: own for name, own in instance.passing.items() if name not in cancelled},
        units={
            name: own._replace(planned=None) if own.planned in cancelled else own
            for name, own in instance.units.items()
            if name not in gone
        },
    )
    return _not_named(instance, gone)


def _not_named(instance: Instance, units: Collection[str]) -> Instance:
    """A departure that asked for one of these units takes any of its type."""
    departures = {
        name: own._replace(units=tuple(None if unit in units else unit for unit in own.units))
        for name, own in instance.departures.items()
    }
    return replace(instance, departures=departures)


def _out_of_service(instance: Instance, failed: Collection[str]) -> Instance:
    """Each gets a copy of its type that no departure takes, so it stays in the yard."""
    kinds = (own.type for name, own in instance.units.items() if name in failed)
    copies = {kind: f"{kind} (out of service)" for kind in kinds}
    if not copies:
        return instance

    def wider(kinds: tuple[str, ...] | None) -> Any:
        return kinds and (*kinds, *(copies[kind] for kind in kinds if kind in copies))

    def admitting(parts: Mapping[str, Any]) -> dict[str, Any]:
        return {name: part._replace(types=wider(part.types)) for name, part in parts.items()}

    layout, scenario = instance.layout, instance.scenario
    parts = admitting(layout.circuits), admitting(layout.platforms), admitting(layout.tracks)
    if scenario is not None:
        scenario = scenario._replace(
            types={**scenario.types, **{copy: scenario.types[kind] for kind, copy in copies.items()}},
            start_ups={**scenario.start_ups, **{copy: scenario.start_ups[k] for k, copy in copies.items()}},
        )
    return replace(
        _not_named(instance, failed),
        layout=replace(layout, circuits=parts[0], platforms=parts[1], tracks=parts[2]),
        types={**instance.types, **{copy: instance.types[kind] for kind, copy in copies.items()}},
        units={
            name: own._replace(type=copies[own.type], planned=None) if name in failed else own
            for name, own in instance.units.items()
        },
        scenario=scenario,
    )
