"""The mathematics: a system, what derives from what, and its solvers. Knows no students."""
