"""dx/dt = A(t) x: the transition matrix and what follows from it."""

from __future__ import annotations

from flint import acb, acb_mat

from grader.equivalence.balls import Values, identity, inverse
from grader.equivalence.calculus import grid_derivative
from grader.equivalence.samples import Samples
from grader.notation import to_latex
from grader.notation.tree import ZERO
from grader.quantities.quantity import Dynamics, Formula, Mistake, Options, Quantity
from grader.quantities.question import Question
from grader.quantities.topics.exponential import exponential_mistakes
from grader.systems import sampling
from grader.systems.model import Model


def _start(model: Model, at: Values) -> acb:
    return model.continuous.t0 if model.system.t0 else at["t0"]


def _pairs(question: Question) -> Samples:
    return sampling.time_pairs(question.models)


def _times_asked(question: Question) -> str:
    return f"t, {to_latex(question.system.t0) if question.system.t0 else 't_0'}"


def _varies(question: Question) -> bool:
    return "A" in question.system.varying


def _transition(model: Model, at: Values, _: Options) -> acb_mat:
    return model.continuous.transition(at["t"], _start(model, at))


def _determinant(model: Model, at: Values, options: Options) -> acb_mat:
    if model.continuous.stand_ins:
        return acb_mat([[_transition(model, at, options).det()]])
    return acb_mat([[_peano_baker(model, at, 1).trace().exp()]])  # Liouville's formula does not cancel


def _peano_baker(model: Model, at: Values, order: int) -> acb_mat:
    return (
        model.continuous.iterated_integral(order, at["t"], _start(model, at))
        if order
        else identity(model.system.order)
    )


def _dropping_initial_time(formula: Formula) -> Mistake:
    def value(model: Model, at: Values, options: Options) -> acb_mat | None:
        return formula(model.starting_at_zero, {**at, "t0": acb(0)}, options)

    return Mistake("initial_time_dropped", value, lambda q: q.system.t0 != ZERO)


def _frozen(model: Model, at: Values, _: Options) -> acb_mat:
    return (model.continuous.given("A", t=at["t"]) * (at["t"] - _start(model, at))).exp()


def _transformed(model: Model, at: Values, _: Options) -> acb_mat | None:
    """P^-1 A P - P^-1 dP/dt."""
    continuous, P = model.continuous, model.system.P
    if P is None:
        return None
    t = at.get("t", acb(0))
    value, slope = continuous.evaluate(P, t=t), continuous.evaluate(grid_derivative(P, "t"), t=t)
    return inverse(value) * (continuous.given("A", t=t) * value - slope)


def _transformed_samples(question: Question) -> Samples:
    varies = _varies(question) or question.system.clocks_of("P")
    return sampling.instants(question.models) if varies else sampling.constant(question.models)


QUANTITIES = (
    Quantity(
        "transition_matrix",
        ask=lambda q: rf"Find the transition matrix $\Phi({_times_asked(q)})$.",
        needs=("A",),
        samples=_pairs,
        reference=_transition,
        mistakes=(
            Mistake("commuting_assumed", lambda m, at, _: _peano_baker(m, at, 1).exp(), _varies),
            Mistake("frozen_time", _frozen, _varies),
            _dropping_initial_time(_transition),
            *exponential_mistakes(
                lambda wrong: lambda m, at, _: wrong(m, at["t"] - _start(m, at)), lambda q: not _varies(q)
            ),
        ),
        dynamics=Dynamics(
            "Put t = t0: a transition matrix must give Φ(t0, t0) = I.",
            "Differentiate it: ∂Φ/∂t must equal A(t)Φ.",
        ),
        polynomial_in=lambda q: None if _varies(q) else "A",
        supplies=lambda q: "Phi" if _varies(q) or q.system.t0 in (None, ZERO) else None,
        follows=("Phi",),
    ),
    Quantity(
        "peano_baker_term",
        ask=lambda q: (
            rf"Find the term of order {q.options.order} in the Peano-Baker series for "
            rf"$\Phi({_times_asked(q)})$."
        ),
        needs=("A",),
        options=("order",),
        required_options=("order",),
        samples=_pairs,
        reference=lambda m, at, o: _peano_baker(m, at, o.order or 0),
        mistakes=(_dropping_initial_time(lambda m, at, o: _peano_baker(m, at, o.order or 0)),),
    ),
    Quantity(
        "transition_determinant",
        ask=lambda q: rf"Find $\det \Phi({_times_asked(q)})$.",
        needs=("A",),
        samples=_pairs,
        reference=_determinant,
        mistakes=(_dropping_initial_time(_determinant),),
        dynamics=Dynamics(
            "Put t = t0: Φ is then I, whose determinant is 1.",
            "Its derivative must be the trace of A(t) times itself.",
        ),
        follows=("Phi",),
    ),
    Quantity(
        "adjoint_transition_matrix",
        ask=lambda q: (
            rf"Find the transition matrix $\Psi({_times_asked(q)})$ of the adjoint system "
            rf"$\dot{{p}} = -A^{{\top}} p$."
        ),
        needs=("A",),
        samples=_pairs,
        reference=lambda m, at, o: inverse(_transition(m, at, o)).transpose(),
        dynamics=Dynamics(
            "Put t = t0: a transition matrix must give I.", "Differentiate it: ∂Ψ/∂t must equal −AᵀΨ."
        ),
        follows=("Phi",),
    ),
    Quantity(
        "transformed_system_matrix",
        ask=lambda _: "Find the system matrix in the coordinates $z$, where $x = Pz$.",
        needs=("A", "P"),
        samples=_transformed_samples,
        reference=_transformed,
    ),
)
