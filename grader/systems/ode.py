"""X' = M(t) X for any continuous M, by Gauss-Legendre collocation of order 24.

A solver in doubles could not tell a small entry from a zero one. This one works in ball
arithmetic and adds its own error estimate to each entry's radius.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from itertools import pairwise

from flint import acb, acb_mat, arb

from grader.equivalence.balls import identity, precision, shape_of
from grader.equivalence.errors import UndecidedError

MatrixFunction = Callable[[acb], acb_mat]

_STAGES = 12
_PRECISION = 160
_STEP_ERROR = 1e-24
_NEGLIGIBLE = 1e-18  # lets an integrand that cancels to nothing converge
_MAX_STEPS = 600


@cache
def _tableau() -> tuple[list[acb], list[acb], list[list[acb]]]:
    """Nodes and weights on [0, 1], and the matrix that integrates from 0 to each node."""
    with precision(2 * _PRECISION):
        pairs = [arb.legendre_p_root(_STAGES, i, weight=True) for i in range(_STAGES)]
        nodes = [acb(1 - root) / 2 for root, _ in pairs]
        powers = acb_mat([[node**j for j in range(_STAGES)] for node in nodes])
        integrals = acb_mat([[node ** (j + 1) / (j + 1) for j in range(_STAGES)] for node in nodes])
        return nodes, [acb(weight) / 2 for _, weight in pairs], (integrals * powers.inv()).mid().tolist()


def _collocation_step(function: MatrixFunction, start: acb, end: acb) -> acb_mat:
    nodes, weights, integrate = _tableau()
    width = end - start
    slopes = [(function(start + width * node) * width) for node in nodes]
    if not all(entry.is_finite() for slope in slopes for entry in slope.entries()):
        raise UndecidedError(f"the system has no finite value near t = {complex(start).real:.4g}")
    n = slopes[0].nrows()
    rows = [row for slope in slopes for row in slope.mid().tolist()]
    coupling = acb_mat(
        [[-weight * entry for weight in integrate[i // n] for entry in row] for i, row in enumerate(rows)]
    )
    stages = (coupling + 1).solve(acb_mat(rows), algorithm="approx", nonstop=True)
    combine = acb_mat([[weight if i == j else 0 for weight in weights for j in range(n)] for i in range(n)])
    return (combine * stages + 1).mid()


def _quadrature_step(function: MatrixFunction, start: acb, end: acb) -> acb_mat:
    nodes, weights, _ = _tableau()
    terms = [
        function(start + (end - start) * node) * weight for node, weight in zip(nodes, weights, strict=True)
    ]
    return (sum(terms[1:], terms[0]) * (end - start)).mid()


def _with_error(fine: acb_mat, coarse: acb_mat) -> acb_mat | None:
    """`fine` with its distance from `coarse` as radius; None if the step was too long."""
    errors = [entry.abs_upper() for entry in (fine - coarse).entries()]
    size = max(entry.abs_upper() for entry in fine.entries()) + _NEGLIGIBLE
    if not all(error <= _STEP_ERROR * size for error in errors):
        return None
    noise = size * 2.0 ** (20 - _PRECISION)
    return acb_mat(
        *shape_of(fine),
        [
            entry
            if entry.is_zero() and error.is_zero()
            else entry + acb(arb(0, error + noise), 0 if entry.imag.is_zero() else arb(0, error + noise))
            for entry, error in zip(fine.entries(), errors, strict=True)
        ],
    )


def _pieces(
    step: Callable[[acb, acb], acb_mat], join: Callable[[acb_mat, acb_mat], acb_mat], places: Sequence[acb]
) -> acb_mat:
    """Halve each interval until one step over it agrees with two, then join them in order."""
    pending = [(start, end, step(start, end)) for start, end in reversed(list(pairwise(places)))]
    total: acb_mat | None = None
    for _ in range(_MAX_STEPS):
        start, end, coarse = pending.pop()
        middle = (start + end) / 2
        first, second = step(start, middle), step(middle, end)
        piece = _with_error(join(first, second).mid(), coarse)
        if piece is None:
            pending += [(middle, end, second), (start, middle, first)]
            continue
        total = piece if total is None else join(total, piece)
        if not pending:
            return total
    raise UndecidedError("it changes too fast, or too abruptly, to be integrated")


def _places(start: acb, end: acb, jumps: Sequence[acb]) -> list[acb]:
    forward = bool(end.real > start.real)
    low, high = (start, end) if forward else (end, start)
    inside = [jump for jump in jumps if low.real < jump.real < high.real]
    return [start, *sorted(inside, key=lambda jump: complex(jump).real, reverse=not forward), end]


def integral(function: MatrixFunction, start: acb, end: acb, jumps: Sequence[acb] = ()) -> acb_mat:
    with precision(_PRECISION):
        return _pieces(
            lambda a, b: _quadrature_step(function, a, b), acb_mat.__add__, _places(start, end, jumps)
        )


class Flow:
    """The transition matrix of X' = M(t) X. It goes on from the nearest time already reached."""

    def __init__(self, function: MatrixFunction, size: int, jumps: Sequence[acb] = ()) -> None:
        self._function, self._size, self._jumps = function, size, jumps
        self._reached: dict[float, dict[float, tuple[acb, acb_mat]]] = {}

    def __call__(self, end: acb, start: acb) -> acb_mat:
        origin, target = complex(start).real, complex(end).real
        reached = self._reached.setdefault(origin, {origin: (start, identity(self._size))})
        if target not in reached:
            passed = [time for time in reached if min(origin, target) <= time <= max(origin, target)]
            time, so_far = reached[min(passed, key=lambda each: abs(each - target))]
            with precision(_PRECISION):
                onward = _pieces(
                    lambda a, b: _collocation_step(self._function, a, b),
                    lambda a, b: b * a,
                    _places(time, end, self._jumps),
                )
                reached[target] = end, onward * so_far
        return reached[target][1]
