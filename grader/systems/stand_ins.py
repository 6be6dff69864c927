"""Formulas and values to use in place of true intermediate results."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from flint import acb_mat

from grader.equivalence.balls import inverse
from grader.notation.tree import Matrix, Node

Component = Literal["zero_input", "zero_state"] | None
# Where A^-1 stands in ∫e^{At} dt = A^-1 (e^{At} - I). With a wrong exponential, each way gives its own value.
Shortcut = Literal["left", "right"]


@dataclass(frozen=True)
class StandIn:
    """What replaces the result that `role` names. With `at`, it holds for that time or step alone."""

    role: str
    grid: Matrix
    at: Node | None = None
    component: Component = None


@dataclass(frozen=True)
class StandIns:
    """Of two for one result, the first counts."""

    listed: tuple[StandIn, ...] = ()
    shortcut: Shortcut | None = None

    def formula(self, role: str, component: Component = None) -> Matrix | None:
        """One that holds at every time or step."""
        return next((each.grid for each in self.of(role, component) if each.at is None), None)

    def of(self, role: str, component: Component = None) -> list[StandIn]:
        return [each for each in self.listed if each.role == role and each.component == component]

    def has_half_of(self, role: str) -> bool:
        return any(each.role == role and each.component for each in self.listed)

    def integrated(self, A: acb_mat, exponential: acb_mat) -> acb_mat:
        return inverse(A) * (exponential - 1) if self.shortcut == "left" else (exponential - 1) * inverse(A)
