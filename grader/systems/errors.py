"""The error for givens that make no system."""


class GivenError(ValueError):
    """`given` names the key at fault, so that the caller can point at its line."""

    def __init__(self, given: str, message: str) -> None:
        super().__init__(message)
        self.given = given
