"""Answers to the bank's problems on time-varying and periodic systems."""

import numpy as np
import sympy as sp
from scipy.special import airy as airy_functions

from tests.bank.textbook import integral, integrated, matrix, solving, t, t0, tau, vanishes

PERIOD = 2 * sp.pi


def triangular():
    A = matrix("0, t; 0, -1")
    Phi = solving(A, matrix("1, 1 + t0 - (1 + t)*exp(t0 - t); 0, exp(t0 - t)"), sp.eye(2), t0)
    return {"Phi": Phi, "det": sp.Matrix([Phi.det()]), "Psi": solving(-A.T, Phi.inv().T, sp.eye(2), t0)}


def commuting():
    turn = matrix("cos(t^2 - t0^2), sin(t^2 - t0^2); -sin(t^2 - t0^2), cos(t^2 - t0^2)")
    return {"Phi": solving(matrix("-1, 2*t; -2*t, -1"), turn * sp.exp(t0 - t), sp.eye(2), t0)}


def series():
    A = matrix("0, 1; t, 0")
    first = integral(A.subs(t, tau), 0, t)
    return {
        "first": first,
        "second": integral((A * first).subs(t, tau), 0, t),
        "det": sp.Matrix([sp.exp(first.trace())]),
    }


def cauchy():
    X = matrix("t^2, 1/t; 2*t, -1/t^2")
    Phi = solving(matrix("0, 1; 2/t^2, 0"), X * X.subs(t, 1).inv(), sp.eye(2), 1)
    return {"Phi": Phi, "x": Phi * matrix("3; 0")}


def driven():
    x = sp.Function("x")
    found = sp.dsolve(x(t).diff(t) + x(t) / (1 + t) - 1, ics={x(0): 2}).rhs
    return {"x": sp.Matrix([found]), "y": sp.Matrix([found * (1 + t)])}


def frame():
    A, P = matrix("cos(2*t), sin(2*t); sin(2*t), -cos(2*t)"), matrix("cos(t), -sin(t); sin(t), cos(t)")
    return {"F": sp.simplify(P.T * (A * P - P.diff(t)))}


def airy():
    def fundamental(time):
        Ai, dAi, Bi, dBi = airy_functions(-time)
        return np.array([[Ai, Bi], [-dAi, -dBi]])

    return {"x2": fundamental(2) @ np.linalg.solve(fundamental(0), [1, 0])}


def _periodic_factor(Phi, R):
    P = (Phi * (-R * t).exp()).expand()
    assert vanishes(P.subs(t, t + PERIOD) - P)
    return P


def seasons():
    Phi = solving(matrix("-1/2 + cos(t)"), matrix("exp(sin(t) - t/2)"), sp.eye(1), 0)
    R = matrix("-1/2")
    return {"multiplier": Phi.subs(t, PERIOD), "R": R, "P": _periodic_factor(Phi, R)}


def coupled():
    candidate = matrix("exp(-t), 0; (exp(-t)*(sin(t) - cos(t)) + exp(-2*t))/2, exp(-2*t)")
    Phi = solving(matrix("-1, 0; sin(t), -2"), candidate, sp.eye(2), 0)
    R = matrix("-1, 0; -1/2, -2")
    return {"Phi": Phi, "M": Phi.subs(t, PERIOD), "R": R, "P": _periodic_factor(Phi, R)}


def switched():
    first = integral(matrix("0, 1; 0, 0") * sp.sin(tau) / 2, 0, sp.pi).exp()
    second = integral(matrix("0, 0; 1, 0") * sp.sin(tau) / 2, sp.pi, PERIOD).exp()
    return {"M": second * first, "multipliers": sp.Matrix((second * first).eigenvals(multiple=True))}


def mathieu():
    M = integrated(lambda time: [[0, 1], [-1 - np.cos(2 * time) / 2, 0]], 0, np.pi)
    return {"M": M, "multipliers": np.linalg.eigvals(M)}


ANSWERS = {
    "time_varying": (triangular, commuting, series, cauchy, driven, frame, airy),
    "floquet": (seasons, coupled, switched, mathieu),
}
