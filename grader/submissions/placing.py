"""Which part a statement on a typed sheet belongs to: a new one, the open one, or none."""

from __future__ import annotations

import re

from grader.notation import Form
from grader.submissions import lines
from grader.submissions.block import Block, state_matrix
from grader.submissions.cursor import Cursor
from grader.submissions.draft import quoted
from grader.submissions.lines import Label, label_of
from grader.submissions.names import words_key

_LETTERED = re.compile(r"(?i)[*#\s]*(?:part +\(?(\w+)[).:]*|\(?(\w{1,4})\)[.:]?|([a-z])\.)\**(?:\s+|$)")
_LIST_ITEM = re.compile(r"(?:\(?(?:[a-h]|[iv]{1,3})\)|[a-h]\.|(?i:part) \S+)(?:\s|$)")
_MATHS = re.compile(r"[=\[^]|\b(?:sin|cos|exp)\b|\d *[*+] *[\w(]|^[-+−] *[\d(]")
_LONGEST_BARE_LABEL = 50


def place(cursor: Cursor, text: str, joint: str) -> None:
    """`joint` is what stood between this statement and the last."""
    label, block = label_of(text), cursor.block
    if block and label and block.expects(label) and _is_entry(cursor, block, label):
        block.add(text[label.start :], joint, label)
    elif opens_part(cursor, text, label):
        return
    elif label and not (block and block.is_prose) and (detail := lines.detail_of(label, text)):
        cursor.close()
        cursor.draft.detail(*detail)
    elif block and _goes_on(block, text, label):
        if block.part:
            _note_other_readings(cursor, block, text, label)
        block.add(text if block.pieces or not label else text[label.start :], joint, label)
    elif not lines.SET_UP.fullmatch(text):
        _unexpected(cursor, text, label)


def opens_part(cursor: Cursor, text: str, label: Label | None) -> bool:
    """Opens the part that the statement names, if it names one."""
    names = cursor.names
    if (
        label
        and not cursor.heading
        and len(places := names.places(label.text)) == 1
        and places[0][0] != cursor.problem
    ):
        cursor.close()
        cursor.problem = places[0][0]
    problem, block = cursor.problem, cursor.block
    if problem is None:
        return False
    if not (block and block.depth) and _opens_lettered_part(cursor, problem, text):
        return True
    if not label:
        inside = block and (block.depth or block.is_prose or block.form is Form.CHAIN)
        match = (
            None
            if inside or len(text) > _LONGEST_BARE_LABEL
            else names.part(problem, lines.undecorated(text))
        )
        if match and match.same_case:
            cursor.open(match.name, "")
        return bool(match and match.same_case)
    match = names.part(problem, label.text)
    if not match or (not cursor.heading and len(names.places(label.text)) > 1):
        return False
    if not match.same_case and (
        cursor.draft.has(problem, match.name)
        or (block and (block.is_prose or (block.part == match.name and not block.is_guess)))
    ):
        return False
    # `Y(s) = …` answers y only if nothing is labelled `y`.
    cursor.open(match.name, lines.value_after(label, text), is_guess=not match.same_case)
    return True


def _opens_lettered_part(cursor: Cursor, problem: str, text: str) -> bool:
    """`(b) …`, where the parts are named a, b, c. Elsewhere `(a)` must not be taken for the matrix A."""
    lettered = _LETTERED.match(text)
    match = cursor.names.part(problem, lettered[lettered.lastindex or 0]) if lettered else None
    if not (lettered and match):
        return False
    parts, rest = cursor.names.layout[problem], text[lettered.end() :]
    is_alphabet = all(part.lower() == chr(ord("a") + index) for index, part in enumerate(parts))
    label = label_of(rest)
    if not (match.same_case or is_alphabet) or (label and cursor.names.part(problem, label.text)):
        return False
    cursor.open(match.name, rest)
    return True


def _is_entry(cursor: Cursor, block: Block, label: Label) -> bool:
    """An entry's label may be the name of another part as well."""
    assert cursor.problem
    match = cursor.names.part(cursor.problem, label.text)
    if match and match.name == block.part:
        return bool(block.pieces) or block.form is Form.SYSTEM
    if not match or not match.same_case or cursor.indent > block.indent:
        return True
    if block.form is Form.SYSTEM:
        is_inside = bool(block.pieces) and state_matrix(label) != "D"
        return is_inside or cursor.draft.has(cursor.problem, match.name)
    if block.pieces:
        reason = (
            f"{quoted(label.text)} was read as a part, but may be an entry of {block.part}; if so, indent it."
        )
        cursor.draft.unplaced(cursor.at(reason), cursor.problem)
    return False


def _is_open_ended(block: Block) -> bool:
    return block.is_prose or block.form is Form.CHAIN or block.is_unfinished


def _goes_on(block: Block, text: str, label: Label | None) -> bool:
    if block.part is None:
        return block.depth > 0 or not label
    if block.is_prose:
        return True
    if lines.SET_UP.fullmatch(text):
        return False
    if _is_open_ended(block) or text[0] in "=≈&":
        return True
    is_labelled = label and text[0] not in "+*/" and (label.is_name or text[0] != "-")
    return not (is_labelled or lines.is_prose(text) or _LIST_ITEM.match(text))


def _note_other_readings(cursor: Cursor, block: Block, text: str, label: Label | None) -> None:
    """What is read as more of one answer may be the answer to a part that is left blank."""
    names, problem = cursor.names, cursor.problem
    assert problem
    if label:
        stems = (part.rstrip("0123456789").lower() for part in names.layout[problem])
        looks_new = label.is_name and (label.stem is None or label.stem.lower() in stems)
    else:
        looks_new = bool(block.held and block.pieces and not _is_open_ended(block))
    first_word = text[:_LONGEST_BARE_LABEL].split(" ")[0]
    if looks_new or _LIST_ITEM.match(text) or (first_word[0].isalpha() and names.part(problem, first_word)):
        cursor.draft.hunch(cursor.at(f"{quoted(text)} was read as more of {block.part}."), problem)
    for other, match in names.places(label.text) if label else ():
        reason = cursor.at(f"{quoted(text)} was read as more of {block.part}.")
        cursor.draft.hunch_if_unseen(reason, other, match.name)


def _unexpected(cursor: Cursor, text: str, label: Label | None) -> None:
    problem, names = cursor.problem, cursor.names
    is_top_matter = cursor.at_top and not (_MATHS.search(text) or _LIST_ITEM.match(text))
    starts_problem = problem is not None and cursor.block is None
    if label and problem and (part := _part_with_entry(cursor, problem, label)):
        cursor.open(part, text[label.start :])
    elif label and label.is_name and not (is_top_matter and _is_title(text, label, names.title)):
        is_named = cursor.heading or len(names.layout) == 1
        why = (
            ""
            if cursor.draft.is_full
            else cursor.draft.why_unknown(label.text, problem if is_named else None)
        )
        cursor.stray(text, f"{quoted(text)} was not marked. {why}", label.text)
    elif is_top_matter:
        cursor.passed_over = cursor.passed_over or text
    elif (
        problem
        and starts_problem
        and lines.is_prose(text)
        and (problem, names.layout[problem][0]) not in names.prose_parts
    ):
        cursor.draft.hunch(cursor.at(f"{quoted(text)} has no part's name before it."), problem)
    elif problem and starts_problem and len(names.layout[problem]) == 1:
        cursor.open(names.layout[problem][0], text, is_guess=True)
    else:
        cursor.stray(text, f"{quoted(text)} was not marked, as it has no part's name before it.")


def _is_title(text: str, label: Label, title: str) -> bool:
    return lines.is_prose(text) or words_key(title).startswith(words_key(label.text))


def _part_with_entry(cursor: Cursor, problem: str, label: Label) -> str | None:
    """`x1 = …` starts the answer to x, and `A = …` starts a realization."""
    match = cursor.names.part(problem, label.stem) if label.stem else None
    parts = [match.name] if match and match.same_case else []
    if not parts and state_matrix(label) == "A":
        parts = cursor.names.realizations(problem)
    if (
        len(parts) != 1
        or cursor.draft.has(problem, parts[0])
        or (cursor.block and cursor.block.part == parts[0])
    ):
        return None
    cursor.draft.hunch(cursor.at(f"{quoted(label.text)} was read as the start of {parts[0]}."), problem)
    return parts[0]
