"""Whether moving an entry's decimals a little accounts for its difference from the reference.

One move of each decimal must serve at every sample, so the moves are fitted (Gauss-Newton).
"""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass

import numpy as np

from grader.equivalence.answer import Answer
from grader.equivalence.balls import PRECISIONS, Array, precision
from grader.equivalence.fitting import bounded_step
from grader.equivalence.precise import value_of
from grader.equivalence.quick import Estimator
from grader.equivalence.reference import Reference
from grader.notation.tree import (
    Decimal,
    Negation,
    Node,
    Number,
    Product,
    Quotient,
    Shared,
    Sum,
    names_in,
    walk,
)

MATLAB_PLACES = 4
_SLACK = 1 + 1e-7  # so that a tie, such as 0.125 written 0.13, counts as rounding
_NUDGE = 1e-4
# How many times larger than the entry a term may be and still move by the whole tolerance.
_CANCELLING, _CANCELLING_LIKE_TERMS = 10, 2
# What a fit may leave unexplained, as a share of the largest relative move.
_LEFT_OVER = 0.02
_TRUST = (1, 0.2, 0.02, 0, 0, 0)


@dataclass(frozen=True)
class Rounding:
    """A decimal may move by `relative`, or by half its last digit if it has `places` or more."""

    relative: float
    places: int = MATLAB_PLACES
    cancelling_counts: bool = False

    def move(self, decimal: Decimal) -> float:
        half_digit = decimal.last_place / 2 if decimal.places >= self.places else 0
        return max(self.relative * float(decimal.text), half_digit) * _SLACK


EVERY_DIGIT = Rounding(0, places=0)


def rounding_explains(answer: Answer, row: int, reference: Reference, rounding: Rounding) -> bool:
    entry, decimals = answer.entries[row], answer.decimals[row]
    used = reference.fits_a_double[row] & ~reference.ignored
    literal = entry.operand if type(entry) is Negation else entry
    if not used.any():
        return bool(decimals) and _explained_beyond_doubles(answer, row, reference, rounding)
    if type(literal) in (Number, Decimal):
        difference = np.abs(answer.values[row] - reference.values[row])[used].max()
        if type(literal) is Decimal and difference <= rounding.move(literal) and _is_constant(reference, row):
            return True
        # Among entries written to four places, 1 and 0.01 stand for 1.0000 and 0.0100.
        places = max((d.places for each in answer.decimals for d in each if "e" not in d.text), default=0)
        return (
            len(answer.samples) == 1
            and places >= max(rounding.places, 1)
            and difference <= 0.5 * 10.0**-places * _SLACK
        )
    if not decimals:
        return False
    with np.errstate(all="ignore"):
        return _Fit(answer, row, reference, rounding).succeeds()


def _is_constant(reference: Reference, row: int) -> bool:
    values = reference.values[row, ~reference.ignored]
    return bool(np.abs(values - values[0]).max() <= 1e-4 * np.abs(values[0]))


def _explained_beyond_doubles(answer: Answer, row: int, reference: Reference, rounding: Rounding) -> bool:
    with precision(PRECISIONS[0]):
        return all(
            abs(value_of(answer.entries[row], answer.samples.at(i)) / truth[row] - 1) < rounding.relative
            for i, truth in enumerate(reference.balls)
        )


class _Fit:
    def __init__(self, answer: Answer, row: int, reference: Reference, rounding: Rounding) -> None:
        used = reference.fits_a_double[row] & ~reference.ignored
        self.entry, self.decimals, self.rounding = answer.entries[row], answer.decimals[row], rounding
        self.letters = {name: values[used] for name, values in answer.samples.letters.items()}
        self.truth, self.envelope = reference.values[row, used], reference.envelope[row, used]
        self.written = np.array([float(decimal.text) for decimal in self.decimals])
        self.moves = np.array([rounding.move(decimal) for decimal in self.decimals])
        self.nudges = np.vstack([np.zeros(len(self.moves)), _NUDGE * np.eye(len(self.moves))])

    def _evaluate(self, position: Array) -> tuple[Array, Array, Array]:
        """The entry's values and sizes with its decimals moved, and its slope along each move."""
        trials = self.written + (position + self.nudges) * self.moves
        moved = {decimal.at: trials[:, [i]] for i, decimal in enumerate(self.decimals)}
        values, sizes = Estimator(self.letters, moved).estimate(self.entry)
        whole = len(trials), len(self.truth)
        values = np.broadcast_to(values, whole)
        size = np.abs(values[0]) if sizes is None else np.broadcast_to(sizes, whole)[0]
        return values[0], size, (values[1:] - values[0]).T / _NUDGE

    def succeeds(self) -> bool:
        position: Array = np.zeros(len(self.moves))
        try:
            values, size, slopes = self._evaluate(position)
        except OverflowError:
            return False
        if not (np.isfinite(slopes).all() and np.isfinite(size).all()):
            return False
        relative = np.where(self.written > 0, self.moves / self.written, 1)
        if not self.rounding.cancelling_counts:
            share = self._share_of_move_earned(size, slopes / relative)
            self.moves, slopes = self.moves * share, slopes * share
        left_over = (
            1e-6
            if len(self.truth) == 1
            else _LEFT_OVER * max(min(relative.max(), self.rounding.relative), 1e-5)
        )
        for trust in _TRUST:
            scale = np.maximum(size, np.abs(self.truth)) + 1e-300
            allowed = left_over * np.minimum(scale, _CANCELLING * self.envelope) + 1e-12 * scale
            misfit = values - self.truth
            if (np.abs(misfit) <= allowed).all():
                return True
            # Late samples, where a moved rate bends the curve most, are trusted last.
            reach = np.abs(slopes).sum(axis=1)
            weight = 1 / (allowed + (trust * reach / scale) ** 2 * scale)
            if ((np.abs(misfit) > 3 * reach + allowed) & (reach < 0.2 * scale)).any() or not np.isfinite(
                weight * reach
            ).all():
                return False
            position = bounded_step(slopes * weight[:, None], misfit * weight, position)
            values, size, slopes = self._evaluate(position)
            if not np.isfinite(slopes).all():
                return False
        return False

    def _share_of_move_earned(self, size: Array, terms: Array) -> Array:
        """Terms that cancel buy no tolerance: scale down the move of any that dwarfs the entry."""
        if not any(type(node) is Sum for node in walk(self.entry)):
            return np.ones(len(self.moves))
        envelope = self.envelope + 1e-300
        excess = np.minimum((size / envelope).max(), (np.abs(terms) / envelope[:, None]).max(axis=0))
        limit = _CANCELLING_LIKE_TERMS if _has_like_terms(self.entry) else _CANCELLING
        share: Array = np.minimum(1, limit / np.maximum(excess, 1e-300))
        return share


def _has_like_terms(entry: Node) -> bool:
    for node in walk(entry):
        if type(node) is Sum:
            rounded = [any(type(each) is Decimal for each in walk(term)) for term in node.terms]
            kinds = [frozenset(Counter(_varying_factors(term)).items()) for term in node.terms]
            if any(
                is_rounded and kinds.count(kind) > 1 for kind, is_rounded in zip(kinds, rounded, strict=True)
            ):
                return True
    return False


def _varying_factors(term: Node) -> list[Node]:
    match term:
        case Negation(operand) | Shared(operand):
            return _varying_factors(operand)
        case Product(factors):
            return [each for factor in factors for each in _varying_factors(factor)]
        case Quotient(top, bottom) if not _varying_factors(bottom):
            return _varying_factors(top)
    return [term] if names_in(term) - {"e", "pi"} else []
