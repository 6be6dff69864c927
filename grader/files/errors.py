"""The error for anything a user can put right."""

from __future__ import annotations


class GraderError(Exception):
    """A call or a file that cannot be used. The message names the cause; no traceback is needed."""


class FileError(GraderError):
    """What is wrong with one file's content. The caller knows the file's name."""

    def __init__(self, message: str, line: int | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.line = line
