"""An assignment file to an Assignment, or to an error with file, line and cause."""

from __future__ import annotations

import re
from collections.abc import Iterator
from os import PathLike
from pathlib import Path

from pydantic import ValidationError

from grader.assignment import advice, schema
from grader.assignment.assignment import Assignment
from grader.assignment.errors import AssignmentError
from grader.assignment.faults import first_fault
from grader.files.errors import FileError
from grader.files.text import decode, read_bytes
from grader.files.yaml_data import Data, Document, Place, load_yaml

MAX_FILE_SIZE = 2_000_000
SUFFIXES = (".yaml", ".yml")

# A word processor curls the quotes around a value; quotes within prose are left alone.
_CURLED = re.compile(r"(?m)(^[ -]*[\w()]+: +|[\[,{] *(?:[\w()]+: +)?)[“‘]([^“”‘’\n]*)[”’](?= *(?:$|[,\]}#]))")
# What YAML makes of \begin, \frac, \tau and the like between double quotes.
_SWALLOWED_COMMAND = re.compile(r"[\a\b\f\v\x1b]|\t(?:au|heta|imes|ext|an|op|frac)|\r(?:ho|ight)")


def load_assignment(path: str | PathLike[str]) -> Assignment:
    """Read, check and solve an assignment file. Raises AssignmentError."""
    if Path(path).is_dir():
        raise AssignmentError(str(path), None, "is a folder, where the assignment's YAML file is needed")
    try:
        text = decode(read_bytes(Path(path), MAX_FILE_SIZE))
    except FileError as error:
        raise AssignmentError(str(path), None, error.message) from error
    try:
        return parse_assignment(text, str(path))
    except AssignmentError:
        if Path(path).suffix.lower() in SUFFIXES or "problems" in text:
            raise
        cause = "is not an assignment file, which is YAML with a “problems:” list, and is named first"
        raise AssignmentError(str(path), None, cause) from None


def parse_assignment(text: str, file: str = "assignment") -> Assignment:
    try:
        document = load_yaml(
            _CURLED.sub(lambda match: f"{match[1]}'{match[2].replace(chr(39), chr(39) * 2)}'", text)
        )
    except FileError as error:
        raise AssignmentError(file, error.line, error.message) from error
    spec = _validated(document, file)
    assignment = Assignment(spec, document, file, spec.title or Path(file).stem)
    ids = [problem.id.casefold() for problem in spec.problems]
    for index, problem_id in enumerate(ids):
        if problem_id in ids[:index]:
            raise assignment.error_at(
                ("problems", index, "id"), f"two problems have the id “{spec.problems[index].id}”"
            )
    assignment.problems()
    return assignment


def _validated(document: Document, file: str) -> schema.AssignmentSpec:
    data = document.data
    if not isinstance(data, dict):
        raise AssignmentError(
            file, 1, "an assignment needs a “problems:” list" if data else "the file is empty"
        )
    version = data.get("version", "")
    if isinstance(version, str) and version.isdecimal() and int(version[:9]) > schema.FORMAT_VERSION:
        cause = (
            f"this release reads version {schema.FORMAT_VERSION} of the format; for version "
            f"{version}, upgrade it"
        )
        raise AssignmentError(file, document.line_of(("version",)), cause)
    for place, text in _texts(data, ()):
        if _SWALLOWED_COMMAND.search(text):
            cause = "between double quotes a backslash starts an escape; put LaTeX in single quotes"
            raise AssignmentError(file, document.line_of(place), cause)
    try:
        return schema.AssignmentSpec.model_validate(data)
    except ValidationError as error:
        place, cause = first_fault(error, schema.AssignmentSpec, advice=advice.KEYS, examples=advice.FORMS)
        raise AssignmentError(file, document.line_of(place), cause) from None


def _texts(data: Data, place: Place) -> Iterator[tuple[Place, str]]:
    if isinstance(data, str):
        yield place, data
    else:
        for step, item in data.items() if isinstance(data, dict) else enumerate(data):
            yield from _texts(item, (*place, step))
