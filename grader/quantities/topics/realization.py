"""Any A, B, C, D with the system's order and transfer function, in a canonical form if one is asked."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from grader.equivalence import grids
from grader.equivalence.balls import Array
from grader.equivalence.entries import grid_of
from grader.equivalence.errors import SizeError
from grader.equivalence.properties import Approximate
from grader.equivalence.reference import Reference
from grader.notation import Form
from grader.notation.tree import ZERO, Call, Matrix, Node
from grader.quantities import worked
from grader.quantities.by_property import check_property
from grader.quantities.by_value import fitted
from grader.quantities.jordan import is_jordan_form
from grader.quantities.quantity import Quantity
from grader.quantities.question import Question, QuestionError
from grader.quantities.topics.transforms import own_frequencies, transfer_function
from grader.quantities.verdict import Earlier, Verdict
from grader.systems.model import Model

_FORM_NAMES = {
    "controllable": "controllable canonical",
    "observable": "observable canonical",
    "jordan": "Jordan",
}


@lru_cache(maxsize=64)
def _response(question: Question) -> Reference:
    return Reference.of(
        lambda at: transfer_function(question.models(at), at, question.options), own_frequencies(question)
    )


def _prepare(question: Question) -> None:
    if _response(question).shape != (1, 1) and question.options.form in ("controllable", "observable"):
        raise QuestionError(f"has a {question.options.form} form only with one input and one output")


def _system_matrix(question: Question, tree: Node) -> Matrix:
    """The answer as one grid, [A B; C D]."""
    if type(tree) is not Call or tree.function != "ss":
        raise SizeError("Give the four matrices, as A = …, B = …, C = …, D = … or ss(A, B, C, D).")
    A, B, C, D = (grid_of(part, question.scope) for part in (*tree.arguments, ZERO)[:4])
    n, (outputs, inputs) = grids.side(A), _response(question).shape
    D = grids.zeros(outputs, inputs) if grids.entries(D) == [ZERO] else D
    return grids.join([[A, fitted(B, (n, inputs))], [fitted(C, (outputs, n)), fitted(D, (outputs, inputs))]])


def _is_companion(candidate: Approximate, n: int) -> bool:
    """Coefficients in the bottom row and the input on the last state, or both mirrored."""
    shifted = np.eye(n + 1, k=1)[:n]
    for order in (list(range(n)), list(range(n))[::-1]):
        places = np.ix_(order, [*order, n])
        values, play = candidate.values[places], candidate.play[places]
        fixed = np.vstack([shifted[:-1], [*values[-1, :n], 1]])
        if Approximate(values, play).equals(fixed):
            return True
    return False


def _has_form(form: str | None, model: Model, candidate: Approximate, n: int) -> bool:
    if form == "jordan":
        return is_jordan_form(candidate[:n, :n], model.eigenvalues)
    if form == "observable":
        return _is_companion(Approximate(candidate.values.T, candidate.play.T), n)
    return form is None or _is_companion(candidate, n)


def _has_response(question: Question, model: Model, candidate: Approximate, n: int) -> bool:
    response = _response(question)
    letters = response.samples.letters
    own = np.ones(len(response.samples), dtype=bool)
    for name, value in model.continuous.symbols.items():
        own &= letters[name] == complex(value)
    points = letters["z" if question.system.is_discrete else "s"][own]
    truth = response.values.T[own].reshape(-1, *response.shape)

    def misfit(whole: Array) -> tuple[Array, Array]:
        A, B, C, D = whole[:n, :n], whole[:n, n:], whole[n:, :n], whole[n:, n:]
        resolvents = np.linalg.pinv(points[:, None, None] * np.eye(n) - A, rcond=1e-300)
        noise = 1e-4 * (
            abs(C).sum(axis=1, keepdims=True)
            * abs(resolvents).max(axis=(1, 2), keepdims=True)
            * abs(B).sum(axis=0)
            + abs(D)
        )
        return C @ resolvents @ B + D - truth, abs(truth) + noise

    return candidate.moved_to_satisfy(misfit) is not None


def _check(question: Question, tree: Node, _earlier: Sequence[Earlier]) -> Verdict:
    whole, form = _system_matrix(question, tree), question.options.form
    n, order = len(whole.rows) - _response(question).shape[0], question.system.order
    if n > order:
        raise SizeError(f"This has {n} states, where the system has {order}.")

    def fault(model: Model, candidate: Approximate) -> str | None:
        if not _has_response(question, model, candidate, n):
            return (
                "These matrices have another transfer function. Work out C(sI − A)⁻¹B + D and "
                "compare it with the system's."
            )
        if n == order and not _has_form(form, model, candidate, n):
            return f"The transfer function is right, but this is not the {_FORM_NAMES[str(form)]} form."
        return None

    verdict = check_property(question, whole, fault)
    verdict.answer = None  # the joined grid is no matrix that the student wrote
    if n < order and verdict.status == "correct":
        return Verdict(
            "review",
            f"This has the right transfer function with {n} states instead of {order}; "
            f"your instructor will decide.",
        )
    return verdict


def _ask(question: Question) -> str:
    form = f" in {_FORM_NAMES[question.options.form]} form" if question.options.form else ""
    return (
        f"Find a state-space realization of order {question.system.order}{form}. Write it as "
        f"`A = …, B = …, C = …, D = …`."
    )


QUANTITIES = (
    Quantity(
        "realization",
        ask=_ask,
        needs=("A or Ad", "B or Bd", "C", "time-invariant"),
        options=("form",),
        check=_check,
        prepare=_prepare,
        form=Form.SYSTEM,
        work=lambda w: worked.realization.realization(w),  # noqa: PLW0108
    ),
)
