"""The output folder. A run writes a draft, which replaces the earlier results only when whole."""

from __future__ import annotations

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from grader.files.errors import GraderError
from grader.reports.stored import stored_results

RESULTS, GRADES, OVERRIDES, CLASS_PAGE, PAGES = (
    "results.json",
    "grades.csv",
    "overrides.csv",
    "index.html",
    "students",
)
_DRAFT_PREFIX = ".grader-draft-"


def check_usable(out: Path, submissions: Path) -> None:
    if out.resolve().is_relative_to(submissions.resolve()):
        raise GraderError(
            f"{out} is inside the submissions, where results would pass for answers; choose another --out"
        )
    pages = out / PAGES
    is_ours = (
        (out / RESULTS).exists()
        and pages.is_dir()
        and all(p.suffix == ".html" or p.name[0] == "." for p in pages.iterdir())
    )
    foreign = pages if pages.exists() and not is_ours else out / CLASS_PAGE
    if (foreign == pages or not (out / RESULTS).exists()) and foreign.exists():
        raise GraderError(
            f"{foreign} was not written by grader and would be replaced; move it, or choose another --out"
        )


def earlier_scores(out: Path) -> tuple[str | None, dict[str, float]]:
    """The title and each student's score from the last run, if there was one."""
    title, scores = None, {}
    try:
        for result in stored_results(out / RESULTS):
            title, scores[result["student"]] = result["assignment"], result["score"]
    except (GraderError, KeyError, TypeError):
        return None, {}
    return title, scores


@contextmanager
def draft_of(out: Path) -> Iterator[Path]:
    try:
        out.mkdir(parents=True, exist_ok=True)
        for abandoned in out.glob(_DRAFT_PREFIX + "*"):
            shutil.rmtree(abandoned, ignore_errors=True)
        with tempfile.TemporaryDirectory(prefix=_DRAFT_PREFIX, dir=out) as name:
            yield Path(name)
            _publish(Path(name), out)
    except OSError as error:
        raise GraderError(
            f"{error.filename2 or error.filename or out} cannot be written: {error.strerror or error}"
        ) from error


def _publish(draft: Path, out: Path) -> None:
    # A spreadsheet program may hold a table open; find that out before anything has moved.
    for name in (OVERRIDES, GRADES):
        if (out / name).exists():
            (out / name).open("ab").close()
    for name in (OVERRIDES, GRADES, RESULTS):
        (draft / name).replace(out / name)
    # Pages from an earlier run go even if there are no new ones, since their scores may be stale.
    for name in (PAGES, CLASS_PAGE):
        if (out / name).exists():
            (out / name).rename(draft / f"earlier-{name}")
        if (draft / name).exists():
            (draft / name).rename(out / name)
