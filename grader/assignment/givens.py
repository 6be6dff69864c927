"""The text of a problem's givens, read into a system."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping

from grader.assignment.errors import SpecError
from grader.assignment.schema import EquationSpec, ProblemSpec
from grader.equivalence import grids
from grader.equivalence.balls import PRECISIONS, precision, to_complex
from grader.equivalence.entries import Scope, grid_of
from grader.equivalence.errors import RestatedError, SizeError
from grader.equivalence.precise import value_of
from grader.files.yaml_data import Place
from grader.notation import NotationError, Reading, Vocabulary, canonical_name, read, readings
from grader.notation.tree import Decimal, Matrix, Name, Node, Number, children, names_in, with_children
from grader.systems.derivation import completed
from grader.systems.errors import GivenError
from grader.systems.system import System

# The variables that each matrix may depend on.
_CLOCKS = {
    "A": ("t",), "B": ("t",), "C": ("t", "k"), "D": ("t", "k"), "Ad": ("k",), "Bd": ("k",), "x0": (),
    "u": ("t", "k"), "u_samples": (), "Phi": ("t", "t0"), "P": ("t",),
}  # fmt: skip
_ALIASES = {"k": ("n",), "t0": ("tau",)}
_LETTER = re.compile(r"[A-Za-z]+[0-9]*")
_RESERVED = ("e", "pi", "I")
_PERIOD_RANGE = (0.2, 1.5)
_MAX_FIRST_STEP = 1000


def exact(node: Node) -> Node:
    """Decimals in the givens are exact."""
    if type(node) is Decimal:
        value = node.value
        return Number(value.numerator if value.denominator == 1 else value)
    return with_children(node, [exact(child) for child in children(node)])


def letter(written: str, place: Place) -> str:
    name = canonical_name(written)
    if not _LETTER.fullmatch(name) or name in _RESERVED:
        raise SpecError(
            place,
            f"“{written}” cannot be a name here; use letters, then any digits, other "
            f"than {', '.join(_RESERVED)}",
        )
    return name


def number_of(node: Node) -> complex:
    with precision(PRECISIONS[0]):
        return to_complex(value_of(node, {}))


def _shape(tree: Node) -> tuple[int, int] | None:
    return grids.shape(tree) if type(tree) is Matrix else None


class GivenReader:
    """Reads one problem's maths, with its symbols, drawn values and given numbers in scope."""

    def __init__(self, symbols: Iterable[str] = (), drawn: Mapping[str, Node] | None = None) -> None:
        self.symbols = set(symbols)
        self.drawn = dict(drawn or {})
        self.scalars = {name: exact(value) for name, value in self.drawn.items() if type(value) is not Matrix}
        self._texts: dict[Place, tuple[str, Vocabulary]] = {}
        self.shown: dict[str, Node] = {}  # each given as written, for the problem's statement

    def tree(self, text: str, place: Place, clocks: Iterable[str] = ()) -> Node:
        aliases = {alias: clock for clock in clocks for alias in _ALIASES.get(clock, ())}
        vocabulary = Vocabulary({*clocks, *self.symbols, *self.drawn, *self.scalars}, aliases=aliases)
        self._texts[place] = text, vocabulary
        try:
            tree = read(text, vocabulary)
        except NotationError as error:
            message = error.message.replace(
                "This answer may use", "Declare it under symbols. Here you may use"
            )
            message = message.replace(
                "This answer needs numbers only.", "Declare it under symbols, or give a number."
            )
            raise SpecError(place, f"{place[-1]} cannot be read. {message}") from error
        return grids.substitute(tree, self.drawn)

    def ambiguities(self) -> Iterator[tuple[Place, Node, Node]]:
        """Givens such as `1/2t`: where, the reading taken, and another of the same shape."""
        for place, (text, vocabulary) in self._texts.items():
            taken, *others = (each.tree for each in readings(text, vocabulary) if isinstance(each, Reading))
            for other in others:
                if _shape(other) == _shape(taken) and "I" not in names_in(taken):
                    yield place, taken, other
                    break

    def grid(self, text: str, place: Place, clocks: tuple[str, ...] = (), size: int = 1) -> Matrix:
        tree = self.tree(text, place, clocks)
        scalars = {
            name: value
            for name, value in self.scalars.items()
            if name not in clocks and name not in self.symbols
        }
        try:
            grid = grid_of(exact(tree), Scope(size=size, scalars=scalars))
        except RestatedError as error:
            raise SpecError(place, f"{place[-1]} holds {error}; write out its entries") from error
        except SizeError as error:
            raise SpecError(place, f"{place[-1]} cannot be used. {error}") from error
        if place[0] == "given" and len(place) == 2:
            self.shown[str(place[1])] = tree
        return grid

    def scalar(self, text: str, place: Place) -> Node:
        grid = self.grid(text, place)
        if grids.shape(grid) != (1, 1):
            raise SpecError(place, f"{place[-1]} must be one number, not a list")
        return grid.rows[0][0]

    def whole_number(self, text: str, place: Place, low: int, high: int) -> int:
        node = self.scalar(text, place)
        value = complex("nan") if names_in(node) & self.symbols else number_of(node)
        if value.imag or not low <= value.real <= high or value.real % 1:
            raise SpecError(place, f"{place[-1]} must be a whole number from {low:,} to {high:,}")
        return int(value.real)


def _symbols(spec: ProblemSpec) -> dict[str, tuple[float, float]]:
    ranges = {}
    for written, bounds in spec.symbols.items():
        place = ("symbols", written)
        low, high = (number_of(GivenReader().scalar(bound, place)) for bound in bounds)
        if low.imag or high.imag or not -1e100 < low.real < high.real < 1e100:
            raise SpecError(place, f"the range of {written} must be [low, high], with low below high")
        ranges[letter(written, place)] = (low.real, high.real)
    period = canonical_name(spec.given.T or "")
    if period in ("T", "h", "Ts") and period not in spec.random:
        ranges.setdefault(period, _PERIOD_RANGE)
    if (
        "t" in ranges
        and spec.given.model_fields_set
        and not spec.matrices
        and any(p.find not in ("expression", "derivation", "manual") for p in spec.parts.values())
    ):
        raise SpecError(("symbols", "t"), "t is time and is sampled by itself; remove it from symbols")
    return ranges


def _abstract_matrices(spec: ProblemSpec) -> dict[str, tuple[str, str]]:
    declared = {}
    for written, size in spec.matrices.items():
        place = ("matrices", written)
        match = re.fullmatch(r"\s*([a-z]|[1-8])\s*[x×*]\s*([a-z]|[1-8])\s*", size)
        if not match:
            raise SpecError(place, f"the size of {written} must look like “n x m” or “3 x 1”")
        varies = written.endswith("(t)")
        declared[letter(written.removesuffix("(t)"), place) + "(t)" * varies] = (match[1], match[2])
    first_varying = next((name for name in declared if name.endswith("(t)")), None)
    if first_varying and len(set(declared[first_varying])) > 1:
        raise SpecError(
            ("matrices", first_varying),
            "the first matrix in t is the one whose transition matrix is Phi, so it must be square",
        )
    for group in spec.commuting:
        if len({size for name in group for size in declared.get(name, ("unknown", "name"))}) != 1:
            raise SpecError(
                ("commuting",), "commuting must list declared matrices that are square and of one size"
            )
    members = [name for group in spec.commuting for name in group]
    if len(set(members)) < len(members):
        raise SpecError(("commuting",), "a matrix can be in only one commuting group")
    return declared


def _oriented(name: str, text: str, grid: Matrix, order: int | None) -> Matrix:
    """A flat list is a column; for C a row; and the other way about for a system of one state."""
    rows, columns = grids.shape(grid)
    if rows > 1 or text.startswith("[[") or name in ("A", "Ad", "Phi", "P"):
        return grid
    is_row = (name == "C") != (order == 1 and name in ("B", "Bd", "C"))
    return grid if is_row or columns == 1 else grids.transpose(grid)


def _equation(reader: GivenReader, spec: EquationSpec | None, key: str) -> tuple[Matrix, Matrix] | None:
    return (
        (reader.grid(spec.y, ("given", key, "y")), reader.grid(spec.u, ("given", key, "u"))) if spec else None
    )


def read_system(spec: ProblemSpec, drawn: Mapping[str, Node]) -> tuple[System, GivenReader]:
    given, symbols = spec.given, _symbols(spec)
    for name in sorted(symbols.keys() & drawn.keys()):
        raise SpecError(("random", name), f"{name} is both a symbol and a random value")
    reader = GivenReader(symbols, drawn)
    for name in ("T", "t0", "period"):
        if (text := getattr(given, name)) is not None:
            reader.scalars[name] = reader.scalar(text, ("given", name))
    k0 = (
        None
        if given.k0 is None
        else reader.whole_number(given.k0, ("given", "k0"), -_MAX_FIRST_STEP, _MAX_FIRST_STEP)
    )
    if k0 is not None:
        reader.scalars["k0"] = Number(k0)
    matrices: dict[str, Matrix] = {}
    order = None
    for name in ("A", "Ad", "Phi", *(name for name in _CLOCKS if name not in ("A", "Ad", "Phi"))):
        if (text := getattr(given, name)) is not None:
            grid = reader.grid(text, ("given", name), _CLOCKS[name], order or 1)
            matrices[name] = _oriented(name, text, grid, order)
            order = order or (len(grid.rows) if name in ("A", "Ad", "Phi") else None)
            if type(shown := reader.shown[name]) is Matrix and matrices[name] is not grid:
                reader.shown[name] = grids.transpose(shown)
    if (
        "D" in matrices
        and "C" in matrices
        and len(matrices["C"].rows) == 1
        and grids.shape(matrices["D"])[1] == 1
    ):
        matrices["D"] = grids.transpose(matrices["D"])
        reader.shown["D"] = matrices["D"] if len(matrices["D"].rows[0]) > 1 else reader.shown["D"]

    def column(text: str, place: Place, clocks: tuple[str, ...]) -> Matrix:
        return _oriented("x0", text, reader.grid(text, place, clocks), None)

    system = System(
        A=matrices.get("A"), B=matrices.get("B"), C=matrices.get("C"), D=matrices.get("D"),
        Ad=matrices.get("Ad"), Bd=matrices.get("Bd"), x0=matrices.get("x0"), u=matrices.get("u"),
        u_samples=matrices.get("u_samples"), Phi=matrices.get("Phi"), P=matrices.get("P"),
        T=reader.scalars["T"] if given.T else None,
        t0=reader.scalars["t0"] if given.t0 else None,
        period=reader.scalars["period"] if given.period else None,
        k0=k0,
        hold=given.hold,
        responses=tuple(
            (column(each.x0, (*place, "x0"), ()), column(each.x, (*place, "x"), ("t",)))
            for i, each in enumerate(given.responses)
            for place in [("given", "responses", i)]
        ),
        differential_equation=_equation(reader, given.differential_equation, "differential_equation"),
        difference_equation=_equation(reader, given.difference_equation, "difference_equation"),
        symbols=symbols,
        scalars={name: value for name, value in reader.scalars.items() if value != Name(name)},
        abstract=_abstract_matrices(spec),
        commuting=tuple(map(tuple, spec.commuting)),
        given=frozenset(given.model_fields_set),
    )  # fmt: skip
    try:
        return completed(system), reader
    except GivenError as error:
        raise SpecError(("given", error.given), str(error)) from error
