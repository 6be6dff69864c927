"""Whose file is this? Each LMS says so in the file's name."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from grader.submissions.dates import moment_of

PLAIN_FOLDER = "folder"

_CANVAS = re.compile(
    r"(?:(?P<anon_late>LATE_)?anon_(?P<anon>[A-Za-z0-9]+)|(?P<name>[^/]*?)(?P<late>_LATE|_late)?_(?P<id>\d+))"
    r"_(?:\d+_[^/]+|(?P<entry>text|link)\.html$)"
)
_MOODLE = re.compile(r"(?P<name>[^/]*?)_(?:(?P<id>\d+)_)?assignsubmission_(?P<plugin>[a-z]+)(?:[_/]|$)")
_BLACKBOARD = re.compile(r"(?P<head>[^/]+?)_attempt_(?P<time>\d{4}(?:-\d\d){5})(?:(?P<receipt>\.txt$)|_)")
_BRIGHTSPACE = re.compile(r"(?P<id>\d+-\d+) ?- (?P<name>[^/]+?) ?- (?P<time>[^/]*?\d{4}[^/]*?)(?:/| - )")


class Owner(NamedTuple):
    student: str
    name: str | None = None
    late: bool = False
    attempt: str = ""  # as the download writes it
    time: tuple[int, ...] | None = ()  # None if the attempt's date cannot be read
    kind: str = "sheet"  # or "receipt", "link"


Owners = list[Owner | None]


def recognise(names: Sequence[str]) -> tuple[str, Owners]:
    """The kind of download, and the owner of each file. Folders around the download are looked through."""
    depths = range(_shared_depth(names) + 1)
    for depth in depths:
        inner = [name.split("/", depth)[-1] for name in names]
        for source, owners_of in _SYSTEMS.items():
            owners = owners_of(inner)
            if _fits(source, owners, inner):
                return source, owners
    return PLAIN_FOLDER, []


def plain_owners(names: Sequence[str], *, wrapped: bool) -> Owners:
    """A file's stem or a subfolder's name is the id. `wrapped`: the zip may hold one folder around all."""
    depth = _shared_depth(names) if wrapped and len(names) > 1 else 0
    owners: Owners = []
    for name in names:
        first, slash, _ = name.split("/", depth)[-1].partition("/")
        student = (first if slash else first.rpartition(".")[0] or first).strip()
        owners.append(Owner(student) if student else None)
    return owners


def _shared_depth(names: Sequence[str]) -> int:
    first, last = (name.split("/")[:-1] for name in (min(names), max(names)))
    return next(
        (n for n, (a, b) in enumerate(zip(first, last, strict=False)) if a != b), min(len(first), len(last))
    )


def _fits(source: str, owners: Owners, names: Sequence[str]) -> bool:
    known = [(owner, name) for owner, name in zip(owners, names, strict=True) if owner]
    if source != "Canvas download":  # the other systems' names cannot arise by chance
        return bool(known)
    # `hw_3_2026_okafor.txt` has the same shape, but there one id would stand for the whole class.
    ids = {owner.student for owner, _ in known}
    uploads = [
        match[0]
        for _, name in known
        if (match := re.match(r"[^/]*?_\d+_\d+_", name)) and name.count("/") == 0
    ]
    return (
        2 * len(known) >= len(names)
        and len(set(uploads)) == len(uploads)
        and len(ids) == len({(owner.student, owner.name) for owner, _ in known})
    )


def _canvas(names: Sequence[str]) -> Owners:
    def owner(match: re.Match[str]) -> Owner:
        late = bool(match["late"] or match["anon_late"])
        student = match["id"] or f"anon_{match['anon']}"
        return Owner(student, match["name"], late, kind="link" if match["entry"] == "link" else "sheet")

    return [owner(match) if (match := _CANVAS.match(name)) else None for name in names]


def _moodle(names: Sequence[str]) -> Owners:
    matches = (_MOODLE.match(name) if "_assignsubmission_" in name else None for name in names)
    return [Owner(match["id"] or match["name"], match["name"]) if match else None for match in matches]


def _blackboard(names: Sequence[str]) -> Owners:
    """Title and username may both hold `_`. The title is what all names share; a receipt can correct it."""
    matches = [_BLACKBOARD.match(name) if "_attempt_" in name else None for name in names]
    heads = sorted({match["head"] for match in matches if match})
    if not heads:
        return [None] * len(names)
    first, last = (head.split("_")[:-1] for head in (heads[0], heads[-1]))
    shared = next(
        (n for n, (a, b) in enumerate(zip(first, last, strict=False)) if a != b), min(len(first), len(last))
    )
    return [
        Owner(
            match["head"].split("_", shared)[-1],
            attempt=match["time"],
            time=moment_of(match["time"]),
            kind="receipt" if match["receipt"] else "sheet",
        )
        if match
        else None
        for match in matches
    ]


def _brightspace(names: Sequence[str]) -> Owners:
    return [
        Owner(
            match["id"].partition("-")[0], match["name"], attempt=match["time"], time=moment_of(match["time"])
        )
        if (match := _BRIGHTSPACE.match(name))
        else None
        for name in names
    ]


_SYSTEMS: dict[str, Callable[[Sequence[str]], Owners]] = {
    "Moodle download": _moodle,
    "Blackboard download": _blackboard,
    "Brightspace download": _brightspace,
    "Canvas download": _canvas,
}
