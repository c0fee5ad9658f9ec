"""The rules C1 to C12 and the cost, from the thesis. Nothing here is shared with the search."""

from lns_yard.core.verdict import Verdict
from lns_yard.problems.shunting.check.costs import counts_and_terms
from lns_yard.problems.shunting.check.inquiry import Inquiry
from lns_yard.problems.shunting.check.matching import check_cutting, check_matching
from lns_yard.problems.shunting.check.parking import check_dwell, check_tracks, follow_pieces
from lns_yard.problems.shunting.check.running import check_movements
from lns_yard.problems.shunting.check.separation import check_ends, check_separation, hold_parts
from lns_yard.problems.shunting.check.servicing import check_jobs
from lns_yard.problems.shunting.instance import Instance
from lns_yard.problems.shunting.plan import Plan


def check(instance: Instance, plan: Plan) -> Verdict:
    inquiry = Inquiry(instance, plan)
    for stage in (
        check_cutting,
        check_matching,
        check_movements,
        hold_parts,
        follow_pieces,
        check_jobs,
        check_dwell,
        check_tracks,
        check_separation,
        check_ends,
    ):
        stage(inquiry)
    counts, terms = counts_and_terms(inquiry)
    return Verdict(sum(terms.values()), terms, tuple(inquiry.violations), counts)
