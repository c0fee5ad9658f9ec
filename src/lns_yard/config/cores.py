"""How many cores this process can keep busy."""

import math
import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

CGROUPS = Path("/sys/fs/cgroup")
OWN_CGROUPS = Path("/proc/self/cgroup")


def usable_cores() -> int:
    """Those that it may run on, or fewer under a CPU quota, such as that of `docker run --cpus`."""
    allowed = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min([allowed, *map(math.ceil, _quotas())])


def _quotas() -> Iterator[float]:
    """In cores, of this process's control group on Linux and of those above it."""
    try:
        lines = OWN_CGROUPS.read_text(errors="replace").splitlines()
    except OSError:
        return
    for line in lines:
        controllers, _, name = line.partition(":")[2].partition(":")
        group = Path(name.lstrip("/"))
        for folder in (group, *group.parents):
            # A group without a quota has no such files, or says "max" (version 2) or -1 (version 1).
            with suppress(OSError, ValueError, ZeroDivisionError):
                if not controllers:
                    quota, period = (CGROUPS / folder / "cpu.max").read_text().split()
                elif "cpu" in controllers.split(","):
                    quota = (CGROUPS / "cpu" / folder / "cpu.cfs_quota_us").read_text()
                    period = (CGROUPS / "cpu" / folder / "cpu.cfs_period_us").read_text()
                else:
                    break
                if int(quota) > 0:
                    yield int(quota) / int(period)
