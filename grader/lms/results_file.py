"""results.json, read back one student at a time."""

from __future__ import annotations

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from grader.files.errors import FileError, GraderError
from grader.files.text import decode, read_bytes
from grader.marking.results import RESULTS_VERSION

_MAX_REFORMATTED_SIZE = 500_000_000
_FIRST_LINE = f'{{"version": {RESULTS_VERSION}, "students": [\n'.encode()


class Grade(NamedTuple):
    """What a gradebook needs of one result."""

    student: str
    name: str
    score: float
    max_score: float
    assignment: str
    files: tuple[str, ...]
    unsettled: tuple[str, ...]  # parts whose score a person has yet to decide
    notices: tuple[str, ...]


def read_grades(path: Path) -> list[Grade]:
    try:
        grades = [_grade(result) for result in stored_results(path)]
    except (KeyError, TypeError, ValueError, AttributeError) as error:
        raise _not_results(path) from error
    if not grades:
        raise GraderError(f"{path} holds no students")
    if len({(grade.assignment, grade.max_score) for grade in grades}) > 1:
        raise GraderError(f"{path} mixes the results of several assignments")
    return grades


def stored_results(path: Path) -> Iterator[dict[str, Any]]:
    """`grade` writes one student a line, so a large class need not fit in memory."""
    try:
        with path.open("rb") as file:
            if file.readline(100).replace(b"\r", b"") == _FIRST_LINE:
                for line in file:
                    if line.strip() == b"]}":
                        return
                    if line.strip():
                        yield json.loads(line.rstrip(b", \t\r\n"))
                raise GraderError(f"{path} is cut short; run “grader grade” again")
        whole = json.loads(decode(read_bytes(path, _MAX_REFORMATTED_SIZE)))
        if whole["version"] != RESULTS_VERSION:
            raise GraderError(f"{path} is of version {whole['version']}; upgrade the grader to read it")
        yield from whole["students"]
    except OSError as error:
        raise GraderError(f"{path} cannot be opened: {error.strerror or error}") from error
    except FileError as error:
        raise GraderError(f"{path} {error.message}") from error
    except (KeyError, TypeError, ValueError, RecursionError) as error:
        raise _not_results(path) from error


def _grade(result: dict[str, Any]) -> Grade:
    score, max_score = float(result["score"]), float(result["max_score"])
    if not 0 <= score <= max_score < float("inf"):
        raise ValueError("impossible score")
    unsettled = [
        f"{problem['id']}.{part['name']} ({why})"
        for problem in result["problems"]
        for part in problem["parts"]
        if (why := _why_unsettled(part))
    ]
    return Grade(
        result["student"].strip(),
        str(result.get("name") or ""),
        score,
        max_score,
        str(result["assignment"]),
        tuple(map(str, result.get("files", ()))),
        tuple(unsettled),
        tuple(map(str, result.get("notices", ()))),
    )


def _why_unsettled(part: dict[str, Any]) -> str | None:
    if part.get("answer_changed"):
        return "changed since you marked it"
    return (
        None
        if part.get("overridden")
        else {"review": "in review", "unreadable": "unreadable"}.get(part["status"])
    )


def _not_results(path: Path) -> GraderError:
    return GraderError(f"{path} is not a results.json as “grader grade” writes it")
