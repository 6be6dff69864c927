"""A typed sheet: headings name problems, labels name parts, and other lines carry an answer on."""

from __future__ import annotations

import re
from collections.abc import Iterator

from grader.marking.submission import Submission
from grader.notation import Form
from grader.submissions import lines
from grader.submissions.block import Block, state_matrix
from grader.submissions.draft import Draft, quoted
from grader.submissions.headings import Heading, heading_of
from grader.submissions.lines import Label, label_of
from grader.submissions.names import Names, words_key

_QUOTES = re.compile('"{3,}')
_LETTERED = re.compile(r"(?i)[*#\s]*(?:part +\(?(\w+)[).:]*|\(?(\w{1,4})\)[.:]?|([a-z])\.)\**(?:\s+|$)")
_NUMBERED_WORD = re.compile(r"(?i)(?!step|part|case|method)[^\W\d_]+ ?(\d+)\W*")
_LISTED = re.compile(r"(?:[-*•] .*\n\s*)+[-*•] .*")


def read_plain(text: str, names: Names, student: str) -> Submission:
    return _Reader(text, Draft(names, student)).read()


class _Reader:
    def __init__(self, text: str, draft: Draft) -> None:
        self.draft, self.names = draft, draft.names
        self.lines: Iterator[tuple[int, str]] = enumerate(text.split("\n"), 1)
        self.number = self.indent = 0
        self.problem = next(iter(self.names.layout)) if len(self.names.layout) == 1 else None
        self.block: Block | None = None
        self.heading: Heading | None = None  # the latest
        self.at_top = True  # above the first heading or answer
        self.passed_over = ""  # the first line there that was taken for a name or a title
        self.other_case: dict[tuple[str, str], Block] = {}
        self.unlabelled: dict[str, Block] = {}

    def read(self) -> Submission:
        for self.number, line in self.lines:
            self._line(line.rstrip())
        self._close()
        for (problem, part), block in self.other_case.items():
            self._fall_back(problem, part, block)
        for problem, block in self.unlabelled.items():
            self._fall_back(problem, self.names.layout[problem][0], block)
        if self.at_top and self.passed_over:
            self.draft.unplaced(f"No answers were found in the text that starts {quoted(self.passed_over)}.")
        return self.draft.finish()

    def _line(self, line: str) -> None:
        text, block = line.lstrip(), self.block
        self.indent = len(line) - len(text)
        if not text or lines.RULE.fullmatch(text):
            if block:
                block.held.append(line)
            return
        if lines.FENCE.fullmatch(text):
            return
        code, comment = lines.split_comment(text)
        label = label_of(code)
        is_part = label and self.problem and self.names.part(self.problem, label.text)
        heading = None if is_part else heading_of(code or text, self.names)
        if heading and self._follow(heading, text):
            return
        if not code:
            self._comment(line)
        elif block and block.is_prose and not is_part:
            self._statement(text, "\n" + line[: self.indent])
        else:
            self._statements(code, "\n" + line[: self.indent])
            if comment and self.block and self.block.part and self.problem:
                if self.block.is_prose:
                    self.block.add(text[len(code) :], "")
                self.draft.hunch(self._at(f"{quoted(comment)} is a comment."), self.problem, self.block.part)

    def _statements(self, text: str, joint: str) -> None:
        for inner, statement in lines.statements(text, self.block.depth if self.block else 0):
            self._statement(statement, inner or joint)

    def _follow(self, heading: Heading, text: str) -> bool:
        """Go to the problem that a heading names, unless the line makes more sense as something else."""
        block, problem = self.block, heading.problem
        if heading.bare_number and self.heading and not self.heading.bare_number:
            return False
        if heading.bare_number or heading.in_a_sentence:
            label = label_of(heading.rest)
            is_item = (
                label
                and problem
                and self.names.places(label.text)
                and not self.names.part(problem, label.text)
            )
            if is_item or (problem in self.draft.seen and not label):
                return False
        if block and block.depth and not heading.marked and not (text[0].isalpha() and len(text) > 1):
            return False
        self._close()
        self.problem, self.heading, self.at_top = problem, heading, False
        if problem is None:
            self._stray(text, f"{quoted(text)} is not a problem of this assignment.")
            return True
        self.draft.seen.add(problem)
        if heading.marked and heading.rest and not self._opens_part(heading.rest, label_of(heading.rest)):
            self.draft.hunch(self._at(f"{quoted(heading.rest)} was taken for a title."), problem)
        elif heading.rest and not heading.marked:
            self._statements(heading.rest, "\n")
        return True

    def _comment(self, line: str) -> None:
        mark = line.strip()
        if mark == "%{":
            for self.number, inner in self.lines:
                if inner.strip() == "%}":
                    return
                self._commented_out(inner.strip())
            self.draft.unplaced("A comment opened with %{ is never closed.")
            return
        text = mark.lstrip("#%/ ")
        if mark.startswith("##") and self._opens_part(text, label_of(text)):
            return
        if self.block and self.block.is_prose:
            self.block.held.append(line)
        self._commented_out(text)

    def _commented_out(self, text: str) -> None:
        """A comment may hide an answer, or be a heading that was not understood."""
        label = label_of(text)
        if label and self.at_top and (detail := lines.DETAIL.fullmatch(label.text)):
            self.draft.detail(detail[1].lower(), lines.value_after(label, text))
        elif label and text[label.end :].strip():
            for problem, match in self.names.places(label.text):
                if self.problem in (None, problem) or not self.heading:
                    self.draft.hunch(self._at(f"{quoted(text)} is a comment."), problem, match.name)
        elif not self.at_top and (word := _NUMBERED_WORD.fullmatch(text)):
            meant = self.names.problem(word[1])
            for each in (meant, self.problem) if meant and meant not in self.draft.seen else ():
                if each:
                    self.draft.hunch(self._at(f"{quoted(text)} is a comment; write “# {meant}”."), each)

    def _statement(self, text: str, joint: str) -> None:
        label, block = label_of(text), self.block
        if block and label and block.expects(label) and self._is_entry(block, label):
            block.add(text[label.start :], joint, label)
        elif self._opens_part(text, label):
            return
        elif label and (detail := lines.DETAIL.fullmatch(label.text)) and not (block and block.is_prose):
            self._close()
            self.draft.detail(detail[1].lower(), lines.value_after(label, text))
        elif block and self._goes_on(block, text, label):
            block.add(text if block.pieces or not label else text[label.start :], joint, label)
        elif not lines.SET_UP.fullmatch(text):
            self._unexpected(text, label)

    def _is_entry(self, block: Block, label: Label) -> bool:
        """An entry's label may be the name of another part as well."""
        assert self.problem
        match = self.names.part(self.problem, label.text)
        if not match or not match.same_case or match.name == block.part or self.indent > block.indent:
            return not (
                match and match.name == block.part and not block.pieces and block.form is not Form.SYSTEM
            )
        if block.form is Form.SYSTEM:
            return (
                (bool(block.pieces) and state_matrix(label) != "D") or self.draft.has(self.problem, match.name)
            )
        if block.pieces:
            reason = f"{quoted(label.text)} was read as a part, but may be an entry of {block.part}; if so, indent it."
            self.draft.unplaced(self._at(reason), self.problem)
        return False

    def _opens_part(self, text: str, label: Label | None) -> bool:
        block = self.block
        if label and not self.heading and not (self.problem and self.names.part(self.problem, label.text)):
            places = self.names.places(label.text)
            if len(places) == 1:
                self._close()
                self.problem, block = places[0][0], None
        if self.problem is None:
            return False
        lettered = None if block and block.depth else _LETTERED.match(text)
        if lettered and (match := self.names.part(self.problem, lettered[lettered.lastindex or 0])):
            self._open(match.name, text[lettered.end() :])
            return True
        if not label:
            inside = block and (block.depth or block.is_prose or block.form is Form.CHAIN)
            match = (
                None if inside or len(text) > 50 else self.names.part(self.problem, lines.undecorated(text))
            )
            if match and match.same_case:
                self._open(match.name, "")
            return bool(match and match.same_case)
        match = self.names.part(self.problem, label.text)
        if not match or (not self.heading and len(self.names.places(label.text)) > 1):
            return False
        if block and not match.same_case and (block.is_prose or block.part == match.name):
            return False
        if not match.same_case and self.draft.has(self.problem, match.name):
            return False
        self._open(match.name, lines.value_after(label, text), same_case=match.same_case)
        return True

    def _goes_on(self, block: Block, text: str, label: Label | None) -> bool:
        if block.part is None or self.problem is None:
            return block.depth > 0 or not label
        free = block.is_prose or block.form is Form.CHAIN or block.is_unfinished
        if (
            not free
            and text[0] not in "=≈&"
            and (
                lines.is_prose(text) or (label and text[0] not in "+*/" and (label.is_name or text[0] != "-"))
            )
        ):
            return False
        if not block.is_prose and lines.SET_UP.fullmatch(text):
            return False
        looks_new = (
            label.is_name and label.stem is None if label else bool(block.held and block.pieces and not free)
        )
        if (
            looks_new
            or (
                label
                and label.is_name
                and len(self.names.layout[self.problem]) > 1
                and self._resembles_part(label)
            )
            or self.names.part(self.problem, text[:50].split(" ")[0])
        ):
            self.draft.hunch(self._at(f"{quoted(text)} was read as more of {block.part}."), self.problem)
        for problem, match in self.names.places(label.text) if label else ():
            if problem not in self.draft.seen:
                self.draft.hunch(
                    self._at(f"{quoted(text)} was read as more of {block.part}."), problem, match.name
                )
        return True

    def _resembles_part(self, label: Label) -> bool:
        return any(
            part.rstrip("0123456789").lower() == (label.stem or "").lower()
            for part in self.names.layout[self.problem or ""]
        )

    def _unexpected(self, text: str, label: Label | None) -> None:
        problem, after_answer = self.problem, self.block is not None
        if label and problem and (part := self._part_with_entry(problem, label)):
            self._open(part, text[label.start :])
        elif label and label.is_name and not (self.at_top and lines.is_prose(text) and "=" not in text):
            if (
                self.at_top
                and "=" not in text
                and words_key(self.names.title).startswith(words_key(label.text))
            ):
                return
            reason = (
                ""
                if self.draft.is_full
                else self.draft.why_unknown(
                    label.text, problem if self.heading or len(self.names.layout) == 1 else None
                )
            )
            self._stray(text, f"{quoted(text)} was not marked. {reason}", label.text)
        elif self.at_top and not re.search(r"[=\[^]", text):
            self.passed_over = self.passed_over or text
        elif problem and not after_answer and lines.is_prose(text):
            self.draft.hunch(self._at(f"{quoted(text)} has no part's name before it."), problem)
        elif (
            problem
            and not after_answer
            and len(self.names.layout[problem]) == 1
            and problem not in self.unlabelled
        ):
            self._open(self.names.layout[problem][0], text)
            assert self.block
            self.unlabelled[problem] = self.block
        else:
            self._stray(text, f"{quoted(text)} was not marked, as it has no part's name before it.")

    def _part_with_entry(self, problem: str, label: Label) -> str | None:
        """`x1 = …` starts the answer to x, and `A = …` starts a realization."""
        match = self.names.part(problem, label.stem) if label.stem else None
        parts = [match.name] if match and match.same_case else []
        if not parts and state_matrix(label) == "A":
            parts = self.names.realizations(problem)
        if (
            len(parts) != 1
            or self.draft.has(problem, parts[0])
            or (self.block and self.block.part == parts[0])
        ):
            return None
        self.draft.hunch(self._at(f"{quoted(label.text)} was read as the start of {parts[0]}."), problem)
        return parts[0]

    def _open(self, part: str, value: str, *, same_case: bool = True) -> None:
        assert self.problem
        self._close()
        self.at_top = False
        place = self.problem, part
        if _QUOTES.fullmatch(value):
            self.draft.answer(*place, self._verbatim(value))
            return
        is_prose = place in self.names.prose_parts
        self.block = Block(part, self.number, self.indent, self.names.forms[place], is_prose, same_case)
        self.block.add(value, "")

    def _verbatim(self, quotes: str) -> str:
        kept = []
        for self.number, line in self.lines:
            if line.strip() == quotes:
                break
            kept.append(line)
        else:
            self.draft.unplaced(f"An answer opened with {quotes} is never closed.")
        return "\n".join(kept).strip()

    def _stray(self, text: str, reason: str, label: str = "") -> None:
        self._close()
        self.draft.unplaced(self._at(reason), self.problem if self.heading else None, label)
        self.block = Block(None, self.number, self.indent)
        self.block.add(text, "")

    def _close(self) -> None:
        block, self.block = self.block, None
        if not (block and block.part and self.problem) or self.unlabelled.get(self.problem) is block:
            return
        text = block.text
        if not block.is_prose and "\n" in text and _LISTED.fullmatch(text):
            self.draft.unplaced(
                f"Line {block.line}: the marks before the lines of {block.part} may be bullets or signs.",
                self.problem,
            )
        if block.same_case or (self.problem, block.part) in self.other_case:
            self.draft.answer(self.problem, block.part, text if block.is_prose else lines.unwrapped(text))
        else:
            self.draft.seen.add(self.problem)
            self.other_case[self.problem, block.part] = block

    def _fall_back(self, problem: str, part: str, block: Block) -> None:
        """`Y(s) = …` answers y only if nothing is labelled `y`."""
        if self.draft.has(problem, part) and block.pieces:
            reason = (
                f"Line {block.line}: {quoted(block.text)} was not marked, as {part} is answered elsewhere."
            )
            self.draft.unplaced(reason, problem)
        else:
            self.draft.answer(problem, part, lines.unwrapped(block.text))

    def _at(self, reason: str) -> str:
        return f"Line {self.number}: {reason}"
