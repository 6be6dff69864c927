"""Text with two honest readings gives both, and other text only one."""

import pytest

from grader.notation import NotationError, readings
from tests.notation.reading import LETTERS, every_reading


@pytest.mark.parametrize(
    ("text", "usual", "other"),
    [
        ("e^-2t", "e^(-2*t)", "e^(-2)*t"),
        ("e^-t/2", "e^(-t)/2", "e^(-t/2)"),
        ("e^-2 t", "e^(-2)*t", "e^(-2*t)"),
        ("e^(1+j)t", "e^(1 + i)*t", "e^((1 + i)*t)"),
        ("e^AtB", "e^(A*t*B)", "e^(A*t)*B"),
        ("3^2k", "3^2*k", "3^(2*k)"),
        ("1/2t", "(1/2)*t", "1/(2*t)"),
        ("1/(s+1)(s+2)", "(1/(s + 1))*(s + 2)", "1/((s + 1)*(s + 2))"),
        ("sin t/2", "sin(t)/2", "sin(t/2)"),
        ("cos 2*t", "cos(2*t)", "cos(2)*t"),
        ("[1 -2]", "[1, -2]", "[1 - 2]"),
        ("(1 -2)", "1 - 2", "[1, -2]"),
        ("t\n-1", "[t; -1]", "t - 1"),
        ("[1 2\n3 4]", "[1, 2; 3, 4]", "[1, 2, 3, 4]"),
        ("0,5", "[0, 5]", "0.5"),
        ("2,187.5", "[2, 187.5]", "2187.5"),
        ("[0.5 -0.25j]", "[0.5 - 0.25*i]", "[0.5, -0.25*i]"),
        ("2e-2", "2e-2", "2*e - 2"),
        ("2I", "2*I", "2*i"),
        ("[1 2][3 4]", "[1, 2; 3, 4]", "[1, 2]*[3, 4]"),
        ("1(t)", "step(t)", "1*t"),
        ("2½", "2 + 1/2", "2*(1/2)"),
        ("1+-j", "1 - i", "1 ± i"),
        (r"\binom{k}{2}", "binomial(k, 2)", "[k; 2]"),
        ("t for t > 2", "t", "t*step(t - 2)"),
        ("x = 1\nx = 2", "[1; 2]", "2"),
    ],
)
def test_both_readings_are_offered(text, usual, other):
    first, *rest = every_reading(text)
    assert first == usual
    assert other in rest


@pytest.mark.parametrize(
    "text", ["e^-2*t", "e^(-2)t", "-1/2^k", "2^k-1", "1/s+1", "exp(-2*t)", "t for t >= 0"]
)
def test_missing_brackets_are_no_second_reading(text):
    assert len(every_reading(text)) == 1


def test_one_convention_holds_for_the_whole_answer():
    assert every_reading("1/2t+1/3t") == ["(1/2)*t + (1/3)*t", "1/(2*t) + 1/(3*t)"]


def test_other_readings_follow_an_error_in_the_usual_one():
    error, reading = readings("[0,5 1; 2 3]", LETTERS)
    assert isinstance(error, NotationError)
    assert not reading.usual
