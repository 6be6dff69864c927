"""Matrix algebra on grids: `Matrix` nodes whose entries are all scalar trees."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

from grader.equivalence.errors import SizeError
from grader.notation.tree import (
    ONE,
    ZERO,
    Decimal,
    Matrix,
    Name,
    Negation,
    Node,
    Number,
    Product,
    Quotient,
    Shared,
    children,
    sum_of,
    with_children,
)


def shape(grid: Matrix) -> tuple[int, int]:
    return len(grid.rows), len(grid.rows[0])


def size_text(size: tuple[int, int]) -> str:
    return f"{size[0]}×{size[1]}"


def entries(grid: Matrix) -> list[Node]:
    return [entry for row in grid.rows for entry in row]


def build(rows: int, columns: int, entry: Callable[[int, int], Node]) -> Matrix:
    return Matrix(tuple(tuple(entry(i, j) for j in range(columns)) for i in range(rows)))


def each(function: Callable[[Node], Node], grid: Matrix) -> Matrix:
    return Matrix(tuple(tuple(map(function, row)) for row in grid.rows))


def zeros(rows: int, columns: int) -> Matrix:
    return build(rows, columns, lambda _i, _j: ZERO)


def eye(size: int) -> Matrix:
    return build(size, size, lambda i, j: ONE if i == j else ZERO)


def transpose(grid: Matrix) -> Matrix:
    return Matrix(tuple(zip(*grid.rows, strict=True)))


def shared(node: Node) -> Node:
    return node if type(node) in (Number, Decimal, Name, Shared) else Shared(node)


def times(left: Node, right: Node) -> Node:
    """Multiplying by a literal 0 is kept, so that 0·(1/0) stays undefined."""
    if left == ONE or right == ONE:
        return right if left == ONE else left
    return Product((left, right))


def scale(factor: Node, grid: Matrix) -> Matrix:
    factor = shared(factor)
    return each(lambda entry: ZERO if entry == ZERO else times(factor, entry), grid)


def add(grids: Sequence[Matrix]) -> Matrix:
    for other in grids[1:]:
        if shape(other) != shape(grids[0]):
            raise SizeError(
                f"A {size_text(shape(grids[0]))} and a {size_text(shape(other))} matrix cannot be added."
            )
    return build(*shape(grids[0]), lambda i, j: sum_of([g.rows[i][j] for g in grids if g.rows[i][j] != ZERO]))


def multiply(left: Matrix, right: Matrix) -> Matrix:
    if shape(left)[1] != shape(right)[0]:
        raise SizeError(f"A {size_text(shape(left))} matrix cannot multiply a {size_text(shape(right))} one.")
    rows, columns = each(shared, left).rows, transpose(each(shared, right)).rows

    def entry(i: int, j: int) -> Node:
        return sum_of([times(a, b) for a, b in zip(rows[i], columns[j], strict=True) if ZERO not in (a, b)])

    return build(len(rows), len(columns), entry)


def trace(grid: Matrix) -> Node:
    return sum_of([grid.rows[i][i] for i in range(side(grid))])


def side(grid: Matrix) -> int:
    rows, columns = shape(grid)
    if rows != columns:
        raise SizeError(f"This needs a square matrix, not a {size_text((rows, columns))} one.")
    return rows


def determinant_and_adjugate(grid: Matrix) -> tuple[Node, Matrix]:
    """By Faddeev and LeVerrier's recursion, which needs no pivots and so no values."""
    n = side(grid)
    grid, adjugate = each(shared, grid), eye(n)
    for step in range(1, n + 1):
        product = each(shared, multiply(grid, adjugate))
        coefficient = shared(Quotient(trace(product), Number(step)))
        if step < n:
            adjugate = add([scale(coefficient, eye(n)), each(Negation, product)])
    return coefficient, adjugate


def inverse(grid: Matrix) -> Matrix:
    determinant, adjugate = determinant_and_adjugate(grid)
    return each(lambda entry: Quotient(entry, determinant), adjugate)


def join(blocks: Sequence[Sequence[Matrix]]) -> Matrix:
    rows: list[tuple[Node, ...]] = []
    for band in blocks:
        if len({len(part.rows) for part in band}) > 1:
            raise SizeError("Blocks side by side must have the same number of rows.")
        rows += [sum(pieces, ()) for pieces in zip(*(part.rows for part in band), strict=True)]
    if len({len(row) for row in rows}) > 1:
        raise SizeError("The rows differ in length.")
    return Matrix(tuple(rows))


def block_diagonal(blocks: Sequence[Matrix]) -> Matrix:
    return join(
        [
            [b if i == j else zeros(shape(a)[0], shape(b)[1]) for j, b in enumerate(blocks)]
            for i, a in enumerate(blocks)
        ]
    )


def substitute(node: Node, letters: Mapping[str, Node], done: dict[Node, Node] | None = None) -> Node:
    done = {} if done is None else done
    if type(node) is Name:
        return letters.get(node.name, node)
    if type(node) is Shared:
        if node not in done:
            done[node] = Shared(substitute(node.operand, letters, done))
        return done[node]
    return with_children(node, [substitute(child, letters, done) for child in children(node)])


def substitute_each(grid: Matrix, letters: Mapping[str, Node]) -> Matrix:
    done: dict[Node, Node] = {}
    return each(lambda entry: substitute(entry, letters, done), grid)
