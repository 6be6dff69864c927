"""The assignments that one server hosts."""

from __future__ import annotations

from pathlib import Path

from grader.assignment.assignment import Assignment
from grader.assignment.loading import SUFFIXES, load_assignment
from grader.files.errors import GraderError
from grader.submissions.store import name_of

Catalogue = dict[str, Assignment]


def load_catalogue(path: Path, *, leaving_out: Path | None = None) -> Catalogue:
    """One assignment file, or each one directly inside a folder, by name."""
    catalogue: Catalogue = {}
    for file in _files_in(path, leaving_out) if path.is_dir() else [path]:
        assignment = load_assignment(file)
        name = name_of(assignment)
        if name in catalogue:
            raise GraderError(f"{catalogue[name].file} and {file} would share the name “{name}”; rename one")
        catalogue[name] = assignment
    if not catalogue:
        raise GraderError(f"{path} holds no assignment file (.yaml or .yml)")
    return catalogue


def _files_in(folder: Path, leaving_out: Path | None) -> list[Path]:
    return sorted(
        file
        for file in folder.iterdir()
        if file.suffix.lower() in SUFFIXES
        and not file.name.startswith((".", "~"))
        and not (leaving_out and file.resolve() == leaving_out.resolve())
    )
