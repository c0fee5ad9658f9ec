"""Plans for people: rows, charts, itineraries and reasons. An invalid plan is shown as it stands."""

from lns_yard.problems.roadef.views.charts import layout_of, view_of
from lns_yard.problems.roadef.views.headline import headline_of
from lns_yard.problems.roadef.views.lists import lists_of
from lns_yard.problems.roadef.views.obstacles import PLACES_SHOWN, Obstacles
from lns_yard.problems.roadef.views.omissions import explain
from lns_yard.problems.roadef.views.rows import rows_of

__all__ = [
    "PLACES_SHOWN",
    "Obstacles",
    "explain",
    "headline_of",
    "layout_of",
    "lists_of",
    "rows_of",
    "view_of",
]
