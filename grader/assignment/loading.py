"""An assignment file to an Assignment, or to an error with file, line and cause."""

from __future__ import annotations

import re
from collections.abc import Iterator
from os import PathLike
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from grader.assignment import schema
from grader.assignment.assignment import Assignment
from grader.assignment.errors import AssignmentError, suggestion
from grader.files.errors import FileError
from grader.files.text import decode, read_bytes
from grader.files.yaml_data import Data, Document, Place, load_yaml

MAX_FILE_SIZE = 2_000_000

# A word processor curls the quotes around a value; quotes within prose are left alone.
_CURLED = re.compile(r"(?m)(^[ -]*[\w()]+: +|[\[,{] *(?:[\w()]+: +)?)[“‘]([^“”‘’\n]*)[”’](?= *(?:$|[,\]}#]))")
# What YAML makes of \begin, \frac, \tau and the like between double quotes.
_SWALLOWED_COMMAND = re.compile(r"[\a\b\f\v\x1b]|\t(?:au|heta|imes|ext|an|op|frac)|\r(?:ho|ight)")
_FAULTS = {
    "float_parsing": "must be a number, such as 2 or 0.5",
    "int_parsing": "must be a whole number",
    "bool_parsing": "must be true or false",
    "string_type": "must be text; put it in single quotes",
    "list_type": "must be a list, in [ ] or with “- ” before each item",
    "tuple_type": "needs two values, [low, high]",
    "model_type": "must hold “key: value” pairs",
    "dict_type": "must hold “key: value” pairs",
    "too_short": "is empty",
}
_MODEL_UNDER: dict[object, type[schema.Spec]] = {
    "given": schema.GivenSpec,
    "matrix": schema.RandomMatrixSpec,
    "differential_equation": schema.EquationSpec,
    "difference_equation": schema.EquationSpec,
}
_MODEL_IN: dict[object, type[schema.Spec]] = {
    "problems": schema.ProblemSpec,
    "parts": schema.PartSpec,
    "responses": schema.ResponseSpec,
    "examples": schema.ExampleSpec,
    "random": schema.RandomSpec,
}


def load_assignment(path: str | PathLike[str]) -> Assignment:
    """Read, check and solve an assignment file. Raises AssignmentError."""
    try:
        text = decode(read_bytes(Path(path), MAX_FILE_SIZE))
    except FileError as error:
        raise AssignmentError(str(path), None, error.message) from error
    return parse_assignment(text, str(path))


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
        # A misspelt key is also a missing one, and the spelling is the cause.
        first = min(error.errors(), key=lambda each: each["type"] != "extra_forbidden")
        place = tuple(step for step in first["loc"] if step != "[key]")
        raise AssignmentError(file, document.line_of(place), _cause(place, dict(first))) from None


def _texts(data: Data, place: Place) -> Iterator[tuple[Place, str]]:
    if isinstance(data, str):
        yield place, data
    else:
        for step, item in data.items() if isinstance(data, dict) else enumerate(data):
            yield from _texts(item, (*place, step))


def _cause(place: Place, error: dict[str, Any]) -> str:
    key = next((step for step in reversed(place) if isinstance(step, str)), "the file")
    if error["type"] == "extra_forbidden":
        padded = (None, None, *place)
        model = _MODEL_IN.get(padded[-3]) or _MODEL_UNDER.get(padded[-2]) or schema.AssignmentSpec
        known = [field.alias or name for name, field in model.model_fields.items()]
        return f"unknown key “{key}”. {suggestion(key, known)}"
    if error["type"] == "missing":
        return f"“{key}” is missing" if isinstance(place[-1], str) else f"{key} needs two values, [low, high]"
    if error["type"] == "string_pattern_mismatch":
        return (
            f"“{error['input']}” cannot be a name: use at most 40 letters, digits, spaces and _ . - ' ( ) [ ]"
        )
    if error["type"] == "too_long" and error["ctx"]["field_type"] == "Tuple":
        return f"{key} {_FAULTS['tuple_type']}"
    if error["type"] in _FAULTS:
        each = "each item of " if isinstance(place[-1], int) else ""
        return f"{each}{key} {_FAULTS[error['type']]}"
    message = str(error["msg"]).removeprefix("Value error, ").replace("Input should", "must")
    return f"{key} {message}" if message.startswith(("must", "is ")) else f"{key}: {message}"
