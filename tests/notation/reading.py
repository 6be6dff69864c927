"""What the notation tests share."""

import cmath

from grader.notation import Form, NotationError, Reading, Vocabulary, read, readings, to_text
from grader.notation import tree as nodes

LETTERS = Vocabulary({"t", "t0", "k", "s", "w", "A", "B"}, aliases={"n": "k"}, functions={"Phi"})
_VALUES = {"t": 0.37, "t0": 0.11, "k": 3, "s": 1.3, "w": 0.83, "pi": cmath.pi, "e": cmath.e, "i": 1j}
_FUNCTIONS = {"step": lambda x: x.real >= 0, "delta": lambda x: x == 0}


def read_as(text, form=Form.VALUE, letters=LETTERS):
    return to_text(read(text, letters, form))


def every_reading(text, letters=LETTERS):
    return [to_text(each.tree) for each in readings(text, letters) if isinstance(each, Reading)]


def error_of(text, form=Form.VALUE):
    first = next(readings(text, LETTERS, form))
    assert isinstance(first, NotationError), to_text(first.tree)
    return first


def without_places(node):
    """Decimals remember where they stood, which printing does not keep."""
    if type(node) is nodes.Decimal:
        return nodes.Decimal(node.text, 0)
    return nodes.with_children(node, [without_places(child) for child in nodes.children(node)])


def value_of(node, **letters):
    """An evaluator of its own, so that these tests lean on no later layer."""
    parts = [value_of(child, **letters) for child in nodes.children(node)]
    match node:
        case nodes.Number() | nodes.Decimal():
            return complex(node.value)
        case nodes.Name(name):
            return complex((_VALUES | letters)[name])
        case nodes.Negation():
            return 0 - parts[0]
        case nodes.Sum():
            return sum(parts)
        case nodes.Product():
            total = 1
            for part in parts:
                total *= part
            return total
        case nodes.Quotient():
            return parts[0] / parts[1]
        case nodes.Power():
            return parts[0] ** parts[1]
        case nodes.Call(function):
            return complex((_FUNCTIONS.get(function) or getattr(cmath, function))(*parts))
    return parts
