"""The grammar of sums, products and powers.

sum     = [sign] term {sign term}
term    = signed {("*" | "/" | nothing) signed}
power   = primary {"^" exponent | "!" | "'" | "°"}
"""

from __future__ import annotations

from abc import ABC, abstractmethod

from grader.notation.conventions import Convention
from grader.notation.cursor import Cursor
from grader.notation.tree import (
    Call,
    Matrix,
    Name,
    Negation,
    Node,
    Number,
    PlusMinus,
    Power,
    Product,
    Quotient,
    Sum,
    product_of,
    walk,
)

SIGNS = frozenset("+-±∓")
OPERAND_STARTS = frozenset(
    ["number", "name", "unknown", "function", "(", "[", "{", "begin", "\\frac", "√", "∫"]
)
_POSTFIXES = frozenset(["^", ".^", "!", "'", "°"])
_E = Name("e")
_DEGREE = Quotient(Name("pi"), Number(180))


def _signed(sign: str, operand: Node) -> Node:
    if sign == "+":
        return operand
    if sign == "-":
        return Negation(operand)
    return PlusMinus(operand if sign == "±" else Negation(operand))


class OperatorParser(Cursor, ABC):
    in_integral = False

    @abstractmethod
    def primary(self) -> Node: ...

    @abstractmethod
    def number(self) -> Node: ...

    def sum(self) -> Node:
        kinds = self.kinds
        sign = kinds[self.at]
        if sign in SIGNS:
            self.at += 1
            first = _signed(sign, self.term())
        else:
            first = self.term()
        if kinds[self.at] not in SIGNS:
            return first
        terms = [first]
        while (sign := kinds[self.at]) in SIGNS and not (self.gaps[self.at] and self.gap_ends_entry()):
            self.at += 1
            if sign == "+" and kinds[self.at] == "/" and kinds[self.at + 1] == "-":
                sign, self.at = "±", self.at + 2
            terms.append(_signed(sign, self.term()))
        return Sum(tuple(terms)) if len(terms) > 1 else first

    def term(self) -> Node:
        kinds = self.kinds
        factors = [self.power()]
        while True:
            kind = kinds[self.at]
            if kind == "*":
                self.at += 1
                factors.append(self.power())
            elif kind == "/":
                self.at += 1
                factors = [Quotient(product_of(factors), self._divisor())]
            elif kind in OPERAND_STARTS and self.continues_product():
                self._juxtapose(factors)
            elif kind == ".*":
                self.at += 1
                factors.append(self.power())
                if sum(any(type(n) is Matrix for n in walk(f)) for f in factors) > 1:
                    raise self.error("An entry-by-entry product of matrices is not read. Multiply it out.")
            else:
                return factors[0] if len(factors) == 1 else Product(tuple(factors))

    def continues_product(self) -> bool:
        if self.gaps[self.at] and self.gap_ends_entry():
            return False
        return not (self.in_integral and self.at_differential())

    def at_differential(self) -> bool:
        return self.texts[self.at] == "d" and self.kinds[self.at + 1] in ("name", "unknown")

    def _juxtapose(self, factors: list[Node]) -> None:
        at, previous = self.at, factors[-1]
        kind = self.kinds[at]
        after_number = self.kinds[at - 1] == "number" and type(previous) not in (Power, Call)
        if kind == "number" and after_number and self.kinds[at + 1] != "^":
            raise self.error("Two numbers stand side by side. Put a comma or a sign between them.")
        factor = self.power()
        if (
            kind == "["
            and self.kinds[at - 1] == "]"
            and type(previous) is Matrix
            and type(factor) is Matrix
            and len(factor.rows) == 1
            and len(factor.rows[0]) == len(previous.rows[0])
            and not self.choose(Convention.ADJACENT_ROWS)
        ):
            factors[-1] = Matrix(previous.rows + factor.rows)
        else:
            factors.append(factor)

    def _divisor(self) -> Node:
        factors = [self.power()]
        while (
            self.kinds[self.at] in ("name", "function", "(", "√")
            # A space ends the divisor, except between brackets: 1/(s+1) (s+2).
            and (not self.gaps[self.at] or self.kinds[self.at - 1 : self.at + 1] == [")", "("])
            and self.continues_product()
            and self.choose(Convention.DIVISOR)
        ):
            factors.append(self.power())
        return product_of(factors)

    def power(self) -> Node:
        kinds = self.kinds
        if (sign := kinds[self.at]) in SIGNS:
            self.at += 1
            self.deepen()
            operand = self.power()
            self.nesting -= 1
            return _signed(sign, operand)
        node = self.primary()
        while (kind := kinds[self.at]) in _POSTFIXES:
            self.at += 1
            if kind == "!":
                node = Call("factorial", (node,))
            elif kind == "'":
                node = Call("transpose", (node,))
            elif kind == "°" or self._take_raised("°"):
                node = Product((node, _DEGREE))
            elif node == _E:
                node = Call("exp", (self.exponent(of_e=True),))
            elif kind == ".^" and type(node) is Matrix:
                raise self.error("An entry-by-entry power of a matrix is not read. Write out each entry.")
            elif "T" not in self.vocabulary.names and self._take_raised("T"):
                node = Call("transpose", (node,))
            else:
                node = Power(node, self.exponent(of_e=False))
        return node

    def _take_raised(self, mark: str) -> bool:
        """Step over `T` or `{T}` after a caret."""
        for spelling in ([mark], ["{", mark, "}"], ["(", mark, ")"]):
            found = self.kinds if mark == "°" else self.texts
            if found[self.at : self.at + len(spelling)] == spelling:
                self.at += len(spelling)
                return True
        return False

    def exponent(self, *, of_e: bool) -> Node:
        self.deepen()
        kind = self.kinds[self.at]
        if kind in SIGNS:
            self.at += 1
            node = _signed(kind, self.exponent(of_e=of_e))
        else:
            node = self.number() if kind == "number" else self.primary()
            if self.kinds[self.at] == "^":
                self.at += 1
                inner = self.exponent(of_e=node == _E)
                node = Call("exp", (inner,)) if node == _E else Power(node, inner)
            if kind in ("number", "name", "unknown"):
                node = self._rest_of_bare_exponent(node, of_e=of_e)
        self.nesting -= 1
        return node

    def _rest_of_bare_exponent(self, first: Node, *, of_e: bool) -> Node:
        """What follows `e^-2` with no space may belong to the exponent."""
        factors = [first]
        while not self.gaps[self.at] and not (self.in_integral and self.at_differential()):
            kind = self.kinds[self.at]
            is_letter = kind in ("name", "unknown", "number") and self.texts[self.at] != "e"
            is_fraction = (
                kind == "/" and self.kinds[self.at + 1] in ("number", "name") and not self.gaps[self.at + 1]
            )
            if is_letter and (
                self.choose(Convention.EXPONENT_OF_E) != 1 if of_e else self.choose(Convention.EXPONENT)
            ):
                factors.append(self.power())
            elif of_e and (is_fraction or kind == "(") and self.choose(Convention.EXPONENT_OF_E) == 2:
                self.at += is_fraction
                following = self.primary()
                factors = [Quotient(product_of(factors), following)] if is_fraction else [*factors, following]
            else:
                break
        return product_of(factors)
