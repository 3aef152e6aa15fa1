"""What is asked of a network, and what is found."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from ...errors import our_fault
from ...solvers.catalogue import Solver
from .deepening import Found
from .model import Vertex


@dataclass(frozen=True)
class Query:
    via: list[str]
    avoid: set[str] = field(default_factory=set)
    weights: dict[str, int] = field(default_factory=dict)
    default_weight: int = 1
    count: int = 1
    solver: Solver | None = None
    # For paths only:
    starts: list[str] = field(default_factory=list)
    end: str = ""
    exclusive: list[list[str]] = field(default_factory=list)
    max_length: int | None = None

    def weight(self, node: str) -> int:
        return self.weights.get(node, self.default_weight)


class Subgraphs(NamedTuple):
    vertices: list[list[Vertex]]  # of each; those of a path in its order
    found: Found


def require(holds: bool) -> None:
    if not holds:
        raise our_fault("a subnetwork that was found is wrong")
