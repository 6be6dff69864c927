"""The commands, run as a user runs them."""

import json
import subprocess
import sys
from pathlib import Path

import jsonschema
import pytest
import yaml

from tests.course import RIGHT, WRONG, Course

ROOT = Path(__file__).parents[2]
EXAMPLE, VARIANTS = ROOT / "problems" / "homework3.yaml", ROOT / "problems" / "variants.yaml"


def run(*arguments, before=()):
    command = [sys.executable, *before, "-m", "grader", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=False)


def test_check_exits_with_0_when_all_is_correct_and_imports_neither_scipy_nor_sympy():
    done = run("check", EXAMPLE, ROOT / "submissions" / "ada-aardvark.txt", before=["-X", "importtime"])
    assert (done.returncode, done.stdout.count("Correct")) == (0, 9)
    assert " numpy\n" in done.stderr
    assert not {"scipy", "sympy", "jinja2"} & set(done.stderr.split())


def test_check_gives_hints_and_never_the_solution(tmp_path):
    course = Course(tmp_path, {"bo": "# p1\nPhi = diag(e^-t, 1)\n"})
    done = run("check", course.file, course.sheets / "bo.txt", "--json")
    part = json.loads(done.stdout)["problems"][0]["parts"][0]
    assert (done.returncode, part["status"], part["wrong_entries"]) == (1, "incorrect", [[2, 2]])
    assert "7" not in done.stdout


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["check", "nothing.yaml", "answers.txt"], "nothing.yaml"),
        (["check", EXAMPLE, "nothing.txt"], "nothing.txt"),
        (["check", VARIANTS, ROOT / "submissions" / "ada-aardvark.txt"], "student's id"),
        (["grade", EXAMPLE, "nowhere"], "nowhere"),
        (["handout", VARIANTS], "--student"),
        (["validate"], "--schema"),
    ],
)
def test_an_unusable_call_exits_with_2_and_its_cause(arguments, cause):
    done = run(*arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert cause in done.stderr
    assert "Traceback" not in done.stderr


def test_grade_sums_up_and_says_whose_scores_moved(tmp_path):
    course = Course(tmp_path, {"ada": RIGHT, "bo": WRONG})
    course.grade()
    course.hand_in("bo", RIGHT)
    done = run("grade", course.file, course.sheets, "--out", course.out, "--no-html")
    assert done.returncode == 0
    assert "Graded 2 students from 2 files" in done.stdout
    assert "bo: 0.5 -> 3" in done.stdout


def test_validate_exits_with_2_on_an_example_that_fails(tmp_path):
    course = Course(tmp_path, {})
    assert run("validate", course.file).returncode == 0
    course.file.write_text(course.file.read_text().replace("points: 2", "examples: [{answer: I, score: 1}]"))
    done = run("validate", course.file)
    assert (done.returncode, "week1.yaml:6" in done.stderr) == (2, True)


def test_the_schema_accepts_the_bank_and_refuses_an_unknown_key():
    validator = jsonschema.Draft202012Validator(json.loads(run("validate", "--schema").stdout))
    for path in (ROOT / "problems").glob("*.yaml"):
        validator.validate(yaml.safe_load(path.read_text("utf-8")))
    assert not validator.is_valid({**yaml.safe_load(EXAMPLE.read_text("utf-8")), "tittle": "x"})


def test_handout_writes_a_blank_sheet_and_never_replaces_a_filled_one(tmp_path):
    assert run("handout", EXAMPLE, "--out", tmp_path).returncode == 0
    assert 'class="solution' not in (tmp_path / "problems.html").read_text("utf-8")
    sheet = tmp_path / "answers.txt"
    assert run("check", EXAMPLE, sheet).stdout.count("No answer") == 9
    sheet.write_text(sheet.read_text("utf-8").replace("valid =", "valid = yes"), "utf-8")
    assert run("handout", EXAMPLE, "--out", tmp_path).returncode == 2
    assert "valid = yes" in sheet.read_text("utf-8")


def test_handout_solve_check_and_grade_agree_on_a_variant(tmp_path):
    (tmp_path / "roster.txt").write_text("ada\nbo\n")
    run("handout", VARIANTS, "--roster", tmp_path / "roster.txt", "--out", tmp_path / "handouts")
    pages = [(tmp_path / "handouts" / each / "problems.html").read_text("utf-8") for each in ("ada", "bo")]
    assert pages[0].replace("for ada", "for bo") != pages[1]
    (tmp_path / "sheets").mkdir()
    sheet = tmp_path / "sheets" / "ada.txt"
    sheet.write_text(run("solve", VARIANTS, "--student", "ada", "--out", tmp_path / "solved").stdout, "utf-8")
    assert run("check", VARIANTS, sheet, "--student", "ada").returncode == 0
    assert run("check", VARIANTS, sheet, "--student", "bo").returncode == 1
    run("grade", VARIANTS, tmp_path / "sheets", "--out", tmp_path / "out")
    (result,) = json.loads((tmp_path / "out" / "results.json").read_text("utf-8"))["students"]
    assert result["score"] == result["max_score"]
    graded = (tmp_path / "out" / "students" / "ada.html").read_text("utf-8")
    assert pages[0].split('<ul class="givens">')[1].partition("</ul>")[0] in graded
