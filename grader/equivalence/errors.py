"""Why an answer has no value to compare."""


class SizeError(ValueError):
    """Matrices that cannot be added, multiplied or joined as written."""


class RestatedError(ValueError):
    """The answer still holds the work that the question asks for. The message names it."""


class UndecidedError(ArithmeticError):
    """No sure verdict can be reached, so a person must look."""
