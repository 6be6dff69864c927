"""What surrounds the maths: labels (`x1(t) =`), chains of equals signs and closing remarks."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from itertools import pairwise

from grader.notation.cursor import CLOSERS
from grader.notation.errors import NotationError
from grader.notation.lexer import NEWLINE, Tokens
from grader.notation.tree import ZERO, Call, Chain, Matrix, Node, PlusMinus, walk
from grader.notation.vocabulary import canonical_name

Parse = Callable[[Tokens], Node]

_LABEL = re.compile(
    r"\s*\\?([^\W\d_]+?)\s*_?[{(]?([0-9₀-₉]+(?:,[0-9₀-₉]+)*)?[})]?\s*"
    r"(?:(?:\\left)?[(\[][\w ,]*(?:\\right)?[)\]])?[\s&]*"
)
_LONGEST_LABEL = 12  # tokens


class Form(Enum):
    VALUE = auto()  # the last member of a chain; labelled entries make a column
    EQUATION = auto()  # a value, with a closing `= 0` allowed
    CHAIN = auto()  # every member
    SYSTEM = auto()  # A = …, B = …, C = …, D = …


@dataclass
class _Item:
    """One chain, such as `x1 = x2 = 3`, as token ranges."""

    members: list[tuple[int, int]]
    labels: list[tuple[str, int | None]]


def read_statement(text: str, tokens: Tokens, form: Form, parse: Parse) -> Node:
    tokens = _without_closing_remark(tokens)
    if "=" not in tokens.kinds:
        return Chain((parse(tokens),)) if form is Form.CHAIN else parse(tokens)
    tokens, outside = _without_alignment(tokens)
    equals = [index for index in outside if tokens.kinds[index] == "="]
    if form is Form.CHAIN:
        bounds = [-1, *equals, len(tokens.kinds) - 1]
        return Chain(
            tuple(parse(tokens.between(a + 1, b)) for a, b in pairwise(bounds) if b > a + 1 or a >= 0)
        )
    items = _items(text, tokens, outside, equals)
    members = items[-1].members
    if form is Form.EQUATION and len(members) > 1 and tokens.texts[slice(*members[-1])] == ["0"]:
        members.pop()
    values = [parse(_without_closing_remark(tokens.between(*item.members[-1]))) for item in items]
    if form is Form.SYSTEM and len(items) > 1:
        return _system(items, values)
    return _column(items, values)


def _without_closing_remark(tokens: Tokens) -> Tokens:
    """Drop a final full stop, and `for t ≥ 0`, which every answer is taken to mean."""
    kinds, texts = tokens.kinds, tokens.texts
    stop = len(kinds) - 1
    while stop and kinds[stop - 1] in (".", ";", ",", "row"):
        stop -= 1
    end = stop - (stop > 0 and kinds[stop - 1] == ")")
    if (
        end > 3
        and kinds[end - 2] == "≥"
        and texts[end - 3] in ("t", "k")
        and texts[end - 1] in ("0", "0.", "t0", "k0")
    ):
        first = end - 3
        if end == stop or kinds[first - 1] == "(":
            stop = first - (end != stop)
            while stop and kinds[stop - 1] in ("for", ",", ";"):
                stop -= 1
    return tokens if stop == len(kinds) - 1 else tokens.between(0, stop)


def _without_alignment(tokens: Tokens) -> tuple[Tokens, list[int]]:
    """Turn LaTeX's `&=` and `\\\\` into plain lines. Also gives the tokens outside all brackets."""
    kept, outside, depth, gap = Tokens(), [], 0, 0
    for kind, text, start, own_gap in zip(
        tokens.kinds, tokens.texts, tokens.starts, tokens.gaps, strict=True
    ):
        if depth == 0 and kind in ("&", "row"):
            gap = NEWLINE if kind == "row" else max(gap, own_gap)
            continue
        if depth == 0:
            outside.append(len(kept.kinds))
        depth += (kind in CLOSERS) - (kind in CLOSERS.values())
        kept.add(kind, text, start, max(gap, own_gap))
        gap = 0
    return kept, outside


def _items(text: str, tokens: Tokens, outside: list[int], equals: list[int]) -> list[_Item]:
    """Divide at each label that follows a comma, a semicolon or a line break."""
    starts = {i for i in outside if tokens.gaps[i] > 1 or tokens.kinds[i - 1] in ",;"}
    items = [_Item([], [])]
    first = 0
    for equal in equals:
        candidates = range(max(first + 1, equal - _LONGEST_LABEL), equal) if items[-1].members else ()
        for start in candidates:
            if start in starts and _labels(text, tokens, start, equal):
                items[-1].members.append((first, start))
                items.append(_Item([], []))
                first = start
                break
        if not items[-1].members or items[-1].labels:
            own = _labels(text, tokens, first, equal)
            stem = items[-1].labels[0][0] if items[-1].labels else None
            items[-1].labels += [
                label for label in own if stem is None or (label[0] == stem and label[1] is not None)
            ]
        items[-1].members.append((first, equal))
        first = equal + 1
    items[-1].members.append((first, len(tokens.kinds) - 1))
    return items


def _labels(text: str, tokens: Tokens, first: int, stop: int) -> list[tuple[str, int | None]]:
    """`x_2(t)` is [("x", 2)], and `λ_{1,2}` is two labels. Empty if this is no label."""
    written = text[tokens.starts[first] : tokens.starts[stop]]
    match = _LABEL.fullmatch(written) if len(written) < 40 else None
    if not match:
        return []
    stem = canonical_name(match[1])
    return (
        [(stem, int(canonical_name(index))) for index in match[2].split(",")] if match[2] else [(stem, None)]
    )


def _column(items: list[_Item], values: list[Node]) -> Node:
    entries: list[tuple[tuple[str, int | None], Node]] = []
    for item, value in zip(items, values, strict=True):
        labels = item.labels or [("", None)]
        holds_several = any(type(node) in (Matrix, PlusMinus) for node in walk(value))
        entries += [(label, value) for label in (labels[:1] if holds_several else labels)]
    if len(entries) == 1:
        return values[0]
    if len({stem for (stem, _), _ in entries}) == 1:
        entries.sort(key=lambda entry: entry[0][1] or 0)
    return Matrix(tuple((value,) for _, value in entries))


def _system(items: list[_Item], values: list[Node]) -> Node:
    names = [item.labels[0][0][0].upper() if item.labels else "?" for item in items]
    if sorted(names) not in (list("ABC"), list("ABCD")):
        raise NotationError("Give each matrix once, as A = …, B = …, C = …, D = ….")
    given = dict(zip(names, values, strict=True))
    return Call("ss", tuple(given.get(name, ZERO) for name in "ABCD"))
