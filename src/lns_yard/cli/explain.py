"""Say why a plan leaves something out or is late, or what one train does."""

from argparse import ArgumentParser, Namespace
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from lns_yard.cli import console
from lns_yard.cli.inputs import add_instance, read_inputs
from lns_yard.core.views import Certainty, Itinerary, Lateness, Omission
from lns_yard.files.own_formats import start_date_contents
from lns_yard.run.documents import omission_document
from lns_yard.run.explain import explanation_of
from lns_yard.run.instance import Instance

CERTAINTIES: dict[Certainty, tuple[str, str]] = {
    "proved": ("proved", "No valid plan covers it."),
    "choice": ("either-or", "It is proved that no valid plan covers it beside the events named."),
    "observed": ("in this plan", "Seen in this plan. Another plan may cover it."),
}
MEANINGS_IF_LATE: dict[Certainty, str] = {
    "proved": "No valid plan avoids the delay.",
    "choice": "It is proved that it or one of the trains named is late.",
    "observed": "Seen in this plan. Another plan may avoid the delay.",
}


def add_arguments(parser: ArgumentParser) -> None:
    add_instance(parser)
    parser.add_argument("plan", metavar="PLAN", type=Path, help="the plan's file")
    parser.add_argument(
        "name", metavar="ID", nargs="?", help="a train or an event (default: all that is left out)"
    )


def run(arguments: Namespace) -> int:
    instance, _ = read_inputs(arguments)
    plan = instance.kind.read_plan(instance.data, arguments.plan)
    feasible = instance.kind.check(instance.data, plan).feasible
    console.warn(instance.warnings)
    if not feasible:
        console.warn(
            ["The plan is invalid, and is explained as it stands. `lns-yard check` lists its breaches"]
        )
    explanation = explanation_of(instance, plan, arguments.name)
    omissions = explanation.omissions
    itineraries = {} if arguments.name is None else explanation.itineraries
    if arguments.json:
        stories = [
            {"train": train, "headline": headline, "steps": [step._asdict() for step in steps]}
            for train, (headline, steps) in itineraries.items()
        ]
        reasons = [omission_document(omission) for omission in omissions]
        head = {"problem": instance.problem, **start_date_contents(instance.start_date)}
        console.print_json(head | {"feasible": feasible, "omissions": reasons, "itineraries": stories})
    else:
        for omission in omissions:
            _print_omission(instance, omission)
        for number, itinerary in enumerate(itineraries.values()):
            if number:
                print()
            _print_itinerary(instance, itinerary)
        if arguments.name is None:
            _print_causes(omissions)
        _print_meanings(omissions)
    return console.SUCCESS if feasible else console.NO_VALID_PLAN


def _print_omission(instance: Instance, omission: Omission) -> None:
    certainty, _ = CERTAINTIES[omission.certainty]
    time = instance.clock(omission.time)
    print(f"{omission.name} ({omission.kind}, {time}): {omission.cause} [{certainty}]")
    print(console.wrapped(omission.reason, "  "), end="\n\n")


def _print_itinerary(instance: Instance, itinerary: Itinerary) -> None:
    print(console.wrapped(itinerary.headline, ""), end="\n\n")
    for time, text in itinerary.steps:
        print(console.wrapped(text, f"  {instance.clock(time)}  "))


def _print_causes(omissions: Sequence[Omission]) -> None:
    late = [omission for omission in omissions if isinstance(omission, Lateness)]
    left_out = [omission for omission in omissions if not isinstance(omission, Lateness)]
    if not left_out:
        print("The plan leaves nothing out.")
    for title, own in (("Left out", left_out), ("Late", late)):
        causes = Counter((omission.cause, CERTAINTIES[omission.certainty][0]) for omission in own)
        rows = [(f"  {cause}", certainty, f"{count:,}") for (cause, certainty), count in causes.most_common()]
        if rows:
            console.print_table([(title, "", f"{len(own):,}"), *rows], names=2)
            print()


def _print_meanings(omissions: Sequence[Omission]) -> None:
    used = {(omission.certainty, isinstance(omission, Lateness)) for omission in omissions}
    for certainty, (label, meaning) in CERTAINTIES.items():
        if (certainty, False) in used:
            print(f"[{label}] {meaning}")
        if (certainty, True) in used:
            print(f"[{label}] {MEANINGS_IF_LATE[certainty]}")
