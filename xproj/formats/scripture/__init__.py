"""Scripture as its publishers ship it, read as verses with their references."""
