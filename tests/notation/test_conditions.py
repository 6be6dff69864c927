"""Cases and remarks, held to the values that they stand for."""

import pytest

from grader.notation import read
from tests.notation.reading import LETTERS, read_as, value_of


@pytest.mark.parametrize(
    "text",
    [
        "5 for t < 1, 6 for 1 <= t < 2, 7 for t >= 2",
        "7 if t ≥ 2; 6 if t ≥ 1; 5 otherwise",
        "6 for t ∈ [1, 2), 5 for 1 > t, else 7",
        r"\begin{cases} 0 & t < 0 \\ 5 & 0 \le t < 1 \\ 6 & 1 \le t < 2 \\ 7 & \text{otherwise} \end{cases}",
        "Piecewise((5, t < 1), (6, t < 2), (7, True))",
        "Piecewise[{{6, 1 <= t < 2}, {5, t < 1}}, 7]",
        "piecewise(t >= 1 and t < 2, 6, t < 2, 5, 7)",
        "5 + (t >= 1) + (~(t < 2))",
    ],
)
def test_cases_in_time(text):
    tree = read(text, LETTERS)
    assert [value_of(tree, t=t) for t in (0, 0.5, 1, 1.5, 2, 9)] == [5, 5, 6, 6, 7, 7]


@pytest.mark.parametrize(
    "text",
    [
        "5 for k = 0, 1; k for k > 1",
        "5 for k <= 1, k for k = 2, 3, ...",
        "5 if k ∈ {0, 1}, k otherwise",
        "x[k] = k for k >= 0, x[0] = 5, x[1] = 5",
        "k + 5*(k == 0) + 4*(1 == k)",
        "(k if k > 1 else 5)",
    ],
)
def test_cases_in_steps(text):
    tree = read(text, LETTERS)
    assert [value_of(tree, k=k) for k in range(4)] == [5, 5, 2, 3]


def test_cases_that_meet_are_not_counted_twice():
    tree = read("5 for k <= 2, 5 for k >= 2", LETTERS)
    assert [value_of(tree, k=k) for k in (1, 2, 3)] == [5, 5, 5]


def test_time_before_zero_is_kept_when_something_happens_then():
    tree = read("5 for t < 0, 6 for t >= 0", LETTERS)
    assert [value_of(tree, t=t) for t in (-1, 0)] == [5, 6]


@pytest.mark.parametrize(
    "remark",
    [" for all t", ", t > 0", " (t ≥ t0)", ", k = 0, 1, …", " with T = 0.1", ", w ≠ 0", " for t>0, else 0"],
)
def test_a_remark_that_goes_without_saying_changes_nothing(remark):
    assert read_as("2 + w" + remark) == "2 + w"
