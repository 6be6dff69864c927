"""Complete a system from its givens (A from Phi, from responses or from an equation), and check it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from flint import acb

from grader.equivalence import grids
from grader.equivalence.balls import PRECISIONS, Values, identity, may_be_equal, precision
from grader.equivalence.calculus import grid_derivative
from grader.equivalence.errors import UndecidedError
from grader.equivalence.precise import matrix_of, value_of
from grader.notation.tree import ONE, ZERO, Matrix, Name, Negation, Node, Product, Quotient, Sum, names_in
from grader.systems.errors import GivenError
from grader.systems.spectrum import independent_columns
from grader.systems.system import MAX_ORDER, System

_PROBE_TIMES = (0.3719, 0.8311, 1.7233, 3.1079)


def completed(system: System) -> System:
    """The system with all that its givens imply. Raises GivenError where they conflict."""
    with precision(PRECISIONS[1]):
        for key, derive in (
            ("differential_equation", _from_differential_equation),
            ("difference_equation", _from_difference_equation),
            ("responses", _from_responses),
            ("Phi", _from_phi),
        ):
            if getattr(system, key):
                try:
                    system = derive(system)
                except UndecidedError as error:
                    raise GivenError(key, f"{key} cannot be used: {error}") from error
        system = _with_sizes_checked(system)
        _check_values(system)
    return system


def _probes(system: System) -> Iterator[Values]:
    for setting in system.settings:
        symbols = {name: acb(value) for name, value in setting.items()}
        for time in _PROBE_TIMES:
            yield {"t": acb(time), "t0": acb(time / 3 + 0.11), "k": acb(round(3 * time)), **symbols}


def _canonical_form(
    system: System, key: str, replaces: tuple[str, ...]
) -> tuple[Matrix, Matrix, Matrix, Matrix]:
    """Controllable canonical form, with the coefficients in the bottom row."""
    for name in replaces:
        if getattr(system, name):
            raise GivenError(name, f"{name} follows from {key}; give one or the other")
    of_y, of_u = (grids.entries(row) for row in getattr(system, key))
    n = len(of_y) - 1
    if n < 1 or of_y[0] == ZERO:
        raise GivenError(
            key, "y needs at least two coefficients, highest order first, and the first must not be 0"
        )
    if len(of_u) > len(of_y):
        raise GivenError(key, "u has more coefficients than y, so the system has no state-space form")

    def monic(coefficients: list[Node]) -> list[Node]:
        return [c if of_y[0] == ONE or c == ZERO else Quotient(c, of_y[0]) for c in reversed(coefficients)]

    a, b = monic(of_y), monic([ZERO] * (len(of_y) - len(of_u)) + of_u)
    return (
        grids.build(n, n, lambda i, j: Negation(a[j]) if i == n - 1 else ONE if j == i + 1 else ZERO),
        grids.build(n, 1, lambda i, _: ONE if i == n - 1 else ZERO),
        grids.build(
            1, n, lambda _, j: b[j] if b[n] == ZERO else Sum((b[j], Negation(Product((b[n], a[j])))))
        ),
        Matrix(((b[n],),)),
    )


def _from_differential_equation(system: System) -> System:
    A, B, C, D = _canonical_form(system, "differential_equation", ("A", "B", "C", "D"))
    return replace(system, A=A, B=B, C=C, D=D)


def _from_difference_equation(system: System) -> System:
    Ad, Bd, C, D = _canonical_form(system, "difference_equation", ("Ad", "Bd", "C", "D"))
    return replace(system, Ad=Ad, Bd=Bd, C=C, D=D)


def _from_responses(system: System) -> System:
    """A maps each response, and each of its derivatives, to the next derivative."""
    start = {"t": system.start_time}
    n = len(system.responses[0][0].rows)
    for number, (x0, x) in enumerate(system.responses, 1):
        if grids.shape(x0) != (n, 1) or grids.shape(x) != (n, 1) or n > MAX_ORDER:
            raise GivenError(
                "responses",
                f"x0 and x of response {number} must both be columns of {min(n, MAX_ORDER)} entries",
            )
        if not _always_equal(system, x0, grids.substitute_each(x, start)):
            raise GivenError("responses", f"response {number} does not start at its own x0")
    motions = grids.join([[x for _, x in system.responses]])
    A = system.A or _matrix_that_drives(system, motions, n)
    if grids.shape(A) != (n, n) or not _always_equal(
        system, grid_derivative(motions, "t"), grids.multiply(A, motions)
    ):
        raise GivenError(
            "responses",
            "the responses do not solve dx/dt = Ax for "
            + ("the given A" if system.A else "any one constant A"),
        )
    return replace(system, A=A)


def _matrix_that_drives(system: System, motions: Matrix, n: int) -> Matrix:
    start, at = {"t": system.start_time}, next(_probes(system))
    derivatives = [motions]
    for _ in range(min(n, 4)):
        derivatives.append(grid_derivative(derivatives[-1], "t"))
        states = grids.substitute_each(grids.join([derivatives[:-1]]), start)
        chosen = independent_columns(matrix_of(states, at))
        if len(chosen) == n:
            slopes = grids.substitute_each(grids.join([derivatives[1:]]), start)
            states, slopes = (
                Matrix(tuple(tuple(row[j] for j in chosen) for row in grid.rows)) for grid in (states, slopes)
            )
            return grids.multiply(slopes, grids.inverse(states))
    raise GivenError("responses", "the responses do not determine A; add one from an independent x0")


def _from_phi(system: System) -> System:
    """Φ is a transition matrix when Φ(t0, t0) = I and ∂Φ/∂t = A(t)Φ."""
    Phi = system.Phi or grids.eye(1)
    _require_square("Phi", Phi)
    if system.A and grids.shape(system.A) != grids.shape(Phi):
        raise GivenError(
            "Phi",
            f"Phi is {grids.size_text(grids.shape(Phi))}, but A is {grids.size_text(grids.shape(system.A))}",
        )
    at_start: dict[str, Node] = {"t0": Name("t")} if "t0" in names_in(Phi) else {"t": ZERO}
    slope = grid_derivative(Phi, "t")
    A = system.A or grids.substitute_each(slope, at_start)
    valid = _always_equal(
        system, grids.substitute_each(Phi, at_start), grids.eye(len(Phi.rows))
    ) and _always_equal(system, slope, grids.multiply(A, Phi))
    if valid and not system.A and _always_equal(system, A, frozen := grids.substitute_each(A, {"t": ONE})):
        A = frozen
    return replace(system, A=A if valid else system.A, phi_is_transition=valid)


def _always_equal(system: System, left: Matrix, right: Matrix) -> bool:
    return all(may_be_equal(matrix_of(left, at), matrix_of(right, at)) for at in _probes(system))


def _require_square(name: str, grid: Matrix) -> None:
    rows, columns = grids.shape(grid)
    if rows != columns:
        raise GivenError(name, f"{name} must be square, not {grids.size_text((rows, columns))}")
    if rows > MAX_ORDER:
        raise GivenError(name, f"{name} may be at most {grids.size_text((MAX_ORDER, MAX_ORDER))}")


def _with_sizes_checked(system: System) -> System:
    n = system.order
    for name in ("A", "Ad", "P"):
        if grid := getattr(system, name):
            _require_square(name, grid)
    if not (system.A or system.Ad or system.Phi):
        for name in sorted(system.given & {"B", "Bd", "C", "D", "x0", "u", "u_samples", "P"}):
            raise GivenError(name, f"{name} is given, but the system is not: add A or Ad")
        return system
    driven = system.B or system.Bd
    inputs = grids.shape(driven)[1] if driven else 0
    outputs = len(system.C.rows) if system.C else 0
    if not driven and (unused := sorted(system.given & {"u", "u_samples", "D"})):
        raise GivenError(
            unused[0], f"{unused[0]} is given, but there is no input matrix: add {'B' if system.A else 'Bd'}"
        )
    if system.D and not outputs:
        raise GivenError("D", "D is given, but there is no C")
    if system.u and system.u_samples:
        raise GivenError("u_samples", "give u or u_samples, not both")
    if driven and outputs and (not system.D or grids.entries(system.D) == [ZERO]):
        system = replace(system, D=grids.zeros(outputs, inputs))
    steps = len(system.u_samples.rows) if system.u_samples else 0
    wanted = {
        "Ad": (n, n), "P": (n, n), "B": (n, inputs), "Bd": (n, inputs), "C": (outputs, n),
        "D": (outputs, inputs), "x0": (n, 1), "u": (inputs, 1), "u_samples": (steps, inputs),
    }  # fmt: skip
    for name, size in wanted.items():
        if (grid := getattr(system, name)) and grids.shape(grid) != size:
            raise GivenError(
                name,
                f"{name} is {grids.size_text(grids.shape(grid))}, but must be {grids.size_text(size)} "
                f"to fit the rest of the system, which has {n} state{'s' * (n > 1)}",
            )
    return system


def _check_values(system: System) -> None:
    probes = list(_probes(system))
    for name in ("T", "period"):
        length = getattr(system, name)
        if length and not all(
            (value := value_of(length, at)).real > 0 and value.imag.contains(0) for at in probes
        ):
            raise GivenError(name, f"{name} must be positive")
    for name in ("A", "B", "C", "D", "Ad", "Bd", "x0", "u", "u_samples", "Phi", "P"):
        grid = getattr(system, name)
        if grid and not any(
            all(entry.is_finite() for entry in matrix_of(grid, at).entries()) for at in probes
        ):
            raise GivenError(name, f"{name} has an entry with no finite value")
    if system.period and system.A:
        shifted = grids.substitute_each(system.A, {"t": Sum((Name("t"), system.period))})
        if not _always_equal(system, system.A, shifted):
            raise GivenError("period", "A(t + period) is not A(t), so this is not a period of A")
    if system.P and not all(
        may_be_equal((P := matrix_of(system.P, at)) * P.inv(nonstop=True), identity(system.order))
        for at in probes
    ):
        raise GivenError("P", "P must be invertible")
