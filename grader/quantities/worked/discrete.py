"""The state and the output of a discrete system: in closed form, or step by step."""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from grader.equivalence import grids
from grader.notation.tree import Matrix, Name, Node, Number, Product, Sum, sum_of
from grader.quantities import phrases
from grader.quantities.worked import varying
from grader.quantities.worked.continuous import Halves, nothing_moves
from grader.quantities.worked.sampling import LABELS, Sampler, given_at_step, held_at_step
from grader.quantities.worked.working import Equation, Working
from grader.systems.discrete import input_in_steps
from grader.systems.exact import trees
from grader.systems.exact.algebra import NoClosedFormError, Table, entrywise
from grader.systems.exact.by_modes import in_steps
from grader.systems.exact.signals import Signal, signal_of
from grader.systems.modes import NotModalError

_STEPS_SHOWN = 5  # of a long recursion, before its end
_MOST_EXPONENTIALS = 50  # a varying system needs one for each step


def input_sequence(w: Working, ahead: int = 0) -> Matrix:
    """u[k + ahead] as a formula, with listed samples as pulses."""
    system = w.system
    u = input_in_steps(system)
    if u is None:
        listed = grids.transpose(system.u_samples or grids.zeros(1, 1)).rows

        def pulse(step: int, size: Node) -> Node:
            return trees.product(size, trees.call("delta", trees.since("k", trees.number(step))))

        u = Matrix(
            tuple(
                (trees.total(pulse(*each) for each in enumerate(row, system.first_step)),) for row in listed
            )
        )
    return grids.substitute_each(u, {"k": Sum((Name("k"), Number(ahead)))}) if ahead else u


def input_names(w: Working) -> list[str]:
    """The matrices of u[k], and of u[k+1] if it has one."""
    return ["Bd", "Bnext"] if w.system.hold == "foh" and not w.system.Bd else ["Bd"]


def push(w: Working, sampler: Sampler) -> Signal:
    """All that the input adds to x[k+1]. Raises NotModalError."""
    start = w.algebra.one * w.system.first_step
    parts = [
        signal_of(w.algebra, input_sequence(w, ahead), "k", start).after(sampler.table(name))
        for ahead, name in enumerate(input_names(w))
    ]
    return sum(parts[1:], parts[0])


def _push_formula(w: Working, k: str) -> str:
    terms = [f"B_d u[{k}]", f"B_1 u[{k}+1]"][: len(input_names(w))]
    return terms[0] if len(terms) == 1 else f"({' + '.join(terms)})"


def response(w: Working, *, output: bool) -> None:
    system, halves = w.system, Halves.of(w)
    if w.options.at:
        return _by_recursion(w, halves, output=output)
    if not (halves.free or halves.forced):
        return nothing_moves(w, f"{'y' if output else 'x'}{halves.mark}[k]", output=output)
    varies = system.step_matrix_varies or (halves.forced and system.input_matrix_varies)
    if not (varies or (output and system.varying & {"C", "D"})):
        with suppress(NotModalError):
            return _by_modes(w, halves, output=output)
    return _by_summation(w, halves, output=output)


def _by_modes(w: Working, halves: Halves, *, output: bool) -> None:
    algebra, sampler, (free, forced), k0 = w.algebra, Sampler(w), halves.marks(), w.system.first_step
    u = signal_of(algebra, input_sequence(w), "k", algebra.one * k0) if halves.forced else None
    powers, start, parts = sampler.powers(), trees.number(k0), []
    if halves.free:
        parts.append(powers.times(w.given("x0")))
        formula = f"A_d^{{{w.latex(trees.since('k', start))}}} x[{k0}]"
        w.show(
            "The initial state gives the zero-input response.",
            f"x{free}[k]",
            formula,
            in_steps(parts[0], start),
        )
    if halves.forced and _is_held_unchanged(w):
        parts.append(sampler.step_response().times(w.given("u")))
        sentence = "A constant input passes through the hold unchanged, so put $t = kT$ here too."
        elapsed = w.latex(trees.product(trees.since("k", start), Name("T")))
        w.show(sentence, f"x{forced}[k]", rf"\Gamma({elapsed}) \, u", in_steps(parts[-1], start))
    elif halves.forced:
        parts.append(powers.convolved(push(w, sampler)))
        w.show(
            "The input gives the zero-state response, a convolution that is summed mode by mode.",
            f"x{forced}[k]",
            rf"\sum_{{j={k0}}}^{{k-1}} A_d^{{k-1-j}} {_push_formula(w, 'j')}",
            in_steps(parts[-1], start),
        )
    x = sum(parts[1:], parts[0])
    if len(parts) > 1:
        w.show("Add the two responses.", "x[k]", f"x{free}[k] + x{forced}[k]", in_steps(x, start))
    if output:
        y = x.after(w.given("C"))
        _show_output(w, halves, in_steps(y if u is None else y + u.after(w.given("D")), start))


def _is_held_unchanged(w: Working) -> bool:
    system = w.system
    return (
        bool(system.u)
        and "u" not in system.varying
        and not (system.Ad or system.Bd or system.hold == "euler")
    )


def _has_direct_path(w: Working, halves: Halves) -> bool:
    return halves.forced and ("D" in w.system.varying or not w.algebra.vanishes(w.given("D")))


def _show_output(w: Working, halves: Halves, y: Node | Table) -> None:
    formula = f"C x{halves.mark}[k]{' + D u[k]' * _has_direct_path(w, halves)}"
    w.show("Read off the output.", f"y{halves.mark}[k]", formula, y)


def _input_at(w: Working, k: Node, ahead: int = 0) -> Table:
    return w.algebra.substituted(w.algebra.table(grids.substitute_each(input_sequence(w, ahead), {"k": k})))


def _output_at(w: Working, halves: Halves, k: Node, x: Table) -> Table:
    direct = given_at_step(w, "D", k) @ _input_at(w, k) if halves.forced else 0
    return w.algebra.tidied(given_at_step(w, "C", k) @ x + direct)


def transition(w: Working, sampler: Sampler) -> Table:
    """Φ(k, k0), in both letters."""
    if w.system.step_matrix_varies:
        return varying.discrete_transition(w, sampler.table("Ad"))
    Phi = w.algebra.simplified(sampler.powers().at_step(w.algebra.letter("k") - w.algebra.letter("k0")))
    w.show(
        "The matrix is constant, so only the number of steps counts.", r"\Phi(k, k_0)", "A_d^{k - k_0}", Phi
    )
    return Phi


def _by_summation(w: Working, halves: Halves, *, output: bool) -> None:
    algebra, sampler, k0 = w.algebra, Sampler(w), w.system.first_step
    Phi, k, j, start = transition(w, sampler), algebra.letter("k"), algebra.letter("step"), algebra.one * k0
    x, terms = algebra.zeros(w.system.order, 1), []
    if halves.free:
        x = algebra.substituted(Phi, k0=start) @ w.given("x0")
        terms.append(rf"\Phi(k, {k0}) \, x[{k0}]")
    if halves.forced:
        pushed = sum(
            sampler.table(name) @ _input_at(w, Name("k"), i) for i, name in enumerate(input_names(w))
        )
        summand = algebra.substituted(Phi, k0=j + 1) @ algebra.substituted(np.asarray(pushed), k=j)
        x = x + entrywise(lambda each: algebra.accumulate("sum", each, "step", start, k), summand)
        terms.append(rf"\sum_{{j={k0}}}^{{k-1}} \Phi(k, j+1) {_push_formula(w, 'j')}")
    w.show(
        "The transition matrix carries each contribution on to step $k$.",
        f"x{halves.mark}[k]",
        " + ".join(terms),
        x,
    )
    if output:
        _show_output(w, halves, _output_at(w, halves, Name("k"), x))


def steps_asked(w: Working) -> list[int]:
    return [round(w.algebra.approximate(w.algebra.value(each)).real) for each in w.options.at]


def _by_recursion(w: Working, halves: Halves, *, output: bool) -> None:
    k0, mark = w.system.first_step, halves.mark
    steps = steps_asked(w)
    states, equations = _states(w, halves, max(steps))
    if len(equations) > _STEPS_SHOWN + 1:
        equations[_STEPS_SHOWN - 2 : -1] = [(r"\dots",)]
    rule = "A_d x[k]" + f" + {_push_formula(w, 'k').strip('()')}" * halves.forced
    w.show_each(f"Run the recursion $x[k+1] = {rule}$.", [(f"x{mark}[{k0}]", states[0]), *equations])
    values = [states[k - k0] for k in steps]
    if output:
        values = [_output_at(w, halves, trees.number(k), x) for k, x in zip(steps, values, strict=True)]
    letter, several = "y" if output else "x", len(steps) > 1
    formula = f"$y[k] = Cx[k]{' + Du[k]' * _has_direct_path(w, halves)}$" if output else ""
    sentence = f"Read off {formula}" if output else "This is the state"
    whole = w.algebra.grid(np.hstack(values))
    w.show_each(
        f"{sentence} at $k = {phrases.argument(w.question)}$.",
        [(f"{letter}{mark}[{k}]", whole.rows[0][i] if several else whole) for i, k in enumerate(steps)],
        answer=whole,
    )


def _states(w: Working, halves: Halves, last: int) -> tuple[list[Table], list[Equation]]:
    """Every state up to the last, and the equations of the first few and of that one."""
    algebra, system, k0 = w.algebra, w.system, w.system.first_step
    names = ["Ad", *(input_names(w) if halves.forced else [])]
    varies = {
        name: system.step_matrix_varies if name == "Ad" else system.input_matrix_varies for name in names
    }
    sampler = Sampler(w)
    fixed = {name: sampler.table(name) for name in names if not varies[name]}
    sampled = [name for name in names if varies[name] and not getattr(system, name, None)]
    if sampled and last - k0 > _MOST_EXPONENTIALS:
        raise NoClosedFormError
    if sampled:
        listed = " and ".join(f"${LABELS[name]}$" for name in sampled)
        w.say(
            f"For each step, hold $A$ and $B$ at their values for $t = kT$, and work out {listed} from them."
        )
    states = [w.given("x0") if halves.free else algebra.zeros(system.order, 1)]
    equations: list[Equation] = []
    for k in range(k0, last):
        step = trees.number(k)
        matrices = fixed | {
            name: given_at_step(w, name, step) for name in names if name not in (*fixed, *sampled)
        }
        if sampled:
            held = held_at_step(w, step)
            matrices |= {name: held.table(name) for name in sampled}
        factors = [states[-1], *(_input_at(w, step, ahead) for ahead in range(len(names) - 1))]
        pairs = [(matrices[name], factor) for name, factor in zip(names, factors, strict=True)]
        states.append(algebra.tidied(np.sum([left @ right for left, right in pairs], axis=0)))
        written_out = []
        if k == k0 or (any(varies.values()) and k < k0 + _STEPS_SHOWN):
            products = (Product(tuple(trees.unwrapped(algebra.grid(t)) for t in pair)) for pair in pairs)
            written_out = [sum_of(list(products))]
        equations.append((f"x{halves.mark}[{k + 1}]", *written_out, states[-1]))
    return states, equations
