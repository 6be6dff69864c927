"""Every honest reading of an answer, the usual one first."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from grader.notation.conventions import Choices, Convention
from grader.notation.errors import NotationError
from grader.notation.lexer import Tokens, tokenize
from grader.notation.parser import Parser
from grader.notation.statements import Form, read_statement
from grader.notation.tree import Node, Number, Product, children
from grader.notation.vocabulary import Vocabulary

MAX_ANSWER_LENGTH = 20_000
_MAX_TREE_DEPTH = 120
# Long answers get fewer attempts, so that no answer takes long to read.
_MAX_ATTEMPTS, _MAX_CHARACTERS_READ = 48, 100_000

_DECIMAL_COMMA = re.compile(r"(?<![\d.,_])(\d+)(,|\{,\})(\d+)(?![.\d]|,\d)")
_EXPONENT_LETTER = re.compile(r"(?<![\d.])(\d+)e(?=[-+]\d)")
_SCALE_LINE = re.compile(r"(?:\s*\w+\s*=)?\s*1\.0+e([-+]\d{1,3})\s*\*[ \t\r]*\n(?=[-+\d\s.ij]+$)")
_DRAWN = re.compile(r"[⎡⎢⎣⎛⎜⎝─]|^[ \t\[]*-{3,}(?![-\w(])|^[ \t]*\[[ \t]+\][ \t\r]*$", re.MULTILINE)


@dataclass(frozen=True, slots=True)
class Reading:
    tree: Node
    usual: bool


def readings(text: str, vocabulary: Vocabulary, form: Form = Form.VALUE) -> Iterator[Reading | NotationError]:
    """Yield the usual reading, or its error; then each other reading that differs."""
    if refusal := _refusal(text):
        yield refusal
        return
    pending, tried = deque([Choices()]), set()
    seen: list[Node] = []
    lexed: dict[str, Tokens] = {}
    for _ in range(min(_MAX_ATTEMPTS, _MAX_CHARACTERS_READ // (len(text) + 1))):
        if not pending:
            return
        choose = pending.popleft()
        try:
            tree = _read(text, vocabulary, form, choose, lexed)
        except NotationError as error:
            if not choose.key:
                yield NotationError(error.message, min(error.offset, len(text) - 1))
        else:
            if tree not in seen:
                seen.append(tree)
                yield Reading(tree, usual=not choose.key)
        for other in choose.alternatives():
            if other.key not in tried:
                tried.add(other.key)
                pending.append(other)


def read(text: str, vocabulary: Vocabulary, form: Form = Form.VALUE) -> Node:
    """The usual reading alone, for text whose author can be asked to make it plain."""
    first = next(readings(text, vocabulary, form))
    if isinstance(first, NotationError):
        raise first
    return first.tree


def _refusal(text: str) -> NotationError | None:
    if len(text) > MAX_ANSWER_LENGTH:
        return NotationError(
            f"An answer may have at most {MAX_ANSWER_LENGTH:,} characters; this has {len(text):,}."
        )
    if not text.strip():
        return NotationError("There is nothing to read.")
    if "\n" in text and (_DRAWN.search(text) or _has_exponent_on_line_above(text)):
        return NotationError(
            "This is drawn in two dimensions. Type it on lines, with ^ and /, or paste the plain output."
        )
    return None


def _has_exponent_on_line_above(text: str) -> bool:
    for above, line in zip(text.split("\n"), text.split("\n")[1:], strict=False):
        for base in re.finditer(r"(?<![A-Za-z\\])[eℯ](?=  |\s*$)", line):
            if above[base.start() : base.end()] == " " and above[base.end() : base.end() + 1].strip():
                return True
    return False


def _read(text: str, vocabulary: Vocabulary, form: Form, choose: Choices, lexed: dict[str, Tokens]) -> Node:
    text = _with_numbers_spelled_out(text, choose)
    scale = _SCALE_LINE.match(text) if "\n" in text else None
    if scale:  # MATLAB prints a common factor on a line of its own
        text = " " * scale.end() + text[scale.end() :]
    if text not in lexed:
        lexed[text] = tokenize(text, vocabulary)
    tokens = lexed[text]
    tree = read_statement(text, tokens, form, lambda part: Parser(text, part, vocabulary, choose).whole())
    if len(tokens.kinds) > _MAX_TREE_DEPTH and sum(map(tokens.kinds.count, "/!'^°")) > 30:
        _check_depth(tree)
    return Product((Number(Fraction(10) ** int(scale[1])), tree)) if scale else tree


def _with_numbers_spelled_out(text: str, choose: Choices) -> str:
    """Settle the two conventions that decide where a number ends."""
    if "," in text and _DECIMAL_COMMA.search(text) and not re.search(r"\d\.\d", text):
        certain = "{,}" in text
        if certain or choose(Convention.DECIMAL_COMMA):
            text = _DECIMAL_COMMA.sub(r"\1.\3", text)
    if (
        ("e-" in text or "e+" in text)
        and _EXPONENT_LETTER.search(text)
        and choose(Convention.EXPONENT_LETTER)
    ):
        text = _EXPONENT_LETTER.sub(r"\1*e", text)
    return text


def _check_depth(tree: Node) -> None:
    """Long runs such as a/b/c/… nest without brackets."""
    level = [tree]
    for _ in range(_MAX_TREE_DEPTH):
        level = [child for node in level for child in children(node)]
        if not level:
            return
    raise NotationError("The answer is nested too deeply. Simplify it.")
