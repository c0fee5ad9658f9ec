"""All that the author of a plug-in may use besides `lns_yard` itself. docs/extending.md explains each name.

Importing this module is quick. The names that need numba, numpy or HiGHS are loaded when first asked for.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from lns_yard.core.deadline import Deadline
from lns_yard.core.formatting import listed, span
from lns_yard.core.headlines import Headline, Tile
from lns_yard.core.listings import Listing, Time
from lns_yard.core.rng import StableRandom
from lns_yard.core.tally import Tally
from lns_yard.core.views import TRAIN, Bar, Columns, Gantt, Itinerary, Lateness, Omission, Step, View
from lns_yard.files.atomic import write_text
from lns_yard.files.entries import known
from lns_yard.files.own_formats import Format
from lns_yard.files.text import read_text
from lns_yard.problems.base import CompiledCode, Problem, Reading, Source, Summary, within
from lns_yard.search.engine import Batch, DualBound, Engine, Outlook, SideTask
from lns_yard.search.neighbourhoods import CompiledMove, Neighbourhood, Neighbourhoods, SubMip
from lns_yard.search.replicas import Replica, Replicas
from lns_yard.search.start import Pins, Start, StartNote

if TYPE_CHECKING:
    from lns_yard.conformance import Conformance
    from lns_yard.kernels.acceptance import Criterion, draw_threshold
    from lns_yard.kernels.annealing import TICKS, Score, copy_tables, count_accept, open_batch, tally_of
    from lns_yard.kernels.jit import Kernels, entry, inlined, kernel
    from lns_yard.kernels.rng import Rng, bernoulli, randint, seeded_state, uniform
    from lns_yard.kernels.tables import (
        Grid,
        Record,
        Table,
        Tables,
        as_array,
        f64,
        flag,
        i32,
        i64,
        new_table,
        table_of,
    )
    from lns_yard.mip import Model, TimingModel, solve_mip

_LOADED_LATE = {
    "conformance": "Conformance",
    "kernels.acceptance": "Criterion draw_threshold",
    "kernels.annealing": "TICKS Score copy_tables count_accept open_batch tally_of",
    "kernels.jit": "Kernels entry inlined kernel",
    "kernels.rng": "Rng bernoulli randint seeded_state uniform",
    "kernels.tables": "Grid Record Table Tables as_array f64 flag i32 i64 new_table table_of",
    "mip": "Model TimingModel solve_mip",
}

__all__ = [
    "TICKS",
    "TRAIN",
    "Bar",
    "Batch",
    "Columns",
    "CompiledCode",
    "CompiledMove",
    "Conformance",
    "Criterion",
    "Deadline",
    "DualBound",
    "Engine",
    "Format",
    "Gantt",
    "Grid",
    "Headline",
    "Itinerary",
    "Kernels",
    "Lateness",
    "Listing",
    "Model",
    "Neighbourhood",
    "Neighbourhoods",
    "Omission",
    "Outlook",
    "Pins",
    "Problem",
    "Reading",
    "Record",
    "Replica",
    "Replicas",
    "Rng",
    "Score",
    "SideTask",
    "Source",
    "StableRandom",
    "Start",
    "StartNote",
    "Step",
    "SubMip",
    "Summary",
    "Table",
    "Tables",
    "Tally",
    "Tile",
    "Time",
    "TimingModel",
    "View",
    "as_array",
    "bernoulli",
    "copy_tables",
    "count_accept",
    "draw_threshold",
    "entry",
    "f64",
    "flag",
    "i32",
    "i64",
    "inlined",
    "kernel",
    "known",
    "listed",
    "new_table",
    "open_batch",
    "randint",
    "read_text",
    "seeded_state",
    "solve_mip",
    "span",
    "table_of",
    "tally_of",
    "uniform",
    "within",
    "write_text",
]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for module, names in _LOADED_LATE.items():
            if name in names.split():
                return getattr(import_module(f"lns_yard.{module}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
