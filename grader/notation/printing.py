"""What printing a tree takes in any notation: where brackets and signs go."""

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

SUM, PRODUCT, POWER, ATOM = range(4)  # how tightly printed text holds together
Printed = tuple[str, int]
_GREEK = "|".join(sorted(GREEK_NAMES, key=len, reverse=True))


class Printer(ABC):
    minus, plus_minus = "-", "±"
    between_terms = (" + ", " - ", " ± ")
    equals = " = "

    def show(self, node: Node, at_least: int = SUM) -> str:
        text, strength = self._print(node)
        return text if strength >= at_least else self.bracketed(text)

    def _print(self, node: Node) -> Printed:
        match node:
            case Number(value):
                return self._number(value)
            case Decimal(text):
                return self.decimal(text)
            case Name(name):
                return self.name(name), ATOM
            case Product(factors):
                return self.product(factors), PRODUCT
            case Call(function, arguments):
                return self.call(function, arguments)
            case Negation(operand):
                return self.minus + self.show(operand, PRODUCT), SUM
            case Sum(terms):
                return self.show(terms[0], SUM + (type(terms[0]) is Sum)) + "".join(
                    map(self._later_term, terms[1:])
                ), SUM
            case Quotient(numerator, denominator):
                return self.quotient(numerator, denominator), PRODUCT
            case Power(base, exponent):
                return self.power(self.show(base, ATOM), exponent), POWER
            case Matrix(rows):
                return self.matrix([[self.show(cell) for cell in row] for row in rows]), ATOM
            case PlusMinus(operand):
                return self.plus_minus + self.show(operand, PRODUCT), SUM
            case Chain(members):
                return self.equals.join(map(self.show, members)), SUM
            case Shared(operand):
                return self._print(operand)
        raise TypeError(f"not a tree: {node!r}")

    def _number(self, value: int | Fraction) -> Printed:
        if value < 0:
            return self._print(Negation(Number(-value)))
        if value.denominator != 1:
            return self._print(Quotient(Number(value.numerator), Number(value.denominator)))
        return self.decimal(str(value))

    def _later_term(self, term: Node) -> str:
        if type(term) is Negation:
            return self.between_terms[1] + self.show(term.operand, PRODUCT)
        if type(term) is PlusMinus:
            return self.between_terms[2] + self.show(term.operand, PRODUCT)
        return self.between_terms[0] + self.show(term, PRODUCT)

    @abstractmethod
    def bracketed(self, text: str) -> str: ...
    @abstractmethod
    def decimal(self, text: str) -> Printed: ...
    @abstractmethod
    def name(self, name: str) -> str: ...
    @abstractmethod
    def product(self, factors: Sequence[Node]) -> str: ...
    @abstractmethod
    def quotient(self, numerator: Node, denominator: Node) -> str: ...
    @abstractmethod
    def power(self, base: str, exponent: Node) -> str: ...
    @abstractmethod
    def call(self, function: str, arguments: Sequence[Node]) -> Printed: ...
    @abstractmethod
    def matrix(self, rows: list[list[str]]) -> str: ...


def letter_and_subscript(name: str) -> tuple[str, str]:
    """`omega0` is ("omega", "0"). Only letters and digits come back, so they are safe in any markup."""
    match = re.fullmatch(rf"({_GREEK}|[A-Za-z])([A-Za-z0-9]*)", name)
    return ("j", "") if name == "i" else (match[1], match[2]) if match else ("?", "")


def is_small_fraction(node: Node) -> bool:
    """Whether it reads better with a slash in an exponent, where a stacked fraction is tiny."""
    match node:
        case Quotient(Negation() | Name() | Number() | Product(), Number(int()) | Name()):
            return True
    return False
