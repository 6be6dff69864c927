"""Everything a class handed in, from a folder, an LMS download, a response table or a store."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from grader.assignment.assignment import Assignment
from grader.files.errors import FileError, GraderError
from grader.files.tables import MAX_TABLE_SIZE
from grader.files.text import decode
from grader.marking.submission import Doubt, Submission
from grader.submissions.downloads import PLAIN_FOLDER, Owner, plain_owners, recognise
from grader.submissions.draft import quoted
from grader.submissions.merging import merged
from grader.submissions.receipts import Receipt, read_receipt
from grader.submissions.responses import read_responses
from grader.submissions.sheets import MAX_SHEET_SIZE, read_sheet, refuse_if_not_typed
from grader.submissions.sources import Entry, Unpacker, file_entry, folder_entries, is_litter

_TABLES = (".csv", ".tsv", ".xlsx", ".xls")
_RESPONSE_TABLE, _STORE = "response table", "submission store"


@dataclass
class Intake:
    """Every input file is in some submission's `files`, in `set_aside` or in `unassigned`."""

    source: str
    submissions: list[Submission] = field(default_factory=list)  # in order of student id
    file_count: int = 0
    set_aside: list[tuple[str, str]] = field(default_factory=list)  # (file, reason): no need to look
    unassigned: list[tuple[str, str]] = field(default_factory=list)  # (file, reason): a person must look


def collect(path: Path, assignment: Assignment) -> Intake:
    """Raises GraderError if the path cannot be used or holds no submission."""
    try:
        intake = _Collector(assignment).collect(path)
    except FileError as error:
        raise GraderError(f"{path}{f', row {error.line},' if error.line else ''} {error.message}") from error
    if not intake.submissions:
        causes = "".join(f"; {file}: {reason}" for file, reason in intake.unassigned[:3])
        raise GraderError(f"{path} holds no submissions{causes}")
    intake.submissions.sort(key=lambda submission: submission.student)
    if assignment.has_variants:
        _check_variants(intake)
    return intake


class _Collector:
    def __init__(self, assignment: Assignment) -> None:
        self.assignment = assignment
        self.intake = Intake(PLAIN_FOLDER)
        self.unpacker = Unpacker()

    def collect(self, path: Path) -> Intake:
        if path.is_dir():
            self._files(folder_entries(path), wrapped=False)
            return self.intake
        start = _start_of(path)
        if start == b"SQLite format 3\0":
            from grader.submissions.store import read_store

            submissions = read_store(path, self.assignment)
            return Intake(_STORE, submissions, 1)
        if path.suffix.lower() == ".zip" or (start.startswith(b"PK") and not path.suffix):
            self._files(self.unpacker.entries(path), wrapped=True)
        else:
            self._files([file_entry(path)], wrapped=False)
        return self.intake

    def _files(self, entries: list[Entry], *, wrapped: bool) -> None:
        intake = self.intake
        intake.file_count = len(entries)
        entries = self._without_litter(entries)
        if not entries:
            return
        names = [entry.name for entry in entries]
        intake.source, owners = recognise(names)
        if intake.source == PLAIN_FOLDER:
            if len(names) == 1 and names[0].lower().endswith(_TABLES):
                self._table(entries[0])
                return
            owners = plain_owners(names, wrapped=wrapped)
        by_student: dict[str, list[tuple[Entry, Owner]]] = {}
        for entry, owner in zip(entries, owners, strict=True):
            if owner and not (
                intake.source == PLAIN_FOLDER
                and "/" not in entry.name
                and entry.name.lower().endswith(_TABLES)
            ):
                by_student.setdefault(owner.student, []).append((entry, owner))
            elif owner:
                intake.unassigned.append(
                    (entry.name, "a table among sheets; if it holds responses, grade it on its own")
                )
            elif intake.source.startswith("Brightspace") and entry.name.rpartition("/")[2] == "index.html":
                intake.set_aside.append(
                    (entry.name, "Brightspace's list of submissions and students' comments")
                )
            else:
                intake.unassigned.append(
                    (entry.name, f"its name does not say whose it is in a {intake.source}")
                )
        intake.submissions = [self._student(student, files) for student, files in by_student.items()]
        if len({submission.student for submission in intake.submissions}) < len(by_student):
            raise FileError("holds two Blackboard assignments; download and grade one at a time")

    def _without_litter(self, entries: list[Entry]) -> list[Entry]:
        kept = []
        for entry in entries:
            if is_litter(entry.name):
                self.intake.set_aside.append((entry.name, "left by the operating system or an editor"))
            else:
                kept.append(entry)
        return kept

    def _table(self, entry: Entry) -> None:
        responses = read_responses(entry.name, entry.read(MAX_TABLE_SIZE), self.assignment)
        self.intake.source, self.intake.submissions = _RESPONSE_TABLE, responses.submissions
        self.intake.set_aside += responses.set_aside
        self.intake.unassigned += responses.unassigned

    def _student(self, student: str, files: list[tuple[Entry, Owner]]) -> Submission:
        files = self._latest(files)
        sheets: list[Submission] = []
        receipt = Receipt()
        for entry, owner in files:
            if owner.kind == "receipt":
                receipt = self._receipt(entry, sheets, alone=len(files) == 1)
            elif owner.kind == "link":
                sheets.append(_unread(entry.name, "is a link to a web page, which is not opened"))
            else:
                sheets += self._sheets(entry)
        submission, owner = merged(student, sheets), files[0][1]
        submission.student = receipt.username or student
        submission.name = receipt.name or owner.name or submission.name
        submission.late = any(owner.late for _, owner in files)
        if len({owner.attempt for _, owner in files}) > 1:
            submission.doubts.append(
                Doubt("The dates of the attempts could not be read, so all were merged.")
            )
        return submission

    def _latest(self, files: list[tuple[Entry, Owner]]) -> list[tuple[Entry, Owner]]:
        if len(files) == 1 or any(owner.time is None for _, owner in files):
            return files
        last = max((owner for _, owner in files), key=lambda owner: owner.time or ())
        reason = f"an earlier attempt; the one of {last.attempt} counts"
        self.intake.set_aside += [(entry.name, reason) for entry, owner in files if owner.time != last.time]
        return [(entry, owner) for entry, owner in files if owner.time == last.time]

    def _receipt(self, entry: Entry, sheets: list[Submission], *, alone: bool) -> Receipt:
        try:
            receipt = read_receipt(decode(entry.read(MAX_SHEET_SIZE)))
        except FileError as error:
            sheets.append(_unread(entry.name, error.message))
            return Receipt()
        sheet = Submission("", files=[entry.name])
        if receipt.typed:
            (sheet,) = self._sheets(Entry(entry.name, lambda _limit: receipt.typed.encode()))
        elif not receipt.understood:
            sheet = _unread(entry.name, "is a receipt that is not in English, and may hold typed answers")
        elif alone:
            sheet.doubts.append(Doubt("The attempt has neither files nor typed text."))
        if receipt.comments:
            sheet.doubts.append(Doubt(f"The student left a comment: {quoted(receipt.comments)}."))
        if sheet.doubts or receipt.typed:
            sheets.append(sheet)
        else:
            self.intake.set_aside.append((entry.name, "Blackboard's receipt"))
        return receipt

    def _sheets(self, entry: Entry, *, inside_zip: bool = False) -> list[Submission]:
        try:
            if inside_zip or not entry.name.lower().endswith(".zip"):
                refuse_if_not_typed(entry.name)
                return [read_sheet(entry.name, entry.read(MAX_SHEET_SIZE), self.assignment)]
            members = [each for each in self.unpacker.inner_entries(entry) if not is_litter(each.name)]
            if not members:
                raise FileError("is an empty zip")
            sheet = merged("", [sheet for each in members for sheet in self._sheets(each, inside_zip=True)])
            sheet.files = [entry.name]
            return [sheet]
        except FileError as error:
            return [_unread(entry.name, error.message, error.line)]


def _start_of(path: Path) -> bytes:
    if not path.is_file():
        raise FileError("is not a file or a folder" if path.exists() else "does not exist")
    try:
        with path.open("rb") as file:
            return file.read(16)
    except OSError as error:
        raise FileError(f"cannot be opened: {error.strerror or error}") from error


def _unread(file: str, cause: str, line: int | None = None) -> Submission:
    place = file.rpartition("/")[2] + (f", line {line}:" if line else "")
    return Submission("", files=[file], doubts=[Doubt(f"{place} {cause}.")])


def _check_variants(intake: Intake) -> None:
    """Answers marked against another student's numbers are wrong for no reason, or right for a bad one."""
    claims = Counter(submission.variant or submission.student for submission in intake.submissions)
    own_ids = intake.source in (PLAIN_FOLDER, _STORE)
    for submission in intake.submissions:
        variant, reasons = submission.variant, []
        if variant is None and not own_ids:
            reasons.append(f"No variant is named, so the numbers drawn for “{submission.student}” were used.")
        if variant not in (None, submission.student) and intake.source == PLAIN_FOLDER:
            reasons.append(
                f"The sheet names variant “{variant}”, but the student's id is “{submission.student}”."
            )
        if claims[variant or submission.student] > 1:
            reasons.append(f"More than one student answered variant “{variant or submission.student}”.")
        submission.doubts += map(Doubt, reasons)
