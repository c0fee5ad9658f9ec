"""The file in which a tuning study notes its trials. With the results of their runs, it lets it resume."""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path

from lns_yard.errors import Fault, InputError
from lns_yard.files.atomic import write_atomically
from lns_yard.files.faults import shown
from lns_yard.files.text import read_text
from lns_yard.sweep.proposals import Point

FORMAT_VERSION = 1


@dataclass
class Journal:
    trials: list[Point] = field(default_factory=list)
    seconds: float = 0.0
    """Of wall clock, over all starts."""
    runs: int = 0
    """Those that were done in these seconds."""

    @classmethod
    def read(cls, path: Path) -> "Journal":
        """An empty one if there is no such file."""
        if not path.exists():
            return cls()
        try:
            document = json.loads(read_text(path))
            if (version := document["version"]) == FORMAT_VERSION:
                trials = [{key: str(text) for key, text in point.items()} for point in document["trials"]]
                return cls(trials, float(document["seconds"]), int(document["runs"]))
        except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
            fix = "Remove it. The results of the runs are kept"
            raise InputError(Fault("is damaged", str(path), fix=fix)) from None
        fix = f"This release reads version {FORMAT_VERSION}. Upgrade it, or choose another folder with --runs"
        raise InputError(Fault(f"unknown version {shown(version)}", str(path), fix=fix))

    def write(self, path: Path) -> None:
        write_atomically(path, json.dumps({"version": FORMAT_VERSION, **asdict(self)}, indent=1) + "\n")
