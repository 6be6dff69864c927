"""Queue the scores of a regrade for the LMS."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated, Literal

from pydantic import BaseModel, Field, ValidationError

from grader.files.errors import FileError, GraderError
from grader.files.text import decode, read_bytes
from grader.submissions.store import label_of
from grader.web.lti.outbox import Outbox, is_provisional

_MAX_FILE_SIZE = 500_000_000
_Points = Annotated[float, Field(allow_inf_nan=False)]


class _Part(BaseModel):
    status: str
    overridden: bool = False
    answer_changed: bool = False


class _Problem(BaseModel):
    parts: list[_Part]


class _Result(BaseModel):
    student: str
    score: _Points
    max_score: _Points
    files: list[str] = []
    problems: list[_Problem]


class _Results(BaseModel):
    version: Literal[1]
    students: list[_Result]


def queue_regrades(outbox: Outbox, results_file: Path) -> list[str]:
    """Queue each score that differs from the stored one. Returns a line for each student concerned."""
    current = {label_of(row): row for row in outbox.current()}
    lines = []
    for result in _read(results_file):
        row = next((current[label] for label in result.files if label in current), None)
        data = result.model_dump()
        if row is None:
            lines.append(f"{result.student}: skipped, as this is not their latest submission in the store")
        elif any(part.answer_changed for problem in result.problems for part in problem.parts):
            lines.append(f"{result.student}: skipped, as an answer has changed since you marked it")
        elif row["line_item"] is None:
            lines.append(f"{result.student}: skipped, as the LMS takes no score for their link")
        elif (row["score"], row["max_score"], row["provisional"]) != (
            result.score,
            result.max_score,
            is_provisional(data),
        ):
            outbox.regrade(row, data)
            lines.append(f"{result.student}: now {result.score:g} of {result.max_score:g}")
    return lines


def _read(path: Path) -> list[_Result]:
    try:
        return _Results.model_validate_json(decode(read_bytes(path, _MAX_FILE_SIZE))).students
    except FileError as error:
        raise GraderError(f"{path} {error.message}") from error
    except ValidationError as error:
        raise GraderError(f"{path} is not a results.json that `grader grade` wrote") from error
