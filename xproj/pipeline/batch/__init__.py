"""Many targets in one job: the sources are prepared once, and each target is a task."""
