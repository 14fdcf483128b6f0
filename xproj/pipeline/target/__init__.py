"""Learning one target from its text and the prepared sources. `consensus` is the default recipe."""
