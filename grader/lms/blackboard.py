"""Blackboard's Grade Center download."""

from __future__ import annotations

import re

from grader.files.errors import FileError
from grader.files.tables import Table
from grader.lms.gradebook import (
    Gradebook,
    Row,
    Wanted,
    choose_column,
    find_column,
    name_cell,
    read_maximum,
    why_excused,
)

_ITEM = re.compile(r"(?s)(?P<title>.*?) *(?:\[[^\[\]:]*: *(?P<points>[^\[\]]*)\])? *\|(?P<id>\d+)")
_POINTS = re.compile(r"([\d.,]*) *(.*)")
_NOT_POINTS = re.compile(r"(?i)up to|percent|letter|text|complete")


def is_header(row: list[str]) -> bool:
    return _username_column(row) is not None


def _username_column(header: list[str]) -> int | None:
    return find_column(header, "Username", "Benutzername", "Nom d'utilisateur", "Nombre de usuario")


def read(table: Table, wanted: Wanted) -> Gradebook:
    header = table.rows[0]
    key = _username_column(header)
    if key is None:
        raise FileError("is not a Blackboard gradebook download: it has no “Username” column")
    matches = {column: match for column, cell in enumerate(header) if (match := _ITEM.fullmatch(cell))}
    target = choose_column(header, {c: (match["title"], match["id"]) for c, match in matches.items()}, wanted)
    points = _POINTS.match(matches[target]["points"] or "")
    assert points
    if _NOT_POINTS.search(points[2]):
        raise FileError(f"shows “{header[target]}” in other than points; set its display to Score")
    names = [column for column in range(key) if column not in matches]
    student_id = find_column(header, "Student ID")
    kept = [*names, key, *([student_id] if student_id and student_id > key else [])]
    names = [column for column in names if column != student_id]
    rows = [
        Row(
            line,
            ", ".join(filter(None, (cells[column] for column in names))),
            ids=(cells[key], cells[student_id] if student_id is not None else ""),
            existing=cells[target],
            before=tuple(name_cell(cells[c]) if c in names else cells[c] for c in kept),
            download_id=cells[key],
            locked=why_excused(cells[target]),
        )
        for line, cells in zip(table.lines[1:], table.rows[1:], strict=True)
        if cells[key] and cells != header
    ]
    return Gradebook(header[target], read_maximum(points[1]), [header[c] for c in (*kept, target)], rows)
