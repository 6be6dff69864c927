"""Answers given in words: yes or no, `none`, and multiplicities."""

from __future__ import annotations

import re

_SUBJECT = r"(?:(?:it|this|phi|φ)(?: t)? (?:is|s) )?"
_OBJECT = r"(?:a )?(?:valid(?: (?:state )?transition matrix)?|(?:state )?transition matrix|one)"
_YES = re.compile(rf"y|true|yes(?: it is)?|(?:yes )?{_SUBJECT}{_OBJECT}")
_NO = re.compile(
    rf"n|false|no(?: it is not| it isn t| it s not)?|(?:no )?(?:{_SUBJECT}(?:not "
    rf"{_OBJECT}|invalid)|it isn t {_OBJECT})"
)
_NONE = re.compile(
    r"none(?: exists)?|n a|dne|(?:(?:it|a) )?does(?: not|n t) exist|(?:there is )?no(?: such)?(?: "
    r"a| matrix| matrix a)(?: exists)?"
)
_MULTIPLICITY = re.compile(
    r"(?P<value>[^,;={}\[\]\n]{1,60}?)(?:\s*\(|\s+)(?:with\s+)?"
    r"(?:(?:algebraic\s+)?mult(?:iplicity|\.)?\s*[=:]?\s*(?P<count>[1-8])|(?P<word>twice|double|triple))(?:\s*\))?",
    re.IGNORECASE,
)


def _words(text: str) -> str:
    if len(text) > 200 or re.search(r"[^\w\s.,!'\u2019\"`*$(){}\\/:;-]|\d", text):
        return ""
    return " ".join(re.findall(r"[^\W_]+", re.sub(r"\\(?:text|mathrm)\w*", "", text).lower()))


def read_yes_or_no(text: str) -> bool | None:
    """None if the text is not plainly one or the other."""
    words = _words(text)
    if words != "one" and _YES.fullmatch(words):
        return True
    return False if _NO.fullmatch(words) else None


def says_none(text: str) -> bool:
    return bool(_NONE.fullmatch(_words(text))) or read_yes_or_no(text) is False


def with_multiplicities_listed(text: str) -> str:
    """`-4 (multiplicity 2)` becomes `-4, -4`."""

    def repeat(match: re.Match[str]) -> str:
        count = int(match["count"] or (3 if match["word"].lower() == "triple" else 2))
        return ", ".join([match["value"]] * count)

    return _MULTIPLICITY.sub(repeat, text) if len(text) < 1000 else text
