"""Canvas's gradebook export."""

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

_ASSIGNMENT = re.compile(r"(?s)(.*) \((\d+)\)")
_DROPPED_ON_IMPORT = re.compile(r"(?:Current|Final) (?:Score|Points|Grade)")


def is_header(row: list[str]) -> bool:
    return find_column(row, "ID") in (1, 2) and find_column(row, "Section") is not None


def read(table: Table, wanted: Wanted) -> Gradebook:
    """The upload has one assignment and no points row, since Canvas would take the rest for changes."""
    header = table.rows[0]
    first, last = find_column(header, "ID"), find_column(header, "Section")
    if not first or not last or last < first:
        raise FileError("is not a Canvas gradebook export, whose columns start Student, ID, …, Section")
    items = {
        column: (match[1], match[2])
        for column, cell in enumerate(header)
        if column > last and (match := _ASSIGNMENT.fullmatch(cell))
    }
    target = choose_column(header, items, wanted)
    if dropped := _DROPPED_ON_IMPORT.search(header[target]):
        raise FileError(
            f"has “{dropped[0]}” in the assignment's title, which Canvas's import skips; rename it"
        )
    sis = [find_column(header, title) for title in ("SIS User ID", "SIS Login ID", "Integration ID")]
    maximum, rows = None, []
    for line, cells in zip(table.lines[1:], table.rows[1:], strict=True):
        if cells[0] == "Points Possible" and not cells[first]:
            maximum = read_maximum(cells[target])
        elif cells[first] and cells != header:
            name = ", ".join(filter(None, cells[:first]))
            rows.append(
                Row(
                    line,
                    name,
                    ids=(cells[first], *(cells[column] for column in sis if column)),
                    existing=cells[target],
                    before=(name_cell(name), *cells[first : last + 1]),
                    download_id=cells[first],
                    locked=why_excused(cells[target]),
                )
            )
    return Gradebook(header[target], maximum, ["Student", *header[first : last + 1], header[target]], rows)
