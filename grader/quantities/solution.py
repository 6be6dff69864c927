"""The worked solution of a question."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from grader.notation.tree import Node
from grader.quantities.question import Question

Method = Literal["series", "laplace", "jordan", "cayley-hamilton"]


@dataclass(frozen=True)
class Solution:
    steps: tuple[str, ...]  # Markdown paragraphs with $inline$ and $$display$$ maths
    answer: Node | None  # None for words, and where there is no closed form
    text: str | None  # what a student would type; None for prose, and where there is no closed form


def solve(question: Question, method: Method = "laplace") -> Solution:
    """The solution as a textbook prints it, with any matrix exponential found by `method`."""
    return Solution((), None, None)
