"""The mark of a path that the user gave."""


class InputPath(str):
    """One of the user's files. A stage's key takes its content, and not its name."""
