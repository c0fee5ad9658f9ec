"""The data. Lengths are whole metres."""

from collections.abc import Mapping
from dataclasses import dataclass

Plan = dict[str, str]
"""The siding of each train that is stabled."""


@dataclass(frozen=True)
class Instance:
    sidings: Mapping[str, int]
    trains: Mapping[str, int]
