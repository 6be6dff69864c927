"""Systems built from their solutions, in exact fractions, so that every label is known.

A = S J S⁻¹ with J in real Jordan form, and so e^{At} = S e^{Jt} S⁻¹. Nothing here uses the grader.
"""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from math import factorial
from random import Random
from typing import NamedTuple

import mpmath

WRONG_SHARE = 0.3
KINDS = ("real", "complex", "repeated")
HARD_KINDS = ("stiff", "slow", "oscillating", "singular", "nearly defective")


class Mode(NamedTuple):
    """t^power e^(rate t), times wave(frequency t) if there is a wave."""

    power: int
    rate: Fraction
    wave: str = ""
    frequency: Fraction = Fraction(0)


Entry = dict[Mode, Fraction]
Grid = list[list[Entry]]


@dataclass(frozen=True)
class Built:
    kind: str
    A: list[list[Fraction]]
    Phi: Grid
    eigenvalues: list[tuple[Fraction, Fraction]]
    x0: list[int]

    @property
    def response(self) -> Grid:
        return [[combined(list(zip(self.x0, row, strict=True)))] for row in self.Phi]

    @property
    def given(self) -> dict[str, object]:
        return {"A": [[str(entry) for entry in row] for row in self.A], "x0": self.x0}


def combined(parts: list[tuple[int, Entry]]) -> Entry:
    total: Entry = {}
    for factor, entry in parts:
        for mode, coefficient in entry.items():
            total[mode] = total.get(mode, Fraction(0)) + factor * coefficient
    return {mode: coefficient for mode, coefficient in total.items() if coefficient}


def value_at(entry: Entry, time: Fraction) -> mpmath.mpf:
    with mpmath.workdps(60):
        t = mpmath.mpf(time.numerator) / time.denominator

        def real(number: Fraction) -> mpmath.mpf:
            return mpmath.mpf(number.numerator) / number.denominator

        return mpmath.fsum(
            real(c)
            * t**m.power
            * mpmath.exp(real(m.rate) * t)
            * (getattr(mpmath, m.wave)(real(m.frequency) * t) if m.wave else 1)
            for m, c in entry.items()
        )


def _blocks(kind: str, n: int, rng: Random) -> list[tuple[Fraction, Fraction, int]]:
    """(real part, imaginary part, size); a block with an imaginary part is a pair."""
    rates = [Fraction(rate) for rate in rng.sample([-6, -5, -4, -3, -2, -1, 1, 2], n)]
    zero, first = Fraction(0), rates[0]
    special = {
        "real": [],
        "complex": [(first, Fraction(rng.randint(1, 4)), 2)],
        "repeated": [(first, zero, rng.randint(2, min(n, 3)))],
        "stiff": [(-Fraction(rng.choice([50, 317, 1000, 12345])), zero, 1)],
        "slow": [(-Fraction(1, rng.choice([70, 300, 1000, 9000])), zero, 1)],
        "oscillating": [
            (-Fraction(rng.choice([0, 1]), rng.choice([7, 30, 200])), Fraction(rng.randint(20, 400), 7), 2)
        ],
        "singular": [(zero, zero, rng.randint(1, 2))],
        "nearly defective": [(first, zero, 1), (first + Fraction(1, 10 ** rng.randint(3, 8)), zero, 1)],
    }[kind]
    used = sum(size for _, _, size in special)
    return special + [(rate, zero, 1) for rate in rates[used:]]


def build(kind: str, n: int, rng: Random) -> Built:
    A = [[Fraction(0)] * n for _ in range(n)]
    Phi: Grid = [[{} for _ in range(n)] for _ in range(n)]
    eigenvalues, at = [], 0
    blocks = _blocks(kind, n, rng)
    for rate, frequency, size in blocks:
        for i in range(at, at + size):
            A[i][i] = rate
            if frequency:
                other, sign = (i + 1, 1) if i == at else (i - 1, -1)
                A[i][other] = sign * frequency
                Phi[i][i] = {Mode(0, rate, "cos", frequency): Fraction(1)}
                Phi[i][other] = {Mode(0, rate, "sin", frequency): Fraction(sign)}
                eigenvalues.append((rate, sign * frequency))
                continue
            eigenvalues.append((rate, frequency))
            for j in range(i, at + size):
                A[i][j] = Fraction(1) if j == i + 1 else A[i][j]
                Phi[i][j] = {Mode(j - i, rate): Fraction(1, factorial(j - i))}
        at += size
    if kind == "nearly defective":
        gap = blocks[1][0] - blocks[0][0]
        A[0][1] = Fraction(1)
        Phi[0][1] = {Mode(0, blocks[1][0]): 1 / gap, Mode(0, blocks[0][0]): -1 / gap}
    for _ in range(n + 1):  # a shear and its inverse
        (i, j), factor = rng.sample(range(n), 2), rng.choice([-2, -1, -1, 1, 1, 2])
        A[i] = [a + factor * b for a, b in zip(A[i], A[j], strict=True)]
        Phi[i] = [combined([(1, a), (factor, b)]) for a, b in zip(Phi[i], Phi[j], strict=True)]
        for numbers, functions in zip(A, Phi, strict=True):
            numbers[j] -= factor * numbers[i]
            functions[j] = combined([(1, functions[j]), (-factor, functions[i])])
    return Built(kind, A, Phi, eigenvalues, [rng.choice([-2, -1, 1, 2, 3]) for _ in range(n)])


def spoiled(grid: Grid, rng: Random, change: Fraction) -> Grid:
    """One slip in one entry. Distinct modes are independent, so the result is certainly wrong."""
    grid = [[dict(entry) for entry in row] for row in grid]
    entry = rng.choice([entry for row in grid for entry in row if entry])
    mode = rng.choice(list(entry))
    coefficient = entry.pop(mode)
    slips = [
        {mode: coefficient * (1 + change)},
        {mode: -coefficient},
        {},
        {mode._replace(power=mode.power + 1): coefficient},
        {mode._replace(rate=mode.rate * (1 + change) or -change): coefficient},
        {mode: coefficient, Mode(1, Fraction(-7)): coefficient},
    ]
    if mode.wave:
        slips.append({mode._replace(frequency=mode.frequency * (1 + change)): coefficient})
    slipped = combined([(1, entry), (1, rng.choice(slips))])
    entry.clear()
    entry.update(slipped)
    return grid
