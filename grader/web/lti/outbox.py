"""Submissions going into the store, and the queue of their scores for the LMS."""

from __future__ import annotations

import json
import math
import sqlite3
import time
from collections.abc import Mapping
from typing import Any, Literal

from grader.submissions.store import Store
from grader.web.lti.sessions import Session

Row = sqlite3.Row  # a submission joined with its score

# A score being marked or sent is left alone this long, and taken up again if its process died.
LEASE_SECONDS = 120.0
_FIRST_PAUSE, _LONGEST_PAUSE = 5, 3600
_ROWS = "SELECT * FROM submissions JOIN scores USING (id)"
_SAME_CELL = "issuer = :issuer AND user_id = :user_id AND line_item = :line_item"  # of the gradebook


def is_provisional(result: Mapping[str, Any]) -> bool:
    """Whether a part of this result waits for the instructor."""
    parts = (part for problem in result["problems"] for part in problem["parts"])
    return any(part["status"] in ("review", "unreadable") and not part.get("overridden") for part in parts)


def _next_stamp(db: sqlite3.Connection, cell: Mapping[str, Any]) -> float:
    """Now, but in a later second than the last score: Moodle compares timestamps in whole seconds."""
    last = db.execute(f"SELECT max(stamp) FROM ({_ROWS} WHERE {_SAME_CELL})", cell).fetchone()[0]
    return max(time.time(), math.floor(last or 0) + 1)


class Outbox:
    def __init__(self, store: Store) -> None:
        self._store = store

    def add(self, session: Session, title: str, answers: Mapping[str, Mapping[str, str]]) -> int:
        """Save a submission, as yet unmarked. Earlier scores for the same cell are no longer sent."""
        with self._store.transaction() as db:
            now = time.time()
            values = {**vars(session), "title": title, "answers": json.dumps(answers), "now": now}
            db.execute(
                f"""UPDATE scores SET state = 'superseded' WHERE state IN ('waiting', 'refused')
                    AND id IN (SELECT id FROM ({_ROWS} WHERE {_SAME_CELL}))""",
                values,
            )
            added = db.execute(
                """INSERT INTO submissions
                   (assignment, title, issuer, user_id, student, name, answers, submitted_at)
                   VALUES (:assignment, :title, :issuer, :user_id, :student, :name, :answers, :now)""",
                values,
            ).lastrowid
            state = "waiting" if session.line_item else "ungraded"
            stamp = _next_stamp(db, values)
            db.execute(
                """INSERT INTO scores (id, client_id, line_item, state, due_at, stamp)
                   VALUES (:id, :client_id, :line_item, :state, :now + :lease, :stamp)""",
                values | {"id": added, "state": state, "lease": LEASE_SECONDS, "stamp": stamp},
            )
        return added or 0

    def record(self, submission_id: int, result: Mapping[str, Any]) -> None:
        """Give a submission its first score, which is then due."""
        with self._store.transaction() as db:
            db.execute(
                """UPDATE scores SET score = ?, max_score = ?, provisional = ?, due_at = 0
                   WHERE id = ? AND score IS NULL""",
                (result["score"], result["max_score"], is_provisional(result), submission_id),
            )

    def regrade(self, row: Row, result: Mapping[str, Any]) -> None:
        with self._store.transaction() as db:
            db.execute(
                """UPDATE scores SET score = ?, max_score = ?, provisional = ?, stamp = ?, due_at = 0,
                   tries = 0, note = '', state = 'waiting' WHERE id = ? AND state != 'superseded'""",
                (
                    result["score"],
                    result["max_score"],
                    is_provisional(result),
                    _next_stamp(db, dict(row)),
                    row["id"],
                ),
            )

    def retry_all(self) -> None:
        """Timestamps are kept, so a grade that was changed in the LMS since is not overwritten."""
        with self._store.transaction() as db:
            db.execute(
                "UPDATE scores SET state = 'waiting', due_at = 0 WHERE state IN ('waiting', 'refused')"
            )

    def claim(self, *, due_by: float | None = None, marked_only: bool = False) -> Row | None:
        """The score that has been due longest, kept from other processes for the length of a lease."""
        with self._store.transaction() as db:
            now = time.time()
            row: Row | None = db.execute(
                f"""{_ROWS} WHERE state = 'waiting' AND due_at <= ? AND (score IS NOT NULL OR NOT ?)
                    ORDER BY due_at, id LIMIT 1""",
                (due_by or now, marked_only),
            ).fetchone()
            if row:
                db.execute("UPDATE scores SET due_at = ? WHERE id = ?", (now + LEASE_SECONDS, row["id"]))
        return row

    def settle(
        self, row: Row, state: Literal["waiting", "sent", "refused"], note: str = "", *, arrived: bool = False
    ) -> None:
        """Record one try, unless the score was replaced meanwhile. `arrived`: the LMS has it, or may have."""
        pause = min(_FIRST_PAUSE * 2 ** min(row["tries"], 20), _LONGEST_PAUSE)
        with self._store.transaction() as db:
            db.execute(
                "UPDATE scores SET known_to_lms = known_to_lms OR ? WHERE id = ?", (arrived, row["id"])
            )
            db.execute(
                """UPDATE scores SET state = ?, note = ?, tries = tries + 1, due_at = ?
                   WHERE id = ? AND state = 'waiting' AND stamp = ?""",
                (state, note, time.time() + pause, row["id"], row["stamp"]),
            )

    def find(self, submission_id: int) -> Row:
        return self._select("id = ?", submission_id)[0]

    def latest(self, session: Session) -> Row | None:
        """Through this link: what was submitted in another course has not reached this one."""
        where = "issuer = ? AND user_id = ? AND assignment = ? AND line_item IS ? ORDER BY id DESC LIMIT 1"
        rows = self._select(where, session.issuer, session.user_id, session.assignment, session.line_item)
        return rows[0] if rows else None

    def current(self) -> list[Row]:
        """Each student's latest submission for each assignment."""
        return self._select("id IN (SELECT max(id) FROM submissions GROUP BY issuer, user_id, assignment)")

    def unsent(self) -> list[Row]:
        return self._select("state IN ('waiting', 'refused') ORDER BY id")

    def counts(self) -> dict[str, int]:
        with self._store.transaction(writing=False) as db:
            return dict(map(tuple, db.execute("SELECT state, count(*) FROM scores GROUP BY state")))

    def _select(self, where: str, *values: object) -> list[Row]:
        with self._store.transaction(writing=False) as db:
            return db.execute(f"{_ROWS} WHERE {where}", values).fetchall()
