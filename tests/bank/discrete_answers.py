"""Answers to the bank's problems on sampled and discrete systems."""

import numpy as np
import sympy as sp
from scipy import signal

from tests.bank.textbook import (
    T,
    eigenvalues,
    expm,
    following,
    forced,
    integral,
    iterated,
    k,
    k0,
    matrix,
    resolvent,
    sampled,
    t,
    tau,
    unforced,
    z,
)


def _held(A, B, period):
    return expm(A).subs(t, period), forced(A, B, matrix("1")).subs(t, period)


def ztransform():
    Ad, Bd, x0 = matrix("0, 1; -1/8, 3/4"), matrix("0; 1"), matrix("1; 0")
    rest = (sp.eye(2) - Ad).inv() * Bd
    return {
        "R": z * resolvent(Ad, z),
        "G": matrix("1, 0") * resolvent(Ad, z) * Bd,
        "X": resolvent(Ad, z) * (z * x0 + Bd * z / (z - 1)),
        "x": following(iterated(Ad, x0, lambda _: Bd, 6), rest + Ad**k * (x0 - rest)),
    }


def digital_filter():
    top, bottom = [1, 1], [1, -1 / 6, -1 / 6]
    return {
        "system": dict(zip("ABCD", signal.tf2ss(top, bottom), strict=True)),
        "h": signal.lfilter([0, *top], bottom, [1, 0, 0, 0]),
    }


def satellite():
    Ad, Bd = _held(matrix("0, 1; 0, 0"), matrix("0; 1/2"), T)
    return {"Ad": Ad, "Bd": Bd}


def servo():
    A = matrix("0, 1; 0, -4")
    Ad, Bd = sampled(A, matrix("0; 8"), 0.25)
    _, y, _ = signal.dlsim((Ad, Bd, [[1, 0]], 0, 0.25), [1, 1, -2, 0, 0])
    return {"Phi": expm(A), "Ad": Ad, "Bd": Bd, "y": y[1:]}


def quarter():
    Ad, Bd = _held(matrix("0, 2; -2, 0"), matrix("0; 2"), sp.pi / 4)
    x = following(unforced(Ad, matrix("1; 0"), 6), matrix("cos(pi*k/2); -sin(pi*k/2)"))
    return {"Ad": Ad, "Bd": Bd, "x": x}


def euler():
    Ad, Bd = sampled([[-1, 1], [0, -6]], [[0], [6]], 0.5, "euler")
    return {"Ad": Ad, "Bd": Bd, "x4": np.linalg.matrix_power(Ad, 4) @ [0, 1]}


def triangle():
    A, B = matrix("0, 1; 0, -1"), matrix("0; 1")
    kernel = expm(A).subs(t, 2 - tau) * B
    return {
        "Ad": (2 * A).exp(),
        "B0": integral(kernel * (1 - tau / 2), 0, 2),
        "B1": integral(kernel * tau / 2, 0, 2),
        "x2": forced(A, B, matrix("t")).subs(t, 4),  # this hold passes a ramp unchanged
    }


def drifting():
    Ad, Bd = _held(matrix("-1, w; 0, -1"), matrix("1 + w; 0"), sp.Rational(1, 2))
    frozen = {matrix("w")[0]: k / 2}
    return {"Ad": Ad.subs(frozen), "Bd": Bd.subs(frozen)}


def bikes():
    power = matrix("0.8, 0.3; 0.2, 0.7") ** k
    return {"Ak": power, "x": power * matrix("100; 0")}


def repeated():
    Ad = matrix("0, 1; -1/4, 1")
    return {"Ak": Ad**k, "A5": Ad**5}


def delay():
    powers = unforced(matrix("1/2, 1; 0, 0"), sp.eye(2), 6)
    form = matrix("2^-k, 2*(2^-k - KroneckerDelta(k, 0)); 0, KroneckerDelta(k, 0)")
    return {"Ak": following(powers, form)}


def loan():
    debts = iterated(matrix("1.01"), matrix("1000"), lambda _: matrix("-50"), 12)
    return {"x": following(debts, matrix("5000 - 4000*1.01^k")), "x12": np.array(debts[12], dtype=float)}


def turning():
    Ad = matrix("1, -1; 1, 1")
    form = matrix("cos(pi*k/4); sin(pi*k/4)") * sp.sqrt(2) ** k
    return {"values": eigenvalues(Ad), "x": following(unforced(Ad, matrix("1; 0"), 8), form)}


def halves():
    Ad, Bd, C, D = matrix("1/2, 0; 1, -1/2"), matrix("1; 0"), matrix("0, 1"), matrix("1")
    power = (Ad**k).subs(k, k - 2)
    whole = iterated(Ad, matrix("1; 1"), lambda _: Bd, 3)
    return {
        "free": C * power * matrix("1; 1"),
        "forced": C * (sp.eye(2) - power) * (sp.eye(2) - Ad).inv() * Bd + D,
        "y5": C * whole[3] + D,
    }


def varying():
    products = unforced(matrix("1, k; 0, 1"), sp.eye(2), 6)
    from_zero = following(products, matrix("1, k*(k - 1)/2; 0, 1"))
    return {"Phi": from_zero * from_zero.subs(k, k0).inv(), "x4": products[4] * matrix("0; 1")}


ANSWERS = {
    "transforms": (ztransform,),
    "realizations": (digital_filter,),
    "sampling": (satellite, servo, quarter, euler, triangle, drifting),
    "discrete_time": (bikes, repeated, delay, loan, turning, halves, varying),
}
