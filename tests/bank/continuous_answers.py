"""Answers to the bank's problems on constant continuous systems, each system typed afresh."""

import sympy as sp
from scipy import signal

from tests.bank.textbook import (
    cayley_hamilton,
    eigenvalues,
    expm,
    forced,
    matrix,
    resolvent,
    s,
    t,
    t0,
    vanishes,
    w,
)


def tanks():
    A = matrix("-1, 0; 1, -3")
    return {"series": sp.eye(2) + A * t + A**2 * t**2 / 2, "Phi": expm(A), "Phi1": A.exp()}


def critical():
    A = matrix("0, 1; -9, -6")
    return {"R": resolvent(A), "Phi": expm(A)}


def spiral():
    A = matrix("0, 1; -13, -4")
    return {"poles": eigenvalues(A), "Phi": expm(A)}


def chain():
    return {"Phi": expm(matrix("0, 2, -1; 0, 0, 3; 0, 0, 0"))}


def oscillator():
    Phi = expm(matrix("0, 1; -w^2, 0"))
    return {"Phi": Phi, "quarter": Phi.subs(t, sp.pi / (2 * w))}


def stiff():
    return {"Phi": expm(matrix("-0.1, 0; 200, -200"))}


def rooms():
    A = matrix("-1, 1, 0; 1, -2, 1; 0, 1, -1")
    return {"rates": eigenvalues(A), "Phi": expm(A)}


def _candidate(Phi, start):
    A = sp.simplify(Phi.diff(t).subs(start))
    if vanishes(Phi.subs(start) - sp.eye(2)) and vanishes(Phi.diff(t) - A * Phi):
        return {"valid": ("yes", "no"), "A": A}
    return {"valid": ("no", "yes"), "A": ("none", str(A))}


def genuine():
    modes = matrix("3, -6; 1, -2") * sp.exp(-t) + matrix("-2, 6; -1, 3") * sp.exp(-2 * t)
    return _candidate(modes, {t: 0})


def impostor():
    return _candidate(matrix("exp(-t), t*exp(-t); 0, exp(-2*t)"), {t: 0})


def twotimes():
    return _candidate(matrix("1, 0; (t^2 - t0^2)/2, 1") * sp.exp(t0 - t), {t0: t})


def experiments():
    X = matrix("exp(-t), exp(-4*t); exp(-t), -2*exp(-4*t)")
    Phi = X * X.subs(t, 0).inv()
    return {"A": Phi.diff(t).subs(t, 0), "Phi": Phi}


def ringing():
    x = matrix("cos(3*t); -3*sin(3*t)") * sp.exp(-t)
    X = x.row_join(x.diff(t))
    A = (X.diff(t) * X.inv()).subs(t, 0)
    return {"A": A, "poles": eigenvalues(A)}


def circuit():
    A = matrix("0, 1; -4, -5")
    free, pushed = expm(A) * matrix("2; 1"), forced(A, matrix("0; 4"), matrix("1"))
    return {"free": free, "forced": pushed, "y": (free + pushed)[:1, :]}


def ramp():
    x = forced(matrix("0, 1; 0, -2"), matrix("0; 2"), matrix("t"))
    return {"x": x, "y2": x[:1, :].subs(t, 2)}


def resonance():
    return {"y": sp.Matrix([sp.inverse_laplace_transform(s / (s**2 + 9) ** 2, s, t)])}


def pulse():
    rise = forced(matrix("-1, 0; 1, -2"), matrix("1; 0"), matrix("1"))
    x = rise - rise.subs(t, t - 2) * sp.Heaviside(t - 2)
    return {"y": x[1:, :], "x3": x.subs(t, 3)}


def hammer():
    Phi = expm(matrix("0, 1; -5, -2"))
    x = Phi * matrix("0; 2") + Phi.subs(t, t - 1) * matrix("0; 4") * sp.Heaviside(t - 1)
    return {"y": x[:1, :]}


def late():
    A = matrix("-2, 1; 0, -1")
    free = expm(A).subs(t, t - 1) * matrix("1; -1")
    return {"free": free, "x": free + forced(A, matrix("0; 1"), matrix("exp(-t)"), start=1)}


def mixer():
    u = matrix("3; exp(-2*t)")
    x = forced(matrix("-2, 1; 1, -2"), matrix("1, 0; 0, 2"), u)
    return {"y": matrix("1, 1; 1, -1") * x + matrix("0, 0; 1, 0") * u}


def laplace():
    A, B = matrix("-3, 1; -2, 0"), matrix("1; 3")
    X = resolvent(A) * (matrix("0; 1") + B / s)
    return {
        "p": sp.Matrix([A.charpoly(s).as_expr()]),
        "R": resolvent(A),
        "G": matrix("1, 0") * resolvent(A) * B,
        "X": X,
        "x": X.applyfunc(lambda entry: sp.inverse_laplace_transform(entry.apart(s), s, t)),
    }


def hidden():
    A = matrix("-1, 0, 0; 1, -2, 0; 0, 1, 3")
    G = matrix("1, 1, 0") * resolvent(A) * matrix("1; 0; 0") + matrix("2")
    return {"modes": eigenvalues(A), "G": G.applyfunc(sp.cancel)}


def transfer_matrix():
    return {"G": matrix("1, 0; 1, 1") * resolvent(matrix("0, 1; -6, -5"))}


def delayed():
    U = sp.laplace_transform(sp.Heaviside(t - 3), t, s, noconds=True)
    return {"X": resolvent(matrix("0, 1; -4, 0")) * (matrix("1; 0") + matrix("0; 1") * U)}


def distinct():
    A = matrix("1, 2; 3, -4")
    return {"values": eigenvalues(A), "M": A.diagonalize()[0], "Phi": expm(A)}


def defective():
    A = matrix("-1, 1; -1, -3")
    M, J = A.jordan_form()
    return {"J": J, "M": M, "alpha": cayley_hamilton(A)}


def blocks():
    A = matrix("3, 1, -1; -1, 1, 1; 0, 0, 2")
    M, J = A.jordan_form()
    degree = next(power for power in (1, 2, 3) if ((A - 2 * sp.eye(3)) ** power).is_zero_matrix)
    return {
        "p": sp.Matrix([A.charpoly(s).as_expr()]),
        "m": sp.Matrix([(s - 2) ** degree]),
        "J": J,
        "M": M,
        "alpha": cayley_hamilton(A),
    }


def pair():
    A = matrix("0, 1, 0; 0, 0, 1; -5, -7, -3")
    M, J = A.jordan_form()
    return {"values": eigenvalues(A), "J": J, "M": M}


def hamilton():
    A = matrix("0, 1, 0; 0, -1, 1; 0, 0, -2")
    return {"alpha": cayley_hamilton(A), "Phi": expm(A)}


def companion():
    A, B, C, D = signal.tf2ss([2, 5], [1, 7, 12])
    return {
        "G": sp.Matrix([(2 * s + 5) / (s**2 + 7 * s + 12)]),
        "controllable": {"A": A, "B": B, "C": C, "D": D},
        "observable": {"A": A.T, "B": C.T, "C": B.T, "D": D},
    }


def feedthrough():
    return {"system": dict(zip("ABCD", signal.tf2ss([4, 2, 6], [2, 6, 4]), strict=True))}


def partial():
    A, B, C, D = (sp.Matrix(each.astype(int)) for each in signal.tf2ss([1, 3], [1, 5, 8, 4]))
    M, J = A.jordan_form()
    return {"system": {"A": J, "B": M.inv() * B, "C": C * M, "D": D}}


ANSWERS = {
    "matrix_exponential": (tanks, critical, spiral, chain, oscillator, stiff, rooms),
    "transition_matrices": (genuine, impostor, twotimes, experiments, ringing),
    "responses": (circuit, ramp, resonance, pulse, hammer, late, mixer),
    "transforms": (laplace, hidden, transfer_matrix, delayed),
    "eigenstructure": (distinct, defective, blocks, pair, hamilton),
    "realizations": (companion, feedthrough, partial),
}
