"""Re-plans a window of the throat: set packing over candidate routes, with clique rows and lazy cuts."""

import numpy as np

from lns_yard.core.deadline import Deadline
from lns_yard.kernels.tables import as_array
from lns_yard.mip import Model, solve_mip
from lns_yard.problems.roadef.search.moves.batch import run_move
from lns_yard.problems.roadef.search.neighbourhoods import Move
from lns_yard.problems.roadef.search.state.tables import State

NODES = 50
CUT_ROUNDS = 3
GAIN = 1e-6  # the least that counts. Costs are scaled so that this is the tolerance of the search.
WORK_PER_SOLVE, WORK_PER_ENTRY = 16_000, 30  # in the kernels' units


def replan_window(s: State, deadline: Deadline) -> None:
    """Try one window. The outcome is in `s.score`."""
    run_move(s, Move.GATHER_OFFERS, 0.0)
    offers = as_array(s.offers)[: s.window.offers]
    present = s.window.slots
    if len(offers) == present:
        return
    model = _packing_model(s)
    start = (np.arange(len(offers)) < present).astype(float)
    for _ in range(CUT_ROUNDS):
        s.totals.work += WORK_PER_SOLVE + WORK_PER_ENTRY * len(model.entries()[0])
        solution = solve_mip(model, deadline, nodes=NODES, start=start, options={"presolve": "off"})
        if solution.x is None or solution.objective >= model.objective(start) - GAIN:
            return
        offers["chosen"] = solution.x > 0.5
        run_move(s, Move.TAKE_OFFERS, 0.0)
        if s.score.accepts:
            return
        # Lengths, capacities and gates can fail for three routes though they hold for any two.
        misfits = np.flatnonzero(offers["chosen"])
        model.add_row(misfits, upper=len(misfits) - 1)


def _packing_model(s: State) -> Model:
    count = s.window.offers
    offers = as_array(s.offers)[:count]
    clashes = as_array(s.clashes)[:count, :count]
    model = Model()
    model.add_columns(offers["cost"] * (GAIN / s.rules.tolerance), upper=1.0 - clashes.diagonal())
    for slot in as_array(s.window_slots)[: s.window.slots]:
        own = np.flatnonzero(offers["slot"] == slot)
        model.add_row(own, lower=1, upper=1)
        # An offer and all the offers for one itinerary that it clashes with are a clique.
        rivals = np.flatnonzero(clashes[:, own].any(axis=1) & (offers["slot"] != slot))
        rows = model.add_rows(len(rivals), upper=1)
        model.add_entries(rows, rivals)
        which, columns = np.nonzero(clashes[np.ix_(rivals, own)])
        model.add_entries(rows[which], own[columns])
    return model
