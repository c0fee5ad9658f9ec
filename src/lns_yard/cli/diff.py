"""Say which trains have changed from one plan to another, and how."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from lns_yard.api import diff
from lns_yard.cli import console
from lns_yard.cli.inputs import add_instance, read_inputs
from lns_yard.core.formatting import counted, listed
from lns_yard.run.documents import diff_document, instance_document
from lns_yard.run.instance import Instance
from lns_yard.search.changes import Diff

CHANGES_IN_SHORT = 12


def add_arguments(parser: ArgumentParser) -> None:
    add_instance(parser)
    parser.add_argument("old", metavar="OLD", type=Path, help="the earlier plan's file")
    parser.add_argument("new", metavar="NEW", type=Path, help="the later plan's file")


def run(arguments: Namespace) -> int:
    instance, _ = read_inputs(arguments)
    found = diff(instance, arguments.old, arguments.new)
    console.warn(instance.warnings)
    if arguments.json:
        console.print_json(instance_document(instance) | diff_document(found))
    else:
        print_changes(instance, found, len(found.changes))
        print()
        _print_costs(found)
    return console.SUCCESS


def print_changes(instance: Instance, found: Diff, most: int = CHANGES_IN_SHORT) -> None:
    """Print the first changes, and what is newly left out or covered."""
    if not found.changes:
        print("No train has changed.")
        return
    print(f"{counted(len(found.changes), 'train')} changed:")
    for train, time, _, text in found.changes[:most]:
        print(console.wrapped(f"{train} {text}.", f"  {instance.clock(time)}  "))
    if len(found.changes) > most:
        print(f"  and {len(found.changes) - most:,} more, which `lns-yard diff` lists.")
    for title, names in (("Newly left out", found.left_out), ("Newly covered", found.covered)):
        if names:
            print(console.wrapped(f"{title}: {listed(names, max(most, CHANGES_IN_SHORT) * 2)}.", ""))


def _print_costs(found: Diff) -> None:
    old, new = found.before, found.after
    rows = [("Objective", old.objective, new.objective)]
    rows += [(f"  {console.label(name)}", old.terms.get(name, 0), cost) for name, cost in new.terms.items()]
    cells = [
        (name, f"{before:,.2f}", f"{after:,.2f}", f"{after - before:+,.2f}") for name, before, after in rows
    ]
    console.print_table([("", "Old", "New", "Change"), *cells])
    for name, verdict in (("old", old), ("new", new)):
        if count := len(verdict.violations):
            breaches = "1 breach" if count == 1 else f"{count:,} breaches"
            print(f"\nThe {name} plan has {breaches} on this instance, so its cost is only a guide.")
