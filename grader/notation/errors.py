"""The one error that reading can raise."""


class NotationError(ValueError):
    """Text that cannot be read whole. `offset` counts characters from the start of the text."""

    def __init__(self, message: str, offset: int = 0) -> None:
        super().__init__(message)
        self.message = message
        self.offset = offset
