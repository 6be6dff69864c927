"""The usual reading of each notation."""

import pytest

from grader.notation import Form, Vocabulary, canonical_name
from tests.notation.reading import read_as

SQUARE = "[1, 2; 3, 4]"
NOTATIONS = {
    "typed": [
        ("3te^-2t", "3*t*e^(-2*t)"),
        ("2sintcoswt", "2*sin(t)*cos(w*t)"),
        ("sin w(t - t0)", "sin(w*(t - t0))"),
        ("cos^2 t", "cos(t)^2"),
        ("sin^-1(t)", "asin(t)"),
        ("k2^(k-1)", "k*2^(k - 1)"),
        ("k.2^n", "k*2^k"),
        ("-1/2^k", "-1/2^k"),
        ("2^3^k", "2^(3^k)"),
        ("t^2/2!", "t^2/factorial(2)"),
        ("u(t-1) + 1(t) + H(t)", "step(t - 1) + step(t) + step(t)"),
        ("2.5x10^-3", "2.5*10^(-3)"),
        ("-1 +/- j2", "-1 ± i*2"),
        ("(1 2; 3 4)", SQUARE),
        ("1, 2\n3, 4", SQUARE),
        ("[1 2; 3, 4]", SQUARE),
        ("| 1 2 |\n| 3 4 |", SQUARE),
    ],
    "matlab": [
        ("[1 -2; t - 1 t.^2]", "[1, -2; t - 1, t^2]"),
        ("[1 2]'", "transpose([1, 2])"),
        ("2.*t./3", "2*t/3"),
        ("[1, ...\n 2; 3, 4]; % done", SQUARE),
        ("@(t) 1i*t", "1*i*t"),
        (">> M\nM =\n\n  1  2\n  3  4\n", SQUARE),
        ("1.0e-03 *\n\n  1  2\n  3  4", "(1/1000)*" + SQUARE),
        ("Column 1\n 1\n 3\nColumn 2\n 2\n 4", SQUARE),
        ("[1, 2]\n[3, 4]", SQUARE),
        ("tf([2 1], [1 0 4])", "(2*s + 1)/(1*s^2 + 0*s + 4)"),
        ("  2 s\n-------\n s + 1", "2*s/(s + 1)"),
    ],
    "python": [
        ("np.array([[1, 2], [3, 4]], dtype=np.int64)", SQUARE),
        ("[[1 2]\n [3 4]]", SQUARE),
        ("sp.Matrix(2, 2, [1, 2, 3, 4])", SQUARE),
        ("A.T @ B.inv()", "transpose(A)*inv(B)"),
        ("Rational(1, 3)*t**-2", "(1/3)*t^(-2)"),
        ("KroneckerDelta(k, 2)", "delta(k - 2)"),
    ],
    "latex": [
        (r"\left[\begin{array}{r|r} 1 & 2 \\[3pt] \hline 3 & 4 \\ \end{array}\right]", SQUARE),
        (r"\begin{pmatrix} 1 & 2 \\ & 4 \end{pmatrix}", "[1, 2; 0, 4]"),
        (r"\pmatrix{1 & 2 \cr 3 & 4}", SQUARE),
        (r"\tfrac12 \mathrm{e}^{-\omega t}", "(1/2)*e^(-w*t)"),
        (r"{t \over 2} \sqrt[3]{t}", "(t/2)*t^(1/3)"),
        (r"{2e}^{-t}", "2*e^(-t)"),
        (r"0{,}25 t^2_0", "0.25*t0^2"),
        (r"\delta_{k1} + \binom{k}{2}", "delta(k - 1) + binomial(k, 2)"),
        (r"\int_{t_0}^t \Phi(t, \sigma) B \, d\sigma", "integral(Phi(t, sigma)*B, sigma, t0, t)"),
        (r"\dot\Phi(t, t_0) A^{-\top}", "diff(Phi(t, t0), t)*inv(transpose(A))"),
    ],
    "word": [
        ("[■(1&2@3&4)]", SQUARE),
        ("〖3e〗^(-t) cos\u2061〖2t〗", "3*e^(-t)*cos(2*t)"),
    ],
    "mathematica": [
        ("{{1, 2}, {3, 4}} // MatrixForm", SQUARE),
        (r"E^(-2 t) Sin[\[Omega] t]", "e^(-2*t)*sin(w*t)"),
        ("1.5`*^-7 Subscript[t, 0]", "1.5e-7*t0"),
        ("{{1, 2}, {3, 4}}.{5, 6} + {{7}, {8}}", SQUARE + "*[5; 6] + [7; 8]"),
        ("A . Inverse[B]", "A*inv(B)"),
    ],
    "maxima": [("(%o2) matrix([1,2],[3,4])", SQUARE), ("%e^-(%i*%pi*t)", "e^(-i*pi*t)")],
    "maple": [
        ("Matrix(2, 2, {(1, 1) = 1, (2, 1) = 3, (1, 2) = 2, (2, 2) = 4})", SQUARE),
        ("Vector[column](2, [t[0], Pi])", "[t0, pi]"),
    ],
    "typst": [('mat(delim: "[", 1, 2; 3, 4)', SQUARE), ("vec(2 dot t, frac(1, 2))", "[2*t; 1/2]")],
    "julia": [("2×2 Matrix{Int64}:\n 1  2\n 3  4", SQUARE), ("(1//2)*exp(2im*t)", "(1/2)*e^(2*i*t)")],
    "unicode": [
        ("−½·t²·e⁻⁰·⁵ᵗ", "-(1/2)*t^2*e^(-0.5*t)"),
        ("√2 cos(𝑡 − 45°)", "sqrt(2)*cos(t - 45*(pi/180))"),
        ("［１，２；３，４］", SQUARE),
        ("1\u00a02\r\n3\u20094", SQUARE),
        ("t₀ᵏ", "t0^k"),
    ],
}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        pytest.param(*case, id=f"{name}-{n}")
        for name, cases in NOTATIONS.items()
        for n, case in enumerate(cases)
    ],
)
def test_the_usual_reading(text, expected):
    assert read_as(text) == expected


@pytest.mark.parametrize(
    ("text", "form", "expected"),
    [
        ("x(t) = e^{At} x_0 = 2t.", Form.VALUE, "2*t"),
        ("x2 = 2, x1 = 1", Form.VALUE, "[1; 2]"),
        ("x1 = 1 x2 = 2", Form.VALUE, "[1; 2]"),
        ("x[2] = A x[1] = 5", Form.VALUE, "5"),
        ("λ3 = 1, λ1 = λ2 = 5", Form.VALUE, "[5; 5; 1]"),
        ("a21 = 3, a22 = 4, a11 = 1, a12 = 2", Form.VALUE, SQUARE),
        ("det(sI - A) = s + 1 = 0", Form.EQUATION, "s + 1"),
        (r"A B &= B A \\ &= A", Form.CHAIN, "A*B = B*A = A"),
        ("A=1 B=2 C=3", Form.SYSTEM, "ss(1, 2, 3, 0)"),
        ("D = 4; C_o = 3; B_o = 2; A_o = 1", Form.SYSTEM, "ss(1, 2, 3, 4)"),
    ],
)
def test_labels_and_chains(text, form, expected):
    assert read_as(text, form) == expected


def test_a_symbol_of_the_question_wins_over_a_word_or_function():
    letters = Vocabulary({"t", "r", "u", "s", "o", "a", "T"})
    assert read_as("tr + u(t) + so + asin(t) + 2^T", letters=letters) == "t*r + u*t + s*o + a*sin(t) + 2^T"


@pytest.mark.parametrize(("written", "name"), [("x_{10}", "x10"), ("α₁", "alpha1"), (r"\omega_n", "omegan")])
def test_canonical_names(written, name):
    assert canonical_name(written) == name
