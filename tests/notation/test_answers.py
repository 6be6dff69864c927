"""Whole answers through `grader.check`, as students and programs write them.

In `answers/`, a line that starts with `##` holds a problem. Under it `+` starts a right answer, `-` a
wrong one and `?` one that must be unreadable; `.` starts a further line of the same answer. The answers
are invented and model-labelled, apart from some output of Octave 7, Maxima 5 and python-control.
"""

from functools import cache
from pathlib import Path

import pytest

import grader

STATUSES = {"+": "correct", "-": "incorrect", "?": "unreadable"}


def labelled_answers():
    found = []
    for path in sorted((Path(__file__).parent / "answers").glob("*.txt")):
        for number, line in enumerate(path.read_text("utf-8").split("\n"), 1):
            mark, _, rest = line.partition(" ")
            if mark == "##":
                problem = rest
            elif mark == ".":
                found[-1][-1] += "\n" + rest
            elif mark:
                found.append([f"{path.stem}:{number}", problem, STATUSES[mark], rest])
    return [pytest.param(*case, id=place) for place, *case in found]


@pytest.fixture(scope="module")
def assignment_of(tmp_path_factory):
    @cache
    def load(problem):
        path = tmp_path_factory.mktemp("notation") / "one.yaml"
        path.write_text(f"title: One\nproblems:\n- {problem.replace('{', '{id: p, ', 1)}", "utf-8")
        return grader.load_assignment(path)

    return load


@pytest.mark.parametrize(("problem", "status", "text"), labelled_answers())
def test_the_verdict(assignment_of, problem, status, text):
    part = grader.check(assignment_of(problem), {"p": {"X": text}}).problems[0].parts[0]
    assert part.status == status, (part.read_as, part.feedback)
