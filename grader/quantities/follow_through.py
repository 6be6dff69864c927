"""One slip costs once: an answer that follows rightly from the student's own earlier wrong ones."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from grader.equivalence import grids
from grader.equivalence.answer import Answer
from grader.equivalence.balls import PRECISIONS, precision, to_array
from grader.equivalence.compare import matches
from grader.equivalence.errors import UndecidedError
from grader.notation.tree import Number
from grader.quantities.diagnoses import UNNAMED
from grader.quantities.question import Question
from grader.quantities.verdict import Earlier, Verdict
from grader.systems.continuous import StandIn
from grader.systems.model import Models
from grader.systems.modes import NotModalError


def carried_parts(question: Question, answer: Answer, earlier: Sequence[Earlier]) -> tuple[str, ...]:
    """The fewest earlier answers, latest first, from which this one follows. Empty if none do."""
    formula = question.quantity.reference
    sources: dict[str, Earlier] = {}
    for part in earlier:
        role = part.question.quantity.supplies(part.question) if part.question.quantity.supplies else None
        if role in question.quantity.follows and _may_be_carried(part.verdict):
            sources.pop(role, None)
            sources[role] = part
    if not formula or not answer.values.any():
        return ()
    for count in range(1, len(sources) + 1):
        for roles in combinations(reversed(sources), count):
            stand_ins = {role: _stand_in(sources[role]) for role in roles}
            try:
                if not _differs_at_a_glance(question, answer, stand_ins) and matches(
                    answer, question.tabulate(formula, stand_ins), question.rounding
                ):
                    return tuple(sources[role].name for role in reversed(roles))
            except (UndecidedError, NotModalError):
                continue
    return ()


def _differs_at_a_glance(question: Question, answer: Answer, stand_ins: dict[str, StandIn]) -> bool:
    """Most wrong answers follow from nothing, and one sample shows that at a fraction of the cost."""
    formula, middle = question.quantity.reference, len(question.samples) // 2
    if answer.has_decimals or not formula or not middle:
        return False
    with precision(PRECISIONS[0]):
        found = question.value(formula, Models(question.system, stand_ins), question.samples.at(middle))
        if found is None or any(entry.rel_accuracy_bits() < 53 for entry in found.entries()):
            return False
    with np.errstate(all="ignore"):
        gaps = np.abs(answer.values[:, middle] - to_array(found).ravel())
        return bool((gaps > 1e-6 * answer.sizes[:, middle] + 1e-250).any())


def _may_be_carried(verdict: Verdict) -> bool:
    if verdict.status not in ("incorrect", "follow_through") or verdict.answer is None:
        return False
    rows, columns = grids.shape(verdict.answer.grid)
    values = verdict.answer.values
    if not values.any() or (
        rows == columns and np.allclose(values, np.eye(rows).reshape(-1, 1), rtol=0, atol=1e-12)
    ):
        return False
    return verdict.credit > 0 or verdict.diagnosis not in (None, *UNNAMED)


def _stand_in(part: Earlier) -> StandIn:
    grid = part.verdict.answer.grid if part.verdict.answer else grids.eye(1)
    match part.question.options.at:
        case [Number(int(step))]:
            return StandIn(grid, step)
    return StandIn(grid)
