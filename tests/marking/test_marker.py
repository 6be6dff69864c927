import pytest

from grader.assignment.loading import parse_assignment
from grader.marking import marker
from grader.marking.overrides import Override, adjusted
from grader.marking.results import shown_at
from grader.marking.submission import Doubt, Submission
from tests.course import HOMEWORK

ASSIGNMENT = parse_assignment(HOMEWORK)
ONE_SLIP = {"p1": {"Phi": "diag(e^-t, e^(-7t))", "x": "[e^t; 3e^(-7t)]"}}


def statuses(result):
    return [part.status for problem in result.problems for part in problem.parts]


def marked(answers=ONE_SLIP, **details):
    return marker.mark(ASSIGNMENT, Submission("ada", answers, **details))


def test_scores_add_up_by_part_and_problem():
    result = marked()
    assert statuses(result) == ["correct", "incorrect", "missing"]
    assert [(p.score, p.max_score) for p in result.problems] == [(2.5, 3), (0, 1)]
    assert (result.score, result.max_score, result.awaits_instructor) == (2.5, 4, False)


@pytest.mark.parametrize(
    ("doubt", "expected"),
    [
        (Doubt("A photo."), ["correct", "review", "review"]),
        (Doubt("A stray line.", "p1"), ["correct", "review", "missing"]),
        (Doubt("Two answers.", "p1", "Phi"), ["review", "incorrect", "missing"]),
    ],
)
def test_a_doubt_sends_to_review_whatever_it_could_change(doubt, expected):
    result = marked(doubts=[doubt])
    assert statuses(result) == expected
    assert result.notices == (doubt.reason,)


def test_a_failure_on_one_answer_is_a_review_and_not_a_zero(monkeypatch, caplog):
    judge = marker.judge
    monkeypatch.setattr(marker, "judge", lambda q, text, earlier: 1 / 0 if "diag" in text else judge(q, text))
    result = marked()
    assert statuses(result) == ["review", "incorrect", "missing"]
    assert result.part("p1", "Phi").answer == ONE_SLIP["p1"]["Phi"]
    assert "ZeroDivisionError" in caplog.text


@pytest.mark.parametrize("doubts", [[], [Doubt("A stray line.")]])
def test_the_verdict_level_holds_no_hint(doubts):
    result = shown_at(marked({"p1": {"Phi": "diag(e^t, e^(7t))"}}, doubts=doubts), "verdict")
    part = result.part("p1", "Phi")
    assert (part.diagnosis, part.wrong_entries) == (None, ())
    assert "backwards" in marked({"p1": {"Phi": "diag(e^t, e^(7t))"}}).part("p1", "Phi").feedback
    assert "backwards" not in part.feedback


def test_the_late_penalty_is_a_share_of_the_score_after_overrides():
    overrides = {("p2", "why"): Override(0.5)}
    assert adjusted(marked(late=True), overrides, 0.1).score == 2.7
    assert adjusted(marked(), overrides, 0.1).score == 3
