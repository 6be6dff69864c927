"""The points at which an answer is compared with its reference."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from flint import acb, ctx

from grader.equivalence.balls import PRECISIONS, Values, precision
from grader.equivalence.precise import value_of
from grader.equivalence.quick import Doubles
from grader.notation.tree import Node

# A double stands for itself exactly; a tree, for an instant such as π that no double hits.
Point = Mapping[str, complex | Node]
Mask = Any  # a NumPy array of booleans, whose reductions the stubs cannot type


class Samples:
    """`nearby[i, j]` says that sample j helps to set the size of an entry around sample i.

    `elapsed` is each sample's distance from the start, where the answer is a function of time.
    """

    def __init__(
        self, points: Sequence[Point], nearby: Mask | None = None, elapsed: Sequence[float] = ()
    ) -> None:
        self.points = points
        self.nearby = np.ones((len(points), len(points)), dtype=bool) if nearby is None else nearby
        self.elapsed = np.array(elapsed, dtype=float)
        self._balls: dict[tuple[int, int], Values] = {}

    def __len__(self) -> int:
        return len(self.points)

    def at(self, index: int) -> Values:
        """One point, at the precision now in force."""
        key = index, ctx.prec
        if key not in self._balls:
            values: Values = {}
            for name, place in self.points[index].items():
                values[name] = value_of(place, values) if isinstance(place, Node) else acb(place)
            self._balls[key] = values
        return self._balls[key]

    @cached_property
    def letters(self) -> dict[str, Doubles]:
        """Each letter's values at all the points."""
        with precision(PRECISIONS[0]):
            found = {
                name: np.array([complex(self.at(i)[name]) for i in range(len(self))])
                for name in self.points[0]
            }
        return {name: values if values.imag.any() else values.real.copy() for name, values in found.items()}
