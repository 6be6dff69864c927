"""A tree as plain text or LaTeX. Both read back to the same value, with nothing left in doubt."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections.abc import Sequence
from fractions import Fraction

from grader.notation.spellings import GREEK_NAMES
from grader.notation.tree import (
    Call,
    Chain,
    Decimal,
    Matrix,
    Name,
    Negation,
    Node,
    Number,
    PlusMinus,
    Power,
    Product,
    Quotient,
    Shared,
    Sum,
)

_SUM, _PRODUCT, _POWER, _ATOM = range(4)  # how tightly printed text holds together
_Printed = tuple[str, int]
_GREEK = "|".join(sorted(GREEK_NAMES, key=len, reverse=True))
_LATEX_FUNCTIONS = frozenset(["sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh", "det"])


class _Printer(ABC):
    plus_minus: str

    def show(self, node: Node, at_least: int = _SUM) -> str:
        text, strength = self._print(node)
        return text if strength >= at_least else self.bracketed(text)

    def _print(self, node: Node) -> _Printed:
        match node:
            case Number(value):
                return self._number(value)
            case Decimal(text):
                return self.decimal(text)
            case Name(name):
                return self.name(name), _ATOM
            case Product(factors):
                return self.product(factors), _PRODUCT
            case Call(function, arguments):
                return self.call(function, arguments)
            case Negation(operand):
                return "-" + self.show(operand, _PRODUCT), _SUM
            case Sum(terms):
                return self.show(terms[0], _SUM + (type(terms[0]) is Sum)) + "".join(
                    map(self._later_term, terms[1:])
                ), _SUM
            case Quotient(numerator, denominator):
                return self.quotient(numerator, denominator), _PRODUCT
            case Power(base, exponent):
                return self.show(base, _ATOM) + self.raised(exponent), _POWER
            case Matrix(rows):
                return self.matrix([[self.show(cell) for cell in row] for row in rows]), _ATOM
            case PlusMinus(operand):
                return self.plus_minus + self.show(operand, _PRODUCT), _SUM
            case Chain(members):
                return " = ".join(map(self.show, members)), _SUM
            case Shared(operand):
                return self._print(operand)
        raise TypeError(f"not a tree: {node!r}")

    def _number(self, value: int | Fraction) -> _Printed:
        if value < 0:
            return self._print(Negation(Number(-value)))
        if value.denominator != 1:
            return self._print(Quotient(Number(value.numerator), Number(value.denominator)))
        return str(value), _ATOM

    def _later_term(self, term: Node) -> str:
        if type(term) is Negation:
            return " - " + self.show(term.operand, _PRODUCT)
        if type(term) is PlusMinus:
            return f" {self.plus_minus.strip()} " + self.show(term.operand, _PRODUCT)
        return " + " + self.show(term, _PRODUCT)

    @abstractmethod
    def bracketed(self, text: str) -> str: ...
    @abstractmethod
    def decimal(self, text: str) -> _Printed: ...
    @abstractmethod
    def name(self, name: str) -> str: ...
    @abstractmethod
    def product(self, factors: Sequence[Node]) -> str: ...
    @abstractmethod
    def quotient(self, numerator: Node, denominator: Node) -> str: ...
    @abstractmethod
    def raised(self, exponent: Node) -> str: ...
    @abstractmethod
    def call(self, function: str, arguments: Sequence[Node]) -> _Printed: ...
    @abstractmethod
    def matrix(self, rows: list[list[str]]) -> str: ...


class _Text(_Printer):
    plus_minus = "±"

    def bracketed(self, text: str) -> str:
        return f"({text})"

    def decimal(self, text: str) -> _Printed:
        return text, _ATOM

    def name(self, name: str) -> str:
        return name

    def product(self, factors: Sequence[Node]) -> str:
        return "*".join(self.show(f, _POWER if type(f) in (Quotient, Number) else _PRODUCT) for f in factors)

    def quotient(self, numerator: Node, denominator: Node) -> str:
        return f"{self.show(numerator, _PRODUCT)}/{self.show(denominator, _POWER)}"

    def raised(self, exponent: Node) -> str:
        return "^" + self.show(exponent, _ATOM)

    def call(self, function: str, arguments: Sequence[Node]) -> _Printed:
        inside = ", ".join(map(self.show, arguments))
        return (f"e^({inside})", _POWER) if function == "exp" else (f"{function}({inside})", _ATOM)

    def matrix(self, rows: list[list[str]]) -> str:
        return "[" + "; ".join(", ".join(row) for row in rows) + "]"


class _Latex(_Printer):
    plus_minus = r"\pm "

    def bracketed(self, text: str) -> str:
        tall = r"\frac" in text or r"\begin" in text or r"\int" in text
        return rf"\left({text}\right)" if tall else f"({text})"

    def decimal(self, text: str) -> _Printed:
        mantissa, _, power = text.partition("e")
        return (rf"{mantissa} \times 10^{{{int(power)}}}", _PRODUCT) if power else (text, _ATOM)

    def name(self, name: str) -> str:
        if name == "i":
            return "j"
        match = re.fullmatch(rf"({_GREEK}|[A-Za-z])([A-Za-z0-9]*)", name)
        if not match:  # only letters and digits may reach the typesetter
            return "?"
        letter = "\\" + match[1] if len(match[1]) > 1 else match[1]
        return f"{letter}_{{{match[2]}}}" if match[2] else letter

    def product(self, factors: Sequence[Node]) -> str:
        text = self.show(factors[0], _PRODUCT)
        for factor in factors[1:]:
            shown = self.show(factor, _PRODUCT)
            needs_dot = shown[0] in "0123456789." or (text[-1] in "0123456789" and shown.startswith(r"\frac"))
            needs_dot = needs_dot or (text == "1" and shown[0] in "(\\")
            text += (r" \cdot " if needs_dot else " ") + shown
        return text

    def quotient(self, numerator: Node, denominator: Node) -> str:
        return rf"\frac{{{self.show(numerator)}}}{{{self.show(denominator)}}}"

    def raised(self, exponent: Node) -> str:
        return f"^{{{self._inline(exponent)}}}"

    def _inline(self, node: Node) -> str:
        """A stacked fraction is too small to read in an exponent."""
        match node:
            case Negation(Quotient() as quotient):
                return "-" + self._inline(quotient)
            case Quotient(
                Negation() | Name() | Number() | Product() as top, Number(int()) | Name() as bottom
            ):
                return f"{self.show(top)}/{self.show(bottom, _ATOM)}"
        return self.show(node)

    def call(self, function: str, arguments: Sequence[Node]) -> _Printed:
        first = arguments[0]
        if function == "exp":
            return "e" + self.raised(first), _POWER
        if function == "inv":
            return self.show(first, _ATOM) + "^{-1}", _POWER
        if function == "transpose":
            return self.show(first, _ATOM) + r"^{\top}", _POWER
        if function == "factorial":
            return self.show(first, _ATOM) + "!", _POWER
        if function == "diff":
            return rf"\frac{{d}}{{d {self.show(arguments[1])}}} {self.show(first, _POWER)}", _SUM
        shown = [self.show(argument) for argument in arguments]
        if function == "sqrt":
            return rf"\sqrt{{{shown[0]}}}", _ATOM
        if function == "integral":
            return (
                rf"\int_{{{shown[2]}}}^{{{shown[3]}}} {self.show(first, _PRODUCT)} \, d {shown[1]}",
                _PRODUCT,
            )
        if function == "ss":
            return r", \quad ".join(
                f"{name} = {value}" for name, value in zip("ABCD", shown, strict=False)
            ), _SUM
        return self._function_name(function) + self.bracketed(", ".join(shown)), _POWER

    def _function_name(self, function: str) -> str:
        if function in _LATEX_FUNCTIONS or function in GREEK_NAMES:
            return "\\" + function
        if function == "log":
            return r"\ln"
        return (
            rf"\operatorname{{{function}}}"
            if function.islower() and function.isalpha()
            else self.name(function)
        )

    def matrix(self, rows: list[list[str]]) -> str:
        return r"\begin{bmatrix} " + r" \\ ".join(" & ".join(row) for row in rows) + r" \end{bmatrix}"


def to_text(node: Node) -> str:
    return _Text().show(node)


def to_latex(node: Node) -> str:
    return _Latex().show(node)
