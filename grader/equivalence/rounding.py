"""Whether moving an entry's decimals a little accounts for its difference from the reference.

One move of each decimal must serve at every sample, so the moves are fitted (Gauss-Newton).
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from grader.equivalence.answer import Answer
from grader.equivalence.balls import PRECISIONS, Array, precision
from grader.equivalence.fitting import bounded_step
from grader.equivalence.precise import value_of
from grader.equivalence.quick import Estimator
from grader.equivalence.reference import Reference
from grader.notation import to_text
from grader.notation.tree import (
    Call,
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
_NUDGE = 1e-7
# How many times larger than the entry a term may be and still move by the whole tolerance.
_CANCELLING, _CANCELLING_LIKE_TERMS = 10, 2
# What a fit may leave unexplained, as a share of the largest relative move.
_LEFT_OVER = 0.02
_PERFECT = 1e-10
_FAR = 400  # how many times its allowed move a decimal may be off and still be found out
# For each step of a fit, how much it doubts that the curve is straight: from the start, and once close.
_WARY, _NEAR = (1, 0.2, 0.02, 0, 0), (0, 0, 0, 0)


@dataclass(frozen=True)
class Rounding:
    """A decimal may move by `relative`, or by half its last digit if it has `places` or more."""

    relative: float
    places: int = MATLAB_PLACES
    cancelling_counts: bool = False

    def move(self, decimal: Decimal) -> float:
        half_digit = decimal.last_place / 2 if decimal.places >= self.places else 0
        return max(self.relative * float(decimal.text), half_digit) * _SLACK

    @staticmethod
    def noise(values: Array) -> float:
        """What a program working in doubles may print where the truth is zero."""
        return 1e-13 * float(np.abs(np.nan_to_num(values)).max())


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
        size = abs(answer.values[row, 0])
        if (
            type(literal) is Decimal
            and reference.is_zero[row].all()
            and size <= rounding.noise(answer.values)
        ):
            return True
        return len(answer.samples) == 1 and difference <= _move_like_neighbours(answer, size, rounding)
    if not decimals:
        return False
    with np.errstate(all="ignore"):
        return _Fit(answer, row, reference, rounding).succeeds()


def _move_like_neighbours(answer: Answer, size: float, rounding: Rounding) -> float:
    """Programs drop trailing zeros: beside 0.4966, 0.01 stands for 0.0100, and beside 1.07, 2 for 2.00."""
    decimals = [decimal for each in answer.decimals for decimal in each]
    places = max((decimal.places for decimal in decimals if "e" not in decimal.text), default=0)
    by_places = 0.5 * 10.0**-places if places >= max(rounding.places, 1) else 0
    figures = max(len(decimal.text.partition("e")[0].replace(".", "").lstrip("0")) for decimal in decimals)
    by_figures = min(rounding.relative, 5 * 10.0**-figures) * size
    return max(by_places, by_figures) * _SLACK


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
        self.entry, self.rounding = answer.entries[row], rounding
        self.twins = _twins(self.entry)
        self.decimals = [decimal for decimal in answer.decimals[row] if decimal.at not in self.twins]
        self.letters = {name: values[used] for name, values in answer.samples.letters.items()}
        self.truth, self.envelope = reference.values[row, used], reference.envelope[row, used]
        self.written = np.array([float(decimal.text) for decimal in self.decimals])
        self.moves = np.array([rounding.move(decimal) for decimal in self.decimals])
        self.position: Array = np.zeros(len(self.moves))  # each decimal's move, from -1 to 1
        self.nudges = _NUDGE * np.where(self.written > 0, self.written, 1)
        self.nudged = self.written + np.vstack([0 * self.nudges, np.diag(self.nudges)])

    def _evaluate(self) -> tuple[Array, Array, Array]:
        """The entry's values and sizes with its decimals moved, and its slope along each move."""
        trials = self.nudged + self.position * self.moves
        moved = {decimal.at: trials[:, [i]] for i, decimal in enumerate(self.decimals)}
        moved |= {place: moved[twin] for place, twin in self.twins.items()}
        values, sizes = Estimator(self.letters, moved).estimate(self.entry)
        whole = len(trials), len(self.truth)
        values = np.broadcast_to(values, whole)
        size = np.abs(values[0]) if sizes is None else np.broadcast_to(sizes, whole)[0]
        return values[0], size, (values[1:] - values[0]).T * (self.moves / self.nudges)

    def succeeds(self) -> bool:
        try:
            values, size, slopes = self._evaluate()
        except OverflowError:
            return False
        if not (np.isfinite(slopes).all() and np.isfinite(size).all()):
            return False
        relative = np.where(self.written > 0, self.moves / self.written, 1)
        if not self.rounding.cancelling_counts:
            share = self._share_of_move_earned(size, slopes / relative)
            self.moves, slopes = self.moves * share, slopes * share
        self.state = values, size, slopes
        if len(self.truth) == 1:
            return self._reaches(1e-6, _WARY)
        if not self._reaches(_LEFT_OVER * max(min(relative.max(), self.rounding.relative), 1e-5), _WARY):
            return False
        return self._reaches(_PERFECT, _NEAR) or not self._fits_far_better_beyond_bounds()

    def _fits_far_better_beyond_bounds(self) -> bool:
        """Then what is left over is no whole number standing for a rounded one, but a wrong decimal."""
        values, size, _ = self.state
        left_over = (np.abs(values - self.truth) / self._allowed(1, size)).max()
        self._widen_bounds(_FAR)
        if not self._reaches(left_over / 30, _NEAR * 3):
            return False
        self._widen_bounds(1 / _FAR)  # the first fit may only have been slow to settle
        return not self._reaches(left_over / 10, _NEAR * 3)

    def _widen_bounds(self, factor: float) -> None:
        self.moves, self.position = self.moves * factor, np.clip(self.position / factor, -1, 1)
        self.state = self._evaluate()

    def _allowed(self, left_over: float, size: Array) -> Array:
        scale = np.maximum(size, np.abs(self.truth)) + 1e-300
        allowed: Array = left_over * np.minimum(scale, _CANCELLING * self.envelope) + 1e-12 * scale
        return allowed

    def _reaches(self, left_over: float, trusts: Sequence[float]) -> bool:
        """Move the decimals within their bounds until no more than `left_over` is unexplained."""
        for trust in (*trusts, None):
            values, size, slopes = self.state
            misfit, allowed = values - self.truth, self._allowed(left_over, size)
            if (np.abs(misfit) <= allowed).all():
                return True
            scale = np.maximum(size, np.abs(self.truth)) + 1e-300
            # How far the moves can take the entry. It never falls, though a wave's slope does at a crest.
            reach = np.maximum.accumulate(np.abs(slopes).sum(axis=1) / scale)
            if trust is None or ((np.abs(misfit) > 3 * reach * scale + allowed) & (reach < 0.05)).any():
                break
            # Late samples, where a moved rate bends the curve most, are trusted last.
            weight = 1 / (allowed + (trust * reach) ** 2 * scale)
            if not np.isfinite(weight * reach * misfit).all():
                break
            self.position = bounded_step(slopes * weight[:, None], misfit * weight, self.position)
            self.state = self._evaluate()
        return False

    def _share_of_move_earned(self, size: Array, terms: Array) -> Array:
        """Terms that cancel buy no tolerance: scale down the move of any that dwarfs the entry."""
        if not any(type(node) is Sum for node in walk(self.entry)):
            return np.ones(len(self.moves))
        times_larger = np.column_stack([size, np.abs(terms)]) / (self.envelope[:, None] + 1e-300)
        alike = _has_like_terms(self.entry)
        # Unlike terms may all but cancel at a sample or two by chance, where a wave crosses zero.
        worst = np.sort(times_larger, axis=0)[-1 if alike or len(size) < 8 else -3]
        excess = np.minimum(worst[0], worst[1:])
        limit = _CANCELLING_LIKE_TERMS if alike else _CANCELLING
        share: Array = np.minimum(1, limit / np.maximum(excess, 1e-300))
        return share


def _twins(entry: Node) -> dict[int, int]:
    """In a cos ωt + b sin ωt, one number is written twice. Moved apart, the two could mimic a decay."""
    waves: dict[str, dict[Call, None]] = defaultdict(dict)
    for node in walk(entry):
        if type(node) is Call and node.function in ("sin", "cos"):
            waves[to_text(node.arguments[0])][node] = None
    twins: dict[int, int] = {}
    for calls in waves.values():
        if sorted(call.function for call in calls) == ["cos", "sin"]:
            first, second = ([node.at for node in walk(call) if type(node) is Decimal] for call in calls)
            twins.update(zip(first, second, strict=False))
    return {place: twin for place, twin in twins.items() if twin not in twins}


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
