"""Constructed solutions typed out in each notation, and rewritten without changing their value."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from random import Random

from benchmarks.construction import Entry, Grid, Mode

_RAISED = str.maketrans("0123456789-t", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻ᵗ")


@dataclass(frozen=True)
class Notation:
    matrix: str  # around all rows
    row: str
    between_entries: str
    between_rows: str
    times: str
    exponential: str
    call: str = "{0}({1})"
    fraction: str = "({}/{})"
    power: str = "t^{}"
    signs: tuple[str, str] = (" + ", " - ")
    imaginary: str = "j"


NOTATIONS = {
    "typed": Notation("[{}]", "{}", ", ", ";\n ", "", "e^({})"),
    "matlab": Notation("[{}]", "{}", " ", "; ", "*", "exp({})", signs=("+", "-"), imaginary="1i"),
    "sympy": Notation(
        "Matrix([{}])", "[{}]", ", ", ", ", "*", "exp({})", fraction="{}/{}", power="t**{}", imaginary="I"
    ),
    "numpy": Notation(
        "np.array([{}])", "[{}]", ", ", ",\n", "*", "np.exp({})", "np.{0}({1})", power="t**{}", imaginary="1j"
    ),
    "latex": Notation(
        r"\begin{{bmatrix}} {} \end{{bmatrix}}",
        "{}",
        " & ",
        r" \\ ",
        " ",
        "e^{{{}}}",
        r"\{0}({1})",
        r"\frac{{{}}}{{{}}}",
        "t^{{{}}}",
    ),
    "mathematica": Notation("{{{}}}", "{{{}}}", ", ", ", ", " ", "E^({})", "{2}[{1}]", imaginary="I"),
    "maxima": Notation("matrix({})", "[{}]", ",", ",", "*", "%e^({})", signs=("+", "-"), imaginary="%i"),
    "typst": Notation("mat({})", "{}", ", ", "; ", " ", "e^({})", fraction="frac({}, {})"),
    "unicode": Notation("[{}]", "{}", ", ", "; ", "·", "e^({})", signs=(" + ", " − ")),
}


class Speller:
    """`digits` rounds whatever is not a whole number; `time` puts a number in place of t."""

    def __init__(
        self,
        notation: str,
        rng: Random,
        *,
        digits: int = 0,
        rewrite: bool = False,
        time: Fraction | None = None,
    ) -> None:
        self.name, self.notation = notation, NOTATIONS[notation]
        self.rng, self.digits, self.rewrite, self.time = rng, digits, rewrite, time
        self.factor = False  # whether to take each exponential out of the terms that share it
        self.padding = ""  # blanks before the first entry

    def matrix(self, grid: Grid) -> str:
        return self.rows([[self.entry(entry) for entry in row] for row in grid])

    def rows(self, rows: list[list[str]]) -> str:
        notation = self.notation
        rows = [[self.padding + rows[0][0], *rows[0][1:]], *rows[1:]]
        return notation.matrix.format(
            notation.between_rows.join(
                notation.row.format(notation.between_entries.join(row)) for row in rows
            )
        )

    def entry(self, entry: Entry) -> str:
        terms = list(entry.items())
        if self.rewrite and terms and not self.digits and self.rng.random() < 0.2:
            mode, coefficient = terms.pop()
            share = Fraction(self.rng.randint(1, 999))
            terms += [(mode, coefficient + share), (mode, -share)]
        self.rng.shuffle(terms)
        rates = [mode.rate for mode, _ in terms]
        if self.factor and (rate := next((rate for rate in rates if rate and rates.count(rate) > 1), None)):
            inside = self._sum(
                [(mode._replace(rate=Fraction(0)), c) for mode, c in terms if mode.rate == rate]
            )
            start = f"{self._exponential(rate)}{self.notation.times}({inside})"
            return self._sum([term for term in terms if term[0].rate != rate], start)
        return self._sum(terms)

    def _sum(self, terms: list[tuple[Mode, Fraction]], text: str = "") -> str:
        for mode, coefficient in terms:
            text += self.notation.signs[coefficient < 0] if text else "-" * (coefficient < 0)
            text += self._term(abs(coefficient), mode)
        return text or "0"

    def _number(self, value: Fraction) -> str:
        if value.denominator == 1:
            return str(value)
        if self.digits:
            return f"{float(value):#.{self.digits}g}"
        return self.notation.fraction.format(value.numerator, value.denominator)

    def _linear(self, slope: Fraction) -> str:
        if self.time is not None:
            return "-" * (slope < 0) + self._number(abs(slope) * self.time)
        return "-" * (slope < 0) + (
            "t" if abs(slope) == 1 else self._number(abs(slope)) + self.notation.times + "t"
        )

    def _call(self, function: str, argument: str) -> str:
        return self.notation.call.format(function, argument, function.title())

    def _exponential(self, rate: Fraction) -> str:
        exponent, chance = self._linear(rate), self.rng.random() if self.rewrite and not self.digits else 1
        if chance < 0.08:
            size = self._linear(abs(rate))
            return f"({self._call('cosh', size)}{self.notation.signs[rate < 0]}{self._call('sinh', size)})"
        if chance < 0.16:
            return f"(1/{self.notation.exponential.format(self._linear(-rate))})"
        if self.name == "unicode" and rate.denominator == 1 and self.time is None:
            return "e" + exponent.replace("·", "").translate(_RAISED)
        return self.notation.exponential.format(exponent)

    def _wave(self, mode: Mode) -> str:
        angle = self._linear(mode.frequency)
        if mode.wave == "cos" and self.rewrite and not self.digits and self.rng.random() < 0.15:
            turn = f"{self.notation.imaginary}*{angle}"
            return "(({}+{})/2)".format(*map(self.notation.exponential.format, (turn, f"-{turn}")))
        return self._call(mode.wave, angle)

    def _term(self, size: Fraction, mode: Mode) -> str:
        factors = []
        if self.time is not None:
            size *= self.time**mode.power
        elif mode.power:
            factors.append("t" if mode.power == 1 else self.notation.power.format(mode.power))
        if mode.rate:
            factors.append(self._exponential(mode.rate))
        if mode.wave:
            factors.append(self._wave(mode))
        self.rng.shuffle(factors)
        return self.notation.times.join([self._number(size)] * (size != 1 or not factors) + factors)
