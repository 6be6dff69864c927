"""The letters a question allows, and how a run of letters such as `wtsin` divides into them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache

from grader.notation import spellings

Piece = tuple[str, str, int]  # token kind, meaning, offset in the word

_LONGEST_SPELLING = 20
_LETTERS = re.compile(r"[^\W\d_]+")


def canonical_name(written: str) -> str:
    """`x_{10}` is `x10`, and `α_1` is `alpha1`."""
    bare = re.sub(r"\\(?:math[a-z]+|text|rm)|[_{}()\\ ]", "", written)
    bare = bare.translate(spellings.SUBSCRIPT_DIGITS)
    return "".join(spellings.GREEK_LETTERS.get(letter, letter) for letter in bare)


class Vocabulary:
    """`names` may stand alone, `functions` take arguments, and `aliases` stand for either."""

    def __init__(
        self,
        names: Iterable[str] = (),
        *,
        aliases: Mapping[str, str] | None = None,
        functions: Iterable[str] = (),
        suggested: Iterable[str] | None = None,
    ) -> None:
        self.names = frozenset(names)
        self.suggested = sorted(self.names if suggested is None else suggested)  # for error messages
        self.functions = frozenset(functions)
        own = {name: name for name in self.names | self.functions}
        self.meanings = {"I": "I", **spellings.CONSTANTS, **(aliases or {}), **own}
        self.split = lru_cache(maxsize=2048)(self._split)

    def _lookup(self, letters: str) -> tuple[str, str] | None:
        name = spellings.GREEK_LETTERS.get(letters) or spellings.LETTER_VARIANTS.get(letters, letters)
        if name in self.meanings:
            meaning = self.meanings[name]
            return ("function" if meaning in self.functions else "name"), meaning
        if name in spellings.LETTER_FUNCTIONS:
            return "function", spellings.LETTER_FUNCTIONS[name]
        if name.lower() in spellings.FUNCTIONS:
            return "function", spellings.FUNCTIONS[name.lower()]
        return ("unknown", name) if name in spellings.GREEK_NAMES else None

    def _split(self, word: str) -> tuple[Piece, ...]:
        """Divide letters, with any subscript after them, into tokens."""
        match = _LETTERS.match(word.translate(spellings.SUBSCRIPT_DIGITS))
        letters = match[0] if match else word
        suffix = word[len(letters) :]
        if not suffix:
            if letters in spellings.OPERATOR_WORDS and letters not in self.meanings:
                return ((spellings.OPERATOR_WORDS[letters], letters, 0),)
            return self._divide(letters)
        for start in range(max(0, len(letters) - _LONGEST_SPELLING), len(letters)):
            if found := self._lookup(canonical_name(word[start:])):
                return (*self._divide(letters[:start]), (*found, start))
        return self._divide_before_suffix(letters, suffix)

    def _divide_before_suffix(self, letters: str, suffix: str) -> tuple[Piece, ...]:
        *head, (kind, meaning, start) = self._divide(letters)
        subscript = canonical_name(suffix)
        if suffix[0] in "0123456789" and (kind == "function" or meaning == "i"):
            return (*head, (kind, meaning, start), ("number", suffix, len(letters)))  # sin2t, j3
        if meaning == "I" and subscript in ("n", *"12345678"):
            return (*head, (kind, meaning, start))
        if suffix[1:].isalpha() and (found := self._lookup(meaning + suffix[1])):  # \omega_nt
            rest = [(k, m, at + len(letters) + 2) for k, m, at in self._divide(suffix[2:])]
            return (*head, (*found, start), *rest)
        return (*head, ("unknown", canonical_name(letters[start:]) + subscript, start))

    def _divide(self, letters: str) -> tuple[Piece, ...]:
        """The division into the fewest known pieces; a letter that fits none stays unknown."""
        if len(letters) > 3 * _LONGEST_SPELLING:
            return (("unknown", letters, 0),)
        best: list[tuple[float, tuple[Piece, ...]]] = [(0, ())]
        for end in range(1, len(letters) + 1):
            cost, pieces = best[end - 1]
            options = [(cost + 9, (*pieces, ("unknown", letters[end - 1], end - 1)))]
            for start in range(max(0, end - _LONGEST_SPELLING), end):
                if found := self._lookup(letters[start:end]):
                    # With symbols t and r, `tr` is their product and not the trace.
                    weight = 2.5 if found[0] != "name" and end - start == 2 else 1
                    options.append((best[start][0] + weight, (*best[start][1], (*found, start))))
            best.append(min(options))
        return best[-1][1]
