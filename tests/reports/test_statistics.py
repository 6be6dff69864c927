import pytest
from scipy.stats import pearsonr

import grader
from grader.assignment.loading import parse_assignment
from grader.reports.statistics import ClassStatistics, digest
from tests.course import HOMEWORK, PROSE, WRONG, Course

ASSIGNMENT = parse_assignment(HOMEWORK)
PHI, X = "diag(e^-t, e^(-7t))", "[e^-t; 3e^(-7t)]"


def gathered(*answers):
    statistics = ClassStatistics(ASSIGNMENT)
    for number, each in enumerate(answers):
        statistics.add(digest(grader.check(ASSIGNMENT, each, student=f"s{number}")))
    return statistics


def test_wrong_answers_are_grouped_by_value_however_they_were_typed():
    typed = [
        "[e^t; 2]",
        r"\begin{pmatrix}\cosh t+\sinh t\\ \frac{4}{2}\end{pmatrix}",
        "[1/exp(-t), 2.0]",
        "[e^t; 2 + t/1000]",
    ]
    groups = gathered(*({"p1": {"x": text}} for text in typed)).parts[1].groups.values()
    assert [(group.count, group.students) for group in groups] == [(3, ["s0", "s1", "s2"]), (1, ["s3"])]


def test_difficulty_and_discrimination_follow_their_definitions():
    statistics = gathered(
        {"p1": {"Phi": PHI, "x": X}}, {"p1": {"Phi": PHI, "x": "[e^-t; t]"}}, {"p1": {"Phi": PHI}}, {"p1": {}}
    )
    Phi, _, why = statistics.parts
    assert Phi.difficulty == 0.75
    assert Phi.discrimination == pytest.approx(pearsonr([2, 2, 2, 0], [1, 0.5, 0, 0])[0])
    assert why.discrimination is None
    assert statistics.histogram == [1, 0, 0, 0, 0, 1, 1, 1, 0, 0]


def test_a_part_in_review_does_not_count_as_a_zero():
    assert gathered({"p2": {"why": "It is diagonal."}}).parts[2].difficulty is None


def test_the_class_page_starts_with_whatever_needs_a_person(tmp_path):
    course = Course(tmp_path, {"ada": PROSE, "bo": WRONG})
    course.grade()
    page = course.read("index.html")
    assert page.index("Because it is diagonal.") < page.index("<h2>Scores") < page.index("time reversed")
