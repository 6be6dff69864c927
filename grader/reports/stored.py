"""results.json: its first line, and its results read back one student at a time."""

from __future__ import annotations

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from grader.files.errors import FileError, GraderError
from grader.files.text import decode, read_bytes
from grader.marking.results import RESULTS_VERSION

FIRST_LINE = f'{{"version": {RESULTS_VERSION}, "students": ['
_MAX_REFORMATTED_SIZE = 500_000_000


def stored_results(path: Path) -> Iterator[dict[str, Any]]:
    """`grade` writes one student a line, so a large class need not fit in memory."""
    try:
        with path.open("rb") as file:
            if file.readline(100).replace(b"\r", b"") == f"{FIRST_LINE}\n".encode():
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
        raise not_results(path) from error


def not_results(path: Path) -> GraderError:
    return GraderError(f"{path} is not a results.json as “grader grade” writes it")
