import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace

import pytest

from grader import load_assignment
from grader.submissions.store import Store, StoreError, read_store
from grader.web.lti.outbox import Outbox
from grader.web.lti.sessions import Session
from tests.web.samples import SAMPLING

ADA = Session("https://lms.example", "north", "7", "ada", "Ada", "sampling", True, "https://lms.example/item")


@pytest.fixture
def store(tmp_path):
    return Store(tmp_path / "odd name #1?.sqlite", create=True)


@pytest.fixture(scope="module")
def assignment(folder):
    return load_assignment(folder / "sampling.yaml")


def add(store, text, session=ADA, part="G"):
    return Outbox(store).add(session, "Sampling", {"p1": {part: text}})


def test_the_latest_submission_for_the_assignment_is_read_as_typed(store, assignment):
    text = "'); DROP TABLE submissions; --\n0.600 Φ\0"
    add(store, "earlier")
    add(store, text)
    add(store, "elsewhere", replace(ADA, assignment="other"))
    (submission,) = read_store(store.path, assignment)
    assert (submission.student, submission.name, submission.answers) == ("ada", "Ada", {"p1": {"G": text}})


def test_two_people_with_one_id_stay_apart_under_names_that_last(store, assignment):
    add(store, "1")
    add(store, "2", replace(ADA, issuer="https://other.example"))
    before = read_store(store.path, assignment)
    add(store, "3")
    after = read_store(store.path, assignment)
    assert [each.student for each in before] == [each.student for each in after] == ["ada~1", "ada~2"]
    assert [(each.variant, each.answers["p1"]["G"]) for each in after] == [("ada", "3"), ("ada", "2")]


def test_an_answer_to_a_part_that_is_gone_is_a_doubt(store, assignment):
    add(store, "1", part="H")
    assert "p1 H" in read_store(store.path, assignment)[0].doubts[0].reason


def test_a_renamed_copy_of_the_assignment_is_known_by_its_title(store, folder, tmp_path):
    add(store, "1")
    (tmp_path / "fixed.yaml").write_text(SAMPLING)
    assert len(read_store(store.path, load_assignment(tmp_path / "fixed.yaml"))) == 1
    with pytest.raises(StoreError, match="no submissions for drawn; it has some for sampling"):
        read_store(store.path, load_assignment(folder / "drawn.yaml"))


def test_concurrent_submissions_are_all_kept_and_each_is_claimed_once(store, assignment):
    def submit_and_claim(number):
        outbox = Outbox(store)
        saved = add(store, str(number), replace(ADA, user_id=str(number), student=f"s{number}"))
        outbox.record(saved, {"score": 1, "max_score": 7, "problems": []})
        return outbox.claim()["id"]

    with ThreadPoolExecutor(10) as threads:
        assert sorted(threads.map(submit_and_claim, range(30))) == list(range(1, 31))
    assert len(read_store(store.path, assignment)) == 30


def test_a_transaction_that_fails_leaves_nothing(store, assignment):
    add(store, "1")
    with pytest.raises(StoreError), store.transaction() as db:
        db.execute("DELETE FROM submissions")
        db.execute("DELETE FROM nowhere")
    assert len(read_store(store.path, assignment)) == 1


def test_a_newer_schema_is_refused(store):
    with store.transaction() as db:
        db.execute("PRAGMA user_version = 2")
    with pytest.raises(StoreError, match="schema version 2"):
        Store(store.path, create=True)


def test_other_files_are_refused_and_left_as_they_are(tmp_path):
    with closing(sqlite3.connect(tmp_path / "other.sqlite")) as db:
        db.execute("CREATE TABLE notes (text)")
    (tmp_path / "notes.txt").write_text("These are not a database. " * 10)
    for path in list(tmp_path.iterdir()):
        before = path.read_bytes()
        with pytest.raises(StoreError, match="submission store"):
            Store(path, create=True)
        assert path.read_bytes() == before
    with pytest.raises(StoreError, match="does not exist"):
        Store(tmp_path / "absent.sqlite")
