import pytest

from grader.notation.words import read_yes_or_no, says_none, with_multiplicities_listed
from tests.notation.reading import read_as


@pytest.mark.parametrize(
    ("text", "said"),
    [
        *(
            (text, True)
            for text in ["YES!", "valid", r"\text{true}", "Answer: yes, it is", "Yes, since Φ(0) = I"]
        ),
        *((text, False) for text in ["no", "It isn't valid.", "invalid", "F", "No: Φ(0) ≠ I"]),
        *((text, None) for text in ["", "yes no", "yes?", "1", "not invalid", "Yes, Φ(0) = I, but no"]),
    ],
)
def test_yes_or_no(text, said):
    assert read_yes_or_no(text) is said


@pytest.mark.parametrize(
    ("text", "is_none"),
    [
        ("None.", True),
        ("A does not exist", True),
        ("no", True),
        ("0", False),
        ("n", False),
        ("none or A", False),
    ],
)
def test_none(text, is_none):
    assert says_none(text) is is_none


@pytest.mark.parametrize(
    "text",
    [
        "3, -4 (twice)",
        "3 and -4 with algebraic multiplicity two",
        "{3 (simple), -4 (×2)}",
        "3, -4, repeated 2 times",
        "{3: 1, -4: 2}",
        "[[3,-4],[1,2]]",
    ],
)
def test_multiplicities_are_listed(text):
    assert read_as(with_multiplicities_listed(text)) == "[3, -4, -4]"
