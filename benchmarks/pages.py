"""What the benchmarks share: timed runs, and the pages that they write."""

import os
import platform
from collections.abc import Iterable, Sequence
from pathlib import Path

import lns_yard


def hardware() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    lines = cpuinfo.read_text().splitlines() if cpuinfo.exists() else []
    models = [line.partition(":")[2].strip() for line in lines if line.startswith("model name")]
    processor = models[0] if models else platform.processor()
    system = f"{platform.system()} {platform.machine()}, Python {platform.python_version()}"
    return f"{processor}, {os.cpu_count()} cores, {system}"


def solve(source: object, seconds: float, settings: dict | None = None, **more) -> lns_yard.Result:
    """One run on one worker. `source` is a path or an instance, and `more` has a start, config or seed."""
    start = more.pop("start", None)
    given = lns_yard.Settings(overrides=settings or {}, seconds=seconds, workers=1, **more)
    instance = source if isinstance(source, lns_yard.Instance) else lns_yard.read(source, given)
    return lns_yard.solve(instance, given, start=start)


def table(header: str, rows: Iterable[Sequence[object]]) -> str:
    """Markdown. The header's names have bars between them, and the rows are printed as they come."""
    lines = [f"| {header.replace('|', ' | ')} |", "| --- |" + " --: |" * header.count("|")]
    for row in rows:
        lines.append(f"| {' | '.join(map(_cell, row))} |")
        print(lines[-1], flush=True)
    return "\n".join(lines)


def _cell(value: object) -> str:
    if isinstance(value, int | float):
        return f"{value:,.0f}" if value == round(value) or abs(value) >= 100 else f"{value:.2f}"
    return "-" if value is None else str(value)


def write_page(
    name: str,
    script: str,
    parts: Iterable[str],
    folder: Path = Path("results"),
    how: str = "one worker",
    seeds: str = " and seed 1",
) -> None:
    made = f"Made by `benchmarks/{script}`, with {how}{seeds}.\nHardware: {hardware()}."
    folder.mkdir(exist_ok=True)
    (folder / f"{name}.md").write_text("\n\n".join([f"# Benchmark: {name}", made, *parts]) + "\n", "utf-8")
    print(f"The page is {folder / name}.md")
