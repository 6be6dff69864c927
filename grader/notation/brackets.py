"""The grammar of what stands between brackets: a group, a list or a matrix."""

from __future__ import annotations

from abc import ABC

from grader.notation.conventions import Convention
from grader.notation.cursor import CLOSERS, PLAIN, Layout, Spaces
from grader.notation.lexer import NEWLINE
from grader.notation.operators import OPERAND_STARTS, SIGNS, OperatorParser
from grader.notation.tree import Matrix, Node, walk

Rows = list[tuple[int, list[Node]]]  # each row with the token it starts at


class BracketParser(OperatorParser, ABC):
    def bracket(self) -> Node:
        """Read from an opening bracket to its closing one."""
        opening = self.kinds[self.at]
        separators = self.separators[self.at]
        if not separators and opening in "({":
            return self.arguments()[0]
        layout = PLAIN
        if opening == "[" or (opening == "(" and ";" in separators):
            spaces = Spaces.MAY_PART_ENTRIES if "," in separators else Spaces.PART_ENTRIES
            layout = Layout(spaces, lines_are_rows=";" not in separators)
        self.at += 1
        rows = self.rows(CLOSERS[opening], layout)
        self.at += 1
        return self.matrix(rows)

    def arguments(self) -> list[Node]:
        """Expressions parted by commas, from an opening bracket to its closing one."""
        closing = CLOSERS[self.kinds[self.at]]
        outer = self.layout, self.in_integral
        self.layout, self.in_integral = PLAIN, False
        self.at += 1
        found = [self.sum()]
        while self.kinds[self.at] == ",":
            self.at += 1
            found.append(self.sum())
        self.expect(closing)
        self.layout, self.in_integral = outer
        return found

    def rows(self, closing: str, layout: Layout) -> Rows:
        """Read entries up to, and not including, the `closing` token."""
        outer = self.layout, self.in_integral
        self.layout, self.in_integral = layout, False
        kinds = self.kinds
        rows: Rows = [(self.at, [])]
        while True:
            rows[-1][1].append(self.sum())
            kind = kinds[self.at]
            if kind in (",", "&", ";", "row"):
                self.at += 1
                starts_row = kind in (";", "row") or self._comma_ends_line(layout)
            elif self.gaps[self.at] and (kind in OPERAND_STARTS or kind in SIGNS):
                starts_row = self.gaps[self.at] == NEWLINE
            elif kind != closing:
                raise self.unexpected()
            if kinds[self.at] == closing:
                self.layout, self.in_integral = outer
                return rows
            if starts_row:
                rows.append((self.at, []))

    def _comma_ends_line(self, layout: Layout) -> bool:
        if not layout.lines_are_rows or self.gaps[self.at] != NEWLINE or self.kinds[self.at] in "[(":
            return False
        return bool(self.choose(Convention.NEWLINE))

    def matrix(self, rows: Rows) -> Matrix:
        cells = [cell for _, row in rows for cell in row]
        inner = [cell for cell in cells if type(cell) is Matrix]
        if len(inner) == len(cells):
            if len(inner) == 1:
                return inner[0]
            if all(len(each.rows) == 1 for each in inner) and len(rows) in (1, len(cells)):
                starts = [start for start, row in rows for _ in row]
                rows = [(start, list(each.rows[0])) for start, each in zip(starts, inner, strict=True)]
        width = len(rows[0][1])
        for number, (start, row) in enumerate(rows, 1):
            # Rows of blocks may differ in length; their sizes are checked when they are joined.
            if len(row) != width and not any(type(n) is Matrix for _, r in rows for c in r for n in walk(c)):
                count = "1 entry" if len(row) == 1 else f"{len(row)} entries"
                raise self.error(
                    f"Row {number} has {count} and row 1 has {width}. Part entries with commas "
                    f"and rows with semicolons.",
                    start,
                )
        return Matrix(tuple(tuple(row) for _, row in rows))
