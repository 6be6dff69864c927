"""A stored score in the words that each LMS needs."""

from __future__ import annotations

from datetime import datetime, timezone
from typing import Any
from urllib.parse import urlsplit

from grader.web.lti.outbox import Row

CANVAS_SUBMISSION = "https://canvas.instructure.com/lti/submission"
_PROVISIONAL = "Provisional score: at least one answer waits for the instructor."


def iso_time(seconds: float) -> str:
    return datetime.fromtimestamp(seconds, timezone.utc).isoformat(timespec="milliseconds")


def scores_address(line_item: str) -> str:
    """Moodle's line items carry a query, which must stay last."""
    parts = urlsplit(line_item)
    return parts._replace(path=f"{parts.path.rstrip('/')}/scores").geturl()


def score_message(row: Row, lms: str) -> dict[str, Any]:
    """Always with a score: Canvas clears the grade without one, and Moodle takes no maximum to mean 1."""
    message: dict[str, Any] = {
        "userId": row["user_id"],
        "scoreGiven": max(row["score"], 0),
        "scoreMaximum": row["max_score"] or 1,
        "activityProgress": "Completed",
        # Moodle discards the score in any other state than FullyGraded; there the comment alone warns.
        "gradingProgress": "PendingManual" if row["provisional"] and lms != "moodle" else "FullyGraded",
        "timestamp": iso_time(row["stamp"]),
        "submission": {"submittedAt": iso_time(row["submitted_at"])},
    }
    is_canvas_repeat = lms == "canvas" and row["known_to_lms"]
    if lms == "canvas":  # which counts each post as an attempt, and adds its comment again
        message[CANVAS_SUBMISSION] = {"new_submission": not is_canvas_repeat}
    if row["provisional"] and not is_canvas_repeat:
        message["comment"] = _PROVISIONAL
    return message
