"""The sections of a config. A key's docstring is its entry in the reference."""
