"""Periodic A(t): the monodromy matrix, its multipliers, and Φ(t, 0) = P(t) e^{Rt}."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np
from flint import acb, acb_mat, arb

from grader.equivalence import grids
from grader.equivalence.answer import Answer
from grader.equivalence.balls import (
    PRECISIONS,
    Array,
    Values,
    column,
    from_array,
    inverse,
    precision,
    to_array,
)
from grader.equivalence.calculus import grid_derivative
from grader.equivalence.entries import grid_of
from grader.equivalence.errors import UndecidedError
from grader.equivalence.precise import value_of
from grader.equivalence.properties import Approximate, approximations
from grader.equivalence.reference import Reference
from grader.notation.tree import ONE, ZERO, Negation, Node
from grader.quantities import worked
from grader.quantities.by_property import check_property, check_unordered
from grader.quantities.by_value import answer_of, compared, fitted
from grader.quantities.quantity import Mistake, Options, Quantity
from grader.quantities.question import Question
from grader.quantities.verdict import Earlier, Verdict
from grader.systems import sampling, spectrum
from grader.systems.model import Model

_PERIODIC = ("A", "period")


def _period(model: Model) -> acb:
    return value_of(model.system.period or ONE, model.continuous.symbols)


def _monodromy(model: Model) -> acb_mat:
    return model.continuous.transition(_period(model), acb(0))


def _spectrum(model: Model) -> list[spectrum.Eigenvalue]:
    with precision(spectrum.STRUCTURE_PRECISION):
        found = spectrum.eigenvalues(_monodromy(model))
    if any(each.value.contains(0) for each in found):
        raise UndecidedError("a multiplier is too small to be computed")
    return found


def _principal_exponent(model: Model, _at: Values, _: Options) -> acb_mat:
    def logarithm(value: acb, order: int) -> acb:
        if order:
            return -acb(order).gamma() / (-value) ** order
        return (acb(value.real) if value.imag.contains(0) else value).log()

    return spectrum.matrix_function(_monodromy(model), _spectrum(model), logarithm) / _period(model)


def _nearest_exponent(model: Model, candidate: Approximate) -> Array | None:
    """The valid R that the candidate is, or is a rounding of."""
    forward = _monodromy(model)
    # The inverse shows up the small multipliers, which the matrix itself may hide.
    truths = np.array([to_array(forward), to_array(inverse(forward))])
    size = abs(truths) + 1e-3 * abs(truths).max(axis=(1, 2), keepdims=True)

    def misfit(R: Array) -> tuple[Array, Array]:
        return np.array(
            [to_array((from_array(R) * (sign * _period(model))).exp()) for sign in (1, -1)]
        ) - truths, size

    return candidate.moved_to_satisfy(misfit)


def _check_exponent(question: Question, tree: Node, _earlier: Sequence[Earlier]) -> Verdict:
    def fault(model: Model, candidate: Approximate) -> str | None:
        if _nearest_exponent(model, candidate) is None:
            return "With this R, the exponential of R times the period is not the monodromy matrix."
        return None

    return check_property(question, fitted(grid_of(tree, question.scope), question.reference.shape), fault)


def _exponent_within(question: Question, factor: Answer) -> list[Approximate] | None:
    """R = A(0) - P'(0), for each setting of the symbols."""
    try:
        slope = grids.scale(Negation(ONE), grid_derivative(factor.grid, "t"))
        R = grids.substitute_each(grids.add([question.system.A or slope, slope]), {"t": ZERO})
        listed = approximations(Answer(R, sampling.constant(question.models)), None)
    except UndecidedError:
        return None
    # Rounding in P reaches R through a derivative, so R gets room; P is still judged by its own digits.
    room = 10 * question.options.tolerance * any(factor.decimals) * (1 + 1j)
    return [
        Approximate(each.values, np.full(each.values.shape, room * max(abs(each.values).max(), 1)))
        for each in listed
    ]


def _exponents_to_try(
    question: Question, factor: Answer, earlier: Sequence[Earlier]
) -> Iterator[list[Approximate]]:
    own = [
        approximations(part.verdict.answer, part.question.rounding)
        for part in earlier
        if part.question.quantity.name == "floquet_exponent"
        and part.verdict.status == "correct"
        and part.verdict.answer
    ][-1:]
    yield from own
    within = _exponent_within(question, factor)
    if within and (
        not own
        or all(
            abs(a.values - b.values).max() <= abs(a.play).max() for a, b in zip(own[0], within, strict=True)
        )
    ):
        yield within


def _check_factor(question: Question, tree: Node, earlier: Sequence[Earlier]) -> Verdict:
    answer = answer_of(question, tree, question.reference.shape)
    verdicts = []
    for candidates in _exponents_to_try(question, answer, earlier):
        if reference := _factor_for(question, candidates):
            verdicts.append(compared(question, answer, reference))
    verdicts = verdicts or [compared(question, answer, question.reference)]
    best = max(verdicts, key=lambda verdict: verdict.credit)
    if best.status != "correct":
        best.feedback = (
            "P(t) must be I at t = 0, repeat with the period, and give Φ(t, 0) when multiplied by "
            "the exponential of your own R."
        )
    return best


def _factor_for(question: Question, candidates: list[Approximate]) -> Reference | None:
    """Φ(t, 0) e^{-Rt}, if the candidates are a valid R at every setting of the symbols."""
    exponents: dict[Model, acb_mat] = {}
    with precision(PRECISIONS[0]):
        for setting, candidate in zip(question.system.settings, candidates, strict=True):
            R = _nearest_exponent(question.models(setting), candidate)
            if R is None:
                return None
            # R is known only as doubles; the radius keeps their error from passing for an entry.
            blur = acb(arb(1, 1e-14), arb(0, 1e-14))
            exponents[question.models(setting)] = from_array(R) * blur
        points = [question.samples.at(index) for index in range(len(question.samples))]
        factors = [_factor(model := question.models(at), at, exponents[model]) for at in points]
        return Reference(question.samples, list(factors))


def _factor(model: Model, at: Values, R: acb_mat) -> acb_mat:
    return model.continuous.transition(at["t"], acb(0)) * (R * -at["t"]).exp()


QUANTITIES = (
    Quantity(
        "monodromy_matrix",
        ask=lambda _: r"Find the monodromy matrix: $\Phi(t, 0)$ after one period.",
        needs=_PERIODIC,
        reference=lambda m, _at, _: _monodromy(m),
        mistakes=(
            Mistake(
                "commuting_assumed",
                lambda m, _at, _: m.continuous.iterated_integral(1, _period(m), acb(0)).exp(),
            ),
        ),
        follows=("Phi",),
        work=lambda w: worked.periodic.monodromy(w),  # noqa: PLW0108
    ),
    Quantity(
        "floquet_multipliers",
        ask=lambda _: "List the Floquet multipliers, each as often as it is repeated.",
        needs=_PERIODIC,
        reference=lambda m, _at, _: column(
            [each.value for each in _spectrum(m) for _ in range(each.multiplicity)]
        ),
        check=check_unordered,
        is_list=True,
        work=lambda w: worked.periodic.multipliers(w),  # noqa: PLW0108
    ),
    Quantity(
        "floquet_exponent",
        ask=lambda _: (
            r"Find a constant matrix $R$ such that $\Phi(t, 0) = P(t) e^{Rt}$ with $P(t)$ periodic."
        ),
        needs=_PERIODIC,
        reference=_principal_exponent,
        check=_check_exponent,
        work=lambda w: worked.periodic.exponent(w),  # noqa: PLW0108
    ),
    Quantity(
        "floquet_factor",
        ask=lambda _: r"Find the periodic factor $P(t)$ in $\Phi(t, 0) = P(t) e^{Rt}$, for your own $R$.",
        needs=_PERIODIC,
        samples=lambda q: sampling.times(q.models),
        reference=lambda m, at, o: _factor(m, at, _principal_exponent(m, at, o)),
        check=_check_factor,
        work=lambda w: worked.periodic.factor(w),  # noqa: PLW0108
    ),
)
