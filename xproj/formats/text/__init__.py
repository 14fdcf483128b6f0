"""From a file's bytes to its lines, paragraphs or XML events."""
