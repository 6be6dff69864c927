"""A signal written out in s or z: each entry in lowest terms, over a factored denominator."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations

from grader.equivalence import grids
from grader.notation.tree import ONE, ZERO, Matrix, Name, Node, Power, Quotient
from grader.systems.exact import trees
from grader.systems.exact.algebra import Algebra, Roots, Scalar, Table
from grader.systems.exact.signals import IMPULSE, Signal, Term
from grader.systems.exact.spectral import Spectral, collected, expanded

_MOST_ROOTS_SEARCHED = 10


class Factors:
    """Roots grouped into the factors a textbook shows: rational ones if it can, else real ones."""

    def __init__(self, algebra: Algebra, roots: Sequence[Scalar], letter: str) -> None:
        self.algebra = algebra
        self.groups = sorted(self._grouped(list(roots)), key=lambda g: (len(g), not algebra.is_zero(g[0])))
        self._trees = [
            polynomial(algebra, expanded(algebra, [(root, 1) for root in group]), letter)
            for group in self.groups
        ]

    def _grouped(self, rest: list[Scalar]) -> Iterator[list[Scalar]]:
        algebra = self.algebra
        for size in range(1, len(rest) + 1 if len(rest) <= _MOST_ROOTS_SEARCHED else 3):
            for group in combinations(rest, size):
                if algebra.is_rational(sum(group)) and all(
                    map(algebra.is_rational, expanded(algebra, [(root, 1) for root in group]))
                ):
                    yield list(group)
                    yield from self._grouped([x for x in rest if not any(x is root for root in group)])
                    return
        while rest:
            root = rest.pop(0)
            real, imaginary = algebra.parts(root)
            twins = [i for i, x in enumerate(rest) if algebra.same(x, real - algebra.i * imaginary)]
            yield [root, *map(rest.pop, twins)]

    def covering(self, roots: Roots) -> tuple[Node, Roots]:
        """The least product of the factors that has these roots, and all the roots that it has."""
        factors, covered = [], []
        for group, tree in zip(self.groups, self._trees, strict=True):
            count = max((m for root, m in roots if any(self.algebra.same(root, x) for x in group)), default=0)
            factors.append(trees.power(tree, count))
            covered += [(root, count) for root in group]
        return trees.product(*factors), covered


def polynomial(algebra: Algebra, coefficients: Sequence[Scalar], letter: str) -> Node:
    return trees.polynomial([algebra.tree(each) for each in coefficients], Name(letter))


def factored(algebra: Algebra, roots: Roots, letter: str) -> Node:
    return Factors(algebra, [root for root, _ in roots], letter).covering(roots)[0]


def pencil(spectral: Spectral, letter: str) -> Matrix:
    """sI - A."""
    algebra, n, unit = spectral.algebra, spectral.n, spectral.identity
    return grids.build(n, n, lambda i, j: polynomial(algebra, [-spectral.matrix[i, j], unit[i, j]], letter))


def partial_fractions(signal: Signal, letter: str, *, squares: bool) -> Node:
    """With `squares`, a simple complex pair is written as the transforms of a cosine and a sine."""
    algebra, terms = signal.algebra, []
    for term in signal.terms:
        real, imaginary = algebra.parts(term.pole)
        pair = [
            t
            for t in signal.terms
            if any(algebra.same(t.pole, real + algebra.i * imaginary * s) for s in (1, -1))
        ]
        if not (squares and len(pair) == 2 and pair[0].order == pair[1].order):
            below = trees.power(polynomial(algebra, [-term.pole, algebra.one], letter), term.order + 1)
            terms.append(trees.product(Quotient(ONE, below), algebra.grid(term.coefficient)))
        elif term is pair[0]:
            shifted = polynomial(algebra, [-real, algebra.one], letter)
            below = trees.total([trees.power(shifted, 2), algebra.tree(imaginary**2)])
            upper, lower = (each.coefficient for each in pair)
            for above, size in (
                (shifted, upper + lower),
                (algebra.tree(imaginary), (upper - lower) * algebra.i),
            ):
                if not algebra.vanishes(size):
                    terms.append(trees.product(Quotient(above, below), algebra.grid(size)))
    return trees.total(terms)


def transformed(
    spectral: Spectral,
    drive: Signal,
    letter: str,
    *,
    ports: tuple[Table, Table] | None = None,
    times_z: bool = False,
) -> Matrix:
    """(sI - A)^-1 times the drive's transform; or with `ports`, C times that plus D."""
    algebra = spectral.algebra
    if not algebra.knows_letters:
        signal = spectral.resolvent.convolved(drive)
        if ports:
            signal = signal.after(ports[0]) + Signal.single(algebra, ports[1], IMPULSE)
        return in_frequency(signal, letter, times_z=times_z)
    # By the adjugate, since eigenvalues that hold letters may have no closed form.
    s = algebra.letter(letter)
    determinant, adjugated = (
        sum(c * s**p for p, c in enumerate(each)) for each in spectral.determinant_and_adjugate
    )
    table = adjugated @ algebra.table(in_frequency(drive, letter, times_z=times_z)) / determinant
    return algebra.grid(ports[0] @ table + ports[1] if ports else table)


def adjugate(spectral: Spectral, letter: str) -> Matrix:
    """adj(sI - A)."""
    tables, n = spectral.determinant_and_adjugate[1], spectral.n
    return grids.build(
        n, n, lambda i, j: polynomial(spectral.algebra, [each[i, j] for each in tables], letter)
    )


def in_frequency(signal: Signal, letter: str, *, times_z: bool = False) -> Matrix:
    """With `times_z`, the z-transform of the sequence that the signal stands for."""
    algebra = signal.algebra
    poles = collected(algebra, [(term.pole, 1) for term in signal.terms])
    factors = Factors(algebra, [pole for pole, _ in poles], letter)
    delays = collected(algebra, [(term.delay, 1) for term in signal.terms if term.delay is not None])
    pieces = [
        ([term for term in signal.terms if algebra.same(term.delay, delay)], _shift(algebra, delay, letter))
        for delay in (None, *(delay for delay, _ in reversed(delays)))
    ]
    return grids.build(
        signal.shape[0],
        signal.shape[1],
        lambda i, j: trees.total(
            trees.product(_ratio(factors, terms, (i, j), letter, times_z=times_z), shift)
            for terms, shift in pieces
        ),
    )


def _shift(algebra: Algebra, delay: Scalar | None, letter: str) -> Node:
    if delay is None:
        return ONE
    back = algebra.tree(-delay)
    return Power(Name("z"), back) if letter == "z" else trees.call("exp", trees.multiple(back, Name("s")))


def _ratio(
    factors: Factors, terms: list[Term], place: tuple[int, int], letter: str, *, times_z: bool
) -> Node:
    algebra = factors.algebra
    terms = [term for term in terms if not algebra.is_zero(term.coefficient[place])]
    below, roots = factors.covering([(term.pole, term.order + 1) for term in terms])
    above = [algebra.zero] * (1 + sum(count for _, count in roots))
    for term in terms:
        others = [(root, count - (term.order + 1) * algebra.same(root, term.pole)) for root, count in roots]
        for power, each in enumerate(expanded(algebra, others)):
            above[power] += term.coefficient[place] * each
    if times_z and any(count and algebra.is_zero(root) for root, count in roots):
        below, _ = factors.covering([(root, count - algebra.is_zero(root)) for root, count in roots])
    elif times_z:
        above.insert(0, algebra.zero)
    written = [algebra.tree(each) for each in above]
    lowest = next((power for power, each in enumerate(written) if each != ZERO), 0)
    rest, common = trees.polynomial(written[lowest:], Name(letter)), trees.power(Name(letter), lowest)
    is_single = sum(each != ZERO for each in written) == 1
    return trees.quotient(trees.multiple(rest, common) if is_single else trees.product(common, rest), below)
