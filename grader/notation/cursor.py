"""A position in the tokens, and what white space means there."""

from __future__ import annotations

import re
from enum import Enum, auto
from typing import NamedTuple

from grader.notation.conventions import Choices, Convention
from grader.notation.errors import NotationError
from grader.notation.lexer import NEWLINE, SPACE, WIDE, Tokens
from grader.notation.vocabulary import Vocabulary

MAX_NESTING = 40
CLOSERS = {"(": ")", "[": "]", "{": "}", "begin": "end"}
_CLOSING = frozenset(CLOSERS.values())
_REMEDIES = {
    "\\begin{cases}": "Write cases with step(t - a) or δ(k - a).",
    "\\sum": "Work the sum out.",
    "|": "Write abs(x) for |x|, and put a matrix in square brackets.",
}


class Spaces(Enum):
    PART_ENTRIES = auto()
    MAY_PART_ENTRIES = auto()
    MEAN_NOTHING = auto()


class Layout(NamedTuple):
    spaces: Spaces
    lines_are_rows: bool


PLAIN = Layout(Spaces.MEAN_NOTHING, lines_are_rows=False)


def separators_by_bracket(tokens: Tokens) -> dict[int, str]:
    """Check that brackets pair up; for each opening one, the commas and semicolons just inside."""
    separators = {-1: ""}
    open_at = [-1]
    kinds = tokens.kinds
    for index, kind in enumerate(kinds):
        if kind in CLOSERS:
            open_at.append(index)
            separators[index] = ""
            if len(open_at) > MAX_NESTING:
                raise NotationError(
                    f"Brackets are nested more than {MAX_NESTING} deep.", tokens.starts[index]
                )
        elif kind in _CLOSING:
            opening = open_at.pop()
            if opening < 0:
                raise NotationError(
                    f"This {tokens.texts[index]} closes nothing. Remove it, or open it.", tokens.starts[index]
                )
            if CLOSERS[kinds[opening]] != kind:
                message = (
                    f"This {tokens.texts[opening]} is closed by {tokens.texts[index]}. Check "
                    f"that the brackets pair up."
                )
                raise NotationError(message, tokens.starts[opening])
        elif kind == "," or kind == ";":
            separators[open_at[-1]] += kind
    if len(open_at) > 1:
        opening = open_at[-1]
        raise NotationError(
            f"This {tokens.texts[opening]} is never closed. Add its closing bracket.", tokens.starts[opening]
        )
    return separators


class Cursor:
    def __init__(self, text: str, tokens: Tokens, vocabulary: Vocabulary, choose: Choices) -> None:
        self.text = text
        self.kinds, self.texts, self.starts, self.gaps = (
            tokens.kinds,
            tokens.texts,
            tokens.starts,
            tokens.gaps,
        )
        self.separators = separators_by_bracket(tokens)
        self.vocabulary = vocabulary
        self.choose = choose
        self.at = 0
        self.layout = PLAIN
        self.nesting = 0
        # Letters outside the vocabulary, by token. An integral takes its own variable off the list.
        self.unknown: list[int] = []

    def error(self, message: str, index: int | None = None) -> NotationError:
        if self.unknown:  # an unknown word is the likelier cause of whatever went wrong after it
            return self.unknown_letter()
        return NotationError(message, self.starts[self.at if index is None else index])

    def unexpected(self) -> NotationError:
        kind, text = self.kinds[self.at], self.texts[self.at]
        if kind == "eof":
            last = max(self.at - 1, 0)
            return self.error(
                f"Something is missing after “{self.texts[last]}”. Finish the expression.", last
            )
        if kind == "stray":
            remedy = _REMEDIES.get(text.partition("_")[0], "Remove it, or write it another way.")
            return self.error(f"“{text}” has no meaning here. {remedy}")
        return self.error(f"“{text}” is out of place. Check for a missing or extra sign or comma.")

    def unknown_letter(self) -> NotationError:
        start = self.starts[self.unknown[0]]
        word = next((m for m in re.finditer(r"\\?[^\W\d]\w*", self.text) if m.end() > start), None)
        shown, start = (
            (word[0][:30], word.start())
            if word and word.start() <= start
            else (self.texts[self.unknown[0]], start)
        )
        letters = ", ".join(self.vocabulary.suggested)
        remedy = f"This answer may use {letters}." if letters else "This answer needs numbers only."
        return NotationError(f"“{shown}” is not a letter or function of this question. {remedy}", start)

    def expect(self, kind: str) -> None:
        if self.kinds[self.at] != kind:
            raise self.unexpected()
        self.at += 1

    def deepen(self) -> None:
        self.nesting += 1
        if self.nesting > MAX_NESTING:
            raise self.error(f"The answer is nested more than {MAX_NESTING} deep.")

    def gap_ends_entry(self) -> bool:
        """Whether the white space before the next token starts a new entry or row."""
        if self.layout is PLAIN:
            return False
        gap = self.gaps[self.at]
        kind = self.kinds[self.at]
        gap_after_sign = self.gaps[self.at + 1] if kind in "+-±∓" else 0
        if gap == NEWLINE:
            usual = self.layout.lines_are_rows and not (kind == "+" and gap_after_sign)
            return usual != bool(self.choose(Convention.NEWLINE))
        if gap_after_sign and not (gap == WIDE and gap_after_sign == SPACE):
            return False
        if self.layout.spaces is Spaces.PART_ENTRIES:
            least = (SPACE, WIDE, NEWLINE)[self.choose(Convention.SPACES)]
        else:
            least = (NEWLINE, SPACE, WIDE)[self.choose(Convention.LOOSE_SPACES)]
        return least == WIDE if gap_after_sign else gap >= least
