"""A model: its parts, the checks on what it is given, and its confidence."""
