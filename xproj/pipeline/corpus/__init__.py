"""Each language's text as a table of its own, and which of their rows translate each other."""
