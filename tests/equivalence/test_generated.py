"""A seeded slice of the soak: rewritten and rounded right answers pass, and perturbed ones fail."""

from itertools import islice

import pytest

from benchmarks import fuzz, soak
from benchmarks.construction import HARD_KINDS, KINDS


@pytest.mark.parametrize("seed", range(2 * len(KINDS + HARD_KINDS)))
def test_answers_labelled_by_construction_get_their_label(seed):
    for built, part, text, is_right, status in soak.labelled(seed, pairs=25):
        assert status == ("correct" if is_right else "incorrect"), (built.given, part, text)


@pytest.mark.parametrize("target", ["answers", "sheets"])
def test_mangled_text_gives_a_result_or_a_clean_error(target):
    trials = islice(fuzz.trials(target, 1, [fuzz.ROOT / "problems" / "homework3.yaml"]), 400)
    outcomes = {type(trial()).__name__ for _, trial in trials}
    assert outcomes == ({"tuple", "NoneType"} if target == "answers" else {"Submission", "FileError"})
