"""Formulas in abstract matrices, evaluated on random matrices that commute only where declared."""

from __future__ import annotations

import hashlib
from functools import reduce

from flint import acb, acb_mat, arb

from grader.equivalence.balls import (
    PRECISIONS,
    Values,
    entrywise,
    identity,
    inverse,
    may_be_zero,
    precision,
    shape_of,
)
from grader.equivalence.errors import SizeError, UndecidedError
from grader.equivalence.precise import FUNCTIONS, value_of
from grader.equivalence.reference import EXACT
from grader.notation.tree import (
    Call,
    Decimal,
    Matrix,
    Name,
    Negation,
    Node,
    Number,
    Power,
    Product,
    Quotient,
    Sum,
)
from grader.systems import ode
from grader.systems.system import System

# Sizes for the first, second, … letter. Below 3, identities hold that fail in general.
_SIZES = ((3, 2, 4, 5), (4, 3, 2, 6), (5, 6, 3, 4))
_MAX_EVALUATIONS = 60_000
_DIFFERENCE_STEP = 2.0**-26


class _Identity:
    """A multiple of I, whose size is that of whatever it meets."""

    def __init__(self, factor: acb) -> None:
        self.factor = factor


Value = acb | acb_mat | _Identity


def varying_name(system: System) -> str | None:
    """The matrix declared as, say, `A(t)`, whose transition matrix is Phi."""
    return next((name[:-3] for name in system.abstract if name.endswith("(t)")), None)


def _random_matrix(seed: str, rows: int, columns: int) -> acb_mat:
    digest = hashlib.shake_128(seed.encode()).digest(2 * rows * columns)
    return acb_mat(
        rows,
        columns,
        [int.from_bytes(digest[i : i + 2], "big") / 32768 - 1 for i in range(0, len(digest), 2)],
    )


class World:
    """One draw of every declared matrix and symbol."""

    def __init__(self, system: System, number: int) -> None:
        self.system, self.number = system, number
        letters = dict.fromkeys(
            size for pair in system.abstract.values() for size in pair if not size.isdigit()
        )
        sizes = {letter: _SIZES[number % len(_SIZES)][i % 4] for i, letter in enumerate(letters)}
        self.shapes = {
            name: (sizes.get(rows) or int(rows), sizes.get(columns) or int(columns))
            for name, (rows, columns) in system.abstract.items()
        }
        self.symbols = {
            name: acb(value) for name, value in system.settings[number % len(system.settings)].items()
        }
        self.evaluations = 0
        self._drawn: dict[tuple[str, int], acb_mat] = {}

    def draw(self, name: str, which: int = 0) -> acb_mat:
        if (name, which) not in self._drawn:
            rows, columns = self.shapes[name]
            matrix = _random_matrix(f"{self.number} {name} {which}", rows, columns)
            for group in self.system.commuting:
                if name in group:  # polynomials in one matrix commute
                    base = _random_matrix(f"{self.number} {group}", rows, columns)
                    weights = _random_matrix(f"{self.number} {name} {which}", 1, 4).entries()
                    matrix = reduce(
                        lambda total, weight: total * base / 2 + weight, weights, acb_mat(rows, columns)
                    )
            self._drawn[name, which] = matrix
        return self._drawn[name, which]

    def value(self, node: Node) -> acb_mat:
        self.evaluations = 0
        return self._as_matrix(node, self.symbols)

    def _value(self, node: Node, at: Values) -> Value:
        self.evaluations += 1
        if self.evaluations > _MAX_EVALUATIONS:
            raise UndecidedError("it takes too long to evaluate")
        match node:
            case Number() | Decimal():
                return value_of(node, at)
            case Name(name):
                return self._name(name, at)
            case Negation(operand):
                return _times(acb(-1), self._value(operand, at))
            case Sum(terms):
                return reduce(_plus, (self._value(term, at) for term in terms))
            case Product(factors):
                return reduce(_times, (self._value(factor, at) for factor in factors))
            case Quotient(top, bottom):
                return _times(self._value(top, at), _power(self._value(bottom, at), acb(-1)))
            case Power(base, exponent):
                value = self._value(base, at)
                if exponent == Name("T") and isinstance(value, acb_mat):
                    return value.transpose()
                return _power(value, _scalar(self._value(exponent, at)))
            case Matrix([[only]]):
                return self._value(only, at)
            case Matrix(rows):
                return acb_mat([[_scalar(self._value(entry, at)) for entry in row] for row in rows])
            case Call("integral", [integrand, Name(variable), low, high]):
                start, end = (_scalar(self._value(limit, at)) for limit in (low, high))
                return _collapsed(
                    ode.integral(lambda x: self._as_matrix(integrand, {**at, variable: x}), start, end)
                )
            case Call("diff", [operand, Name(variable)]) if variable in at:
                return _collapsed(self._derivative(operand, variable, at))
            case Call(function, arguments):
                return self._call(function, [self._value(argument, at) for argument in arguments])
        raise SizeError("This is not a formula in the given matrices.")

    def _name(self, name: str, at: Values) -> Value:
        if name in at:
            return at[name]
        if name in self.shapes:
            return _collapsed(self.draw(name))
        if name in self.system.scalars:
            return value_of(self.system.scalars[name], at)
        if name in self.system.given and isinstance(grid := getattr(self.system, name), Matrix):
            return acb_mat([[value_of(entry, at) for entry in row] for row in grid.rows])
        return _Identity(acb(1)) if name == "I" else value_of(Name(name), at)

    def _as_matrix(self, node: Node, at: Values) -> acb_mat:
        found = self._value(node, at)
        if isinstance(found, _Identity):
            return (
                identity(next((rows for rows, _ in self.shapes.values()), self.system.order)) * found.factor
            )
        return found if isinstance(found, acb_mat) else acb_mat([[found]])

    def _derivative(self, operand: Node, variable: str, at: Values) -> acb_mat:
        def shifted(by: float) -> acb_mat:
            return self._as_matrix(operand, {**at, variable: at[variable] + by})

        h = _DIFFERENCE_STEP
        slope = ((shifted(h) - shifted(-h)) * 8 - shifted(2 * h) + shifted(-2 * h)) / (12 * h)
        return entrywise(lambda entry: entry + arb(0, 1e-22), slope)  # the formula's own error is near h⁴

    def _call(self, function: str, arguments: list[Value]) -> Value:
        first = arguments[0]
        if function == "Phi" or f"{function}(t)" in self.shapes:
            return self._in_time(function, [_scalar(argument) for argument in arguments])
        if function == "inv":
            return _power(first, acb(-1))
        if function == "eye":
            return _Identity(acb(1))
        if isinstance(first, _Identity):
            if function in ("exp", "transpose"):
                return _Identity(first.factor.exp() if function == "exp" else first.factor)
            first = self._as_matrix(Name("I"), {}) * first.factor
        if function == "transpose":
            return first.transpose() if isinstance(first, acb_mat) else first
        if function in ("exp", "det", "trace") and isinstance(first, acb_mat):
            result: Value = getattr(_square(first), function)()
            return result
        if function in ("det", "trace"):
            return first
        if function not in FUNCTIONS:
            raise SizeError(f"{function} has no meaning in this question.")
        return FUNCTIONS[function](*map(_scalar, arguments))

    def _in_time(self, function: str, times: list[acb]) -> acb_mat:
        """Choosing X(t) = e^{Mt} e^{Nt + Kt²} first gives A = X'X⁻¹ and Φ with no equation to solve."""
        state = varying_name(self.system)
        name = f"{state if function == 'Phi' else function}(t)"
        M, N, K = (self.draw(name, which) for which in range(3))
        t = times[0]
        if function == "Phi":

            def fundamental(time: acb) -> acb_mat:
                return (M * time).exp() * (N * time).exp() * (K * (time * time / 2)).exp()

            return fundamental(t) * inverse(fundamental(times[1] if len(times) > 1 else acb(0)))
        if len(times) > 1:
            raise SizeError(f"{function} takes one argument.")
        if function != state:
            return M + N * t.sin() + K * t * t
        inner = N + (N * t).exp() * K * t * (N * -t).exp()
        return M + (M * t).exp() * inner * (M * -t).exp()


def _collapsed(matrix: acb_mat) -> Value:
    return matrix[0, 0] if shape_of(matrix) == (1, 1) else matrix


def _scalar(value: Value) -> acb:
    if not isinstance(value, acb):
        raise SizeError("A matrix stands where a number is needed.")
    return value


def _square(matrix: acb_mat) -> acb_mat:
    if matrix.nrows() != matrix.ncols():
        raise SizeError(
            "A matrix that is not square has no inverse, power, exponential, trace or determinant."
        )
    return matrix


def _plus(left: Value, right: Value) -> Value:
    if isinstance(left, acb) and isinstance(right, acb):
        return left + right
    if isinstance(left, acb) or isinstance(right, acb):
        number, other = (left, right) if isinstance(left, acb) else (right, left)
        if _scalar(number).is_zero():
            return other
        raise SizeError("A number cannot be added to a matrix. Multiply it by I.")
    if isinstance(left, _Identity):
        return (
            _Identity(left.factor + right.factor)
            if isinstance(right, _Identity)
            else _square(right) + left.factor
        )
    if isinstance(right, _Identity):
        return _square(left) + right.factor
    if shape_of(left) != shape_of(right):
        raise SizeError("Matrices of different sizes are added.")
    return left + right


def _times(left: Value, right: Value) -> Value:
    a, b = (each.factor if isinstance(each, _Identity) else each for each in (left, right))
    if isinstance(a, acb) and isinstance(b, acb):
        return a * b if isinstance(left, acb) and isinstance(right, acb) else _Identity(a * b)
    if isinstance(a, acb_mat) and isinstance(b, acb_mat) and a.ncols() != b.nrows():
        raise SizeError("The sizes in a product do not fit. Check the order of its factors.")
    return _collapsed(a * b)  # type: ignore[arg-type]


def _power(base: Value, exponent: acb) -> Value:
    if isinstance(base, acb):
        return base**exponent
    if isinstance(base, _Identity):
        return _Identity(base.factor**exponent)
    whole = exponent.unique_fmpz() if exponent.is_exact() and abs(exponent) < 1000 else None
    if whole is None:
        raise SizeError("A matrix can be raised only to a whole number below 1000.")
    return (_square(base) if whole >= 0 else inverse(_square(base))) ** abs(int(whole))


def equal_everywhere(system: System, left: Node, right: Node) -> bool:
    """Raises SizeError if either side makes no sense for the declared sizes."""
    with precision(2 * PRECISIONS[0]):
        worlds = (World(system, number) for number in range(max(len(_SIZES), len(system.settings))))
        return all(_equal(world.value(left), world.value(right)) for world in worlds)


def _equal(left: acb_mat, right: acb_mat) -> bool:
    if shape_of(left) != shape_of(right):  # 0 stands for a zero matrix of any size
        return (1, 1) in (shape_of(left), shape_of(right)) and all(
            _is_zero(e) for e in left.entries() + right.entries()
        )
    for a, b in zip(left.entries(), right.entries(), strict=True):
        difference = a - b
        if not difference.is_finite() or difference.abs_lower() > EXACT * b.abs_upper():
            return False
        if not (difference.abs_upper() <= EXACT * b.abs_lower() or _is_zero(difference)):
            raise UndecidedError("its terms cancel too far to be evaluated")
    return True


def _is_zero(value: acb) -> bool:
    return may_be_zero(value) and bool(value.rad() < 1e-12)
