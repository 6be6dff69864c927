"""The SQLite file that keeps what students submit through an LMS."""

from __future__ import annotations

import json
import sqlite3
from collections import Counter
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from grader.assignment.assignment import Assignment
from grader.files.errors import GraderError
from grader.marking.submission import Doubt, Submission

SCHEMA_VERSION = 1
_APPLICATION_ID = 0x53534752  # "SSGR": tells a store from any other SQLite file
_LOCK_SECONDS = 20

_SCHEMA = (
    """CREATE TABLE submissions (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        assignment TEXT NOT NULL,   -- the file's name without its extension
        title TEXT NOT NULL,
        issuer TEXT NOT NULL,       -- with user_id, who the LMS says this is
        user_id TEXT NOT NULL,
        student TEXT NOT NULL,      -- the id that drew this student's numbers
        name TEXT,
        answers TEXT NOT NULL,      -- JSON: problem, part, text
        submitted_at REAL NOT NULL  -- seconds since 1970, like every time here
    )""",
    "CREATE INDEX submissions_by_user ON submissions (issuer, user_id, assignment)",
    """CREATE TABLE scores (
        id INTEGER PRIMARY KEY REFERENCES submissions (id),
        client_id TEXT NOT NULL,
        line_item TEXT,             -- NULL where the LMS takes no score
        score REAL,                 -- NULL until marked
        max_score REAL,
        provisional INTEGER NOT NULL DEFAULT 0,  -- a part waits for the instructor
        state TEXT NOT NULL CHECK (state IN ('waiting', 'sent', 'refused', 'superseded', 'ungraded')),
        due_at REAL NOT NULL,       -- of the next try
        tries INTEGER NOT NULL DEFAULT 0,
        stamp REAL NOT NULL,        -- the timestamp that the LMS is given
        known_to_lms INTEGER NOT NULL DEFAULT 0,  -- the LMS may have counted this attempt already
        note TEXT NOT NULL DEFAULT ''
    )""",
    "CREATE INDEX scores_by_state ON scores (state, due_at)",
    "CREATE TABLE used_nonces (nonce TEXT PRIMARY KEY, expires_at REAL NOT NULL)",
)


class StoreError(GraderError):
    """The store cannot be opened, read or written."""


class Store:
    """Each transaction has its own connection, so threads and processes can share the file."""

    def __init__(self, path: Path, *, create: bool = False) -> None:
        self.path = path
        if create:
            self._create()
        elif not path.is_file():
            raise StoreError(f"{path} does not exist")
        with self.transaction(writing=False) as db:
            kind, version = (
                db.execute(f"PRAGMA {key}").fetchone()[0] for key in ("application_id", "user_version")
            )
        if kind != _APPLICATION_ID:
            raise StoreError(f"{path} is not a submission store")
        if version != SCHEMA_VERSION:
            raise StoreError(
                f"{path} has schema version {version} and this release reads {SCHEMA_VERSION}; upgrade it"
            )

    @contextmanager
    def transaction(self, *, writing: bool = True) -> Iterator[sqlite3.Connection]:
        """All of the block is on disk when it ends, or none of it."""
        address = f"{self.path.resolve().as_uri()}?mode=rw"
        try:
            with closing(sqlite3.connect(address, _LOCK_SECONDS, isolation_level=None, uri=True)) as db:
                db.row_factory = sqlite3.Row
                db.execute("BEGIN IMMEDIATE" if writing else "BEGIN")
                yield db
                db.execute("COMMIT")
        except sqlite3.Error as error:
            raise StoreError(f"{self.path} cannot be used as a submission store: {error}") from error

    def _create(self) -> None:
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            self.path.touch(mode=0o600)
        except OSError as error:
            raise StoreError(f"{self.path} cannot be written: {error.strerror or error}") from error
        with self.transaction() as db:
            if not db.execute("SELECT 1 FROM sqlite_master").fetchone():
                for statement in _SCHEMA:
                    db.execute(statement)
                db.execute(f"PRAGMA application_id = {_APPLICATION_ID}")
                db.execute(f"PRAGMA user_version = {SCHEMA_VERSION}")


def name_of(assignment: Assignment) -> str:
    """What an assignment is called in the store and in addresses."""
    return Path(assignment.file).stem


def label_of(row: sqlite3.Row) -> str:
    """What stands for the file name in results, so that a regrade can find its submission again."""
    return f"submission {row['id']} at {row['submitted_at']:.0f}"


def submission_of(row: sqlite3.Row, assignment: Assignment) -> Submission:
    submission = Submission(row["student"], name=row["name"], files=[label_of(row)], variant=row["student"])
    for problem, parts in json.loads(row["answers"]).items():
        for part, text in parts.items():
            if part in assignment.layout.get(problem, ()):
                submission.answers.setdefault(problem, {})[part] = text
            elif text.strip():
                reason = f"An answer was submitted for {problem} {part}, which the assignment no longer has."
                submission.doubts.append(Doubt(reason, problem if problem in assignment.layout else None))
    return submission


def read_store(path: Path, assignment: Assignment) -> list[Submission]:
    """Each student's latest submission for that assignment. Raises GraderError."""
    with Store(path).transaction(writing=False) as db:
        rows = db.execute(
            """SELECT * FROM submissions JOIN
               (SELECT max(id) AS id, min(id) AS first_id FROM submissions
                WHERE assignment = ? GROUP BY issuer, user_id) USING (id)
               ORDER BY student, first_id""",
            (_stored_name(db, path, assignment),),
        ).fetchall()
    submissions = [submission_of(row, assignment) for row in rows]
    uses = Counter(submission.student.casefold() for submission in submissions)
    for submission, row in zip(submissions, rows, strict=True):
        if uses[submission.student.casefold()] > 1:  # two LMSs can each have a user 7
            submission.student += f"~{row['first_id']}"  # which stays when they submit again
    return submissions


def _stored_name(db: sqlite3.Connection, path: Path, assignment: Assignment) -> str:
    """By file name; failing that by title, so that a corrected copy of the file can regrade."""
    held = db.execute("SELECT DISTINCT assignment, title FROM submissions").fetchall()
    names = {row["assignment"] for row in held}
    if name_of(assignment) in names:
        return name_of(assignment)
    titled = [str(row["assignment"]) for row in held if row["title"] == assignment.title]
    if len(titled) == 1:
        return titled[0]
    others = f"; it has some for {', '.join(sorted(names))}" if names else ""
    raise StoreError(f"{path} has no submissions for {name_of(assignment)}{others}")
