"""Zips that are written whole or not at all, and are the same on every run."""

from __future__ import annotations

import zipfile
from collections.abc import Iterable
from pathlib import Path

from grader.files.writing import replacing

_UNIX, _REGULAR_FILE = 3, 0o100000


def write_zip(path: Path, members: Iterable[tuple[str, bytes]], *, executable: Iterable[str] = ()) -> None:
    modes = dict.fromkeys(executable, 0o755)
    with replacing(path) as file, zipfile.ZipFile(file, "w") as archive:
        for name, content in members:
            member = zipfile.ZipInfo(name)
            member.create_system, member.external_attr = _UNIX, (_REGULAR_FILE | modes.get(name, 0o644)) << 16
            archive.writestr(member, content, zipfile.ZIP_DEFLATED)
