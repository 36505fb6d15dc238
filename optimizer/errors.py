"""What the reliability engine raises."""

from optimizer.messages import WordedError


class ParameterError(WordedError):
    """A distribution, a correlation or a setting cannot be used as given."""


class ModelError(WordedError):
    """A limit state returned something unusable, such as NaN or the wrong shape."""
