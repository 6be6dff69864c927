"""A student's grid at every sample, and its exact comparison with a reference."""

from __future__ import annotations

from functools import cached_property

import numpy as np
from flint import acb

from grader.equivalence import grids
from grader.equivalence.balls import PRECISIONS, Array, precision
from grader.equivalence.errors import UndecidedError
from grader.equivalence.precise import value_of
from grader.equivalence.quick import Estimator
from grader.equivalence.reference import EXACT, Reference
from grader.equivalence.samples import Mask, Samples
from grader.notation.tree import Decimal, Matrix, Node, walk

_ROUNDING_ERROR = 4e-15  # of doubles, relative to the size before cancelling
_VANISHING = 1e-200


class Answer:
    """Arrays have a row for each entry and a column for each sample; NaN where doubles fail."""

    def __init__(self, grid: Matrix, samples: Samples) -> None:
        self.grid = grid
        self.samples = samples
        self.entries = grids.entries(grid)
        self.values: Array = np.empty((len(self.entries), len(samples)))
        self.sizes: Array = np.empty_like(self.values)
        self._shared: dict[tuple[int, int], dict[Node, acb]] = {}
        estimator = Estimator(samples.letters)
        with np.errstate(all="raise"):
            for row, entry in enumerate(self.entries):
                try:
                    value, size = estimator.estimate(entry)
                except (FloatingPointError, OverflowError):
                    value = size = np.float64("nan")
                if value.dtype.kind == "c" and self.values.dtype.kind != "c":
                    self.values = self.values.astype(complex)
                self.values[row] = value
                self.sizes[row] = abs(value) if size is None else size

    @cached_property
    def decimals(self) -> list[list[Decimal]]:
        """The decimals in each entry."""
        return [list({n.at: n for n in walk(entry) if type(n) is Decimal}.values()) for entry in self.entries]

    def sort_samples(self, reference: Reference) -> tuple[Mask, Mask]:
        """Where doubles show that the two agree, and where they show that they differ."""
        with np.errstate(all="ignore"):
            excess = np.abs(self.values - reference.values) - reference.tolerance
            error = _ROUNDING_ERROR * self.sizes
            agree = (excess <= error) & (error <= EXACT * reference.envelope) & reference.fits_a_double
            return agree | reference.ignored, excess > EXACT * self.sizes

    def agrees_precisely(self, reference: Reference, row: int, sample: int) -> bool:
        truth = reference.balls[sample][row]
        for bits in PRECISIONS:
            with precision(bits):
                known = self._shared.setdefault((sample, bits), {})
                value = value_of(self.entries[row], self.samples.at(sample), known)
                if not value.is_finite():
                    continue
                difference = value - truth
                if difference.abs_upper() <= EXACT * truth.abs_lower():
                    return True
                if difference.abs_lower() > EXACT * truth.abs_upper():
                    return False
                settled = bits == PRECISIONS[-1] or len(self.samples) > 1
                if value.rad() <= truth.rad() or (settled and value.rad() < _VANISHING):
                    return True
        if not value.is_finite():
            return False
        raise UndecidedError("its terms cancel too far to be evaluated")
