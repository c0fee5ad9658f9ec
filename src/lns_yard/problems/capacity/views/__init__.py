"""A plan for people: rows, charts and reasons."""

from lns_yard.problems.capacity.views.charts import rows_of, view_of
from lns_yard.problems.capacity.views.headline import headline_of
from lns_yard.problems.capacity.views.lists import lists_of
from lns_yard.problems.capacity.views.omissions import explain

__all__ = ["explain", "headline_of", "lists_of", "rows_of", "view_of"]
