"""Of the many forms of a SymPy expression, the one that a textbook would print."""

from __future__ import annotations

import sympy
from sympy.simplify.fu import TR8

from grader.systems.exact.algebra import Scalar
from grader.systems.exact.sympy_trees import DELTA, STEP

_WAVES = (sympy.sin, sympy.cos)
_SHORTER_BY = 0.7  # how much another form must save to be taken over the one by modes


def plainest(x: Scalar) -> Scalar:
    if x.is_Atom:
        return x
    if not any(map(_is_mode, x.atoms(sympy.Function, sympy.Pow))):
        return _plainest_coefficient(x)
    expanded = sympy.expand(x)
    if any(map(_has_mode_in_denominator, expanded.atoms(sympy.Pow))):
        forms = [sympy.powsimp(sympy.factor(sympy.together(x))), sympy.simplify(x)]
        return min(forms, key=sympy.count_ops)
    coefficients: dict[Scalar, Scalar] = {}
    for term in sympy.Add.make_args(expanded):
        factors = sympy.Mul.make_args(sympy.factor_terms(term))
        modes, rest = sympy.sift(factors, _is_mode, binary=True)
        mode = sympy.powsimp(sympy.Mul(*modes))
        coefficients[mode] = coefficients.get(mode, 0) + sympy.Mul(*rest)
    terms = [_times(_plainest_coefficient(size), mode) for mode, size in coefficients.items()]
    by_modes = sympy.Add(*terms)
    factored = sympy.powsimp(sympy.factor_terms(by_modes))
    return factored if sympy.count_ops(factored) < _SHORTER_BY * sympy.count_ops(by_modes) else by_modes


def _is_mode(factor: Scalar) -> bool:
    return factor.func in (sympy.exp, STEP, DELTA) or (factor.is_Pow and not factor.exp.is_Number)


def _has_mode_in_denominator(power: Scalar) -> bool:
    below = sympy.factor_terms(power.base) if power.exp.is_negative else sympy.S.One
    return any(
        factor.is_Add and any(map(_is_mode, factor.atoms(sympy.Function, sympy.Pow)))
        for factor in sympy.Mul.make_args(below)
    )


def _times(size: Scalar, mode: Scalar) -> Scalar:
    return sympy.Mul(size, mode.replace(sympy.exp, lambda exponent: sympy.exp(_plainest_exponent(exponent))))


def _plainest_exponent(exponent: Scalar) -> Scalar:
    return min(exponent, sympy.factor_terms(exponent), key=sympy.count_ops)


def _plainest_coefficient(x: Scalar) -> Scalar:
    """Never with a phase shift that it did not have, such as √2 sin(t + π/4)."""
    forms = [sympy.expand(x), sympy.factor(x)]
    if x.has(*_WAVES):
        tried = [sympy.expand(TR8(forms[0])), sympy.trigsimp(x)]
        forms += [form for form in tried if not _has_phase(form) or _has_phase(x)]
    elif x.has(sympy.Function):
        forms.append(sympy.simplify(x))
    elif any(not power.exp.is_Integer for power in x.atoms(sympy.Pow)):
        forms.append(sympy.factor(sympy.expand(sympy.radsimp(x))))
    return min(forms, key=sympy.count_ops)


def _has_phase(x: Scalar) -> bool:
    return any(wave.args[0].is_Add and wave.args[0].has(sympy.pi) for wave in x.atoms(*_WAVES))
