"""The grammar of single operands: numbers, letters, functions, fractions and integrals."""

from __future__ import annotations

from grader.notation import spellings
from grader.notation.brackets import BracketParser
from grader.notation.conventions import Convention
from grader.notation.cursor import CLOSERS, Layout, Spaces
from grader.notation.tree import (
    ONE,
    Call,
    Decimal,
    Matrix,
    Name,
    Negation,
    Node,
    Number,
    Power,
    Quotient,
    Sum,
    product_of,
)

MAX_DIGITS = 300
_MINUS_ONE = Negation(ONE)
_NUMERIC_ROWS = frozenset(["number", "+", "-", "/", ";", "eof"])
_BARE_ARGUMENT = frozenset(["number", "name", "unknown", "\\frac", "√", "°"])


class Parser(BracketParser):
    def whole(self) -> Node:
        """Read every token. Entries with no brackets around them make a list or a matrix."""
        kinds = self.kinds
        spaces = Spaces.PART_ENTRIES if _NUMERIC_ROWS.issuperset(kinds) else Spaces.MAY_PART_ENTRIES
        rows = self.rows("eof", Layout(spaces, lines_are_rows="[" not in kinds and "begin" not in kinds))
        if self.unknown:
            raise self.unknown_letter()
        return rows[0][1][0] if len(rows) == len(rows[0][1]) == 1 else self.matrix(rows)

    def primary(self) -> Node:
        at = self.at
        kind = self.kinds[at]
        if kind == "name":
            self.at += 1
            name = self.texts[at]
            if name == "I" and "I" not in self.vocabulary.names and self.choose(Convention.CAPITAL_I):
                return Name("i")
            return Name(name)
        if kind == "number":
            if self.texts[at] == "1" and self._one_is_step():
                self.at += 1
                return Call("step", tuple(self.arguments()[:1]))
            return self.number()
        if kind in CLOSERS:
            return self.bracket()
        self.deepen()
        node = self._construct(kind)
        self.nesting -= 1
        return node

    def _construct(self, kind: str) -> Node:
        if kind == "function":
            return self._function()
        if kind == "\\frac":
            return self._derivative_operator() or self._fraction()
        if kind == "√":
            self.at += 1
            return Call("sqrt", (self.primary(),))
        if kind == "∫":
            return self._integral()
        if kind == "unknown":
            if derivative := self._derivative_operator():
                return derivative
            self.unknown.append(self.at)
            self.at += 1
            return Name(self.texts[self.at - 1])
        raise self.unexpected()

    def number(self) -> Node:
        text = self.texts[self.at]
        if len(text) > MAX_DIGITS:
            raise self.error(f"A number may have at most {MAX_DIGITS} digits.")
        if text.isdigit():
            if text[0] == "0" and len(text) > 1:
                raise self.error(f"“{text}” starts with a zero. Is a decimal point missing?")
            self.at += 1
            return Number(int(text))
        text = text.lower().replace("*^", "e")
        if len(text.partition("e")[2].lstrip("+-0")) > 3:
            raise self.error("This power of ten is out of range.")
        self.at += 1
        return Decimal(text, self.starts[self.at - 1])

    def _one_is_step(self) -> bool:
        after = self.at + 1
        return (
            self.kinds[after] in ("(", "[")
            and not self.gaps[after]
            and not self.separators[after]
            and self.texts[after + 1] in ("t", "k")
            and not self.choose(Convention.ONE_AS_STEP)
        )

    def _fraction(self) -> Node:
        self.at += 1
        numerator = self.number() if self.kinds[self.at] == "number" else self.primary()
        return Quotient(numerator, self.number() if self.kinds[self.at] == "number" else self.primary())

    def _function(self) -> Node:
        at = self.at
        name = self.texts[at]
        self.at += 1
        exponent = None
        if self.kinds[self.at] == "^":  # cos^2(t)
            self.at += 1
            negative = self.kinds[self.at] == "-"
            self.at += negative
            exponent = self.number() if self.kinds[self.at] == "number" else self.primary()
            exponent = Negation(exponent) if negative else exponent
            if exponent == _MINUS_ONE and name in ("sin", "cos", "tan"):
                name, exponent = "a" + name, None
            elif exponent == Name("T") and name in self.vocabulary.functions:
                self.unknown = [index for index in self.unknown if index < at]
                return Call("transpose", (self._call(name, at),))
        call = self._call(name, at)
        return call if exponent is None else Power(call, exponent)

    def _call(self, name: str, at: int) -> Node:
        if self.kinds[self.at] not in ("(", "[", "{"):
            if name in ("step", "delta", "integral", "mat") or name in self.vocabulary.functions:
                raise self.error(f"This needs its argument in brackets, as in {name}(t).", at)
            arguments = [self.primary() if name == "sqrt" else self._bare_argument()]
        elif name == "mat":
            return self.bracket()
        elif name == "sqrt" and self.kinds[self.at : self.at + 4] == ["[", "number", "]", "{"]:
            degree = self.arguments()[0]
            return Power(self.primary(), Quotient(ONE, degree))
        elif self.kinds[self.at] == "[" and (";" in self.separators[self.at] or name == "diag"):
            arguments = [self.bracket()]
        else:
            known = len(self.unknown)
            arguments = self.arguments()
            if name in ("binomial", "frac") and len(arguments) == 1 and self.kinds[self.at] == "{":
                arguments += self.arguments()
            if name == "integral":
                arguments = self._bind_integral(arguments, known)
        return self._apply(name, arguments, at)

    def _apply(self, name: str, arguments: list[Node], at: int) -> Node:
        least, most = (1, 2) if name in self.vocabulary.functions else spellings.ARITY.get(name, (1, 1))
        if not least <= len(arguments) <= most:
            wanted = (
                f"{least} to {most} arguments" if least < most else f"{least} argument" + "s" * (least > 1)
            )
            raise self.error(f"{name} takes {wanted}, not {len(arguments)}.", at)
        match name, arguments:
            case "frac", [top, bottom]:
                return Quotient(top, bottom)
            case "pow", [base, exponent]:
                return Power(base, exponent)
            case "vec", _:
                return Matrix(tuple((entry,) for entry in arguments))
            case "array", [only]:
                return only
            case "array", _:
                if any(type(row) is not Matrix for row in arguments):
                    raise self.error("Give the matrix as a list of rows, such as [[1, 2], [3, 4]].", at)
                return self.matrix([(at, arguments)])
            case "delta", [left, right]:
                return Call("delta", (Sum((left, Negation(right))),))
            case "step", [argument, _]:  # SymPy prints the value at zero as a second argument
                return Call("step", (argument,))
            case (("integral" | "diff"), [_, variable, *_]) if type(variable) is not Name:
                raise self.error(f"The second argument of {name} must be its variable.", at)
        return Call(name, tuple(arguments))

    def _bare_argument(self) -> Node:
        """In `sin 2t e^t` the argument is the numbers and letters up to the next function."""
        factors = [self.power()]
        while True:
            kind, text = self.kinds[self.at], self.texts[self.at]
            if kind == "/" and not self.gaps[self.at] and self.choose(Convention.ARGUMENT):
                self.at += 1
                factors = [Quotient(product_of(factors), self.power())]
                continue
            # Past the variable, a space ends it: `sin t t`, `cos t \frac12`.
            finished = self.gaps[self.at] and any(factor in (Name("t"), Name("k")) for factor in factors)
            if (
                finished
                or text == "e"
                or not (kind in _BARE_ARGUMENT or text == "sqrt")
                or not self.continues_product()
            ):
                return product_of(factors)
            if kind == self.kinds[self.at - 1] == "number":
                return product_of(factors)
            factors.append(self.power())

    def _bind_integral(self, arguments: list[Node], known: int) -> list[Node]:
        match arguments:
            case [integrand, Matrix([limits])]:  # integrate(f, (s, a, b))
                arguments = [integrand, *limits]
        if len(arguments) > 1 and type(variable := arguments[1]) is Name:
            self.unknown[known:] = [i for i in self.unknown[known:] if self.texts[i] != variable.name]
        return arguments

    def _integral(self) -> Node:
        at = self.at
        self.at += 1
        limits: dict[str, Node] = {}
        while (mark := self.kinds[self.at]) in ("_", "^") and mark not in limits:
            self.at += 1
            limits[mark] = self.number() if self.kinds[self.at] == "number" else self.primary()
        if len(limits) < 2:
            raise self.error("An integral needs both limits, as in \\int_0^t.", at)
        known, outer = len(self.unknown), self.in_integral
        self.in_integral = True
        integrand = ONE if self.at_differential() else self.sum()
        self.in_integral = outer
        if not self.at_differential():
            raise self.error("This integral needs its d, as in d\\tau.", at)
        self.at += 2
        arguments = [integrand, Name(self.texts[self.at - 1]), limits["_"], limits["^"]]
        return Call("integral", tuple(self._bind_integral(arguments, known)))

    def _derivative_operator(self) -> Node | None:
        """`d/dt X`, `\\frac{d}{dt} X` or `\\frac{dX}{dt}`; None if this is no derivative."""
        at, texts = self.at, self.texts
        if "d" in self.vocabulary.names:
            return None
        if texts[at : at + 3] == ["d", "/", "d"] and self.kinds[at + 3] == "name":
            self.at += 4
            return Call("diff", (self.term(), Name(texts[at + 3])))
        if self.kinds[at] != "\\frac" or texts[at + 1 : at + 3] != ["{", "d"]:
            return None
        self.at += 3
        operand = None if self.kinds[self.at] == "}" else self.sum()
        self.expect("}")
        self.expect("{")
        if texts[self.at] != "d" or self.kinds[self.at + 1] != "name":
            raise self.error("Write a derivative as \\frac{d}{dt}.", at)
        variable = Name(texts[self.at + 1])
        self.at += 2
        self.expect("}")
        return Call("diff", (operand or self.term(), variable))
