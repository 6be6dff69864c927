"""What one student handed in, as text."""

from __future__ import annotations

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Doubt:
    """Something in a submission that a person must look at.

    With a `part`, that part goes to review. Without one, so does every part that earned less than
    full marks in `problem`, or in all problems if there is none, since its answer may be in what
    was not read.
    """

    reason: str
    problem: str | None = None
    part: str | None = None


@dataclass
class Submission:
    student: str
    answers: dict[str, dict[str, str]] = field(default_factory=dict)  # by the assignment's own ids and names
    name: str | None = None
    files: list[str] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    late: bool = False
    variant: str | None = None  # whose numbers were used, if not the student's own id
