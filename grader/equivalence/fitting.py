"""Least squares with each unknown held between -1 and 1."""

from __future__ import annotations

import numpy as np

from grader.equivalence.balls import Array

_DAMPING = 0.05


def bounded_step(slopes: Array, misfit: Array, position: Array) -> Array:
    """The position that best cancels `misfit`, where a step changes it by `slopes @ step`.

    Both come scaled so that a misfit of 1 is just acceptable. An unknown that reaches its bound
    is held there. This is a few lines because SciPy's solver takes longer to import than a whole
    self-check does to run.
    """
    if np.iscomplexobj(slopes) or np.iscomplexobj(misfit):
        slopes, misfit = np.vstack([slopes.real, slopes.imag]), np.concatenate([misfit.real, misfit.imag])
    result = position.copy()
    free = np.ones(len(position), dtype=bool)
    while count := int(free.sum()):
        remaining = misfit + slopes[:, ~free] @ (result - position)[~free]
        damped = np.vstack([slopes[:, free], _DAMPING * np.eye(count)])
        step = np.linalg.lstsq(damped, np.concatenate([-remaining, np.zeros(count)]), rcond=None)[0]
        result[free] = position[free] + step
        worst = np.abs(result).max()
        if worst <= 1:
            break
        free &= np.abs(result) < max(1, 0.9 * worst)
        result = np.clip(result, -1, 1)
    return result
