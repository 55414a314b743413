"""The errors that the numerical methods raise."""


class ModelError(ValueError):
    """The model cannot be analysed as described. The user sees it as bad input."""


class NotConverged(ArithmeticError):
    """A solver stopped short of an answer. The package reads NOT EVALUATED, with this cause."""
