"""Answers given in words: yes or no, `none`, and multiplicities."""

from __future__ import annotations

import re

_SUBJECT = r"(?:(?:it|this|phi|φ)(?: t)? (?:is|s) )?"
_OBJECT = r"(?:an? )?(?:valid(?: stm| (?:state )?transition matrix)?|stm|(?:state )?transition matrix|one)"
_YES = re.compile(rf"[yt]|true|yes(?: it is)?|(?:yes )?{_SUBJECT}{_OBJECT}")
_NO = re.compile(
    rf"[nf]|false|no(?: it is not| it isn t| it s not)?|(?:no )?(?:{_SUBJECT}(?:not "
    rf"{_OBJECT}|invalid)|it isn t {_OBJECT})"
)
_NONE = re.compile(
    r"none(?: exists)?|n a|dne|(?:(?:it|a) )?does(?: not|n t) exist|(?:there is )?no(?: such)?(?: "
    r"a| matrix| matrix a)(?: exists)?"
)
_LABEL = re.compile(r"\A\W*(?:answer|ans|A(?:\(t\))?)\s?[:=]", re.IGNORECASE)
# A reason starts with a word that says so, or is set off by punctuation and holds a relation.
_REASON = re.compile(
    r"\b(?:because|since)\b|(?:[,.:;]|\s[-–—(])(?=.*(?:[=≠]|\\ne))", re.IGNORECASE | re.DOTALL
)
_SECOND_THOUGHT = re.compile(r"\b(?:yes|no|true|false|or|but|if|unless|maybe|however)\b|\?", re.IGNORECASE)

_COUNTS = {"one": 1, "once": 1, "simple": 1, "two": 2, "twice": 2, "double": 2, "repeated": 2}
_COUNTS |= {"three": 3, "triple": 3, "thrice": 3, "four": 4}
_COUNT = rf"[1-8]|{'|'.join(_COUNTS)}"
_MULTIPLICITY = re.compile(
    rf"""(?P<text>\\text\s?\{{)?\s{{0,9}}(?P<open>\()?(?:
        (?:each\ )?(?:(?:with|of)\ )?(?:algebraic\ )?(?<![a-z])(?:mult(?:iplicity|\.)?|m(?=\ ?=))
            \ ?(?:[=:]|of)?\ ?(?P<a>{_COUNT})
      | (?:repeated\ )?(?P<b>{_COUNT})\ times | (?<=\()[x×]\ ?(?P<c>[1-8])
      | (?:repeated\ )?(?P<d>once|twice|thrice|simple|double|triple|repeated)(?:\ (?:root|eigenvalue|pole))?
    )(?(open)\))(?(text)\ ?\}})""",
    re.IGNORECASE | re.VERBOSE,
)
_LAST_VALUE = re.compile(r"(?:\A(?:\\?\{|\[)?|[,;=\n]|\band\b)((?:(?!\band\b)[^,;=\n])+?)[\s,]*\Z")
_SYMPY_COUNTS = re.compile(r"([^{},:]+): ?([1-8])(?=\s*[,}])")
_MAXIMA_COUNTS = re.compile(r"\[\[([^\[\]]+)\], ?\[([1-8](?:, ?[1-8])*)\]\]\Z")
_LONGEST_IN_WORDS = 600


def _words(text: str) -> str:
    if len(text) > _LONGEST_IN_WORDS:
        return ""
    text = _LABEL.sub("", text)
    if (reason := _REASON.search(text)) and not _SECOND_THOUGHT.search(text, reason.start()):
        text = text[: reason.start()]
    if re.search(r"[^\w\s.,!'\u2019\"`*$(){}\\/:;-]|\d", text):
        return ""
    return " ".join(re.findall(r"[^\W_]+", re.sub(r"\\(?:text|mathrm|boxed)\w*", "", text).lower()))


def read_yes_or_no(text: str) -> bool | None:
    """None if the text is not plainly one or the other."""
    words = _words(text)
    if words != "one" and _YES.fullmatch(words):
        return True
    return False if _NO.fullmatch(words) else None


def says_none(text: str) -> bool:
    words = _words(text)
    return len(words) > 1 and bool(_NONE.fullmatch(words) or _NO.fullmatch(words))


def with_multiplicities_listed(text: str) -> str:
    """`-4 (multiplicity 2)`, SymPy's `{-4: 2}` and Maxima's `[[-4], [2]]` all list -4 twice."""
    if len(text) > _LONGEST_IN_WORDS:
        return text
    if listed := _MAXIMA_COUNTS.search(text):
        values, counts = listed[1].split(","), listed[2].split(",")
        if len(values) == len(counts):
            return text[: listed.start()] + ", ".join(map(_repeated, values, counts))
    if "{" in text and ":" in text:
        text = _SYMPY_COUNTS.sub(lambda entry: _repeated(entry[1], entry[2]), text)
    done, stop = "", 0
    for remark in _MULTIPLICITY.finditer(text):
        before, stop = text[stop : remark.start()], remark.end()
        value = _LAST_VALUE.search(before)
        if not value:
            return text
        count = remark["a"] or remark["b"] or remark["c"] or remark["d"]
        done += before[: value.start(1)] + _repeated(value[1], count)
    return done + text[stop:]


def _repeated(value: str, count: str) -> str:
    return ", ".join([value] * (_COUNTS.get(count.lower()) or int(count)))
