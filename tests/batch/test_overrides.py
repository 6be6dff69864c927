import pytest

import grader
from tests.course import PROSE, RIGHT, Course


@pytest.fixture
def course(tmp_path):
    made = Course(tmp_path, {"ada": RIGHT + PROSE, "007": RIGHT})
    made.grade()
    return made


def given(course, text, encoding="utf-8"):
    path = course.file.with_name("mine.csv")
    path.write_bytes(text.encode(encoding))
    return path


def test_the_review_queue_is_filled_in_and_survives_every_regrade(course):
    (row,) = course.table("overrides.csv")
    assert [row[key] for key in ("student", "part", "score", "answer")] == [
        "ada",
        "why",
        "",
        "Because it is diagonal.",
    ]
    course.fill_in("ada", score="0.5", comment="Say <why> that helps.")
    assert course.grade().moved == {"ada": (3, 3.5)}
    summary = course.grade()
    assert (summary.scores["ada"], summary.needs_attention, summary.moved) == (3.5, {}, {})
    assert "Say &lt;why&gt; that helps." in course.read("students/ada.html")


def test_an_override_given_once_is_kept(course):
    course.grade(overrides=given(course, "student,problem,part,score\nada,p1,x,0\n"))
    assert course.grade().scores["ada"] == 2


def test_a_changed_answer_keeps_its_override_and_is_flagged_until_confirmed(course):
    course.fill_in("ada", score="1")
    course.grade()
    course.hand_in("ada", RIGHT + "# p2\nwhy = No idea.\n")
    for _ in range(2):
        summary = course.grade()
        assert (summary.scores["ada"], summary.needs_attention) == (4, {"ada": 1})
    assert course.results()["ada"]["problems"][1]["parts"][0]["answer_changed"]
    assert "has changed" in course.read("index.html")
    course.fill_in("ada", answer_id="")
    assert course.grade().needs_attention == {}


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("student,part,score\n007,p2.why,0.5\n", "utf-8"),
        ("Week 1\r\n\r\nStudent;Problem;Part;Score\r\n7;p2;why;0,5\r\n", "utf-8-sig"),
        ("student\tpart\tscore\n007\twhy\t.5\n", "utf-16"),
    ],
)
def test_overrides_are_read_however_a_spreadsheet_saved_them(course, text, encoding):
    assert course.grade(overrides=given(course, text, encoding)).scores["007"] == 3.5


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("ada,why,2", "row 2: the score “2” must be a number from 0 to 1"),
        ("ada,why,half", "the score “half”"),
        ("ada,p2.wy,1", "does not name one part"),
        (",why,1", "the student is missing"),
        ("ada,why,1\nada,why,0", "row 3: p2 why of ada is given twice"),
    ],
)
def test_a_bad_override_stops_the_run_with_its_cause(course, rows, cause):
    before = course.files()
    with pytest.raises(grader.GraderError, match=cause):
        course.grade(overrides=given(course, f"student,part,score\n{rows}\n"))
    assert course.files() == before


def test_an_override_for_a_student_with_no_submission_waits_for_one(course):
    summary = course.grade(overrides=given(course, "student,part,score\ncy,why,1\n"))
    assert "cy has an override but no submission" in summary.warnings[0]
    course.hand_in("cy", RIGHT)
    assert course.grade().scores["cy"] == 4


def test_overrides_do_not_leak_into_another_assignment(course):
    course.fill_in("ada", score="1")
    course.file.write_text(course.file.read_text("utf-8").replace("Week 1", "Week 2"), "utf-8")
    with pytest.raises(grader.GraderError, match="holds overrides for “Week 1”"):
        course.grade()
    assert course.grade(overrides=course.out / "overrides.csv").scores["ada"] == 4
