"""Asks the Robust-Rail-NL evaluator, a program that the user has built, for its verdict on a plan."""

import resource
import subprocess
import tempfile
from pathlib import Path

SECONDS = 120
MOST_OUTPUT, MOST_MEMORY = 200 * 2**20, 4 * 2**30


def refusal(program: Path, scenario: Path, plan: Path) -> str | None:
    """None if it accepts the plan. Its exit status says nothing, and it calls an unreadable plan valid."""
    command = [program, "--mode", "EVAL", "--plan_type", "Solver", "--departure_delay", "0"]
    command += ["--path_location", scenario.parent, "--path_scenario", scenario, "--path_plan", plan]
    with tempfile.TemporaryFile("w+", errors="replace") as output:
        try:
            subprocess.run(command, stdout=output, stderr=output, timeout=SECONDS, preexec_fn=_limit)
        except subprocess.TimeoutExpired:
            return "it did not end"
        output.seek(0)
        lines = [line.strip() for line in output if line.strip()]
    if any("Protobuf is empty" in line for line in lines):
        return "it could not read a file"
    if any("The plan is valid" in line for line in lines):
        return None
    return " ".join(lines[-3:])[:300] or "it said nothing"


def _limit() -> None:
    """On some invalid plans it prints for ever."""
    resource.setrlimit(resource.RLIMIT_FSIZE, (MOST_OUTPUT, MOST_OUTPUT))
    resource.setrlimit(resource.RLIMIT_AS, (MOST_MEMORY, MOST_MEMORY))
