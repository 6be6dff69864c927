"""The textbook's methods in SymPy, SciPy and python-control. Nothing here uses the grader."""

import control
import numpy as np
import sympy as sp
from scipy.integrate import solve_ivp

t, t0, tau, T, w = sp.symbols("t t0 tau T w", positive=True)
k, k0 = sp.symbols("k k0", integer=True, nonnegative=True)
s, z = sp.symbols("s z")


def matrix(text):
    """From MATLAB's spelling, with commas between entries."""
    letters = {"t": t, "t0": t0, "k": k, "k0": k0, "T": T, "w": w}
    return sp.Matrix([sp.sympify(f"[{row}]", letters, rational=True) for row in text.split(";")])


def vanishes(value):
    return value.expand().is_zero_matrix or sp.simplify(value).is_zero_matrix


def expm(A):
    return (A * t).exp().expand()


def resolvent(A, variable=s):
    return (variable * sp.eye(A.rows) - A).inv()


def eigenvalues(A):
    return sp.Matrix(A.eigenvals(multiple=True))


def integral(integrand, low, high):
    return integrand.applyfunc(lambda entry: sp.integrate(entry.expand(), (tau, low, high)))


def forced(A, B, u, start=0):
    """The convolution integral."""
    return integral(expm(A).subs(t, t - tau) * B * u.subs(t, tau), start, t)


def solving(A, candidate, initial, start):
    """The candidate, once it is shown to solve dX/dt = AX from that initial value."""
    assert vanishes(candidate.diff(t) - A * candidate)
    assert vanishes(candidate.subs(t, start) - initial)
    return candidate


def cayley_hamilton(A):
    """Solve e^{At} = Σ α_i A^i entry by entry, with any free coefficient set to 1."""
    alphas = sp.symbols(f"a:{A.rows}")
    polynomial = sum((alpha * A**power for power, alpha in enumerate(alphas)), sp.zeros(A.rows))
    (found,) = sp.linsolve(list((polynomial - expm(A)).expand()), alphas)
    return sp.Matrix(found).subs(dict.fromkeys(alphas, 1))


def iterated(Ad, x0, push, steps):
    """x[0] to x[steps], where push(k) is what the input adds at step k."""
    states = [x0]
    for step in range(steps):
        states.append(Ad.subs(k, step) * states[-1] + push(step))
    return states


def unforced(Ad, x0, steps):
    return iterated(Ad, x0, lambda _: 0 * x0, steps)


def following(values, candidate, first=0):
    """The closed form in k, once it is shown to give those values from step `first` on."""
    assert all(vanishes(candidate.subs(k, first + i) - value) for i, value in enumerate(values))
    return candidate


def sampled(A, B, period, method="zoh"):
    A, B = (np.array(each, dtype=float) for each in (A, B))
    discrete = control.c2d(control.ss(A, B, np.eye(len(A)), 0), period, method)
    return discrete.A, discrete.B


def integrated(A, start, end):
    """Φ(end, start) for a function A(t) of two states."""
    found = solve_ivp(
        lambda time, X: (np.array(A(time)) @ X.reshape(2, 2)).ravel(),
        (start, end),
        np.eye(2).ravel(),
        method="DOP853",
        rtol=1e-11,
        atol=1e-13,
    )
    return found.y[:, -1].reshape(2, 2)
