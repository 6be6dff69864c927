"""Where to sample: at the start, and across every time constant and period of the system."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Iterable
from fractions import Fraction

import numpy as np

from grader.equivalence import grids
from grader.equivalence.balls import PRECISIONS, precision, to_complex
from grader.equivalence.errors import UndecidedError
from grader.equivalence.precise import value_of
from grader.equivalence.quick import Estimator
from grader.equivalence.samples import Mask, Point, Samples
from grader.notation.tree import ZERO, Node, Number, Sum
from grader.systems import modes
from grader.systems.model import Model, Models
from grader.systems.system import System

_FREE_START_TIMES = (0.4127, 1.2719, 2.0381)  # positive, since A(t) may hold 1/t
_FREE_START_STEPS = (1, 2, 5)
_MOST_IN_A_LADDER = 30
_LATEST_SWITCH = 1000  # steps after the first
_TIMED = ("A", "B", "C", "D", "u")

# One run of samples from a common start: each point with its distance from it, and the time to settle.
_Run = tuple[list[tuple[Point, float]], float]


def constant(models: Models) -> Samples:
    return Samples(models.system.settings)


def _assemble(models: Models, runs_for: Callable[[Model], Iterable[_Run]]) -> Samples:
    points: list[Point] = []
    elapsed, run_of, settle = [], [], []
    with precision(PRECISIONS[0]):
        runs = [(setting, run) for setting in models.system.settings for run in runs_for(models(setting))]
    for number, (setting, (run, settling)) in enumerate(runs):
        for letter in sorted((run[0][0].keys() & setting.keys()) - {"t0"}):
            raise UndecidedError(
                f"its answer is a function of {letter}, so give the symbol {letter} another name"
            )
        for point, distance in run:
            points.append({**setting, **point})
            elapsed.append(distance)
            run_of.append(number)
            settle.append(settling)
    here, run_number = np.array(elapsed)[:, None], np.array(run_of)[:, None]
    nearby = (
        (run_number == run_number.T)
        & (here / 2 <= here.T)
        & (np.maximum(2 * here, here + np.array(settle)[:, None]) >= here.T)
    )
    return Samples(points, nearby, elapsed)


def _ladder(low: float, high: float, least: int) -> list[float]:
    """Spread evenly in ratio, each nudged off any round number."""
    low, high = float(f"{low:.3g}"), float(f"{high:.3g}")
    count = min(_MOST_IN_A_LADDER, max(least, math.ceil(math.log(high / low) / math.log(1.6)) + 1))
    rungs = (
        low * (high / low) ** ((i + 0.4 * ((i + 1) * 0.6180339887 % 1 - 0.5)) / (count - 1))
        for i in range(count)
    )
    return [float(f"{rung:.9g}") for rung in rungs]


def _input_rates(model: Model) -> list[complex]:
    try:
        return [to_complex(mode.rate) for entry in model.continuous.input_modes for mode in entry]
    except modes.NotModalError:
        return [-1]


def _scales(rates: Iterable[complex]) -> list[float]:
    return [size for rate in rates for size in (abs(rate), abs(rate.real)) if size] or [1]


def _time_invariant_ladder(model: Model, *, driven: bool) -> tuple[list[float], float]:
    rates = [to_complex(each.value) for each in model.eigenvalues] + (_input_rates(model) if driven else [])
    scales = _scales(rates)
    # Stop before a growing mode, or a phase, outruns any precision.
    last = min(
        [5.5 / min(scales)]
        + [150 / r.real for r in rates if r.real > 0]
        + [1e5 / abs(r.imag) for r in rates if r.imag]
    )
    ladder = _ladder(0.11 / max(scales), last, 7 if model.system.symbols else 12)
    # A mode that the system lacks may be far faster than any it has.
    while ladder[0] > 0.02 * min(1, 1 / max(scales)):
        ladder.insert(0, ladder[0] / 6.3)
    return ladder, last / 3


def _time_varying_ladder(model: Model, start: float, least: int) -> tuple[list[float], float]:
    """Go on until A has had a fair effect, and stop short of a large one or a pole."""
    system = model.system
    elapsed = np.geomspace(1e-5, 1e3, 800)
    estimator = Estimator(
        {
            "t": start + elapsed,
            **{n: np.float64(complex(v).real) for n, v in model.continuous.symbols.items()},
        }
    )
    with np.errstate(all="ignore"):
        sizes = [
            np.abs(estimator.estimate(entry)[0]) + 0 * elapsed
            for entry in grids.entries(system.A or grids.eye(1))
        ]
    effect = np.fmin(np.max(sizes, axis=0), 1e100) * np.diff(elapsed, prepend=0)

    def first(reached: Mask, otherwise: float) -> float:
        return float(elapsed[reached.argmax()]) if reached.any() else otherwise

    switches = [complex(time).real - start + 1.5 for time in model.continuous.switching_times(*_TIMED)]
    wanted = max(4.3, first(effect.cumsum() > 3, 0), *switches)
    last = min(
        wanted,
        first(effect.cumsum() > 20 + 10 * len(switches), math.inf),
        0.7 * first(effect > 1.5, math.inf),
    )
    return _ladder(last / 90, last, least), last / 3


def _later(start: Node, elapsed: float) -> complex | Node:
    return elapsed if start == ZERO else Sum((start, Number(Fraction(elapsed))))


def _switches(system: System, clock: str, names: Iterable[str]) -> list[Node]:
    """Where a step, an impulse or a corner acts in those givens."""
    found = [
        each
        for name in names
        if name in system.varying
        for each in modes.switching_times(getattr(system, name), clock)
    ]
    return list(dict.fromkeys(found))


def times(models: Models, *, start: Node = ZERO, driven: bool = False) -> Samples:
    """Samples of t from `start` on. With `driven`, the input's own rates and switches count too."""
    system = models.system

    def runs(model: Model) -> Iterable[_Run]:
        symbols = model.continuous.symbols
        origin = complex(value_of(start, symbols)).real
        if "A" in system.varying:
            ladder, settling = _time_varying_ladder(model, origin, 7 if system.symbols else 12)
        else:
            ladder, settling = _time_invariant_ladder(model, driven=driven)
        run: list[tuple[Point, float]] = [({"t": _later(start, each)}, each) for each in (0.0, *ladder)]
        impulses = modes.switching_times(system.u, "t", ("delta",)) if driven and system.u else []
        for switch in _switches(system, "t", _TIMED if driven else ("A", "C")):
            delay = complex(value_of(switch, symbols)).real - origin
            if 0 < delay < math.inf:
                # At a step itself, either side's value is a fair one to give.
                after = [0.0] * (switch in impulses) + [-0.013 * delay, *ladder[1::2]]
                run += [({"t": _later(switch, by)}, delay + by) for by in after]
        yield sorted(run, key=lambda sample: sample[1]), settling

    return _assemble(models, runs)


def instants(models: Models) -> Samples:
    """Samples of t for a formula that is no motion of the system, such as A(t) itself."""
    return Samples(
        [{**setting, "t": time} for setting in models.system.settings for time in _ladder(0.04, 7, 10)]
    )


def time_pairs(models: Models) -> Samples:
    """Samples of t and t0, or of t alone where t0 is given."""
    system = models.system
    if system.t0:
        return times(models, start=system.t0)

    def runs(model: Model) -> Iterable[_Run]:
        chosen = model.continuous.symbols.get("t0")
        starts = _FREE_START_TIMES[: 2 if system.symbols else None]
        for start in starts if chosen is None else [complex(chosen).real]:
            if "A" in system.varying:
                ladder, settling = _time_varying_ladder(model, start, 6)
                ladder = ladder[::-2][::-1]
            else:
                ladder, settling = _time_invariant_ladder(model, driven=False)
            yield [({"t": start + each, "t0": start}, each) for each in (0.0, *ladder)], settling

    return _assemble(models, runs)


def _switching_steps(model: Model) -> list[int]:
    """How long after the first step each switch in the system or its input comes."""
    system, symbols = model.system, model.continuous.symbols
    given = (*_TIMED, "Ad", "Bd")
    places = [value_of(each, symbols) for each in _switches(system, "k", given)]
    places += [value_of(each, symbols) / model.discrete.T for each in _switches(system, "t", given)]
    after = {math.ceil(complex(k).real) - system.first_step for k in places if k.is_finite()}
    if max(after, default=0) > _LATEST_SWITCH:
        raise UndecidedError(f"every step and pulse must come within {_LATEST_SWITCH:,} steps of the first")
    return sorted(each for each in after if each >= 0)


def _listed_steps(system: System) -> int:
    return len(system.u_samples.rows) if system.u_samples else 0


def settling_steps(model: Model) -> int:
    """After this many steps every pulse, and every mode at zero, has died out."""
    return model.system.order + max([_listed_steps(model.system), *(k + 1 for k in _switching_steps(model))])


def steps(models: Models, *, start: int | None) -> Samples:
    """Samples of k from `start` on; of k0 too, if there is no start."""
    system = models.system

    def runs(model: Model) -> Iterable[_Run]:
        dense, last = system.order + 6, settling_steps(model) + 6
        switching = [k + by for k in _switching_steps(model) for by in range(-1, dense + 1)]
        if start is None:
            for k0 in _FREE_START_STEPS:
                after = {0, 1, 2, 3, 4, 5, 8, *(k - k0 for k in switching if k > k0)}
                yield [({"k": k0 + each, "k0": k0}, each) for each in sorted(after)], last
        else:
            after = {*range(_listed_steps(system) + dense), last + 1, last + 6, last + 15, last + 32}
            yield [({"k": start + each}, each) for each in sorted({*after, *switching} - {-1})], last

    return _assemble(models, runs)


def frequencies(models: Models, variable: str, *, driven: bool = False) -> Samples:
    """Complex samples of s or z, from well inside the smallest pole to well outside the largest."""

    def runs(model: Model) -> Iterable[_Run]:
        has_poles = variable == "s" or model.system.is_discrete  # A says nothing of where to put z
        poles = [to_complex(each.value) for each in model.eigenvalues] if has_poles else []
        if variable == "z":
            poles.append(1)
        elif driven:
            poles += _input_rates(model)
            delays = [complex(time).real for time in model.continuous.switching_times("u")]
            poles += [1 / delay for delay in delays if delay > 1]  # e^(-s·delay) is nothing further out
        scales = _scales(poles)
        radii = _ladder(min(*scales, 1) / 7, max(*scales, 1) * 9, 5 if model.system.symbols else 10)
        places = [cmath.rect(radius, 0.35 + 1.1 * (i * 0.7548776662 % 1)) for i, radius in enumerate(radii)]
        yield (
            [({variable: complex(float(f"{p.real:.9g}"), float(f"{p.imag:.9g}"))}, abs(p)) for p in places],
            0,
        )

    samples = _assemble(models, runs)
    return Samples(samples.points, samples.nearby)
