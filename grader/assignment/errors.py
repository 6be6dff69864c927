"""The error for a fault in an assignment file."""

from __future__ import annotations

import difflib
from collections.abc import Iterable, Mapping

from grader.files.errors import GraderError
from grader.files.yaml_data import Place


class AssignmentError(GraderError):
    """Reads `file:line: cause`."""

    def __init__(self, file: str, line: int | None, cause: str) -> None:
        super().__init__(file, line, cause)
        self.file, self.line, self.cause = file, line, cause

    def __str__(self) -> str:
        return f"{self.file}:{self.line}: {self.cause}" if self.line else f"{self.file}: {self.cause}"


class SpecError(ValueError):
    """A fault at some place within one problem. The loader turns the place into a line."""

    def __init__(self, place: Place, message: str) -> None:
        super().__init__(message)
        self.place = place


def suggestion(word: str, known: Iterable[str], advice: Mapping[str, str] | None = None) -> str:
    options = sorted(known)
    by_case = [option for option in options if option.lower() == word.lower()]
    if advice and word in advice and not by_case:
        return advice[word]
    close = by_case or difflib.get_close_matches(word, options, n=1, cutoff=0.6)
    return f"Did you mean “{close[0]}”?" if close else f"Choose from: {', '.join(options)}."
