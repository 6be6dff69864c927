"""Agree or not, entry by entry."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from grader.equivalence.answer import Answer
from grader.equivalence.errors import UndecidedError
from grader.equivalence.reference import Reference
from grader.equivalence.rounding import Rounding, rounding_explains


def wrong_entries(
    answer: Answer, reference: Reference, rounding: Rounding | None, *, analytic: bool = False
) -> Iterator[int]:
    """The entries that differ, in reading order from 0. With no `rounding`, decimals are exact.

    `analytic` promises that the reference is one formula throughout, with no switch.
    """
    agree, differ = answer.sort_samples(reference)
    if agree.all():
        return
    if rounding is not None and not answer.values.any():
        rounding = replace(rounding, places=10**6)  # all zeros is the rounding of nothing
    plainly_differs = differ.any(axis=1)
    for row in np.flatnonzero(~agree.all(axis=1)).tolist():
        if not plainly_differs[row]:
            unsettled = np.flatnonzero(~agree[row]).tolist()
            try:
                if all(answer.agrees_precisely(reference, row, sample) for sample in unsettled):
                    continue
            except UndecidedError:
                if analytic and answer.continues_as(reference, row):
                    continue
                raise
        if (
            rounding is None
            or not answer.has_decimals
            or not rounding_explains(answer, row, reference, rounding)
        ):
            yield row


def matches(answer: Answer, reference: Reference, rounding: Rounding | None) -> bool:
    if len(answer.entries) != len(reference.values):
        return False
    if (rounding is None or not answer.has_decimals) and answer.plainly_differs(reference):
        return False
    return next(wrong_entries(answer, reference, rounding), None) is None
