"""Moodle's offline grading worksheet. Its headers are translated, so it is read mostly by position."""

from __future__ import annotations

import re

from grader.files.errors import FileError
from grader.files.tables import Table, plain_cell
from grader.lms.gradebook import Gradebook, Row, Wanted, find_column, name_cell, read_maximum

_IDENTIFIER = re.compile(r"\D+(\d+)")
_LAST_MODIFIED = re.compile(r".+[(（].+[)）]")
_NOT_IDS = ("Group", "Gruppe", "Marker", "Department", "Institution", "City/town", "Country")


def is_header(row: list[str]) -> bool:
    return sum(map(bool, row)) > 2 and any(map(_LAST_MODIFIED.fullmatch, row[2:]))


def read(table: Table, wanted: Wanted) -> Gradebook:
    """The upload leaves out the comments column, since any cell in it would replace a stored comment."""
    header = table.rows[0]
    key = find_column(header, "Identifier") or 0
    body = [
        (line, cells, match[1])
        for line, cells in zip(table.lines[1:], table.rows[1:], strict=True)
        if (match := _IDENTIFIER.fullmatch(cells[key]))
    ]
    if not body or not is_header(header):
        raise FileError(
            "is not a Moodle grading worksheet, whose rows start “Participant 123”; "
            "on the assignment's page choose “Download grading worksheet”"
        )
    target = find_column(header, *([wanted.column] if wanted.column else ["Grade", "Bewertung"]))
    if target is None:
        raise FileError(
            f"has no column “{wanted.column or 'Grade'}”; name the grade column with --column, among "
            + ", ".join(f"“{cell}”" for cell in header)
        )
    top = find_column(header, "Maximum grade", "Bestwertung") or min(target + 1, len(header) - 1)
    if not re.fullmatch(r"\d[\d., ]*", body[0][1][top]):
        raise FileError(
            f"has no maximum grade after “{header[target]}”; "
            "the assignment must be graded in points, not on a scale"
        )
    status = find_column(header, "Status", "Statut", "Estado", "Stato") or target - 1
    name = 1 if status > 1 else None  # anonymous marking leaves out names and addresses
    ids = [column for column in range(2, status) if find_column([header[column]], *_NOT_IDS) is None]
    group = find_column(header, "Group", "Gruppe", "Groupe", "Grupo")
    changeable = find_column(header, "Grade can be changed", "Bewertung kann geändert werden")
    before = [column for column in range(target) if column <= status or column == key]
    after = [
        c for c in range(target + 1, len(header)) if c in (top, key) or _LAST_MODIFIED.fullmatch(header[c])
    ]
    rows = [
        Row(
            line,
            plain_cell(cells[name]) if name else "",
            ids=(cells[key], *(plain_cell(cells[column]) for column in ids)),
            existing=cells[target],
            before=tuple(name_cell(cells[c]) if 0 < c < status else cells[c] for c in before),
            after=tuple(cells[column] for column in after),
            download_id=participant,
            locked="Moodle has locked this grade"
            if changeable and cells[changeable] in ("No", "Nein")
            else "",
            group=plain_cell(cells[group]) if group else "",
        )
        for line, cells, participant in body
    ]
    maximum = read_maximum(body[0][1][top])
    return Gradebook(header[target], maximum, [header[c] for c in (*before, target, *after)], rows)
