"""Answers marked against another student's numbers are wrong for no reason, or right for a bad one."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from grader.assignment.assignment import Assignment
from grader.marking.submission import Doubt, Submission


def variant_doubts(assignment: Assignment, reason: str, *, even_if_right: bool) -> list[Doubt]:
    """For each problem with drawn numbers: a doubt on every part, or on those that fall short."""
    return [
        Doubt(reason, problem.id, part)
        for problem in assignment.spec.problems
        if problem.random
        for part in (problem.parts if even_if_right else [None])
    ]


def check_variants(submissions: Sequence[Submission], assignment: Assignment, *, own_ids: bool) -> None:
    """`own_ids`: students go by the ids that their variants were drawn for, not by an LMS's numbers."""
    claims = Counter((submission.variant or submission.student).lower() for submission in submissions)
    for submission in submissions:
        student, variant = submission.student, submission.variant
        is_another = variant is not None and variant.lower() != student.lower()
        if is_another and own_ids:
            reason = f"The sheet names variant “{variant}”, but the student's id is “{student}”."
        elif is_another and claims[(variant or "").lower()] > 1:
            reason = f"More than one student answered variant “{variant}”."
        elif variant is None and not own_ids:
            reason = f"No variant is named, so the numbers drawn for “{student}” were used."
        else:
            continue
        submission.doubts += variant_doubts(assignment, reason, even_if_right=variant is not None)


def other_variant_notices(submission: Submission, student: str | None) -> list[str]:
    """For a self-check, where the student has said whose numbers to use."""
    if student and submission.variant and submission.variant.lower() != student.lower():
        return [f"This sheet is for “{submission.variant}”, whose numbers may differ from yours."]
    return []
