"""What Gradescope says of a submission: who sent it, and whether it came late."""

from __future__ import annotations

import json
from datetime import datetime
from pathlib import Path
from typing import Any, NamedTuple


class Metadata(NamedTuple):
    emails: tuple[str, ...] = ()  # several for a group, none in an instructor's test run
    late: bool = False


def read_metadata(path: Path) -> Metadata:
    """Answers can be marked without it, so trouble with it is only printed, for staff."""
    try:
        data = json.loads(path.read_bytes())
        users = data.get("users") or []
        emails = tuple(user["email"].strip() for user in users if user.get("email"))
    except (OSError, ValueError, TypeError, AttributeError) as error:
        print(f"{path.name} was not read: {error!r}")
        return Metadata()
    try:
        # Reruns happen later, so the clock says nothing. A student's own due date is an extension.
        dues = [due for each in (data, *users) if (due := (each.get("assignment") or {}).get("due_date"))]
        return Metadata(emails, bool(dues) and _moment(data["created_at"]) > max(map(_moment, dues)))
    except (KeyError, ValueError, TypeError, AttributeError) as error:
        print(f"The dates in {path.name} were not read, so the submission counts as on time: {error!r}")
        return Metadata(emails)


def _moment(text: Any) -> datetime:
    return datetime.fromisoformat(text.replace("Z", "+00:00"))
