"""What `report` and `explain` show."""

from typing import Any

from lns_yard.core.listings import Listing
from lns_yard.core.views import Explanation, Layout, View
from lns_yard.problems.shunting.check import check
from lns_yard.problems.shunting.instance import Instance
from lns_yard.problems.shunting.plan import Plan
from lns_yard.problems.shunting.views import charts, lists, omissions
from lns_yard.problems.shunting.views.headline import headline_of
from lns_yard.problems.shunting.views.roster import Roster

__all__ = ["explain", "headline_of", "layout_of", "lists_of", "rows_of", "view_of"]


def rows_of(instance: Instance, plan: Plan) -> list[dict[str, Any]]:
    return Roster(instance, plan, check(instance, plan)).rows()


def view_of(instance: Instance, plan: Plan) -> View:
    return charts.view_of(Roster(instance, plan, check(instance, plan)))


def layout_of(instance: Instance) -> Layout:
    return charts.layout_of(instance)


def lists_of(instance: Instance, plan: Plan) -> list[Listing]:
    return lists.lists_of(Roster(instance, plan, check(instance, plan)))


def explain(instance: Instance, plan: Plan) -> Explanation:
    return omissions.explain(Roster(instance, plan, check(instance, plan)))
