"""(sI - A)^-1, and the transforms that are products with it."""

from __future__ import annotations

from grader.notation.tree import ONE, Quotient
from grader.quantities.worked import eigen
from grader.quantities.worked.subject import Subject
from grader.quantities.worked.working import Working
from grader.systems.exact import trees
from grader.systems.exact.algebra import Table
from grader.systems.exact.polynomials import adjugate
from grader.systems.exact.ratios import in_frequency, transfer_matrix
from grader.systems.exact.signals import IMPULSE, Signal


def resolvent(w: Working, of: Subject) -> None:
    determinant = eigen.characteristic_polynomial(w, of)
    w.show(
        f"Divide the adjugate of ${of.letter}I - {of.name}$ by its determinant.",
        f"({of.letter}I - {of.name})^{{-1}}",
        trees.product(Quotient(ONE, determinant), trees.unwrapped(adjugate(of.spectral, of.letter))),
    )


def constant(w: Working, table: Table) -> Signal:
    """As a transform: an impulse in s, and in z once it is multiplied by z."""
    return Signal.single(w.algebra, table, IMPULSE)


def input_transform(w: Working, of: Subject, u: Signal) -> None:
    w.show("Transform the input.", f"U({of.letter})", in_frequency(u, of.letter, times_z=of.discrete))


def transfer_function(w: Working, of: Subject) -> None:
    resolvent(w, of)
    B, name = (w.given("Bd"), "B_d") if of.discrete else (w.given("B"), "B")
    D = w.given("D")
    G = transfer_matrix(of.spectral, B, w.given("C"), D, of.letter)
    direct = not w.algebra.vanishes(D)
    w.show(
        f"Multiply the resolvent by $C$ and ${name}${', add $D$' * direct}, and cancel any common factors.",
        f"G({of.letter})",
        f"C({of.letter}I - {of.name})^{{-1}} {name}{' + D' * direct}",
        G,
    )
