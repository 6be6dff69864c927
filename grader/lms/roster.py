"""The roster: a table in which the instructor says who is who, where ids cannot."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count
from pathlib import Path

from grader.files.errors import FileError, GraderError
from grader.files.tables import MAX_TABLE_SIZE, csv_text, plain_cell, read_table, safe_cell
from grader.files.text import read_bytes
from grader.files.writing import write_text
from grader.lms.gradebook import find_column
from grader.lms.matching import Pairing


def read_roster(path: Path) -> list[Pairing]:
    """A row without a gradebook id is still waiting, and is passed over."""
    try:
        header, *rows = read_table(path.name, read_bytes(path, MAX_TABLE_SIZE), is_header=_is_header).rows
    except FileError as error:
        raise GraderError(f"{path} {error.message}") from error
    if not _is_header(header):
        raise GraderError(f"{path} needs the columns “student” and “gradebook_id”")
    columns = [find_column(header, title) for title in Pairing._fields]
    pairings = (Pairing(*("" if c is None else plain_cell(row[c]) for c in columns)) for row in rows)
    return [pairing for pairing in pairings if pairing.student and pairing.gradebook_id]


def write_roster(folder: Path, pairings: Sequence[Pairing]) -> Path:
    """Never over an earlier roster, which may hold the instructor's corrections."""
    text = "\ufeff" + csv_text([Pairing._fields, *(list(map(safe_cell, pairing)) for pairing in pairings)])
    paths = (folder / ("roster.csv" if number == 1 else f"roster-{number}.csv") for number in count(1))
    data = text.encode("utf-8", "replace")
    path = next(path for path in paths if not path.exists() or (path.is_file() and path.read_bytes() == data))
    write_text(path, text)
    return path


def _is_header(row: list[str]) -> bool:
    return None not in (find_column(row, "student"), find_column(row, "gradebook_id"))
