"""Grade state-space control homework from the system alone.

The names in `__all__` are the public API; the packages beneath are not. They load on first use,
so that the command line starts quickly.
"""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from grader.api import check, grade
    from grader.assignment.assignment import Assignment
    from grader.assignment.errors import AssignmentError
    from grader.assignment.loading import load_assignment
    from grader.batch.run import Summary
    from grader.files.errors import GraderError
    from grader.marking.results import PartResult, ProblemResult, Result

__all__ = [
    "Assignment",
    "AssignmentError",
    "GraderError",
    "PartResult",
    "ProblemResult",
    "Result",
    "Summary",
    "check",
    "grade",
    "load_assignment",
]

_HOMES = {
    "check": "api",
    "grade": "api",
    "Assignment": "assignment.assignment",
    "AssignmentError": "assignment.errors",
    "load_assignment": "assignment.loading",
    "Summary": "batch.run",
    "GraderError": "files.errors",
    "PartResult": "marking.results",
    "ProblemResult": "marking.results",
    "Result": "marking.results",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'grader' has no attribute {name!r}")
    return getattr(importlib.import_module(f"grader.{_HOMES[name]}"), name)
