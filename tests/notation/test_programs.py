"""What SymPy and NumPy really print, read back and compared by value."""

import numpy as np
import pytest
import sympy as sp

from grader.notation import NotationError, Reading, readings
from tests.notation.reading import LETTERS, value_of

t, s, w = sp.symbols("t s w")
k = sp.Symbol("k", integer=True, nonnegative=True)
AT = {"t": 1.37, "s": 1.3, "w": 0.83, "k": 1}
HALF = sp.Rational(1, 2)
MATRICES = {
    "complex": sp.Matrix([[sp.exp(t * (2 * sp.I - 1)) / 2, -sp.I * sp.E], [sp.pi * t**2 / 2, 1.5e-7 * t]]),
    "waves": sp.Matrix([[sp.cos(w * t) ** 2, -sp.sin(sp.sqrt(3) * t / 2) / w], [-sp.exp(-t / 2), 1 - t]]),
    "powers": sp.Matrix([[k * 2 ** (k - 1), -((-HALF) ** k) / 3], [sp.KroneckerDelta(k, 1), 3 - HALF**k]]),
    "fractions": sp.Matrix([[1 / (s * (s + 1)), -2 / (s + 3) ** 2], [(s - 1) / (s**2 + w**2), -1 / s]]),
    "delayed": sp.Matrix([(1 - sp.exp(1 - t)) * sp.Heaviside(t - 1), -sp.Heaviside(t - 2)]),
    "cases": sp.Matrix([sp.Piecewise((1 - sp.exp(-t), (t >= 1) & (t < 2)), (t, True)), -t]),
}
PRINTERS = {
    "str": str,
    "list": lambda matrix: str(matrix.tolist()),
    "array": lambda matrix: repr(np.array(matrix)),
    "latex": sp.latex,
    "inline latex": lambda matrix: sp.latex(matrix, mode="inline", mat_delim="(", mul_symbol="dot"),
    "folded latex": lambda matrix: sp.latex(matrix, mat_str="array", fold_func_brackets=True),
    "python": sp.pycode,
    "mathematica": sp.mathematica_code,
    "octave": sp.octave_code,
    "julia": sp.julia_code,
    "maple": sp.maple_code,
}
NOT_PRINTED = {
    ("delayed", "mathematica"),
    ("cases", "mathematica"),
    ("delayed", "julia"),
    ("powers", "julia"),
    ("cases", "julia"),
}


def is_read_as(text, expected):
    for reading in readings(text, LETTERS):
        if isinstance(reading, Reading):
            try:
                values = np.ravel(value_of(reading.tree, **AT))
            except (KeyError, TypeError):  # I as the identity, or rows taken for a product
                continue
            if values.shape == (expected.size,) and np.allclose(values, expected.ravel(), 1e-6, 1e-12):
                return True
    return False


@pytest.mark.parametrize(
    ("matrix", "printer"), [(m, p) for m in MATRICES for p in PRINTERS if (m, p) not in NOT_PRINTED]
)
def test_sympy_output(matrix, printer):
    text = PRINTERS[printer](MATRICES[matrix])
    expected = np.array(MATRICES[matrix].subs({letter: AT[letter.name] for letter in (t, s, w, k)}), complex)
    assert is_read_as(text, expected), text
    assert not is_read_as(text, -expected)


@pytest.mark.parametrize("use_unicode", [False, True])
@pytest.mark.parametrize("name", MATRICES)
def test_a_drawing_is_refused_or_read_rightly(name, use_unicode):
    for drawn in (MATRICES[name], *MATRICES[name]):
        text = sp.pretty(drawn, use_unicode=use_unicode, wrap_line=False)
        expected = np.array(drawn.subs({letter: AT[letter.name] for letter in (t, s, w, k)}), complex)
        refused = all(isinstance(reading, NotationError) for reading in readings(text, LETTERS))
        assert refused or is_read_as(text, expected), text


@pytest.mark.parametrize("printer", [str, repr, lambda array: str(array.tolist())])
@pytest.mark.parametrize("shape", [(2, 2), (3, 1), (9,), (4, 4), (8, 8)])
@pytest.mark.parametrize("scale", [1, 1e-9, 1e9, 1 + 1j])
def test_numpy_output(printer, shape, scale):
    array = np.random.default_rng(3).uniform(0.5, 2, shape) * scale
    array.flat[::3] *= -1
    assert is_read_as(printer(array), array), printer(array)
