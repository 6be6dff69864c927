"""Text to tokens. Each token keeps its place and the white space before it."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass, field

from grader.notation import spellings
from grader.notation.errors import NotationError
from grader.notation.vocabulary import Vocabulary

NO_GAP, SPACE, WIDE, NEWLINE = range(4)

_LETTER = "[A-Za-z\u0391-\u03c9]"
_SUFFIX = (
    rf"(?:_\{{(?:[^{{}}]|\{{\w*\}}){{1,24}}\}}|_\(\w+\)|_[0-9]+|_\\?{_LETTER}+|[₀-₉]+|[0-9]+(?:\.[0-9]+)?)?"
)
_RAISED = f"[{''.join(spellings.SUPERSCRIPTS)}]"
_FONT = r"\\(?:math[a-z]+|text[a-z]*|operatorname|boldsymbol|bm|mbox)"
_IGNORED = rf"""
    \\(?:left|right)\. | \\(?:left|right|[bB]igg?[lr]?|displaystyle|textstyle)(?![a-zA-Z])
  | \\(?:limits|boxed|rm|bf|nonumber)(?![a-zA-Z])
  | \\(?:[hv]?phantom|[hv]space|noalign|label|tag)\*?\{{[^{{}}]*\}} | \\[()\[\]!] | [$`{spellings.INVISIBLE}]
  | \\(?:begin|end)\{{(?:equation|align|aligned|gather|split|displaymath)\*?\}}
  | (?:np|numpy|sp|sym|sympy|math|cmath|scipy|linalg|la|control|ct)\.(?=[A-Za-z]{{2}}|[eEI]\b)
  | ,\s*dtype\s*=\s*[\w.]+ | delim:\s*"."\s*, | %(?=(?:e|i|pi)\b) | //\s*MatrixForm | \.\.\.[ \t]*\n
"""
_TOKEN = re.compile(
    rf"""(\s*)(?:
        ([-+()\[\]{{}};=&!']|\*(?!\*)|/(?!/)|,(?!\s*dtype)|\^(?!\^))
      | ((?:[0-9]+(?:\.(?![*/^'.])[0-9]*)?|\.[0-9]+)(?:(?:[eE]|\*\^)[-+]?[0-9]+(?![0-9]*\.[0-9]))?)
      | ({_IGNORED})
      | ({_LETTER}+{_SUFFIX})
      | (\\(?:begin|end)\s*\{{[a-zA-Z]+\*?\}}(?:\[[lcr]\]|\s*\{{[lcr|\s]+\}})?
        | \\[tdc]?frac(?:\s*[0-9A-Za-z]){{0,2}} | \\int | \\\\(?:\[[-0-9.]+[a-z]{{2}}\])?
        | {_FONT}\s*\{{[A-Za-z\ ]+\}}{_SUFFIX} | \\\[[A-Za-z]+\] | \\[A-Za-z]+{_SUFFIX} | \\.
        | {_RAISED}+(?:[.*/˙]{_RAISED}+)* | \.T\b | \.[*/^'] | \*\* | \^\^ | >= | := | \S)
    )""",
    re.VERBOSE | re.DOTALL,
)
_SIGNS = {
    "**": "^", "^^": "^", ".^": ".^", ".*": ".*", "./": "/", "@": "*", ".'": "'", ".T": "'",
    ">=": "≥", ">": "≥", "≥": "≥", ":=": "=", "±": "±", "∓": "∓", "°": "°", "_": "_", ".": ".",
    "\\{": "{", "\\}": "}", "\\int": "∫", "∫": "∫", "∀": "for", "√": "√",
}  # fmt: skip
_SPACES = {"\\,": SPACE, "\\;": SPACE, "\\:": SPACE, "\\ ": SPACE, "~": SPACE, "\\\n": SPACE}
_SPACES |= {"\\quad": WIDE, "\\qquad": WIDE}
_MATRIX_ENVIRONMENT = re.compile(r"\{(?:[pbB]?(?:small)?matrix\*?|array)\}")


@dataclass(slots=True)
class Tokens:
    """Parallel lists, which the parser indexes far faster than a list of objects."""

    kinds: list[str] = field(default_factory=list)
    texts: list[str] = field(default_factory=list)
    starts: list[int] = field(default_factory=list)
    gaps: list[int] = field(default_factory=list)

    def add(self, kind: str, text: str, start: int, gap: int = NO_GAP) -> None:
        self.kinds.append(kind)
        self.texts.append(text)
        self.starts.append(start)
        self.gaps.append(gap)

    def between(self, first: int, stop: int) -> Tokens:
        part = Tokens(
            self.kinds[first:stop], self.texts[first:stop], self.starts[first:stop], self.gaps[first:stop]
        )
        part.add("eof", "", self.starts[stop])
        return part


def tokenize(text: str, vocabulary: Vocabulary) -> Tokens:
    if not text.isascii():
        text = "".join(c if c.isascii() else spellings.plain_character(c) for c in text)
    tokens = Tokens()
    _scan(text.rstrip(), 0, tokens, vocabulary)
    tokens.add("eof", "", len(text.rstrip()))
    return tokens


def _scan(text: str, at: int, tokens: Tokens, vocabulary: Vocabulary) -> None:
    kinds, texts, starts, gaps = tokens.kinds, tokens.texts, tokens.starts, tokens.gaps
    gap = NO_GAP
    for space, sign, number, ignored, word, other in _TOKEN.findall(text):
        if space:
            at += len(space)
            width = (
                SPACE
                if space == " "
                else NEWLINE
                if "\n" in space
                else WIDE
                if len(space) > 1 or space == "\t"
                else SPACE
            )
            gap = max(gap, width)
        if simple := sign or number:
            kinds.append(sign or "number")
            texts.append(simple)
            starts.append(at)
            gaps.append(gap)
            gap = NO_GAP
            at += len(simple)
            continue
        count = len(kinds)
        if word:
            _add_word(word, at, tokens, vocabulary)
        elif other in _SPACES:
            gap = max(gap, _SPACES[other])
        elif other:
            _add_other(other, at, tokens, vocabulary)
        if len(kinds) > count:
            gaps[count], gap = gap, NO_GAP
        at += len(word or other or ignored)


def _add_word(word: str, at: int, tokens: Tokens, vocabulary: Vocabulary) -> None:
    if "_" in word and word.startswith(("δ_", "delta_")) and "delta" not in vocabulary.names:
        indices = re.sub(r"(?<=\w)\s+(?=\w)", ",", word.partition("_")[2].strip("{}"))
        _scan(f"δ({indices})", at, tokens, vocabulary)
        return
    for kind, meaning, offset in vocabulary.split(word):
        tokens.add(kind, meaning, at + offset)


def _add_other(text: str, at: int, tokens: Tokens, vocabulary: Vocabulary) -> None:
    if text in _SIGNS:
        tokens.add(_SIGNS[text], text, at)
    elif text[0] in spellings.SUPERSCRIPTS:
        raised = "".join(spellings.SUPERSCRIPTS.get(c, c) for c in text)
        tokens.add("^", "^", at)
        tokens.add("{", "{", at)
        _scan(re.sub(r"(?<=\d)[*˙](?=\d)", ".", raised), at, tokens, vocabulary)
        tokens.add("}", "}", at)
    elif text in spellings.VULGAR_FRACTIONS:
        if tokens.kinds[-1:] == ["number"] and tokens.starts[-1] + len(tokens.texts[-1]) == at:
            raise NotationError("A mixed number is unclear. Write one fraction, such as 3/2.", at)
        tokens.add("\\frac", text, at)
        for digit in unicodedata.normalize("NFKC", text)[::2]:
            tokens.add("number", digit, at)
    elif text[0] == "\\" and len(text) > 1:
        _add_command(text, at, tokens, vocabulary)
    else:
        tokens.add("stray", text, at)


def _add_command(text: str, at: int, tokens: Tokens, vocabulary: Vocabulary) -> None:
    if text.startswith("\\\\"):
        tokens.add("row", "\\\\", at)
    elif text.startswith(("\\begin", "\\end")) and _MATRIX_ENVIRONMENT.search(text):
        tokens.add("begin" if text[1] == "b" else "end", text, at)
    elif fraction := re.match(r"\\[tdc]?frac", text):
        tokens.add("\\frac", fraction[0], at)
        for character in "".join(text[fraction.end() :].split()):  # \frac12 takes one each
            _scan(character, at + fraction.end(), tokens, vocabulary)
    elif font := re.match(rf"{_FONT}(?:\s*\{{([A-Za-z ]+)\}})?", text):
        _scan(((font[1] or "") + text[font.end() :]).rstrip(), at, tokens, vocabulary)
    elif text.startswith("\\["):  # Mathematica's \[Omega]
        _add_word(text[2:-1].lower(), at, tokens, vocabulary)
    elif _is_known_command(text):
        _add_word(text[1:], at, tokens, vocabulary)
    else:
        tokens.add("stray", text, at)


def _is_known_command(text: str) -> bool:
    name = re.split(r"[^A-Za-z]", text[1:])[0]
    tables = (spellings.FUNCTIONS, spellings.GREEK_NAMES, spellings.OPERATOR_WORDS, spellings.LETTER_VARIANTS)
    return name != "dot" and any(name in table for table in tables)
